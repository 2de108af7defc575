"""The warnings about functions: partial-function, dead-clause, loose-result and never-returns."""

from __future__ import annotations

from collections.abc import Iterator

from ..grammar.forms import Grammar
from ..grammar.trees import Tree
from ..spec import typed
from ..support.errors import Diagnostic, warning
from ..support.graphs import cycles, reachable
from ..support.wording import one_of
from .domains.budget import Budget
from .domains.coverage import Coverage, Coverer
from .domains.paper.coverage import coverer_for
from .domains.shape_text import writer_for
from .domains.shapes import exactly
from .inspection import Inspection

STEPS_PER_FUNCTION = 250_000
_STEPS_PER_SPEC = 600_000
_STEPS_AT_LEAST = 2_000
"""What a function still gets when others have used up the spec's steps."""
_MOST_SHAPES = 10


def function_warnings(inspection: Inspection) -> Iterator[Diagnostic]:
    spec, budget, spare = inspection.spec, Budget(0), _STEPS_PER_SPEC
    coverer = coverer_for(spec, budget)
    for function in spec.functions.values():
        budget.left = allowed = max(_STEPS_AT_LEAST, min(STEPS_PER_FUNCTION, spare))
        with inspection.guard(function.name):
            coverage = coverer.coverage(function)
            if coverage.values:
                yield from _loose_result(spec.grammar, function, coverage)
            elif reason := _why_it_never_returns(spec, function, coverage):
                message = f"{function.name} never returns a result: {reason}"
                yield warning("never-returns", message, function.span)
            with inspection.guard(function.name):
                yield from _partial_function(inspection, function, coverage)
            yield from _dead_clauses(coverer, function, coverage)
        spare -= allowed - budget.left


def _partial_function(
    inspection: Inspection, function: typed.Function, coverage: Coverage
) -> Iterator[Diagnostic]:
    name, fix = function.name, "add a clause, with !error(...) if such a call is a mistake"
    if coverage.unmatched and function.clauses:
        writer = writer_for(inspection.spec)
        calls = [call for row in coverage.unmatched for call in writer.calls(function, row)]
        if len(calls) > _MOST_SHAPES:
            calls[_MOST_SHAPES:] = [f"and {len(calls) - _MOST_SHAPES:,} more"]
        message = "\n".join([f"{name} has no clause for these arguments; {fix}:", *calls])
        yield warning("partial-function", message, function.span)
    elif coverage.values and (failing := _failing(inspection, function, coverage)) is not None:
        call = (
            f"{name}({', '.join(map(inspection.text, failing, function.parameters))})"
            if inspection.spec.is_paper
            else writer_for(inspection.spec).calls(function, tuple(map(exactly, failing)))[0]
        )
        message = f"{name} has no result for some arguments, such as {call}; {fix}"
        yield warning("partial-function", message, function.span)


def _failing(inspection: Inspection, function: typed.Function, coverage: Coverage) -> tuple[Tree, ...] | None:
    """Sets of trees say too little about runs and `where`, so in paper notation real calls decide."""
    if coverage.failing is not None or not inspection.spec.is_paper:
        return coverage.failing
    if inspection.allowances.allows("partial-function", function.span):
        return None
    return next(
        (one for one in coverage.doubtful if inspection.trials.apply(function.name, one) is None), None
    )


def _dead_clauses(coverer: Coverer, function: typed.Function, coverage: Coverage) -> Iterator[Diagnostic]:
    interpreter = coverer.interpreter
    for index, (clause, inputs, _, _) in enumerate(coverage.clauses):
        if inputs:
            continue
        own = interpreter.attempt(clause, interpreter.domain(function.name)).taken
        if own is None:
            reason = "no arguments match its patterns; correct or remove it"
        else:
            lines = [
                str(earlier.clause.span.line)
                for earlier in coverage.clauses[:index]
                if earlier.inputs and interpreter.attempt(earlier.clause, own).taken is not None
            ]
            takers = f"clause on line {lines[0]} takes" if len(lines) == 1 else "earlier clauses take"
            if len(set(lines)) > 1:
                takers = f"clauses on lines {one_of(lines, 'and', most=6)} take"
            reason = f"the {takers} all its arguments; move it up, or remove it"
        yield warning("dead-clause", f"this clause of {function.name} is never used: {reason}", clause.span)


def smaller_result(grammar: Grammar, function: typed.Function, coverage: Coverage) -> str | None:
    """The smallest form below the declared one that holds every result. A subset is as small as wanted."""
    if len(function.parameters) in function.subsets:
        return None
    members, returned = grammar.members, coverage.values.constructors
    smaller = [name for name in members if returned <= members[name] < members[function.result]]
    smaller = [name for name in smaller if name in grammar.named_forms or name in grammar.builtins]
    return min(smaller, key=lambda name: len(members[name]), default=None) if returned else None


def _loose_result(grammar: Grammar, function: typed.Function, coverage: Coverage) -> Iterator[Diagnostic]:
    if smaller := smaller_result(grammar, function, coverage):
        message = (
            f"{function.name} is declared to give {function.result}, but its result is always "
            f"of form {smaller}; declare {smaller} as its result"
        )
        yield warning("loose-result", message, function.span)


def _why_it_never_returns(spec: typed.Spec, function: typed.Function, coverage: Coverage) -> str | None:
    def called(name: str) -> list[str]:
        return [term.function for term in spec.functions[name].terms() if isinstance(term, typed.Call)]

    if not function.clauses:
        return "it has no clauses; add one"
    if cycles(reachable([function.name], called), called):
        return "each call fails or calls on without end; add a clause that ends the recursion, or move it up"
    # A function that only raises an !error is there to do so.
    if any(clause.body.raises for clause in coverage.clauses):
        return None
    return "each of its clauses fails; add one that gives a result"
