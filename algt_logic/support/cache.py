"""A disposable store for what is slow to compute. It never fails: a bad entry is a miss.

Reading an entry can run code, so neither it nor its folder may be a link, or be open to others' changes.
"""

from __future__ import annotations

import os
import pickle
import stat
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from .._version import __version__
from .files import PACKAGE

_Value = TypeVar("_Value")
_MOST_ENTRIES = 400
_STAGES = ("support", "grammar", "spec", "compiler")


def cached(key: str, compute: Callable[[], _Value]) -> _Value:
    """The value stored under `key` by this version, or else the computed one, which is then stored."""
    path = _folder()
    if not path or not hasattr(os, "O_NOFOLLOW"):
        return compute()
    # An entry starts with its whole key, so the short file name need not be unique.
    identity = f"{_IMPORTED_VERSION}\0{len(key)}\0{key}".encode("utf-8", "surrogatepass")
    name = f"{zlib.crc32(identity):08x}.entry"
    with (
        suppress(Exception),
        _trusted(path, stat.S_IFDIR) as folder,
        _trusted(name, stat.S_IFREG, folder) as entry,
        open(entry, "rb", closefd=False) as file,
    ):
        checksum, content = file.read(4), file.read()
        if checksum == _checksum(content) and content.startswith(identity):
            stored: _Value = pickle.loads(content[len(identity) :])
            return stored
    value = compute()
    with suppress(OSError, RecursionError):
        # Modules load on demand, so after an upgrade the value may come from a mix of two versions.
        if _version() == _IMPORTED_VERSION:
            _store(path, name, identity + pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
    return value


def _store(path: str, name: str, content: bytes) -> None:
    from .saving import replacing

    os.makedirs(path, mode=0o700, exist_ok=True)
    with _trusted(path, stat.S_IFDIR) as folder:
        with replacing(name, 0o600, folder) as file:
            file.write(_checksum(content) + content)
        _drop_oldest(folder)


@contextmanager
def _trusted(path: str, kind: int, folder: int | None = None) -> Iterator[int]:
    """A descriptor of `path`. What is checked is what was opened, so it cannot be swapped in between."""
    descriptor = os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK, dir_fd=folder)
    try:
        found = os.fstat(descriptor)
        is_shared = found.st_uid != os.geteuid() or found.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
        if is_shared or stat.S_IFMT(found.st_mode) != kind:
            raise PermissionError(path)
        yield descriptor
    finally:
        os.close(descriptor)


def _folder() -> str:
    default = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    path = os.environ.get(
        "ALGT_LOGIC_CACHE", os.path.join(default, "algt-logic") if os.path.isabs(default) else ""
    )
    # With a slash at its end, a link would be followed.
    return path and os.path.normpath(path)


def _version() -> str:
    """Changes with the code that fills the cache, also between releases."""
    stamps = sorted(stamp for stage in _STAGES for stamp in _stamps(os.path.join(PACKAGE, stage)))
    return f"{__version__} {sys.version_info[:2]} {zlib.crc32(os.fsencode(' '.join(stamps)))}"


def _stamps(folder: str) -> Iterator[str]:
    for entry in os.scandir(folder):
        if entry.is_file():
            yield f"{entry.name} {entry.stat().st_size} {entry.stat().st_mtime_ns}"
        elif entry.is_dir() and entry.name != "__pycache__":
            yield from _stamps(entry.path)


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(4, "big")


def _drop_oldest(folder: int) -> None:
    entries = [entry for entry in os.scandir(folder) if entry.name.endswith(".entry")]
    if len(entries) > _MOST_ENTRIES:
        entries.sort(key=lambda entry: entry.stat(follow_symlinks=False).st_mtime)
        for entry in entries[: _MOST_ENTRIES // 2]:
            os.remove(entry.name, dir_fd=folder)


_IMPORTED_VERSION = _version()
