"""Trees up to the names that they bind. Nothing here recurses, as programs may be very deep."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ..grammar.trees import HOLE, Tree
from .binding import Binding, Path, paths_below
from .typed import Spec

_BINDS = Tree(HOLE)

_Rank: TypeAlias = tuple[int, int]
"""How many binders lie above a name's own, and its position there. The higher hides the lower."""


class _Cursor(NamedTuple):
    """What is left of a path of the `binding`: to its names, or to a region where these `names` are bound."""

    binding: Binding
    path: Path
    names: list[tuple[Tree, _Rank]] | None = None


def nameless(spec: Spec, tree: Tree) -> Tree:
    """A tree that is equal for two trees just when they differ at most in the names that they bind.

    Each use of a bound name becomes the rank of its binder, as a hole.
    """
    if not spec.binders:
        return tree
    ranks: dict[Tree, list[_Rank]] = {}
    done = list[Tree]()
    # A tree to visit, or one whose children are done; each with the binders above it, and their cursors.
    pending: list[tuple[bool, Tree, int, list[_Cursor]]] = [(False, tree, 0, [])]
    while pending:
        is_visited, item, depth, cursors = pending.pop()
        names = [name for cursor in cursors if not cursor.path for name in cursor.names or ()]
        if is_visited:
            done.append(_finished(item, done, ranks))
            for name, _ in names:
                ranks[name].pop()
        elif any(_is_name(cursor, item) for cursor in cursors):
            done.append(_BINDS)
        else:
            for name, rank in names:
                hidden = ranks.setdefault(name, [])
                hidden.append(max([rank, *hidden[-1:]]))
            pending.append((True, item, depth, cursors))
            if bindings := spec.binders.get(item.constructor):
                cursors, depth = [*cursors, *_cursors(item, bindings, depth)], depth + 1
            pending += [(False, child, depth, below) for child, below in _children(item, cursors)]
    return done[0]


def _finished(tree: Tree, done: list[Tree], ranks: dict[Tree, list[_Rank]]) -> Tree:
    if not tree.children:
        return Tree(HOLE, value=str(ranks[tree][-1])) if ranks.get(tree) else tree
    return Tree(tree.constructor, tuple([done.pop() for _ in tree.children][::-1]))


def _cursors(tree: Tree, bindings: Sequence[Binding], depth: int) -> Iterator[_Cursor]:
    found = list(_bound_names(tree, bindings))
    for binding in bindings:
        yield _Cursor(binding, binding.path)
        names = [(name, (depth, position)) for position, (name, one) in enumerate(found) if one is binding]
        yield from (_Cursor(binding, region, names) for region in binding.regions)


def _bound_names(tree: Tree, bindings: Sequence[Binding]) -> Iterator[tuple[Tree, Binding]]:
    """Each name that a node binds, before those that hide it."""
    if all(binding.is_flat for binding in bindings):
        yield from ((tree.children[binding.name], binding) for binding in bindings)
        return
    pending = [(tree, [_Cursor(binding, binding.path) for binding in bindings])]
    while pending:
        item, cursors = pending.pop()
        yield from ((item, cursor.binding) for cursor in cursors if _is_name(cursor, item))
        pending += [(child, below) for child, below in _children(item, cursors) if below]


def _is_name(cursor: _Cursor, tree: Tree) -> bool:
    binding, path, names = cursor
    return not path and names is None and (tree.constructor is binding.kind or binding.is_flat)


def _children(tree: Tree, cursors: list[_Cursor]) -> Iterator[tuple[Tree, list[_Cursor]]]:
    """The last child first, each with the cursors that lead into it."""
    for slot in reversed(range(len(tree.children))):
        below = []
        for cursor in cursors:
            below += [cursor._replace(path=rest) for rest in paths_below(cursor.path, tree.constructor, slot)]
            is_searching = not cursor.path and cursor.names is None
            if is_searching and tree.constructor.slots[slot] in cursor.binding.holders:
                below.append(cursor)
        yield tree.children[slot], below
