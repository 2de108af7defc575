"""What to say where a file in ALGT's notation has something that only paper notation has."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence

from ...support.errors import SpecError, error
from ...support.source import Span
from ...support.strings import quote
from .signs import Vocabulary
from .tokens import Token

PAPER = "needs paper notation, which a Metavariables section turns on"
ORDERS = ("≠", "<", "≤", ">", "≥")
_ELLIPSIS = f"... {PAPER}; without it, write a function or rules that go through the list"
_OR = f"{PAPER}; without it, write | between a property's alternatives"
_AND = f"{PAPER}; without it, put a tab between premises, and write a property for each conclusion"
_MESSAGES = {
    "not": f"not {PAPER}; without it, write a relation or function for the opposite",
    "where": f"where {PAPER}; without it, write a helper function, or a relation with premises",
    "each": f"binding each name of a pattern {PAPER}; without it, write a binder for each single name",
    "or": f"or {_OR}",
    "∨": f"∨ {_OR}",
    "and": f"and {_AND}",
    "∧": f"∧ {_AND}",
    "...": _ELLIPSIS,
    "…": _ELLIPSIS,
    "!distinct": f"!distinct {PAPER}; without it, write !equal(a, b) = 0 for each pair",
    "!length": f"!length {PAPER}; without it, write a function that counts",
    **{sign: f"{sign} as a premise {PAPER}" for sign in ORDERS},
}
_ANYWHERE = ("...", "…", "!distinct", "!length")
_IN_ITEMS = {
    "premise": ("not", "and", "∧", "or", "∨"),
    "clause": ("where",),
    "binder": ("each",),
}


class NotationError(SpecError):
    """A way of writing that is likely to come again, and is reported only the first time."""

    @classmethod
    def at(cls, span: Span, message: str) -> NotationError:
        return cls([error("syntax", message, span)])


def paper_message(word: str, keywords: Collection[str] = ()) -> str:
    """The error for a word or sign of paper notation. It may be one of the `keywords` without its quotes."""
    message = _MESSAGES.get(word, f"{word} {PAPER}")
    return message + (f", or {quote(word)} for the keyword" if word in keywords else "")


def paper_mistake(start: str, tokens: Sequence[Token], vocabulary: Vocabulary) -> NotationError | None:
    """The cause, if it is paper notation that keeps `tokens` from being an item of the kind `start`."""
    for index, token in enumerate(tokens if start in _IN_ITEMS else ()):
        word = token.text
        if token.kind == "SYMBOL" and (dots := re.search(r"\.\.\.|…", word)):
            word = dots.group()
        is_own = token.text in vocabulary.symbols or (word == "not" and (index or token.kind == "CALLED"))
        if word in (*_IN_ITEMS[start], *_ANYWHERE) and not is_own:
            return NotationError.at(token.span, paper_message(word, vocabulary.keywords))
    return None


def with_conditions(items: Iterable[list[Token]]) -> list[list[Token]]:
    """The items of a Functions section, where a line that goes on with a `where` is part of its clause."""
    joined: list[list[Token]] = []
    for tokens in items:
        kinds = [token.kind for token in tokens]
        is_condition = kinds[1:2] not in (["_COLON"], ["OPEN"]) and {"_EQUALS", "SYMBOL", "_ARROW"} & {*kinds}
        if is_condition and joined and any(token.text == "where" for token in (*joined[-1], tokens[0])):
            joined[-1] = joined[-1] + tokens
        else:
            joined.append(tokens)
    return joined
