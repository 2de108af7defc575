"""Clauses that run the same steps as the forward ones, and tell where a rule stops instead of failing.

The outcomes, `stop/6` and `failure/3`, are described in prolog/forward/algt_explain.pl.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...spec.builtins import Gives
from ..lowering import Do, Lowered, Step
from ..prolog import Clause, Struct, Term, Var, if_else, listed, struct, unify, variables
from ..structure import Structure
from .goals import GOAL, RESULT, always_fails, conclude, step_goals, unpack
from .predicates import Owners, form_predicate, function_owner, rule_predicate
from .proofs import ProofTerm, call_term, goal_term


def explaining_clauses(structure: Structure) -> tuple[list[Clause], Owners]:
    clauses: list[Clause] = []
    owners: Owners = {}

    def add(own: list[Clause], owner: tuple[str]) -> None:
        clauses.extend(own)
        owners.update((clause.head.name, owner) for clause in own)

    for symbol, relation in structure.spec.relations.items():
        inputs = [Var(f"Input{index}") for index in range(len(relation.inputs))]
        checks = tuple(
            struct(form_predicate(f), term) for f, term in zip(relation.input_forms, inputs, strict=True)
        )
        clauses.append(Clause(struct("well formed", goal_term(symbol, inputs)), checks))
        names = []
        for rule in structure.rules_of[symbol]:
            lowered, name = structure.rules[rule], f"{rule_predicate([rule])} explained"
            cycle = structure.relation_cycles.get(symbol, frozenset())
            attempt = _Attempt(structure, lowered, name, rule, cycle, is_rule=True)
            own = attempt.clauses(goal_term(symbol, lowered.inputs), conclude(rule, lowered))
            add(own, (structure.spec.rules[rule].name,))
            names.append(struct("-", rule, Struct(name)))
        clauses.append(Clause(struct("rules of", Struct(symbol), listed(names))))
    for function, lowered_clauses in structure.clauses.items():
        names = []
        for index, lowered in enumerate(lowered_clauses):
            name = f"function {function} explained {index}"
            cycle = structure.function_cycles.get(function, frozenset())
            attempt = _Attempt(structure, lowered, name, index, cycle, is_rule=False)
            ending = [unify(RESULT, struct("value", *lowered.outputs))]
            add(attempt.clauses(call_term(function, lowered.inputs), ending), function_owner(function))
            names.append(Struct(name))
        clauses.append(Clause(struct("clauses of", Struct(function), listed(names))))
    return clauses, owners


def known_at(lowered: Lowered, index: int) -> list[Var]:
    """The variables that are bound when step `index` starts, in the order of a stop's values."""
    steps = lowered.steps[:index]
    hidden = {
        step.outputs[-1 if step.do is Do.PROVE else 0] for step in steps if step.do in (Do.PROVE, Do.FOCUS)
    }
    bound = variables([*lowered.inputs, *(term for step in steps for term in step.outputs)])
    return [variable for variable in bound if variable not in hidden]


class _Attempt:
    """One rule or function clause. Calls within `cycle` are explained as they go, since running each
    forwards first would take quadratic time; others are explained only once they have failed.
    """

    def __init__(
        self,
        structure: Structure,
        lowered: Lowered,
        name: str,
        number: int,
        cycle: frozenset[str],
        is_rule: bool,
    ) -> None:
        self._structure = structure
        self._lowered = lowered
        self._name = name
        self._number = number
        self._cycle = cycle
        self._shortcut = structure.searched_before(number) if is_rule else None
        self._is_rule = is_rule

    def clauses(self, head: Struct, ending: Sequence[Term]) -> list[Clause]:
        """A predicate for each step that is reached: flat, so that long rules nest nothing."""
        steps, clauses = self._lowered.steps, []
        before: list[Term] = [*variables(self._lowered.inputs)]
        clauses.append(Clause(struct(self._name, head, GOAL, RESULT), (self._rest(0, before),)))
        for index, step in enumerate(steps):
            own = self._rest(index, before)
            if always_fails(step):
                return [*clauses, Clause(own, (self._stop(index, Struct("none")),))]
            tried = [unpack(step)] if step.do is Do.PROVE else step.outputs
            after: list[Term] = [*variables([*before, *tried])]
            clauses.append(Clause(own, tuple(self._step(index, step, before, self._rest(index + 1, after)))))
            before = after
        return [*clauses, Clause(self._rest(len(steps), before), tuple(ending))]

    def _step(self, index: int, step: Step, before: list[Term], rest: Struct) -> list[Term]:
        outcome = Var("Outcome")
        how = Struct(
            "direct" if step.subject in self._cycle and self._is_rule == (step.do is Do.PROVE) else "lazy"
        )
        if step.do is Do.FOCUS:
            last = len(self._lowered.conditions)
            closure = Struct(rest.name, rest.arguments[:-1])
            path, hole = step.outputs
            none = self._stop(index, Struct("none")).arguments[1]
            return [
                struct("first_hole", step.inputs[0], struct("hole", path, hole, closure, last), none, RESULT)
            ]
        if step.do is Do.PROVE:
            skipped: Term = self._number if step == self._shortcut else Struct("none")
            tried = struct("premise_outcome", how, skipped, goal_term(step.subject, step.inputs), outcome)
            proved = [unify(outcome, ProofTerm().term())]
            then = [unify(step.outputs[-1], outcome), unpack(step), rest]
            return [tried, if_else(proved, then, [self._stop(index, outcome)])]
        if step.do is Do.PLUG:
            return [Struct("plug_inside_out", step.terms), rest]
        if step.do is Do.CALL:
            tried = struct("call_outcome", how, call_term(step.subject, step.inputs), outcome)
            return [
                tried,
                if_else(
                    [unify(outcome, struct("value", *step.outputs))], [rest], [self._stop(index, outcome)]
                ),
            ]
        return [if_else(step_goals(self._structure, step), [rest], [self._stop(index, Struct("none"))])]

    def _rest(self, index: int, known: Sequence[Term]) -> Struct:
        return struct(f"{self._name} step {index}", *known, GOAL, RESULT)

    def _stop(self, index: int, cause: Term) -> Struct:
        lowered = self._lowered
        step = lowered.steps[index]
        proofs = [earlier.outputs[-1] for earlier in lowered.steps[:index] if earlier.do is Do.PROVE]
        values = listed(known_at(lowered, index))
        return unify(
            RESULT,
            struct("stop", self._number, index, self._merit(index, step), values, listed(proofs), cause),
        )

    def _merit(self, index: int, step: Step) -> Term:
        """How much it says that the rule got to this step: `shape` if it merely does not fit."""
        lowered = self._lowered
        if step.builtin and step.builtin.gives is Gives.ERROR:
            return Struct("error")
        if not self._is_rule:
            return Struct("shape") if index < len(lowered.conditions) else 1
        earlier = lowered.steps[:index]
        holes = [other.outputs[1] for other in earlier if other.do is Do.FOCUS]
        if step.do is Do.FOCUS and self._shortcut:
            return Struct("shape")
        if holes and step.premise is None and step.do in (Do.MATCH, Do.SAME, Do.ALIKE, Do.MEMBER):
            return Struct("shape")
        if all(other.do in (Do.MEMBER, Do.FOCUS) for other in earlier):
            if step.do is Do.MEMBER and (step.premise is None or step.inputs[0] in (*lowered.inputs, *holes)):
                return Struct("shape")
            if step.do is Do.PROVE and holes:
                return Struct("through")
        return index + 1
