"""Runs made-up inputs, within bounds that keep `check` quick."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..compiler.prolog import Term
from ..grammar.trees import Tree
from ..search.derivations import Derivation, Divergence
from ..search.prover import Prover, Trees
from ..search.runner import Bounds, Limit, Runner, StoppedError
from ..spec import typed

if TYPE_CHECKING:
    from ..compiler.programs import Part

_BOUNDS = Bounds(None, 4 << 20)
_INFERENCES = 5_000
_FIRST_TIMEOUT = 3.0
_LEAST_TIMEOUT = 0.1


class Trials:
    """A trial that meets a limit raises StoppedError."""

    def __init__(self, prover: Prover) -> None:
        self._prover = Prover(_TimedRunner(prover.runner))

    def prove(self, relation: typed.Relation, inputs: Trees, nodes: int = 1) -> tuple[Derivation, ...]:
        """The proof, or the rival proofs of a divergent goal."""
        result = self._prover.prove(relation, inputs, _BOUNDS, nodes).result
        if isinstance(result, Limit):
            raise StoppedError(result)
        if isinstance(result, Divergence):
            return result.candidates
        return (result,) if result else ()

    def apply(self, function: str, arguments: Trees) -> Tree | None:
        result = self._prover.apply(function, arguments, _BOUNDS)
        if isinstance(result, Limit):
            raise StoppedError(result)
        return result

    def divergences(self, relation: typed.Relation, batch: Sequence[Trees]) -> list[Divergence]:
        """Those that a short search shows."""
        found = self._prover.divergences(relation, batch, _INFERENCES)
        return [result for result in found if isinstance(result, Divergence)]


class _TimedRunner(Runner):
    """Gives every goal a timeout, since one inference on a huge number can take long.

    Each goal that runs out of time halves it, so that many such goals do not add up to a long wait.
    """

    def __init__(self, runner: Runner) -> None:
        self.spec, self.encoding = runner.spec, runner.encoding
        self._runner = runner
        self._timeout = _FIRST_TIMEOUT

    def answer(self, parts: Sequence[Part], goal: Term, equations: Sequence[Term], bounds: Bounds) -> Any:
        try:
            return self._runner.answer(parts, goal, equations, bounds._replace(timeout=self._timeout))
        except StoppedError as stop:
            if stop.limit.kind == "time":
                self._timeout = max(_LEAST_TIMEOUT, self._timeout / 2)
            raise
