"""The `apply` command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..grammar.trees import Tree
from ..render.explanation_text import explanation_text
from ..render.explanations import explanation_of
from ..render.notation import Notation
from ..render.records import Record, plain_record
from ..render.text import term_text
from ..search.derivations import Question
from ..search.workbench import Workbench
from ..spec.typed import Function
from ..support.display import printable
from ..support.errors import TermError
from ..support.source import Source
from . import options as shared
from .console import EXIT_FOR_STATUS, Exit, show, show_record, status_line, uses_colour

EXAMPLES = ('stfl.language dom "(Int -> Bool) -> Int"',)


def configure(parser: ArgumentParser) -> None:
    shared.add_spec(parser)
    parser.add_argument("function", metavar="FUNCTION")
    shared.add_terms(parser, "one for each parameter")
    shared.add_format(parser)
    shared.add_explain(parser)
    shared.add_bounds(parser)


def run(options: Namespace) -> int:
    bench = shared.open_spec(options)
    function = bench.function(options.function)
    calls = shared.term_lists(options, options.terms)
    return max((_apply(bench, function, sources, options) for sources in calls), default=Exit.OK)


def _apply(bench: Workbench, function: Function, sources: list[Source], options: Namespace) -> int:
    record: Record = {"function": function.name, "inputs": [one.text for one in sources], "output": None}
    try:
        trees = [program.tree for program in bench.programs(function.name, sources, function.parameters)]
    except TermError as refusal:
        return shared.refuse_term(refusal, options, record)
    with status_line() as line:
        bounds = shared.bounds(options, line)
        result = bench.prover.apply(function.name, trees, bounds)
        if isinstance(result, Tree):
            record |= {"status": "proved", "output": bench.printer.text(result, function.result)}
            text = "\n".join(map(printable, record["output"].split("\n")))
            if uses_colour() and "\n" not in text:
                text = term_text(result, function.result, Notation(bench), colour=True)
        else:
            record["status"] = "limit" if result else "failed"
            question = Question(function, tuple(trees))
            text = printable(
                f"{'unknown' if result else 'no result'}: {Notation(bench, 100).question(question)}"
            )
            if result or options.explain != "none":
                depth = shared.explanation_depth(options)
                why = explanation_of(bench.why(question, result, bounds, depth), Notation(bench))
                record["explanation"] = plain_record(why)
                text += "\n" + explanation_text(why, options.explain == "all")
    if options.format == "json":
        show_record(record)
    else:
        show(text)
    return EXIT_FOR_STATUS[record["status"]]
