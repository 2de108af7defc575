"""What can be known of a printed text without parsing it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import combinations

from ..support.graphs import reachable
from .compiled_forms import builtin_pattern
from .forms import BUILTIN_FORMS, NAMES, PARENTHESES, SKIPPING, Choice, Form, Grammar, fixed_text, spelled_out
from .trees import Constructor, Part

_WORDS = ("Identifier", *NAMES)
_MOST_CHOICES = 200
_MOST_EXPANSIONS = 8
_MOST_COMPARISONS = 100_000


class Foresight:
    """A form is *predictable* if its texts are proved to parse back, unless a leaf is no token of its form,
    or a subtree that ends its parent is followed by one of its `continuing_parts`.
    """

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._comparisons = 0
        self.continuing_parts = cache(self._continuing_parts)
        self.continuation = cache(self._continuation)
        self.is_predictable = cache(self._is_predictable)
        self.leaf_test = cache(self._leaf_test)
        self._is_followed = cache(self._is_followed_by_the_parser)
        self._starts = cache(self._first_tokens)

    def _continuing_parts(self, form: str, is_guess: bool = False, may_grow: bool = True) -> list[Part]:
        """The parts with which a finished `form` could have gone on. A guess takes ParO for any form."""
        grammar = self._grammar
        following: list[Part] = []
        for name in grammar.subtypes(form):
            choices = grammar.tree_choices(name)
            if choices and (shape := grammar.forms[name].shape):
                following.append(Part(shape.element, False))
                following += [Part(shape.separator, True)] if shape.separator else []
                continue
            for choice in choices:
                shorter = {len(other.parts) for other in choices if _may_start(other, choice, is_guess)}
                if grammar.is_left_recursive(name, choice):
                    if may_grow or name != form:
                        shorter.add(1)
                    elif choice.level is None:
                        shorter.clear()
                    elif choice.parts[0].text == name:
                        shorter.discard(1)
                following += [
                    p for length in sorted(shorter) for p in grammar.opening_parts(choice.parts[length:])
                ]
        return reachable(following, grammar.first_parts)

    def _continuation(self, form: str, is_guess: bool, may_grow: bool = True) -> re.Pattern[str]:
        """Matches a token that may start one of the `continuing_parts`."""
        return self.start_of(self.continuing_parts(form, is_guess, may_grow))

    def start_of(self, parts: Iterable[Part]) -> re.Pattern[str]:
        patterns = map(self._start_pattern, reachable(parts, self._grammar.first_parts))
        return re.compile("|".join(filter(None, patterns)) or "(?!)")

    def _start_pattern(self, part: Part) -> str:
        if (text := fixed_text(part)) is not None:
            return self._grammar.keyword_pattern(text) if self._grammar.has_loops else re.escape(text)
        if part.text in NAMES and self._grammar.uses_names and part.text in self._grammar.builtins:
            keywords = "|".join(map(re.escape, sorted(self._grammar.keywords)))
            return f"(?!(?:{keywords})$){BUILTIN_FORMS[part.text]}"
        if part.text == "Number":
            return "-?[0-9]"
        return BUILTIN_FORMS[part.text] if part.text in self._grammar.builtins else ""

    def _leaf_test(self, token: Constructor) -> Callable[[str], object]:
        """Tells whether a text is such a token, in a predictable form."""
        form = self._grammar.forms.get(token.form)
        builtin = form.choices[0].parts[0].text if form else token.form
        return re.compile(builtin_pattern(self._grammar, builtin) if builtin in _WORDS else "(?!)").fullmatch

    def _is_predictable(self, form: str) -> bool:
        grammar = self._grammar
        keywords = grammar.keywords_under([form])
        names = [
            builtin_pattern(grammar, name)
            for name in NAMES
            if grammar.uses_names and name in grammar.builtins
        ]
        starts_as_name = re.compile("|".join(names) or "(?!)").match
        if any(keyword.split() != [keyword] or starts_as_name(keyword) for keyword in keywords):
            return False
        if any(re.search(r"[\w\s']", one.opening) or one.opening in keywords for one in grammar.comments):
            return False
        return all(map(self._is_followed, reachable([form], self._parsed_forms)))

    def _parsed_forms(self, name: str) -> list[str]:
        form = self._grammar.forms.get(name)
        return [form.shape.element] if form and form.shape else self._grammar.called_forms(name)

    def _is_followed_by_the_parser(self, name: str) -> bool:
        """Whether the parser takes the choice that was printed, given that it does so in the forms below."""
        form = self._grammar.forms.get(name)
        if form is None:
            return name in (*_WORDS, "Number", *PARENTHESES)
        if not self._is_simple(form):
            return False
        if form.shape:
            element = Part(form.shape.element, False)
            after = Part(form.shape.separator, True) if form.shape.separator else element
            return not self._grammar.may_be_empty(element) and (
                form.shape.repeat in "?0" or self._stays_apart(element, (after,), True)
            )
        growing = [choice for choice in form.choices if self._grammar.is_left_recursive(name, choice)]
        seeds = [choice for choice in form.choices if choice not in growing]
        watched = self.continuing_parts(name, may_grow=False)
        return (
            all(self._fails(one.parts, other.parts, watched) for one, other in combinations(seeds, 2))
            and all(self._tail_fails(form, one, other) for one, other in combinations(growing, 2))
            and all(self._keeps_parts_apart(name, choice) for choice in form.choices)
        )

    def _tail_fails(self, form: Form, rival: Choice, own: Choice) -> bool:
        """As `_fails`, for two left-recursive choices."""
        if own.level is None:
            return self._fails(rival.parts, own.parts, ())
        from .levels import yields_to

        watched = self.continuing_parts(form.name, may_grow=False)
        return yields_to(self._grammar, form, rival, own) or self._fails(rival.parts, own.parts, watched)

    def _is_simple(self, form: Form) -> bool:
        """Whether the form is of a kind that the proof covers."""
        grammar, choices = self._grammar, form.choices
        if form.operator != SKIPPING or len(choices) > _MOST_CHOICES:
            return False
        if form.loosest is not None and not form.token:
            from .levels import is_orderly

            return is_orderly(grammar, form)
        if form.shape:
            return form.name not in grammar.left_recursive
        if form.token:
            return (
                len(choices) == 1
                and choices[0].is_alias
                and choices[0].inner in grammar.builtins.keys() & _WORDS
            )
        return (
            grammar.left_recursive.get(form.name, {form.name}) == {form.name}
            and any(choice.constructor or choice.is_alias for choice in choices)
            and not any(choice.constructor and grammar.groups_left(choice.constructor) for choice in choices)
        )

    def _keeps_parts_apart(self, form: str, choice: Choice) -> bool:
        """Whether no part can go on with the start of the next, save by the left recursion that is meant."""
        return all(
            part.is_keyword
            or self._stays_apart(part, choice.parts[index + 1 :], index > 0 or part.text != form)
            for index, part in enumerate(choice.parts[:-1])
        )

    def _stays_apart(self, part: Part, following: tuple[Part, ...], may_grow: bool) -> bool:
        continuing = self.continuing_parts(part.text, may_grow=may_grow)
        if not any(self._may_match(continuing, first) for first in self._grammar.opening_parts(following)):
            return True
        # In `field* method*` both may start alike, as long as no method reads as a field.
        form = self._grammar.forms.get(part.text)
        shape = form and form.shape
        return bool(
            shape and not shape.separator and self._fails((Part(shape.element, False),), following, ())
        )

    def _fails(
        self, rival: Sequence[Part], own: Sequence[Part], watched: Sequence[Part], depth: int = 0
    ) -> bool:
        """Whether an earlier choice fails on every text of `own` that no `watched` part follows."""
        while rival and own and _as_keyword(rival[0]) == _as_keyword(own[0]):
            rival, own = rival[1:], own[1:]
        is_solid = not any(map(self._grammar.may_be_empty, (*rival[:1], *own[:1])))
        if not rival or (not own and is_solid):
            return bool(rival) and rival[0] in watched
        if is_solid and not self._may_match(rival[:1], own[0]):
            return True
        if own and (left_over := self._left_over(rival[0], own[0])):
            return self._fails(rival[1:], (left_over, *own[1:]), watched, depth)
        if depth == _MOST_EXPANSIONS or self._comparisons > _MOST_COMPARISONS:
            return False
        if choices := self._expansions(rival[0]):
            return all(self._fails((*parts, *rival[1:]), own, watched, depth + 1) for parts in choices)
        if own and (choices := self._expansions(own[0])):
            return all(self._fails(rival, (*parts, *own[1:]), watched, depth + 1) for parts in choices)
        return False

    def _left_over(self, rival: Part, own: Part) -> Part | None:
        """What the keyword `<` leaves of `<=`."""
        rest = own.text.removeprefix(rival.text)
        is_plain = not any(comment.opening[0] == rest[:1] for comment in self._grammar.comments)
        is_shorter = rival.is_keyword and own.is_keyword and rest not in ("", own.text)
        return (
            Part(rest, True)
            if self._grammar.has_loops and is_shorter and is_plain and not rest[0].isalnum()
            else None
        )

    def _expansions(self, part: Part) -> Sequence[tuple[Part, ...]]:
        form = None if part.is_keyword else self._grammar.forms.get(part.text)
        is_plain = form and form.name not in self._grammar.left_recursive and form.loosest is None
        return spelled_out(form) if form and is_plain else ()

    def _may_match(self, rivals: Iterable[Part], own: Part) -> bool:
        """Whether one of the `rivals` may take the start of a text of `own`."""
        tokens, starts = set().union(*map(self._starts, rivals)), self._starts(own)
        self._comparisons += len(tokens) * len(starts)
        return self._comparisons > _MOST_COMPARISONS or any(
            self._overlaps(token, start) for token in tokens for start in starts
        )

    def _first_tokens(self, part: Part) -> set[Part]:
        parts = map(_as_keyword, reachable([part], self._grammar.first_parts))
        return {part for part in parts if part.is_keyword or part.text not in self._grammar.forms}

    def _overlaps(self, rival: Part, own: Part) -> bool:
        """No keyword can reach past a printed token, as a space is put wherever one might."""
        grammar = self._grammar
        if rival.is_keyword and own.is_keyword:
            return own.text.startswith(rival.text) and bool(
                re.match(grammar.keyword_pattern(rival.text), own.text)
            )
        if own.is_keyword:
            return bool(re.match(builtin_pattern(grammar, rival.text), own.text))
        if rival.is_keyword:
            is_reserved = own.text in NAMES and rival.text[-1:].isalpha()
            return not is_reserved and bool(re.fullmatch(BUILTIN_FORMS.get(own.text, ""), rival.text))
        return all((rival.text == kind) == (own.text == kind) for kind in ("Number", "UpperName"))


def _may_start(short: Choice, long: Choice, is_guess: bool) -> bool:
    pairs = zip(*(c.parts if is_guess else map(_as_keyword, c.parts) for c in (short, long)), strict=False)
    return all(a == b or not (a.is_keyword or b.is_keyword) for a, b in pairs)


def _as_keyword(part: Part) -> Part:
    return Part(PARENTHESES[part.text], True) if part.is_trace_free else part
