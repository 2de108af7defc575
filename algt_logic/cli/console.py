"""Standard output and standard error, and the exit codes."""

from __future__ import annotations

import errno
import io
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import Any, BinaryIO

from ..support.display import printable
from ..support.errors import UsageError

_QUIET_SECONDS = 0.5


class Exit(IntEnum):
    OK = 0
    NO_PROOF = 1
    BAD_INPUT = 2
    DIVERGENT = 3
    LIMIT = 4
    NO_ENGINE = 5
    INTERNAL_ERROR = 70
    INTERRUPTED = 130
    CLOSED_PIPE = 141


EXIT_FOR_STATUS = {
    "proved": Exit.OK,
    "failed": Exit.NO_PROOF,
    "unparsable": Exit.BAD_INPUT,
    "divergent": Exit.DIVERGENT,
    "limit": Exit.LIMIT,
}


class OutputError(Exception):
    """Standard output takes no more, for the `reason` given."""

    def __init__(self, reason: OSError) -> None:
        super().__init__(reason)
        self.reason = reason


def set_up_streams() -> None:
    # A closed stream gets a stand-in, or the next file to be opened would take its place. For input
    # and output it is open the wrong way round, so that using them still fails.
    stand_ins = (("stdin", os.O_WRONLY, "r"), ("stdout", os.O_RDONLY, "w"), ("stderr", os.O_WRONLY, "w"))
    for number, (name, flags, mode) in enumerate(stand_ins):
        if getattr(sys, name) is None:
            os.dup2(os.open(os.devnull, flags), number)
            os.set_inheritable(number, True)
            setattr(sys, name, os.fdopen(number, mode, closefd=False))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


@contextmanager
def standard_input() -> Iterator[BinaryIO]:
    try:
        yield sys.stdin.buffer
    except OSError as problem:
        raise UsageError(f"cannot read standard input: {stream_fault(problem)}") from None


def stream_fault(problem: OSError) -> str:
    return "it is closed" if problem.errno == errno.EBADF else str(problem.strerror)


def show(text: str = "", is_one_of_many: bool = False) -> None:
    """Print a result. The caller has made the user's text in it printable.

    One of many may wait for the next, but only until a search keeps that waiting.
    """
    try:
        print(text, flush=not is_one_of_many)
    except OSError as problem:
        raise OutputError(problem) from None


def send_results() -> None:
    """Those that are waiting."""
    try:
        sys.stdout.flush()
    except OSError as problem:
        raise OutputError(problem) from None


def show_record(record: Mapping[str, Any], is_one_of_many: bool = False) -> None:
    import json

    line = json.dumps({"version": 1, **record}, ensure_ascii=False)
    if not line.isprintable():
        line = json.dumps({"version": 1, **record})
    show(line, is_one_of_many)


def say(text: str) -> None:
    """Print to standard error."""
    _to_standard_error("\n".join(map(printable, text.split("\n"))) + "\n")


def _to_standard_error(text: str) -> None:
    """A remark that is lost changes neither the results nor the exit code."""
    with suppress(OutputError):
        send_results()
    with suppress(OSError):
        print(text, end="", file=sys.stderr, flush=True)


def complain(message: str) -> None:
    say(f"error: {message}")


def columns() -> int:
    if os.environ.get("COLUMNS", "").isdecimal():
        return int(os.environ["COLUMNS"])
    with suppress(OSError, ValueError):
        return os.get_terminal_size(sys.stdout.fileno()).columns or 120
    return 120


def uses_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


class StatusLine:
    """One line of progress on standard error, if that is a terminal."""

    def __init__(self) -> None:
        self._is_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._is_shown = False

    def update(self, text: str) -> None:
        if self._is_terminal:
            self._is_shown = True
            _to_standard_error(f"\r\x1b[K{printable(text)[: columns() - 2]}")

    def searching(self, seconds: float, rules: tuple[str, ...]) -> None:
        send_results()
        if seconds >= _QUIET_SECONDS:
            self.update(f"searching, {seconds:.0f} s" + (f", in {', '.join(rules[:4])}" if rules else ""))

    def clear(self) -> None:
        if self._is_shown:
            self._is_shown = False
            _to_standard_error("\r\x1b[K")


@contextmanager
def status_line() -> Iterator[StatusLine]:
    line = StatusLine()
    try:
        yield line
    finally:
        line.clear()
