"""Diagnostics, and the exceptions that carry them."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from .display import printable, width
from .limits import MAX_ERRORS
from .source import Span

_EXCERPT_REACH = 60


class Diagnostic(NamedTuple):
    """An error or a warning, with its place."""

    severity: Literal["error", "warning"]
    code: str
    message: str
    span: Span

    @property
    def file(self) -> str:
        return self.span.source.name

    @property
    def line(self) -> int:
        return self.span.line

    @property
    def column(self) -> int:
        return self.span.column

    def __str__(self) -> str:
        message = "\n  ".join(map(printable, self.message.split("\n")))
        return f"{printable(str(self.span))}: {self.severity}: {message} [{self.code}]\n{excerpt(self.span)}"


def error(code: str, message: str, span: Span) -> Diagnostic:
    return Diagnostic("error", code, message, span)


def warning(code: str, message: str, span: Span) -> Diagnostic:
    return Diagnostic("warning", code, message, span)


def in_file_order(diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
    return tuple(sorted(dict.fromkeys(diagnostics), key=lambda found: (found.file, found.span.start)))


def excerpt(span: Span) -> str:
    """The line of `span`, cut to the part around it, with carets underneath."""
    line, offset = span.line_text, span.column - 1
    start, stop = max(0, offset - _EXCERPT_REACH), offset + _EXCERPT_REACH
    before = ("…" if start else "") + line[start:offset]
    marked = line[offset : min(stop, offset + span.end - span.start)]
    shown = before + line[offset:stop] + ("…" if stop < len(line) else "")
    before, marked, shown = (printable(text.replace("\t", "    ")) for text in (before, marked, shown))
    number = str(span.line)
    carets = " " * width(before) + "^" * max(1, width(marked))
    return f"  {number} | {shown.rstrip()}\n  {' ' * len(number)} | {carets}"


class AlgtError(Exception):
    """The root of every error that algt-logic raises."""


class UsageError(AlgtError):
    """A request that cannot be carried out as given: a missing file, an unknown relation."""


class EngineError(AlgtError):
    """SWI-Prolog is missing, or it died."""


class PlacedError(AlgtError):
    """Mistakes in a text, each with its place."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = in_file_order(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(str(found) for found in self.diagnostics if found.severity == "error")


class SpecError(PlacedError):
    """A spec or changes file has errors. `diagnostics` holds all of them, and the warnings."""


class TermError(PlacedError):
    """A program or a query argument does not parse."""


def report(diagnostics: list[Diagnostic], found: Iterable[Diagnostic]) -> None:
    """Add to a spec's `diagnostics`. Gives up at so many errors that the file is hardly a spec."""
    for diagnostic in found:
        if diagnostic.severity == "error" and sum(d.severity == "error" for d in diagnostics) >= MAX_ERRORS:
            message = f"stopped here after {MAX_ERRORS} errors; mend those first"
            raise SpecError([*diagnostics, error("syntax", message, diagnostic.span)])
        diagnostics.append(diagnostic)
