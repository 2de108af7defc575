"""Who searches a faulty calculus for a counterexample: algt-logic, or one of Redex's generators."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks import racket
from benchmarks.measure import Run, race, run
from benchmarks.product import EXIT_LIMIT, EXIT_NEGATIVE, Product, json_lines

GENERATORS = ("ad-hoc", "enumeration", "derivation")
_GRACE_SECONDS = 30
"""How long past its own time limit a search may go on, to start up and to shrink."""


@dataclass(frozen=True)
class ProductHunter:
    product: Product

    @property
    def name(self) -> str:
        return self.product.name

    def satisfied(self, sound_spec: Path, seconds: float) -> dict[str, int]:
        """How many inputs met the premises of each property, all of which must pass."""
        first_try = self._test(sound_spec, "--runs=1")
        names = [line["property"] for line in json_lines(first_try, 0, EXIT_LIMIT)]
        counts = {}
        for name in names:
            command = self.product.json_command("test", sound_spec, "-p", name, *_budget(seconds, seed=0))
            counts[name] = json_lines(run(command, seconds + _GRACE_SECONDS), 0)[0]["satisfied"]
        return counts

    def hunt(self, spec: Path, properties: Sequence[str], seed: int, seconds: float) -> float | None:
        """The time to a shrunk counterexample.

        The properties share one core, as they share each term in the Redex models. Taken in turn,
        one that holds would use up its whole time before one that fails was tried.
        """
        self._test(spec, "--runs=1")  # Compiles the spec, as raco make does the model.
        commands = [
            self.product.json_command("test", spec, "-p", name, *_budget(seconds, seed))
            for name in properties
        ]
        winner = race(commands, _refutes, seconds + _GRACE_SECONDS)
        if winner is None:
            return None
        self._confirm(spec, winner)
        return winner.seconds

    def _test(self, spec: Path, *options: str, stdin: str = "") -> Run:
        return run(self.product.json_command("test", spec, *options, stdin=stdin), 4 * _GRACE_SECONDS)

    def _confirm(self, spec: Path, winner: Run) -> None:
        """Give the counterexample back as an example, where it is the one term that --file takes."""
        (found,) = json_lines(winner, EXIT_NEGATIVE)
        terms = list(found["counterexample"].values())
        if len(terms) == 1 and not _refutes(
            self._test(spec, "-p", found["property"], "--file=-", stdin=terms[0])
        ):
            raise winner.complaint("the counterexample does not fail when it is tried again")


@dataclass(frozen=True)
class RedexHunter:
    generator: str

    @property
    def name(self) -> str:
        return f"Redex {self.generator}"

    @property
    def is_random(self) -> bool:
        return self.generator != "enumeration"

    def satisfied(self, sound_model: Path, seconds: float) -> int:
        """How many terms, not all different, had a type. None of them may be a counterexample."""
        result = run(racket.command(sound_model, self.generator, 0, seconds), seconds + _GRACE_SECONDS)
        if _refutes(result):
            raise result.complaint("the model without faults is unsound")
        return int(json_lines(result, 0)[0]["satisfied"])

    def hunt(self, model: Path, seed: int, seconds: float) -> float | None:
        """The time to a counterexample, which is not shrunk."""
        command = racket.command(model, self.generator, seed, seconds)
        winner = race([command], _refutes, seconds + _GRACE_SECONDS)
        return winner.seconds if winner else None


def _budget(seconds: float, seed: int) -> tuple[str, ...]:
    return (f"--time={seconds:g}", f"--seed={seed}", "--jobs=1")


def _refutes(result: Run) -> bool:
    lines = json_lines(result, 0, EXIT_NEGATIVE, EXIT_LIMIT)
    return any(line["status"] == "counterexample" for line in lines)
