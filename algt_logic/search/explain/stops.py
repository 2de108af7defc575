"""Reads the reason off the step at which a rule or clause stopped."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, TypeAlias

from ...compiler.backends.explaining import known_at
from ...compiler.prolog import CONS, NIL, Struct, Term, Var, variables
from ...compiler.steps import Do, Helper, Lowered, Role, Step
from ...compiler.structure import Structure
from ...grammar.trees import HOLE, Kind, Tree
from ...spec import typed
from ...spec.builtins import BUILTINS, Takes
from ..derivations import Derivation, side_condition
from .clashes import with_clash
from .reasons import Output, Reason

Owner: TypeAlias = tuple[str, int | None, Lowered]
"""The name of a rule, or of a function with the index of a clause; and its steps."""


class Stop:
    """A rule or clause at step `index`. That and the `values` are as the engine sends them.

    Inside a `...`, `lowered` and `step` are those of the turn that failed. `outer` is the rule's own step.
    """

    def __init__(self, structure: Structure, owner: Owner, index: Any, values: Iterable[Any]) -> None:
        name, clause, lowered = owner
        self.outer = lowered.steps[index if isinstance(index, int) else index[1]]
        self.written = (
            self.outer.span if self.outer.premise is None else lowered.premises[self.outer.premise].span
        )
        while not isinstance(index, int):
            _, _, helper, index = index
            element = structure.helpers[helper].element
            assert element
            lowered = element.lowered
        self._structure = structure
        self._earlier = lowered.steps[:index]
        self._sent: dict[Term, Any] = dict(zip(known_at(lowered, index), values, strict=True))
        self.because = partial(Reason, owner=name, clause=clause)
        self.lowered = lowered
        self.values = {
            variable: structure.encoding.tree(value)
            for variable, value in self._sent.items()
            if not isinstance(value, list)
        }
        self.step = lowered.steps[index]

    def reason(self) -> tuple[Reason, Term | None]:
        """The reason, and the term of the lowered rule that is at fault if there is one."""
        reason, term = self._plain_reason()
        may_unify = self._structure.has_unknowns and self.step.do in (Do.MATCH, Do.SAME, Do.ALIKE)
        return with_clash(reason, self._structure.spec.binders) if may_unify else reason, term

    def _plain_reason(self) -> tuple[Reason, Term | None]:
        step, because, terms = self.step, self.because, self.step.terms
        premise = None if step.premise is None else self.lowered.premises[step.premise]
        is_condition = isinstance(premise, typed.Membership | typed.Equality)
        match step.do:
            case Do.NEED:
                return because("unbound", name=step.subject), None
            case Do.FOCUS:
                return because("no-subterm", name=self._text(), found=self.tree(terms[0])), terms[0]
            case Do.BUILTIN | Do.APPLY:
                return self._failed_builtin()
            case Do.HELP | Do.FIRST:
                return self._unhelped(self._structure.helpers[step.subject])
            case Do.MEMBER if is_condition:
                return because("condition", name=step.subject, found=self.tree(terms[0])), terms[0]
            case Do.MEMBER | Do.FIT:
                return self._mismatch(because("mismatch", name=step.subject), terms[0])
            case Do.MATCH:
                return self._mismatch(because("mismatch", needed=self.tree(terms[1])), terms[0])
            case Do.NOT if self._structure.helpers[step.subject].role is Role.DIVERGENT:
                return because("contested", condition=self._condition()), None
            case Do.NOT | Do.DIFFER | Do.UNLIKE:
                return because("false", condition=self._condition()), None
            case Do.SAME if isinstance(premise, typed.Comparison | typed.Test):
                return because("false", condition=self._condition()), None
            case Do.SAME if isinstance(self._sent.get(terms[0]), list):
                return because("no-instance", name=self._text()), None
            case Do.SAME | Do.ALIKE if is_condition:
                return because("condition", needed=self.tree(terms[0]), found=self.tree(terms[1])), None
            case Do.SAME | Do.ALIKE:
                differs = because("conflict" if step.subject else "mismatch", name=step.subject)
                return self._mismatch(differs._replace(needed=self.tree(terms[0])), terms[1])
            case Do.PROVE | Do.CALL | Do.PLUG | Do.CLASH:
                # Such a step fails by itself only where it fills an unknown for which a test has waited.
                return because("no-instance", name=self._text()), None

    def tree(self, term: Term) -> Tree:
        return self._structure.sketch(self.lowered, term, self.values)

    def contexts(self, premises: int) -> Iterator[tuple[str, Tree]]:
        """The contexts that are bound before that many premises are done, each with □ for its hole."""
        for step in self._earlier:
            name = self.lowered.labels.get(step.inputs[0]) if step.calls_helper and step.outputs else None
            if (
                name
                and self._structure.helpers[step.subject].role is Role.CONTEXT
                and (step.premise or 0) < max(premises, 1)
            ):
                yield name, _with_hole(self.tree(step.inputs[0]), self._sent[step.outputs[0]])

    def _trees(self, term: Term) -> tuple[Tree, ...]:
        """Those of a Prolog list. One that is a list itself is shown by its elements."""
        if isinstance(term, Var):
            sent = self._sent[term]
            return tuple(map(self._structure.encoding.tree, sent if isinstance(sent, list) else [sent]))
        if not isinstance(term, Struct) or term == NIL:
            return ()
        first, rest = term.arguments
        is_list = isinstance(self._sent.get(first), list) or (
            isinstance(first, Struct) and first.name == CONS
        )
        return (*(self._trees(first) if is_list else [self.tree(first)]), *self._trees(rest))

    def _text(self) -> str:
        return self.step.span.single_spaced

    def _condition(self) -> Derivation:
        assert self.step.premise is not None
        side = self.lowered.proofs[self.step.premise]
        assert isinstance(side, Struct)
        (numbered,) = side.arguments
        assert isinstance(numbered, Struct)
        premise = self.lowered.premises[self.step.premise]
        return side_condition(self._structure.spec, premise, self._trees(numbered.arguments[1]))

    def _failed_builtin(self) -> tuple[Reason, Term | None]:
        step = self.step
        trees = self._trees(step.inputs[0]) if step.do is Do.APPLY else tuple(map(self.tree, step.inputs))
        failed = self.because("builtin", name=step.subject, arguments=trees)
        if step.do is Do.APPLY and BUILTINS[step.subject].runs:
            return self.because("no-instance", name=self._text()), None
        for index, tree in enumerate(trees):
            if (
                BUILTINS[step.subject].taken_at(index) is Takes.NUMBER
                and tree.constructor.kind is not Kind.NUMBER
            ):
                return failed._replace(found=tree), step.inputs[index]
        return failed, None

    def _unhelped(self, helper: Helper) -> tuple[Reason, Term | None]:
        step, because = self.step, self.because
        if helper.role is Role.SUBSET:
            return self._mismatch(because("mismatch", name=helper.clauses[0].owner), step.inputs[0])
        if helper.role is Role.CONTEXT:
            return because("no-subterm", name=self._text(), found=self.tree(step.inputs[0])), step.inputs[0]
        if helper.role is Role.LIST:
            return self._unmatched_list()
        names = helper.element.sequences if helper.element else ()
        lengths = [(self.lowered.labels.get(term), self._length(term)) for term in step.inputs[: len(names)]]
        if len({length for _, length in lengths}) > 1:
            named = tuple((name, length) for name, length in lengths if name)
            return because("lengths", name=self._text(), lengths=named), None
        return because("no-instance", name=self._text()), None

    def _length(self, term: Term) -> int:
        sent = self._sent.get(term)
        return len(sent if isinstance(sent, list) else self.tree(term).elements())

    def _unmatched_list(self) -> tuple[Reason, Term]:
        """It quotes the whole pattern around the list, as that is what the user wrote."""
        runs, *known = self.step.inputs
        matches = ((step.inputs[0], step.outputs[0]) for step in self._earlier if step.do is Do.MATCH)
        heads = ((head, head) for head in self.lowered.inputs)
        value, pattern = next(
            (pair for pair in (*matches, *heads) if runs in variables(pair[1:])), (runs, runs)
        )
        labels = self.lowered.labels
        given = tuple(
            (labels[term], self.values[term]) for term in known if term in labels and term in self.values
        )
        needed = self._structure.sketch(self.lowered, pattern, {})
        return self._mismatch(self.because("mismatch", needed=needed, given=given), value)

    def principal_input(self, step: Step) -> Term | None:
        if not step.inputs:
            return None
        return step.inputs[self._structure.program_input(step.subject) if step.do is Do.PROVE else -1]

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


def _with_hole(tree: Tree, path: Sequence[int]) -> Tree:
    above = [tree]
    for index in path:
        above.append(above[-1].children[index - 1])
    context = Tree(HOLE, value="□")
    for parent, index in reversed(list(zip(above, path, strict=False))):
        context = Tree(parent.constructor, (*parent.children[: index - 1], context, *parent.children[index:]))
    return context
