"""What a function does, clause by clause: the answer to `check --function`."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..spec import typed
from ..support.display import printable
from .domains.budget import Budget, OverBudgetError
from .domains.coverage import Coverer
from .domains.shape_text import write_call, write_shape
from .domains.shapes import Row, Shape, exactly
from .function_warnings import STEPS_PER_FUNCTION, smaller_result

_STEPS = 4 * STEPS_PER_FUNCTION
_MOST_LINES = 20


class ClauseReport(NamedTuple):
    """`inputs` and `returns` may hold too much, never too little. A clause with no inputs is never used.

    `is_conditional` tells that a repeated variable, a call or a context may refuse some of the inputs.
    """

    line: int
    text: str
    inputs: tuple[str, ...]
    is_conditional: bool
    returns: str | None
    may_fail: bool


class FunctionReport(NamedTuple):
    """The inputs in `falls_through` surely have no result; if it `may_fail`, others may have none either."""

    function: str
    parameters: tuple[str, ...]
    result: str
    clauses: tuple[ClauseReport, ...]
    falls_through: tuple[str, ...]
    may_fail: bool
    returns: str | None
    smallest_result: str | None

    def as_json(self) -> dict[str, object]:
        return {**self._asdict(), "clauses": [clause._asdict() for clause in self.clauses]}

    def __str__(self) -> str:
        lines = [f"{self.function} : {' -> '.join([*self.parameters, self.result])}"]
        for clause in self.clauses:
            lines += ["", f"line {clause.line}: {clause.text}", *_clause_lines(clause)]
        lines += ["", "in all", *_labelled("returns", [self.returns or "nothing"])]
        if self.smallest_result not in (None, self.result):
            lines += _labelled("", [f"which is always of form {self.smallest_result}"])
        without_example = "perhaps some inputs, where a clause fails" if self.may_fail else "no input"
        lines += _labelled("fails for", self.falls_through or [without_example])
        return "\n".join(map(printable, lines))


def report_function(spec: typed.Spec, function: typed.Function) -> FunctionReport | None:
    """None if the function is too intricate for the analysis to finish."""
    name, grammar = function.name, spec.grammar
    coverer = Coverer(spec, Budget(_STEPS))

    def calls(rows: Iterable[Row]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(write_call(grammar, name, row, function.parameters) for row in rows))

    def reaching(rows: tuple[Row, ...]) -> tuple[str, ...]:
        # Regrouped trees are shown only where nothing else gets through.
        written = [coverer.written.narrowed(row, coverer.written.places.parameters[name]) for row in rows]
        return calls([row for row in written if row is not None] or rows)

    def values(shape: Shape) -> str | None:
        return write_shape(grammar, coverer.interpreter.shapes.cut(shape, 3), function.result) or None

    try:
        coverage = coverer.coverage(function)
        clauses = tuple(
            ClauseReport(
                clause.span.line,
                " ".join(re.split(r"\s*[\t\n]\s*", clause.span.text)),
                reaching(inputs),
                not is_sure,
                values(body.values),
                body.fails,
            )
            for clause, inputs, is_sure, body in coverage.clauses
        )
        returns = values(coverage.values)
    except OverBudgetError:
        return None
    failing = [] if coverage.failing is None else [tuple(map(exactly, coverage.failing))]
    smallest = smaller_result(grammar, function, coverage) or (function.result if returns else None)
    falls_through = calls(coverage.unmatched or failing)
    return FunctionReport(
        name,
        function.parameters,
        function.result,
        clauses,
        falls_through,
        coverage.may_fail,
        returns,
        smallest,
    )


def _clause_lines(clause: ClauseReport) -> Iterator[str]:
    if not clause.inputs:
        yield from _labelled("takes", ["nothing: it is never used"])
        return
    yield from _labelled("may take" if clause.is_conditional else "takes", clause.inputs)
    yield from _labelled("returns", [clause.returns or "nothing"])
    if clause.may_fail:
        yield from _labelled(
            "", [f"{'or' if clause.returns else 'as it'} fails, and the input falls through"]
        )


def _labelled(label: str, texts: Iterable[str]) -> list[str]:
    lines = list(texts)
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"and {len(lines) - _MOST_LINES:,} more"]
    return [f"  {'' if index else label:<10} {line}" for index, line in enumerate(lines)]
