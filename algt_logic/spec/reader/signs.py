"""What an author may have meant by a sign that has no meaning in a spec."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from ...support.source import Span
from ...support.strings import quote
from .. import syntax

CALCULATIONS = {
    "!plus(a, b)": ("+",),
    "!min(a, b)": ("-", "−"),
    "!mul(a, b)": ("*", "×", "·"),
    "!div(a, b)": ("/", "//", "÷"),
    "!mod(a, b)": ("%",),
}
COMPARISONS = {
    "!less(a, b) = 1": ("<",),
    "!less(b, a) = 1": (">",),
    "!less(b, a) = 0": ("<=", "=<", "≤"),
    "!less(a, b) = 0": (">=", "≥"),
    "!equal(a, b) = 1": ("==",),
    "!equal(a, b) = 0": ("!=", "/=", "<>", "≠"),
}
_REMEDIES = {
    sign: f"{remedy} to {verb}"
    for table, verb in ((CALCULATIONS, "calculate"), (COMPARISONS, "compare"))
    for remedy, signs in table.items()
    for sign in signs
}


class Vocabulary(NamedTuple):
    """`keywords` gives the first form that has each. `symbols` are those of the relations."""

    keywords: Mapping[str, str]
    symbols: Collection[str] = ()

    def sign_at(self, token: Span) -> Span:
        """The longest keyword or operator that covers `token`, as `zero?` does `?`; else the token."""
        text, found = token.source.text, [token]
        for sign in (*self.keywords, *_REMEDIES):
            start = text.find(sign, max(0, token.end - len(sign)), token.start + len(sign))
            if start >= 0:
                found.append(Span(token.source, start, start + len(sign)))
        return max(found, key=lambda span: span.end - span.start)

    def remedy(self, sign: str) -> str:
        """What to write in place of `sign`, or nothing."""
        remedies = (
            [f"{quote(sign)} for the keyword of {self.keywords[sign]}"] if sign in self.keywords else []
        )
        remedies += [_REMEDIES[sign]] if sign in _REMEDIES and sign not in self.symbols else []
        return ", or ".join(remedies)


def keywords_of(forms: Iterable[syntax.Form]) -> dict[str, str]:
    written = [(part, form) for form in forms for choice in form.choices for part in choice.parts]
    return {part.text: form.name.text for part, form in written[::-1] if isinstance(part, syntax.Literal)}
