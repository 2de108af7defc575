"""Clauses that run in any direction: one flat clause for each rule and each function clause.

Their goals are primitives of prolog/backward/algt_tasks.pl, or in an exported module those of
prolog/standalone/algt_standalone.pl, and wrappers for those.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from ...grammar.forms import FormSet
from ...grammar.trees import Constructor, Kind
from ...spec import typed
from ..lowering import Do, Lowered, Step
from ..prolog import ANY, Clause, Struct, Term, Var, listed, struct, unify, variables
from ..structure import Structure
from .builtin_calls import builtin_facts
from .tables import frames

_PROOF, _RESULT, _CHOICE, _PREMISES = Var("Proof"), Var("Result"), Var("Choice"), Var("Premises")


class PredicateNames(NamedTuple):
    """The wrapper of each relation and function. Its clauses are in NAME_rule or NAME_clause."""

    relations: Mapping[str, str]
    functions: Mapping[str, str]
    primitive_prefix: str = ""


class Relational:
    def __init__(self, structure: Structure, names: PredicateNames | None = None) -> None:
        self.structure = structure
        self.spec = spec = structure.spec
        self.names = names or PredicateNames(
            {symbol: f"relation {symbol} " for symbol in spec.relations},
            {name: f"value {name} " for name in spec.functions},
            "post_",
        )

    def program(self) -> Iterator[Clause]:
        for relation in self.spec.relations.values():
            yield self.relation_wrapper(relation)
        yield from map(self.rule, self.spec.rules)
        for function in self.spec.functions.values():
            yield self.function_wrapper(function)
            yield from (self.clause(function, index) for index in range(len(function.clauses)))
        yield from self.tables()

    def relation_wrapper(self, relation: typed.Relation) -> Clause:
        name, arguments = self.names.relations[relation.symbol], _arguments(len(relation.forms))
        return Clause(
            struct(name, *arguments, _PROOF), (self._primitive("premise", struct(name, *arguments), _PROOF),)
        )

    def function_wrapper(self, function: typed.Function) -> Clause:
        name, arguments = self.names.functions[function.name], _arguments(len(function.parameters))
        call = self._primitive("computed", struct(name, *arguments), _RESULT)
        return Clause(struct(name, *arguments, _RESULT), (call,))

    def rule(self, rule: typed.Rule) -> Clause:
        """NAME_rule(RuleName, Argument..., Premises)"""
        relation = self.spec.relations[rule.conclusion.relation]
        lowered = _with_unifications_done(self.structure.lowering.rule(rule))
        arguments = relation.arguments(lowered.inputs, lowered.outputs)
        name = f"{self.names.relations[relation.symbol]}_rule"
        head = struct(name, Struct(rule.name), *arguments, listed(lowered.proofs))
        return Clause(head, tuple(self.goals(lowered, rule.variables)))

    def clause(self, function: typed.Function, index: int) -> Clause:
        """NAME_clause(Number, Argument..., Result)"""
        lowered = _with_unifications_done(self.structure.lowering.clause(function.clauses[index]))
        name = f"{self.names.functions[function.name]}_clause"
        return Clause(struct(name, index + 1, *lowered.inputs, *lowered.outputs), tuple(self.goals(lowered)))

    def goals(self, lowered: Lowered, forms: Mapping[str, FormSet] | None = None) -> list[Term]:
        """`forms` gives those of the variables that nothing binds."""
        return [self._goal(step, forms or {}) for step in lowered.steps]

    def _goal(self, step: Step, forms: Mapping[str, FormSet]) -> Term:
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
                trees = forms.get(step.subject, self.spec.grammar.constructors)
                return self._primitive("some", mask(trees), *step.outputs)
            case Do.ALIKE:
                return self._primitive("same", *step.terms)
            case Do.FOCUS:
                return self._primitive("focus", *step.terms)
            case Do.PLUG:
                return self._primitive("plug", *step.terms)

    def _primitive(self, name: str, *arguments: Term) -> Struct:
        return Struct(self.names.primitive_prefix + name, arguments)

    def tables(self) -> Iterator[Clause]:
        """The facts that the backward runtime looks up, each predicate in one stretch."""
        relations, functions = self.spec.relations.values(), self.spec.functions.values()
        yield from map(self._relation_fact, relations)
        for relation in relations:
            name, arguments = self.names.relations[relation.symbol], _arguments(len(relation.forms))
            if self.structure.rules_of[relation.symbol]:
                head = struct("rule_for", struct(name, *arguments), _CHOICE, _PREMISES)
                yield Clause(head, (struct(f"{name}_rule", _CHOICE, *arguments, _PREMISES),))
        for relation in relations:
            yield from self._keyword_relation(relation)
        yield from map(self._function_fact, functions)
        for function in functions:
            name, arguments = self.names.functions[function.name], _arguments(len(function.parameters))
            if function.clauses:
                head = struct("clause_for", struct(name, *arguments), _CHOICE, _RESULT)
                yield Clause(head, (struct(f"{name}_clause", _CHOICE, *arguments, _RESULT),))
        for function in functions:
            yield from self._covers(function)
        yield from (Clause(struct("rule_number", Struct(rule.name), rule.number)) for rule in self.spec.rules)
        yield from self._grammar_facts()
        yield from frames(self.spec, self.structure.encoding)
        yield from builtin_facts(self.spec)

    def _relation_fact(self, relation: typed.Relation) -> Clause:
        """relation(Judgement, Symbol, Inputs, InputForms, Outputs, Keys, Direction)"""
        symbol, arguments = relation.symbol, _arguments(len(relation.forms))
        inputs = [arguments[index] for index in relation.inputs]
        has_choice = inputs and len(self.structure.rules_of[symbol]) > 1
        fact = struct(
            "relation",
            struct(self.names.relations[symbol], *arguments),
            Struct(symbol),
            listed(inputs),
            listed(map(Struct, relation.input_forms)),
            listed(arguments[index] for index in relation.outputs),
            listed([inputs[self.structure.principal(symbol)]] if has_choice else []),
            Struct("forwards" if self.structure.runs_forwards(symbol) else "backwards"),
        )
        return Clause(fact)

    def _keyword_relation(self, relation: typed.Relation) -> Iterator[Clause]:
        """keyword_relation(Judgement, Holes), for one that cannot run forwards and relates only keywords."""
        trees = [tree for form in relation.forms for tree in self.spec.grammar.admits[form]]
        if all(t.kind is Kind.CHOICE and not t.slots for t in trees) and not self.structure.runs_forwards(
            relation.symbol
        ):
            arguments = _arguments(len(relation.forms))
            holes = listed(
                struct("-", a, Struct(form)) for a, form in zip(arguments, relation.forms, strict=True)
            )
            yield Clause(
                struct("keyword_relation", struct(self.names.relations[relation.symbol], *arguments), holes)
            )

    def _function_fact(self, function: typed.Function) -> Clause:
        """function(Call, Name, Arguments, Keys). The keys are the arguments that decide on the clause."""
        arguments, clauses = _arguments(len(function.parameters)), self.structure.clauses[function.name]

        def is_inspected(lowered: Lowered, position: int) -> bool:
            term = lowered.inputs[position]
            checks = (step.inputs for step in lowered.conditions if step.do in (Do.MEMBER, Do.FOCUS))
            return not isinstance(term, Var) or (term,) in checks

        # Choosing a clause blindly is safe where it cannot go on for ever, and it prunes early.
        clauses = clauses if function.name in self.structure.function_cycles else []
        keys = [term for i, term in enumerate(arguments) if any(is_inspected(one, i) for one in clauses)]
        call = struct(self.names.functions[function.name], *arguments)
        return Clause(struct("function", call, Struct(function.name), listed(arguments), listed(keys)))

    def _covers(self, function: typed.Function) -> Iterator[Clause]:
        """covers(Name, Number, Patterns): that clause gives a result wherever its patterns match."""
        for number, clause in enumerate(self.structure.clauses[function.name][:-1], 1):
            if all(step.do is Do.SAME for step in clause.conditions) and _cannot_fail(clause, self._total):
                patterns = listed(_with_unifications_done(clause).inputs)
                yield Clause(struct("covers", Struct(function.name), number, patterns))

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
            yield Clause(struct("form_masks", Struct(form), mask(members), mask(grammar.admits[form])))
        for constructor in grammar.constructors:
            if constructor.kind is Kind.TOKEN:
                yield Clause(
                    struct("constructor", encoding.shape(constructor), mask([constructor]), Struct("token"))
                )
            elif constructor.kind is Kind.CHOICE:
                children = _arguments(len(constructor.slots))
                masks = [mask(grammar.admits[slot]) for slot in constructor.slots]
                slots = listed(map(struct, "-" * len(masks), children, masks))
                yield Clause(
                    struct("constructor", encoding.node(constructor, children), mask([constructor]), slots)
                )


def mask(trees: Iterable[Constructor]) -> int:
    """A set of constructors as bits. Number is constructor 0."""
    return sum(1 << constructor.number for constructor in set(trees))


def _with_unifications_done(lowered: Lowered) -> Lowered:
    """A repeated variable is written twice, and an output pattern in its premise, as in the spec."""
    for index, step in enumerate(lowered.conditions):
        if step.do in (Do.MATCH, Do.SAME):
            named = set(lowered.variables.values())
            for side, other in sorted((step.terms[::-1], step.terms), key=lambda pair: pair[0] in named):
                if isinstance(side, Var) and side != ANY and side not in variables([other]):
                    rest = lowered.conditions[:index] + lowered.conditions[index + 1 :]
                    return _with_unifications_done(lowered._replace(conditions=rest).replaced({side: other}))
    return lowered


def _takes_anything(clause: Lowered) -> bool:
    return not clause.conditions and all(isinstance(term, Var) for term in clause.inputs)


def _cannot_fail(clause: Lowered, total: set[str]) -> bool:
    return all(step.do is Do.CALL and step.subject in total for step in clause.results)


def _arguments(count: int) -> list[Term]:
    return [Var(f"Argument{number}") for number in range(1, count + 1)]
