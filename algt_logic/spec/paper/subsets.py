"""Types the cases of subsets and context grammars."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from ...support.errors import Diagnostic, error
from ...support.graphs import cycles, reachable
from ...support.source import Span
from .. import syntax, typed
from ..typecheck.binders import Binders, binding_parts
from .depths import sorts_in
from .inclusion import Inclusion
from .known import Known
from .reader import Findings, Reader


class _Hole(NamedTuple):
    form: str
    span: Span


class Subsets:
    """`typed` has those without errors. `known` has the holes, and what may have lost one to an error."""

    def __init__(
        self, known: Known, lines: Sequence[syntax.Metavariables], binders: Binders, findings: Findings
    ) -> None:
        self.known = known
        self._findings = findings
        self._binders = binders
        self._lines = {line.name.text: line for line in lines}
        self._patterns: dict[str, dict[Span, typed.Term]] = {name: {} for name in self._lines}
        # `E[p]` in a case can be read only when the hole of E is known.
        self._read(Reader(known, findings, is_for_cases=True), must_read=False)
        self._read(
            Reader(replace(self._with_holes(), lost=known.lost), findings, is_for_cases=True), must_read=True
        )
        self.known = self._with_holes()
        self.typed = {name: subset for name in self._lines if (subset := self._subset(name))}
        findings.report(*(cyclic := list(self._cycles())))
        if len(self.typed) == len(self._lines):
            findings.report(*self._strays(), *(() if cyclic else self._empty()))

    def _read(self, reader: Reader, must_read: bool) -> None:
        for name, line in self._lines.items():
            place = reader.goals.place(self.known.roots[name].form)
            for case in line.cases:
                is_due = case not in self._patterns[name] and (must_read or reader.reads_once(place, case))
                if is_due and (pattern := reader.read(place, case)):
                    is_all_hole = isinstance(pattern, typed.Items) and case.text in ("□", "[.]")
                    whole = typed.Ascribed(typed.Hole(case), self.known.roots[name].form, case)
                    self._patterns[name][case] = whole if is_all_hole else pattern

    def _with_holes(self) -> Known:
        holes: dict[str, str] = {}
        while more := {
            name: max((hole.form for hole in found), key=lambda form: len(self.known.grammar.members[form]))
            for name, patterns in self._patterns.items()
            if name not in holes
            and (found := [hole for one in patterns.values() for hole in self._holes(one, holes)])
        }:
            holes |= more
        unread = {name for name, line in self._lines.items() if len(self._patterns[name]) < len(line.cases)}
        roots = {root for root, sort in self.known.roots.items() if sort.subset and sort.subset not in holes}
        # Any of those may have been meant as a context.
        lost = {f"{root}[" for root in roots if any(name not in holes for name in unread)}
        return replace(self.known, holes=holes, lost=self.known.lost | lost)

    def _holes(self, pattern: typed.Term, holes: Mapping[str, str]) -> Iterator[_Hole]:
        for term in typed.subterms([pattern]):
            if isinstance(term, typed.Ascribed):
                yield _Hole(term.form, term.span)
            elif (
                isinstance(term, typed.Variable)
                and (subset := self.known.sort_of(term.name).subset or "") in holes
            ):
                yield _Hole(holes[subset], term.span)

    def _subset(self, name: str) -> typed.Subset | None:
        line, cases = self._lines[name], []
        for written in line.cases:
            if pattern := self._patterns[name].get(written):
                case = next(self._faults(name, pattern), None) or self._case(pattern)
                self._findings.report(*[case] if isinstance(case, Diagnostic) else [])
                cases += [] if isinstance(case, Diagnostic) else [case]
        if len(cases) < len(line.cases):
            return None
        return typed.Subset(
            name, self.known.roots[name].form, tuple(cases), self.known.holes.get(name), line.name.span
        )

    def _faults(self, name: str, pattern: typed.Term) -> Iterator[Diagnostic]:
        holes, wanted = list(self._holes(pattern, self.known.holes)), self.known.holes.get(name)
        for term in typed.subterms([pattern]):
            if isinstance(term, typed.Call | typed.Builtin):
                yield error("no-typing", "a case is a pattern, and cannot call anything", term.span)
            if isinstance(term, typed.Repeat) and any(self._holes(term, self.known.holes)):
                yield error(
                    "no-typing", "a case has one hole, so it cannot be repeated; remove the dots", term.span
                )
            for run in _inner_runs(term) if isinstance(term, typed.Items) else ():
                if any(self._holes(run, self.known.holes)):
                    message = "a context is a run only at the end of its list; write □ for one element"
                    yield error("no-typing", message, run.span)
        if wanted and not holes:
            message = f"each case of the context {name} has one hole; write □ or {name} in this one"
            yield error("no-typing", message, pattern.span)
        if holes[1:]:
            message = f"a case has only one hole, and {holes[0].span.text} has it; write a term here"
            yield error("no-typing", message, holes[1].span)
        if wanted and holes and self.known.admits(holes[0].form) != self.known.admits(wanted):
            message = (
                f"this hole is at a place of form {holes[0].form}, but {name} has one of form {wanted}; "
                "write a context for each form of hole"
            )
            yield error("type-conflict", message, holes[0].span)
        for part in binding_parts(self._binders, pattern):
            for hole in self._holes(part, self.known.holes):
                yield error(
                    "no-typing", "a hole cannot stand at a name that binds; remove this case", hole.span
                )

    def _case(self, pattern: typed.Term) -> typed.Case | Diagnostic:
        roots: dict[str, typed.Sort] = {}
        fresh = self._fresh(pattern, roots, count(1))
        sorts = sorts_in(replace(self.known, roots=roots), [fresh])
        return sorts if isinstance(sorts, Diagnostic) else typed.Case(fresh, sorts)

    def _fresh(self, term: typed.Term, roots: dict[str, typed.Sort], numbers: Iterator[int]) -> typed.Term:
        """The term with a name of its own for each metavariable, which is added to the `roots`."""
        inside = tuple(self._fresh(part, roots, numbers) for part in typed.parts_of(term))
        if isinstance(term, typed.Ascribed):
            return typed.Hole(term.span)
        if not isinstance(term, typed.Variable | typed.Plugged):
            return typed.with_parts(term, inside)
        name = f"{self.known.root_of(term.name)}_{next(numbers)}"
        roots[name] = self.known.sort_of(term.name)
        if roots[name].subset in self.known.holes:
            return typed.Plugged(name, inside[0] if inside else typed.Hole(term.span), term.span)
        return typed.Variable(name, term.span)

    def _empty(self) -> Iterator[Diagnostic]:
        def needs(case: typed.Case) -> set[str | None]:
            return {sort.subset for sort in case.sorts.values() if not sort.depth}

        empty = set(self.typed)
        while ending := {
            name for name in empty if any(empty.isdisjoint(needs(c)) for c in self.typed[name].cases)
        }:
            empty -= ending
        for name in sorted(empty, key=lambda name: self.typed[name].span.start)[:1]:
            message = f"{name} has no finite term, as each case needs another; add one that ends, such as □"
            yield error("empty-form", message, self.typed[name].span)

    def _cycles(self) -> Iterator[Diagnostic]:
        bare = {
            name: [(other, case) for case in one.cases for other in self._bare(case.pattern, case.sorts)]
            for name, one in self.typed.items()
        }
        reported: set[str] = set()
        for name, cycle in cycles(bare, lambda name: [other for other, _ in bare.get(name, ())]).items():
            if name not in reported:
                reported |= cycle
                other, case = next(pair for pair in bare[name] if pair[0] in cycle)
                through = "" if other == name else f", through {other}"
                message = f"{name} is a case of itself{through}; remove this case, or add to it"
                yield error("cyclic-form", message, case.pattern.span)

    def _bare(self, pattern: typed.Term, sorts: typed.Sorts) -> Iterator[str]:
        """The subsets that may be asked for the very tree that the pattern is."""
        if isinstance(pattern, typed.Variable | typed.Plugged) and (subset := sorts[pattern.name].subset):
            yield subset
            if isinstance(pattern, typed.Plugged) and self._may_be_empty(subset):
                yield from self._bare(pattern.hole, sorts)

    def _may_be_empty(self, context: str) -> bool:
        def patterns(name: str) -> list[typed.Term]:
            return list(self._patterns[name].values())

        def inner(name: str) -> list[str]:
            named = (one for one in patterns(name) if isinstance(one, typed.Variable | typed.Plugged))
            return [subset for one in named if (subset := self.known.sort_of(one.name).subset)]

        return any(
            isinstance(one, typed.Ascribed) for name in reachable([context], inner) for one in patterns(name)
        )

    def _strays(self) -> Iterator[Diagnostic]:
        """With `w : v ::= ...`, the cases that may be no `v`."""
        inclusion = Inclusion(self.known, self.typed)
        for name, line in self._lines.items():
            outer = (
                None
                if line.form.text in self.known.grammar.members
                else self.known.roots[line.form.text].subset
            )
            for case in self.typed[name].cases if outer else ():
                if outer and not inclusion.has(outer, case, name):
                    form = self.known.roots[name].form
                    message = f"this case may be no {line.form.text}; narrow it, or write {name} : {form} ::="
                    yield error("type-conflict", message, case.pattern.span)


def _inner_runs(whole: typed.Items) -> Iterator[typed.Splice]:
    """The runs that are no subtree of their list. One is if it comes last, and has the same cells."""
    for run in whole.items:
        if isinstance(run, typed.Splice):
            cells = {(shape.element, shape.repeat == "?") for shape in (run.shape, whole.shape)}
            yield from [] if run is whole.items[-1] and len(cells) == 1 else [run]
