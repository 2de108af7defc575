"""Parts the text above a rule's bar into premises."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain, islice, pairwise, product

from ..errors import SpecError
from .items import nesting_change, parse_item
from .syntax import Premise
from .tokens import Token, refusal

Reading = tuple[Premise, ...]
_MOST_READINGS = 2000

# What may part two premises, from the plainest sign to the faintest.
_SEPARATORS: tuple[Callable[[str], bool], ...] = (
    lambda gap: "\t" in gap or "\n" in gap,
    lambda gap: len(gap) > 1 or gap in ("\t", "\n"),
)


def readings(tokens: Sequence[Token]) -> tuple[Reading, ...]:
    """The ways to read `tokens` as premises: one, unless only single spaces part them."""
    if not tokens:
        return ((),)
    gaps = _gaps(tokens)
    mistakes: list[SpecError] = []
    for separates in _SEPARATORS:
        try:
            return (tuple(parse_item("premise", piece) for piece in _cut(tokens, gaps, separates)),)
        except SpecError as mistake:
            mistakes.append(mistake)
    for separates in (*_SEPARATORS[::-1], lambda _: False):
        pieces = [_all_readings(piece) for piece in _cut(tokens, gaps, separates)]
        found = [tuple(chain(*parts)) for parts in islice(product(*pieces), _MOST_READINGS + 1)]
        if len(found) > _MOST_READINGS:
            raise refusal(
                "these premises can be parted in too many ways; put tabs between them", tokens[0].span
            )
        if found:
            return tuple(found)
    raise max(mistakes, key=lambda mistake: mistake.diagnostics[0].span.start)


def _gaps(tokens: Sequence[Token]) -> dict[int, str]:
    """The white space before each token that is outside all brackets."""
    gaps, nesting = {}, 0
    for index, (before, token) in enumerate(pairwise(tokens), 1):
        nesting += nesting_change(before)
        if nesting == 0 and before.span.end < token.span.start:
            gaps[index] = token.span.source.text[before.span.end : token.span.start]
    return gaps


def _cut(
    tokens: Sequence[Token], gaps: dict[int, str], separates: Callable[[str], bool]
) -> list[Sequence[Token]]:
    cuts = [0, *(index for index, gap in gaps.items() if separates(gap)), len(tokens)]
    return [tokens[start:end] for start, end in pairwise(cuts)]


def _all_readings(tokens: Sequence[Token]) -> list[Reading]:
    ends = [*_gaps(tokens), len(tokens)]

    @cache
    def premise(start: int, end: int) -> Premise | None:
        try:
            parsed: Premise = parse_item("premise", tokens[start:end])
        except SpecError:
            return None
        return parsed

    up_to: dict[int, list[Reading]] = {0: [()]}
    for start in [0, *ends[:-1]]:
        for end in (end for end in ends if end > start and start in up_to):
            if sum(token.kind in ("SYMBOL", "PREFIX", "_EQUALS") for token in tokens[start:end]) > 1:
                break
            if found := premise(start, end):
                longer = up_to.setdefault(end, [])
                longer += [(*reading, found) for reading in up_to[start][: _MOST_READINGS + 1 - len(longer)]]
    return up_to.get(len(tokens), [])
