"""The warning look-alike-choices: two choices give different trees with one text, and rules mix them up."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, takewhile
from typing import NamedTuple

from ..grammar.forms import FormSet, Grammar
from ..grammar.parser import Parser
from ..grammar.trees import Constructor, Kind, Tree
from ..spec import typed
from ..spec.builtins import BUILTINS, Gives
from ..support.errors import Diagnostic, warning
from .domains.budget import Budget
from .domains.definitions import Definition, matched_trees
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
    for (earlier, later), form in _rivals(inspection):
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
        "keep the wider choice, and define values by a relation",
        f"{twins.text} is parsed as the first; a pattern or form that has only one does not match the other",
    ]


def _rivals(inspection: Inspection) -> Iterator[tuple[tuple[Constructor, Constructor], str]]:
    """Choices that may have a text in common and meet in one place, with the form of that place."""
    groups: dict[tuple[str, ...], list[Constructor]] = {}
    for constructor in inspection.spec.grammar.constructors:
        if constructor.slots:
            parts = constructor.parts
            is_enclosed = parts[0].is_keyword and parts[-1].is_keyword
            outline = (parts[0], parts[-1]) if is_enclosed else parts
            groups.setdefault(tuple(p.text if p.is_keyword else "" for p in outline), []).append(constructor)
    pairs = [pair for group in groups.values() for pair in combinations(group, 2) if _start_alike(*pair)]
    places = dict.fromkeys(_places(inspection)) if pairs else {}
    for one, other in pairs:
        if form := next((form for form, trees in places if one in trees and other in trees), None):
            yield (one, other), form


def _start_alike(one: Constructor, other: Constructor) -> bool:
    keywords = takewhile(
        lambda both: all(p.is_keyword for p in both), zip(one.parts, other.parts, strict=False)
    )
    return all(own == theirs for own, theirs in keywords)


def _places(inspection: Inspection) -> Iterator[tuple[str, FormSet]]:
    """Forms with the trees that meet there: by the grammar, by what rules build, or in a test like `a:v`."""
    spec, grammar = inspection.spec, inspection.spec.grammar
    yield from sorted(grammar.admits.items(), key=lambda place: len(place[1]))
    for constructor, slots in running_places(spec).slots.items():
        yield from zip(constructor.slots, slots, strict=True)
    for definition in inspection.definitions:
        for held, wanted in _tests(spec, definition):
            if form := grammar.smallest_form(held):
                yield form, held | wanted


def _tests(spec: typed.Spec, definition: Definition) -> Iterator[tuple[FormSet, FormSet]]:
    """For each premise like `a:v`, the trees that get to it and those that pass."""
    others = tuple(premise for premise in definition.premises if not isinstance(premise, typed.Membership))
    held = matched_trees(spec, definition._replace(premises=others))
    for premise in definition.premises:
        if isinstance(premise, typed.Membership) and (
            trees := held.get(typed.facets(premise.term).name or "")
        ):
            yield trees, spec.grammar.members[premise.form]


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
        if twin and twin.constructor is other and _leaves(twin) == _leaves(tree):
            parsed = inspection.parser.try_parse(text, form)
            if parsed in (tree, twin):
                return _Twins(text, *((tree, twin) if parsed == tree else (twin, tree)))
    return None


def _leaves(tree: Tree) -> tuple[list[str], list[str]]:
    """All of them, and those that are no keywords: a keyword that could be a name is another matter."""
    return list(tree.tokens()), [t.text for t in tree.subtrees() if t.constructor.kind is not Kind.CHOICE]


def _are_mixed_up(inspection: Inspection, twins: _Twins) -> bool:
    """Whether something may build the hidden tree, or asks for it and not for the parsed one."""
    members, parsed, hidden = (
        inspection.spec.grammar.members,
        twins.parsed.constructor,
        twins.hidden.constructor,
    )
    asked: dict[str, set[Constructor]] = {}
    for definition in inspection.definitions:
        tests = _tests(inspection.spec, definition)
        is_refused = any(parsed in held - wanted and hidden in wanted for held, wanted in tests)
        if is_refused or _may_build(definition, hidden):
            return True
        trees = asked.setdefault(definition.owner.name if definition.owner else definition.title, set())
        for said in map(typed.facets, definition.terms()):
            trees.update(filter(None, [said.constructor]), *(members[form] for form in said.forms))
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
