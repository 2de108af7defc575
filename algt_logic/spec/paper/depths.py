"""The depth of each metavariable, and whether each `...` has a sequence to step through."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ...support.errors import Diagnostic, error
from ...support.source import Span
from ...support.wording import one_of
from .. import typed
from .known import Known


class _Use(NamedTuple):
    """A metavariable or `_`, and the `...` around it, the outermost first."""

    name: str
    span: Span
    dots: tuple[typed.Repeat | typed.Each, ...]


def sorts_in(known: Known, parts: Iterable[Any]) -> typed.Sorts | Diagnostic:
    """`parts` are all the terms and premises of a rule, clause, property or pattern."""
    repeats: dict[Span, tuple[typed.Repeat | typed.Each, int]] = {}
    uses = [use for part in parts for use in _uses(part, (), repeats)]
    fewest: dict[str, _Use] = {}
    for use in uses:
        if use.name != "_" and len(use.dots) < len(fewest.setdefault(use.name, use).dots):
            fewest[use.name] = use
    stepping = {dots.span for use in uses for dots in _stepping(use, fewest)}
    for dots, outer in repeats.values():
        if dots.span not in stepping:
            inside = [use for use in uses if use.name != "_" and any(one is dots for one in use.dots)]
            return _no_sequence(dots, outer, {use.name: fewest[use.name] for use in inside})
    return {name: known.sort_of(name)._replace(depth=len(use.dots)) for name, use in fewest.items()}


def shallowest(name: str, parts: Iterable[Any]) -> Span | None:
    """Where a metavariable has the fewest dots."""
    found = [use for part in parts for use in _uses(part, (), {}) if use.name == name]
    return min(found, key=lambda use: len(use.dots)).span if found else None


def _stepping(use: _Use, fewest: Mapping[str, _Use]) -> Iterable[typed.Repeat | typed.Each]:
    """The dots that a use gives their length. `_` gives a premise none, as it has no list to match."""
    if use.name == "_":
        return (dots for dots in use.dots if isinstance(dots, typed.Repeat))
    return use.dots[: len(fewest[use.name].dots)]


def _uses(
    part: Any,
    dots: tuple[typed.Repeat | typed.Each, ...],
    repeats: dict[Span, tuple[typed.Repeat | typed.Each, int]],
) -> Iterator[_Use]:
    if isinstance(part, typed.Variable | typed.Plugged | typed.Wildcard):
        yield _Use(getattr(part, "name", "_"), part.span, dots)
    if isinstance(part, typed.Repeat | typed.Each):
        repeats[part.span] = part, len(dots)
        dots = (*dots, part)
    for inner in typed.inside(part):
        yield from _uses(inner, dots, repeats)


def _no_sequence(dots: typed.Repeat | typed.Each, outer: int, shallow: Mapping[str, _Use]) -> Diagnostic:
    said = f"{dots.span.brief} repeats no sequence"
    if not shallow:
        return error("no-typing", f"{said}; expected a metavariable under the dots", dots.span)
    # The use with the most dots is the nearest to being right.
    most = max(len(use.dots) for use in shallow.values())
    suspects = [use for use in shallow.values() if len(use.dots) == most]
    places = one_of((f"{use.name} at {use.span.line}:{use.span.column}" for use in suspects), "and", most=4)
    has = "has" if len(suspects) == 1 else "have"
    lack = "too few dots, and the outer ones step first" if most else "no dots"
    fix = f"write {'... ' * (outer + 1 - most)}there, or remove these dots"
    return error("no-typing", f"{said}, as {places} {has} {lack}; {fix}", dots.span)
