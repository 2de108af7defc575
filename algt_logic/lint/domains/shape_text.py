"""Writes sets of trees much as the spec writes patterns: `("Int" | "Bool") "->" type`."""

from __future__ import annotations

from ...grammar.forms import Grammar
from ...grammar.trees import Constructor, leaf_source
from ...spec import typed
from .paper.shape_text import PatternWriter
from .shapes import Row, Shape, in_order

_MOST_ALTERNATIVES = 12


class ShapeWriter:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar

    def calls(self, function: typed.Function, row: Row) -> list[str]:
        return [f"{function.name}({', '.join(map(self.values, row, function.parameters))})"]

    def values(self, shape: Shape, form: str) -> str:
        """`form` is what its place expects; that name stands for all of its trees."""
        return " | ".join(_at_most(_alternatives(self._grammar, shape, form)))


def writer_for(spec: typed.Spec) -> ShapeWriter | PatternWriter:
    return PatternWriter(spec) if spec.is_paper else ShapeWriter(spec.grammar)


def _alternatives(grammar: Grammar, shape: Shape, form: str) -> list[str]:
    whole = grammar.admits[form]
    named = not shape.barred and whole <= shape.open and not _is_keyword(whole)
    rest = shape.without(whole) if named else shape
    return [
        *([form] if named else []),
        *(_open(constructor, rest) for constructor in sorted(rest.open)),
        *map(leaf_source, in_order(rest.leaves)),
        *(_node(grammar, *entry) for entry in sorted(rest.nodes)),
    ]


def _is_keyword(trees: frozenset[Constructor]) -> bool:
    return len(trees) == 1 and Shape(trees).is_one_tree(1)


def _open(constructor: Constructor, shape: Shape) -> str:
    barred = [leaf_source(leaf) for leaf in in_order(shape.barred) if leaf.constructor is constructor]
    return f"({constructor!r} except {', '.join(_at_most(barred))})" if barred else repr(constructor)


def _node(grammar: Grammar, constructor: Constructor, children: Row) -> str:
    shapes = iter(children)
    parts = constructor.parts
    return " ".join(str(p) if p.is_keyword else _child(grammar, next(shapes), p.text) for p in parts)


def _child(grammar: Grammar, shape: Shape, form: str) -> str:
    alternatives = _alternatives(grammar, shape, form)
    text = " | ".join(_at_most(alternatives))
    is_one_word = len(alternatives) == 1 and all(len(c.parts) < 2 for c in shape.constructors)
    return text if text == form or is_one_word else f"({text})"


def _at_most(texts: list[str]) -> list[str]:
    hidden = len(texts) - _MOST_ALTERNATIVES
    return texts if hidden < 2 else [*texts[:_MOST_ALTERNATIVES], f"… {hidden} more"]
