"""Where the inputs of a goal or call leave the shape of a rule or clause."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...compiler.encoding import Encoding
from ...compiler.lowering import Lowered
from ...compiler.prolog import Struct, Term, Var
from ...grammar.trees import HOLE, Tree


class Misfit(NamedTuple):
    """The first subtree that differs from its pattern. `likeness` counts the nodes that do match."""

    needed: Tree
    found: Tree
    likeness: int


def misfit(encoding: Encoding, lowered: Lowered, inputs: Sequence[Tree]) -> Misfit | None:
    """None if the inputs have the shape of the head."""
    names = {variable: name for name, variable in lowered.variables.items()}
    pending: list[tuple[Term, Tree]] = list(zip(lowered.inputs, inputs, strict=True))[::-1]
    likeness, first = 0, None
    while pending:
        pattern, tree = pending.pop()
        if isinstance(pattern, Var):
            continue
        shape = encoding.sketch(pattern, lambda variable: Tree(HOLE, value=names.get(variable, "_")))
        if (shape.constructor, shape.value) != (tree.constructor, tree.value):
            first = first or (shape, tree)
            continue
        likeness += 1
        if isinstance(pattern, Struct) and tree.children:
            pending += list(zip(pattern.arguments, tree.children, strict=True))[::-1]
    return first and Misfit(*first, likeness)
