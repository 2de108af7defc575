"""Puts into words why a rule or clause stopped at one of its steps."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...compiler.encoding import Encoding
from ...compiler.lowering import Do, Lowered, Step
from ...compiler.prolog import Struct, Term, Var, variables
from ...compiler.structure import Structure
from ...grammar.trees import HOLE, Kind, Tree
from ...spec.builtins import BUILTINS, Gives, Takes
from ..notation import Notation
from .model import Cause


class Reason(NamedTuple):
    """`subject` is the term of the lowered rule that is at fault, if there is one."""

    cause: Cause
    message: str
    needed: str | None = None
    found: str | None = None
    subject: Term | None = None


class Stop:
    """A rule or clause called `name` that stopped at step `index`, with the `values` of its variables."""

    def __init__(
        self,
        structure: Structure,
        notation: Notation,
        name: str,
        lowered: Lowered,
        index: int,
        values: Mapping[Var, Tree],
    ) -> None:
        self._structure = structure
        self._encoding: Encoding = structure.encoding
        self._notation = notation
        self._name = name
        self._index = index
        self._names = {variable: written for written, variable in lowered.variables.items()}
        self.lowered = lowered
        self.values = values
        self.step = lowered.steps[index]

    def reason(self) -> Reason:
        step, name = self.step, self._name
        if step.do is Do.NEED:
            return Reason(
                "unbound", f"{name} needs {step.subject}, which nothing binds; only query can use this rule"
            )
        if step.do is Do.FOCUS:
            context = " ".join(step.span.text.split())
            return Reason(
                "no-subterm",
                f"{name} finds no part of {self._code(step.inputs[0])} that fits `{context}`",
                subject=step.inputs[0],
            )
        if step.do is Do.BUILTIN:
            return self._builtin(step)
        if step.do is Do.MEMBER and step.premise is not None and self._is_condition():
            value = self.text(step.inputs[0])
            message = f"the side condition of {name} is false: `{value}` is not of form {step.subject}"
            return Reason("side-condition", message, step.subject, value, step.inputs[0])
        if step.do in (Do.SAME, Do.ALIKE) and self._is_condition():
            right, left = map(self.text, step.inputs)
            return Reason(
                "side-condition",
                f"the side condition of {name} is false: `{left}` is not `{right}`",
                right,
                left,
            )
        return self._mismatch(step)

    def tree(self, term: Term) -> Tree:
        """The value of a term, with the spec's names for the variables that have none."""
        return self._encoding.sketch(
            term, lambda v: self.values.get(v) or Tree(HOLE, value=self._names.get(v, "_"))
        )

    def text(self, term: Term) -> str:
        if isinstance(term, Struct) and term.name == "text":
            return str(term.arguments[0])
        return self._notation.term(self.tree(term))

    def principal_input(self, step: Step) -> Term | None:
        if not step.inputs:
            return None
        return step.inputs[self._structure.principal(step.subject) if step.do is Do.PROVE else -1]

    def source(self) -> Term | None:
        """The subject of the latest premise whose result this step uses: `b`, for `Γ ⊢ b, T   T == "Int"`."""
        used = set(variables(self.step.inputs))
        for step in reversed(self.lowered.steps[: self._index]):
            if not used.isdisjoint(variables(step.outputs)):
                if step.do is Do.PROVE:
                    return self.principal_input(step)
                used.update(variables(step.inputs))
        return None

    def _code(self, term: Term) -> str:
        return f"`{self.text(term)}`"

    def _is_condition(self) -> bool:
        premise = self.step.premise
        return premise is not None and not isinstance(self.lowered.proofs[premise], Var)

    def _mismatch(self, step: Step) -> Reason:
        cause: Cause = "mismatch"
        if step.do is Do.MEMBER:
            value, needed = step.inputs[0], f"of form {step.subject}"
        elif step.do is Do.MATCH:
            value, needed = step.inputs[0], self._code(step.outputs[0])
        else:
            value, needed = step.inputs[1], self._code(step.inputs[0])
            cause = "conflict" if step.subject else cause
        found = self._code(value)
        earlier = self.lowered.steps[: self._index]
        source = next((s for s in earlier if s.do is Do.PROVE and s.premise == step.premise), None)
        subject = source and self.principal_input(source)
        if source and subject is not None and value in source.outputs:
            message = f"{self._name} needs {self._code(subject)} to be {needed}, and it is {found}"
        elif cause == "conflict":
            demand = f"{self._name} needs both uses of {step.subject} to be the same"
            message = f"{demand}, and they are {needed} and {found}"
        else:
            message = f"{self._name} needs {found} to be {needed}"
        return Reason(
            cause, message, needed.strip("`"), found.strip("`"), value if subject is None else subject
        )

    def _builtin(self, step: Step) -> Reason:
        builtin = BUILTINS[step.subject]
        if builtin.gives is Gives.ERROR:
            said = " ".join(self.text(term).strip() for term in step.inputs)
            return Reason("error", f"{self._name} raised an error: {said}", found=said)
        call = f"!{step.subject}({', '.join(map(self.text, step.inputs))})"
        operands = [term for i, term in enumerate(step.inputs) if builtin.taken_at(i) is Takes.NUMBER]
        others = [term for term in operands if self.tree(term).constructor.kind is not Kind.NUMBER]
        if others:
            message = f"`{call}` needs numbers, and {self._code(others[0])} is none"
            return Reason("builtin", message, "Number", self.text(others[0]), others[0])
        return Reason("builtin", f"`{call}` {builtin.failure or 'has no result'}")
