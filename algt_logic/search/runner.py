"""Loads the parts of a spec's program into the engine, and runs goals against them."""

from __future__ import annotations

from collections.abc import Callable, Generator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ..compiler.backends.predicates import spec_names
from ..compiler.encoding import Encoding
from ..compiler.prolog import Term
from ..compiler.writer import write_term
from ..engine.jobs import Job, OutOfBoundsError, answers
from ..engine.sessions import current_session
from ..spec.typed import Spec
from ..support.cache import cached
from ..support.limits import DEFAULT_MAX_MEMORY, DEFAULT_TIMEOUT
from ..support.wording import one_of

if TYPE_CHECKING:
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

    kind: Literal["time", "memory"]
    amount: float
    rules: tuple[str, ...]

    def __str__(self) -> str:
        if self.kind == "time":
            what, option = f"ran out of time after {self.amount:g} s", "--timeout"
        else:
            what, option = f"ran out of memory at {self.amount / (1 << 20):,.0f} MB", "--max-memory"
        place = f", in {one_of(self.rules, 'and', most=6)}" if self.rules else ""
        return f"the search {what}{place}; it may never end, or need a higher {option}"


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

    @cached_property
    def structure(self) -> Structure:
        from ..compiler.structure import Structure

        return Structure(self.spec, self.encoding)

    def answers(
        self, parts: Sequence[str], goal: Term, equations: Sequence[Term], bounds: Bounds
    ) -> Generator[Any, None, None]:
        """The answers of `goal`, with trees decoded. `parts` are those of compiler/programs.py."""
        session = current_session()
        for part in parts:
            module = session.module(f"{parts[0]} {self._identity}", part, self._load_request(part))
        progress = bounds.progress
        job = Job(
            module=module,
            equations=f"[{', '.join(map(write_term, equations))}]",
            goal=write_term(goal),
            builders=self.encoding.builder,
            timeout=bounds.timeout,
            max_memory=min(max(bounds.max_memory, _LEAST_MEMORY), _MOST_MEMORY),
            on_wait=progress and (lambda seconds, inside: progress(seconds, spec_names(self.spec, inside))),
        )
        try:
            yield from answers(session, job)
        except OutOfBoundsError as stop:
            amount = (bounds.timeout or 0) if stop.bound == "time" else job.max_memory
            raise StoppedError(Limit(stop.bound, amount, spec_names(self.spec, stop.predicates))) from None

    def answer(self, parts: Sequence[str], goal: Term, equations: Sequence[Term], bounds: Bounds) -> Any:
        """The answer of a goal that has exactly one."""
        stream = self.answers(parts, goal, equations, bounds)
        try:
            return next(stream)
        finally:
            stream.close()

    def _load_request(self, part: str) -> Callable[[str], str]:
        def compiled() -> tuple[str, str]:
            from ..compiler.programs import part_text

            return part_text(self.structure, part)

        def request(module: str) -> str:
            needs, clauses = cached(f"{part} {self._identity}", compiled)
            return f"load({module}, {needs}).\n{clauses}"

        return request
