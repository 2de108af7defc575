"""Applies a relation or a function again and again, to its own results."""
