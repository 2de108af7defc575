"""Prolog for the builtins, from their records in spec/builtins.py."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ...spec import typed
from ...spec.builtins import BUILTINS, ZERO_DIVISOR, Builtin, Expression, Formula, Gives, Predicate
from ..prolog import FAIL, Clause, Struct, Term, Var, fact, folded, listed, numbered, struct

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
            checks = [struct("integer", term) for term in dict.fromkeys(inputs) if isinstance(term, Var)]
            checks += [struct("=\\=", divisor, 0) for divisor in divisors if isinstance(divisor, Var)]
            return [*checks, struct("is", result, value)]


def builtin_facts(spec: typed.Spec) -> Iterator[Clause]:
    """What the backward runtime knows of builtins, but for their `builtin_values`."""
    a, b = Var("First"), Var("Others")
    for builtin in BUILTINS.values():
        if isinstance(formula := builtin.runs, Formula):
            others = struct("-", Struct(formula.others), _UNITS[formula.others])
            value, degree = _filled(formula.expression, a, b), "linear" if formula.is_linear else "other"
            yield fact("builtin formula", Struct(builtin.name), a, b, others, value, Struct(degree))
    for builtin, predicate in used_predicates(spec):
        yield fact("builtin way", Struct(builtin.name), Struct(predicate.backwards))


def builtin_values(spec: typed.Spec, new_names: Mapping[str, str]) -> Iterator[Clause]:
    """builtin_value(+Name, +Arguments, -Result) calls the predicate of each builtin that the spec uses."""
    for builtin, predicate in used_predicates(spec):
        count = 1 if builtin.more else len(builtin.takes) + (builtin.gives is Gives.NAMES)
        inputs, result = numbered("Input", count), Var("Result")
        arguments = inputs[0] if builtin.more else listed(inputs)
        call = struct(new_names.get(predicate.name, predicate.name), *inputs, result)
        yield Clause(struct("builtin_value", Struct(builtin.name), arguments, result), (call,))


def used_predicates(spec: typed.Spec) -> list[tuple[Builtin, Predicate]]:
    used = {term.name for term in spec.terms() if isinstance(term, typed.Builtin)}
    return [(b, b.runs) for b in BUILTINS.values() if b.name in used and isinstance(b.runs, Predicate)]


def builtin_modules(spec: typed.Spec) -> list[str]:
    return [predicate.module for _, predicate in used_predicates(spec)]


def _filled(expression: Expression, a: Term, b: Term) -> Term:
    if isinstance(expression, tuple):
        operator, left, right = expression
        return struct(operator, _filled(left, a, b), _filled(right, a, b))
    return a if expression == "a" else b if expression == "b" else expression
