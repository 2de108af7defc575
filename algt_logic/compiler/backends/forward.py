"""The clauses that run a spec forwards.

A relation's predicate picks, by the constructor of its principal input, the rules that can apply, and
gives the proof of each that does. Rules that begin with the same steps take those steps once.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...grammar.trees import Constructor, Kind
from ..lowering import Do, Lowered, Step
from ..prolog import (
    ANY,
    CUT,
    FAIL,
    NIL,
    TRUE,
    Clause,
    Struct,
    Term,
    Var,
    if_else,
    listed,
    struct,
    unify,
    variables,
)
from ..structure import Structure
from .goals import (
    GOAL,
    LOOPS,
    RESULT,
    always_fails,
    candidates_variable,
    conclude,
    membership,
    reachable_steps,
    relation_call,
    step_goals,
)
from .predicates import (
    Owners,
    counter_names,
    function_owner,
    function_predicate,
    relation_predicate,
    rule_predicate,
)
from .proofs import both, call_term, goal_term


class ClauseWriter:
    """Writes steps as goals, and collects in `clauses` the predicates that search their contexts."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.clauses: list[Clause] = []
        self.owners: Owners = {}

    def goals(
        self,
        name: str,
        before: Sequence[Term],
        steps: Sequence[Step],
        after: Sequence[Term],
        rule: int | None = None,
    ) -> list[Term]:
        """The goals for `steps`, which stand between the terms `before` and `after` in predicate `name`."""
        goals: list[Term] = []
        shortcut = None if rule is None else self.structure.searched_before(rule)
        steps = reachable_steps(steps)
        for index, step in enumerate(steps):
            if step.do is Do.FOCUS:
                (tree,), (path, hole) = step.inputs, step.outputs
                goals += [struct("loops_cut", LOOPS)] if shortcut in steps else []
                for helper in ("hole", "below", "at"):
                    self.owners[f"{name} {helper}"] = self.owners.get(name, ())
                known = [*before, *goals]
                inside = self.goals(f"{name} hole", [*known, path, hole], steps[index + 1 :], after, rule)
                needed = {*variables([*known, *after]), path}
                shared = struct("shared", *(v for v in variables([hole, *inside]) if v in needed))
                self.clauses.append(Clause(struct(f"{name} hole", hole, shared), tuple(inside)))
                self._write_search(name)
                return [*goals, struct(f"{name} below", tree, shared, path)]
            if not self._is_checked_by(step, steps[index + 1 : index + 2]):
                goals += step_goals(self.structure, step, rule if step == shortcut else None)
        return goals

    def _is_checked_by(self, step: Step, following: Sequence[Step]) -> bool:
        """Whether a form check is repeated by the relation that the value goes to next."""
        if step.do is not Do.MEMBER or not following or following[0].do is not Do.PROVE:
            return False
        spec = self.structure.spec
        pairs = zip(following[0].inputs, spec.relations[following[0].subject].input_forms, strict=True)
        members = spec.grammar.members
        return any(term == step.inputs[0] and members[form] <= members[step.subject] for term, form in pairs)

    def _write_search(self, name: str) -> None:
        """Proper subtrees, left to right, children first. The test runs inside, so no solution climbs out.

        The path is bound on the way down, as a premise may fill the context.
        """
        tree, shared, path, index = Var("Tree"), Var("Shared"), Var("Path"), Var("Index")
        for constructor in self.structure.spec.grammar.constructors:
            children = [Var(f"Child{number}") for number in range(len(constructor.slots))]
            search: list[Term] = []
            for number, child in reversed(list(enumerate(children, 1))):
                visit, chosen = struct(f"{name} at", child, shared, path), unify(index, number)
                search = [if_else([chosen, visit], [TRUE], search)] if search else [chosen, visit]
            if children:
                node = self.structure.encoding.node(constructor, children)
                self.clauses.append(
                    Clause(struct(f"{name} below", node, shared, listed([index], path)), tuple(search))
                )
        below = [struct("compound", tree), struct(f"{name} below", tree, shared, path)]
        here = [unify(path, NIL), struct(f"{name} hole", tree, shared)]
        self.clauses.append(Clause(struct(f"{name} at", tree, shared, path), (if_else(below, [TRUE], here),)))


class Forward(ClauseWriter):
    """With `counted`, each rule and function clause counts its attempts and successes."""

    def __init__(self, structure: Structure, counted: bool, keeps_premises: bool) -> None:
        super().__init__(structure)
        self._keeps_premises = keeps_premises
        self._counters = (
            {name: i for i, name in enumerate(counter_names(structure.spec))} if counted else None
        )

    def write(self) -> list[Clause]:
        structure = self.structure
        for name in structure.spec.functions:
            self._write_function(name)
        for symbol, relation in structure.spec.relations.items():
            inputs = _inputs(len(relation.inputs))
            entry = relation_call(structure, symbol, inputs, RESULT, None)
            self.clauses.append(
                Clause(struct("goal candidates", goal_term(symbol, inputs), RESULT), (entry,))
            )
            self._write_relation(symbol, None)
            for rule in structure.rules_of[symbol]:
                if structure.searched_before(rule):
                    self._write_relation(symbol, rule)
        return self.clauses

    def _write_function(self, function: str) -> None:
        name, clauses = function_predicate(function), self.structure.clauses[function]
        inputs = _inputs(len(self.structure.spec.functions[function].parameters))
        entry = struct(name, *inputs, RESULT)
        self.owners[name] = function_owner(function)
        self.clauses.append(Clause(struct("call value", call_term(function, inputs), RESULT), (entry,)))
        if not clauses:
            self.clauses.append(Clause(entry, (FAIL,)))
        for index, lowered in enumerate(clauses):
            self.owners[f"{name} {index}"] = self.owners[name]
            attempt, success = self._counts(function, index)
            body = self._body(f"{name} {index}", lowered.inputs, lowered, 0, [*success, *lowered.outputs])
            commit = [CUT] if index < len(clauses) - 1 else []
            self.clauses.append(
                Clause(struct(name, *lowered.inputs, *lowered.outputs), (*attempt, *body, *success, *commit))
            )

    def _write_relation(self, symbol: str, without: int | None) -> None:
        structure, name = self.structure, relation_predicate(symbol, without)
        forms, principal = structure.spec.relations[symbol].input_forms, structure.principal(symbol)
        inputs = _inputs(len(forms))
        rules = [rule for rule in structure.rules_of[symbol] if rule != without]
        by_constructor: dict[Constructor, list[int]] = {}
        for rule in rules:
            no_input = {structure.spec.grammar.builtins["Number"]}
            for constructor in (
                structure.accepted(structure.rules[rule], principal, forms[principal]) if forms else no_input
            ):
                by_constructor.setdefault(constructor, []).append(rule)
        checks = [membership(structure, form, inputs[i]) for i, form in enumerate(forms) if i != principal]
        if not by_constructor:
            self.clauses.append(Clause(struct(name, ANY, ANY, ANY), (FAIL,)))
        for constructor in sorted(by_constructor):
            applicable = by_constructor[constructor]
            call = self._either(self._by_head(applicable, inputs))
            if any(map(structure.is_recursive, applicable)):
                closure = Struct(call.name, call.arguments[:-2])
                call = if_else([Struct("unwatched")], [call], [struct("watched", closure, GOAL, RESULT)])
            body = (unify(GOAL, struct("goal", ANY, *inputs)), *checks, call)
            if constructor.kind is Kind.NUMBER:
                key = Var("Key")
                self.clauses.append(
                    Clause(struct(name, key, GOAL, RESULT), (struct("integer", key), CUT, *body))
                )
            else:
                self.clauses.append(
                    Clause(struct(name, structure.encoding.shape(constructor), GOAL, RESULT), body)
                )

    def _by_head(self, rules: Iterable[int], inputs: Sequence[Term]) -> list[Struct]:
        lowered = self.structure.rules
        return [
            struct(self._write_rules(group, 0, lowered[group[0]].inputs), *inputs, GOAL, RESULT)
            for group in self._sharing(rules, 0)
        ]

    def _sharing(self, rules: Iterable[int], start: int) -> list[list[int]]:
        """The rules in groups that go on alike from step `start`, up to and with a costly step."""
        groups: dict[object, list[int]] = {}
        for rule in rules:
            lowered = self.structure.rules[rule]
            end = None if self._counters else _end_of_costly_step(lowered.conditions, start)
            key = (
                rule if end is None else (lowered.inputs, *(step.effect for step in lowered.conditions[:end]))
            )
            groups.setdefault(key, []).append(rule)
        return list(groups.values())

    def _write_rules(self, rules: list[int], start: int, parameters: Sequence[Term]) -> str:
        """Write the predicate for a group of rules from step `start` on, and give its name."""
        name, lowered = f"{rule_predicate(rules)} from {start}", self.structure.rules[rules[0]]
        if name in self.owners:
            return name
        self.owners[name] = tuple(self.structure.spec.rules[rule].name for rule in rules)
        if len(rules) == 1:
            attempt, success = self._counts(self.structure.spec.rules[rules[0]].name, None)
            ending = [*success, *conclude(rules[0], lowered, self._keeps_premises)]
            body = [*attempt, *self._body(name, parameters, lowered, start, ending, rules[0])]
            body += [] if any(map(always_fails, lowered.steps)) else ending
        else:
            end = _end_of_costly_step(lowered.conditions, start) or 0
            body = self.goals(name, parameters, lowered.conditions[start:end], ())
            used_up = {candidates_variable(step) for step in lowered.conditions[:end] if step.do is Do.PROVE}
            live = [variable for variable in variables([*parameters, *body]) if variable not in used_up]
            rest = [
                struct(self._write_rules(g, end, live), *live, GOAL, RESULT)
                for g in self._sharing(rules, end)
            ]
            body.append(self._either(rest))
        self.clauses.append(Clause(struct(name, *parameters, GOAL, RESULT), tuple(body)))
        return name

    def _body(
        self,
        name: str,
        head: Sequence[Term],
        lowered: Lowered,
        start: int,
        after: Sequence[Term],
        rule: int | None = None,
    ) -> list[Term]:
        results = (
            [] if any(map(always_fails, lowered.conditions)) else self.goals(name, (), lowered.results, ())
        )
        return [*self.goals(name, head, lowered.conditions[start:], [*results, *after], rule), *results]

    def _either(self, calls: Sequence[Struct]) -> Struct:
        """One call that gives the candidates of all `calls`, which differ in their names only."""
        combined = calls[-1]
        for index in reversed(range(len(calls) - 1)):
            name = f"either {' or '.join(call.name for call in calls[index:])}"
            given, first, second = combined.arguments[:-1], Var("First"), Var("Second")
            if name not in self.owners:
                self.owners[name] = self.owners[calls[index].name] + self.owners[combined.name]
                joined = [unify(RESULT, both(first, second))]
                also = if_else([struct(combined.name, *given, second)], joined, [unify(RESULT, first)])
                body = if_else([struct(calls[index].name, *given, first)], [also], [combined])
                self.clauses.append(Clause(Struct(name, combined.arguments), (body,)))
            combined = Struct(name, combined.arguments)
        return combined

    def _counts(self, name: str, clause: int | None) -> tuple[list[Term], list[Term]]:
        if self._counters is None:
            return [], []
        number = self._counters[name, clause]
        return [struct("count", 2 * number + 1)], [struct("count", 2 * number + 2)]


def _end_of_costly_step(steps: Sequence[Step], start: int) -> int | None:
    for index in range(start, len(steps)):
        if steps[index].do is Do.FOCUS or always_fails(steps[index]):
            return None
        if steps[index].do in (Do.CALL, Do.PROVE):
            return index + 1
    return None


def _inputs(count: int) -> list[Term]:
    return [Var(f"Input{number}") for number in range(count)]
