"""The shape that holds all trees that a pattern matches. It may hold more: `PaperShapes.is_exact` tells."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from itertools import takewhile
from typing import NamedTuple

from ....grammar.forms import FormSet, ListShape
from ....spec import typed
from ....support.graphs import reachable
from ..shapes import NOTHING, Shape, exactly, node


class Item(NamedTuple):
    """One element of a list, or a run of any number of them."""

    elements: Shape
    is_run: bool


def subsets_in(sorts: Iterable[typed.Sort]) -> list[str]:
    return [sort.subset for sort in sorts if sort.subset]


def subsets_reached(spec: typed.Spec, names: Iterable[str]) -> list[typed.Subset]:
    """The subsets and contexts of these names, and all that their cases lead to."""

    def inner(name: str) -> list[str]:
        return subsets_in(sort for case in spec.subsets[name].cases for sort in case.sorts.values())

    return [spec.subsets[name] for name in reachable(names, inner)]


class Extents:
    def __init__(self, spec: typed.Spec, join: Callable[[Shape, Shape], Shape]) -> None:
        self._spec = spec
        self._grammar = spec.grammar
        self._join = join
        self.of_subset = cache(self._of_subset)
        self.of_cases = cache(self._of_cases)

    def of(self, pattern: typed.Term, sorts: typed.Sorts, place: FormSet) -> Shape:
        said, admits = typed.facets(pattern), self._grammar.admits
        if isinstance(pattern, typed.Items):
            items = [self.of_item(item, sorts, admits[pattern.shape.element]) for item in pattern.items]
            return self.of_list(pattern.shape, items).within(place & admits[pattern.shape.name])
        if said.constructor:
            slots = zip(said.children, said.constructor.slots, strict=True)
            children = tuple(self.of(child, sorts, admits[slot]) for child, slot in slots)
            return node(said.constructor, children).within(place)
        if said.name and not said.hole:
            return self.of_sort(sorts[said.name]).within(place)
        return exactly(said.leaf).within(place) if said.leaf else Shape(place)

    def of_item(self, item: typed.Term, sorts: typed.Sorts, place: FormSet) -> Item:
        if isinstance(item, typed.Repeat):
            return self.of_item(item.term, sorts, place)._replace(is_run=True)
        if isinstance(item, typed.Splice):
            return Item(Shape(place & self._grammar.admits[item.shape.element]), True)
        return Item(self.of(item, sorts, place), False)

    def of_list(self, shape: ListShape, items: Sequence[Item]) -> Shape:
        """From the first run on, it keeps only the least length, and what any of the elements may be."""
        cell, end = self._grammar.cell_and_end(shape)
        start = [item.elements for item in takewhile(lambda item: not item.is_run, items)]
        later = items[len(start) :]
        each = reduce(self._join, [item.elements for item in later], NOTHING)
        rest = Shape(frozenset([cell, end]), limit=each) if each else Shape(frozenset([end]))
        for element in reversed([*start, *(each for item in later if not item.is_run)]):
            rest = node(cell, (element, rest))
        return rest

    def of_sort(self, sort: typed.Sort) -> Shape:
        """For a sequence, its elements."""
        return self.of_subset(sort.subset) if sort.subset else Shape(self._grammar.members[sort.form])

    def of_signature(self, subject: typed.Function | typed.Relation, index: int) -> Shape:
        subset = subject.subsets.get(index)
        return self.of_subset(subset) if subset else Shape(self._grammar.admits[subject.forms[index]])

    def _of_cases(self, name: str) -> list[Shape]:
        subset = self._spec.subsets[name]
        return [self.of(*case, self._grammar.admits[subset.form]) for case in subset.cases]

    def _of_subset(self, name: str) -> Shape:
        """Only its top is worked out, as a subset may be inside itself."""
        subset = self._spec.subsets[name]
        top = reduce(self._join, [self._top(*case, subset.form) for case in subset.cases], NOTHING)
        return top._replace(limit=name)

    def _top(self, pattern: typed.Term, sorts: typed.Sorts, form: str) -> Shape:
        if isinstance(pattern, typed.Node):
            return Shape(frozenset([pattern.constructor]))
        if isinstance(pattern, typed.Items):
            anything = Shape(self._grammar.admits[pattern.shape.element])
            lists = self.of_list(
                pattern.shape, [Item(anything, typed.is_run(item)) for item in pattern.items]
            )
            return Shape(lists.constructors & self._grammar.admits[form])
        return self.of(pattern, sorts, self._grammar.admits[form])
