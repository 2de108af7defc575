"""What a function does, clause by clause: the answer to `check --function`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from ..spec import typed
from .domains.budget import Budget, OverBudgetError
from .domains.paper.coverage import coverer_for
from .domains.shape_text import writer_for
from .domains.shapes import Row, Shape, exactly
from .function_warnings import STEPS_PER_FUNCTION, smaller_result

_STEPS = 4 * STEPS_PER_FUNCTION


class ClauseProfile(NamedTuple):
    """`inputs` and `returns` may hold too much, never too little. A clause with no inputs is never used.

    `is_conditional` tells that a repeated variable, a call or a context may refuse some of the inputs.
    """

    line: int
    text: str
    inputs: tuple[str, ...]
    is_conditional: bool
    returns: str | None
    may_fail: bool


class FunctionProfile(NamedTuple):
    """The inputs in `falls_through` surely have no result; if it `may_fail`, others may have none either."""

    function: str
    parameters: tuple[str, ...]
    result: str
    clauses: tuple[ClauseProfile, ...]
    falls_through: tuple[str, ...]
    may_fail: bool
    returns: str | None
    smallest_result: str | None


def profile_function(spec: typed.Spec, function: typed.Function) -> FunctionProfile | None:
    """None if the function is too intricate for the analysis to finish."""
    with suppress(OverBudgetError, RecursionError, MemoryError):
        return _profile(spec, function)
    return None


def _profile(spec: typed.Spec, function: typed.Function) -> FunctionProfile:
    name, grammar = function.name, spec.grammar
    coverer, writer = coverer_for(spec, Budget(_STEPS)), writer_for(spec)

    def calls(rows: Iterable[Row]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(call for row in rows for call in writer.calls(function, row)))

    def reaching(rows: tuple[Row, ...]) -> tuple[str, ...]:
        # Regrouped trees are shown only where nothing else gets through.
        written = [coverer.written.narrowed(row, coverer.written.places.parameters[name]) for row in rows]
        return calls([row for row in written if row is not None] or rows)

    def values(shape: Shape) -> str | None:
        return writer.values(coverer.interpreter.shapes.cut(shape, 3), function.result) or None

    coverage = coverer.coverage(function)
    clauses = tuple(
        ClauseProfile(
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
    failing = [] if coverage.failing is None else [tuple(map(exactly, coverage.failing))]
    *parameters, result = function.declared_forms
    smallest = smaller_result(grammar, function, coverage) or (result if returns else None)
    falls_through = calls(coverage.unmatched or failing)
    signature = (name, tuple(parameters), result)
    return FunctionProfile(*signature, clauses, falls_through, coverage.may_fail, returns, smallest)
