"""Reads the text of one premise, conclusion, clause or pattern, and reports why if it cannot."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from ...support.errors import Diagnostic, SpecError, error, report
from ...support.limits import MAX_CHAIN_LENGTH, MAX_TERM_DEPTH
from ...support.source import Span
from .. import syntax, typed
from ..builtins import BUILTINS, Gives, Takes
from .ambiguity import two_readings
from .attempts import Attempt, Attempts, Effort
from .known import Known
from .lexicon import Scanner
from .mistakes import Mistakes, miscounted
from .productions import Nonterminal, Role
from .readings import Reading, lexemes_of, nodes

_MOST_JOINED = 6


class Piece(NamedTuple):
    """A word or sign of a rule, as it was read. `name` is a metavariable's or context's root, the symbol
    of a sign's relation, a keyword without quotes, or the name of a function or builtin.
    """

    role: Role
    name: str
    span: Span


class Findings:
    """What the readers of one file gather."""

    def __init__(self, diagnostics: list[Diagnostic], pieces: dict[Span, Piece]) -> None:
        self.diagnostics = diagnostics
        self.effort = Effort()
        self.pieces = pieces

    def report(self, *found: Diagnostic) -> None:
        report(self.diagnostics, found)


class Reader:
    def __init__(self, known: Known, findings: Findings, is_for_cases: bool = False) -> None:
        self.known = known
        self.findings = findings
        self._attempts = Attempts(known, findings.effort, is_for_cases)
        self.goals = self._attempts.goals

    def read(self, goal: Nonterminal, *lines: Span) -> Any:
        """The one reading, or None."""
        return self._judged(self._attempt(goal, lines))

    def reads(self, goal: Nonterminal, *lines: Span) -> bool:
        with suppress(SpecError):
            return bool(self._attempts.parse(goal, lines).readings)
        return False

    def reads_once(self, goal: Nonterminal, line: Span) -> bool:
        """Whether `read` would find no fault."""
        with suppress(SpecError):
            attempt = self._attempts.parse(goal, [line])
            return bool(attempt.readings) and not any(_faults(attempt))
        return False

    def premises(self, written: Sequence[Span]) -> list[typed.Premise | None]:
        attempts = [self._attempt(self.goals.premise(), [one]) for one in written]
        parted: set[int] = set()
        for index, attempt in enumerate(attempts):
            if attempt and not attempt.readings and index not in parted:
                parted.update(self._parted(written, index, parted))
        # The rest of a premise that ends too soon has no error of its own.
        for index, (one, other) in enumerate(pairwise(attempts), 1):
            if one and other and not (one.readings or other.readings) and one.chart.furthest == one.text.end:
                parted.update([index] * (other.text.start - one.text.end == len("  ")))
        return [None if index in parted else self._judged(one) for index, one in enumerate(attempts)]

    def _parted(self, written: Sequence[Span], index: int, taken: set[int]) -> range:
        """The pieces around this one that are one premise, if wide gaps have parted it."""
        for count in range(2, _MOST_JOINED + 1):
            for start in range(min(index, len(written) - count), max(-1, index - count), -1):
                joined = range(start, start + count)
                if taken.isdisjoint(joined) and self.reads(
                    self.goals.premise(), *written[start : joined.stop]
                ):
                    gap = Span(written[start].source, written[start].end, written[start + 1].start)
                    whole = " ".join(written[at].brief for at in joined)
                    what = "a line break parts" if "\n" in gap.text else "two spaces or a tab part"
                    self.findings.report(error("syntax", f"{what} premises; write this one as {whole}", gap))
                    return joined
        return range(0)

    def _attempt(self, goal: Nonterminal, lines: Sequence[Span]) -> Attempt | None:
        if self._lacks_binders(lines):
            return None
        try:
            return self._attempts.parse(goal, lines)
        except SpecError as refusal:
            self.findings.report(*refusal.diagnostics)
            return None

    def _lacks_binders(self, lines: Sequence[Span]) -> bool:
        are_lost = syntax.BINDERS in self.known.lost
        if (self.known.name_kinds and not are_lost) or not any("!" in line.text for line in lines):
            return False
        for span, found in Scanner(self._attempts.lexicon, lines).pieces():
            names = [
                one.terminal.name.partition(":")[0] for one in found if one.terminal.role is Role.BUILTIN
            ]
            if names and BUILTINS[names[0]].needs_binders:
                message = f"!{names[0]} must know what binds a name; declare that in a Binders section"
                self.findings.report(*[error("unknown-function", message, span)] * (not are_lost))
                return True
        return False

    def _judged(self, attempt: Attempt | None) -> Any:
        if attempt is None:
            return None
        if not attempt.readings:
            try:
                errors = Mistakes(self._attempts, attempt).errors()
            except SpecError as refusal:
                errors = list(refusal.diagnostics)
            self.findings.report(*errors)
            return None
        if fault := next(_faults(attempt), None):
            is_own = self.known.is_whole and not self.known.mentions_lost(attempt.text.span.text)
            self.findings.report(*[fault] * is_own)
            return None
        self.findings.pieces.update((piece.span, piece) for piece in self._pieces(attempt.readings[0]))
        return attempt.readings[0].value

    def _pieces(self, reading: Reading) -> Iterator[Piece]:
        for lexeme, production in lexemes_of(reading):
            (role, name), span = lexeme.terminal, lexeme.span
            if role in (Role.METAVARIABLE, Role.CONTEXT):
                name = self.known.root_of(span.text) or name
            yield Piece(role, (production and production.relation) or name, span)


def _faults(attempt: Attempt) -> Iterator[Diagnostic]:
    first, *others = (reading.value for reading in attempt.readings)
    for node, depth in nodes(first):
        if depth > MAX_TERM_DEPTH:
            yield error("syntax", f"terms may nest at most {MAX_TERM_DEPTH} deep in a spec", node.span)
    for node, length in nodes(first, is_chained=True):
        if length > MAX_CHAIN_LENGTH:
            message = f"a term may spell out at most {MAX_CHAIN_LENGTH} elements in a row; join shorter lists"
            yield error("syntax", message, node.span)
    if others:
        yield two_readings(first, others[0])
    for node, _ in nodes(first):
        if isinstance(node, typed.Builtin):
            yield from _builtin_faults(node)


def _builtin_faults(call: typed.Builtin) -> Iterator[Diagnostic]:
    builtin = BUILTINS[call.name]
    runs = list(map(typed.is_run, call.arguments))
    if len(runs) < len(builtin.takes) and not any(runs):
        yield miscounted(f"!{call.name}", len(builtin.takes), True, len(runs), call.span)
    if builtin.gives is Gives.REPLACED and builtin.takes[0] is Takes.NAME and runs[0] != runs[1]:
        single, several = (call.arguments[index].span for index in (runs.index(False), runs.index(True)))
        message = (
            f"{several.brief} is a sequence, so {single.brief} must be one too; write {single.brief} ..."
        )
        yield error("no-typing", message, single)
