"""Parses the tokens of one item with Lark, and builds its syntax tree."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import Any, get_args

import lark

from ...grammar.forms import Comment, Grouping, Level
from ...support.errors import SpecError
from ...support.limits import MAX_SPEC_NESTING
from ...support.source import Span
from ...support.strings import quote, read_integer, unquote
from ...support.wording import one_of
from .. import syntax
from .other_notation import paper_mistake
from .signs import Vocabulary
from .tokens import PUNCTUATION, Token, check_length, refusal

_STARTS = [
    "form", "comment", "style", "binder", "signature", "clause", "relation", "premise", "conclusion",
    "argument", "term",
]  # fmt: skip
_DESCRIPTIONS = {
    "NAME": "a name",
    "CALLED": "a name",
    "STRING": "a string",
    "NUMBER": "a number",
    "BUILTIN": "a builtin",
    "SYMBOL": "a relation symbol",
    "PREFIX": "a (symbol) in parentheses",
    "OPERATOR": "'::=', '~~=' or '//='",
    "MODE": "'in' or 'out'",
    "PRONOUNCED": "'Pronounced as'",
    "WRITTEN": "'Written as'",
    "DOLLAR": "'$'",
    "_CLOSE_LIST": "'}'",
    "_ARROW": "'->'",
    "_DOT": "'.'",
    "_SEMICOLON": "';'",
    "_BINDS": "'binds'",
    "_IN": "'in'",
    **{kind: f"'{text}'" for text, kind in PUNCTUATION.items()},
    "$END": "the end of the line",
}
_SIGNS = ("SYMBOL", "_COLON", "_COMMA", "_EQUALS", "_BAR", "_OPEN_HOLE", "_ARROW", "_SEMICOLON", "_IN")
_MOST_SIGNS_TRIED = 8


def parse_item(start: str, tokens: Sequence[Token], vocabulary: Vocabulary | None = None) -> Any:
    """The syntax tree of `tokens`, whose class follows from the `start` rule. An item with patterns needs
    a `vocabulary`, to tell of a keyword without its quotes.
    """
    item, fed = _parsed(start, tokens)
    if item is not None:
        return item
    if vocabulary and (mistake := paper_mistake(start, tokens, vocabulary)):
        raise mistake
    hint = _hint_at_a_sign(start, tokens, fed, vocabulary) if vocabulary else ""
    # A token that is refused may have caused reductions, so the parser is brought to its place anew.
    parser = _lark().parse_interactive(start=start)
    for token in tokens[:fed]:
        parser.feed_token(_Placed(token))
    end = tokens[-1].span._replace(start=tokens[-1].span.end)
    instead, span = (
        (f"found {tokens[fed].span.brief}", tokens[fed].span) if tokens[fed:] else ("the line ends", end)
    )
    if start == "form" and "STRING" in parser.accepts() and tokens[fed:] and _stands_alone(tokens[fed]):
        hint = f"; write {quote(span.text)} if it is a keyword"
    raise refusal(f"expected {_expected(parser.accepts())}, but {instead}{hint}", span)


def _hint_at_a_sign(start: str, tokens: Sequence[Token], fed: int, vocabulary: Vocabulary) -> str:
    """Finds a sign that lets the parser go further once it is quoted. One that has no meaning is refused."""
    hint = ""
    for index in [i for i, token in enumerate(tokens[: fed + 1]) if token.kind in _SIGNS][::-1][
        :_MOST_SIGNS_TRIED
    ]:
        token, sign = tokens[index], vocabulary.sign_at(tokens[index].span)
        quoted = [*tokens[:index], token._replace(kind="STRING"), *tokens[index + 1 :]]
        if (remedy := vocabulary.remedy(sign.text)) and _parsed(start, quoted)[1] > fed:
            if sign != token.span or (token.kind == "SYMBOL" and token.text not in vocabulary.symbols):
                raise refusal(f"{sign.text} has no meaning here; write {remedy}", sign)
            hint = hint or f"; perhaps write {remedy}"
    return hint


def _stands_alone(token: Token) -> bool:
    """Whether it is a sign between spaces, and so no postfix `*` or `?` of another notation."""
    before = token.span.source.text[token.span.start - 1]
    return before.isspace() and token.kind != "OPERATOR" and token.text not in ("...", "…", "$", "|")


def try_item(start: str, tokens: Sequence[Token]) -> Any:
    """As `parse_item`, but None for a mistake, which saves the work of wording it."""
    with suppress(SpecError):
        return _parsed(start, tokens)[0]


def _parsed(start: str, tokens: Sequence[Token]) -> tuple[Any, int]:
    """The syntax tree or None, and the number of tokens that the parser took."""
    check_length(tokens)
    parser, nesting, fed = _lark().parse_interactive(start=start), 0, 0
    with suppress(lark.UnexpectedToken):
        for token in tokens:
            nesting += nesting_change(token)
            if nesting > MAX_SPEC_NESTING:
                raise refusal(f"brackets may nest at most {MAX_SPEC_NESTING} deep in a spec", token.span)
            parser.feed_token(_Placed(token))
            fed += 1
        return parser.feed_eof(), fed
    return None, fed


def nesting_change(token: Token) -> int:
    return (token.kind in ("OPEN", "_OPEN_HOLE")) - (token.kind in ("CLOSE", "CLOSE_HOLE"))


def _expected(accepted: set[str]) -> str:
    if accepted == {"REPEAT"}:
        return "'*' or '+'"
    if "BUILTIN" in accepted:
        accepted -= {"NAME", "CALLED", "STRING", "NUMBER", "BUILTIN", "OPEN", "_OPEN_HOLE", "PREFIX"}
        return one_of(["a pattern or expression", *(d for k, d in _DESCRIPTIONS.items() if k in accepted)])
    return one_of(description for kind, description in _DESCRIPTIONS.items() if kind in accepted)


class _Placed(lark.Token):
    """A Lark token that remembers its span."""

    span: Span

    def __new__(cls, token: Token) -> _Placed:
        placed: _Placed = super().__new__(cls, token.kind, token.text)  # type: ignore[assignment]
        placed.span = token.span
        return placed


def _name(token: _Placed) -> syntax.Name:
    """The name in a token, which for `(→)` is the symbol."""
    return syntax.Name(token[1:-1].strip() if token.type == "PREFIX" else str(token), token.span)


_Arguments = tuple[tuple[syntax.Term, ...], Span]
_Level = tuple[Grouping | None, tuple[syntax.Choice, ...]]


@lark.v_args(inline=True)
class _Builder(lark.Transformer[_Placed, Any]):
    """One method for each rule of language.lark."""

    def form(self, name: _Placed, operator: _Placed, dollar: object, *levels: _Level) -> syntax.Form:
        has_levels = len(levels) > 1 or levels[0][0] is not None
        choices = tuple(
            choice._replace(level=Level(rank, grouping or "left")) if has_levels else choice
            for rank, (grouping, own) in enumerate(levels)
            for choice in own
        )
        return syntax.Form(_name(name), str(operator), dollar is not None, choices)

    def level(self, grouping: _Placed | None, *choices: syntax.Choice) -> _Level:
        return next(
            (one for one in get_args(Grouping) if grouping and grouping.startswith(one)), None
        ), choices

    def choice(self, *parts: _Placed | syntax.Repetition) -> syntax.Choice:
        return syntax.Choice(tuple(map(self._part, parts)), parts[0].span.to(parts[-1].span))

    def _part(self, part: _Placed | syntax.Repetition) -> syntax.Name | syntax.Literal | syntax.Repetition:
        if isinstance(part, syntax.Repetition):
            return part
        return self.literal(part) if part.type == "STRING" else _name(part)

    def repetition(self, element: _Placed, repeat: _Placed) -> syntax.Repetition:
        return syntax.Repetition(_name(element), None, str(repeat), element.span.to(repeat.span))

    def separated(
        self, left: _Placed, element: _Placed, between: _Placed, repeat: _Placed
    ) -> syntax.Repetition:
        if str(repeat) == "?":
            raise refusal(f"one element needs no separator; write {element}?", left.span.to(repeat.span))
        if not unquote(between):
            raise refusal(f"a separator cannot be empty; write {element}{repeat}", between.span)
        return syntax.Repetition(_name(element), unquote(between), str(repeat), left.span.to(repeat.span))

    def comment(self, opening: _Placed, closing: _Placed | None) -> Comment:
        for mark in filter(None, (opening, closing)):
            if not unquote(mark).strip():
                raise refusal('expected the text that marks a comment, such as "//"', mark.span)
        return Comment(unquote(opening), unquote(closing) if closing else None)

    def old_choices(self, ellipsis: _Placed) -> syntax.Choice:
        return syntax.Choice((), ellipsis.span)

    def style(self, *parts: _Placed) -> syntax.Style:
        return syntax.Style(tuple(map(_name, parts[:-1])), unquote(parts[-1]))

    def binder(self, pattern: syntax.Term, *bindings: syntax.Binding) -> syntax.Binder:
        last = bindings[-1]
        return syntax.Binder(pattern, bindings, pattern.span.to((last.name, *last.scopes)[-1].span))

    def binder_of_form(self, pattern: syntax.Term, form: _Placed, *bindings: syntax.Binding) -> syntax.Binder:
        return self.binder(self.argument(pattern, form), *bindings)

    def binding(self, name: _Placed, *scopes: _Placed) -> syntax.Binding:
        return syntax.Binding(_name(name), tuple(map(_name, scopes)))

    def signature(self, name: _Placed, *forms: _Placed) -> syntax.Function:
        return syntax.Function(_name(name), tuple(map(_name, forms)), ())

    def clause(self, name: _Placed, patterns: _Arguments, body: syntax.Term) -> syntax.Clause:
        return syntax.Clause(_name(name), patterns[0], body, name.span.to(body.span))

    def relation(self, symbol: _Placed, *rest: Any) -> syntax.Relation:
        parameters = tuple(part for part in rest if isinstance(part, syntax.Parameter))
        notes: dict[str, syntax.Literal] = {}
        for keyword, text in zip(rest[len(parameters) :: 2], rest[len(parameters) + 1 :: 2], strict=True):
            if notes.setdefault(keyword.type, self.literal(text)).span != text.span:
                raise refusal(f"a relation has only one {keyword}; remove this one", keyword.span)
        pronounced = notes.get("PRONOUNCED")
        return syntax.Relation(
            _name(symbol), parameters, pronounced and pronounced.text, notes.get("WRITTEN")
        )

    def parameter(self, form: _Placed, _open: object, mode: _Placed, _close: object) -> syntax.Parameter:
        return syntax.Parameter(_name(form), mode.lower())

    def conclusion(self, *alternatives: syntax.Premise) -> tuple[syntax.Premise, ...]:
        return alternatives

    def infix(self, first: syntax.Term, symbol: _Placed, *rest: syntax.Term) -> syntax.Judgement:
        return syntax.Judgement(_name(symbol), (first, *rest), first.span.to((rest or [symbol])[-1].span))

    def prefix(self, symbol: _Placed, *arguments: syntax.Term) -> syntax.Judgement:
        return syntax.Judgement(_name(symbol), arguments, symbol.span.to(arguments[-1].span))

    def membership(self, term: syntax.Term, form: _Placed) -> syntax.Membership:
        return syntax.Membership(term, _name(form), term.span.to(form.span))

    def equality(self, left: syntax.Term, right: syntax.Term, form: _Placed | None) -> syntax.Equality:
        return syntax.Equality(left, right, _name(form) if form else None, left.span.to((form or right).span))

    def term(self, *parts: syntax.Term) -> syntax.Term:
        return parts[0] if len(parts) == 1 else syntax.Sequence(parts, parts[0].span.to(parts[-1].span))

    def variable(self, name: _Placed) -> syntax.Term:
        return syntax.Wildcard(name.span) if str(name) == "_" else syntax.Variable(str(name), name.span)

    def literal(self, string: _Placed) -> syntax.Literal:
        return syntax.Literal(unquote(string), string.span)

    def integer(self, digits: _Placed) -> syntax.Integer:
        return syntax.Integer(read_integer(str(digits)), digits.span)

    def bracketed(
        self, left: _Placed, term: syntax.Term, form: _Placed | None, right: _Placed
    ) -> syntax.Term:
        return self.argument(term, form)._replace(span=left.span.to(right.span))

    def argument(self, term: syntax.Term, form: _Placed | None) -> syntax.Term:
        return syntax.Ascription(term, _name(form), term.span.to(form.span)) if form else term

    def arguments(self, _open: object, *rest: Any) -> _Arguments:
        return rest[:-1], rest[-1].span

    def call(self, name: _Placed, arguments: _Arguments) -> syntax.Call:
        return syntax.Call(_name(name), arguments[0], name.span.to(arguments[1]))

    def builtin_call(self, name: _Placed, form: _Placed | None, arguments: _Arguments) -> syntax.BuiltinCall:
        builtin = syntax.Name(name[1:], name.span)
        span = name.span.to(arguments[1])
        return syntax.BuiltinCall(builtin, _name(form) if form else None, arguments[0], span)

    def context(self, name: _Placed, hole: syntax.Term, close: _Placed) -> syntax.Context:
        return syntax.Context(_name(name), hole, name.span.to(close.span))


class _FedByHand(lark.lexer.Lexer):
    """Stands where Lark wants a lexer; `parse_item` feeds the tokens."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, *_state: object) -> Any:
        return iter(())


@cache
def _lark() -> Any:
    return lark.Lark.open(
        "language.lark",
        rel_to=__file__,
        parser="lalr",
        lexer=_FedByHand,
        start=_STARTS,
        transformer=_Builder(),
    )
