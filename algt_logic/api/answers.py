"""The answers of a query, as the API shows them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..grammar.trees import Tree
from ..render.notation import Notation
from ..search.holes import parse_pattern
from ..search.query import Wanted, search
from ..search.runner import Bounds, Limit
from ..search.workbench import Workbench
from ..spec.typed import Function, Relation
from ..support.source import Source
from .failures import failure
from .values import Proof, Term


class Answer(NamedTuple):
    """`bindings` maps each hole's name, without its `?`, to a term. `proof` is there if it was asked for."""

    bindings: Mapping[str, Term]
    arguments: tuple[Term, ...]
    proof: Proof | None


class Answers(Iterator[Answer]):
    """Searches for each answer when it is asked for. Raises `LimitError` if time or memory runs out.

    Once it has ended, `exhausted` tells whether no more answers exist, apart from those that differ
    in a free number or name.
    """

    def __init__(
        self,
        bench: Workbench,
        subject: Relation | Function,
        arguments: Sequence[Source | Tree],
        wanted: Wanted,
        bounds: Bounds,
    ) -> None:
        self._bench = bench
        self._forms = subject.forms
        pattern = parse_pattern(bench.parser, arguments, self._forms)
        self._solutions = search(bench.prover, bench.printer, subject, pattern, wanted, bounds)
        self.exhausted = False

    def __next__(self) -> Answer:
        try:
            bindings, forms, arguments, proof = next(self._solutions)
        except StopIteration as stop:
            if isinstance(stop.value, Limit):
                raise failure(stop.value, Notation(self._bench)) from None
            self.exhausted |= stop.value in ("all", "shapes")
            raise StopIteration from None
        bench = self._bench
        return Answer(
            {name: Term(bench, tree, forms[name]) for name, tree in bindings.items()},
            tuple(Term(bench, tree, form) for tree, form in zip(arguments, self._forms, strict=True)),
            Proof(bench, proof) if proof else None,
        )

    def close(self) -> None:
        """End the search now, and free its memory."""
        self._solutions.close()
