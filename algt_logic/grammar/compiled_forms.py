"""A grammar's forms as the packrat parser runs them: a rule for each form in each setting."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ..support.graphs import finishing_order
from .forms import (
    BUILTIN_FORMS,
    NAMES,
    PARENTHESES,
    SKIPPING,
    TIGHT,
    VERBATIM,
    WORD_END,
    Choice,
    Form,
    Grammar,
)
from .marks import label
from .trees import Constructor, Part

if TYPE_CHECKING:
    from .comments import Comments
    from .compiled_run import CompiledParser
    from .loops import Climb, Repeat

SEED = -1
"""The reach of an operand that has no infix or postfix operator at all."""


class Dialect(NamedTuple):
    """What a run accepts beyond the grammar as written."""

    newlines_are_space: bool = False
    negative_numbers: bool = False
    marked_brackets: bool = False
    labels: bool = False
    """Marked brackets may have a label, and may stand for a builtin form."""


class Terminal(NamedTuple):
    part: Part
    match: Callable[[str, int], re.Match[str] | None]
    constructor: Constructor | None


class Alternative(NamedTuple):
    items: tuple[Terminal | Rule, ...]
    constructor: Constructor | None
    grows: bool = False


class Rule:
    """A form as it is parsed in one setting. Its alternatives are made on first use.

    The `variant` of a form with levels is its reach, or SEED; that of a list says whether it is tight.
    Either has a `loop`, which parses it in place of its alternatives.
    """

    __slots__ = (
        "alternatives", "cycle", "joins", "loop", "name", "number", "raw", "seed_only", "skips", "variant",
        "verbatim",
    )  # fmt: skip

    def __init__(self, grammar: Grammar, number: int, name: str, setting: tuple[bool, bool, bool, int]):
        self.verbatim, raw, self.seed_only, self.variant = setting
        form = grammar.forms.get(name)
        token = form.token if form else None
        self.number = number
        self.name = name
        is_tight = form is None or form.operator != SKIPPING or bool(form.shape and self.variant)
        self.skips = not is_tight and not self.verbatim
        self.joins = None if raw else token
        self.raw = raw or token is not None
        self.cycle = None if self.seed_only or self.joins else grammar.left_recursive.get(name)
        if form and form.loosest is not None and not _grows_beside_levels(grammar, form, self.variant):
            self.cycle = None
        self.alternatives: list[Alternative] | None = None
        self.loop: Climb | Repeat | None = None


Item: TypeAlias = Terminal | Rule


def _grows_beside_levels(grammar: Grammar, form: Form, variant: int) -> bool:
    """Whether left recursion through other forms passes this variant of a form with levels."""
    from .levels import operands_first

    recurs = any(grammar.is_left_recursive(form.name, choice) for choice in operands_first(form))
    return recurs and variant in (SEED, form.loosest)


class Rules:
    """The grammar compiled for one dialect."""

    def __init__(self, grammar: Grammar, dialect: Dialect) -> None:
        self.grammar = grammar
        self.dialect = dialect
        self.space = " \t\n" if dialect.newlines_are_space else " \t"
        self.space_starts = self.space + "".join(comment.opening[0] for comment in grammar.comments)
        self.comments: Comments | None = None
        if grammar.comments:
            from . import comments

            self.comments = comments.Comments(grammar)
        self.count = 8 * sum(2 + (form.loosest or 0) for form in grammar.forms.values()) + 1
        """More than the number of any rule."""
        self.labelled = Rule(grammar, self.count - 1, "", (False, False, False, 0))
        """Stands for any tree in labelled brackets, so that those are parsed once, and without recursion."""
        self.by_label = {label(one): one for one in grammar.constructors[::-1]} if dialect.labels else {}
        self._rules: dict[tuple[str, tuple[bool, bool, bool, int]], Rule] = {}
        self.compiled: dict[tuple[int, bool], CompiledParser] = {}
        """By the number of the first rule, and by whether it places its trees."""
        self._groups: dict[Rule, list[Rule]] = {}

    def item(
        self,
        part: Part,
        verbatim: bool = False,
        raw: bool = False,
        seed_only: bool = False,
        variant: int | None = None,
    ) -> Item:
        form = None if part.is_keyword else self.grammar.forms.get(part.text)
        if form is None:
            builtin = None if part.is_keyword else self.grammar.builtins.get(part.text)
            return Terminal(part, re.compile(self._pattern(part)).match, builtin)
        if variant is None:
            variant = SEED if seed_only and form.loosest is not None else form.loosest or 0
        key = form.name, (verbatim or form.operator == VERBATIM, raw, seed_only and not form.shape, variant)
        if key not in self._rules:
            self._rules[key] = Rule(self.grammar, len(self._rules), *key)
        return self._rules[key]

    def items(self, rule: Rule, choice: Choice, ends_in_seed: bool = False) -> tuple[Item, ...]:
        """The parts of a choice of `rule`. A list has the spacing of the form in which it is written."""
        forms, last = self.grammar.forms, len(choice.parts) - 1
        variants: list[int | None] = [
            int(forms[rule.name].operator == TIGHT) if p.text in forms and forms[p.text].shape else None
            for p in choice.parts
        ]
        if choice.level:
            from .levels import operator_of

            if (operator := operator_of(forms[rule.name], choice)) and operator.has_right:
                variants[last], ends_in_seed = operator.reach, False
        return tuple(
            self.item(part, rule.verbatim, rule.raw, ends_in_seed and index == last, variants[index])
            for index, part in enumerate(choice.parts)
        )

    def alternatives(self, rule: Rule) -> list[Alternative]:
        """Those of a rule with a loop only tell what it starts with."""
        if rule.alternatives is None:
            form = self.grammar.forms[rule.name]
            if rule.joins:
                inside = self.item(Part(rule.name, False), rule.verbatim, True)
                rule.alternatives = [Alternative((inside,), None)]
            elif form.shape or (form.loosest is not None and rule.variant != SEED):
                from . import loops

                rule.loop = (
                    loops.Repeat(self, rule, form.shape) if form.shape else loops.Climb(self, rule, form)
                )
                rule.alternatives = [Alternative((rule.loop.first,), None)]
            else:
                rule.alternatives = self._choices(rule, form)
        return rule.alternatives

    def _choices(self, rule: Rule, form: Form) -> list[Alternative]:
        choices = list(form.choices)
        if form.loosest is not None:
            from .levels import operands_first

            choices = operands_first(form)
        growing = [choice for choice in choices if self.grammar.is_left_recursive(rule.name, choice)]
        seeds = [choice for choice in choices if choice not in growing]
        if rule.seed_only:
            made = [self._alternative(rule, choice, True) for choice in growing if choice.is_alias]
        else:
            made = [alternative for choice in growing for alternative in self._growing(rule, choice)]
        return made + [self._alternative(rule, choice, False) for choice in seeds]

    def group(self, rule: Rule) -> list[Rule]:
        """The rules that grow together with `rule`, each after those that it starts with."""

        def leading(caller: Rule) -> Iterator[Rule]:
            for alternative in self.alternatives(caller):
                for item in alternative.items:
                    if isinstance(item, Rule) and item.cycle == rule.cycle:
                        yield item
                    if not self.grammar.may_be_empty(
                        Part(item.name, False) if isinstance(item, Rule) else item.part
                    ):
                        break

        if rule not in self._groups:
            self._groups[rule] = finishing_order([rule], leading)
        return self._groups[rule]

    def _growing(self, rule: Rule, choice: Choice) -> Iterator[Alternative]:
        # In `e "-" e` the last e may not grow, or the tree would group to the right.
        if choice.constructor and self.grammar.groups_left(choice.constructor):
            yield self._alternative(rule, choice, True)._replace(grows=True)
        yield self._alternative(rule, choice, False)._replace(grows=True)

    def _alternative(self, rule: Rule, choice: Choice, ends_in_seed: bool) -> Alternative:
        return Alternative(self.items(rule, choice, ends_in_seed), choice.constructor)

    def _pattern(self, part: Part) -> str:
        if part.is_keyword:
            return self.grammar.keyword_pattern(part.text)
        if part.text in PARENTHESES:
            return re.escape(PARENTHESES[part.text])
        pattern = builtin_pattern(self.grammar, part.text)
        return f"-?{pattern}" if part.text == "Number" and self.dialect.negative_numbers else pattern


def builtin_pattern(grammar: Grammar, name: str) -> str:
    pattern = BUILTIN_FORMS.get(name, "(?!)")
    words = (
        [word for word in sorted(grammar.keywords) if re.fullmatch(pattern, word)] if name in NAMES else []
    )
    return f"(?!(?:{'|'.join(map(re.escape, words))}){WORD_END}){pattern}" if words else pattern
