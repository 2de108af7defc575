"""The record of what the analyses left undone, so that their silence is not taken for a clean bill."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ..search.runner import StoppedError
from ..support.errors import EngineError
from ..support.wording import one_of
from .domains.budget import OverBudgetError

OUT_OF_STEPS = "it ran out of steps"


def stopped(stop: StoppedError) -> str:
    if waiting := stop.limit.waiting:
        return f"a test in {waiting.owner or 'a function'} waits for an unknown that nothing fills"
    return f"a proof ran out of {stop.limit.kind}"


class Unfinished:
    def __init__(self) -> None:
        self._places: dict[tuple[str, str, str], list[str]] = {}

    @contextmanager
    def guard(self, search: str, place: str = "") -> Iterator[None]:
        """Ends the block, and only that, if the search for `search` runs out of room in it."""
        try:
            yield
        except EngineError as problem:
            self._places.setdefault(("skipped", search, str(problem)), [])
        except OverBudgetError:
            self.add(search, place, OUT_OF_STEPS)
        except StoppedError as stop:
            self.add(search, place, stopped(stop))
        except RecursionError:
            self.add(search, place, "the terms nest too deeply")
        except MemoryError:
            self.add(search, place, "it ran out of memory")

    def add(self, search: str, place: str, reason: str) -> None:
        self._places.setdefault(("did not finish", search, reason), []).extend([place] if place else [])

    def notes(self) -> list[str]:
        return [
            f"{verb} the search for {search}{' in ' if places else ''}{one_of(places, 'and')}: {reason}"
            for (verb, search, reason), places in self._places.items()
        ]
