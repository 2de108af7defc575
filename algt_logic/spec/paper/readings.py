"""Builds the cheapest readings of a chart, and tells whether two are the same tree. Nothing here recurses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from ...grammar.forms import ListShape
from ...support.source import Source, Span
from .. import typed
from .chart import Item, Phrase
from .productions import Cost, Lexeme, Production

_KEPT = 2
_TYPING = (Span, ListShape, frozenset)


class Reading(NamedTuple):
    """A phrase's `value`, as its `production` built it from the `parts`. An item's is those of its parts."""

    cost: int
    value: Any
    parts: tuple[Reading | Lexeme, ...]
    production: Production | None = None


def cheapest(wholes: Sequence[Phrase], source: Source) -> list[Reading]:
    """The one reading, or two different ones that cost the same."""
    done: dict[Phrase | Item, list[Reading]] = {}
    pending: list[tuple[Phrase | Item, bool]] = [(phrase, False) for phrase in wholes]
    while pending:
        node, is_ready = pending.pop()
        if is_ready:
            done[node] = _best(
                _built(node, done, source) if isinstance(node, Phrase) else _longer(node, done)
            )
        elif node not in done:
            # A phrase that is part of itself adds nothing there.
            done[node] = []
            below = node.items if isinstance(node, Phrase) else [part for way in node.ways for part in way]
            pending.append((node, True))
            pending += [(part, False) for part in below if not isinstance(part, Lexeme) and part not in done]
    return _best(reading for phrase in wholes for reading in done[phrase])


def _built(phrase: Phrase, done: dict[Phrase | Item, list[Reading]], source: Source) -> Iterator[Reading]:
    span = Span(source, phrase.start, phrase.end)
    for item in phrase.items:
        production = item.production
        for cost, values, parts, _ in done[item]:
            value = production.build(span, *values)
            toll = production.toll(value) if production.toll else 0
            yield Reading(cost + production.cost + toll, value, parts, production)


def _longer(item: Item, done: dict[Phrase | Item, list[Reading]]) -> Iterator[Reading]:
    if not item.dot:
        yield Reading(0, (), ())
    for shorter, last in item.ways:
        endings: Sequence[Reading | Lexeme] = [last] if isinstance(last, Lexeme) else done[last]
        for before, part in product(done[shorter], endings):
            values = before.value if part.value is None else (*before.value, part.value)
            yield Reading(before.cost + part.cost, values, (*before.parts, part))


def _best(readings: Iterable[Reading]) -> list[Reading]:
    kept: list[Reading] = []
    for reading in sorted(readings, key=lambda reading: reading.cost):
        if len(kept) == _KEPT or (kept and reading.cost // Cost.GROUPING > kept[0].cost // Cost.GROUPING):
            break
        if all(difference(reading.value, other.value) for other in kept):
            kept.append(reading)
    return kept


def difference(first: Any, second: Any) -> tuple[Any, Any] | None:
    """The smallest parts that read one text in two ways, or None if the trees are the same.

    It is no difference in which form a tree is read, or that a list is written as its one run.
    """
    pending = [(first, second, (first, second))]
    while pending:
        one, other, around = pending.pop()
        if one is other or (isinstance(one, _TYPING) and isinstance(other, _TYPING)):
            continue
        one, other = _whole_run(one), _whole_run(other)
        if hasattr(one, "span") and one.span == getattr(other, "span", None):
            around = (one, other)
        if type(one) is not type(other):
            return around
        if isinstance(one, tuple) and len(one) == len(other):
            fields = getattr(one, "_fields", [""] * len(one))
            pending += [
                (a, b, around) for name, a, b in zip(fields, one, other, strict=True) if name != "form"
            ]
        elif isinstance(one, tuple) or one != other:
            return around
    return None


def _whole_run(value: object) -> Any:
    if isinstance(value, typed.Items) and len(value.items) == 1 and isinstance(value.items[0], typed.Splice):
        return value.items[0].term
    return value


def nodes(value: object, is_chained: bool = False) -> Iterator[tuple[Any, int]]:
    """The terms and premises in a value, parents first, each with how many are around it.

    If it `is_chained`, those before it in a list count too.
    """
    pending = [(value, 0)]
    while pending:
        part, depth = pending.pop()
        if isinstance(part, tuple) and not isinstance(part, _TYPING):
            if is_node := hasattr(part, "span"):
                yield part, depth
            inside = [(inner, depth + (1 if is_node else at * is_chained)) for at, inner in enumerate(part)]
            pending += reversed(inside)


def lexemes_of(reading: Reading) -> Iterator[tuple[Lexeme, Production | None]]:
    """The lexemes in order, each with the production that it stands in."""
    pending: list[tuple[Reading | Lexeme, Production | None]] = [(reading, None)]
    while pending:
        part, production = pending.pop()
        if isinstance(part, Lexeme):
            yield part, production
        else:
            pending += [(inner, part.production) for inner in reversed(part.parts)]
