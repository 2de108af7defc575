"""A spec as a notebook shows it."""

from __future__ import annotations

from pygments import highlight
from pygments.formatters.html import HtmlFormatter

from ..lexer import LanguageLexer


def spec_html(text: str) -> str:
    """With its styles inline and a background of its own, as the notebook's theme is not known."""
    formatter: HtmlFormatter[str] = HtmlFormatter(
        noclasses=True, prestyles="color: #1F2328; background: #F8F8F8; padding: 1em; overflow: auto"
    )
    return highlight(text, LanguageLexer(), formatter)
