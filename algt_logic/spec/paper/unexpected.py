"""The error at the furthest place that a text is read to, with what could come there."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...grammar.levels import operators
from ...support.display import unseen
from ...support.errors import Diagnostic, error
from ...support.source import Span
from ...support.strings import quote
from ...support.wording import did_you_mean, one_of
from ..reader.tokens import CURLY_QUOTES
from .attempts import Attempt
from .chart import Chart
from .known import Known
from .lexicon import ORDERS, Lexicon
from .productions import DOTS, Lexeme, Nonterminal, Role, Symbol

OPENING, CLOSING = "([{⟨⟦", ")]}⟩⟧"
_SYMBOLS = re.compile(rf"""[^\w\s,;"'{re.escape(OPENING + CLOSING)}]+""")
_HINTS = {
    '"': 'this string never ends; expected a closing " (write \\\\ for a backslash)',
    "'": 'a prime stands only right after a metavariable; write literals between double quotes (")',
    "□": "a hole stands only in the cases of a context, under Metavariables",
    **{mark: f'{mark} is a curly quote; write literals between straight quotes (")' for mark in CURLY_QUOTES},
}
_KEYWORD, _TERM, _NOTATION, _END, _OPERATOR = range(5)


def unexpected(lexicon: Lexicon, failed: Attempt) -> Diagnostic:
    text, furthest = failed.text, failed.chart.furthest
    wanted = f"expected {_wanted(lexicon.known, failed.chart)}"
    if furthest == text.end:
        is_cut = text.span.source.text[furthest:].lstrip(" ").startswith("#")
        hint = '; # starts a comment, so write "#"' * (
            is_cut and "#" in {*lexicon.signs, *lexicon.known.keywords}
        )
        return error("syntax", f"{wanted}, but the text ends{hint}", text.span._replace(start=furthest))
    span, found = next((span, found) for span, found in text.pieces() if span.end > furthest)
    if not found:
        return _unknown_sign(lexicon, failed, span, wanted)
    forms = [name for (role, name), *_ in found if role is Role.METAVARIABLE]
    words = (_word(lexicon.known, one) for one, _ in failed.chart.expected() if _rank(one) < _NOTATION)
    if (
        forms
        and all(lexicon.known.admits(word) or word[1:-1] in CLOSING for word in words)
        and not failed.chart.could_end
    ):
        return error("type-conflict", f"{wanted}, but found {span.brief}, which is of form {forms[0]}", span)
    hint = _hint(lexicon.known, text.span._replace(end=span.start).text, span, found)
    return error("syntax", f"{wanted}, but found {span.brief}{hint}", span)


def stray_character(piece: Span) -> Diagnostic | None:
    """The error for a character that is no lexeme, if it is a slip wherever it stands."""
    name = unseen(piece.text[0])
    message = f"unexpected invisible character {name}; remove it" if name else _HINTS.get(piece.text)
    return error("syntax", message, piece) if message else None


def _hint(known: Known, before: str, span: Span, found: Sequence[Lexeme]) -> str:
    if any(lexeme.terminal == DOTS for lexeme in found):
        if before.rstrip().endswith((",", ";")):
            return "; write the dots right after the element that they repeat, as in e ..."
        return "; dots repeat only an element of a list, an argument of a builtin or a bracketed premise"
    every = (one for form in known.grammar.forms.values() for one in operators(form))
    unchained = {one.choice.parts[1].text for one in every if one.refuses_chains}
    if span.text in unchained and any(sign in before for sign in unchained):
        return ", which does not chain; add brackets"
    if span.text in ORDERS:
        return ", which compares only numbers unless a relation has that sign"
    return "; write one = to compare" if span.text == "=" and before.endswith("=") else ""


def _unknown_sign(lexicon: Lexicon, failed: Attempt, first: Span, wanted: str) -> Diagnostic:
    runs = (run.span() for run in _SYMBOLS.finditer(first.source.text, failed.text.start, failed.text.end))
    sign = next((Span(first.source, start, end) for start, end in runs if start <= first.start < end), first)
    hint = did_you_mean(sign.text, sorted({*lexicon.signs, *lexicon.known.keywords})) or f"; {wanted}"
    is_for_relation = any(role is Role.SIGN for role, _ in failed.chart.terminals())
    if is_for_relation:
        return error("unknown-relation", f"no relation or keyword has the sign {sign.brief}{hint}", sign)
    return error("syntax", f"there is no keyword {sign.brief}{hint}", sign)


def _wanted(known: Known, chart: Chart) -> str:
    """The operators, which are many and may follow any term, are not listed."""
    ranks: dict[str, int] = {"the end": _END} if chart.could_end else {}
    for symbol, is_operator in chart.expected():
        word = _word(known, symbol)
        ranks[word] = min(ranks.get(word, _OPERATOR), _OPERATOR if is_operator else _rank(symbol))
    admits = {word: trees for word in ranks if (trees := known.admits(word))}
    named = {trees: word for word, trees in admits.items() if word in known.grammar.forms}
    narrower = {word for word, trees in admits.items() if any(trees < other for other in admits.values())}
    narrower |= {word for word, trees in admits.items() if named.get(trees, word) != word}
    ranked = sorted((rank, word) for word, rank in ranks.items() if word and word not in narrower)
    return one_of(("an operator" if rank == _OPERATOR else word for rank, word in ranked), most=10)


def _word(known: Known, symbol: Symbol) -> str:
    if not isinstance(symbol, Nonterminal):
        return quote(symbol.name)
    shape = known.grammar.shape(symbol.label)
    return shape.element if shape else symbol.label


def _rank(symbol: Symbol) -> int:
    if isinstance(symbol, Nonterminal):
        return _TERM
    return _NOTATION if symbol.role is Role.NOTATION and symbol.name not in CLOSING else _KEYWORD
