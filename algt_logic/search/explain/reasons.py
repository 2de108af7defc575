"""Why a goal or a call has no result, as data. render/explanations.py puts it into words."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from ...grammar.trees import Tree
from ...support.source import Span
from ..derivations import Derivation, Divergence, Question
from ..runner import Limit, Waiting

Kind: TypeAlias = Literal[
    "no-proof",  # Nothing more is known.
    "no-fit",  # No rule or clause has the shape of the `question`.
    "wrong-form",  # `found`, an input of the `question`, is not of the form `name`.
    "misfit",  # The head has `needed` where the input has `found`.
    "searched",  # The rule was skipped, as it has failed inside the hole.
    "unbound",  # Nothing binds the variable `name`.
    "no-subterm",  # No part of `found` fits the context `name`.
    "condition",  # A side condition has `found` where it has `needed`, or needs the form `name`.
    "mismatch",  # The same for a pattern; `output` says which premise gave `found`.
    "conflict",  # The same for the variable `name`, which stands twice.
    "false",  # The side `condition` does not hold; a `not` may have a `witness` against it.
    "contested",  # The `condition` negates a goal that is divergent.
    "lengths",  # The sequences of `name`, a text with `...`, have the `lengths`.
    "no-instance",  # The text `name` has no instance.
    "builtin",  # The builtin `name` has no result for the `arguments`; `found` is no number.
    "premise",  # The `question` has no result.
    "woken",  # A test that was `waiting` for an unknown fails once that is filled.
    "loop",  # The `question` needs itself.
    "divergent",  # A premise has a `divergence`.
]


class Output(NamedTuple):
    """What the `relation` gives for `subject`, its principal input. Only one of several has a `position`."""

    relation: str
    subject: Tree
    position: int | None


class Clash(NamedTuple):
    """The parts that keep two trees with unknowns from being equal. If it `is_circular`, the first is an
    unknown that stands inside the second.
    """

    needed: Tree
    found: Tree
    is_circular: bool = False


class Reason(NamedTuple):
    """Why the rule `owner`, or that function's `clause` (from 0), stopped."""

    kind: Kind
    owner: str = ""
    clause: int | None = None
    name: str = ""
    needed: Tree | None = None
    found: Tree | None = None
    output: Output | None = None
    arguments: tuple[Tree, ...] = ()
    question: Question | None = None
    divergence: Divergence | None = None
    condition: Derivation | None = None
    witness: Derivation | None = None
    lengths: tuple[tuple[str, int], ...] = ()
    given: tuple[tuple[str, Tree], ...] = ()
    """The metavariables of a pattern with runs that have a value already."""
    clash: Clash | None = None
    waiting: Waiting | None = None


class Try(NamedTuple):
    """A rule or clause that stopped at `span`, in the part that is `written`: its `premise` with that index,
    or else its conclusion. It has `proved` the premises before that, and `below` is what failed there.
    """

    reason: Reason
    span: Span
    written: Span
    premise: int | None = None
    proved: tuple[Derivation, ...] = ()
    below: Failure | None = None


class Failure(NamedTuple):
    """The furthest try comes first. `omitted` counts the goals between this one and the one above."""

    question: Question
    omitted: int
    tries: tuple[Try, ...]


class Diagnosis(NamedTuple):
    """The `root` cause, to which `failure` leads down by way of the `calls`.

    `place` is the subterm of the user's program at fault, and `stuck` the term that evaluation ended on.
    `test` is a premise without outputs on the way. `near` has the rules that come closest to fitting.
    """

    root: Reason
    failure: Failure | None = None
    place: Span | None = None
    stuck: Tree | None = None
    calls: tuple[Question, ...] = ()
    test: Reason | None = None
    near: tuple[Try, ...] = ()


class Undiagnosed(NamedTuple):
    """There is no result, but the search for the reason met a limit."""

    limit: Limit


Why: TypeAlias = Diagnosis | Undiagnosed | Divergence | Limit
