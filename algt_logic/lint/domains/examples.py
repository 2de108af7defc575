"""Small trees of a shape, to try a function or a rule on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count, islice
from typing import TypeVar

from ...grammar.forms import FormSet, Grammar
from ...grammar.samples import Samples, sample_tokens
from ...grammar.trees import Constructor, Kind, Tree
from .shapes import Row, Shape, in_order

_LEAVES = 3
_PER_CONSTRUCTOR = 3
_LARGEST = 40
_Item = TypeVar("_Item")


def size(tree: Tree) -> int:
    return sum(1 for _ in tree.subtrees())


def combinations(options: Sequence[Sequence[_Item]], most: int) -> list[tuple[_Item, ...]]:
    """Ways to take one item from each list; those that take early items come first."""
    ways: list[tuple[int, tuple[_Item, ...]]] = [(0, ())]
    for items in options:
        longer = [
            (rank + index, (*way, item)) for rank, way in ways for index, item in enumerate(items[:most])
        ]
        ways = sorted(longer, key=lambda ranked: ranked[0])[:most]
    return [way for _, way in ways]


class Examples:
    """Every tree that it gives is one that the grammar admits."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._known: dict[Constructor, list[Tree]] = {}
        self._sets: dict[FormSet, list[Tree]] = {}

    def of_row(self, row: Row, most: int) -> list[tuple[Tree, ...]]:
        return combinations([self.of_shape(shape, most) for shape in row], most)

    def of_set(self, trees: FormSet) -> list[Tree]:
        """Some trees of each constructor, smallest first."""
        if trees not in self._sets:
            self._sets[trees] = sorted((tree for c in sorted(trees) for tree in self._of(c)), key=size)
        return self._sets[trees]

    def of_shape(self, shape: Shape, most: int) -> list[Tree]:
        thinned = frozenset(leaf.constructor for leaf in shape.barred)
        trees = in_order(shape.leaves) + self.of_set(shape.open - thinned)
        for constructor in sorted(thinned):
            trees += islice(filter(shape.has, self._leaves(constructor)), _LEAVES)
        for constructor, children in sorted(shape.nodes):
            trees += [Tree(constructor, way) for way in self.of_row(children, most)]
        return sorted(trees, key=size)

    def _of(self, constructor: Constructor) -> list[Tree]:
        if constructor not in self._known:
            if constructor.kind is not Kind.CHOICE:
                self._known[constructor] = list(islice(self._leaves(constructor), _LEAVES))
            elif self._grammar.least_sizes.get(constructor, _LARGEST) >= _LARGEST:
                self._known[constructor] = []
            else:
                ways = combinations([self._smallest(slot) for slot in constructor.slots], _PER_CONSTRUCTOR)
                self._known[constructor] = [Tree(constructor, way) for way in ways]
        return self._known[constructor]

    def _smallest(self, form: str) -> list[Tree]:
        sizes = self._grammar.least_sizes
        finite = [constructor for constructor in self._grammar.admits[form] if constructor in sizes]
        least = min(sizes[constructor] for constructor in finite)
        return self.of_set(frozenset(constructor for constructor in finite if sizes[constructor] == least))

    def _leaves(self, constructor: Constructor) -> Iterator[Tree]:
        if constructor.kind is Kind.NUMBER:
            return (Tree(constructor, value=number) for number in count())
        return (Tree(constructor, value=text) for text in self._samples[constructor].texts)

    @cached_property
    def _samples(self) -> dict[Constructor, Samples]:
        return sample_tokens(self._grammar)
