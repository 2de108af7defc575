"""Relations and functions seen as machines, which take a state to the next ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..compiler.backends.proofs import goal_term
from ..compiler.prolog import struct
from ..grammar.trees import Tree
from ..spec.renaming import nameless
from ..spec.typed import Function, Judgement, Plugged, Relation, Spec, Term, Variable, subterms
from ..support.errors import UsageError
from .derivations import Derivation, Divergence
from .prover import Prover
from .runner import Bounds, Limit, StoppedError

State: TypeAlias = tuple[Tree, ...]
"""A tree for each input."""
Clashes: TypeAlias = tuple[Divergence, ...]


class Successor(NamedTuple):
    """`rules` go from the whole term down to the rule that did the work."""

    state: State
    rules: tuple[str, ...]


class Machine:
    """Each output replaces an input of its form. Other inputs, such as an environment, stay as they are."""

    def __init__(self, prover: Prover, subject: Relation | Function) -> None:
        self.subject = subject
        self.name = subject.name
        self.forms, outputs = _signature(subject)
        self._prover = prover
        self._replaced = _replaced_inputs(prover.runner.spec, subject)
        if not self._replaced:
            raise UsageError(
                f"{self.name} cannot be applied to its own result: "
                f"it takes {', '.join(self.forms) or 'nothing'} and gives {', '.join(outputs) or 'nothing'}"
            )

    def step(self, state: State, bounds: Bounds) -> tuple[Successor | Divergence | Limit | None, Clashes]:
        """The one next state, or what there is instead; and the divergent premises on the way."""
        if isinstance(self.subject, Function):
            value = self._prover.apply(self.name, state, bounds)
            return Successor(self._next_state(state, [value]), ()) if isinstance(value, Tree) else value, ()
        outcome = self._prover.prove(self.subject, state, bounds)
        result = outcome.result
        return self._successor(result) if isinstance(result, Derivation) else result, outcome.clashes

    def key(self, state: State) -> State:
        """Equal for states that differ at most in the names that they bind."""
        return tuple(nameless(self._prover.runner.spec, tree) for tree in state)

    @cached_property
    def is_big_step(self) -> bool:
        return isinstance(self.subject, Relation) and _is_big_step(self._prover.runner.spec, self.subject)

    def branches(self, state: State, bounds: Bounds) -> Iterator[Successor] | Limit:
        """Every step, with each divergent goal or premise settled in each way, and each hole of a context."""
        runner = self._prover.runner
        terms, equations = runner.encoding.encode(state)
        goal = struct("branches", goal_term(self.name, terms))
        try:
            _, proofs, doubts = runner.answer(["forward", "explain"], goal, equations, bounds)
        except StoppedError as stop:
            return stop.limit
        successors = (self._successor(self._prover.decoder.derivation(proof)) for proof in proofs)
        return self._prover.unearned(doubts) or successors

    def _successor(self, proof: Derivation) -> Successor:
        return Successor(self._next_state(proof.inputs, proof.outputs), self._working_rules(proof))

    def _next_state(self, state: State, outputs: Sequence[Tree]) -> State:
        new = dict(zip(self._replaced, outputs, strict=True))
        return tuple(new.get(index, tree) for index, tree in enumerate(state))

    def _working_rules(self, proof: Derivation) -> tuple[str, ...]:
        """The rules of the step and of the steps inside it, without those of typing premises and the like."""
        spec, rules, pending, seen = self._prover.runner.spec, [], [proof], set()
        steps = {symbol for symbol, relation in spec.relations.items() if _replaced_inputs(spec, relation)}
        while pending:
            node = pending.pop()
            if node.rule and node.relation and node.relation.symbol in steps and id(node) not in seen:
                seen.add(id(node))
                rules.append(node.rule.name)
                pending += reversed(node.premises)
        return tuple(rules)


def default_relation(spec: Spec) -> Relation:
    """The first that can be traced. One that takes small steps comes before, one that keeps its forms,
    and one that is not just the core of another.
    """
    traceable = [relation for relation in spec.relations.values() if _replaced_inputs(spec, relation)]
    if not traceable:
        raise UsageError("no relation of the spec can be applied to its own result; try --function F")
    parts = {part for relation in traceable for part in _in_context(spec, relation)}
    return max(
        traceable,
        key=lambda one: (
            not _is_big_step(spec, one),
            len(set(_signature(one))) == 1,
            one.symbol not in parts,
        ),
    )


def _in_context(spec: Spec, relation: Relation) -> Iterator[str]:
    """The other relations whose steps this one takes inside a context, as `→` does those of `↦`."""
    for rule in spec.rules_of(relation.symbol):
        if any(isinstance(term, Plugged) for term in subterms(rule.conclusion.arguments)):
            used = (premise.relation for premise in rule.premises if isinstance(premise, Judgement))
            yield from (symbol for symbol in used if symbol != relation.symbol)


def _is_big_step(spec: Spec, relation: Relation) -> bool:
    """Whether it gives a narrower form than it takes, or a rule uses it twice or on what a premise gave."""
    members, (inputs, outputs) = spec.grammar.members, _signature(relation)
    pairs = zip(_replaced_inputs(spec, relation), outputs, strict=True)
    if any(members[output] < members[inputs[index]] for index, output in pairs):
        return True
    if {relation.subsets.get(i) for i in relation.outputs} - {
        None,
        *map(relation.subsets.get, relation.inputs),
    }:
        return True
    for rule in spec.rules_of(relation.symbol):
        found, uses = set[str](), 0
        for premise in (premise for premise in rule.premises if isinstance(premise, Judgement)):
            other = spec.relations[premise.relation]
            needs, gives = (
                _names(premise.arguments[i] for i in side) for side in (other.inputs, other.outputs)
            )
            uses += other is relation
            if other is relation and (uses > 1 or needs & found):
                return True
            found |= gives
    return False


def _names(terms: Iterable[Term]) -> set[str]:
    return {term.name for term in subterms(terms) if isinstance(term, Variable)}


def _signature(subject: Relation | Function) -> tuple[tuple[str, ...], tuple[str, ...]]:
    outputs = subject.outputs if isinstance(subject, Relation) else [-1]
    return subject.input_forms, tuple(subject.forms[index] for index in outputs)


def _replaced_inputs(spec: Spec, subject: Relation | Function) -> list[int]:
    """For each output, the last free input of its form, or else that overlaps it. Empty if one has none."""
    inputs, outputs = _signature(subject)
    members, replaced = spec.grammar.members, list[int]()
    for form in reversed(outputs):
        free = [i for i, own in enumerate(inputs) if i not in replaced and members[own] & members[form]]
        if not free:
            return []
        replaced.insert(0, max(free, key=lambda index: (inputs[index] == form, index)))
    return replaced
