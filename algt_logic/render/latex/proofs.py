"""Proofs as LaTeX, with mathpartir."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from ..figures import Exhibit
from ..notation import Notation
from ..paging import Box, parts
from ..runs import plain, wrapped
from .markup import COLUMNS, document, formula, inference, prose

_MOST_LINES = 30
_PROOF_COLUMNS = COLUMNS * 6 // 5  # A tree that is shrunk a little reads better than one in parts.


def draw(exhibits: Sequence[Exhibit], notation: Notation, fragment: bool) -> str:
    body, counter = [], count(1)
    for heading, figures, notes in exhibits:
        if heading:
            body.append(rf"\subsection*{{{prose(heading)}}}")
        for name, box in (part for figure in figures for part in parts(figure, _PROOF_COLUMNS, counter)):
            # TeX cannot break a formula, so the lines that no page would hold follow on their own.
            first = box._replace(lines=box.lines[:_MOST_LINES])
            label = rf"{formula([name])} = " if name else ""
            body.append(rf"\begin{{center}}\algtfit{{{label}{_inference(first)}}}\end{{center}}")
            body += [_line(formula([line])) for line in box.lines[_MOST_LINES:]]
        body += [_line(formula([line])) for note in notes for line in wrapped(plain(note), COLUMNS)]
    return document(body, fragment)


def _inference(box: Box) -> str:
    if box.rule is None:
        return formula(box.lines)
    rule = f"✗ {box.rule}" if box.has_failed else box.rule
    # The premises are known to fit side by side, which mathpartir's own line breaking would misjudge.
    return inference(rule, map(_inference, box.premises), formula(box.lines), r"\qquad")


def _line(tex: str) -> str:
    return rf"\par\noindent\algtfit{{{tex}}}\par"
