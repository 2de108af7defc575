"""Follows a machine from a state: along one path, along every branch, or the shortest way to a target."""

from __future__ import annotations

import math
import time
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from ..grammar.trees import Tree
from ..spec.typed import Function
from .derivations import Divergence, Question
from .explain.reasons import Why
from .machines import Clashes, Machine, State
from .runner import Bounds, Limit
from .spaces import Space
from .workbench import Workbench

if TYPE_CHECKING:
    from .targets import Target

Ending: TypeAlias = Literal[
    "normal-form", "fixed-point", "failed", "cycle", "divergent", "limit", "reached", "unreachable"
]

MOST_CHOICES = 1000
"""The steps to choose from are counted up to this, as they may have no end."""
_REMEMBERED_STEPS = 64
_OUT_OF_TIME = Limit("time", 0, ())


class Move(NamedTuple):
    """A step between two states, which are numbered from 0 in the order in which they are reached.

    On a path of a relation with many results, it is one of so many `choices`.
    """

    source: int
    target: int
    before: State
    after: State
    rules: tuple[str, ...]
    labels: tuple[Tree, ...] = ()
    clashes: Clashes = ()
    choices: int | None = None


class End(NamedTuple):
    """Why a walk stopped after that many `steps`. A `limit` without a `why` is that on the steps.

    `finals` are the states without a step, by their numbers. A path that is a cycle leads `back_to` that
    step; a graph that is whole has that many `states`. The last state of a path to a target is final too,
    and `why` then tells what kept the target from being decided in an earlier one.
    """

    status: Ending
    steps: int
    finals: tuple[tuple[int, State], ...] = ()
    why: Why | None = None
    back_to: int | None = None
    states: int | None = None


class Walk:
    """The timeout of `bounds` is for the whole walk, with what its caller does between the moves."""

    def __init__(self, bench: Workbench, machine: Machine, bounds: Bounds, max_steps: int) -> None:
        self._bench = bench
        self._machine = machine
        self._bounds = bounds
        self._max_steps = max_steps
        self._start = time.monotonic()
        self._deadline = self._start + (math.inf if bounds.timeout is None else bounds.timeout)

    def path(self, state: State, explains: bool = True, depth: int | None = None) -> Iterator[Move | End]:
        """The moves, and then one End. `depth` is that of an explanation for every rule."""
        subject = self._machine.subject
        recent, landmark, number = {state: 0}, (state, 0), 0
        while True:
            steps = self._machine.steps(state, self._remaining(), MOST_CHOICES)
            found, doubt, clashes = next(iter(steps.successors), None), steps.doubt, steps.clashes
            question, finals = Question(subject, state), ((number, state),)
            if isinstance(doubt, Limit):
                yield self._out_of_bounds(number, doubt)
            elif found is None:
                if doubt or clashes:
                    yield End("divergent", number, (), self._bench.why(question, doubt, self._remaining()))
                else:
                    why = self._bench.why(question, None, self._remaining(), depth) if explains else None
                    yield End(
                        "failed" if isinstance(subject, Function) else "normal-form", number, finals, why
                    )
            elif found.state == state and (isinstance(subject, Function) or self._machine.is_big_step):
                yield End("fixed-point", number, finals)
            elif end := self._exhausted(number):
                yield end
            else:
                yield Move(number, number + 1, state, *found, clashes, self._choices(len(steps.successors)))
                state, number = found.state, number + 1
                earlier = landmark[1] if state == landmark[0] else recent.get(state)
                if earlier is None:
                    # Keeping every state would take quadratic room. A long cycle is sure to meet a landmark.
                    recent[state] = number
                    if len(recent) > _REMEMBERED_STEPS:
                        del recent[next(iter(recent))]
                    landmark = (state, number) if number.bit_count() == 1 else landmark
                    continue
                yield End("cycle", number, back_to=earlier)
            return

    def graph(self, start: State, every_branch: bool = True) -> Generator[Move | End, None, None]:
        """Every move between the states that can be reached, breadth first, and then one End."""
        space, finals, count = Space(self._machine, start, every_branch), list[tuple[int, State]](), 0
        divergent: Divergence | None = None
        with closing(
            space.rows(self._remaining, lambda: max(MOST_CHOICES, self._max_steps - count + 1))
        ) as rows:
            for source, (state, steps, doubt, clashes) in enumerate(rows):
                choices = self._choices(len(steps))
                for target, after, rules, labels in steps:
                    if end := self._exhausted(count):
                        yield end._replace(finals=tuple(finals))
                        return
                    count += 1
                    yield Move(source, target, state, after, rules, labels, (), choices)
                if isinstance(doubt, Limit) or self._is_late():
                    limit = doubt if isinstance(doubt, Limit) else _OUT_OF_TIME
                    yield self._out_of_bounds(count, limit)._replace(finals=tuple(finals))
                    return
                if not every_branch and (doubt or clashes):
                    divergent = divergent or doubt or clashes[0]
                finals += [] if steps else [(source, state)]
        if divergent:
            yield End("divergent", count, (), divergent)
        else:
            yield End("normal-form" if finals else "cycle", count, tuple(finals), states=len(space.states))

    def shortest_path(self, start: State, target: Target, every_branch: bool = False) -> Iterator[Move | End]:
        """The fewest moves to a state in which the target holds, and then one End."""
        with closing(self.graph(start, every_branch)) as events:
            path = list(self._path_among(events, start, target))
        yield from path

    def _path_among(self, events: Iterator[Move | End], start: State, target: Target) -> Iterator[Move | End]:
        arrivals: dict[int, Move] = {}
        last, state, doubt, count = 0, start, None, 0
        while (truth := target.holds_in(state, self._remaining())) is not True:
            if isinstance(truth, Limit) and truth.kind in ("time", "memory"):
                yield self._out_of_bounds(count, truth)
                return
            doubt = doubt or truth
            for event in events:
                if isinstance(event, End):
                    yield _unreached(event, doubt or None)
                    return
                count += 1
                if event.target and event.target not in arrivals:
                    arrivals[event.target], last, state = event, event.target, event.after
                    break
        moves = []
        while last:
            moves.append(arrivals[last])
            last = moves[-1].source
        yield from (move._replace(source=n, target=n + 1) for n, move in enumerate(reversed(moves)))
        yield End("reached", len(moves), ((len(moves), state),), doubt or None)

    def _choices(self, count: int) -> int | None:
        return min(count, MOST_CHOICES) if self._machine.has_choices else None

    def _remaining(self) -> Bounds:
        return self._bounds.after(time.monotonic() - self._start)

    def _is_late(self) -> bool:
        return time.monotonic() > self._deadline

    def _exhausted(self, steps: int) -> End | None:
        if steps >= self._max_steps:
            return End("limit", steps)
        return self._out_of_bounds(steps, _OUT_OF_TIME) if self._is_late() else None

    def _out_of_bounds(self, steps: int, limit: Limit) -> End:
        return End("limit", steps, (), limit.out_of(self._bounds))


def _unreached(end: End, doubt: Divergence | Limit | None) -> End:
    """`doubt` is why the target could not be decided in some state."""
    if end.status in ("limit", "divergent"):
        return end._replace(finals=())
    if doubt:
        return End("limit" if isinstance(doubt, Limit) else "divergent", end.steps, (), doubt)
    return End("unreachable", end.steps, states=end.states)
