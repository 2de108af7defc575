"""Proofs and parse trees as plain text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..grammar.trees import Kind, Tree
from ..search.derivations import Derivation
from ..support.display import printable
from ..support.limits import SHOWN_NODES
from ..support.strings import quote
from ..support.wording import counted
from .highlighting import Highlighter
from .notation import Notation
from .runs import terminal_text, terminal_width

if TYPE_CHECKING:
    from ..grammar.forms import Grammar
    from ..grammar.outline import Placed

_SHOWN_TERM = 160
_GAP = 3
_DEEPEST_INDENT = 40
_Writer = Callable[[Derivation], str]


class _Block(NamedTuple):
    """Lines, the last of which is a conclusion that covers the columns `left` to `right`."""

    lines: list[str]
    width: int
    left: int
    right: int


class _Step(NamedTuple):
    node: Derivation
    level: int
    hides_premises: bool


class ShownProof(NamedTuple):
    """`is_cut` says that the text leaves out premises, or the end of a term."""

    text: str
    is_cut: bool


def proof_text(
    proof: Derivation, notation: Notation, columns: int, whole: bool = False, colour: bool = False
) -> str:
    return shown_proof(proof, notation, columns, whole, colour).text


def shown_proof(proof: Derivation, notation: Notation, columns: int, whole: bool, colour: bool) -> ShownProof:
    """A natural-deduction tree if that fits in `columns`, and else an outline."""
    notation = notation.cut_at(None if whole else _SHOWN_TERM)
    write, steps = _writer(notation, colour), list(_steps(proof, None if whole else SHOWN_NODES))
    block = _tree(proof, write, columns) if proof.weight <= SHOWN_NODES else None
    lines = block.lines if block else _outline(steps, write)
    is_cut = any(step.hides_premises or notation.cuts(step.node) for step in steps)
    return ShownProof("\n".join(line.rstrip() for line in lines), is_cut)


def term_text(tree: Tree, form: str | None, notation: Notation, colour: bool = False) -> str:
    """On one line, and ready for a terminal."""
    if colour:
        return terminal_text(Highlighter(notation).term(tree, form))
    return printable(notation.term(tree, form))


def _writer(notation: Notation, colour: bool) -> _Writer:
    if not colour:
        return lambda node: printable(notation.conclusion(node))
    highlighter = Highlighter(notation)
    return lambda node: terminal_text(highlighter.conclusion(node))


def _tree(node: Derivation, write: _Writer, columns: int) -> _Block | None:
    conclusion = write(node)
    size = terminal_width(conclusion)
    if node.rule is None:
        return _Block([conclusion], size, 0, size)
    blocks = []
    for premise in node.premises:
        block = _tree(premise, write, columns)
        if block is None:
            return None
        blocks.append(block)
    above = _beside(blocks or ([_Block(["…"], 1, 0, 1)] if node.is_cut else []))
    bar = max(size, above.right - above.left)
    start = (above.left + above.right - bar) // 2
    shift, start = max(0, -start), max(0, start)
    left = start + (bar - size) // 2
    ruled = " " * start + "─" * bar + " " + printable(node.rule.name)
    total = max(above.width + shift, terminal_width(ruled))
    lines = [*(" " * shift + line for line in above.lines), ruled, " " * left + conclusion]
    return _Block(lines, total, left, left + size) if total <= columns else None


def _beside(blocks: list[_Block]) -> _Block:
    if not blocks:
        return _Block([], 0, 0, 0)
    height = max(len(block.lines) for block in blocks)
    lines, offset = [""] * height, 0
    for block in blocks:
        for row, line in enumerate(block.lines, height - len(block.lines)):
            lines[row] += " " * (offset - terminal_width(lines[row])) + line
        offset += block.width + _GAP
    total = offset - _GAP
    return _Block(lines, total, blocks[0].left, total - blocks[-1].width + blocks[-1].right)


def _steps(proof: Derivation, most: int | None) -> Iterator[_Step]:
    """The nodes to show, each before its premises. After `most`, no more are opened."""
    pending, shown = [(proof, 0)], 0
    while pending:
        node, level = pending.pop()
        shown += 1
        hides_premises = node.is_cut or (bool(node.premises) and most is not None and shown >= most)
        yield _Step(node, level, hides_premises)
        if not hides_premises:
            pending += [(premise, level + 1) for premise in reversed(node.premises)]


def _outline(steps: Iterable[_Step], write: _Writer) -> Iterator[str]:
    """Each conclusion, with its premises indented under it."""
    for node, level, hides_premises in steps:
        rule = f"   [{node.rule.name}]" if node.rule else ""
        yield _indent(level) + write(node) + printable(rule)
        if hides_premises:
            yield f"{_indent(level + 1)}… {node.weight - 1:,} more"


def _indent(level: int) -> str:
    return "  " * level if level <= _DEEPEST_INDENT else f"{'  ' * _DEEPEST_INDENT}({level}) "


def tree_lines(grammar: Grammar, root: Placed) -> Iterator[str]:
    """A parse tree: each node with its form and choice, and its children indented under it."""
    from ..grammar.outline import children, node_name

    pending = [(root, 0)]
    while pending:
        placed, level = pending.pop()
        node, below = placed.tree, children(grammar, placed)
        constructor = node.constructor
        if constructor.is_list:
            label = f"{node_name(grammar, placed)}  {counted(len(below), 'element')}"
        elif constructor.kind is Kind.CHOICE:
            label = f"{constructor.form}.{constructor.choice}  {constructor!r}"
        else:
            label = (
                f"{constructor.form}  {node.text if constructor.kind is Kind.NUMBER else quote(node.text)}"
            )
        yield _indent(level) + printable(label)
        pending += [(child, level + 1) for child in reversed(below)]
