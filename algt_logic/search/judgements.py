"""Splits the text of a judgement, written as `prove` prints it, into its relation and its arguments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from ..spec.typed import Relation, Spec, judgement_gaps
from ..support.source import Span
from .workbench import ASCII_SPELLINGS

_MOST_WAYS = 200


def judgement_splits(spec: Spec, written: Span) -> Iterator[tuple[Relation, list[Span]]]:
    """Each way to find the signs of a relation in the text, with what stands between them.

    A sign may be a keyword of the programs too, so only parsing the arguments tells which way is meant.
    """
    for relation in spec.relations.values():
        gaps = [
            gap.strip() for gap in judgement_gaps(relation.symbol, len(relation.forms), relation.template)
        ]
        plain = ["".join(ASCII_SPELLINGS.get(character, character) for character in gap) for gap in gaps]
        for signs in dict.fromkeys(map(tuple, [gaps, plain])):
            whole = _stripped(written)
            if whole.text.startswith(signs[0]) and whole.text[len(signs[0]) :].endswith(signs[-1]):
                inside = Span(whole.source, whole.start + len(signs[0]), whole.end - len(signs[-1]))
                yield from ((relation, pieces) for pieces in islice(_splits(inside, signs[1:-1]), _MOST_WAYS))


def _splits(span: Span, signs: Sequence[str]) -> Iterator[list[Span]]:
    if not signs:
        yield [_stripped(span)]
        return
    sign, text = signs[0] or " ", span.source.text
    at = text.find(sign, span.start, span.end)
    while at >= 0:
        for later in _splits(Span(span.source, at + len(sign), span.end), signs[1:]):
            yield [_stripped(Span(span.source, span.start, at)), *later]
        at = text.find(sign, at + 1, span.end)


def _stripped(span: Span) -> Span:
    start = span.end - len(span.text.lstrip())
    return Span(span.source, start, start + len(span.text.strip()))
