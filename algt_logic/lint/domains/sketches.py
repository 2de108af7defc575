"""Trees with unknown parts, and their unification."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from ...grammar.forms import FormSet
from ...grammar.trees import Constructor, Tree
from .budget import Budget

_DEEPEST = 80


class Unknown:
    """Any tree of one of these constructors that is in all of the `subsets`."""

    __slots__ = ("subsets", "trees")

    def __init__(self, trees: FormSet, subsets: frozenset[str] = frozenset()) -> None:
        self.trees = trees
        self.subsets = subsets


class Known(NamedTuple):
    constructor: Constructor
    children: tuple[Sketch, ...] = ()
    value: str | int = ""


Sketch: TypeAlias = Unknown | Known


class ClashError(Exception):
    """No tree fits all that is asked of it. It never leaves this package."""


class Unifier:
    """What unknowns have turned out to be. After a clash, `undo` returns to an earlier `mark`.

    Once the top of a tree is known that must be in a subset, `enforce` has to see to that.
    """

    def __init__(self, budget: Budget, enforce: Callable[[Known, str], None] = lambda *_: None) -> None:
        self._budget = budget
        self._enforce = enforce
        self._values: dict[Unknown, Sketch] = {}

    def mark(self) -> int:
        return len(self._values)

    def undo(self, mark: int) -> None:
        while len(self._values) > mark:
            self._values.popitem()

    def resolved(self, sketch: Sketch) -> Sketch:
        while isinstance(sketch, Unknown) and sketch in self._values:
            sketch = self._values[sketch]
        return sketch

    def narrow(self, sketch: Sketch, trees: FormSet) -> None:
        sketch = self.resolved(sketch)
        if isinstance(sketch, Known):
            if sketch.constructor not in trees:
                raise ClashError
        elif not sketch.trees <= trees:
            if sketch.trees.isdisjoint(trees):
                raise ClashError
            self._values[sketch] = Unknown(sketch.trees & trees, sketch.subsets)

    def require(self, sketch: Sketch, subset: str) -> None:
        sketch = self.resolved(sketch)
        if isinstance(sketch, Known):
            self._enforce(sketch, subset)
        elif subset not in sketch.subsets:
            self._values[sketch] = Unknown(sketch.trees, sketch.subsets | {subset})

    def unify(self, first: Sketch, second: Sketch) -> None:
        pending = [(first, second)]
        while pending:
            self._budget.spend()
            first, second = map(self.resolved, pending.pop())
            if first is second:
                continue
            if isinstance(first, Unknown):
                self._bind(first, second)
            elif isinstance(second, Unknown):
                self._bind(second, first)
            elif (first.constructor, first.value) == (second.constructor, second.value):
                pending += zip(first.children, second.children, strict=True)
            else:
                raise ClashError

    def _bind(self, unknown: Unknown, value: Sketch) -> None:
        self.narrow(value, unknown.trees)
        if isinstance(value, Known) and any(part is unknown for part in self.parts(value)):
            raise ClashError
        self._values[unknown] = value
        for subset in sorted(unknown.subsets):
            self.require(value, subset)

    def parts(self, sketch: Sketch) -> Iterator[Sketch]:
        """The sketch and all inside it, parents first."""
        pending = [sketch]
        while pending:
            self._budget.spend()
            part = self.resolved(pending.pop())
            yield part
            if isinstance(part, Known):
                pending += part.children

    def filled(self, sketch: Sketch, fill: Callable[[Unknown], Tree], depth: int = 0) -> Tree:
        self._budget.spend()
        if depth > _DEEPEST:
            raise ClashError
        sketch = self.resolved(sketch)
        if isinstance(sketch, Unknown):
            return fill(sketch)
        children = tuple([self.filled(child, fill, depth + 1) for child in sketch.children])
        return Tree(sketch.constructor, children, sketch.value)
