"""The errors for words that mean nothing in a rule."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ...support.errors import Diagnostic, error
from ...support.source import Span
from ...support.strings import quote
from ...support.wording import did_you_mean, nearest, one_of
from ..builtins import BUILTINS
from ..syntax import stem
from .lexicon import JOINING, WORD, Lexicon


def unknown_word(lexicon: Lexicon, word: Span, expected: Collection[str], place: str | None) -> Diagnostic:
    """`expected` are keywords that could stand there. A term of the form `place` could, if there is one."""
    known, text = lexicon.known, word.text
    before, after = word.source.text[word.start - 1 : word.start], word.source.text[word.end : word.end + 2]
    if known.root_of(text):
        message = f"{text} is a context, so it stands only with what fills its hole, as in {text}[p]"
        return error("no-typing", message + ", with no space" * (after == " ["), word)
    if text in known.functions or (before == "!" and text in BUILTINS):
        return _miscalled(word, before == "!", text in known.functions)
    keywords = [one for one in sorted({*known.keywords, *lexicon.signs, *JOINING}) if WORD.match(one)]
    may_be_root = len(stem(text)) == 1
    near = None if may_be_root and place else _slip_for(text, expected)
    near = "where" if text in ("if", "when") and "where" in expected else near
    near = near or (None if may_be_root else _slip_for(text, keywords))
    called = nearest(text, [*known.functions, *(f"!{name}" for name in BUILTINS), *filter(None, [near])])
    if after.startswith("(") and not may_be_root and (before == "!" or called != near or not near):
        return _unknown_call(lexicon, word, before == "!")
    if text in known.grammar.members:
        roots = [root for root, sort in known.roots.items() if sort.form == text and not sort.subset]
        fix = f"write {roots[0]}" if roots else f"declare {text} : {text} under Metavariables"
        return error("unknown-variable", f"{text} is a form, and no metavariable; {fix}", word)
    if near:
        return error(
            "syntax", f"there is no keyword or metavariable {word.brief}; did you mean {near}?", word
        )
    if after.startswith("(") and (nearest(text, known.functions) or not place):
        return _unknown_call(lexicon, word, before == "!")
    return error(
        "unknown-variable", f"{word.brief} is no metavariable or keyword{_fix(lexicon, word, place)}", word
    )


def _slip_for(word: str, keywords: Iterable[str]) -> str | None:
    listed = [keyword for keyword in keywords if len(keyword) > 1]
    swapped = (keyword for keyword in listed if sorted(keyword) == sorted(word))
    near = next(swapped, None) or nearest(word, listed)
    return near if near and abs(len(near) - len(word)) <= max(1, len(near) // 3) else None


def _fix(lexicon: Lexicon, word: Span, place: str | None) -> str:
    known, root = lexicon.known, stem(word.brief)
    fix = f"; declare it under Metavariables, as in {root} : {place or 'form'}"
    if not root.isalpha() and (near := next((one for one in known.roots if root.startswith(one)), None)):
        return f"; after the root {near} come digits or _word, and then primes"
    tokens = [form for form, _ in lexicon.tokens_of(word.text) if form != "StringUnesc"]
    if len(root) > 1 and place and any(known.overlap(known.admits(form), place) for form in tokens):
        fix = f"; write {quote(word.brief)} for that very name, or {fix[2:]}"
    return fix


def _miscalled(word: Span, has_mark: bool, is_function: bool) -> Diagnostic:
    name = word.text if is_function or not has_mark else f"!{word.text}"
    return error("syntax", f"{name} is a function; write {name}(...), with no space before the bracket", word)


def _unknown_call(lexicon: Lexicon, word: Span, is_builtin: bool) -> Diagnostic:
    functions, builtins = lexicon.known.functions, [f"!{name}" for name in BUILTINS]
    if is_builtin and not ("!" in lexicon.known.keywords and nearest(word.text, functions)):
        span = word._replace(start=word.start - 1)
        hint = did_you_mean(span.text, [*builtins, *functions]) or f"; expected {one_of(builtins, most=20)}"
        return error("unknown-function", f"there is no builtin {span.brief}{hint}", span)
    hint = did_you_mean(word.text, [*functions, *builtins]) or "; declare it under Functions"
    return error("unknown-function", f"there is no function {word.brief}{hint}", word)
