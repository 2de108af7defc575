"""Builds the grammar from the Syntax section, and reports what makes it unusable."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from ...grammar.forms import BUILTIN_FORMS, NAMES, PARENTHESES, Choice, Form, Grammar, builtin_kind
from ...grammar.lists import add_list
from ...grammar.trees import Constructor, Kind, Part
from ...support.errors import Diagnostic, error
from ...support.graphs import cycles
from ...support.limits import MAX_CHOICES, MAX_FORMS
from ...support.strings import quote
from ...support.wording import did_you_mean
from .. import syntax


def build_grammar(file: syntax.SpecFile, tokens: Collection[str] = ()) -> Grammar:
    """The grammar of the first declaration of each form. The forms in `tokens` act as `$` forms."""
    declared: dict[str, syntax.Form] = {}
    for declaration in file.forms:
        if not _is_reserved(declaration.name.text):
            declared.setdefault(declaration.name.text, declaration)
    constructors: list[Constructor] = []
    shared: dict[tuple[tuple[Part, ...], str], Constructor] = {}

    def new(
        kind: Kind, form: str, index: int = 0, parts: tuple[Part, ...] = (), operator: str = ""
    ) -> Constructor:
        constructors.append(Constructor(len(constructors), kind, form, index, parts, operator))
        return constructors[-1]

    def choice(form: syntax.Form, index: int, is_token: bool) -> Choice:
        written = form.choices[index]
        parts = tuple(Part(part.text, isinstance(part, syntax.Literal)) for part in written.parts)
        visible = [part for part in parts if not part.is_trace_free]
        if len(visible) == 1 and not visible[0].is_keyword:
            return Choice(parts, None, visible[0].text, written.span, written.level)
        if is_token:
            return Choice(parts, None, None, written.span, written.level)
        key = (parts, form.operator if len(parts) > 1 else "")
        if key not in shared:
            shared[key] = new(Kind.CHOICE, form.name.text, index, parts, form.operator)
        return Choice(parts, shared[key], None, written.span, written.level)

    # UpperName came late, and must not renumber the constructors of a grammar that does without it.
    signed = [
        *(p.form for one in file.relations for p in one.parameters),
        *(n for f in file.functions for n in f.forms),
    ]
    has_upper = file.paper or any(name.text == "UpperName" for name in (*_mentioned_forms(file), *signed))
    absent = {*declared, *(() if has_upper else ("UpperName",))}
    builtins = {name: new(builtin_kind(name), name) for name in BUILTIN_FORMS if name not in absent}
    forms = {}
    for name, form in declared.items():
        token = new(Kind.TOKEN, name) if form.grouped or name in tokens else None
        choices = tuple(choice(form, index, token is not None) for index in range(len(form.choices)))
        forms[name] = Form(name, form.operator, token, choices, form.name.span)
    for part in (part for form in declared.values() for one in form.choices for part in one.parts):
        if isinstance(part, syntax.Repetition):
            add_list(forms, constructors, part.shape, part.span)
    return Grammar(forms.values(), builtins, constructors, file.comments)


def _mentioned_forms(file: syntax.SpecFile) -> Iterator[syntax.Name]:
    for part in (part for form in file.forms for choice in form.choices for part in choice.parts):
        if not isinstance(part, syntax.Literal):
            yield part.element if isinstance(part, syntax.Repetition) else part


def size_error(forms: Sequence[syntax.Form]) -> Diagnostic | None:
    if len(forms) > MAX_FORMS:
        return error("syntax", f"a spec may have at most {MAX_FORMS:,} forms", forms[MAX_FORMS].name.span)
    choices = [choice for form in forms for choice in form.choices]
    if len(choices) > MAX_CHOICES:
        return error("syntax", f"a spec may have at most {MAX_CHOICES:,} choices", choices[MAX_CHOICES].span)
    return None


def unknown_form(name: syntax.Name, grammar: Grammar, may_be_keyword: bool = False) -> Diagnostic:
    hint = (
        did_you_mean(name.text, grammar.form_names) or "; expected a form of the Syntax section, or a builtin"
    )
    hint += f"; write {quote(name.text)} if it is a keyword" if may_be_keyword and "?" not in hint else ""
    return error("unknown-form", f"there is no form {name.text}{hint}", name.span)


def grammar_errors(file: syntax.SpecFile, grammar: Grammar) -> Iterator[Diagnostic]:
    for form in file.forms:
        name = form.name
        if _is_reserved(name.text):
            yield error("duplicate", f"{name.text} is a builtin form; choose another name", name.span)
        elif (first := grammar.forms[name.text].span) != name.span:
            message = f"the form {name.text} is already defined on line {first.line}; join the choices with |"
            yield error("duplicate", message, name.span)
    known = {*grammar.members, *PARENTHESES, *file.unreadable}
    for part in _mentioned_forms(file):
        if part.text not in known:
            yield unknown_form(part, grammar, may_be_keyword=True)
    yield from _cyclic_forms(grammar)
    yield from _dead_choices(grammar)
    if grammar.has_loops or grammar.comments:
        from .loops import notation_errors

        yield from notation_errors(file, grammar)
    if syntax.SYNTAX not in file.unreadable:
        yield from _empty_forms(grammar)


def unusable(grammar: Grammar) -> set[str]:
    """The forms with a mistake that makes patterns for them misfit."""
    spans = {found.span for found in (*_cyclic_forms(grammar), *_empty_forms(grammar))}
    return {
        name for name, form in grammar.forms.items() if spans & {form.span, *(c.span for c in form.choices)}
    }


def _is_reserved(name: str) -> bool:
    # The original has neither builtin, so its files may define them.
    return name not in NAMES and (name in BUILTIN_FORMS or name in PARENTHESES)


def _cyclic_forms(grammar: Grammar) -> Iterator[Diagnostic]:
    def bare(name: str) -> list[Choice]:
        return [c for c in grammar.forms[name].choices if c.is_alias] if name in grammar.forms else []

    reported: set[str] = set()
    for name, cycle in cycles(grammar.forms, lambda name: [str(c) for c in bare(name)]).items():
        if name not in reported:
            reported |= cycle
            choice = next(choice for choice in bare(name) if choice.inner in cycle)
            through = "" if choice.inner == name else f", through {choice.inner}"
            message = f"{name} is its own subtype{through}; remove this choice, or add a keyword to it"
            yield error("cyclic-form", message, choice.span)


def _dead_choices(grammar: Grammar) -> Iterator[Diagnostic]:
    for form in grammar.named_forms.values():
        by_length: dict[int, dict[tuple[Part, ...], Choice]] = {}
        for choice in form.choices:
            starts = (same.get(choice.parts[:length]) for length, same in by_length.items())
            if earlier := next(filter(None, starts), None):
                from ...grammar.levels import reordering

                fix = "remove it" if choice.parts == earlier.parts else reordering(form, choice, earlier)
                message = f"the choice {choice} is never parsed, because {earlier} matches first; {fix}"
                yield error("dead-choice", message, choice.span)
            elif not (choice.is_alias and grammar.is_left_recursive(form.name, choice)):
                by_length.setdefault(len(choice.parts), {})[choice.parts] = choice


def _empty_forms(grammar: Grammar) -> Iterator[Diagnostic]:
    empty = set(grammar.forms)
    while finite := {
        name
        for name in empty
        if any(all(p.is_keyword or p.text not in empty for p in c.parts) for c in grammar.forms[name].choices)
    }:
        empty -= finite
    # A form that is empty only because it needs an empty one is mended with it.
    for name in cycles(sorted(empty), lambda name: empty.intersection(grammar.called_forms(name))):
        is_cyclic = all(choice.is_alias for choice in grammar.forms[name].choices) and not grammar.shapes_of(
            name
        )
        if not is_cyclic and not grammar.forms[name].shape:
            message = f"{name} has no finite term, as each choice needs another; add a choice that ends"
            yield error("empty-form", message, grammar.forms[name].span)
