"""What the levels of a form mean for each of its choices. The parser, the printer and the export share this.

A *reach* is the rank of the loosest level whose operators an operand may have outside brackets.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from ..support.graphs import reachable
from .forms import WORD_END, Choice, Form, Grammar, Level, fixed_text
from .trees import Part


class Operator(NamedTuple):
    """A choice that starts with its own form (`has_left`), ends with it (`has_right`), or both."""

    choice: Choice
    level: Level
    has_left: bool
    has_right: bool

    @property
    def is_infix(self) -> bool:
        return self.has_left and self.has_right

    @property
    def refuses_chains(self) -> bool:
        return self.is_infix and self.level.grouping == "none"

    @property
    def reach(self) -> int:
        """That of its last operand."""
        return self.level.rank - (self.has_left and self.level.grouping != "right")

    def takes(self, follower: Operator) -> bool:
        """Whether its last operand would take in the operator after it, or it would refuse that one."""
        is_chain = self.refuses_chains and follower.is_infix and follower.level == self.level
        return is_chain or follower.level.rank <= self.reach


def operator_of(form: Form, choice: Choice) -> Operator | None:
    """None for an atom, and in a form without levels."""
    own = Part(form.name, False)
    if choice.level is None or len(choice.parts) < 2 or own not in (choice.parts[0], choice.parts[-1]):
        return None
    return Operator(choice, choice.level, choice.parts[0] == own, choice.parts[-1] == own)


def operators(form: Form) -> list[Operator]:
    return [found for choice in form.choices if (found := operator_of(form, choice))]


def operands_first(form: Form) -> list[Choice]:
    """The choices with which a text of the form can start: its atoms and prefix choices."""
    continuing = [one.choice for one in operators(form) if one.has_left]
    return [choice for choice in form.choices if choice not in continuing]


def is_juxtaposition(grammar: Grammar, form: Form, operator: Operator) -> bool:
    """Whether the choice puts an operand, or a list of them, right after its first one."""
    parts = operator.choice.parts
    if not operator.has_left or len(parts) != 2 or parts[1].is_keyword:
        return False
    second = grammar.forms.get(parts[1].text)
    name = second.shape.element if second and second.shape else parts[1].text
    return name == form.name or not grammar.admits[form.name].isdisjoint(grammar.admits.get(name, ()))


def infix_keywords(grammar: Grammar, form: Form) -> list[str]:
    """The keywords that can follow the first operand of an infix choice."""
    seconds = [one.choice.parts[1] for one in operators(form) if one.is_infix]
    starts = reachable([part for part in seconds if part != Part(form.name, False)], grammar.first_parts)
    return list(dict.fromkeys(filter(None, map(fixed_text, starts))))


def whole_keyword(grammar: Grammar, sign: str) -> str:
    """A pattern for `sign` where it is not just the start of a longer keyword or word."""
    longer = sorted(keyword for keyword in grammar.keywords if keyword != sign and keyword.startswith(sign))
    is_word = sign[-1].isascii() and sign[-1].isalpha()
    refused = "".join(f"(?!{re.escape(keyword)})" for keyword in longer)
    return refused + re.escape(sign) + (WORD_END if is_word else "")


def infix_pattern(grammar: Grammar, form: Form) -> re.Pattern[str]:
    """Matches where an infix keyword wins over juxtaposition."""
    signs = [whole_keyword(grammar, keyword) for keyword in infix_keywords(grammar, form)]
    return re.compile("|".join(signs) or "(?!)")


def yields_to(grammar: Grammar, form: Form, rival: Choice, own: Choice) -> bool:
    """Whether `rival` is a juxtaposition, and `own` has an infix keyword that wins over it."""
    first, second = operator_of(form, rival), operator_of(form, own)
    return bool(
        first
        and second
        and is_juxtaposition(grammar, form, first)
        and second.is_infix
        and own.parts[1].is_keyword
    )


def is_orderly(grammar: Grammar, form: Form) -> bool:
    """Whether the ranks alone tell where the operands of a form end, as the printer's proof takes it."""
    found = operators(form)
    closed = {one.level for one in found if one.refuses_chains}
    limited = [one.choice.parts for one in found if one.has_right and one.reach != form.loosest]
    return not (
        grammar.may_be_empty(Part(form.name, False))
        or any(grammar.is_left_recursive(form.name, choice) for choice in operands_first(form))
        or any(one.has_left and not one.has_right and one.level in closed for one in found)
        or any(one.has_left and all(map(grammar.may_be_empty, one.choice.parts[1:])) for one in found)
        or any(
            other.parts[: len(parts)] == parts != other.parts for parts in limited for other in form.choices
        )
    )


def reordering(form: Form, choice: Choice, earlier: Choice) -> str:
    """How to have `choice` tried first. An operator cannot move without changing its level."""
    if choice.level != earlier.level and not operator_of(form, earlier):
        return f"move {earlier} after it, as an atom may stand at any level"
    return f"move it before {earlier}"
