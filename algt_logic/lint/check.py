"""All diagnostics of a spec that loads."""

from __future__ import annotations

from typing import NamedTuple

from ..search.prover import Prover
from ..spec.typed import Spec
from ..support.errors import Diagnostic, in_file_order
from .context_forms import context_forms
from .dead_choices import dead_choices
from .form_names import form_names
from .function_warnings import function_warnings
from .idle_binders import idle_binders
from .inspection import Analysis, Inspection
from .look_alikes import look_alikes
from .overlapping_rules import overlapping_rules
from .precedence import precedence
from .unquoted_keywords import unquoted_keywords

_ANALYSES: dict[str, Analysis] = {
    "dead choices": dead_choices,
    "operators without precedence": precedence,
    "binders that bind nothing": idle_binders,
    "mistakes in functions": function_warnings,
    "unquoted keywords": unquoted_keywords,
    "variables named like a form": form_names,
    "contexts named like a form": context_forms,
    "choices that look alike": look_alikes,
    "overlapping rules": overlapping_rules,
}
_HABITS_FROM_PAPER = (unquoted_keywords, form_names, context_forms)
"""In paper notation these are no mistakes."""


class Checked(NamedTuple):
    """`omission` has a line for each analysis that was skipped or cut short, with the reason."""

    diagnostics: tuple[Diagnostic, ...]
    omission: str | None = None


def check_spec(spec: Spec, prover: Prover | None) -> Checked:
    """The warnings of loading and of each analysis, but for those that a comment allows."""
    inspection = Inspection(spec, prover)
    wanted = (_paper_analyses() if spec.is_paper else _ANALYSES).items()
    found = [*spec.warnings, *(one for entry in wanted for one in inspection.run(*entry))]
    diagnostics = in_file_order(inspection.allowances.unsilenced(_each_error_once(found)))
    return Checked(diagnostics, "\n".join(inspection.unfinished.notes()) or None)


def _each_error_once(found: list[Diagnostic]) -> list[Diagnostic]:
    """Many proofs may come to one error, each by its own way. The first counts."""
    first = {(one.code, one.span): one for one in reversed(found) if one.severity == "error"}
    return [one for one in found if first.get((one.code, one.span), one) is one]


def _paper_analyses() -> dict[str, Analysis]:
    """Imported late, since they bring the reader with them."""
    from .ambiguous_contexts import unused_contexts
    from .self_dependence import self_dependence
    from .unused_metavariables import unused_metavariables

    return {
        "goals that depend on themselves": self_dependence,
        **{search: one for search, one in _ANALYSES.items() if one not in _HABITS_FROM_PAPER},
        "ambiguous contexts": unused_contexts,
        "unused metavariables": unused_metavariables,
    }


def static_diagnostics(spec: Spec) -> list[Diagnostic]:
    """Those that need no proof."""
    return list(check_spec(spec, None).diagnostics)
