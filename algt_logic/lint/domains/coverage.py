"""Which inputs reach each clause of a function, and which get past them all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ...grammar.trees import Tree
from ...spec import typed
from .examples import Examples
from .flow import written_places
from .interpreter import Attempt, Interpreter, Outcome
from .shapes import NOTHING, Row, Shape, Shapes, exactly

_MOST_CASES = 64
EXAMPLES_PER_ROW = 24
_MOST_EXAMPLES = 120

_Inputs = tuple[Tree, ...]


class ClauseCoverage(NamedTuple):
    """`inputs` holds all that the clause may be used for; it is empty only if the clause is never used."""

    clause: typed.Clause
    inputs: tuple[Row, ...]
    is_sure: bool
    body: Outcome


class Coverage(NamedTuple):
    """`unmatched` holds inputs that surely match no clause. `failing` is one that matches, to no avail.

    The `doubtful` inputs raise no `!error`, and only a real call can tell whether they have a result.
    """

    clauses: tuple[ClauseCoverage, ...]
    values: Shape
    may_fail: bool
    unmatched: tuple[Row, ...]
    failing: tuple[Tree, ...] | None
    doubtful: Sequence[tuple[Tree, ...]]


class Coverer:
    def __init__(self, interpreter: Interpreter) -> None:
        spec = interpreter.spec
        self.interpreter = interpreter
        self.written = Shapes(spec, written_places(spec), interpreter.budget)
        self._shapes = self.interpreter.shapes
        self._examples = Examples(spec.grammar)

    def coverage(self, function: typed.Function) -> Coverage:
        rows = [self.interpreter.domain(function.name)]
        clauses, values = [], NOTHING
        # The clauses that may hand on some of what they take.
        leaking: list[typed.Clause] = []
        for clause in function.clauses:
            attempts = [(row, self.interpreter.attempt(clause, row)) for row in rows]
            clauses.append(self._clause_coverage(clause, [attempt for _, attempt in attempts], leaking))
            values = self._shapes.join(values, clauses[-1].body.values)
            rows = [
                rest for row, tried in attempts for rest in self.interpreter.passed_on(clause, row, tried)
            ]
            if any(self._leaks(attempt) for _, attempt in attempts):
                leaking.append(clause)
        rows = [row for row in rows if self._may_get_past(leaking, row, None)]
        unmatched = self._unmatched(function) if rows else ()
        failing, doubtful = self._failing(function, () if unmatched else rows)
        return Coverage(tuple(clauses), values, bool(rows), unmatched, failing, doubtful)

    def _leaks(self, attempt: Attempt) -> bool:
        return attempt.taken is not None and not attempt.is_final

    def _clause_coverage(
        self, clause: typed.Clause, attempts: Sequence[Attempt], leaking: Sequence[typed.Clause]
    ) -> ClauseCoverage:
        inputs, is_sure, body = [], True, Outcome()
        for taken, is_surely_matched, outcome in attempts:
            if taken is not None and self._may_get_past(leaking, taken, clause):
                inputs.append(taken)
                is_sure &= is_surely_matched
                values = self._shapes.join(body.values, outcome.values)
                body = Outcome(values, body.fails or outcome.fails, body.raises or outcome.raises)
        return ClauseCoverage(clause, tuple(inputs), is_sure, body)

    def _may_get_past(self, earlier: Sequence[typed.Clause], row: Row, target: typed.Clause | None) -> bool:
        """A clause that is unsure of a whole row may be sure of each case of it, so try those one by one."""
        pending = [row]
        for _ in range(_MOST_CASES):
            if not pending or not earlier:
                break
            for rest in self._past(earlier, pending.pop(), target):
                cases = self._cases(rest)
                if cases is None:
                    return True
                pending += cases
        return bool(pending)

    def _past(self, earlier: Sequence[typed.Clause], row: Row, target: typed.Clause | None) -> list[Row]:
        if target and self.interpreter.attempt(target, row).taken is None:
            return []
        rows = [row]
        for clause in earlier:
            repeats_hold = target is not None and _repeats_follow(clause, target)
            attempts = [(row, self.interpreter.attempt(clause, row, repeats_hold)) for row in rows]
            rows = [
                rest for row, tried in attempts for rest in self.interpreter.passed_on(clause, row, tried)
            ]
        return rows

    def _cases(self, row: Row) -> list[Row] | None:
        for index, shape in enumerate(row):
            if len(cases := self._shapes.cases(shape)) > 1:
                return [(*row[:index], case, *row[index + 1 :]) for case in reversed(cases)]
        return None

    def _unmatched(self, function: typed.Function) -> tuple[Row, ...]:
        rows = [tuple(map(Shape, self.written.places.parameters[function.name]))]
        for clause in function.clauses:
            rows = [rest for row in rows for rest in self.written.left(row, clause.patterns)]
        return tuple(rows)

    def _failing(self, function: typed.Function, rows: Sequence[Row]) -> tuple[_Inputs | None, list[_Inputs]]:
        """An input for which no clause gives a result, and none raises an `!error`; or else the doubtful."""
        doubtful = []
        for trees in islice(self._inputs(function, rows), _MOST_EXAMPLES):
            outcome = self.interpreter.outcome(function.name, tuple(map(exactly, trees)))
            if outcome == Outcome(fails=True):
                return trees, []
            if outcome.fails and not outcome.raises:
                doubtful.append(trees)
        return None, doubtful

    def _inputs(self, function: typed.Function, rows: Sequence[Row]) -> Iterator[tuple[Tree, ...]]:
        for row in rows:
            written = self.written.narrowed(row, self.written.places.parameters[function.name])
            if written is not None:
                yield from self._examples.of_row(written, EXAMPLES_PER_ROW)


def _repeats_follow(earlier: typed.Clause, later: typed.Clause) -> bool:
    """Whether `later` repeats a variable in all the places where `earlier` repeats one."""
    opposite: dict[str, list[str | None]] = {}

    def walk(pattern: typed.Term, other: typed.Term | None) -> None:
        if typed.is_run(pattern):
            pattern, other = typed.parts_of(pattern)[0], None
        own, theirs = typed.facets(pattern), typed.facets(other) if other else typed.Facets()
        if own.items is not None:
            ours, others = typed.rigid_start(own.items), typed.rigid_start(theirs.items or ())
            for index, item in enumerate(own.items):
                walk(item, others[index] if index < min(len(ours), len(others)) else None)
        if own.name and not own.hole:
            opposite.setdefault(own.name, []).append(None if theirs.hole else theirs.name)
        for index, child in enumerate(own.children):
            walk(child, theirs.children[index] if theirs.constructor is own.constructor else None)

    for pair in zip(earlier.patterns, later.patterns, strict=True):
        walk(*pair)
    return all(len(names) == 1 or (None not in names and len(set(names)) == 1) for names in opposite.values())
