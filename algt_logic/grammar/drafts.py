"""A tree laid out as tokens, and the words for its gaps and brackets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final, NamedTuple

from .marks import CLOSE_MARK, OPEN_MARK
from .trees import Constructor, Tree

# The tokens with no space after them, and with none before. Typeset rules and exported Prolog use these too.
HUGS_NEXT = ("(", "[", "\\", "λ", "Λ", "∀", OPEN_MARK)
HUGS_PREVIOUS = (")", "]", ",", CLOSE_MARK)

# How a subtree is wrapped, from the lightest way to the surest.
BARE, PARENTHESISED, MARKED, LABELLED, ALL_LABELLED = range(5)
SPACED: Final = "spaced"
SNUG: Final = "snug"
"""A gap with a space only where the tokens would else run together."""


class Piece(NamedTuple):
    """A token of the text with the space before it. `visit` numbers its node among the `visits`."""

    space: str
    text: str
    visit: int


class Visit(NamedTuple):
    """A node as it was met, in pre-order: the form expected there, and its parent's number (or -1)."""

    tree: Tree
    form: str
    parent: int


class Layout(NamedTuple):
    pieces: list[Piece]
    visits: list[Visit]
    is_cut: bool
    is_repaired: bool = False

    def __str__(self) -> str:
        return "".join([space + text for space, text, _ in self.pieces]) + (" …" if self.is_cut else "")

    def parts(self, path: Sequence[int]) -> tuple[str, str, str] | None:
        """The text before the subtree at `path`, its own, and that after it; None if it has none here."""
        visit, level, skipped, end = 0, 0, 0, len(self.visits)
        for number, (_, _, parent) in enumerate(self.visits[1:], 1):
            if parent < visit:
                end = number
                break
            if parent == visit and level < len(path):
                if skipped == path[level]:
                    visit, level, skipped = number, level + 1, 0
                else:
                    skipped += 1
        offset, offsets = 0, []
        for space, text, owner in self.pieces:
            offset += len(space) + len(text)
            if visit <= owner < end:
                offsets += [offset - len(text), offset]
        if not offsets or level < len(path):
            return None
        whole = str(self)
        return whole[: offsets[0]], whole[offsets[0] : offsets[-1]], whole[offsets[-1] :]


class Brackets(NamedTuple):
    """`node` is what the parser builds around the subtree, if it is a choice like `"(" e ")"`."""

    left: str
    right: str
    inner: str
    node: Constructor | None = None


class Repair(NamedTuple):
    """How a node and its children are wrapped. `gaps` is SPACED, or empty for none, or None as usual."""

    own: int = BARE
    children: tuple[int, ...] = ()
    gaps: str | None = None


class Draft(NamedTuple):
    """`brackets` and `suspects` go by the numbers of visits. A text that is not doubtful parses back,
    if its form is predictable.
    """

    layout: Layout
    brackets: dict[int, Brackets]
    suspects: set[int]
    has_holes: bool
    is_doubtful: bool

    @property
    def has_marks(self) -> bool:
        return any(brackets.right == CLOSE_MARK for brackets in self.brackets.values())

    @property
    def adds_nodes(self) -> bool:
        return any(brackets.node for brackets in self.brackets.values())

    def is_read_as(self, parsed: Tree | None) -> bool:
        """Whether `parsed` is the tree that was laid out, with the nodes that its brackets add."""
        pending = [parsed]
        for visit, (tree, _, _) in enumerate(self.layout.visits):
            node = pending.pop()
            if node and visit in self.brackets and (added := self.brackets[visit].node):
                node = node.children[0] if node.constructor is added else None
            if node is None or node.constructor.number != tree.constructor.number or node.value != tree.value:
                return False
            pending += node.children[::-1]
        return True
