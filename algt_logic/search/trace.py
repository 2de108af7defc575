"""Follows a machine from a state: along its one path, or along every branch."""

from __future__ import annotations

import time
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

from ..spec.typed import Function
from ..support.wording import counted
from .derivations import Derivation
from .explain.model import Explanation
from .explain.outcomes import clash_warning, of_limit
from .machines import Machine, State, Successor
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
    warnings: tuple[str, ...] = ()


class End(NamedTuple):
    """Why a walk stopped. `finals` are the states without a step, by their numbers."""

    status: Ending
    message: str
    finals: tuple[tuple[int, State], ...] = ()
    explanation: Explanation | None = None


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
        bench, machine = self._bench, self._machine
        recent, landmark, number = {state: 0}, (state, 0), 0
        while True:
            started, outcome = time.monotonic(), None
            found: Successor | Limit | None
            if isinstance(machine.subject, Function):
                found = machine.apply(state, self._remaining())
            else:
                outcome = machine.prove(state, self._remaining())
                result = outcome.result
                found = machine.successor(result) if isinstance(result, Derivation) else None
                found = result if isinstance(result, Limit) else found
            self._spent += time.monotonic() - started
            after, finals = f"after {counted(number, 'step')}", ((number, state),)
            if isinstance(found, Limit):
                yield self._out_of_bounds(number, found)
            elif outcome and not found and (outcome.status == "divergent" or outcome.clashes):
                why = bench.why(outcome, self._bounds)
                what = machine.name if outcome.result else "no rule applies, as a premise"
                yield End("divergent", f"{what} is divergent {after}", (), why)
            elif outcome and not found:
                reason = bench.why(outcome, self._bounds, (), depth) if explains else None
                yield End("normal-form", f"no rule applies {after}", finals, reason)
            elif not found:
                reason = (
                    bench.why_no_value(machine.name, state, None, self._bounds, depth) if explains else None
                )
                yield End("failed", f"{machine.name} has no result {after}", finals, reason)
            elif not outcome and found.state == state:
                yield End("fixed-point", f"nothing changes {after}", finals)
            elif end := self._exhausted(number):
                yield end
            else:
                clashes = outcome.clashes if outcome else ()
                warnings = tuple(clash_warning(clash, bench.notation(200)) for clash in clashes)
                yield Move(number, number + 1, state, *found, warnings)
                state, number = found.state, number + 1
                earlier = landmark[1] if state == landmark[0] else recent.get(state)
                if earlier is None:
                    # Keeping every state would take quadratic room. A long cycle is sure to meet a landmark.
                    recent[state] = number
                    if len(recent) > _REMEMBERED_STEPS:
                        del recent[next(iter(recent))]
                    landmark = (state, number) if number.bit_count() == 1 else landmark
                    continue
                yield End("cycle", f"step {number} leads back to step {earlier}, so this never ends")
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
        size = f"{counted(len(states), 'term')} and {counted(steps, 'step')}"
        if finals:
            yield End("normal-form", f"{size}, with {counted(len(finals), 'normal form')}", tuple(finals))
        else:
            yield End("cycle", f"{size}; every branch runs in a cycle")

    def _remaining(self) -> Bounds:
        timeout = self._bounds.timeout
        return self._bounds._replace(timeout=timeout and max(timeout - self._spent, 0.01))

    def _exhausted(self, steps: int) -> End | None:
        if steps >= self._max_steps:
            message = f"stopped at the limit of {counted(steps, 'step')}"
            return End("limit", f"{message}; it may never end, or need a higher --max-steps")
        if self._bounds.timeout is not None and self._spent > self._bounds.timeout:
            return self._out_of_bounds(steps, Limit("time", 0, ()))
        return None

    def _out_of_bounds(self, steps: int, limit: Limit) -> End:
        whole = limit._replace(amount=self._bounds.timeout or 0) if limit.kind == "time" else limit
        return End("limit", f"stopped after {counted(steps, 'step')}", (), of_limit(whole))
