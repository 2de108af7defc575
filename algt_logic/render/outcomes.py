"""What became of a goal, as text and as JSON."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..search.derivations import Derivation
from ..search.prover import Outcome
from ..support.display import printable
from .notation import Notation, owner_name
from .records import Record, plain_record, proof_records, result_record
from .runs import terminal_width
from .text import term_text

if TYPE_CHECKING:
    from .explanations import Explanation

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
    short, relation = notation.cut_at(100), outcome.relation
    if not isinstance(outcome.result, Derivation):
        return printable(f"{_VERDICTS[outcome.status]}: {short.question(outcome.question)}")
    triples = zip(outcome.result.arguments, relation.forms, relation.modes, strict=True)
    texts = [
        term_text(tree, form, short if is_input else notation, colour) for tree, form, is_input in triples
    ]
    return relation.text(texts, printable)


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
