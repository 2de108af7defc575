"""The kinds of token that have few enough texts for a function to list them all, such as Digit."""

from __future__ import annotations

import re
import string
from itertools import product
from math import prod

from ..support.limits import MAX_SPEC_NESTING
from .forms import BUILTIN_FORMS, PARENTHESES, Grammar
from .trees import Constructor, Kind, Part, Tree

_MOST_TEXTS = 700
_FINITE_BUILTINS = ("Lower", "Upper", "Digit", "Hex")


class FiniteTokens:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._tokens: dict[Constructor, frozenset[Tree] | None] = {}
        self._texts: dict[str, list[str] | None] = {name: [""] for name in PARENTHESES}

    def of(self, constructor: Constructor) -> frozenset[Tree] | None:
        """All tokens of a constructor, or None if they are too many to list."""
        if constructor not in self._tokens:
            texts = self._form_texts(constructor.form) if constructor.kind is Kind.TOKEN else None
            tokens = frozenset(Tree(constructor, value=text) for text in texts or ())
            self._tokens[constructor] = tokens or None
        return self._tokens[constructor]

    def _form_texts(self, name: str, depth: int = 0) -> list[str] | None:
        if name not in self._texts:
            # A form that meets itself finds this None: it has endless texts.
            self._texts[name] = None
            if name in _FINITE_BUILTINS:
                self._texts[name] = re.findall(BUILTIN_FORMS[name], string.printable)
            elif name in self._grammar.forms and depth < MAX_SPEC_NESTING:
                choices = [self._choice_texts(c.parts, depth + 1) for c in self._grammar.forms[name].choices]
                texts = [text for choice in choices for text in choice or ()]
                self._texts[name] = None if None in choices or len(texts) > _MOST_TEXTS else texts
        return self._texts[name]

    def _choice_texts(self, parts: tuple[Part, ...], depth: int) -> list[str] | None:
        options = [[part.text] if part.is_keyword else self._form_texts(part.text, depth) for part in parts]
        listed = [texts for texts in options if texts is not None]
        if len(listed) < len(options) or prod(map(len, listed)) > _MOST_TEXTS:
            return None
        return ["".join(texts) for texts in product(*listed)]
