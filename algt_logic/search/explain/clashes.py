"""Finds the parts that keep two trees with unknowns from being made equal."""

from __future__ import annotations

from collections.abc import Collection

from ...grammar.trees import HOLE, Constructor, Tree
from .reasons import Clash, Reason


def with_clash(reason: Reason, binders: Collection[Constructor]) -> Reason:
    """The reason with those parts, unless they are the whole trees, which it shows already."""
    if not (reason.needed and reason.found):
        return reason
    clash = _first_clash(reason.needed, reason.found, binders)
    is_whole = clash is not None and not clash.is_circular and clash[:2] == (reason.needed, reason.found)
    return reason if is_whole else reason._replace(clash=clash)


def _first_clash(needed: Tree, found: Tree, binders: Collection[Constructor]) -> Clash | None:
    """Binders are passed over, as their names may differ."""
    filled: dict[Tree, Tree] = {}
    pending = [(needed, found)]
    while pending:
        left, right = (_top(tree, filled) for tree in pending.pop())
        if left == right or any(tree.constructor is HOLE and tree.text == "_" for tree in (left, right)):
            continue
        if HOLE in (left.constructor, right.constructor):
            unknown, other = (left, right) if left.constructor is HOLE else (right, left)
            whole = _resolved(other, filled)
            if unknown in whole.subtrees():
                return Clash(unknown, whole, True)
            filled[unknown] = other
        elif left.constructor is right.constructor and left.constructor in binders:
            continue
        elif left.constructor is right.constructor and left.children:
            pending += reversed(list(zip(left.children, right.children, strict=True)))
        else:
            return Clash(_resolved(left, filled), _resolved(right, filled))
    return None


def _top(tree: Tree, filled: dict[Tree, Tree]) -> Tree:
    while tree.constructor is HOLE and tree in filled:
        tree = filled[tree]
    return tree


def _resolved(tree: Tree, filled: dict[Tree, Tree]) -> Tree:
    done: dict[int, Tree] = {}
    pending = [tree]
    while pending:
        top = _top(pending[-1], filled)
        if missing := [child for child in top.children if id(child) not in done]:
            pending += missing
        else:
            children = tuple(done[id(child)] for child in top.children)
            done[id(pending.pop())] = Tree(top.constructor, children) if children else top
    return done[id(tree)]
