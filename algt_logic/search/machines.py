"""Relations and functions seen as machines, which take a state to the next ones."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeAlias, TypeVar

from ..grammar.trees import Tree, has_holes
from ..spec.renaming import nameless
from ..spec.typed import Function, Relation
from ..support.errors import UsageError
from .derivations import Derivation, Divergence
from .prover import Prover
from .runner import Bounds, Limit
from .step_relations import has_labels, is_big_step, replaced_inputs, signature

_Item = TypeVar("_Item")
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
        self.forms, outputs = signature(subject)
        self.has_choices = isinstance(subject, Relation) and bool(subject.many)
        self._prover = prover
        self._replaced = replaced_inputs(prover.runner.spec, subject)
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
        prover = self.prover(every_branch)
        found, clashes, doubt = list[Successor](), list[Divergence](), None
        with closing(prover.prove_all(prover.runner.spec.relations[self.name], state, bounds)) as outcomes:
            for outcome in islice(outcomes, most):
                clashes += outcome.clashes
                if isinstance(result := outcome.result, Derivation):
                    found.append(self._successor(state, result.outputs, self._working_rules(result)))
                else:
                    doubt = result
        return Steps(tuple(found), doubt, tuple(clashes))

    def prover(self, every_branch: bool) -> Prover:
        return self._prover.branching if every_branch else self._prover

    def key(self, state: State) -> State:
        """Equal for states that differ at most in the names that they bind."""
        return tuple(nameless(self._prover.runner.spec, tree) for tree in state)

    @cached_property
    def is_big_step(self) -> bool:
        return isinstance(self.subject, Relation) and is_big_step(self._prover.runner.spec, self.subject)

    def placed(
        self, state: Sequence[_Item], outputs: Sequence[_Item]
    ) -> tuple[tuple[_Item, ...], tuple[_Item, ...]]:
        """The next state, and the labels."""
        new = {position: outputs[index] for index, position in self._replaced.items()}
        labels = tuple(outputs[index] for index in self.label_indices)
        return tuple(new.get(position, tree) for position, tree in enumerate(state)), labels

    def _successor(self, state: State, outputs: Sequence[Tree], rules: tuple[str, ...]) -> Successor:
        after, labels = self.placed(state, outputs)
        return Successor(after, rules, labels)

    @cached_property
    def step_relations(self) -> set[str]:
        """One with labels may as well be a typing with effects, so it counts only for a step with labels."""
        spec = self._prover.runner.spec
        return {
            symbol
            for symbol, relation in spec.relations.items()
            if replaced_inputs(spec, relation) and (self.label_forms or not has_labels(spec, relation))
        }

    def _working_rules(self, proof: Derivation) -> tuple[str, ...]:
        """The rules of the step and of the steps inside it, without those of typing premises and the like."""
        rules, pending, seen, steps = [], [proof], set(), self.step_relations
        while pending:
            node = pending.pop()
            if node.rule and node.relation and node.relation.symbol in steps and id(node) not in seen:
                seen.add(id(node))
                rules.append(node.rule.name)
                pending += reversed(node.premises)
        return tuple(rules)
