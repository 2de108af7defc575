"""Productions for what authors are likely to write by mistake. Each builds the error for it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...support.errors import Diagnostic, error
from ...support.source import Span
from ...support.wording import counted
from .. import typed
from .known import spellings
from .premises import AND, OR, Equation, Premises
from .productions import COMMA, DOTS, Cost, Nonterminal, Production, nonterminal

_APART = "put a tab, a line break or two spaces between premises"
_ONE_JUDGEMENT = "expected one judgement as a rule's conclusion; only a property may have more there"
_ONE_OF_TWO = "or joins only the conclusions of a property; write a rule or clause for each alternative"


class Slips(Premises):
    @nonterminal("")
    def slip(self, goal: Nonterminal) -> Iterator[Production]:
        """A text that was to be that goal."""
        for between in ([], [COMMA], [AND], [OR]):
            yield Production([goal, *between, self._several()], partial(self._run_together, goal))
        if goal is self.judgement():
            yield Production([self.claim()], lambda span, _: error("syntax", _ONE_JUDGEMENT, span))
        elif goal in (self.premise(), self.claim()):
            yield Production([self.premise(), DOTS], _unbracketed)
        for relation in self.known.relations.values() if goal.label != "a clause" else ():
            yield from self._miscounted(relation)

    @nonterminal("")
    def _several(self) -> Iterator[Production]:
        """Premises with anything between them. Its value is the first."""
        yield Production([self.premise()])
        for between in ([], [COMMA], [AND], [OR]):
            yield Production([self._several(), *between, self.premise()], lambda _, first, _last: first)

    def _run_together(self, goal: Nonterminal, span: Span, first: Any, second: typed.Premise) -> Diagnostic:
        gap = Span(span.source, first.span.end, second.span.start)
        between = gap.text.strip()
        if goal is self.judgement():
            message = _ONE_JUDGEMENT
        elif goal is self.claim():
            message = f"expected and or or between {first.span.brief} and {second.span.brief}"
        elif between in ("or", "∨"):
            message = _ONE_OF_TWO
        elif isinstance(first, Equation):
            message = f"expected {'and' if first.where else 'where'} before {second.span.brief}"
        else:
            message = f"{second.span.brief} is a premise of its own; {_APART}"
            message += f", in place of {'the comma' if between == ',' else between}" * bool(between)
        return error("syntax", message, second.span)

    def _miscounted(self, relation: typed.Relation) -> Iterator[Production]:
        def refusal(span: Span, *arguments: object) -> Diagnostic:
            count = len(relation.forms)
            said = "is" if len(arguments) == count else f"takes {counted(count, 'argument')}, and is"
            message = f"{relation.symbol} {said} written {relation.text(relation.declared_forms)}"
            return error("arity" if len(arguments) != count else "syntax", message, span)

        for gaps in spellings(relation):
            whole = self.written(relation, gaps)
            yield Production([*whole, COMMA, self.anything()], refusal, Cost.SECOND_CHOICE)
            places = [index for index, symbol in enumerate(whole) if isinstance(symbol, Nonterminal)]
            for before, index, after in zip([-1, *places], places, [*places[1:], len(whole)], strict=False):
                for part in (whole[: before + 1] + whole[index + 1 :], whole[:index] + whole[after:]):
                    if len(part) >= len(places):
                        yield Production(part, refusal, Cost.SECOND_CHOICE)
        for gaps in spellings(relation._replace(template=None)) if relation.template else ():
            yield Production(self.written(relation, gaps), refusal)


def _unbracketed(span: Span, premise: typed.Premise) -> Diagnostic:
    return error("syntax", f"a premise is repeated in brackets; write ({premise.span.brief}) ...", span)
