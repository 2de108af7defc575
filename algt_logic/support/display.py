"""Users' text on display: harmless, measured in columns, and styled."""

from typing import NamedTuple

# Controls and direction overrides could redraw or reorder a terminal's text.
_UNSAFE = (*range(0x20), *range(0x7F, 0xA0), *range(0x2028, 0x202F), *range(0x2066, 0x206A))
_ESCAPES = {code: ascii(chr(code))[1:-1] for code in _UNSAFE}
# Latin, Greek, punctuation, arrows, operators and box drawing: known without loading the width tables.
_NARROW = (" ~", "®ɏ", "Αω", "‐‧", "←⋿", "─╿", "✓✓")
# Roles: the notation around programs, as opposed to the programs.
SYMBOL, VARIABLE, FUNCTION, PUNCTUATION, REFERENCE = "symbol", "variable", "function", "mark", "reference"


class Run(NamedTuple):
    """Text in one `style`: one of the roles above, the name of a colour, or none."""

    text: str
    style: str = ""


def printable(text: str) -> str:
    """`text` on one line, with control characters written as escapes."""
    if text.isprintable():
        return text
    return text.translate(_ESCAPES).encode("utf-8", "backslashreplace").decode()


def width(text: str) -> int:
    """The columns that printable `text` takes."""
    if text.isascii() or all(any(low <= c <= high for low, high in map(tuple, _NARROW)) for c in set(text)):
        return len(text)
    from wcwidth import wcswidth

    columns: int = wcswidth(text)
    return columns if columns >= 0 else len(text)


def unseen(character: str) -> str | None:
    """The code and name of a character that a reader could not make out, like U+200B ZERO WIDTH SPACE."""
    if character.isprintable() or character in "\t\n":
        return None
    from unicodedata import name

    return f"U+{ord(character):04X} {name(character, '')}".rstrip()
