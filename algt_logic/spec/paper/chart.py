"""Earley's parser, over all the ways to cut a text into lexemes. It finds every reading, and builds none."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache
from heapq import heappop, heappush
from typing import Protocol, TypeAlias

from .productions import Lexeme, Nonterminal, Production, Reach, Symbol, Terminal

Edge: TypeAlias = frozenset[Reach]
"""The operands that end where a phrase ends, and so might take in what follows it."""
_CLOSED: Edge = frozenset()


class Text(Protocol):
    start: int
    end: int

    def lexemes(self, position: int) -> Mapping[Terminal, Lexeme]: ...

    def after_space(self, position: int) -> int: ...


class TooHardError(Exception):
    """The effort that was allowed is spent."""


class Item:
    """A production that is read up to its `dot`. Each of its `ways` is a shorter item, and what came next."""

    __slots__ = ("dot", "edge", "goal", "origin", "production", "ways")

    def __init__(self, goal: Nonterminal, production: Production, dot: int, origin: Column, edge: Edge):
        self.goal = goal
        self.production = production
        self.dot = dot
        self.origin = origin
        self.edge = edge
        self.ways: list[tuple[Item, Phrase | Lexeme]] = []


class Phrase:
    """A nonterminal that is read from `start` to `end`, by each of the `items`."""

    __slots__ = ("edge", "end", "items", "start")

    def __init__(self, start: int, end: int, item: Item) -> None:
        self.start = start
        self.end = max(start, end)
        self.edge = item.edge
        self.items = [item]


class Column:
    """All that is known at a `position`. The lexeme before it ends at `before`."""

    def __init__(self, text: Text, position: int, before: int) -> None:
        self.lexemes = text.lexemes(position)
        self.starts = (None, *self.lexemes)
        self.position = position
        self.before = before
        self.agenda: list[Item] = []
        self.advanced: dict[tuple[Nonterminal, Production, int, Column, Edge], Item] = {}
        self.waiting: dict[Nonterminal, list[Item]] = {}
        self.phrases: dict[tuple[Nonterminal, Column, Edge], Phrase] = {}
        self.empty: dict[Nonterminal, list[Phrase]] = {}


class Chart:
    """`wholes` are the phrases that cover the text. `effort` counts steps, of which there may be `most`."""

    def __init__(self, goal: Nonterminal, text: Text, most: int) -> None:
        self.effort = 0
        self._most = most
        self._text = text
        self._goal = goal
        self._first = self._last = Column(text, text.start, text.start)
        self._columns = {text.start: self._first}
        self._pending = [text.start]
        self._first.waiting[goal] = []
        self._predict(goal, self._first)
        while self._pending:
            self._last = self._columns[heappop(self._pending)]
            self._fill(self._last)
        self.wholes = self._goals() if self.furthest == text.end else []
        # Items and columns refer to each other, which would leave them all to the garbage collector.
        for column in self._columns.values():
            if column is not self._last:
                column.advanced, column.waiting, column.phrases, column.empty = {}, {}, {}, {}

    @property
    def furthest(self) -> int:
        return self._last.position

    @property
    def could_end(self) -> bool:
        """Whether the text reads as far as the furthest place."""
        return bool(self._goals())

    def expected(self) -> Iterator[tuple[Symbol, bool]]:
        """What could go on with something at the furthest place, and whether it would start an operator."""
        if self._last is self._first:
            yield self._goal, False
        for item in self._last.advanced.values():
            if item.origin is not self._last and item.dot < len(item.production.symbols):
                yield item.production.symbols[item.dot], item.dot == 1 and bool(item.production.follows)

    def terminals(self) -> Iterator[Terminal]:
        """All that could come at the furthest place."""
        yield from (symbol for symbol, _ in self.expected() if isinstance(symbol, Terminal))
        yield from (start for goal in self._last.waiting for start in goal.by_start if start)

    def _goals(self) -> list[Phrase]:
        found = self._last.phrases.items()
        return [phrase for (goal, origin, _), phrase in found if goal is self._goal and origin is self._first]

    def _fill(self, column: Column) -> None:
        while column.agenda:
            item = column.agenda.pop()
            symbols = item.production.symbols
            if item.dot == len(symbols):
                self._complete(item, column)
            elif isinstance(symbol := symbols[item.dot], Nonterminal):
                self._wait(item, symbol, column)
            elif lexeme := column.lexemes.get(symbol):
                self._advance(item, lexeme, _CLOSED, self._column_after(lexeme))

    def _column_after(self, lexeme: Lexeme) -> Column:
        position = self._text.after_space(lexeme.span.end)
        if position not in self._columns:
            self._columns[position] = Column(self._text, position, lexeme.span.end)
            heappush(self._pending, position)
        return self._columns[position]

    def _wait(self, item: Item, goal: Nonterminal, column: Column) -> None:
        if goal not in column.waiting:
            column.waiting[goal] = []
            self._predict(goal, column)
        column.waiting[goal].append(item)
        for phrase in column.empty.get(goal, ()):
            self._advance(item, phrase, item.edge, column)

    def _predict(self, goal: Nonterminal, column: Column) -> None:
        for start in column.starts:
            for production in goal.by_start.get(start, ()):
                column.agenda.append(Item(goal, production, 0, column, _CLOSED))
                self.effort += 1

    def _complete(self, item: Item, column: Column) -> None:
        goal, origin = item.goal, item.origin
        if known := column.phrases.get((goal, origin, item.edge)):
            known.items.append(item)
            return
        phrase = column.phrases[goal, origin, item.edge] = Phrase(origin.position, column.before, item)
        if origin is column:
            column.empty.setdefault(goal, []).append(phrase)
        edge = _widened(phrase.edge, goal.reach) if goal.reach else phrase.edge
        for waiting in origin.waiting[goal]:
            operator = None if waiting.dot else waiting.production.follows
            if not (operator and (_takes_in(phrase.edge, operator) or _yields(waiting.production, column))):
                self._advance(waiting, phrase, waiting.edge if origin is column else edge, column)

    def _advance(self, item: Item, part: Phrase | Lexeme, edge: Edge, column: Column) -> None:
        self.effort += 1
        if self.effort > self._most:
            raise TooHardError
        key = (item.goal, item.production, item.dot + 1, item.origin, edge)
        longer = column.advanced.get(key)
        if longer is None:
            longer = column.advanced[key] = Item(*key)
            column.agenda.append(longer)
        longer.ways.append((item, part))


def _yields(operator: Production, column: Column) -> bool:
    return any(
        keyword in column.lexemes and not column.lexemes[keyword].cost for keyword in operator.yields_to
    )


def _takes_in(edge: Edge, operator: Reach) -> bool:
    return any(form == operator.form and strength >= operator.strength for form, strength in edge)


@lru_cache(maxsize=1024)
def _widened(edge: Edge, reach: Reach) -> Edge:
    if _takes_in(edge, reach):
        return edge
    return frozenset([reach, *(other for other in edge if other.form != reach.form)])
