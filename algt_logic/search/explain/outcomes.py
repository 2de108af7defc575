"""Explanations that need no further search."""

from __future__ import annotations

from ...support.errors import TermError
from ..derivations import Divergence
from ..notation import Notation
from ..runner import Limit
from .model import Conclusion, Explanation


def conclusions(divergence: Divergence, notation: Notation) -> tuple[Conclusion, ...]:
    return tuple(
        Conclusion(node.rule.name, node.rule.span.line, notation.conclusion(node))
        for node in divergence.candidates
        if node.rule
    )


def of_divergence(divergence: Divergence, notation: Notation) -> Explanation:
    first, second = (node.rule.name for node in divergence.pair if node.rule)
    message = f"{first} and {second} both apply, and give different results"
    return Explanation("divergent", message, conclusions=conclusions(divergence, notation))


def clash_warning(divergence: Divergence, notation: Notation) -> str:
    both = [f"{notation.conclusion(node)} by {node.rule.name}" for node in divergence.pair if node.rule]
    return f"a divergent premise was taken as failed: {', but '.join(both)}"


def of_limit(limit: Limit) -> Explanation:
    return Explanation("limit", str(limit), rules=limit.rules)


def of_term_error(refusal: TermError) -> Explanation:
    first = refusal.diagnostics[0]
    return Explanation("unparsable", first.message, place=first.span)
