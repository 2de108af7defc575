"""The `prove` command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from ..grammar.parser import Program
from ..render import outcomes
from ..render.formats import PICTURES
from ..render.notation import Notation
from ..render.text import shown_proof
from ..search.derivations import Derivation
from ..search.prover import Outcome
from ..search.workbench import Workbench
from ..spec.typed import Relation
from ..support.errors import TermError, UsageError
from ..support.limits import SHOWN_NODES
from ..support.source import Source
from ..support.wording import one_of
from . import options as shared
from .console import EXIT_FOR_STATUS, Exit, columns, send_results, show, show_record, uses_colour
from .outcomes import shown_outcomes

if TYPE_CHECKING:
    from ..render.explanations import Explanation
    from ..render.figures import Exhibit

EXAMPLES = (
    r'stfl.language "(\x:Int. x+1) 41"',
    r"stfl.language -r '|-' 'b : Bool, {}' 'If b Then 1 Else 2'",
    r"stfl.language -r '->*' '1 + 2 + 3' --no-proof --format json",
    "ccs.language -r '->' 'a.0 | ~a.0' -n 2",
    r"stfl.language -r :: '(\x:Int. x+1) 41' --format html > proof.html",
)


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    shared.add_spec(parser)
    shared.add_terms(parser, "one for each input of the relation")
    meaning = "a symbol, pronunciation or ASCII spelling (default: all that fit)"
    add("-r", "--relation", metavar="REL", help=meaning)
    meaning = "stop after so many results of a (many) relation (default: all)"
    add("-n", "--results", metavar="N", type=shared.positive, help=meaning)
    shared.add_format(parser, *PICTURES)
    add("--fragment", action="store_true", help="for latex: no preamble, to \\input")
    add("--no-proof", action="store_true", help="show the result alone")
    add("--full", action="store_true", help="show a huge proof whole")
    add("--stats", action="store_true", help="count the attempts and successes of each rule")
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
        show(PICTURES[options.format].draw(exhibits, Notation(bench), options.fragment).removesuffix("\n"))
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
        return shared.refuse_term(
            refusal, options, {"relation": symbol, "inputs": [source.text for source in sources]}
        )
    results, codes = list[Outcome](), []
    for declared, programs in goals:
        shown = shown_outcomes(bench, declared, programs, _shown_nodes(options), options)
        is_list = (
            declared.many and relation and options.format == "text" and options.no_proof and not options.stats
        )
        inputs = [program.tree for program in programs]
        line = outcomes.result_writer(declared, inputs, Notation(bench), uses_colour()) if is_list else None
        for number, (outcome, explanation) in enumerate(shown):
            if line and isinstance(outcome.result, Derivation):
                show(line(outcome.result), is_one_of_many=True)
                continue
            notation, is_titled = Notation(bench), relation is None
            results += [outcome] if is_titled else []
            if options.format == "json":
                record = outcomes.outcome_record(
                    outcome, explanation, notation, not options.no_proof, options.full
                )
                show_record(
                    record | ({"stats": [c._asdict() for c in outcome.counts]} if options.stats else {})
                )
            elif options.format in PICTURES:
                exhibits.append(_exhibit(outcome, explanation, notation, options, is_titled))
            else:
                _show_text(outcome, explanation, notation, options, is_titled, number)
        send_results()
        codes.append(EXIT_FOR_STATUS[outcome.status])
    if options.format == "text" and relation is None:
        show(outcomes.summary(results, Notation(bench), columns(), uses_colour()))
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
    return SHOWN_NODES if options.format == "text" else PICTURES[options.format].shown_nodes


def _exhibit(
    outcome: Outcome, explanation: Explanation | None, notation: Notation, options: Namespace, is_titled: bool
) -> Exhibit:
    from ..render.figures import outcome_exhibit

    heading = outcomes.title(outcome) if is_titled else ""
    heading = heading if outcome.status == "proved" else outcomes.verdict_line(outcome, notation)
    exhibit = outcome_exhibit(outcome, explanation, notation, _shown_nodes(options), options.explain == "all")
    stats = outcomes.stats_lines(outcome) if options.stats else []
    return exhibit._replace(heading=heading, notes=(*exhibit.notes, *stats))


def _show_text(
    outcome: Outcome,
    explanation: Explanation | None,
    notation: Notation,
    options: Namespace,
    is_titled: bool,
    earlier: int,
) -> None:
    """The goal has had so many `earlier` results."""
    lines = [""] if earlier and not is_titled and not options.no_proof else []
    if isinstance(outcome.result, Derivation) and not options.no_proof:
        shown = shown_proof(outcome.result, notation, columns(), options.full, uses_colour())
        lines.append(shown.text)
        if shown.is_cut:
            lines.append(f"(cut short: the proof has {outcome.result.weight:,} nodes; --full shows it all)")
        lines.append("")
    if not is_titled:
        lines.append(outcomes.verdict_line(outcome, notation, uses_colour()))
    if explanation:
        from ..render.explanation_text import explanation_text

        lines.append(explanation_text(explanation, options.explain == "all"))
        lines += [""] if is_titled else []
    if options.stats and (outcome.counts or not outcome.relation.many):
        lines += [*outcomes.stats_lines(outcome), ""]
    if is_titled and lines and (not earlier or explanation):
        lines[:0] = [f"# {outcomes.title(outcome)}", ""]
    if lines:
        show("\n".join(lines))
