"""The `specs` command."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack

from ..support.display import printable
from ..support.errors import UsageError
from ..support.files import bundled, read_source, shipped
from ..support.saving import is_stream, save
from ..support.wording import did_you_mean, one_of
from . import options as shared
from .console import Exit, show, show_record
from .suffixes import warn_of_suffix

EXAMPLES = ("", "imp", "lambda -o mine.language")
_SUFFIXES = (".language", ".language-changes")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="copy this spec and its example programs")
    parser.add_argument(
        "-o", "--output", metavar="PATH", help="the copy's file or folder (default: the current folder)"
    )
    shared.add_format(parser)


def run(options: Namespace) -> int:
    files = {name.removesuffix(suffix): name for suffix in _SUFFIXES for name in bundled(suffix)}
    if options.name is None:
        if options.output is not None:
            raise UsageError(f"-o needs the spec to copy: {one_of(files)}")
        _list(list(files.values()), options.format == "json")
        return Exit.OK
    file = options.name if options.name in files.values() else files.get(options.name)
    if file is None:
        hint = did_you_mean(options.name, [*files, *files.values()]) or f"; expected {one_of(files)}"
        raise UsageError(f"there is no bundled spec {options.name}{hint}")
    if options.output == "-":
        show(_text(file).removesuffix("\n"))
        return Exit.OK
    written = _copy(file, options.output or "")
    if written and options.format == "json":
        show_record({"written": written})
    elif written:
        show(printable(f"wrote {' and '.join(written)}"))
    return Exit.OK


def _list(files: list[str], as_json: bool) -> None:
    width = max(map(len, files), default=0)
    for file in files:
        lines = _text(file).split("\n")
        summary = next((line.lstrip("# ") for line in lines if line.startswith("#")), "")
        if as_json:
            show_record({"file": file, "title": lines[0].strip(), "summary": summary})
        else:
            show(f"{file:<{width}}  {summary}")


def _copy(file: str, output: str) -> list[str]:
    """Writes the spec and its examples, or neither. A stream or a device gets the spec alone."""
    stem, suffix = os.path.splitext(file)
    if os.path.isdir(output) or not os.path.basename(output):
        output = os.path.join(output, file)
    copies = {output: file}
    if is_stream(output):
        save(output, _text(file))
        return []
    if f"{stem}.examples" in bundled(".examples"):
        copies[f"{output.removesuffix(suffix)}.examples"] = f"{stem}.examples"
    for path in copies:
        if os.path.lexists(path):
            raise UsageError(f"{path} exists, so nothing is copied; choose another name with -o")
    with ExitStack() as undoing:
        for path, original in copies.items():
            save(path, _text(original))
            undoing.callback(os.remove, path)
        undoing.pop_all()
    warn_of_suffix(output, suffix.removeprefix("."))
    return list(copies)


def _text(file: str) -> str:
    return read_source(os.path.join(shipped("specs"), file)).text
