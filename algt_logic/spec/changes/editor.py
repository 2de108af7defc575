"""A spec while it is being changed: its named declarations, and the steps that led to it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from ...support.errors import Diagnostic, SpecError, error
from ...support.limits import MAX_CHANGES
from ...support.source import Span
from ...support.wording import did_you_mean, nearest, one_of
from .. import syntax
from ..reader.sections import SectionReader
from ..reader.signs import keywords_of
from ..typecheck.causes import likewise
from .reading import Command


class Kind(NamedTuple):
    """A kind of declaration: its field in a SpecFile or Paper, and the sections that add and change it."""

    noun: str
    field: str
    new: str
    changes: str
    unknown: str


FORM = Kind("form", "forms", "New Syntax", "Syntax Changes", "unknown-form")
ROOT = Kind("metavariable", "metavariables", "New Metavariables", "Metavariable Changes", "unknown-variable")
BINDER = Kind("binder", "binders", "New Binders", "Binder Changes", "no-typing")
FUNCTION = Kind("function", "functions", "New Functions", "Function Changes", "unknown-function")
RELATION = Kind("relation", "relations", "New Relations", "Relation Changes", "unknown-relation")
RULE = Kind("rule", "rules", "New Rules", "Rule Changes", "unknown-relation")
PROPERTY = Kind("property", "properties", "New Properties", "Property Changes", "unknown-relation")


def items_of(file: syntax.SpecFile, kind: Kind) -> tuple[Any, ...]:
    is_paper = file.paper is not None and kind.field in syntax.Paper._fields
    items: tuple[Any, ...] = getattr(file.paper if is_paper else file, kind.field)
    return items


def with_items(file: syntax.SpecFile, kind: Kind, items: Iterable[Any]) -> syntax.SpecFile:
    field: dict[str, Any] = {kind.field: tuple(items)}
    if file.paper is not None and kind.field in syntax.Paper._fields:
        return file._replace(paper=file.paper._replace(**field))
    return file._replace(**field)


class Editor:
    """Makes one change after another to `file`, and keeps in `steps` what each started from."""

    def __init__(self, file: syntax.SpecFile, diagnostics: list[Diagnostic]) -> None:
        self.file = file._replace(history=())
        self.steps: list[syntax.Change] = []
        self.reader = SectionReader(diagnostics)
        self.reader.unreadable.update(file.unreadable)
        self.reader.keywords = keywords_of(file.forms)
        self.reader.form_names.update(form.name.text for form in file.forms)

    def add(self, kind: Kind, declarations: Iterable[Any]) -> None:
        earlier = self.declared(kind)
        repeated = []
        for declaration in declarations:
            if name := next((name for name in _names(declaration) if name.text in earlier), None):
                message = (
                    f"the {kind.noun} {name.text} exists already; to change it, move this to {kind.changes}"
                )
                repeated.append(error("duplicate", message, name.span))
                self.reader.unreadable.update(name.text for name in _names(declaration))
            else:
                self.step(_names(declaration)[0].span, self.appended(kind, declaration))
        if repeated:
            self.reader.report(repeated[0]._replace(message=repeated[0].message + likewise(repeated[1:])))

    def subject(self, kind: Kind, command: Command) -> Any:
        """The declaration that a command is about, if the command can be carried out."""
        old, new = self.find(kind, command.old, may_be_new=False), command.new
        keeps_name = command.verb != "Copy" and new.text == command.old.text
        if old and not keeps_name and new.text in self.declared(kind):
            message = f"the {kind.noun} {new.text} exists already; choose another name, or delete it first"
            self.reader.report(error("duplicate", message, new.span))
            old = None
        if old is None:
            self.reader.unreadable.add(new.text)
        return old

    def find(self, kind: Kind, name: syntax.Name, may_be_new: bool = True) -> Any:
        declared = self.declared(kind)
        if name.text not in declared and name.text not in self.reader.unreadable:
            advice = f"; to add it, move this to {kind.new}" if may_be_new else ""
            self.missing(kind.unknown, f"there is no {kind.noun} {name.text}", name.span, declared, advice)
            self.reader.unreadable.update((name.text, *filter(None, [nearest(name.text, declared)])))
        return declared.get(name.text)

    def missing(self, code: str, message: str, span: Span, known: Iterable[str], advice: str = "") -> None:
        listed = one_of(known)
        hint = did_you_mean(span.text, known) or advice or (listed and f"; expected {listed}")
        self.reader.report(error(code, message + hint, span))

    def declared(self, kind: Kind) -> dict[str, Any]:
        return {name.text: item for item in items_of(self.file, kind) for name in _names(item)}

    def appended(self, kind: Kind, *new: object) -> syntax.SpecFile:
        return with_items(self.file, kind, (*items_of(self.file, kind), *new))

    def replaced(self, kind: Kind, old: object, *new: object) -> syntax.SpecFile:
        present = items_of(self.file, kind)
        return with_items(
            self.file, kind, (one for item in present for one in (new if item is old else (item,)))
        )

    def step(self, span: Span, changed: syntax.SpecFile) -> None:
        if len(self.steps) >= MAX_CHANGES:
            too_many = error("syntax", f"a file may make at most {MAX_CHANGES:,} changes", span)
            raise SpecError([*self.reader.diagnostics, too_many])
        self.steps.append(syntax.Change(span, self.file))
        self.file = changed


def _names(declaration: Any) -> tuple[syntax.Name, ...]:
    if isinstance(declaration, syntax.Metavariables):
        return declaration.roots
    return (declaration.symbol if isinstance(declaration, syntax.Relation) else declaration.name,)
