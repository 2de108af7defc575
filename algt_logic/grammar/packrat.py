"""One packrat run over a text, by ordered choice.

Each form is a generator that yields the forms it calls, so nesting costs heap and not Python's stack.
Forms that are left-recursive through each other are parsed in rounds at one place, each on the others'
last matches, for as long as one of them grows.
"""

from __future__ import annotations

import gc
from collections.abc import Generator, Mapping
from typing import Any, NamedTuple, TypeAlias

from ..support.limits import MAX_PROGRAM_NESTING
from ..support.strings import read_integer, unquote
from .compiled_forms import Item, Rule, Rules, Terminal
from .forms import EMPTY_LIST, Choice
from .trees import HOLE, Kind, Part, Tree

REST = "..."
"""Makes the hole before it the rest of its list."""
_LONG_TEXT = 10_000

Match: TypeAlias = tuple[int, Any]
"""The end of a match and its tree; inside a `$` form, nested lists of the texts matched."""
Parse: TypeAlias = Generator[tuple[Rule, int], Match | None, Match | None]


class Hole(NamedTuple):
    """A stretch of the text that stands for any tree, of form `narrowed` if that is given.

    It is in the `subset` too, if one is named.
    """

    name: str
    narrowed: str | None
    start: int
    end: int
    subset: str | None = None


class HoleTree(Tree):
    """A hole, with the form that its place expects."""

    __slots__ = ("form", "hole")

    def __init__(self, hole: Hole, form: str) -> None:
        super().__init__(HOLE, value=f"?{hole.name}")
        self.hole = hole
        self.form = form


class RunTree(HoleTree):
    """A hole for a list, which stands in another as a run of elements with more after them."""

    __slots__ = ()


class TooDeepError(Exception):
    """More forms are open than the limit allows; the argument is the position."""


class Run:
    """After a failure, `expected` holds what would have matched at the `furthest` place reached.

    `unclosed` is the start of a comment without an end. `chain` is the place of an operator that follows
    another of a level that does not group, with their choices.
    """

    def __init__(
        self, rules: Rules, text: str, holes: Mapping[int, Hole], places: dict[int, tuple[int, int]] | None
    ):
        self._rules = rules
        self.text = text
        self._holes = holes
        self._places = places
        self._memo: dict[int, Match | None] = {}
        self._has_stand_ins = bool(holes) or rules.dialect.marked_brackets or rules.dialect.labels
        self.furthest = 0
        self.expected: list[Part | None] = []
        self.unclosed: int | None = None
        self.chain: tuple[int, Choice, Choice] | None = None

    def whole(self, form: str) -> Tree | None:
        """The tree of the whole text. In `expected`, None stands for the end of the text."""
        start = self._rules.item(Part(form, False))
        # A parse makes no cycles, and looking for them among its many live objects doubles its time.
        pauses = len(self.text) > _LONG_TEXT and gc.isenabled()
        if pauses:
            gc.disable()
        try:
            if isinstance(start, Rule):
                found = self._parsed(start)
            else:
                marked = self._drive(self._marked(form, self.skip(0))) if self._rules.dialect.labels else None
                found = marked or self.terminal(start, self.skip(0), False) or self.terminal(start, 0, False)
        finally:
            self._memo.clear()
            if pauses:
                gc.enable()
        if found is None:
            return None
        end = self.skip(found[0])
        if end != len(self.text):
            self._expect(None, end)
            return None
        tree: Tree = found[1]
        return tree

    def _parsed(self, start: Rule) -> Match | None:
        return self._drive(self._enter(start, 0))

    def with_mistake(self, form: str) -> Run:
        """A run that has failed on the `whole` text as this one has, and knows where."""
        return self

    def empty_list(self, form: str) -> Tree | None:
        """The empty list of `form`, if the whole text is the sign for that."""
        start, members = self.skip(0), self._rules.grammar.members[form]
        empty = min((one for one in members if one.is_list and not one.slots), default=None)
        if empty and self.text.startswith(EMPTY_LIST, start) and self.skip(start + 1) == len(self.text):
            return self.placed(Tree(empty), start, start + 1)
        return None

    def _drive(self, start: Parse) -> Match | None:
        stack = [start]
        result: Match | None = None
        while stack:
            try:
                rule, position = stack[-1].send(result)
            except StopIteration as stop:
                stack.pop()
                result = stop.value
            else:
                if len(stack) >= MAX_PROGRAM_NESTING:
                    raise TooDeepError(position)
                stack.append(self._enter(rule, position))
                result = None
        return result

    def _enter(self, rule: Rule, position: int) -> Parse:
        if rule.cycle:
            return self._grown(rule, position)
        if rule.seed_only:
            # A refused grammar still parses its spec's literals, and there a form may be its own subtype.
            self._memo[position * self._rules.count + rule.number] = None
        if self._has_stand_ins:
            return self._seed(rule, position)
        return self._first_choice(rule, position)

    def _first_choice(
        self, rule: Rule, start: int, best: Match | None = None, growing: bool = False
    ) -> Parse:
        """The first choice that matches more than `best` does, or else `best`."""
        text, memo, count, space = self.text, self._memo, self._rules.count, self._rules.space_starts
        has_labels = self._rules.dialect.labels and not rule.raw
        result: Match | None = None
        alternatives = rule.alternatives or self._rules.alternatives(rule)
        if rule.loop:
            memo.setdefault(start * count + rule.number, None)
            found = yield from rule.loop.parse(self, start)
            result, alternatives = found if found and (best is None or found[0] > best[0]) else None, []
        for items, constructor, grows in alternatives:
            if growing and not grows:
                break
            position, values = start, []
            for item in items:
                if rule.skips and text[position : position + 1] in space:
                    position = self.skip(position)
                if isinstance(item, Rule):
                    key = position * count + item.number
                    found = memo[key] if key in memo else (yield item, position)
                else:
                    found = self.terminal(item, position, rule.raw)
                    if has_labels and item.constructor:
                        found = (yield from self._marked(item.part.text, position)) or found
                if found is None:
                    break
                position, value = found
                if value is not None:
                    values.append(value)
            else:
                if best is None or position > best[0]:
                    if rule.raw:
                        result = position, values
                    elif constructor:
                        result = position, self.placed(Tree(constructor, tuple(values)), start, position)
                    else:
                        result = position, values[0]
                    break
        if result and rule.joins:
            result = result[0], self.placed(Tree(rule.joins, value=joined(result[1])), start, result[0])
        result = memo[start * count + rule.number] = result or best
        return result

    def part(self, rule: Rule, item: Item, position: int) -> Parse:
        """One part of a choice. For speed, `_first_choice` does the same without this call."""
        if rule.skips:
            position = self.skip(position)
        if isinstance(item, Rule):
            key = position * self._rules.count + item.number
            return self._memo[key] if key in self._memo else (yield item, position)
        found = self.terminal(item, position, rule.raw)
        if self._rules.dialect.labels and not rule.raw and item.constructor:
            return (yield from self._marked(item.part.text, position)) or found
        return found

    def _seed(self, rule: Rule, start: int) -> Parse:
        """The first match of a form, where a hole or marked brackets may stand in for it."""
        stand_in = None
        if self._has_stand_ins and (not rule.raw or rule.joins):
            position = self.skip(start) if rule.skips else start
            stand_in = self.hole(position, rule.name) or (yield from self._marked(rule.name, position))
        return (yield from self._first_choice(rule, start, stand_in))

    def _grown(self, rule: Rule, start: int) -> Parse:
        memo, count, after_space = self._memo, self._rules.count, self.skip(start)
        group = [member for member in self._rules.group(rule) if start * count + member.number not in memo]
        if rule.skips and after_space > start:
            group = [rule]
        for member in group:
            memo[start * count + member.number] = None
        is_first_round = has_grown = True
        while has_grown:
            has_grown = False
            for member in group:
                key = start * count + member.number
                best = memo[key]
                if member.skips and after_space > start:
                    # Growth is tracked at the place where the form calls itself.
                    moved = after_space * count + member.number
                    memo[key] = memo[moved] if moved in memo else (yield member, after_space)
                elif is_first_round:
                    yield from self._seed(member, start)
                else:
                    yield from self._first_choice(member, start, best, growing=True)
                has_grown |= memo[key] is not best
            is_first_round = False
        return memo[start * count + rule.number]

    def _marked(self, form: str, position: int) -> Parse:
        """The tree in the marked brackets that stand for `form`. Only a MarkedRun finds any."""
        yield from ()
        return None

    def hole(self, position: int, form: str) -> Match | None:
        hole = self._holes.get(position)
        admits = self._rules.grammar.admits
        if hole is None or (hole.narrowed and not self._rules.grammar.members[hole.narrowed] & admits[form]):
            return None
        return hole.end, HoleTree(hole, form)

    def terminal(self, terminal: Terminal, position: int, raw: bool) -> Match | None:
        part, match, constructor = terminal
        if position in self._holes:
            if constructor and not raw and (hole := self.hole(position, part.text)):
                return hole
        elif (found := match(self.text, position)) and position <= len(self.text):
            if constructor is None:
                return found.end(), part.text if raw and part.is_keyword else None
            text = unquote(found.group()) if part.text == "StringUnesc" else found.group()
            if raw:
                return found.end(), text
            value = read_integer(text) if constructor.kind is Kind.NUMBER else text
            return found.end(), self.placed(Tree(constructor, value=value), position, found.end())
        if position >= self.furthest:
            self._expect(part, position)
        return None

    def _expect(self, part: Part | None, position: int) -> None:
        if position > self.furthest:
            self.furthest, self.expected = position, [part]
        elif position == self.furthest and part not in self.expected:
            self.expected.append(part)

    def placed(self, tree: Tree, start: int, end: int) -> Tree:
        if self._places is not None:
            self._places[id(tree)] = (min(self.skip(start), end), end)
        return tree

    def skip(self, position: int) -> int:
        """A comment that is never closed leads past the end of the text, where nothing matches."""
        text, space, comments = self.text, self._rules.space, self._rules.comments
        while True:
            while position < len(text) and text[position] in space:
                position += 1
            if comments is None or (end := comments.end(text, position)) == position:
                return position
            if end is None:
                self.unclosed = position
                return len(text) + 1
            position = end


def joined(nested: list[Any]) -> str:
    texts, pending = [], [nested]
    while pending:
        item: Any = pending.pop()
        if isinstance(item, str):
            texts.append(item)
        else:
            pending.extend(reversed(item))
    return "".join(texts)
