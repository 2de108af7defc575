"""The `prove` command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..grammar.parser import Program
from ..render import records
from ..render.runs import terminal_width
from ..render.text import is_shortened, proof_text, term_text
from ..search.derivations import Derivation
from ..search.notation import judgement
from ..search.prover import Outcome
from ..search.workbench import Workbench
from ..spec.typed import Relation
from ..support.display import printable
from ..support.errors import TermError, UsageError
from ..support.limits import SHOWN_NODES
from ..support.source import Source
from ..support.wording import one_of
from . import options as shared
from .console import EXIT_FOR_STATUS, Exit, columns, say, show, show_record, status_line, uses_colour
from .refusals import refuse_term

if TYPE_CHECKING:
    from ..render.figures import Exhibit
    from ..search.explain.model import Explanation

EXAMPLES = (
    r'stfl.language "(\x:Int. x+1) 41"',
    r"stfl.language -r '|-' 'b : Bool, {}' 'If b Then 1 Else 2'",
    r"stfl.language -r '->*' '1 + 2 + 3' --no-proof --format json",
    r"stfl.language -r :: '(\x:Int. x+1) 41' --format html > proof.html",
)
_PICTURES = ("latex", "svg", "html")
_VERDICTS = {"failed": "no proof", "divergent": "divergent", "limit": "unknown"}


class Result(NamedTuple):
    outcome: Outcome
    explanation: Explanation | None


def configure(parser: ArgumentParser) -> None:
    shared.add_spec(parser)
    shared.add_terms(parser, "one for each input of the relation")
    parser.add_argument(
        "-r",
        "--relation",
        metavar="REL",
        help="a symbol, pronunciation or ASCII spelling (default: all that fit)",
    )
    shared.add_format(parser, *_PICTURES)
    parser.add_argument("--fragment", action="store_true", help="for latex: no preamble, to \\input")
    parser.add_argument("--no-proof", action="store_true", help="show the result alone")
    parser.add_argument("--full", action="store_true", help="show a huge proof whole")
    parser.add_argument("--stats", action="store_true", help="count the attempts and successes of each rule")
    shared.add_explain(parser)
    shared.add_bounds(parser)


def run(options: Namespace) -> int:
    if options.fragment and options.format != "latex":
        raise UsageError("--fragment needs --format latex")
    bench = shared.open_spec(options)
    relation = None if options.relation is None else bench.relation(options.relation)
    goals = shared.term_lists(options, options.terms)
    exhibits: list[Exhibit] = []
    codes = [_prove_terms(bench, relation, sources, options, exhibits) for sources in goals]
    if exhibits:
        from ..render.pictures import exhibits_text

        show(exhibits_text(exhibits, bench.notation(), options.format, options.fragment).removesuffix("\n"))
    return max(codes, default=Exit.OK)


def _prove_terms(
    bench: Workbench,
    relation: Relation | None,
    sources: list[Source],
    options: Namespace,
    exhibits: list[Exhibit],
) -> int:
    """Prints the results, or adds them to the `exhibits` of the one picture that shows all goals."""
    try:
        goals = _goals(bench, relation, sources)
    except TermError as refusal:
        symbol = relation and relation.symbol
        return refuse_term(
            refusal, options, {"relation": symbol, "inputs": [source.text for source in sources]}
        )
    results = []
    for declared, programs in goals:
        results.append(_prove(bench, declared, programs, options))
        if options.format == "json":
            show_record(_record(bench, results[-1], options))
        elif options.format in _PICTURES:
            exhibits.append(_exhibit(bench, results[-1], options, is_titled=relation is None))
        else:
            _show_text(bench, results[-1], options, is_titled=relation is None)
    if options.format == "text" and relation is None:
        _show_summary(bench, results)
    codes = [EXIT_FOR_STATUS[result.outcome.status] for result in results]
    return Exit.OK if Exit.OK in codes else max(codes)


def _goals(
    bench: Workbench, relation: Relation | None, sources: list[Source]
) -> list[tuple[Relation, list[Program]]]:
    if relation:
        return [(relation, bench.programs(relation.symbol, sources, relation.input_forms))]
    relations = [declared for declared in bench.spec.relations.values() if len(declared.inputs) == 1]
    if not bench.spec.relations:
        raise UsageError("the spec declares no relations; try the parse or apply command")
    if not sources:
        raise UsageError("expected a TERM to prove something of, or --file FILE")
    if len(sources) > 1 or not relations:
        symbols = one_of(bench.spec.relations)
        raise UsageError(
            f"without -r, prove takes one term, in quotes, for the one-input relations; -r takes {symbols}"
        )
    programs = bench.readings(sources[0], [declared.input_forms[0] for declared in relations])
    return [(r, [programs[r.input_forms[0]]]) for r in relations if r.input_forms[0] in programs]


def _shown_nodes(options: Namespace) -> int | None:
    if options.no_proof:
        return 1
    if options.full or options.format == "json":
        return None
    if options.format == "text":
        return SHOWN_NODES
    from ..render import pictures as exhibits

    return exhibits.SHOWN_NODES[options.format]


def _prove(bench: Workbench, relation: Relation, programs: Sequence[Program], options: Namespace) -> Result:
    nodes, explanation = _shown_nodes(options), None
    with status_line() as status:
        bounds = shared.bounds(options, status)
        outcome = bench.prover.prove(
            relation, [program.tree for program in programs], bounds, nodes, options.stats
        )
        if outcome.status != "proved" and (outcome.status != "failed" or options.explain != "none"):
            explanation = bench.why(outcome, bounds, programs, shared.explanation_depth(options))
    if outcome.clashes and not (explanation and explanation.cause == "divergent"):
        from ..search.explain.outcomes import clash_warning

        for clash in outcome.clashes:
            say(f"warning: {clash_warning(clash, bench.notation(200))}")
    return Result(outcome, explanation)


def _record(bench: Workbench, result: Result, options: Namespace) -> records.Record:
    outcome, notation = result.outcome, bench.notation()
    relation, arguments = outcome.goal
    inputs = [notation.term(tree, form) for tree, form in zip(arguments, relation.forms, strict=True) if tree]
    record: records.Record = {"relation": relation.symbol, "inputs": inputs, "status": outcome.status}
    if isinstance(outcome.result, Derivation):
        record |= records.result_record(outcome.result, notation)
        if not options.no_proof:
            record["proof"] = records.proof_records(outcome.result, notation, options.full)
    else:
        record["explanation"] = result.explanation and records.explanation_record(result.explanation)
    if outcome.clashes:
        from ..search.explain.outcomes import conclusions

        found = [conclusions(clash, bench.notation(400)) for clash in outcome.clashes]
        record["divergent_premises"] = [[one._asdict() for one in clash] for clash in found]
    if options.stats:
        record["stats"] = [count._asdict() for count in outcome.counts]
    return record


def _exhibit(bench: Workbench, result: Result, options: Namespace, is_titled: bool) -> Exhibit:
    from ..render.pictures import outcome_exhibit

    outcome = result.outcome
    heading = _verdict(bench, outcome) if outcome.status != "proved" else _title(outcome) if is_titled else ""
    exhibit = outcome_exhibit(
        heading,
        outcome,
        result.explanation,
        bench.notation(),
        _shown_nodes(options),
        options.explain == "all",
    )
    return exhibit._replace(notes=(*exhibit.notes, *_stats_lines(outcome))) if options.stats else exhibit


def _title(outcome: Outcome) -> str:
    relation = outcome.goal.relation
    verdict = "" if outcome.status == "proved" else f": {_VERDICTS[outcome.status]}"
    return printable(f"{relation.symbol}  {relation.pronunciation or ''}".rstrip() + verdict)


def _show_text(bench: Workbench, result: Result, options: Namespace, is_titled: bool) -> None:
    outcome = result.outcome
    lines = []
    if isinstance(outcome.result, Derivation) and not options.no_proof:
        text = proof_text(outcome.result, bench.notation(), columns(), options.full, uses_colour())
        lines += [text, ""]
        if is_shortened(text) and not options.full:
            lines[-1:] = [
                f"(cut short: the proof has {outcome.result.weight:,} nodes; --full shows it all)",
                "",
            ]
    if not is_titled:
        lines.append(_verdict(bench, outcome))
    if result.explanation:
        from ..render.reasons import explanation_text

        lines.append(explanation_text(result.explanation, options.explain == "all"))
        lines += [""] if is_titled else []
    if options.stats:
        lines += [*_stats_lines(outcome), ""]
    if is_titled and lines:
        lines[:0] = [f"# {_title(outcome)}", ""]
    if lines:
        show("\n".join(lines))


def _show_summary(bench: Workbench, results: Sequence[Result]) -> None:
    verdicts = [_verdict(bench, result.outcome) for result in results]
    longest = min(max(map(terminal_width, verdicts)), columns() // 2)
    for verdict, result in zip(verdicts, results, strict=True):
        said = printable(result.outcome.goal.relation.pronunciation or "")
        show(f"{verdict}{' ' * (longest - terminal_width(verdict))}   ({said})" if said else verdict)


def _verdict(bench: Workbench, outcome: Outcome) -> str:
    """One line: the goal with its outputs whole, or what became of it."""
    short, whole, relation = bench.notation(100), bench.notation(), outcome.goal.relation
    if not isinstance(outcome.result, Derivation):
        return printable(f"{_VERDICTS[outcome.status]}: {short.claim(outcome.goal)}")
    triples = zip(outcome.result.arguments, relation.forms, relation.modes, strict=True)
    texts = [
        term_text(tree, form, short if is_input else whole, uses_colour()) for tree, form, is_input in triples
    ]
    return judgement(printable(relation.symbol), texts)


def _stats_lines(outcome: Outcome) -> list[str]:
    lines = [f"{'attempts':>12} {'successes':>12}  rule"]
    for count in sorted(outcome.counts, key=lambda count: -count.attempts):
        if count.attempts:
            name = count.name if count.clause is None else f"clause {count.clause + 1} of {count.name}"
            lines.append(f"{count.attempts:>12,} {count.successes:>12,}  {printable(name)}")
    return lines
