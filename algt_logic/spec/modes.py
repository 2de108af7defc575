"""Which metavariables each premise needs and binds, and so the order in which paper notation runs them.

A rule means all of its instances, so the order in which its premises are written is only a preference.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from ..support.source import Span
from . import typed

Uses: TypeAlias = dict[str, Span]
"""Metavariables, each with the place where it first stands."""


def uses(terms: Iterable[typed.Term]) -> Uses:
    found: Uses = {}
    for term in typed.subterms(terms):
        if isinstance(term, typed.Variable | typed.Plugged):
            found.setdefault(term.name, term.span)
    return found


def matched(patterns: Iterable[typed.Term]) -> Iterator[str]:
    """The metavariables that patterns bind: those outside their calls."""
    for pattern in patterns:
        if isinstance(pattern, typed.Variable | typed.Plugged):
            yield pattern.name
        if not isinstance(pattern, typed.Call | typed.Builtin):
            yield from matched(typed.parts_of(pattern))


def awaited(patterns: Collection[typed.Term], bound: Collection[str]) -> Uses:
    """What the calls in patterns need, and is neither bound nor matched by those patterns."""
    return _without(uses(patterns), {*bound, *matched(patterns)})


def loosely_matched(patterns: Iterable[typed.Term], sorts: typed.Sorts, level: int = 0) -> set[str]:
    """What stands only under more `...` than its depth, so that an empty list would leave it unbound."""
    return _loose(_depths(patterns, level), sorts)


def _loose(depths: Iterable[tuple[str, int]], sorts: typed.Sorts) -> set[str]:
    excess = [(name, depth > sorts[name].depth) for name, depth in depths if name in sorts]
    return {name for name, _ in excess} - {name for name, is_deeper in excess if not is_deeper}


def _depths(parts: Iterable[typed.Term | typed.Premise], level: int) -> Iterator[tuple[str, int]]:
    for part in parts:
        if isinstance(part, typed.Variable | typed.Plugged):
            yield part.name, level
        if not isinstance(part, typed.Negation):
            yield from _depths(typed.inside(part), level + isinstance(part, typed.Repeat | typed.Each))


def flattened(premises: Iterable[typed.Premise]) -> Iterator[typed.Premise]:
    for premise in premises:
        yield from flattened(premise.premises) if isinstance(premise, typed.Conjunction) else [premise]


class Modes:
    """For one rule, clause or claim, which has these `terms` beside its `premises`."""

    def __init__(
        self,
        relations: Mapping[str, typed.Relation],
        sorts: typed.Sorts,
        terms: Iterable[typed.Term],
        premises: Iterable[typed.Premise],
    ) -> None:
        self._relations = relations
        self._sorts = sorts
        self.shared = {*uses(terms), *(name for premise in premises for name in self.binds(premise))}

    def binds(self, premise: typed.Premise) -> Uses:
        """All that is bound once the premise holds. What stands only under `not` stays there."""
        if isinstance(premise, typed.Negation):
            return {}
        if inner := typed.premises_in(premise):
            return {name: span for one in reversed(inner) for name, span in self.binds(one).items()}
        return uses(typed.terms_of(premise))

    def needs(self, premise: typed.Premise, bound: Collection[str]) -> Uses:
        """What the premise needs before it can run forwards, and is not bound."""
        match premise:
            case typed.Judgement():
                relation = self._relations[premise.relation]
                inputs, outputs = (
                    [premise.arguments[i] for i in s] for s in (relation.inputs, relation.outputs)
                )
                return self._needs(inputs, outputs, bound)
            case typed.Equality():
                pattern, value = pattern_and_value(premise, bound)
                return self._needs([value], [pattern], bound)
            case typed.Comparison() | typed.Test() | typed.Membership():
                return _without(uses(typed.terms_of(premise)), bound)
            case typed.Negation():
                outer = self.outer_names(premise, bound)
                return outer | self.needs(premise.premise, {*bound, *outer})
            case typed.Each():
                needed = self.needs(premise.premise, bound)
                sequences = {
                    n: span for n, span in uses(typed.terms_of(premise)).items() if self._sorts[n].depth
                }
                # Without a sequence to step through, nothing says how many instances there are.
                is_counted = any(name in bound or name in needed for name in sequences)
                return needed if is_counted else needed | dict(list(sequences.items())[:1])
            case typed.Conjunction():
                return self.unbound(list(flattened([premise])), bound)

    def outer_names(self, negation: typed.Negation, bound: Collection[str]) -> Uses:
        """The unbound metavariables of a negation that stand outside it too."""
        named = _without(uses(typed.terms_of(negation)), bound)
        return {name: span for name, span in named.items() if name in self.shared}

    def order(self, premises: Sequence[typed.Premise], bound: Collection[str]) -> list[int]:
        """The indices of the premises: at each turn, the first that can run."""
        known, left, order = set(bound), dict(enumerate(premises)), []
        while left:
            ready = (index for index, premise in left.items() if not self.needs(premise, known))
            order.append(self._surest(ready, left, known))
            premise = left.pop(order[-1])
            known.update(self.needs(premise, known).keys() & self.shared, self.binds(premise))
        return order

    def unbound(
        self, premises: Sequence[typed.Premise], bound: Collection[str], results: Iterable[typed.Term] = ()
    ) -> Uses:
        """What the premises, and then the results, need before anything binds it."""
        known, missing = set(bound), Uses()
        for index in self.order(premises, bound):
            needed = self.needs(premises[index], known)
            missing = missing | needed
            known.update(needed.keys() & self.shared, self.binds(premises[index]))
        return missing | _without(uses(results), known)

    def _needs(
        self, values: Collection[typed.Term], patterns: Collection[typed.Term], bound: Collection[str]
    ) -> Uses:
        needed = _without(uses(values), bound)
        return needed | awaited(patterns, {*bound, *needed})

    def _surest(self, ready: Iterable[int], left: Mapping[int, typed.Premise], known: Collection[str]) -> int:
        """One that binds a metavariable only if a list is not empty goes after those that are sure to."""
        loose = []
        for index in ready:
            if _loose(_depths([left[index]], 0), self._sorts).issubset(known):
                return index
            loose.append(index)
        return loose[0] if loose else self._least_dependent(left, known)

    def _least_dependent(self, left: Mapping[int, typed.Premise], known: Collection[str]) -> int:
        """Where none can run, the first premise that waits for no output of a judgement."""
        outputs = {
            name
            for premise in left.values()
            if isinstance(premise, typed.Judgement)
            for name in self.binds(premise).keys() - self.needs(premise, known).keys()
        }
        free = (index for index, premise in left.items() if outputs.isdisjoint(self.needs(premise, known)))
        return next(free, min(left))


def pattern_and_value(equality: typed.Equality, bound: Collection[str]) -> tuple[typed.Term, typed.Term]:
    """The side to match and the side to build. That is the left one, unless the other lacks less."""

    def lack(value: typed.Term, pattern: typed.Term) -> tuple[bool, int]:
        is_blank = any(isinstance(term, typed.Wildcard) for term in typed.subterms([value]))
        needed = _without(uses([value]), bound)
        return is_blank, len(needed | awaited([pattern], {*bound, *needed}))

    left, right = equality.left, equality.right
    return (left, right) if lack(right, left) < lack(left, right) else (right, left)


def _without(found: Uses, bound: Collection[str]) -> Uses:
    return {name: span for name, span in found.items() if name not in bound}
