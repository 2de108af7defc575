"""A packrat run by a parser that is compiled from the grammar. It is quick, and knows nothing of mistakes."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from ..support.limits import MAX_PROGRAM_NESTING
from ..support.strings import read_integer, unquote
from .compiled_forms import Rule, Rules
from .packrat import Match, Parse, Run, joined
from .parser_source import ParserSource
from .trees import Tree

_Rule: TypeAlias = Callable[[int], Match | None]
_Round: TypeAlias = Callable[[int, int], Match | None]

_SHALLOW_TEXT = 200
_parsing = threading.Lock()
"""Held while a compiled parser runs, as its state and Python's limit on recursion are shared."""


class CompiledParser:
    def __init__(self, rules: Rules, start: Rule, places: bool) -> None:
        source = ParserSource(rules, start, places)
        helpers = (Tree, read_integer, unquote, joined, answered, grow_together)
        self._names: dict[str, Any] = source.constants | {helper.__name__: helper for helper in helpers}
        self._memos = source.memos
        exec(compile(source.text, "<parser>", "exec"), self._names)
        self._start: _Rule = self._names[f"rule{start.number}"]

    def parse(self, run: Run) -> Match | None:
        # Looking past the end must not fail, and a comment that is never closed leads one further.
        self._names.update(run=run, text=run.text, padded=run.text + "\0\0")
        limit = sys.getrecursionlimit()
        try:
            # Calls from Python to Python take no room on the C stack.
            sys.setrecursionlimit(limit + MAX_PROGRAM_NESTING * (len(run.text) > _SHALLOW_TEXT))
            return self._start(0)
        finally:
            sys.setrecursionlimit(limit)
            self._names.update(run=None, text="", padded="")
            for memo in self._memos:
                memo.clear()


class CompiledRun(Run):
    def _parsed(self, start: Rule) -> Match | None:
        key = (start.number, self._places is not None)
        with _parsing:
            known = self._rules.compiled
            try:
                if key not in known:
                    known[key] = CompiledParser(self._rules, start, key[1])
                return known[key].parse(self)
            except RecursionError:
                pass  # The interpreter tells where the text nests too deeply.
        return super()._parsed(start)

    def with_mistake(self, form: str) -> Run:
        run = Run(self._rules, self.text, {}, None)
        run.whole(form)
        return run


def answered(parse: Parse, element: _Rule) -> Match | None:
    """What a list of the interpreter gives, which calls for no rule but its `element`."""
    found = None
    while True:
        try:
            _, position = parse.send(found)
        except StopIteration as stop:
            result: Match | None = stop.value
            return result
        found = element(position)


def grow_together(
    group: Sequence[tuple[dict[int, Match | None], _Rule, _Round, _Round, bool]], start: int, after_space: int
) -> None:
    """Fills the memos of forms that are left-recursive through each other, in rounds as packrat.Run does."""
    members = [member for member in group if start not in member[0]]
    for memo, *_ in members:
        memo[start] = None
    is_first_round = has_grown = True
    while has_grown:
        has_grown = False
        for memo, rule, seed, grow, skips in members:
            best = memo[start]
            if skips and after_space > start:
                memo[start] = memo[after_space] if after_space in memo else rule(after_space)
            else:
                memo[start] = (seed if is_first_round else grow)(start, best[0] if best else -1) or best
            has_grown |= memo[start] is not best
        is_first_round = False
