"""What is timed: a program, its answer, and who can give that."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from benchmarks import programs
from benchmarks.measure import Run
from benchmarks.product import EXIT_NEGATIVE, json_lines
from benchmarks.programs import Notation

_JSON = ("prove", "--no-proof", "--format=json")


def _outputs(run: Run) -> str:
    return " ".join(json_lines(run, 0)[0]["outputs"])


def _cause(run: Run) -> str:
    return str(json_lines(run, EXIT_NEGATIVE)[0]["explanation"]["cause"])


def _distinct_results(run: Run) -> str:
    lines = run.stdout.splitlines()
    if run.exit_code != 0 or len(set(lines)) != len(lines):
        raise run.complaint("a crash, or a result twice")
    return str(len(lines))


def _printed_space(run: Run) -> str:
    """The numbers of states and of steps."""
    steps = re.findall(r"^\d+ → \d+ +(.*?) +\[", re.sub("[«»]", "", run.stdout), re.MULTILINE)
    if run.exit_code != 0:
        raise run.complaint("crashed")
    return f"{len(set(steps)) + 1}, {len(steps)}"


def _triangle(size: int) -> str:
    return str(size * (size + 1) // 2)


def _space(size: int) -> str:
    return f"{(size + 1) ** 4}, {4 * size * (size + 1) ** 3}"


def _store(size: int) -> str:
    values: dict[int, int] = {}
    for i in range(size):
        values[i % 10] = values.get((i + 1) % 10, 0) + 2 * i
    return "".join(f"x{name} = {value}, " for name, value in values.items()) + "{}"


@dataclass(frozen=True)
class Workload:
    name: str
    language: str
    """The stem of a spec in benchmarks/specs, or else the name of a bundled one."""
    relation: str
    program: Callable[[int, Notation], str]
    answer: Callable[[int], str]
    size: int
    """The size at which the targets are stated."""
    quick_size: int
    peers: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For each peer that can run it, the stem of its file and the arguments for that."""
    command: tuple[str, ...] = _JSON
    read: Callable[[Run], str] = _outputs
    peer_answer: Callable[[int], str] | None = None
    """What the peers give, if that is not the `answer`."""
    redex_size: int | None = None
    """A size that Redex finishes in seconds, if it is not to run at the same one."""
    tenth: Callable[[int], int] = lambda size: max(1, size // 10)
    """The size at which there is about a tenth as much."""


def _lambda(job: str) -> dict[str, tuple[str, ...]]:
    return {"floor": ("lambda", job), "redex": ("lambda", job)}


# fmt: off
_STATES = Workload(
    "states", "counters", "→", programs.counters, _space, 17, 2, {"maude": ("counters",)},
    ("trace", "--all", "--max-steps=100000000"), _printed_space, _space,
    tenth=lambda size: max(1, round((size + 1) / 10**0.25) - 1),
)
_CLOSURE = replace(
    _STATES, name="closure", relation="→*", answer=lambda n: str((n + 1) ** 4),
    command=("prove", "--no-proof"), read=_distinct_results,
)
WORKLOADS = {workload.name: workload for workload in (
    Workload("sum", "lambda", "→*", programs.right_sum, _triangle, 1_000, 30, _lambda("evaluate"),
             redex_size=200),
    Workload("loop", "imp", "⇒", programs.loop, lambda n: f"n ↦ 0, s ↦ {_triangle(n)}, ∅", 100_000, 100,
             {"floor": ("imp", "run"), "redex": ("imp", "run")}, redex_size=1_000),
    Workload("lets", "lambda", "→*", programs.lets, lambda n: str(n + 1), 100, 10, _lambda("evaluate")),
    Workload("typing", "lambda", "::", programs.typing, lambda _: "Int", 5_000, 20, _lambda("type"),
             redex_size=200),
    _STATES,
    _CLOSURE,
    replace(_CLOSURE, name="closure-left", relation="⇝"),
    replace(_CLOSURE, name="normal-forms", relation="⇓", answer=lambda _: "<0, 0, 0, 0>",
            command=_JSON, read=_outputs),
    Workload("list", "ml.language", "⇓", programs.list_sum, _triangle, 3_000, 20, {"floor": ("ml",)},
             (*_JSON, "--max-memory=200M")),
    Workload("rename", "lambda.language", "→", programs.capture, lambda n: "\\y1. " * n + "y", 3_000, 20),
    Workload("program", "imp.language", "⇒", programs.assignments, _store, 20_000, 200, {"lark": ("lalr",)},
             peer_answer=str),
    Workload("contexts", "records.language", "→*", programs.left_sum, _triangle, 1_000, 30,
             {"redex": ("lambda", "evaluate")}),
    Workload("congruence", "stfl.language", "→*", programs.left_sum, _triangle, 1_000, 30),
    Workload("endless", "imp", "⇒", programs.endless, lambda _: "loop", 20_000, 20, read=_cause),
)}
# fmt: on
