"""Reads the text above a rule's bar as premises, and that below as conclusions."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import accumulate, chain, islice, pairwise, product

from ...support.errors import SpecError
from ...support.limits import MAX_READINGS
from ...support.source import Span
from ..syntax import Premise
from .items import nesting_change, parse_item
from .judgements import TOO_MANY, VERBS, Declared, FinalError, JudgementReader
from .other_notation import NotationError
from .tokens import NAME, Token, Tokenizer, check_length, refusal

Reading = tuple[Premise, ...]

# What may separate two premises, from the plainest sign to the faintest.
_SEPARATORS: tuple[Callable[[str], bool], ...] = (
    lambda gap: "\t" in gap or "\n" in gap,
    lambda gap: len(gap) > 1 or gap in ("\t", "\n"),
)
_INFIX = ("SYMBOL", "_COMMA", "_COLON", "_EQUALS", "_OPEN_HOLE")
_UNDECLARED_PREFIX = r"""\([^\w\s"()]+\)"""


class PremiseReader:
    def __init__(self) -> None:
        self._one = JudgementReader(nothing := Declared({}, {}, {}, ()))
        self.declare(nothing)

    def declare(self, declared: Declared) -> None:
        self._arities = declared.arities
        self._one = JudgementReader(declared, self._one.effort)
        symbols = self._one.vocabulary.symbols
        self.tokenize = Tokenizer({"PREFIX": _UNDECLARED_PREFIX}, symbols)
        # Alone in parentheses, a word is the relation, unless those are a call's.
        words = "|".join(map(re.escape, self._one.words)) or "(?!)"
        prefix = rf"{_UNDECLARED_PREFIX}|(?<![\w'′″])\(\s*(?:{words})\s*\)"
        signs = [symbol for symbol in symbols if not re.fullmatch(NAME, symbol)]
        self._tokenize_as_names = Tokenizer({"PREFIX": prefix}, signs)

    def undeclared_words(self, conclusions: Iterable[Sequence[Span]]) -> dict[str, int]:
        """The words that seem to be relations in conclusions that have none, with their numbers of arguments.

        Read as symbols, they give one error for the missing declaration, and not one for each rule.
        """
        words: dict[str, int] = {}
        inner: list[dict[str, int]] = []
        for lines in filter(None, conclusions):
            with suppress(SpecError):
                tokens = [*chain.from_iterable(map(self.tokenize, lines))]
                depths = [*accumulate(map(nesting_change, tokens))]
                outer = [token for token, depth in zip(tokens, depths, strict=True) if not depth]
                if depths[-1] or any(token.kind in (*VERBS, "_COLON") for token in outer):
                    continue
                commas = sum(token.kind == "_COMMA" for token in outer)
                if [token.kind for token in tokens[:3]] == ["OPEN", "NAME", "CLOSE"] and tokens[3:]:
                    words[tokens[1].text] = commas + 1
                else:
                    inner.append({token.text: commas + 2 for token in outer[1:] if token.kind == "NAME"})
        counts = Counter(word for names in inner for word in names if len(word) > 1)
        for names in inner:
            if shared := [word for word in names if counts[word] > 1]:
                word = max(shared, key=lambda word: (counts[word], len(word)))
                words[word] = names[word]
        return words

    def premises(self, lines: Sequence[Span]) -> tuple[Reading, ...]:
        """The ways to read `lines` as premises: one, unless only single spaces separate them."""
        return self._either_way(lines, self._readings)

    def conclusions(self, lines: Sequence[Span]) -> Reading:
        return self._either_way(lines, self._alternatives)[0]

    def _either_way(
        self, lines: Sequence[Span], read: Callable[[Sequence[Token]], tuple[Reading, ...]]
    ) -> tuple[Reading, ...]:
        tokens = [*chain.from_iterable(map(self.tokenize, lines))]
        try:
            return read(tokens)
        except SpecError as first:
            as_names = [*chain.from_iterable(map(self._tokenize_as_names, lines))]
            if as_names == tokens:
                raise
            try:
                return read(as_names)
            except FinalError:
                raise
            except SpecError as second:
                raise _furthest(first, second) from None

    def _alternatives(self, tokens: Sequence[Token]) -> tuple[Reading, ...]:
        check_length(tokens)
        found: list[Premise] = []
        start = 0
        # A bar that ends no premise may be a sign of a template.
        for end in [*(index for index, token in enumerate(tokens) if token.kind == "_BAR"), len(tokens)]:
            if premise := self._one.try_read(tokens[start:end]):
                found.append(premise)
                start = end + 1
        if start > len(tokens):
            return (tuple(found),)
        self._one.refuse_other_ways(tokens[start:])
        return (parse_item("conclusion", tokens[start:] or tokens, self._one.vocabulary),)

    def _readings(self, tokens: Sequence[Token]) -> tuple[Reading, ...]:
        if not tokens:
            return ((),)
        check_length(tokens)
        mistakes: list[SpecError] = []
        for separates in _SEPARATORS:
            try:
                return (tuple(map(self._one.read, self._cut(tokens, separates))),)
            except FinalError:
                raise
            except SpecError as mistake:
                mistakes.append(mistake)
        for separates in (*_SEPARATORS[::-1], lambda _: False):
            pieces = [self._all_readings(piece) for piece in self._cut(tokens, separates)]
            found = [tuple(chain(*parts)) for parts in islice(product(*pieces), MAX_READINGS + 1)]
            if len(found) > MAX_READINGS:
                raise refusal(TOO_MANY, tokens[0].span)
            if found:
                return tuple(found)
        raise _furthest(*mistakes)

    def needs_more(self, token: Token) -> bool:
        """Whether a premise cannot end with `token`."""
        is_last = self._arities.get(token.text) == 1 or self._one.templates.may_end(token)
        return token.kind in (*_INFIX, "PREFIX", "BUILTIN") and not is_last

    def goes_on(self, token: Token, kinds: Sequence[str] = _INFIX) -> bool:
        """Whether `token` is a sign of these `kinds` with which no premise can start."""
        return token.kind in kinds and not self._one.templates.may_start(token)

    def _gaps(self, tokens: Sequence[Token]) -> dict[int, str]:
        """The white space before each token at which a premise could start."""
        gaps, nesting = {}, 0
        for index, (before, token) in enumerate(pairwise(tokens), 1):
            nesting += nesting_change(before)
            gap = token.span.source.text[before.span.end : token.span.start]
            if gap and not nesting and not self.needs_more(before) and not self.goes_on(token):
                gaps[index] = gap
        return gaps

    def _cut(self, tokens: Sequence[Token], separates: Callable[[str], bool]) -> list[Sequence[Token]]:
        cuts = [0, *(index for index, gap in self._gaps(tokens).items() if separates(gap)), len(tokens)]
        return [tokens[start:end] for start, end in pairwise(cuts)]

    def _all_readings(self, tokens: Sequence[Token]) -> list[Reading]:
        cuts = [0, *self._gaps(tokens), len(tokens)]
        most_verbs = max(1, self._one.templates.most_signs)
        up_to: dict[int, list[Reading]] = {0: [()]}
        for index, start in enumerate(cuts):
            for end in cuts[index + 1 :] if start in up_to else ():
                self._one.spend(tokens[start:end])
                if sum(token.kind in VERBS for token in tokens[start:end]) > most_verbs:
                    break
                if found := self._one.try_read(tokens[start:end]):
                    longer = up_to.setdefault(end, [])
                    longer += [
                        (*reading, found) for reading in up_to[start][: MAX_READINGS + 1 - len(longer)]
                    ]
        return up_to.get(len(tokens), [])


def _furthest(*mistakes: SpecError) -> SpecError:
    known = (mistake for mistake in mistakes if isinstance(mistake, NotationError))
    return next(known, None) or max(mistakes, key=lambda mistake: mistake.diagnostics[0].span.start)
