"""Finds what became of the goal that a false `not` denies."""

from __future__ import annotations

from ...grammar.trees import HOLE
from ...spec import typed
from ..derivations import Derivation, Divergence
from ..prover import Prover
from ..runner import Bounds
from .reasons import Reason


def with_witness(prover: Prover, reason: Reason, bounds: Bounds) -> Reason:
    """The reason with that goal's proof or divergence, if it is a judgement whose inputs are all shown."""
    condition = reason.condition
    goal = condition.written.premise if condition and isinstance(condition.written, typed.Negation) else None
    if not condition or not isinstance(goal, typed.Judgement):
        return reason
    relation = prover.runner.spec.relations[goal.relation]
    if any(isinstance(argument, typed.Call | typed.Builtin) for argument in goal.arguments):
        return reason
    inputs = [condition.arguments[index] for index in relation.inputs]
    if any(part.constructor is HOLE for tree in inputs for part in tree.subtrees()):
        return reason
    result = prover.prove(relation, inputs, bounds, 1).result
    if isinstance(result, Divergence):
        return reason._replace(divergence=result)
    return reason._replace(witness=result) if isinstance(result, Derivation) else reason
