"""Compile and start the Redex models."""

from pathlib import Path

from benchmarks import HERE
from benchmarks.measure import Command, run

MODELS = HERE / "redex"
_COMPILE_LIMIT = 600


def compile_model(model: Path) -> None:
    """Compile ahead of time, as users of Redex do, so that no timing includes macro expansion."""
    result = run(Command(("raco", "make", str(model))), _COMPILE_LIMIT)
    if result.exit_code != 0:
        raise result.complaint("the Redex model does not compile")


def command(model: Path, *arguments: object, stdin: str = "") -> Command:
    return Command(("racket", str(model), *map(str, arguments)), stdin)
