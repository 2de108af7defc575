"""Parses texts without judging them, within a limit on the effort."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from ...support.errors import PlacedError, SpecError, error
from ...support.limits import MAX_FILE_EFFORT, MAX_ITEM_EFFORT, MAX_ITEM_TOKENS
from ...support.source import Span
from .chart import Chart, TooHardError
from .known import Known
from .lexicon import Lexicon, Scanner
from .productions import Nonterminal
from .readings import Reading, cheapest
from .slips import Slips

_TOO_HARD = "this is too long, or may be read in too many ways; add brackets, or move parts into functions"
_SPENT = "the rules up to here are as much as can be read; shorten them, or add brackets"


class Attempt(NamedTuple):
    """There are no `readings`, or one, or two of several."""

    goal: Nonterminal
    text: Scanner
    chart: Chart
    readings: list[Reading]


class SpentError(PlacedError):
    """The effort that is allowed for a whole file is spent."""


class Effort:
    """What is left for one file."""

    def __init__(self) -> None:
        self.left = MAX_FILE_EFFORT


class Attempts:
    def __init__(self, known: Known, effort: Effort, is_for_cases: bool) -> None:
        self.known = known
        self.goals = Slips(known)
        self.lexicon = Lexicon(known, is_for_cases)
        self._effort = effort

    def parse(self, goal: Nonterminal, lines: Sequence[Span], masks: Sequence[Span] = ()) -> Attempt:
        """Raises SpecError at a limit for one text, and SpentError at that for the file."""
        text = Scanner(self.lexicon, lines, masks)
        if text.end - text.start > MAX_ITEM_TOKENS and any(islice(text.pieces(), MAX_ITEM_TOKENS, None)):
            message = f"this is longer than the limit of {MAX_ITEM_TOKENS:,} names, literals and signs"
            raise SpecError([error("syntax", message, text.span)])
        most = min(MAX_ITEM_EFFORT, self._effort.left)
        try:
            chart = Chart(goal, text, most)
        except TooHardError:
            self._effort.left -= most
            if self._effort.left <= 0:
                raise SpentError([error("syntax", _SPENT, text.span)]) from None
            raise SpecError([error("syntax", _TOO_HARD, text.span)]) from None
        self._effort.left -= chart.effort
        return Attempt(goal, text, chart, cheapest(chart.wholes, text.span.source))
