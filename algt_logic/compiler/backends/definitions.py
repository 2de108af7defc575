"""What the programs that run forwards have in common: helpers, functions, and which rules go together."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ...grammar.trees import Constructor
from ...support.graphs import reachable
from ..prolog import CUT, FAIL, Term, Terms, Var, numbered, struct
from ..steps import Do, Helper, Lowered, Role, Step
from ..structure import Callee, Structure
from .bodies import BodyWriter
from .goals import RESULT, always_fails, unsorted_goals
from .predicates import (
    counter_names,
    form_predicate,
    function_owner,
    function_predicate,
    helper_predicate,
    place_predicate,
    split_predicate,
)
from .proofs import call_term

_MOST_SHARED_STEPS = 100
"""Each shared step adds arguments to the predicates after it, and Prolog limits their number."""


class DefinitionWriter(BodyWriter):
    """With `counted`, each rule and function clause counts its attempts and successes."""

    def __init__(self, structure: Structure, counted: bool = False) -> None:
        super().__init__(structure)
        self._counters = {name: i for i, name in enumerate(counter_names(structure.spec)) if counted}

    def _write_callees(self, is_wanted: Callable[[Callee], bool]) -> None:
        for name, helper in self.structure.helpers.items():
            if is_wanted((Do.HELP, name)):
                self._write_helper(helper_predicate(name), helper)
            for lowered in helper.clauses if helper.role is Role.CONTEXT else ():
                self._write_split(split_predicate(name), lowered)
        self._write_places()
        for name in self.structure.spec.functions:
            if is_wanted((Do.CALL, name)):
                self._write_function(name)

    def _write_helper(self, name: str, helper: Helper) -> None:
        for lowered in helper.clauses:
            steps, last = lowered.steps, None
            if helper.role is Role.NEGATED and steps and not any(map(always_fails, steps)):
                last = unsorted_goals(self.structure, steps[-1])
            body = self.goals(name, (), steps[:-1] if last else steps, (), None, lowered.owner)
            self.add(struct(name, *lowered.inputs, *lowered.outputs), *body, *last or ())

    def _write_split(self, name: str, case: Lowered) -> None:
        steps, then = list(case.steps), Var("Then_")
        last = struct("call", then)
        choices = [step for step in steps if step.is_choice]
        if choices and self.is_split(inner := choices[-1]) and inner.outputs[1] == case.outputs[1]:
            steps.remove(inner)
            last = struct(split_predicate(inner.subject), *inner.terms, then)
        self.add(struct(name, *case.inputs, *case.outputs, then), *self.goals(name, (), steps, ()), last)

    def _write_places(self) -> None:
        """For each form that a FIT step names, the trees that parse where it is expected."""
        structure = self.structure
        for form in sorted({step.subject for step in structure.steps() if step.do is Do.FIT}):
            for inner in reachable([form], structure.spec.grammar.inner_forms):
                self.add(struct(place_predicate(form), RESULT), struct(form_predicate(inner), RESULT), CUT)

    def _write_function(self, function: str) -> None:
        name, clauses = function_predicate(function), self.structure.clauses[function]
        inputs = numbered("Input", len(self.structure.spec.functions[function].parameters))
        self.add(struct("call value", call_term(function, inputs), RESULT), struct(name, *inputs, RESULT))
        if not clauses:
            self.add(struct(name, *inputs, RESULT), FAIL)
        for index, lowered in enumerate(clauses):
            self.owners[name] = self.owners[f"{name} {index}"] = function_owner(function)
            attempt, success = self._counts(function, index)
            body = self._body(f"{name} {index}", lowered.inputs, lowered, 0, [*success, *lowered.outputs])
            commit = [CUT] if index < len(clauses) - 1 or lowered.has_choice else []
            self.add(struct(name, *lowered.inputs, *lowered.outputs), *attempt, *body, *success, *commit)

    def _by_constructor(self, symbol: str, without: int | None) -> dict[Constructor, list[int]]:
        """The rules that may apply, by the principal input's constructor. With none, that is Number."""
        structure, found = self.structure, dict[Constructor, list[int]]()
        forms, principal = structure.spec.relations[symbol].input_forms, structure.principal(symbol)
        no_input = {structure.spec.grammar.builtins["Number"]}
        for rule in (rule for rule in structure.rules_of[symbol] if rule != without):
            lowered = structure.rules[rule]
            for constructor in (
                structure.accepted(lowered, principal, forms[principal]) if forms else no_input
            ):
                found.setdefault(constructor, []).append(rule)
        return found

    def _sharing(self, rules: Iterable[int], start: int) -> list[list[int]]:
        """The rules in groups that go on alike from step `start`, up to and with a costly step."""
        groups: dict[object, list[int]] = {}
        may_share = not self._counters and start < _MOST_SHARED_STEPS
        for rule in rules:
            lowered = self.structure.rules[rule]
            end = end_of_costly_step(lowered.conditions, start) if may_share else None
            start_alike = (lowered.inputs, *(step.effect for step in lowered.conditions[:end]))
            groups.setdefault(start_alike if end else rule, []).append(rule)
        return list(groups.values())

    def _body(
        self, name: str, head: Terms, lowered: Lowered, start: int, after: Terms, rule: int | None = None
    ) -> list[Term]:
        is_reached = not any(map(always_fails, lowered.conditions))
        results = self.goals(name, (), lowered.results, (), rule, lowered.owner) if is_reached else []
        conditions = self.goals(
            name, head, lowered.conditions[start:], [*results, *after], rule, lowered.owner
        )
        return [*conditions, *results]

    def _counts(self, name: str, clause: int | None) -> tuple[list[Term], list[Term]]:
        if not self._counters:
            return [], []
        number = self._counters[name, clause]
        return [struct("count", 2 * number + 1)], [struct("count", 2 * number + 2)]


def end_of_costly_step(steps: Sequence[Step], start: int) -> int | None:
    for index in range(start, len(steps)):
        if steps[index].do is Do.FOCUS or steps[index].is_choice or always_fails(steps[index]):
            return None
        if steps[index].do in (Do.CALL, Do.PROVE):
            return index + 1
    return None
