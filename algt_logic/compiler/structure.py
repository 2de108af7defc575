"""What is known of a spec's rules before they run: who calls whom, and which shapes each accepts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

from ..grammar.forms import FormSet
from ..grammar.trees import HOLE, Tree
from ..spec.typed import Premise, Property, Relation, Spec, facets, subterms
from ..support.graphs import cycles, reachable
from .encoding import Encoding
from .lowering.definitions import Lowering
from .prolog import Term, Var, variables
from .steps import Do, Lowered, Step

Callee: TypeAlias = tuple[Do, str]
"""A relation, function or helper: PROVE, CALL or HELP, and its name."""


class Structure:
    def __init__(self, spec: Spec, encoding: Encoding) -> None:
        self.spec = spec
        self.encoding = encoding
        self.lowering = Lowering(spec, encoding)
        self.helpers = self.lowering.helpers
        self.rules = [self.lowering.rule(rule).canonical() for rule in spec.rules]
        self.clauses = {
            name: [self.lowering.clause(function, clause).canonical() for clause in function.clauses]
            for name, function in spec.functions.items()
        }
        # Each part of the program is compiled on its own, and all must agree on the helpers.
        self.claims = [
            self.lowering.claim(stated, premises, alternative)
            for stated in (spec.properties if spec.is_paper else ())
            for premises, alternative in (
                *((part, None) for part in guides(stated).values()),
                *((stated.premises, one) for one in stated.alternatives),
            )
        ]
        self.rules_of: dict[str, list[int]] = {symbol: [] for symbol in spec.relations}
        for rule in spec.rules:
            self.rules_of[rule.conclusion.relation].append(rule.number)
        self._principals: dict[str, int] = {}
        self._program_inputs: dict[str, int] = {}
        self._coming: dict[Do, set[Callee]] = {}

    def relation_of(self, rule: int) -> Relation:
        return self.spec.relations[self.spec.rules[rule].conclusion.relation]

    def definitions(self, callee: Callee) -> Sequence[Lowered]:
        do, name = callee
        if do is Do.PROVE:
            return [self.rules[rule] for rule in self.rules_of[name]]
        return self.clauses[name] if do is Do.CALL else self.helpers[name].clauses

    def steps(self) -> Iterator[Step]:
        """Those of all the clauses."""
        for lowered in (*self.claims, *(own for one in self._calls for own in self.definitions(one))):
            yield from lowered.steps

    def reached(self, steps: Iterable[Step]) -> list[Step]:
        """The steps, and those of all that they may call."""
        given = list(steps)
        callees = reachable(_callees(given), self._calls.__getitem__)
        return [
            *given,
            *(step for one in callees for lowered in self.definitions(one) for step in lowered.steps),
        ]

    @cached_property
    def _calls(self) -> dict[Callee, list[Callee]]:
        kinds = ((Do.PROVE, self.rules_of), (Do.CALL, self.clauses), (Do.HELP, self.helpers))
        callees = [(do, name) for do, names in kinds for name in names]
        return {one: _callees(step for own in self.definitions(one) for step in own.steps) for one in callees}

    @cached_property
    def _cycles(self) -> dict[Callee, frozenset[Callee]]:
        return cycles(self._calls, self._calls.__getitem__)

    def cycle(self, do: Do, name: str) -> frozenset[Callee]:
        """What a relation or function may call, and be called by."""
        return self._cycles.get((do, name), frozenset())

    def is_recursive(self, rule: int) -> bool:
        cycle = self.cycle(Do.PROVE, self.relation_of(rule).symbol)
        return not cycle.isdisjoint(_callees(self.rules[rule].steps))

    def _reaching(self, targets: Iterable[Callee]) -> set[Callee]:
        """The targets, and all that may call one."""
        return set(reachable(targets, self._callers.__getitem__))

    @cached_property
    def _callers(self) -> dict[Callee, list[Callee]]:
        callers: dict[Callee, list[Callee]] = {one: [] for one in self._calls}
        for caller, called in self._calls.items():
            for one in called:
                callers[one].append(caller)
        return callers

    def may_come_to(self, do: Do, callee: Callee) -> bool:
        """Whether a relation, function or helper may come to a step of that kind."""
        if do not in self._coming:
            self._coming[do] = self._reaching(one for one in self._calls if self.has_step(do, one))
        return callee in self._coming[do]

    def has_step(self, do: Do, callee: Callee) -> bool:
        return any(step.do is do for own in self.definitions(callee) for step in own.steps)

    @cached_property
    def above_many(self) -> set[Callee]:
        """The relations with many results, and all that may use one."""
        return self._reaching((Do.PROVE, one.symbol) for one in self.spec.relations.values() if one.many)

    @cached_property
    def has_unknowns(self) -> bool:
        """Whether a forward search may have to work on trees that are not known yet."""
        return self.spec.is_paper and any(step.do is Do.NEED for step in self.steps())

    def runs_forwards(self, symbol: str) -> bool:
        """Whether every rule that the relation may use binds each variable before it needs it."""
        return not self.may_come_to(Do.NEED, (Do.PROVE, symbol))

    def runs_directly(self, callee: Callee) -> bool:
        """Whether it can meet neither a goal with many results, nor an unknown."""
        return callee not in self.above_many and not (
            self.spec.is_paper and self.may_come_to(Do.NEED, callee)
        )

    def accepted(self, lowered: Lowered, position: int, form: str) -> FormSet:
        """The constructors that an input can have and still pass its pattern and the first checks."""
        members = self.spec.grammar.members
        trees, term = members[form], lowered.inputs[position]
        if constructor := self.encoding.constructor_of(term):
            return trees & {constructor}
        for step in lowered.conditions:
            if step.do is Do.PROVE:
                break
            if step.do is Do.MEMBER and step.inputs == (term,):
                trees &= members[step.subject]
            elif step.do is Do.FOCUS and step.inputs == (term,):
                trees = frozenset(constructor for constructor in trees if constructor.slots)
        return trees

    def principal(self, symbol: str) -> int:
        """The input that tells a relation's rules apart best, counted among the inputs."""
        if symbol not in self._principals:
            forms = self.spec.relations[symbol].input_forms
            rules = [self.rules[rule] for rule in self.rules_of[symbol]]

            def variety(position: int) -> int:
                return len({self.accepted(rule, position, forms[position]) for rule in rules})

            self._principals[symbol] = max(range(len(forms)), key=variety, default=0)
        return self._principals[symbol]

    def program_input(self, symbol: str) -> int:
        """The input that messages speak of. In a list or context, the rules differ only below the top."""
        if not self.spec.is_paper:
            return self.principal(symbol)
        if symbol not in self._program_inputs:
            self._program_inputs[symbol] = self._most_varied_input(symbol)
        return self._program_inputs[symbol]

    def _most_varied_input(self, symbol: str) -> int:
        relation, rules = self.spec.relations[symbol], self.spec.rules_of(symbol)

        def variety(index: int) -> tuple[int, int]:
            written = subterms([rule.conclusion.arguments[index] for rule in rules])
            constructors = {facets(term).constructor for term in written} - {None}
            return len(constructors), len(self.spec.grammar.members[relation.forms[index]])

        return relation.inputs.index(max(relation.inputs, key=variety)) if relation.inputs else 0

    def sketch(self, lowered: Lowered, term: Term, values: Mapping[Term, Tree]) -> Tree:
        """The tree for a term of `lowered`, with the spec's names for the variables that have no value."""
        names = lowered.labels
        return self.encoding.sketch(term, lambda v: values.get(v) or Tree(HOLE, value=names.get(v, "_")))

    def searched_before(self, rule: int) -> Step | None:
        """The premise of a rule like `a → b` over `C[a] → C[b]`, whose proof need not try this rule.

        Children are visited before their parent, so this rule has already failed on all inside the hole. If
        it takes every hole, and only puts the result back, then nesting gives nothing that a deeper hole
        lacks.
        """
        premise = self._premise_on_hole(rule)
        return premise if premise and (not premise.is_choice or self._puts_back(rule, premise)) else None

    def _premise_on_hole(self, rule: int) -> Step | None:
        lowered = self.rules[rule]
        if not lowered.conditions or lowered.conditions[0].do is not Do.FOCUS:
            return None
        focus, *rest = lowered.conditions
        (whole,), (path, hole) = focus.inputs, focus.outputs
        if not all(isinstance(term, Var) for term in lowered.inputs):
            return None
        if {whole, path} & set(variables(term for step in rest for term in step.terms)):
            return None
        inputs = tuple(hole if term == whole else term for term in lowered.inputs)
        return next((s for s in rest if s[:3] == (Do.PROVE, self.relation_of(rule).symbol, inputs)), None)

    def _puts_back(self, rule: int, premise: Step) -> bool:
        """Whether a rule gives the outputs of that premise, each as it is or put back in the hole."""
        lowered = self.rules[rule]
        context = (*lowered.conditions[0].inputs, lowered.conditions[0].outputs[0])
        put_back = {
            s.outputs[0]: s.inputs[2] for s in lowered.results if s.do is Do.PLUG and s.inputs[:2] == context
        }
        return tuple(put_back.get(term, term) for term in lowered.outputs) == premise.outputs[:-1]


def guides(stated: Property) -> dict[str, Sequence[Premise]]:
    """The premises that may guide the search for a property's inputs."""
    return {"all": stated.premises, "first": stated.premises[:1], "none": ()}


def _callees(steps: Iterable[Step]) -> list[Callee]:
    called = (
        (Do.HELP if step.calls_helper else Do.PROVE if step.do is Do.CLASH else step.do, step.subject)
        for step in steps
    )
    return list(dict.fromkeys(callee for callee in called if callee[0] in (Do.PROVE, Do.CALL, Do.HELP)))
