"""Matches small trees against patterns in paper notation.

For subsets and contexts that is exact. In a rule, a call matches any tree, and what stands under `...` is
compared with nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, reduce
from itertools import takewhile
from typing import NamedTuple

from ....grammar.trees import HOLE, Tree
from ....spec import typed
from ....support.graphs import reachable
from ....support.source import Span
from ..budget import Budget
from ..matching import Path, part_at, replaced

_ELEMENT, _REST = 0, 1
_OWN_HOLE = "□"


class Split(NamedTuple):
    """The way to a hole. `cases` has, for each step, the pattern of a context grammar that takes it."""

    path: Path = ()
    cases: tuple[Span | None, ...] = ()

    def then(self, other: Split) -> Split:
        return Split(self.path + other.path, self.cases + other.cases)

    def into(self, index: int) -> Split:
        return self.then(Split((index,), (None,)))


class Instance(NamedTuple):
    """The value of a context is the tree that it first splits."""

    values: Mapping[str, Tree]
    splits: Mapping[str, Split]


class _Place(NamedTuple):
    tree: Tree
    way: Split

    def child(self, index: int) -> _Place:
        return _Place(self.tree.children[index], self.way.into(index))


def with_hole(tree: Tree, path: Path) -> Tree:
    return replaced(tree, path, Tree(HOLE, value=_OWN_HOLE))


class Matcher:
    def __init__(self, spec: typed.Spec, budget: Budget) -> None:
        self.budget = budget
        self.is_in = cache(self._is_in)
        self.splits = cache(self._splits)
        self._spec = spec
        self._grammar = spec.grammar

    def instances(
        self, pairs: Iterable[tuple[typed.Term, Tree]], sorts: typed.Sorts, start: Instance | None = None
    ) -> Iterator[Instance]:
        placed = [(term, _Place(tree, Split())) for term, tree in pairs]
        return self._all(placed, sorts, start or Instance({}, {}))

    def matches(self, pattern: typed.Term, sorts: typed.Sorts, tree: Tree) -> bool:
        return next(self.instances([(pattern, tree)], sorts), None) is not None

    def _is_in(self, subset: str, tree: Tree) -> bool:
        return any(self.matches(*case, tree) for case in self._spec.subsets[subset].cases)

    def _splits(self, context: str, tree: Tree) -> list[Split]:
        """One for each hole."""
        found: dict[Path, Split] = {}
        for pattern, sorts in self._spec.subsets[context].cases:
            for instance in self.instances([(pattern, tree)], sorts):
                path, cases = instance.splits[_OWN_HOLE]
                found.setdefault(path, Split(path, tuple(case or pattern.span for case in cases)))
        return list(found.values())

    def _all(
        self, pairs: Sequence[tuple[typed.Term, _Place]], sorts: typed.Sorts, found: Instance
    ) -> Iterator[Instance]:
        if not pairs:
            yield found
            return
        for more in self._one(*pairs[0], sorts, found):
            yield from self._all(pairs[1:], sorts, more)

    def _one(
        self, term: typed.Term, place: _Place, sorts: typed.Sorts, found: Instance
    ) -> Iterator[Instance]:
        self.budget.spend()
        tree = place.tree
        match term:
            case typed.Hole():
                yield found._replace(splits={**found.splits, _OWN_HOLE: place.way})
            case typed.Variable(name):
                if self._is_of(sorts[name], tree) and found.values.get(name, tree) == tree:
                    yield found._replace(values={**found.values, name: tree})
            case typed.Plugged():
                yield from self._plugged(term, place, sorts, found)
            case typed.Node(constructor, children):
                if constructor is tree.constructor:
                    yield from self._all(
                        [(c, place.child(at)) for at, c in enumerate(children)], sorts, found
                    )
            case typed.Items(shape, items):
                if tree.constructor in self._grammar.admits[shape.name]:
                    ends = self._items(items, place, sorts, found)
                    yield from (more for rest, more in ends if not rest.tree.children)
            case typed.Constant():
                yield from [found] * (term.tree == tree)
            case (
                typed.Wildcard()
                | typed.Call()
                | typed.Builtin()
                | typed.Text()
                | typed.Repeat()
                | typed.Splice()
            ):
                yield found
            case typed.Ascribed() | typed.Context():
                raise AssertionError("this is no pattern of paper notation")

    def _is_of(self, sort: typed.Sort, tree: Tree) -> bool:
        return (
            self.is_in(sort.subset, tree)
            if sort.subset
            else tree.constructor in self._grammar.members[sort.form]
        )

    def _plugged(
        self, term: typed.Plugged, place: _Place, sorts: typed.Sorts, found: Instance
    ) -> Iterator[Instance]:
        name, tree = term.name, place.tree
        for split in self.splits(sorts[name].subset, tree):
            first, path = found.values.get(name, tree), split.path
            if found.splits.get(name, split).path == path and with_hole(first, path) == with_hole(tree, path):
                more = Instance({name: tree, **found.values}, {name: split, **found.splits})
                yield from self._one(
                    term.hole, _Place(part_at(tree, path), place.way.then(split)), sorts, more
                )

    def _items(
        self, items: Sequence[typed.Term], place: _Place, sorts: typed.Sorts, found: Instance
    ) -> Iterator[tuple[_Place, Instance]]:
        """The ways in which the items match the start of a list, each with what is left."""
        if not items:
            yield place, found
            return
        for rest, more in self._item(items[0], place, sorts, found):
            yield from self._items(items[1:], rest, sorts, more)

    def _item(
        self, item: typed.Term, place: _Place, sorts: typed.Sorts, found: Instance
    ) -> Iterator[tuple[_Place, Instance]]:
        if isinstance(item, typed.Repeat):

            def after(start: _Place) -> list[_Place]:
                return [rest for rest, _ in self._item(item.term, start, sorts, Instance({}, {}))]

            yield from ((rest, found) for rest in reachable([place], after))
        elif isinstance(item, typed.Splice):
            for run, rest in self._runs(item, place):
                yield from (
                    (rest, more) for more in self._one(item.term, place._replace(tree=run), sorts, found)
                )
        elif place.tree.children:
            yield from (
                (place.child(_REST), more) for more in self._one(item, place.child(_ELEMENT), sorts, found)
            )

    def _runs(self, splice: typed.Splice, place: _Place) -> Iterator[tuple[Tree, _Place]]:
        """Each start of the list that is a list of the splice's own, with what is left."""
        (cell, end), admits = self._grammar.cell_and_end(splice.shape), self._grammar.admits
        elements = list(
            takewhile(lambda one: one.constructor in admits[splice.shape.element], place.tree.elements())
        )
        for length in range(1 + len(elements[: 1 if splice.shape.repeat == "?" else None])):
            run = reduce(lambda rest, one: Tree(cell, (one, rest)), reversed(elements[:length]), Tree(end))
            place = place.child(_REST) if length else place
            if run.constructor in admits[splice.shape.name]:
                yield run, place
