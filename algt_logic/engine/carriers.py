"""The two ways to get a request to `algt_server:serve/2`, and its reply back."""

from __future__ import annotations

import os
import sys
import threading
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from ..support.errors import EngineError, UsageError
from ..support.files import shipped
from .memory import ceiling_advice

CARRIERS = ("janus", "process")
_INSTALL = (
    "Install it with `sudo apt-get install swi-prolog-nox` (Debian, Ubuntu) or `brew install swi-prolog` "
    "(macOS), and make sure that `swipl` is on the PATH."
)
_REPAIR = "It did not get to start; check that `swipl` runs, and is version 9.0.4 or later."
# Where SWI-Prolog looks for the user's init file and packs.
_USER_FOLDERS = ("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME")
# Prolog can name a file only in the characters of its locale.
_UNICODE_LOCALE = {"LC_ALL": "C.UTF-8"}
_LAST_LINES = 8


class Carrier(ABC):
    name: str
    process: int
    """The id of the process that Prolog runs in."""
    is_alive = True

    @abstractmethod
    def exchange(self, request: str) -> str:
        """The reply to `request`. Safe to call from several threads."""

    def warm_up(self) -> None:  # noqa: B027
        """Have Prolog load its runtime in the background, if it does not by itself."""

    def close(self) -> None:  # noqa: B027
        """End SWI-Prolog, where that is possible."""

    def disown(self) -> None:  # noqa: B027
        """In a forked process, let go of what belongs to its parent."""


class JanusCarrier(Carrier):
    name = "janus"

    def __init__(self) -> None:
        self.process = os.getpid()
        self._janus = _import_janus()
        self._janus.query_once("use_module(File, [])", {"File": _server_file()})

    def exchange(self, request: str) -> str:
        # Unlike query_once, apply_once crashes in any thread but the one that started Prolog.
        return str(self._janus.query_once("algt_server:serve(Request, Reply)", {"Request": request})["Reply"])

    def warm_up(self) -> None:
        self._janus.query_once("thread_create(algt_server:preload, _, [detached(true)])")


class ProcessCarrier(Carrier):
    name = "process"

    def __init__(self) -> None:
        import subprocess

        options = ["-q", "-f", "none", "--no-packs", "--no-tty", "--no-signals"]
        command = ["swipl", *options, "-g", "serve_standard_streams", "-t", "halt", _server_file()]
        try:
            # In a session of its own, the child does not get the terminal's Ctrl-C. It ends with its input,
            # which the system closes however this process ends.
            self._child = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                env={**os.environ, **_UNICODE_LOCALE},
            )
        except OSError as problem:
            raise EngineError(f"cannot start SWI-Prolog ({problem.strerror}). {_INSTALL}") from None
        self._lock = threading.Lock()
        self._requests = 0
        self._has_replied = False
        self._own_lines: deque[bytes] = deque(maxlen=_LAST_LINES)
        self.process = self._child.pid

    @property
    def is_alive(self) -> bool:  # type: ignore[override]
        return self._child.poll() is None

    def exchange(self, request: str) -> str:
        with self._lock:
            self._requests += 1
            self._send(f"{self._requests} {len(request)}\n{request}".encode())
            return self._receive(b"#%d " % self._requests)

    def close(self) -> None:
        self._child.kill()
        self._child.wait()

    def disown(self) -> None:
        """A copy of the child's input would keep it alive. Closing a stream could send what it buffers."""
        with open(os.devnull, "wb") as nowhere, suppress(ValueError):
            assert self._child.stdin
            os.dup2(nowhere.fileno(), self._child.stdin.fileno(), inheritable=False)

    def _send(self, data: bytes) -> None:
        assert self._child.stdin
        try:
            self._child.stdin.write(data)
            self._child.stdin.flush()
        except BrokenPipeError:
            with suppress(OSError):
                self._child.stdin.close()
        except ValueError:
            raise self._death() from None
        except BaseException:
            # Half a request would garble the next one.
            self.close()
            raise

    def _receive(self, mark: bytes) -> str:
        """Lines without the mark are Prolog's own, or replies that an interrupt left unread."""
        assert self._child.stdout
        while line := self._child.stdout.readline():
            if line.startswith(mark) and line.endswith(b"\n"):
                self._has_replied = True
                self._own_lines.clear()
                return line[len(mark) :].decode()
            if line.strip() and not line.startswith(b"#"):
                self._own_lines.append(line)
        raise self._death()

    def _death(self) -> EngineError:
        self.close()
        status = self._child.returncode
        how = f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"
        usual = "It may have run out of memory; try a lower --max-memory." if self._has_replied else _REPAIR
        lines = "".join(f"\n  {line.decode(errors='replace').strip()}" for line in self._own_lines)
        return EngineError(f"SWI-Prolog {how}. {ceiling_advice() or usual}{lines and ' It said:'}{lines}")


def open_carrier(wanted: str) -> Carrier:
    """The carrier named by `wanted`; if that is empty, janus where it starts."""
    if wanted not in ("", *CARRIERS):
        raise UsageError(f"ALGT_LOGIC_ENGINE is {wanted}; expected janus or process")
    if wanted != "process":
        try:
            return JanusCarrier()
        except Exception as problem:  # janus's own exception cannot be named if janus does not import
            if wanted:
                raise EngineError(
                    f"janus-swi does not start ({problem}). It needs SWI-Prolog 9.1.19 or later and "
                    "`pip install janus-swi`; or unset ALGT_LOGIC_ENGINE to use a swipl process."
                ) from None
    return ProcessCarrier()


def _server_file() -> str:
    return os.path.join(shipped("prolog"), "server", "algt_server.pl")


def _import_janus() -> Any:
    """Importing janus starts Prolog, with no option to skip the user's init file; so that is hidden."""
    settings = {}
    if "janus_swi" not in sys.modules:
        settings = dict.fromkeys(_USER_FOLDERS, os.devnull)
        # The locale is the whole process's, so it is left alone where it can be.
        if not all(map(str.isascii, [_server_file(), *sys.path])) and not _has_unicode_locale():
            settings |= _UNICODE_LOCALE
    with _environment(settings):
        import janus_swi
    return janus_swi


def _has_unicode_locale() -> bool:
    import locale

    return locale.getencoding().upper() == "UTF-8"


@contextmanager
def _environment(settings: Mapping[str, str]) -> Iterator[None]:
    saved = {name: os.environ.get(name) for name in settings}
    os.environ.update(settings)
    try:
        yield
    finally:
        for name, value in saved.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
