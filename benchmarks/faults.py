"""Time the search for counterexamples on a calculus with planted faults."""

import math
import shutil
import statistics
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks import BenchmarkError, racket
from benchmarks.hunters import ProductHunter, RedexHunter
from benchmarks.mutants import Mutant, load_mutants
from benchmarks.report import Target, number, print_table, print_targets, progress

SECONDS = 30
SEEDS = 5
_SOUND_SECONDS = 5
_MIN_SATISFIED = 1000
_MAX_MEDIAN_SECONDS = 2

Times = list[float | None]
"""One per seed; None where the fault was not found."""


def median(times: Times) -> float | None:
    """A search that found nothing counts as endless, so leaving it out cannot flatter anyone."""
    middle = statistics.median(math.inf if time is None else time for time in times)
    return None if middle == math.inf else middle


def _found(times: Times) -> int:
    return sum(time is not None for time in times)


def _cell(times: Times) -> str:
    return f"{number(median(times), ' s')} ({_found(times)}/{len(times)})"


@dataclass(frozen=True)
class FaultBenchmark:
    spec: Path
    mutants: Sequence[Mutant]
    hunters: Sequence[ProductHunter]
    generators: Sequence[RedexHunter]
    model: Path
    """The same calculus in Redex, with its faults in a JSON file beside it."""
    seeds: int
    seconds: float

    def report(self) -> list[Target]:
        models = self._model_mutants() if self.generators else {}
        counts = {hunter.name: hunter.satisfied(self.spec, self._sound_seconds) for hunter in self.hunters}
        self._report_sound_calculus(counts)
        table: list[dict[str, Times]] = []
        with tempfile.TemporaryDirectory() as scratch:
            for index, mutant in enumerate(self.mutants):
                folder = Path(scratch, str(index))
                folder.mkdir()
                table.append(self._hunt_spec(mutant.write(folder / self.spec.name), mutant.fault, counts))
                if self.generators:
                    table[-1] |= self._hunt_model(models[mutant.fault], folder)

        totals = {name: [time for row in table for time in row[name]] for name in table[0]}
        names = [*(mutant.fault for mutant in self.mutants), "all"]
        rows = [(name, *map(_cell, row.values())) for name, row in zip(names, [*table, totals], strict=True)]
        title = f"Faults in {self.spec.name}: median time (seeds that found it within {self.seconds:g} s)"
        print_table(title, ("Fault", *totals), rows)
        targets = [target for name in counts for target in self._targets(name, totals[name], counts[name])]
        print_targets("Fault targets", targets)
        return targets

    @property
    def _sound_seconds(self) -> float:
        return min(self.seconds, _SOUND_SECONDS)

    def _model_mutants(self) -> dict[str, Mutant]:
        if not self.model.exists():
            raise BenchmarkError(
                f"no Redex model at {self.model}; give --model, or leave Redex out with --peers"
            )
        faults = self.model.with_suffix(".json")
        models = {mutant.fault: mutant for mutant in load_mutants(self.model, faults)}
        for mutant in self.mutants:
            if mutant.fault not in models:
                raise BenchmarkError(f"{faults} has no fault named '{mutant.fault}'")
        racket.compile_model(self.model)
        return models

    def _report_sound_calculus(self, counts: Mapping[str, Mapping[str, int]]) -> None:
        rows = [(who, name, f"{count:,}") for who in counts for name, count in counts[who].items()]
        rows += [
            (
                generator.name,
                "all; repeats count",
                f"{generator.satisfied(self.model, self._sound_seconds):,}",
            )
            for generator in self.generators
        ]
        title = f"{self.spec.name} without faults, for {self._sound_seconds:g} s"
        print_table(title, ("Run by", "Property", "Inputs that met the premises"), rows)

    def _hunt_spec(self, spec: Path, fault: str, counts: Mapping[str, Mapping[str, int]]) -> dict[str, Times]:
        row = {}
        for hunter in self.hunters:
            progress(f"{fault}: {hunter.name}")
            properties = list(counts[hunter.name])
            row[hunter.name] = [
                hunter.hunt(spec, properties, seed + 1, self.seconds) for seed in range(self.seeds)
            ]
        return row

    def _hunt_model(self, mutant: Mutant, folder: Path) -> dict[str, Times]:
        shutil.copy(racket.MODELS / "hunt.rkt", folder)
        model = mutant.write(folder / self.model.name)
        racket.compile_model(model)
        row = {}
        for generator in self.generators:
            progress(f"{mutant.fault}: {generator.name}")
            seeds = self.seeds if generator.is_random else 1
            row[generator.name] = [generator.hunt(model, seed + 1, self.seconds) for seed in range(seeds)]
        return row

    def _targets(self, who: str, times: Times, satisfied: Mapping[str, int]) -> Iterator[Target]:
        as_stated = (self.seeds, self.seconds) == (SEEDS, SECONDS)
        caveat = "" if as_stated else f"stated for {SEEDS} seeds of {SECONDS} s"
        yield Target("searches that found their fault", who, _found(times), len(times), "", True, caveat)
        yield Target(
            "median time to a counterexample", who, median(times), _MAX_MEDIAN_SECONDS, " s", False, caveat
        )
        caveat = "" if self._sound_seconds == _SOUND_SECONDS else f"stated for {_SOUND_SECONDS} s"
        for name, count in satisfied.items():
            yield Target(
                f"inputs that met the premises of {name}", who, count, _MIN_SATISFIED, "", True, caveat
            )
