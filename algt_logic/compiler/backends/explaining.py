"""Clauses that run the same steps as the forward ones, and tell where a rule stops instead of failing.

The outcomes, `stop/6` and `failure/3`, are described in prolog/forward/algt_explain.pl.
"""

from __future__ import annotations

from ...spec.builtins import Gives
from ..lowering import Do, Lowered, Step
from ..prolog import Struct, Term, Var, if_else, listed, numbered, struct, unify, variables
from ..structure import Structure
from .goals import GOAL, RESULT, always_fails, conclude, step_goals, unpack
from .predicates import Program, form_predicate, function_owner, function_predicate, rule_predicate
from .proofs import ProofTerm, call_term, goal_term

_NONE = Struct("none")
_VALUES, _PROOFS, _PATHS = Var("Values"), Var("Proofs"), Var("Paths")


def explaining_program(structure: Structure) -> Program:
    program = Program()
    for symbol, relation in structure.spec.relations.items():
        inputs, attempts = numbered("Input", len(relation.inputs)), []
        checks = map(struct, map(form_predicate, relation.input_forms), inputs)
        program.add(struct("well formed", goal_term(symbol, inputs)), *checks)
        for rule in structure.rules_of[symbol]:
            attempts.append(struct("-", rule, _Attempt(structure, symbol, rule, is_rule=True).write(program)))
        program.add(struct("rules of", Struct(symbol), listed(attempts)))
    for rule in filter(structure.is_congruence, range(len(structure.rules))):
        program.add(struct("congruence rule", rule))
    for function, clauses in structure.clauses.items():
        attempts = [
            _Attempt(structure, function, n, is_rule=False).write(program) for n in range(len(clauses))
        ]
        program.add(struct("clauses of", Struct(function), listed(attempts)))
    return program


def known_at(lowered: Lowered, index: int) -> list[Var]:
    """The variables that are bound when step `index` starts, in the order of a stop's values."""
    steps = lowered.steps[:index]
    hidden = {
        step.outputs[-1 if step.do is Do.PROVE else 0] for step in steps if step.do in (Do.PROVE, Do.FOCUS)
    }
    bound = variables([*lowered.inputs, *(term for step in steps for term in step.outputs)])
    return [variable for variable in bound if variable not in hidden]


class _Attempt:
    """A rule of the relation `subject`, or a clause of that function. Recursive calls are explained as they
    go, since running each forwards first would take quadratic time; others only once they have failed.

    The steps share their variables through three terms, the rows, as a predicate can have few arguments.
    """

    def __init__(self, structure: Structure, subject: str, number: int, is_rule: bool) -> None:
        self._structure = structure
        self._subject = subject
        self._number = number
        self._is_rule = is_rule
        self._lowered = (structure.rules if is_rule else structure.clauses[subject])[number]
        self._cycle = (structure.relation_cycles if is_rule else structure.function_cycles).get(subject, ())
        self._shortcut = structure.searched_before(number) if is_rule else None
        self._name = (
            f"{rule_predicate([number]) if is_rule else function_predicate(subject)} explained {number}"
        )
        steps = self._lowered.steps
        self._rows = {
            _VALUES: known_at(self._lowered, len(steps)),
            _PROOFS: variables(step.outputs[-1] for step in steps if step.do is Do.PROVE),
            _PATHS: variables(step.outputs[0] for step in steps if step.do is Do.FOCUS),
        }
        self._fetches = {
            variable: struct("arg", position, row, variable)
            for row, members in self._rows.items()
            for position, variable in enumerate(members, 1)
        }

    def write(self, program: Program) -> Struct:
        """Adds a predicate for each step that is reached, and names the first. So long rules nest nothing."""
        lowered, number, subject = self._lowered, self._number, self._subject
        owner = (self._structure.spec.rules[number].name,) if self._is_rule else function_owner(subject)

        def add(head: Struct, *body: Term) -> None:
            program.add(head, *body)
            program.owners[head.name] = owner

        def add_step(index: int, *body: Term) -> None:
            add(self._rest(index), *filter(None, map(self._fetches.get, variables(body))), *body)

        asked = (goal_term if self._is_rule else call_term)(subject, lowered.inputs)
        rows = [unify(row, struct("row", *members)) for row, members in self._rows.items()]
        add(struct(self._name, asked, GOAL, RESULT), *rows, self._rest(0))
        for index, step in enumerate(lowered.steps):
            if always_fails(step):
                add_step(index, unify(RESULT, self._stop(index)))
                break
            add_step(index, *self._step(index, step, self._rest(index + 1)))
        else:
            add_step(len(lowered.steps), *self._ending())
        return Struct(self._name)

    def _ending(self) -> list[Term]:
        lowered = self._lowered
        if not self._is_rule:
            return [unify(RESULT, struct("value", *lowered.outputs))]
        premises = [unpack(step) for step in lowered.steps if step.do is Do.PROVE]
        return [*premises, *conclude(self._number, lowered)]

    def _step(self, index: int, step: Step, rest: Struct) -> list[Term]:
        outcome, is_recursive = Var("Outcome"), step.subject in self._cycle
        how = Struct("direct" if is_recursive and self._is_rule == (step.do is Do.PROVE) else "lazy")
        stopped = [unify(RESULT, self._stop(index, outcome if step.do in (Do.PROVE, Do.CALL) else _NONE))]
        match step.do:
            case Do.FOCUS:
                closure = Struct(rest.name, rest.arguments[:-1])
                hole = struct("hole", *step.outputs, closure, len(self._lowered.conditions))
                search = "rule_hole" if self._is_rule else "first_hole"
                return [struct(search, step.inputs[0], hole, self._stop(index), RESULT)]
            case Do.PLUG:
                return [Struct("plug_inside_out", step.terms), rest]
            case Do.PROVE:
                skipped: Term = self._number if step == self._shortcut else _NONE
                tried = struct("premise_outcome", how, skipped, goal_term(step.subject, step.inputs), outcome)
                then = [unify(step.outputs[-1], outcome), unpack(step), rest]
                return [tried, if_else([unify(outcome, ProofTerm().term())], then, stopped)]
            case Do.CALL:
                tried = struct("call_outcome", how, call_term(step.subject, step.inputs), outcome)
                return [tried, if_else([unify(outcome, struct("value", *step.outputs))], [rest], stopped)]
            case _:
                return [if_else(step_goals(self._structure, step), [rest], stopped)]

    def _rest(self, index: int) -> Struct:
        return struct(f"{self._name} step {index}", *self._rows, GOAL, RESULT)

    def _stop(self, index: int, cause: Term = _NONE) -> Struct:
        merit = self._merit(index, self._lowered.steps[index])
        return struct("stop", self._number, index, merit, _VALUES, _PROOFS, cause)

    def _merit(self, index: int, step: Step) -> Term:
        """How much it says that the rule got to this step: `shape` if it merely does not fit."""
        lowered = self._lowered
        if step.builtin and step.builtin.gives is Gives.ERROR:
            return Struct("error")
        if not self._is_rule:
            return Struct("shape") if index < len(lowered.conditions) and step.do is not Do.CALL else 1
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
