"""Sizes beyond which input is refused at once, and the default bounds of a search."""

MAX_SPEC_CHARACTERS = 2_000_000
MAX_SPEC_NESTING = 60
MAX_SPEC_LINE_TOKENS = 2_000
MAX_PROGRAM_CHARACTERS = 20_000_000
MAX_PROGRAM_NESTING = 2_000_000
"""Forms open at once in the parser; one level of a program usually opens two or three."""

DEFAULT_TIMEOUT = 60.0
DEFAULT_MAX_MEMORY = 2 << 30
