"""What the suffix of a file that is written says of its content."""

from __future__ import annotations

import os

from .console import say

_FORMATS = {
    "prolog": ("Prolog", ".pl", ".pro", ".prolog"),
    "latex": ("LaTeX", ".tex", ".sty"),
    "language": ("a spec", ".language"),
    "language-changes": ("changes to a spec", ".language-changes"),
    "dot": ("Graphviz's dot", ".dot", ".gv"),
    "svg": ("SVG", ".svg"),
}


def format_of(path: str) -> str | None:
    return next((name for name, (_, *suffixes) in _FORMATS.items() if _suffix(path) in suffixes), None)


def warn_of_suffix(path: str, written: str, advice: str = "") -> None:
    """Say so if the file at `path` holds another format than its name promises."""
    if _suffix(path) and format_of(path) != written and os.path.isfile(path):
        content, usual, *_ = _FORMATS[written]
        say(f"warning: {path} holds {content}, which usually goes in a {usual} file{advice}")


def _suffix(path: str) -> str:
    return os.path.splitext(path)[1].lower()
