"""Resolves the names and choices of a syntax tree, which gives the typed spec."""
