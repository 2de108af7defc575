"""The batches of a search, and the processes that run them.

Each batch depends on the seed and its own index alone, so it can run anywhere.
"""

from __future__ import annotations

import math
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from ...support.source import Source
from ..gaps import Gap, Left
from ..runner import Bounds, StoppedError
from ..workbench import Workbench
from .trials import DOUBTFUL, MEMORY, Subject, Verdict, Written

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
    """A trial that can leave its process. A refutation is `written`, as is the first doubtful one."""

    key: int
    verdict: Verdict
    used: int
    written: Written


class Batch(NamedTuple):
    """Without `gaps`, no other input meets the premises. A batch that met a limit has no results."""

    results: list[Result]
    gaps: tuple[Gap, ...]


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
        is_out_of_time = timeout != order.timeout and stop.limit.kind == "time"
        return Batch([], (Gap(Left.ENOUGH) if is_out_of_time else Gap(Left.LIMIT, stop.limit),))
    results: list[Result] = []
    gaps = {} if is_all else {Gap(Left.ENOUGH): None}
    for key, verdict, used, inputs, _ in trials:
        if verdict != "refuted" and verdict not in DOUBTFUL:
            results.append(Result(key, verdict, used, ()))
        elif not subject.is_writable(inputs):
            gaps[Gap(Left.UNWRITABLE)] = None
        else:
            is_shown = verdict == "refuted" or not any(result.written for result in results)
            results.append(Result(key, verdict, used, subject.written(inputs) if is_shown else ()))
            if verdict == "refuted":
                break
    return Batch(results, tuple(gaps))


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
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _follow_parent)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """A worker leaves interrupts to its parent, and ends with it, however that ends."""
    from multiprocessing import parent_process

    def end_with_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
