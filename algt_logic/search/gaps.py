"""The record of what a search has left out, and the one place that turns it into a verdict."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from enum import Enum, auto
from typing import Any, Literal, NamedTuple, TypeAlias

from .derivations import Divergence
from .prover import Prover
from .runner import Limit, Unknown, Waiting


class Left(Enum):
    """Each way to leave something out, with what a gap of that kind is `about`."""

    LIMIT = auto()  # The Limit that stopped the search, or a part of it.
    ENOUGH = auto()  # As much was found or tried as was asked for.
    RUNAWAY = auto()  # A check of one input was given up.
    LEAVES = auto()  # One number or name stood for many.
    TOKENS = auto()  # The form whose samples ran out.
    UNCHECKED = auto()  # A check on a candidate could not run.
    UNWRITABLE = auto()  # The text of a tree that does not parse back from it.
    DIVERGENT_GOAL = auto()  # Its Divergence.
    DIVERGENT_PREMISE = auto()  # Its Divergence.
    GUESS = auto()  # The Unknown that kept a rule from running forwards, or the test that is Waiting for one.


class Gap(NamedTuple):
    kind: Left
    about: Limit | Divergence | Unknown | Waiting | str | None = None


Extent: TypeAlias = Literal["all", "shapes", "settled", "divergent", "unknown"]
"""What a search has covered, from the most to the least: everything; everything but other numbers and names;
everything, with divergent premises taken as failed; that, but for divergent goals; or less.
"""

_EXTENTS: dict[Left, Extent] = {
    Left.LEAVES: "shapes",
    Left.DIVERGENT_PREMISE: "settled",
    Left.DIVERGENT_GOAL: "divergent",
}
_ORDER: tuple[Extent, ...] = ("all", "shapes", "settled", "divergent", "unknown")


def extent(gaps: Iterable[Gap]) -> Extent:
    """Only an empty record earns `all`, and a kind of gap that is not known to be harmless is `unknown`."""
    return max((_EXTENTS.get(gap.kind, "unknown") for gap in gaps), key=_ORDER.index, default="all")


def is_fair_sample(gaps: Collection[Gap]) -> bool:
    """Whether what was tried is evidence for the rest. It is not if the rules kept some inputs out."""
    return not any(gap.kind in (Left.DIVERGENT_PREMISE, Left.GUESS) for gap in gaps)


def decoded_gaps(prover: Prover, terms: Iterable[Any]) -> list[Gap]:
    """The gaps of prolog/backward/algt_notes.pl and the doubts of algt_forward.pl, the earliest first.

    A `bound` is for the next level to take up, so it is left out: one who stops early notes that.
    """
    return [_decoded(prover, term) for term in reversed(list(terms)) if term not in ("bound", "size")]


def _decoded(prover: Prover, term: Any) -> Gap:
    match term:
        case "representative":
            return Gap(Left.LEAVES)
        case ("tokens", functor):
            functors = prover.runner.encoding.functors
            return Gap(Left.TOKENS, next(kind.form for kind in functors if functors[kind] == functor))
        case ("guess", (_, *unknown)):
            return Gap(Left.GUESS, Unknown(*unknown))
        case ("waits", rule, task):
            return Gap(Left.GUESS, prover.waiting(rule, task))
        case ("clash", reply) | ("divergent", _, reply):
            divergence = prover.decoder.verdict(reply)
            assert isinstance(divergence, Divergence)
            return Gap(Left.DIVERGENT_GOAL if term[1] == "goal" else Left.DIVERGENT_PREMISE, divergence)
        case _:
            return Gap(Left.UNCHECKED)
