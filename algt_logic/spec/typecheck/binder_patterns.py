"""Finds the place of each metavariable in the pattern of a binder, in paper notation."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from ...grammar.forms import Grammar
from ...grammar.trees import Kind
from ...support.errors import Diagnostic, error
from .. import typed
from ..binding import Path, Step

_WHOLE_CHOICE = "a binder is declared for all trees of a choice"


def bare(term: typed.Term) -> typed.Term:
    return bare(term.term) if isinstance(term, typed.Ascribed) else term


def places_in(grammar: Grammar, node: typed.Node, named: Collection[str]) -> dict[str, Path] | Diagnostic:
    """The path to each metavariable. Only on the way to a `named` one may the pattern rule out any tree."""
    places: dict[str, Path] = {}
    for found in _Walk(grammar, named).children(node, ()):
        if isinstance(found, Diagnostic):
            return found
        variable, path = found
        if variable.name in places:
            message = f"{variable.name} stands twice in this binder; give each part a metavariable of its own"
            return error("duplicate", message, variable.span)
        places[variable.name] = path
    return places


_Found = Iterator[tuple[typed.Variable, Path] | Diagnostic]


class _Walk:
    def __init__(self, grammar: Grammar, named: Collection[str]) -> None:
        self._grammar = grammar
        self._named = named

    def children(self, node: typed.Node, path: Path) -> _Found:
        for slot, child in enumerate(node.children):
            yield from self._term(child, node.constructor.slots[slot], (*path, Step(node.constructor, slot)))

    def _term(self, written: typed.Term, form: str, path: Path) -> _Found:
        term = bare(written)
        is_only_choice = len(self._grammar.admits[form]) == 1
        is_keyword = isinstance(term, typed.Constant) and term.tree.constructor.kind is Kind.CHOICE
        if isinstance(term, typed.Variable):
            yield term, path
        elif isinstance(term, typed.Items):
            yield from self._items(term, path)
        elif isinstance(term, typed.Node) and (is_only_choice or self._is_named(term)):
            yield from self.children(term, path)
        elif not isinstance(term, typed.Wildcard) and not (is_keyword and is_only_choice):
            yield error("no-typing", f"{_WHOLE_CHOICE}; write a metavariable of {form} here, or _", term.span)

    def _items(self, term: typed.Items, path: Path) -> _Found:
        cell, _ = self._grammar.cell_and_end(term.shape)
        for index, item in enumerate(term.items):
            is_last = index == len(term.items) - 1
            if is_last and isinstance(item, typed.Splice):
                yield from self._term(item.term, term.shape.name, path)
                return
            element = item.term if isinstance(item, typed.Repeat) else item
            repeats = element is not item or term.shape.repeat == "?"
            if typed.is_run(element) or (repeats and not is_last):
                message = "a run of elements can only end a list in a binder; write one element and ..."
                yield error("no-typing", message, item.span)
                return
            yield from self._term(element, term.shape.element, (*path, Step(cell, 0, repeats)))
            if repeats:
                return
            path = (*path, Step(cell, 1))
        fix = "write ... after its last element" if term.items else "write one element and ..., or _"
        yield error("no-typing", f"{_WHOLE_CHOICE}, and this list may have other lengths; {fix}", term.span)

    def _is_named(self, term: typed.Term) -> bool:
        return any(isinstance(t, typed.Variable) and t.name in self._named for t in typed.subterms([term]))
