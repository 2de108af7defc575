"""Which inputs get past the clauses of a function in paper notation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ....grammar.trees import Tree
from ....spec import typed
from ..budget import Budget
from ..coverage import EXAMPLES_PER_ROW, Coverer
from ..examples import size
from ..interpreter import Attempt, Interpreter
from ..shapes import Row
from .examples import PaperExamples
from .interpreter import PaperInterpreter
from .matching import Matcher


def coverer_for(spec: typed.Spec, budget: Budget) -> Coverer:
    return PaperCoverer(spec, budget) if spec.is_paper else Coverer(Interpreter(spec, budget))


class PaperCoverer(Coverer):
    interpreter: PaperInterpreter

    def __init__(self, spec: typed.Spec, budget: Budget) -> None:
        super().__init__(PaperInterpreter(spec, budget))
        self._examples = PaperExamples(spec)
        self._matcher = Matcher(spec, budget)

    def _inputs(self, function: typed.Function, rows: Sequence[Row]) -> Iterator[tuple[Tree, ...]]:
        cases = [case for row in rows for case in self._cases(row) or [row]]
        found = {trees: None for case in cases for trees in self._members(function, case)}
        return iter(sorted(found, key=lambda trees: sum(map(size, trees))))

    def _members(self, function: typed.Function, row: Row) -> Iterator[tuple[Tree, ...]]:
        """Examples of the row that are in the subsets of the signature."""
        subsets = [(at, name) for at, name in function.subsets.items() if at < len(row)]
        for trees in self._examples.of_row(row, EXAMPLES_PER_ROW):
            if all(self._matcher.is_in(name, trees[at]) for at, name in subsets):
                yield trees

    def _leaks(self, attempt: Attempt) -> bool:
        """What a subset leaves of a form is no shape, so even a final clause may seem to hand on its own."""
        return attempt.taken is not None

    def _unmatched(self, function: typed.Function) -> tuple[Row, ...]:
        """Those that go wrong only inside a subset or a run are shown if there are no others."""
        interpreter = self.interpreter
        extents = [interpreter.extent(clause)[0] for clause in function.clauses]
        for unfoldings in range(3):
            rows = interpreter.shapes.minus([interpreter.domain(function.name)], extents, unfoldings)
            if found := [row for row in rows if next(self._members(function, row), None) is not None]:
                return tuple(found)
        return ()
