"""A disposable store for what is slow to compute. It never fails: a bad entry is a miss."""

from __future__ import annotations

import os
import pickle
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import TypeVar

from .._version import __version__
from .errors import UsageError
from .files import PACKAGE, write_atomically

_Value = TypeVar("_Value")
_MOST_ENTRIES = 400
_STAGES = ("support", "grammar", "spec", "compiler")


def cached(key: str, compute: Callable[[], _Value]) -> _Value:
    """The value stored under `key` by this version, or else the computed one, which is then stored."""
    folder = _folder()
    if not folder:
        return compute()
    # An entry starts with its whole key, so the short file name need not be unique.
    identity = f"{_version()}\0{len(key)}\0{key}".encode("utf-8", "surrogatepass")
    path = os.path.join(folder, f"{zlib.crc32(identity):08x}.entry")
    with suppress(Exception), open(path, "rb") as file:
        is_ours = not hasattr(os, "getuid") or os.fstat(file.fileno()).st_uid == os.getuid()
        checksum, content = file.read(4), file.read()
        if is_ours and checksum == _checksum(content) and content.startswith(identity):
            stored: _Value = pickle.loads(content[len(identity) :])
            return stored
    value = compute()
    with suppress(OSError, UsageError, RecursionError):
        os.makedirs(folder, mode=0o700, exist_ok=True)
        content = identity + pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        write_atomically(path, _checksum(content) + content)
        _drop_oldest(folder)
    return value


def _folder() -> str:
    default = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.environ.get(
        "ALGT_LOGIC_CACHE", os.path.join(default, "algt-logic") if os.path.isabs(default) else ""
    )


@cache
def _version() -> str:
    """Changes with the code that fills the cache, also between releases."""
    stamps = sorted(stamp for stage in _STAGES for stamp in _stamps(os.path.join(PACKAGE, stage)))
    return f"{__version__} {sys.version_info[:2]} {zlib.crc32(' '.join(stamps).encode())}"


def _stamps(folder: str) -> Iterator[str]:
    for entry in os.scandir(folder):
        if entry.is_file():
            yield f"{entry.name} {entry.stat().st_size} {entry.stat().st_mtime_ns}"
        elif entry.name != "__pycache__":
            yield from _stamps(entry.path)


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4, "big")


def _drop_oldest(folder: str) -> None:
    entries = [entry for entry in os.scandir(folder) if entry.name.endswith(".entry")]
    if len(entries) > _MOST_ENTRIES:
        for entry in sorted(entries, key=lambda entry: entry.stat().st_mtime)[: _MOST_ENTRIES // 2]:
            os.remove(entry.path)
