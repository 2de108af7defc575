"""Choices that ordered parsing never takes, beyond those whose parts repeat an earlier choice's.

The text that a choice reads is described by the choice's own parts, with forms unfolded as needed.
The choice is dead if an earlier one is sure to match at the start of every such text.
"""

from __future__ import annotations

import re
import string
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from ..grammar.forms import BUILTIN_FORMS, NAMES, SKIPPING, VERBATIM, Choice, Form, Grammar, fixed_text
from ..grammar.levels import operands_first, reordering
from ..grammar.trees import Part
from ..support.errors import Diagnostic, error, warning
from ..support.graphs import reachable
from ..support.wording import one_of
from .domains.budget import Budget, OverBudgetError
from .inspection import Inspection

_STEPS_PER_CHOICE = 3_000
_DEEPEST = 40
"""Recursive forms unfold without end. A choice that is still in doubt at this depth counts as live."""
_STEPS_PER_GRAMMAR = 300_000
_OTHER = "é"
"""Stands for each character outside ASCII: no builtin form tells them apart."""
_ALPHABET = frozenset([*map(chr, range(128)), _OTHER])
_SPACE = frozenset(" \t\n")
_GOES_ON_WITH = {
    "Number": frozenset(string.digits),
    "Identifier": frozenset(string.ascii_letters + string.digits),
}
_CHARACTERS = ("Any", "Lower", "Upper", "Digit", "Hex", "LineChar", "WordChar")
_STRINGS = ("String", "StringUnesc")


class _Item(NamedTuple):
    """A part as it is parsed: whether spaces are skipped before it, and whether a `//=` form called it."""

    part: Part
    skips: bool
    verbatim: bool


_Items: TypeAlias = tuple[_Item, ...]


class _EndlessError(Exception):
    pass


def dead_choices(inspection: Inspection) -> Iterator[Diagnostic]:
    grammar = inspection.spec.grammar
    matcher = _Matcher(grammar)
    verbatim = set(
        reachable([f.name for f in grammar.forms.values() if f.operator == VERBATIM], grammar.called_forms)
    )
    for form in grammar.named_forms.values():
        ordered = _ordered_choices(grammar, form)
        places = {id(choice): index for index, choice in enumerate(ordered)}
        for choice in form.choices:
            with inspection.guard(form.name):
                earlier = ordered[: places.get(id(choice), 0)]
                yield from _dead_choice(grammar, matcher, form, choice, earlier, form.name in verbatim)


def _dead_choice(
    grammar: Grammar,
    matcher: _Matcher,
    form: Form,
    choice: Choice,
    earlier: Sequence[Choice],
    may_be_verbatim: bool,
) -> Iterator[Diagnostic]:
    spaced = [part for part in choice.parts if part.is_keyword and part.text.startswith((" ", "\t"))]
    if spaced and form.operator == SKIPPING and not may_be_verbatim:
        message = (
            f"the choice {choice} is never parsed, because {SKIPPING} skips the spaces "
            f"before {spaced[0]}; define {form.name} with ~~= or {VERBATIM}"
        )
        yield warning("dead-choice", message, choice.span)
    elif earlier:
        settings = (False, True) if may_be_verbatim else (False,)
        takers = [matcher.takers(form, earlier, choice, setting) for setting in settings]
        if all(takers):
            yield _shadowed(grammar, matcher, form, choice, takers[0])


def _ordered_choices(grammar: Grammar, form: Form) -> Sequence[Choice]:
    """A left-recursive form is parsed again while its match grows, so a later choice may still win."""
    if form.loosest is None:
        return () if form.name in grammar.left_recursive else form.choices
    first = operands_first(form)
    return () if any(grammar.is_left_recursive(form.name, choice) for choice in first) else first


def _shadowed(
    grammar: Grammar, matcher: _Matcher, form: Form, choice: Choice, takers: list[Choice]
) -> Diagnostic:
    def built(one: Choice) -> set[object]:
        return set(grammar.members[one.inner]) if one.inner else {one.constructor or one.parts}

    first = takers[0]
    is_repeated = built(choice) <= set().union(*map(built, takers))
    fix = reordering(form, choice, first)
    with suppress(OverBudgetError):
        if is_repeated or matcher.takers(form, [choice], first, False):
            fix = "remove it"
    verb = "matches" if len(takers) == 1 else "match"
    message = (
        f"the choice {choice} is never parsed, because {one_of(map(str, takers), 'and')} {verb} first; {fix}"
    )
    # Forms may share choices. And the original's files, which must pass, spell out tokens that take too much.
    is_tolerated = is_repeated or any(map(matcher.is_spelled_out, takers))
    return (warning if is_tolerated else error)("dead-choice", message, choice.span)


class _Matcher:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._spare = _STEPS_PER_GRAMMAR
        self._budget = Budget(0)
        self._form_starts: dict[str, frozenset[str] | None] = {}

    def takers(self, form: Form, earlier: Sequence[Choice], choice: Choice, verbatim: bool) -> list[Choice]:
        """The `earlier` choices that together match wherever `choice` would. None do, if that is unsure."""
        text = self._items(form, choice, verbatim)
        # Long lists of keywords are common, and must stay cheap.
        word = choice.parts[0].text if choice.parts[0].is_keyword else ""
        near = [
            c for c in earlier if not (word and c.parts[0].is_keyword) or word.startswith(c.parts[0].text)
        ]
        rivals = [(other, self._items(form, other, verbatim)) for other in near]
        self._budget.left = allowed = min(self._spare, _STEPS_PER_CHOICE)
        try:
            takers = self._takers(rivals, text, 0)
        except _EndlessError:
            return []
        finally:
            self._spare -= allowed - max(0, self._budget.left)
        return [other for other in earlier if other in takers]

    def is_spelled_out(self, choice: Choice) -> bool:
        """Whether it starts with a form that reads single characters, like `word ::= Lower word | Lower`."""
        leading = reachable(self._grammar.first_parts(choice.parts[0]), self._grammar.first_parts)
        return any(not part.is_keyword and part.text in _CHARACTERS for part in leading)

    def _takers(self, rivals: Sequence[tuple[Choice, _Items]], text: _Items, depth: int) -> list[Choice]:
        rivals = [(choice, items) for choice, items in rivals if not self._misses(items, text)]
        for choice, items in rivals:
            if self._matches(items, text, depth):
                return [choice]
        takers: list[Choice] = []
        for case in self._unfolded(text) if len(rivals) > 1 else ():
            self._budget.spend()
            if not (found := self._takers(rivals, case, depth + 1)):
                return []
            takers += found
        return takers

    def _matches(self, items: _Items, text: _Items, depth: int) -> bool:
        """Whether `items` are sure to match wherever `text` does."""
        self._budget.spend()
        if depth > _DEEPEST:
            raise _EndlessError
        if all(map(self._is_optional, items)):
            return True
        if text and items[0] == text[0]:
            return self._matches(items[1:], text[1:], depth)
        if self._misses(items, text) or not (text or self._grammar.may_be_empty(items[0].part)):
            return False
        for case in self._unfolded(items):
            if self._matches(case, text, depth + 1):
                return True
            # With more to match after the form, it matters which of its choices is taken.
            if len(items) > 1 and not self._misses(case[: 1 - len(items)], text):
                break
        if cases := self._unfolded(text):
            return all(self._matches(items, case, depth + 1) for case in cases)
        if fixed_text(items[0].part) == "":
            return len(items) == 1
        return bool(text) and self._terminal_matches(items, text, depth)

    def _is_optional(self, item: _Item) -> bool:
        shape = None if item.part.is_keyword else self._grammar.shape(item.part.text)
        return bool(shape and shape.repeat != "+")

    def _terminal_matches(self, items: _Items, text: _Items, depth: int) -> bool:
        wanted, found = items[0], text[0]
        if wanted.part.text in self._grammar.forms and not wanted.part.is_keyword:
            return False
        starts = self._starts(text[:1])
        if (
            starts is None
            or (found.skips and not wanted.skips)
            or (wanted.skips > found.skips and starts & _SPACE)
        ):
            return False
        word = fixed_text(found.part)
        if word is None:
            return self._builtin_matches(items, text, starts, depth)
        length = self._matched_length(wanted.part, word)
        if length is None:
            return False
        if length < len(word):
            rest = _Item(Part(word[length:], True), False, False)
            return self._matches(items[1:], (rest, *text[1:]), depth)
        going_on = frozenset() if wanted.part.is_keyword else _GOES_ON_WITH.get(wanted.part.text, frozenset())
        following = self._starts(text[1:])
        ends_here = not going_on or (following is not None and not following & going_on)
        return len(items) == 1 or (ends_here and self._matches(items[1:], text[1:], depth))

    def _builtin_matches(self, items: _Items, text: _Items, starts: frozenset[str], depth: int) -> bool:
        wanted, found = items[0].part, text[0].part
        if fixed_text(wanted) is not None or found.text in self._grammar.forms:
            return False
        if wanted == found or (wanted.text in _STRINGS and found.text in _STRINGS):
            return self._matches(items[1:], text[1:], depth)
        if wanted.text in NAMES:
            return False
        return len(items) == 1 and all(re.fullmatch(BUILTIN_FORMS[wanted.text], start) for start in starts)

    def _matched_length(self, wanted: Part, word: str) -> int | None:
        """How much of the keyword `word` a keyword or builtin form is sure to match."""
        keyword = fixed_text(wanted)
        if keyword is None and wanted.text in NAMES:
            return None
        pattern = BUILTIN_FORMS[wanted.text] if keyword is None else self._grammar.keyword_pattern(keyword)
        return found.end() if (found := re.match(pattern, word)) else None

    def _misses(self, items: _Items, text: _Items) -> bool:
        """Whether `items` are sure to fail at their first part wherever `text` matches."""
        wanted, found = self._starts(items), self._starts(text)
        if wanted is None or found is None or (wanted | found) & _SPACE:
            return False
        keyword, word = fixed_text(items[0].part), fixed_text(text[0].part)
        if keyword and word:
            return not keyword.startswith(word) and not word.startswith(keyword)
        return not wanted & found

    def _starts(self, items: _Items) -> frozenset[str] | None:
        """The characters that can come first, skipped spaces aside. None if that is not known."""
        return self._part_starts(items[0].part) if items else None

    def _part_starts(self, part: Part) -> frozenset[str] | None:
        keyword = fixed_text(part)
        if keyword is not None:
            return frozenset(keyword[0] if keyword[0].isascii() else _OTHER) if keyword else None
        if self._grammar.may_be_empty(part):
            return None
        if part.text not in self._form_starts:
            leading = reachable([part], self._grammar.first_parts)
            terminals = [p for p in leading if not self._grammar.first_parts(p)]
            sets = [
                _builtin_starts(p.text) if fixed_text(p) is None else self._part_starts(p) for p in terminals
            ]
            self._form_starts[part.text] = None if None in sets else frozenset().union(*filter(None, sets))
        return self._form_starts[part.text]

    def _unfolded(self, items: _Items) -> list[_Items]:
        """`items` with each choice of their first form in its place; none if that is no plain form."""
        form = self._grammar.forms.get(items[0].part.text) if items and not items[0].part.is_keyword else None
        if (
            form is None
            or form.shape
            or form.loosest is not None
            or form.name in self._grammar.left_recursive
        ):
            return []
        cases = [self._items(form, choice, items[0].verbatim) for choice in form.choices]
        return [
            (first._replace(skips=first.skips or items[0].skips), *rest, *items[1:]) for first, *rest in cases
        ]

    @staticmethod
    def _items(form: Form, choice: Choice, verbatim: bool) -> _Items:
        verbatim = verbatim or form.operator == VERBATIM
        return tuple(
            _Item(part, form.operator == SKIPPING and not verbatim, verbatim) for part in choice.parts
        )


def _builtin_starts(name: str) -> frozenset[str]:
    if name in _STRINGS:
        return frozenset('"')
    starts = frozenset(filter(re.compile(BUILTIN_FORMS[name]).fullmatch, _ALPHABET))
    # A program that does not parse otherwise may have negative numbers.
    return starts | {"-"} if name == "Number" else starts
