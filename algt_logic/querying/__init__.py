"""Runs relations and functions in any direction, filling the holes in their arguments."""
