"""Finds out why a goal or a call has no result."""
