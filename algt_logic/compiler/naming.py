"""Readable Prolog names for the user's symbols, keywords and variables."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

_SYMBOLS = {
    "->": "arrow", "→": "arrow", "=>": "implies", "::": "colons", ":=": "assign", "==": "equals",
    "{}": "empty", "[]": "nil", "()": "unit", "\\": "lambda", "λ": "lambda", "Λ": "big_lambda",
    "<:": "subtype", "⊢": "entails",
    "+": "plus", "-": "minus", "*": "times", "/": "slash", "=": "equals", "<": "less", ">": "greater",
    "(": "parens", "[": "brackets", "{": "braces", ".": "dot", "|": "bar", "\n": "newline", "\t": "tab",
    "'": "prime", "′": "prime", "∀": "forall", "∅": "empty", "↦": "maps_to", "#": "hash", "$": "dollar",
}  # fmt: skip
_FILLERS = {"greek", "small", "capital", "letter", "sign", "mark", "latin", "mathematical", "subscript"}


def words(text: str) -> str:
    """`text` in ASCII letters, digits and underscores."""
    if text in _SYMBOLS:
        return _SYMBOLS[text]
    spelled = "".join(map(_spelled, unicodedata.normalize("NFKD", text)))
    return "_".join(filter(None, spelled.split("_")))[:40] or "x"


def atom_name(text: str) -> str:
    name = words(text)
    return name[0].lower() + name[1:] if name[0].isalpha() else f"n{name}"


def variable_name(text: str) -> str:
    name = words(text)
    return name[0].upper() + name[1:] if name[0].isalpha() else f"V{name}"


def subset_helper(subset: str) -> str:
    return f"subset {subset}"


def _spelled(character: str) -> str:
    if character.isascii() and character.isalnum():
        return character
    if character in " _" or unicodedata.combining(character):
        return "_" * (character in " _")
    named = unicodedata.name(character, f"u{ord(character):x}").lower().replace("-", " ").split()
    return f"_{_SYMBOLS.get(character) or '_'.join(word for word in named if word not in _FILLERS)}_"


class Names:
    """Hands out each name once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)

    def unique(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}_{number}"
        self._taken.add(name)
        return name
