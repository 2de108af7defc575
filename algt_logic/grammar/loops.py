"""The forms that a packrat run parses in a loop: lists, and forms with levels, by precedence climbing."""

from __future__ import annotations

import re
from collections.abc import Generator
from functools import cached_property
from typing import Any, NamedTuple

from .compiled_forms import SEED, Item, Rule, Rules
from .forms import Form, ListShape
from .levels import Operator, infix_pattern, is_juxtaposition, operators
from .packrat import REST, HoleTree, Match, Parse, Run, RunTree
from .trees import Part, Tree


class Tail(NamedTuple):
    """An infix or postfix choice, without its first operand."""

    operator: Operator
    items: tuple[Item, ...]
    is_juxtaposition: bool


class Climb:
    """Parses an atom or a prefix choice, and then the operators within the rule's reach."""

    def __init__(self, rules: Rules, rule: Rule, form: Form) -> None:
        self._rules = rules
        self._rule = rule
        self._form = form
        self.infix = infix_pattern(rules.grammar, form).match
        self.first = rules.item(Part(form.name, False), rule.verbatim, rule.raw, variant=SEED)

    @cached_property
    def tails(self) -> list[Tail]:
        rules, rule = self._rules, self._rule
        return [
            Tail(one, rules.items(rule, one.choice)[1:], is_juxtaposition(rules.grammar, self._form, one))
            for one in operators(self._form)
            if one.has_left and one.level.rank <= rule.variant
        ]

    def peers(self, operator: Operator) -> list[Tail]:
        return [
            tail for tail in self.tails if tail.operator.is_infix and tail.operator.level == operator.level
        ]

    def parse(self, run: Run, start: int) -> Parse:
        rule = self._rule
        left = yield from run.part(rule, self.first, start)
        while left and (step := (yield from self._first_tail(run, self.tails, left[0]))):
            operator, end, values = step
            if operator.refuses_chains and (yield from self._is_chained(run, operator, end)):
                break
            if rule.raw:
                left = end, [left[1], *values]
            elif constructor := operator.choice.constructor:
                left = end, run.placed(Tree(constructor, (left[1], *values)), start, end)
            else:
                left = end, left[1]
        return left

    def _first_tail(
        self, run: Run, tails: list[Tail], start: int
    ) -> Generator[tuple[Rule, int], Match | None, tuple[Operator, int, list[Any]] | None]:
        rule = self._rule
        after_space = run.skip(start) if rule.skips else start
        for operator, items, is_juxtaposed in tails:
            if is_juxtaposed and self.infix(run.text, run.skip(start)):
                continue
            # Most operators are not there, which shows without the cost of a generator.
            first = items[0]
            if not (isinstance(first, Rule) or first.constructor or run.terminal(first, after_space, False)):
                continue
            position, values = after_space, []
            for item in items:
                if (found := (yield from run.part(rule, item, position))) is None:
                    break
                position = found[0]
                if found[1] is not None:
                    values.append(found[1])
            else:
                if position > after_space:
                    return operator, position, values
        return None

    def _is_chained(
        self, run: Run, operator: Operator, end: int
    ) -> Generator[tuple[Rule, int], Match | None, bool]:
        """In `a < b < c` the first operator is refused, so that no enclosing choice can take the second."""
        if second := (yield from self._first_tail(run, self.peers(operator), end)):
            run.chain = run.chain or (run.skip(end), operator.choice, second[0].choice)
        return second is not None


class Repeat:
    """Parses as many elements of a list as there are."""

    def __init__(self, rules: Rules, rule: Rule, shape: ListShape) -> None:
        grammar = rules.grammar
        self._rule = rule
        self._shape = shape
        self._cell, self._empty = grammar.cell_and_end(shape)
        self._separator = shape.separator and rules.item(Part(shape.separator, True))
        # Where the language has three dots of its own, only the one character marks a rest.
        dots = "" if any(REST in keyword for keyword in grammar.keywords) else f"|{re.escape(REST)}"
        self._dots = re.compile(f"[ \t]*(?:…{dots})").match
        self.first = rules.item(Part(shape.element, False), rule.verbatim, rule.raw)

    def parse(self, run: Run, start: int) -> Parse:
        rule, shape, end = self._rule, self._shape, start
        elements: list[tuple[int, Any]] = []
        while shape.repeat != "0" and not (elements and shape.repeat == "?"):
            position = end
            if elements and self._separator:
                if (separator := (yield from run.part(rule, self._separator, end))) is None:
                    break
                position = separator[0]
            position = run.skip(position) if rule.skips else position
            found = self._run(run, position) or (yield from run.part(rule, self.first, position))
            if found is None or (elements and not self._separator and found[0] == position):
                break
            elements.append((position, found[1]))
            end = found[0]
        if len(elements) == 1 and elements[0][0] == end and shape.repeat != "+":
            elements, end = [], start
        if not elements and shape.repeat == "+":
            return None
        return self._built(run, elements, end)

    def _run(self, run: Run, position: int) -> Match | None:
        form = self._shape.name if self._shape.repeat == "?" else self._shape.rest.name
        hole = None if self._rule.raw else run.hole(position, form)
        if hole and (dots := self._dots(run.text, hole[0])):
            return dots.end(), RunTree(hole[1].hole, form)
        return None

    def _built(self, run: Run, elements: list[tuple[int, Any]], end: int) -> Match:
        if self._rule.raw:
            between = self._shape.separator or ""
            return end, [text for _, value in elements for text in (between, value or "")][1:]
        tree = run.placed(Tree(self._empty), end, end)
        if elements and isinstance(last := elements[-1][1], RunTree):
            elements = elements[:-1]
            tree = HoleTree(last.hole, last.form if elements else self._shape.name)
        for position, element in reversed(elements):
            # Only a refused grammar has an element without a tree, as in `ParO*`.
            if element is not None:
                tree = run.placed(Tree(self._cell, (element, tree)), position, end)
        return end, tree
