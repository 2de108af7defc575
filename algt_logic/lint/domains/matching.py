"""Reads off what the variables and contexts of patterns were, given the trees that they matched."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

from ...grammar.trees import Tree
from ...spec import typed
from .budget import Budget

_STEPS = 20_000

Path: TypeAlias = tuple[int, ...]
"""The index of a child at each level."""


class Match(NamedTuple):
    """`holes` gives, for each context, the way from its value to its hole."""

    values: Mapping[str, Tree]
    holes: Mapping[str, Path]


def matches(spec: typed.Spec, pairs: Iterable[tuple[typed.Term, Tree]]) -> Iterator[Match]:
    """Each way in which the terms match their trees. A call matches any tree."""
    budget = Budget(_STEPS)
    ways = [(tuple(pairs), Match({}, {}))]
    while ways:
        budget.spend()
        pending, found = ways.pop()
        if not pending:
            yield found
            continue
        (term, tree), rest = pending[0], pending[1:]
        said = typed.facets(term)
        if (
            any(tree.constructor not in spec.grammar.members[form] for form in said.forms)
            or said.leaf not in (None, tree)
            or said.constructor not in (None, tree.constructor)
            or found.values.get(said.name or "", tree) != tree
        ):
            continue
        if said.name:
            found = found._replace(values={**found.values, said.name: tree})
        if said.name and said.hole:
            for path, part in _holes(spec, tree, budget):
                ways.append(
                    (((said.hole, part), *rest), found._replace(holes={**found.holes, said.name: path}))
                )
        else:
            ways.append(((*zip(said.children, tree.children, strict=False), *rest), found))


def _holes(spec: typed.Spec, tree: Tree, budget: Budget) -> Iterator[tuple[Path, Tree]]:
    pending: list[tuple[Path, Tree]] = [((), tree)]
    while pending:
        budget.spend()
        path, part = pending.pop()
        children = [((*path, index), part.children[index]) for index in spec.open_slots(part.constructor)]
        yield from children
        pending += children


def part_at(tree: Tree, path: Path) -> Tree:
    for index in path:
        tree = tree.children[index]
    return tree


def replaced(tree: Tree, path: Path, new: Tree) -> Tree:
    if not path:
        return new
    children = list(tree.children)
    children[path[0]] = replaced(children[path[0]], path[1:], new)
    return Tree(tree.constructor, tuple(children))
