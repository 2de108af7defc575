"""Runs made-up inputs, within bounds that keep `check` quick."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..grammar.trees import Tree
from ..search.derivations import Derivation, Divergence
from ..search.prover import Prover, Trees
from ..search.runner import Bounds, Limit, StoppedError
from ..spec import typed

_MEMORY = 4 << 20
"""Inferences do not count arithmetic: only little memory stops a number that is squared again and again."""
_INFERENCES = 5_000
_FIRST_TIMEOUT = 3.0
_LEAST_TIMEOUT = 0.1


class Trials:
    """A trial that meets a limit raises StoppedError."""

    def __init__(self, prover: Prover) -> None:
        self._prover = prover
        self._timeout = _FIRST_TIMEOUT

    def prove(self, relation: typed.Relation, inputs: Trees, nodes: int = 1) -> tuple[Derivation, ...]:
        """The proof, or the rival proofs of a divergent goal."""
        with self._bounded() as bounds:
            result = self._prover.prove(relation, inputs, bounds, nodes).result
            if isinstance(result, Limit):
                raise StoppedError(result)
        if isinstance(result, Divergence):
            return result.candidates
        return (result,) if result else ()

    def apply(self, function: str, arguments: Trees) -> Tree | None:
        with self._bounded() as bounds:
            result = self._prover.apply(function, arguments, bounds)
            if isinstance(result, Limit):
                raise StoppedError(result)
        return result

    def divergences(self, relation: typed.Relation, batch: Sequence[Trees]) -> list[Divergence]:
        """Those that a short search shows."""
        with self._bounded() as bounds:
            return list(filter(None, self._prover.divergences(relation, batch, _INFERENCES, bounds)))

    @contextmanager
    def _bounded(self) -> Iterator[Bounds]:
        """Each goal that runs out of time halves the timeout, so that many do not add up to a long wait."""
        try:
            yield Bounds(self._timeout, _MEMORY)
        except StoppedError as stop:
            if stop.limit.kind == "time":
                self._timeout = max(_LEAST_TIMEOUT, self._timeout / 2)
            raise
