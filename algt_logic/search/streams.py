"""The results of a goal as Prolog finds them: by the moves of a closure, or else by its rules and tables."""

from __future__ import annotations

import time
from collections.abc import Generator, Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any, NamedTuple

from ..compiler.backends.predicates import closure_predicate
from ..compiler.backends.proofs import goal_term
from ..compiler.prolog import Struct, Term, struct
from .derivations import Decoder, Derivation, Question
from .runner import Bounds, Runner, StoppedError

if TYPE_CHECKING:
    from ..compiler.programs import Part


class Batch(NamedTuple):
    """The next `results`. The `doubts` and `counts` are those of the whole search so far."""

    results: list[Derivation]
    is_last: bool
    doubts: Sequence[Any]
    counts: list[int]


class Stream:
    """The proofs are cut to about `nodes` nodes. `seconds` is how long the search has taken so far."""

    def __init__(
        self, runner: Runner, decoder: Decoder, asked: Question, part: Part, nodes: int | None
    ) -> None:
        self._runner = runner
        self._decoder = decoder
        self._asked = asked
        self._part = part
        terms, self._equations = runner.encoding.encode(asked.inputs)
        self._request = (goal_term(asked.subject.name, terms), nodes or Struct("all"))
        self.seconds = 0.0

    def batches(self, bounds: Bounds, counters: int) -> Generator[Batch, None, None]:
        given = list[Derivation]()
        with closing(self.by_closure(bounds)) as batches:
            for batch in batches:
                yield batch
                if batch.is_last:
                    return
                given += batch.results
        seen, goal = set(map(self._key, given)), struct("prove_all", *self._request, counters)
        with closing(self._asked_for(goal, bounds, False, ())) as batches:
            for batch in batches:
                yield batch._replace(
                    results=[r for r in batch.results if not (seen and self._key(r) in seen)]
                )

    def by_closure(self, bounds: Bounds) -> Generator[Batch, None, None]:
        """It may end before the last batch, and has none unless compiler/closures.py knows the relation."""
        rules = self._runner.owners(self._part, closure_predicate(self._asked.subject.name))
        if rules is not None:
            yield from self._asked_for(struct("closure_results", *self._request), bounds, True, rules)

    def _asked_for(
        self, goal: Term, bounds: Bounds, is_stream: bool, rules: tuple[str, ...]
    ) -> Generator[Batch, None, None]:
        """Such a job is never asked where it is. It is taken to be in these `rules`."""
        answers = self._runner.answers(
            [self._part], goal, self._equations, bounds.after(self.seconds), is_stream
        )
        try:
            with closing(answers):
                started = time.monotonic()
                for answer in answers:
                    self.seconds += time.monotonic() - started
                    yield self._decoded(answer)
                    if bounds.progress:
                        bounds.progress(self.seconds, rules)
                    started = time.monotonic()
        except StoppedError as stop:
            raise StoppedError(stop.limit.out_of(bounds)._replace(rules=stop.limit.rules or rules)) from None

    def _decoded(self, answer: Any) -> Batch:
        _, replies, ending, doubts, counts = answer
        return Batch(
            [self._decoder.result(one, self._asked) for one in replies], ending == "end", doubts, counts
        )

    def _key(self, result: Derivation) -> object:
        from ..spec.renaming import nameless

        return tuple(nameless(self._runner.spec, tree) for tree in result.outputs)
