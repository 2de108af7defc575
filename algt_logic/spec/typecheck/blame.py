"""Moves each error that a changes file causes elsewhere to the change that causes it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache

from ...support.errors import Diagnostic, error
from ...support.source import Span
from .. import syntax
from .causes import likewise


def blame(
    diagnostics: Iterable[Diagnostic],
    history: Sequence[syntax.Change],
    errors_of: Callable[[syntax.SpecFile], Iterable[Diagnostic]],
    from_reading: Collection[Diagnostic],
) -> Iterator[Diagnostic]:
    @cache
    def errors_before(step: int) -> set[tuple[str, Span]]:
        return {(found.code, found.span) for found in errors_of(history[step].before)}

    def cause(found: Diagnostic) -> Span | None:
        if found.severity != "error" or not history or found in from_reading:
            return None
        key = (found.code, found.span)
        if found.span.source == history[-1].span.source or key in errors_before(0):
            return None
        step = history[bisect_left(range(len(history)), True, 1, key=lambda n: key in errors_before(n)) - 1]
        return None if step.span.source == found.span.source else step.span

    broken: dict[tuple[Span, str], list[Diagnostic]] = {}
    for found in diagnostics:
        if change := cause(found):
            broken.setdefault((change, found.code), []).append(found)
        else:
            yield found
    for (change, code), (first, *others) in broken.items():
        yield error(code, f"this change breaks {first.span}: {first.message}{likewise(others)}", change)
