"""Clauses that run in any direction: one flat clause for each rule and each function clause.

Their goals are primitives of prolog/backward/algt_tasks.pl, or in an exported module those of
prolog/standalone/algt_standalone.pl, and wrappers for those.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import product
from typing import NamedTuple

from ...grammar.forms import FormSet
from ...grammar.parser import Parser
from ...grammar.trees import Constructor, Kind, Tree
from ...spec import typed
from ..prolog import ANY, Clause, Struct, Term, Var, fact, listed, numbered, struct, unify, variables
from ..steps import Do, Lowered, Role, Step
from ..structure import Structure
from .builtin_calls import builtin_facts
from .predicates import helper_predicate
from .proofs import goal_term
from .tables import frames

_PROOF, _RESULT, _CHOICE, _PREMISES = Var("Proof"), Var("Result"), Var("Choice"), Var("Premises")
_CALL = Var("Call")
_ROLES = {Role.SUBSET: "subset", Role.PLACED: "subset", Role.CONTEXT: "context"}


class PredicateNames(NamedTuple):
    """The wrapper of each relation and function, and each helper's name. Its clauses are in NAME_rule or
    NAME_clause.
    """

    relations: Mapping[str, str]
    functions: Mapping[str, str]
    helpers: Mapping[str, str]
    primitive_prefix: str = ""


class Relational:
    def __init__(self, structure: Structure, names: PredicateNames | None = None) -> None:
        self.structure = structure
        self.spec = spec = structure.spec
        self.names = names or PredicateNames(
            {symbol: f"relation {symbol} " for symbol in spec.relations},
            {name: f"value {name} " for name in spec.functions},
            {name: helper_predicate(name) for name in structure.helpers},
            "post_",
        )

    def program(self) -> Iterator[Clause]:
        for relation in self.spec.relations.values():
            yield self.relation_wrapper(self._judgement(relation))
        yield from map(self.rule, self.spec.rules)
        for function in self.spec.functions.values():
            yield self.function_wrapper(self._call(function))
            yield from (self.clause(function, index) for index in range(len(function.clauses)))
        for name in self.structure.helpers:
            yield from self.helper(name)
        yield Clause(struct("helper holds", _CALL), (struct("call", _CALL),))
        yield from self.tables()

    def relation_wrapper(self, judgement: Struct) -> Clause:
        return Clause(_extended(judgement, _PROOF), (self._primitive("premise", judgement, _PROOF),))

    def function_wrapper(self, call: Struct, result: Term = _RESULT) -> Clause:
        return Clause(_extended(call, result), (self._primitive("computed", call, result),))

    def rule(self, rule: typed.Rule) -> Clause:
        """NAME_rule(RuleName, Argument..., Premises)"""
        relation = self.spec.relations[rule.conclusion.relation]
        lowered = _with_unifications_done(self.structure.lowering.rule(rule))
        arguments = relation.arguments(lowered.inputs, lowered.outputs)
        name = f"{self.names.relations[relation.symbol]}_rule"
        head = struct(name, Struct(rule.name), *arguments, listed(lowered.proofs))
        return Clause(head, tuple(self.goals(lowered)))

    def clause(self, function: typed.Function, index: int) -> Clause:
        """NAME_clause(Number, Argument..., Result)"""
        lowered = _with_unifications_done(self.structure.lowering.clause(function, function.clauses[index]))
        name = f"{self.names.functions[function.name]}_clause"
        return Clause(struct(name, index + 1, *lowered.inputs, *lowered.outputs), tuple(self.goals(lowered)))

    def helper(self, name: str) -> Iterator[Clause]:
        """NAME_clause(Number, Input..., Output...)"""
        for number, lowered in enumerate(
            map(_with_unifications_done, self.structure.helpers[name].clauses), 1
        ):
            head = struct(f"{self.names.helpers[name]}_clause", number, *lowered.inputs, *lowered.outputs)
            yield Clause(head, tuple(self.goals(lowered)))

    def goals(self, lowered: Lowered) -> list[Term]:
        return [self.goal(step, lowered.forms) for step in lowered.steps]

    def goal(self, step: Step, forms: Mapping[str, FormSet]) -> Term:
        match step.do:
            case Do.MATCH | Do.SAME:
                return unify(*step.terms)
            case Do.MEMBER:
                return struct("is_a", Struct(step.subject), *step.inputs)
            case Do.CALL:
                return Struct(self.names.functions[step.subject], step.terms)
            case Do.BUILTIN:
                return self._primitive("builtin", Struct(step.subject), listed(step.inputs), *step.outputs)
            case Do.PROVE:
                arguments = self.spec.relations[step.subject].arguments(step.inputs, step.outputs)
                return struct(self.names.relations[step.subject], *arguments, step.outputs[-1])
            case Do.NEED:
                return self._primitive("some", mask(forms[step.subject]), *step.outputs)
            case Do.FIT:
                return struct("in_mask_at_top", mask(self.spec.grammar.admits[step.subject]), *step.inputs)
            case Do.APPLY:
                return self._primitive("applied", Struct(step.subject), *step.terms)
            case Do.DIFFER | Do.UNLIKE:
                return self._primitive(step.do.name.lower(), *step.terms)
            case Do.HELP | Do.FIRST:
                call = Struct(self.names.helpers[step.subject], step.terms)
                return self._primitive("helped" if step.do is Do.HELP else "helped_in_order", call)
            case Do.NOT:
                call = Struct(self.names.helpers[step.subject], step.terms)
                return self._primitive(
                    "refuted", Struct(self.structure.helpers[step.subject].clauses[0].owner), call
                )
            case Do.CLASH:
                return self._primitive("is contested", goal_term(step.subject, step.inputs))
            case Do.ALIKE:
                return self._primitive("same", *step.terms)
            case Do.FOCUS:
                return self._primitive("focus", *step.terms)
            case Do.PLUG:
                return self._primitive("plug", *step.terms)

    def _judgement(self, relation: typed.Relation) -> Struct:
        return struct(self.names.relations[relation.symbol], *numbered("Argument", len(relation.forms)))

    def _call(self, function: typed.Function) -> Struct:
        return struct(self.names.functions[function.name], *numbered("Argument", len(function.parameters)))

    def _primitive(self, name: str, *arguments: Term) -> Struct:
        return Struct(self.names.primitive_prefix + name, arguments)

    def tables(self) -> Iterator[Clause]:
        """The facts that the backward runtime looks up."""
        for relation in self.spec.relations.values():
            yield from self._relation_facts(relation)
        for function in self.spec.functions.values():
            yield from self._function_facts(function)
        yield from self._helper_facts()
        yield from self._asking_facts()
        yield from (fact("rule_number", Struct(rule.name), rule.number) for rule in self.spec.rules)
        yield from self._grammar_facts()
        yield from self._name_facts()
        yield from frames(self.spec, self.structure.encoding)
        yield from builtin_facts(self.spec)

    def _relation_facts(self, relation: typed.Relation) -> Iterator[Clause]:
        judgement, symbol = self._judgement(relation), relation.symbol
        arguments, rules = judgement.arguments, self.structure.rules_of[symbol]
        inputs, outputs = ([arguments[i] for i in side] for side in (relation.inputs, relation.outputs))
        keys = [inputs[self.structure.principal(symbol)]] if inputs and len(rules) > 1 else []
        sides = map(listed, (inputs, map(Struct, relation.input_forms), outputs, keys))
        runs_forwards = self.structure.runs_forwards(symbol)
        direction = Struct("forwards" if runs_forwards else "backwards")
        yield fact("relation", judgement, Struct(symbol), *sides, direction)
        if rules:
            rule = struct(f"{judgement.name}_rule", _CHOICE, *arguments, _PREMISES)
            yield Clause(struct("rule_for", judgement, _CHOICE, _PREMISES), (rule,))
        trees = [tree for form in relation.forms for tree in self.spec.grammar.admits[form]]
        if not runs_forwards and all(tree.kind is Kind.CHOICE and not tree.slots for tree in trees):
            holes = (struct("-", a, Struct(form)) for a, form in zip(arguments, relation.forms, strict=True))
            yield fact("keyword_relation", judgement, listed(holes))

    def _helper_facts(self) -> Iterator[Clause]:
        structure = self.structure
        turns = {helper.clauses[-1].steps[-1] for helper in structure.helpers.values() if helper.is_loop}
        choices = {s.subject for s in structure.steps() if s.is_choice and s not in turns}
        for name, helper in structure.helpers.items():
            heads = [(*one.inputs, *one.outputs) for one in helper.clauses]
            call = struct(self.names.helpers[name], *numbered("Argument", len(heads[0])))
            inputs = call.arguments[: len(helper.clauses[0].inputs)]
            keys = [
                term for i, term in enumerate(call.arguments) if not all(isinstance(h[i], Var) for h in heads)
            ]
            is_stepwise = helper.role is Role.EACH or structure.may_come_to(Do.NEED, (Do.HELP, name))
            kind = "stepwise" if is_stepwise else "choice" if name in choices else "test"
            yield fact("helper", call, listed(inputs), listed(keys if len(heads) > 1 else []), Struct(kind))
            yield Clause(
                struct("helper_for", call, _CHOICE),
                (struct(f"{call.name}_clause", _CHOICE, *call.arguments),),
            )

    def _asking_facts(self) -> Iterator[Clause]:
        """What the search by tables must know of functions and helpers, by their functors."""
        structure = self.structure
        for do, names in ((Do.CALL, self.names.functions), (Do.HELP, self.names.helpers)):
            for name, functor in names.items():
                if self.spec.is_paper and any(
                    structure.may_come_to(to, (do, name)) for to in (Do.PROVE, Do.NEED)
                ):
                    yield fact("asks relations", Struct(functor))
                if do is Do.HELP and (role := _ROLES.get(structure.helpers[name].role)):
                    yield fact("helper role", Struct(functor), Struct(role))

    def _function_facts(self, function: typed.Function) -> Iterator[Clause]:
        call, clauses = self._call(function), self.structure.clauses[function.name]

        def is_inspected(lowered: Lowered, position: int) -> bool:
            term = lowered.inputs[position]
            inspecting = (Do.MEMBER, Do.FOCUS, Do.HELP, Do.FIRST)
            checks = (step.inputs[:1] for step in lowered.conditions if step.do in inspecting)
            return not isinstance(term, Var) or (term,) in checks

        # Choosing a clause blindly is safe where it cannot go on for ever, and it prunes early.
        guarded = clauses if self.structure.cycle(Do.CALL, function.name) else []
        keys = [term for i, term in enumerate(call.arguments) if any(is_inspected(one, i) for one in guarded)]
        yield fact("function", call, Struct(function.name), listed(call.arguments), listed(keys))
        if clauses:
            chosen = struct(f"{call.name}_clause", _CHOICE, *call.arguments, _RESULT)
            yield Clause(struct("clause_for", call, _CHOICE, _RESULT), (chosen,))
        for number, clause in enumerate(clauses, 1):
            if any(step.do in (Do.FOCUS, Do.PROVE) or step.is_choice for step in self._own_steps(clause)):
                yield fact("searching clause", Struct(function.name), number)
        for number, clause in enumerate(clauses[:-1], 1):
            if all(step.do is Do.SAME for step in clause.conditions) and _cannot_fail(clause, self._total):
                yield fact(
                    "covers", Struct(function.name), number, listed(_with_unifications_done(clause).inputs)
                )

    def _own_steps(self, clause: Lowered) -> list[Step]:
        """With those of a premise under `...`."""
        loops = (self.structure.helpers[step.subject] for step in clause.steps if step.do is Do.HELP)
        return [
            *clause.steps,
            *(s for loop in loops if loop.element for s in self._own_steps(loop.element.lowered)),
        ]

    @cached_property
    def _total(self) -> set[str]:
        """The functions that never fail, thanks to a clause that takes anything."""
        total = set(self.spec.functions)
        while failing := {
            name
            for name in total
            if not any(
                _takes_anything(one) and _cannot_fail(one, total) for one in self.structure.clauses[name]
            )
        }:
            total -= failing
        return total

    def _grammar_facts(self) -> Iterator[Clause]:
        grammar, encoding = self.spec.grammar, self.structure.encoding
        for form, members in grammar.members.items():
            yield fact("form_masks", Struct(form), mask(members), mask(grammar.admits[form]))
        for constructor in grammar.constructors:
            if constructor.kind is Kind.TOKEN:
                yield fact("constructor", encoding.shape(constructor), mask([constructor]), Struct("token"))
            elif constructor.kind is Kind.CHOICE:
                children = numbered("Argument", len(constructor.slots))
                masks = [mask(grammar.admits[slot]) for slot in constructor.slots]
                slots = listed(map(struct, "-" * len(masks), children, masks))
                yield fact("constructor", encoding.node(constructor, children), mask([constructor]), slots)

    def _name_facts(self) -> Iterator[Clause]:
        spec, grammar = self.spec, self.spec.grammar
        inside = {c: grammar.within(frozenset([c])) for c in grammar.constructors} if spec.binders else {}
        naming, binding = (
            mask(constructor for constructor, trees in inside.items() if not trees.isdisjoint(wanted))
            for wanted in (spec.name_kinds, spec.binders)
        )
        yield fact("name masks", naming, binding)
        tokens = [term.tree for term in spec.terms() if isinstance(term, typed.Constant)]
        texts = dict.fromkeys(term.text for term in spec.terms() if isinstance(term, typed.Text))
        parser, kinds = Parser(grammar), [c for c in grammar.constructors if c.kind is Kind.TOKEN]
        used = grammar.within(frozenset().union(*(grammar.admits[form] for form in grammar.forms)))
        for kind, text in product(filter(used.__contains__, kinds), texts):
            if kind.form == "StringUnesc" or parser.token(text, kind.form):
                tokens.append(Tree(kind, value=text))
        for token in dict.fromkeys(tokens):
            if token.constructor.kind is Kind.TOKEN:
                yield fact("written token", self.structure.encoding.leaf(token))


def mask(trees: Iterable[Constructor]) -> int:
    """A set of constructors as bits. Number is constructor 0."""
    return sum(1 << constructor.number for constructor in set(trees))


def _with_unifications_done(lowered: Lowered) -> Lowered:
    """A repeated variable is written twice, and an output pattern in its premise, as in the spec."""
    for index, step in enumerate(lowered.conditions):
        if step.do in (Do.MATCH, Do.SAME):
            named = lowered.labels
            for side, other in sorted((step.terms[::-1], step.terms), key=lambda pair: pair[0] in named):
                if isinstance(side, Var) and side != ANY and side not in variables([other]):
                    rest = lowered.conditions[:index] + lowered.conditions[index + 1 :]
                    return _with_unifications_done(lowered._replace(conditions=rest).replaced({side: other}))
    return lowered


def _takes_anything(clause: Lowered) -> bool:
    return not clause.conditions and all(isinstance(term, Var) for term in clause.inputs)


def _cannot_fail(clause: Lowered, total: set[str]) -> bool:
    return all(step.do is Do.CALL and step.subject in total for step in clause.results)


def _extended(term: Struct, last: Term) -> Struct:
    return struct(term.name, *term.arguments, last)
