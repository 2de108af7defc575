"""The patterns and premises of a spec as a paper writes them: keywords unquoted, variables set apart."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..grammar.drafts import HUGS_NEXT, HUGS_PREVIOUS
from ..grammar.printer import Printer
from ..grammar.trees import Tree
from ..spec import syntax, typed
from ..spec.printing import PatternPrinter
from ..support.display import Run, printable
from ..support.strings import quote
from .written import written_runs


class PaperPrinter(PatternPrinter):
    of_form = " ∈ "
    conjunction = " ∧ "

    def __init__(self, printer: Printer) -> None:
        self._printer = printer

    def term(self, term: syntax.Term | typed.Term) -> list[Run]:
        return _printable(super().term(term))

    def premise(self, premise: syntax.Premise | typed.Premise) -> list[Run]:
        return _printable(super().premise(premise))

    def as_written(self, node: Any) -> list[Run]:
        return written_runs(node)

    def keyword(self, text: str) -> str:
        return visible(text)

    def leaf(self, tree: Tree) -> str:
        return visible(self._printer.text(tree))

    def sequence(self, parts: Iterable[list[Run]]) -> list[Run]:
        runs: list[Run] = []
        for part in parts:
            if runs and runs[-1] not in map(Run, HUGS_NEXT) and part[0] not in map(Run, HUGS_PREVIOUS):
                runs.append(Run(" "))
            runs += part
        return runs

    def needs_brackets(self, part: syntax.Sequence | typed.Node) -> bool:
        """Not where keywords show both its ends."""
        parts = part.constructor.parts if isinstance(part, typed.Node) else ()
        return not (parts and parts[0].is_keyword and parts[-1].is_keyword)


def visible(token: str) -> str:
    """Quoted only if it would not show otherwise."""
    return token if token and token == token.strip() else quote(token)


def _printable(runs: Iterable[Run]) -> list[Run]:
    return [Run(printable(text), style) for text, style in runs]
