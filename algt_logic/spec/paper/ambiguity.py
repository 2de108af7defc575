"""Shows two readings of one text."""

from __future__ import annotations

import re
from typing import Any

from ...support.errors import Diagnostic, error
from ...support.source import Span
from ...support.wording import counted
from .. import typed
from .readings import difference, nodes

_LONGEST = 300


def two_readings(first: Any, second: Any) -> Diagnostic:
    one, other = difference(first, second) or (first, second)
    places = _places(one), _places(other)
    shown = [_bracketed(one.span, places[0] - places[1]), _bracketed(one.span, places[1] - places[0])]
    fix = "add brackets to choose one"
    if shown[0] == shown[1]:
        shown = [f"{text}, as {_kind(part)}" for text, part in zip(shown, (one, other), strict=True)]
        fix = "quote a keyword, or use metavariables of narrower forms"
    listed = "".join(f"\n{text}" for text in sorted(shown))
    return error("ambiguous-typing", f"{one.span.brief} has two readings; {fix}:{listed}", one.span)


def _places(value: Any) -> set[Span]:
    """Those of the parts that have parts."""
    whole = (node for node, _ in nodes(value) if not isinstance(node, typed.Constant))
    return {
        node.span for node in whole if node.span != value.span and not re.fullmatch(r"[\w']*", node.span.text)
    }


def _bracketed(whole: Span, parts: set[Span]) -> str:
    marks = sorted([*((part.start, 1, "(") for part in parts), *((part.end, 0, ")") for part in parts)])
    text, position = "", whole.start
    for at, _, mark in marks:
        text, position = text + whole.source.text[position:at] + mark, at
    text = " ".join((text + whole.source.text[position : whole.end]).split())
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"


def _kind(node: Any) -> str:
    match node:
        case typed.Node():
            return f"the choice {node.constructor!r} of {node.constructor.form}{_lists(node)}"
        case typed.Constant():
            return f"a tree of {node.tree.constructor.form}"
        case typed.Judgement():
            return f"a judgement of {node.relation}{_lists(node)}"
        case typed.Call():
            return f"a call of {node.function}{_lists(node)}"
        case typed.Items():
            return f"the list {node.shape.name}{_lists(node)}"
        case typed.Equality() | typed.Comparison():
            return f"a comparison in {node.form}"
        case typed.Plugged():
            return "a context"
        case typed.Variable():
            return "a metavariable"
        case _:
            return "a run of elements" if isinstance(node, typed.Splice | typed.Repeat) else "notation"


def _lists(part: Any) -> str:
    counts = [
        counted(len(node.items), "item")
        for node, depth in nodes(part)
        if depth < 2 and isinstance(node, typed.Items)
    ]
    return f", with {' and '.join(counts)}" if counts else ""
