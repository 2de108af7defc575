"""Traces, as the API shows them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..search.explain.model import Explanation
from ..search.machines import State
from ..search.trace import End, Ending, Move
from .values import Term

if TYPE_CHECKING:
    from ..search.workbench import Workbench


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


def trace_of(bench: Workbench, forms: Sequence[str], events: Sequence[Move | End]) -> Trace:
    def terms(state: State) -> tuple[Term, ...]:
        return tuple(Term(bench, tree, form) for tree, form in zip(state, forms, strict=True))

    moves, end = [event for event in events if isinstance(event, Move)], events[-1]
    assert isinstance(end, End)
    steps = tuple(TraceStep(m.source, m.target, terms(m.after), m.rules, m.warnings) for m in moves)
    return Trace(steps, end.status, end.message, tuple(terms(s) for _, s in end.finals), end.explanation)
