"""One running SWI-Prolog, shared by all languages and threads, and replaced when it has died."""

from __future__ import annotations

import atexit
import os
import threading
from collections.abc import Callable
from itertools import count
from typing import Any

from ..support.errors import EngineError, UsageError
from .carriers import Carrier, open_carrier
from .memory import ceiling_advice

_sessions: dict[tuple[int, str], Session] = {}
_opening = threading.Lock()


class Session:
    def __init__(self, carrier: Carrier) -> None:
        self.carrier = carrier
        self.job_numbers = count()
        self.open_jobs: set[int] = set()
        self._modules: dict[str, str] = {}
        self._loaded: set[tuple[str, str]] = set()
        self._loading = threading.Lock()

    def request(self, text: str, builders: Callable[[str], Any] = lambda _: None) -> Any:
        from .messages import read_message  # Here, it loads while Prolog starts, and not before.

        reply = read_message(self.carrier.exchange(text), builders)
        match reply:
            case ("fault", text):
                raise EngineError(
                    f"internal error in the Prolog runtime; please report it with the spec: {text}"
                )
            case ("lacks", resource):
                advice = ceiling_advice() or "The system is short of memory, or allows no more threads."
                raise EngineError(f"SWI-Prolog cannot start the search ({resource}). {advice}")
            case ("too_wide", most):
                raise UsageError(
                    f"a function or rule of the spec passes on more than about {most:,} values at once, "
                    "which SWI-Prolog does not allow; put some of them together in one form"
                )
            case _:
                return reply

    def version(self) -> str:
        number = self.request("version.")
        return f"{number // 10000}.{number // 100 % 100}.{number % 100}"

    def module(self, identity: str, part: str, load_request: Callable[[str], str]) -> str:
        """The name of the module for `identity`, which holds `part` from now on."""
        with self._loading:
            if identity not in self._modules:
                self._modules[identity] = f"spec{next(self.job_numbers)}"
            module = self._modules[identity]
            if (module, part) not in self._loaded:
                request = load_request(module)
                # If loading is interrupted, the next call starts on a new module.
                del self._modules[identity]
                self.request(request)
                self._modules[identity] = module
                self._loaded.add((module, part))
            return module

    def stop(self, job: int) -> None:
        self.open_jobs.discard(job)
        if self.carrier.is_alive and self.request(f"stop({job}).") == "busy" and not self.open_jobs:
            self.carrier.close()


def current_session() -> Session:
    """The session of the carrier that ALGT_LOGIC_ENGINE names. A new child starts in the background."""
    wanted = os.environ.get("ALGT_LOGIC_ENGINE", "")
    with _opening:
        key = (os.getpid(), wanted)
        if key not in _sessions or not _sessions[key].carrier.is_alive:
            janus = [
                (pid, session) for (pid, _), session in _sessions.items() if session.carrier.name == "janus"
            ]
            if janus and janus[0][0] != os.getpid():
                # Prolog's threads do not survive a fork.
                _sessions[key] = Session(open_carrier("process"))
            elif janus and wanted in ("", "janus"):
                _sessions[key] = janus[0][1]
            else:
                _sessions[key] = Session(open_carrier(wanted))
        return _sessions[key]


@atexit.register
def close_sessions() -> None:
    for (pid, _), session in _sessions.items():
        if pid == os.getpid():
            session.carrier.close()


def _disown_sessions() -> None:
    for session in _sessions.values():
        session.carrier.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_sessions)
