"""Prolog for the builtins, from their records in spec/builtins.py."""

from __future__ import annotations

from collections.abc import Sequence

from ...spec.builtins import ZERO_DIVISOR, Builtin, Expression, Formula, Predicate
from ..prolog import FAIL, Term, Var, folded, listed, struct

_UNITS = {"+": 0, "*": 1}


def builtin_goals(builtin: Builtin, inputs: Sequence[Term], result: Term) -> list[Term]:
    """The goals for a call on ground trees; `[FAIL]` for one that is sure to fail."""
    match builtin.runs:
        case None:
            return [FAIL]
        case Predicate(name=name):
            return [struct(name, *([listed(inputs)] if builtin.more else inputs), result)]
        case Formula(expression, others):
            divisors = inputs[1:] if builtin.failure == ZERO_DIVISOR else ()
            if 0 in divisors or not all(isinstance(operand, Var | int) for operand in inputs):
                return [FAIL]
            value = _filled(expression, inputs[0], folded(others, inputs[1:] or [_UNITS[others]]))
            return [
                *(
                    struct("integer", operand)
                    for operand in dict.fromkeys(inputs)
                    if isinstance(operand, Var)
                ),
                *(struct("=\\=", divisor, 0) for divisor in divisors if isinstance(divisor, Var)),
                struct("is", result, value),
            ]


def _filled(expression: Expression, a: Term, b: Term) -> Term:
    if isinstance(expression, tuple):
        operator, left, right = expression
        return struct(operator, _filled(left, a, b), _filled(right, a, b))
    return a if expression == "a" else b if expression == "b" else expression
