"""Stage 2: the user's grammar, and the parser and printer for its programs."""
