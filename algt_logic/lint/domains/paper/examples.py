"""Small trees of a shape that keep to its limits, with lists of several elements."""

from __future__ import annotations

from ....grammar.trees import Tree
from ....spec import typed
from ..budget import Budget
from ..examples import Examples, size
from ..shapes import Shape
from .shapes import PaperShapes

_LEVELS = 3
_STEPS = 1_000_000


class PaperExamples(Examples):
    """A tree may still be outside a subset whose shape is not exact, so callers ask the `Matcher`."""

    def __init__(self, spec: typed.Spec) -> None:
        super().__init__(spec.grammar)
        self.shapes = PaperShapes(spec, Budget(_STEPS))
        self._level = 0
        self._found: dict[tuple[Shape, int, int], list[Tree]] = {}

    def of_shape(self, shape: Shape, most: int) -> list[Tree]:
        key = shape, most, self._level
        if key not in self._found:
            unfolded = frozenset(c for c in shape.open if c.slots and (c.is_list or shape.limit is not None))
            trees = super().of_shape(shape.without(unfolded), most)
            self._found[key] = sorted([*trees, *self._unfolded(shape.within(unfolded), most)], key=size)
        return self._found[key]

    def _unfolded(self, shape: Shape, most: int) -> list[Tree]:
        if self._level == _LEVELS:
            return self.of_set(shape.open)
        self._level += 1
        try:
            rows = [(c, row) for c in sorted(shape.open) for row in self.shapes.rows(shape, c)]
            return [Tree(constructor, way) for constructor, row in rows for way in self.of_row(row, most)]
        finally:
            self._level -= 1
