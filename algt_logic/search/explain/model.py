"""An explanation, in the language's own syntax. JSON has the same fields."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from ...support.source import Span

Cause: TypeAlias = Literal[
    "no-rule",
    "wrong-form",
    "mismatch",
    "conflict",
    "side-condition",
    "no-subterm",
    "no-clause",
    "error",
    "builtin",
    "unbound",
    "divergent",
    "loop",
    "stuck",
    "premise",
    "limit",
    "unparsable",
]


class Conclusion(NamedTuple):
    """What one rule concludes for a divergent goal."""

    rule: str
    line: int
    conclusion: str


class Attempt(NamedTuple):
    """How far one rule, or one clause of a function, got.

    `written` is the part of the spec at which it stopped, in premise number `premise` (from 1; None for
    the conclusion). `proved` lists the premises before that, and `below` the goal that failed there.
    """

    rule: str
    file: str
    line: int
    premise: int | None
    written: str
    cause: Cause
    message: str
    needed: str | None = None
    found: str | None = None
    proved: tuple[str, ...] = ()
    conclusions: tuple[Conclusion, ...] = ()
    below: Goal | None = None


class Goal(NamedTuple):
    """A goal or call without a result, with its attempts, the furthest first.

    `omitted` counts the goals that are left out between this one and the one above.
    """

    text: str
    is_call: bool
    omitted: int
    attempts: tuple[Attempt, ...]


class Explanation(NamedTuple):
    """`cause` and `message` give the root cause; `goal` leads down to it.

    `place` is the subterm of the user's program at fault, `stuck` the term that evaluation ended on,
    `calls` the call stack of a failed function, and `rules` those that a stopped search was in.
    Where no rule or clause fits, `near` has those that come closest.
    """

    cause: Cause
    message: str
    goal: Goal | None = None
    place: Span | None = None
    stuck: str | None = None
    calls: tuple[str, ...] = ()
    conclusions: tuple[Conclusion, ...] = ()
    rules: tuple[str, ...] = ()
    near: tuple[Attempt, ...] = ()
