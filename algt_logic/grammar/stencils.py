"""Prints trees that differ only in their numbers, such as the states of a machine, from one layout."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .drafts import Layout
from .forms import Grammar
from .trees import Kind, Tree

_MOST_NODES = 500
_MOST_STENCILS = 2000
_MOST_RECENT, _MOST_RECENT_NODES = 8000, 50
_LARGEST_NUMBER = 1 << 62
_COUNTING_FORMS = {"Any", "Digit", "Hex", "LineChar", "WordChar"}
"""These take one digit at a time."""


class Stencil:
    """A layout as a format string, with a field for each of its numbers."""

    def __init__(self, layout: Layout, is_open: Callable[[Tree], bool]) -> None:
        pieces, fields = [], 0
        for piece in layout.pieces:
            tree = layout.visits[piece.visit].tree
            is_field = is_open(tree) and piece.text == tree.text
            text = f"{{{fields}}}" if is_field else piece.text.replace("{", "{{").replace("}", "}}")
            pieces.append(piece._replace(text=text))
            fields += is_field
        self._layout = layout._replace(pieces=pieces)
        self._parts: dict[tuple[int, ...], tuple[str, str, str] | None] = {}
        self.nodes = len(layout.visits)
        self.format = str(self._layout)

    def parts(self, path: tuple[int, ...]) -> tuple[str, str, str] | None:
        """The format strings for the subtree at `path`, and for what stands before and after it."""
        if path not in self._parts:
            self._parts[path] = self._layout.parts(path)
        return self._parts[path]


class Stencils:
    def __init__(self, grammar: Grammar, layout: Callable[[Tree, str | None], Layout]) -> None:
        self._layout = layout
        self._known: dict[tuple[object, ...], Stencil | None] = {}
        self._recent: dict[int, tuple[Tree, str | None, tuple[Stencil, Sequence[int]]]] = {}
        """A state is printed for each step that leads to it. Each tree is kept, so that its id stays its own.
        """
        signs = [*grammar.keywords, *(mark for comment in grammar.comments for mark in comment if mark)]
        called = {other for name in grammar.forms for other in grammar.called_forms(name)}
        tells_digits = any(map(str.isdigit, "".join(signs))) or not called.isdisjoint(_COUNTING_FORMS)
        # If the parser can tell two numbers apart, they may need different brackets.
        self._end_of_open_numbers = 0 if tells_digits else _LARGEST_NUMBER

    def of(self, tree: Tree, form: str | None) -> tuple[Stencil, Sequence[int]] | None:
        """The stencil of a small tree, with its numbers. A shape gets one when it comes a second time."""
        if (recent := self._recent.get(id(tree))) and recent[1] == form:
            return recent[2]
        shape: list[object] = [form]
        numbers, pending, end = list[int](), [tree], self._end_of_open_numbers
        while pending and len(shape) <= _MOST_NODES:
            part = pending.pop()
            value = part.value
            if value == "":
                shape.append(part.constructor)
                pending += part.children[::-1]
            elif isinstance(value, int) and 0 <= value < end:
                shape.append(None)
                numbers.append(value)
            else:
                shape.append((type(part), part.constructor, value))
        if pending:
            return None
        key = tuple(shape)
        if (stencil := self._known.get(key)) is None:
            if key not in self._known:
                if len(self._known) >= _MOST_STENCILS:
                    self._known.clear()
                self._known[key] = None
                return None
            stencil = self._known[key] = Stencil(self._layout(tree, form), self._is_open)
        if len(shape) <= _MOST_RECENT_NODES:
            if len(self._recent) >= _MOST_RECENT:
                self._recent.clear()
            self._recent[id(tree)] = tree, form, (stencil, numbers)
        return stencil, numbers

    def _is_open(self, tree: Tree) -> bool:
        is_number = tree.constructor.kind is Kind.NUMBER and isinstance(tree.value, int)
        return is_number and 0 <= int(tree.value) < self._end_of_open_numbers
