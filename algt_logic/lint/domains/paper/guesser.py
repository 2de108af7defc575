"""The guesser for paper notation, which puts each hole where its context grammar has one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from ....grammar.trees import Tree
from ....spec import typed
from ..budget import OverBudgetError
from ..guesser import Guesser, RulePair, Use
from ..sketches import ClashError, Known, Sketch, Unknown
from .list_guesser import ListGuesser

_MOST_NESTED = 6
_TURNS_PER_EMPTY = 3
"""So often the first context is the empty one, which lets the next put its hole inside a redex."""


def guesser_for(spec: typed.Spec) -> Guesser:
    return PaperGuesser(spec) if spec.is_paper else Guesser(spec)


class PaperGuesser(ListGuesser):
    """The first context of a guess takes the cases of its grammar in turn. Later ones search for a place."""

    def __init__(self, spec: typed.Spec) -> None:
        super().__init__(spec)
        self._next_cases: Counter[str] = Counter()
        self._entered: set[str] = set()
        self._holes: list[Sketch] = []
        self._keeps_apart = False
        self._enters_subsets = False
        self._nesting = 0

    def with_two_holes(self, pair: RulePair, turn: int) -> tuple[Tree, ...] | None:
        """Inputs for both rules, in which their contexts have their holes at different places."""
        self._keeps_apart = True
        try:
            return self.for_both(pair, turn)
        finally:
            self._keeps_apart = False

    def with_twice(self, context: typed.Subset, filling: Tree) -> Tree | None:
        """A tree that has the `filling` in two holes."""
        fill, whole = self._restart(1), Unknown(self._grammar.members[context.form])
        with suppress(ClashError, OverBudgetError):
            for self._enters_subsets in (False, True):
                self._place_hole(context.name, whole, _known(filling), True)
            return fill(whole)
        return None

    def _restart(self, turn: int = 0) -> Callable[[Sketch], Tree]:
        self._entered, self._holes = set(() if turn % _TURNS_PER_EMPTY else self._spec.subsets), []
        self._enters_subsets = False
        return super()._restart(turn)

    def _fit(self, use: Use, term: typed.Term, sketch: Sketch) -> None:
        if use.fill and isinstance(term, typed.Hole):
            use.fill(sketch)
        elif use.fill and isinstance(term, typed.Plugged):
            self._descend(use.sorts[term.name].subset or "", sketch, partial(self._fit, use, term.hole))
        else:
            super()._fit(use, term, sketch)

    def _place_holes(self, use: Use, only_known: bool) -> None:
        """Holes wait for the premises, which make a redex of what is in them."""
        while use.contexts and not only_known:
            name, whole, hole = use.contexts.pop()
            self._place_hole(use.sorts[name].subset or "", whole, hole, self._keeps_apart)

    def _place_hole(self, context: str, whole: Sketch, hole: Sketch, keeps_apart: bool) -> None:
        resolved, tried = self._unifier.resolved, []

        def fill(place: Sketch) -> None:
            if keeps_apart and any(resolved(place) is resolved(other) for other in self._holes):
                raise ClashError
            self._unifier.unify(place, hole)
            tried.append(place)

        self._descend(context, whole, fill)
        self._holes.append(tried[-1])

    def _descend(self, context: str, whole: Sketch, fill: Callable[[Sketch], None]) -> None:
        if self._nesting == _MOST_NESTED:
            raise ClashError
        self._nesting += 1
        try:
            cases = self._cases(context, whole)
            self._first(partial(self._fit, Use(case.sorts, fill), case.pattern, whole) for case in cases)
        finally:
            self._nesting -= 1

    def _cases(self, context: str, whole: Sketch) -> list[typed.Case]:
        """Those worth trying, in order. Below the first case, a tree grows only if it must."""
        cases, top = self._spec.subsets[context].cases, self._unifier.resolved(whole)
        if isinstance(top, Known):
            return self._shuffled(
                c for c in cases if typed.facets(c.pattern).constructor in (None, top.constructor)
            )
        if context in self._entered:
            empty = [case for case in cases if _is_bare(case.pattern)]
            may_grow = not empty or (
                self._enters_subsets and top.subsets and self._nesting <= _MOST_NESTED // 2
            )
            return [*empty, *self._shuffled(case for case in cases if may_grow and case not in empty)]
        self._entered.add(context)
        self._next_cases[context] += 1
        start = self._next_cases[context] % len(cases)
        return [*cases[start:], *cases[:start]]


def _is_bare(pattern: typed.Term) -> bool:
    return isinstance(pattern.hole if isinstance(pattern, typed.Plugged) else pattern, typed.Hole)


def _known(tree: Tree) -> Known:
    return Known(tree.constructor, tuple(map(_known, tree.children)), tree.value)
