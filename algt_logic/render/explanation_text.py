"""Explanations as plain text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..support.display import printable
from ..support.errors import excerpt
from .explanations import Attempt, Conclusion, Explanation, Goal

_MOST_LINES = 22
_MOST_CONCLUSIONS = 4


def explanation_text(explanation: Explanation, every_rule: bool = False) -> str:
    """The root cause, its place in the program, and the way down to it."""
    lines = [printable(explanation.message), *conclusion_lines(explanation.conclusions, "  ")]
    if explanation.place:
        lines += [printable(f"  at {explanation.place}"), *excerpt(explanation.place).split("\n")]
    goal = explanation.goal
    near = [printable(f"Nearest (line {attempt.line}): {attempt.message}") for attempt in explanation.near]
    if goal and every_rule:
        lines += ["", *_every_attempt(goal, "")]
    elif goal and goal.attempts:
        lines += ["", *_furthest(goal, _MOST_LINES - len(lines) - len(near) - 1)]
    return "\n".join(lines if every_rule else lines + near)


def conclusion_lines(conclusions: Iterable[Conclusion], indent: str) -> list[str]:
    lines = [printable(f"{indent}{one.conclusion}   [{one.rule}, line {one.line}]") for one in conclusions]
    if len(lines) > _MOST_CONCLUSIONS:
        lines[_MOST_CONCLUSIONS - 1 :] = [f"{indent}… and {len(lines) - _MOST_CONCLUSIONS + 1} more rules"]
    return lines


def _furthest(top: Goal, room: int) -> list[str]:
    path = [top]
    while path[-1].attempts and (below := path[-1].attempts[0].below):
        path.append(below)
    last = max(level for level, goal in enumerate(path) if goal.attempts)
    groups = []
    for level, goal in enumerate(path):
        indent = "  " * level
        lines = [f"{indent}… {goal.omitted:,} more …"] if goal.omitted else []
        lines.append(indent + goal.text)
        if goal.attempts:
            best = goal.attempts[0]
            lines.append(f"{indent}  {_place(best)}")
            if level == last:
                lines += [f"{indent}    ✓ {proved}" for proved in best.proved[-2:]]
                lines += [] if best.below else [f"{indent}    ✗ {_verdict(best)}"]
        else:
            lines.append(f"{indent}  ✗ no {'clause' if goal.is_call else 'rule'} fits")
        groups.append(lines)
    best, *others = path[last].attempts
    others = [other for other in others if not (other.conclusions and other.conclusions == best.conclusions)]
    groups[-1] += [f"Also tried {other.rule} (line {other.line}): {other.message}" for other in others[:2]]
    if sum(map(len, groups)) > room:
        while len(groups) > 2 and sum(map(len, groups)) >= room:
            del groups[1]
        groups.insert(1, ["  …"])
    return [printable(line) for group in groups for line in group]


def _every_attempt(goal: Goal, indent: str) -> Iterator[str]:
    yield printable(indent + goal.text)
    for attempt in goal.attempts:
        yield printable(f"{indent}  {_place(attempt)}")
        yield from (printable(f"{indent}    ✓ {proved}") for proved in attempt.proved)
        if attempt.below:
            yield from _every_attempt(attempt.below, indent + "    ")
        else:
            yield printable(f"{indent}    ✗ {attempt.message}")
            yield from conclusion_lines(attempt.conclusions, indent + "      ")


def _place(attempt: Attempt) -> str:
    premise = f", premise {attempt.premise}" if attempt.premise else ""
    return f"by {attempt.rule}{premise}, line {attempt.line}: {attempt.written}"


def _verdict(attempt: Attempt) -> str:
    if attempt.cause == "divergent":
        return "divergent"
    return f"needed {attempt.needed}, found {attempt.found}" if attempt.needed else attempt.message
