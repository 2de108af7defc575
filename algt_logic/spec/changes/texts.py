"""Edits to items that are still text: those of paper notation, and the lines of Display."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from ...support.source import Source, Span
from ...support.strings import STRING
from .. import syntax

_Written = Span | syntax.Metavariables | syntax.PaperBinder | syntax.PaperFunction | syntax.PaperRule
_Item = TypeVar("_Item", bound=_Written)


class Edit(NamedTuple):
    span: Span
    text: str


def edited(items: Sequence[_Item], edits: Iterable[Edit]) -> tuple[_Item, ...]:
    """An item that has an edit moves to a copy of its file with the edits made, which has the same lines."""
    by_source: dict[Source, list[Edit]] = defaultdict(list)
    for edit in sorted(set(edits), key=lambda edit: edit.span[1:]):
        by_source[edit.span.source].append(edit)
    copies = {
        source: source._replace(text=_with_edits(source.text, own)) for source, own in by_source.items()
    }

    def moved(node: Any) -> Any:
        if isinstance(node, Span):
            return (
                _moved(node, copies[node.source], by_source[node.source]) if node.source in copies else node
            )
        if not isinstance(node, tuple):
            return node
        return tuple(map(moved, node)) if type(node) is tuple else type(node)(*map(moved, node))

    def has_edit(text: Span) -> bool:
        return any(
            text.start <= span.start <= span.end <= text.end for span, _ in by_source.get(text.source, ())
        )

    return tuple(moved(item) if any(map(has_edit, texts_of([item]))) else item for item in items)


def texts_of(items: Iterable[_Written]) -> Iterator[Span]:
    """Their cases, patterns, clauses, premises and conclusions."""
    for item in items:
        match item:
            case Span():
                yield item
            case syntax.Metavariables():
                yield from item.cases
            case syntax.PaperBinder():
                yield item.pattern
            case syntax.PaperFunction():
                yield from (clause.span for clause in item.clauses)
            case syntax.PaperRule():
                yield from (*item.premises, item.conclusion)


def matches(pattern: str, text: Span) -> Iterator[Span]:
    """Where `pattern` stands in `text`, outside strings and comments."""
    found = re.compile(f"{STRING}|#.*|(?P<wanted>{pattern})").finditer(text.source.text, text.start, text.end)
    return (Span(text.source, *one.span()) for one in found if one["wanted"] is not None)


def _with_edits(text: str, edits: Sequence[Edit]) -> str:
    pieces, start = [], 0
    for span, new in edits:
        pieces += [text[start : span.start], new]
        start = span.end
    return "".join(pieces) + text[start:]


def _moved(span: Span, source: Source, edits: Sequence[Edit]) -> Span:
    """What is put in at either end of `span` becomes part of it."""
    growths = [(at, len(text) - (at.end - at.start)) for at, text in edits]
    before = sum(growth for at, growth in growths if at.end <= span.start and at.start < span.start)
    return Span(source, span.start + before, span.end + sum(g for at, g in growths if at.end <= span.end))
