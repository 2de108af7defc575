"""All diagnostics of a spec: the static ones, and those that take proofs."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import Diagnostic, EngineError, in_file_order
from ..proving.prover import Prover
from ..typecheck.typed import Spec
from .checks import analyse
from .overlaps import overlapping_rules


class Findings(NamedTuple):
    """`omission` tells which analysis could not run, and why."""

    diagnostics: tuple[Diagnostic, ...]
    omission: str | None = None


def full_check(spec: Spec, prover: Prover) -> Findings:
    found = analyse(spec)
    try:
        return Findings(in_file_order(found + overlapping_rules(spec, prover)))
    except EngineError as problem:
        return Findings(tuple(found), f"skipped the search for overlapping rules: {problem}")
