"""The batches of a search, and the processes that run them.

Each batch depends on the seed and its own index alone, so it can run anywhere.
"""

from __future__ import annotations

import math
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from ...support.source import Source
from ..runner import Bounds, Limit, StoppedError
from ..workbench import Workbench
from .trials import MEMORY, Subject, Verdict

if TYPE_CHECKING:
    from concurrent.futures import Executor

_ATTEMPTS = 100
_LARGEST = (12, 24, 16, 40)
_SMALLEST_AT = {0: 1, 12: 4, 60: 16}
"""The batches that go through the smallest inputs, and how far each goes. Each starts anew."""
_SMALLEST_COUNT = 150
_SMALLEST_INFERENCES = 1_500_000
_GRACE_SECONDS = 0.5


class Order(NamedTuple):
    """`seconds` is what is left of the search's time."""

    number: int
    seed: int
    seconds: float
    timeout: float | None
    max_memory: int


class Result(NamedTuple):
    """A trial in a form that can leave its process: a refutation has the `texts` of its inputs."""

    key: int
    verdict: Verdict
    used: int
    texts: tuple[str, ...]


class Batch(NamedTuple):
    """`is_all` says that no other input meets the premises. A batch that met a `limit` has no results."""

    results: list[Result]
    is_all: bool = False
    limit: Limit | None = None


def run_batch(subject: Subject, order: Order) -> Batch:
    # The engine looks at the clock between inputs; the timeout is for one that it cannot get out of.
    timeout = min(order.timeout or math.inf, order.seconds + _GRACE_SECONDS)
    bounds = Bounds(timeout, min(order.max_memory, MEMORY))
    seconds = min(order.seconds, 1e9)
    if effort := _SMALLEST_AT.get(order.number):
        predicate, arguments = "smallest_trials", [effort * _SMALLEST_COUNT, effort * _SMALLEST_INFERENCES]
    else:
        largest = _LARGEST[(order.number - 1) % len(_LARGEST)] * min(3, 1 + order.number // 32)
        predicate, arguments = "random_trials", [order.seed << 32 | order.number, _ATTEMPTS, largest]
    try:
        trials, is_all = subject.trials(predicate, [*arguments, math.ceil(seconds * 1000)], bounds)
    except StoppedError as stop:
        return Batch([], limit=stop.limit if timeout == order.timeout or stop.limit.kind != "time" else None)
    results = []
    for key, verdict, used, inputs in trials:
        if verdict != "refuted":
            results.append(Result(key, verdict, used, ()))
        elif subject.is_writable(inputs):
            results.append(Result(key, verdict, used, subject.texts(inputs)))
            break
    return Batch(results, is_all)


def run_batch_elsewhere(sources: tuple[Source, ...], number: int, counts: bool, order: Order) -> Batch:
    """For an executor: needs no file, and nothing of the process that submitted it."""
    return run_batch(Subject(_bench(sources), number, counts), order)


@lru_cache(maxsize=4)
def _bench(sources: tuple[Source, ...]) -> Workbench:
    return Workbench(sources)


def usable_jobs(jobs: int) -> int:
    """More processes than processors would only take memory."""
    return min(jobs, max(2, os.cpu_count() or 1))


@contextmanager
def workers(jobs: int) -> Iterator[Executor | None]:
    """None for one job, which runs in this process."""
    if jobs == 1:
        yield None
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Prolog's threads do not survive a fork.
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _leave_interrupts_to_parent)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
