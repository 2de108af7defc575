"""The `parse` command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..grammar.outline import Placed, tokens
from ..grammar.parser import Program
from ..render.notation import Notation
from ..render.records import tree_records
from ..render.text import tree_lines
from ..search.workbench import Workbench, check_count
from ..support.errors import TermError
from ..support.source import Source
from . import options as shared
from .console import Exit, show, show_record

EXAMPLES = (
    'stfl.language "If True Then 1 + 2 Else 3"',
    'stfl.language "Int -> Int -> Bool" --as type',
    'stfl.language "f 1 + 2" --format svg > tree.svg',
)


def configure(parser: ArgumentParser) -> None:
    shared.add_spec(parser)
    shared.add_terms(parser, "the text to parse")
    parser.add_argument("--as", dest="form", metavar="FORM", help="(default: the first form that parses it)")
    shared.add_format(parser, "svg")
    parser.add_argument("--full", action="store_true", help="for svg: draw a huge tree whole")


def run(options: Namespace) -> int:
    bench = shared.open_spec(options)
    form = None if options.form is None else bench.form(options.form)
    terms = shared.term_lists(options, options.terms)
    programs = [_parse(bench, form, sources, options) for sources in terms]
    drawn = [(program.tree, program.form) for program in programs if program and options.format == "svg"]
    if drawn:
        from ..render.svg.trees import trees_svg

        show(trees_svg(drawn, Notation(bench), options.full).removesuffix("\n"))
    return Exit.OK if all(programs) else Exit.BAD_INPUT


def _parse(bench: Workbench, form: str | None, sources: list[Source], options: Namespace) -> Program | None:
    """Prints the tree, unless all are to be drawn in one picture."""
    check_count("parse", [form or "of any form"], len(sources))
    try:
        program = bench.programs("parse", sources, [form])[0] if form else bench.parse_any(sources[0])
    except TermError as refusal:
        shared.refuse_term(refusal, options, {"form": form})
        return None
    grammar, root = bench.spec.grammar, Placed(program.tree, program.form)
    if options.format == "json":
        show_record(
            {"form": program.form, "tokens": list(tokens(grammar, root)), "tree": tree_records(grammar, root)}
        )
    elif options.format == "text":
        show("\n".join(tree_lines(grammar, root)))
    return program
