"""Keeps a forward search fair, without slowing it.

The compiled clauses try every rule to its end. So one endless branch hides a proof that another rule gives at
once. While such a search goes on, the search by tables now and then gets a short turn at the same goal.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from .runner import Bounds, Limit, Runner

if TYPE_CHECKING:
    from .prover import Outcome

_FIRST_TURN = 1.0
"""Seconds before it, unless the timeout is short."""
_SHORTEST_TURN = 0.2


class SettledError(Exception):
    """Ends the forward search, whose goal has this `outcome` by tables."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__()
        self.outcome = outcome


class SecondOpinion:
    def __init__(self, runner: Runner, bounds: Bounds, by_tables: Callable[[Bounds], Outcome]) -> None:
        self._spec = runner.spec
        self._bounds = bounds
        self._by_tables = by_tables
        self._start = time.monotonic()
        self._due = _FIRST_TURN if bounds.timeout is None else min(_FIRST_TURN, bounds.timeout / 4)

    def meanwhile(self, seconds: float, rules: tuple[str, ...]) -> None:
        """Takes the forward search's progress."""
        if self._bounds.progress:
            self._bounds.progress(seconds, rules)
        if seconds >= self._due and self._may_help(rules):
            self._due = 4 * seconds
            if outcome := self._turn(seconds / 8):
                raise SettledError(outcome)

    def after(self, outcome: Outcome) -> Outcome:
        """An endless branch may use up the memory before a turn is due."""
        limit = outcome.result
        if isinstance(limit, Limit) and limit.kind == "memory" and self._may_help(limit.rules):
            return self._turn((time.monotonic() - self._start) / 2) or outcome
        return outcome

    def _may_help(self, rules: Sequence[str]) -> bool:
        """Each rule of a goal that promises one result must be tried to its end, by any search."""
        relations = (self._spec.relations[r.conclusion.relation] for r in self._spec.rules if r.name in rules)
        return not all(relation.promises_one for relation in relations)

    def _turn(self, seconds: float) -> Outcome | None:
        outcome = self._by_tables(self._bounds._replace(timeout=max(seconds, _SHORTEST_TURN), progress=None))
        return None if outcome.status == "limit" else outcome
