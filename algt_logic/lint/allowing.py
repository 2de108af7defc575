"""Comments like `# allow: dead-clause, loose-typing`, which silence warnings at their place."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from ..spec import typed
from ..support.errors import Diagnostic
from ..support.source import Span
from ..support.strings import STRING

_COMMENT = re.compile(rf'(?:{STRING}|[^#"])*(#.*)')
_ALLOW = re.compile(r"#\s*allow:\s*([a-z-]+(?:\s*,\s*[a-z-]+)*)")


class Allowances:
    def __init__(self, spec: typed.Spec | None) -> None:
        """Without a spec, as after an error, only the comments at a warning's own lines count."""
        self._spec = spec

    def unsilenced(self, diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
        return [d for d in diagnostics if d.severity == "error" or not self.allows(d.code, d.span)]

    def allows(self, code: str, place: Span) -> bool:
        """Whether a comment at `place`, or anywhere at the clause, rule or subset around it, names `code`."""
        if "allow:" not in place.source.text:
            return False
        around = [s for s in self._definitions if s.start <= place.start < s.end and s.source == place.source]
        return any(code in self._codes(span) for span in [place, *around])

    def _codes(self, span: Span) -> Iterator[str]:
        for line in span.commented_lines().values():
            comment = _COMMENT.match(line)
            for listed in _ALLOW.findall(comment[1]) if comment else ():
                yield from (code.strip() for code in listed.split(","))

    @cached_property
    def _definitions(self) -> list[Span]:
        spec = self._spec
        if spec is None:
            return []
        pieces = [[rule.span, *(p.span for p in rule.premises), rule.conclusion.span] for rule in spec.rules]
        pieces += [[s.span, *(p.span for p in (*s.premises, *s.alternatives))] for s in spec.properties]
        pieces += [[s.span, *(case.pattern.span for case in s.cases)] for s in spec.subsets.values()]
        clauses = [clause.span for function in spec.functions.values() for clause in function.clauses]
        return clauses + [extent for spans in pieces for extent in _extents(spans)]


def _extents(spans: list[Span]) -> Iterator[Span]:
    """One for each file: a changes file may give a rule its name and leave the rest where it was."""
    for source in dict.fromkeys(span.source for span in spans):
        own = [span for span in spans if span.source == source]
        yield Span(source, min(span.start for span in own), max(span.end for span in own))
