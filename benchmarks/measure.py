"""Run whole processes, and measure their wall time and memory."""

import contextlib
import os
import queue
import shlex
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, TypeAlias

from benchmarks import BenchmarkError

_POLL_SECONDS = 0.01
_LONG_RUN_SECONDS = 10


@dataclass(frozen=True)
class Command:
    arguments: tuple[str, ...]
    stdin: str = ""
    environment: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return shlex.join(self.arguments)


@dataclass(frozen=True)
class Run:
    command: Command
    seconds: float
    peak_bytes: int | None
    exit_code: int | None
    """None if it was stopped at its time limit."""
    stdout: str
    stderr: str

    def complaint(self, what: str) -> BenchmarkError:
        output = (self.stdout[-400:] + self.stderr[-800:]).strip()
        return BenchmarkError(f"{what}: {self.command} (exit code {self.exit_code})\n{output}")


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_bytes: int | None


Trial: TypeAlias = tuple[Command, Callable[[Run], bool]]
"""A command, and what tells whether a run of it has finished. That raises for a wrong answer."""


class _Process:
    """A started command. Its streams are files, so that it never waits for us."""

    def __init__(self, command: Command, files: contextlib.ExitStack) -> None:
        self._command = command
        stdin, self._stdout, self._stderr = (files.enter_context(_scratch_file()) for _ in range(3))
        stdin.write(command.stdin.encode())
        stdin.seek(0)
        environment = {**os.environ, **command.environment}
        self._start = time.perf_counter()
        try:
            self._child = subprocess.Popen(
                command.arguments,
                stdin=stdin,
                stdout=self._stdout,
                stderr=self._stderr,
                env=environment,
                start_new_session=True,
            )
        except OSError as error:
            raise BenchmarkError(f"cannot run {command.arguments[0]}: {error.strerror}") from error

    @property
    def pid(self) -> int:
        return self._child.pid

    def finish(self) -> Run:
        exit_code = self._child.wait()
        seconds = time.perf_counter() - self._start
        return Run(self._command, seconds, None, exit_code, _text(self._stdout), _text(self._stderr))

    def stop(self) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.pid, signal.SIGKILL)


def _scratch_file() -> IO[bytes]:
    return tempfile.TemporaryFile()


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")


def _tree_peak_bytes(pid: int) -> int:
    """The sum of the resident high-water marks of a process and all below it; 0 where /proc does not say.

    getrusage would give the largest one only, and would count our own memory from before the exec.
    """
    total = 0
    with contextlib.suppress(OSError):
        for line in Path(f"/proc/{pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                total += int(line.split()[1]) * 1024
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(_tree_peak_bytes(int(child)) for child in children.read_text().split())
    return total


@contextlib.contextmanager
def _running(commands: Sequence[Command]) -> Iterator[tuple[list[int], "queue.SimpleQueue[Run]"]]:
    """Start commands; give their process ids, and a queue that gets each run the moment that it ends."""
    ended: queue.SimpleQueue[Run] = queue.SimpleQueue()
    with contextlib.ExitStack() as cleanup:
        pids = []
        for command in commands:
            process = _Process(command, cleanup)
            waiter = threading.Thread(target=lambda process=process: ended.put(process.finish()))
            waiter.start()
            cleanup.callback(waiter.join)
            cleanup.callback(process.stop)
            pids.append(process.pid)
        yield pids, ended


def run(command: Command, limit: float) -> Run:
    """Run a command for at most `limit` seconds."""
    deadline = time.perf_counter() + limit
    peak = 0
    with _running([command]) as ((pid,), ended):
        while time.perf_counter() < deadline:
            peak = max(peak, _tree_peak_bytes(pid))
            with contextlib.suppress(queue.Empty):
                return replace(ended.get(timeout=_POLL_SECONDS), peak_bytes=peak or None)
    return Run(command, limit, peak or None, None, "", "")


def timed(trials: Sequence[Trial], limit: float, repeats: int) -> list[Timing | None]:
    """For each trial, the median of several runs, or None if one hits a limit.

    They take turns, so that a slow minute of the machine does not fall on one side of a ratio.
    """
    runs: dict[int, list[Run]] = {index: [] for index in range(len(trials))}
    for _ in range(repeats):
        for index, own in list(runs.items()):
            command, finished = trials[index]
            if not own or own[-1].seconds <= _LONG_RUN_SECONDS:
                own.append(run(command, limit))
                if own[-1].exit_code is None or not finished(own[-1]):
                    del runs[index]
    return [_median(runs[index]) if index in runs else None for index in range(len(trials))]


def _median(runs: Sequence[Run]) -> Timing:
    peak = max(each.peak_bytes or 0 for each in runs)
    return Timing(statistics.median(each.seconds for each in runs), peak or None)


def race(commands: Sequence[Command], wins: Callable[[Run], bool], limit: float) -> Run | None:
    """Run commands side by side on one core, and give the first run that wins, if any does in time."""
    deadline = time.perf_counter() + limit
    with _one_core(), _running(commands) as (_, ended), contextlib.suppress(queue.Empty):
        for _command in commands:
            result = ended.get(timeout=max(0, deadline - time.perf_counter()))
            if wins(result):
                return result
    return None


@contextlib.contextmanager
def _one_core() -> Iterator[None]:
    """Confine this thread, and so the processes that it starts, to one core where the system allows."""
    if sys.platform != "linux":
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)
