"""A Pygments lexer for .language and .language-changes files, and a spec as a notebook shows it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar

from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexer import RegexLexer, bygroups
from pygments.token import Comment, Generic, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

from ..grammar.forms import BUILTIN_FORMS, PARENTHESES
from ..spec.reader.tokens import NAME
from ..support.strings import STRING

_BUILTIN_FORM = "|".join([*BUILTIN_FORMS, *PARENTHESES])
_END_OF_WORD = r"(?![\w'])"
_groups: Callable[..., object] = bygroups  # Pygments gives it no type.


class LanguageLexer(RegexLexer):
    """Needs no section headings, so it colours an excerpt as it does a whole file."""

    name = "ALGT language"
    aliases = ("algt", "language")
    filenames = ("*.language", "*.language-changes")
    mimetypes = ("text/x-algt",)

    tokens: ClassVar[dict[str, list[Any]]] = {
        "root": [
            (r"^[ \t]*[^\s#].*\n[ \t]*\*+[ \t]*$", Generic.Heading),
            (r"^[ \t]*\w[\w ]*\t*\n[ \t]*=+[ \t]*$", Generic.Subheading),
            (
                r"^([ \t]*)(-{3,})([ \t]*)(\[[^\n#]*\])?",
                _groups(Whitespace, Operator, Whitespace, Name.Label),
            ),
            (r"^(Rename|Delete)(?=[ \t]+[\w(])", Keyword),
            (r"\n|[^\S\n]+", Whitespace),
            (r"#.*", Comment.Single),
            (STRING, String),
            (r'".*', String),
            (rf"({NAME})([ \t]*)(::=|~~=|//=)", _groups(Name.Class, Whitespace, Operator)),
            (rf"Pronounced as{_END_OF_WORD}|(?<=\()(?:in|out)(?=\))", Keyword),
            (
                rf"(binds)([ \t]+)({NAME})(?:([ \t]+)(in){_END_OF_WORD})?",
                _groups(Keyword, Whitespace, Name.Variable, Whitespace, Keyword),
            ),
            (rf"(?:{_BUILTIN_FORM}){_END_OF_WORD}", Keyword.Type),
            (rf"!{NAME}", Name.Builtin),
            (rf"{NAME}(?=\()|^{NAME}(?=[ \t]+:[ \t].*->)", Name.Function),
            (NAME, Name.Variable),
            (r"-?\d+", Number.Integer),
            (r"[()\[\],;]", Punctuation),
            (r'[^\w\s"#()\[\],;](?:(?!!\w)[^\w\s"#()\[\],;])*', Operator),
        ]
    }


def spec_html(text: str) -> str:
    """With its styles inline and a background of its own, as the notebook's theme is not known."""
    formatter: HtmlFormatter[str] = HtmlFormatter(
        noclasses=True, prestyles="color: #1F2328; background: #F8F8F8; padding: 1em; overflow: auto"
    )
    return highlight(text, LanguageLexer(), formatter)
