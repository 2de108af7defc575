"""Parses the arguments of a query, in which `?name` and `?{name:form}` stand for unknown trees."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..grammar.forms import FormSet
from ..grammar.packrat import Hole, HoleTree
from ..grammar.parser import Parser
from ..grammar.trees import Tree
from ..support.errors import Diagnostic, TermError, error
from ..support.source import Source, Span
from ..support.wording import did_you_mean

_NAME = r"[^\W\d][\w']*"
_HOLE = re.compile(rf"\?(?:({_NAME})|\{{\s*({_NAME})\s*:\s*({_NAME})\s*\}})")


class Pattern(NamedTuple):
    """`holes` lists each place of each hole, in order."""

    arguments: tuple[Tree, ...]
    holes: tuple[HoleTree, ...]


def parse_pattern(parser: Parser, arguments: Sequence[Source | Tree], forms: Sequence[str]) -> Pattern:
    trees: list[Tree] = []
    holes: list[HoleTree] = []
    mistakes: list[Diagnostic] = []
    possible: dict[str, FormSet] = {}
    for argument, form in zip(arguments, forms, strict=True):
        if isinstance(argument, Tree):
            trees.append(argument)
            continue
        try:
            trees.append(_parsed(parser, argument, form))
        except TermError as refusal:
            mistakes += refusal.diagnostics
            continue
        for place in (tree for tree in trees[-1].subtrees() if isinstance(tree, HoleTree)):
            holes.append(place)
            mistakes += _narrow(parser, possible, place, argument)
    if mistakes:
        raise TermError(mistakes)
    return Pattern(tuple(trees), tuple(holes))


def filled(pattern: Tree, bindings: dict[str, Tree]) -> Tree:
    done: dict[int, Tree] = {}
    for tree in reversed(list(pattern.subtrees())):
        if isinstance(tree, HoleTree):
            done[id(tree)] = bindings[tree.hole.name]
        else:
            children = tuple(done[id(child)] for child in tree.children)
            done[id(tree)] = Tree(tree.constructor, children) if children else tree
    return done[id(pattern)]


def _parsed(parser: Parser, source: Source, form: str) -> Tree:
    holes = {}
    for found in _HOLE.finditer(source.text):
        if found[3] and found[3] not in parser.grammar.members:
            message = f"there is no form {found[3]}{did_you_mean(found[3], parser.grammar.form_names)}"
            raise TermError([error("unknown-form", message, Span(source, *found.span(3)))])
        holes[found.start()] = Hole(found[1] or found[2], found[3], *found.span())
    try:
        return parser.parse(source, form, holes)
    except TermError:
        # In a language with ? as a token, `c?a:b` may have no holes at all.
        is_token = any("?" in keyword for keyword in parser.grammar.keywords)
        if holes and is_token and (tree := parser.try_parse(source.text, form)):
            return tree
        raise


def _narrow(
    parser: Parser, possible: dict[str, FormSet], place: HoleTree, source: Source
) -> list[Diagnostic]:
    grammar, (name, narrowed, start, end) = parser.grammar, place.hole
    here = grammar.admits[place.form] & (
        grammar.members[narrowed] if narrowed else grammar.admits[place.form]
    )
    before = possible.get(name, here)
    if before & here:
        possible[name] = before & here
        return []
    message = (
        f"?{name} must be of form {narrowed or place.form} here, but of form {grammar.name_of(before)} "
        "where it stands earlier, and no tree is both; give one of them another name"
    )
    return [error("type-conflict", message, Span(source, start, end))]
