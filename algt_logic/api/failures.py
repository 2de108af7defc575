"""What the API raises when a search gives no result."""

from __future__ import annotations

from typing import Any, ClassVar

from ..render.explanation_text import explanation_text
from ..render.explanations import Explanation, explanation_of
from ..render.notation import Notation
from ..render.records import plain_record
from ..search.derivations import Divergence
from ..search.explain.reasons import Why
from ..search.runner import Limit
from ..support.errors import AlgtError


class SearchError(AlgtError):
    """A goal or call has no result. `status` is as in JSON, and `explanation` says why."""

    status: ClassVar[str]

    def __init__(self, explanation: Explanation, every_rule: bool = False) -> None:
        super().__init__(explanation, every_rule)
        self.explanation = explanation

    def to_json(self) -> dict[str, Any]:
        """The `explanation` of `--format json`."""
        return plain_record(self.explanation)

    def __str__(self) -> str:
        return explanation_text(*self.args)


class NoProofError(SearchError):
    """No rule proves the goal, or no clause gives the call a result."""

    status = "failed"


class DivergenceError(SearchError):
    """Rules prove the goal with different outputs."""

    status = "divergent"


class LimitError(SearchError):
    """Time or memory ran out, so the answer is unknown."""

    status = "limit"


def failure(why: Why, notation: Notation, every_rule: bool = False) -> SearchError:
    kind = (
        LimitError
        if isinstance(why, Limit)
        else DivergenceError
        if isinstance(why, Divergence)
        else NoProofError
    )
    return kind(explanation_of(why, notation), every_rule)
