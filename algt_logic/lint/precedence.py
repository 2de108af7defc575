"""The warning no-precedence: the parser groups two operators in another way than a reader does."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice, product

from ..grammar.forms import Grammar
from ..grammar.trees import HOLE, Kind, Tree
from ..support.errors import Diagnostic, warning
from .domains.budget import Budget
from .domains.examples import size
from .domains.matching import replaced
from .domains.operators import Level, Operator, operators
from .inspection import Inspection

_MOST_CASES = 3
_PARSES_PER_FORM = 100
_LEFT, _RIGHT = 0, 1
_LEVELS = 'give each level its own form, as in sum ::= sum "+" product | product'
_RIGHTWARDS = 'put a form without it on its left, as in type ::= atom "->" type | atom'


def precedence(inspection: Inspection) -> Iterator[Diagnostic]:
    """One warning for a form, at the form of the operator that ends up inside."""
    known = list(operators(inspection.spec, inspection.parser))
    forms: dict[str, list[Operator]] = {}
    for operator in known:
        forms.setdefault(operator.constructor.form, []).append(operator)
    for form, own in forms.items():
        with inspection.guard(form):
            if cases := list(islice(_surprises(inspection, own, known), _MOST_CASES)):
                is_alone = all(is_itself for is_itself, _ in cases)
                fault = (
                    f"an operator of {form} groups to the left"
                    if is_alone
                    else f"the operators of {form} have no precedence"
                )
                lines = [f"{fault}; {_RIGHTWARDS if is_alone else _LEVELS}", *(case for _, case in cases)]
                yield warning("no-precedence", "\n".join(lines), inspection.spec.grammar.forms[form].span)


def _surprises(
    inspection: Inspection, own: list[Operator], known: list[Operator]
) -> Iterator[tuple[bool, str]]:
    """Each case, and whether it has the same operator twice."""
    budget = Budget(_PARSES_PER_FORM)
    for inner, outer, side in product(own, known, (_LEFT, _RIGHT)):
        if _is_unexpected(inspection.spec.grammar, outer, inner, side):
            budget.spend()
            if case := _parsed_so(inspection, outer, inner, side):
                yield inner == outer, case


def _is_unexpected(grammar: Grammar, outer: Operator, inner: Operator, side: int) -> bool:
    """Whether the grammar has `inner` on that side of `outer` without brackets, and a reader would not."""
    slot, facing = outer.operands[side], inner.operands[1 - side]
    if (
        slot is None
        or facing is None
        or inner.constructor not in grammar.members[outer.constructor.slots[slot]]
    ):
        return False
    if outer.constructor not in grammar.members[inner.constructor.slots[facing]]:
        # The grammar has only this grouping. That is deliberate, unless it puts + and * on one level.
        is_one_level = inner.constructor.form == outer.constructor.form
        return is_one_level and inner.is_familiar and outer.is_familiar and inner.level < outer.level
    if inner.level != outer.level:
        return inner.level < outer.level
    if inner.is_familiar:
        return inner.groups_right and side == _LEFT
    # Nothing tells which of two unfamiliar infixes is the tighter, but their author hardly means neither.
    return inner.level is Level.UNKNOWN and _spelling(inner) < _spelling(outer)


def _spelling(operator: Operator) -> tuple[int, str]:
    return operator.constructor.number, repr(operator.sign)


def _parsed_so(inspection: Inspection, outer: Operator, inner: Operator, side: int) -> str | None:
    grammar, numbers = inspection.spec.grammar, count()

    def operand(form: str) -> Tree | None:
        trees, number = inspection.examples.of_set(grammar.admits[form]), next(numbers)
        if trees and trees[0].constructor.kind is Kind.NUMBER:
            return Tree(trees[0].constructor, value=number + 1)
        smallest = [tree for tree in trees if size(tree) == size(trees[0])]
        return smallest[number % len(smallest)] if trees else None

    def applied(operator: Operator, nested: int | None) -> Tree | None:
        given = dict([operator.sign] if operator.sign else [])
        children = [
            applied(inner, None) if index == nested else given.get(index) or operand(slot)
            for index, slot in enumerate(operator.constructor.slots)
        ]
        return Tree(operator.constructor, tuple(filter(None, children))) if all(children) else None

    slot, form = outer.operands[side], outer.constructor.form
    if slot is None or not (tree := applied(outer, slot)):
        return None
    part = inspection.text(tree.children[slot])
    # A hole prints as its value, which keeps the printer from adding brackets of its own.
    plain, grouped = (
        inspection.text(replaced(tree, (slot,), Tree(HOLE, value=text)), form) for text in (part, f"({part})")
    )
    return f"{plain} groups as {grouped}" if inspection.parser.try_parse(plain, form) == tree else None
