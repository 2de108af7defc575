"""Applies a .language-changes file to a spec as it is written."""

from __future__ import annotations

from collections.abc import Sequence

from ...grammar.forms import BUILTIN_FORMS, PARENTHESES, SKIPPING
from ...support.errors import Diagnostic, SpecError, error
from ...support.source import Source, Span
from .. import syntax
from ..paper_source import PaperSource
from ..reader.layout import read_layout
from . import reading, renaming
from .choices import restyled, with_old_choices
from .editor import BINDER, FORM, FUNCTION, PROPERTY, RELATION, ROOT, RULE, Editor, Kind, items_of, with_items
from .items import AlgtItems, Items
from .metavariables import change_metavariables
from .paper_items import PaperItems
from .reading import Command, FunctionChange
from .relations import change_relation, redefine_relation
from .settings import SETTINGS, change_setting, redisplayed

_HEADINGS = (
    *(heading for k in (FORM, FUNCTION, RELATION, RULE, PROPERTY, ROOT) for heading in (k.new, k.changes)),
    *(heading for setting in SETTINGS for heading in setting.headings),
    *("Binders", BINDER.new, BINDER.changes, "Properties"),
)


def apply_changes(file: syntax.SpecFile, source: Source, diagnostics: list[Diagnostic]) -> syntax.SpecFile:
    """`file` as `source` changes it. A change that cannot be made is reported in `diagnostics`."""
    earlier = len(diagnostics)
    source = PaperSource(*source) if file.paper else source
    layout = read_layout(source, _HEADINGS, diagnostics)

    def lines(*headings: str) -> list[Span]:
        return [line for heading in headings for line in layout.sections.get(heading, ())]

    editor = Editor(file, diagnostics)
    items = PaperItems(editor) if file.paper else AlgtItems(editor)
    sections = _Sections(editor, items)
    sections.forms(lines(FORM.new), lines(FORM.changes))
    if isinstance(items, PaperItems):
        change_metavariables(editor, items, lines(ROOT.new), lines(ROOT.changes))
    elif misplaced := lines(ROOT.new, ROOT.changes):
        message = "the spec has no Metavariables section, so this file too must be in ALGT's notation"
        raise SpecError([*diagnostics[:earlier], error("syntax", message, misplaced[0])])
    for setting in SETTINGS:
        change_setting(editor, setting, lines(*setting.headings))
    sections.binders(lines("Binders", BINDER.new, BINDER.changes))
    sections.functions(lines(FUNCTION.new), lines(FUNCTION.changes))
    sections.relations(lines(RELATION.new), lines(RELATION.changes))
    sections.rules(RULE, lines(RULE.new), lines(RULE.changes))
    sections.rules(PROPERTY, lines("Properties", PROPERTY.new), lines(PROPERTY.changes))
    if diagnostics[earlier:]:
        # Under another heading a line adds or replaces, so there is no telling what a lost one meant.
        of_headings: list[Diagnostic] = []
        read_layout(source, _HEADINGS, of_headings, by_look=True)
        if of_headings:
            raise SpecError([*diagnostics[:earlier], *of_headings])
    return editor.file._replace(
        title=layout.title or file.title,
        unreadable=frozenset(editor.reader.unreadable),
        history=(*file.history, *editor.steps),
    )


class _Sections:
    """A method for each kind of item, which takes the lines that add and those that change."""

    def __init__(self, editor: Editor, items: Items) -> None:
        self._editor = editor
        self._reader = editor.reader
        self._items = items
        self._gone_with_relation: set[str] = set()

    def forms(self, new: Sequence[Span], changes: Sequence[Span]) -> None:
        editor, before = self._editor, self._editor.file
        editor.add(FORM, self._reader.forms(new))
        if new:
            editor.file = renaming.keep_holes(editor.file, before, {})
        for entry in reading.entries(self._reader, changes, reading.WORDS, self._reader.changed_forms):
            if isinstance(entry, Command):
                self._form_command(entry)
            elif old := editor.find(FORM, entry.name):
                self._redefine_form(old, entry)

    def binders(self, lines: Sequence[Span]) -> None:
        editor, is_same = self._editor, self._items.is_same_choice
        deleted = {
            line: rest for line in lines if (rest := reading.deleted_binder(line, self._reader.keywords))
        }
        for pattern, span in self._items.patterns([*deleted.values()]):
            present = items_of(editor.file, BINDER)
            left = [binder for binder in present if not is_same(binder.pattern, pattern)]
            if len(left) == len(present):
                known = [getattr(binder.pattern, "span", binder.pattern).brief for binder in left]
                editor.missing(BINDER.unknown, "no binder is declared for this choice", span, known)
            editor.step(span, with_items(editor.file, BINDER, left))
        earlier = items_of(editor.file, BINDER)
        for binder in self._items.binders([line for line in lines if line not in deleted]):
            replaced = [old for old in earlier if is_same(old.pattern, binder.pattern)]
            left = [old for old in items_of(editor.file, BINDER) if old not in replaced]
            editor.step(binder.span, with_items(editor.file, BINDER, (*left, binder)))

    def functions(self, new: Sequence[Span], changes: Sequence[Span]) -> None:
        def definitions(lines: Sequence[Span]) -> list[FunctionChange]:
            return reading.function_changes(self._reader, lines, self._items.functions)

        editor = self._editor
        editor.add(FUNCTION, self._items.functions(new))
        for entry in reading.entries(self._reader, changes, reading.WORDS, definitions):
            if isinstance(entry, Command):
                self._function_command(entry)
            elif old := editor.find(FUNCTION, entry.function.name):
                function, at = entry
                if at is not None:
                    clauses = (*function.clauses[:at], *old.clauses, *function.clauses[at:])
                    function = function._replace(clauses=clauses)
                editor.step(function.name.span, editor.replaced(FUNCTION, old, function))

    def relations(self, new: Sequence[Span], changes: Sequence[Span]) -> None:
        editor = self._editor
        editor.add(RELATION, self._reader.relations(new))
        for entry in reading.entries(self._reader, changes, reading.RELATIONS, self._reader.relations):
            if not isinstance(entry, Command):
                if old := editor.find(RELATION, entry.symbol):
                    redefine_relation(editor, self._items, old, entry)
            elif old := editor.subject(RELATION, entry):
                self._gone_with_relation |= change_relation(editor, self._items, entry, old)

    def rules(self, kind: Kind, new: Sequence[Span], changes: Sequence[Span]) -> None:
        editor = self._editor
        editor.add(kind, self._items.rules(new))
        for entry in reading.entries(self._reader, changes, reading.RULES, self._items.rules):
            if not isinstance(entry, Command):
                if old := editor.find(kind, entry.name):
                    editor.step(entry.name.span, editor.replaced(kind, old, entry))
            elif kind is RULE and entry.verb == "Delete" and entry.old.text in self._gone_with_relation:
                self._gone_with_relation.remove(entry.old.text)
            elif old := editor.subject(kind, entry):
                renamed = old._replace(name=old.name._replace(text=entry.new.text))
                results = {"Delete": (), "Rename": (renamed,), "Copy": (old, renamed)}[entry.verb]
                editor.step(entry.span, editor.replaced(kind, old, *results))
        self._gone_with_relation.clear()

    def _redefine_form(self, old: syntax.Form, form: syntax.Form) -> None:
        editor, span = self._editor, form.name.span
        if not all(choice.parts for choice in form.choices):
            if (form.operator, form.grouped) not in ((old.operator, old.grouped), (SKIPPING, False)):
                message = (
                    f"{old.name.text} is defined with {old.operator}{' $' * old.grouped}; "
                    "to change that, write all its choices in place of ..."
                )
                self._reader.report(error("syntax", message, form.name.span))
            first, added = form.choices[0], [choice for choice in form.choices if choice.parts]
            span = first.span.to(added[-1].span) if added and not first.parts else first.span
            try:
                form = old._replace(choices=with_old_choices(old.choices, form.choices))
            except SpecError as mistake:
                self._reader.report(*mistake.diagnostics)
                self._reader.unreadable.update((old.name.text, syntax.SYNTAX))
                return
        styles = tuple(restyled(editor.file.styles, old, form))
        editor.step(span, editor.replaced(FORM, old, form)._replace(styles=styles))

    def _form_command(self, command: Command) -> None:
        editor, name = self._editor, command.new
        old = editor.subject(FORM, command)
        if old is None:
            return
        if command.verb == "Delete":
            styles = [s for s in editor.file.styles if all(step.text != name.text for step in s.path)]
            changed = editor.replaced(FORM, old)._replace(styles=tuple(styles))
            editor.step(command.span, renaming.keep_holes(changed, editor.file, {}))
        elif name.text in BUILTIN_FORMS or name.text in PARENTHESES:
            message = f"{name.text} is a builtin form; choose another name"
            self._reader.report(error("duplicate", message, name.span))
        elif name.text != old.name.text and _is_subset(editor.file, name.text):
            message = f"{name.text} names a subset, which a form of that name would hide; choose another name"
            self._reader.report(error("duplicate", message, name.span))
        elif command.verb == "Rename":
            editor.step(command.span, self._items.with_form_renamed(old.name.text, name.text))
        else:
            changed = editor.appended(FORM, old._replace(name=name))
            editor.step(command.span, renaming.keep_holes(changed, editor.file, {}))

    def _function_command(self, command: Command) -> None:
        editor, name = self._editor, command.new.text
        old = editor.subject(FUNCTION, command)
        if old is None:
            return
        if command.verb == "Rename":
            changed = redisplayed(self._items.with_function_renamed(old.name.text, name), old.name.text, name)
        elif command.verb == "Copy":
            changed = editor.replaced(FUNCTION, old, old, self._items.function_copy(old, name))
        else:
            changed = redisplayed(editor.replaced(FUNCTION, old), name, None)
        editor.step(command.span, changed)


def _is_subset(file: syntax.SpecFile, name: str) -> bool:
    return file.paper is not None and any(
        line.cases and line.name.text == name for line in file.paper.metavariables
    )
