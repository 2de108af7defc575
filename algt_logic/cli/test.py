"""The `test` command."""

from __future__ import annotations

import re
import shlex
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator, Sequence
from functools import partial

from ..render import findings as reports
from ..render.notation import Notation
from ..search.properties.batches import usable_jobs, workers
from ..search.properties.findings import Finding
from ..search.properties.hunt import DEFAULT_RUNS, Plan, new_seed, property_numbers, search, try_examples
from ..search.properties.trials import Inputs, Subject
from ..support.errors import TermError, UsageError
from ..support.source import Source
from ..support.wording import one_of
from . import options as shared
from .console import Exit, StatusLine, columns, say, show, show_record, status_line

EXAMPLES = (
    "stfl.language",
    "stfl.language -p Preservation --time 30 --jobs 4",
    "stfl.language --file programs.txt --lines --coverage",
)
_BAR = 20


def configure(parser: ArgumentParser) -> None:
    shared.add_spec(parser)
    add = parser.add_argument
    add("-p", "--property", action="append", default=[], help="test only this one (repeatable)")
    add("--runs", metavar="N", type=shared.positive, help=f"inputs per property (default: {DEFAULT_RUNS})")
    add("--time", metavar="SECONDS", type=shared.seconds, help="per property; lifts the default of --runs")
    add("--seed", metavar="N", type=_seed, help="with the same --runs, results repeat (default: a new one)")
    add("--jobs", metavar="N", type=shared.positive, default=1, help="processes to search in (default: 1)")
    add("--coverage", action="store_true", help="list the rules and function clauses that were never used")
    add("--file", help="check this example instead (- is standard input); tabs separate inputs")
    add("--lines", action="store_true", help="take each non-empty line of the file as one example")
    shared.add_format(parser)
    shared.add_bounds(parser)


def run(options: Namespace) -> int:
    bench = shared.open_spec(options)
    subjects = [Subject(bench, n, options.coverage) for n in property_numbers(bench.spec, options.property)]
    examples = [source for sources in shared.term_lists(options, []) for source in sources]
    refusals: dict[str, None] = {}
    if options.file is None:
        findings = _searched(subjects, options)
    else:
        findings = _checked(subjects, examples, refusals, options)
    statuses, used, gap = set(), 0, ""
    for finding in findings:
        statuses.add(finding.status)
        used |= finding.used
        repeat = _repeat(finding, options)
        if options.format == "json":
            show_record(
                {**reports.finding_record(finding, Notation(bench), options.coverage), "repeat": repeat}
            )
        else:
            show(gap + reports.finding_text(finding, Notation(bench), columns(), repeat))
            gap = "\n" if finding.counterexample or finding.dropped else ""
    if options.coverage and options.format == "text":
        show("\n" + reports.coverage_text(bench.spec, used))
    if refusals:
        return Exit.BAD_INPUT
    if "counterexample" in statuses:
        return Exit.NO_PROOF
    return Exit.LIMIT if "inconclusive" in statuses else Exit.OK


def _searched(subjects: Sequence[Subject], options: Namespace) -> Iterator[Finding]:
    seed, jobs = new_seed() if options.seed is None else options.seed, usable_jobs(options.jobs)
    with workers(jobs) as executor:
        for subject in subjects:
            with status_line() as line:
                progress = partial(_show_progress, line, subject.stated.name)
                plan = Plan(seed, options.runs, options.time, executor, jobs, progress)
                finding = search(subject, plan, shared.bounds(options, line))
            yield finding


def _checked(
    subjects: Sequence[Subject], examples: Sequence[Source], refusals: dict[str, None], options: Namespace
) -> Iterator[Finding]:
    """An example that does not parse is reported once, is added to `refusals`, and does not stop the rest."""
    if given := [f"--{name}" for name in ("runs", "time", "seed") if getattr(options, name) is not None]:
        raise UsageError(f"--file checks your own examples, so it does not go with {one_of(given)}")
    for subject in subjects:
        parsed: list[Inputs] = []
        for example in examples:
            try:
                parsed.append(subject.parse(_fields(example, len(subject.stated.inputs))))
            except (TermError, UsageError) as refusal:
                place = f"{example.name}:{example.first_line}: error: "
                message = str(refusal) if isinstance(refusal, TermError) else place + _needs(subject)
                if message not in refusals:
                    refusals[message] = None
                    say(message)
        with status_line() as line:
            finding = try_examples(subject, parsed, shared.bounds(options, line))
        yield finding


def _fields(example: Source, count: int) -> list[Source]:
    if count == 1:
        return [example]
    return [example._replace(text=field) for field in example.text.split("\t") if field.strip()]


def _needs(subject: Subject) -> str:
    name, inputs = subject.stated.name, one_of(subject.stated.inputs, "and")
    wanted = f"needs {inputs}, parted by tabs" if inputs else "has no inputs"
    return f"{name} {wanted}; -p picks the properties to test"


def _show_progress(line: StatusLine, name: str, share: float, satisfied: int) -> None:
    line.update(f"{name} [{'#' * round(share * _BAR):-<{_BAR}}] {satisfied:,} met the premises")


def _repeat(finding: Finding, options: Namespace) -> str | None:
    if finding.seed is None:
        return None
    changes = [word for name in options.changes for word in ("-c", name)]
    words = ["algt-logic", "test", options.spec, *changes, "-p", finding.stated.name]
    words += [word for name, value in finding.repeating_options.items() for word in (f"--{name}", str(value))]
    return shlex.join(words + (["--coverage"] if options.coverage else []))


def _seed(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text):
        raise ArgumentTypeError(f"expected a whole number of at most 18 digits, not {text}")
    return int(text)
