"""Loads the parts of a spec's program into the engine, and runs goals against them."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self, SupportsFloat, TypeAlias

from ..compiler.backends.proofs import PROOF, ProofTerm
from ..compiler.encoding import Encoding
from ..compiler.prolog import Struct, Term, struct
from ..compiler.writer import write_term
from ..engine.jobs import Bound, Job, answers
from ..engine.memory import ceiling
from ..engine.messages import Builders
from ..engine.sessions import current_session
from ..grammar.trees import Tree
from ..spec.typed import Spec
from ..support.cache import cached
from ..support.errors import UsageError
from ..support.limits import DEFAULT_MAX_MEMORY, DEFAULT_TIMEOUT, LEAST_MEMORY, MOST_MEMORY

if TYPE_CHECKING:
    from ..compiler.programs import Compiled, Part
    from ..compiler.structure import Structure

Progress: TypeAlias = Callable[[float, tuple[str, ...]], None]
"""Told now and then how long a search has run, and which rules it is in."""

_TABLES: tuple[Part, ...] = ("backward", "tables")
_LEAST_SECONDS = 0.01
_COUNTED = ("prove_each", "prove_all")


class _Bounds(NamedTuple):
    timeout: float | None
    max_memory: int
    progress: Progress | None


class Bounds(_Bounds):
    """Checks the values, which come from users. One that is too low counts as the lowest there is."""

    __slots__ = ()

    def __new__(
        cls,
        timeout: float | None = DEFAULT_TIMEOUT,
        max_memory: float | None = DEFAULT_MAX_MEMORY,
        progress: Progress | None = None,
    ) -> Self:
        seconds, size = _amount(timeout), _amount(max_memory)
        for name, given, amount, unit in (
            ("timeout", timeout, seconds, "seconds"),
            ("max_memory", max_memory, size, "bytes"),
        ):
            if math.isnan(amount):
                raise UsageError(f"{name} is {given!r}; expected a number of {unit}, or None")
        memory = int(min(max(size, LEAST_MEMORY), MOST_MEMORY))
        return super().__new__(cls, max(seconds, 0) if seconds < math.inf else None, memory, progress)

    def after(self, seconds: float) -> Bounds:
        """What is left for the next job of a search that has taken so long."""
        return self._replace(timeout=self.timeout and max(self.timeout - seconds, _LEAST_SECONDS))


def _amount(bound: object) -> float:
    """Infinite for no bound, and NaN for what is no number."""
    if bound is None or (isinstance(bound, int) and bound > sys.float_info.max):
        return math.inf
    if isinstance(bound, SupportsFloat) and not isinstance(bound, bool):
        with suppress(TypeError, ValueError, OverflowError):
            return float(bound)
    return math.nan


class Unknown(NamedTuple):
    """A variable that a rule or property of ALGT's notation, its `owner`, needs on that line while nothing
    binds it. A search by tables knows only the rule.
    """

    owner: str
    name: str
    line: int


class Waiting(NamedTuple):
    """A test that waits for an unknown, in the rule `owner` if that is known.

    It compares two `trees`, or is for the function, builtin, subset or context of that `name`, or is written
    so.
    """

    owner: str
    kind: Literal["differ", "same", "call", "builtin", "subset", "context", "written", "other"]
    name: str = ""
    trees: tuple[Tree, ...] = ()


class Limit(NamedTuple):
    """What stopped a search, and the rules and functions that it was in, innermost first.

    `set_by` is the shell's command for a limit that is the system's, not one of the `Bounds`. A search
    that has ended with a test still `waiting` is at a limit too, and so is a trace at a term with `unknowns`,
    or where its target is `undecided`.
    """

    kind: Bound | Literal["waiting", "unknowns", "undecided"]
    amount: float
    rules: tuple[str, ...]
    set_by: str = ""
    waiting: Waiting | None = None

    def out_of(self, whole: Bounds) -> Limit:
        """As the user is to see it, if a job had only what was left of the `whole`."""
        return self._replace(amount=whole.timeout or 0) if self.kind == "time" else self


class StoppedError(Exception):
    """A search met a limit. It never leaves this package: its catcher gives the `limit` as a result."""

    def __init__(self, limit: Limit) -> None:
        super().__init__(limit)
        self.limit = limit


class _NoTablesError(Exception):
    pass


class Runner:
    def __init__(self, spec: Spec, identity: str) -> None:
        """`identity` is equal only for equal specs."""
        self.spec = spec
        self.encoding = Encoding(spec.grammar)
        self.identity = identity
        self._compiled: dict[Part, Compiled] = {}

    @cached_property
    def structure(self) -> Structure:
        from ..compiler.structure import Structure

        return Structure(self.spec, self.encoding)

    def answers(
        self,
        parts: Sequence[Part],
        goal: Term,
        equations: Sequence[Term],
        bounds: Bounds,
        is_stream: bool = False,
    ) -> Generator[Any, None, None]:
        """The answers of `goal`, with trees decoded.

        A goal that `is_stream` has many answers that each take little time. Prolog then works on the next
        ones while the caller reads one, and equal trees in them are one object.

        The search by tables is loaded when a job asks for it. That job then runs again, to the same answers.
        """
        # Telling where it is would spend a job's inferences, and those decide what these jobs do.
        is_counted = is_stream or "backward" in parts or (isinstance(goal, Struct) and goal.name in _COUNTED)
        builder = self.encoding.sharing_builder() if is_stream else self.encoding.builder
        asked = struct("ahead", goal) if is_stream else goal
        run, count = partial(self._answers, asked, equations, bounds, is_counted, builder), 0
        with closing(run(parts)) as stream, suppress(_NoTablesError):
            for answer in stream:
                count += 1
                yield answer
            return
        with closing(run([*parts, *_TABLES])) as stream:
            yield from islice(stream, count, None)

    def _answers(
        self,
        goal: Term,
        equations: Sequence[Term],
        bounds: Bounds,
        is_counted: bool,
        builder: Builders,
        parts: Sequence[Part],
    ) -> Generator[Any, None, None]:
        session = current_session()
        for part in parts:
            module = session.module(f"{parts[0]} {self.identity}", part, partial(self._load_request, part))
        progress, system = bounds.progress, ceiling(session.carrier.process)
        # A stack that grows is there twice for a moment.
        memory = min(bounds.max_memory, system.room // 2) if system else bounds.max_memory
        job = Job(
            module=module,
            equations=f"[{', '.join(map(write_term, equations))}]",
            goal=write_term(goal),
            builders=lambda name: ProofTerm._make if name == PROOF else builder(name),
            timeout=bounds.timeout,
            max_memory=max(memory, LEAST_MEMORY),
            on_wait=progress and (lambda seconds, inside: progress(seconds, self._owners(parts, inside))),
            counts_inferences=is_counted,
        )
        if stop := (yield from answers(session, job)):
            bound, predicates = stop
            if bound == "tables":
                raise _NoTablesError
            rules = self._owners(parts, predicates)
            if bound == "paradox":
                from .paradoxes import paradox

                raise paradox(self.structure, predicates[0], rules)
            if bound == "time":
                raise StoppedError(Limit(bound, bounds.timeout or 0, rules))
            if system and memory < bounds.max_memory:
                raise StoppedError(Limit(bound, system.size, rules, system.command))
            raise StoppedError(Limit(bound, job.max_memory, rules))

    def answer(self, parts: Sequence[Part], goal: Term, equations: Sequence[Term], bounds: Bounds) -> Any:
        """The answer of a goal that has exactly one."""
        with closing(self.answers(parts, goal, equations, bounds)) as stream:
            return next(stream)

    def owners(self, part: Part, predicate: str) -> tuple[str, ...] | None:
        """The rules that a predicate runs; None if the part lacks it. A cached part needs no `structure`."""
        return self._part(part)[1].get(predicate)

    def _load_request(self, part: Part, module: str) -> str:
        return f"load({module}, {self._part(part)[0]}"

    def _owners(self, parts: Sequence[Part], predicates: Sequence[str]) -> tuple[str, ...]:
        tables = [self._part(part)[1] for part in parts]
        tables.append({f"by {rule.name}": (rule.name,) for rule in self.spec.rules})  # As tables name a rule.
        return tuple(dict.fromkeys(o for name in predicates for table in tables for o in table.get(name, ())))

    def _part(self, part: Part) -> Compiled:
        def compiled() -> Compiled:
            from ..compiler.programs import compile_part

            return compile_part(self.structure, part)

        if part not in self._compiled:
            self._compiled[part] = cached(f"{part} {self.identity}", compiled)
        return self._compiled[part]
