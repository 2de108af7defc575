"""Parse trees as SVG."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...grammar.forms import EMPTY_LIST, Grammar
from ...grammar.outline import Placed, branches, node_name
from ...grammar.trees import Tree
from ...support.display import Run
from ..highlighting import Highlighter
from ..notation import Notation
from ..patterns import visible
from ..runs import plain, runs_width, wrapped
from .canvas import COLUMN, ROW, Canvas

_MOST_NODES = 150
_LONGEST_TEXT, _LONGEST_TOKEN = 400, 40
_LEVEL = 2.2 * ROW
_GAP = 1.5 * COLUMN
_LINE = "A0A8B2"


class _Node(NamedTuple):
    """A form if it has `children`, which are indices; else a token."""

    label: list[Run]
    children: range = range(0)


def trees_svg(trees: Iterable[tuple[Tree, str]], notation: Notation, whole: bool = False) -> str:
    """Each tree, given with its form, under its text. A huge one is cut unless `whole`."""
    highlighter = Highlighter(notation.cut_at(None if whole else _LONGEST_TEXT))
    canvas, top = Canvas(), 0.0
    for tree, form in trees:
        for line in wrapped(highlighter.term(tree, form), 100):
            canvas.text(0, top, line)
            top += ROW
        top = (
            _draw(canvas, _nodes(notation.spec.grammar, Placed(tree, form), highlighter, whole), top + ROW)
            + _LEVEL
        )
    return canvas.svg()


def _nodes(grammar: Grammar, root: Placed, highlighter: Highlighter, whole: bool) -> list[_Node]:
    """Level by level."""
    items = [(root, highlighter.node_styles(*root))]
    pending: list[int | list[Run]] = [0]
    nodes = []
    for item in pending:
        if isinstance(item, list):
            nodes.append(_Node(item))
            continue
        (placed, styles), first = items[item], len(pending)
        parts = branches(grammar, placed) or [EMPTY_LIST]
        room = len(parts)
        if placed.tree.children and not whole:
            room = 0 if first >= _MOST_NODES else _MOST_NODES if placed.tree.constructor.is_list else room
        for part in parts[:room]:
            if isinstance(part, str):
                pending.append(plain(_token(part, whole), styles.own))
            else:
                pending.append(len(items))
                items.append((part, highlighter.node_styles(*part, styles)))
        if room < len(parts):
            pending.append(plain("…", "noise"))
        nodes.append(_Node(plain(visible(node_name(grammar, placed))), range(first, len(pending))))
    return nodes


def _token(text: str, whole: bool) -> str:
    return visible(text if whole or len(text) <= _LONGEST_TOKEN else f"{text[:_LONGEST_TOKEN]}…")


def _draw(canvas: Canvas, nodes: list[_Node], top: float) -> float:
    """Gives each subtree a strip of its own, and returns the top of the lowest level."""
    own = [runs_width(node.label) * COLUMN + _GAP * (1.5 if node.children else 1) for node in nodes]
    strips, offsets, middles = own[:], [0.0] * len(nodes), [size / 2 for size in own]
    for index in reversed(range(len(nodes))):
        if children := nodes[index].children:
            end = 0.0
            for child in children:
                offsets[child], end = end, end + strips[child]
            middle = sum(offsets[child] + middles[child] for child in (children[0], children[-1])) / 2
            shift = max(0, own[index] / 2 - middle)
            for child in children:
                offsets[child] += shift
            middles[index], strips[index] = middle + shift, shift + max(end, middle + own[index] / 2)
    tops = [top] * len(nodes)
    for index, (label, children) in enumerate(nodes):
        middle, top = offsets[index] + middles[index], tops[index]
        for child in children:
            offsets[child] += offsets[index]
            tops[child] = top + _LEVEL
            end, bend = offsets[child] + middles[child], top + (ROW + _LEVEL) / 2
            canvas.line([(middle, top + ROW), (middle, bend), (end, bend), (end, tops[child])], _LINE)
        if children:
            canvas.frame(middle - (own[index] - _GAP) / 2, top, own[index] - _GAP, ROW)
        canvas.centred(middle, top, label)
    return top
