"""A packrat run over a text with marked brackets."""

from __future__ import annotations

import re

from ..support.strings import STRING, read_integer, unquote
from .forms import fixed_text
from .marks import CLOSE_MARK, LABEL, OPEN_MARK
from .packrat import Match, Parse, Rule, Run
from .trees import Constructor, Kind, Part, Tree

_LEAVES = {Kind.NUMBER: re.compile("-?[0-9]+"), Kind.TOKEN: re.compile(STRING)}


class MarkedRun(Run):
    def _marked(self, form: str, position: int) -> Parse:
        """Brackets with a label stand for a form that admits their tree."""
        if not self._text.startswith(OPEN_MARK, position):
            return None
        found = yield from self._labelled(position)
        if found and found[1].constructor in self._rules.grammar.admits[form]:
            return found
        return (yield from self._grouped(form, position))

    def _grouped(self, form: str, position: int) -> Parse:
        """A tree between brackets without a label, of any form that overlaps the one expected."""
        admits = self._rules.grammar.admits
        if not self._rules.dialect.marked_brackets or not self._text.startswith(OPEN_MARK, position):
            return None
        related = [name for name in self._rules.grammar.forms if admits[name] & admits[form]]
        if self._rules.dialect.labels and form not in related:
            related.append(form)
        for name in sorted(related, key=lambda name: -len(admits[name])):
            if found := self._closed((yield from self._whole_form(name, position + 1))):
                return found
        return None

    def _labelled(self, position: int) -> Parse:
        if not self._rules.dialect.labels or not LABEL.match(self._text, position):
            return None
        return (yield from self._called(self._rules.labelled, position))

    def _enter(self, rule: Rule, position: int) -> Parse:
        return self._by_label(position) if rule is self._rules.labelled else super()._enter(rule, position)

    def _by_label(self, start: int) -> Parse:
        written, found = LABEL.match(self._text, start), None
        if written and (constructor := self._rules.by_label.get(written.group())):
            if constructor.kind is Kind.CHOICE:
                found = self._closed((yield from self._choice(constructor, written.end())))
            else:
                found = self._closed(self._leaf(constructor, self._skip(written.end())))
        if found:
            self._placed(found[1], start, found[0])
        self._memo[start * self._rules.count + self._rules.labelled.number] = found
        return found

    def _choice(self, constructor: Constructor, position: int) -> Parse:
        """Space may come before any part, and a child in brackets ends with them, so nothing is ambiguous."""
        children: list[Tree] = []
        for part in constructor.written:
            start = self._skip(position)
            if (keyword := fixed_text(part)) is not None:
                if (at := self._text.find(keyword, position, start + len(keyword))) < 0:
                    return None
                position = at + len(keyword)
                continue
            found = (
                (yield from self._labelled(start))
                or (yield from self._grouped(part.text, start))
                or (yield from self._whole_form(part.text, start))
            )
            if found is None:
                return None
            position = found[0]
            children.append(found[1])
        return position, Tree(constructor, tuple(children))

    def _leaf(self, constructor: Constructor, position: int) -> Match | None:
        found = _LEAVES[constructor.kind].match(self._text, position)
        if found is None:
            return None
        value = read_integer(found.group()) if constructor.kind is Kind.NUMBER else unquote(found.group())
        return found.end(), Tree(constructor, value=value)

    def _closed(self, inside: Match | None) -> Match | None:
        if inside and self._text.startswith(CLOSE_MARK, end := self._skip(inside[0])):
            return end + 1, inside[1]
        return None

    def _whole_form(self, form: str, position: int) -> Parse:
        item = self._rules.item(Part(form, False))
        if isinstance(item, Rule):
            return (yield from self._called(item, position))
        return self._terminal(item, position, raw=False)

    def _called(self, rule: Rule, position: int) -> Parse:
        key = position * self._rules.count + rule.number
        return self._memo[key] if key in self._memo else (yield rule, position)
