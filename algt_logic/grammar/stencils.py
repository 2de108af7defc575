"""Prints trees that are much alike, such as the states of a machine, from one layout.

A stencil has a *field* for each number, and for each *closed* subtree: one that starts and ends with keywords
of its own, like `{ ... }`. Nothing around such a subtree can tell what is in it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeVar

from .drafts import Draft, Layout, Piece
from .forms import Grammar
from .trees import Constructor, Tree

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
Path: TypeAlias = tuple[int, ...]
Parts: TypeAlias = tuple[str, str, str]
LayOut: TypeAlias = Callable[[Tree, str], tuple[Layout, Draft | None]]
"""Gives a layout; and its draft, if that is plain and proved to parse back."""

_MOST_NODES = 500
_MOST_KEPT_NODES = 100_000
_LARGEST_NUMBER = 1 << 62
_COUNTING_FORMS = {"Any", "Digit", "Hex", "LineChar", "WordChar"}
"""These take one digit at a time."""


class _Stencil:
    """`fields` are the numbers of visits in the `layout` of the first tree that had this shape."""

    def __init__(self, layout: Layout, is_proved: bool, fields: list[int]) -> None:
        self._layout = layout
        self._fields = fields
        self._parts: dict[Path, Parts | None] = {}
        self.is_proved = is_proved
        self.closed = [
            (n, self._path(v), layout.visits[v].form) for n, v in enumerate(fields) if self._is_closed(v)
        ]
        """The number of each closed field, with its path and form."""

    def _is_closed(self, visit: int) -> bool:
        return bool(self._layout.visits[visit].tree.children)

    def _path(self, visit: int) -> Path:
        visits, path = self._layout.visits, list[int]()
        while (parent := visits[visit].parent) >= 0:
            path.append(sum(other.parent == parent for other in visits[parent + 1 : visit]))
            visit = parent
        return tuple(reversed(path))

    @cached_property
    def _blank(self) -> Layout:
        """The layout as a format string."""
        visits, pieces = self._layout.visits, list[Piece]()
        field_of, filled = {visit: number for number, visit in enumerate(self._fields)}, set[int]()
        for visit, (_, _, parent) in enumerate(visits if self.closed else ()):
            if parent in field_of:
                field_of[visit] = field_of[parent]
        for space, text, visit in self._layout.pieces:
            field = field_of.get(visit)
            # A number may have brackets, which belong to its visit.
            if field is None or not (self._is_closed(self._fields[field]) or text == visits[visit].tree.text):
                pieces.append(Piece(space, text.replace("{", "{{").replace("}", "}}"), visit))
            elif field not in filled:
                filled.add(field)
                pieces.append(Piece(space, f"{{{field}}}", visit))
        return self._layout._replace(pieces=pieces)

    @cached_property
    def format(self) -> str:
        return str(self._blank)

    def parts(self, path: Path) -> Parts | None:
        if path not in self._parts:
            self._parts[path] = self._blank.parts(path)
        return self._parts[path]


class Filled(NamedTuple):
    """A tree as a stencil with a value for each field. `inner` has its closed subtrees, by their paths."""

    text: str
    nodes: int
    stencil: _Stencil
    values: list[object]
    inner: dict[Path, Filled]

    def parts(self, path: Path) -> Parts | None:
        """As `Layout.parts`."""
        for start, inner in self.inner.items() if self.inner else ():
            if len(path) > len(start) and path[: len(start)] == start:
                around, inside = self.parts(start), inner.parts(path[len(start) :])
                return around and inside and (around[0] + inside[0], inside[1], inside[2] + around[2])
        if (formats := self.stencil.parts(path)) is None:
            return None
        values = self.values
        return formats[0].format(*values), formats[1].format(*values), formats[2].format(*values)


class _Store(dict[_Key, _Value]):
    """It starts anew once the trees that it keeps have too many nodes."""

    _nodes = 0

    def keep(self, key: _Key, value: _Value, nodes: int) -> None:
        self._nodes += nodes
        if self._nodes > _MOST_KEPT_NODES:
            self.clear()
            self._nodes = nodes
        self[key] = value


class Stencils:
    def __init__(self, grammar: Grammar, lay_out: LayOut, is_predictable: Callable[[str], bool]) -> None:
        self._lay_out = lay_out
        self._is_predictable = is_predictable
        self._known: _Store[tuple[object, ...], _Stencil | None] = _Store()
        self._recent: _Store[tuple[int, str | None], tuple[Tree, Filled]] = _Store()
        """A state is printed for each step that leads to it. Each tree is kept, so that its id stays its own.
        """
        self._form_for = cache(grammar.form_for)
        self._closed = {one for one in grammar.constructors if _is_closed(one)}
        signs = [*grammar.keywords, *(mark for comment in grammar.comments for mark in comment if mark)]
        called = {other for name in grammar.forms for other in grammar.called_forms(name)}
        tells_digits = any(map(str.isdigit, "".join(signs))) or not called.isdisjoint(_COUNTING_FORMS)
        # If the parser can tell two numbers apart, they may need different brackets.
        self._end_of_fields = 0 if tells_digits else _LARGEST_NUMBER

    def filled(
        self, tree: Tree, place: str | None, limit: int | None, is_inner: bool = False
    ) -> Filled | None:
        """None for a large tree, and for one whose text would be cut at the `limit`."""
        if recent := self._recent.get((id(tree), place)):
            found = recent[1]
        else:
            form = self._form_for(tree.constructor, place)
            most = _MOST_NODES if limit is None else min(_MOST_NODES, limit // 2)
            has_closed_fields = not is_inner and bool(self._closed) and self._is_predictable(form)
            if (new := self._filled(tree, form, most, has_closed_fields)) is None:
                return None
            found = new
            self._recent.keep((id(tree), place), (tree, found), found.nodes)
        return found if limit is None or (len(found.text) <= limit and found.nodes <= limit) else None

    def _filled(self, tree: Tree, form: str, most: int, has_closed_fields: bool) -> Filled | None:
        shape: list[object] = [form]
        values: list[object] = []
        pending, end = [tree], self._end_of_fields
        closed = self._closed if has_closed_fields else ()
        while pending and len(shape) <= most:
            part = pending.pop()
            value = part.value
            if isinstance(value, int) and 0 <= value < end:
                shape.append(None)
                values.append(value)
            elif value != "":
                shape.append((type(part), part.constructor, value))
            elif part.constructor in closed and part is not tree:
                shape.append((part.constructor,))
                values.append(part)
            else:
                shape.append(part.constructor)
                pending += part.children[::-1]
        if pending:
            return None
        if (stencil := self._known.get(key := tuple(shape))) is None:
            if key in self._known or not all(
                _is_smaller(one, most) for one in values if isinstance(one, Tree)
            ):
                return None
            layout, proved = self._lay_out(tree, form)
            stencil = self._new_stencil(layout, proved, has_closed_fields)
            self._known.keep(key, stencil, len(layout.visits))
            if stencil is None:
                return None
        inner: dict[Path, Filled] = {}
        nodes = len(shape)
        for field, path, place in stencil.closed:
            subtree = values[field]
            assert isinstance(subtree, Tree)
            if not ((found := self.filled(subtree, place, None, True)) and found.stencil.is_proved):
                return None
            inner[path], values[field], nodes = found, found.text, nodes + found.nodes
        return Filled(stencil.format.format(*values), nodes, stencil, values, inner)

    def _new_stencil(self, layout: Layout, proved: Draft | None, has_closed_fields: bool) -> _Stencil | None:
        fields, inside = list[int](), set[int]()
        for visit, (part, _, parent) in enumerate(layout.visits):
            if parent in inside:
                inside.add(visit)
            elif has_closed_fields and visit and part.constructor in self._closed:
                if not proved or visit in proved.brackets:
                    return None
                inside.add(visit)
                fields.append(visit)
            elif isinstance(part.value, int) and 0 <= part.value < self._end_of_fields:
                fields.append(visit)
        # Equal subtrees are repaired alike, so other numbers may get other brackets.
        return None if fields and layout.is_repaired else _Stencil(layout, proved is not None, fields)


def _is_closed(constructor: Constructor) -> bool:
    ends = constructor.written[:1] + constructor.written[-1:]
    return bool(constructor.slots) and all(part.is_keyword and part.text for part in ends)


def _is_smaller(tree: Tree, most: int) -> bool:
    return next(islice(tree.subtrees(), most, None), None) is None
