"""Proves goals and calls functions, forwards."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from ..compiler.backends.predicates import counter_names
from ..compiler.backends.proofs import call_term, goal_term
from ..compiler.prolog import Struct, listed, struct
from ..grammar.trees import Tree
from ..spec.typed import Relation
from .derivations import Decoder, Derivation, Divergence, Question
from .runner import Bounds, Limit, Runner, StoppedError, Unknown

Status: TypeAlias = Literal["proved", "failed", "divergent", "limit"]
Trees: TypeAlias = Sequence[Tree]
Result: TypeAlias = Derivation | Divergence | Limit | None


class Count(NamedTuple):
    """How often a rule, or clause `clause` (from 0) of a function, fitted its inputs and succeeded."""

    name: str
    clause: int | None
    attempts: int
    successes: int


class Outcome(NamedTuple):
    """`result` is None without a proof. `clashes` are the first divergent goals among the premises."""

    relation: Relation
    inputs: tuple[Tree, ...]
    result: Result
    clashes: tuple[Divergence, ...] = ()
    counts: tuple[Count, ...] = ()

    @property
    def question(self) -> Question:
        return Question(self.relation, self.inputs)

    @property
    def status(self) -> Status:
        if isinstance(self.result, Derivation):
            return "proved"
        if isinstance(self.result, Divergence):
            return "divergent"
        return "failed" if self.result is None else "limit"


class Prover:
    def __init__(self, runner: Runner) -> None:
        self.runner = runner
        self.decoder = Decoder(runner.spec, runner.encoding)

    def prove(
        self, relation: Relation, inputs: Trees, bounds: Bounds, nodes: int | None = None, count: bool = False
    ) -> Outcome:
        """Proofs are cut to about `nodes` nodes: 1 for the result alone, None for all."""
        terms, equations = self.runner.encoding.encode(inputs)
        counters = 2 * len(counter_names(self.runner.spec)) if count else 0
        goal = struct("prove", goal_term(relation.symbol, terms), nodes or Struct("all"), counters)
        try:
            answer = self.runner.answer(
                ["counted" if count else "brief" if nodes == 1 else "forward"], goal, equations, bounds
            )
        except StoppedError as stop:
            return Outcome(relation, tuple(inputs), stop.limit)
        _, candidates, doubts, counts = answer
        found = (self.decoder.verdict(reply) for kind, reply in reversed(doubts) if kind == "clash")
        divergences = tuple(clash for clash in found if isinstance(clash, Divergence))
        result = self.decoder.verdict(candidates) or self.unearned(doubts)
        return Outcome(relation, tuple(inputs), result, divergences, self.counts(counts))

    def unearned(self, doubts: Sequence[Any]) -> Limit | None:
        """In paper notation a rule means all its instances, so a search that needed a guess is not over."""
        unknowns = [
            Unknown(*about[1:]) for kind, about in doubts if kind == "guess" and self.runner.spec.is_paper
        ]
        return Limit("guess", 0, (unknowns[-1].owner,), unknown=unknowns[-1]) if unknowns else None

    def divergences(
        self, relation: Relation, batch: Sequence[Trees], inferences: int, bounds: Bounds
    ) -> list[Divergence | None]:
        """For each tuple of inputs, its divergence, if a search of that many `inferences` shows one."""
        terms, equations = self.runner.encoding.encode([tree for inputs in batch for tree in inputs])
        given = iter(terms)
        goals = [goal_term(relation.symbol, [next(given) for _ in inputs]) for inputs in batch]
        results: list[Derivation | Divergence | None] = []
        for start in range(0, len(goals), _BATCH):
            goal = struct("prove_each", listed(goals[start : start + _BATCH]), inferences)
            results += map(self.decoder.verdict, self.runner.answer(["forward"], goal, equations, bounds))
        return [result if isinstance(result, Divergence) else None for result in results]

    def apply(self, function: str, arguments: Trees, bounds: Bounds) -> Tree | Limit | None:
        terms, equations = self.runner.encoding.encode(arguments)
        goal = struct("apply_function", call_term(function, terms))
        try:
            _, values, doubts = self.runner.answer(["forward"], goal, equations, bounds)
        except StoppedError as stop:
            return stop.limit
        return self.runner.encoding.tree(values[0]) if values else self.unearned(doubts)

    def counts(self, counters: list[int]) -> tuple[Count, ...]:
        names = counter_names(self.runner.spec) if counters else []
        return tuple(Count(*name, *counters[2 * index : 2 * index + 2]) for index, name in enumerate(names))


_BATCH = 500
