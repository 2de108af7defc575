"""Splits the text above a rule's bar into premises."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from itertools import chain, islice, pairwise, product

from ...support.errors import SpecError
from ...support.limits import MAX_READING_EFFORT, MAX_READINGS
from ..syntax import Premise
from .items import nesting_change, parse_item, try_item
from .tokens import Token, check_length, refusal

Reading = tuple[Premise, ...]

# What may separate two premises, from the plainest sign to the faintest.
_SEPARATORS: tuple[Callable[[str], bool], ...] = (
    lambda gap: "\t" in gap or "\n" in gap,
    lambda gap: len(gap) > 1 or gap in ("\t", "\n"),
)
_INFIX = ("SYMBOL", "_COMMA", "_COLON", "_EQUALS", "_OPEN_HOLE")
_VERBS = ("SYMBOL", "PREFIX", "_EQUALS")
_TOO_MANY = "these premises can be parted in too many ways; put tabs between them"


class PremiseReader:
    """`unary` holds the symbols that may end a premise, as in `e ✓`."""

    def __init__(self) -> None:
        self.unary: Collection[str] = ()
        self._effort = 0

    def readings(self, tokens: Sequence[Token]) -> tuple[Reading, ...]:
        """The ways to read `tokens` as premises: one, unless only single spaces separate them."""
        if not tokens:
            return ((),)
        check_length(tokens)
        mistakes: list[SpecError] = []
        for separates in _SEPARATORS:
            try:
                return (tuple(parse_item("premise", piece) for piece in self._cut(tokens, separates)),)
            except SpecError as mistake:
                mistakes.append(mistake)
        for separates in (*_SEPARATORS[::-1], lambda _: False):
            pieces = [self._all_readings(piece) for piece in self._cut(tokens, separates)]
            found = [tuple(chain(*parts)) for parts in islice(product(*pieces), MAX_READINGS + 1)]
            if len(found) > MAX_READINGS:
                raise refusal(_TOO_MANY, tokens[0].span)
            if found:
                return tuple(found)
        raise max(mistakes, key=lambda mistake: mistake.diagnostics[0].span.start)

    def needs_more(self, token: Token) -> bool:
        """Whether a premise cannot end with `token`."""
        return token.kind in (*_INFIX, "PREFIX", "BUILTIN") and token.text not in self.unary

    def _gaps(self, tokens: Sequence[Token]) -> dict[int, str]:
        """The white space before each token at which a premise could start."""
        gaps, nesting = {}, 0
        for index, (before, token) in enumerate(pairwise(tokens), 1):
            nesting += nesting_change(before)
            gap = token.span.source.text[before.span.end : token.span.start]
            if gap and not nesting and not self.needs_more(before) and token.kind not in _INFIX:
                gaps[index] = gap
        return gaps

    def _cut(self, tokens: Sequence[Token], separates: Callable[[str], bool]) -> list[Sequence[Token]]:
        cuts = [0, *(index for index, gap in self._gaps(tokens).items() if separates(gap)), len(tokens)]
        return [tokens[start:end] for start, end in pairwise(cuts)]

    def _all_readings(self, tokens: Sequence[Token]) -> list[Reading]:
        cuts = [0, *self._gaps(tokens), len(tokens)]
        up_to: dict[int, list[Reading]] = {0: [()]}
        for index, start in enumerate(cuts):
            for end in cuts[index + 1 :] if start in up_to else ():
                self._effort += end - start
                if self._effort > MAX_READING_EFFORT:
                    raise refusal(_TOO_MANY, tokens[0].span)
                kinds = [token.kind for token in tokens[start:end]]
                verbs = sum(kind in _VERBS for kind in kinds)
                if verbs > 1:
                    break
                if (verbs or "_COLON" in kinds) and (found := try_item("premise", tokens[start:end])):
                    longer = up_to.setdefault(end, [])
                    longer += [
                        (*reading, found) for reading in up_to[start][: MAX_READINGS + 1 - len(longer)]
                    ]
        return up_to.get(len(tokens), [])
