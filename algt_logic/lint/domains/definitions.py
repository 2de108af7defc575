"""Rules, function clauses and properties in one shape, for the analyses that treat them alike."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...grammar.forms import FormSet
from ...spec import typed

_DECORATION = re.compile(r"(?<=.)(?:_.*|[0-9₀-₉'′″’]+)$")


class Definition(NamedTuple):
    """It matches `patterns` against trees of the `places`, meets `premises`, and builds `results`.

    `owner` is the relation or function that it belongs to. A property has a definition for each
    alternative, which is then its last premise.
    """

    title: str
    source: typed.Rule | typed.Clause | typed.Property
    owner: typed.Relation | typed.Function | None
    patterns: tuple[typed.Term, ...]
    places: tuple[FormSet, ...]
    premises: tuple[typed.Premise, ...]
    results: tuple[typed.Term, ...]

    def terms(self) -> Iterator[typed.Term]:
        """All that is written in it, in the order in which it runs."""
        patterns = self.patterns if self.owner else ()
        claimed = [term for premise in self.premises for term in typed.terms_of(premise)]
        return typed.subterms([*patterns, *claimed, *self.results])

    def first_uses(self) -> dict[str, typed.Variable]:
        uses: dict[str, typed.Variable] = {}
        for term in self.terms():
            if isinstance(term, typed.Variable):
                uses.setdefault(term.name, term)
        return uses


def definitions(spec: typed.Spec) -> Iterator[Definition]:
    members, admits = spec.grammar.members, spec.grammar.admits
    for function in spec.functions.values():
        places = tuple(admits[form] for form in function.parameters)
        for clause in function.clauses:
            patterns, body = clause.patterns, (clause.body,)
            yield Definition(function.name, clause, function, patterns, places, clause.where, body)
    for rule in spec.rules:
        relation, arguments = spec.relations[rule.conclusion.relation], rule.conclusion.arguments
        inputs, outputs = (tuple(arguments[i] for i in side) for side in (relation.inputs, relation.outputs))
        places = tuple(members[form] for form in relation.input_forms)
        yield Definition(rule.name, rule, relation, inputs, places, rule.premises, outputs)
    for stated in spec.properties:
        inputs = tuple(typed.Variable(name, stated.span) for name in stated.inputs)
        places = tuple(stated.inputs.values())
        for alternative in stated.alternatives:
            yield Definition(stated.name, stated, None, inputs, places, (*stated.premises, alternative), ())


def stem(name: str) -> str:
    """A variable's name without what tells it from its siblings: `v` for `v1`, `v'` and `v_left`."""
    return _DECORATION.sub("", name)


def matched_trees(spec: typed.Spec, definition: Definition) -> dict[str, FormSet]:
    """What each variable can hold, by the checks made at run time. Calls and proofs may refuse more."""
    members, admits = spec.grammar.members, spec.grammar.admits
    pending = list(zip(definition.patterns, definition.places, strict=True))
    for premise in definition.premises:
        if isinstance(premise, typed.Judgement):
            relation = spec.relations[premise.relation]
            for term, form, is_input in zip(premise.arguments, relation.forms, relation.modes, strict=True):
                if not is_input or isinstance(term, typed.Variable):
                    pending.append((term, admits[form]))
        elif isinstance(premise, typed.Membership) and isinstance(premise.term, typed.Variable):
            pending.append((premise.term, members[premise.form]))
    held: dict[str, FormSet] = {}
    while pending:
        pattern, trees = pending.pop()
        said = typed.facets(pattern)
        trees = trees.intersection(*(members[form] for form in said.forms))
        if said.name:
            held[said.name] = held.get(said.name, trees) & trees
        if said.hole:
            pending.append((said.hole, spec.grammar.within(trees)))
        if said.constructor:
            pending += zip(said.children, (admits[slot] for slot in said.constructor.slots), strict=True)
    return held
