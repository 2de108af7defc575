"""Trees as users see them: a list is one node, with its elements and the separators of its place."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from .forms import Grammar, ListShape
from .trees import Kind, Tree


class Placed(NamedTuple):
    """A tree with the form that its place expects."""

    tree: Tree
    form: str


def node_name(grammar: Grammar, placed: Placed) -> str:
    """The form that builds the tree; for a list, that list as it is written."""
    return _shape(grammar, placed).name if placed.tree.constructor.is_list else placed.tree.constructor.form


def branches(grammar: Grammar, placed: Placed) -> list[Placed | str]:
    """The keywords and children of a node, in order. A leaf has its text."""
    tree = placed.tree
    if tree.constructor.kind is not Kind.CHOICE:
        return [tree.text]
    if tree.constructor.is_list:
        element, separator, _ = _shape(grammar, placed)
        between: list[Placed | str] = [separator] if separator else []
        return [part for one in tree.elements() for part in (*between, Placed(one, element))][len(between) :]
    slots = iter(tree.constructor.slots)
    return [part if isinstance(part, str) else Placed(part, next(slots)) for part in tree.parts()]


def children(grammar: Grammar, placed: Placed) -> list[Placed]:
    return [part for part in branches(grammar, placed) if isinstance(part, Placed)]


def tokens(grammar: Grammar, placed: Placed) -> Iterator[str]:
    """As `Tree.tokens`, which cannot know the separators."""
    pending: list[Placed | str] = [placed]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            yield item
        else:
            pending += reversed(branches(grammar, item))


def _shape(grammar: Grammar, placed: Placed) -> ListShape:
    constructor = placed.tree.constructor
    return grammar.list_at(grammar.form_for(constructor, placed.form), constructor)[0]
