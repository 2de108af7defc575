"""Prolog as data. Text from a spec or program only ever becomes an atom or a string in these terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias


class Var(NamedTuple):
    """`name` is a valid variable name; `_` is a new variable at each place."""

    name: str


class Struct(NamedTuple):
    """A compound term, or an atom if it has no arguments."""

    name: str
    arguments: tuple[Term, ...] = ()


Term: TypeAlias = "Var | Struct | int | str"
"""A Python string is a Prolog string."""
Terms: TypeAlias = Sequence[Term]


class Clause(NamedTuple):
    head: Struct
    body: tuple[Term, ...] = ()


ANY = Var("_")
NIL = Struct("[]")
CONS = "[|]"
TRUE, FAIL, CUT = Struct("true"), Struct("fail"), Struct("!")
_LONGEST_RUN = 16


def struct(name: str, *arguments: Term) -> Struct:
    return Struct(name, arguments)


def fact(name: str, *arguments: Term) -> Clause:
    return Clause(Struct(name, arguments))


def numbered(stem: str, count: int) -> list[Term]:
    return [Var(f"{stem}{number}") for number in range(1, count + 1)]


def listed(items: Iterable[Term], tail: Term = NIL) -> Term:
    for item in reversed(list(items)):
        tail = Struct(CONS, (item, tail))
    return tail


def unify(left: Term, right: Term) -> Struct:
    return struct("=", left, right)


def folded(operator: str, operands: Iterable[Term]) -> Term:
    """`operator` is associative. A long run is halved, as the writer recurses on a term's depth."""
    run = list(operands)
    if len(run) > _LONGEST_RUN:
        run = [folded(operator, run[: len(run) // 2]), folded(operator, run[len(run) // 2 :])]
    return reduce(lambda left, right: struct(operator, left, right), run)


def conjunction(goals: Iterable[Term]) -> Term:
    *earlier, joined = [*goals] or [TRUE]
    for goal in reversed(earlier):
        joined = struct(",", goal, joined)
    return joined


def if_else(condition: Iterable[Term], then: Iterable[Term], otherwise: Iterable[Term]) -> Struct:
    return struct(";", struct("->", conjunction(condition), conjunction(then)), conjunction(otherwise))


def occurrences(terms: Iterable[Term]) -> Iterator[Var]:
    """The named variables, left to right, as often as they occur."""
    pending = list(terms)[::-1]
    while pending:
        term = pending.pop()
        if isinstance(term, Struct):
            pending.extend(reversed(term.arguments))
        elif isinstance(term, Var) and term != ANY:
            yield term


def variables(terms: Iterable[Term]) -> list[Var]:
    return list(dict.fromkeys(occurrences(terms)))


def substituted(term: Term, replace: Callable[[Var], Term]) -> Term:
    if isinstance(term, Var):
        return term if term == ANY else replace(term)
    # A list may be longer than Python's stack is deep.
    items = []
    while isinstance(term, Struct) and term.name == CONS and len(term.arguments) == 2:
        items.append(substituted(term.arguments[0], replace))
        term = term.arguments[1]
    if items:
        return listed(items, substituted(term, replace))
    if isinstance(term, Struct) and term.arguments:
        return Struct(term.name, tuple(substituted(argument, replace) for argument in term.arguments))
    return term
