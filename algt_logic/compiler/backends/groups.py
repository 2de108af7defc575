"""Which relations may be handed to the search by tables, in prolog/tables/, and when.

Relations that may call each other are a *group*, and are handed over together.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from ..prolog import Clause, Struct, fact
from ..steps import Do
from ..structure import Structure


class Group(NamedTuple):
    """It goes by tables `always`, as its rules have unknowns; or once a goal `loops`; or also once a search
    takes `long`, as there may be no end to the results. One in which all relations promise one result has no
    use for a fair search, so a loop may hand it over `narrowly`.
    """

    number: int
    when: Literal["always", "loops", "narrowly", "long"]


def table_groups(structure: Structure) -> dict[str, Group]:
    """A relation without one keeps ALGT's meaning of loops, and of the first hole of a context."""
    spec, groups = structure.spec, {}
    numbers = {symbol: number for number, symbol in enumerate(spec.relations)}
    for symbol, relation in spec.relations.items():
        own = (Do.PROVE, symbol)
        takes_first_hole = not relation.many and structure.has_step(Do.FOCUS, own)
        if not spec.is_paper and (own not in structure.above_many or takes_first_hole):
            continue
        members = [one for one in {own, *structure.cycle(*own)} if one[0] is Do.PROVE]
        number = min(numbers[name] for _, name in members)
        if spec.is_paper and any(structure.has_step(Do.NEED, member) for member in members):
            groups[symbol] = Group(number, "always")
        elif all(spec.relations[name].promises_one for _, name in members):
            groups[symbol] = Group(number, "narrowly")
        else:
            is_long = own in structure.above_many and not relation.promises_one
            groups[symbol] = Group(number, "long" if is_long else "loops")
    return groups


def group_facts(structure: Structure) -> Iterator[Clause]:
    spec = structure.spec
    yield from [fact("paper notation")] if spec.is_paper else []
    for symbol, relation in spec.relations.items():
        if relation.many:
            yield fact(
                "many results", Struct(symbol), Struct("written" if relation.keeps_order else "lightest")
            )
    for symbol, (number, when) in table_groups(structure).items():
        yield fact("table group", Struct(symbol), number, Struct(when))
