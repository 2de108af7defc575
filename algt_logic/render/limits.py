"""The words for a limit that stopped a search."""

from __future__ import annotations

from ..search.runner import Limit, Waiting
from ..spec.builtins import LESS
from ..support.wording import megabytes, one_of
from .notation import Notation

_LONGEST_TERM = 70


def limit_text(limit: Limit, notation: Notation) -> str:
    if limit.waiting:
        return (
            f"{waiting_text(limit.waiting, notation)} waits for an unknown that nothing fills; "
            "there may be a result all the same, and query can look for one"
        )
    if limit.kind == "unknowns":
        return "the term has unknowns, so it stands for many; query can fill them"
    if limit.kind == "undecided":
        return "in some state, the search for the judgement had to leave something out"
    if limit.kind == "time":
        what, option = f"ran out of time after {limit.amount:g} s", "--timeout"
    elif limit.set_by:
        what, option = f"ran out of memory in a process limited to {megabytes(limit.amount)}", limit.set_by
    else:
        what, option = f"ran out of memory at {megabytes(limit.amount)}", "--max-memory"
    place = f", in {one_of(limit.rules, 'and', most=6)}" if limit.rules else ""
    return f"the search {what}{place}; it may never end, or need a higher {option}"


def waiting_text(waiting: Waiting, notation: Notation) -> str:
    name, terms = waiting.name, list(map(notation.cut_at(_LONGEST_TERM).term, waiting.trees))
    what = {
        "differ": f"the test `{' ≠ '.join(terms)}`",
        "same": f"the test `{' = '.join(terms)}`",
        "call": f"the call `{name}({', '.join(terms)})`",
        "builtin": "a comparison of numbers" if name == LESS else f"a call of !{name}",
        "subset": f"the test that a tree is a {name}",
        "context": f"the split by the context {name}",
        "written": f"`{name}`",
        "other": "a test",
    }[waiting.kind]
    return f"{what} in {waiting.owner}" if waiting.owner else what
