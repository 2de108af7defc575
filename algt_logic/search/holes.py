"""Parses the arguments of a query, in which `?name` and `?{name:form}` stand for unknown trees."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import partial, reduce
from typing import NamedTuple

from ..grammar.forms import FormSet
from ..grammar.packrat import Hole, HoleTree, RunTree
from ..grammar.parser import Parser
from ..grammar.trees import Tree
from ..spec.typed import Subset
from ..support.errors import Diagnostic, TermError, error
from ..support.source import Source, Span
from ..support.wording import did_you_mean

_NAME = r"[^\W\d][\w']*"
_HOLE = re.compile(rf"\?(?:({_NAME})|\{{\s*({_NAME})\s*:\s*({_NAME})\s*\}})")


class Pattern(NamedTuple):
    """`holes` lists each place of each hole, in order."""

    arguments: tuple[Tree, ...]
    holes: tuple[HoleTree, ...]


def parse_pattern(
    parser: Parser, arguments: Sequence[Source | Tree], forms: Sequence[str], subsets: Iterable[Subset] = ()
) -> Pattern:
    bases = {subset.name: subset.form for subset in subsets if not subset.hole}
    trees: list[Tree] = []
    holes: list[HoleTree] = []
    mistakes: list[Diagnostic] = []
    possible: dict[str, FormSet] = {}
    for argument, form in zip(arguments, forms, strict=True):
        if isinstance(argument, Tree):
            trees.append(argument)
            continue
        try:
            trees.append(_parsed(parser, argument, form, bases))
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
            if starts_with_run(tree):
                done[id(tree)] = reduce(
                    partial(_prepended, tree), reversed(children[0].elements()), children[1]
                )
    return done[id(pattern)]


def starts_with_run(tree: Tree) -> bool:
    return bool(tree.children) and isinstance(tree.children[0], RunTree)


def _prepended(cell: Tree, rest: Tree, element: Tree) -> Tree:
    return Tree(cell.constructor, (element, rest))


def _parsed(parser: Parser, source: Source, form: str, subsets: Mapping[str, str]) -> Tree:
    holes = {}
    for found in _HOLE.finditer(source.text):
        subset = found[3] if found[3] in subsets and found[3] not in parser.grammar.members else None
        if found[3] and not subset and found[3] not in parser.grammar.members:
            message = (
                f"there is no form {found[3]}{did_you_mean(found[3], [*parser.grammar.form_names, *subsets])}"
            )
            raise TermError([error("unknown-form", message, Span(source, *found.span(3)))])
        holes[found.start()] = Hole(
            found[1] or found[2], subsets[subset] if subset else found[3], *found.span(), subset
        )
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
    grammar, (name, narrowed, start, end, _) = parser.grammar, place.hole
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
