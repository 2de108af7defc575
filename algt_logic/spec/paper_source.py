"""Files in paper notation, in which the text of a term is the one right way to show it."""

from __future__ import annotations

import re

from ..support.source import Source, Span
from ..support.strings import STRING


class PaperSource(Source):
    """Marks a spec in paper notation, or a changes file of one. It equals the plain source."""

    __slots__ = ()


def is_paper(span: Span) -> bool:
    return isinstance(span.source, PaperSource)


def on_one_line(text: str) -> str:
    """Without comments, and with single spaces outside strings."""
    return re.sub(rf"({STRING})|(?:\s|#.*)+", lambda found: found[1] or " ", text)
