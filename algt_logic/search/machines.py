"""Relations and functions seen as machines, which take a state to the next ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeAlias

from ..grammar.trees import Tree, has_holes
from ..spec.renaming import nameless
from ..spec.typed import Function, Judgement, Plugged, Relation, Rule, Spec, Term, Variable, subterms
from ..support.errors import UsageError
from .derivations import Derivation, Divergence
from .prover import Prover
from .runner import Bounds, Limit

State: TypeAlias = tuple[Tree, ...]
"""A tree for each input."""
Clashes: TypeAlias = tuple[Divergence, ...]


class Successor(NamedTuple):
    """`rules` go from the whole term down to the rule that did the work. `labels` are the outputs that
    replace no input.
    """

    state: State
    rules: tuple[str, ...]
    labels: tuple[Tree, ...] = ()


class Steps(NamedTuple):
    """The steps from a state. If there may be others, `doubt` is the Limit or Divergence that hides them.

    `clashes` are the divergent premises on the way.
    """

    successors: tuple[Successor, ...]
    doubt: Divergence | Limit | None = None
    clashes: Clashes = ()


class Machine:
    """Each output replaces an input of its form, or else is a label. Other inputs, such as an environment,
    stay.
    """

    def __init__(self, prover: Prover, subject: Relation | Function) -> None:
        self.subject = subject
        self.name = subject.name
        self.forms, outputs = _signature(subject)
        self.has_choices = isinstance(subject, Relation) and bool(subject.many)
        self._prover = prover
        self._replaced = _replaced_inputs(prover.runner.spec, subject)
        self.label_indices = [index for index in range(len(outputs)) if index not in self._replaced]
        self.label_forms = [outputs[index] for index in self.label_indices]
        if not self._replaced:
            raise UsageError(
                f"{self.name} cannot be applied to its own result: "
                f"it takes {', '.join(self.forms) or 'nothing'} and gives {', '.join(outputs) or 'nothing'}"
            )

    def steps(self, state: State, bounds: Bounds, most: int, every_branch: bool = False) -> Steps:
        """At `most` so many. With `every_branch`, each divergent goal or premise is settled in each way, and
        each hole of a context is taken.
        """
        if self._prover.runner.spec.is_paper and has_holes(state):
            return Steps((), Limit("unknowns", 0, ()))
        if isinstance(self.subject, Function):
            value = self._prover.apply(self.name, state, bounds)
            return (
                Steps((self._successor(state, [value], ()),)) if isinstance(value, Tree) else Steps((), value)
            )
        prover = self._prover.branching if every_branch else self._prover
        found, clashes, doubt = list[Successor](), list[Divergence](), None
        with closing(prover.prove_all(prover.runner.spec.relations[self.name], state, bounds)) as outcomes:
            for outcome in islice(outcomes, most):
                clashes += outcome.clashes
                if isinstance(result := outcome.result, Derivation):
                    found.append(self._successor(state, result.outputs, self._working_rules(result)))
                else:
                    doubt = result
        return Steps(tuple(found), doubt, tuple(clashes))

    def key(self, state: State) -> State:
        """Equal for states that differ at most in the names that they bind."""
        return tuple(nameless(self._prover.runner.spec, tree) for tree in state)

    @cached_property
    def is_big_step(self) -> bool:
        return isinstance(self.subject, Relation) and _is_big_step(self._prover.runner.spec, self.subject)

    def _successor(self, state: State, outputs: Sequence[Tree], rules: tuple[str, ...]) -> Successor:
        new = {position: outputs[index] for index, position in self._replaced.items()}
        labels = tuple(outputs[index] for index in self.label_indices)
        return Successor(tuple(new.get(position, tree) for position, tree in enumerate(state)), rules, labels)

    @cached_property
    def _step_relations(self) -> set[str]:
        """One with labels may as well be a typing with effects, so it counts only for a step with labels."""
        spec = self._prover.runner.spec
        return {
            symbol
            for symbol, relation in spec.relations.items()
            if _replaced_inputs(spec, relation) and (self.label_forms or not _has_labels(spec, relation))
        }

    def _working_rules(self, proof: Derivation) -> tuple[str, ...]:
        """The rules of the step and of the steps inside it, without those of typing premises and the like."""
        rules, pending, seen, steps = [], [proof], set(), self._step_relations
        while pending:
            node = pending.pop()
            if node.rule and node.relation and node.relation.symbol in steps and id(node) not in seen:
                seen.add(id(node))
                rules.append(node.rule.name)
                pending += reversed(node.premises)
        return tuple(rules)


def default_relation(spec: Spec) -> Relation:
    """The first that can be traced. One that takes small steps comes before, one that keeps its forms,
    and one that is not just the core of another. One with labels, but only one result, comes last.
    """
    traceable = [relation for relation in spec.relations.values() if _replaced_inputs(spec, relation)]
    if not traceable:
        raise UsageError("no relation of the spec can be applied to its own result; try --function F")
    parts = {part for relation in traceable for part in _in_context(spec, relation)}
    return max(
        traceable,
        key=lambda one: (
            bool(one.many) or not _has_labels(spec, one),
            not _is_big_step(spec, one),
            _keeps_forms(spec, one),
            one.symbol not in parts,
        ),
    )


def _keeps_forms(spec: Spec, relation: Relation) -> bool:
    inputs, outputs = _signature(relation)
    return inputs == tuple(outputs[index] for index in sorted(_replaced_inputs(spec, relation)))


def _in_context(spec: Spec, relation: Relation) -> Iterator[str]:
    """The other relations whose steps this one takes inside a context, as `→` does those of `↦`."""
    for rule in spec.rules_of(relation.symbol):
        if any(isinstance(term, Plugged) for term in subterms(rule.conclusion.arguments)):
            used = (premise.relation for premise in rule.premises if isinstance(premise, Judgement))
            yield from (symbol for symbol in used if symbol != relation.symbol)


def _is_big_step(spec: Spec, relation: Relation) -> bool:
    """Whether it gives a narrower form than it takes, or a rule uses it twice or on what a premise gave.

    Two steps may be one step of a process, so with many results it takes a rule that changes nothing.
    """
    members, (inputs, outputs) = spec.grammar.members, _signature(relation)
    if any(
        members[outputs[new]] < members[inputs[old]] for new, old in _replaced_inputs(spec, relation).items()
    ):
        return True
    if relation.many:
        return any(_stays(relation, rule) for rule in spec.rules_of(relation.symbol))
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


def _stays(relation: Relation, rule: Rule) -> bool:
    """Whether it is the reflexive rule of a closure."""
    given, found = ([rule.conclusion.arguments[i] for i in s] for s in (relation.inputs, relation.outputs))
    return not rule.premises and all(isinstance(t, Variable) and t.name in _variables(given) for t in found)


def _variables(terms: Iterable[Term]) -> set[str]:
    return {term.name for term in terms if isinstance(term, Variable)}


def _names(terms: Iterable[Term]) -> set[str]:
    return _variables(subterms(terms))


def _signature(subject: Relation | Function) -> tuple[tuple[str, ...], tuple[str, ...]]:
    outputs = subject.outputs if isinstance(subject, Relation) else [-1]
    return subject.input_forms, tuple(subject.forms[index] for index in outputs)


def _has_labels(spec: Spec, relation: Relation) -> bool:
    return len(_replaced_inputs(spec, relation)) < len(relation.outputs)


def _replaced_inputs(spec: Spec, subject: Relation | Function) -> dict[int, int]:
    """For each output that has one, the last free input of its form, or else that overlaps it.

    Where that leaves an output over, those of an input's own form choose first.
    """
    inputs, outputs = _signature(subject)
    members, backwards = spec.grammar.members, range(len(outputs))[::-1]

    def matched(order: Iterable[int]) -> dict[int, int]:
        replaced: dict[int, int] = {}
        for index in order:
            fitting = [i for i, own in enumerate(inputs) if members[own] & members[outputs[index]]]
            if free := [i for i in fitting if i not in replaced.values()]:
                replaced[index] = max((inputs[i] == outputs[index], i) for i in free)[1]
        return replaced

    plain = matched(backwards)
    return (
        plain
        if len(plain) == len(outputs)
        else matched(sorted(backwards, key=lambda i: outputs[i] not in inputs))
    )
