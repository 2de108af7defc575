"""The warning ambiguous-context: a context grammar splits a term in two ways that both reach a redex.

The search for overlapping rules finds the forks of the contexts that rules use.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..spec.paper_source import on_one_line
from ..support.errors import Diagnostic, warning
from ..support.source import Span
from .domains.budget import Budget
from .domains.examples import size
from .domains.matching import part_at
from .domains.paper.extents import subsets_in, subsets_reached
from .domains.paper.matching import Matcher, with_hole
from .forks import Fork, grammar_forks
from .inspection import Inspection

_CODE = "ambiguous-context"
_MATCHING_STEPS = 1_000_000


class _Blame(NamedTuple):
    cases: tuple[Span, ...]
    fault: str


def unused_contexts(inspection: Inspection) -> Iterator[Diagnostic]:
    """Those that nothing uses yet. A function, a property or a subset may well want every split."""
    spec = inspection.spec
    names = [name for one in inspection.definitions for name in subsets_in(one.source.sorts.values())]
    plain = [subset.name for subset in spec.subsets.values() if not subset.hole]
    used = {subset.name for subset in subsets_reached(spec, [*names, *plain])}
    forks: list[Fork] = []
    for context in spec.subsets.values():
        if context.name not in used:
            with inspection.guard(context.name):
                forks += grammar_forks(inspection, context)
    return fork_warnings(inspection, forks)


def fork_warnings(inspection: Inspection, forks: Sequence[Fork]) -> Iterator[Diagnostic]:
    """One for a pattern, with its smallest term. A comment at either of two patterns allows the pair.

    A context with no fixed order leads into redexes for that reason alone, so those wait until it has one.
    """
    unordered = {fork.context.name for fork in forks if not fork.is_nested}
    forks = [fork for fork in forks if not (fork.is_nested and fork.context.name in unordered)]
    matcher, reported = Matcher(inspection.spec, Budget(_MATCHING_STEPS)), set()
    for fork in sorted(forks, key=lambda fork: size(fork.term)):
        cases, fault = _blame(inspection, matcher, fork)
        if cases[-1] not in reported and not any(inspection.allowances.allows(_CODE, c) for c in cases):
            reported.add(cases[-1])
            lines = [f"the context {fork.context.name} splits a term in two ways, {fault}"]
            yield warning(_CODE, "\n".join([*lines, *_witness(inspection, fork)]), cases[-1])


def _blame(inspection: Inspection, matcher: Matcher, fork: Fork) -> _Blame:
    """The innermost pattern that leads into a value, or else those by which the splits part."""
    depth = fork.depth
    values = [one.name for one in subsets_reached(inspection.spec, [fork.context.name]) if not one.hole]
    for path, cases in fork.splits:
        for at in reversed(range(depth + 1, len(path))):
            entered = [name for name in values if matcher.is_in(name, part_at(fork.term, path[:at]))]
            if entered and (case := cases[at]):
                return _Blame((case,), f"as {_text(case)} leads into the subset {entered[0]}; narrow either")
    parting = {case for split in fork.splits for case in split.cases[depth : depth + 1] if case}
    blamed = tuple(sorted(parting, key=lambda case: case.start))
    if fork.is_nested:
        return _Blame(
            blamed, f"as {_text(blamed[0])} leads into a redex; narrow it, or the rule for that redex"
        )
    written = " and by ".join(map(_text, blamed))
    return _Blame(blamed, f"by {written}; ask for values on one side of the hole, to fix the order")


def _text(case: Span) -> str:
    return on_one_line(case.text)


def _witness(inspection: Inspection, fork: Fork) -> Iterator[str]:
    context, term = fork.context, fork.term
    yield f"term: {inspection.text(term, context.form)}"
    for path, rule in sorted(zip((split.path for split in fork.splits), fork.rules, strict=True)):
        frame = inspection.text(with_hole(term, path), context.form)
        inside = inspection.text(part_at(term, path), context.hole)
        yield f"{context.name} = {frame}, with {inside} in the hole" + f", for {rule}" * bool(rule)
