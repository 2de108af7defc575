"""The answers of a query, as text and as JSON."""

from __future__ import annotations

from ..search.query import End, Solution
from ..search.runner import Limit
from ..spec.typed import Function, Relation
from ..support.display import printable
from ..support.wording import counted
from .notation import Notation, judgement, limit_text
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
        text = printable(judgement(subject.name, terms) if isinstance(subject, Relation) else call)
    if solution.proof:
        text += f"\n\n{proof_text(solution.proof, notation, columns, colour=colour)}\n"
    return text


def ending_text(end: End, count: int) -> str:
    found = counted(count, "answer")
    if isinstance(end, Limit):
        return f"{found}; there may be more, but {limit_text(end._replace(rules=()))}"
    if end == "count":
        return f"{found}; stopped at the limit of -n {count}"
    if not count:
        return "no answer exists"
    others = ", but for other numbers and names (--all-leaves lists them)" if end == "shapes" else ""
    return f"{found}; no more exist{others}"
