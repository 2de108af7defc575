"""The signatures of the builtin functions."""

from __future__ import annotations

from typing import NamedTuple

from ..grammar.forms import FormSet, Grammar
from ..grammar.trees import Constructor, Kind


class Signature(NamedTuple):
    """`most` is None for any number of arguments; a form is None where any tree will do."""

    least: int
    most: int | None
    argument: str | None
    result: str | None
    needs_binders: bool = False


ARITHMETIC = ("plus", "mul", "min", "div", "mod", "neg", "less")
BUILTINS = {
    **{name: Signature(1, 1 if name == "neg" else None, "Number", "Number") for name in ARITHMETIC},
    "less": Signature(2, 2, "Number", "Number"),
    "equal": Signature(2, None, None, "Number"),
    "error": Signature(0, None, None, None),
    "group": Signature(1, None, None, "StringUnesc"),
    "subs": Signature(3, 3, None, None),
    "substitute": Signature(3, 3, None, None, needs_binders=True),
    "fresh": Signature(1, None, None, None, needs_binders=True),
    "freeVars": Signature(1, 1, None, None, needs_binders=True),
    "isFree": Signature(2, 2, None, "Number", needs_binders=True),
    "alphaEqual": Signature(2, 2, None, "Number", needs_binders=True),
}


class NameList(NamedTuple):
    """A form like `names ::= name "," names | "none"`, which `!freeVars` can fill."""

    cons: Constructor
    empty: Constructor
    kinds: FormSet


def name_list(grammar: Grammar, trees: FormSet, kinds: FormSet) -> NameList | None:
    empties = [c for c in sorted(trees) if c.kind is Kind.CHOICE and not c.slots]
    for cons in sorted(trees):
        if empties and len(cons.slots) == 2:
            first, rest = (grammar.admits[slot] for slot in cons.slots)
            if first and first <= kinds and {cons, empties[0]} <= rest:
                return NameList(cons, empties[0], first)
    return None
