"""Tells whether all trees of a case are in a subset, where their patterns show it."""

from __future__ import annotations

from collections.abc import Mapping

from ...support.limits import MAX_SPEC_NESTING
from .. import typed
from .known import Known

_MOST_STEPS = 100_000


class Inclusion:
    def __init__(self, known: Known, subsets: Mapping[str, typed.Subset]) -> None:
        self._known = known
        self._subsets = subsets
        self._assumed: list[tuple[str, str]] = []
        self._steps = 0
        self._depth = 0

    def has(self, outer: str, case: typed.Case, owner: str) -> bool:
        """`owner` has the case, and its smaller trees are taken to be in `outer`."""
        self._assumed.append((owner, outer))
        subset = self._subsets[outer]
        whole = typed.Case(typed.Variable(outer, subset.span), {outer: typed.Sort(subset.form, outer)})
        found = self._covers(whole, case)
        self._assumed.pop()
        return found

    def _covers(self, wide: typed.Case, narrow: typed.Case) -> bool:
        self._steps += 1
        self._depth += 1
        found = self._steps < _MOST_STEPS and self._depth < MAX_SPEC_NESTING and self._compared(wide, narrow)
        self._depth -= 1
        return found

    def _compared(self, wide: typed.Case, narrow: typed.Case) -> bool:
        outer, inner = (sort.subset if (sort := _sort_of(case)) else None for case in (wide, narrow))
        if outer and inner and (inner == outer or (inner, outer) in self._assumed):
            return isinstance(wide.pattern, typed.Variable) or self._parts_cover(wide, narrow)
        if any(not isinstance(part, typed.Hole) for part in typed.parts_of(wide.pattern) if outer):
            return False
        if inner and outer:
            return all(self.has(outer, case, inner) for case in self._subsets[inner].cases)
        if outer:
            return any(self._covers(case, narrow) for case in self._subsets[outer].cases)
        return self._has_top(wide, narrow) or bool(
            inner and all(self._covers(wide, case) for case in self._subsets[inner].cases)
        )

    def _has_top(self, wide: typed.Case, narrow: typed.Case) -> bool:
        match wide.pattern, narrow.pattern:
            case typed.Wildcard(), _:
                return True
            case typed.Variable(name=name), pattern:
                members, sort = self._known.grammar.members, _sort_of(narrow)
                trees = members[sort.form] if sort else self._known.trees_of(pattern)
                return bool(trees) and trees <= members[wide.sorts[name].form]
            case typed.Items(items=(typed.Repeat(term=element),)), typed.Items(items=items):
                each = (item.term if isinstance(item, typed.Repeat) else item for item in items)
                return all(
                    self._covers(wide._replace(pattern=element), narrow._replace(pattern=one)) for one in each
                )
            case one, other:
                same_top = type(one) is type(other) and typed.facets(one)[1:3] == typed.facets(other)[1:3]
                return same_top and self._parts_cover(wide, narrow)

    def _parts_cover(self, wide: typed.Case, narrow: typed.Case) -> bool:
        ours, theirs = typed.parts_of(wide.pattern), typed.parts_of(narrow.pattern)
        return len(ours) == len(theirs) and all(
            self._covers(wide._replace(pattern=one), narrow._replace(pattern=other))
            for one, other in zip(ours, theirs, strict=True)
        )


def _sort_of(case: typed.Case) -> typed.Sort | None:
    return case.sorts[case.pattern.name] if isinstance(case.pattern, typed.Variable | typed.Plugged) else None
