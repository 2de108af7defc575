"""Finds why a text has no reading. Most guesses are tested, by reading it again with the suspect masked."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ...support.errors import Diagnostic, error
from ...support.source import Span
from ...support.wording import counted, one_of
from .. import typed
from ..builtins import BUILTINS
from ..syntax import stem
from .attempts import Attempt, Attempts
from .lexicon import WORD
from .productions import Cost, Role
from .readings import nodes
from .unexpected import CLOSING, OPENING, stray_character, unexpected
from .words import unknown_word

_MOST_TRIED = 8
_INDEXED = re.compile(r"\b(?P<root>[^\W\d_]+)_?[1₁]\b.{0,80}?(?:\.\.\.|…).{0,80}?\b(?P=root)[kmnₖₘₙ]\b")
_CALLS = (Role.FUNCTION, Role.BUILTIN)


class Mistakes:
    def __init__(self, attempts: Attempts, failed: Attempt) -> None:
        self._attempts = attempts
        self._known = attempts.known
        self._failed = failed
        self._goal, self._text, self._chart, _ = failed
        self._pieces = list(self._text.pieces())
        self._furthest = self._chart.furthest

    def errors(self) -> list[Diagnostic]:
        """One for each unknown word, or else one. None if a broken declaration may be the cause."""
        unread = [span for span, found in self._pieces if not found]
        if (
            sure := self._no_premise()
            or self._indexed()
            or next(filter(None, map(stray_character, unread)), None)
        ):
            return [sure] * self._known.is_whole
        words: dict[str, list[Span]] = {}
        for span in unread:
            if WORD.match(span.text) and not self._known.may_be_lost(span):
                words.setdefault(stem(span.text), []).append(span)
        if words:
            return list(map(self._unknown_word, islice(words.values(), _MOST_TRIED)))
        if not self._known.is_whole or self._known.mentions_lost(self._text.span.text):
            return []
        found = self._unfilled() or self._miscount(True) or self._slip() or self._misfit()
        return [found or self._miscount(False) or self._unexpected()]

    def _unexpected(self) -> Diagnostic:
        found = unexpected(self._attempts.lexicon, self._failed)
        if relation := self._known.relations.get(found.span.text):
            written = relation.text(relation.declared_forms)
            return found._replace(message=f"{found.message}; {relation.symbol} is written {written}")
        return found

    def _indexed(self) -> Diagnostic | None:
        """`e1, ..., en`, as a paper has it."""
        source, start, end = self._text.span
        found = _INDEXED.search(source.text, start, end)
        if not found or not self._known.root_of(found["root"]):
            return None
        message = (
            "a sequence has no indices; write its element once with dots after it, "
            f"as in {found['root']} ..., or a premise as (P) ..."
        )
        return error("syntax", message, Span(source, *found.span()))

    def _no_premise(self) -> Diagnostic | None:
        whole, grammar = self._text.span, self._known.grammar
        if self._goal is not self._attempts.goals.premise():
            return None
        if re.fullmatch(r"\[[^][]+\]", whole.text):
            return error("syntax", "expected a bar before this name, as in ----- [Name]", whole)
        term, _, form = map(str.strip, whole.text.partition(":"))
        is_form = form in grammar.members or (form in self._known.roots and self._known.roots[form].subset)
        if is_form and self._known.root_of(term) and not self._known.lost:
            return error(
                "syntax",
                f"a form is no premise; write a metavariable of {form} for {term}, or equate them",
                whole,
            )
        return None

    def _unknown_word(self, uses: Sequence[Span]) -> Diagnostic:
        wanted = self._chart.terminals() if uses[0].start == self._furthest else ()
        keywords = sorted({name for role, name in wanted if role in (Role.KEYWORD, Role.SIGN, Role.NOTATION)})
        return unknown_word(self._attempts.lexicon, uses[0], keywords, self._place_of(*uses))

    def _place_of(self, *suspects: Span) -> str | None:
        """The narrowest form of their places, if the text reads with any terms there."""
        readings = self._attempts.parse(self._goal, self._text.lines, suspects).readings
        read = [node for reading in readings[:1] for node, _ in nodes(reading.value)]
        forms = [
            node.form for node in read if isinstance(node, typed.Ascribed) and node.term.span in suspects
        ]
        elements = [shape.element if (shape := self._known.grammar.shape(form)) else form for form in forms]
        if any(map(_compares_nothing, read)):
            return None
        return min(elements, key=lambda form: len(self._known.admits(form)), default=None)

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
                roots.sort(key=lambda root: root[0].lower() != place[0].lower())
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
                depth += sum((one in OPENING) - (one in CLOSING) for one in span.text)
            if depth <= 0:
                return name.to(span), lengths if lengths[-1] > 0 or lengths[1:] else []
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


def _compares_nothing(node: object) -> bool:
    """Such a side is more likely left out than empty."""
    return isinstance(node, typed.Equality | typed.Comparison) and not (
        node.left.span.text and node.right.span.text
    )


def miscounted(name: str, least: int, is_open: bool, given: int, call: Span) -> Diagnostic:
    return error(
        "arity",
        f"{name} takes {'at least ' * is_open}{counted(least, 'argument')}, but is given {given}",
        call,
    )
