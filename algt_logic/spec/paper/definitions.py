"""Types the clauses, rules and properties of paper notation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product
from math import prod
from typing import Any

from ...grammar.forms import FormSet
from ...support.errors import Diagnostic, error, warning
from ...support.limits import MAX_ALTERNATIVES
from ...support.source import Span
from ...support.wording import did_you_mean, one_of
from .. import syntax, typed
from ..modes import Modes, Uses, flattened, loosely_matched, matched, uses
from .depths import shallowest, sorts_in
from .premises import Disjunction, Equation
from .reader import Reader

_MOST_HINTS = 10
_FOR_ALL = "; to say it of every one, mention it in a premise"


class Definitions:
    """Each method gives None for an item with an error."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._known = reader.known
        self._report = reader.findings.report

    def clause(self, written: syntax.PaperClause) -> typed.Clause | None:
        read: Equation | None = self._reader.read(
            self._reader.goals.clause(written.function.text), *written.lines
        )
        if read is None:
            return None
        patterns, body, where = read.head.arguments, read.body, read.where
        if (sorts := self._sorts(patterns, where, [body])) is None:
            return None
        self._warn_of_missing_dots(patterns, where, [body], sorts)
        bound = set(matched(patterns))
        modes = Modes(self._known.relations, sorts, [*patterns, body], where)
        if unbound := modes.unbound(where, bound, [*patterns, body]):
            name, span = next(iter(unbound.items()))
            others = [other for other in sorts if other not in unbound]
            hint = did_you_mean(name, others) or (
                f"; only {one_of(others, 'and')} can be used" if others else ""
            )
            self._report(error("unknown-variable", f"no pattern of this clause binds {name}{hint}", span))
        return typed.Clause(patterns, body, self._variables(sorts), read.span, where, sorts)

    def rule(self, written: syntax.PaperRule, number: int) -> typed.Rule | None:
        read = self._reader.premises(written.premises)
        conclusion: typed.Judgement | None = self._reader.read(
            self._reader.goals.judgement(), written.conclusion
        )
        premises = tuple(filter(None, read))
        if conclusion is None or len(premises) < len(read):
            return None
        relation, name = self._known.relations[conclusion.relation], written.name
        inputs, outputs = ([conclusion.arguments[i] for i in s] for s in (relation.inputs, relation.outputs))
        if (sorts := self._sorts(inputs, premises, outputs)) is None:
            return None
        self._warn_of_missing_dots(inputs, premises, outputs, sorts)
        modes = Modes(self._known.relations, sorts, conclusion.arguments, premises)
        unbound = modes.unbound(premises, set(matched(inputs)), conclusion.arguments)
        # An unknown that stands twice ties two places together. One that stands once may well be a slip.
        terms = [*conclusion.arguments, *(term for premise in premises for term in typed.terms_of(premise))]
        counts = Counter(typed.facets(term).name for term in typed.subterms(terms))
        lonely = {one: span for one, span in unbound.items() if counts[one] == 1}
        self._warn(lonely, sorts, f"so in {name.text} it stands for any tree")
        variables = self._variables(sorts)
        return typed.Rule(
            name.text, number, premises, conclusion, variables, tuple(unbound), name.span, sorts
        )

    def property(self, written: syntax.PaperRule) -> typed.Property | None:
        """Its inputs have the forms of their elements, until the grammar has the lists for sequences."""
        read = self._reader.premises(written.premises)
        claim = self._reader.read(self._reader.goals.claim(), written.conclusion)
        premises = tuple(filter(None, read))
        if claim is None or len(premises) < len(read):
            return None
        if _count(claim) > MAX_ALTERNATIVES:
            message = (
                f"this has more than {MAX_ALTERNATIVES} alternatives once multiplied out; split the property"
            )
            self._report(error("syntax", message, claim.span))
            return None
        alternatives = tuple(map(_conjunction, _alternatives(claim)))
        if (sorts := self._sorts([], [*premises, *alternatives], [])) is None:
            return None
        variables, name = self._variables(sorts), written.name
        needed = self._inputs(name.text, sorts, premises, alternatives)
        inputs = {one: variables[one] for one in sorted(needed, key=lambda one: needed[one].start)}
        return typed.Property(name.text, inputs, premises, alternatives, variables, name.span, sorts)

    def _inputs(
        self,
        name: str,
        sorts: typed.Sorts,
        premises: Sequence[typed.Premise],
        alternatives: Sequence[typed.Premise],
    ) -> Uses:
        modes = Modes(self._known.relations, sorts, [], [*premises, *alternatives])
        inputs = modes.unbound(premises, ())
        # What stands only under `not` in the premises, and outside it nowhere, is no input.
        bound = {*inputs, *(one for premise in premises for one in modes.binds(premise))}
        # Either side of `=` may be the pattern, so the other alternatives say first what is given.
        for alternative in sorted(alternatives, key=lambda one: isinstance(one, typed.Equality)):
            own = Modes(self._known.relations, sorts, [], [*premises, alternative])
            needed = own.unbound(list(flattened([alternative])), bound)
            if premises:
                self._warn(needed, sorts, f"so {name} says only that some such tree exists", _FOR_ALL)
            else:
                inputs |= needed
                bound.update(needed)
        first = uses(term for one in (*premises, *alternatives) for term in typed.terms_of(one))
        return {one: first[one] for one in inputs}

    def _sorts(
        self, patterns: Sequence[typed.Term], premises: Sequence[typed.Premise], results: Sequence[typed.Term]
    ) -> typed.Sorts | None:
        built = chain(results, _called(patterns), *map(self._built, premises))
        blank = next((found for term in built for found in _blanks(term)), None)
        sorts = self._no_value(blank) if blank else sorts_in(self._known, [*patterns, *premises, *results])
        if isinstance(sorts, Diagnostic):
            self._report(sorts)
            return None
        return sorts

    def _built(self, premise: typed.Premise) -> Iterator[typed.Term]:
        """The terms whose trees a premise needs."""
        if isinstance(premise, typed.Judgement):
            yield from (premise.arguments[i] for i in self._known.relations[premise.relation].inputs)
            yield from _called(premise.arguments)
        elif isinstance(premise, typed.Equality):
            yield from _called([premise.left, premise.right])
            yield from [premise.right] * any(_blanks(premise.left))
        elif inner := typed.premises_in(premise):
            yield from chain(*map(self._built, inner))
        else:
            yield from typed.terms_of(premise)

    def _no_value(self, blank: Span) -> Diagnostic:
        hint = ', or "_" for the keyword' * ("_" in self._known.keywords)
        return error(
            "no-typing",
            f"_ has no value, but one is needed here; write a metavariable or a term{hint}",
            blank,
        )

    def _variables(self, sorts: typed.Sorts) -> dict[str, FormSet]:
        return {name: self._known.grammar.members[sort.form] for name, sort in sorts.items()}

    def _warn_of_missing_dots(
        self,
        patterns: Sequence[typed.Term],
        premises: Sequence[typed.Premise],
        results: Sequence[typed.Term],
        sorts: typed.Sorts,
    ) -> None:
        """Dots that are forgotten in one use make a metavariable no sequence, and that is a rule too."""
        built = [*results, *chain(*map(self._built, premises))]
        named = [term for premise in premises for term in typed.terms_of(premise)]
        given = uses(term for term in named if not any(term is other for other in built))
        for name in sorted(loosely_matched(patterns, sorts) - given.keys()):
            repeated = uses(patterns)[name]
            message = (
                f"{name} has fewer dots here than at {repeated.line}:{repeated.column}, so it is "
                "the same in every element there; write ... after it if it is a sequence"
            )
            self._report(
                warning("missing-dots", message, shallowest(name, [*premises, *results]) or repeated)
            )

    def _warn(self, unbound: Uses, sorts: typed.Sorts, outcome: str, advice: str = "") -> None:
        for name, span in unbound.items():
            alike = [other for other in sorts if other not in unbound and sorts[other] == sorts[name]]
            hint = did_you_mean(name, alike) if len(unbound) <= _MOST_HINTS else ""
            hint = hint or advice
            self._report(
                warning(
                    "unbound-variable", f"nothing binds {name} before it is needed, {outcome}{hint}", span
                )
            )


def _blanks(term: typed.Term) -> Iterator[Span]:
    return (inner.span for inner in typed.subterms([term]) if isinstance(inner, typed.Wildcard))


def _called(patterns: Iterable[typed.Term]) -> Iterator[typed.Term]:
    return (term for term in typed.subterms(patterns) if isinstance(term, typed.Call | typed.Builtin))


def _count(claim: Any) -> int:
    if isinstance(claim, Disjunction | typed.Conjunction):
        counts = map(_count, claim.premises)
        return sum(counts) if isinstance(claim, Disjunction) else prod(counts)
    return 1


def _alternatives(claim: Any) -> list[tuple[typed.Premise, ...]]:
    if isinstance(claim, Disjunction):
        return [one for part in claim.premises for one in _alternatives(part)]
    if isinstance(claim, typed.Conjunction):
        return [sum(parts, ()) for parts in product(*map(_alternatives, claim.premises))]
    return [(claim,)]


def _conjunction(premises: tuple[typed.Premise, ...]) -> typed.Premise:
    return (
        typed.Conjunction(premises, premises[0].span.to(premises[-1].span)) if premises[1:] else premises[0]
    )
