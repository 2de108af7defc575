"""What the system lets a process take."""

import os
import sys
from contextlib import suppress
from typing import NamedTuple

from ..support.wording import megabytes


class Ceiling(NamedTuple):
    """The `size` in bytes that the shell's `command` has set for a process, and the `room` that is left."""

    room: int
    size: int
    command: str


def ceiling(process: int) -> Ceiling | None:
    """The tightest limit on `process`, which is this one or a child. Only Linux enforces any."""
    if sys.platform != "linux":
        return None
    import resource

    # Each limit, with the field of /proc/PID/statm that counts against it.
    kinds = ((resource.RLIMIT_AS, 0, "ulimit -v"), (resource.RLIMIT_DATA, 5, "ulimit -d"))
    found = []
    for kind, field, command in kinds:
        size, used = resource.getrlimit(kind)[0], 0
        if size != resource.RLIM_INFINITY:
            with suppress(OSError), open(f"/proc/{process}/statm", "rb") as pages:
                used = int(pages.read().split()[field]) * resource.getpagesize()
            found.append(Ceiling(size - used, size, command))
    return min(found, default=None)


def ceiling_advice() -> str:
    """A sentence for when memory may have run out; empty if the system sets no limit."""
    found = ceiling(os.getpid())
    return (
        f"Each process is limited to {megabytes(found.size)}; try a higher {found.command}." if found else ""
    )
