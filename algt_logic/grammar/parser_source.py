"""Writes the packrat parser of one dialect as Python, with a function for each rule.

Each takes a position, and gives what packrat.Run does for that rule. No text of the spec stands in the
source: keywords, patterns and constructors are `constants`, under names of our own.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from .compiled_forms import Alternative, Item, Rule, Rules, Terminal
from .loops import Climb, Tail
from .trees import Constructor, Kind

Lines = Iterator[str]


class _Way(NamedTuple):
    """The items that are left of a choice. `finish` has the lines for its end and its values."""

    items: Sequence[Item]
    finish: Callable[[str, list[str]], Lines]


class ParserSource:
    """A parser that `places` its trees tells the run where each stands, so it shares no leaf."""

    def __init__(self, rules: Rules, start: Rule, places: bool) -> None:
        self._rules = rules
        self._places = places
        self.constants: dict[str, Any] = {}
        self.memos: list[dict[Any, Any]] = []
        self._names: dict[int, str] = {}
        self._called = [start]
        self._seen = {start}
        self.text = "\n".join([line for rule in self._called for line in self._rule(rule)])

    def _constant(self, value: object) -> str:
        if id(value) not in self._names:
            self._names[id(value)] = f"c{len(self._names)}"
            self.constants[self._names[id(value)]] = value
        return self._names[id(value)]

    def _memo(self, name: str) -> str:
        if name not in self.constants:
            self.memos.append(self.constants.setdefault(name, {}))
        return name

    def _function(self, rule: Rule) -> str:
        if rule not in self._seen:
            self._seen.add(rule)
            self._called.append(rule)
        return f"rule{rule.number}"

    def _remembered(self, rule: Rule, position: str) -> str:
        memo = self._memo(f"memo{rule.number}")
        return f"{memo}[{position}] if {position} in {memo} else {self._function(rule)}({position})"

    def _rule(self, rule: Rule) -> Lines:
        self._rules.alternatives(rule)
        memo = self._memo(f"memo{rule.number}")
        yield f"def rule{rule.number}(start):"
        if rule.cycle:
            yield from _indented(self._growth(rule, memo))
            for name, growing in (("seed", False), ("grow", True)):
                yield f"def {name}{rule.number}(start, best):"
                yield from _indented(self._choices(rule, _unless_shorter, growing))
            return

        def keep(end: str, value: str) -> Lines:
            yield f"found = {memo}[start] = {end}, {value}"
            yield "return found"

        # As in packrat.Run, since a refused grammar may call such a rule again at the same place.
        yield from [f"    {memo}[start] = None"] if rule.seed_only or rule.loop else []
        yield from _indented(self._choices(rule, keep, False))
        yield f"    {memo}[start] = None"

    def _growth(self, rule: Rule, memo: str) -> Lines:
        group = self._rules.group(rule)
        if rule.skips:
            yield from self._skip("after", "start")
            yield "if after > start:"
            yield f"    {memo}[start] = None"
            yield f"    found = {memo}[start] = {self._remembered(rule, 'after')}"
            yield "    return found"
        if group != [rule]:
            members = (
                f"(memo{one.number}, {self._function(one)}, seed{one.number}, grow{one.number}, {one.skips}),"
                for one in group
            )
            yield f"grow_together(({' '.join(members)}), start, run.skip(start))"
            yield f"return {memo}[start]"
            return
        yield f"best = {memo}[start] = None"
        yield f"found = seed{rule.number}(start, -1)"
        yield "while found:"
        yield f"    best = {memo}[start] = found"
        yield f"    found = grow{rule.number}(start, found[0])"
        yield "return best"

    def _choices(self, rule: Rule, give: Callable[[str, str], Lines], growing: bool) -> Lines:
        if isinstance(rule.loop, Climb):
            yield from self._climb(rule, rule.loop, give)
        elif rule.loop:
            # The elements take most of the time, so the list itself is left to the interpreter.
            first = rule.loop.first
            element = f"lambda at: {self._remembered(first, 'at')}" if isinstance(first, Rule) else "None"
            yield f"if found := answered({self._constant(rule.loop)}.parse(run, start), {element}):"
            yield from _indented(give("found[0]", "found[1]"))
        else:

            def way(items: Sequence[Item], constructor: Constructor | None) -> _Way:
                return _Way(items, lambda end, values: give(end, self._value(rule, constructor, values, end)))

            alternatives = self._rules.alternatives(rule)
            ways = [way(*one[:2]) for one in alternatives if one.grows or not growing]
            yield from self._ways(rule, ways, "start", [], 0)
        yield "pass"

    def _climb(self, rule: Rule, climb: Climb, give: Callable[[str, str], Lines]) -> Lines:
        def operands(end: str, values: list[str]) -> Lines:
            yield f"end, left = {end}, {values[0]}"
            yield "while True:"
            yield from _indented(self._tails(rule, climb, climb.tails, "end", 1, taken))
            yield "    break"
            yield from give("end", "left")

        def taken(tail: Tail, end: str, values: list[str]) -> Lines:
            if tail.operator.refuses_chains:
                peers, depth = climb.peers(tail.operator), len(tail.items) + 2
                yield from self._tails(rule, climb, peers, end, depth, lambda *_: iter(["break"]))
            built = self._value(rule, tail.operator.choice.constructor, ["left", *values], end)
            yield f"end, left = {end}, {built}"
            yield "continue"

        return self._ways(rule, [_Way([climb.first], operands)], "start", [], 0)

    def _tails(
        self,
        rule: Rule,
        climb: Climb,
        tails: Sequence[Tail],
        start: str,
        depth: int,
        taken: Callable[[Tail, str, list[str]], Lines],
    ) -> Lines:
        after = f"after{depth}" if rule.skips else start

        def way(tail: Tail) -> _Way:
            return _Way(tail.items, lambda end, values: _under(f"{end} > {after}", taken(tail, end, values)))

        yield from self._skip(f"after{depth}", start)
        for is_juxtaposition, run in groupby(tails, lambda tail: tail.is_juxtaposition):
            lines = self._ways(rule, [*map(way, run)], after, [], depth, is_skipped=True)
            no_infix = f"not {self._constant(climb.infix)}(text, after{depth})"
            yield from _under(no_infix, lines) if is_juxtaposition else lines

    def _ways(
        self,
        rule: Rule,
        ways: Sequence[_Way],
        end: str,
        values: list[str],
        depth: int,
        is_skipped: bool = False,
    ) -> Lines:
        """Tries each way from `end` on. Neighbours that start alike take that start once."""
        at, new_end, value = (f"{name}{depth}" for name in ("at", "end", "value"))
        if rule.skips and not is_skipped and any(way.items for way in ways):
            yield from self._skip(at, end)
        else:
            at = end
        for _, run in groupby(ways, lambda way: [_identity(item) for item in way.items[:1]]):
            alike = list(run)
            if not alike[0].items:
                yield from (line for way in alike for line in way.finish(end, values))
                continue
            test, bindings, has_value = self._item(
                self._inlined(rule, alike[0].items[0]), rule.raw, at, new_end, value
            )
            rests = [way._replace(items=way.items[1:]) for way in alike]
            later = self._ways(rule, rests, new_end, [*values, value] if has_value else values, depth + 1)
            yield from _under(test, iter([*bindings, *later]))

    def _inlined(self, caller: Rule, item: Item) -> Item:
        """A form like `var ::= Name` needs neither a call nor a memo, once the space before it is skipped."""
        if isinstance(item, Rule) and caller.skips and not (item.raw or item.cycle):
            match self._rules.alternatives(item):
                case [Alternative([Terminal(constructor=Constructor()) as token], None)] if not item.loop:
                    return token
        return item

    def _item(self, item: Item, raw: bool, at: str, end: str, value: str) -> tuple[str, list[str], bool]:
        """The test for an item, the lines that then bind its end, and whether they bind a value too."""
        if isinstance(item, Rule):
            return f"found := ({self._remembered(item, at)})", [f"{end}, {value} = found"], True
        part, match, constructor = item
        test, ending = f"found := {self._constant(match)}(text, {at})", f"{end} = found.end()"
        if constructor:
            return test, [ending, *self._leaf(item, raw, at, end, value)], True
        keyword, has_value = self._constant(part.text), raw and part.is_keyword
        if part.is_keyword and self._rules.grammar.keyword_pattern(part.text) == re.escape(part.text):
            test, ending = f"text.startswith({keyword}, {at})", f"{end} = {at} + {len(part.text)}"
        elif part.is_keyword:
            test = f"text.startswith({keyword}, {at}) and ({test})"
        return test, [ending, *([f"{value} = {keyword}"] if has_value else [])], has_value

    def _leaf(self, terminal: Terminal, raw: bool, at: str, end: str, value: str) -> list[str]:
        assert terminal.constructor
        text = "unquote(found[0])" if terminal.part.text == "StringUnesc" else "found[0]"
        if raw:
            return [f"{value} = {text}"]
        read = f"read_integer({text})" if terminal.constructor.kind is Kind.NUMBER else text
        leaf = f"Tree({self._constant(terminal.constructor)}, (), {read})"
        if self._places:
            return [f"{value} = run.placed({leaf}, {at}, {end})"]
        known = self._memo(f"leaves{terminal.constructor.number}")
        return [f"{value} = {known}.get(found[0]) or {known}.setdefault(found[0], {leaf})"]

    def _value(self, rule: Rule, constructor: Constructor | None, values: list[str], end: str) -> str:
        if rule.joins:
            tree = f"Tree({self._constant(rule.joins)}, (), joined([{', '.join(values)}]))"
        elif rule.raw:
            return f"[{', '.join(values)}]"
        elif constructor:
            tree = f"Tree({self._constant(constructor)}, ({''.join(f'{value}, ' for value in values)}))"
        else:
            return values[0]
        return f"run.placed({tree}, start, {end})" if self._places else tree

    def _skip(self, after: str, before: str) -> Lines:
        yield f"{after} = {before}"
        yield f"while padded[{after}] in {self._constant(self._rules.space)}: {after} += 1"
        if self._rules.comments:
            starts = self._constant(self._rules.space_starts)
            yield f"if padded[{after}] in {starts}: {after} = run.skip({after})"


def _identity(item: Item) -> object:
    return item if isinstance(item, Rule) else item.part


def _unless_shorter(end: str, value: str) -> Lines:
    yield f"if {end} > best: return {end}, {value}"


def _under(condition: str, lines: Lines) -> Lines:
    yield f"if {condition}:"
    yield from _indented(lines)


def _indented(lines: Lines) -> Lines:
    return (f"    {line}" for line in lines)
