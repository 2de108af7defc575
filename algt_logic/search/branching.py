"""A spec in which no goal is divergent, so that a trace can follow every branch."""

from __future__ import annotations

from collections.abc import Iterable

from ..spec import typed
from ..support.graphs import reachable


def branching_spec(spec: typed.Spec) -> typed.Spec:
    """Each relation with outputs has many results. A `not` or `where` keeps its meaning, by asking a copy."""
    relations = {
        symbol: one._replace(many=one.outputs, keeps_order=True) if one.promises_one else one
        for symbol, one in spec.relations.items()
    }
    conditions = [
        premise for f in spec.functions.values() for clause in f.clauses for premise in clause.where
    ]
    written = typed.subpremises(premise for rule in spec.rules for premise in rule.premises)
    negations = [one for one in written if isinstance(one, typed.Negation)]
    copied = reachable(
        _asked([*conditions, *negations]),
        lambda symbol: _asked(premise for rule in spec.rules_of(symbol) for premise in rule.premises),
    )
    rules = [rule._replace(premises=_redirected(rule.premises, False)) for rule in spec.rules]
    for symbol in copied:
        relations[_copy_of(symbol)] = spec.relations[symbol]._replace(symbol=_copy_of(symbol))
        for rule in spec.rules_of(symbol):
            conclusion = rule.conclusion._replace(relation=_copy_of(symbol))
            premises = _redirected(rule.premises, True)
            rules.append(rule._replace(number=len(rules), premises=premises, conclusion=conclusion))
    functions = {
        name: one._replace(clauses=tuple(c._replace(where=_redirected(c.where, True)) for c in one.clauses))
        for name, one in spec.functions.items()
    }
    return spec._replace(relations=relations, rules=tuple(rules), functions=functions, properties=())


def _copy_of(symbol: str) -> str:
    """No symbol of a spec has this bracket."""
    return f"{symbol})"


def _asked(premises: Iterable[typed.Premise]) -> list[str]:
    return [part.relation for part in typed.subpremises(premises) if isinstance(part, typed.Judgement)]


def _redirected(premises: Iterable[typed.Premise], asks_copy: bool) -> tuple[typed.Premise, ...]:
    def redirected(premise: typed.Premise) -> typed.Premise:
        if isinstance(premise, typed.Judgement) and asks_copy:
            return premise._replace(relation=_copy_of(premise.relation))
        if isinstance(premise, typed.Negation | typed.Each):
            (inner,) = _redirected([premise.premise], asks_copy or isinstance(premise, typed.Negation))
            return premise._replace(premise=inner)
        return premise

    return tuple(map(redirected, premises))
