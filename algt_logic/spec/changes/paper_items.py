"""What changes need to know of binders, functions and rules in paper notation, where terms are still text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ...support.source import Span
from ...support.strings import STRING
from .. import syntax
from ..paper.known import root_in, signs_in
from ..paper.productions import Role
from ..paper.sections import PaperSections
from ..reader.tokens import NAME
from . import renaming
from .editor import BINDER, FUNCTION, PROPERTY, RELATION, ROOT, RULE, Editor, items_of, with_items
from .judgements import is_sign, judgement_edits, ways
from .texts import Edit, edited, matches, texts_of
from .uses import pieces_by_text

_WITH_TERMS = (ROOT, BINDER, FUNCTION, RULE, PROPERTY)


class PaperItems:
    """An old item may not fit the grammar until a later change mends or deletes it. So the declarations
    from before this file are kept up with its renamings, to read such an item by.
    """

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._before = editor.file
        self.sections = PaperSections(editor.reader)

    def binders(self, lines: Sequence[Span]) -> Sequence[syntax.PaperBinder]:
        return self.sections.binders(lines)

    def patterns(self, lines: Sequence[Span]) -> Iterable[tuple[Span, Span]]:
        return zip(lines, lines, strict=True)

    def is_same_choice(self, one: Span, other: Span) -> bool:
        """Whether two patterns have the same keywords, and the same forms where both give one."""
        first, second = self._skeleton(one), self._skeleton(other)
        pairs = zip(first, second, strict=False)
        return len(first) == len(second) and all(a == b or {a[0], b[0]} == {"_", ":"} for a, b in pairs)

    def _skeleton(self, pattern: Span) -> list[str]:
        """Its keywords in quotes, its `_`, and `:form` for each metavariable. The choice may be gone."""
        forms = {
            root.text: line.form.text for line in items_of(self._editor.file, ROOT) for root in line.roots
        }
        keywords = sorted(self._editor.reader.keywords, key=len, reverse=True)
        signs = "".join(f"{re.escape(k)}|" for k in keywords if k and not (k.isascii() and k[-1].isalpha()))
        skeleton = []
        for piece in re.findall(rf"\.\.\.|…|{STRING}|{signs}{NAME}|\S", pattern.text):
            root = None if piece in keywords else root_in(piece, sorted(forms, key=len, reverse=True))
            skeleton.append(f":{forms[root]}" if root else piece if piece[0] in '_"' else f'"{piece}"')
        return [piece for piece in skeleton if piece not in ('"..."', '"…"')]

    def functions(self, lines: Sequence[Span]) -> Sequence[syntax.PaperFunction]:
        return self.sections.functions(lines)

    def rules(self, lines: Sequence[Span]) -> Sequence[syntax.PaperRule]:
        return self.sections.rules(lines)

    def with_form_renamed(self, old: str, new: str) -> syntax.SpecFile:
        def renamed(file: syntax.SpecFile) -> syntax.SpecFile:
            calls = (
                call
                for text in texts_of(_items(file))
                for call in matches(rf"!{NAME}:{re.escape(old)}(?=\()", text)
            )
            edits = [Edit(call._replace(start=call.end - len(old)), new) for call in calls]
            return renaming.rename_form(_edited(file, edits), old, new)

        return self._in_both(renamed)

    def with_root_renamed(self, old: str, new: str) -> syntax.SpecFile:
        def renamed(file: syntax.SpecFile) -> syntax.SpecFile:
            uses, unread = self._uses(file, _items(file), old, (Role.METAVARIABLE, Role.CONTEXT))
            # A text with a mistake of its own is not to get a second one.
            roots = sorted(self._editor.declared(ROOT), key=len, reverse=True)
            uses += [
                word for text in unread for word in matches(NAME, text) if root_in(word.text, roots) == old
            ]
            edits = [Edit(use._replace(end=use.start + len(old)), new) for use in uses]
            return renaming.rename_root(_edited(file, edits), old, new)

        return self._in_both(renamed)

    def with_function_renamed(self, old: str, new: str) -> syntax.SpecFile:
        def renamed(file: syntax.SpecFile) -> syntax.SpecFile:
            uses, unread = self._uses(file, _items(file), old, (Role.FUNCTION,))
            # Such a text may need a relation that this file has yet to declare.
            uses += [use for text in unread for use in matches(rf"(?<![\w'!]){re.escape(old)}(?=\()", text)]
            uses += [span for one in items_of(file, FUNCTION) if one.name.text == old for span in _heads(one)]
            file = _edited(file, [Edit(use, new) for use in uses])
            functions = items_of(file, FUNCTION)
            return with_items(
                file, FUNCTION, (renaming.with_name(f, new) if f.name.text == old else f for f in functions)
            )

        return self._in_both(renamed)

    def function_copy(self, function: syntax.PaperFunction, name: str) -> syntax.PaperFunction:
        (copy,) = edited([function], (Edit(head, name) for head in _heads(function)))
        return renaming.with_name(copy, name)

    def proving(self, relation: syntax.Relation) -> Sequence[syntax.PaperRule]:
        file = self._editor.file
        rules = items_of(file, RULE)
        read = pieces_by_text(
            [file, self._before], [r._replace(premises=()) for r in rules], _a_sign(relation)
        )
        return [
            rule for rule in rules if any(is_sign(one, relation) for one in read.get(rule.conclusion, ()))
        ]

    def rewritten(self, items: Sequence[Any], old: syntax.Relation, new: syntax.Relation) -> Sequence[Any]:
        read = (
            pieces_by_text([self._editor.file, self._before], items, _a_sign(old))
            if ways(old) != ways(new)
            else {}
        )
        edits = [edit for pieces in read.values() for edit in judgement_edits(pieces, old, new)]
        return edited(items, edits)

    def declare(self, old: syntax.Relation, new: syntax.Relation, is_copy: bool) -> None:
        relations = []
        for one in self._before.relations:
            is_old = one.symbol.text == old.symbol.text and len(one.parameters) == len(new.parameters)
            relations += [one] * (is_copy or not is_old) + [new._replace(parameters=one.parameters)] * is_old
        self._before = with_items(self._before, RELATION, relations)

    def _in_both(self, change: Callable[[syntax.SpecFile], syntax.SpecFile]) -> syntax.SpecFile:
        changed = change(self._editor.file)
        self._before = change(self._before)
        return changed

    def _uses(
        self, file: syntax.SpecFile, items: Sequence[Any], name: str, roles: Sequence[Role]
    ) -> tuple[list[Span], list[Span]]:
        """Where `name` stands in one of the roles, and the texts that could not be read."""
        read = pieces_by_text([file, self._before], items, name)
        uses = [
            one.span for pieces in read.values() for one in pieces if one.name == name and one.role in roles
        ]
        return uses, [text for text, pieces in read.items() if not pieces]


def _items(file: syntax.SpecFile) -> list[Any]:
    return [item for kind in _WITH_TERMS for item in items_of(file, kind)]


def _edited(file: syntax.SpecFile, edits: Sequence[Edit]) -> syntax.SpecFile:
    for kind in _WITH_TERMS:
        file = with_items(file, kind, edited(items_of(file, kind), edits))
    return file


def _heads(function: syntax.PaperFunction) -> Iterator[Span]:
    return (clause.function.span for clause in function.clauses)


def _a_sign(relation: syntax.Relation) -> str:
    """Text that each of its judgements has."""
    shown = relation.written_as.text.replace("_", " ") if relation.written_as else relation.symbol.text
    return max(signs_in(shown), key=len, default="")
