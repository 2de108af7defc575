"""The `parse` command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..grammar.trees import Tree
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
    drawn: list[tuple[Tree, str]] = []
    codes = [_parse(bench, form, sources, options, drawn) for sources in terms]
    if drawn:
        from ..render.svg.trees import trees_svg

        show(trees_svg(drawn, Notation(bench), options.full).removesuffix("\n"))
    return max(codes, default=Exit.OK)


def _parse(
    bench: Workbench,
    form: str | None,
    sources: list[Source],
    options: Namespace,
    drawn: list[tuple[Tree, str]],
) -> int:
    """Prints the tree, or adds it to those that are `drawn` in one picture."""
    check_count("parse", [form or "of any form"], len(sources))
    try:
        program = bench.programs("parse", sources, [form])[0] if form else bench.parse_any(sources[0])
    except TermError as refusal:
        return shared.refuse_term(refusal, options, {"form": form})
    if options.format == "json":
        show_record(
            {"form": program.form, "tokens": list(program.tree.tokens()), "tree": tree_records(program.tree)}
        )
    elif options.format == "svg":
        drawn.append((program.tree, program.form))
    else:
        show("\n".join(tree_lines(program.tree)))
    return Exit.OK
