"""Rewrites the judgements of a relation in paper notation, for a new symbol or template."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from ...support.source import Span
from .. import syntax
from ..paper.known import signs_in
from ..paper.lexicon import JOINING
from ..paper.productions import Role
from ..paper.reader import Piece
from .texts import Edit

_NESTING = {"(": 1, ")": -1}


def ways(relation: syntax.Relation) -> list[list[str]]:
    """Each way to write a judgement, as the text before its first argument and after each."""
    if relation.written_as:
        return [[" ".join(f"_{gap}_".split())[1:-1] for gap in relation.written_as.text.split("_")]]
    symbol, commas = relation.symbol.text, [", "] * (len(relation.parameters) - 1)
    infix = ["", f" {symbol} ", *commas[1:], ""] if commas else ["", f" {symbol}"]
    return [infix, [f"({symbol}) ", *commas, ""]]


def is_sign(piece: Piece, relation: syntax.Relation) -> bool:
    return piece.role is Role.SIGN and piece.name == relation.symbol.text


def judgement_edits(pieces: Sequence[Piece], old: syntax.Relation, new: syntax.Relation) -> Iterator[Edit]:
    """`pieces` are those of one premise, conclusion or clause, in order."""
    signs = [index for index, piece in enumerate(pieces) if is_sign(piece, old)]
    while signs:
        is_prefix = not old.written_as and pieces[signs[0]].span.text == "(" != old.symbol.text[0]
        gaps, new_gaps = ways(old)[is_prefix], ways(new)[-is_prefix]
        cuts = [0, *accumulate(len(signs_in(gap)) for gap in gaps)]
        own, signs = signs[: cuts[-1]], signs[cuts[-1] :]
        runs = [own[start:end] for start, end in pairwise(cuts)]
        # Nothing shows where one of two arguments ends if no sign is between them.
        if all(runs[1:-1]) and len(gaps) == len(new_gaps):
            first = own[0] - _reach(reversed(pieces[: own[0]]), -1)
            last = own[-1] + _reach(pieces[own[-1] + 1 :], 1)
            whole = pieces[first].span.to(pieces[last].span)
            yield from _gap_edits(whole, [[pieces[at].span for at in run] for run in runs], gaps, new_gaps)


def _reach(pieces: Iterable[Piece], direction: int) -> int:
    """How many of the pieces beside a judgement's outermost sign belong to it."""
    count = depth = 0
    for piece in pieces:
        if piece.role is Role.NOTATION:
            depth += direction * _NESTING.get(piece.name, 0)
            if depth < 0 or piece.name in JOINING:
                break
        count += 1
    return count


def _gap_edits(
    whole: Span, runs: Sequence[Sequence[Span]], old: Sequence[str], new: Sequence[str]
) -> Iterator[Edit]:
    text, done = whole.source.text, whole.start
    for index, (run, was, gap) in enumerate(zip(runs, old, new, strict=True)):
        if was == gap:
            continue
        edge = whole.end if index else whole.start
        start, end = (run[0].start, run[-1].end) if run else (edge, edge)
        while start > done and text[start - 1] == " " and text[done : start - 1].rpartition("\n")[2].strip():
            start -= 1
        while end < whole.end and text[end] == " ":
            end += 1
        shown = gap.lstrip() if start == done else gap
        yield Edit(Span(whole.source, start, end), shown.rstrip() if end == whole.end else shown)
        done = end
