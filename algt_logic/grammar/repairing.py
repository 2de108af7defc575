"""Finds the brackets and spaces with which a text parses back, by trying them.

Each round takes a subtree that does not parse back although its children do, and gives it its next repair.
The last repair labels every node, which leaves the parser no choice.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import TypeAlias

from .drafts import ALL_LABELLED, BARE, LABELLED, MARKED, PARENTHESISED, SPACED, Repair
from .trees import Constructor, Tree

_MOST_SINGLE_REPAIRS = 16
_Placed: TypeAlias = tuple[Tree, str]
_Key: TypeAlias = Tree | tuple[Constructor, ...]


class Repairs:
    """`parses_back` tells whether a tree does so as a form, given the repair of each node."""

    def __init__(self, parses_back: Callable[[Tree, str, Callable[[Tree], Repair]], bool]) -> None:
        self._parses_back = parses_back
        self._chosen: dict[_Key, Repair] = {}
        self._untried: dict[_Key, Iterator[Repair]] = {}

    def of(self, tree: Tree) -> Repair:
        return self._chosen.get(tree) or self._chosen.get(_shape(tree)) or Repair()

    def mend(self, tree: Tree, form: str) -> None:
        """Gives up only in a grammar that reads the marked brackets as text of its own."""
        while self._fails((tree, form)):
            if not self._mend_node(self._culprit((tree, form))):
                self._chosen = {tree: Repair(ALL_LABELLED)}
                return

    def _mend_node(self, culprit: _Placed) -> bool:
        tree = culprit[0]
        # Past a few, a repair goes to all nodes of a shape, so that a large tree needs few rounds.
        is_single = tree in self._chosen or len(self._chosen) < _MOST_SINGLE_REPAIRS
        key = tree if is_single else _shape(tree)
        # A list wraps all its elements alike, as it may be long.
        for repair in self._untried.setdefault(
            key, _repairs(1 if tree.constructor.is_list else len(tree.children))
        ):
            self._chosen[key] = repair
            if not self._fails(culprit):
                return True
        return False

    def _culprit(self, failing: _Placed) -> _Placed:
        """Bisects the longest path, as checking each node of a deep tree would take quadratic time."""
        while True:
            path = _longest_path(failing)
            failing = path[bisect_left(path, True, lo=1, key=lambda placed: not self._fails(placed)) - 1]
            below = next(filter(self._fails, _children(failing[0])), None)
            if below is None:
                return failing
            failing = below

    def _fails(self, placed: _Placed) -> bool:
        return not self._parses_back(*placed, self.of)


def _repairs(children: int) -> Iterator[Repair]:
    """From the lightest to the surest. algt_repairs.pl has the same order."""
    yield from (Repair(gaps=SPACED), Repair(gaps=""))
    for wrap in (PARENTHESISED, MARKED):
        for chosen in reversed(range(children)):
            yield Repair(children=tuple(wrap if index == chosen else BARE for index in range(children)))
        yield from (Repair(children=(wrap,) * children), Repair(wrap))
    yield from (Repair(LABELLED), Repair(LABELLED, (MARKED,) * children), Repair(ALL_LABELLED))


def _shape(tree: Tree) -> tuple[Constructor, ...]:
    return tree.constructor, *(child.constructor for child in tree.children)


def _children(tree: Tree) -> Iterator[_Placed]:
    if tree.constructor.is_list:
        return ((element, tree.constructor.slots[0]) for element in tree.elements())
    return zip(tree.children, tree.constructor.slots, strict=True)


def _longest_path(top: _Placed) -> list[_Placed]:
    heights: dict[int, int] = {}
    for tree in reversed(list(top[0].subtrees())):
        below = [heights[id(child)] for child in tree.children]
        if below and tree.constructor.is_list:
            below[1] -= 1
        heights[id(tree)] = 1 + max(below, default=0)
    path = [top]
    while path[-1][0].children:
        path.append(max(_children(path[-1][0]), key=lambda placed: heights[id(placed[0])]))
    return path
