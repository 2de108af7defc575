"""The answers of a query, as text and as JSON."""

from __future__ import annotations

from collections.abc import Sequence

from ..search.derivations import Divergence
from ..search.gaps import Gap, Left, extent
from ..search.query import Solution
from ..spec.typed import Function, Relation
from ..support.display import printable
from ..support.wording import counted
from .gaps import gap_text
from .notation import Notation
from .records import Record, proof_records
from .text import proof_text, term_text


def answer_record(solution: Solution, subject: Relation | Function, notation: Notation) -> Record:
    record: Record = {
        "bindings": {
            name: notation.term(tree, solution.forms[name]) for name, tree in solution.bindings.items()
        },
        "arguments": list(map(notation.term, solution.arguments, subject.forms)),
    }
    return record | ({"proof": proof_records(solution.proof, notation)} if solution.proof else {})


def answer_text(
    solution: Solution, subject: Relation | Function, notation: Notation, columns: int, colour: bool
) -> str:
    """What fills the holes, or the whole judgement if there are none; and the proof if there is one."""
    text = "    ".join(
        f"?{printable(name)} = {term_text(tree, solution.forms[name], notation, colour)}"
        for name, tree in solution.bindings.items()
    )
    if not text:
        terms = list(map(notation.term, solution.arguments, subject.forms))
        call = f"{subject.name}({', '.join(terms[:-1])}) = {terms[-1]}"
        text = printable(subject.text(terms) if isinstance(subject, Relation) else call)
    if solution.proof:
        text += f"\n\n{proof_text(solution.proof, notation, columns, colour=colour)}\n"
    return text


def ending_text(gaps: Sequence[Gap], count: int, notation: Notation) -> str:
    """Why the answers end."""
    found, covered = counted(count, "answer"), extent(gaps)
    if covered in ("all", "shapes"):
        others = ", but for other numbers and names (--all-leaves lists them)" if gaps else ""
        return f"{found}; no more exist{others}" if count else "no answer exists"
    if gaps[0].kind is Left.ENOUGH:
        notes = [f"; {gap_text(gap, notation)}" for gap in gaps if isinstance(gap.about, Divergence)]
        return f"{found}; stopped at the limit of -n {count}{''.join(notes)}"
    told = [gap for gap in gaps if gap.kind is not Left.LEAVES or covered != "unknown"]
    reasons = "; ".join(gap_text(gap, notation) for gap in told)
    if covered == "unknown":
        return f"{found}; there may be more, but {reasons}"
    return f"{found}; the search has ended, but {reasons}" if count else f"no answer, as {reasons}"
