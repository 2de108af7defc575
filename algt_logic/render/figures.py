"""Proofs and failed attempts as figures, which LaTeX, SVG and HTML all draw from."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from ..search.derivations import Derivation, Divergence
from ..search.prover import Outcome
from ..support.display import Run, printable
from .explanation_text import explanation_text
from .explanations import Explanation, Goal
from .highlighting import Highlighter
from .notation import Notation
from .runs import plain

_LONGEST_TERM, _SHORTEST_TERM, _ALL_TERMS = 400, 60, 1_000_000


class Inference(NamedTuple):
    """A conclusion, under a bar if it has a `rule`. `premises` are indices in the figure."""

    conclusion: list[Run]
    rule: str | None = None
    premises: tuple[int, ...] = ()
    has_failed: bool = False
    weight: int = 0


Figure: TypeAlias = list[Inference]
"""The root comes first. A step may be a premise of several."""


class Exhibit(NamedTuple):
    """What is shown for one goal: a heading, figures, and lines of explanation."""

    heading: str
    figures: list[Figure]
    notes: tuple[str, ...] = ()


def outcome_exhibit(
    outcome: Outcome, explanation: Explanation | None, notation: Notation, most: int | None, every_rule: bool
) -> Exhibit:
    """Proofs are cut to about `most` nodes: 1 for the result alone, None for all."""
    result, figures = outcome.result, []
    if isinstance(result, Derivation | Divergence):
        for proof in [result] if isinstance(result, Derivation) else result.pair:
            figures.append(
                _result_figure(proof, notation) if most == 1 else proof_figure(proof, notation, most)
            )
    elif explanation and explanation.goal:
        figures.append(_failure_figure(explanation.goal))
    if not explanation:
        return Exhibit("", figures)
    # The figure shows the furthest attempt, so the text need not.
    notes = explanation_text(explanation if every_rule else explanation._replace(goal=None), every_rule)
    return Exhibit("", figures, tuple(notes.split("\n")))


def proof_figure(proof: Derivation, notation: Notation, most: int | None) -> Figure:
    """About `most` nodes, those nearest to the root, with long terms cut; or with None, everything."""
    share = most and max(_SHORTEST_TERM, min(_LONGEST_TERM, _ALL_TERMS // min(most, proof.weight)))
    highlighter = Highlighter(notation.cut_at(share))
    nodes: list[Derivation | int] = [proof]
    indices = {id(proof): 0}
    figure: Figure = []
    for node in nodes:
        if isinstance(node, int):
            figure.append(_omission(node))
            continue
        if node.is_cut or (node.premises and most is not None and len(nodes) >= most):
            premises: tuple[int, ...] = (len(nodes),)
            nodes.append(node.weight - 1)
        else:
            for premise in node.premises:
                if indices.setdefault(id(premise), len(nodes)) == len(nodes):
                    nodes.append(premise)
            premises = tuple(indices[id(premise)] for premise in node.premises)
        rule = printable(node.rule.name) if node.rule else None
        figure.append(Inference(highlighter.conclusion(node), rule, premises, weight=node.weight))
    return figure


def _result_figure(proof: Derivation, notation: Notation) -> Figure:
    return [Inference(Highlighter(notation).conclusion(proof))]


def _failure_figure(top: Goal) -> Figure:
    """The attempt that got furthest: at each goal, the premises that hold and then the one that does not."""
    figure: Figure = []
    goal: Goal | None = top
    while goal:
        if goal.omitted:
            figure.append(_omission(goal.omitted)._replace(rule="", premises=(len(figure) + 1,)))
        if not goal.attempts:
            figure.append(Inference(plain(f"✗ {goal.text}", "error")))
            break
        best, first = goal.attempts[0], len(figure) + 1
        premises = tuple(range(first, first + len(best.proved) + 1))
        figure.append(Inference(plain(goal.text), printable(best.rule), premises, has_failed=True))
        figure += [Inference([Run("✓ ", "constant"), *plain(proved)]) for proved in best.proved]
        if not best.below:
            figure.append(Inference(plain(f"✗ {best.message}", "error")))
        goal = best.below
    return figure


def _omission(count: int) -> Inference:
    return Inference(plain(f"… {count:,} more", "noise"))
