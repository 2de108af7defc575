"""The warning variable-named-like-a-form: `v` stands for a value on paper, and for anything here."""

from __future__ import annotations

from collections.abc import Iterator

from ..grammar.forms import FormSet, Grammar
from ..grammar.trees import Tree
from ..spec import typed
from ..support.errors import Diagnostic, warning
from .domains.definitions import Definition, matched_trees, stem
from .inspection import Inspection
from .witnesses import Witnesses

_VALUE_NAMES = ("v", "val", "value")
"""The one abbreviation that is the same in every textbook. An `a` is seldom an `atom`."""


def form_names(inspection: Inspection) -> Iterator[Diagnostic]:
    grammar, witnesses = inspection.spec.grammar, Witnesses(inspection)
    reported = set()
    for definition in inspection.definitions:
        held = matched_trees(inspection.spec, definition)
        for name, use in definition.first_uses().items():
            form, trees = _namesake(grammar, name), held.get(name, frozenset())
            if not form or trees.isdisjoint(grammar.members[form]) or trees <= grammar.admits[form]:
                continue
            with inspection.guard(definition.title):
                case = use.span not in reported and _case(
                    inspection, witnesses, definition, name, form, trees
                )
                if case:
                    reported.add(use.span)
                    yield warning(
                        "variable-named-like-a-form", f"{_fault(definition, name, form)}\n{case}", use.span
                    )


def _fault(definition: Definition, name: str, form: str) -> str:
    is_clause = isinstance(definition.source, typed.Clause)
    fix = f"write ({name} : {form})" if is_clause else f"add the premise {name}:{form}"
    return f"{name} also matches what is no {form}, because its name checks nothing; {fix}, or rename it"


def _namesake(grammar: Grammar, variable: str) -> str | None:
    names = [variable, stem(variable)]
    if names[-1] in _VALUE_NAMES:
        names += [form for form in grammar.forms if form.lower() in _VALUE_NAMES]
    return next((name for name in names if name in grammar.members), None)


def _case(
    inspection: Inspection, witnesses: Witnesses, definition: Definition, name: str, form: str, held: FormSet
) -> str | None:
    def is_stray(tree: Tree) -> bool:
        return not inspection.reads_as(tree, form)

    others = held - inspection.spec.grammar.admits[form]
    if case := witnesses.with_value(definition, name, others, is_stray):
        return case
    if isinstance(definition.source, typed.Rule) and not _may_be_refused(definition, name):
        for stray in filter(is_stray, inspection.examples.of_set(others)):
            return f"it matches {inspection.text(stray)}"
    return None


def _may_be_refused(definition: Definition, name: str) -> bool:
    """Whether a premise or a call sees the variable, so that only a run can tell what gets past."""
    tests = [term for premise in definition.premises for term in typed.terms_of(premise)]
    tests += [term for term in definition.terms() if typed.facets(term).computed]
    return any(typed.facets(term).name == name for term in typed.subterms(tests))
