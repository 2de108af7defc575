"""The grammar by which rules are read. It is made as the parser asks for it, since most goes unused."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from enum import IntEnum, StrEnum
from functools import cached_property, wraps
from typing import Any, Concatenate, NamedTuple, ParamSpec, TypeAlias, TypeVar

from ...support.source import Span

_Arguments = ParamSpec("_Arguments")
_Owner = TypeVar("_Owner", bound="Memo")


class Cost(IntEnum):
    """The cheapest readings count. Costs below `GROUPING` only choose among readings of the same tree."""

    INDIRECT = 1
    LOOSE = 1 << 24
    GROUPING = 1 << 48
    SECOND_CHOICE = 1 << 64
    LAST_RESORT = 1 << 80


class Role(StrEnum):
    """What a piece of a rule is. The comments give the `name` of its terminal."""

    KEYWORD = "keyword"  # Its text, as for the next two.
    SIGN = "sign"
    NOTATION = "notation"
    METAVARIABLE = "metavariable"  # Its form.
    CONTEXT = "context"  # Its context grammar.
    FUNCTION = "function"  # Its name.
    BUILTIN = "builtin"  # Its name, with `:form` if it has one.
    LITERAL = "literal"  # The form of which it is a token, or nothing for a string as such.
    MASK = "mask"  # A piece that is passed over, to see whether it is the only mistake.


class Terminal(NamedTuple):
    role: Role
    name: str = ""


class Lexeme(NamedTuple):
    """One way to read the text at a place. If it has a `value`, its production is given that."""

    terminal: Terminal
    span: Span
    value: object = None
    cost: int = 0


class Reach(NamedTuple):
    """An operand of the `form` takes in each operator after it whose `strength` is at most this one.

    Strengths count in half levels, so that an operand can stop an operator of its own level from chaining.
    """

    form: str
    strength: int


def _itself(_span: Span, value: object) -> object:
    return value


class Production:
    """`build` gets the span and the values of the symbols that have one. `toll` prices what it built.

    An operator `follows` only an operand that would not take it in, and not where the text goes on with
    one of the keywords that it `yields_to`. A judgement has its `relation`.
    """

    __slots__ = ("build", "cost", "follows", "relation", "symbols", "toll", "yields_to")

    def __init__(
        self,
        symbols: Sequence[Symbol],
        build: Callable[..., Any] = _itself,
        cost: int = 0,
        toll: Callable[[Any], int] | None = None,
    ) -> None:
        self.symbols = tuple(symbols)
        self.build = build
        self.cost = cost
        self.toll = toll
        self.follows: Reach | None = None
        self.yields_to: Sequence[Terminal] = ()
        self.relation: str | None = None


class Nonterminal:
    """`label` is how a message says that one is expected. One that is an operand has a `reach`."""

    def __init__(self, label: str, define: Callable[[], Iterable[Production]]) -> None:
        self.label = label
        self.reach: Reach | None = None
        self._define = define

    @cached_property
    def by_start(self) -> dict[Terminal | None, list[Production]]:
        """The productions, by the terminal that they start with."""
        found: dict[Terminal | None, list[Production]] = {}
        for production in self._define():
            first = production.symbols[0] if production.symbols else None
            found.setdefault(first if isinstance(first, Terminal) else None, []).append(production)
        return found


Symbol: TypeAlias = Terminal | Nonterminal


class Memo:
    """Keeps the nonterminals of its methods."""

    @cached_property
    def made(self) -> dict[Hashable, Nonterminal]:
        return {}


def nonterminal(
    label: str,
) -> Callable[
    [Callable[Concatenate[_Owner, _Arguments], Iterable[Production]]],
    Callable[Concatenate[_Owner, _Arguments], Nonterminal],
]:
    """Makes a method that lists productions give their nonterminal. `label` may format its arguments."""

    def decorate(method: Callable[..., Iterable[Production]]) -> Callable[..., Nonterminal]:
        @wraps(method)
        def made_once(owner: Memo, *arguments: Hashable) -> Nonterminal:
            key = (method, arguments)
            if key not in owner.made:
                owner.made[key] = Nonterminal(label.format(*arguments), lambda: method(owner, *arguments))
            return owner.made[key]

        return made_once

    return decorate


def notation(text: str) -> Terminal:
    return Terminal(Role.NOTATION, text)


OPEN, CLOSE, COMMA, DOTS = map(notation, ("(", ")", ",", "..."))


def with_commas(symbols: Iterable[Symbol]) -> list[Symbol]:
    return [one for symbol in symbols for one in (COMMA, symbol)][1:]


def bracketed(span: Span, value: Any) -> Any:
    return value._replace(span=span)
