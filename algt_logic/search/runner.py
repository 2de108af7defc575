"""Loads the parts of a spec's program into the engine, and runs goals against them."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from ..compiler.backends.proofs import PROOF, ProofTerm
from ..compiler.encoding import Encoding
from ..compiler.prolog import Term
from ..compiler.writer import write_term
from ..engine.jobs import Bound, Job, answers
from ..engine.sessions import current_session
from ..spec.typed import Spec
from ..support.cache import cached
from ..support.limits import DEFAULT_MAX_MEMORY, DEFAULT_TIMEOUT

if TYPE_CHECKING:
    from ..compiler.programs import Compiled, Part
    from ..compiler.structure import Structure

_LEAST_MEMORY = 1 << 20
_MOST_MEMORY = 1 << 50


class Bounds(NamedTuple):
    timeout: float | None = DEFAULT_TIMEOUT
    max_memory: int = DEFAULT_MAX_MEMORY
    progress: Callable[[float, tuple[str, ...]], None] | None = None
    """Told now and then how long a search has run, and which rules it is in."""


class Limit(NamedTuple):
    """What stopped a search, and the rules and functions that it was in, innermost first."""

    kind: Bound
    amount: float
    rules: tuple[str, ...]


class StoppedError(Exception):
    """A search met a limit. It never leaves this package: its catcher gives the `limit` as a result."""

    def __init__(self, limit: Limit) -> None:
        super().__init__(limit)
        self.limit = limit


class Runner:
    def __init__(self, spec: Spec, identity: str) -> None:
        """`identity` is equal only for equal specs."""
        self.spec = spec
        self.encoding = Encoding(spec.grammar)
        self._identity = identity
        self._compiled: dict[Part, Compiled] = {}

    @cached_property
    def structure(self) -> Structure:
        from ..compiler.structure import Structure

        return Structure(self.spec, self.encoding)

    def answers(
        self, parts: Sequence[Part], goal: Term, equations: Sequence[Term], bounds: Bounds
    ) -> Generator[Any, None, None]:
        """The answers of `goal`, with trees decoded."""
        session = current_session()
        for part in parts:
            module = session.module(f"{parts[0]} {self._identity}", part, partial(self._load_request, part))
        progress = bounds.progress
        job = Job(
            module=module,
            equations=f"[{', '.join(map(write_term, equations))}]",
            goal=write_term(goal),
            builders=lambda name: ProofTerm._make if name == PROOF else self.encoding.builder(name),
            timeout=bounds.timeout,
            max_memory=min(max(bounds.max_memory, _LEAST_MEMORY), _MOST_MEMORY),
            on_wait=progress and (lambda seconds, inside: progress(seconds, self._owners(parts, inside))),
        )
        if stop := (yield from answers(session, job)):
            bound, predicates = stop
            amount = (bounds.timeout or 0) if bound == "time" else job.max_memory
            raise StoppedError(Limit(bound, amount, self._owners(parts, predicates)))

    def answer(self, parts: Sequence[Part], goal: Term, equations: Sequence[Term], bounds: Bounds) -> Any:
        """The answer of a goal that has exactly one."""
        with closing(self.answers(parts, goal, equations, bounds)) as stream:
            return next(stream)

    def _load_request(self, part: Part, module: str) -> str:
        return f"load({module}, {self._part(part)[0]}"

    def _owners(self, parts: Sequence[Part], predicates: Sequence[str]) -> tuple[str, ...]:
        tables = [self._part(part)[1] for part in parts]
        return tuple(dict.fromkeys(o for name in predicates for table in tables for o in table.get(name, ())))

    def _part(self, part: Part) -> Compiled:
        def compiled() -> Compiled:
            from ..compiler.programs import compile_part

            return compile_part(self.structure, part)

        if part not in self._compiled:
            self._compiled[part] = cached(f"{part} {self._identity}", compiled)
        return self._compiled[part]
