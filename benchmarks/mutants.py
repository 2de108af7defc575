"""Plant faults in a spec or a model, by replacing one piece of its text."""

import json
from dataclasses import dataclass
from pathlib import Path

from benchmarks import BenchmarkError


@dataclass(frozen=True)
class Mutant:
    fault: str
    text: str

    def write(self, path: Path) -> Path:
        path.write_text(self.text, "utf-8")
        return path


def load_mutants(base: Path, faults: Path) -> list[Mutant]:
    """Apply each entry of `faults`, a JSON list of objects with `fault`, `replace` and `with`, to `base`."""
    try:
        text = base.read_text("utf-8")
        entries = [(each["fault"], each["replace"], each["with"]) for each in json.loads(faults.read_bytes())]
    except OSError as error:
        raise BenchmarkError(f"cannot read {error.filename}: {error.strerror}") from error
    except (ValueError, KeyError, TypeError) as error:
        raise BenchmarkError(f"{faults} must list objects with fault, replace and with: {error}") from error
    for fault, old, _ in entries:
        if text.count(old) != 1:
            raise BenchmarkError(f"the text to replace for '{fault}' is in {base} {text.count(old)} times")
    return [Mutant(fault, text.replace(old, new)) for fault, old, new in entries]
