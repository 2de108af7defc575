"""Why there is no result, in words and in the language's own syntax. JSON has the same fields."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

from ..search.derivations import Divergence
from ..search.explain.reasons import Diagnosis, Failure, Reason, Try, Undiagnosed, Why
from ..search.runner import Limit
from ..spec.builtins import BUILTINS, Gives
from ..spec.typed import Function
from ..support.source import Span
from ..support.wording import counted, one_of
from .limits import limit_text, waiting_text
from .notation import Notation, owner_name

Cause: TypeAlias = Literal[
    "no-rule", "wrong-form", "mismatch", "conflict", "side-condition", "no-subterm", "no-clause", "error",
    "builtin", "unbound", "divergent", "loop", "stuck", "premise", "limit", "unparsable",
]  # fmt: skip
# The characters at which terms are cut: in a diagnosis, in a warning or a property, and in a divergence.
_SHORT, _MEDIUM, _LONG = 70, 200, 400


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


class _Words(NamedTuple):
    cause: Cause
    message: str
    needed: str | None = None
    found: str | None = None


def explanation_of(why: Why | Reason, notation: Notation) -> Explanation:
    """A lone reason is why an alternative of a property is false."""
    match why:
        case Limit():
            return Explanation("limit", limit_text(why, notation), rules=why.rules)
        case Undiagnosed(limit):
            return Explanation(
                "limit", f"there is no proof, but while looking for the reason, {limit_text(limit, notation)}"
            )
        case Divergence():
            return Explanation("divergent", _disagreement(why), conclusions=conclusions(why, notation))
        case Reason():
            cause, message, *_ = _words(why, notation.cut_at(_MEDIUM), is_alternative=True)
            return Explanation(cause, message)
        case Diagnosis():
            return _of_diagnosis(why, notation.cut_at(_SHORT))


def clash_warnings(clashes: Iterable[Divergence], notation: Notation) -> tuple[str, ...]:
    write = notation.cut_at(_MEDIUM).conclusion
    pairs = ([f"{write(node)} by {node.rule.name}" for node in clash.pair if node.rule] for clash in clashes)
    return tuple(f"a divergent premise was taken as failed: {', but '.join(pair)}" for pair in pairs)


def conclusions(
    divergence: Divergence | None, notation: Notation, limit: int = _LONG
) -> tuple[Conclusion, ...]:
    write, nodes = notation.cut_at(limit).conclusion, divergence.candidates if divergence else ()
    return tuple(Conclusion(node.rule.name, node.rule.span.line, write(node)) for node in nodes if node.rule)


def _disagreement(divergence: Divergence) -> str:
    first, second = (node.rule.name for node in divergence.pair if node.rule)
    if first == second:
        return f"{first} applies in two ways, which give different results"
    return f"{first} and {second} both apply, and give different results"


def _of_diagnosis(diagnosis: Diagnosis, notation: Notation) -> Explanation:
    root, failure, place, stuck_at, calls, test, near = diagnosis
    cause, message, *_ = _words(root, notation)
    nearest = tuple(_attempt(one, notation) for one in near if cause in ("no-rule", "no-clause"))
    if test and test.question:
        message = f"{test.owner} needs `{notation.question(test.question)}`, but {message}"
    stuck = notation.term(stuck_at) if stuck_at and cause not in ("divergent", "loop", "error") else None
    if stuck:
        cause, message = "stuck", f"evaluation is stuck at `{stuck}`: {message}"
    goal, stack = failure and _goal(failure, notation), tuple(map(notation.question, calls))
    return Explanation(
        cause, message, goal, place, stuck, stack, conclusions(root.divergence, notation, _SHORT), (), nearest
    )


def _goal(failure: Failure, notation: Notation) -> Goal:
    question, attempts = failure.question, tuple(_attempt(one, notation) for one in failure.tries)
    return Goal(
        notation.question(question), isinstance(question.subject, Function), failure.omitted, attempts
    )


def _attempt(tried: Try, notation: Notation) -> Attempt:
    reason, span = tried.reason, tried.span
    return Attempt(
        owner_name(reason.owner, reason.clause),
        span.source.name,
        span.line,
        None if tried.premise is None else tried.premise + 1,
        tried.written.single_spaced,
        *_words(reason, notation),
        tuple(map(notation.conclusion, tried.proved)),
        conclusions(reason.divergence, notation, _SHORT),
        tried.below and _goal(tried.below, notation),
    )


def _clash_text(reason: Reason, notation: Notation) -> str:
    if reason.clash is None:
        return ""
    needed, found = (f"`{notation.term(tree)}`" for tree in reason.clash[:2])
    if reason.clash.is_circular:
        return f": {needed} would have to contain itself, as {found}"
    return f": {needed} clashes with {found}"


def _words(reason: Reason, notation: Notation, is_alternative: bool = False) -> _Words:
    rule, name, question = owner_name(reason.owner, reason.clause), reason.name, reason.question
    needed, found = (notation.term(tree) if tree else "" for tree in (reason.needed, reason.found))
    wanted = f"`{needed}`" if reason.needed else f"of form {name}"
    if reason.given:
        wanted += " with " + one_of((f"`{notation.term(tree)}` for {n}" for n, tree in reason.given), "and")
    asked, subject = (notation.question(question), question.subject.name) if question else ("", "")
    is_call = isinstance(question.subject, Function) if question else reason.clause is not None
    no_fit: Cause = "no-clause" if is_call else "no-rule"
    match reason.kind:
        case "no-proof":
            return _Words(no_fit, "no rule proves this")
        case "no-fit" if is_call:
            return _Words(no_fit, f"{subject} has no clause for `{asked}`")
        case "no-fit":
            shapes = one_of(
                (f"`{notation.term(tree)}`" for tree in (question.inputs if question else ())), "and"
            )
            return _Words(no_fit, f"no rule of {subject} has the shape of {shapes or 'this goal'}")
        case "wrong-form":
            return _Words("wrong-form", f"`{found}` is not {wanted}, which {subject} takes")
        case "misfit":
            return _Words(no_fit, f"{rule} needs `{found}` to be {wanted}", needed, found)
        case "searched":
            return _Words(no_fit, f"{rule} has already failed on every part of this")
        case "unbound" if is_alternative:
            return _Words("unbound", f"there is no {name} for which this holds")
        case "unbound":
            return _Words(
                "unbound", f"{rule} needs {name}, which nothing binds; only query can use this rule"
            )
        case "no-subterm":
            return _Words("no-subterm", f"{rule} finds no part of `{found}` that fits `{name}`")
        case "condition":
            lead = "" if is_alternative else f"the side condition of {rule} is false: "
            message = f"{lead}`{found}` is not {wanted}{_clash_text(reason, notation)}"
            return _Words("side-condition", message, needed if reason.needed else name, found)
        case "mismatch" | "conflict":
            message = f"{rule} needs `{found}` to be {wanted}"
            if output := reason.output:
                which = "the output" if output.position is None else f"output {output.position + 1}"
                given = f"{which} of {output.relation} for `{notation.term(output.subject)}`"
                message = f"{rule} needs {given} to be {wanted}, and it is `{found}`"
            elif reason.kind == "conflict":
                message = (
                    f"{rule} needs both uses of {name} to be the same, and they are {wanted} and `{found}`"
                )
            return _Words(
                reason.kind,
                message + _clash_text(reason, notation),
                needed if reason.needed else wanted,
                found,
            )
        case "false" | "contested":
            assert reason.condition
            stated = f"`{notation.conclusion(reason.condition)}`"
            if reason.kind == "contested":
                how = f": {_disagreement(reason.divergence)}" if reason.divergence else ""
                return _Words(
                    "divergent", f"{rule} needs {stated}, and the goal that this denies is divergent{how}"
                )
            lead = (
                f"{stated} is false" if is_alternative else f"the side condition of {rule} is false: {stated}"
            )
            if reason.witness and reason.witness.rule:
                lead += f", as {reason.witness.rule.name} proves `{notation.conclusion(reason.witness)}`"
            return _Words("side-condition", lead)
        case "lengths":
            counts = one_of(
                (f"{sequence} has {counted(n, 'element')}" for sequence, n in reason.lengths), "and"
            )
            return _Words("mismatch", f"{rule} needs sequences of one length in `{name}`, but {counts}")
        case "no-instance":
            return _Words("mismatch", f"{rule} finds no instance of `{name}`")
        case "builtin":
            arguments = list(map(notation.term, reason.arguments))
            call = f"!{name}({', '.join(arguments)})"
            if BUILTINS[name].gives is Gives.ERROR:
                said = " ".join(map(str.strip, arguments))
                return _Words("error", f"{rule} raised an error: {said}", found=said)
            if reason.found:
                return _Words("builtin", f"`{call}` needs numbers, and `{found}` is none", "Number", found)
            failure = BUILTINS[name].failure or "has no result"
            if notation.spec.is_paper and BUILTINS[name].gives is Gives.REPLACED:
                failure = "has no result: it would put a tree where that does not fit, or no name is left"
            return _Words("builtin", f"`{call}` {failure}")
        case "premise":
            return _Words("premise", f"`{asked}` has no {'result' if is_call else 'proof'}")
        case "woken":
            assert reason.waiting
            test = waiting_text(reason.waiting, notation)
            return _Words("side-condition", f"{test} fails, once {rule} has filled its unknowns")
        case "loop":
            return _Words("loop", f"the goal `{asked}` needs itself, so its proof would never end")
        case "divergent":
            assert reason.divergence
            return _Words(
                "divergent", f"a premise of {rule} is divergent: {_disagreement(reason.divergence)}"
            )
