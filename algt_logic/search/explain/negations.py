"""Finds what became of the goal that a false `not` denies."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from itertools import islice

from ...grammar.trees import HOLE, Tree, has_holes
from ...spec import typed
from ..derivations import Derivation, Divergence
from ..prover import Prover
from ..runner import Bounds
from .reasons import Reason

_MOST_RESULTS = 1000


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
    if has_holes(inputs):
        return reason
    # Of many results, the witness is the first that has the outputs which are shown.
    shown = [condition.arguments[index] for index in relation.outputs]
    with closing(prover.prove_all(relation, inputs, bounds, 1)) as outcomes:
        results = (outcome.result for outcome in islice(outcomes, _MOST_RESULTS))
        result = next((one for one in results if not relation.many or _may_be(one, shown)), None)
    if isinstance(result, Divergence):
        return reason._replace(divergence=result)
    return reason._replace(witness=result) if isinstance(result, Derivation) else reason


def _may_be(result: object, shown: Sequence[Tree]) -> bool:
    pending = list(zip(result.outputs, shown, strict=True)) if isinstance(result, Derivation) else []
    while pending:
        found, wanted = pending.pop()
        if found.constructor is wanted.constructor and found.children:
            pending += zip(found.children, wanted.children, strict=True)
        elif found != wanted and HOLE not in (found.constructor, wanted.constructor):
            return False
    return True
