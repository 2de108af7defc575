"""Stage 3: the syntax tree becomes a typed spec."""
