"""Finds why a text has no reading. Most guesses are tested, by reading it again with the suspect masked."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ...grammar.levels import operators
from ...support.display import unseen
from ...support.errors import Diagnostic, error
from ...support.source import Span
from ...support.strings import quote
from ...support.wording import counted, did_you_mean, one_of
from .. import typed
from ..builtins import BUILTINS
from ..reader.tokens import CURLY_QUOTES
from ..syntax import stem
from .attempts import Attempt, Attempts
from .lexicon import WORD
from .productions import DOTS, Cost, Lexeme, Nonterminal, Role
from .readings import nodes
from .words import unknown_word

_MOST_TRIED = 8
_CALLS = (Role.FUNCTION, Role.BUILTIN)
_OPENING, _CLOSING = "([{⟨⟦", ")]}⟩⟧"
_SYMBOL = re.compile(rf'[^\w\s,;"{re.escape(_OPENING + _CLOSING)}]')


class Mistakes:
    def __init__(self, attempts: Attempts, failed: Attempt) -> None:
        self._attempts = attempts
        self._known = attempts.known
        self._goal, self._text, self._chart, _ = failed
        self._pieces = list(self._text.pieces())
        self._furthest = self._chart.furthest

    def errors(self) -> list[Diagnostic]:
        """One for each unknown word, or else one. None if a broken declaration may be the cause."""
        if not self._known.is_whole:
            return []
        unknown = {
            stem(span.text): span for span, found in self._pieces[::-1] if not found and WORD.match(span.text)
        }
        if words := [span for span in unknown.values() if not self._known.is_lost(span.text)]:
            return [self._unknown_word(word) for word in words[-_MOST_TRIED:]]
        if self._known.mentions_lost(self._text.span.text):
            return []
        found = (
            self._unfilled()
            or self._miscount(True)
            or self._slip()
            or self._misfit()
            or self._miscount(False)
        )
        return [found or self._unexpected()]

    def _unknown_word(self, word: Span) -> Diagnostic:
        wanted = self._chart.expected() if word.start == self._furthest else ()
        keywords = [symbol.name for symbol, _ in wanted if not isinstance(symbol, Nonterminal)]
        return unknown_word(self._attempts.lexicon, word, keywords, self._place_of(word))

    def _place_of(self, suspect: Span) -> str | None:
        """The form of its place, if the text reads with any term there."""
        for reading in self._attempts.parse(self._goal, self._text.lines, suspect).readings:
            for node, _ in nodes(reading.value):
                if isinstance(node, typed.Ascribed) and node.term.span == suspect:
                    shapes = self._known.grammar.shapes_of(node.form)
                    is_bare_list = shapes and shapes[0].name == node.form
                    return shapes[0].element if is_bare_list else node.form
        return None

    def _slip(self) -> Diagnostic | None:
        if self._attempts.lexicon.is_for_cases or not (self._known.relations or self._known.functions):
            return None
        readings = self._attempts.parse(self._attempts.goals.slip(self._goal), self._text.lines).readings
        return next((reading.value for reading in readings if reading.cost < Cost.LAST_RESORT), None)

    def _unfilled(self) -> Diagnostic | None:
        """`E[p]`, where `E` is no context."""
        for span, found in self._pieces:
            is_subset = any(one.terminal.role is Role.METAVARIABLE for one in found)
            if is_subset and span.end == self._furthest and self._text.rest(span.end).text.startswith("["):
                fix = f"declare one with a hole among its cases, as in {stem(span.text)} : e ::= □ | ..."
                return error("no-typing", f"{span.text} is no context; {fix}", span)
        return None

    def _misfit(self) -> Diagnostic | None:
        """A metavariable, call or literal of the wrong form. The latest is tried first."""
        suspects = [one for one in self._leaves() if one[0].start <= self._furthest][::-1]
        for span, said in suspects[:_MOST_TRIED]:
            if place := self._place_of(span):
                roots = [root for root, sort in self._known.roots.items() if sort == typed.Sort(place)]
                hint = f"; write one like {roots[0]}" if roots and "of form" in said else ""
                code = "no-typing" if span.text[0] in '"-0123456789' else "type-conflict"
                return error(code, f"{span.brief} {said}, but {place} is expected here{hint}", span)
        return None

    def _leaves(self) -> Iterator[tuple[Span, str]]:
        for index, (span, found) in enumerate(self._pieces):
            names = {lexeme.terminal.role: lexeme.terminal.name for lexeme in found}
            if Role.FUNCTION in names:
                yield self._call(index)[0], f"gives {self._known.functions[span.text].result}"
            elif Role.BUILTIN in names:
                if BUILTINS[span.text[1:].partition(":")[0]].gives_number:
                    yield self._call(index)[0], "gives Number"
            elif Role.CONTEXT in names:
                yield self._call(index)[0], f"is a tree of {self._known.sort_of(span.text).form}"
            elif Role.METAVARIABLE in names:
                yield span, f"is of form {names[Role.METAVARIABLE]}"
            elif Role.LITERAL in names:
                forms = [one.terminal.name for one in found if one.terminal.role is Role.LITERAL]
                yield span, f"is a token of {one_of(filter(None, forms)) or 'no form'}"

    def _call(self, index: int) -> tuple[Span, list[int]]:
        """The call that starts at a piece, and how many pieces each of its arguments has."""
        name, depth, lengths = self._pieces[index][0], 0, [-1]
        for span, _ in self._pieces[index + 1 :]:
            if not span.text.startswith('"'):
                depth += sum((one in _OPENING) - (one in _CLOSING) for one in span.text)
            if depth <= 0:
                return name.to(span), [] if lengths == [0] else lengths
            lengths += [0] if depth == 1 and span.text == "," else [lengths.pop() + 1]
        return name, []

    def _miscount(self, must_be_sure: bool) -> Diagnostic | None:
        """A comma may also part the elements of a list, or be a keyword."""
        for index, (name, found) in reversed(list(enumerate(self._pieces))):
            if name.start < self._furthest and any(lexeme.terminal.role in _CALLS for lexeme in found):
                call, lengths = self._call(index)
                least, is_open = self._arity(name.text)
                is_over = len(lengths) > least and not is_open
                is_sure = all(length == 1 for length in lengths) or "," not in self._known.keywords
                if self._furthest < call.end and (
                    len(lengths) < least or (is_over and (is_sure or not must_be_sure))
                ):
                    return miscounted(name.text, least, is_open, len(lengths), call)
        return None

    def _arity(self, name: str) -> tuple[int, bool]:
        if name in self._known.functions:
            return len(self._known.functions[name].parameters), False
        builtin = BUILTINS[name[1:].partition(":")[0]]
        return len(builtin.takes), bool(builtin.more)

    def _unexpected(self) -> Diagnostic:
        wanted = f"expected {self._wanted()}"
        if self._furthest == self._text.end:
            return error(
                "syntax", f"{wanted}, but the text ends", self._text.span._replace(start=self._furthest)
            )
        span, found = next((span, found) for span, found in self._pieces if span.end > self._furthest)
        if not found:
            return self._unknown_sign(span, wanted)
        return error("syntax", f"{wanted}, but found {span.brief}{self._hint(span, found)}", span)

    def _hint(self, span: Span, found: Sequence[Lexeme]) -> str:
        if any(lexeme.terminal == DOTS for lexeme in found):
            if self._text.span._replace(end=span.start).text.rstrip().endswith((",", ";")):
                return "; write the dots right after the element that they repeat, as in e ..."
            return "; dots repeat only an element of a list, an argument of a builtin or a bracketed premise"
        unchained = (
            one
            for form in self._known.grammar.forms.values()
            for one in operators(form)
            if one.refuses_chains
        )
        if any(one.choice.parts[1].text == span.text for one in unchained):
            return "; add brackets if it follows an operator of its own level"
        return ""

    def _unknown_sign(self, span: Span, wanted: str) -> Diagnostic:
        if name := unseen(span.text):
            return error("syntax", f"unexpected invisible character {name}; remove it", span)
        if span.text in CURLY_QUOTES:
            return error("syntax", f'{span.text} is a curly quote; write straight quotes (")', span)
        if span.text == '"':
            return error(
                "syntax", 'this string never ends; expected a closing " (write \\\\ for a backslash)', span
            )
        if span.text == "□":
            return error("syntax", "a hole stands only in the cases of a context, under Metavariables", span)
        text, start, end = span.source.text, span.start, span.end
        while start > self._text.start and _SYMBOL.match(text, start - 1) and _SYMBOL.match(span.text):
            start -= 1
        while end < self._text.end and _SYMBOL.match(text, end) and _SYMBOL.match(span.text):
            end += 1
        sign = Span(span.source, start, end)
        roles = {symbol.role for symbol, _ in self._chart.expected() if not isinstance(symbol, Nonterminal)}
        hint = (
            did_you_mean(sign.text, [*self._attempts.lexicon.signs, *self._known.keywords]) or f"; {wanted}"
        )
        if Role.SIGN in roles or (not self._known.relations and self._goal.label == "a judgement"):
            return error("unknown-relation", f"no relation or keyword has the sign {sign.brief}{hint}", sign)
        return error("syntax", f"there is no keyword {sign.brief}{hint}", sign)

    def _wanted(self) -> str:
        """Operators, which are many and may follow any term, come last."""
        words: dict[str, int] = {}
        for symbol, is_operator in self._chart.expected():
            if isinstance(symbol, Nonterminal):
                shape = self._known.shape(symbol.label)
                word, rank = shape.element if shape else symbol.label, 1
            else:
                word, rank = (
                    quote(symbol.name),
                    2 * (symbol.role is Role.NOTATION and symbol.name not in ")]"),
                )
            words[word] = min(words.get(word, 4), 4 if is_operator else rank)
        if self._chart.could_end:
            words["the end"] = 3
        admits = {word: trees for word in words if (trees := self._known.admits(word))}
        narrower = {word for word, trees in admits.items() if any(trees < other for other in admits.values())}
        ranked = sorted((rank, word) for word, rank in words.items() if word and word not in narrower)
        return (
            one_of((word if rank < 4 else "an operator" for rank, word in ranked), most=10) or "nothing more"
        )


def miscounted(name: str, least: int, is_open: bool, given: int, call: Span) -> Diagnostic:
    return error(
        "arity",
        f"{name} takes {'at least ' * is_open}{counted(least, 'argument')}, but is given {given}",
        call,
    )
