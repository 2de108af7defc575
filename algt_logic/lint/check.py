"""All diagnostics of a spec that loads."""

from __future__ import annotations

from typing import NamedTuple

from ..search.prover import Prover
from ..spec.typed import Spec
from ..support.errors import Diagnostic, EngineError, in_file_order
from .allowing import Allowances
from .dead_choices import dead_choices
from .function_warnings import function_warnings
from .overlapping_rules import overlapping_rules

_STATIC_CHECKS = (dead_choices, function_warnings)


class Checked(NamedTuple):
    """`omission` tells which analysis could not run, and why."""

    diagnostics: tuple[Diagnostic, ...]
    omission: str | None = None


def static_diagnostics(spec: Spec) -> list[Diagnostic]:
    """The warnings of loading and all that needs no proof, but for those that a comment allows."""
    found = [*spec.warnings, *(one for check in _STATIC_CHECKS for one in check(spec))]
    return list(in_file_order(Allowances(spec).unsilenced(found)))


def check_spec(spec: Spec, prover: Prover) -> Checked:
    found = static_diagnostics(spec)
    try:
        return Checked(in_file_order(found + overlapping_rules(spec, prover)))
    except EngineError as problem:
        return Checked(tuple(found), f"skipped the search for overlapping rules: {problem}")
