"""What `prove` has to show of one goal, as the search finds it. It says warnings and the count itself."""

from __future__ import annotations

import time
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import TYPE_CHECKING

from ..grammar.parser import Program
from ..render.notation import Notation
from ..search.prover import Outcome
from ..search.runner import Bounds, Limit
from ..search.workbench import Workbench
from ..spec.typed import Relation
from ..support.wording import counted
from . import options as shared
from .console import say, send_results, status_line

if TYPE_CHECKING:
    from ..render.explanations import Explanation


def shown_outcomes(
    bench: Workbench, relation: Relation, programs: Sequence[Program], nodes: int | None, options: Namespace
) -> Iterator[tuple[Outcome, Explanation | None]]:
    """Each result, and then why there is none, or why there may be more."""
    inputs, count = [program.tree for program in programs], 0
    with status_line() as status:
        bounds = shared.bounds(options, status)
        found = bench.prover.prove_all(relation, inputs, bounds, nodes, options.stats)
        with closing(found):
            stream = _in_time(found, options.timeout) if relation.many else found
            for outcome in _with_last_counts(stream, options.results) if options.stats else stream:
                is_proved, explanation = outcome.status == "proved", None
                is_shown = outcome.result is not None or not count
                if is_shown and not is_proved:
                    explanation = _explanation(bench, outcome, programs, bounds, options)
                status.clear()
                if outcome.clashes and not (explanation and explanation.cause == "divergent"):
                    from ..render.explanations import clash_warnings

                    for warning in clash_warnings(outcome.clashes, Notation(bench)):
                        say(f"warning: {warning}")
                if is_shown:
                    yield outcome, explanation
                count += is_proved
                if relation.many and count == options.results:
                    send_results()
                    say(f"{counted(count, 'result')}; stopped at the limit of -n {count}")
                    return
                if relation.many and not is_shown and options.format == "text" and options.relation:
                    send_results()
                    say(f"{counted(count, 'result')}; no more exist")


def _in_time(found: Iterator[Outcome], timeout: float) -> Iterator[Outcome]:
    """The search counts only its own time, and showing its results may take far longer."""
    deadline = time.monotonic() + timeout
    for outcome in found:
        yield outcome
        if time.monotonic() > deadline and outcome.status == "proved":
            yield outcome._replace(result=Limit("time", timeout, ()), clashes=())
            return


def _with_last_counts(found: Iterator[Outcome], most: int | None) -> Iterator[Outcome]:
    """The counts are those of the whole search, so only the last outcome that is shown has them."""
    listed = list(islice(found, most))
    shown = len(listed) - (len(listed) > 1 and listed[-1].status == "failed")
    return (one._replace(counts=listed[-1].counts if n == shown else ()) for n, one in enumerate(listed, 1))


def _explanation(
    bench: Workbench, outcome: Outcome, programs: Sequence[Program], bounds: Bounds, options: Namespace
) -> Explanation | None:
    if outcome.status == "failed" and options.explain == "none":
        return None
    from ..render.explanations import explanation_of

    why = bench.why(outcome.question, outcome.result, bounds, shared.explanation_depth(options), *programs)
    return explanation_of(why, Notation(bench))
