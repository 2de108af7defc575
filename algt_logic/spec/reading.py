"""From the text of a .language file to its syntax tree."""

from __future__ import annotations

from collections import defaultdict

from ..support.errors import Diagnostic, SpecError
from ..support.source import Source
from . import syntax
from .reader.layout import Layout, read_layout
from .reader.sections import SectionReader

_HEADINGS = (
    "Syntax", "Syntax Style", "Comments", "Metavariables", "Binders", "Display", "Functions", "Relations",
    "Rules", "Properties",
)  # fmt: skip


def read_spec_file(source: Source, diagnostics: list[Diagnostic]) -> syntax.SpecFile:
    """All that can be read of `source`; what cannot is reported in `diagnostics`."""
    attempts: list[tuple[list[Diagnostic], syntax.SpecFile | None]] = []
    # Lines are judged by their look only in a file that has errors, so that can change no file's meaning.
    for by_look in (False, True):
        found: list[Diagnostic] = []
        try:
            attempts.append((found, _spec_file(read_layout(source, _HEADINGS, found, by_look), found)))
        except SpecError as refused:
            attempts.append((list(refused.diagnostics), None))
        if not attempts[0][0]:
            break
    found, file = min(reversed(attempts), key=lambda attempt: len(attempt[0]))
    if file is None:
        raise SpecError([*diagnostics, *found])
    diagnostics += found
    return file


def _spec_file(layout: Layout, diagnostics: list[Diagnostic]) -> syntax.SpecFile:
    lines = defaultdict(list, layout.sections)
    reader = SectionReader(diagnostics)
    relations = reader.relations(lines["Relations"])
    file = syntax.SpecFile(
        title=layout.title,
        forms=reader.forms(lines["Syntax"]),
        styles=reader.styles(lines["Syntax Style"]),
        relations=relations,
        comments=reader.comments(lines["Comments"]),
        display=tuple(lines["Display"]),
    )
    if "Metavariables" in layout.sections:
        from .paper.sections import PaperSections

        sections = PaperSections(reader)
        sections.lose_templates(lines["Relations"], relations)
        file = file._replace(paper=sections.all_of(lines))
    else:
        file = file._replace(
            binders=reader.binders(lines["Binders"]),
            functions=reader.functions(lines["Functions"]),
            rules=reader.rules(lines["Rules"], relations),
            properties=reader.rules(lines["Properties"], relations),
        )
    return file._replace(unreadable=frozenset(reader.unreadable))
