"""One packrat run over a text, by ordered choice.

Each form is a generator that yields the forms it calls, so nesting costs heap and not Python's stack.
Forms that are left-recursive through each other are parsed in rounds at one place, each on the others'
last matches, for as long as one of them grows.
"""

from __future__ import annotations

import gc
import re
from collections.abc import Callable, Generator, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

from ..support.graphs import finishing_order
from ..support.limits import MAX_PROGRAM_NESTING
from ..support.strings import read_integer, unquote
from .forms import BUILTIN_FORMS, PARENTHESES, SKIPPING, VERBATIM, WORD_END, Choice, Grammar
from .marks import label
from .trees import HOLE, Constructor, Kind, Part, Tree

_LONG_TEXT = 10_000

Match: TypeAlias = tuple[int, Any]
"""The end of a match and its tree; inside a `$` form, nested lists of the texts matched."""
Parse: TypeAlias = Generator[tuple["Rule", int], Match | None, Match | None]


class Dialect(NamedTuple):
    """What a run accepts beyond the grammar as written."""

    newlines_are_space: bool = False
    negative_numbers: bool = False
    marked_brackets: bool = False
    labels: bool = False
    """Marked brackets may have a label, and may stand for a builtin form."""


class Hole(NamedTuple):
    """A stretch of the text that stands for any tree, of form `narrowed` if that is given."""

    name: str
    narrowed: str | None
    start: int
    end: int


class HoleTree(Tree):
    """A hole, with the form that its place expects."""

    __slots__ = ("form", "hole")

    def __init__(self, hole: Hole, form: str) -> None:
        super().__init__(HOLE, value=f"?{hole.name}")
        self.hole = hole
        self.form = form


class TooDeepError(Exception):
    """More forms are open than the limit allows; the argument is the position."""


class _Terminal(NamedTuple):
    part: Part
    match: Callable[[str, int], re.Match[str] | None]
    constructor: Constructor | None


class _Alternative(NamedTuple):
    items: tuple[_Terminal | Rule, ...]
    constructor: Constructor | None
    grows: bool = False


class Rule:
    """A form as it is parsed in one setting. Its alternatives are made on first use."""

    __slots__ = ("alternatives", "cycle", "joins", "name", "number", "raw", "seed_only", "skips", "verbatim")

    def __init__(self, grammar: Grammar, number: int, name: str, verbatim: bool, raw: bool, seed_only: bool):
        form = grammar.forms.get(name)
        token = form.token if form else None
        self.number = number
        self.name = name
        self.verbatim = verbatim
        self.skips = form is not None and form.operator == SKIPPING and not verbatim
        self.joins = None if raw else token
        self.raw = raw or token is not None
        self.seed_only = seed_only
        self.cycle = None if seed_only or self.joins else grammar.left_recursive.get(name)
        self.alternatives: list[_Alternative] | None = None


class Rules:
    """The grammar compiled for one dialect."""

    def __init__(self, grammar: Grammar, dialect: Dialect) -> None:
        self.grammar = grammar
        self.dialect = dialect
        self.space = " \t\n" if dialect.newlines_are_space else " \t"
        self.count = 8 * len(grammar.forms) + 1
        self.labelled = Rule(grammar, self.count - 1, "", False, False, False)
        """Stands for any tree in labelled brackets, so that those are parsed once, and without recursion."""
        self.by_label = {label(one): one for one in grammar.constructors} if dialect.labels else {}
        self._numbers = {name: number for number, name in enumerate(grammar.forms)}
        self._rules: dict[int, Rule] = {}
        self._groups: dict[Rule, list[Rule]] = {}

    def item(
        self, part: Part, verbatim: bool = False, raw: bool = False, seed_only: bool = False
    ) -> _Terminal | Rule:
        if part.is_keyword or part.text not in self.grammar.forms:
            builtin = None if part.is_keyword else self.grammar.builtins.get(part.text)
            return _Terminal(part, re.compile(self._pattern(part)).match, builtin)
        verbatim = verbatim or self.grammar.forms[part.text].operator == VERBATIM
        number = 8 * self._numbers[part.text] + 4 * verbatim + 2 * raw + seed_only
        return self._rules.setdefault(number, Rule(self.grammar, number, part.text, verbatim, raw, seed_only))

    def alternatives(self, rule: Rule) -> list[_Alternative]:
        if rule.alternatives is None and rule.joins:
            rule.alternatives = [
                _Alternative((self.item(Part(rule.name, False), rule.verbatim, True),), None)
            ]
        if rule.alternatives is None:
            choices = self.grammar.forms[rule.name].choices
            growing = [choice for choice in choices if self.grammar.is_left_recursive(rule.name, choice)]
            seeds = [choice for choice in choices if choice not in growing]
            if rule.seed_only:
                made = [self._alternative(rule, choice, True) for choice in growing if choice.is_alias]
            else:
                made = [alternative for choice in growing for alternative in self._growing(rule, choice)]
            rule.alternatives = made + [self._alternative(rule, choice, False) for choice in seeds]
        return rule.alternatives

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

    def _growing(self, rule: Rule, choice: Choice) -> Iterator[_Alternative]:
        # In `e "-" e` the last e may not grow, or the tree would group to the right.
        if choice.constructor and self.grammar.groups_left(choice.constructor):
            yield self._alternative(rule, choice, True)._replace(grows=True)
        yield self._alternative(rule, choice, False)._replace(grows=True)

    def _alternative(self, rule: Rule, choice: Choice, ends_in_seed: bool) -> _Alternative:
        last = len(choice.parts) - 1
        items = tuple(
            self.item(part, rule.verbatim, rule.raw, ends_in_seed and index == last)
            for index, part in enumerate(choice.parts)
        )
        return _Alternative(items, choice.constructor)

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
        [word for word in sorted(grammar.keywords) if re.fullmatch(pattern, word)] if name == "Name" else []
    )
    return f"(?!(?:{'|'.join(map(re.escape, words))}){WORD_END}){pattern}" if words else pattern


class Run:
    """After a failure, `expected` holds what would have matched at the `furthest` place reached."""

    def __init__(
        self, rules: Rules, text: str, holes: Mapping[int, Hole], places: dict[int, tuple[int, int]] | None
    ):
        self._rules = rules
        self._text = text
        self._holes = holes
        self._places = places
        self._memo: dict[int, Match | None] = {}
        self._has_stand_ins = bool(holes) or rules.dialect.marked_brackets or rules.dialect.labels
        self.furthest = 0
        self.expected: list[Part | None] = []

    def whole(self, form: str) -> Tree | None:
        """The tree of the whole text. In `expected`, None stands for the end of the text."""
        start = self._rules.item(Part(form, False))
        # A parse makes no cycles, and looking for them among its many live objects doubles its time.
        pauses = len(self._text) > _LONG_TEXT and gc.isenabled()
        if pauses:
            gc.disable()
        try:
            if isinstance(start, Rule):
                found = self._drive(self._enter(start, 0))
            else:
                marked = (
                    self._drive(self._marked(form, self._skip(0))) if self._rules.dialect.labels else None
                )
                found = (
                    marked or self._terminal(start, self._skip(0), False) or self._terminal(start, 0, False)
                )
        finally:
            self._memo.clear()
            if pauses:
                gc.enable()
        if found is None:
            return None
        end = self._skip(found[0])
        if end < len(self._text):
            self._expect(None, end)
            return None
        tree: Tree = found[1]
        return tree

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
        text, memo, count, space = self._text, self._memo, self._rules.count, self._rules.space
        has_labels = self._rules.dialect.labels and not rule.raw
        result: Match | None = None
        for items, constructor, grows in rule.alternatives or self._rules.alternatives(rule):
            if growing and not grows:
                break
            position, values = start, []
            for item in items:
                if rule.skips and text[position : position + 1] in space:
                    position = self._skip(position)
                if isinstance(item, Rule):
                    key = position * count + item.number
                    found = memo[key] if key in memo else (yield item, position)
                else:
                    found = self._terminal(item, position, rule.raw)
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
                        result = position, self._placed(Tree(constructor, tuple(values)), start, position)
                    else:
                        result = position, values[0]
                    break
        if result and rule.joins:
            result = result[0], self._placed(Tree(rule.joins, value=_joined(result[1])), start, result[0])
        result = memo[start * count + rule.number] = result or best
        return result

    def _seed(self, rule: Rule, start: int) -> Parse:
        """The first match of a form, where a hole or marked brackets may stand in for it."""
        stand_in = None
        if self._has_stand_ins and (not rule.raw or rule.joins):
            position = self._skip(start) if rule.skips else start
            stand_in = self._hole(position, rule.name) or (yield from self._marked(rule.name, position))
        return (yield from self._first_choice(rule, start, stand_in))

    def _grown(self, rule: Rule, start: int) -> Parse:
        memo, count, after_space = self._memo, self._rules.count, self._skip(start)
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

    def _hole(self, position: int, form: str) -> Match | None:
        hole = self._holes.get(position)
        admits = self._rules.grammar.admits
        if hole is None or (hole.narrowed and not self._rules.grammar.members[hole.narrowed] & admits[form]):
            return None
        return hole.end, HoleTree(hole, form)

    def _terminal(self, terminal: _Terminal, position: int, raw: bool) -> Match | None:
        part, match, constructor = terminal
        if position in self._holes:
            if constructor and not raw and (hole := self._hole(position, part.text)):
                return hole
        elif found := match(self._text, position):
            if constructor is None:
                return found.end(), part.text if raw and part.is_keyword else None
            text = unquote(found.group()) if part.text == "StringUnesc" else found.group()
            if raw:
                return found.end(), text
            value = read_integer(text) if constructor.kind is Kind.NUMBER else text
            return found.end(), self._placed(Tree(constructor, value=value), position, found.end())
        if position >= self.furthest:
            self._expect(part, position)
        return None

    def _expect(self, part: Part | None, position: int) -> None:
        if position > self.furthest:
            self.furthest, self.expected = position, [part]
        elif position == self.furthest and part not in self.expected:
            self.expected.append(part)

    def _placed(self, tree: Tree, start: int, end: int) -> Tree:
        if self._places is not None:
            self._places[id(tree)] = (min(self._skip(start), end), end)
        return tree

    def _skip(self, position: int) -> int:
        text, space = self._text, self._rules.space
        while position < len(text) and text[position] in space:
            position += 1
        return position


def _joined(nested: list[Any]) -> str:
    texts, pending = [], [nested]
    while pending:
        item: Any = pending.pop()
        if isinstance(item, str):
            texts.append(item)
        else:
            pending.extend(reversed(item))
    return "".join(texts)
