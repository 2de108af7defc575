"""The tests of a spec's properties, as the API shows them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from typing import TYPE_CHECKING, Any

from ..render import findings as reports
from ..render.notation import Notation
from ..search.properties.batches import usable_jobs, workers
from ..search.properties.findings import Finding, Status
from ..search.properties.hunt import Plan, new_seed, property_numbers, search, try_examples
from ..search.properties.trials import Inputs, Subject
from ..search.runner import Bounds
from ..search.workbench import Workbench, term_sources
from ..support.errors import AlgtError, UsageError
from .values import Term

if TYPE_CHECKING:
    from concurrent.futures import Executor

_COLUMNS = 100


class Report:
    """The test of one property. `str` gives what `algt-logic test` prints.

    `tried` counts different inputs, and `satisfied` those that met the premises. `counterexample` maps
    each input variable to its term, and `dropped` does so for an input that could not be checked.
    `unused` is None unless coverage was asked for.
    """

    def __init__(self, subject: Subject, finding: Finding) -> None:
        self._subject = subject
        self._finding = finding
        self.property = finding.stated.name
        self.status: Status = finding.status
        self.tried = finding.tried
        self.satisfied = finding.satisfied
        self.seed = finding.seed
        self.unused = tuple(reports.unused(subject.bench.spec, finding.used)) if subject.counts else None
        self.counterexample = finding.counterexample and self._terms(finding.counterexample.inputs)
        self.dropped = finding.dropped and self._terms(finding.dropped.inputs)

    def _terms(self, inputs: Inputs) -> dict[str, Term]:
        named = zip(self._finding.stated.inputs, inputs, self._subject.forms(inputs), strict=True)
        return {name: Term(self._subject.bench, tree, form) for name, tree, form in named}

    def to_json(self) -> dict[str, Any]:
        """The record of `--format json`."""
        return reports.finding_record(self._finding, Notation(self._subject.bench), self._subject.counts)

    def __bool__(self) -> bool:
        return self.status == "passed"

    def __str__(self) -> str:
        options = ", ".join(f"{name}={value}" for name, value in self._finding.repeating_options.items())
        call = f"test({self.property!r}, {options})"
        notation = Notation(self._subject.bench)
        return reports.finding_text(self._finding, notation, _COLUMNS, None if self.seed is None else call)

    def __repr__(self) -> str:
        return f"<Report {self.property}: {self.status}>"


class _Reports(list[Report]):
    """True only if all have passed, so that `assert language.test()` means what it says."""

    def __bool__(self) -> bool:
        return all(self)


class PropertyError(AlgtError, AssertionError):
    """Some properties have a counterexample, or are inconclusive. `reports` holds those."""

    def __init__(self, failed: Iterable[Report]) -> None:
        self.reports = tuple(failed)
        super().__init__("\n\n".join(map(str, self.reports)))


def searched(
    subjects: Sequence[Subject],
    runs: int | None,
    seconds: float | None,
    seed: int | None,
    jobs: int | None,
    executor: Executor | None,
    bounds: Bounds,
) -> list[Report]:
    for name, value in (("runs", runs), ("jobs", jobs)):
        if value is not None and not (isinstance(value, int) and value > 0):
            raise UsageError(f"{name} is {value!r}; expected a whole number above 0")
    if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
        raise UsageError(f"time is {seconds!r}; expected a number of seconds above 0")
    if seed is not None and not (isinstance(seed, int) and 0 <= seed < 10**18):
        raise UsageError(f"seed is {seed!r}; expected a whole number of at most 18 digits")
    jobs = (jobs or usable_jobs(64)) if executor else usable_jobs(jobs or 1)
    with nullcontext(executor) if executor else workers(jobs) as pool:
        plan = Plan(new_seed() if seed is None else int(seed), runs, seconds, pool, jobs)
        return _Reports(Report(subject, search(subject, plan, bounds)) for subject in subjects)


def checked(
    subjects: Sequence[Subject], examples: Iterable[str | Term | Sequence[str | Term]], bounds: Bounds
) -> list[Report]:
    listed = [examples] if isinstance(examples, str | Term) else list(examples)
    return _Reports(
        Report(subject, try_examples(subject, [_inputs(subject, example) for example in listed], bounds))
        for subject in subjects
    )


def subjects_named(bench: Workbench, names: Sequence[str], coverage: bool) -> list[Subject]:
    return [Subject(bench, number, coverage) for number in property_numbers(bench.spec, names)]


def _inputs(subject: Subject, example: str | Term | Sequence[str | Term]) -> Inputs:
    terms = example if isinstance(example, tuple | list) else [example]
    for term in terms:
        if not isinstance(term, str | Term):
            raise UsageError(f"a term is a str or a Term, not {type(term).__name__}")
    return subject.parse(term_sources([str(term) for term in terms]))
