"""Looks for the error self-dependence, by running what recurses through `not` or `where` on small inputs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..spec import typed
from ..support.errors import Diagnostic, SpecError
from ..support.graphs import reachable
from .domains.definitions import Definition
from .domains.examples import size
from .inspection import Inspection
from .witnesses import Witnesses

_Subject = tuple[type, str]
"""A relation or a function."""


def self_dependence(inspection: Inspection) -> Iterator[Diagnostic]:
    called: dict[_Subject, list[_Subject]] = {}
    for one in inspection.definitions:
        if one.owner:
            callees = [*_judged(one.premises), *_called(one.terms())]
            called.setdefault((type(one.owner), one.owner.name), []).extend(callees)
    witnesses = Witnesses(inspection)
    for one in inspection.definitions:
        fenced = list(_fenced(one))
        terms = typed.subterms(term for premise in fenced for term in typed.terms_of(premise))
        reached = reachable([*_judged(fenced), *_called(terms)], lambda subject: called.get(subject, ()))
        has_goal = any(kind is typed.Relation for kind, _ in reached)
        if one.owner and has_goal and (type(one.owner), one.owner.name) in reached:
            with inspection.guard(one.title):
                yield from _errors(inspection, witnesses, one, one.owner)


def _errors(
    inspection: Inspection,
    witnesses: Witnesses,
    definition: Definition,
    owner: typed.Relation | typed.Function,
) -> Iterator[Diagnostic]:
    guessed = (guess.inputs for guess in witnesses.guesses(definition, {}))
    for inputs in sorted(guessed, key=lambda trees: sum(map(size, trees))):
        try:
            if isinstance(owner, typed.Relation):
                inspection.trials.prove(owner, inputs)
            else:
                inspection.trials.apply(owner.name, inputs)
        except SpecError as refusal:
            case = f"\ninput of {owner.name}: {', '.join(map(inspection.text, inputs, owner.input_forms))}"
            yield from (
                one._replace(message=one.message + case * bool(inputs)) for one in refusal.diagnostics
            )
            return


def _fenced(definition: Definition) -> Iterator[typed.Premise]:
    """The premises that must not lead back to a goal that is still open."""
    is_clause = isinstance(definition.source, typed.Clause)
    premises = typed.subpremises(definition.premises)
    return (one for one in premises if is_clause or isinstance(one, typed.Negation))


def _judged(premises: Iterable[typed.Premise]) -> list[_Subject]:
    every = typed.subpremises(premises)
    return [(typed.Relation, one.relation) for one in every if isinstance(one, typed.Judgement)]


def _called(terms: Iterable[typed.Term]) -> list[_Subject]:
    return [(typed.Function, term.function) for term in terms if isinstance(term, typed.Call)]
