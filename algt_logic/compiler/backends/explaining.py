"""Clauses that run the same steps as the forward ones, and tell where a rule stops instead of failing.

The outcomes, `stop/6` and `failure/3`, are described in prolog/forward/algt_explain.pl.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ...spec.builtins import Gives
from ..naming import subset_helper
from ..prolog import NIL, Clause, Struct, Term, Var, if_else, listed, numbered, struct, unify, variables
from ..steps import Do, Lowered, Role, Step
from ..structure import Callee, Structure
from .goals import GOAL, RESULT, always_fails, conclude, guess, step_goals, unpack
from .predicates import (
    Program,
    form_predicate,
    function_owner,
    function_predicate,
    helper_predicate,
    rule_predicate,
)
from .proofs import ProofTerm, call_term, goal_term
from .relational import Relational

_NONE = Struct("none")
_VALUES, _PROOFS, _HIDDEN = Var("Values"), Var("Proofs"), Var("Hidden")


class _Subject(NamedTuple):
    """A rule or clause by its `number`, or one turn of a helper by that name. It is `asked` as that term."""

    callee: Callee
    number: int | Struct
    lowered: Lowered
    name: str
    asked: Term


def explaining_program(structure: Structure) -> Program:
    program = Program()

    for symbol, relation in structure.spec.relations.items():
        inputs, attempts = numbered("Input", len(relation.inputs)), []
        checks = map(struct, map(form_predicate, relation.input_forms), inputs)
        program.add(struct("well formed", goal_term(symbol, inputs)), *checks)
        for rule in structure.rules_of[symbol]:
            lowered, name = structure.rules[rule], f"{rule_predicate([rule])} explained {rule}"
            subject = _Subject((Do.PROVE, symbol), rule, lowered, name, goal_term(symbol, lowered.inputs))
            attempts.append(struct("-", rule, _Attempt(structure, subject, (lowered.owner,)).write(program)))
        program.add(struct("rules of", Struct(symbol), listed(attempts)))
        if structure.has_unknowns or (Do.PROVE, symbol) in structure.above_many:
            program.add(struct("explained once failed", Struct(symbol)))
    for function, clauses in structure.clauses.items():
        attempts = []
        for n, lowered in enumerate(clauses):
            name, asked = f"{function_predicate(function)} explained {n}", call_term(function, lowered.inputs)
            subject = _Subject((Do.CALL, function), n, lowered, name, asked)
            attempts.append(_Attempt(structure, subject, function_owner(function)).write(program))
        program.add(struct("clauses of", Struct(function), listed(attempts)))
    for name, helper in structure.helpers.items():
        if helper.element:
            lowered = helper.element.lowered
            subject = _Subject((Do.HELP, name), Struct(name), lowered, _turn(name), listed(lowered.inputs))
            _Attempt(structure, subject, ()).write(program)
    program.clauses += _values(structure)
    return program


def known_at(lowered: Lowered, index: int) -> list[Var]:
    """The variables that are bound when step `index` starts, in the order of a stop's values."""
    steps = lowered.steps[:index]
    hidden = {*_hidden(lowered), *(step.outputs[-1] for step in steps if step.do is Do.PROVE)}
    bound = variables([*lowered.inputs, *(term for step in steps for term in step.outputs)])
    return [variable for variable in bound if variable not in hidden]


def _hidden(lowered: Lowered) -> list[Var]:
    """What the steps pass on, but a stop does not show."""
    return variables(
        [*(step.outputs[0] for step in lowered.steps if step.do is Do.FOCUS), *lowered.proof_lists]
    )


def _turn(helper: str) -> str:
    return f"{helper_predicate(helper)} explained"


def _values(structure: Structure) -> Iterator[Clause]:
    """'is value'(+Tree) holds for the subsets that a context grammar mentions, as those are its values."""
    subsets, tree = structure.spec.subsets, Var("Tree")
    cases = (case for subset in subsets.values() if subset.hole for case in subset.cases)
    for name in dict.fromkeys(sort.subset for case in cases for sort in case.sorts.values()):
        if name and not subsets[name].hole:
            yield Clause(struct("is value", tree), (struct(helper_predicate(subset_helper(name)), tree),))


class _Attempt:
    """Recursive calls are explained as they go, since running each forwards first would take quadratic time;
    others only once they have failed.

    The steps share their variables through three terms, the rows, as a predicate can have few arguments.
    In a spec with unknowns, they are the steps of the search by tables.
    """

    def __init__(self, structure: Structure, subject: _Subject, owner: tuple[str, ...]) -> None:
        self._structure = structure
        self._subject = subject
        self._owner = owner
        self._lowered = subject.lowered
        self._relational = Relational(structure) if structure.has_unknowns else None
        self._kind = subject.callee[0]
        self._rule = subject.number if self._kind is Do.PROVE and isinstance(subject.number, int) else None
        self._shortcut = None if self._rule is None else structure.searched_before(self._rule)
        steps = self._lowered.steps
        self._rows = {
            _VALUES: known_at(self._lowered, len(steps)),
            _PROOFS: variables(step.outputs[-1] for step in steps if step.do is Do.PROVE),
            _HIDDEN: _hidden(self._lowered),
        }
        self._fetches = {
            variable: struct("arg", position, row, variable)
            for row, members in self._rows.items()
            for position, variable in enumerate(members, 1)
        }

    def write(self, program: Program) -> Struct:
        """Adds a predicate for each step that is reached, and names the first. So long rules nest nothing."""
        lowered, name = self._lowered, self._subject.name

        def add(head: Struct, *body: Term) -> None:
            program.add(head, *body)
            program.owners[head.name] = self._owner

        def add_step(index: int, *body: Term) -> None:
            add(self._rest(index), *filter(None, map(self._fetches.get, variables(body))), *body)

        rows = [unify(row, struct("row", *members)) for row, members in self._rows.items()]
        start = [Struct("start_waiting")] if self._relational else []
        add(struct(name, self._subject.asked, GOAL, RESULT), *rows, *start, self._rest(0))
        for index, step in enumerate(lowered.steps):
            if always_fails(step) and not (self._relational and step.do is Do.NEED):
                noted = [struct("ignore", guess(lowered.owner, step))] if step.do is Do.NEED else []
                add_step(index, *noted, unify(RESULT, self._stop(index)))
                break
            add_step(index, *self._step(index, step, self._rest(index + 1)))
        else:
            ending, cause = self._ending(), Var("Cause")
            if self._relational and lowered.steps:
                stop = self._stop(len(lowered.steps) - 1, cause, len(lowered.steps))
                ending = [if_else([struct("woken_failure", cause)], [unify(RESULT, stop)], ending)]
            add_step(len(lowered.steps), *ending)
        return Struct(name)

    def _ending(self) -> list[Term]:
        lowered = self._lowered
        if self._rule is None:
            return [
                unify(
                    RESULT,
                    struct(
                        "value", *(lowered.outputs if self._kind is Do.CALL else [listed(lowered.outputs)])
                    ),
                )
            ]
        premises = [unpack(step) for step in lowered.steps if step.do is Do.PROVE]
        return [*premises, *conclude(self._rule, lowered)]

    def _step(self, index: int, step: Step, rest: Struct) -> list[Term]:
        outcome, is_recursive = (
            Var("Outcome"),
            (step.do, step.subject) in self._structure.cycle(*self._subject.callee),
        )
        how = Struct("direct" if is_recursive and self._kind is step.do else "lazy")
        stopped = [unify(RESULT, self._stop(index, outcome if step.do in (Do.PROVE, Do.CALL) else _NONE))]
        closure = Struct(rest.name, rest.arguments[:-1])
        search = "first_way" if self._rule is None else "each_way"
        match step.do:
            case Do.FOCUS:
                hole = struct("hole", *step.outputs, closure, len(self._lowered.conditions))
                return [struct("first_hole", step.inputs[0], hole, self._stop(index), RESULT)]
            case Do.PLUG if not self._structure.spec.is_paper:
                return [Struct("plug_inside_out", step.terms), rest]
            case Do.PROVE if step.is_choice or self._relational:
                asked, ways = goal_term(step.subject, step.inputs), Var("Ways")
                way = struct("premise_way", ways, asked, listed(step.outputs[:-1]), step.outputs[-1])
                each = struct(search, way, closure, NIL, self._stop(index), RESULT)
                tried = struct("premise_ways", asked, outcome)
                return [tried, if_else([unify(outcome, struct("ways", ways))], [each], stopped)]
            case Do.CALL if self._relational:
                tried = struct(
                    "call_outcome", Struct("direct"), call_term(step.subject, step.inputs), outcome
                )
                return [if_else(self._goals(step), [rest], [tried, *stopped])]
            case Do.PROVE:
                skipped = self._subject.number if step == self._shortcut else _NONE
                tried = struct("premise_outcome", how, skipped, goal_term(step.subject, step.inputs), outcome)
                then = [unify(step.outputs[-1], outcome), unpack(step), rest]
                return [tried, if_else([unify(outcome, ProofTerm().term())], then, stopped)]
            case Do.CALL:
                tried = struct("call_outcome", how, call_term(step.subject, step.inputs), outcome)
                return [tried, if_else([unify(outcome, struct("value", *step.outputs))], [rest], stopped)]
            case Do.HELP | Do.FIRST if step.is_choice or self._structure.helpers[step.subject].element:
                (goal,) = self._goals(step)
                subtrees = step.outputs[1:2] if self._splits(step) else ()
                return [struct(search, goal, closure, listed(subtrees), self._no_way(index, step), RESULT)]
            case _:
                return [if_else(self._goals(step), [rest], stopped)]

    def _goals(self, step: Step) -> list[Term]:
        if self._relational is None:
            return step_goals(self._structure, step)
        return [struct("step_holds", self._relational.goal(step, self._lowered.forms))]

    def _no_way(self, index: int, step: Step) -> Struct:
        element = self._structure.helpers[step.subject].element
        if element is None:
            return self._stop(index)
        count = len(element.sequences)
        turns = struct("-", Struct(_turn(step.subject)), Struct(_turn(element.then or step.subject)))
        fixed, sequences = step.inputs[count : count + element.fixed], step.inputs[:count]
        return struct("loop", turns, listed(fixed), listed(sequences), self._stop(index))

    def _splits(self, step: Step) -> bool:
        return step.do is Do.FOCUS or self._role(step) is Role.CONTEXT

    def _role(self, step: Step) -> Role | None:
        return self._structure.helpers[step.subject].role if step.calls_helper else None

    def _is_check(self, step: Step) -> bool:
        return step.do in (Do.MEMBER, Do.FIT) or self._role(step) is Role.SUBSET

    def _rest(self, index: int) -> Struct:
        return struct(f"{self._subject.name} step {index}", *self._rows, GOAL, RESULT)

    def _stop(self, index: int, cause: Term = _NONE, merit: Term | None = None) -> Struct:
        values: Term = _VALUES
        if self._relational:
            values = struct("known", len(known_at(self._lowered, index)), _VALUES, GOAL)
        merit = merit or self._merit(index, self._lowered.steps[index])
        return struct("stop", self._subject.number, index, merit, values, _PROOFS, cause)

    def _merit(self, index: int, step: Step) -> Term:
        """How much it says that the rule got to this step: `shape` if it merely does not fit."""
        lowered = self._lowered
        is_pattern = step.premise is None and index < len(lowered.conditions)
        if step.builtin and step.builtin.gives is Gives.ERROR:
            return Struct("error")
        if self._rule is None:
            return (
                Struct("shape")
                if is_pattern and step.do is not Do.CALL and self._role(step) is not Role.LIST
                else 1
            )
        earlier = lowered.steps[:index]
        holes = [other.outputs[1] for other in earlier if self._splits(other)]
        if self._splits(step) and (self._shortcut or (is_pattern and step.do is not Do.FOCUS)):
            return Struct("shape")
        if holes and is_pattern and (step.do in (Do.MATCH, Do.SAME, Do.ALIKE) or self._is_check(step)):
            return Struct("shape")
        if all(self._is_check(other) or self._splits(other) for other in earlier):
            if self._is_check(step) and (is_pattern or step.inputs[0] in (*lowered.inputs, *holes)):
                return Struct("shape")
            if step.do is Do.PROVE and any(other.do is Do.FOCUS for other in earlier):
                return Struct("through")
        return index + 1
