"""Streams the answers of a query. The search itself is in prolog/backward/algt_backward.pl."""

from __future__ import annotations

from collections.abc import Generator
from typing import Literal, NamedTuple, TypeAlias

from ..compiler.prolog import Struct, Term, Var, listed, struct
from ..grammar.trees import Tree
from ..spec.typed import Function, Relation
from .derivations import Derivation
from .holes import Pattern, filled
from .prover import Prover
from .runner import Bounds, Limit, StoppedError
from .workbench import Workbench

End: TypeAlias = Literal["all", "shapes", "count"] | Limit
"""Why the answers end: no more exist; none but with other numbers and names; enough were found; a limit."""


class Solution(NamedTuple):
    """`forms` gives the form of each hole's first place."""

    bindings: dict[str, Tree]
    forms: dict[str, str]
    arguments: tuple[Tree, ...]
    proof: Derivation | None


Solutions: TypeAlias = Generator[Solution, None, End]


class Wanted(NamedTuple):
    """`nodes` is how much of each proof to give: 0 for none, None for all."""

    most: int | None = None
    all_leaves: bool = False
    nodes: int | None = 0


def search(
    bench: Workbench, subject: Relation | Function, pattern: Pattern, wanted: Wanted, bounds: Bounds
) -> Solutions:
    prover, forms = bench.prover, dict[str, str]()
    for place in pattern.holes:
        forms.setdefault(place.hole.name, place.form)
    goal, equations, names = _goal(prover, subject, pattern, wanted)
    stream = prover.runner.answers(["forward", "backward"], goal, equations, bounds)
    count = 0
    try:
        while count != wanted.most:
            kind, content, *proof = next(stream)
            if kind == "end":
                return "shapes" if content == "shapes" else "all"
            bindings = dict(zip(names, map(prover.runner.encoding.tree, content), strict=True))
            arguments = tuple(filled(argument, bindings) for argument in pattern.arguments)
            # A tree that the language has no way to write is no answer.
            if not bindings or all(map(bench.printer.parses_back, arguments, subject.forms)):
                count += 1
                derivation = None if proof == ["none"] else prover.decoder.derivation(proof[0])
                yield Solution(bindings, forms, arguments, derivation)
    except StoppedError as stop:
        return stop.limit
    finally:
        stream.close()
    return "count"


def _goal(
    prover: Prover, subject: Relation | Function, pattern: Pattern, wanted: Wanted
) -> tuple[Term, list[Term], list[str]]:
    """The goal with its equations, and the name of the hole for each tree in an answer."""
    unknowns = {place.text: Var(f"Hole{number}") for number, place in enumerate(pattern.holes)}
    terms, equations = prover.runner.encoding.encode(pattern.arguments, lambda hole: unknowns[hole.text])
    constraints: list[tuple[str, Term]] = []
    for place in pattern.holes:
        name, narrowed = place.hole.name, place.hole.narrowed
        constraints += [(name, Struct(place.form))] + (
            [(name, struct("only", Struct(narrowed)))] if narrowed else []
        )
    holes = listed(struct("-", unknowns[f"?{name}"], form) for name, form in constraints)
    if isinstance(subject, Relation):
        inputs, outputs = (listed(terms[i] for i in side) for side in (subject.inputs, subject.outputs))
        request = struct("relation", Struct(subject.symbol), inputs, outputs)
    else:
        request = struct("function", Struct(subject.name), listed(terms[:-1]), terms[-1])
    nodes: Term = Struct("all") if wanted.nodes is None else wanted.nodes or Struct("none")
    goal = struct("query", request, holes, Struct("all" if wanted.all_leaves else "one"), nodes)
    return goal, equations, [name for name, _ in constraints]
