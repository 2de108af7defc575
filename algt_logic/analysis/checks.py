"""All that can be said of a spec without running it."""

from __future__ import annotations

from ..errors import Diagnostic, in_file_order
from ..typecheck.typed import Spec
from .allowing import Allowances
from .choices import dead_choices
from .functions import function_warnings


def analyse(spec: Spec) -> list[Diagnostic]:
    """The warnings of loading and the findings of the analyses, but for those that a comment allows."""
    found = [*spec.warnings, *dead_choices(spec), *function_warnings(spec)]
    return list(in_file_order(Allowances(spec).unsilenced(found)))
