"""The `query` command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from contextlib import closing

from ..render.answers import answer_record, answer_text, ending_text
from ..render.notation import Notation
from ..search.gaps import Gap, extent
from ..search.holes import parse_pattern
from ..search.query import Wanted, search
from ..search.workbench import check_count, term_sources
from ..support.errors import UsageError
from ..support.limits import SHOWN_NODES
from . import options as shared
from .console import Exit, columns, say, show, show_record, status_line, uses_colour

EXAMPLES = (
    "stfl.language -r :: '?e' 'Int -> Bool'",
    r"stfl.language -r '->*' '(\x:Int. x + ?{n:number}) 40' 42 -n 1",
    "stfl.language --function dom '?T' Int -n 3",
)
_EXITS = {"divergent": Exit.DIVERGENT, "unknown": Exit.LIMIT}


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    shared.add_spec(parser)
    meaning = "each argument, outputs too; ?name or ?{name:form} is a hole"
    add("arguments", metavar="ARG", nargs="*", help=meaning)
    add("-r", "--relation", metavar="REL", help="a symbol, pronunciation or ASCII spelling")
    add("--function", metavar="F", help="in place of -r; give its arguments and then its result")
    add("-n", "--answers", metavar="N", type=shared.positive, default=10, help="(default: 10)")
    add("--proof", action="store_true", help="show the derivation of each answer")
    meaning = "give every free number and name, not one that stands for all"
    add("--all-leaves", action="store_true", help=meaning)
    shared.add_format(parser)
    shared.add_bounds(parser)


def run(options: Namespace) -> int:
    bench = shared.open_spec(options)
    if (options.relation is None) == (options.function is None):
        raise UsageError("query needs either -r REL or --function F")
    if options.function and options.proof:
        raise UsageError("a function has no derivation to show; leave out --proof")
    subject = (
        bench.relation(options.relation) if options.function is None else bench.function(options.function)
    )
    forms = subject.forms
    check_count(f"a query of {subject.name}", forms, len(options.arguments))
    pattern = parse_pattern(bench.parser, term_sources(options.arguments), forms, bench.spec.subsets.values())
    nodes = 0 if not options.proof else SHOWN_NODES if options.format == "text" else None
    wanted, count = Wanted(options.answers, options.all_leaves, nodes), 0
    with status_line() as status:
        solutions = search(bench, subject, pattern, wanted, shared.bounds(options, status))
        with closing(solutions):
            while True:
                try:
                    solution = next(solutions)
                except StopIteration as stop:
                    gaps: list[Gap] = stop.value
                    break
                status.clear()
                if options.format == "json":
                    show_record(answer_record(solution, subject, Notation(bench)))
                else:
                    show(answer_text(solution, subject, Notation(bench), columns(), uses_colour()))
                count += 1
    say(ending_text(gaps, count, Notation(bench)))
    return Exit.OK if count else _EXITS.get(extent(gaps), Exit.NO_PROOF)
