"""Runs one search, within its bounds."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any, Literal, NamedTuple, TypeAlias

from ..support.errors import EngineError
from .messages import Builders
from .sessions import Session

Bound: TypeAlias = Literal["time", "memory"]
Stop: TypeAlias = tuple[Bound | Literal["paradox", "tables"], list[str]]
"""A bound, a goal that depends on itself through a negation, or a need for the search by tables; and the
predicates that the job was in.
"""

_MOST_PREDICATES = 40
_GRACE = 0.1
"""Seconds that a job gets, once it is out of time, to say where it is."""
# A frame that has been looked at keeps its arguments alive. So a job is asked where it is less and less
# often, and in depth only in these last seconds of its time.
_LAST_LOOKS = 0.25
_FEW_FRAMES, _MANY_FRAMES = 40, 200


class Job(NamedTuple):
    """`goal` is the text of a closure to call with one more argument; `equations` complete its trees."""

    module: str
    equations: str
    goal: str
    builders: Builders
    timeout: float | None
    max_memory: int
    on_wait: Callable[[float, list[str]], None] | None = None
    """Told now and then how long the search has run, and which predicates it is in."""
    counts_inferences: bool = False
    """Such a job is never asked where it is, as answering would spend its inferences, or meet their limit."""


def answers(session: Session, job: Job) -> Generator[Any, None, Stop | None]:
    """The job's answers, each searched for when it is asked for. Only that time counts.

    Returns what stopped it, if anything did.
    """
    number = next(session.job_numbers)
    request = start = f"start({number}, {job.module}, {job.max_memory}, {job.equations}, {job.goal})."
    spent, predicates, has_answered, has_ended = 0.0, list[str](), False, False
    next_look = 0.0
    session.open_jobs.add(number)
    try:
        while True:
            started = time.monotonic()
            reply = session.request(request, job.builders)
            spent += time.monotonic() - started
            kind, content = reply if isinstance(reply, tuple) else (reply, None)
            has_ended = kind in ("done", "last", "memory", "paradox", "tables")
            if kind in ("answer", "last"):
                has_answered = True
                yield content
            elif kind in ("position", "memory"):
                predicates = list(dict.fromkeys([*content, *predicates]))[:_MOST_PREDICATES]
            if kind == "paradox":
                return "paradox", content
            if kind == "tables":
                return "tables", []
            if kind == "memory":
                return "memory", predicates
            if has_ended:
                return None
            overtime = spent - (math.inf if job.timeout is None else job.timeout)
            if overtime > (_GRACE if kind == "waiting" else 0):
                return "time", predicates
            if kind != "answer":
                if job.on_wait:
                    job.on_wait(spent, predicates)
                time.sleep(0.0002)  # lets another thread take the carrier
            if kind == "again" and has_answered:
                raise EngineError("a limit kept SWI-Prolog from loading a library; run the search again")
            if kind == "again":
                request = start
            elif kind == "waiting" and not job.counts_inferences and overtime > -_LAST_LOOKS:
                request = f"locate({number}, {_MANY_FRAMES})."
            elif kind == "waiting" and not job.counts_inferences and spent >= next_look:
                request, next_look = f"locate({number}, {_FEW_FRAMES}).", 1.5 * spent
            else:
                request = f"{'next' if kind == 'answer' else 'wait'}({number})."
    finally:
        if has_ended:
            session.open_jobs.discard(number)
        else:
            with suppress(EngineError):
                session.stop(number)
