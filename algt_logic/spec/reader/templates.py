"""Judgements as `Written as` has them, in ALGT's notation."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, groupby

from .. import syntax
from .items import nesting_change
from .tokens import NAME, PUNCTUATION, Token

Arguments = tuple[Sequence[Token], ...]

SIGN = rf"{NAME}|\d+|[()\[\],]|[^\w\s()\[\],]+"
_BETWEEN_TERMS = ("SYMBOL", "_COMMA", "_COLON", "_EQUALS", "_BAR")


def signs_of(template: str) -> list[str]:
    return re.findall(SIGN, template.replace("_", " "))


class Templates:
    """`written` gives the template of each relation that has one. `signs` are what only templates explain."""

    def __init__(self, written: Mapping[str, str]) -> None:
        self.written = written
        self.signs = {sign for text in written.values() for sign in signs_of(text)} - PUNCTUATION.keys()
        self.most_signs = max((len(signs_of(text)) for text in written.values()), default=0)
        self._gaps = {
            symbol: ["".join(gap.split()) for gap in text.split("_")] for symbol, text in written.items()
        }

    def may_start(self, token: Token) -> bool:
        return any(gaps[0].startswith(token.text) for gaps in self._gaps.values())

    def may_end(self, token: Token) -> bool:
        return any(gaps[-1].endswith(token.text) for gaps in self._gaps.values())

    def splits(self, tokens: Sequence[Token]) -> Iterator[tuple[syntax.Name, Arguments]]:
        """Each relation whose signs stand among `tokens`, with the runs of tokens that they leave."""
        for symbol, (first, *gaps) in self._gaps.items():
            if (start := _after(first, tokens, 0)) is not None:
                for arguments in _arguments(gaps, tokens, start):
                    sign = tokens[0 if start else min(len(arguments[0]), len(tokens) - 1)]
                    yield syntax.Name(symbol, sign.span), arguments

    def like(self, tokens: Sequence[Token]) -> list[str]:
        """The relations whose templates share the most signs with `tokens`."""
        present = self.signs.intersection(token.text for token in tokens)
        shared = {symbol: len(present.intersection(signs_of(text))) for symbol, text in self.written.items()}
        return [symbol for symbol, count in shared.items() if count == max(1, *shared.values())]


def template_in(tokens: Sequence[Token]) -> str:
    """The template that `tokens` seem to follow, such as `_ ⊢ _ : _`."""
    depths = accumulate(map(nesting_change, tokens))
    signs = [
        t.text * (t.kind in _BETWEEN_TERMS and not depth) for t, depth in zip(tokens, depths, strict=True)
    ]
    return re.sub(" ([,;])", r"\1", " ".join(sign or "_" for sign, _ in groupby(signs)))


def _after(gap: str, tokens: Sequence[Token], start: int) -> int | None:
    """The index after the tokens that spell `gap`, however they are spaced."""
    while gap:
        if start == len(tokens) or not gap.startswith(tokens[start].text):
            return None
        gap, start = gap.removeprefix(tokens[start].text), start + 1
    return start


def _arguments(gaps: Sequence[str], tokens: Sequence[Token], start: int) -> Iterator[Arguments]:
    if not gaps:
        yield from [()] * (start == len(tokens))
        return
    for end, depth in enumerate(accumulate(map(nesting_change, tokens[start:])), start + 1):
        if depth < 0:
            return
        if not depth and (after := _after(gaps[0], tokens, end)) is not None:
            yield from ((tokens[start:end], *rest) for rest in _arguments(gaps[1:], tokens, after))
            # An argument holds no such sign outside brackets, unless it is a word.
            if after > end and tokens[end].kind in _BETWEEN_TERMS:
                return
