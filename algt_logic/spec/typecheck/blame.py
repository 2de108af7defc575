"""Moves each error that a changes file causes elsewhere to the change that causes it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache

from ...support.errors import Diagnostic, error
from ...support.source import Span
from .. import syntax
from ..paper_source import is_paper
from .causes import likewise


def blame(
    diagnostics: Iterable[Diagnostic],
    history: Sequence[syntax.Change],
    errors_of: Callable[[syntax.SpecFile], Iterable[Diagnostic]],
    from_reading: Collection[Diagnostic],
) -> Iterator[Diagnostic]:
    @cache
    def errors_before(step: int) -> set[tuple[str, object]]:
        return {_key(found) for found in errors_of(history[step].before)}

    def cause(found: Diagnostic) -> Span | None:
        if found.severity != "error" or not history or found in from_reading:
            return None
        key = _key(found)
        if found.file == history[-1].span.source.name or key in errors_before(0):
            return None
        step = history[bisect_left(range(len(history)), True, 1, key=lambda n: key in errors_before(n)) - 1]
        return None if step.span.source.name == found.file else step.span

    broken: dict[tuple[Span, str], list[Diagnostic]] = {}
    for found in diagnostics:
        if change := cause(found):
            broken.setdefault((change, found.code), []).append(found)
        else:
            yield found
    for (change, code), (first, *others) in broken.items():
        yield error(code, f"this change breaks {first.span}: {first.message}{likewise(others)}", change)


def _key(found: Diagnostic) -> tuple[str, object]:
    """A renaming moves an item of paper notation to a copy of its file, where only its line is the same."""
    return found.code, (found.file, found.line) if is_paper(found.span) else found.span
