"""Proofs as SVG."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from ...support.display import REFERENCE, Run, width
from ..figures import Exhibit
from ..notation import Notation
from ..paging import GAP, Box, parts
from ..runs import COLOURS, plain, runs_width, wrapped
from .canvas import COLUMN, INK, ROW, Canvas

_COLUMNS = 130
_BAR = 6
_LABEL_SCALE = 0.85


class _Placed(NamedTuple):
    """A box in pixels, from its own left edge. Its conclusion and its bar are centred on `middle`."""

    box: Box
    premises: list[tuple[float, _Placed]]
    width: float
    height: float
    middle: float
    text: float
    bar: float


def draw(exhibits: Sequence[Exhibit], notation: Notation, fragment: bool) -> str:
    canvas, top, counter = Canvas(), 0.0, count(1)
    for heading, figures, notes in exhibits:
        if heading:
            top = _paragraph(canvas, top, plain(heading, REFERENCE)) + ROW / 2
        for name, box in (part for figure in figures for part in parts(figure, _COLUMNS, counter)):
            placed, label = _place(box), [*name, Run(" = ")] if name else []
            top += placed.height
            canvas.text(0, top - len(box.lines) * ROW - (0 if box.rule is None else (ROW + _BAR) / 2), label)
            _draw(canvas, placed, runs_width(label) * COLUMN, top)
            top += 1.5 * ROW
        for note in notes:
            top = _paragraph(canvas, top, plain(note))
        top += ROW
    return canvas.svg()


def _paragraph(canvas: Canvas, top: float, runs: list[Run]) -> float:
    for line in wrapped(runs, _COLUMNS):
        canvas.text(0, top, line)
        top += ROW
    return top


def _place(box: Box) -> _Placed:
    text, rows = max(map(runs_width, box.lines)) * COLUMN, len(box.lines) * ROW
    if box.rule is None:
        return _Placed(box, [], text, rows, text / 2, text, 0)
    premises, offset = [], 0.0
    for premise in map(_place, box.premises):
        premises.append((offset, premise))
        offset += premise.width + GAP * COLUMN
    edges = [left + one.middle + side * one.text / 2 for left, one in premises for side in (-1, 1)] or [0]
    bar, middle = max(text, edges[-1] - edges[0]), (edges[0] + edges[-1]) / 2
    shift = max(0, bar / 2 - middle)
    label = (width(box.rule) * _LABEL_SCALE + 1) * COLUMN
    return _Placed(
        box,
        [(left + shift, premise) for left, premise in premises],
        shift + max(offset - GAP * COLUMN, middle + bar / 2 + label),
        max((premise.height for _, premise in premises), default=ROW / 2) + _BAR + rows,
        middle + shift,
        text,
        bar,
    )


def _draw(canvas: Canvas, placed: _Placed, left: float, bottom: float) -> None:
    box, middle = placed.box, left + placed.middle
    top = bottom - len(box.lines) * ROW
    for row, line in enumerate(box.lines):
        canvas.text(middle - placed.text / 2, top + row * ROW, line)
    if box.rule is not None:
        level, right = top - _BAR / 2, middle + placed.bar / 2
        rgb = COLOURS["error"].rgb if box.has_failed else INK
        canvas.line([(right - placed.bar, level), (right, level)], rgb, box.has_failed)
        canvas.text(right + COLUMN / 2, level - ROW / 2, [Run(box.rule, "noise")], _LABEL_SCALE)
    for offset, premise in placed.premises:
        _draw(canvas, premise, left + offset, top - _BAR)
