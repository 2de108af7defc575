"""The options that several commands share, and what is made of them."""

from __future__ import annotations

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence

from ..render.records import Record, plain_record
from ..search.runner import Bounds
from ..search.workbench import Workbench, term_sources
from ..support.errors import TermError, UsageError
from ..support.files import MAX_FILE_BYTES, decode, read_source
from ..support.limits import DEFAULT_MAX_MEMORY, DEFAULT_TIMEOUT, LEAST_MEMORY, MOST_MEMORY
from ..support.source import Source
from .console import Exit, StatusLine, say, show_record, standard_input

_DEEPEST_EXPLANATION = 50


def add_spec(parser: ArgumentParser) -> None:
    add = parser.add_argument
    parser.set_defaults(bench=None)
    add("spec", metavar="SPEC", help="a .language file, or the name of a bundled one")
    meaning = "apply a changes file (repeatable)"
    add("-c", "--changes", metavar="FILE", action="append", default=[], help=meaning)


def add_terms(parser: ArgumentParser, meaning: str) -> None:
    parser.add_argument("terms", metavar="TERM", nargs="*", help=meaning)
    add_file(parser)


def add_file(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--file", help="read the last term from a file (- is standard input)")
    add("--lines", action="store_true", help="take each non-empty line of the file as one term")


def add_format(parser: ArgumentParser, *more: str) -> None:
    parser.add_argument("--format", choices=["text", "json", *more], default="text", help="(default: text)")


def add_bounds(parser: ArgumentParser) -> None:
    add = parser.add_argument
    meaning = "for each goal (default: 60)"
    add("--timeout", metavar="SECONDS", type=seconds, default=DEFAULT_TIMEOUT, help=meaning)
    meaning = "such as 500M (default: 2G)"
    add("--max-memory", metavar="SIZE", type=_size, default=DEFAULT_MAX_MEMORY, help=meaning)


def add_explain(parser: ArgumentParser) -> None:
    add = parser.add_argument
    meaning = "on failure, show the attempt that got furthest (default), every rule, or nothing"
    add("--explain", choices=["furthest", "all", "none"], default="furthest", help=meaning)
    add("--depth", metavar="N", type=positive, default=3, help="for --explain all (default: 3)")


def explanation_depth(options: Namespace) -> int | None:
    return min(options.depth, _DEEPEST_EXPLANATION) if options.explain == "all" else None


def open_spec(options: Namespace) -> Workbench:
    """The REPL sets `bench` to the spec that it holds."""
    return options.bench or Workbench.open(options.spec, options.changes)


def bounds(options: Namespace, status: StatusLine) -> Bounds:
    return Bounds(options.timeout, options.max_memory, status.searching)


def term_lists(options: Namespace, terms: Sequence[str]) -> list[list[Source]]:
    """The terms of each goal: those on the command line, and then the file, or one line of it."""
    given = term_sources(terms)
    if options.file is None:
        if options.lines:
            raise UsageError("--lines needs --file (use --file - for standard input)")
        return [given]
    if options.file == "-":
        with standard_input() as stream:
            source = decode("<stdin>", stream.read(MAX_FILE_BYTES + 1), TermError)
    else:
        source = read_source(options.file, TermError)
    if not options.lines:
        return [[*given, source]]
    if not source.text.strip():
        say(f"warning: {source.name} has no terms, so nothing is checked")
    lines = enumerate(source.text.split("\n"), 1)
    return [[*given, Source(source.name, line, number)] for number, line in lines if line.strip()]


def refuse_term(refusal: TermError, options: Namespace, record: Record) -> int:
    """Report a term that does not parse, so that the lines after it can go on."""
    say(str(refusal))
    if options.format == "json":
        from ..render.explanations import Explanation

        first = refusal.diagnostics[0]
        explanation = plain_record(Explanation("unparsable", first.message, place=first.span))
        show_record({**record, "status": "unparsable", "explanation": explanation})
    return Exit.BAD_INPUT


def seconds(text: str) -> float:
    try:
        value = float(text.removesuffix("s"))
    except ValueError:
        value = math.nan
    if not value > 0:
        raise ArgumentTypeError(f"expected a number of seconds above 0, not {text}")
    return value


def positive(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", text) or int(text) == 0:
        raise ArgumentTypeError(f"expected a whole number above 0, not {text}")
    return int(text)


def _size(text: str) -> int:
    found = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?(?:E\+?[0-9]+)?|INF) ?([KMGT]?)(?:I?B)?", text.upper())
    size = float(found[1]) * 1024 ** " KMGT".index(found[2] or " ") if found else 0
    if size < LEAST_MEMORY:
        raise ArgumentTypeError(f"expected a size of at least 1M, such as 500M or 2G, not {text}")
    return int(min(size, MOST_MEMORY))
