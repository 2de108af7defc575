"""One check of one spec: what its analyses share."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TypeAlias

from ..grammar.parser import Parser
from ..grammar.printer import Printer
from ..grammar.trees import Tree
from ..search.prover import Prover
from ..spec import typed
from ..support.errors import Diagnostic, EngineError, SpecError
from .allowing import Allowances
from .domains.definitions import Definition, definitions
from .domains.examples import Examples
from .trials import Trials
from .unfinished import Unfinished

_LONGEST_TERM = 200

Analysis: TypeAlias = Callable[["Inspection"], Iterable[Diagnostic]]


class Inspection:
    def __init__(self, spec: typed.Spec, prover: Prover | None) -> None:
        """Without a `prover`, whatever needs a proof is skipped."""
        self.spec = spec
        self.parser = Parser(spec.grammar)
        self.printer = Printer(self.parser)
        self.examples = Examples(spec.grammar)
        self.allowances = Allowances(spec)
        self.unfinished = Unfinished()
        self._trials = Trials(prover) if prover else None
        self._search = ""
        self._found: list[Diagnostic] = []

    def run(self, search: str, analysis: Analysis) -> list[Diagnostic]:
        """What the analysis finds, up to where it runs out of room. `search` says what it looks for."""
        self._search, self._found = search, []
        with self.guard():
            for diagnostic in analysis(self):
                self._found.append(diagnostic)
        return self._found

    @contextmanager
    def guard(self, place: str = "") -> Iterator[None]:
        """For each part of an analysis that may run out of room without costing the other parts.

        So may one whose proof shows an error in the spec, which is then reported.
        """
        try:
            with self.unfinished.guard(self._search, place):
                yield
        except SpecError as refusal:
            self._found += refusal.diagnostics
            self.leave(place, "a proof came to an error")

    def leave(self, place: str, reason: str) -> None:
        self.unfinished.add(self._search, place, reason)

    @property
    def trials(self) -> Trials:
        if self._trials is None:
            raise EngineError("it needs proofs")
        return self._trials

    @cached_property
    def definitions(self) -> list[Definition]:
        return list(definitions(self.spec))

    def text(self, tree: Tree, form: str | None = None) -> str:
        return self.printer.text(tree, form, _LONGEST_TERM)

    def reads_as(self, tree: Tree, form: str) -> bool:
        """Whether the tree is of the form, or a reader of its text would take it to be."""
        is_admitted = tree.constructor in self.spec.grammar.admits[form]
        return is_admitted or self.parser.try_parse(" ".join(tree.tokens()), form) is not None
