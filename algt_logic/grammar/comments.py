"""Comments in programs, which count as white space."""

from __future__ import annotations

import re

from .forms import Comment, Grammar
from .levels import whole_keyword


class Comments:
    def __init__(self, grammar: Grammar) -> None:
        self._kinds = longest_first(grammar)
        self.opening = re.compile("|".join(f"({whole_keyword(grammar, one.opening)})" for one in self._kinds))
        """A longer keyword is no opening, so `-->` may be an arrow where `--` starts a comment."""

    def at(self, text: str, position: int) -> Comment | None:
        found = self.opening.match(text, position)
        return self._kinds[found.lastindex - 1] if found and found.lastindex else None

    def end(self, text: str, start: int) -> int | None:
        """The end of the comment at `start`: `start` if there is none, and None if it is never closed."""
        comment = self.at(text, start)
        if comment is None:
            return start
        found = text.find(comment.closing or "\n", start + len(comment.opening))
        if comment.closing is None:
            return len(text) if found < 0 else found
        return None if found < 0 else found + len(comment.closing)


def longest_first(grammar: Grammar) -> list[Comment]:
    """In this order `--[[` opens a block where `--` is a comment too."""
    return sorted(grammar.comments, key=lambda comment: -len(comment.opening))
