"""Who runs a workload: algt-logic, the Redex model or the Prolog floor."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from benchmarks import HERE, racket
from benchmarks.measure import Command, Run
from benchmarks.product import EXIT_LIMIT, Product, json_lines
from benchmarks.workloads import PROLOG, RACKET, SOURCE, Workload


class Contestant(Protocol):
    @property
    def name(self) -> str: ...

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        """Do what must not be timed, and give the command that must."""

    def answer(self, run: Run) -> str | None:
        """The answer that a run gave, or None if it gave up at a limit of its own."""


@dataclass(frozen=True)
class Prover:
    product: Product
    specs: Mapping[str, Path]
    """By the name of a workload's language."""

    @property
    def name(self) -> str:
        return self.product.name

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        options = (f"--relation={workload.relation}", "--no-proof", f"--timeout={limit:g}", "--file", "-")
        program = workload.program(size, SOURCE)
        return self.product.json_command("prove", self.specs[workload.language], *options, stdin=program)

    def answer(self, run: Run) -> str | None:
        if run.exit_code == EXIT_LIMIT:
            return None
        return " ".join(json_lines(run, 0)[0]["outputs"])


class Floor:
    name = "Prolog floor"

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        source = HERE / "floor" / f"{workload.language}.pl"
        # -O compiles arithmetic; the stack limit is the memory that algt-logic gets by default.
        swipl = ("swipl", "-f", "none", "-O", "--stack-limit=2g")
        return Command((*swipl, str(source), workload.job), workload.program(size, PROLOG) + ".\n")

    def answer(self, run: Run) -> str:
        return _first_line(run)


class Redex:
    name = "Redex"

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        model = racket.MODELS / f"{workload.language}.rkt"
        racket.compile_model(model)
        return racket.command(model, workload.job, stdin=workload.program(size, RACKET))

    def answer(self, run: Run) -> str:
        return _first_line(run)


def _first_line(run: Run) -> str:
    if run.exit_code != 0:
        raise run.complaint("crashed")
    return run.stdout.partition("\n")[0]
