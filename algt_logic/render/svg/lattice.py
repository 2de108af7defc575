"""The subtype order of a grammar's forms, as DOT or SVG. A form stands above its subtypes."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from ...grammar.forms import Grammar
from ...support.display import width
from ...support.graphs import finishing_order, reachable
from ...support.strings import quote
from ..runs import COLOURS, plain
from .canvas import COLUMN, ROW, Canvas

_LEVEL, _HEIGHT, _GAP = 3 * ROW, ROW + 6, 2 * COLUMN
_PAGE = 900


class _Spot(NamedTuple):
    """A form, or with a `source`, a bend in the line from there to that form."""

    form: str
    level: int
    source: str = ""

    @property
    def size(self) -> float:
        return 0 if self.source else (width(self.form) + 2) * COLUMN


def lattice_dot(grammar: Grammar) -> str:
    below = _direct_subtypes(grammar)
    lines = ["digraph subtypes {", "  node [shape=box, style=rounded];", "  edge [dir=back];"]
    lines += [f"  {quote(form)};" for form in below]
    lines += [f"  {quote(form)} -> {quote(subtype)};" for form in below for subtype in below[form]]
    return "\n".join([*lines, "}\n"])


def lattice_svg(grammar: Grammar) -> str:
    below = _direct_subtypes(grammar)
    neighbours = {form: list(subtypes) for form, subtypes in below.items()}
    for form, subtypes in below.items():
        for subtype in subtypes:
            neighbours[subtype].append(form)
    groups: list[list[str]] = []
    seen: set[str] = set()
    for form in below:
        if form not in seen:
            groups.append(reachable([form], neighbours.__getitem__))
            seen.update(groups[-1])
    canvas, left, top, bottom = Canvas(), 0.0, 0.0, 0.0
    for group in sorted(groups, key=len, reverse=True):
        middles, edges = _arrange(group, below)
        size = max(middle + spot.size / 2 for spot, middle in middles.items())
        if left and left + size > _PAGE:
            left, top = 0, bottom + _LEVEL
        _draw(canvas, {spot: (left + x, top + spot.level * _LEVEL) for spot, x in middles.items()}, edges)
        left, bottom = left + size + 2 * _GAP, max(bottom, top + max(s.level for s in middles) * _LEVEL)
    return canvas.svg()


def _direct_subtypes(grammar: Grammar) -> dict[str, list[str]]:
    """For each form, the subtypes that no other of its subtypes leads to."""
    below = {}
    for form in dict.fromkeys([*grammar.named_forms, *reachable(grammar.named_forms, grammar.aliases)]):
        aliases = dict.fromkeys(grammar.aliases(form))
        further = set(reachable([far for near in aliases for far in grammar.aliases(near)], grammar.aliases))
        below[form] = [alias for alias in aliases if alias not in further]
    return below


def _arrange(
    group: list[str], below: dict[str, list[str]]
) -> tuple[dict[_Spot, float], list[tuple[_Spot, _Spot]]]:
    """The middle of each spot, and lines that each go down one level, so that none crosses a form."""
    levels = dict.fromkeys(group, 0)
    for form in reversed(finishing_order(group, below.__getitem__)):
        for subtype in below[form]:
            levels[subtype] = max(levels[subtype], levels[form] + 1)
    edges: list[tuple[_Spot, _Spot]] = []
    for form in group:
        for subtype in below[form]:
            bends = [_Spot(subtype, level, form) for level in range(levels[form] + 1, levels[subtype])]
            edges += pairwise([_Spot(form, levels[form]), *bends, _Spot(subtype, levels[subtype])])
    rows: dict[int, dict[_Spot, list[_Spot]]] = {
        0: {_Spot(form, 0): [] for form in group if not levels[form]}
    }
    for upper, lower in edges:
        rows.setdefault(lower.level, {}).setdefault(lower, []).append(upper)
    middles: dict[_Spot, float] = {}
    for _, row in sorted(rows.items()):
        wishes = {spot: sum(map(middles.__getitem__, row[spot])) / max(1, len(row[spot])) for spot in row}
        end = -float("inf")
        for spot in sorted(row, key=wishes.__getitem__):
            middles[spot] = max(wishes[spot], end + _GAP + spot.size / 2)
            end = middles[spot] + spot.size / 2
        drift = sum(middles[spot] - wishes[spot] for spot in row) / len(row)
        middles |= {spot: middles[spot] - drift for spot in row}
    start = min(middle - spot.size / 2 for spot, middle in middles.items())
    return {spot: middle - start for spot, middle in middles.items()}, edges


def _draw(canvas: Canvas, places: dict[_Spot, tuple[float, float]], edges: list[tuple[_Spot, _Spot]]) -> None:
    for upper, lower in edges:
        (x, y), (end_x, end_y) = places[upper], places[lower]
        passing = [(end_x, end_y + _HEIGHT)] if lower.source else []
        canvas.line([(x, y + _HEIGHT), (end_x, end_y), *passing], COLOURS["noise"].rgb)
    for spot, (x, y) in places.items():
        if not spot.source:
            canvas.frame(x - spot.size / 2, y, spot.size, _HEIGHT)
            canvas.centred(x, y + 3, plain(spot.form))
