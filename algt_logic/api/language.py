"""The Python API: `load` a spec, and work with the `Language`."""

from __future__ import annotations

import os
import warnings
from collections.abc import Generator, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ..grammar.parser import Program
from ..grammar.trees import Tree, has_holes
from ..render.explanations import clash_warnings
from ..render.notation import Notation
from ..search.derivations import Derivation, Question
from ..search.holes import parse_pattern
from ..search.machines import Machine
from ..search.query import Wanted, search
from ..search.runner import Bounds
from ..search.targets import Target
from ..search.trace import Walk
from ..search.workbench import Workbench, check_count, term_sources
from ..support.errors import Diagnostic, UsageError
from ..support.limits import DEFAULT_MAX_MEMORY, DEFAULT_MAX_STEPS, DEFAULT_TIMEOUT
from ..support.source import Source, normalise
from .results import Answers, Trace, failure, proofs_of, trace_of
from .values import Proof, Term

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .reports import Report

_Path = str | os.PathLike[str]


def load(spec: _Path, changes: _Path | Iterable[_Path] = ()) -> Language:
    """The language in a file, or the bundled one of that name, with the `changes` files applied in order."""
    files = [changes] if isinstance(changes, str | os.PathLike) else changes
    return Language(Workbench.open(os.fspath(spec), [os.fspath(file) for file in files]))


def loads(text: str, changes: str | Iterable[str] = (), *, name: str = "<spec>") -> Language:
    """As `load`, from the texts themselves. `name` stands for the file in messages."""
    texts = [changes] if isinstance(changes, str) else changes
    later = [Source(f"<changes {number}>", normalise(one)) for number, one in enumerate(texts, 1)]
    return Language(Workbench([Source(name, normalise(text)), *later]))


class Language:
    """A loaded spec. It is safe to use from several threads, and works on after any error.

    Wherever a term is asked for, give its text or a `Term`. `timeout` is in seconds (None for no limit)
    and `max_memory` in bytes.
    """

    def __init__(self, bench: Workbench) -> None:
        self._bench = bench

    @property
    def title(self) -> str:
        return self._bench.spec.title

    @property
    def forms(self) -> tuple[str, ...]:
        return tuple(self._bench.spec.grammar.named_forms)

    @property
    def functions(self) -> tuple[str, ...]:
        return tuple(self._bench.spec.functions)

    @property
    def relations(self) -> tuple[str, ...]:
        return tuple(self._bench.spec.relations)

    @property
    def properties(self) -> tuple[str, ...]:
        return tuple(stated.name for stated in self._bench.spec.properties)

    def parse(self, text: str, form: str | None = None) -> Term:
        """`text` as a `form`; without one, as the first form that parses it."""
        bench, (source,) = self._bench, term_sources([text])
        program = (
            bench.parse_any(source) if form is None else bench.programs(form, [source], [bench.form(form)])[0]
        )
        return Term(bench, program.tree, program.form)

    def prove(
        self,
        relation: str,
        *inputs: str | Term,
        premises: bool = True,
        explain_depth: int | None = None,
        timeout: float | None = DEFAULT_TIMEOUT,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
    ) -> Proof:
        """The lightest proof; without `premises`, its last step alone. Else raises a `SearchError`.

        Of many results it gives the first. With `explain_depth`, a failure is explained for every rule, to
        that depth.
        """
        bench, bounds = self._bench, Bounds(timeout, max_memory)
        declared = bench.relation(relation)
        trees, programs = self._inputs(declared.symbol, inputs, declared.input_forms)
        outcome = bench.prover.prove(declared, trees, bounds, None if premises else 1)
        if not isinstance(outcome.result, Derivation):
            why = bench.why(outcome.question, outcome.result, bounds, explain_depth, *programs)
            raise failure(why, Notation(bench), bool(explain_depth))
        return Proof(bench, outcome.result, clash_warnings(outcome.clashes, Notation(bench)))

    def prove_all(
        self,
        relation: str,
        *inputs: str | Term,
        premises: bool = True,
        timeout: float | None = DEFAULT_TIMEOUT,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
    ) -> Generator[Proof, None, None]:
        """Each result once, with its lightest proof, the lightest first. Each is searched for when it is
        asked for.

        It ends only if there are no more: else it raises `LimitError` or `DivergenceError`.
        """
        bench, bounds = self._bench, Bounds(timeout, max_memory)
        declared = bench.relation(relation)
        trees, _ = self._inputs(declared.symbol, inputs, declared.input_forms)
        return proofs_of(bench, bench.prover.prove_all(declared, trees, bounds, None if premises else 1))

    def apply(
        self,
        function: str,
        *arguments: str | Term,
        explain_depth: int | None = None,
        timeout: float | None = DEFAULT_TIMEOUT,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
    ) -> Term:
        """The result of a function. Raises a `SearchError` if there is none."""
        bench, bounds = self._bench, Bounds(timeout, max_memory)
        declared = bench.function(function)
        trees, _ = self._inputs(function, arguments, declared.parameters)
        result = bench.prover.apply(function, trees, bounds)
        if not isinstance(result, Tree):
            why = bench.why(Question(declared, tuple(trees)), result, bounds, explain_depth)
            raise failure(why, Notation(bench), bool(explain_depth))
        return Term(bench, result, declared.result)

    def query(
        self,
        name: str,
        *arguments: str | Term,
        function: bool = False,
        limit: int | None = None,
        proofs: bool = False,
        all_leaves: bool = False,
        timeout: float | None = DEFAULT_TIMEOUT,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
    ) -> Answers:
        """At most `limit` ways to fill the `?holes` in a relation's arguments, the smallest first.

        With `function`, `name` is a function, and its result is the last argument.
        """
        bench = self._bench
        subject = bench.function(name) if function else bench.relation(name)
        forms = subject.forms
        check_count(f"a query of {name}", forms, len(arguments))
        if limit is not None and limit < 0:
            raise UsageError(f"limit is {limit}; expected a number of answers, or None")
        sources = term_sources([term if isinstance(term, str) else "" for term in arguments])
        given = [
            source if isinstance(term, str) else self._inputs(name, [term], [form])[0][0]
            for term, source, form in zip(arguments, sources, forms, strict=True)
        ]
        wanted = Wanted(limit, all_leaves, None if proofs else 0)
        pattern = parse_pattern(bench.parser, given, forms, bench.spec.subsets.values())
        return Answers(bench, forms, search(bench, subject, pattern, wanted, Bounds(timeout, max_memory)))

    def trace(
        self,
        name: str,
        *inputs: str | Term,
        function: bool = False,
        branches: bool = False,
        until: str | None = None,
        max_steps: int = DEFAULT_MAX_STEPS,
        timeout: float | None = DEFAULT_TIMEOUT,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
    ) -> Trace:
        """Apply a one-step relation, or with `function` a function, until it stops. However it stops, the
        steps so far are returned. `branches` follows every step that is possible. With `until`, a judgement
        in which `_` is the state, the steps are a shortest path to a state in which that holds.
        """
        bench = self._bench
        machine = Machine(bench.prover, bench.function(name) if function else bench.relation(name))
        start = tuple(self._inputs(machine.name, inputs, machine.forms)[0])
        walk = Walk(bench, machine, Bounds(timeout, max_memory), max_steps)
        if until is not None:
            events = walk.shortest_path(start, Target(bench, machine, until), branches)
        else:
            events = walk.graph(start) if branches and not function else walk.path(start)
        return trace_of(bench, machine, list(events), (until or "").strip())

    def test(
        self,
        *properties: str,
        runs: int | None = None,
        time: float | None = None,
        seed: int | None = None,
        jobs: int | None = None,
        executor: Executor | None = None,
        examples: Iterable[str | Term | Sequence[str | Term]] | None = None,
        coverage: bool = False,
        timeout: float | None = DEFAULT_TIMEOUT,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
    ) -> list[Report]:
        """A report for each of the named properties, or for all. The list is true if all have passed.

        `time` is in seconds, for each. The search runs in `jobs` processes, or `jobs` batches at a time in
        `executor`. With `examples`, each a term or a tuple of terms, those are checked instead.
        """
        from . import reports

        subjects = reports.subjects_named(self._bench, properties, coverage)
        if examples is None:
            return reports.searched(subjects, runs, time, seed, jobs, executor, Bounds(timeout, max_memory))
        if (runs, time, seed) != (None, None, None):
            raise UsageError("examples are checked in place of a search, so they take no runs, time or seed")
        return reports.checked(subjects, examples, Bounds(timeout, max_memory))

    def assert_properties(self, *properties: str, **options: Any) -> None:
        """As `test`, but raises a `PropertyError` with the reports unless all pass."""
        from .reports import PropertyError

        __tracebackhide__ = True  # pytest then shows the caller's line
        if failed := [report for report in self.test(*properties, **options) if not report]:
            raise PropertyError(failed)

    def check(self) -> tuple[Diagnostic, ...]:
        """The diagnostics that `algt-logic check` prints. A `RuntimeWarning` tells of each analysis that was
        skipped or cut short.
        """
        from ..lint.check import check_spec

        diagnostics, omission = check_spec(self._bench.spec, self._bench.prover)
        if omission:
            warnings.warn(omission, RuntimeWarning, stacklevel=2)
        return diagnostics

    def export(self, to: str = "prolog", *, name: str | None = None, fragment: bool = False) -> str:
        """The spec as `prolog` (a module called `name`), `latex` (a document or a `fragment`) or `language`,
        or its subtype lattice as `dot` or `svg`.
        """
        from .exports import export_text

        return export_text(self._bench, to, name, fragment)

    def _repr_html_(self) -> str:
        from ..render.lexer import spec_html

        return spec_html(self.export("language"))

    def __repr__(self) -> str:
        return f"<Language {self.title or self._bench.sources[0].name}>"

    def _inputs(
        self, what: str, given: Sequence[str | Term], forms: Sequence[str]
    ) -> tuple[list[Tree], list[Program]]:
        """The trees of the terms, and also their programs if all are given as text."""
        check_count(what, forms, len(given))
        sources = term_sources([term if isinstance(term, str) else "" for term in given])
        trees, programs = [], []
        for term, source, form in zip(given, sources, forms, strict=True):
            if isinstance(term, str):
                programs += self._bench.programs(what, [source], [form])
                trees.append(programs[-1].tree)
            elif not isinstance(term, Term):
                raise UsageError(f"a term is a str or a Term, not {type(term).__name__}")
            elif self._bench.spec.is_paper and has_holes([term._tree]):
                raise UsageError(f"{term} has unknowns, so it is no input; query takes its text, with holes")
            elif term._bench is self._bench:
                trees.append(term._tree)
            else:
                trees.append(self.parse(str(term), form)._tree)
        return trees, programs if len(programs) == len(trees) else []
