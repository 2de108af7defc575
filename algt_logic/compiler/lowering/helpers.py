"""What all the clauses of one spec share while they are lowered."""

from __future__ import annotations

from ...grammar.forms import FormSet
from ...spec.typed import Spec
from ..encoding import Encoding
from ..steps import Helper, Lowered

ITSELF = ""
"""The subject of a step by which a helper calls itself, until it has a name."""


class Helpers:
    def __init__(self, spec: Spec, encoding: Encoding) -> None:
        self.spec = spec
        self.encoding = encoding
        self.by_name: dict[str, Helper] = {}
        self._names: dict[object, str] = {}
        self._may_bind: dict[FormSet, bool] = {}

    def name(self, helper: Helper) -> str:
        """A clause may be lowered several times, and then gets the same helpers."""
        effects = [(one.inputs, one.outputs, *(step.effect for step in one.steps)) for one in helper.clauses]
        key = (helper.role, helper.span, helper.clauses[0].owner, *effects)
        if key not in self._names:
            name = self._names[key] = f"{helper.role.name.lower()} {len(self._names) + 1}"
            self.by_name[name] = helper._replace(clauses=tuple(_calling(name, one) for one in helper.clauses))
        return self._names[key]

    def may_bind(self, trees: FormSet | None) -> bool:
        """Whether such trees can hold a binder, and so must be compared up to renaming. None is any tree."""
        binders = self.spec.binders
        if trees is None or not binders:
            return bool(binders)
        if trees not in self._may_bind:
            self._may_bind[trees] = not self.spec.grammar.within(trees).isdisjoint(binders)
        return self._may_bind[trees]


def _calling(name: str, clause: Lowered) -> Lowered:
    steps = (
        s._replace(subject=name) if s.calls_helper and s.subject == ITSELF else s for s in clause.conditions
    )
    return clause._replace(conditions=tuple(steps))
