"""The `export` command."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from ..api.exports import TARGETS, export_text, stem
from ..support.errors import UsageError
from ..support.files import locate
from ..support.saving import save
from ..support.wording import one_of
from . import options as shared
from .console import Exit, show
from .suffixes import format_of, warn_of_suffix

EXAMPLES = (
    "stfl.language -o stfl.pl",
    "stfl.language --to latex --fragment -o rules.tex",
    "stfl.language --to svg -o subtypes.svg",
)


def configure(parser: ArgumentParser) -> None:
    shared.add_spec(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="(default: standard output)")
    meaning = "dot and svg draw the subtype lattice (default: what the suffix of FILE says, else prolog)"
    parser.add_argument("--to", choices=TARGETS, help=meaning)
    parser.add_argument("--fragment", action="store_true", help="for latex: macros to \\input, one per rule")


def run(options: Namespace) -> int:
    bench = shared.open_spec(options)
    path = None if options.output == "-" else options.output
    if path and _is_read(path, options):
        raise UsageError(f"{path} is what the spec is read from; export to another file")
    to = options.to or next((name for name in TARGETS if name == format_of(path or "")), "prolog")
    text = export_text(bench, to, path and stem(path), options.fragment)
    if path:
        save(path, text)
        warn_of_suffix(path, to, "" if options.to else f"; --to takes {one_of(TARGETS)}")
    else:
        show(text.removesuffix("\n"))
    return Exit.OK


def _is_read(path: str, options: Namespace) -> bool:
    named = [(options.spec, ".language"), *((name, ".language-changes") for name in options.changes)]
    for name, suffix in named:
        # In the REPL, the file may be gone since it was read.
        with suppress(UsageError):
            if os.path.isfile(path) and os.path.samefile(path, locate(name, suffix)):
                return True
    return False
