"""A packrat run over a text with marked brackets."""

from __future__ import annotations

import re

from ..support.strings import STRING, read_integer, unquote
from .compiled_forms import Rule
from .forms import ListShape, fixed_text
from .marks import CLOSE_MARK, LABEL, OPEN_MARK
from .packrat import Match, Parse, Run
from .trees import Constructor, Kind, Part, Tree

_LEAVES = {Kind.NUMBER: re.compile("-?[0-9]+"), Kind.TOKEN: re.compile(STRING)}


class MarkedRun(Run):
    def _marked(self, form: str, position: int) -> Parse:
        """Brackets with a label stand for a form that admits their tree."""
        if not self.text.startswith(OPEN_MARK, position):
            return None
        found = yield from self._labelled(position)
        if found and found[1].constructor in self._rules.grammar.admits[form]:
            return found
        return (yield from self._grouped(form, position))

    def _grouped(self, form: str, position: int) -> Parse:
        """A tree between brackets without a label, of any form that overlaps the one expected."""
        admits = self._rules.grammar.admits
        if not self._rules.dialect.marked_brackets or not self.text.startswith(OPEN_MARK, position):
            return None
        grammar = self._rules.grammar
        lists = {shape.name for shape, _ in grammar.lists_in(form)}
        named = (name for name, one in grammar.forms.items() if not one.shape or name in lists)
        related = [name for name in named if admits[name] & admits[form]]
        if self._rules.dialect.labels and form not in related:
            related.append(form)
        for name in sorted(related, key=lambda name: -len(admits[name])):
            if found := self._closed((yield from self._whole_form(name, position + 1))):
                return found
        return None

    def _labelled(self, position: int) -> Parse:
        if not self._rules.dialect.labels or not LABEL.match(self.text, position):
            return None
        return (yield from self._called(self._rules.labelled, position))

    def _enter(self, rule: Rule, position: int) -> Parse:
        return self._by_label(position) if rule is self._rules.labelled else super()._enter(rule, position)

    def _by_label(self, start: int) -> Parse:
        written, found = LABEL.match(self.text, start), None
        if written and (constructor := self._rules.by_label.get(written.group())):
            if constructor.is_list:
                found = self._closed((yield from self._list(constructor, written.end())))
            elif constructor.kind is Kind.CHOICE:
                found = self._closed((yield from self._choice(constructor, written.end())))
            else:
                found = self._closed(self._leaf(constructor, self.skip(written.end())))
        if found:
            self.placed(found[1], start, found[0])
        self._memo[start * self._rules.count + self._rules.labelled.number] = found
        return found

    def _choice(self, constructor: Constructor, position: int) -> Parse:
        """Space may come before any part, and a child in brackets ends with them, so nothing is ambiguous."""
        children: list[Tree] = []
        for part in constructor.written:
            start = self.skip(position)
            if (keyword := fixed_text(part)) is not None:
                if (at := self.text.find(keyword, position, start + len(keyword))) < 0:
                    return None
                position = at + len(keyword)
                continue
            if (found := (yield from self._child(part.text, start))) is None:
                return None
            position = found[0]
            children.append(found[1])
        return position, Tree(constructor, tuple(children))

    def _list(self, cell: Constructor, position: int) -> Parse:
        """The elements of a list with a label have only space between them."""
        elements: list[tuple[int, Tree]] = []
        while not self.text.startswith(CLOSE_MARK, start := self.skip(position)):
            found = yield from self._child(cell.slots[0], start)
            if found is None or found[0] == start or (elements and cell.form.endswith("?")):
                return None
            position = found[0]
            elements.append((start, found[1]))
        _, empty = self._rules.grammar.cell_and_end(ListShape(cell.slots[0], None, "*"))
        tree = self.placed(Tree(empty), position, position)
        for start, element in reversed(elements):
            tree = self.placed(Tree(cell, (element, tree)), start, position)
        return position, tree

    def _child(self, form: str, start: int) -> Parse:
        return (
            (yield from self._labelled(start))
            or (yield from self._grouped(form, start))
            or (yield from self._whole_form(form, start))
        )

    def _leaf(self, constructor: Constructor, position: int) -> Match | None:
        found = _LEAVES[constructor.kind].match(self.text, position)
        if found is None:
            return None
        value = read_integer(found.group()) if constructor.kind is Kind.NUMBER else unquote(found.group())
        return found.end(), Tree(constructor, value=value)

    def _closed(self, inside: Match | None) -> Match | None:
        if inside and self.text.startswith(CLOSE_MARK, end := self.skip(inside[0])):
            return end + 1, inside[1]
        return None

    def _whole_form(self, form: str, position: int) -> Parse:
        item = self._rules.item(Part(form, False))
        if isinstance(item, Rule):
            return (yield from self._called(item, position))
        return self.terminal(item, position, raw=False)

    def _called(self, rule: Rule, position: int) -> Parse:
        key = position * self._rules.count + rule.number
        return self._memo[key] if key in self._memo else (yield rule, position)
