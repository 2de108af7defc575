"""Fits a figure to a page as papers do: a premise that does not fit gets a name, and is drawn on its own."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..support.display import REFERENCE, Run, width
from ..support.graphs import finishing_order
from .figures import Figure, Inference
from .runs import runs_width, wrapped

GAP = 3
"""The columns between premises."""
_NAME_COLUMNS = 6
_MOST_ROWS = 36
_MOST_LEVELS = 12  # TeX nests 255 groups, and mathpartir takes more than ten for each level.


class Box(NamedTuple):
    """A step with its conclusion in `lines`. Boxes are few levels deep, so recursion on them is safe."""

    lines: list[list[Run]]
    rule: str | None = None
    premises: tuple[Box, ...] = ()
    has_failed: bool = False


class Part(NamedTuple):
    """`name` is how other parts refer to this one. The first part has none."""

    name: list[Run]
    box: Box


class _Fit(NamedTuple):
    lines: list[list[Run]]
    apart: set[int]
    """The premises that are drawn on their own."""
    columns: int
    rows: int
    levels: int


def parts(figure: Figure, columns: int, counter: Iterator[int]) -> list[Part]:
    """`counter` numbers the parts, so that the figures of one document share no name."""
    fits: dict[int, _Fit] = {}
    for index in finishing_order([0], lambda index: figure[index].premises):
        fits[index] = _fit(figure[index], fits, columns - _NAME_COLUMNS)
    roots, numbers = [0], {0: 0}

    def name(index: int) -> list[Run]:
        if index not in numbers:
            numbers[index] = next(counter)
            roots.append(index)
        return [Run(f"D{numbers[index]}", REFERENCE)] if index else []

    def box(index: int) -> Box:
        step, fit = figure[index], fits[index]
        premises = tuple(Box([name(one)]) if one in fit.apart else box(one) for one in step.premises)
        return Box(fit.lines, step.rule, premises, step.has_failed)

    # `roots` grows as the parts name others.
    return [Part(name(index), box(index)) for index in roots]


def _fit(step: Inference, fits: dict[int, _Fit], columns: int) -> _Fit:
    label = width(step.rule) + 1 if step.rule else 0
    room = max(columns - label, columns // 3)
    # A little slack lets a premise with a long conclusion stay under the rule that uses it.
    is_long = runs_width(step.conclusion) > room
    lines = wrapped(step.conclusion, room * 3 // 4 if is_long else room)
    apart = {one for one in step.premises if fits[one].levels >= _MOST_LEVELS or fits[one].rows >= _MOST_ROWS}

    def above() -> int:
        return (
            sum((_NAME_COLUMNS if one in apart else fits[one].columns) + GAP for one in step.premises) - GAP
        )

    for one in sorted(step.premises, key=lambda one: -fits[one].columns):
        if above() <= room or fits[one].columns <= _NAME_COLUMNS:
            break
        apart.add(one)
    kept = [fits[one] for one in step.premises if one not in apart]
    return _Fit(
        lines,
        apart,
        max(above(), *map(runs_width, lines)) + label,
        max((fit.rows for fit in kept), default=1) + len(lines),
        max((fit.levels for fit in kept), default=0) + 1,
    )
