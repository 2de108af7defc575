"""Sets of trees, and the operations that the analysis of functions needs on them.

What a pattern takes from a shape is again one shape, and what it leaves is a list of shapes, both
exactly. Only `join` and `cut` give more trees than they must.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ...grammar.finite_tokens import FiniteTokens
from ...grammar.forms import FormSet
from ...grammar.trees import Constructor, Kind, Tree
from ...spec import typed
from .budget import Budget
from .flow import Places, inside


class Shape(NamedTuple):
    """All trees of the `open` constructors but those `barred`, with some `leaves` and `nodes` besides.

    `barred` and `leaves` hold numbers and tokens. `nodes` has at most one entry for a constructor,
    with a shape for each child. A keyword is always `open`.

    In paper notation a `limit` narrows the open constructors that have children: to the subset of that
    name, or to the lists whose elements are all of that shape. To forget it only adds trees.
    """

    open: FormSet = frozenset()
    barred: frozenset[Tree] = frozenset()
    leaves: frozenset[Tree] = frozenset()
    nodes: frozenset[tuple[Constructor, tuple[Shape, ...]]] = frozenset()
    limit: str | Shape | None = None

    def __bool__(self) -> bool:
        return bool(self.open or self.leaves or self.nodes)

    @property
    def constructors(self) -> FormSet:
        return self.open.union([leaf.constructor for leaf in self.leaves], [c for c, _ in self.nodes])

    def has(self, leaf: Tree) -> bool:
        return leaf in self.leaves or (leaf.constructor in self.open and leaf not in self.barred)

    def within(self, trees: FormSet) -> Shape:
        """The part that has one of these constructors."""
        if not (self.barred or self.leaves or self.nodes or self.limit):
            return Shape(self.open & trees)
        return Shape(
            self.open & trees,
            frozenset(leaf for leaf in self.barred if leaf.constructor in trees),
            frozenset(leaf for leaf in self.leaves if leaf.constructor in trees),
            frozenset(entry for entry in self.nodes if entry[0] in trees),
            None if self.open.isdisjoint(trees) else self.limit,
        )

    def without(self, trees: FormSet) -> Shape:
        return self.within(self.constructors - trees)

    def is_one_tree(self, depth: int) -> bool:
        """Whether it holds a single tree, of at most `depth` levels."""
        if depth < 1 or len(self.open) + len(self.leaves) + len(self.nodes) != 1:
            return False
        if self.open:
            return all(c.kind is Kind.CHOICE and not c.slots for c in self.open)
        return all(child.is_one_tree(depth - 1) for _, children in self.nodes for child in children)


Row: TypeAlias = tuple[Shape, ...]
"""All lists of arguments that take one tree from each shape."""

NOTHING = Shape()
ANY_DEPTH = 1000


def node(constructor: Constructor, children: Row) -> Shape:
    if not children:
        return Shape(frozenset([constructor]))
    return Shape(nodes=frozenset([(constructor, children)])) if all(children) else NOTHING


def exactly(tree: Tree) -> Shape:
    if tree.constructor.kind is Kind.CHOICE:
        return node(tree.constructor, tuple(map(exactly, tree.children)))
    return Shape(leaves=frozenset([tree]))


def in_order(leaves: Iterable[Tree]) -> list[Tree]:
    return sorted(leaves, key=lambda leaf: (leaf.constructor.number, leaf.value))


class Shapes:
    """The operations that must know what an open constructor has below it."""

    def __init__(self, spec: typed.Spec, places: Places, budget: Budget) -> None:
        self.places = places
        self.tokens = FiniteTokens(spec.grammar)
        self._members = spec.grammar.members
        self._binders = spec.binders
        self._budget = budget
        self._open_rows = {c: tuple(map(Shape, held)) for c, held in places.slots.items()}
        self._insides: dict[FormSet, FormSet] = {}

    def children(self, shape: Shape, constructor: Constructor) -> Row | None:
        if constructor in shape.open:
            return self._open_rows[constructor]
        return next((children for other, children in shape.nodes if other is constructor), None)

    def taken(self, row: Row, patterns: Sequence[typed.Term]) -> Row | None:
        """What has the patterns' shape. Repeated variables, calls and holes may still refuse some of it."""
        self._budget.spend(len(row))
        taken = []
        for shape, pattern in zip(row, patterns, strict=True):
            taken.append(self._taken(shape, pattern))
            if not taken[-1]:
                return None
        return tuple(taken)

    def _taken(self, shape: Shape, pattern: typed.Term) -> Shape:
        wanted = typed.facets(pattern)
        for form in wanted.forms:
            shape = shape.within(self._members[form])
        if wanted.leaf:
            return exactly(wanted.leaf) if shape.has(wanted.leaf) else NOTHING
        if wanted.constructor:
            children = self.children(shape, wanted.constructor)
            taken = None if children is None else self.taken(children, wanted.children)
            return NOTHING if taken is None else node(wanted.constructor, taken)
        return shape.within(frozenset(c for c in shape.constructors if c.slots)) if wanted.hole else shape

    def left(self, row: Row, patterns: Sequence[typed.Term]) -> list[Row]:
        """All that is not `taken`, as disjoint rows."""
        taken = self.taken(row, patterns)
        if taken is None:
            return [row]
        return [
            (*taken[:index], rest, *row[index + 1 :])
            for index, pattern in enumerate(patterns)
            for rest in self._left(row[index], pattern)
            if rest
        ]

    def _left(self, shape: Shape, pattern: typed.Term) -> list[Shape]:
        wanted, left = typed.facets(pattern), []
        for form in wanted.forms:
            left.append(shape.without(self._members[form]))
            shape = shape.within(self._members[form])
        if wanted.leaf:
            left.append(self._without_leaf(shape, wanted.leaf))
        elif constructor := wanted.constructor:
            rows = self.left(self.children(shape, constructor) or (), wanted.children)
            left += [shape.without(frozenset([constructor])), *(node(constructor, row) for row in rows)]
        elif wanted.hole:
            left.append(shape.within(frozenset(c for c in shape.constructors if not c.slots)))
        return left

    def _without_leaf(self, shape: Shape, leaf: Tree) -> Shape:
        if leaf in shape.leaves:
            return shape._replace(leaves=shape.leaves - {leaf})
        barred, tokens = shape.barred | {leaf}, self.tokens.of(leaf.constructor)
        if leaf.constructor.kind is Kind.CHOICE or (tokens and tokens <= barred):
            return shape.without(frozenset([leaf.constructor]))
        return shape._replace(barred=barred)

    def join(self, first: Shape, second: Shape) -> Shape:
        self._budget.spend()
        if first == second or not first or not second:
            return first or second
        opened = first.open | second.open
        barred = [leaf for leaf in first.barred | second.barred if not (first.has(leaf) or second.has(leaf))]
        leaves = [leaf for leaf in first.leaves | second.leaves if leaf.constructor not in opened]
        nodes: dict[Constructor, Row] = {}
        for constructor, children in (*first.nodes, *second.nodes):
            if constructor not in opened:
                known = nodes.get(constructor)
                nodes[constructor] = tuple(map(self.join, known, children)) if known else children
        return Shape(opened, frozenset(barred), frozenset(leaves), frozenset(nodes.items()))

    def cut(self, shape: Shape, depth: int) -> Shape:
        """Forgets what lies below `depth` levels. Cut shapes are finitely many, so iterations end."""
        if not shape.nodes:
            return shape
        self._budget.spend()
        opened, nodes = set(shape.open), []
        for constructor, children in shape.nodes:
            whole = self._open_rows[constructor]
            kept = tuple(self.cut(child, depth - 1) for child in children) if depth > 1 else whole
            if kept == whole:
                opened.add(constructor)
            else:
                nodes.append((constructor, kept))
        limit = shape.limit if opened == shape.open else None
        return shape._replace(open=frozenset(opened), nodes=frozenset(nodes), limit=limit)

    def subtrees(self, shape: Shape) -> Iterator[Shape]:
        """Shapes that together hold every proper subtree."""
        self._budget.spend()
        if shape.open not in self._insides:
            self._insides[shape.open] = inside(self.places.slots, shape.open)
        yield Shape(self._insides[shape.open])
        for _, children in sorted(shape.nodes):
            for child in children:
                yield child
                yield from self.subtrees(child)

    def are_equal(self, first: Shape, second: Shape) -> bool | None:
        """Whether a tree of the first equals a tree of the second: always, never, or None for sometimes."""
        if first == second and first.is_one_tree(ANY_DEPTH):
            return True
        return None if self._may_meet(first, second) else False

    def _may_meet(self, first: Shape, second: Shape) -> bool:
        self._budget.spend()
        if (
            first.open & second.open
            or any(map(first.has, second.leaves))
            or any(map(second.has, first.leaves))
        ):
            return True
        for one, other in ((first, second), (second, first)):
            for constructor, children in sorted(one.nodes):
                others = self.children(other, constructor)
                # Under a binder, different names may count as equal.
                if others and (constructor in self._binders or all(map(self._may_meet, children, others))):
                    return True
        return False

    def cases(self, shape: Shape) -> list[Shape]:
        """The shape by its top constructor or leaf."""
        whole = [shape.within(frozenset([constructor])) for constructor in sorted(shape.open)]
        nodes = [node(*entry) for entry in sorted(shape.nodes)]
        return [*whole, *map(exactly, in_order(shape.leaves)), *nodes]

    def narrowed(self, row: Row, held: Sequence[FormSet]) -> Row | None:
        """The part of a row from other places that fits these: `held` at the top, and our slots below."""
        narrowed = []
        for shape, trees in zip(row, held, strict=True):
            top = shape.within(trees)
            rows = [(c, self.narrowed(children, self.places.slots[c])) for c, children in top.nodes]
            narrowed.append(top._replace(nodes=frozenset((c, children) for c, children in rows if children)))
        return tuple(narrowed) if all(narrowed) else None
