"""The trees of the user's language. Nothing here recurses, as programs may be very deep."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import Enum
from operator import attrgetter
from typing import NamedTuple

from ..support.strings import quote, write_integer


class Part(NamedTuple):
    """One part of a choice: a keyword, or the name of a form."""

    text: str
    is_keyword: bool

    @property
    def is_trace_free(self) -> bool:
        return not self.is_keyword and self.text in ("ParO", "ParC")

    def __str__(self) -> str:
        return quote(self.text) if self.is_keyword else self.text


class Kind(Enum):
    NUMBER = "number"
    TOKEN = "token"
    """A builtin form other than Number, a `$` form, or a hole."""
    CHOICE = "choice"
    """A keyword or a sequence."""


class Constructor:
    """What builds a tree. Forms that have the same choice share one constructor.

    `form` and `choice` tell where it is first written. `written` has all its parts, `parts` those that
    patterns mention (no ParO and ParC), and `slots` the forms of the children. One that `is_list` builds a
    cell of a list, or the empty list.
    """

    __slots__ = ("choice", "form", "is_list", "kind", "number", "operator", "parts", "slots", "written")

    def __init__(
        self,
        number: int,
        kind: Kind,
        form: str,
        choice: int = 0,
        written: tuple[Part, ...] = (),
        operator: str = "",
    ) -> None:
        self.number = number
        self.kind = kind
        self.form = form
        self.choice = choice
        self.written = written
        self.operator = operator
        self.is_list = False
        self.parts = tuple(part for part in written if not part.is_trace_free)
        self.slots = tuple(part.text for part in self.parts if not part.is_keyword)

    def __lt__(self, other: Constructor) -> bool:
        return self.number < other.number

    def __repr__(self) -> str:
        return " ".join(map(str, self.parts)) if self.kind is Kind.CHOICE else self.form


HOLE = Constructor(-1, Kind.TOKEN, "?")
"""Builds the stand-in for an unknown tree. Its value is shown as it is, so `?x` or a variable's name."""

_hash_of = attrgetter("_hash")


class Tree:
    """A number or token (`value`), or a choice with one child for each slot. Keywords are not children."""

    __slots__ = ("_hash", "children", "constructor", "value")

    def __init__(
        self, constructor: Constructor, children: tuple[Tree, ...] = (), value: str | int = ""
    ) -> None:
        self.constructor = constructor
        self.children = children
        self.value = value
        self._hash: int = hash((constructor.number, value, *map(_hash_of, children)))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        if self._hash != other._hash:
            return False
        pending, compared = [(self, other)], set()
        while pending:
            left, right = pending.pop()
            if left is right or (id(left), id(right)) in compared:
                continue
            same_top = left.constructor.number == right.constructor.number and left.value == right.value
            if left._hash != right._hash or not same_top:
                return False
            if left.children:
                compared.add((id(left), id(right)))
                pending.extend(zip(left.children, right.children, strict=True))
        return True

    def __reduce__(self) -> tuple[type[Tree], tuple[Constructor, tuple[Tree, ...], str | int]]:
        # String hashes differ between processes, so the hash is computed anew.
        return Tree, (self.constructor, self.children, self.value)

    def __repr__(self) -> str:
        return f"Tree({' '.join(self.tokens())})"

    @property
    def text(self) -> str:
        """The text of a number or token."""
        return write_integer(self.value) if isinstance(self.value, int) else self.value

    def parts(self) -> list[Tree | str]:
        """The keywords and children of a choice, in order."""
        children = iter(self.children)
        return [part.text if part.is_keyword else next(children) for part in self.constructor.parts]

    def elements(self) -> list[Tree]:
        """The elements of a list, and last the hole that stands for its rest, if one does."""
        found, rest = [], self
        while rest.children:
            found.append(rest.children[0])
            rest = rest.children[1]
        return found if rest.constructor.is_list else [*found, rest]

    def subtrees(self) -> Iterator[Tree]:
        """This tree and all below it, parents first."""
        pending = [self]
        while pending:
            tree = pending.pop()
            yield tree
            pending.extend(reversed(tree.children))

    def tokens(self) -> Iterator[str]:
        """The leaves, keywords included."""
        pending: list[Tree | str] = [self]
        while pending:
            item = pending.pop()
            if isinstance(item, str):
                yield item
            elif item.constructor.kind is Kind.CHOICE:
                pending.extend(reversed(item.parts()))
            else:
                yield item.text


def leaf_source(leaf: Tree) -> str:
    return leaf.text if leaf.constructor.kind is Kind.NUMBER else " ".join(map(quote, leaf.tokens()))


def has_holes(trees: Iterable[Tree]) -> bool:
    return any(part.constructor is HOLE for tree in trees for part in tree.subtrees())
