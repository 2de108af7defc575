"""What changes need to know of binders, functions and rules, and how ALGT's notation tells it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from ...support.source import Span
from .. import syntax
from . import renaming
from .editor import Editor


class Items(Protocol):
    """Reads, compares and rewrites the items that differ between the notations, in the editor's file."""

    def binders(self, lines: Sequence[Span]) -> Sequence[Any]: ...

    def patterns(self, lines: Sequence[Span]) -> Iterable[tuple[Any, Span]]:
        """What follows Delete in lines about binders, each with its place."""

    def is_same_choice(self, one: Any, other: Any) -> bool: ...

    def functions(self, lines: Sequence[Span]) -> Sequence[Any]: ...

    def rules(self, lines: Sequence[Span]) -> Sequence[Any]: ...

    def with_form_renamed(self, old: str, new: str) -> syntax.SpecFile: ...

    def with_function_renamed(self, old: str, new: str) -> syntax.SpecFile: ...

    def function_copy(self, function: Any, name: str) -> Any: ...

    def proving(self, relation: syntax.Relation) -> Sequence[Any]:
        """The rules that conclude it."""

    def rewritten(self, items: Sequence[Any], old: syntax.Relation, new: syntax.Relation) -> Sequence[Any]:
        """Functions, rules or properties, with the `new` relation wherever they have the `old`."""

    def declare(self, old: syntax.Relation, new: syntax.Relation, is_copy: bool) -> None:
        """Takes note that the items are rewritten for a `new` relation."""


class AlgtItems:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._reader = editor.reader

    def binders(self, lines: Sequence[Span]) -> Sequence[syntax.Binder]:
        return self._reader.binders(lines)

    def patterns(self, lines: Sequence[Span]) -> Iterable[tuple[syntax.Term, Span]]:
        return [(pattern, pattern.span) for pattern in self._reader.patterns(lines)]

    def is_same_choice(self, one: syntax.Term, other: syntax.Term) -> bool:
        """Whether two patterns have the same keywords, and the same forms where both give one."""
        match one, other:
            case syntax.Ascription(), syntax.Ascription():
                return one.form.text == other.form.text and self.is_same_choice(one.term, other.term)
            case (syntax.Ascription(term=inner), plain) | (plain, syntax.Ascription(term=inner)):
                return self.is_same_choice(inner, plain)
            case syntax.Sequence(parts), syntax.Sequence(others):
                return len(parts) == len(others) and all(map(self.is_same_choice, parts, others))
            case syntax.Literal(), syntax.Literal():
                return one.text == other.text
            case _:
                return all(isinstance(term, syntax.Variable | syntax.Wildcard) for term in (one, other))

    def functions(self, lines: Sequence[Span]) -> Sequence[syntax.Function]:
        return self._reader.functions(lines)

    def rules(self, lines: Sequence[Span]) -> Sequence[syntax.Rule]:
        return self._reader.rules(lines, self._editor.file.relations)

    def with_form_renamed(self, old: str, new: str) -> syntax.SpecFile:
        return renaming.rename_form(self._editor.file, old, new)

    def with_function_renamed(self, old: str, new: str) -> syntax.SpecFile:
        return renaming.rename_function(self._editor.file, old, new)

    def function_copy(self, function: syntax.Function, name: str) -> syntax.Function:
        return renaming.with_name(function, name)

    def proving(self, relation: syntax.Relation) -> Sequence[syntax.Rule]:
        concluded = ((rule, rule.conclusions[0]) for rule in self._editor.file.rules)
        symbol = relation.symbol.text
        return [
            rule for rule, one in concluded if isinstance(one, syntax.Judgement) and one.symbol.text == symbol
        ]

    def rewritten(self, items: Sequence[Any], old: syntax.Relation, new: syntax.Relation) -> Sequence[Any]:
        return renaming.rename_relation(tuple(items), old.symbol.text, new.symbol.text)

    def declare(self, old: syntax.Relation, new: syntax.Relation, is_copy: bool) -> None:
        """Its judgements are trees, which need no declaration to be read."""
