"""Applies a .language-changes file to a spec as it is written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ...grammar.forms import BUILTIN_FORMS, PARENTHESES, SKIPPING
from ...support.errors import Diagnostic, SpecError, error
from ...support.limits import MAX_CHANGES
from ...support.source import Source, Span
from ...support.wording import did_you_mean, nearest, one_of
from .. import syntax
from ..reader.layout import read_layout
from ..reader.sections import SectionReader
from ..reader.signs import keywords_of
from ..typecheck.causes import likewise
from . import reading, renaming
from .reading import Command, FunctionChange


class _Kind(NamedTuple):
    """A kind of named declaration: its field in a SpecFile, and the sections that add and change it."""

    noun: str
    field: str
    new: str
    changes: str
    unknown: str


_FORM = _Kind("form", "forms", "New Syntax", "Syntax Changes", "unknown-form")
_FUNCTION = _Kind("function", "functions", "New Functions", "Function Changes", "unknown-function")
_RELATION = _Kind("relation", "relations", "New Relations", "Relation Changes", "unknown-relation")
_RULE = _Kind("rule", "rules", "New Rules", "Rule Changes", "unknown-relation")
_PROPERTY = _Kind("property", "properties", "New Properties", "Property Changes", "unknown-relation")
_STYLE_HEADINGS = ("Syntax Style", "New Syntax Style", "Syntax Style Changes")
_BINDER_HEADINGS = ("Binders", "New Binders", "Binder Changes")
_HEADINGS = (
    *(heading for k in (_FORM, _FUNCTION, _RELATION, _RULE, _PROPERTY) for heading in (k.new, k.changes)),
    *_STYLE_HEADINGS,
    *_BINDER_HEADINGS,
    "Properties",
)


def apply_changes(file: syntax.SpecFile, source: Source, diagnostics: list[Diagnostic]) -> syntax.SpecFile:
    """`file` as `source` changes it. A change that cannot be made is reported in `diagnostics`."""
    earlier = len(diagnostics)
    layout = read_layout(source, _HEADINGS, diagnostics)

    def lines(*headings: str) -> list[Span]:
        return [line for heading in headings for line in layout.sections.get(heading, ())]

    editor = _Editor(file, diagnostics)
    editor.forms(lines(_FORM.new), lines(_FORM.changes))
    editor.styles(lines(*_STYLE_HEADINGS))
    editor.binders(lines(*_BINDER_HEADINGS))
    editor.functions(lines(_FUNCTION.new), lines(_FUNCTION.changes))
    editor.relations(lines(_RELATION.new), lines(_RELATION.changes))
    editor.rules(_RULE, lines(_RULE.new), lines(_RULE.changes))
    editor.rules(_PROPERTY, lines("Properties", _PROPERTY.new), lines(_PROPERTY.changes))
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


class _Editor:
    """Makes one change after another to `file`, and keeps in `steps` what each started from."""

    def __init__(self, file: syntax.SpecFile, diagnostics: list[Diagnostic]) -> None:
        self.file = file._replace(history=())
        self.steps: list[syntax.Change] = []
        self.reader = SectionReader(diagnostics)
        self.reader.unreadable.update(file.unreadable)
        self.reader.keywords = keywords_of(file.forms)
        self.reader.form_names.update(form.name.text for form in file.forms)
        self._gone_with_relation: set[str] = set()

    def forms(self, new: Sequence[Span], changes: Sequence[Span]) -> None:
        before = self.file
        self._add(_FORM, self.reader.forms(new))
        if new:
            self.file = renaming.keep_holes(self.file, before, {})
        for entry in reading.entries(self.reader, changes, reading.WORDS, self.reader.changed_forms):
            if isinstance(entry, Command):
                self._form_command(entry)
            elif old := self._find(_FORM, entry.name):
                self._redefine_form(old, entry)

    def styles(self, lines: Sequence[Span]) -> None:
        for line in lines:
            styles = {_path(style): style for style in self.file.styles}
            if path := reading.after_delete(line):
                if styles.pop("".join(path.text.split()), None) is None:
                    self._missing("unknown-form", f"no style is given for {path.text}", path, styles)
            else:
                styles |= {_path(style): style for style in self.reader.styles([line])}
            self._step(line, self.file._replace(styles=tuple(styles.values())))

    def binders(self, lines: Sequence[Span]) -> None:
        deleted = [rest for line in lines if (rest := reading.after_delete(line))]
        for pattern in self.reader.patterns(deleted):
            left = tuple(
                binder for binder in self.file.binders if not _is_same_choice(binder.pattern, pattern)
            )
            if len(left) == len(self.file.binders):
                known = [binder.pattern.span.brief for binder in left]
                self._missing("no-typing", "no binder is declared for this choice", pattern.span, known)
            self._step(pattern.span, self.file._replace(binders=left))
        earlier = self.file.binders
        for binder in self.reader.binders(line for line in lines if not reading.after_delete(line)):
            replaced = [old for old in earlier if _is_same_choice(old.pattern, binder.pattern)]
            left = tuple(old for old in self.file.binders if old not in replaced)
            self._step(binder.span, self.file._replace(binders=(*left, binder)))

    def functions(self, new: Sequence[Span], changes: Sequence[Span]) -> None:
        def definitions(lines: Sequence[Span]) -> list[FunctionChange]:
            return reading.function_changes(self.reader, lines)

        self._add(_FUNCTION, self.reader.functions(new))
        for entry in reading.entries(self.reader, changes, reading.WORDS, definitions):
            if isinstance(entry, Command):
                self._function_command(entry)
            elif old := self._find(_FUNCTION, entry.function.name):
                function, at = entry
                if at is not None:
                    clauses = (*function.clauses[:at], *old.clauses, *function.clauses[at:])
                    function = function._replace(clauses=clauses)
                self._step(function.name.span, self._replaced(_FUNCTION, old, function))

    def relations(self, new: Sequence[Span], changes: Sequence[Span]) -> None:
        self._add(_RELATION, self.reader.relations(new))
        for entry in reading.entries(self.reader, changes, reading.RELATIONS, self.reader.relations):
            if isinstance(entry, Command):
                self._relation_command(entry)
            elif old := self._find(_RELATION, entry.symbol):
                self._step(entry.symbol.span, self._replaced(_RELATION, old, entry))

    def rules(self, kind: _Kind, new: Sequence[Span], changes: Sequence[Span]) -> None:
        def definitions(lines: Sequence[Span]) -> tuple[syntax.Rule, ...]:
            return self.reader.rules(lines, self.file.relations)

        self._add(kind, definitions(new))
        for entry in reading.entries(self.reader, changes, reading.RULES, definitions):
            if not isinstance(entry, Command):
                if old := self._find(kind, entry.name):
                    self._step(entry.name.span, self._replaced(kind, old, entry))
            elif kind is _RULE and entry.verb == "Delete" and entry.old.text in self._gone_with_relation:
                self._gone_with_relation.remove(entry.old.text)
            elif old := self._subject(kind, entry):
                renamed = old._replace(name=old.name._replace(text=entry.new.text))
                results = {"Delete": (), "Rename": (renamed,), "Copy": (old, renamed)}[entry.verb]
                self._step(entry.span, self._replaced(kind, old, *results))
        self._gone_with_relation.clear()

    def _redefine_form(self, old: syntax.Form, form: syntax.Form) -> None:
        ellipses = [choice for choice in form.choices if not choice.parts]
        if len(ellipses) > 1:
            message = "expected ... only once, where the old choices go"
            self.reader.report(error("syntax", message, ellipses[1].span))
        if ellipses:
            if (form.operator, form.grouped) not in ((old.operator, old.grouped), (SKIPPING, False)):
                message = (
                    f"{old.name.text} is defined with {old.operator}{' $' * old.grouped}; "
                    "to change that, write all its choices in place of ..."
                )
                self.reader.report(error("syntax", message, form.name.span))
            at = form.choices.index(ellipses[0])
            after = [choice for choice in form.choices[at:] if choice.parts]
            form = old._replace(choices=(*form.choices[:at], *old.choices, *after))
            span = ellipses[0].span.to(after[-1].span) if after and not at else form.choices[0].span
        else:
            span = form.name.span
        styles = tuple(_restyled(self.file.styles, old, form))
        self._step(span, self._replaced(_FORM, old, form)._replace(styles=styles))

    def _form_command(self, command: Command) -> None:
        old, name = self._subject(_FORM, command), command.new
        if old is None:
            return
        if command.verb == "Delete":
            styles = [s for s in self.file.styles if all(step.text != name.text for step in s.path)]
            changed = self._replaced(_FORM, old)._replace(styles=tuple(styles))
            self._step(command.span, renaming.keep_holes(changed, self.file, {}))
        elif name.text in BUILTIN_FORMS or name.text in PARENTHESES:
            message = f"{name.text} is a builtin form; choose another name"
            self.reader.report(error("duplicate", message, name.span))
        elif command.verb == "Rename":
            self._step(command.span, renaming.rename_form(self.file, old.name.text, name.text))
        else:
            changed = self.file._replace(forms=(*self.file.forms, old._replace(name=name)))
            self._step(command.span, renaming.keep_holes(changed, self.file, {}))

    def _function_command(self, command: Command) -> None:
        old, name = self._subject(_FUNCTION, command), command.new
        if old is None:
            return
        if command.verb == "Rename":
            self._step(command.span, renaming.rename_function(self.file, old.name.text, name.text))
            return
        clauses = [c._replace(function=c.function._replace(text=name.text)) for c in old.clauses]
        copy = old._replace(name=old.name._replace(text=name.text), clauses=tuple(clauses))
        self._step(command.span, self._replaced(_FUNCTION, old, *((old, copy) * (command.verb == "Copy"))))

    def _relation_command(self, command: Command) -> None:
        old = self._subject(_RELATION, command)
        if old is None:
            return
        symbol, new_symbol, rules = old.symbol.text, command.new.text, self.file.rules
        new = old._replace(symbol=command.new, pronunciation=command.pronunciation)
        if command.verb == "Delete":
            self._gone_with_relation.update(rule.name.text for rule in rules if _proves(rule, symbol))
            left = tuple(rule for rule in rules if not _proves(rule, symbol))
            changed = self._replaced(_RELATION, old)._replace(rules=left)
        elif command.verb == "Rename":
            new = old._replace(pronunciation=command.pronunciation or old.pronunciation)
            rules = tuple(_prefixed(rule, command, "") if _proves(rule, symbol) else rule for rule in rules)
            changed = self._replaced(_RELATION, old, new)._replace(rules=rules)
            changed = renaming.rename_relation(changed, symbol, new_symbol)
        else:
            copies = tuple(
                _prefixed(rule, command, f" {new_symbol}") for rule in rules if _proves(rule, symbol)
            )
            rules += renaming.rename_relation(copies, symbol, new_symbol)
            changed = self.file._replace(relations=(*self.file.relations, new), rules=rules)
        self._step(command.span, changed)

    def _add(self, kind: _Kind, declarations: Iterable[Any]) -> None:
        earlier = self._declared(kind)
        repeated = []
        for declaration in declarations:
            name = _name(declaration)
            if name.text in earlier:
                message = (
                    f"the {kind.noun} {name.text} exists already; to change it, move this to {kind.changes}"
                )
                repeated.append(error("duplicate", message, name.span))
                self.reader.unreadable.add(name.text)
            else:
                self._step(name.span, self._with(kind, (*getattr(self.file, kind.field), declaration)))
        if repeated:
            self.reader.report(repeated[0]._replace(message=repeated[0].message + likewise(repeated[1:])))

    def _subject(self, kind: _Kind, command: Command) -> Any:
        """The declaration that a command is about, if the command can be carried out."""
        old, new = self._find(kind, command.old, may_be_new=False), command.new
        keeps_name = command.verb != "Copy" and new.text == command.old.text
        if old and not keeps_name and new.text in self._declared(kind):
            message = f"the {kind.noun} {new.text} exists already; choose another name, or delete it first"
            self.reader.report(error("duplicate", message, new.span))
            old = None
        if old is None:
            self.reader.unreadable.add(new.text)
        return old

    def _find(self, kind: _Kind, name: syntax.Name, may_be_new: bool = True) -> Any:
        declared = self._declared(kind)
        if name.text not in declared and name.text not in self.reader.unreadable:
            advice = f"; to add it, move this to {kind.new}" if may_be_new else ""
            self._missing(kind.unknown, f"there is no {kind.noun} {name.text}", name.span, declared, advice)
            self.reader.unreadable.update((name.text, *filter(None, [nearest(name.text, declared)])))
        return declared.get(name.text)

    def _missing(self, code: str, message: str, span: Span, known: Iterable[str], advice: str = "") -> None:
        listed = one_of(known)
        hint = did_you_mean(span.text, known) or advice or (listed and f"; expected {listed}")
        self.reader.report(error(code, message + hint, span))

    def _declared(self, kind: _Kind) -> dict[str, Any]:
        return {_name(declaration).text: declaration for declaration in getattr(self.file, kind.field)}

    def _replaced(self, kind: _Kind, old: object, *new: object) -> syntax.SpecFile:
        present = getattr(self.file, kind.field)
        return self._with(kind, tuple(each for item in present for each in (new if item is old else (item,))))

    def _with(self, kind: _Kind, declarations: Any) -> syntax.SpecFile:
        return self.file._replace(**{kind.field: declarations})

    def _step(self, span: Span, changed: syntax.SpecFile) -> None:
        if len(self.steps) >= MAX_CHANGES:
            too_many = error("syntax", f"a file may make at most {MAX_CHANGES:,} changes", span)
            raise SpecError([*self.reader.diagnostics, too_many])
        self.steps.append(syntax.Change(span, self.file))
        self.file = changed


def _name(declaration: syntax.Form | syntax.Function | syntax.Relation | syntax.Rule) -> syntax.Name:
    return declaration.symbol if isinstance(declaration, syntax.Relation) else declaration.name


def _path(style: syntax.Style) -> str:
    return ".".join(step.text for step in style.path)


def _restyled(styles: Iterable[syntax.Style], old: syntax.Form, new: syntax.Form) -> Iterator[syntax.Style]:
    """Styles like `e.2` follow their choice to its new place, and go if it is gone."""

    def written(choice: syntax.Choice) -> tuple[tuple[type, str], ...]:
        return tuple((type(part), part.text) for part in choice.parts)

    places = {written(choice): str(index) for index, choice in enumerate(new.choices)}
    moved = {str(index): places.get(written(choice), "") for index, choice in enumerate(old.choices)}
    for style in styles:
        path = list(style.path)
        for index, step in enumerate(style.path[1:]):
            if style.path[index].text == old.name.text and step.text.isdecimal():
                path[index + 1] = step._replace(text=moved.get(step.text, ""))
        if all(step.text for step in path):
            yield style._replace(path=tuple(path))


def _is_same_choice(one: syntax.Term, other: syntax.Term) -> bool:
    """Whether two patterns have the same keywords, and the same forms where both give one."""
    match one, other:
        case syntax.Ascription(), syntax.Ascription():
            return one.form.text == other.form.text and _is_same_choice(one.term, other.term)
        case (syntax.Ascription(term=inner), plain) | (plain, syntax.Ascription(term=inner)):
            return _is_same_choice(inner, plain)
        case syntax.Sequence(), syntax.Sequence():
            return len(one.parts) == len(other.parts) and all(map(_is_same_choice, one.parts, other.parts))
        case syntax.Literal(), syntax.Literal():
            return one.text == other.text
        case _:
            return all(isinstance(term, syntax.Variable | syntax.Wildcard) for term in (one, other))


def _proves(rule: syntax.Rule, symbol: str) -> bool:
    conclusion = rule.conclusions[0]
    return isinstance(conclusion, syntax.Judgement) and conclusion.symbol.text == symbol


def _prefixed(rule: syntax.Rule, command: Command, suffix: str) -> syntax.Rule:
    """`rule` with the command's new prefix on its name, or else with `suffix`."""
    name = rule.name.text
    if command.prefixes and name.startswith(command.prefixes[0]):
        name = " ".join((command.prefixes[1] + name.removeprefix(command.prefixes[0])).split()) or name
    else:
        name += suffix
    return rule._replace(name=rule.name._replace(text=name))
