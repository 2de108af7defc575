"""Cuts one line of a spec into the terminals of language.lark."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...support.display import unseen
from ...support.errors import SpecError, error
from ...support.limits import MAX_ITEM_TOKENS
from ...support.source import Span
from ...support.strings import ESCAPES, STRING

NAME = r"[^\W\d][\w'′″\u0300-\u036f\u20d0-\u20ff]*"
CURLY_QUOTES = "“”„‟‘’«»"
PUNCTUATION = {
    "(": "OPEN",
    ")": "CLOSE",
    "[": "_OPEN_HOLE",
    "]": "CLOSE_HOLE",
    "|": "_BAR",
    ":": "_COLON",
    ",": "_COMMA",
    "=": "_EQUALS",
}
_STRAY = rf"""[^\w\s"()\[\],{CURLY_QUOTES}]+"""
_SPACE = re.compile(r"\s*")


class Token(NamedTuple):
    kind: str
    span: Span

    @property
    def text(self) -> str:
        return self.span.text


class Tokenizer:
    """The terminals of one section: `special` patterns come before the ones that all sections share."""

    def __init__(self, special: Mapping[str, str], symbols: Iterable[str] = ()) -> None:
        patterns = {
            **special,
            "STRING": STRING,
            "BUILTIN": f"!{NAME}",
            "NUMBER": r"-?[0-9]+",
            "NAME": NAME,
            "PUNCTUATION": r"[()\[\],]|[|:=](?![-:=<>|~])",
            "SYMBOL": _STRAY,
        }
        self._standard = re.compile("|".join(f"(?P<{kind}>{text})" for kind, text in patterns.items()))
        any_symbol = "|".join(map(re.escape, sorted(symbols, key=len, reverse=True))) or "(?!)"
        self._declared = re.compile(rf"(?P<PREFIX>\(\s*(?:{any_symbol})\s*\))|(?P<SYMBOL>{any_symbol})")

    def __call__(self, line: Span) -> list[Token]:
        tokens: list[Token] = []
        text, position = line.source.text, line.start
        while (position := _after_space(text, position, line.end)) < line.end:
            tokens.append(self._next(Span(line.source, position, line.end)))
            position = tokens[-1].span.end
            check_length(tokens)
        return tokens

    def _next(self, rest: Span) -> Token:
        text = rest.source.text
        found = self._standard.match(text, rest.start, rest.end)
        declared = self._declared.match(text, rest.start, rest.end)
        if declared and (not found or declared.end() >= found.end() or _yields_to_symbol(found)):
            found = declared
        if not found or not found.lastgroup:
            raise _unreadable(rest)
        kind, span = found.lastgroup, Span(rest.source, rest.start, found.end())
        if kind == "PUNCTUATION":
            kind = PUNCTUATION[found.group()]
        elif (
            kind == "NAME" and text.startswith("(", span.end, rest.end) and "MODE" not in found.re.groupindex
        ):
            following = self._declared.match(text, span.end, rest.end)
            kind = "NAME" if following or found.group() == "_" else "CALLED"
        elif kind == "STRING":
            _check_escapes(span)
        elif kind == "SYMBOL" and found is not declared:
            _check_stray(span)
        return Token(kind, span)


def refusal(message: str, span: Span) -> SpecError:
    return SpecError([error("syntax", message, span)])


def check_length(tokens: Sequence[Token]) -> None:
    if len(tokens) > MAX_ITEM_TOKENS:
        message = f"this is longer than the limit of {MAX_ITEM_TOKENS:,} names, literals and signs"
        raise refusal(message, tokens[MAX_ITEM_TOKENS].span)


def _after_space(text: str, position: int, end: int) -> int:
    found = _SPACE.match(text, position, end)
    return found.end() if found else position


def _yields_to_symbol(found: re.Match[str]) -> bool:
    """Whether a declared symbol that is only the start of this match still wins, as in `e →!f(x)`."""
    if found.lastgroup == "SYMBOL":
        return found.group().endswith(("!", "-")) and found.string[found.end() : found.end() + 1].isalnum()
    return found.lastgroup == "NUMBER"


def _check_escapes(string: Span) -> None:
    for escape in re.finditer(r"\\(.)", string.text):
        if escape[1] not in ESCAPES:
            span = Span(string.source, string.start + escape.start(), string.start + escape.end())
            raise refusal(rf"unknown escape {escape[0]}; expected \n, \t, \" or \\ (for one backslash)", span)


def _check_stray(stray: Span) -> None:
    for offset, character in enumerate(stray.text, stray.start):
        span = Span(stray.source, offset, offset + 1)
        if name := unseen(character):
            raise refusal(f"unexpected invisible character {name}; remove it", span)
        if character == "'":
            raise refusal('write literals between double quotes ("), not single ones', span)


def _unreadable(rest: Span) -> SpecError:
    first = Span(rest.source, rest.start, rest.start + 1)
    if first.text in CURLY_QUOTES:
        return refusal(f'{first.text} is a curly quote; write literals between straight quotes (")', first)
    if first.text != '"':
        return refusal(f"unexpected character {first.text}", first)
    if curly := re.compile(f"[{CURLY_QUOTES}]").search(rest.source.text, rest.start, rest.end):
        return _unreadable(rest._replace(start=curly.start()))
    return refusal('this string never ends; expected a closing " (write \\\\ for a backslash)', first)
