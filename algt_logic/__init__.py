"""algt-logic: run, invert and test the semantics in a `.language` file.

The names in `__all__` are the public API. The modules of this package are private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from ._version import __version__

if TYPE_CHECKING:
    from .api.language import Language, load, loads
    from .api.reports import PropertyError, Report
    from .api.results import (
        Answer,
        Answers,
        DivergenceError,
        LimitError,
        NoProofError,
        SearchError,
        Trace,
        TraceStep,
    )
    from .api.values import Proof, Term
    from .render.explanations import Explanation
    from .support.errors import AlgtError, Diagnostic, EngineError, SpecError, TermError, UsageError

__all__ = [
    "AlgtError", "Answer", "Answers", "Diagnostic", "DivergenceError", "EngineError", "Explanation",
    "Language", "LimitError", "NoProofError", "Proof", "PropertyError", "Report", "SearchError", "SpecError",
    "Term", "TermError", "Trace", "TraceStep", "UsageError", "__version__", "load", "loads",
]  # fmt: skip
_HOMES = ("support.errors", "api.language", "api.values", "api.results", "api.reports")


def __getattr__(name: str) -> object:
    """Imports on first use, so that the command line can start Prolog before it loads the rest."""
    if name in __all__:
        for home in _HOMES:
            module = import_module(f".{home}", __name__)
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
