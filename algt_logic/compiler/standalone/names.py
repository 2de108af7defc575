"""Names for an export's predicates: the spec's own, unless they are reserved."""

from __future__ import annotations

import os
import re

from ...spec.typed import Spec
from ..backends.relational import PredicateNames
from ..naming import atom_name


def module_name(name: str) -> str:
    """With a suffix, so that a spec called `lists` does not replace that library."""
    return f"{_snake_case(name)}_language"


def predicate_names(spec: Spec) -> PredicateNames:
    taken = reserved_names()

    def unique(wanted: str, kind: str, helper: str) -> str:
        name, number = wanted, 0
        while not taken.isdisjoint([name, f"{name}_{helper}"]):
            number += 1
            name = f"{wanted}_{kind}{number if number > 1 else ''}"
        taken.update([name, f"{name}_{helper}"])
        return name

    functions = {name: unique(_snake_case(name), "function", "clause") for name in spec.functions}
    relations = {
        symbol: unique(_snake_case(relation.pronunciation or symbol), "relation", "rule")
        for symbol, relation in spec.relations.items()
    }
    return PredicateNames(relations, functions)


def reserved_names() -> set[str]:
    """SWI-Prolog's built-in predicates, hooks and operators, its list libraries, and runtime words.

    The list is fixed: one name more or less would rename a predicate that users' programs call.
    """
    with open(os.path.join(os.path.dirname(__file__), "reserved_names.txt"), encoding="ascii") as file:
        return set(file.read().split())


def _snake_case(text: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", atom_name(text)).lower()
