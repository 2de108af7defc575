"""What makes the lists, levels or comments of a grammar unusable."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ...grammar.forms import PARENTHESES, SKIPPING, VERBATIM, Choice, Form, Grammar, ListShape
from ...grammar.levels import operators, reordering
from ...grammar.trees import Part
from ...support.errors import Diagnostic, error
from ...support.graphs import reachable
from .. import syntax


def notation_errors(file: syntax.SpecFile, grammar: Grammar) -> Iterator[Diagnostic]:
    parts = (part for form in file.forms for choice in form.choices for part in choice.parts)
    for part in parts:
        if isinstance(part, syntax.Repetition):
            yield from _bad_element(grammar, part)
    verbatim = [form.name for form in grammar.forms.values() if form.operator == VERBATIM]
    unspaced = set(reachable(verbatim, grammar.called_forms))
    for form in grammar.named_forms.values():
        yield from _idle_levels(grammar, form)
        yield from _after_optional(grammar, form)
        for choice in form.choices:
            yield from _greedy_list(grammar, choice)
            if form.operator == SKIPPING and form.name not in unspaced:
                yield from _commented_out(grammar, choice)


def _bad_element(grammar: Grammar, part: syntax.Repetition) -> Iterator[Diagnostic]:
    element = part.element.text
    if element in PARENTHESES:
        message = f"{element} leaves no tree, so there is no list of it; name a form that has the keyword"
        yield error("syntax", message, part.span)
    elif part.separator is None and grammar.may_be_empty(Part(element, False)):
        fix = f"write {element} alone" if part.repeat == "?" else "give the list a separator"
        message = (
            f"{element} may be empty, so a text does not tell how many {part.text} has; "
            f"{fix}, or let no {element} be empty"
        )
        yield error("syntax", message, part.span)


def _idle_levels(grammar: Grammar, form: Form) -> Iterator[Diagnostic]:
    if form.loosest is None:
        return
    name = form.name
    disguised = [
        choice
        for choice in form.choices
        if len(choice.parts) > 1
        and not choice.parts[0].is_keyword
        and choice.parts[0].text != name
        and name in grammar.subtypes(choice.parts[0].text)
    ]
    for choice in disguised:
        message = f"levels order only the operands that are written {name}; write that for {choice.parts[0]}"
        yield error("syntax", message, choice.span)
    if not disguised and not operators(form):
        message = (
            f"the levels of {name} order nothing, as no choice starts or ends with {name}; "
            "write its operators in this form, or join the choices with |"
        )
        yield error("syntax", message, form.span)


def _after_optional(grammar: Grammar, form: Form) -> Iterator[Diagnostic]:
    """A choice that is only lists which may be empty matches everywhere."""
    seeds = [choice for choice in form.choices if not grammar.is_left_recursive(form.name, choice)]
    for earlier, choice in pairwise(seeds):
        if all((shape := _shape(grammar, part)) and shape.repeat != "+" for part in earlier.parts):
            message = (
                f"the choice {choice} is never parsed, because {earlier} always matches, "
                f"if only as an empty list; {reordering(form, choice, earlier)}"
            )
            yield error("dead-choice", message, choice.span)
            return


def _greedy_list(grammar: Grammar, choice: Choice) -> Iterator[Diagnostic]:
    for index, part in enumerate(choice.parts):
        if (shape := _shape(grammar, part)) and shape.repeat != "?":
            more = (*[Part(shape.separator or "", True)] * bool(shape.separator), Part(shape.element, False))
            is_possible = shape.separator is not None and shape.repeat == "*"
            if not is_possible and choice.parts[index + 1 : index + 1 + len(more)] == more:
                one_more = shape._replace(repeat="+").name
                message = (
                    f"the choice {choice} is never parsed, because {part} takes every {shape.element}; "
                    f"write {one_more} for both, and pick the last element in a rule"
                )
                yield error("dead-choice", message, choice.span)


def _commented_out(grammar: Grammar, choice: Choice) -> Iterator[Diagnostic]:
    for opening in dict.fromkeys(comment.opening for comment in grammar.comments):
        separators = [shape.separator for part in choice.parts if (shape := _shape(grammar, part))]
        if Part(opening, True) in choice.parts or opening in separators:
            message = (
                f"the choice {choice} is never parsed whole, "
                f"because {Part(opening, True)} starts a comment; change one of the two"
            )
            yield error("dead-choice", message, choice.span)


def _shape(grammar: Grammar, part: Part) -> ListShape | None:
    return None if part.is_keyword else grammar.shape(part.text)
