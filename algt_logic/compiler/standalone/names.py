"""Names for an export's predicates: the spec's own, unless they are reserved."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from ...spec.typed import Spec
from ..backends.relational import PredicateNames
from ..naming import atom_name

PAPER_WORDS = {
    "applied", "behind_fence", "closed_under_itself", "differ", "each_instance", "flat_premises", "helped",
    "helped_in_order", "helper", "helper_for", "in_mask_at_top", "in_order", "negated", "new_proof",
    "refuted", "sure_so_far", "unlike", "with_premises",
}  # fmt: skip
"""Words of the runtime that a spec in paper notation cannot have. Like the reserved names, they are fixed."""


def module_name(name: str) -> str:
    """With a suffix, so that a spec called `lists` does not replace that library."""
    return f"{_snake_case(name)}_language"


def predicate_names(spec: Spec, helpers: Iterable[str] = ()) -> PredicateNames:
    taken = taken_names(spec)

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
    return PredicateNames(
        relations, functions, {one: unique(atom_name(one), "helper", "clause") for one in helpers}
    )


def taken_names(spec: Spec) -> set[str]:
    return reserved_names() | (PAPER_WORDS if spec.is_paper else set())


def reserved_names() -> set[str]:
    """SWI-Prolog's built-in predicates, hooks and operators, its list libraries, and runtime words.

    The list is fixed: one name more or less would rename a predicate that users' programs call.
    """
    with open(os.path.join(os.path.dirname(__file__), "reserved_names.txt"), encoding="ascii") as file:
        return set(file.read().split())


def _snake_case(text: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", atom_name(text)).lower()
