"""Text as TeX, and the macros and the document around it. The user's text never becomes a command."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ...support.display import FUNCTION, PUNCTUATION, REFERENCE, SYMBOL, VARIABLE, Run, printable
from ..runs import COLOURS
from ..written import WORD
from .symbols import math_symbol, text_symbol

COLUMNS = 100
"""How many characters of a program fit on a line of the document."""
RAISED = "raised"
"""The style of the `*`, `+` or `?` of a list."""
_PACKAGES = "amsmath,amssymb,graphicx,xcolor,mathpartir"
_MACROS = r"""\providecommand{\algtcode}[1]{\mbox{\normalfont\ttfamily\frenchspacing #1}}
\providecommand{\algtstyle}[2]{\algtcode{\textcolor{algt#1}{#2}}}
\providecommand{\algtvariable}[1]{\mbox{\normalfont\itshape #1\/}}
\providecommand{\algtfunction}[1]{\mbox{\normalfont\sffamily #1}}
\providecommand{\algtunknown}[1]{{\setlength{\fboxsep}{1pt}\fbox{\normalfont\tiny U+#1}}}
\providecommand{\algtline}[1]{\hbox{\strut$#1$}}
% Shrinks a formula only if it is wider than the line.
\providecommand{\algtfit}[1]{{\sbox0{$#1$}%
  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}}"""
# In braces or by number, these are neither commands nor halves of ligatures, nor shorthands of babel.
_SPECIAL = {c: rf"\symbol{{{ord(c)}}}" for c in '\\{}$&#^_~%"<>|`'}
_IN_CODE = _SPECIAL | {c: f"{{{c}}}" for c in "-',!?"} | {" ": r"\ "}
_IN_PROSE = {c: rf"\texttt{{{tex}}}" for c, tex in _SPECIAL.items()} | {c: f"{{{c}}}" for c in "-'[]"}
_VARIABLE = re.compile(r"(.+?)(?:_?([0-9₀-₉]+)|(?<=^.)_([^\W_]+))?(['′″]*)")
_TO_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def document(body: Iterable[str], fragment: bool, definitions: Iterable[str] = ()) -> str:
    """A fragment is for `\\input`. Its helper macros give way to any that the including document defines."""
    colours = [rf"\providecolor{{algt{name}}}{{HTML}}{{{colour.rgb}}}" for name, colour in COLOURS.items()]
    macros = [*colours, _MACROS, *definitions]
    if fragment:
        return "\n".join([rf"% Written by algt-logic. Needs \usepackage{{{_PACKAGES}}}", *macros, *body, ""])
    start = [r"\documentclass{article}", r"\usepackage[margin=2cm]{geometry}", rf"\usepackage{{{_PACKAGES}}}"]
    start += [*macros, r"\setlength{\parindent}{0pt}", r"\begin{document}", r"\small"]
    return "\n".join([*start, *(list(body) or [r"\mbox{}"]), r"\end{document}", ""])


def prose(text: str) -> str:
    """For text mode."""
    return _escaped(printable(text), _IN_PROSE)


def formula(lines: Sequence[Sequence[Run]]) -> str:
    """For math mode."""
    rows = ["".join(map(_run, line)) for line in lines]
    return rows[0] if len(rows) == 1 else r"\vtop{" + "\n".join(rf"\algtline{{{row}}}" for row in rows) + "}"


def inference(rule: str, premises: Iterable[str], conclusion: str, separator: str = r"\\") -> str:
    label = f"[right={{{prose(rule)}}}]" if rule else ""
    # mathpartir draws no bar under nothing, but does under a space.
    above = f" {separator}\n".join(premises) or " "
    return f"\\inferrule*{label}\n{{{above}}}\n{{{conclusion}}}"


def _run(run: Run) -> str:
    text, style = run
    if not text.strip(" "):
        return r"\ " * len(text)
    if style == VARIABLE:
        return _variable(text)
    if style == FUNCTION:
        return rf"\algtfunction{{{prose(text)}}}"
    if style == RAISED:
        return f"{{}}^{{{text}}}"
    if style == WORD:
        return rf"\mbox{{\normalfont {prose(text)}}}"
    if style == REFERENCE:
        return rf"\mathcal{{D}}_{{{text[1:]}}}"
    if style == PUNCTUATION:
        return "".join(r"\ " if c == " " else f"{{{math_symbol(c) or c}}}" for c in text)
    if style == SYMBOL:
        text = re.sub(r"(?<=[←-⇿⟵-⟿])[*+]", lambda found: "\0" if found[0] == "*" else "⁺", text)
    code = _escaped(text, _IN_CODE | {"\0": r"\ensuremath{{}^{*}}"})
    return rf"\algtstyle{{{style}}}{{{code}}}" if style in COLOURS else rf"\algtcode{{{code}}}"


def _variable(name: str) -> str:
    """`T1` and `T_in` get a subscript, and `e'` a prime; `my_type` stays as it is."""
    found = _VARIABLE.fullmatch(name)
    assert found
    stem, digits, word, primes = found.groups()
    is_letter = len(stem) == 1 and stem.isascii() and stem.isalpha()
    base = stem if is_letter else (len(stem) == 1 and math_symbol(stem)) or rf"\algtvariable{{{prose(stem)}}}"
    below = digits.translate(_TO_DIGITS) if digits else word and rf"\textit{{{prose(word)}}}"
    return f"{{{base}}}" + (f"_{{{below}}}" if below else "") + "'" * (len(primes) + primes.count("″"))


def _escaped(text: str, special: dict[str, str]) -> str:
    return "".join(special.get(c) or (c if c.isascii() else text_symbol(c)) for c in text)
