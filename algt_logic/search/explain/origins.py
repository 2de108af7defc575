"""Follows a failing subterm back to its place in the user's program."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...compiler.prolog import Term, Var
from ...compiler.steps import Do
from ...compiler.structure import Structure
from ...grammar.parser import Parser, Program
from ...grammar.trees import Tree
from ...spec.builtins import BUILTINS, Gives
from ...support.source import Span
from .stops import Stop


class Origins:
    """Subtrees of the programs are told apart by identity, as equal ones may stand in several places."""

    def __init__(self, parser: Parser, programs: Sequence[Program]) -> None:
        placed = [parser.places(program.source, program.form) for program in programs]
        self.roots: list[Tree | None] = [subtrees[0][0] for subtrees in placed]
        self._spans = {id(tree): (tree, span) for subtrees in placed for tree, span in subtrees}

    def span(self, original: Tree | None) -> Span | None:
        """None for a whole program, as pointing at all of it says nothing."""
        if original is None or any(original is root for root in self.roots):
            return None
        return self._spans[id(original)][1]

    def only_equal(self, tree: Tree) -> Tree | None:
        """A number or token is not looked for: it may have been computed, and be equal by chance."""
        if not tree.children:
            return None
        equal = [original for original, _ in self._spans.values() if hash(original) == hash(tree)]
        return equal[0] if len(equal) == 1 and equal[0] == tree else None


def originals_of(structure: Structure, stop: Stop, inputs: Sequence[Tree | None]) -> dict[Term, Tree]:
    """The subtrees of the programs that a rule's variables stand for, given those of its `inputs`."""
    spec, encoding, originals = structure.spec, structure.encoding, dict[Term, Tree]()

    def bind(pattern: Term, original: Tree | None) -> None:
        pairs = encoding.aligned([pattern], [original]) if original else ()
        originals.update((part, tree) for part, tree, _ in pairs if isinstance(part, Var))

    def find(term: Term, wholes: Iterable[Tree | None]) -> None:
        """Only a value that stands in one place is sure to come from there."""
        value = stop.values.get(term)
        subtrees = (tree for whole in wholes if whole for tree in whole.subtrees())
        equal = [tree for tree in subtrees if hash(tree) == hash(value) and tree == value]
        bind(term, equal[0] if len(equal) == 1 else None)

    for pattern, original in (
        zip(stop.lowered.inputs, inputs, strict=False) if stop.step is stop.outer else ()
    ):
        bind(pattern, original)
    for variable in () if stop.step is stop.outer else stop.lowered.inputs:
        find(variable, inputs)
    for step in stop.lowered.conditions:
        whole = originals.get(step.inputs[0]) if step.inputs else None
        if whole and step.do is Do.MATCH:
            bind(step.outputs[0], whole)
        elif spec.is_paper and step.do is Do.BUILTIN and BUILTINS[step.subject].gives is Gives.REPLACED:
            # The result has the shape of the tree, down to the places that were replaced.
            bind(step.outputs[0], originals.get(step.inputs[2]))
        elif whole and step.calls_helper:
            for output in step.outputs:
                find(output, [whole])
        elif (
            whole and step.do is Do.FOCUS and isinstance(hole := step.outputs[1], Var) and hole in stop.values
        ):
            bind(hole, next((tree for tree in whole.subtrees() if tree == stop.values[hole]), None))
    return originals
