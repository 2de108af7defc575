"""Finds two trees of different choices that have the same text."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, takewhile
from typing import NamedTuple

from ..grammar.forms import FormSet, Grammar
from ..grammar.parser import Parser
from ..grammar.trees import Constructor, Kind, Tree
from ..spec import typed
from .domains.definitions import Definition, matched_trees
from .domains.flow import running_places
from .domains.shapes import Shape, node
from .inspection import Inspection

_SAMPLES = 12


class Twins(NamedTuple):
    """The `text` parses as one of the trees. The other can only be built."""

    text: str
    parsed: Tree
    hidden: Tree


def rivals(inspection: Inspection) -> Iterator[tuple[tuple[Constructor, Constructor], str]]:
    """Choices that may have a text in common and meet in one place, with the form of that place."""
    groups: dict[tuple[str, ...], list[Constructor]] = {}
    for constructor in inspection.spec.grammar.constructors:
        if constructor.slots and not constructor.is_list:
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
    pairs = zip(one.parts, other.parts, strict=False)
    return all(a == b for a, b in takewhile(lambda both: both[0].is_keyword and both[1].is_keyword, pairs))


def _places(inspection: Inspection) -> Iterator[tuple[str, FormSet]]:
    """Forms with the trees that meet there: by the grammar, by what rules build, or in a test like `a:v`."""
    spec, grammar = inspection.spec, inspection.spec.grammar
    yield from sorted(grammar.admits.items(), key=lambda place: len(place[1]))
    for constructor, slots in running_places(spec).slots.items():
        yield from zip(constructor.slots, slots, strict=True)
    for definition in inspection.definitions:
        for held, wanted in form_tests(spec, definition):
            if form := grammar.smallest_form(held):
                yield form, held | wanted


def form_tests(spec: typed.Spec, definition: Definition) -> Iterator[tuple[FormSet, FormSet]]:
    """For each premise like `a:v`, the trees that get to it and those that pass."""
    others = tuple(premise for premise in definition.premises if not isinstance(premise, typed.Membership))
    held = matched_trees(spec, definition._replace(premises=others))
    for premise in definition.premises:
        if isinstance(premise, typed.Membership) and (name := typed.facets(premise.term).name) in held:
            yield held[name], spec.grammar.members[premise.form]


def twins_of(inspection: Inspection, one: Constructor, other: Constructor, form: str) -> Twins | None:
    return _read_by_both(inspection, one, other, form) or _read_by_both(inspection, other, one, form)


def _read_by_both(inspection: Inspection, one: Constructor, other: Constructor, form: str) -> Twins | None:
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
                return Twins(text, *((tree, twin) if parsed == tree else (twin, tree)))
    return None


def _leaves(tree: Tree) -> tuple[list[str], list[str]]:
    """All of them, and those that are no keywords: a keyword that could be a name is another matter."""
    return list(tree.tokens()), [t.text for t in tree.subtrees() if t.constructor.kind is not Kind.CHOICE]
