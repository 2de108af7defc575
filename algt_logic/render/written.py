"""Terms and premises of paper notation as their author wrote them, with each piece in its role.

The tree tells what each piece is, and the text between the pieces gives keywords, brackets and spaces.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from ..grammar.forms import EMPTY_LIST
from ..spec import typed
from ..spec.paper_source import on_one_line
from ..support.display import FUNCTION, PUNCTUATION, SYMBOL, VARIABLE, Run, printable
from ..support.source import Span
from ..support.strings import STRING, unquote

WORD = "word"
"""The role of `not`, `where` and other words of prose."""

_Node = typed.Term | typed.Premise
_SIGNS = {"...": "…", "[.]": "□", "and": "∧", "or": "∨", "!=": "≠", "<=": "≤", ">=": "≥"}
_PIECE = re.compile(rf"{STRING}|\.\.\.|\[\.\]|[!<>]=|!?[^\s()\[\],.\"]+|.")
_MARKS = frozenset("()[],=≠<≤>≥…□∅∧∨ ")


def written_runs(node: _Node) -> list[Run]:
    return [*_runs(node)] or [Run(EMPTY_LIST, PUNCTUATION)]


def conclusion_runs(alternatives: Iterable[typed.Premise]) -> list[Run]:
    """The line of a property's conclusion, of which the alternatives are multiplied out."""
    parts = (typed.premises_in(one) if isinstance(one, typed.Conjunction) else [one] for one in alternatives)
    premises = sorted({one.span.start: one for part in parts for one in part}.items())
    first = premises[0][1].span
    start = first.start - first.column + 1
    line = Span(first.source, start, start + len(first.line_text))
    runs = [*_around(line, [premise for _, premise in premises], None)]
    shown = [index for index, run in enumerate(runs) if run.text != " "]
    return runs[shown[0] : shown[-1] + 1]


def _runs(node: _Node) -> Iterator[Run]:
    return _around(node.span, _inside(node), node)


def _around(span: Span, inside: Sequence[_Node], owner: _Node | None) -> Iterator[Run]:
    position = span.start
    for part in inside:
        yield from _own_text(span.source.text[position : part.span.start], owner)
        yield from _runs(part)
        position = part.span.end
    yield from _own_text(span.source.text[position : span.end], owner)


def _inside(node: _Node) -> Sequence[_Node]:
    if isinstance(node, typed.Plugged) and "[" not in node.span.text:
        return ()  # In a context grammar, `E` stands for `E[□]`.
    return typed.inside(node)


def _own_text(text: str, owner: _Node | None) -> Iterator[Run]:
    text = on_one_line(text)
    if isinstance(owner, typed.Judgement):
        yield from [Run(printable(_unquoted(text)), SYMBOL)] * bool(text)
    elif isinstance(owner, typed.Node | typed.Items | typed.Constant | typed.Text):
        yield from (Run(printable(piece)) for piece in re.split("( )", _unquoted(text)) if piece)
    else:
        yield from (_notation(_SIGNS.get(piece, piece), piece, owner) for piece in _PIECE.findall(text))


def _notation(sign: str, piece: str, owner: _Node | None) -> Run:
    is_name = piece[0].isalpha() or piece[0] in "_!"
    if is_name and isinstance(owner, typed.Variable | typed.Plugged):
        return Run(printable(piece), VARIABLE)
    if is_name and isinstance(owner, typed.Call | typed.Builtin):
        return Run(printable(piece), FUNCTION)
    if sign in _MARKS:
        return Run(sign, PUNCTUATION)
    return Run(printable(piece), WORD if piece == "not" else "")


def _unquoted(text: str) -> str:
    """A string keeps its quotes only if it would not show otherwise."""
    return re.sub(
        STRING, lambda found: found[0] if not unquote(found[0]).strip() else unquote(found[0]), text
    )
