"""Streams the answers of a query. The search itself is in prolog/backward/algt_backward.pl."""

from __future__ import annotations

import time
from collections.abc import Generator, Sequence
from typing import NamedTuple, TypeAlias

from ..compiler.backends.predicates import helper_predicate
from ..compiler.naming import subset_helper
from ..compiler.prolog import Struct, Term, Var, listed, struct
from ..grammar.forms import ListShape
from ..grammar.trees import HOLE, Tree, has_holes
from ..spec.typed import Function, Relation
from .derivations import Derivation
from .gaps import Gap, Left, decoded_gaps
from .holes import Pattern, filled, starts_with_run
from .prover import Prover
from .runner import Bounds, Limit, StoppedError
from .workbench import Workbench


class Solution(NamedTuple):
    """`forms` gives the form of each hole's first place."""

    bindings: dict[str, Tree]
    forms: dict[str, str]
    arguments: tuple[Tree, ...]
    proof: Derivation | None


Solutions: TypeAlias = Generator[Solution, None, list[Gap]]
"""The answers, and then the record of what was left out."""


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
    inputs = subject.inputs if isinstance(subject, Relation) else range(len(subject.parameters))
    is_open = has_holes(pattern.arguments[index] for index in inputs)
    count, theirs, own = 0, list[Gap](), dict[Left, Gap]()
    asked_at = time.monotonic()
    try:
        while count != wanted.most:
            kind, content, *proof = next(stream)
            if kind != "found":
                theirs = decoded_gaps(prover, content)
                if kind == "end":
                    # Without a hole there is one answer at most, whatever became of other derivations.
                    return [] if count and not names else [*theirs, *own.values()]
                continue
            bindings = dict(zip(names, map(prover.runner.encoding.tree, content), strict=False))
            arguments = tuple(filled(argument, bindings) for argument in pattern.arguments)
            # Given inputs have the outputs that `prove` gives. Any other answer must parse back.
            if is_open and (text := bench.unwritable(arguments, subject.forms)) is not None:
                own.setdefault(Left.UNWRITABLE, Gap(Left.UNWRITABLE, text))
                # The engine counts only its own time, and leaving answers out may take far longer.
                if bounds.timeout is not None and time.monotonic() - asked_at > bounds.timeout:
                    raise StoppedError(Limit("time", bounds.timeout, ()))
                continue
            count += 1
            derivation = None if proof == ["none"] else prover.decoder.derivation(proof[0])
            yield Solution(bindings, forms, arguments, derivation)
            asked_at = time.monotonic()
        last = Gap(Left.ENOUGH)
    except StoppedError as stop:
        last = Gap(Left.LIMIT, stop.limit)
    finally:
        stream.close()
    return [last, *theirs, *own.values()]


def _goal(
    prover: Prover, subject: Relation | Function, pattern: Pattern, wanted: Wanted
) -> tuple[Term, list[Term], list[str]]:
    """The goal with its equations, and the name of the hole for each of the first trees in an answer."""
    named = {place.hole.name: Var(f"Hole{number}") for number, place in enumerate(pattern.holes)}
    unknowns = {place.text: named[place.hole.name] for place in pattern.holes}
    arguments, joins = _without_runs(pattern.arguments)
    unknowns |= {whole.text: Var(f"List{number}") for number, (whole, _) in enumerate(joins)}
    encoding, cells = prover.runner.encoding, [cell for _, cell in joins]
    terms, equations = encoding.encode([*arguments, *cells], lambda hole: unknowns[hole.text])
    terms, tasks = terms[: len(arguments)], terms[len(arguments) :]
    for index, (whole, cell) in enumerate(joins):
        end = prover.runner.spec.grammar.cell_and_end(ListShape(cell.constructor.slots[0], None, "*"))[1]
        tasks[index] = struct("joined", tasks[index], encoding.node(end, ()), unknowns[whole.text])
    for place in pattern.holes:
        if place.hole.subset:
            tasks.append(
                struct(
                    "help", struct(helper_predicate(subset_helper(place.hole.subset)), unknowns[place.text])
                )
            )
    constraints: list[tuple[str, Term]] = []
    for place in pattern.holes:
        name, narrowed = place.hole.name, place.hole.narrowed
        constraints += [(name, Struct(place.form))] + (
            [(name, struct("only", Struct(narrowed)))] if narrowed else []
        )
    wholes = [struct("-", unknowns[whole.text], Struct(cell.constructor.form)) for whole, cell in joins]
    holes = listed([*(struct("-", named[name], form) for name, form in constraints), *wholes])
    if isinstance(subject, Relation):
        inputs, outputs = (listed(terms[i] for i in side) for side in (subject.inputs, subject.outputs))
        request = struct("relation", Struct(subject.symbol), inputs, outputs)
    else:
        request = struct("function", Struct(subject.name), listed(terms[:-1]), terms[-1])
    nodes: Term = Struct("all") if wanted.nodes is None else wanted.nodes or Struct("none")
    goal = struct(
        "query",
        struct("given", listed(tasks), request),
        holes,
        Struct("all" if wanted.all_leaves else "one"),
        nodes,
    )
    return goal, equations, [name for name, _ in constraints]


def _without_runs(trees: Sequence[Tree]) -> tuple[list[Tree], list[tuple[Tree, Tree]]]:
    """The trees with a hole for each list that starts with a run; and each such hole, with its first cell."""
    done: dict[int, Tree] = {}
    joins: list[tuple[Tree, Tree]] = []
    for tree in reversed([part for whole in trees for part in whole.subtrees()]):
        children = tuple(done[id(child)] for child in tree.children)
        done[id(tree)] = tree if children == tree.children else Tree(tree.constructor, children)
        if starts_with_run(tree):
            joins.append((Tree(HOLE, value=f"list {len(joins)}"), done[id(tree)]))
            done[id(tree)] = joins[-1][0]
    return [done[id(tree)] for tree in trees], joins
