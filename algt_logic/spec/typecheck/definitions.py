"""Types function clauses, rules and properties."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from ...grammar.forms import FormSet
from ...support.errors import Diagnostic, error, report, warning
from ...support.source import Span
from ...support.strings import quote
from ...support.wording import counted, did_you_mean, one_of
from .. import syntax, typed
from ..builtins import BUILTINS, Gives
from ..reader.other_notation import ORDERS, paper_message
from .scope import Expected, Scope
from .terms import Declarations, TermTyper

_Typed = TypeVar("_Typed")
_Reading = tuple[syntax.Premise, ...]
_MOST_HINTS = 10


def type_clause(known: Declarations, clause: syntax.Clause, diagnostics: list[Diagnostic]) -> typed.Clause:
    name = clause.function.text
    *parameters, result = known.signatures[name]
    typer = TermTyper(known, diagnostics)
    if len(clause.patterns) != len(parameters):
        message = (
            f"{name} takes {counted(len(parameters), 'argument')}, but this clause has {len(clause.patterns)}"
        )
        return typed.Clause((), typer.refuse("arity", message, clause.function), {}, clause.span)
    patterns = tuple(map(typer.pattern, clause.patterns, map(known.fitter.place, parameters)))
    bound = set(typer.scope.bound)
    body = typer.expression(clause.body, known.fitter.place(result))
    for variable, span in typer.scope.take_unbound().items():
        hint = did_you_mean(variable, bound) or (
            f"; they bind {one_of(sorted(bound), 'and')}" if bound else ""
        )
        report(diagnostics, [error("unknown-variable", f"the patterns do not bind {variable}{hint}", span)])
    typer.scope.warn_of_loose_uses()
    return typed.Clause(patterns, body, typer.scope.forms, clause.span)


def type_rule(
    known: Declarations, rule: syntax.Rule, number: int, diagnostics: list[Diagnostic]
) -> typed.Rule | None:
    conclusion = rule.conclusions[-1]
    if len(rule.conclusions) > 1 or not isinstance(conclusion, syntax.Judgement):
        message = (
            "expected one judgement as a rule's conclusion; only a property may have conditions or | there"
        )
        diagnostics.append(error("syntax", message, conclusion.span))
        return None

    def attempt(premises: _Reading, found: list[Diagnostic]) -> typed.Rule | None:
        typer = _PremiseTyper(known, found, is_rule=True)
        relation = typer.relation(conclusion)
        if relation is None:
            for argument in conclusion.arguments:
                typer.abandon(argument)
            for premise in premises:
                typer.premise(premise)
            return None
        inputs = typer.arguments(conclusion, relation, relation.inputs, typer.pattern)
        typer.settle()
        typed_premises = tuple(map(typer.premise, premises))
        outputs = typer.arguments(conclusion, relation, relation.outputs, typer.expression)
        typer.settle()
        typer.scope.warn_of_loose_uses()
        bound = sorted(typer.scope.bound - set(typer.unbound))
        for name, span in typer.unbound.items():
            hint = did_you_mean(name, bound) if len(typer.unbound) <= _MOST_HINTS else ""
            message = (
                f"nothing binds {name} before it is needed, so {rule.name.text} only runs backwards{hint}"
            )
            found.append(warning("unbound-variable", message, span))
        judgement = _judgement(conclusion, inputs | outputs, relation.template)
        variables, unbound = typer.scope.forms, tuple(typer.unbound)
        return typed.Rule(
            rule.name.text, number, typed_premises, judgement, variables, unbound, rule.name.span
        )

    return _only_reading(known, rule, attempt, diagnostics)


def type_property(known: Declarations, written: syntax.Rule, diagnostics: list[Diagnostic]) -> typed.Property:
    def attempt(premises: _Reading, found: list[Diagnostic]) -> typed.Property:
        typer = _PremiseTyper(known, found)
        typed_premises = tuple(map(typer.premise, premises))
        given, names = typer.scope.forms, dict.fromkeys(typer.unbound)
        variables = dict(given)
        alternatives: list[typed.Premise] = []
        uses: list[tuple[syntax.Premise, Scope]] = []
        for alternative in written.conclusions:
            branch = _PremiseTyper(known, found, typer.scope.branch())
            alternatives.append(branch.premise(alternative, is_claim=True))
            variables = branch.scope.forms | variables
            names |= dict.fromkeys(branch.unbound)
            uses.append((alternative, branch.scope))
        anything = known.fitter.anything.trees
        inputs = {name: _input_form(name, given.get(name), uses, anything) for name in names}
        variables |= inputs
        span = written.name.span
        return typed.Property(written.name.text, inputs, typed_premises, tuple(alternatives), variables, span)

    return _only_reading(known, written, attempt, diagnostics)


def _input_form(
    name: str, given: FormSet | None, uses: Sequence[tuple[syntax.Premise, Scope]], anything: FormSet
) -> FormSet:
    """What the premises have `given`, and some alternative allows.

    `x:form` there is a claim. It is the range only of an input that nothing else mentions.
    """
    forms = [(isinstance(claim, syntax.Membership), scope.forms.get(name)) for claim, scope in uses]
    if given and given != anything:
        return frozenset().union(*(given if is_test else trees or given for is_test, trees in forms))
    ranges = [trees for is_test, trees in forms if trees and trees != anything and not is_test]
    others = [anything] if given else [trees for _, trees in forms if trees]
    return frozenset().union(*(ranges or others))


def _only_reading(
    known: Declarations,
    rule: syntax.Rule,
    attempt: Callable[[_Reading, list[Diagnostic]], _Typed],
    diagnostics: list[Diagnostic],
) -> _Typed:
    """The outcome for the one way of separating the premises that types, or else for the nearest miss."""
    outcomes = []
    typing: list[_Reading] = []
    for reading in _plausible(known, rule.readings):
        found: list[Diagnostic] = []
        result = attempt(reading, found)
        outcomes.append((sum(d.severity == "error" for d in found), result, found, reading))
        typing += [] if outcomes[-1][0] else [reading]
        if len(typing) > 1:
            break
    errors, result, found, reading = min(outcomes, key=lambda outcome: outcome[0])
    if errors:
        found = [*_paper_words(known, (*reading, *rule.conclusions))][:1] or found
    if len(typing) > 1 and not known.unreadable and known.fitter.is_whole:
        shown = "".join("\n" + "    ".join(premise.span.brief for premise in reading) for reading in typing)
        message = f"these premises can be parted in more than one way; put a tab between them:{shown}"
        found = [error("ambiguous-typing", message, typing[0][0].span.to(typing[0][-1].span))]
    report(diagnostics, found)
    return result


def _plausible(known: Declarations, readings: Sequence[_Reading]) -> Sequence[_Reading]:
    """The readings in which each premise can type on its own, or else the one that comes nearest."""
    if len(readings) == 1:
        return readings
    misfits: dict[int, int] = {}
    for premise in {id(premise): premise for reading in readings for premise in reading}.values():
        found: list[Diagnostic] = []
        _PremiseTyper(known, found).premise(premise)
        # What needs the other premises, such as a context or the form of an equality, is not judged here.
        is_judged = not isinstance(premise, syntax.Equality) or premise.form is not None
        misfits[id(premise)] = is_judged and any(d.code in ("no-typing", "arity") for d in found)
    counts = [sum(misfits[id(premise)] for premise in reading) for reading in readings]
    fitting = [reading for reading, count in zip(readings, counts, strict=True) if not count]
    return fitting or [readings[counts.index(min(counts))]]


def _judgement(
    written: syntax.Judgement, arguments: dict[int, typed.Term], template: str | None = None
) -> typed.Judgement:
    in_order = tuple(arguments[index] for index in sorted(arguments))
    return typed.Judgement(written.symbol.text, in_order, written.span, template)


def _paper_words(known: Declarations, premises: _Reading) -> Iterator[Diagnostic]:
    """The `not` and `and` of paper notation, which are read as variables here."""
    for premise in premises:
        if found := re.search(r"^not(?=\s)|(?<=\s)and$|^and(?=\s)", premise.span.text):
            span = Span(premise.span.source, *(premise.span.start + at for at in found.span()))
            yield error("syntax", paper_message(found[0], known.grammar.keywords), span)


def _names_in(term: syntax.Term) -> Iterator[tuple[str, bool]]:
    """Each variable, and `_`, with whether it stands outside all calls."""
    match term:
        case syntax.Variable():
            yield term.name, True
        case syntax.Wildcard():
            yield "_", True
        case syntax.Context():
            yield from [(term.variable.text, True), *_names_in(term.hole)]
        case syntax.Ascription():
            yield from _names_in(term.term)
        case syntax.Sequence():
            yield from (found for part in term.parts for found in _names_in(part))
        case syntax.Call() | syntax.BuiltinCall():
            yield from ((name, False) for argument in term.arguments for name, _ in _names_in(argument))
        case syntax.Literal() | syntax.Integer():
            pass


class _PremiseTyper(TermTyper):
    def __init__(
        self,
        known: Declarations,
        diagnostics: list[Diagnostic],
        scope: Scope | None = None,
        is_rule: bool = False,
    ) -> None:
        super().__init__(known, diagnostics, scope)
        self._is_rule = is_rule
        self.unbound: dict[str, Span] = {}
        """The variables that were needed before anything bound them."""

    def settle(self) -> None:
        self.unbound.update(self.scope.take_unbound())

    def premise(self, premise: syntax.Premise, is_claim: bool = False) -> typed.Premise:
        result: typed.Premise
        match premise:
            case syntax.Judgement():
                result = self._judgement(premise)
            case syntax.Membership():
                result = self._membership(premise)
            case syntax.Equality():
                result = self._equality(premise, may_define=not is_claim)
        self.settle()
        return result

    def relation(self, judgement: syntax.Judgement) -> typed.Relation | None:
        symbol, relations = judgement.symbol, self.known.relations
        relation = relations.get(symbol.text)
        if relation is None and symbol.text not in self.known.unreadable:
            declared = f"; expected {one_of(relations)}" if relations else "; declare it under Relations"
            message = f"there is no relation {symbol.text}{did_you_mean(symbol.text, relations) or declared}"
            if symbol.text in (*ORDERS, "...", "…"):
                message = paper_message(symbol.text)
            self.refuse("unknown-relation", message, symbol)
        elif relation and len(relation.forms) != len(judgement.arguments):
            wanted = f"{counted(len(relation.forms), 'argument')} ({', '.join(relation.forms)})"
            if relation.template is not None:
                if relation.template.count("_") != len(relation.forms):
                    return None  # The declaration has the error.
                wanted += f", written as {quote(relation.template)}"
            message = f"{symbol.text} takes {wanted}, but is given {len(judgement.arguments)}"
            self.diagnostics.append(error("arity", message, judgement.span))
            return None
        return relation

    def arguments(
        self,
        judgement: syntax.Judgement,
        relation: typed.Relation,
        indices: Iterable[int],
        as_term: Callable[[syntax.Term, Expected], typed.Term],
    ) -> dict[int, typed.Term]:
        return {
            i: as_term(judgement.arguments[i], self.known.fitter.place(relation.forms[i])) for i in indices
        }

    def _judgement(self, judgement: syntax.Judgement) -> typed.Judgement:
        relation = self.relation(judgement)
        if relation is None:
            return _judgement(judgement, {i: self.abandon(a) for i, a in enumerate(judgement.arguments)})
        inputs = self.arguments(judgement, relation, relation.inputs, self.expression)
        self.settle()
        outputs = self.arguments(judgement, relation, relation.outputs, self.pattern)
        return _judgement(judgement, inputs | outputs, relation.template)

    def _membership(self, premise: syntax.Membership) -> typed.Membership:
        form, term = self.form(premise.form), premise.term
        is_built = isinstance(term, syntax.Sequence | syntax.Literal) and self.known.fitter.fits(term, form)
        typed_term = self.expression(term, form if is_built else self.known.fitter.anything)
        if isinstance(term, syntax.Variable) and form.form:
            self.scope.check(term.name, form, premise.span)
        return typed.Membership(typed_term, premise.form.text, premise.span)

    def _equality(self, premise: syntax.Equality, may_define: bool) -> typed.Equality:
        if premise.form:
            self.form(premise.form)
        form = premise.form.text if premise.form else next(self._evident_forms(premise), None)
        place = self.known.fitter.place(form) if form else self.known.fitter.anything
        new = premise.left
        # With a form it only compares, since that is what it means in the original's files. In a property, a
        # new variable in a pattern is an input.
        if self._is_rule and not premise.form:
            if self._is_pattern_for(premise.right, new):
                left = self.expression(new, place)
                return typed.Equality(left, self.pattern(premise.right, place), form, premise.span, "right")
            if not isinstance(new, syntax.Variable) and self._is_pattern_for(new, premise.right):
                right = self.expression(premise.right, place)
                return typed.Equality(self.pattern(new, place), right, form, premise.span, "left")
        if may_define and not premise.form and isinstance(new, syntax.Variable):
            right = self.expression(premise.right, place)
            self.settle()
            if new.name not in self.scope.bound:
                self.scope.bind(new.name, Expected(None, self._trees_of(right) or place.trees), new.span)
                return typed.Equality(new, right, form, premise.span, "left")
            return typed.Equality(self.expression(new, place), right, form, premise.span)
        left, right = self.expression(premise.left, place), self.expression(premise.right, place)
        return typed.Equality(left, right, form, premise.span)

    def _is_pattern_for(self, side: syntax.Term, other: syntax.Term) -> bool:
        """Whether matching would bind all that is new in `side`, and nothing is new in the `other`."""
        new = [is_open for name, is_open in _names_in(side) if name not in self.scope.bound]
        return bool(new) and all(new) and all(name in self.scope.bound for name, _ in _names_in(other))

    def _trees_of(self, expression: typed.Term) -> FormSet:
        """What an expression can give, or nothing if its place says more."""
        said = typed.facets(expression)
        if said.forms:
            return self.known.fitter.place(said.forms[0]).trees
        if said.name:
            return self.scope.forms.get(said.name, frozenset())
        if constructor := (said.leaf.constructor if said.leaf else said.constructor):
            return frozenset([constructor])
        if isinstance(call := said.computed, typed.Builtin):
            gives, arguments = BUILTINS[call.name].gives, list(map(self._trees_of, call.arguments))
            if gives is Gives.NAME:
                return arguments[0]
            if gives is Gives.REPLACED:
                old, new, kept = arguments
                put = kept if old and kept.isdisjoint(old) else new
                return kept | put if kept and put else frozenset()
        return frozenset()

    def _evident_forms(self, premise: syntax.Equality) -> Iterator[str]:
        """The forms that hold both sides of an equality written without one."""
        trees: set[FormSet] = set()
        for side in (premise.left, premise.right):
            if isinstance(side, syntax.Variable) and side.name in self.scope.forms:
                trees.add(self.scope.forms[side.name])
            elif isinstance(side, syntax.Call | syntax.BuiltinCall):
                trees.add(self.known.fitter.result(side) or frozenset())
        if any(trees) and (form := self.known.grammar.smallest_form(frozenset().union(*trees))):
            yield form
