"""Picks the command, and turns every way that it can end into a message and an exit code."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NoReturn

from ..engine.memory import ceiling_advice
from ..engine.sessions import close_sessions, current_session
from ..support.errors import AlgtError, EngineError, PlacedError
from .console import Exit, OutputError, complain, say, set_up_streams, stream_fault

_NEED_PROLOG = ("prove", "apply", "query", "trace", "test")


def main() -> NoReturn:
    # Trees and proofs hold no cycles, and the collector would scan them again and again.
    gc.set_threshold(200_000, 50, 100)
    set_up_streams()
    arguments = [_as_utf8(argument) for argument in sys.argv[1:]]
    try:
        if arguments[:1] and arguments[0] in _NEED_PROLOG:
            with suppress(AlgtError):
                current_session().carrier.warm_up()  # Prolog starts while Python loads the rest
        code = run(arguments)
    except KeyboardInterrupt:
        code = Exit.INTERRUPTED
    close_sessions()
    with suppress(OSError):
        sys.stdout.flush()
    # Freeing a large proof, object by object, can take longer than finding it.
    os._exit(code)


def run(arguments: Sequence[str]) -> int:
    """Carry out one command line, and give its exit code."""

    def carry_out() -> int:
        from .commands import dispatch

        return dispatch(arguments)

    try:
        return exit_code(carry_out)
    except OutputError as lost:
        if isinstance(lost.reason, BrokenPipeError):
            return Exit.CLOSED_PIPE
        complain(f"cannot write to standard output: {stream_fault(lost.reason)}")
        return Exit.BAD_INPUT


def exit_code(command: Callable[[], int]) -> int:
    """The code that `command` gives, or that of its error, which is then reported.

    An `OutputError` passes, since no later command could show its results either.
    """
    try:
        return command()
    except OutputError:
        raise
    except PlacedError as refusal:
        say(str(refusal))
        return Exit.BAD_INPUT
    except AlgtError as problem:
        complain(str(problem))
        return Exit.NO_ENGINE if isinstance(problem, EngineError) else Exit.BAD_INPUT
    except KeyboardInterrupt:
        say("interrupted")
        return Exit.INTERRUPTED
    except BrokenPipeError:
        return Exit.CLOSED_PIPE
    except MemoryError:
        advice = ceiling_advice() or "The term may be too large, or the result (try --no-proof)."
        complain(f"out of memory. {advice}")
        return Exit.LIMIT
    except OSError as problem:
        complain(f"{problem.filename or 'input or output failed'}: {problem.strerror}")
        return Exit.BAD_INPUT
    except Exception as bug:
        if os.environ.get("ALGT_LOGIC_DEBUG"):
            raise
        complain(
            f"internal error ({type(bug).__name__}: {bug}); please report it. ALGT_LOGIC_DEBUG=1 shows where."
        )
        return Exit.INTERNAL_ERROR


def _as_utf8(argument: str) -> str:
    """Under an ASCII locale, Python keeps the bytes of `→` undecoded."""
    with suppress(UnicodeError):
        return argument.encode("utf-8", "surrogateescape").decode()
    return argument
