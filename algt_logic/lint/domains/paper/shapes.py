"""Meets and differences of shapes that have a `limit`: subsets, and lists of certain elements."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

from ....grammar.trees import Constructor
from ....spec import typed
from ..budget import Budget
from ..flow import written_places
from ..shapes import Row, Shape, Shapes, in_order, node
from .extents import Extents, subsets_in, subsets_reached


class PaperShapes(Shapes):
    """Paper notation builds no tree that does not fit its place, so the places are as written.

    Where a difference cannot be worked out exactly, it has too much. With `unfoldings` it has too little
    instead, and looks that many levels into a limit.
    """

    def __init__(self, spec: typed.Spec, budget: Budget) -> None:
        super().__init__(spec, written_places(spec), budget)
        self.extents = Extents(spec, self.join)
        self._spec = spec
        self._assumed: list[tuple[Shape, Shape]] = []

    def children(self, shape: Shape, constructor: Constructor) -> Row | None:
        rows = self.rows(shape, constructor)
        return tuple(reduce(self.join, column) for column in zip(*rows, strict=True)) if rows else None

    def rows(self, shape: Shape, constructor: Constructor) -> list[Row]:
        """The children that the constructor may have. A subset has a row for each of its cases."""
        row, limit = super().children(shape, constructor), shape.limit
        if not row or limit is None or constructor not in shape.open:
            return [] if row is None else [row]
        if isinstance(limit, Shape):
            return [(limit, row[1]._replace(limit=limit))]
        return [row for case in self.extents.of_cases(limit) for row in self.rows(case, constructor)]

    def meet(self, shape: Shape, wanted: Shape) -> Shape:
        """Holds all that is in both. `wanted` bars nothing."""
        self._budget.spend()
        opened = Shape(shape.open, shape.barred, limit=shape.limit).within(wanted.open)
        if wanted.limit is not None and (opened.limit is None or not self.includes(wanted, opened)):
            opened = opened._replace(limit=wanted.limit if opened.open else None)
        leaves = frozenset([*filter(wanted.has, shape.leaves), *filter(shape.has, wanted.leaves)])
        nodes = []
        for constructor in sorted({constructor for constructor, _ in (*shape.nodes, *wanted.nodes)}):
            ours, theirs = self.children(shape, constructor), self.children(wanted, constructor)
            if ours and theirs and (row := self.meet_rows(ours, theirs)):
                nodes.append((constructor, row))
        return opened._replace(leaves=leaves, nodes=frozenset(nodes))

    def meet_rows(self, row: Row, wanted: Row) -> Row | None:
        met = tuple(map(self.meet, row, wanted))
        return met if all(met) else None

    def includes(self, wanted: Shape, shape: Shape) -> bool:
        """Whether it surely does."""
        return not any(self._minus(shape, wanted, None))

    def is_same(self, shape: Shape, other: Shape) -> bool:
        return self.includes(shape, other) and self.includes(other, shape)

    def minus(self, rows: Iterable[Row], others: Iterable[Row], unfoldings: int | None = None) -> list[Row]:
        for other in others:
            rows = [rest for row in rows for rest in self._row_minus(row, other, unfoldings)]
        return list(rows)

    def _row_minus(self, row: Row, other: Row, unfoldings: int | None) -> list[Row]:
        met = self.meet_rows(row, other)
        if met is None:
            return [row]
        return [
            (*met[:index], rest, *row[index + 1 :])
            for index in range(len(row))
            for rest in self._minus(row[index], other[index], unfoldings)
            if rest
        ]

    def _minus(self, shape: Shape, other: Shape, unfoldings: int | None) -> Iterator[Shape]:
        self._budget.spend()
        top = shape.without(frozenset(c for c in other.constructors if c.slots or c in other.open))
        yield reduce(self._without_leaf, filter(top.has, in_order(other.leaves)), top)
        for constructor in sorted(shape.constructors & other.constructors):
            part, fuel = shape.within(frozenset([constructor])), unfoldings
            if not constructor.slots or (constructor in other.open and other.limit is None):
                continue
            if constructor in part.open & other.open:
                if self._is_within_limit(part, other, constructor) or fuel == 0:
                    continue
                if fuel is None:
                    yield part
                    continue
                fuel -= 1
            rows = self.minus(self.rows(part, constructor), self.rows(other, constructor), fuel)
            yield from (node(constructor, row) for row in rows)

    def _is_within_limit(self, part: Shape, other: Shape, constructor: Constructor) -> bool:
        """By induction: the smaller trees of `part` are taken to be in `other`."""
        if part.limit == other.limit or (part, other) in self._assumed:
            return True
        self._assumed.append((part, other))
        try:
            return not self.minus(self.rows(part, constructor), self.rows(other, constructor))
        finally:
            self._assumed.pop()

    def is_exact(self, pattern: typed.Term, sorts: typed.Sorts) -> bool:
        """Whether the pattern matches all of its extent, but for its calls and repeated metavariables."""
        named = [sorts[term.name] for term in typed.subterms([pattern]) if isinstance(term, typed.Variable)]
        patterns = [typed.Case(pattern, sorts)]
        patterns += [
            case for subset in subsets_reached(self._spec, subsets_in(named)) for case in subset.cases
        ]
        return all(self._is_plain(term, own) for one, own in patterns for term in typed.subterms([one]))

    def _is_plain(self, term: typed.Term, sorts: typed.Sorts) -> bool:
        if isinstance(term, typed.Splice):
            is_named = isinstance(term.term, typed.Variable) and not sorts[term.term.name].subset
            return is_named and term.shape.repeat == "*"
        if isinstance(term, typed.Items):
            return self._are_alike(
                term.items[len(typed.rigid_start(term.items)) :], sorts, term.shape.element
            )
        return not (
            isinstance(term, typed.Plugged) or (isinstance(term, typed.Repeat) and typed.is_run(term.term))
        )

    def _are_alike(self, items: Sequence[typed.Term], sorts: typed.Sorts, form: str) -> bool:
        place = self._spec.grammar.admits[form]
        shapes = [self.extents.of_item(item, sorts, place).elements for item in items]
        return all(self.is_same(one, shapes[0]) for one in shapes[1:])
