"""Proves goals and calls functions, forwards."""

from __future__ import annotations

import time
from collections.abc import Generator, Sequence
from contextlib import closing
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from ..compiler.backends.predicates import counter_names, direct_predicate
from ..compiler.backends.proofs import call_term, goal_term
from ..compiler.prolog import Struct, Term, listed, struct
from ..grammar.trees import Tree
from ..spec.typed import Relation
from .derivations import Decoder, Derivation, Divergence, Question
from .fairness import SecondOpinion, SettledError
from .runner import Bounds, Limit, Runner, StoppedError, Waiting

if TYPE_CHECKING:
    from ..compiler.programs import Part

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
    """`result` is None without a proof, or without a further one. `clashes` are the first divergent goals
    among the premises.
    """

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

    @cached_property
    def branching(self) -> Prover:
        """The prover for the same rules, if every relation had many results."""
        from .branching import branching_spec

        return Prover(Runner(branching_spec(self.runner.spec), f"branching {self.runner.identity}"))

    def prove(
        self, relation: Relation, inputs: Trees, bounds: Bounds, nodes: int | None = None, count: bool = False
    ) -> Outcome:
        """The first result. Proofs are cut to about `nodes` nodes: 1 for the result alone, None for all."""
        if relation.many:
            with closing(self.prove_all(relation, inputs, bounds, nodes, count)) as outcomes:
                return next(outcomes)
        terms, equations = self.runner.encoding.encode(inputs)
        goal, size = goal_term(relation.symbol, terms), nodes or Struct("all")

        is_direct = (
            nodes == 1 and not count and self.runner.defines("direct", direct_predicate(relation.symbol))
        )

        def ask(request: Term, within: Bounds, first: Term | None = None) -> Outcome:
            try:
                answer, started = _UNSURE, time.monotonic()
                if first:
                    answer = self.runner.answer(["direct"], first, equations, within)
                if answer == _UNSURE:
                    left = within.after(time.monotonic() - started) if first else within
                    answer = self.runner.answer([_part(nodes, count)], request, equations, left)
            except StoppedError as stop:
                return Outcome(relation, tuple(inputs), stop.limit.out_of(within))
            _, reply, doubts, counts = answer
            result = self.decoder.verdict(reply, Question(relation, tuple(inputs))) or self.unearned(doubts)
            return Outcome(relation, tuple(inputs), result, self._clashes(doubts), self.counts(counts))

        request = struct("prove", goal, size, self._counters(count))
        first = struct("prove_directly", goal) if is_direct else None
        if count or not self.runner.spec.is_paper:
            return ask(request, bounds, first)
        second = SecondOpinion(self.runner, bounds, lambda b: ask(struct("prove_by_tables", goal, size), b))
        try:
            return second.after(ask(request, bounds._replace(progress=second.meanwhile), first))
        except SettledError as settled:
            return settled.outcome

    def prove_all(
        self, relation: Relation, inputs: Trees, bounds: Bounds, nodes: int | None = None, count: bool = False
    ) -> Generator[Outcome, None, None]:
        """Each result as it is found, the lightest first, and then one outcome that tells why no more follow.

        Each has the clashes that the earlier ones lack.
        """
        if not relation.many:
            only = self.prove(relation, inputs, bounds, nodes, count)
            yield only
            yield from [only._replace(result=None, clashes=())] if only.status == "proved" else []
            return
        terms, equations = self.runner.encoding.encode(inputs)
        goal = struct(
            "prove_all", goal_term(relation.symbol, terms), nodes or Struct("all"), self._counters(count)
        )
        last, told = Outcome(relation, tuple(inputs), None), 0
        try:
            with closing(self.runner.answers([_part(nodes, count)], goal, equations, bounds)) as batches:
                for _, replies, ending, doubts, counts in batches:
                    last = last._replace(counts=self.counts(counts), clashes=self._clashes(doubts)[told:])
                    for _, proof in replies:
                        yield last._replace(result=self.decoder.derivation(proof))
                        told, last = told + len(last.clashes), last._replace(clashes=())
                    if ending == "end":
                        last = last._replace(result=self.unearned(doubts))
                        break
        except StoppedError as stop:
            last = last._replace(result=stop.limit)
        yield last

    def _counters(self, count: bool) -> int:
        return 2 * len(counter_names(self.runner.spec)) if count else 0

    def _clashes(self, doubts: Sequence[Any]) -> tuple[Divergence, ...]:
        found = (self.decoder.verdict(doubt[1]) for doubt in reversed(doubts) if doubt[0] == "clash")
        return tuple(clash for clash in found if isinstance(clash, Divergence))

    def unearned(self, doubts: Sequence[Any]) -> Limit | None:
        """A search in which a test still waits has not shown that there is no other result."""
        waiting = next((self.waiting(*doubt[1:]) for doubt in doubts if doubt[0] == "waits"), None)
        return waiting and Limit("waiting", 0, (waiting.owner,) if waiting.owner else (), waiting=waiting)

    def waiting(self, rule: Any, task: Any) -> Waiting:
        from .waiting import decoded_waiting

        return decoded_waiting(self.runner, rule, task)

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


def _part(nodes: int | None, count: bool) -> Part:
    return "counted" if count else "brief" if nodes == 1 else "forward"


_BATCH = 500
_UNSURE: Any = "unsure"
"""The answer of the direct clauses where a goal needs the whole search."""
