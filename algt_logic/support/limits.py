"""Sizes beyond which input is refused at once, and the default bounds of a search."""

MAX_SPEC_CHARACTERS = 1_000_000
MAX_SPEC_NESTING = 60
MAX_ITEM_TOKENS = 5_000
"""Names, literals and signs in one form, clause or conclusion, or in the premises of one rule."""
MAX_FORMS = 500
MAX_CHOICES = 5_000
MAX_CHANGES = 1_000
MAX_ERRORS = 100
MAX_READINGS = 2_000
"""Ways to separate one rule's premises, where only single spaces are between them."""
MAX_READING_EFFORT = 300_000
"""Tokens parsed, in one file, to find those ways."""
MAX_TERM_DEPTH = 100
"""Terms and premises inside one another, in paper notation."""
MAX_CHAIN_LENGTH = 250
"""The same, where each element of a written list counts as inside the one before it, as in Prolog."""
MAX_ITEM_EFFORT = 400_000
MAX_FILE_EFFORT = 5_000_000
"""Steps of the parser of paper notation: for one premise, conclusion, case or clause, and for all."""
MAX_ALTERNATIVES = 256
"""Of a property, once its `and` and `or` are multiplied out."""

MAX_PROGRAM_CHARACTERS = 10_000_000
MAX_PROGRAM_NESTING = 2_000_000
"""Forms open at once in the parser; one level of a program usually opens two or three."""

DEFAULT_MAX_STEPS = 10_000
DEFAULT_TIMEOUT = 60.0
DEFAULT_MAX_MEMORY = 2 << 30
LEAST_MEMORY = 1 << 20
MOST_MEMORY = 1 << 50
"""More than any machine has, and so what stands for no limit."""

SHOWN_NODES = 60
"""How many nodes of a proof to ask for when, as text, it is not to be shown whole."""
