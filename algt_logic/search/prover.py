"""Proves goals and calls functions, forwards."""

from __future__ import annotations

import time
from collections.abc import Generator, Sequence
from contextlib import closing
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from ..compiler.backends.predicates import closure_predicate, counter_names, direct_predicate
from ..compiler.backends.proofs import call_term, goal_term
from ..compiler.prolog import Struct, Term, listed, struct
from ..grammar.trees import Tree
from ..spec.typed import Relation
from .derivations import Decoder, Derivation, Divergence, Question
from .fairness import SecondOpinion, SettledError
from .runner import Bounds, Limit, Runner, StoppedError, Waiting
from .streams import Stream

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
        asked, part = Question(relation, tuple(inputs)), _part(nodes, count)
        if (
            self.runner.spec.has_many
            and self.runner.owners(part, closure_predicate(relation.symbol)) is not None
        ):
            stream = Stream(self.runner, self.decoder, asked, part, nodes)
            if outcome := self._by_closure(relation, asked, stream, bounds):
                return outcome
            return self._by_rules(relation, asked, bounds, stream.seconds, nodes, count)
        return self._by_rules(relation, asked, bounds, 0, nodes, count)

    def _by_closure(
        self, relation: Relation, asked: Question, stream: Stream, bounds: Bounds
    ) -> Outcome | None:
        """None if that search cannot tell, and for a divergent goal, whose rivals only the rules give."""
        found = list[Derivation]()
        try:
            with closing(stream.by_closure(bounds)) as batches:
                for batch in batches:
                    found += batch.results
                    if len(found) > 1:
                        break
                    if batch.is_last or (found and not relation.outputs):
                        result = found[0] if found else None
                        return Outcome(relation, asked.inputs, result, self._clashes(batch.doubts))
        except StoppedError as stop:
            return Outcome(relation, asked.inputs, stop.limit)
        return None

    def _by_rules(
        self,
        relation: Relation,
        asked: Question,
        bounds: Bounds,
        spent: float,
        nodes: int | None,
        count: bool,
    ) -> Outcome:
        """The direct clauses go first where they can, and may be `unsure`."""
        runner, part, left = self.runner, _part(nodes, count), bounds.after(spent)
        terms, equations = runner.encoding.encode(asked.inputs)
        goal, size = goal_term(relation.symbol, terms), nodes or Struct("all")
        searches: list[tuple[Part, Term]] = [(part, struct("prove", goal, size, self._counters(count)))]
        if part == "brief" and runner.owners("direct", direct_predicate(relation.symbol)) is not None:
            searches.insert(0, ("direct", struct("prove_directly", goal)))

        def ask(requests: Sequence[tuple[Part, Term]], within: Bounds) -> Outcome:
            try:
                started = time.monotonic()
                for own, request in requests:
                    answer = runner.answer(
                        [own], request, equations, within.after(time.monotonic() - started)
                    )
                    if answer != "unsure":
                        break
            except StoppedError as stop:
                return Outcome(relation, asked.inputs, stop.limit.out_of(bounds))
            _, reply, doubts, counts = answer
            result = self.decoder.verdict(reply, asked) or self.unearned(doubts)
            return Outcome(relation, asked.inputs, result, self._clashes(doubts), self.counts(counts))

        if count or not runner.spec.is_paper:
            return ask(searches, left)
        second = SecondOpinion(runner, left, partial(ask, [(part, struct("prove_by_tables", goal, size))]))
        try:
            return second.after(ask(searches, left._replace(progress=second.meanwhile)))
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
        given, told = tuple(inputs), 0
        stream = Stream(self.runner, self.decoder, Question(relation, given), _part(nodes, count), nodes)
        last = Outcome(relation, given, None)
        try:
            with closing(stream.batches(bounds, self._counters(count))) as batches:
                for results, is_last, doubts, counters in batches:
                    clashes, counts = self._clashes(doubts)[told:], self.counts(counters)
                    for result in results:
                        yield Outcome(relation, given, result, clashes, counts)
                        told, clashes = told + len(clashes), ()
                    last = Outcome(
                        relation, given, self.unearned(doubts) if is_last else None, clashes, counts
                    )
                    if is_last:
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
