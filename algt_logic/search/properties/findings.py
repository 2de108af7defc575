"""What the test of a property has found."""

from __future__ import annotations

from collections import Counter
from typing import Literal, NamedTuple, TypeAlias

from ...spec.typed import Property
from ..derivations import Derivation
from ..explain.reasons import Reason, Why
from ..runner import Limit
from .trials import Inputs, Verdict

Status: TypeAlias = Literal["passed", "counterexample", "inconclusive"]


class Counterexample(NamedTuple):
    """The inputs with their names and texts, a proof of each premise, and why each alternative fails."""

    inputs: Inputs
    texts: dict[str, str]
    proofs: tuple[Derivation, ...]
    failures: tuple[Why | Reason, ...]
    backward_only: tuple[str, ...] = ()
    """The relations of the alternatives that have rules which cannot run forwards."""


class Finding(NamedTuple):
    """`verdicts` counts different inputs, and `used` has a bit for each of `counter_names`.

    `seed` is None for the user's own examples. `is_all` says that no other input meets the premises.
    """

    stated: Property
    seed: int | None
    verdicts: Counter[Verdict]
    used: int = 0
    counterexample: Counterexample | None = None
    is_all: bool = False
    limit: Limit | None = None
    needs_time: bool = False
    """Whether a search without a time would have given up earlier."""

    @property
    def repeating_options(self) -> dict[str, int]:
        """The options that give this finding again. The runs end that search, not the time."""
        options = {"seed": self.seed or 0, "runs": max(1, self.tried)}
        return options | {"time": 3600} if self.needs_time and self.counterexample else options

    @property
    def status(self) -> Status:
        if self.counterexample:
            return "counterexample"
        return "passed" if self.verdicts["holds"] else "inconclusive"

    @property
    def tried(self) -> int:
        return self.verdicts.total()

    @property
    def satisfied(self) -> int:
        return self.tried - self.verdicts["unmet"] - self.verdicts["runaway"]

    @property
    def limited(self) -> int:
        return self.verdicts["runaway"] + self.verdicts["undecided"]
