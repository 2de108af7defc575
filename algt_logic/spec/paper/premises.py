"""The productions for judgements, premises, clauses and the conclusions of properties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from ...grammar.lists import sequence_shape
from ...support.source import Span
from .. import typed
from ..builtins import BUILTINS, Gives
from .calls import Calls
from .known import spellings
from .lexicon import ORDERS
from .productions import (
    CLOSE,
    DOTS,
    OPEN,
    Cost,
    Production,
    Role,
    Symbol,
    Terminal,
    bracketed,
    nonterminal,
    notation,
)  # fmt: skip
from .terms import EMPTY, padding

AND, OR, EQUALS = map(notation, ("and", "or", "="))


class Disjunction(NamedTuple):
    """`P or Q`, until the property's alternatives are multiplied out."""

    premises: tuple[Any, ...]
    span: Span


class Equation(NamedTuple):
    """A clause as it is read."""

    head: typed.Call
    body: typed.Term
    where: tuple[typed.Premise, ...]
    span: Span


class Premises(Calls):
    @nonterminal("a judgement")
    def judgement(self) -> Iterator[Production]:
        for relation in self.known.relations.values():
            for gaps in spellings(relation):
                production = Production(self.written(relation, gaps), partial(_judgement, relation))
                production.relation = relation.symbol
                yield production

    def written(self, relation: typed.Relation, gaps: Sequence[Sequence[str]]) -> list[Symbol]:
        symbols: list[Symbol] = []
        for gap, form in zip(gaps, [*relation.forms, None], strict=False):
            symbols += [Terminal(Role.SIGN, sign) for sign in gap]
            symbols += [self.place(form)] if form else []
        return symbols

    @nonterminal("a premise")
    def premise(self) -> Iterator[Production]:
        yield Production([self.judgement()])
        yield from self._comparisons()
        yield from self._tests()
        yield Production([notation("not"), self.premise()], lambda span, inner: typed.Negation(inner, span))
        yield Production([OPEN, self.premise(), CLOSE], bracketed, 2 * Cost.GROUPING)
        yield Production([self._each()])

    @nonterminal("a premise")
    def _each(self) -> Iterator[Production]:
        ways: list[list[Symbol]] = [[OPEN, self.premise(), CLOSE, DOTS], [self._each(), DOTS]]
        for symbols in ways:
            yield Production(symbols, lambda span, inner: typed.Each(inner, span))

    def _comparisons(self) -> Iterator[Production]:
        taken = [gaps for relation in self.known.relations.values() for gaps in spellings(relation)]
        for sign in ("=", "≠", *ORDERS):
            cost = Cost.LAST_RESORT * ([[], [sign], []] in taken)
            for form in ["Number"] if sign in ORDERS else self.known.forms:
                symbols: list[Symbol] = [self.place(form), notation(sign), self.place(form)]
                yield Production(symbols, partial(_compared, sign, form), cost + self.size(form), _sides_toll)
            for form in () if sign in ORDERS else self.known.root_forms:
                symbols = [self._sequence(form), notation(sign), self._sequence(form)]
                build = partial(_compared, sign, sequence_shape(form, 1).name)
                yield Production(symbols, build, cost + Cost.LAST_RESORT + self.size(form), _sides_toll)

    @nonterminal("")
    def _sequence(self, form: str) -> Iterator[Production]:
        """`p ...` as a side of `=`, for a form of which the grammar has no lists."""
        shape = sequence_shape(form, 1)
        yield Production([self.repeat(shape)], lambda span, repeat: typed.Items(shape, (repeat,), span))
        yield Production([EMPTY], lambda span: typed.Items(shape, (), span))

    def _tests(self) -> Iterator[Production]:
        truths = [name for name, one in BUILTINS.items() if one.gives in (Gives.TRUTH, Gives.EQUALITY)]
        for call in self.builtin_calls("Number", self.place("Number")):
            if call.symbols[0] in [Terminal(Role.BUILTIN, name) for name in truths]:
                yield Production(call.symbols, partial(_test, call))

    @nonterminal("a clause")
    def clause(self, name: str) -> Iterator[Production]:
        symbols: list[Symbol] = [self.call(name), EQUALS, self.place(self.known.functions[name].result)]
        yield Production(symbols, lambda span, head, body: Equation(head, body, (), span))
        yield Production(
            [*symbols, notation("where"), self._conditions()],
            lambda span, head, body, where: Equation(head, body, where, span),
        )

    @nonterminal("a premise")
    def _conditions(self) -> Iterator[Production]:
        yield Production([self.premise()], lambda _, only: (only,))
        yield Production([self._conditions(), AND, self.premise()], lambda _, before, last: (*before, last))

    @nonterminal("a premise")
    def claim(self) -> Iterator[Production]:
        """A property's conclusion."""
        yield Production([self._conjunction()])
        yield Production([self.claim(), OR, self._conjunction()], partial(_combined, Disjunction))

    @nonterminal("a premise")
    def _conjunction(self) -> Iterator[Production]:
        yield Production([self._conjunct()])
        yield Production([self._conjunction(), AND, self._conjunct()], partial(_combined, typed.Conjunction))

    @nonterminal("a premise")
    def _conjunct(self) -> Iterator[Production]:
        yield Production([self.premise()])
        yield Production([OPEN, self.claim(), CLOSE], bracketed, 2 * Cost.GROUPING)


def _judgement(relation: typed.Relation, span: Span, *arguments: typed.Term) -> typed.Judgement:
    return typed.Judgement(relation.symbol, arguments, span, relation.template)


def _compared(sign: Any, form: str, span: Span, left: typed.Term, right: typed.Term) -> typed.Premise:
    if sign == "=":
        return typed.Equality(left, right, form, span)
    return typed.Comparison(left, sign, right, form, span)


def _sides_toll(premise: typed.Equality | typed.Comparison) -> int:
    return padding(premise.left) + padding(premise.right)


def _test(call: Production, span: Span, *arguments: object) -> typed.Test:
    return typed.Test(call.build(span, *arguments), span)


def _combined(kind: type[Disjunction | typed.Conjunction], span: Span, before: Any, last: Any) -> object:
    return kind((*(before.premises if isinstance(before, kind) else [before]), last), span)
