"""Lowers the rules, function clauses, properties and subsets of a spec."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...spec import typed
from ...spec.modes import Modes
from ..encoding import Encoding
from ..naming import subset_helper
from ..steps import Helper, Lowered, Role
from .body import Scope
from .helpers import Helpers
from .premises import Premises


class _Argument(NamedTuple):
    term: typed.Term
    form: str
    subset: str | None


class Lowering:
    """`helpers` has those of the subsets, and of all that has been lowered so far."""

    def __init__(self, spec: typed.Spec, encoding: Encoding) -> None:
        self._spec = spec
        self._shared = Helpers(spec, encoding)
        self.helpers = self._shared.by_name
        for subset in spec.subsets.values():
            self.helpers[subset_helper(subset.name)] = self._subset(subset)

    def rule(self, rule: typed.Rule) -> Lowered:
        relation = self._spec.relations[rule.conclusion.relation]
        arguments = _arguments(rule.conclusion.arguments, relation)
        inputs, outputs = ([arguments[i] for i in side] for side in (relation.inputs, relation.outputs))
        scope = Scope(
            self._shared, rule.name, rule.variables, dict(rule.sorts), takes_all=bool(relation.many)
        )
        return self._definition(scope, inputs, rule.premises, outputs, checks_forms=True)

    def clause(self, function: typed.Function, clause: typed.Clause) -> Lowered:
        *inputs, output = _arguments([*clause.patterns, clause.body], function)
        scope = Scope(self._shared, function.name, clause.variables, dict(clause.sorts), takes_first=True)
        return self._definition(scope, inputs, clause.where, [output], checks_forms=False)

    def claim(
        self,
        stated: typed.Property,
        premises: Sequence[typed.Premise],
        alternative: typed.Premise | None = None,
    ) -> Lowered:
        """Some premises of a property, and maybe an alternative, as a rule from its inputs to nothing."""
        body = Premises(Scope(self._shared, stated.name, stated.variables, dict(stated.sorts)))
        names = [name.removesuffix("[_]") for name in stated.inputs]
        inputs = [body.fresh(name) if body.sort(name) else body.variable(name) for name in names]
        for name, value in zip(names, inputs, strict=True):
            body.adopt(name, value, stated.span)
        modes = Modes(self._spec.relations, stated.sorts, (), stated.premises)
        proofs = body.prove_all(premises, modes)
        if alternative:
            modes = Modes(self._spec.relations, stated.sorts, (), [*stated.premises, alternative])
            proofs |= body.prove_all([alternative], modes, len(proofs))
        return body.lowered(inputs, (), proofs)

    def _definition(
        self,
        scope: Scope,
        inputs: Sequence[_Argument],
        premises: Sequence[typed.Premise],
        outputs: Sequence[_Argument],
        checks_forms: bool,
    ) -> Lowered:
        """If the caller `checks_forms`, an input is of its form, and not only one that parses there."""
        body, grammar = Premises(scope), self._spec.grammar
        places = grammar.members if checks_forms else grammar.admits
        heads = [body.pattern(term, places[form]) for term, form, _ in inputs]
        for head, (term, _, subset) in zip(heads, inputs, strict=True):
            body.in_subset(subset, head, term)
        body.finish_patterns(may_wait=self._spec.is_paper)
        terms = [argument.term for argument in (*inputs, *outputs)]
        proofs = body.prove_all(premises, Modes(self._spec.relations, scope.sorts, terms, premises))
        count = len(body.steps)
        built = [body.expression(term, form) for term, form, _ in outputs]
        for value, (term, _, subset) in zip(built, outputs, strict=True):
            body.in_subset(subset, value, term)
        lowered = body.lowered(heads, built, proofs)
        return lowered._replace(conditions=lowered.conditions[:count], results=lowered.conditions[count:])

    def _subset(self, subset: typed.Subset) -> Helper:
        clauses = []
        for pattern, sorts in subset.cases:
            forms = {name: self._spec.grammar.members[sort.form] for name, sort in sorts.items()}
            body = Premises(
                Scope(self._shared, subset.name, forms, dict(sorts), is_case=True), is_explained=False
            )
            clauses.append(body.case(pattern, subset))
        return Helper(Role.CONTEXT if subset.hole else Role.SUBSET, tuple(clauses), subset.span)


def _arguments(terms: Iterable[typed.Term], subject: typed.Relation | typed.Function) -> list[_Argument]:
    return [_Argument(term, subject.forms[i], subject.subsets.get(i)) for i, term in enumerate(terms)]
