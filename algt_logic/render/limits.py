"""The words for a limit that stopped a search."""

from __future__ import annotations

from ..search.runner import Limit
from ..support.wording import megabytes, one_of


def limit_text(limit: Limit) -> str:
    if unknown := limit.unknown:
        return (
            f"the search could not go on: {unknown.owner} needs {unknown.name} on line {unknown.line}, "
            "and nothing binds it; there may be a result all the same, and query can look for one"
        )
    if limit.kind == "time":
        what, option = f"ran out of time after {limit.amount:g} s", "--timeout"
    elif limit.set_by:
        what, option = f"ran out of memory in a process limited to {megabytes(limit.amount)}", limit.set_by
    else:
        what, option = f"ran out of memory at {megabytes(limit.amount)}", "--max-memory"
    place = f", in {one_of(limit.rules, 'and', most=6)}" if limit.rules else ""
    return f"the search {what}{place}; it may never end, or need a higher {option}"
