"""Cuts a file into its title, sections and lines."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

from ..errors import Diagnostic, SpecError, did_you_mean, error, one_of
from ..limits import MAX_SPEC_CHARACTERS
from ..source import Source, Span
from ..strings import STRING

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
                hint = did_you_mean(line.text, headings) or f"; expected {one_of(headings)}"
                diagnostics.append(error("syntax", f"unknown section {line.text}{hint}", line))
            current = sections.setdefault(heading, []) if heading else []
        elif heading:
            diagnostics.append(error("syntax", f"expected a line of = under the heading {heading}", line))
            if underline in ({"-"}, {"*"}):
                pending.pop()
            current = sections.setdefault(heading, [])
        elif current is None:
            message = (
                f"expected a title underlined with *, or a heading underlined with =: {one_of(headings)}"
            )
            diagnostics.append(error("syntax", message, line))
            current = []
        else:
            current.append(line)
    return Layout(title, sections)


def _lines(source: Source) -> list[Span]:
    lines, offset = [], 0
    for line in source.text.split("\n"):
        found = _BEFORE_COMMENT.match(line)
        code = found.group() if found else line
        if code.strip():
            start = offset + len(code) - len(code.lstrip())
            lines.append(Span(source, start, offset + len(code.rstrip())))
        offset += len(line) + 1
    return lines
