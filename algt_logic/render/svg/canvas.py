"""An SVG picture of monospaced text, lines and boxes, which grows to hold what is drawn on it."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from ...support.display import REFERENCE, Run
from ..runs import COLOURS, runs_width

COLUMN, ROW = 8.4, 20.0
"""The size of one character, in pixels."""
INK = "1F2328"
_MARGIN = 14
_FONTS = "'DejaVu Sans Mono', Menlo, Consolas, monospace"
_NOT_XML = {0xFFFE: "\ufffd", 0xFFFF: "\ufffd"}


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[str] = []
        self._right = self._bottom = 0.0

    def text(self, left: float, top: float, runs: Sequence[Run], scale: float = 1) -> None:
        """One row. `textLength` holds it to the room it was given, whichever font the viewer has."""
        length = runs_width(runs) * COLUMN * scale
        if length:
            size = f' font-size="{14 * scale:g}"' if scale != 1 else ""
            self._shapes.append(
                f'<text x="{left:.1f}" y="{top + 10 + 4.5 * scale:.1f}" textLength="{length:.1f}"{size} '
                f'lengthAdjust="spacingAndGlyphs" xml:space="preserve">{"".join(map(_span, runs))}</text>'
            )
            self._hold(left + length, top + ROW)

    def centred(self, middle: float, top: float, runs: Sequence[Run]) -> None:
        self.text(middle - runs_width(runs) * COLUMN / 2, top, runs)

    def line(self, points: Sequence[tuple[float, float]], rgb: str = INK, is_dashed: bool = False) -> None:
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        dashes = ' stroke-dasharray="5 3"' if is_dashed else ""
        self._shapes.append(f'<polyline points="{path}" fill="none" stroke="#{rgb}"{dashes}/>')
        for point in points:
            self._hold(*point)

    def frame(self, left: float, top: float, width: float, height: float) -> None:
        self._shapes.append(
            f'<rect x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}" rx="5" '
            'fill="#F3F5F8" stroke="#B6BEC8"/>'
        )
        self._hold(left + width, top + height)

    def svg(self) -> str:
        width, height = (int(size) + 2 * _MARGIN + 1 for size in (self._right, self._bottom))
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
                f'viewBox="0 0 {width} {height}" font-family="{_FONTS}" font-size="14" fill="#{INK}">',
                f'<rect width="{width}" height="{height}" fill="#FFFFFF"/>',
                f'<g transform="translate({_MARGIN} {_MARGIN})">',
                *self._shapes,
                "</g>\n</svg>\n",
            ]
        )

    def _hold(self, right: float, bottom: float) -> None:
        self._right, self._bottom = max(self._right, right), max(self._bottom, bottom)


def _span(run: Run) -> str:
    text = escape(run.text.translate(_NOT_XML), quote=False)
    if run.style in COLOURS:
        return f'<tspan fill="#{COLOURS[run.style].rgb}">{text}</tspan>'
    return f'<tspan font-weight="bold">{text}</tspan>' if run.style == REFERENCE else text
