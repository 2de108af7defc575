"""Types a whole spec, and gathers all its errors in one run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, TypeVar

from ..grammar.forms import PARENTHESES, Grammar
from ..grammar.parser import Parser
from ..support.errors import Diagnostic, SpecError, error, in_file_order, report
from ..support.source import Span
from . import syntax, typed
from .paper.templates import template_error
from .reader.other_notation import PAPER
from .typecheck.binders import shared_name_forms, type_binders
from .typecheck.blame import blame
from .typecheck.causes import by_cause
from .typecheck.definitions import type_clause, type_property, type_rule
from .typecheck.fitting import Fitter
from .typecheck.grammars import build_grammar, grammar_errors, size_error, unknown_form, unusable
from .typecheck.terms import Declarations

if TYPE_CHECKING:
    from .paper.reader import Piece

_Declared = TypeVar("_Declared")
_RESERVED_SYMBOLS = frozenset(":=|,[]()!")


def type_spec(file: syntax.SpecFile, earlier: Iterable[Diagnostic] = ()) -> typed.Spec:
    """The typed spec. Raises SpecError if it has errors, or if those found `earlier` include one."""
    earlier = tuple(earlier)
    try:
        return _typed(file, list(earlier))
    except SpecError as refusal:
        blamed = blame(refusal.diagnostics, file.history, _errors_of, earlier)
        raise SpecError(by_cause(blamed, file, earlier)) from None


def _errors_of(file: syntax.SpecFile) -> tuple[Diagnostic, ...]:
    try:
        _typed(file, [])
    except SpecError as refusal:
        return refusal.diagnostics
    return ()


def pieces_of(file: syntax.SpecFile) -> list[Piece]:
    """How each word and sign was read in a file in paper notation: in its cases, binders' patterns, clauses,
    rules and properties. A premise, conclusion, clause or pattern that has no one reading has none.
    """
    pieces: dict[Span, Piece] = {}
    with suppress(SpecError):
        _typed(file, [], pieces)
    return list(pieces.values())


def _typed(
    file: syntax.SpecFile, diagnostics: list[Diagnostic], pieces: dict[Span, Piece] | None = None
) -> typed.Spec:
    if too_large := size_error(file.forms):
        raise SpecError([*diagnostics, too_large])
    relations = list(_unique(file.relations, lambda r: r.symbol, "relation", diagnostics).values())
    grammar = build_grammar(file)
    report(diagnostics, grammar_errors(file, grammar))
    report(diagnostics, _reserved_symbols(file))
    report(diagnostics, filter(None, map(template_error, relations)))
    if file.paper is None:
        spec = _in_algt_notation(file, grammar, relations, diagnostics)
    else:
        spec = _in_paper_notation(file, grammar, relations, diagnostics, {} if pieces is None else pieces)
    for kind, rules in (("rule", (file.paper or file).rules), ("property", (file.paper or file).properties)):
        _unique([rule.name for rule in rules], lambda name: name, kind, diagnostics)
    styles = tuple(_styles(file, grammar, diagnostics))
    if any(found.severity == "error" for found in diagnostics):
        raise SpecError(diagnostics)
    return spec._replace(title=file.title, styles=styles, warnings=in_file_order(diagnostics))


def _fitter(file: syntax.SpecFile, grammar: Grammar) -> Fitter:
    results = {function.name.text: function.forms[-1].text for function in reversed(file.functions)}
    return Fitter(Parser(grammar), results, file.unreadable | _defined_twice(file.forms) | unusable(grammar))


def _in_paper_notation(
    file: syntax.SpecFile,
    grammar: Grammar,
    relations: Sequence[syntax.Relation],
    diagnostics: list[Diagnostic],
    pieces: dict[Span, Piece],
) -> typed.Spec:
    from .paper.attempts import SpentError
    from .paper.checking import PaperTyper
    from .paper.reader import Findings

    assert file.paper is not None
    paper, is_whole = file.paper, _fitter(file, grammar).is_whole
    functions = _unique(paper.functions, lambda function: function.name, "function", diagnostics)
    try:
        binders = PaperTyper(paper, grammar, file.unreadable, is_whole, Findings([], {})).binders
        if tokens := shared_name_forms(grammar, binders):
            grammar = build_grammar(file, tokens)
        typer = PaperTyper(paper, grammar, file.unreadable, is_whole, Findings(diagnostics, pieces))
        return typer.spec(functions.values(), map(_relation, relations), relations)
    except SpentError as spent:
        raise SpecError([*diagnostics, *spent.diagnostics]) from None


def _in_algt_notation(
    file: syntax.SpecFile,
    grammar: Grammar,
    declared: Sequence[syntax.Relation],
    diagnostics: list[Diagnostic],
) -> typed.Spec:
    functions = _unique(file.functions, lambda function: function.name, "function", diagnostics)
    relations = {relation.symbol.text: _relation(relation) for relation in declared}
    signatures = {name: tuple(form.text for form in function.forms) for name, function in functions.items()}
    if lists := list(_list_errors(file)):
        report(diagnostics, lists)
        file = file._replace(
            unreadable=file.unreadable | {syntax.SYNTAX, *(form.name.text for form in file.forms)}
        )

    def declarations(grammar: Grammar) -> Declarations:
        return Declarations(
            grammar, _fitter(file, grammar), signatures, relations, frozenset(), file.unreadable
        )

    known = declarations(grammar)
    if tokens := shared_name_forms(grammar, type_binders(known, file.binders, [])):
        known = declarations(build_grammar(file, tokens))
    report(diagnostics, _unknown_forms(file, known.grammar))
    reported = len(diagnostics)
    binders = type_binders(known, file.binders, diagnostics)
    known = known._replace(name_kinds=frozenset(b.kind for bindings in binders.values() for b in bindings))
    if (file.binders and not binders) or any(found.severity == "error" for found in diagnostics[reported:]):
        known = known._replace(unreadable=known.unreadable | {syntax.BINDERS})

    typed_functions = {name: _function(known, function, diagnostics) for name, function in functions.items()}
    rules = [type_rule(known, rule, number, diagnostics) for number, rule in enumerate(file.rules)]
    properties = [type_property(known, written, diagnostics) for written in file.properties]
    return typed.Spec(
        "",
        known.grammar,
        (),
        binders,
        typed_functions,
        relations,
        tuple(filter(None, rules)),
        tuple(properties),
        (),
    )


def _list_errors(file: syntax.SpecFile) -> Iterator[Diagnostic]:
    for part in (part for form in file.forms for choice in form.choices for part in choice.parts):
        if isinstance(part, syntax.Repetition):
            yield error("syntax", f"a list {PAPER}; without it, write a form that calls itself", part.span)


def _defined_twice(forms: Iterable[syntax.Form]) -> set[str]:
    return {name for name, count in Counter(form.name.text for form in forms).items() if count > 1}


def _unique(
    declared: Iterable[_Declared],
    name_of: Callable[[_Declared], syntax.Name],
    kind: str,
    diagnostics: list[Diagnostic],
) -> dict[str, _Declared]:
    first: dict[str, _Declared] = {}
    for declaration in declared:
        name = name_of(declaration)
        if name.text in first:
            line = name_of(first[name.text]).span.line
            message = f"the {kind} {name.text} is already defined on line {line}; rename or remove one"
            report(diagnostics, [error("duplicate", message, name.span)])
        first.setdefault(name.text, declaration)
    return first


def _unknown_forms(file: syntax.SpecFile, grammar: Grammar) -> Iterator[Diagnostic]:
    mentioned = [form for function in file.functions for form in function.forms]
    mentioned += [parameter.form for relation in file.relations for parameter in relation.parameters]
    for form in mentioned:
        if form.text not in grammar.members and form.text not in file.unreadable:
            yield unknown_form(form, grammar)


def _reserved_symbols(file: syntax.SpecFile) -> Iterator[Diagnostic]:
    for relation in file.relations:
        if relation.symbol.text in _RESERVED_SYMBOLS:
            message = (
                f"{relation.symbol.text} alone has a meaning in rules; expected another symbol, such as ::"
            )
            yield error("syntax", message, relation.symbol.span)


def _relation(relation: syntax.Relation) -> typed.Relation:
    forms = tuple(parameter.form.text for parameter in relation.parameters)
    modes = tuple(parameter.is_input for parameter in relation.parameters)
    symbol, template = relation.symbol, relation.written_as.text if relation.written_as else None
    many = tuple(index for index, parameter in enumerate(relation.parameters) if parameter.mode == "many")
    return typed.Relation(symbol.text, forms, modes, relation.pronunciation, symbol.span, template, many=many)


def _function(
    known: Declarations, function: syntax.Function, diagnostics: list[Diagnostic]
) -> typed.Function:
    *parameters, result = known.signatures[function.name.text]
    clauses = tuple(type_clause(known, clause, diagnostics) for clause in function.clauses)
    return typed.Function(function.name.text, tuple(parameters), result, clauses, function.name.span)


def _styles(file: syntax.SpecFile, grammar: Grammar, diagnostics: list[Diagnostic]) -> Iterator[typed.Style]:
    forms = {*grammar.members, *PARENTHESES, *file.unreadable}
    for style in file.styles:
        path = tuple(int(step.text[:9]) if step.text.isdecimal() else step.text for step in style.path)
        for step, name in zip(path, style.path, strict=True):
            if isinstance(step, str) and step not in forms:
                report(diagnostics, [unknown_form(name, grammar)])
        yield typed.Style(path, style.style)
