"""Writes sets of trees as patterns in paper notation, with the spec's own metavariables: `f(x : T, Γ)`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product

from ....grammar.parser import Parser
from ....grammar.printer import Printer
from ....grammar.trees import HOLE, Constructor, Kind, Tree, leaf_source
from ....spec import typed
from ..budget import Budget
from ..shapes import Row, Shape, in_order
from .shapes import PaperShapes

_MOST_PATTERNS = 200
_MOST_ALTERNATIVES = 12
_STEPS = 1_000_000


class _Stand(Tree):
    """A metavariable that is still to be numbered, and is none of the `barred` leaves."""

    __slots__ = ("barred",)

    def __init__(self, root: str, barred: Iterable[Tree] = ()) -> None:
        super().__init__(HOLE, value=root)
        self.barred = in_order(barred)


class _Run(Tree):
    """Any number of its one child, as the rest of a list."""

    __slots__ = ("form",)

    def __init__(self, element: Tree, form: str) -> None:
        super().__init__(HOLE, (element,))
        self.form = form


class PatternWriter:
    def __init__(self, spec: typed.Spec) -> None:
        self._grammar = spec.grammar
        self._shapes = PaperShapes(spec, Budget(_STEPS))
        self._printer = Printer(Parser(spec.grammar))
        self._spelling: list[str] = []
        self._roots: dict[Shape, str] = {}
        for root, sort, *_ in spec.metavariables or ():
            if not sort.subset or not spec.subsets[sort.subset].hole:
                self._roots.setdefault(self._shapes.extents.of_sort(sort), root)

    def calls(self, function: typed.Function, row: Row) -> list[str]:
        """A pattern has no alternatives, so one row may take several."""
        ways = list(islice(self._ways(row, function.parameters), _MOST_PATTERNS + 1))
        texts = [self._written(f"{function.name}(", way, function.parameters, ")") for way in ways]
        return texts if len(texts) <= _MOST_PATTERNS else [*texts[:-1], "…"]

    def values(self, shape: Shape, form: str) -> str:
        texts = [self._written("", [tree], [form], "") for tree in self._patterns(shape, form)]
        return " | ".join(texts[:_MOST_ALTERNATIVES] + ["…"] * (len(texts) > _MOST_ALTERNATIVES))

    def _ways(self, row: Row, forms: Sequence[str]) -> Iterator[tuple[Tree, ...]]:
        return product(*map(self._patterns, row, forms))

    def _patterns(self, shape: Shape, form: str) -> list[Tree]:
        """A whole form without a metavariable goes by its name, unless it is one choice or a list."""
        if shape in self._roots or shape != Shape(self._grammar.admits[form]):
            return self._alternatives(shape, form)
        if form in self._spelling or (len(shape.open) > 1 and not all(c.is_list for c in shape.open)):
            return [_Stand(form)]
        self._spelling.append(form)
        found = self._alternatives(shape, form)
        self._spelling.pop()
        return found

    def _alternatives(self, shape: Shape, form: str) -> list[Tree]:
        """Metavariables for all that they cover, the widest first, and then the other constructors."""
        found: list[Tree] = []
        for named in sorted(
            self._roots, key=lambda named: (-len(named.constructors), named.limit is not None)
        ):
            part = shape.within(named.constructors)
            if part and not part.nodes and self._shapes.is_same(part._replace(barred=frozenset()), named):
                found.append(_Stand(self._roots[named], part.barred))
                shape = shape.without(named.constructors)
        if run := self._run(shape):
            return [*found, run]
        found += (Tree(HOLE, value=leaf_source(leaf)) for leaf in in_order(shape.leaves))
        for constructor in sorted(shape.constructors):
            found += self._built(shape.within(frozenset([constructor])), constructor)
        return found

    def _run(self, shape: Shape) -> Tree | None:
        """`p ...`, if the shape is that of all lists of some elements."""
        cell = next((c for c in shape.open if c.is_list and c.slots), None)
        if (
            cell is None
            or len(shape.constructors) != 2
            or not all(c.is_list for c in shape.open)
            or shape.nodes
        ):
            return None
        row = self._shapes.children(shape, cell)
        elements = (
            [] if row is None or isinstance(shape.limit, str) else self._patterns(row[0], cell.slots[0])
        )
        return _Run(elements[0] if len(elements) == 1 else _Stand(cell.slots[0]), cell.slots[0])

    def _built(self, part: Shape, constructor: Constructor) -> Iterator[Tree]:
        if constructor.kind is not Kind.CHOICE:
            yield from [_Stand(constructor.form, part.barred)] if part.open else []
            return
        for row in self._shapes.rows(part, constructor):
            ways = product(*map(self._patterns, row, constructor.slots))
            yield from (Tree(constructor, way) for way in islice(ways, _MOST_PATTERNS + 1))

    def _written(self, before: str, trees: Sequence[Tree], forms: Sequence[str], after: str) -> str:
        """A root that stands twice is numbered, as two equal metavariables would mean equal trees."""
        counts = Counter(part.text for tree in trees for part in tree.subtrees() if isinstance(part, _Stand))
        seen: Counter[str] = Counter()
        conditions: list[str] = []

        def named(tree: Tree) -> Tree:
            if isinstance(tree, _Run):
                return Tree(HOLE, value=f"{self._printer.text(named(tree.children[0]), tree.form)} ...")
            if not isinstance(tree, _Stand):
                return Tree(tree.constructor, tuple(map(named, tree.children)), tree.value)
            seen[tree.text] += 1
            name = f"{tree.text}{seen[tree.text] if counts[tree.text] > 1 else ''}"
            conditions.extend(f"{name} ≠ {leaf_source(leaf)}" for leaf in tree.barred)
            return Tree(HOLE, value=name)

        text = before + ", ".join(map(self._printer.text, map(named, trees), forms)) + after
        return f"{text} where {' and '.join(conditions)}" if conditions else text
