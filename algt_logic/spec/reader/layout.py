"""Cuts a file into its title, sections and lines."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...support.errors import Diagnostic, SpecError, error, report
from ...support.limits import MAX_SPEC_CHARACTERS
from ...support.source import Source, Span
from ...support.strings import STRING
from ...support.wording import nearest, one_of
from ..paper_source import PaperSource
from .headings import kind_by_look, kind_of, kind_of_paragraph

# It matches wherever the loop stops, so it never backtracks into it.
_BEFORE_COMMENT = re.compile(rf'(?:{STRING}|[^#"])*(?:".*)?')
# A file that reads may have these as variables, alone on a line.
_FREE_WORDS = ("Comments", "Metavariables", "Display")
_BLANK_LINE = re.compile(r"\n[^\S\n]*\n")


class Layout(NamedTuple):
    """`sections` maps a heading to its lines: trimmed, without comments, and with blank ones left out."""

    title: str
    sections: dict[str, list[Span]]


def read_layout(
    source: Source, headings: Collection[str], diagnostics: list[Diagnostic], by_look: bool = False
) -> Layout:
    """With `by_look`, a line that looks like those of another section starts that section, with an error."""
    if len(source.text) > MAX_SPEC_CHARACTERS:
        message = f"the file is longer than the limit of {MAX_SPEC_CHARACTERS:,} characters"
        raise SpecError([error("syntax", message, Span(source, 0, 1))])
    lines = _lines(source)
    title = ""
    if len(lines) > 1 and set(lines[1].text) == {"*"}:
        title, lines = lines[0].text, lines[2:]
    cutter = _Cutter(headings, diagnostics, by_look)
    cutter.cut(lines)
    if "Metavariables" in cutter.sections:
        marked = PaperSource(*source)
        for own in cutter.sections.values():
            own[:] = [line._replace(source=marked) for line in own]
    return Layout(title, cutter.sections)


class _Cutter:
    def __init__(self, headings: Collection[str], diagnostics: list[Diagnostic], by_look: bool) -> None:
        self.sections: dict[str, list[Span]] = {}
        self._headings = headings
        self._diagnostics = diagnostics
        self._by_look = by_look
        self._lines: list[Span] = []
        self._written: str | None = None
        self._kind: str | None = None
        self._paragraphs: dict[int, list[str]] = {}
        self._paragraph_kind: str | None = None
        self._is_lost = False
        """Whether an error has said already that the present lines have no heading."""

    def cut(self, lines: list[Span]) -> None:
        by_folded = {heading.casefold(): heading for heading in self._headings}
        pending = lines[::-1]
        self._paragraphs = _paragraphs(lines) if self._by_look else {}
        while pending:
            line = pending.pop()
            heading = by_folded.get(line.single_spaced.casefold())
            underline = set(pending[-1].text) if pending else set()
            is_underlined = underline == {"="} and (heading or len(pending[-1].text) > 1)
            if is_underlined and (heading or not is_blank_between(line, pending[-1])):
                pending.pop()
                self._start(heading or self._nearest_heading(line))
            elif set(line.text) == {"="} and len(line.text) > 1:
                self._refuse("expected a heading above this line of =", line)
                self._start(None)
            elif heading and self._may_lack_underline(heading):
                self._refuse(f"expected a line of = under the heading {heading}", line)
                if underline in ({"-"}, {"*"}):
                    pending.pop()
                self._start(heading)
            else:
                self._add(line)

    def _may_lack_underline(self, heading: str) -> bool:
        if kind_of(heading) in _FREE_WORDS and not self._by_look:
            return False
        return not (self._lines and self._lines[-1].text.endswith(("|", "=", "->")))

    def _start(self, heading: str | None) -> None:
        self._lines = self.sections.setdefault(heading, []) if heading else []
        self._written, self._kind, self._is_lost = heading, heading and kind_of(heading), not heading

    def _add(self, line: Span) -> None:
        kind = self._kind_by_look(line) if self._by_look else None
        if kind and kind != self._kind:
            self._move_to(kind, line)
        elif not self._kind and not self._is_lost:
            listed = one_of(self._headings, most=len(self._headings))
            self._refuse(
                f"expected a title underlined with *, or a heading underlined with =: {listed}", line
            )
            self._is_lost = True
        self._lines.append(line)

    def _kind_by_look(self, line: Span) -> str | None:
        if line.start in self._paragraphs:
            self._paragraph_kind = kind_of_paragraph(self._paragraphs[line.start], self._kind)
        kind = self._paragraph_kind or kind_by_look(line.text, self._kind)
        # There it is a subset that lacks its form.
        return None if (self._kind, kind) == ("Metavariables", "Syntax") and self._has_syntax() else kind

    def _has_syntax(self) -> bool:
        return "Syntax" in self.sections or "Syntax" not in self._headings

    def _move_to(self, kind: str, line: Span) -> None:
        # It is the bar that shows a rule, and its premises stand above.
        moved = [line]
        while kind == "Rules" and self._lines and not is_blank_between(self._lines[-1], moved[-1]):
            if kind_by_look(self._lines[-1].text, kind):
                break
            moved.append(self._lines.pop())
        fitting = [heading for heading in self._headings if kind_of(heading) == kind]
        if self._written in fitting:
            fitting = [self._written]
        elif not self._is_lost:
            listed = one_of(fitting[:1] if kind in fitting and "Syntax" in self._headings else fitting[:2])
            self._refuse(f"expected the heading {listed} above this line, underlined with =", moved[-1])
        elif kind in self.sections and "Syntax" in self._headings:
            fitting.reverse()
        self._lines, self._kind, self._is_lost = self.sections.setdefault(fitting[0], []), kind, False
        self._lines += moved[:0:-1]

    def _nearest_heading(self, line: Span) -> str | None:
        heading = nearest(line.text, self._headings)
        self._refuse(f"unknown section {line.brief}; {_advice(line.text, heading, self._headings)}", line)
        if _is_for_other_file(line.text, self._headings):
            raise SpecError(self._diagnostics)
        return heading

    def _refuse(self, message: str, line: Span) -> None:
        report(self._diagnostics, [error("syntax", message, line)])


def is_blank_between(line: Span, following: Span) -> bool:
    return _BLANK_LINE.search(line.source.text, line.end, following.start) is not None


def _paragraphs(lines: Sequence[Span]) -> dict[int, list[str]]:
    """The runs of lines that blank lines and underlines part, by where each starts."""
    paragraphs: dict[int, list[str]] = {}
    for above, line in zip([None, *lines], lines, strict=False):
        if not above or is_blank_between(above, line) or set(above.text) == {"="}:
            texts = paragraphs[line.start] = []
        texts.append(line.text)
    return paragraphs


def comment_in(line: str) -> str:
    found = _BEFORE_COMMENT.match(line)
    return line[found.end() :].rstrip() if found else ""


def _is_for_other_file(written: str, headings: Collection[str]) -> bool:
    """Whether a heading shows that a changes file was given as a spec, or the other way round."""
    if "Syntax" in headings:
        return (
            re.fullmatch(r"New (Syntax|Metavariables|Functions|Relations|Rules)|\w+ Changes", written)
            is not None
        )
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
