"""Reads the reason off the step at which a rule or clause stopped."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any, TypeAlias

from ...compiler.backends.explaining import known_at
from ...compiler.lowering import Do, Lowered, Step
from ...compiler.prolog import Term, Var, variables
from ...compiler.structure import Structure
from ...grammar.trees import Kind, Tree
from ...spec.builtins import BUILTINS, Takes
from .reasons import Output, Reason

Owner: TypeAlias = tuple[str, int | None, Lowered]
"""The name of a rule, or of a function with the index of a clause; and its steps."""


class Stop:
    """A rule or clause at step `index`. `values` are as the engine sends them."""

    def __init__(self, structure: Structure, owner: Owner, index: int, values: Iterable[Any]) -> None:
        name, clause, lowered = owner
        self._structure = structure
        self._earlier = lowered.steps[:index]
        self.because = partial(Reason, owner=name, clause=clause)
        self.lowered = lowered
        self.values = dict(zip(known_at(lowered, index), map(structure.encoding.tree, values), strict=True))
        self.step = lowered.steps[index]

    def reason(self) -> tuple[Reason, Term | None]:
        """The reason, and the term of the lowered rule that is at fault if there is one."""
        step, because, terms = self.step, self.because, self.step.terms
        is_condition = step.premise is not None and not isinstance(self.lowered.proofs[step.premise], Var)
        match step.do:
            case Do.NEED:
                return because("unbound", name=step.subject), None
            case Do.FOCUS:
                context = " ".join(step.span.text.split())
                return because("no-subterm", name=context, found=self.tree(terms[0])), terms[0]
            case Do.BUILTIN:
                taken_at, trees = BUILTINS[step.subject].taken_at, tuple(map(self.tree, step.inputs))
                failed = because("builtin", name=step.subject, arguments=trees)
                for index, tree in enumerate(trees):
                    if taken_at(index) is Takes.NUMBER and tree.constructor.kind is not Kind.NUMBER:
                        return failed._replace(found=tree), terms[index]
                return failed, None
            case Do.MEMBER if is_condition:
                return because("condition", name=step.subject, found=self.tree(terms[0])), terms[0]
            case Do.MEMBER:
                return self._mismatch(because("mismatch", name=step.subject), terms[0])
            case Do.MATCH:
                return self._mismatch(because("mismatch", needed=self.tree(terms[1])), terms[0])
            case Do.SAME | Do.ALIKE if is_condition:
                return because("condition", needed=self.tree(terms[0]), found=self.tree(terms[1])), None
            case Do.SAME | Do.ALIKE:
                differs = because("conflict" if step.subject else "mismatch", name=step.subject)
                return self._mismatch(differs._replace(needed=self.tree(terms[0])), terms[1])
            case Do.PROVE | Do.CALL | Do.PLUG:
                raise AssertionError("such a step never fails by itself")

    def tree(self, term: Term) -> Tree:
        return self._structure.sketch(self.lowered, term, self.values)

    def principal_input(self, step: Step) -> Term | None:
        if not step.inputs:
            return None
        return step.inputs[self._structure.principal(step.subject) if step.do is Do.PROVE else -1]

    def source(self) -> Term | None:
        """The subject of the latest premise whose result this step uses: `b`, for `Γ ⊢ b, T   T == "Int"`."""
        used = set(variables(self.step.inputs))
        for step in reversed(self._earlier):
            if not used.isdisjoint(variables(step.outputs)):
                if step.do is Do.PROVE:
                    return self.principal_input(step)
                used.update(variables(step.inputs))
        return None

    def _mismatch(self, reason: Reason, value: Term) -> tuple[Reason, Term]:
        reason = reason._replace(found=self.tree(value))
        source = next((s for s in self._earlier if s.do is Do.PROVE and s.premise == self.step.premise), None)
        if source is None or (subject := self.principal_input(source)) is None:
            return reason, value
        outputs = source.outputs[:-1]
        if value in outputs:
            position = outputs.index(value) if len(outputs) > 1 else None
            reason = reason._replace(output=Output(source.subject, self.tree(subject), position))
        return reason, subject
