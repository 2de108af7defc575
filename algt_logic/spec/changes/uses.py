"""Finds what each word and sign of an item in paper notation stands for, by reading it."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from ...support.source import Source, Span
from .. import syntax
from ..checking import pieces_of
from ..paper.reader import Piece
from .texts import texts_of


def pieces_by_text(
    files: Iterable[syntax.SpecFile], items: Sequence[Any], word: str
) -> dict[Span, list[Piece]]:
    """The pieces of each text of `items` that has `word` in it, by the declarations of the first of `files`
    that lets it be read. If none does, it has no pieces.
    """
    read: dict[Span, list[Piece]] = {text: [] for text in texts_of(items) if word in text.text}
    for file in files:
        if unread := {text for text, pieces in read.items() if not pieces}:
            by_source: dict[Source, list[Piece]] = defaultdict(list)
            for piece in sorted(pieces_of(_probe(file, items, unread)), key=_start):
                by_source[piece.span.source].append(piece)
            for text in unread:
                pieces = by_source[text.source]
                start, end = (bisect_left(pieces, at, key=_start) for at in (text.start, text.end))
                read[text] = pieces[start:end]
    return read


def _probe(file: syntax.SpecFile, items: Sequence[Any], wanted: Collection[Span]) -> syntax.SpecFile:
    """The declarations of `file`, with only the wanted clauses, premises and conclusions to be read."""
    assert file.paper
    clauses = {
        item.name.text: tuple(clause for clause in item.clauses if clause.span in wanted)
        for item in items
        if isinstance(item, syntax.PaperFunction)
    }
    functions = tuple(one._replace(clauses=clauses.get(one.name.text, ())) for one in file.paper.functions)
    # Each is read as the conclusion of a property, which may be any premise, and so none hides another.
    texts = [text for text in texts_of(i for i in items if isinstance(i, syntax.PaperRule)) if text in wanted]
    claims = tuple(syntax.PaperRule(syntax.Name(str(n), text), (), text) for n, text in enumerate(texts))
    return file._replace(paper=file.paper._replace(functions=functions, rules=(), properties=claims))


def _start(piece: Piece) -> int:
    return piece.span.start
