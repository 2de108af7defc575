"""What searches give besides proofs, and what they raise, as the API shows it."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any, ClassVar, NamedTuple

from ..render.answers import ending_text
from ..render.explanation_text import explanation_text
from ..render.explanations import Explanation, clash_warnings, explanation_of
from ..render.notation import Notation
from ..render.records import plain_record
from ..render.traces import TraceWriter
from ..search.derivations import Derivation, Divergence
from ..search.explain.reasons import Why
from ..search.gaps import Gap, Left, extent
from ..search.machines import Machine, State
from ..search.prover import Outcome
from ..search.query import Solutions
from ..search.runner import Limit
from ..search.trace import End, Ending, Move
from ..search.workbench import Workbench
from ..support.errors import AlgtError
from .values import Proof, Term


class SearchError(AlgtError):
    """A goal or call has no result. `status` is as in JSON, and `explanation` says why."""

    status: ClassVar[str]

    def __init__(self, explanation: Explanation, every_rule: bool = False) -> None:
        super().__init__(explanation, every_rule)
        self.explanation = explanation

    def to_json(self) -> dict[str, Any]:
        """The `explanation` of `--format json`."""
        return plain_record(self.explanation)

    def __str__(self) -> str:
        return explanation_text(*self.args)


class NoProofError(SearchError):
    """No rule proves the goal, or no clause gives the call a result."""

    status = "failed"


class DivergenceError(SearchError):
    """Rules prove the goal with different outputs."""

    status = "divergent"


class LimitError(SearchError):
    """Time or memory ran out, or a search left something out, so the answer is unknown."""

    status = "limit"


def failure(why: Why, notation: Notation, every_rule: bool = False) -> SearchError:
    kinds: dict[type, type[SearchError]] = {Limit: LimitError, Divergence: DivergenceError}
    return kinds.get(type(why), NoProofError)(explanation_of(why, notation), every_rule)


def proofs_of(bench: Workbench, outcomes: Generator[Outcome, None, None]) -> Generator[Proof, None, None]:
    with closing(outcomes):
        for outcome in outcomes:
            if isinstance(outcome.result, Derivation):
                yield Proof(bench, outcome.result, clash_warnings(outcome.clashes, Notation(bench)))
            elif outcome.result:
                raise failure(outcome.result, Notation(bench))


class Answer(NamedTuple):
    """`bindings` maps each hole's name, without its `?`, to a term. `proof` is there if it was asked for."""

    bindings: Mapping[str, Term]
    arguments: tuple[Term, ...]
    proof: Proof | None


class Answers(Iterator[Answer]):
    """Searches for each answer when it is asked for. Raises `LimitError` if time or memory runs out.

    Once it has ended, `ending` says why, and `exhausted` tells whether no more answers exist, apart from
    those that differ in a free number or name. It ends without any answer only if there is none: else it
    raises `DivergenceError` or `LimitError`.
    """

    def __init__(self, bench: Workbench, forms: Sequence[str], solutions: Solutions) -> None:
        self._bench = bench
        self._forms = forms
        self._solutions = solutions
        self._count = 0
        self.exhausted = False
        self.ending: str | None = None

    def __next__(self) -> Answer:
        try:
            bindings, forms, arguments, proof = next(self._solutions)
        except StopIteration as stop:
            if stop.value is not None:
                self._end(stop.value)
            raise StopIteration from None
        self._count += 1
        bench = self._bench
        return Answer(
            {name: Term(bench, tree, forms[name]) for name, tree in bindings.items()},
            tuple(Term(bench, tree, form) for tree, form in zip(arguments, self._forms, strict=True)),
            Proof(bench, proof) if proof else None,
        )

    def _end(self, gaps: Sequence[Gap]) -> None:
        notation, covered = Notation(self._bench), extent(gaps)
        self.exhausted = covered in ("all", "shapes")
        self.ending = ending_text(gaps, self._count, notation)
        about = {gap.kind: gap.about for gap in gaps}
        if isinstance(limit := about.get(Left.LIMIT), Limit):
            raise failure(limit, notation) from None
        if self._count or Left.ENOUGH in about:
            return
        if covered == "unknown":
            raise LimitError(Explanation("limit", self.ending)) from None
        if isinstance(divergence := about.get(Left.DIVERGENT_GOAL), Divergence):
            raise failure(divergence, notation) from None

    def close(self) -> None:
        """End the search now, and free its memory."""
        self._solutions.close()


class _TraceStep(NamedTuple):
    source: int
    target: int
    terms: tuple[Term, ...]
    rules: tuple[str, ...]
    warnings: tuple[str, ...]


class TraceStep(_TraceStep):
    """A step from state `source` to state `target`, which has these `terms`. The start is state 0.

    `rules` go from the whole term inwards; `warnings` name divergent premises that were taken as failed.
    `labels` are the outputs that replace no input. A relation with many results had so many `choices`.
    """

    # These are no items of the tuple, as programs may unpack its five.
    labels: tuple[Term, ...] = ()
    choices: int | None = None


class Trace(NamedTuple):
    """`status` and `message` tell why it stopped, as in JSON. `results` are the states that have no step."""

    steps: tuple[TraceStep, ...]
    status: Ending
    message: str
    results: tuple[tuple[Term, ...], ...]
    explanation: Explanation | None


def trace_of(bench: Workbench, machine: Machine, events: Sequence[Move | End], target: str) -> Trace:
    def terms(state: State) -> tuple[Term, ...]:
        return tuple(Term(bench, tree, form) for tree, form in zip(state, machine.forms, strict=True))

    moves, end = [event for event in events if isinstance(event, Move)], events[-1]
    assert isinstance(end, End)
    notation, results = Notation(bench), tuple(terms(state) for _, state in end.finals)
    writer = TraceWriter(notation, machine, target=target)

    def step(move: Move) -> TraceStep:
        warnings = clash_warnings(move.clashes, notation)
        made = TraceStep(move.source, move.target, terms(move.after), move.rules, warnings)
        made.labels = tuple(Term(bench, *pair) for pair in zip(move.labels, machine.label_forms, strict=True))
        made.choices = move.choices
        return made

    return Trace(tuple(map(step, moves)), end.status, writer.message(end), results, writer.explanation(end))
