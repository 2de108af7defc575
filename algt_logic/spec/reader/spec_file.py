"""Reads a whole .language file."""

from __future__ import annotations

from collections import defaultdict

from ...support.errors import Diagnostic
from ...support.source import Source
from ..syntax import SpecFile
from .layout import read_layout
from .sections import SectionReader

HEADINGS = ("Syntax", "Syntax Style", "Binders", "Functions", "Relations", "Rules", "Properties")


def read_spec_file(source: Source, diagnostics: list[Diagnostic]) -> SpecFile:
    """All that can be read of `source`; what cannot is reported in `diagnostics`."""
    layout = read_layout(source, HEADINGS, diagnostics)
    lines = defaultdict(list, layout.sections)
    reader = SectionReader(diagnostics)
    relations = reader.relations(lines["Relations"])
    return SpecFile(
        title=layout.title,
        forms=reader.forms(lines["Syntax"]),
        styles=reader.styles(lines["Syntax Style"]),
        binders=reader.binders(lines["Binders"]),
        functions=reader.functions(lines["Functions"]),
        relations=relations,
        rules=reader.rules(lines["Rules"], relations),
        properties=reader.rules(lines["Properties"], relations),
        unreadable=frozenset(reader.unreadable),
    )
