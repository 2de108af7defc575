"""The ways to read the next piece of a rule: a keyword may touch its neighbours, or start a longer one."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...grammar.forms import EMPTY_LIST
from ...grammar.parser import Parser
from ...grammar.trees import Tree
from ...support.source import Span
from ...support.strings import STRING, read_integer, unquote
from .. import typed
from ..builtins import BUILTINS
from ..reader.tokens import NAME
from .known import Known, spellings
from .productions import Cost, Lexeme, Role, Terminal, notation

WORD = re.compile(NAME)
QUOTED = re.compile(STRING)
BUILTIN = re.compile(rf"!(?P<name>{NAME})(?::(?P<form>{NAME}))?")
NUMERAL = re.compile(r"-?[0-9]+")
JOINING = ("not", "and", "or", "where")
ORDERS = ("<", "≤", ">", "≥")
_IN_WORD = re.compile(r"[\w'′″]")
_LONGEST_WORD = 40
_SPACE = re.compile(r"\s*")
_NOTATION = ("(", ")", "[", "]", ",", "=", "≠", *ORDERS, "...", EMPTY_LIST, *JOINING, "_")
_SYNONYMS = {"…": "...", "∧": "and", "∨": "or"}
_HOLES = {"□": "□", "[.]": "□"}
_STAND_INS = {"!=": "≠", "<=": "≤", ">=": "≥"}
_OUTRANKING = ("_", "...", "…", *_HOLES)
"""As keywords these count only where the notation does not read."""


class _Fixed(NamedTuple):
    pattern: re.Pattern[str]
    terminal: Terminal
    cost: int


class Lexicon:
    """In the cases of a subset, `□` is a hole and a context may stand alone."""

    def __init__(self, known: Known, is_for_cases: bool) -> None:
        self.known = known
        self.is_for_cases = is_for_cases
        gaps = (gap for relation in known.relations.values() for way in spellings(relation) for gap in way)
        self.signs = {sign for gap in gaps for sign in gap}
        grammar = known.grammar
        self._parser = Parser(grammar)
        self._token_forms = [name for name in known.forms if not grammar.tree_choices(name)]
        self._tokens: dict[str, list[tuple[str, Tree]]] = {}
        self._fixed: dict[str, list[_Fixed]] = {}
        spelled = {text: text for text in _NOTATION} | _SYNONYMS | (_HOLES if is_for_cases else {})
        for text, name in spelled.items():
            self._add(text, notation(name))
        for text, name in _STAND_INS.items():
            self._add(text, notation(name), Cost.LAST_RESORT)
        for role, texts in ((Role.KEYWORD, known.keywords), (Role.SIGN, self.signs)):
            for text in sorted(texts):
                self._add(
                    text, Terminal(role, text), Cost.LAST_RESORT * (text in _OUTRANKING and text in spelled)
                )
        for text in sorted(grammar.keywords - known.keywords - known.roots.keys()):
            for form, _ in self.tokens_of(text):
                self._add(text, Terminal(Role.LITERAL, form))

    def _add(self, text: str, terminal: Terminal, cost: int = 0) -> None:
        if words := text.split():
            is_word = (words[-1][-1].isascii() and words[-1][-1].isalpha()) or text == "_"
            pattern = r"\s+".join(map(re.escape, words)) + (f"(?!{_IN_WORD.pattern})" if is_word else "")
            self._fixed.setdefault(words[0][0], []).append(_Fixed(re.compile(pattern), terminal, cost))

    def at(self, rest: Span) -> dict[Terminal, Lexeme]:
        """What `rest` may start with. The longest is the first choice."""
        found = [*self._fixed_at(rest), *self._words_at(rest), *self._literals_at(rest)]
        longest = max((one.span.end for one in found if one.cost < Cost.LAST_RESORT), default=0)
        return {
            one.terminal: one._replace(cost=one.cost + Cost.SECOND_CHOICE) if one.span.end < longest else one
            for one in found
        }

    def _fixed_at(self, rest: Span) -> Iterator[Lexeme]:
        for pattern, terminal, cost in self._fixed.get(rest.source.text[rest.start], ()):
            if span := matched(pattern, rest):
                tokens = dict(self.tokens_of(span.text)) if terminal.role is Role.LITERAL else {}
                if terminal.role is not Role.LITERAL or terminal.name in tokens:
                    yield Lexeme(terminal, span, tokens.get(terminal.name), cost)

    def _words_at(self, rest: Span) -> Iterator[Lexeme]:
        text = rest.source.text
        if (span := matched(BUILTIN, rest)) and text.startswith("(", span.end, rest.end):
            if span.text[1:].partition(":")[0] in BUILTINS:
                yield Lexeme(Terminal(Role.BUILTIN, span.text[1:]), span)
        elif word := matched(WORD, rest):
            if word.text in self.known.functions and text.startswith("(", word.end, rest.end):
                yield Lexeme(Terminal(Role.FUNCTION, word.text), word)
            if word.text not in self.known.keywords and (span := self._metavariable_in(word)):
                sort, value = self.known.sort_of(span.text), typed.Variable(span.text, span)
                if (
                    sort.subset
                    and sort.subset in self.known.holes
                    and text.startswith("[", span.end, rest.end)
                ):
                    yield Lexeme(Terminal(Role.CONTEXT, sort.subset), span, value)
                if sort.subset not in self.known.holes or self.is_for_cases:
                    yield Lexeme(Terminal(Role.METAVARIABLE, sort.form), span, value)

    def _metavariable_in(self, word: Span) -> Span | None:
        """The word, or what comes before a keyword such as `λ` in it."""
        if self.known.root_of(word.text):
            return word
        cuts = (at for at, letter in enumerate(word.text[:_LONGEST_WORD], word.start) if not letter.isascii())
        starts = (word._replace(end=at) for at in cuts if word.source.text[at] in self._fixed)
        return next((start for start in starts if self.known.root_of(start.text)), None)

    def _literals_at(self, rest: Span) -> Iterator[Lexeme]:
        if span := matched(QUOTED, rest):
            text = unquote(span.text)
            yield Lexeme(Terminal(Role.LITERAL), span, text)
            yield Lexeme(Terminal(Role.KEYWORD, text), span)
            yield Lexeme(Terminal(Role.SIGN, text), span, cost=Cost.LAST_RESORT)
        elif span := matched(NUMERAL, rest):
            text = span.text
        else:
            return
        cost = Cost.SECOND_CHOICE * (text in self.known.keywords) + Cost.LAST_RESORT * (span.text[0] == "-")
        yield from (
            Lexeme(Terminal(Role.LITERAL, form), span, tree, cost) for form, tree in self.tokens_of(text)
        )

    def tokens_of(self, text: str) -> list[tuple[str, Tree]]:
        if text not in self._tokens:
            found = ((form, self._token(text, form)) for form in self._token_forms)
            self._tokens[text] = [(form, tree) for form, tree in found if tree]
        return self._tokens[text]

    def _token(self, text: str, form: str) -> Tree | None:
        builtins = self.known.grammar.builtins
        if form == "Number":
            return Tree(builtins[form], value=read_integer(text)) if NUMERAL.fullmatch(text) else None
        if form in self.known.grammar.forms and not self.known.is_whole:
            return None
        token = self._parser.token(text, form)
        return token or (Tree(builtins[form], value=text) if form == "StringUnesc" else None)


class Scanner:
    """The lexemes of one item, which may have several `lines`. Each of the `masks` stands for any term."""

    def __init__(self, lexicon: Lexicon, lines: Sequence[Span], masks: Iterable[Span] = ()) -> None:
        self.span = lines[0].to(lines[-1])
        self.start, self.end = self.span.start, self.span.end
        self._lexicon = lexicon
        self.lines = lines
        self._found: dict[int, dict[Terminal, Lexeme]] = {self.end: {}}
        for mask in masks:
            self._found[mask.start] = {Terminal(Role.MASK): Lexeme(Terminal(Role.MASK), mask)}

    def lexemes(self, position: int) -> dict[Terminal, Lexeme]:
        if position not in self._found:
            self._found[position] = self._lexicon.at(self.rest(position))
        return self._found[position]

    def rest(self, position: int) -> Span:
        """What is left of the line."""
        line = self.lines[bisect(self.lines, position, hi=len(self.lines) - 1, key=lambda line: line.end)]
        return line._replace(start=max(position, line.start))

    def after_space(self, position: int) -> int:
        rest = self.rest(position)
        return (matched(_SPACE, rest) or rest).end

    def pieces(self) -> Iterator[tuple[Span, list[Lexeme]]]:
        """The text, cut into its longest lexemes and the words and characters that are none."""
        position = self.start
        while position < self.end:
            rest, found = self.rest(position), self.lexemes(position).values()
            ends = [lexeme.span.end for lexeme in found] or [
                (matched(WORD, rest) or rest._replace(end=position + 1)).end
            ]
            span = rest._replace(end=max(ends))
            yield span, [lexeme for lexeme in found if lexeme.span == span]
            position = self.after_space(span.end)


def matched(pattern: re.Pattern[str], rest: Span) -> Span | None:
    found = pattern.match(rest.source.text, rest.start, rest.end)
    return rest._replace(end=found.end()) if found else None
