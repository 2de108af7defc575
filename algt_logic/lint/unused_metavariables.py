"""The warning unused-metavariable: a root is declared, and nothing mentions it."""

from __future__ import annotations

from collections.abc import Iterator

from ..support.errors import Diagnostic, warning
from .inspection import Inspection


def unused_metavariables(inspection: Inspection) -> Iterator[Diagnostic]:
    spec = inspection.spec
    declared = spec.metavariables or ()
    for root, sort, span, is_used in declared:
        if not is_used:
            is_alone = sum(other.sort == sort for other in declared) == 1
            subset = spec.subsets.get(root) if is_alone else None
            kind = "metavariable" if subset is None else "context" if subset.hole else "subset"
            yield warning("unused-metavariable", f"the {kind} {root} is never used; remove it", span)
