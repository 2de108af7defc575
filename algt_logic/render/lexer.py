"""A Pygments lexer for .language and .language-changes files, and a spec as a notebook shows it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Any, ClassVar

from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexer import RegexLexer, bygroups
from pygments.token import Comment, Generic, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

from ..grammar.forms import BUILTIN_FORMS, PARENTHESES
from ..spec.reader.tokens import NAME
from ..support.strings import STRING, unquote

_BUILTIN_FORM = "|".join([*BUILTIN_FORMS, *PARENTHESES])
_END_OF_WORD = r"(?![\w'])"
_HEADING = re.compile(r"^[ \t]*(\w[\w ]*)\t*(?:#.*)?\n[ \t]*=+[ \t]*$", re.MULTILINE)
_PAPER_WORDS = ("not", "where", "and", "or")
_groups: Callable[..., object] = bygroups  # Pygments gives it no type.


class LanguageLexer(RegexLexer):
    """Needs no section headings, so it colours an excerpt as it does a whole file. Only paper notation
    takes the sections to tell its words apart.
    """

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
            (r"(?:(?<=\s> )|(?<=[:~/]= ))(?:left|right|none):(?=\s)", Keyword),
            (rf"(?:Pronounced|Written) as{_END_OF_WORD}|(?<=\()(?:in|out|many)(?=\))", Keyword),
            (
                rf"(binds +each)( +)({NAME})( +)(of)( +)({NAME})(?:( +)(in){_END_OF_WORD})?",
                _groups(*(Keyword, Whitespace, Name.Variable, Whitespace) * 2, Keyword),
            ),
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

    def get_tokens_unprocessed(self, text: str, *stack: Any) -> Iterator[tuple[int, Any, str]]:
        words = _paper_words(text)
        section = ""
        for start, kind, value in super().get_tokens_unprocessed(text, *stack):
            section = value if kind is Generic.Subheading else section
            if kind is Name.Variable and value == "as" and "Display" in section:
                kind = Keyword
            elif words and kind in (Name.Variable, Name.Function) and "Syntax" not in section:
                kind = words.get(value, Name.Variable)
            yield start, kind, value


def _paper_words(text: str) -> dict[str, Any]:
    """The class of each word that is no metavariable. Keywords have the class that they have in quotes."""
    _, *pieces = _HEADING.split(text)
    sections = list(zip(pieces[::2], pieces[1::2], strict=True))

    def found(heading: str, pattern: str) -> list[str]:
        own = (body for name, body in sections if heading in name)
        return [one for body in own for one in re.findall(pattern, body, re.MULTILINE) if one]

    if not any("Metavariable" in name for name, _ in sections):
        return {}
    return {
        **dict.fromkeys(_PAPER_WORDS, Keyword),
        **dict.fromkeys(map(unquote, found("Syntax", f"#.*|({STRING})")), String),
        **dict.fromkeys(found("Function", rf"^[ \t]*({NAME})[ \t]*:"), Name.Function),
    }


def spec_html(text: str) -> str:
    """With its styles inline and a background of its own, as the notebook's theme is not known."""
    formatter: HtmlFormatter[str] = HtmlFormatter(
        noclasses=True, prestyles="color: #1F2328; background: #F8F8F8; padding: 1em; overflow: auto"
    )
    return highlight(text, LanguageLexer(), formatter)
