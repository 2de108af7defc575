"""Where the text of a grammar with levels or lists needs brackets, worked out without parsing it.

Among the operators of one form the ranks decide, from the top down. Anywhere else a subtree is only
*suspect*, if the parser could take the next token into it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from .foresight import Foresight
from .forms import Choice, Grammar, fixed_text
from .levels import Operator, infix_pattern, is_juxtaposition, operator_of
from .trees import Constructor, Kind, Part, Tree


class Stand(NamedTuple):
    """Where an operand stands: within a `reach`, before a `follower`, and perhaps right after another
    operand, where it may not start with an `infix` keyword.
    """

    reach: int | None = None
    follower: Operator | None = None
    infix: re.Pattern[str] | None = None
    is_operand: bool = True

    def of_element(self) -> Stand:
        """That of the first element of a list that stands so."""
        return Stand(infix=self.infix, is_operand=False)


Ending: TypeAlias = tuple[int, str, bool]
"""The visit of a subtree whose text has just ended, its form, and whether it may grow. An operand does
not, as its operator grows in its stead. The visit is inverted after a closing bracket.
"""
_FREE = Stand()


class Bracketing:
    def __init__(self, grammar: Grammar, foresight: Foresight) -> None:
        self._grammar = grammar
        self._foresight = foresight
        self.operator = cache(self._operator)
        self.infix = cache(self._infix)
        self._rivals = cache(self._rival_patterns)
        self._juxtaposes = cache(self._juxtaposing_infix)

    def _operator(self, form: str, constructor: Constructor) -> tuple[str, Operator] | None:
        """The operator that `constructor` is where `form` is expected, with the form that has it."""
        name, choice = next(reversed(self._way(form, constructor)), (form, None))
        found = choice and operator_of(self._grammar.forms[name], choice)
        return (name, found) if found else None

    def _infix(self, form: str) -> re.Pattern[str] | None:
        found = self._grammar.forms.get(form)
        return infix_pattern(self._grammar, found) if found and found.loosest is not None else None

    def after_operand(self, form: str) -> Stand:
        """The stand of an element that follows another with nothing between."""
        return Stand(None, None, self.infix(form), is_operand=False)

    def _juxtaposing_infix(self, form: str, constructor: Constructor) -> re.Pattern[str] | None:
        found = self.operator(form, constructor)
        is_juxtaposed = found and is_juxtaposition(self._grammar, self._grammar.forms[found[0]], found[1])
        return self.infix(found[0]) if found and is_juxtaposed else None

    def is_due(self, tree: Tree, form: str, stand: Stand) -> bool:
        """Whether the parser would read `tree` otherwise, were it to stand there without brackets."""
        owner, own = self.operator(form, tree.constructor) or ("", None)
        if own and owner == form:
            if own.has_left and stand.reach is not None and own.level.rank > stand.reach:
                return True
            if own.has_right and stand.follower and own.takes(stand.follower):
                return True
        if stand.infix is None or (own and own.has_left) or tree.constructor.is_list:
            return False
        return bool(stand.infix.match(_first_token(tree)))

    def stands(self, tree: Tree, form: str, stand: Stand | None) -> list[Stand | None] | None:
        """Those of the children of an operator."""
        found = self.operator(form, tree.constructor)
        if found is None:
            return None
        owner, own = found
        stand = stand or _FREE
        reach, follower = (stand.reach, stand.follower) if owner == form else (None, None)
        stands: list[Stand | None] = [None] * len(tree.children)
        infix = self._juxtaposes(form, tree.constructor)
        if own.has_right:
            stands[-1] = Stand(own.reach, follower, infix)
        elif infix:
            stands[-1] = Stand(None, None, infix, is_operand=False)
        if own.has_left:
            stands[0] = Stand(reach, own, stand.infix)
        return stands

    def suspect(
        self,
        ended: Sequence[Ending],
        following: str,
        tree_at: Callable[[int], Tree],
        has_brackets: Callable[[str, Constructor], object],
    ) -> int | None:
        """The smallest subtree whose brackets would keep `following` out of those that `ended`."""
        for index in reversed(range(len(ended))):
            visit, form, may_grow = ended[index]
            own, around = self._rivals(form, tree_at(visit).constructor if visit >= 0 else None, may_grow)
            if around.match(following) or own.match(following):
                enclosing = [one for one in ended[index + 1 :] if 0 <= one[0] < max(visit, ~visit)]
                bare = enclosing if around.match(following) else [ended[index], *enclosing]
                return next((at for at, form, _ in bare if has_brackets(form, tree_at(at).constructor)), None)
        return None

    def _rival_patterns(
        self, form: str, constructor: Constructor | None, may_grow: bool
    ) -> tuple[re.Pattern[str], re.Pattern[str]]:
        own, around = self.rivals(form, constructor, may_grow)
        return self._foresight.start_of(own), self._foresight.start_of(around)

    def rivals(
        self, form: str, constructor: Constructor | None, may_grow: bool
    ) -> tuple[list[Part], list[Part]]:
        """The parts with which the parser could go on after such a tree; None is one in brackets.

        Brackets around the tree keep off the first kind, and only those around more the second.
        """
        grammar, own, around = self._grammar, list[Part](), list[Part]()
        for name, choice in self._way(form, constructor) if constructor else [(form, None)]:
            if name not in grammar.forms:
                continue
            is_place = name == form
            if shape := grammar.forms[name].shape:
                is_empty = not (choice and choice.parts)
                goes_on = (
                    Part(shape.element, False)
                    if is_empty or not shape.separator
                    else Part(shape.separator, True)
                )
                around += [goes_on] if is_empty or shape.repeat != "?" else []
                continue
            for other in grammar.tree_choices(name):
                if grammar.is_left_recursive(name, other) and (may_grow or not is_place):
                    (around if is_place else own).extend(grammar.opening_parts(other.parts[1:]))
                if choice and other.parts[: len(choice.parts)] == choice.parts:
                    longer = grammar.opening_parts(other.parts[len(choice.parts) :])
                    (around if choice.is_alias and is_place else own).extend(longer)
        return own, around

    def _way(self, form: str, constructor: Constructor) -> list[tuple[str, Choice | None]]:
        """The choices by which the parser first comes from `form` to `constructor`, each with its form."""
        grammar, way = self._grammar, dict[str, Choice | None]()
        while form not in way:
            fitting = (
                choice
                for choice in grammar.tree_choices(form)
                if choice.constructor is constructor
                or (choice.is_alias and constructor in grammar.bare.get(choice.parts[0].text, ()))
            )
            way[form] = choice = next(fitting, None)
            form = choice.inner if choice and choice.inner else form
        return list(way.items())


def _first_token(tree: Tree) -> str:
    while tree.constructor.kind is Kind.CHOICE and tree.constructor.written:
        if (text := fixed_text(tree.constructor.written[0])) is not None:
            return text
        tree = tree.children[0]
    return '"' if tree.constructor.form == "StringUnesc" else tree.text
