"""Finds the part of a term that a step has changed."""

from __future__ import annotations

from ..grammar.printer import Layout
from ..grammar.trees import Tree


def changed_path(before: Tree, after: Tree) -> list[int] | None:
    """The child indices down to the smallest subtree that holds every difference; None if there is none."""
    if before == after:
        return None
    path = []
    while before.constructor is after.constructor:
        pairs = zip(before.children, after.children, strict=True)
        differing = [index for index, (old, new) in enumerate(pairs) if old != new]
        if len(differing) != 1:
            break
        path += differing
        before, after = before.children[path[-1]], after.children[path[-1]]
    return path


def text_range(layout: Layout, path: list[int]) -> tuple[int, int] | None:
    """Where the subtree at `path` stands in the layout's text; None if that was cut before it."""
    visit, level, skipped, end = 0, 0, 0, len(layout.visits)
    for number, (_, _, parent) in enumerate(layout.visits[1:], 1):
        if parent < visit:
            end = number
            break
        if parent == visit and level < len(path):
            if skipped == path[level]:
                visit, level, skipped = number, level + 1, 0
            else:
                skipped += 1
    offset, offsets = 0, []
    for space, text, owner in layout.pieces:
        offset += len(space) + len(text)
        if visit <= owner < end:
            offsets += [offset - len(text), offset]
    return (offsets[0], offsets[-1]) if offsets and level == len(path) else None
