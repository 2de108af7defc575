"""Writes the files that users ask for. None is lost or left half written."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .errors import UsageError

_MOST_LINKS = 40


def save(path: str, text: str) -> None:
    """A file is replaced whole, or left as it was. A stream or a device is written to."""
    try:
        with _opened(path) as file:
            file.write(text.encode())
    except BrokenPipeError:
        raise
    except (OSError, ValueError) as problem:
        raise UsageError(f"cannot write {path}: {getattr(problem, 'strerror', problem)}") from None


def is_stream(path: str) -> bool:
    """Whether `path` stands for an open file, a pipe or a device, which `save` does not replace."""
    path = _followed(path)
    return os.path.exists(path) and (os.path.islink(path) or _is_descriptor(path) or not os.path.isfile(path))


@contextmanager
def replacing(path: str, mode: int, folder: int | None = None) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` once it is whole. A link there is replaced, not followed.

    `folder` is the descriptor of the folder that `path` starts from.
    """
    draft = os.path.join(os.path.dirname(path), f".{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode, dir_fd=folder)) as file:
            yield file
        os.replace(draft, path, src_dir_fd=folder, dst_dir_fd=folder)
    except BaseException:
        with suppress(OSError):
            os.remove(draft, dir_fd=folder)
        raise


@contextmanager
def _opened(path: str) -> Iterator[BinaryIO]:
    path = _followed(path)
    name = os.path.basename(path)
    old = os.stat(path) if os.path.lexists(path) or not name else None
    if old and _is_descriptor(path):
        # Opening it anew would lose its position, and the shell's choice to append.
        with open(int(name), "wb", closefd=False) as stream:
            yield stream
    elif is_stream(path):
        with open(path, "ab") as device:
            yield device
    else:
        if old and not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        with replacing(path, 0o600 if old else 0o666) as file:
            yield file
            file.flush()
            if old:
                _take_over(file.fileno(), old)
            os.fsync(file.fileno())


def _followed(path: str) -> str:
    """Where the links at `path` lead, up to one that stands for a file that a process has open."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        folder = os.path.realpath(folder)
        path = os.path.join(folder, name)
        if not os.path.islink(path) or (folder.startswith("/proc/") and folder.endswith("/fd")):
            break
        path = os.path.join(folder, os.readlink(path))
    return path


def _is_descriptor(path: str) -> bool:
    folder, name = os.path.split(path)
    return name.isdecimal() and folder == os.path.realpath("/dev/fd")


def _take_over(descriptor: int, old: os.stat_result) -> None:
    """The old file's group, owner and mode, as far as this user and this file system allow."""
    with suppress(OSError):
        os.fchown(descriptor, -1, old.st_gid)
        os.fchown(descriptor, old.st_uid, -1)
    with suppress(OSError):
        os.fchmod(descriptor, stat.S_IMODE(old.st_mode))
