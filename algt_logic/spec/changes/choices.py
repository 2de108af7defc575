"""Puts the old choices of a form where `...` stands among its new ones."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ...grammar.forms import Grouping, Level
from .. import syntax
from ..reader.tokens import refusal

_ONLY_LEVEL = Level(0, "left")
_Place = tuple[int, int]
"""Orders levels: the rank of an old one, and then 0, or the number of a new one that follows it."""


def with_old_choices(old: Sequence[syntax.Choice], new: Sequence[syntax.Choice]) -> tuple[syntax.Choice, ...]:
    """Old choices keep their levels. A new one joins the level of the old one that `|` puts it beside.

    Raises SpecError if that leaves its place or its grouping in doubt.
    """
    runs = _old_runs(old, new)
    placed: list[tuple[_Place, syntax.Choice]] = []
    groupings = {(choice.level.rank, 0): choice.level.grouping for choice in old if choice.level}
    rank = -1
    for level, together in groupby(new, _level):
        written = list(together)
        kept = [one for choice in written for one in runs.get(choice, ())]
        named = [runs[choice][0] for choice in written if choice.parts and choice in runs]
        place = (_level((named or kept)[0]).rank, 0) if kept else (rank, level.rank + 1)
        for choice in written:
            for one in runs.get(choice, ()):
                rank = _level(one).rank
                placed.append(((rank, 0), one))
                groupings.setdefault((rank, 0), level.grouping)
                place = place if named else (rank, 0)
            if choice not in runs:
                placed.append((place, choice))
                _check_grouping(written[0], groupings.setdefault(place, level.grouping))
    placed.sort(key=lambda pair: pair[0])
    if not any(choice.level for choice in (*old, *new)):
        return tuple(choice for _, choice in placed)
    ranks = {place: rank for rank, place in enumerate(sorted(groupings))}
    return tuple(choice._replace(level=Level(ranks[place], groupings[place])) for place, choice in placed)


def restyled(styles: Iterable[syntax.Style], old: syntax.Form, new: syntax.Form) -> Iterator[syntax.Style]:
    """Styles like `e.2` follow their choice to its new place, and go if it is gone."""
    places = {_written(choice): str(index) for index, choice in enumerate(new.choices)}
    moved = {str(index): places.get(_written(choice), "") for index, choice in enumerate(old.choices)}
    for style in styles:
        path = list(style.path)
        for index, step in enumerate(style.path[1:]):
            if style.path[index].text == old.name.text and step.text.isdecimal():
                path[index + 1] = step._replace(text=moved.get(step.text, ""))
        if all(step.text for step in path):
            yield style._replace(path=tuple(path))


def _old_runs(
    old: Sequence[syntax.Choice], new: Sequence[syntax.Choice]
) -> dict[syntax.Choice, Sequence[syntax.Choice]]:
    """The old choices that each `...` stands for, and the one that is written out between two of them."""
    first, *others = (choice for choice in new if not choice.parts)
    if not others:
        return {first: old}
    indices = {_written(choice): index for index, choice in enumerate(old)}
    named = [choice for choice in new[new.index(first) : new.index(others[0])] if _written(choice) in indices]
    if len(others) > 1 or len(named) != 1:
        message = "expected ... only once, where the old choices go, or on both sides of one old choice"
        raise refusal(message, others[-1].span)
    at = indices[_written(named[0])]
    return {first: old[:at], named[0]: old[at : at + 1], others[0]: old[at + 1 :]}


def _check_grouping(first: syntax.Choice, grouping: Grouping) -> None:
    """Only the text before the `first` choice of a level tells `left:` from no word at all."""
    source, start, _ = first.span
    said = re.compile(r"(left|right|none):[\s|]*$").search(source.text, max(0, start - 80), start)
    if said and said[1] != grouping:
        message = f"this level has {grouping}: already; to change that, write all the choices in place of ..."
        raise refusal(message, first.span._replace(start=said.start(), end=said.end(1) + 1))


def _level(choice: syntax.Choice) -> Level:
    return choice.level or _ONLY_LEVEL


def _written(choice: syntax.Choice) -> tuple[tuple[type, str], ...]:
    return tuple((type(part), part.text) for part in choice.parts)
