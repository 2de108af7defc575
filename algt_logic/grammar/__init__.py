"""The user's grammar, and the parser and printer for its programs."""
