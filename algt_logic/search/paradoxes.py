"""The error for a goal that depends on itself through `not` or `where`, and so has no meaning."""

from __future__ import annotations

from collections.abc import Sequence

from ..compiler.backends.predicates import function_owner
from ..compiler.steps import Do
from ..compiler.structure import Structure
from ..support.errors import SpecError, error
from ..support.wording import one_of


def paradox(structure: Structure, owner: str, active: Sequence[str]) -> SpecError:
    """`owner` has the `not` or `where`, and `active` are the rules and functions that the search was in."""
    spec = structure.spec
    rules = [rule for rule in spec.rules if rule.name == owner]
    if owner in spec.functions and not (rules and owner in active):
        span, cycle, through = (
            spec.functions[owner].span,
            structure.cycle(Do.CALL, owner),
            f"the where of {owner}",
        )
    else:
        span, cycle = rules[0].span, structure.cycle(Do.PROVE, rules[0].conclusion.relation)
        through = f"the not of {owner}"
    on_cycle = {rule.name for rule in spec.rules if (Do.PROVE, rule.conclusion.relation) in cycle}
    on_cycle.update(name for do, function in cycle if do is Do.CALL for name in function_owner(function))
    others = [name for name in active if name in on_cycle and name not in (owner, *function_owner(owner))]
    way = f", by way of {one_of(others, 'and', most=8)}" if others else ""
    message = f"a goal depends on itself through {through}{way}, so these rules do not say whether it holds"
    return SpecError([error("self-dependence", message, span)])
