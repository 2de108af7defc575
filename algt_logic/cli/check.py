"""The `check` command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from ..lint.allowing import Allowances
from ..lint.check import check_spec
from ..render.records import diagnostic_record, plain_record
from ..search.workbench import Workbench
from ..support.errors import Diagnostic, SpecError
from ..support.wording import counted
from . import options as shared
from .console import Exit, complain, say, show, show_record

EXAMPLES = ("stfl.language --strict",)


def configure(parser: ArgumentParser) -> None:
    shared.add_spec(parser)
    parser.add_argument("--strict", action="store_true", help="fail on warnings too")
    parser.add_argument(
        "--function", metavar="F", help="show which inputs reach each clause, and what it returns"
    )
    shared.add_format(parser)


def run(options: Namespace) -> int:
    try:
        bench = shared.open_spec(options)
    except SpecError as refusal:
        return _show_diagnostics(Allowances(None).unsilenced(refusal.diagnostics), options)
    if options.function is not None:
        return _show_function(bench, options)
    diagnostics, omission = check_spec(bench.spec, bench.prover)
    if omission:
        say("\n".join(f"note: {line}" for line in omission.split("\n")))
    return _show_diagnostics(diagnostics, options)


def _show_diagnostics(diagnostics: Sequence[Diagnostic], options: Namespace) -> int:
    errors = sum(found.severity == "error" for found in diagnostics)
    for found in diagnostics:
        if options.format == "json":
            show_record(diagnostic_record(found))
        else:
            show(str(found))
    if options.format == "text":
        show(f"{counted(errors, 'error')}, {counted(len(diagnostics) - errors, 'warning')}")
    return Exit.BAD_INPUT if errors or (options.strict and diagnostics) else Exit.OK


def _show_function(bench: Workbench, options: Namespace) -> int:
    from ..lint.function_profile import profile_function
    from ..render.profiles import profile_text

    profile = profile_function(bench.spec, bench.function(options.function))
    if profile is None:
        complain(f"{options.function} has too many cases for the analysis to finish")
        return Exit.LIMIT
    if options.format == "json":
        show_record(plain_record(profile))
    else:
        show(profile_text(profile))
    return Exit.OK
