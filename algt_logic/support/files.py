"""The one place that reads users' files, and finds the bundled ones."""

from __future__ import annotations

import os
from contextlib import suppress

from .errors import PlacedError, SpecError, UsageError, error
from .limits import MAX_PROGRAM_CHARACTERS
from .source import Source, Span, encoding_of, normalise
from .wording import did_you_mean

PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
MAX_FILE_BYTES = 4 * MAX_PROGRAM_CHARACTERS


def shipped(folder: str) -> str:
    """The path of `prolog` or `specs`: inside an installed package, beside it in a checkout."""
    inside = os.path.join(PACKAGE, folder)
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(PACKAGE), folder)


def bundled(suffix: str) -> list[str]:
    return sorted(name for name in os.listdir(shipped("specs")) if name.endswith(suffix))


def locate(path: str, suffix: str) -> str:
    """`path` if that file exists, else the bundled file of that name."""
    if os.path.exists(path) and not os.path.isdir(path):
        return path
    names = bundled(suffix)
    for name in (path, path + suffix):
        if name in names:
            return os.path.join(shipped("specs"), name)
    if os.path.isdir(path):
        raise UsageError(f"{path} is a folder; give the path of a {suffix} file")
    neighbours: list[str] = []
    with suppress(OSError, ValueError):
        folder = os.path.dirname(path)
        neighbours = [os.path.join(folder, n) for n in os.listdir(folder or ".") if n.endswith(suffix)]
    hint = did_you_mean(path, neighbours + names) or "."
    raise UsageError(f"there is no file {path}{hint} Give a path, or a bundled name: {', '.join(names)}")


def read_source(path: str, refusal: type[PlacedError] = SpecError) -> Source:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as problem:
        raise UsageError(f"cannot read {path}: {getattr(problem, 'strerror', problem)}") from None
    return decode(path, data, refusal)


def decode(name: str, data: bytes, refusal: type[PlacedError]) -> Source:
    """The text in `data`. A legacy code page is refused, as a guess would change its symbols."""
    if len(data) > MAX_FILE_BYTES:
        raise UsageError(f"{name} is larger than the limit of {MAX_FILE_BYTES:,} bytes")
    encoding = encoding_of(data)
    try:
        return Source(name, normalise(data.decode(encoding)))
    except UnicodeDecodeError as problem:
        offset = len(normalise(data[: problem.start].decode(encoding, "replace")))
        source = Source(name, normalise(data.decode(encoding, "replace")))
        message = (
            f"byte 0x{data[problem.start]:02X} is not {encoding.upper()}: the file may be in a legacy "
            "code page such as Windows-1252; save it as UTF-8"
        )
        raise refusal([error("syntax", message, Span(source, offset, offset + 1))]) from None
