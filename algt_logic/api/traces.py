"""Traces, as the API shows them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..render.explanations import Explanation, clash_warnings
from ..render.notation import Notation
from ..render.traces import TraceWriter
from ..search.machines import Machine, State
from ..search.trace import End, Ending, Move
from ..search.workbench import Workbench
from .values import Term


class TraceStep(NamedTuple):
    """A step from state `source` to state `target`, which has these `terms`. The start is state 0.

    `rules` go from the whole term inwards; `warnings` name divergent premises that were taken as failed.
    """

    source: int
    target: int
    terms: tuple[Term, ...]
    rules: tuple[str, ...]
    warnings: tuple[str, ...]


class Trace(NamedTuple):
    """`status` and `message` tell why it stopped, as in JSON. `results` are the states that have no step."""

    steps: tuple[TraceStep, ...]
    status: Ending
    message: str
    results: tuple[tuple[Term, ...], ...]
    explanation: Explanation | None


def trace_of(bench: Workbench, machine: Machine, events: Sequence[Move | End]) -> Trace:
    def terms(state: State) -> tuple[Term, ...]:
        return tuple(Term(bench, tree, form) for tree, form in zip(state, machine.forms, strict=True))

    moves, end = [event for event in events if isinstance(event, Move)], events[-1]
    assert isinstance(end, End)
    notation, results = Notation(bench), tuple(terms(state) for _, state in end.finals)
    writer = TraceWriter(notation, machine)
    steps = tuple(
        TraceStep(m.source, m.target, terms(m.after), m.rules, clash_warnings(m.clashes, notation))
        for m in moves
    )
    return Trace(steps, end.status, writer.message(end), results, writer.explanation(end))
