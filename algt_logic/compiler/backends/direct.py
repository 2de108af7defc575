"""The clauses that give a result without its proof, at about the speed of a hand-written interpreter.

accounts.py describes their arguments, and prolog/forward/algt_direct.pl the lease. A call whose failure is
not final gets none, as the weight tells nothing of work that was in vain.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from ...grammar.trees import Kind
from ...spec.builtins import Formula
from ..prolog import (
    ANY,
    CUT,
    FAIL,
    TRUE,
    Struct,
    Term,
    Terms,
    Var,
    if_else,
    listed,
    numbered,
    struct,
    unify,
    variables,
)
from ..steps import Do, Step
from ..structure import Structure
from .accounts import APART, GIVEN, Account, Found, own_weight, weighing
from .definitions import DefinitionWriter, end_of_costly_step
from .goals import always_fails, membership, size_of
from .predicates import direct_predicate, rule_predicate
from .proofs import ProofTerm, goal_term
from .tables import constructor_checks


class _Branch(NamedTuple):
    """The predicate for some rules. It fails unless its `guard`, on its `parameters`, holds."""

    name: str
    parameters: Terms
    guard: Terms
    is_recursive: bool


_BELOW = Var("Below")
_QUICK = (Do.MATCH, Do.SAME, Do.DIFFER, Do.MEMBER, Do.FIT)


class Direct(DefinitionWriter):
    def __init__(self, structure: Structure) -> None:
        super().__init__(structure)
        self._branches: dict[str, _Branch] = {}
        self._write_callees(structure.runs_directly)
        for symbol, relation in structure.spec.relations.items():
            if structure.runs_directly((Do.PROVE, symbol)):
                inputs, found = numbered("Input", len(relation.inputs)), Found.new(len(relation.outputs))
                answer = (found.rule, struct("-", found.weight, found.depth), listed(found.outputs))
                head = struct("direct goal", goal_term(symbol, inputs), *answer)
                self.add(head, CUT, self._call(symbol, None, inputs, APART, found))
                for without in [None, *filter(structure.searched_before, structure.rules_of[symbol])]:
                    self._write_relation(symbol, without)

    def step_goals(self, step: Step, without: int | None, owner: str) -> list[Term]:
        if step.do is Do.PROVE:
            *outputs, proof = step.outputs
            weight, depth = size_of(proof)
            call = self._call(step.subject, without, step.inputs, APART, Found(outputs, weight, depth, ANY))
            return [call, unify(proof, ProofTerm(weight=weight, depth=depth).term())]
        return [FAIL] if step.do in (Do.NEED, Do.CLASH) else super().step_goals(step, without, owner)

    def before_shortcut(self) -> list[Term]:
        return []

    def _keyed(self, symbol: str, without: int | None, inputs: Terms) -> Struct:
        """A goal with the principal input first, as Prolog picks its clauses by that."""
        others = list(inputs) or [0]
        return struct(
            direct_predicate(symbol, without), others.pop(self.structure.principal(symbol)), *others
        )

    def _call(self, symbol: str, without: int | None, inputs: Terms, given: Account, found: Found) -> Struct:
        goal = self._keyed(symbol, without, inputs)
        return struct(goal.name, *goal.arguments, *given, *found.terms)

    def _write_relation(self, symbol: str, without: int | None) -> None:
        structure, relation = self.structure, self.structure.spec.relations[symbol]
        forms, principal = relation.input_forms, structure.principal(symbol)
        inputs, found = numbered("Input", len(forms)), Found.new(len(relation.outputs))
        goal, head = self._keyed(symbol, without, inputs), self._call(symbol, without, inputs, GIVEN, found)
        self.owners[goal.name] = ()
        self.add(struct("direct call", goal, *GIVEN, *found.listed), CUT, head)
        checks = [membership(structure, form, inputs[i]) for i, form in enumerate(forms) if i != principal]
        by_constructor = self._by_constructor(symbol, without)
        if not by_constructor:
            self.add(head, FAIL)
        # The clause for numbers fits any tree, so it comes last.
        for constructor in sorted(by_constructor, key=lambda one: (one.kind is Kind.NUMBER, one)):
            rules, known = by_constructor[constructor], list(inputs)
            if constructor.kind is not Kind.NUMBER:
                shape = structure.encoding.shape(constructor)
                known[principal] = Struct(shape.name, tuple(numbered("Part", len(shape.arguments))))
            first = structure.rules[rules[0]]
            if len(rules) == 1 and all(map(_is_quick, first.steps)):
                # Most goals end in such a rule, and no search is ever stopped in one, so it needs no name.
                (body, results), taken = self._plain_rule(rules[0], 0), list(map(unify, first.inputs, known))
                body = [*taken, *body]
            else:
                body, results = [self._dispatch(symbol, without, rules, known, found)], found
            test = struct("integer", goal.arguments[0]) if constructor.kind is Kind.NUMBER else CUT
            self.add(self._call(symbol, without, known, GIVEN, results), test, *checks, *body)

    def _dispatch(
        self, symbol: str, without: int | None, rules: list[int], inputs: Terms, found: Found
    ) -> Term:
        structure, (level, lease, weight, depth) = self.structure, GIVEN
        branches = [self._branch(one, 0, structure.rules[one[0]].inputs) for one in self._sharing(rules, 0)]
        call = struct(self._either(branches, len(inputs), found), *inputs, *GIVEN, *found.terms)
        if not any(map(structure.is_recursive, rules)):
            return call
        renewed = struct(
            "lease ended", self._keyed(symbol, without, inputs), level, weight, depth, *found.listed
        )
        return if_else([struct("<", weight, lease)], [call], [renewed])

    def _branch(self, rules: list[int], start: int, parameters: Terms) -> _Branch:
        """Writes the predicate for a group of rules from step `start` on."""
        name, lowered = f"{rule_predicate(rules)} from {start}", self.structure.rules[rules[0]]
        if name not in self._branches:
            self.owners[name] = tuple(self.structure.spec.rules[rule].name for rule in rules)
            if len(rules) == 1:
                self._write_rule(name, rules[0], start, parameters)
            else:
                self._write_shared(name, rules, start, parameters)
            is_recursive = any(map(self.structure.is_recursive, rules))
            self._branches[name] = _Branch(
                name, parameters, self._guard(lowered.conditions[start:]), is_recursive
            )
        return self._branches[name]

    def _guard(self, steps: Sequence[Step]) -> list[Term]:
        """The first steps, as far as they take no time; and that a premise after them has a rule to try."""
        structure, quick = self.structure, list(takewhile(_is_quick, steps))
        goals = self.goals("", (), quick, ())
        for step in steps[len(quick) :][:1]:
            key = step.inputs[structure.principal(step.subject)] if step.do is Do.PROVE and step.inputs else 0
            if isinstance(key, Var) and (test := self._write_ruled(step.subject)):
                goals.append(struct(test, key))
        return goals

    def _write_ruled(self, symbol: str) -> str | None:
        """The test for the trees that the relation has a rule for, unless those are all or none."""
        structure, name = self.structure, f"has rules {symbol}"
        form = structure.spec.relations[symbol].input_forms[structure.principal(symbol)]
        ruled = frozenset(self._by_constructor(symbol, None))
        if not ruled or ruled == structure.spec.grammar.members[form]:
            return None
        if name not in self.owners:
            self.owners[name] = ()
            self.clauses += constructor_checks(name, ruled, structure.encoding)
        return name

    def _write_shared(self, name: str, rules: list[int], start: int, parameters: Terms) -> None:
        lowered = self.structure.rules[rules[0]]
        end, found = end_of_costly_step(lowered.conditions, start) or 0, Found.new(len(lowered.outputs))
        steps = lowered.conditions[start:end]
        body, after = self._threaded(steps, int(start == 0))
        kept = (step.terms[:-1] if step.do is Do.PROVE else step.terms for step in steps)
        live = variables([*parameters, *(term for terms in kept for term in terms)])
        rest = self._either(
            [self._branch(one, end, live) for one in self._sharing(rules, end)], len(live), found
        )
        self.add(
            struct(name, *parameters, *GIVEN, *found.terms), *body, struct(rest, *live, *after, *found.terms)
        )

    def _write_rule(self, name: str, rule: int, start: int, parameters: Terms) -> None:
        lowered = self.structure.rules[rule]
        if lowered.has_choice or lowered.proof_lists or any(step.do is Do.FOCUS for step in lowered.steps):
            self._write_searching_rule(name, rule, start, parameters)
        else:
            body, found = self._plain_rule(rule, start)
            self.add(struct(name, *parameters, *GIVEN, *found.terms), *body)

    def _plain_rule(self, rule: int, start: int) -> tuple[list[Term], Found]:
        lowered = self.structure.rules[rule]
        body, after = self._threaded(lowered.steps[start:], own_weight(lowered, start))
        found = Found(lowered.outputs, after.weight, after.depth, rule)
        if any(step.do is Do.PROVE for step in lowered.steps):
            return body, found
        depth, deepest = Var("Depth"), struct("+", after.level, 1) if lowered.proofs else after.level
        return [*body, struct("is", depth, struct("max", after.depth, deepest))], found._replace(depth=depth)

    def _threaded(self, steps: Sequence[Step], own: int) -> tuple[list[Term], Account]:
        """The goals for steps that have one way each, in a rule that adds its `own` weight first."""
        goals: list[Term] = []
        account, done = GIVEN, 0
        if own:
            account = account._replace(weight=Var("Weight1"))
        opening: list[Term] = [struct("is", account.weight, struct("+", GIVEN.weight, own))] if own else []
        for index, step in enumerate(steps):
            if step.do is Do.PROVE and not any(map(always_fails, steps[:index])):
                goals += [*self.goals("", (), steps[done:index], ()), *opening]
                goals += [] if done else [struct("is", _BELOW, struct("+", account.level, 1))]
                weight, depth = size_of(step.outputs[-1])
                found = Found(step.outputs[:-1], weight, depth, ANY)
                goals.append(
                    self._call(step.subject, None, step.inputs, account._replace(level=_BELOW), found)
                )
                account, done, opening = account._replace(weight=weight, depth=depth), index + 1, []
        return [*goals, *self.goals("", (), steps[done:], ()), *opening], account

    def _write_searching_rule(self, name: str, rule: int, start: int, parameters: Terms) -> None:
        """A rule with a choice, a context or a premise under `...`. Each of its premises is weighed apart."""
        lowered, found = self.structure.rules[rule], Found(self.structure.rules[rule].outputs, rule=rule)
        ending = [] if any(map(always_fails, lowered.steps)) else weighing(lowered, start, found)
        body = [*self._body(name, parameters, lowered, start, [*ending, *found.outputs], rule), *ending]
        if not lowered.has_choice:
            self.add(struct(name, *parameters, *GIVEN, *found.terms), *body)
            return
        each, every, best = Var("Each"), Var("Every"), Found.new(len(lowered.outputs))
        inputs = numbered("Input", len(parameters))
        self.owners[f"{name} instance"] = self.owners[name]
        self.add(struct(f"{name} instance", *parameters, *GIVEN, found.packed), *body)
        instances = struct("findall", each, struct(f"{name} instance", *inputs, *GIVEN, each), every)
        self.add(
            struct(name, *inputs, *GIVEN, *best.terms), instances, struct("lightest of", every, best.packed)
        )

    def _either(self, branches: Sequence[_Branch], count: int, found: Found) -> str:
        """The predicate that tries all the branches. Those that may need a last call come last."""
        ordered = sorted(branches, key=lambda one: (one.is_recursive, not _can_tell(one)))
        later = ordered[-1].name
        for index in reversed(range(len(ordered) - 1)):
            name = f"either {' or '.join(one.name for one in ordered[index:])}"
            if name not in self.owners:
                self.owners[name] = self.owners[ordered[index].name] + self.owners[later]
                self._write_either(name, ordered[index], later, ordered[index + 1 :], count, found)
            later = name
        return later

    def _write_either(
        self, name: str, first: _Branch, later: str, others: Sequence[_Branch], count: int, found: Found
    ) -> None:
        known, tentative = numbered("Known", count), GIVEN._replace(lease=0)
        one, other = (Found.new(len(found.outputs), which) for which in ("First", "Second"))

        def call(predicate: str, account: Account, results: Found) -> Struct:
            return struct(predicate, *known, *account, *results.terms)

        lighter = struct("lighter of", one.packed, other.packed, found.packed)
        also = if_else([call(later, tentative, other)], [lighter], list(map(unify, found.terms, one.terms)))
        body = if_else([call(first.name, tentative, one)], [also], [call(later, GIVEN, found)])
        if first.is_recursive and all(map(_can_tell, others)):
            rivalled = struct(self._write_guards(others, known), *known)
            body = if_else([rivalled], [body], [call(first.name, GIVEN, found)])
        if first.is_recursive and _can_tell(first):
            matches = [unify(*pair) for pair in zip(known, first.parameters, strict=True)]
            body = if_else([*matches, *first.guard], [body], [call(later, GIVEN, found)])
        self.add(call(name, GIVEN, found), body)

    def _write_guards(self, branches: Sequence[_Branch], known: Terms) -> str:
        """The predicate that holds if the guard of one of the branches does."""
        later = ""
        for index in reversed(range(len(branches))):
            name = f"maybe {' or '.join(one.name for one in branches[index:])}"
            if name not in self.owners:
                self.owners[name] = ()
                self.add(struct(name, *branches[index].parameters), *branches[index].guard or [TRUE])
                if later:
                    self.add(struct(name, *known), struct(later, *known))
            later = name
        return later


def _is_quick(step: Step) -> bool:
    return step.do in _QUICK or (
        step.do is Do.BUILTIN and isinstance(step.builtin and step.builtin.runs, Formula)
    )


def _can_tell(branch: _Branch) -> bool:
    """Whether its guard, or a pattern below the top of its inputs, may rule the branch out."""
    patterns = [term for term in branch.parameters if not isinstance(term, Var)]
    parts = (part for term in patterns if isinstance(term, Struct) for part in term.arguments)
    return bool(branch.guard) or len(patterns) > 1 or not all(isinstance(part, Var) for part in parts)
