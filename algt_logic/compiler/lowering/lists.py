"""Lowers the patterns of lists, with their runs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Self

from ...grammar.forms import FormSet, ListShape
from ...spec import typed
from ...spec.modes import awaited
from ...support.source import Span
from ..prolog import NIL, Term, listed
from ..steps import Do, Role
from .body import Scope, holds_hole
from .loops import Thread, Turn
from .patterns import Later, Patterns

_ELEMENT, _REST = 1, 2


class Lists(Patterns):
    def __init__(self, scope: Scope, level: int = 0, is_explained: bool = True) -> None:
        super().__init__(scope, level, is_explained)
        self._agreements: list[tuple[typed.Variable, str, int | None]] = []
        """Each metavariable that `_apart` has replaced, with its sequence and its premise."""

    def finish_patterns(self, may_wait: bool = False) -> None:
        super().finish_patterns(may_wait)
        self._agree(lambda name: name in self.bound or not may_wait)

    def _list_pattern(self, pattern: typed.Items) -> Term:
        """So that an explanation can quote a list with runs as the user wrote it, that is one step."""
        items, shape = pattern.items, pattern.shape
        rigid = typed.rigid_start(items)
        runs = items[len(rigid) :]
        if not self.is_explained or not runs or (len(runs) == 1 and self._is_rest(runs[0], shape)):
            return self._items(items, shape, None)
        span = runs[0].span.to(runs[-1].span)
        rest = self.fresh("List")
        self.labels[rest] = span.single_spaced
        self._later.append(Later(runs, partial(self._match_runs, runs, shape, rest, not rigid)))
        place = self.grammar.admits[shape.element]
        return self.cells(shape).chain([self.pattern(item, place) for item in rigid], rest)

    def _match_runs(self, items: Sequence[typed.Term], shape: ListShape, value: Term, is_whole: bool) -> None:
        span, items = items[0].span.to(items[-1].span), [self._apart(item, self.level) for item in items]
        for name, place in awaited(items, self.bound).items():
            self.need(name, place)
        names = self.names(items)
        known, new = ([name for name in names if (name in self.bound) == side] for side in (True, False))
        inner = self.inner(known)
        head = inner._items(items, shape, None, is_whole)
        inner.finish_patterns()
        clause = inner.lowered(
            [head, *map(inner.bound.__getitem__, known)], map(inner.bound.__getitem__, new)
        )
        inputs = [value, *map(self.bound.__getitem__, known)]
        self.bound |= {name: self.variable(name) for name in new}
        self.filled |= inner.filled
        outputs = map(self.bound.__getitem__, new)
        self.add(Do.HELP, self.helper(Role.LIST, span, clause), inputs, outputs, span, _has_choice(items))

    def _is_rest(self, run: typed.Term, shape: ListShape) -> bool:
        """Whether the last run of a list is just a name for what is left of it."""
        if isinstance(run, typed.Splice):
            return self.cells(run.shape) == self.cells(shape)
        assert isinstance(run, typed.Repeat)
        if not isinstance(run.term, typed.Variable):
            return isinstance(run.term, typed.Wildcard)
        sort, place = self.sort(run.term.name), self.grammar.admits[shape.element]
        is_free = bool(sort and not sort.subset and place <= self.grammar.members[sort.form])
        return is_free and self.is_whole_list(run, self.cells(shape))

    def _items(
        self, items: Sequence[typed.Term], shape: ListShape, rest: Term | None, is_whole: bool = True
    ) -> Term:
        """A list that starts with the items, and then ends or goes on as `rest`."""
        cells, place = self.cells(shape), self.grammar.admits[shape.element]
        elements = []
        for index, item in enumerate(items):
            is_hole_ahead = any(map(holds_hole, items[index:]))
            if not typed.is_run(item):
                self._descend([_ELEMENT if holds_hole(item) else _REST] if is_hole_ahead else [])
                elements.append(self.pattern(item, place))
                continue
            later = items[index + 1 :]
            is_filled = is_whole and shape.repeat == "+" and len(items) == 1 and rest is None
            if (
                rest is None
                and not later
                and isinstance(item, typed.Repeat)
                and self._takes_any(item.term, place)
            ):
                return cells.chain(elements, self.fresh("Any"))
            if rest is None and not later and self._is_rest(item, shape):
                return cells.chain(elements, self._rest(item, shape, is_filled))
            start = self.fresh("List")
            match = partial(self._match_run, item, later, shape, start, rest, is_filled)
            self._later.append(Later(items[index:], match))
            return cells.chain(elements, start)
        return cells.chain(elements, cells.end if rest is None else rest)

    def _takes_any(self, pattern: typed.Term, place: FormSet) -> bool:
        """Whether a part of a subset's case matches every tree there. Nothing uses what it would bind."""
        if isinstance(pattern, typed.Node):
            places = (self.grammar.admits[slot] for slot in pattern.constructor.slots)
            return place == {pattern.constructor} and all(map(self._takes_any, pattern.children, places))
        sort = self.sort(pattern.name) if self.scope.is_case and isinstance(pattern, typed.Variable) else None
        return sort is not None and not sort.subset and place <= self.grammar.members[sort.form]

    def _rest(self, run: typed.Term, shape: ListShape, is_filled: bool) -> Term:
        (term,) = typed.parts_of(run)
        if isinstance(run, typed.Repeat) and isinstance(term, typed.Variable):
            self.filled.update([term.name] if is_filled else [])
            return self._bind(term.name, term.span)
        return self.pattern(term, frozenset(self.grammar.cell_and_end(shape)))

    def _match_run(
        self,
        run: typed.Term,
        later: Sequence[typed.Term],
        shape: ListShape,
        start: Term,
        rest: Term | None,
        is_filled: bool,
    ) -> None:
        (term,) = typed.parts_of(run)
        repeated = (
            typed.Variable(self.new_run(run.shape), run.span) if isinstance(run, typed.Splice) else term
        )
        threads = [Thread("reads", start, self.fresh("Rest") if later else rest, self.cells(shape).end)]
        if any(map(holds_hole, later)):
            above, self._way = self._way, self.fresh("Path")
            threads.append(Thread("path", above, self._way, NIL))

        def turn(inner: Self, after: Sequence[Term]) -> Turn:
            first = inner._items([repeated], shape, after[0])
            inner.finish_patterns()
            return Turn([first, *(listed([_REST], way) for way in after[1:])])

        self.loop(Role.RUN, run.span, self.names([repeated]), threads, turn).add(is_filled)
        if isinstance(run, typed.Splice) and isinstance(repeated, typed.Variable):
            taken = self.bound[repeated.name]
            self.check_length(run.shape, taken, [run], run.span)
            self.match(taken, partial(self.pattern, term, self.grammar.admits[run.shape.name]), run.span)
        if later:
            assert threads[0].last is not None
            self.match(threads[0].last, partial(self._items, later, shape, rest, False), later[0].span)

    def need(self, name: str, span: Span) -> None:
        self._agree(lambda other: other == name)
        super().need(name, span)

    def _apart(self, term: typed.Term, level: int) -> typed.Term:
        """The pattern with a new sequence for each unbound metavariable under more `...` than its depth.

        An empty list would not bind it, but something else may. So it is compared as late as can be.
        """
        if isinstance(term, typed.Variable) and term.name not in self.bound:
            sort, name = self.scope.sorts[term.name], f"{term.name} at {term.span.start}"
            if level > max(sort.depth, self.level):
                self.scope.sorts[name] = sort._replace(depth=level)
                self._agreements.append((term, name, self.premise))
                return term._replace(name=name)
        if isinstance(term, typed.Call | typed.Builtin):
            return term
        deeper = level + isinstance(term, typed.Repeat)
        return typed.with_parts(term, [self._apart(part, deeper) for part in typed.parts_of(term)])

    def _agree(self, is_due: Callable[[str], bool]) -> None:
        due = [one for one in self._agreements if one[1] in self.bound and is_due(one[0].name)]
        self._agreements = [one for one in self._agreements if one not in due]
        present = self.premise
        for variable, sequence, self.premise in due:
            self._agree_with(variable, sequence)
        self.premise = present

    def _agree_with(self, variable: typed.Variable, sequence: str) -> None:
        def turn(inner: Self, _: Sequence[Term]) -> Turn:
            inner._agree_with(variable, sequence)
            return Turn(())

        if self.depth(sequence):
            self.loop(Role.AGREE, variable.span, [sequence, variable.name], [], turn).add(
                sequence in self.filled
            )
        elif variable.name in self.bound:
            trees = self.trees(variable.name)
            self.compare(self.bound[variable.name], self.bound[sequence], trees, variable.span, variable.name)
        else:
            self.bound[variable.name] = self.bound[sequence]


def _has_choice(items: Sequence[typed.Term]) -> bool:
    """Whether the items of a list may match in several ways."""
    inside = list(typed.subterms(items))
    lists = [items, *(term.items for term in inside if isinstance(term, typed.Items))]
    return (
        any(sum(map(typed.is_run, one)) > 1 for one in lists)
        or any(isinstance(term, typed.Plugged) for term in inside)
        or any(isinstance(term, typed.Repeat) and typed.is_run(term.term) for term in inside)
    )
