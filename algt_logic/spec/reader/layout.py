"""Cuts a file into its title, sections and lines."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from ...support.errors import Diagnostic, SpecError, error, report
from ...support.limits import MAX_SPEC_CHARACTERS
from ...support.source import Source, Span
from ...support.strings import STRING
from ...support.wording import nearest, one_of

_BEFORE_COMMENT = re.compile(rf'(?:{STRING}|[^#"])*+(?:".*)?')


class Layout(NamedTuple):
    """`sections` maps a heading to its lines: trimmed, without comments, and with blank ones left out."""

    title: str
    sections: dict[str, list[Span]]


def read_layout(source: Source, headings: Collection[str], diagnostics: list[Diagnostic]) -> Layout:
    if len(source.text) > MAX_SPEC_CHARACTERS:
        message = f"the file is longer than the limit of {MAX_SPEC_CHARACTERS:,} characters"
        raise SpecError([error("syntax", message, Span(source, 0, 1))])
    by_folded = {heading.casefold(): heading for heading in headings}
    sections: dict[str, list[Span]] = {}
    current: list[Span] | None = None
    lines = _lines(source)
    title = ""
    if len(lines) > 1 and set(lines[1].text) == {"*"}:
        title, lines = lines[0].text, lines[2:]
    pending = lines[::-1]
    while pending:
        line = pending.pop()
        heading = by_folded.get(" ".join(line.text.split()).casefold())
        underline = set(pending[-1].text) if pending else set()
        if underline == {"="} and (heading or len(pending[-1].text) > 1):
            pending.pop()
            if heading is None:
                heading = nearest(line.text, headings)
                message = f"unknown section {line.brief}; {_advice(line.text, heading, headings)}"
                report(diagnostics, [error("syntax", message, line)])
                if _is_for_other_file(line.text, headings):
                    raise SpecError(diagnostics)
            current = sections.setdefault(heading, []) if heading else []
        elif heading and not (current and current[-1].text.endswith(("|", "=", "->"))):
            report(diagnostics, [error("syntax", f"expected a line of = under the heading {heading}", line)])
            if underline in ({"-"}, {"*"}):
                pending.pop()
            current = sections.setdefault(heading, [])
        elif current is None:
            listed = one_of(headings, most=len(headings))
            message = f"expected a title underlined with *, or a heading underlined with =: {listed}"
            diagnostics.append(error("syntax", message, line))
            current = []
        else:
            current.append(line)
    return Layout(title, sections)


def comment_in(line: str) -> str:
    found = _BEFORE_COMMENT.match(line)
    return line[found.end() :].rstrip() if found else ""


def _is_for_other_file(written: str, headings: Collection[str]) -> bool:
    """Whether a heading shows that a changes file was given as a spec, or the other way round."""
    if "Syntax" in headings:
        return re.fullmatch(r"New (Syntax|Functions|Relations|Rules)|\w+ Changes", written) is not None
    return f"New {written}" in headings


def _advice(written: str, near: str | None, headings: Collection[str]) -> str:
    if not _is_for_other_file(written, headings):
        return f"did you mean {near}?" if near else f"expected {one_of(headings, most=len(headings))}"
    if "Syntax" in headings:
        return "it belongs in a .language-changes file, which is given with -c after the spec it changes"
    return f"a changes file has New {written} and {written.removesuffix('s')} Changes"


def _lines(source: Source) -> list[Span]:
    lines, offset = [], 0
    for line in source.text.split("\n"):
        code = line.rstrip().removesuffix(comment_in(line))
        if code.strip():
            start = offset + len(code) - len(code.lstrip())
            lines.append(Span(source, start, offset + len(code.rstrip())))
        offset += len(line) + 1
    return lines
