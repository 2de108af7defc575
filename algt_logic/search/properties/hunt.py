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
from ..gaps import Gap, Left
from ..runner import Bounds, StoppedError
from ..workbench import known
from .batches import Batch, Order, run_batch, run_batch_elsewhere
from .findings import Dropped, Finding, counterexample, dropped
from .shrinking import shrink
from .trials import DOUBTFUL, ENDLESS, MEMORY, Inputs, Subject, Trial, Verdict, Written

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
    finding, doubtful = Finding(subject.stated, plan.seed, Counter()), None
    with closing(_batches(subject, plan, _orders(plan, bounds))) as batches:
        for batch in batches:
            barren, used = barren + 1, finding.used
            for key, verdict, newly_used, written in batch.results:
                if key not in seen and len(seen) < runs:
                    seen.add(key)
                    finding.verdicts[verdict] += 1
                    used |= newly_used
                    barren = barren if verdict in ("runaway", "undecided", "unproved") else 0
                    if verdict == "refuted":
                        smallest = _smallest(subject, written, [verdict], bounds)
                        found = counterexample(subject, smallest, bounds)
                        return finding._replace(used=used, counterexample=found)
                    if verdict in DOUBTFUL and doubtful is None:
                        doubtful = written
            # A batch that has gone through all inputs makes up for what the earlier ones left out.
            is_read = all(result.key in seen for result in batch.results)
            left_out = () if is_read and not batch.gaps else (*finding.left_out, *batch.gaps)
            finding = finding._replace(used=used, left_out=tuple(dict.fromkeys(left_out)))
            if barren >= _MOST_BARREN_BATCHES:
                if not plan.seconds:
                    break
                finding = finding._replace(needs_time=True)
            if not left_out or len(seen) >= runs:
                break
            if plan.progress:
                spent = (time.monotonic() - started) / (plan.seconds or math.inf)
                plan.progress(min(1, max(len(seen) / runs, spent)), finding.satisfied)
    return finding if doubtful is None else finding._replace(dropped=_dropped(subject, doubtful, bounds))


def try_examples(subject: Subject, examples: Iterable[Inputs], bounds: Bounds) -> Finding:
    """Each example has the whole of `bounds`. The first that fails or is dropped is shown as given."""
    finding = Finding(subject.stated, None, Counter())
    for inputs in examples:
        trial = Trial(0, "unmet", 0)
        try:
            if subject.is_in_range(inputs):
                # A short try first, so that an alternative that runs away does not hide one that holds.
                (trial,) = subject.try_each([inputs], bounds)
                if trial.verdict in ("runaway", "undecided"):
                    (trial,) = subject.try_each([inputs], bounds, ENDLESS)
        except StoppedError as stop:
            trial = Trial(0, "runaway", 0)
            finding = finding._replace(left_out=(*finding.left_out, Gap(Left.LIMIT, stop.limit)))
        finding.verdicts[trial.verdict] += 1
        finding = finding._replace(used=finding.used | trial.used)
        if trial.verdict == "refuted" and not finding.counterexample:
            finding = finding._replace(counterexample=counterexample(subject, inputs, bounds))
        if trial.verdict in DOUBTFUL and not finding.dropped:
            finding = finding._replace(dropped=dropped(subject, trial))
    return finding


def _smallest(subject: Subject, written: Written, verdicts: Sequence[Verdict], bounds: Bounds) -> Inputs:
    return shrink(subject, subject.read(written), verdicts, _as_in_a_batch(bounds))


def _dropped(subject: Subject, written: Written, bounds: Bounds) -> Dropped:
    inputs = _smallest(subject, written, DOUBTFUL, bounds)
    # Its inferences bound this run, and it has ended before. A timeout could only lose the reason.
    (trial,) = subject.try_each([inputs], _as_in_a_batch(bounds)._replace(timeout=None))
    return dropped(subject, trial._replace(inputs=inputs))


def _as_in_a_batch(bounds: Bounds) -> Bounds:
    return bounds._replace(max_memory=min(bounds.max_memory, MEMORY), progress=None)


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
