"""algt-logic as the benchmarks see it: a command line on one carrier, that answers in JSON."""

import importlib.util
import json
import shutil
import sysconfig
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.measure import Command, Run

CARRIERS = ("janus", "process")
INSTALLED_COMMAND = (str(Path(sysconfig.get_path("scripts")) / "algt-logic"),)
EXIT_NEGATIVE = 1
EXIT_LIMIT = 4


@dataclass(frozen=True)
class Product:
    carrier: str
    executable: tuple[str, ...] = INSTALLED_COMMAND

    @property
    def name(self) -> str:
        return f"algt-logic ({self.carrier})"

    def command(self, *arguments: object, stdin: str = "") -> Command:
        return Command((*self.executable, *map(str, arguments)), stdin, {"ALGT_LOGIC_ENGINE": self.carrier})

    def json_command(self, *arguments: object, stdin: str = "") -> Command:
        return self.command(*arguments, "--format", "json", stdin=stdin)


def is_available(carrier: str) -> bool:
    if carrier == "janus":
        return importlib.util.find_spec("janus_swi") is not None
    return shutil.which("swipl") is not None


def json_lines(run: Run, *exit_codes: int) -> list[dict[str, Any]]:
    """The objects that a run printed. It must have printed some, and ended with one of `exit_codes`."""
    if run.exit_code not in exit_codes:
        raise run.complaint("unexpected exit code")
    try:
        objects = [json.loads(line) for line in run.stdout.split("\n") if line]
    except ValueError as error:
        raise run.complaint("the output is not JSON") from error
    if not objects:
        raise run.complaint("no output")
    return objects


def same_term(left: str, right: str) -> bool:
    """Compare without white space, which each contestant lays out in its own way."""
    return "".join(left.split()) == "".join(right.split())
