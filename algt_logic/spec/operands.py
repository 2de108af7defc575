"""The parts of a side condition that a proof shows by their values. The rest stays as it is written."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from . import typed


def shows_operands(spec: typed.Spec, premise: typed.Premise) -> bool:
    """Whether its calls are shown as calls. Other conditions show the values that they compare."""
    return spec.is_paper and isinstance(premise, typed.Negation | typed.Equality)


def operands(spec: typed.Spec, premise: typed.Premise) -> list[tuple[typed.Term, str | None]]:
    """Each with the form of its place, if it has one, in the order of the text."""
    return [found for term, form in _places(spec, premise) for found in _outside_calls(spec, term, form)]


def operand_gaps(spec: typed.Spec, premise: typed.Premise) -> list[str]:
    """The text before the first operand, and after each."""
    span = premise.span
    edges = [span.start, *(edge for term, _ in operands(spec, premise) for edge in term.span[1:]), span.end]
    return [re.sub(r"\s+", " ", span.source.text[start:end]) for start, end in list(pairwise(edges))[::2]]


def _places(spec: typed.Spec, premise: typed.Premise) -> Iterator[tuple[typed.Term, str | None]]:
    if isinstance(premise, typed.Judgement):
        yield from zip(premise.arguments, spec.relations[premise.relation].forms, strict=True)
    elif isinstance(premise, typed.Negation):
        yield from _places(spec, premise.premise)
    elif not isinstance(premise, typed.Each):
        yield from ((term, getattr(premise, "form", None)) for term in typed.terms_of(premise))


def _outside_calls(
    spec: typed.Spec, term: typed.Term, form: str | None
) -> Iterator[tuple[typed.Term, str | None]]:
    if not isinstance(term, typed.Call | typed.Builtin):
        yield term, form
        return
    forms = spec.functions[term.function].parameters if isinstance(term, typed.Call) else ()
    for index, argument in enumerate(term.arguments):
        yield from _outside_calls(spec, argument, forms[index] if forms else None)
