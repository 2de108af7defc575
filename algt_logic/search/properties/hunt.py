"""Tests one property: on batches of made-up inputs, or on the user's own examples."""

from __future__ import annotations

import math
import os
import time
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from ...spec.typed import Spec
from ...support.errors import EngineError, UsageError
from ..runner import Bounds, StoppedError
from ..workbench import known, term_sources
from .batches import Batch, Order, run_batch, run_batch_elsewhere
from .findings import Finding, counterexample
from .shrinking import shrink
from .trials import ENDLESS, MEMORY, Inputs, Subject, Trial, Verdict

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

DEFAULT_RUNS = 2000
_MOST_BARREN_BATCHES = 5
"""Without a time, the search ends after this many batches in a row that decide on no new input."""


class Plan(NamedTuple):
    """`jobs` batches at a time go to the `executor`. `progress` gets the share done, and the count."""

    seed: int
    runs: int | None = None
    seconds: float | None = None
    executor: Executor | None = None
    jobs: int = 1
    progress: Callable[[float, int], None] | None = None


def new_seed() -> int:
    return int.from_bytes(os.urandom(3), "big")


def property_numbers(spec: Spec, names: Sequence[str]) -> list[int]:
    """Those with the given names, or all."""
    declared = [stated.name for stated in spec.properties]
    if not declared:
        raise UsageError("the spec has no properties to test; state them in a Properties section")
    wanted = [known("property", name, declared) for name in names] or declared
    return [number for number, name in enumerate(declared) if name in wanted]


def search(subject: Subject, plan: Plan, bounds: Bounds) -> Finding:
    """Batches are read in order, so the finding does not depend on where they run."""
    runs = plan.runs or (math.inf if plan.seconds else DEFAULT_RUNS)
    started, seen, barren = time.monotonic(), set[int](), 0
    finding = Finding(subject.stated, plan.seed, Counter())
    with closing(_batches(subject, plan, _orders(plan, bounds))) as batches:
        for batch in batches:
            barren, used = barren + 1, finding.used
            for key, verdict, newly_used, texts in batch.results:
                if key not in seen and len(seen) < runs:
                    seen.add(key)
                    finding.verdicts[verdict] += 1
                    used |= newly_used
                    barren = barren if verdict in ("runaway", "undecided") else 0
                    if verdict == "refuted":
                        return _refuted(subject, finding._replace(used=used), texts, bounds)
            is_all = batch.is_all and all(result.key in seen for result in batch.results)
            finding = finding._replace(used=used, is_all=is_all, limit=finding.limit or batch.limit)
            if barren >= _MOST_BARREN_BATCHES:
                if not plan.seconds:
                    break
                finding = finding._replace(needs_time=True)
            if is_all or len(seen) >= runs:
                break
            if plan.progress:
                spent = (time.monotonic() - started) / (plan.seconds or math.inf)
                plan.progress(min(1, max(len(seen) / runs, spent)), finding.satisfied)
    return finding


def try_examples(subject: Subject, examples: Iterable[Inputs], bounds: Bounds) -> Finding:
    """Each example has the whole of `bounds`. The first counterexample is shown as it was given."""
    verdicts, used, first, limit = Counter[Verdict](), 0, None, None
    for inputs in examples:
        trial = Trial(0, "unmet", 0)
        try:
            if subject.is_in_range(inputs):
                # A short try first, so that an alternative that runs away does not hide one that holds.
                (trial,) = subject.try_each([inputs], bounds)
                if trial.verdict in ("runaway", "undecided"):
                    (trial,) = subject.try_each([inputs], bounds, ENDLESS)
        except StoppedError as stop:
            trial, limit = Trial(0, "runaway", 0), limit or stop.limit
        verdicts[trial.verdict] += 1
        used |= trial.used
        if trial.verdict == "refuted" and not first:
            first = counterexample(subject, inputs, bounds)
    return Finding(subject.stated, None, verdicts, used, first, limit=limit)


def _refuted(subject: Subject, finding: Finding, texts: Sequence[str], bounds: Bounds) -> Finding:
    inputs = subject.parse(term_sources(texts))
    smallest = shrink(subject, inputs, bounds._replace(max_memory=min(bounds.max_memory, MEMORY)))
    return finding._replace(counterexample=counterexample(subject, smallest, bounds))


def _orders(plan: Plan, bounds: Bounds) -> Iterator[Order]:
    deadline = time.monotonic() + (plan.seconds or math.inf)
    for number in count():
        left = deadline - time.monotonic()
        if left <= 0:
            return
        yield Order(number, plan.seed, left, bounds.timeout, bounds.max_memory)


def _batches(subject: Subject, plan: Plan, orders: Iterator[Order]) -> Generator[Batch, None, None]:
    if plan.executor is None:
        yield from (run_batch(subject, order) for order in orders)
        return
    from concurrent.futures import BrokenExecutor

    running: deque[Future[Batch]] = deque()
    where = (subject.bench.sources, subject.number, subject.counts)
    try:
        for order in orders:
            running.append(plan.executor.submit(run_batch_elsewhere, *where, order))
            # One more than can run, so that no worker waits while a batch is read.
            if len(running) > plan.jobs:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    except BrokenExecutor as problem:
        raise EngineError(f"a worker of the search died: {problem}") from None
    finally:
        for future in running:
            future.cancel()
