"""The processes of `--jobs`."""

from __future__ import annotations

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from concurrent.futures import Executor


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
