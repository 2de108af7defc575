"""Which constructors can stand in each place, once the spec has run.

That is more than the grammar admits where a loosely typed term, a substitution or a context builds
regrouped trees. A claim about all inputs has to hold for those too.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ...grammar.forms import FormSet
from ...grammar.trees import Constructor
from ...spec import typed
from ...spec.builtins import BUILTINS, Gives
from ...support.graphs import reachable

_NONE: FormSet = frozenset()
_Forms: TypeAlias = dict[str, FormSet]


class Places(NamedTuple):
    """`slots` has a set for each child of a constructor, and `parameters` for each argument of a function."""

    slots: Mapping[Constructor, Sequence[FormSet]]
    parameters: Mapping[str, Sequence[FormSet]]


def written_places(spec: typed.Spec) -> Places:
    """What the grammar and the signatures say."""
    admits = spec.grammar.admits
    slots = {c: [admits[slot] for slot in c.slots] for c in spec.grammar.constructors}
    return Places(slots, {name: [admits[p] for p in f.parameters] for name, f in spec.functions.items()})


def running_places(spec: typed.Spec) -> Places:
    """Paper notation builds no tree that does not fit its place."""
    return written_places(spec) if spec.is_paper else _Flow(spec).settled()


class _Flow:
    """Follows every value to the places where it is put, until no place gains a constructor."""

    def __init__(self, spec: typed.Spec) -> None:
        self._spec = spec
        self._members, admits = spec.grammar.members, spec.grammar.admits
        written = written_places(spec)
        self._slots = {constructor: list(held) for constructor, held in written.slots.items()}
        self._parameters = {name: list(held) for name, held in written.parameters.items()}
        self._results = {name: [admits[function.result]] for name, function in spec.functions.items()}
        self._arguments = {symbol: [admits[f] for f in r.forms] for symbol, r in spec.relations.items()}
        self._has_grown = True
        self._insides: dict[FormSet, FormSet] = {}
        self._replaced: set[tuple[FormSet, FormSet, FormSet]] = set()
        self._bound: _Forms = {}
        self._holes: _Forms = {}
        self._declared: Mapping[str, FormSet] = {}

    def settled(self) -> Places:
        while self._has_grown:
            self._has_grown, self._insides, self._replaced = False, {}, set()
            for function in self._spec.functions.values():
                for clause in function.clauses:
                    self._start(clause.variables)
                    self._match(clause.patterns, self._parameters[function.name])
                    self._put(self._results[function.name], 0, self._value(clause.body))
            for rule in self._spec.rules:
                self._rule(rule)
            for stated in self._spec.properties:
                for alternative in stated.alternatives:
                    self._start(stated.variables)
                    self._bound.update(stated.inputs)
                    self._premises([*stated.premises, alternative])
        return Places(self._slots, self._parameters)

    def _start(self, declared: Mapping[str, FormSet]) -> None:
        self._bound, self._holes, self._declared = {}, {}, declared

    def _rule(self, rule: typed.Rule) -> None:
        relation, arguments = self._spec.relations[rule.conclusion.relation], rule.conclusion.arguments
        self._start(rule.variables)
        self._match([arguments[i] for i in relation.inputs], [self._members[f] for f in relation.input_forms])
        self._premises(rule.premises)
        for index in relation.outputs:
            self._put(self._arguments[relation.symbol], index, self._value(arguments[index]))

    def _premises(self, premises: Iterable[typed.Premise]) -> None:
        for premise in premises:
            match premise:
                case typed.Judgement(symbol, arguments):
                    relation, held = self._spec.relations[symbol], self._arguments[symbol]
                    for index in relation.inputs:
                        self._value(arguments[index])
                    self._match([arguments[i] for i in relation.outputs], [held[i] for i in relation.outputs])
                case typed.Membership(typed.Variable(name) as variable, form):
                    self._bound[name] = self._value(variable) & self._members[form]
                case typed.Equality() if premise.defines:
                    pattern, value = premise.pattern_and_value
                    self._match([pattern], [self._value(value)])
                case typed.Membership() | typed.Equality():
                    for term in typed.terms_of(premise):
                        self._value(term)
                case (
                    typed.Comparison() | typed.Test() | typed.Negation() | typed.Each() | typed.Conjunction()
                ):
                    raise AssertionError("paper notation has no flow to follow")

    def _match(self, patterns: Sequence[typed.Term], held: Sequence[FormSet]) -> None:
        calls: list[typed.Term] = []
        for pattern, trees in zip(patterns, held, strict=True):
            self._bind(pattern, trees, calls)
        for call in calls:
            self._value(call)

    def _bind(self, pattern: typed.Term, trees: FormSet, calls: list[typed.Term]) -> FormSet:
        """Gives those of `trees` that the pattern may match."""
        said = typed.facets(pattern)
        trees = trees.intersection(*(self._members[form] for form in said.forms))
        if said.name:
            self._bound[said.name] = self._bound.get(said.name, trees) & trees
            if said.hole:
                self._holes[said.name] = self._bind(said.hole, self._inside(trees), calls)
        elif said.constructor:
            for child, held in zip(said.children, self._slots[said.constructor], strict=True):
                self._bind(child, held, calls)
            return frozenset([said.constructor])
        elif said.computed:
            calls.append(said.computed)
        return frozenset([said.leaf.constructor]) if said.leaf else trees

    def _value(self, expression: typed.Term) -> FormSet:
        said = typed.facets(expression)
        if said.name:
            if said.hole:
                self._replace(self._holes[said.name], self._value(said.hole), self._bound[said.name])
            return self._bound.get(said.name, self._declared.get(said.name, _NONE))
        if said.leaf:
            return frozenset([said.leaf.constructor])
        if said.constructor:
            for index, child in enumerate(said.children):
                self._put(self._slots[said.constructor], index, self._value(child))
            return frozenset([said.constructor])
        if isinstance(call := said.computed, typed.Call):
            for index, argument in enumerate(call.arguments):
                self._put(self._parameters[call.function], index, self._value(argument))
            return self._results[call.function][0]
        if isinstance(call, typed.Builtin):
            return self._builtin(call)
        # A bare string: it may equal any token or keyword.
        return frozenset(c for c in self._spec.grammar.constructors if not c.slots)

    def _builtin(self, call: typed.Builtin) -> FormSet:
        arguments = [self._value(argument) for argument in call.arguments]
        match BUILTINS[call.name].gives:
            case Gives.REPLACED:
                old, new, tree = arguments
                self._replace(old, new, tree)
                return tree | new if old & tree else tree
            case Gives.NAME:
                return arguments[0]
            case Gives.TEXT:
                return self._members["StringUnesc"]
            case Gives.ERROR:
                return _NONE
            case Gives.NUMBER | Gives.TRUTH | Gives.EQUALITY | Gives.NAMES:
                return call.result

    def _replace(self, old: FormSet, new: FormSet, tree: FormSet) -> None:
        if (old, new, tree) not in self._replaced:
            self._replaced.add((old, new, tree))
            for constructor in tree | self._inside(tree):
                for index, held in enumerate(self._slots[constructor]):
                    if not held.isdisjoint(old):
                        self._put(self._slots[constructor], index, new)

    def _inside(self, trees: FormSet) -> FormSet:
        if trees not in self._insides:
            self._insides[trees] = inside(self._slots, trees)
        return self._insides[trees]

    def _put(self, place: list[FormSet], index: int, trees: FormSet) -> None:
        if not trees <= place[index]:
            place[index] |= trees
            self._has_grown = True


def inside(slots: Mapping[Constructor, Sequence[FormSet]], trees: FormSet) -> FormSet:
    """The constructors of the proper subtrees of `trees`."""

    def below(parents: FormSet) -> set[FormSet]:
        return {held for parent in parents for held in slots[parent]}

    return _NONE.union(*reachable(below(trees), below))
