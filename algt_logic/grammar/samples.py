"""Example texts for each kind of token, from which searches make up names."""

from __future__ import annotations

import re
import string
from collections.abc import Iterator
from itertools import islice, product
from typing import Literal, NamedTuple

from ..support.graphs import reachable
from .finite_tokens import FiniteTokens
from .forms import BUILTIN_FORMS, PARENTHESES, Grammar, spelled_out
from .parser import Parser
from .trees import Constructor, Kind, Part

_LETTERS = "xyzabcdefghijkmnpqrstuvwlo"
_CHARACTERS = _LETTERS + _LETTERS.upper() + string.digits
_MOST = 26
_ROUNDS = 12


class Samples(NamedTuple):
    """`growth` tells how a text gives endless others: a number after it, or its last character repeated.

    Where it cannot, the texts are the `whole` form, or even its `keywords`; with `none`, there may be others.
    """

    texts: tuple[str, ...]
    growth: Literal["number", "repeat", "none", "whole", "keywords"]


def sample_tokens(grammar: Grammar) -> dict[Constructor, Samples]:
    parser, texts, finite = Parser(grammar), _short_texts(grammar), FiniteTokens(grammar)
    samples = {}
    for constructor in grammar.constructors:
        if constructor.kind is Kind.TOKEN:
            form = constructor.form
            tokens = [token.text for text in texts.get(form, ()) if (token := parser.token(text, form))]
            # A name that a keyword starts could be read as that keyword.
            clear = [
                t for t in tokens if not any(k[:1].isalpha() and t.startswith(k) for k in grammar.keywords)
            ]
            chosen = tuple(dict.fromkeys(clear or tokens))[:_MOST]
            samples[constructor] = Samples(chosen, _growth(parser, form, chosen[0]) if chosen else "none")
            if samples[constructor].growth == "none" and (every := finite.of(constructor)):
                others = sorted(token.text for token in every if parser.token(token.text, form))
                is_spelled_out = grammar.builtins.keys().isdisjoint(reachable([form], grammar.called_forms))
                whole = tuple(dict.fromkeys([*chosen, *others]))
                samples[constructor] = Samples(whole, "keywords" if is_spelled_out else "whole")
    return samples


def _growth(parser: Parser, form: str, text: str) -> Literal["number", "repeat", "none"]:
    if form == "StringUnesc" or all(parser.token(text + digits, form) for digits in ("1", "90")):
        return "number"
    return "repeat" if all(parser.token(text + text[-1:] * n, form) for n in (1, 7)) else "none"


def _short_texts(grammar: Grammar) -> dict[str, list[str]]:
    """Short texts that each form may match, shortest derivations first."""
    texts = {name: [text] for name, text in PARENTHESES.items()}
    candidates = [*_CHARACTERS, *(f'"{letter}"' for letter in _LETTERS)]
    for name in grammar.builtins:
        texts[name] = [text for text in candidates if re.fullmatch(BUILTIN_FORMS[name], text)]

    def matched(parts: tuple[Part, ...]) -> Iterator[str]:
        options = [[part.text] if part.is_keyword else texts.get(part.text, []) for part in parts]
        return map("".join, islice(product(*options), _MOST))

    for _ in range(_ROUNDS):
        for form in grammar.forms.values():
            found = [text for parts in spelled_out(form) for text in matched(parts) if len(text) <= 40]
            texts[form.name] = sorted(dict.fromkeys(texts.get(form.name, []) + found), key=len)[: 2 * _MOST]
    return texts
