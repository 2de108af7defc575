"""Reads the text of a spec into its syntax tree."""
