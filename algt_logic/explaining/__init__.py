"""Stage 7: says why a goal or a call has no result."""
