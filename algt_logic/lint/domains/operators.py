"""The operators of a grammar, and how tightly a reader expects each to bind."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from ...grammar.forms import FormSet, Grammar
from ...grammar.parser import Parser
from ...grammar.trees import Constructor, Kind, Tree
from ...spec import typed


class Level(IntEnum):
    """From loose to tight."""

    SEQUENCE = auto()
    STATEMENT = auto()
    EQUIVALENCE = auto()
    ARROW = auto()
    OR = auto()
    AND = auto()
    NOT = auto()
    COMPARISON = auto()
    UNKNOWN = auto()
    CONS = auto()
    SUM = auto()
    PRODUCT = auto()
    PREFIX = auto()
    POWER = auto()
    APPLICATION = auto()
    POSTFIX = auto()


def _levels(signs: dict[Level, str]) -> dict[str, Level]:
    return {sign: level for level, listed in signs.items() for sign in listed.split()}


_INFIX = _levels(
    {
        Level.SEQUENCE: "; ,",
        Level.STATEMENT: ":= <- ←",
        Level.EQUIVALENCE: "<-> <=> ↔ ⇔ iff",
        Level.ARROW: "-> --> => ==> → ⟶ ⇒ ⟹ ⊃ ⊸ -o ~> implies",
        Level.OR: "|| \\/ ∨ or",
        Level.AND: "&& /\\ ∧ and",
        Level.COMPARISON: "= == != /= <> ≠ < <= ≤ > >= ≥",
        Level.CONS: "::",
        Level.SUM: "+ - − plus minus",
        Level.PRODUCT: "* / % × ÷ · times div mod",
        Level.POWER: "^ **",
    }
)
_PREFIX = _levels(
    {Level.STATEMENT: "return print output write raise throw assert assume yield", Level.NOT: "not ¬"}
)
_AFTER_A_NAME = {".": Level.PREFIX, ":=": Level.STATEMENT, "::": Level.CONS}
_TO_THE_RIGHT = (Level.STATEMENT, Level.ARROW, Level.CONS, Level.POWER)


class Operator(NamedTuple):
    """A choice that starts or ends with an operand. If a form lists its signs, there is one for each `sign`.

    `operands` has the index of the first child, the last, or both, with None for a closed end.
    """

    constructor: Constructor
    level: Level
    operands: tuple[int | None, int | None]
    sign: tuple[int, Tree] | None

    @property
    def groups_right(self) -> bool:
        return self.level in _TO_THE_RIGHT

    @property
    def is_familiar(self) -> bool:
        """Whether its sign alone tells a reader how tightly it binds."""
        return self.level not in (Level.UNKNOWN, Level.PREFIX, Level.APPLICATION, Level.POSTFIX)


def operators(spec: typed.Spec, parser: Parser) -> Iterator[Operator]:
    """Those in forms without levels: with levels, the author has said how each binds."""
    grammar = spec.grammar
    for constructor in grammar.constructors:
        last = len(constructor.slots) - 1
        if last < 0 or constructor.is_list or constructor in grammar.levelled or constructor in spec.binders:
            continue
        is_left_open, is_right_open = _open_ends(grammar, constructor)
        operands = (0 if is_left_open else None, last if is_right_open else None)
        for word, sign in _signs(grammar, parser, constructor):
            if level := _level(grammar, constructor, word, is_left_open, is_right_open):
                yield Operator(constructor, level, operands, sign)


def _open_ends(grammar: Grammar, constructor: Constructor) -> tuple[bool, bool]:
    """Whether it starts, and whether it ends, with an operand. The name beside a dot is none."""
    written = constructor.written
    first, last = (
        frozenset() if p.is_keyword else grammar.admits.get(p.text, frozenset())
        for p in (written[0], written[-1])
    )
    if _are_levels_of_one_sort(first, last) and written[1].text != ".":
        return True, True
    return any(c.slots and not c.is_list for c in first), any(c.slots and not c.is_list for c in last)


def _are_levels_of_one_sort(first: FormSet, last: FormSet) -> bool:
    """Terms and types are not, even if both may be a name."""
    return bool(first and last) and (first <= last or last <= first)


def _signs(
    grammar: Grammar, parser: Parser, constructor: Constructor
) -> list[tuple[str, tuple[int, Tree] | None]]:
    """The spellings of the part before the last, where the sign of a prefix or an infix is."""
    part = constructor.written[-2]
    if part.is_keyword or part.is_trace_free or len(constructor.parts) > 3:
        return [(part.text if part.is_keyword else "", None)]
    words = [p for name in grammar.subtypes(part.text) for p in _lone_keywords(grammar, name)]
    if not all(words):
        return [("", None)]
    index = sum(not p.is_keyword and not p.is_trace_free for p in constructor.written[:-2])
    return [(word, (index, tree)) for word in words if (tree := parser.try_parse(word, part.text))]


def _lone_keywords(grammar: Grammar, name: str) -> list[str]:
    """The keyword of each choice that is no subtype; an empty text where there is more to a choice."""
    if name not in grammar.forms:
        return [""]
    choices = [choice.parts for choice in grammar.forms[name].choices if not choice.is_alias]
    return [parts[0].text if len(parts) == 1 else "" for parts in choices]


def _level(
    grammar: Grammar, constructor: Constructor, word: str, is_left_open: bool, is_right_open: bool
) -> Level | None:
    """None for the likes of `if`, `let` and `e ":" type`, which by custom reach all the way."""
    written = constructor.written
    length, starts_with_form = len(written), not written[0].is_keyword
    if is_left_open and is_right_open:
        if not _are_levels_of_one_sort(grammar.admits[written[0].text], grammar.admits[written[-1].text]):
            return None
        return Level.APPLICATION if length == 2 else _INFIX.get(word if length == 3 else "", Level.UNKNOWN)
    if is_left_open:
        last = frozenset() if written[-1].is_keyword else grammar.admits.get(written[-1].text, frozenset())
        return Level.POSTFIX if all(c.kind is not Kind.CHOICE for c in last) and word != ":" else None
    if is_right_open and length == 2 and word:
        return _PREFIX.get(word, Level.PREFIX)
    return _AFTER_A_NAME.get(word) if is_right_open and length == 3 and starts_with_form else None
