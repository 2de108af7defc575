"""Stage 1: the text of a spec becomes a syntax tree."""
