"""The `check` command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..errors import SpecError, counted
from ..render.records import diagnostic_record
from . import options as shared
from .console import Exit, show, show_record

EXAMPLES = ("stfl.language --strict",)


def configure(parser: ArgumentParser) -> None:
    shared.add_spec(parser)
    parser.add_argument("--strict", action="store_true", help="fail on warnings too")
    shared.add_format(parser)


def run(options: Namespace) -> int:
    try:
        diagnostics = shared.open_spec(options).spec.warnings
    except SpecError as refusal:
        diagnostics = refusal.diagnostics
    errors = sum(found.severity == "error" for found in diagnostics)
    for found in diagnostics:
        if options.format == "json":
            show_record(diagnostic_record(found))
        else:
            show(str(found))
    if options.format == "text":
        show(f"{counted(errors, 'error')}, {counted(len(diagnostics) - errors, 'warning')}")
    return Exit.BAD_INPUT if errors or (options.strict and diagnostics) else Exit.OK
