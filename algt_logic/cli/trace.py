"""The `trace` command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator

from ..render.explanation_text import explanation_text
from ..render.explanations import clash_warnings
from ..render.notation import Notation
from ..render.traces import COLOUR_MARKS, PLAIN_MARKS, TraceWriter
from ..search.machines import Machine, State
from ..search.step_relations import default_relation
from ..search.targets import Target
from ..search.trace import End, Move, Walk
from ..search.workbench import Workbench
from ..spec.typed import Function, Relation
from ..support.display import printable
from ..support.errors import TermError, UsageError
from ..support.limits import DEFAULT_MAX_STEPS
from ..support.source import Source
from . import options as shared
from .console import EXIT_FOR_STATUS, Exit, StatusLine, say, show, show_record, status_line, uses_colour

EXAMPLES = (
    r"stfl.language '(\x:Int. x + 1) (2 + 3)' -r '->'",
    "stfl.language '(1 + 2) + 3' --all --format dot",
    r"ccs.language '(a.b.0 | ~a.0) \ a' --until '_ stuck'",
    "stfl.language --function cod 'Int -> Int -> Bool'",
)
_EXITS = EXIT_FOR_STATUS | dict.fromkeys(["normal-form", "fixed-point", "reached"], Exit.OK)
_EXITS |= dict.fromkeys(["cycle", "unreachable"], Exit.NO_PROOF)


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    shared.add_spec(parser)
    shared.add_terms(parser, "one for each input")
    add("-r", "--relation", metavar="REL", help="(default: the first whose outputs fit its inputs)")
    add("--function", metavar="F", help="in place of -r; apply it until nothing changes")
    add("--all", action="store_true", help="follow every rule and every hole that fits")
    meaning = "a shortest path to a state in which this holds; _ is the state, as in '_ stuck'"
    add("--until", metavar="JUDGEMENT", help=meaning)
    add("--max-steps", metavar="N", type=shared.positive, default=DEFAULT_MAX_STEPS, help="(default: 10000)")
    add("--full", action="store_true", help="show long terms whole")
    shared.add_format(parser, "dot")
    shared.add_explain(parser)
    shared.add_bounds(parser)


def run(options: Namespace) -> int:
    bench = shared.open_spec(options)
    machine = Machine(bench.prover, _subject(bench, options))
    target = None if options.until is None else Target(bench, machine, options.until)
    starts = shared.term_lists(options, options.terms)
    return max((_trace(bench, machine, target, sources, options) for sources in starts), default=Exit.OK)


def _subject(bench: Workbench, options: Namespace) -> Relation | Function:
    if options.function is None:
        return default_relation(bench.spec) if options.relation is None else bench.relation(options.relation)
    if options.relation is not None:
        raise UsageError("trace takes either -r REL or --function F")
    if options.all:
        raise UsageError("a function has one result, so there are no branches; leave out --all")
    return bench.function(options.function)


def _trace(
    bench: Workbench, machine: Machine, target: Target | None, sources: list[Source], options: Namespace
) -> int:
    try:
        start = tuple(program.tree for program in bench.programs(machine.name, sources, machine.forms))
    except TermError as refusal:
        return shared.refuse_term(refusal, options, {"terms": [source.text for source in sources]})
    marks = COLOUR_MARKS if uses_colour() else PLAIN_MARKS
    writer = TraceWriter(Notation(bench), machine, marks, options.full, target.text if target else "")
    with status_line() as status:
        walk = Walk(bench, machine, shared.bounds(options, status), options.max_steps)
        explains, depth = options.explain != "none", shared.explanation_depth(options)
        if target:
            moves = walk.shortest_path(start, target, options.all)
        else:
            moves = walk.graph(start) if options.all else walk.path(start, explains, depth)
        events = _reported(moves, status, bench)
        if options.format == "text":
            end = _show_text(writer, printable(machine.name), start, events, options)
        else:
            end = (_show_json if options.format == "json" else _show_dot)(writer, start, events)
    return _EXITS[end.status]


def _reported(events: Iterable[Move | End], status: StatusLine, bench: Workbench) -> Iterator[Move | End]:
    for event in events:
        status.clear()
        if isinstance(event, Move) and event.clashes:
            for warning in clash_warnings(event.clashes, Notation(bench)):
                say(f"warning: {warning}")
        yield event


def _show_text(
    writer: TraceWriter, symbol: str, start: State, events: Iterator[Move | End], options: Namespace
) -> End:
    is_graph = options.all and options.until is None
    indent = len(symbol if options.function is None else "↦") + (5 if is_graph else 2)
    show(f"0{' ' * indent}{writer.state_text(start)}")
    while isinstance(event := next(events), Move):
        arrow, after = writer.arrow(event), writer.move_text(event)
        if is_graph:
            show(f"{event.source} {arrow} {event.target}  {after}", is_one_of_many=True)
        else:
            show(f"{event.target} {arrow} {after}{writer.choices_text(event)}")
    show(f"\n{printable(writer.message(event))}{':' if is_graph and event.status == 'normal-form' else ''}")
    for number, state in event.finals if is_graph else ():
        show(f"{number}  {writer.state_text(state)}")
    if explanation := writer.explanation(event):
        show(explanation_text(explanation, options.explain == "all"))
    if event.status == "divergent" and not options.all:
        say("--all follows every branch")
    return event


def _show_json(writer: TraceWriter, start: State, events: Iterator[Move | End]) -> End:
    show_record(writer.start_record(start))
    while isinstance(event := next(events), Move):
        show_record(writer.move_record(event), is_one_of_many=True)
    show_record(writer.end_record(event))
    return event


def _show_dot(writer: TraceWriter, start: State, events: Iterator[Move | End]) -> End:
    graph, event = writer.dot(start, events)
    show(graph)
    explanation = writer.explanation(event)
    say(writer.message(event) + (f": {explanation.message}" if explanation else ""))
    return event
