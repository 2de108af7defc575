"""Results as Markdown tables, which read well on a terminal and paste into the docs."""

import os
import platform
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.measure import Command, run


@dataclass(frozen=True)
class Target:
    what: str
    who: str
    measured: float | None
    """None if a run that it depends on hit its limit."""
    bound: float
    unit: str
    at_least: bool = False
    caveat: str = ""
    """Why the measurement is not the one that the bound is stated for, if it is not."""

    @property
    def is_missed(self) -> bool:
        if self.caveat:
            return False
        if self.measured is None:
            return True
        return self.measured < self.bound if self.at_least else self.measured > self.bound

    @property
    def verdict(self) -> str:
        if self.caveat:
            return f"not judged: {self.caveat}"
        if self.measured is None:
            return "MISSED: hit a limit"
        return "MISSED" if self.is_missed else "met"


def number(value: float | None, unit: str) -> str:
    if value is None:
        return "-"
    return (f"{value:,.0f}" if value >= 100 else f"{value:.3g}") + unit


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    if not rows:
        return
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    print(f"\n## {title}\n")
    for row in (header, ["-" * width for width in widths], *rows):
        print("|", " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)), "|")
    sys.stdout.flush()


def print_targets(title: str, targets: Sequence[Target]) -> None:
    rows = [
        (
            target.what,
            target.who,
            number(target.measured, target.unit),
            ("≥ " if target.at_least else "≤ ") + number(target.bound, target.unit),
            target.verdict,
        )
        for target in targets
    ]
    print_table(title, ("Measure", "Of", "Result", "Target", "Verdict"), rows)


def print_machine() -> None:
    versions = [
        run(Command((tool, "--version")), limit=30).stdout.strip().removeprefix("Welcome to ").rstrip(".")
        for tool in ("swipl", "racket")
        if shutil.which(tool)
    ]
    versions += (
        [f"Maude {run(Command(('maude', '--version')), 30).stdout.strip()}"] if shutil.which("maude") else []
    )
    system = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print("; ".join([system, f"Python {platform.python_version()}", *versions]), flush=True)
