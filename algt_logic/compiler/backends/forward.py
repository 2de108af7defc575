"""The clauses that run a spec forwards.

A relation's predicate picks, by the constructor of its principal input, the rules that can apply, and
gives the proof of each that does. Rules that begin with the same steps take those steps once. A rule with
a choice, such as a premise with many results, gives a proof for each of its instances.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...grammar.trees import Kind
from ..prolog import ANY, CUT, FAIL, Struct, Term, Terms, Var, if_else, numbered, struct, unify, variables
from ..steps import Do, Step
from ..structure import Structure
from .definitions import DefinitionWriter, end_of_costly_step
from .goals import GOAL, RESULT, always_fails, candidates_variable, conclude, membership, relation_call
from .groups import table_groups
from .predicates import relation_predicate, rule_predicate
from .proofs import both, goal_term


class Forward(DefinitionWriter):
    def __init__(self, structure: Structure, counted: bool, keeps_premises: bool) -> None:
        super().__init__(structure, counted)
        self._keeps_premises = keeps_premises
        self._write_callees(lambda _: True)
        self._write_counting()
        groups = table_groups(structure)
        for symbol, relation in structure.spec.relations.items():
            inputs = numbered("Input", len(relation.inputs))
            entry = relation_call(structure, symbol, inputs, RESULT, None)
            self.add(struct("goal candidates", goal_term(symbol, inputs), RESULT), entry)
            if symbol in groups and groups[symbol].when == "always":
                self.add(
                    struct(relation_predicate(symbol), ANY, GOAL, RESULT), struct("by tables", GOAL, RESULT)
                )
                continue
            for without in [None, *filter(structure.searched_before, structure.rules_of[symbol])]:
                self._write_relation(symbol, without)

    def _write_counting(self) -> None:
        """The search by tables runs other clauses, and counts their uses through these."""
        for name, clause in self._counters:
            used = (
                struct("rule", Struct(name)) if clause is None else struct("clause", Struct(name), clause + 1)
            )
            for event, goals in zip(("attempt", "success"), self._counts(name, clause), strict=True):
                self.add(struct("count use", used, Struct(event)), *goals)

    def _write_relation(self, symbol: str, without: int | None) -> None:
        structure, name = self.structure, relation_predicate(symbol, without)
        forms, principal = structure.spec.relations[symbol].input_forms, structure.principal(symbol)
        inputs, by_constructor = numbered("Input", len(forms)), self._by_constructor(symbol, without)
        is_many = bool(structure.spec.relations[symbol].many)
        checks = [membership(structure, form, inputs[i]) for i, form in enumerate(forms) if i != principal]
        if not by_constructor:
            self.add(struct(name, ANY, ANY, ANY), FAIL)
        for constructor, rules in sorted(by_constructor.items()):
            groups = self._sharing(rules, 0)
            call = self._either(
                [self._write_rules(g, 0, structure.rules[g[0]].inputs) for g in groups], inputs
            )
            # Without one of its rules, a goal with many results has fewer, so it must not share their entry.
            if any(map(structure.is_recursive, rules)) and (without is None or not is_many):
                closure = Struct(call.name, call.arguments[:-2])
                call = if_else([Struct("unwatched")], [call], [struct("watched", closure, GOAL, RESULT)])
            body = (unify(GOAL, struct("goal", ANY, *inputs)), *checks, call)
            if constructor.kind is Kind.NUMBER:
                self.add(struct(name, Var("Key"), GOAL, RESULT), struct("integer", Var("Key")), CUT, *body)
            else:
                self.add(struct(name, structure.encoding.shape(constructor), GOAL, RESULT), *body)

    def _write_rules(self, rules: list[int], start: int, parameters: Terms) -> str:
        """Write the predicate for a group of rules from step `start` on, and give its name."""
        name, lowered = f"{rule_predicate(rules)} from {start}", self.structure.rules[rules[0]]
        if name in self.owners:
            return name
        self.owners[name] = tuple(self.structure.spec.rules[rule].name for rule in rules)
        if len(rules) == 1:
            body = self._rest_of_rule(name, rules[0], start, parameters)
        else:
            end = end_of_costly_step(lowered.conditions, start) or 0
            body = self.goals(name, parameters, lowered.conditions[start:end], (), None, lowered.owner)
            live = _live([*parameters, *body], lowered.conditions[:end])
            rest = [self._write_rules(group, end, live) for group in self._sharing(rules, end)]
            body.append(self._either(rest, live))
        self.add(struct(name, *parameters, GOAL, RESULT), *body)
        return name

    def _rest_of_rule(self, name: str, rule: int, start: int, parameters: Terms) -> list[Term]:
        """From its first choice on, a rule has a predicate whose every solution is a candidate."""
        lowered = self.structure.rules[rule]
        attempt, success = self._counts(lowered.owner, None)
        ending = [*success, *conclude(rule, lowered, self._keeps_premises)]
        ending = [] if any(map(always_fails, lowered.steps)) else ending
        # The premises decide on a context's hole, so they stay with it.
        choices = (i for i, step in enumerate(lowered.conditions) if step.is_choice or step.do is Do.FOCUS)
        choice = next(choices) if any(step.is_choice for step in lowered.conditions) else None
        if choice is None or any(map(always_fails, lowered.conditions[:choice])):
            return [*attempt, *self._body(name, parameters, lowered, start, ending, rule), *ending]
        certain = self.goals(name, parameters, lowered.conditions[start:choice], (), rule, lowered.owner)
        instance = struct(f"{name} instance", *_live([*parameters, *certain], lowered.conditions[:choice]))
        self.owners[instance.name] = self.owners[name]
        rest = self._body(instance.name, instance.arguments, lowered, choice, ending, rule)
        self.add(struct(instance.name, *instance.arguments, GOAL, RESULT), *rest, *ending)
        return [*attempt, *certain, struct("each_instance", instance, GOAL, RESULT)]

    def _either(self, predicates: Sequence[str], known: Terms) -> Struct:
        """One call that gives the candidates of all the `predicates`."""
        later, first, second = predicates[-1], Var("First"), Var("Second")
        for index, earlier in reversed(list(enumerate(predicates[:-1]))):
            name = f"either {' or '.join(predicates[index:])}"
            if name not in self.owners:
                self.owners[name] = self.owners[earlier] + self.owners[later]
                joined, alone = unify(RESULT, both(first, second)), unify(RESULT, first)
                also = if_else([struct(later, *known, GOAL, second)], [joined], [alone])
                body = if_else(
                    [struct(earlier, *known, GOAL, first)], [also], [struct(later, *known, GOAL, RESULT)]
                )
                self.add(struct(name, *known, GOAL, RESULT), body)
            later = name
        return struct(later, *known, GOAL, RESULT)


def _live(terms: Terms, done: Iterable[Step]) -> list[Var]:
    used_up = {candidates_variable(step) for step in done if step.do is Do.PROVE}
    return [variable for variable in variables(terms) if variable not in used_up]
