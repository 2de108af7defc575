"""What became of a goal, as text and as JSON."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import repeat
from typing import TYPE_CHECKING

from ..grammar.trees import Tree
from ..search.derivations import Derivation
from ..search.prover import Outcome
from ..spec.typed import Relation
from ..support.display import printable
from .notation import Notation, owner_name
from .records import Record, plain_record, proof_records, result_record
from .runs import terminal_width
from .text import term_text

if TYPE_CHECKING:
    from .explanations import Explanation

_LONGEST_INPUT = 100
_VERDICTS = {"failed": "no proof", "divergent": "divergent", "limit": "unknown"}


def outcome_record(
    outcome: Outcome, explanation: Explanation | None, notation: Notation, proof: bool, whole: bool
) -> Record:
    inputs = list(map(notation.term, outcome.inputs, outcome.relation.input_forms))
    record: Record = {"relation": outcome.relation.symbol, "inputs": inputs, "status": outcome.status}
    if isinstance(outcome.result, Derivation):
        record |= result_record(outcome.result, notation)
        if proof:
            record["proof"] = proof_records(outcome.result, notation, whole)
    else:
        record["explanation"] = explanation and plain_record(explanation)
    if outcome.clashes:
        from .explanations import conclusions

        record["divergent_premises"] = [
            [one._asdict() for one in conclusions(c, notation)] for c in outcome.clashes
        ]
    return record


def title(outcome: Outcome) -> str:
    verdict = "" if outcome.status == "proved" else f": {_VERDICTS[outcome.status]}"
    return printable(f"{outcome.relation.symbol}  {outcome.relation.pronunciation or ''}".rstrip() + verdict)


def verdict_line(outcome: Outcome, notation: Notation, colour: bool = False) -> str:
    """The goal with its outputs whole, or what became of it."""
    if not isinstance(outcome.result, Derivation):
        return printable(
            f"{_VERDICTS[outcome.status]}: {notation.cut_at(_LONGEST_INPUT).question(outcome.question)}"
        )
    return result_writer(outcome.relation, outcome.inputs, notation, colour)(outcome.result)


def result_writer(
    relation: Relation, inputs: Sequence[Tree], notation: Notation, colour: bool
) -> Callable[[Derivation], str]:
    """What gives the `verdict_line` for each result of one goal. The inputs are printed once."""
    short = notation.cut_at(_LONGEST_INPUT)
    given = (
        term_text(tree, form, short, colour) for tree, form in zip(inputs, relation.input_forms, strict=True)
    )
    # No printable text has a line break.
    first, *gaps = relation.text(relation.arguments(given, repeat("\n")), printable).split("\n")
    outputs = [(index, relation.forms[index], gap) for index, gap in zip(relation.outputs, gaps, strict=True)]

    def shown(tree: Tree, form: str) -> str:
        """The notation would keep each text, although few of them come again."""
        if colour:
            return term_text(tree, form, notation, colour)
        return printable(notation.printer.cut_text(tree, form, notation.limit)[0])

    def line(result: Derivation) -> str:
        text = first
        for index, form, gap in outputs:
            text += shown(result.arguments[index], form) + gap
        return text

    return line


def summary(outcomes: Sequence[Outcome], notation: Notation, columns: int, colour: bool) -> str:
    verdicts, lines = [verdict_line(outcome, notation, colour) for outcome in outcomes], []
    longest = min(max(map(terminal_width, verdicts)), columns // 2)
    for verdict, outcome in zip(verdicts, outcomes, strict=True):
        said = printable(outcome.relation.pronunciation or "")
        lines.append(f"{verdict}{' ' * (longest - terminal_width(verdict))}   ({said})" if said else verdict)
    return "\n".join(lines)


def stats_lines(outcome: Outcome) -> list[str]:
    lines = [f"{'attempts':>12} {'successes':>12}  rule"]
    for name, clause, attempts, successes in sorted(outcome.counts, key=lambda count: -count.attempts):
        if attempts:
            lines.append(f"{attempts:>12,} {successes:>12,}  {printable(owner_name(name, clause))}")
    return lines
