"""The profile of a function, as text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..lint.function_profile import ClauseProfile, FunctionProfile
from ..support.display import printable

_MOST_LINES = 20


def profile_text(profile: FunctionProfile) -> str:
    lines = [f"{profile.function} : {' -> '.join([*profile.parameters, profile.result])}"]
    for clause in profile.clauses:
        lines += ["", f"line {clause.line}: {clause.text}", *_clause_lines(clause)]
    lines += ["", "in all", *_labelled("returns", [profile.returns or "nothing"])]
    if profile.smallest_result not in (None, profile.result):
        lines += _labelled("", [f"which is always of form {profile.smallest_result}"])
    without_example = "perhaps some inputs, where a clause fails" if profile.may_fail else "no input"
    lines += _labelled("fails for", profile.falls_through or [without_example])
    return "\n".join(map(printable, lines))


def _clause_lines(clause: ClauseProfile) -> Iterator[str]:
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
