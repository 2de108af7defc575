"""Carries a new name to every use."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, TypeVar

from ...grammar.forms import BUILTIN_FORMS
from ...support.source import Span
from .. import syntax
from ..paper.known import root_in
from ..typecheck.terms import form_by_prefix

_Node = TypeVar("_Node")
_Function = TypeVar("_Function", syntax.Function, syntax.PaperFunction)
_Item = TypeVar("_Item", syntax.Clause, syntax.Rule)


def rewrite(node: _Node, change: Callable[[Any], Any]) -> _Node:
    """`node` with `change` applied to each of its syntax nodes, children first."""
    if not isinstance(node, tuple) or isinstance(node, Span | syntax.Name):
        return node
    parts = [rewrite(part, change) for part in node]
    rebuilt: Any = tuple(parts) if type(node) is tuple else change(type(node)(*parts))
    return rebuilt  # type: ignore[no-any-return]


def rename_form(file: syntax.SpecFile, old: str, new: str) -> syntax.SpecFile:
    def change(node: Any) -> Any:
        match node:
            case syntax.Form():
                return node._replace(name=_renamed(node.name, old, new))
            case syntax.Choice():
                return node._replace(parts=tuple(_renamed(part, old, new) for part in node.parts))
            case syntax.Repetition():
                return node._replace(element=_renamed(node.element, old, new))
            case syntax.Binding():
                return node._replace(kind=_renamed(node.kind, old, new))
            case syntax.Style():
                return node._replace(path=tuple(_renamed(step, old, new) for step in node.path))
            case syntax.Function() | syntax.PaperFunction():
                return node._replace(forms=tuple(_renamed(form, old, new) for form in node.forms))
            case _:
                return node._replace(form=_renamed(node.form, old, new)) if "form" in node._fields else node

    return keep_holes(rewrite(file, change), file, {old: new})


def rename_root(file: syntax.SpecFile, old: str, new: str) -> syntax.SpecFile:
    """Renames it outside terms: in its declaration, in what binders bind, and where it names a subset."""
    assert file.paper
    roots = sorted(
        (root.text for line in file.paper.metavariables for root in line.roots), key=len, reverse=True
    )
    is_form = old in {*BUILTIN_FORMS, *(form.name.text for form in file.forms)}

    def word(name: syntax.Name) -> syntax.Name:
        return name._replace(text=new + name.text[len(old) :]) if root_in(name.text, roots) == old else name

    def change(node: Any) -> Any:
        match node:
            case syntax.Metavariables():
                return node._replace(roots=tuple(_renamed(root, old, new) for root in node.roots))
            case syntax.Binding():
                return node._replace(name=word(node.name), scopes=tuple(map(word, node.scopes)))
            case _:
                return node

    return rewrite(file if is_form else rename_form(file, old, new), change)


def rename_function(file: syntax.SpecFile, old: str, new: str) -> syntax.SpecFile:
    def change(node: Any) -> Any:
        match node:
            case syntax.Function():
                return node._replace(name=_renamed(node.name, old, new))
            case syntax.Call() | syntax.Clause():
                return node._replace(function=_renamed(node.function, old, new))
            case _:
                return node

    return rewrite(file, change)


def with_name(function: _Function, name: str) -> _Function:
    """A function under another name. The calls in its clauses stay as they are."""
    clauses: Any = tuple(c._replace(function=c.function._replace(text=name)) for c in function.clauses)
    return function._replace(name=function.name._replace(text=name), clauses=clauses)


def rename_relation(within: _Node, old: str, new: str) -> _Node:
    def change(node: Any) -> Any:
        return node._replace(symbol=_renamed(node.symbol, old, new)) if "symbol" in node._fields else node

    return rewrite(within, change)


def keep_holes(file: syntax.SpecFile, before: syntax.SpecFile, renamed: Mapping[str, str]) -> syntax.SpecFile:
    """Keeps the meaning of holes like `C[e0]`, whose form depends on which forms there are."""
    old_forms, new_forms = ({*BUILTIN_FORMS, *(form.name.text for form in f.forms)} for f in (before, file))
    modes = {r.symbol.text: [parameter.is_input for parameter in r.parameters] for r in file.relations}

    def kept(item: _Item, is_rule: bool) -> _Item:
        for context in [found for pattern in _patterns(item, modes, is_rule) for found in _contexts(pattern)]:
            if isinstance(hole := context.hole, syntax.Variable):
                form = form_by_prefix(hole.name, old_forms)
                form = form and renamed.get(form, form)
                if form != form_by_prefix(hole.name, new_forms):
                    item = _with_form(item, hole, form) if form else _without_prefix(item, hole.name)
        return item

    return file._replace(
        functions=tuple(f._replace(clauses=tuple(kept(c, False) for c in f.clauses)) for f in file.functions),
        rules=tuple(kept(rule, True) for rule in file.rules),
        properties=tuple(kept(written, False) for written in file.properties),
    )


def _renamed(name: _Node, old: str, new: str) -> _Node | syntax.Name:
    return name._replace(text=new) if isinstance(name, syntax.Name) and name.text == old else name


def _patterns(
    item: syntax.Clause | syntax.Rule, modes: Mapping[str, Collection[bool]], is_rule: bool
) -> Iterator[syntax.Term]:
    if isinstance(item, syntax.Clause):
        yield from item.patterns
        return
    judgements = [(premise, False) for reading in item.readings for premise in reading]
    for judgement, inputs_match in judgements + [(conclusion, is_rule) for conclusion in item.conclusions]:
        if isinstance(judgement, syntax.Judgement):
            pairs = zip(judgement.arguments, modes.get(judgement.symbol.text, ()), strict=False)
            yield from (argument for argument, is_input in pairs if is_input == inputs_match)


def _contexts(pattern: syntax.Term) -> Iterator[syntax.Context]:
    match pattern:
        case syntax.Context():
            yield pattern
            yield from _contexts(pattern.hole)
        case syntax.Ascription():
            yield from _contexts(pattern.term)
        case syntax.Sequence():
            for part in pattern.parts:
                yield from _contexts(part)
        case syntax.Call() | syntax.BuiltinCall():
            pass  # Their arguments are expressions.
        case syntax.Variable() | syntax.Wildcard() | syntax.Literal() | syntax.Integer():
            pass


def _with_form(item: _Item, hole: syntax.Variable, form: str) -> _Item:
    ascribed = syntax.Ascription(hole, syntax.Name(form, hole.span), hole.span)

    def change(node: Any) -> Any:
        return (
            node._replace(hole=ascribed) if isinstance(node, syntax.Context) and node.hole == hole else node
        )

    return rewrite(item, change)


def _without_prefix(item: _Item, name: str) -> _Item:
    """`item` with another name for a variable that has come to start with the name of a form."""
    taken: set[str] = set()

    def note(node: Any) -> Any:
        if isinstance(node, syntax.Variable | syntax.Context):
            taken.add(node.name if isinstance(node, syntax.Variable) else node.variable.text)
        return node

    rewrite(item, note)
    fresh = f"_{name}"
    while fresh in taken:
        fresh += "'"

    def change(node: Any) -> Any:
        if isinstance(node, syntax.Context):
            return node._replace(variable=_renamed(node.variable, name, fresh))
        return node._replace(name=fresh) if isinstance(node, syntax.Variable) and node.name == name else node

    return rewrite(item, change)
