"""The states that a machine can reach, numbered breadth first, with the steps between them."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing, suppress
from typing import NamedTuple, TypeAlias

from ..compiler.backends.proofs import goal_term
from ..compiler.prolog import Struct, Term, listed, numbered, struct
from ..grammar.trees import Tree, has_holes
from ..spec.typed import Relation
from .derivations import Divergence
from .machines import Clashes, Machine, State
from .runner import Bounds, Limit, StoppedError

Step: TypeAlias = tuple[int, State, tuple[str, ...], tuple[Tree, ...]]
"""The number of the next state, that state as this step spells it, and the rules and labels of the step."""


class Row(NamedTuple):
    """The steps from one state. The `doubt` and `clashes` are as `Machine.steps` gives them."""

    state: State
    steps: list[Step]
    doubt: Divergence | Limit | None = None
    clashes: Clashes = ()


class Space:
    """States that differ only in bound names are one, which is spelled as it was first reached."""

    def __init__(self, machine: Machine, start: State, every_branch: bool) -> None:
        self._machine = machine
        self._every_branch = every_branch
        self._done = 0
        self.states = [start]

    def rows(self, bounds: Callable[[], Bounds], most: Callable[[], int]) -> Generator[Row, None, None]:
        """A row for each state. It may lack the steps after the first `most`."""
        if isinstance(relation := self._machine.subject, Relation) and not has_holes(self.states[0]):
            with suppress(StoppedError):
                yield from self._explored(relation, bounds())
        machine, states = self._machine, self.states
        numbers = (
            {machine.key(state): n for n, state in enumerate(states)} if self._done < len(states) else {}
        )
        while self._done < len(states):
            state, steps = states[self._done], list[Step]()
            found = machine.steps(state, bounds(), most(), self._every_branch)
            for successor in found.successors:
                steps.append((numbers.setdefault(machine.key(successor.state), len(states)), *successor))
                states += [successor.state] if steps[-1][0] == len(states) else []
            self._done += 1
            yield Row(state, steps, found.doubt, found.clashes)

    def _explored(self, relation: Relation, bounds: Bounds) -> Generator[Row, None, None]:
        """The rows that prolog/forward/algt_spaces.pl finds without asking back, which are mostly all."""
        runner, states = self._machine.prover(self._every_branch).runner, self.states
        terms, equations = runner.encoding.encode(states[0])
        goal = struct("explore", goal_term(relation.symbol, terms), self._description(relation))
        tree, rules = runner.encoding.tree, runner.spec.rules
        spellings, kinds = [(0, states[0])], list[tuple[tuple[str, ...], tuple[Tree, ...]]]()
        with closing(
            runner.answers(["forward", "spaces"], goal, equations, bounds, is_stream=True)
        ) as batches:
            for _, rows, news, _ in batches:
                for sort, first, *others in news:
                    if sort == "kind":
                        kinds.append((tuple(rules[rule].name for rule in first), tuple(map(tree, others[0]))))
                        continue
                    spellings.append((first, tuple(map(tree, others))))
                    if first == len(states):
                        states.append(spellings[-1][1])
                for row in rows:
                    self._done += 1
                    steps = [spellings[row[at]] + kinds[row[at + 1]] for at in range(0, len(row), 2)]
                    yield Row(states[self._done - 1], steps)

    def _description(self, relation: Relation) -> Term:
        inputs, outputs = numbered("Input", len(relation.inputs)), numbered("Output", len(relation.outputs))
        after, labels = self._machine.placed(inputs, outputs)
        goal, following = (goal_term(relation.symbol, terms) for terms in (inputs, after))
        step = struct("step", goal, struct("out", *outputs), following, listed(labels))
        return struct("machine", step, listed(map(Struct, sorted(self._machine.step_relations))))
