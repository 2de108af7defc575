"""Follows a machine from a state: along its one path, or along every branch."""

from __future__ import annotations

import math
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
_OUT_OF_TIME = Limit("time", 0, ())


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
    """The timeout of `bounds` is for the whole walk, with what its caller does between the moves."""

    def __init__(self, bench: Workbench, machine: Machine, bounds: Bounds, max_steps: int) -> None:
        self._bench = bench
        self._machine = machine
        self._bounds = bounds
        self._max_steps = max_steps
        self._deadline = time.monotonic() + (math.inf if bounds.timeout is None else bounds.timeout)

    def path(self, state: State, explains: bool = True, depth: int | None = None) -> Iterator[Move | End]:
        """The moves, and then one End. `depth` is that of an explanation for every rule."""
        subject = self._machine.subject
        recent, landmark, number = {state: 0}, (state, 0), 0
        while True:
            found, clashes = self._machine.step(state, self._remaining())
            question, finals = Question(subject, state), ((number, state),)
            if isinstance(found, Limit):
                yield self._out_of_bounds(number, found)
            elif not isinstance(found, Successor):
                if found or clashes:
                    yield End("divergent", number, (), self._bench.why(question, found, self._remaining()))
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
        """Every move between the states that can be reached, breadth first, and then one End.

        States that differ only in bound names are one, which is spelled as it was first reached.
        """
        numbers, states, finals, steps = {self._machine.key(start): 0}, [start], list[tuple[int, State]](), 0
        for source, state in enumerate(states):
            found = self._machine.branches(state, self._remaining())
            if isinstance(found, Limit) or self._is_late():
                limit = found if isinstance(found, Limit) else _OUT_OF_TIME
                yield self._out_of_bounds(steps, limit)._replace(finals=tuple(finals))
                return
            before = steps
            for after, rules in found:
                if end := self._exhausted(steps):
                    yield end._replace(finals=tuple(finals))
                    return
                target = numbers.setdefault(self._machine.key(after), len(states))
                if target == len(states):
                    states.append(after)
                steps += 1
                yield Move(source, target, state, after, rules)
            finals += [(source, state)] if steps == before else []
        yield End("normal-form" if finals else "cycle", steps, tuple(finals), states=len(states))

    def _remaining(self) -> Bounds:
        left = max(self._deadline - time.monotonic(), 0.01)
        return self._bounds._replace(timeout=self._bounds.timeout and left)

    def _is_late(self) -> bool:
        return time.monotonic() > self._deadline

    def _exhausted(self, steps: int) -> End | None:
        if steps >= self._max_steps:
            return End("limit", steps)
        return self._out_of_bounds(steps, _OUT_OF_TIME) if self._is_late() else None

    def _out_of_bounds(self, steps: int, limit: Limit) -> End:
        whole = limit._replace(amount=self._bounds.timeout or 0) if limit.kind == "time" else limit
        return End("limit", steps, (), whole)
