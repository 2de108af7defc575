"""Gives each root of the Metavariables section its sort."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ...grammar.forms import Grammar
from ...support.errors import Diagnostic, error, report
from ...support.source import Span
from ...support.strings import quote
from ...support.wording import did_you_mean
from .. import syntax, typed
from ..typecheck.grammars import unknown_form
from .known import keywords_in
from .productions import Role
from .reader import Piece


class Roots:
    """`sorts` has the roots that are sound, and `lost` the others."""

    def __init__(
        self,
        grammar: Grammar,
        lines: Iterable[syntax.Metavariables],
        unreadable: Collection[str],
        diagnostics: list[Diagnostic],
    ) -> None:
        self._grammar = grammar
        self._unreadable = unreadable
        self._diagnostics = diagnostics
        self._lines: dict[str, syntax.Metavariables] = {}
        self._names: dict[str, syntax.Name] = {}
        self._named: set[str] = set()
        """The roots that stand where a form is wanted."""
        self.lost: set[str] = set()
        keywords = keywords_in(grammar)
        for line in lines:
            for root in line.roots:
                self._declare(root, line, keywords)
        found = {root: self._sort(line) for root, line in self._lines.items()}
        self.sorts = {root: sort for root, sort in found.items() if sort}
        self.lost |= found.keys() - self.sorts.keys()

    def declared(self, pieces: Iterable[Piece]) -> tuple[typed.Metavariable, ...]:
        """`pieces` are the words of all that has been read."""
        words = (piece for piece in pieces if piece.role in (Role.METAVARIABLE, Role.CONTEXT))
        used = self._named.union(root for _, root, span in words if not self._is_in_own_case(root, span))
        return tuple(
            typed.Metavariable(root, sort, self._names[root].span, root in used)
            for root, sort in self.sorts.items()
        )

    def _is_in_own_case(self, root: str, use: Span) -> bool:
        line = self._lines.get(self.sorts[root].subset or "")
        cases = line.cases if line else ()
        return any(case.source == use.source and case.start <= use.start < case.end for case in cases)

    @property
    def subsets(self) -> list[syntax.Metavariables]:
        return [self._lines[root] for root, sort in self.sorts.items() if sort.subset == root]

    def sort(self, name: syntax.Name) -> typed.Sort | None:
        """What a name means where a form is wanted."""
        if name.text in self._grammar.members:
            return typed.Sort(name.text)
        if name.text not in self._lines:
            self._miss(name)
        self._named.add(name.text)
        return self.sorts.get(name.text)

    def _declare(self, root: syntax.Name, line: syntax.Metavariables, keywords: Collection[str]) -> None:
        if root.text in self._names:
            first = self._names[root.text].span.line
            self._refuse(
                "duplicate", f"the root {root.text} is already declared on line {first}; remove one", root
            )
            self.lost.add(root.text)
        elif root.text in keywords or root.text == "_":
            what = "stands for anything" if root.text == "_" else f"is the keyword {quote(root.text)}"
            self._refuse("duplicate", f"{root.text} {what}, so it cannot be a root; choose another", root)
            self.lost.add(root.text)
        else:
            self._names[root.text], self._lines[root.text] = root, line

    def _sort(self, line: syntax.Metavariables) -> typed.Sort | None:
        way = [line]
        while (form := way[-1].form).text not in self._grammar.members:
            following = self._lines.get(form.text)
            if following is None or following in way:
                self._miss(
                    min((one.form for one in way[way.index(following) :]), key=lambda name: name.span.start)
                    if following
                    else form
                )
                return None
            self._named.add(form.text)
            way.append(following)
        subset = next((one for one in way if one.cases), None)
        if subset and self._lines.get(subset.name.text) is not subset:
            return None
        return typed.Sort(form.text, subset.name.text if subset else None)

    def _miss(self, name: syntax.Name) -> None:
        if {name.text, syntax.METAVARIABLES}.isdisjoint({*self._unreadable, *self.lost}):
            found = unknown_form(name, self._grammar)
            subsets = [root for root, line in self._lines.items() if line.cases]
            if "?" not in found.message and (hint := did_you_mean(name.text, subsets)):
                found = found._replace(message=f"there is no form {name.text}{hint}")
            report(self._diagnostics, [found] * (found not in self._diagnostics))

    def _refuse(self, code: str, message: str, name: syntax.Name) -> None:
        report(self._diagnostics, [error(code, message, name.span)])
