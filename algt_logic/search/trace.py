"""Follows a machine from a state: along its one path, or along every branch."""

from __future__ import annotations

import time
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from ..spec.typed import Function
from .derivations import Question
from .explain.reasons import Why
from .machines import Clashes, Machine, State, Successor
from .runner import Bounds, Limit
from .workbench import Workbench

Ending: TypeAlias = Literal["normal-form", "fixed-point", "failed", "cycle", "divergent", "limit"]

_REMEMBERED_STEPS = 64


class Move(NamedTuple):
    """A step between two states, which are numbered from 0 in the order in which they are reached."""

    source: int
    target: int
    before: State
    after: State
    rules: tuple[str, ...]
    clashes: Clashes = ()


class End(NamedTuple):
    """Why a walk stopped after that many `steps`. A `limit` without a `why` is that on the steps.

    `finals` are the states without a step, by their numbers. A path that is a cycle leads `back_to` that
    step; a graph that is whole has that many `states`.
    """

    status: Ending
    steps: int
    finals: tuple[tuple[int, State], ...] = ()
    why: Why | None = None
    back_to: int | None = None
    states: int | None = None


class Walk:
    """The timeout of `bounds` is for all the searches together."""

    def __init__(self, bench: Workbench, machine: Machine, bounds: Bounds, max_steps: int) -> None:
        self._bench = bench
        self._machine = machine
        self._bounds = bounds
        self._max_steps = max_steps
        self._spent = 0.0

    def path(self, state: State, explains: bool = True, depth: int | None = None) -> Iterator[Move | End]:
        """The moves, and then one End. `depth` is that of an explanation for every rule."""
        subject = self._machine.subject
        recent, landmark, number = {state: 0}, (state, 0), 0
        while True:
            started = time.monotonic()
            found, clashes = self._machine.step(state, self._remaining())
            self._spent += time.monotonic() - started
            question, finals = Question(subject, state), ((number, state),)
            if isinstance(found, Limit):
                yield self._out_of_bounds(number, found)
            elif not isinstance(found, Successor):
                if found or clashes:
                    yield End("divergent", number, (), self._bench.why(question, found, self._bounds))
                else:
                    why = self._bench.why(question, None, self._bounds, depth) if explains else None
                    yield End(
                        "failed" if isinstance(subject, Function) else "normal-form", number, finals, why
                    )
            elif isinstance(subject, Function) and found.state == state:
                yield End("fixed-point", number, finals)
            elif end := self._exhausted(number):
                yield end
            else:
                yield Move(number, number + 1, state, *found, clashes)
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

    def graph(self, start: State) -> Iterator[Move | End]:
        """Every move between the states that can be reached, breadth first, and then one End."""
        numbers, states, finals, steps = {start: 0}, [start], list[tuple[int, State]](), 0
        for source, state in enumerate(states):
            started = time.monotonic()
            found = self._machine.branches(state, self._remaining())
            self._spent += time.monotonic() - started
            if isinstance(found, Limit):
                yield self._out_of_bounds(steps, found)._replace(finals=tuple(finals))
                return
            finals += [] if found else [(source, state)]
            for successor in found:
                if end := self._exhausted(steps):
                    yield end._replace(finals=tuple(finals))
                    return
                if numbers.setdefault(successor.state, len(states)) == len(states):
                    states.append(successor.state)
                steps += 1
                yield Move(source, numbers[successor.state], state, *successor)
        yield End("normal-form" if finals else "cycle", steps, tuple(finals), states=len(states))

    def _remaining(self) -> Bounds:
        timeout = self._bounds.timeout
        return self._bounds._replace(timeout=timeout and max(timeout - self._spent, 0.01))

    def _exhausted(self, steps: int) -> End | None:
        if steps >= self._max_steps:
            return End("limit", steps)
        if self._bounds.timeout is not None and self._spent > self._bounds.timeout:
            return self._out_of_bounds(steps, Limit("time", 0, ()))
        return None

    def _out_of_bounds(self, steps: int, limit: Limit) -> End:
        whole = limit._replace(amount=self._bounds.timeout or 0) if limit.kind == "time" else limit
        return End("limit", steps, (), whole)
