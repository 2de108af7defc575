"""Colours programs by the spec's Syntax Style section.

Going down a tree spells a path of forms and choice numbers, such as `e.1.sum.0.operand`. A style applies
where its own path ends that one. The innermost style wins, then the longest, then the last written.
A list is no step of a path.
"""

from __future__ import annotations

from collections import deque
from typing import NamedTuple
from zlib import crc32

from ..grammar.trees import Constructor, Tree
from ..search.derivations import Derivation
from ..support.display import SYMBOL, Run, printable
from .notation import Notation
from .runs import COLOURS, merged

_SYNONYMS = {"statement": "keyword", "number": "constant", "string": "constant", "comment": "noise"}
_FOR_OTHER_NAMES = ("keyword", "type", "constant", "identifier", "operator")


class _Place(NamedTuple):
    """`begun` holds each style whose path is matched in part, with the number of steps matched."""

    begun: frozenset[tuple[int, int]] = frozenset()
    inherited: str = ""
    own: str = ""


class Highlighter:
    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self._styles = notation.spec.styles
        self._lists = notation.spec.grammar.forms.keys() - notation.spec.grammar.named_forms.keys()
        self._places: dict[tuple[_Place, str, Constructor], _Place] = {}
        self._terms: dict[tuple[int, str | None], tuple[Tree, list[Run]]] = {}

    def term(self, tree: Tree, form: str | None = None) -> list[Run]:
        key = (id(tree), form)
        if key not in self._terms:
            # The tree is kept with its runs, so that its id is not used again.
            self._terms[key] = tree, self._runs(tree, form)
        return self._terms[key][1]

    def conclusion(self, node: Derivation) -> list[Run]:
        runs: list[Run] = []
        for part in self._notation.conclusion_parts(node):
            runs += [Run(printable(part), SYMBOL)] if isinstance(part, str) else self.term(*part)
        return runs

    def node_styles(self, tree: Tree, form: str, above: _Place | None = None) -> _Place:
        """The styles at `tree`, which stands for a `form` under a node with the styles `above`."""
        key = (above or _Place(), form, tree.constructor)
        if key not in self._places:
            # A separator is styled as a keyword of the choice in which its list is written.
            is_bare_list = form in self._lists
            place = key[0] if is_bare_list else key[0]._replace(own=key[0].inherited)
            for step in self._way(form, tree.constructor) if self._styles else ():
                place = self._after(place, step)
            self._places[key] = place
        return self._places[key]

    def _runs(self, tree: Tree, form: str | None) -> list[Run]:
        layout = self._notation.printer.layout(tree, form, self._notation.limit)
        places: list[_Place] = []
        for node, expected, parent in layout.visits:
            places.append(self.node_styles(node, expected, places[parent] if parent >= 0 else None))
        runs = []
        for space, text, visit in layout.pieces:
            runs += [Run(space), Run(printable(text), places[visit].own)]
        return merged([*runs, Run(" …" if layout.is_cut else "")])

    def _after(self, place: _Place, step: str | int) -> _Place:
        styles, begun, ended = self._styles, set(), []
        for index, matched in place.begun | {(index, 0) for index in range(len(styles))}:
            path = styles[index].path
            if path[matched] != step:
                # `a.b` leaves the choice of `a` open.
                if matched and isinstance(step, int) and isinstance(path[matched], str):
                    begun.add((index, matched))
            elif matched + 1 < len(path):
                begun.add((index, matched + 1))
            else:
                ended.append((len(path), index))
        if not ended:
            return place._replace(begun=frozenset(begun))
        colour = _colour(styles[max(ended)[1]].style)
        # The style of a choice is for its keywords: the branches of an `If` are not keywords too.
        return _Place(frozenset(begun), colour if isinstance(step, str) else place.inherited, colour)

    def _way(self, form: str, constructor: Constructor) -> tuple[str | int, ...]:
        """The forms and choices that lead from `form` to `constructor`."""
        grammar = self._notation.spec.grammar
        pending: deque[tuple[str, tuple[str | int, ...]]] = deque([(form, ())])
        seen = {form}
        while pending:
            name, way = pending.popleft()
            choices = grammar.tree_choices(name)
            if not choices and name == constructor.form:
                return (*way, name)
            if name in self._lists and constructor in grammar.members[name]:
                return way
            for number, choice in enumerate(choices):
                if choice.constructor is constructor:
                    return (*way, name, number)
                if choice.inner and choice.inner not in seen:
                    seen.add(choice.inner)
                    pending.append((choice.inner, (*way, name, number)))
        return ()


def _colour(style: str) -> str:
    name = _SYNONYMS.get(style.lower(), style.lower())
    return name if name in COLOURS else _FOR_OTHER_NAMES[crc32(name.encode()) % len(_FOR_OTHER_NAMES)]
