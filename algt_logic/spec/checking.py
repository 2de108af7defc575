"""Types a whole spec, and gathers all its errors in one run."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from ..grammar.forms import PARENTHESES, Grammar
from ..grammar.parser import Parser
from ..support.errors import Diagnostic, SpecError, error, in_file_order, report
from . import syntax, typed
from .typecheck.binders import shared_name_forms, type_binders
from .typecheck.blame import blame
from .typecheck.causes import by_cause
from .typecheck.definitions import type_clause, type_property, type_rule
from .typecheck.fitting import Fitter
from .typecheck.grammars import build_grammar, grammar_errors, size_error, unknown_form, unusable
from .typecheck.terms import Declarations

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


def _typed(file: syntax.SpecFile, diagnostics: list[Diagnostic]) -> typed.Spec:
    if too_large := size_error(file.forms):
        raise SpecError([*diagnostics, too_large])
    functions = _unique(file.functions, lambda function: function.name, "function", diagnostics)
    relations = {
        symbol: _relation(relation)
        for symbol, relation in _unique(file.relations, lambda r: r.symbol, "relation", diagnostics).items()
    }
    signatures = {name: tuple(form.text for form in function.forms) for name, function in functions.items()}

    def declarations(grammar: Grammar) -> Declarations:
        results = {name: forms[-1] for name, forms in signatures.items()}
        fitter = Fitter(
            Parser(grammar), results, file.unreadable | _defined_twice(file.forms) | unusable(grammar)
        )
        return Declarations(grammar, fitter, signatures, relations, frozenset(), file.unreadable)

    known = declarations(build_grammar(file))
    report(diagnostics, grammar_errors(file, known.grammar))
    if tokens := shared_name_forms(known.grammar, type_binders(known, file.binders, [])):
        known = declarations(build_grammar(file, tokens))
    report(diagnostics, _declaration_errors(file, known.grammar))
    reported = len(diagnostics)
    binders = type_binders(known, file.binders, diagnostics)
    known = known._replace(name_kinds=frozenset(b.kind for bindings in binders.values() for b in bindings))
    if (file.binders and not binders) or any(found.severity == "error" for found in diagnostics[reported:]):
        known = known._replace(unreadable=known.unreadable | {syntax.BINDERS})

    typed_functions = {name: _function(known, function, diagnostics) for name, function in functions.items()}
    _unique(file.rules, lambda rule: rule.name, "rule", diagnostics)
    _unique(file.properties, lambda rule: rule.name, "property", diagnostics)
    rules = [type_rule(known, rule, number, diagnostics) for number, rule in enumerate(file.rules)]
    properties = [type_property(known, written, diagnostics) for written in file.properties]
    styles = tuple(_styles(file.styles, known, diagnostics))
    if any(found.severity == "error" for found in diagnostics):
        raise SpecError(diagnostics)
    return typed.Spec(
        title=file.title,
        grammar=known.grammar,
        styles=styles,
        binders=binders,
        functions=typed_functions,
        relations=relations,
        rules=tuple(rule for rule in rules if rule),
        properties=tuple(properties),
        warnings=in_file_order(diagnostics),
    )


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


def _declaration_errors(file: syntax.SpecFile, grammar: Grammar) -> Iterator[Diagnostic]:
    mentioned = [form for function in file.functions for form in function.forms]
    mentioned += [parameter.form for relation in file.relations for parameter in relation.parameters]
    for form in mentioned:
        if form.text not in grammar.members and form.text not in file.unreadable:
            yield unknown_form(form, grammar)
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
    return typed.Relation(symbol.text, forms, modes, relation.pronunciation, symbol.span, template)


def _function(
    known: Declarations, function: syntax.Function, diagnostics: list[Diagnostic]
) -> typed.Function:
    *parameters, result = known.signatures[function.name.text]
    clauses = tuple(type_clause(known, clause, diagnostics) for clause in function.clauses)
    return typed.Function(function.name.text, tuple(parameters), result, clauses, function.name.span)


def _styles(
    styles: Iterable[syntax.Style], known: Declarations, diagnostics: list[Diagnostic]
) -> Iterator[typed.Style]:
    forms = {*known.grammar.members, *PARENTHESES, *known.unreadable}
    for style in styles:
        path = tuple(int(step.text[:9]) if step.text.isdecimal() else step.text for step in style.path)
        for step, name in zip(path, style.path, strict=True):
            if isinstance(step, str) and step not in forms:
                report(diagnostics, [unknown_form(name, known.grammar)])
        yield typed.Style(path, style.style)
