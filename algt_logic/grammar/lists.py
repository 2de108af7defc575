"""Lists as forms. A list is a chain of cells, each with an element and the rest, that ends in an empty list.

All lists of one element form share their constructors, whatever their separator, so a list fits wherever one
of that form does. Only `e?` has a cell of its own, whose rest can only be empty.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ..support.source import Span
from .forms import SKIPPING, Choice, Form, Grammar, ListShape
from .trees import Constructor, Kind, Part


def sequence_shape(form: str, depth: int) -> ListShape:
    """The list that holds the value of a metavariable of `form`, under `depth` ellipses."""
    element = form if depth == 1 else sequence_shape(form, depth - 1).name
    return ListShape(element, "," if depth == 1 else ";", "*")


def sequence_form(form: str, depth: int) -> str:
    return sequence_shape(form, depth).name if depth else form


def with_lists(grammar: Grammar, shapes: Mapping[ListShape, Span]) -> Grammar:
    """The grammar with these lists too. Its own forms and constructors stay as they are."""
    forms, constructors = dict(grammar.forms), list(grammar.constructors)
    for shape, span in shapes.items():
        add_list(forms, constructors, shape, span)
    return Grammar(forms.values(), grammar.builtins, constructors, grammar.comments)


def add_list(forms: dict[str, Form], constructors: list[Constructor], shape: ListShape, span: Span) -> None:
    """Adds the form of a list, and whichever of its constructors are new."""

    def new(form: ListShape, index: int, *slots: str) -> Constructor:
        parts = tuple(Part(slot, False) for slot in slots)
        constructors.append(Constructor(len(constructors), Kind.CHOICE, form.name, index, parts, SKIPPING))
        constructors[-1].is_list = True
        return constructors[-1]

    def define(form: ListShape, built: Iterable[Constructor]) -> None:
        choices = tuple(Choice(constructor.written, constructor, None, span) for constructor in built)
        forms[form.name] = Form(form.name, SKIPPING, None, choices, span, form)

    plain, nothing = (ListShape(shape.element, None, repeat) for repeat in ("*", "0"))
    if plain.name not in forms:
        define(plain, [new(plain, 0, shape.element, plain.name), new(plain, 1)])
    if shape.name not in forms:
        cell, empty = (choice.constructor for choice in forms[plain.name].choices)
        assert cell
        assert empty
        if shape.repeat == "?":
            define(nothing, [empty])
            cell = new(shape, 0, shape.element, nothing.name)
        define(shape, [cell] if shape.repeat == "+" else [cell, empty])
    if shape.rest.name not in forms:
        add_list(forms, constructors, shape.rest, span)
