"""Reads the tokens of one premise, or says why they are none.

A word that names a relation is its symbol. Only where that gives no reading may it be a name as well.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...support.errors import SpecError
from ...support.limits import MAX_READING_EFFORT
from ...support.strings import quote
from ...support.wording import one_of
from ..syntax import Judgement, Membership, Premise
from ..typed import judgement_gaps
from .items import parse_item, try_item
from .other_notation import NotationError, paper_mistake
from .signs import Vocabulary
from .templates import Templates, template_in
from .tokens import NAME, Token, refusal

VERBS = ("SYMBOL", "PREFIX", "_EQUALS")
TOO_MANY = "these premises can be parted in too many ways; put tabs between them"


class Declared(NamedTuple):
    """Each relation's number of arguments and its template, if any; the keywords and forms of the grammar."""

    arities: Mapping[str, int]
    templates: Mapping[str, str]
    keywords: Mapping[str, str]
    forms: Collection[str]


class FinalError(SpecError):
    """A mistake that no other way to part the premises can mend."""


class _NoTemplateError(NotationError, FinalError):
    """A judgement has signs of its own, which its relation does not declare."""


class JudgementReader:
    def __init__(self, declared: Declared, effort: int = 0) -> None:
        self.effort = effort
        self.templates = Templates(declared.templates)
        self.vocabulary = Vocabulary(declared.keywords, {*declared.arities, *self.templates.signs})
        self.words = {symbol for symbol in declared.arities if re.fullmatch(NAME, symbol)}
        self._arities = declared.arities
        self._forms = declared.forms

    def read(self, tokens: Sequence[Token]) -> Premise:
        if found := self.try_read(tokens):
            return found
        self.refuse_other_ways(tokens)
        premise: Premise = parse_item("premise", tokens, self.vocabulary)
        return premise

    def try_read(self, tokens: Sequence[Token]) -> Premise | None:
        found = self._by_template(tokens) or self._with_word_as_symbol(tokens)
        if not found and any(token.kind in (*VERBS, "_COLON") for token in tokens):
            found = try_item("premise", tokens)
        is_part = isinstance(found, Judgement) and found.symbol.text not in self._arities
        return None if is_part and self.templates.like(tokens) else found

    def refuse_other_ways(self, tokens: Sequence[Token]) -> None:
        """Raises an error if it is paper notation, or a template, that keeps `tokens` from being read."""
        if mistake := paper_mistake("premise", tokens, self.vocabulary) or self._lacking_template(tokens):
            raise mistake
        like = self.templates.like(tokens)
        if any(self.templates.written[symbol].count("_") != self._arities[symbol] for symbol in like):
            raise NotationError([])  # The declaration has the error.
        for _, arguments in self.templates.splits(tokens):
            for argument in arguments:
                parse_item("term", argument, self.vocabulary)
        if like:
            span = tokens[0].span.to(tokens[-1].span)
            listed = one_of(quote(self.templates.written[symbol]) for symbol in like)
            message = f"expected a judgement written as {listed}, with each keyword of its terms in quotes"
            raise refusal(message, span)

    def spend(self, tokens: Sequence[Token]) -> None:
        self.effort += len(tokens)
        if self.effort > MAX_READING_EFFORT:
            raise refusal(TOO_MANY, tokens[0].span)

    def _by_template(self, tokens: Sequence[Token]) -> Premise | None:
        found: list[Judgement] = []
        for symbol, arguments in self.templates.splits(tokens):
            self.spend(tokens)
            terms = tuple(try_item("term", argument) for argument in arguments)
            if all(terms):
                found.append(Judgement(symbol, terms, tokens[0].span.to(tokens[-1].span)))
        test = try_item("premise", tokens) if found and tokens[-1].text in self._forms else None
        if isinstance(test, Membership):
            return test
        if len(found) > 1:
            listed = one_of(dict.fromkeys(quote(self.templates.written[j.symbol.text]) for j in found), "and")
            message = (
                f"this fits {listed} in more than one way; put brackets round its arguments, "
                f"or write the relation first, as ({found[0].symbol.text})"
            )
            raise FinalError(refusal(message, found[0].span).diagnostics)
        return found[0] if found else None

    def _lacking_template(self, tokens: Sequence[Token]) -> SpecError | None:
        for index, token in enumerate(tokens):
            symbol, count = token.text, self._arities.get(token.text, 0)
            if count < 3 or token.kind != "SYMBOL" or symbol in self.templates.written:
                continue
            usual = "_".join(judgement_gaps(symbol, count))
            for template in (template_in(tokens), f"_ {template_in(tokens[index:])}"):
                if template.count("_") == count and template != usual and symbol in template.split():
                    message = (
                        f"{symbol} has no Written as, so rules write it as {quote(usual)}; "
                        f"to write it as here, add Written as {quote(template)} to its declaration"
                    )
                    # With commas enough, or a word for a sign, the tokens may yet be read in another way.
                    lacks_commas = template_in(tokens[index:]).count(",") < count - 2
                    is_final = lacks_commas and self.words.isdisjoint(one.text for one in tokens)
                    return (_NoTemplateError if is_final else NotationError).at(token.span, message)
        return None

    def _with_word_as_symbol(self, tokens: Sequence[Token]) -> Premise | None:
        """The judgement that results when one of the names is taken as the relation of that name."""
        found: list[Judgement] = []
        for promoted in self._promotions(tokens):
            self.spend(tokens)
            found += filter(None, [try_item("premise", promoted)])
        fitting = [one for one in found if len(one.arguments) == self._arities[one.symbol.text]] or found[:1]
        if len(fitting) > 1:
            one, other = (judgement.symbol for judgement in fitting[:2])
            message = (
                f"this {one.text} or the {other.text} in column {other.span.column} may be the relation, "
                f"and the other a name; rename one, or write the relation first, as ({other.text})"
            )
            raise FinalError(refusal(message, one.span).diagnostics)
        return fitting[0] if fitting else None

    def _promotions(self, tokens: Sequence[Token]) -> Iterator[list[Token]]:
        if not self.words or any(token.kind in VERBS for token in tokens):
            return
        for index, token in enumerate(tokens):
            if token.kind == "NAME" and token.text in self.words:
                yield [*tokens[:index], token._replace(kind="SYMBOL"), *tokens[index + 1 :]]
