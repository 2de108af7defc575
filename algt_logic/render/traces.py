"""Traces as text, as JSON records and as a Graphviz graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby

from ..grammar.printer import Printer
from ..search.machines import State
from ..search.trace import End, Move
from ..support.display import printable
from .differences import changed_path, text_range
from .records import Record, explanation_record

PLAIN_MARKS = ("«", "»")
COLOUR_MARKS = ("\x1b[1;4;33m", "\x1b[0m")
_LONGEST_LAID_OUT = 50_000
_REACH = 80
"""Characters that a long term keeps on each side of its changed part."""
_LONGEST_LABEL = 120
_MOST_RULES = 6


class TraceWriter:
    """`forms` are those of a state's trees. Unless `full`, text shows a long term only around its change."""

    def __init__(self, printer: Printer, forms: Sequence[str], marks: tuple[str, str], full: bool) -> None:
        self._printer = printer
        self._forms = forms
        self._marks = marks
        self._full = full

    def state_text(self, state: State, limit: int | None = 4 * _REACH) -> str:
        return printable(", ".join(self._texts(state, None if self._full else limit)))

    def move_text(self, move: Move) -> str:
        terms = ", ".join(self._marked(move, index) for index in range(len(self._forms)))
        return f"{terms}   [{printable(_rules_text(move.rules))}]" if move.rules else terms

    def start_record(self, state: State) -> Record:
        return {"step": 0, "from": None, "terms": self._texts(state), "rules": [], "changed": None}

    def move_record(self, move: Move) -> Record:
        terms, changed = zip(*(self._change(move, i, None) for i in range(len(self._forms))), strict=True)
        return {
            "step": move.target,
            "from": move.source,
            "terms": terms,
            "rules": move.rules,
            "changed": changed,
        }

    def end_record(self, end: End) -> Record:
        return {
            "status": end.status,
            "message": end.message,
            "results": [self._texts(state) for _, state in end.finals],
            "explanation": end.explanation and explanation_record(end.explanation),
        }

    def dot(self, start: State, moves: Sequence[Move], end: End) -> str:
        """The start is bold, and a state without a step has a double border."""
        states, finals = {0: start} | {move.target: move.after for move in moves}, dict(end.finals)
        lines = ["digraph trace {", '  node [shape=box, fontname="monospace"];', "  edge [fontsize=10];"]
        for number, state in states.items():
            style = (", style=bold" if number == 0 else "") + (", peripheries=2" if number in finals else "")
            lines.append(f"  {number} [label={_dot_string(self.state_text(state, _LONGEST_LABEL))}{style}];")
        for move in moves:
            label = _dot_string(f" {printable(_rules_text(move.rules))} ")
            lines.append(f"  {move.source} -> {move.target} [label={label}];")
        return "\n".join([*lines, "}"])

    def _texts(self, state: State, limit: int | None = None) -> list[str]:
        return [self._printer.text(tree, form, limit) for tree, form in zip(state, self._forms, strict=True)]

    def _change(self, move: Move, index: int, limit: int | None) -> tuple[str, tuple[int, int] | None]:
        layout = self._printer.layout(move.after[index], self._forms[index], limit)
        path = changed_path(move.before[index], move.after[index])
        return str(layout), None if path is None else text_range(layout, path)

    def _marked(self, move: Move, index: int) -> str:
        text, changed = self._change(move, index, None if self._full else _LONGEST_LAID_OUT)
        start, stop = changed or (0, 0)
        before, inside, after = text[:start], text[start:stop], text[stop:]
        if not self._full and len(text) > 4 * _REACH:
            before = before if len(before) <= _REACH else "… " + before[-_REACH:].lstrip()
            inside, after = _cut(inside, 2 * _REACH), _cut(after, _REACH)
        opening, closing = self._marks if changed else ("", "")
        return printable(before) + opening + printable(inside) + closing + printable(after)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[:most].rstrip() + " …"


def _rules_text(rules: Iterable[str]) -> str:
    runs = [(name, len(list(run))) for name, run in groupby(rules)]
    names = [name if count == 1 else f"{name} ×{count}" for name, count in runs]
    if len(names) > _MOST_RULES:
        names[2 : 3 - _MOST_RULES] = ["…"]
    return ", ".join(names)


def _dot_string(text: str) -> str:
    """Graphviz reads backslash escapes and HTML entities in a label."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'
