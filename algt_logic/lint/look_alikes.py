"""The warning look-alike-choices: two choices give different trees with one text, and rules mix them up."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ..grammar.forms import FormSet, Grammar
from ..grammar.parser import Parser
from ..grammar.trees import Constructor, Tree
from ..spec import typed
from ..spec.builtins import BUILTINS, Gives
from ..support.errors import Diagnostic, warning
from .domains.budget import Budget
from .domains.definitions import Definition
from .domains.flow import running_places
from .domains.shapes import Shape, node
from .inspection import Inspection
from .witnesses import Witnesses

_SAMPLES = 12
_MOST_PAIRS = 300


class _Twins(NamedTuple):
    """The `text` parses as one of the trees. The other can only be built."""

    text: str
    parsed: Tree
    hidden: Tree


def look_alikes(inspection: Inspection) -> Iterator[Diagnostic]:
    grammar, witnesses, budget = inspection.spec.grammar, Witnesses(inspection), Budget(_MOST_PAIRS)
    for (earlier, later), form in _rivals(inspection.spec):
        budget.spend()
        with inspection.guard(form):
            twins = _twins(inspection, earlier, later, form) or _twins(inspection, later, earlier, form)
            cases = (
                _cases(inspection, witnesses, twins) if twins and _are_mixed_up(inspection, twins) else None
            )
            if twins and cases is not None:
                span = grammar.forms[later.form].choices[later.choice].span
                yield warning("look-alike-choices", "\n".join([*_fault(twins), *cases]), span)


def _fault(twins: _Twins) -> list[str]:
    first, second = (f"{t.constructor!r} (in {t.constructor.form})" for t in (twins.parsed, twins.hidden))
    return [
        f"{first} and {second} give different trees that print alike; "
        "keep the wider choice only, and say with a relation which of its terms are special, such as values",
        f"{twins.text} is parsed as the first, and a pattern for one does not match the other",
    ]


def _rivals(spec: typed.Spec) -> Iterator[tuple[tuple[Constructor, Constructor], str]]:
    """Choices with the same keywords around them that can stand in one place, with the form of that place."""
    groups: dict[tuple[str, ...], list[Constructor]] = {}
    for constructor in spec.grammar.constructors:
        if constructor.slots:
            parts = constructor.parts
            is_enclosed = parts[0].is_keyword and parts[-1].is_keyword
            outline = [
                p.text if p.is_keyword else "" for p in ((parts[0], parts[-1]) if is_enclosed else parts)
            ]
            groups.setdefault(tuple(outline), []).append(constructor)
    if all(len(group) == 1 for group in groups.values()):
        return
    places: list[tuple[str, FormSet]] = sorted(spec.grammar.admits.items(), key=lambda place: len(place[1]))
    for constructor, held in running_places(spec).slots.items():
        places += [(form, trees) for form, trees in zip(constructor.slots, held, strict=True)]
    places = list(dict.fromkeys(places))
    for group in groups.values():
        shared: dict[tuple[Constructor, Constructor], str] = {}
        for form, trees in places:
            for pair in combinations(sorted(trees.intersection(group)), 2):
                if pair not in shared:
                    shared[pair] = form
                    yield pair, form


def _twins(inspection: Inspection, one: Constructor, other: Constructor, form: str) -> _Twins | None:
    """A text of `one` that `other` reads too, once `one` is out of the way."""
    grammar = inspection.spec.grammar
    forms = [
        f._replace(choices=tuple(c for c in f.choices if c.constructor is not one))
        for f in grammar.forms.values()
    ]
    parser = Parser(Grammar(forms, grammar.builtins, grammar.constructors))
    shape = node(one, tuple(Shape(grammar.admits[slot]) for slot in one.slots))
    for (tree,) in inspection.examples.of_row((shape,), _SAMPLES):
        text = inspection.printer.text(tree, one.form)
        twin = parser.try_parse(text, other.form)
        if twin and twin.constructor is other and list(twin.tokens()) == list(tree.tokens()):
            parsed = inspection.parser.try_parse(text, form)
            if parsed in (tree, twin):
                return _Twins(text, *((tree, twin) if parsed == tree else (twin, tree)))
    return None


def _are_mixed_up(inspection: Inspection, twins: _Twins) -> bool:
    """Whether something may build the hidden tree, or asks for it and not for the parsed one."""
    members, parsed, hidden = (
        inspection.spec.grammar.members,
        twins.parsed.constructor,
        twins.hidden.constructor,
    )
    asked: dict[str, set[Constructor]] = {}
    for definition in inspection.definitions:
        if _may_build(definition, hidden):
            return True
        trees = asked.setdefault(definition.owner.name if definition.owner else definition.title, set())
        for said in map(typed.facets, definition.terms()):
            trees.update(filter(None, [said.constructor]), *(members[form] for form in said.forms))
        trees.update(*(members[p.form] for p in definition.premises if isinstance(p, typed.Membership)))
    return any(hidden in trees and parsed not in trees for trees in asked.values())


def _may_build(definition: Definition, constructor: Constructor) -> bool:
    """By writing it, or by replacing a part of a tree that has it."""
    for said in map(typed.facets, typed.subterms(definition.results)):
        call = said.computed
        replaces = isinstance(call, typed.Builtin) and BUILTINS[call.name].gives is Gives.REPLACED
        if said.constructor is constructor or said.hole or replaces:
            return True
    return False


def _cases(inspection: Inspection, witnesses: Witnesses, twins: _Twins) -> list[str] | None:
    """What runs show of the two trees. None if a relation turns one into the other: the author knows."""
    members, cases = inspection.spec.grammar.members, []
    trees = {"first": twins.parsed, "second": twins.hidden}
    with inspection.guard(twins.hidden.constructor.form):
        for relation in inspection.spec.relations.values():
            if len(relation.inputs) == 1 and twins.parsed.constructor in members[relation.input_forms[0]]:
                proofs = {which: inspection.trials.prove(relation, [tree]) for which, tree in trees.items()}
                outputs = {
                    which: [tree for p in found for tree in p.outputs] for which, found in proofs.items()
                }
                converts = twins.hidden in outputs["first"] or twins.parsed in outputs["second"]
                if converts and twins.hidden.constructor in members[relation.input_forms[0]]:
                    return None
                if len(stuck := [which for which in trees if not proofs[which]]) == 1:
                    cases.append(
                        f"{relation.symbol} has no proof for the {stuck[0]}, though it has one for the other"
                    )
    return [*_building(inspection, witnesses, twins.hidden.constructor), *cases[:1]]


def _building(inspection: Inspection, witnesses: Witnesses, hidden: Constructor) -> list[str]:
    """A run that makes such a tree from inputs without one."""

    def has_hidden(trees: tuple[Tree, ...]) -> bool:
        parts = [part for tree in trees for part in tree.subtrees() if part.constructor is hidden]
        return any(_is_hidden(inspection, part) for part in parts)

    for definition in inspection.definitions:
        for witness in witnesses.of(definition, {}) if _may_build(definition, hidden) else ():
            if has_hidden(witness.outputs) and not has_hidden(witness.inputs):
                return [f"{witness.text}, which builds the second"]
    return []


def _is_hidden(inspection: Inspection, tree: Tree) -> bool:
    parsed = inspection.parser.try_parse(" ".join(tree.tokens()), tree.constructor.form)
    return (
        parsed is not None
        and parsed.constructor is not tree.constructor
        and len(parsed.constructor.parts) > 1
    )
