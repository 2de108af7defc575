"""What is known of a spec's rules before they run: who calls whom, and which shapes each accepts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

from ..grammar.forms import FormSet
from ..grammar.trees import HOLE, Tree
from ..spec.typed import Relation, Spec
from ..support.graphs import cycles, reachable
from .encoding import Encoding
from .lowering import Do, Lowered, Lowering, Step
from .prolog import Term, Var, variables


class Structure:
    def __init__(self, spec: Spec, encoding: Encoding) -> None:
        self.spec = spec
        self.encoding = encoding
        self.lowering = Lowering(spec, encoding)
        self.rules = [self.lowering.rule(rule).canonical() for rule in spec.rules]
        self.clauses = {
            name: [self.lowering.clause(clause).canonical() for clause in function.clauses]
            for name, function in spec.functions.items()
        }
        self.rules_of: dict[str, list[int]] = {symbol: [] for symbol in spec.relations}
        for rule in spec.rules:
            self.rules_of[rule.conclusion.relation].append(rule.number)
        self._principals: dict[str, int] = {}

    def relation_of(self, rule: int) -> Relation:
        return self.spec.relations[self.spec.rules[rule].conclusion.relation]

    def premise_relations(self, symbol: str) -> list[str]:
        return _subjects(Do.PROVE, (self.rules[rule] for rule in self.rules_of[symbol]))

    def called_functions(self, name: str) -> list[str]:
        return _subjects(Do.CALL, self.clauses[name])

    @cached_property
    def relation_cycles(self) -> dict[str, frozenset[str]]:
        return cycles(self.spec.relations, self.premise_relations)

    @cached_property
    def function_cycles(self) -> dict[str, frozenset[str]]:
        return cycles(self.spec.functions, self.called_functions)

    def is_recursive(self, rule: int) -> bool:
        cycle = self.relation_cycles.get(self.relation_of(rule).symbol, frozenset())
        return not cycle.isdisjoint(_subjects(Do.PROVE, [self.rules[rule]]))

    def runs_forwards(self, symbol: str) -> bool:
        """Whether every rule that the relation may use binds each variable before it needs it."""
        used = reachable([symbol], self.premise_relations)
        return not any(self.spec.rules[rule].unbound for other in used for rule in self.rules_of[other])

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

    def sketch(self, lowered: Lowered, term: Term, values: Mapping[Var, Tree]) -> Tree:
        """The tree for a term of `lowered`, with the spec's names for the variables that have no value."""
        names = {variable: name for name, variable in lowered.variables.items()}
        return self.encoding.sketch(term, lambda v: values.get(v) or Tree(HOLE, value=names.get(v, "_")))

    def searched_before(self, rule: int) -> Step | None:
        """The premise of a rule like `a → b` over `C[a] → C[b]`, whose proof need not try this rule.

        Children are visited before their parent, so this rule has already failed on all inside the hole.
        """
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

    def is_congruence(self, rule: int) -> bool:
        """Whether such a rule gives the outputs of that premise, each as it is or put back in the hole."""
        lowered, premise = self.rules[rule], self.searched_before(rule)
        if premise is None:
            return False
        context = (*lowered.conditions[0].inputs, lowered.conditions[0].outputs[0])
        put_back = {
            s.outputs[0]: s.inputs[2] for s in lowered.results if s.do is Do.PLUG and s.inputs[:2] == context
        }
        return tuple(put_back.get(term, term) for term in lowered.outputs) == premise.outputs[:-1]


def _subjects(do: Do, lowered: Iterable[Lowered]) -> list[str]:
    return list(dict.fromkeys(step.subject for one in lowered for step in one.steps if step.do is do))
