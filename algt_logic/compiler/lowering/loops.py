"""Lowers a `...` to a helper that steps through its sequences.

The helper has a clause for the end and one for a turn, in that order, so that shorter runs come first.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Generic, Literal, NamedTuple, TypeVar

from ...spec import typed
from ...support.source import Span
from ..prolog import Term
from ..steps import Do, Element, Helper, Lowered, Role
from .body import Body
from .helpers import ITSELF

_Body = TypeVar("_Body", bound=Body)
_Terms = Sequence[Term]


class Thread(NamedTuple):
    """A list that the loop goes along, from `first` to `last`. With no `last`, it goes to the `end`.

    One that it `reads` is given, and one that it `builds` has its `last` given. Of a `path`, neither is.
    """

    mode: Literal["reads", "builds", "path"]
    first: Term
    last: Term | None
    end: Term


class Turn(NamedTuple):
    """Each thread as it is before a turn; and the premise that the turn proves, with its proof."""

    firsts: _Terms
    proofs: Mapping[int, tuple[typed.Premise, Term]] | None = None


class Loop(Generic[_Body]):
    """`turn` lowers one element, given each thread as it is after that. `need` makes up a variable.

    A metavariable that is no sequence, and is not bound yet, is bound by the first turn. That turn has a
    helper of its own, which needs to guess if there is none.
    """

    def __init__(
        self,
        body: _Body,
        role: Role,
        span: Span,
        names: Sequence[str],
        threads: Sequence[Thread],
        turn: Callable[[_Body, _Terms], Turn],
        need: Callable[[_Body, str], None],
    ) -> None:
        self._body = body
        self._role = role
        self._span = span
        self._threads = threads
        self._turn = turn
        self._need = need
        self._given, self._found, self._fixed, self._settled = (
            [name for name in names if bool(body.depth(name)) == steps and (name in body.bound) == is_bound]
            for steps in (True, False)
            for is_bound in (True, False)
        )

    def add(self, is_filled: bool = False) -> None:
        """Adds the step that runs the loop. One that `is_filled` is known to take a turn."""
        body, threads = self._body, self._threads
        is_filled = is_filled or not body.filled.isdisjoint(self._given)
        name = self._helper([*self._fixed, *self._settled], [], None, False)
        if self._settled:
            name = self._helper(self._fixed, self._settled, name, is_filled)
        body.bound |= {new: body.variable(new) for new in (*self._found, *self._settled)}
        body.filled.update(self._found if is_filled else ())
        firsts, lasts = [thread.first for thread in threads], [thread.last for thread in threads]
        inputs, outputs = self._arguments(body.bound, firsts, lasts, self._fixed, self._settled)
        is_open = not self._given and any(one.mode == "reads" and one.last is not None for one in threads)
        turn_steps = body.helpers.by_name[name].clauses[-1].steps[:-1]
        body.add(Do.HELP, name, inputs, outputs, self._span, is_open or any(s.is_choice for s in turn_steps))

    def _helper(self, fixed: list[str], settled: list[str], then: str | None, is_filled: bool) -> str:
        clauses = [*([] if is_filled else [self._end(fixed, settled)]), self._again(fixed, settled, then)]
        element = None
        if self._body.is_explained and self._role is not Role.RUN:
            inner = self._body.inner([*fixed, *self._given], deeper=True, is_explained=True)
            inputs = list(inner.bound.values())
            proofs = self._turn(inner, [thread.end for thread in self._threads]).proofs
            lowered = inner.lowered(inputs, [inner.bound[name] for name in settled], proofs)
            element = Element(lowered.canonical(), tuple(self._given), len(fixed), then)
        return self._body.helpers.name(Helper(self._role, tuple(clauses), self._span, element))

    def _end(self, fixed: list[str], settled: list[str]) -> Lowered:
        inner = self._body.inner(fixed)
        for name in settled:
            self._need(inner, name)
        ends = {name: self._body.cells_of(name).end for name in (*self._given, *self._found)}
        lasts = self._lasts(inner)
        firsts = [
            thread.end if last is None else last for thread, last in zip(self._threads, lasts, strict=True)
        ]
        return inner.lowered(*self._arguments(inner.bound | ends, firsts, lasts, fixed, settled))

    def _again(self, fixed: list[str], settled: list[str], then: str | None) -> Lowered:
        inner = self._body.inner([*fixed, *self._given], deeper=True, is_explained=self._role is Role.EACH)
        nexts, lasts = [inner.fresh("Rest") for _ in self._threads], self._lasts(inner)
        firsts = self._turn(inner, nexts).firsts
        rests = {
            name: inner.fresh(f"{inner.variable(name).name} rest") for name in (*self._given, *self._found)
        }
        whole = {
            name: self._body.cells_of(name).chain([inner.bound[name]], rest) for name, rest in rests.items()
        }
        call = self._arguments({**inner.bound, **rests}, nexts, lasts, [*fixed, *settled], [])
        inner.add(Do.HELP, then or ITSELF, *call, self._span, is_choice=True)
        return inner.lowered(*self._arguments(inner.bound | whole, firsts, lasts, fixed, settled))

    def _lasts(self, inner: Body) -> list[Term | None]:
        return [None if thread.last is None else inner.fresh("Last") for thread in self._threads]

    def _arguments(
        self,
        values: Mapping[str, Term],
        firsts: _Terms,
        lasts: Sequence[Term | None],
        fixed: list[str],
        settled: list[str],
    ) -> tuple[list[Term], list[Term]]:
        inputs, outputs = ([values[n] for n in side] for side in (self._given + fixed, self._found + settled))
        for thread, first, last in zip(self._threads, firsts, lasts, strict=True):
            if last is not None:
                (inputs if thread.mode == "builds" else outputs).append(last)
            if thread.mode == "reads":
                inputs.insert(0, first)
            else:
                outputs.append(first)
        return inputs, outputs
