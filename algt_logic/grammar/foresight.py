"""What can be known of a printed text without parsing it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import combinations, pairwise

from ..support.graphs import reachable
from .forms import BUILTIN_FORMS, PARENTHESES, SKIPPING, Choice, Form, Grammar, fixed_text
from .packrat import builtin_pattern
from .trees import Constructor, Part

_WORDS = ("Identifier", "Name")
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
            for choice in choices:
                shorter = {len(other.parts) for other in choices if _may_start(other, choice, is_guess)}
                if grammar.is_left_recursive(name, choice):
                    shorter = shorter | {1} if may_grow or name != form else set()
                following += [
                    choice.parts[length] for length in sorted(shorter) if length < len(choice.parts)
                ]
        return reachable(following, grammar.first_parts)

    def _continuation(self, form: str, is_guess: bool) -> re.Pattern[str]:
        """Matches a token that may start one of the `continuing_parts`."""
        patterns = map(self._start_pattern, self.continuing_parts(form, is_guess))
        return re.compile("|".join(filter(None, patterns)) or "(?!)")

    def _start_pattern(self, part: Part) -> str:
        if (text := fixed_text(part)) is not None:
            return re.escape(text)
        if part.text == "Name" and self._grammar.uses_names:
            keywords = "|".join(map(re.escape, sorted(self._grammar.keywords)))
            return f"(?!(?:{keywords})$){BUILTIN_FORMS['Name']}"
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
        starts_as_name = re.compile(builtin_pattern(grammar, "Name") if grammar.uses_names else "(?!)").match
        if any(keyword.split() != [keyword] or starts_as_name(keyword) for keyword in keywords):
            return False
        return all(map(self._is_followed, reachable([form], grammar.called_forms)))

    def _is_followed_by_the_parser(self, name: str) -> bool:
        """Whether the parser takes the choice that was printed, given that it does so in the forms below."""
        form = self._grammar.forms.get(name)
        if form is None:
            return name in (*_WORDS, "Number", *PARENTHESES)
        if not self._is_simple(form):
            return False
        growing = [choice for choice in form.choices if self._grammar.is_left_recursive(name, choice)]
        seeds = [choice for choice in form.choices if choice not in growing]
        watched = self.continuing_parts(name, may_grow=False)
        return (
            all(self._fails(one.parts, other.parts, watched) for one, other in combinations(seeds, 2))
            and all(self._fails(one.parts, other.parts, ()) for one, other in combinations(growing, 2))
            and all(self._keeps_parts_apart(name, choice) for choice in form.choices)
        )

    def _is_simple(self, form: Form) -> bool:
        """Whether the form is of a kind that the proof covers."""
        grammar, choices = self._grammar, form.choices
        if form.operator != SKIPPING or len(choices) > _MOST_CHOICES:
            return False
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
        for index, (part, following) in enumerate(pairwise(choice.parts)):
            is_head = index == 0 and part.text == form
            if not part.is_keyword and self._may_match(
                self.continuing_parts(part.text, may_grow=not is_head), following
            ):
                return False
        return True

    def _fails(
        self, rival: Sequence[Part], own: Sequence[Part], watched: Sequence[Part], depth: int = 0
    ) -> bool:
        """Whether an earlier choice fails on every text of `own` that no `watched` part follows."""
        while rival and own and _as_keyword(rival[0]) == _as_keyword(own[0]):
            rival, own = rival[1:], own[1:]
        if not rival or not own:
            return bool(rival) and rival[0] in watched
        if not self._may_match(rival[:1], own[0]):
            return True
        if depth == _MOST_EXPANSIONS or self._comparisons > _MOST_COMPARISONS:
            return False
        if choices := self._expansions(rival[0]):
            return all(self._fails((*c.parts, *rival[1:]), own, watched, depth + 1) for c in choices)
        if choices := self._expansions(own[0]):
            return all(self._fails(rival, (*c.parts, *own[1:]), watched, depth + 1) for c in choices)
        return False

    def _expansions(self, part: Part) -> Sequence[Choice]:
        form = None if part.is_keyword else self._grammar.forms.get(part.text)
        return form.choices if form and form.name not in self._grammar.left_recursive else ()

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
            is_reserved = own.text == "Name" and rival.text[-1:].isalpha()
            return not is_reserved and bool(re.fullmatch(BUILTIN_FORMS.get(own.text, ""), rival.text))
        return (rival.text == "Number") == (own.text == "Number")


def _may_start(short: Choice, long: Choice, is_guess: bool) -> bool:
    pairs = zip(*(c.parts if is_guess else map(_as_keyword, c.parts) for c in (short, long)), strict=False)
    return all(a == b or not (a.is_keyword or b.is_keyword) for a, b in pairs)


def _as_keyword(part: Part) -> Part:
    return Part(PARENTHESES[part.text], True) if part.is_trace_free else part
