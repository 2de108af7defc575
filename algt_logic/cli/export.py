"""The `export` command."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace

from ..api.exports import TARGETS, export_text, stem
from ..support.errors import UsageError
from ..support.files import write_atomically
from . import options as shared
from .console import Exit, show

EXAMPLES = (
    "stfl.language -o stfl.pl",
    "stfl.language --to latex --fragment -o rules.tex",
    "stfl.language --to svg -o subtypes.svg",
)
_SUFFIXES = {".tex": "latex", ".language": "language", ".dot": "dot", ".gv": "dot", ".svg": "svg"}


def configure(parser: ArgumentParser) -> None:
    shared.add_spec(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="(default: standard output)")
    meaning = "dot and svg draw the subtype lattice (default: what the suffix of FILE says, else prolog)"
    parser.add_argument("--to", choices=TARGETS, help=meaning)
    parser.add_argument("--fragment", action="store_true", help="for latex: macros to \\input, one per rule")


def run(options: Namespace) -> int:
    bench = shared.open_spec(options)
    path = None if options.output == "-" else options.output
    if path and os.path.realpath(path) in map(os.path.realpath, [options.spec, *options.changes]):
        raise UsageError(f"{path} is what the spec is read from; export to another file")
    to = options.to or _SUFFIXES.get(os.path.splitext(path or "")[1].lower(), "prolog")
    text = export_text(bench, to, path and stem(path), options.fragment)
    if path:
        write_atomically(path, text)
    else:
        show(text.removesuffix("\n"))
    return Exit.OK
