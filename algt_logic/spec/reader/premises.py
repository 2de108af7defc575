"""Reads the text above a rule's bar as premises, and that below as conclusions.

A word that names a relation is its symbol. Only where that gives no reading may it be a name as well.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import accumulate, chain, islice, pairwise, product

from ...support.errors import SpecError
from ...support.limits import MAX_READING_EFFORT, MAX_READINGS
from ...support.source import Span
from ..syntax import Judgement, Premise
from .items import nesting_change, parse_item, try_item
from .signs import Vocabulary
from .tokens import NAME, Token, Tokenizer, check_length, refusal

Reading = tuple[Premise, ...]

# What may separate two premises, from the plainest sign to the faintest.
_SEPARATORS: tuple[Callable[[str], bool], ...] = (
    lambda gap: "\t" in gap or "\n" in gap,
    lambda gap: len(gap) > 1 or gap in ("\t", "\n"),
)
_INFIX = ("SYMBOL", "_COMMA", "_COLON", "_EQUALS", "_OPEN_HOLE")
_VERBS = ("SYMBOL", "PREFIX", "_EQUALS")
_TOO_MANY = "these premises can be parted in too many ways; put tabs between them"
_UNDECLARED_PREFIX = r"""\([^\w\s"()]+\)"""


class _ClashError(SpecError):
    """Several words of a judgement may be its relation."""


class PremiseReader:
    def __init__(self) -> None:
        self._effort = 0
        self.declare({}, {})

    def declare(self, arities: Mapping[str, int], keywords: Mapping[str, str]) -> None:
        """Sets the relations, each with its number of arguments, and the keywords of the grammar."""
        self._arities = arities
        self._vocabulary = Vocabulary(keywords, arities)
        self._words = {symbol for symbol in arities if re.fullmatch(NAME, symbol)}
        self.tokenize = Tokenizer({"PREFIX": _UNDECLARED_PREFIX}, arities)
        # Alone in parentheses, a word is the relation, unless those are a call's.
        words = "|".join(map(re.escape, self._words)) or "(?!)"
        prefix = rf"{_UNDECLARED_PREFIX}|(?<![\w'′″])\(\s*(?:{words})\s*\)"
        self._tokenize_as_names = Tokenizer({"PREFIX": prefix}, arities.keys() - self._words)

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
                if depths[-1] or any(token.kind in (*_VERBS, "_COLON") for token in outer):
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
            except _ClashError:
                raise
            except SpecError as second:
                raise _furthest(first, second) from None

    def _alternatives(self, tokens: Sequence[Token]) -> tuple[Reading, ...]:
        check_length(tokens)
        bars = [-1, *(index for index, token in enumerate(tokens) if token.kind == "_BAR"), len(tokens)]
        pieces = [tokens[start + 1 : end] for start, end in pairwise(bars)]
        found = [self._with_word_as_symbol(piece) or try_item("premise", piece) for piece in pieces]
        return (tuple(found) if all(found) else parse_item("conclusion", tokens, self._vocabulary),)

    def _premise(self, tokens: Sequence[Token]) -> Premise:
        found = self._with_word_as_symbol(tokens)
        premise: Premise = found or parse_item("premise", tokens, self._vocabulary)
        return premise

    def _with_word_as_symbol(self, tokens: Sequence[Token]) -> Premise | None:
        """The judgement that results when one of the names is taken as the relation of that name."""
        found: list[Judgement] = []
        for promoted in self._promotions(tokens):
            self._spend(tokens)
            found += filter(None, [try_item("premise", promoted)])
        fitting = [one for one in found if len(one.arguments) == self._arities[one.symbol.text]] or found[:1]
        if len(fitting) > 1:
            one, other = (judgement.symbol for judgement in fitting[:2])
            message = (
                f"this {one.text} or the {other.text} in column {other.span.column} may be the relation, "
                f"and the other a name; rename one, or write the relation first, as ({other.text})"
            )
            raise _ClashError(refusal(message, one.span).diagnostics)
        return fitting[0] if fitting else None

    def _promotions(self, tokens: Sequence[Token]) -> Iterator[list[Token]]:
        if not self._words or any(token.kind in _VERBS for token in tokens):
            return
        for index, token in enumerate(tokens):
            if token.kind == "NAME" and token.text in self._words:
                yield [*tokens[:index], token._replace(kind="SYMBOL"), *tokens[index + 1 :]]

    def _spend(self, tokens: Sequence[Token]) -> None:
        self._effort += len(tokens)
        if self._effort > MAX_READING_EFFORT:
            raise refusal(_TOO_MANY, tokens[0].span)

    def _readings(self, tokens: Sequence[Token]) -> tuple[Reading, ...]:
        if not tokens:
            return ((),)
        check_length(tokens)
        mistakes: list[SpecError] = []
        for separates in _SEPARATORS:
            try:
                return (tuple(map(self._premise, self._cut(tokens, separates))),)
            except _ClashError:
                raise
            except SpecError as mistake:
                mistakes.append(mistake)
        for separates in (*_SEPARATORS[::-1], lambda _: False):
            pieces = [self._all_readings(piece) for piece in self._cut(tokens, separates)]
            found = [tuple(chain(*parts)) for parts in islice(product(*pieces), MAX_READINGS + 1)]
            if len(found) > MAX_READINGS:
                raise refusal(_TOO_MANY, tokens[0].span)
            if found:
                return tuple(found)
        raise _furthest(*mistakes)

    def needs_more(self, token: Token) -> bool:
        """Whether a premise cannot end with `token`."""
        return token.kind in (*_INFIX, "PREFIX", "BUILTIN") and self._arities.get(token.text) != 1

    def _gaps(self, tokens: Sequence[Token]) -> dict[int, str]:
        """The white space before each token at which a premise could start."""
        gaps, nesting = {}, 0
        for index, (before, token) in enumerate(pairwise(tokens), 1):
            nesting += nesting_change(before)
            gap = token.span.source.text[before.span.end : token.span.start]
            if gap and not nesting and not self.needs_more(before) and token.kind not in _INFIX:
                gaps[index] = gap
        return gaps

    def _cut(self, tokens: Sequence[Token], separates: Callable[[str], bool]) -> list[Sequence[Token]]:
        cuts = [0, *(index for index, gap in self._gaps(tokens).items() if separates(gap)), len(tokens)]
        return [tokens[start:end] for start, end in pairwise(cuts)]

    def _all_readings(self, tokens: Sequence[Token]) -> list[Reading]:
        cuts = [0, *self._gaps(tokens), len(tokens)]
        up_to: dict[int, list[Reading]] = {0: [()]}
        for index, start in enumerate(cuts):
            for end in cuts[index + 1 :] if start in up_to else ():
                self._spend(tokens[start:end])
                kinds = [token.kind for token in tokens[start:end]]
                verbs = sum(kind in _VERBS for kind in kinds)
                if verbs > 1:
                    break
                found = self._with_word_as_symbol(tokens[start:end])
                if not found and (verbs or "_COLON" in kinds):
                    found = try_item("premise", tokens[start:end])
                if found:
                    longer = up_to.setdefault(end, [])
                    longer += [
                        (*reading, found) for reading in up_to[start][: MAX_READINGS + 1 - len(longer)]
                    ]
        return up_to.get(len(tokens), [])


def _furthest(*mistakes: SpecError) -> SpecError:
    return max(mistakes, key=lambda mistake: mistake.diagnostics[0].span.start)
