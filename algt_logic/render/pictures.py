"""What became of a goal, as a picture or a page."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..search.derivations import Derivation, Divergence
from ..search.notation import Notation
from ..search.prover import Outcome
from .figures import Exhibit, failure_figure, proof_figure, result_figure
from .html.page import exhibits_html
from .latex.proofs import exhibits_latex
from .reasons import explanation_text
from .svg.proofs import exhibits_svg

if TYPE_CHECKING:
    from ..search.explain.model import Explanation

SHOWN_NODES = {"latex": 200, "svg": 200, "html": 20_000}
"""How many nodes of a proof each format shows when it is not to be whole."""


def outcome_exhibit(
    heading: str,
    outcome: Outcome,
    explanation: Explanation | None,
    notation: Notation,
    most: int | None,
    every_rule: bool = False,
) -> Exhibit:
    """Proofs are cut to about `most` nodes: 1 for the result alone, None for all."""
    result, figures = outcome.result, []
    if isinstance(result, Derivation | Divergence):
        for proof in [result] if isinstance(result, Derivation) else result.pair:
            figures.append(
                result_figure(proof, notation) if most == 1 else proof_figure(proof, notation, most)
            )
    elif explanation and explanation.goal:
        figures.append(failure_figure(explanation.goal))
    if not explanation:
        return Exhibit(heading, figures)
    # The figure shows the furthest attempt, so the text need not.
    notes = explanation_text(explanation if every_rule else explanation._replace(goal=None), every_rule)
    return Exhibit(heading, figures, tuple(notes.split("\n")))


def exhibits_text(exhibits: Sequence[Exhibit], notation: Notation, to: str, fragment: bool = False) -> str:
    if to == "latex":
        return exhibits_latex(exhibits, fragment)
    return exhibits_svg(exhibits) if to == "svg" else exhibits_html(exhibits, notation)
