"""Types the Binders section."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...grammar.forms import Grammar
from ...grammar.trees import Constructor, Kind
from ...support.errors import Diagnostic, error, report
from ...support.wording import did_you_mean, one_of
from .. import syntax, typed
from ..binding import Path, Step
from .binder_patterns import bare, places_in
from .terms import Declarations, TermTyper

Binders = Mapping[Constructor, tuple[typed.Binding, ...]]


def type_binders(
    known: Declarations, written: Iterable[syntax.Binder], diagnostics: list[Diagnostic]
) -> Binders:
    binders: dict[Constructor, tuple[typed.Binding, ...]] = {}
    for binder in written:
        mistakes = len(diagnostics)
        anywhere = known.fitter.anything if known.fitter.is_whole else known.fitter.unknown
        node = bare(TermTyper(known, diagnostics).pattern(binder.pattern, anywhere))
        if len(diagnostics) > mistakes or anywhere.is_unknown:
            continue
        parts = [p.term if isinstance(p, typed.Ascribed) else p for p in getattr(node, "children", ())]
        slots = {part.name: index for index, part in enumerate(parts) if isinstance(part, typed.Variable)}
        blanks = sum(isinstance(part, typed.Wildcard) for part in parts)
        if not isinstance(node, typed.Node) or len(slots) + blanks < len(parts):
            message = 'expected one choice with a different variable for each part, like "λ" x "." body'
            report(diagnostics, [error("no-typing", message, binder.pattern.span)])
            continue
        for binding in binder.bindings:
            earlier = binders.get(node.constructor, ())
            found = _binding(known.grammar, node.constructor, slots, binding, earlier)
            if isinstance(found, Diagnostic):
                report(diagnostics, [found])
            else:
                binders[node.constructor] = (*earlier, found)
    return binders


def bindings_of(
    grammar: Grammar,
    pattern: typed.Term,
    sorts: typed.Sorts,
    written: Sequence[syntax.Binding],
    earlier: tuple[typed.Binding, ...],
) -> tuple[Constructor, tuple[typed.Binding, ...]] | Diagnostic:
    """The choice of a line in paper notation, and all that it binds, with what `earlier` lines declare.

    The bindings are in the order of their places, so the later of two equal names hides the earlier.
    """
    node = bare(pattern)
    if not isinstance(node, typed.Node):
        message = r"expected one choice with a different metavariable for each part, like \x. e"
        return error("no-typing", message, pattern.span)
    names = [name for binding in written for name in (binding.name, *binding.scopes)]
    parts = [term.name for term in typed.subterms([node]) if isinstance(term, typed.Variable)]
    places = _unknown_part(names, parts) or places_in(grammar, node, {name.text for name in names})
    if isinstance(places, Diagnostic):
        return places
    bindings = {(binding.path, binding.kind): binding for binding in earlier}
    for one in written:
        found = _paper_binding(grammar, sorts, places, one)
        if isinstance(found, Diagnostic):
            return found
        same = bindings.get((found.path, found.kind), found)
        bindings[found.path, found.kind] = found._replace(
            regions=tuple(sorted({*same.regions, *found.regions})),
            holders=same.holders | found.holders,
            fills=same.fills or found.fills,
        )
    regions = {region for binding in bindings.values() for region in binding.regions}
    return node.constructor, tuple(_across_shapes(bindings[key], regions) for key in sorted(bindings))


def binding_parts(binders: Binders, pattern: typed.Term) -> Iterator[typed.Term]:
    """The terms in a pattern that stand where a name is bound."""
    for term in typed.subterms([pattern]):
        if isinstance(term, typed.Node):
            for binding in binders.get(term.constructor, ()):
                for part in _terms_at(term, binding.path):
                    yield from _names_in(part, binding.holders) if binding.holders else [part]


def shared_name_forms(grammar: Grammar, binders: Binders) -> set[str]:
    """The bound forms that need a token of their own, because their builtin serves elsewhere too.

    With `var ::= Name` and `tvar ::= Name`, a term variable must not be taken for a type variable.
    """
    forms = set()
    for bindings in binders.values():
        for binding in bindings:
            way = grammar.subtypes(binding.form)
            users = [name for name in grammar.forms if way[-1] in grammar.called_forms(name)]
            others = [name for name in users if name not in way and not grammar.forms[name].token]
            if len(way) > 1 and others:
                forms.add(way[-2])
    return forms


def _binding(
    grammar: Grammar,
    constructor: Constructor,
    slots: dict[str, int],
    written: syntax.Binding,
    earlier: tuple[typed.Binding, ...],
) -> typed.Binding | Diagnostic:
    if unknown := _unknown_part((written.name, *written.scopes), list(slots)):
        return unknown
    name, index = written.name, slots[written.name.text]
    form = constructor.slots[index]
    if not (kind := _only_token(grammar.admits.get(form, ()))):
        message = f"{name.text} is of form {form}; expected a form of names only, like Name"
        return error("type-conflict", message, name.span)
    if any(binding.name == index for binding in earlier):
        return error("duplicate", f"what {name.text} binds is already declared", name.span)
    scopes = sorted({slots[scope.text] for scope in written.scopes} - {index})
    regions = tuple((Step(constructor, scope),) for scope in scopes)
    return typed.Binding(kind, form, (Step(constructor, index),), regions)


def _unknown_part(names: Iterable[syntax.Name], parts: Sequence[str]) -> Diagnostic | None:
    for name in names:
        if name.text not in parts:
            hint = did_you_mean(name.text, parts) or (f"; expected {one_of(parts)}" if parts else "")
            return error("unknown-variable", f"{name.text} is no part of this choice{hint}", name.span)
    return None


def _only_token(constructors: Iterable[Constructor]) -> Constructor | None:
    found = list(constructors)
    return found[0] if len(found) == 1 and found[0].kind is Kind.TOKEN else None


def _paper_binding(
    grammar: Grammar, sorts: typed.Sorts, places: Mapping[str, Path], written: syntax.Binding
) -> typed.Binding | Diagnostic:
    part, path = sorts[written.name.text].form, places[written.name.text]
    form = _name_form(grammar, sorts, written)
    if isinstance(form, Diagnostic):
        return form
    (kind,) = grammar.admits[form]
    holders = frozenset[str]()
    if grammar.admits[part] != {kind}:
        below = [part, *grammar.forms_below(grammar.admits[part]), path[-1].form]
        holders = frozenset(name for name in below if kind in grammar.within(grammar.admits[name]))
        if part not in holders:
            message = f"no {form} can occur in {written.name.text}, which is of form {part}"
            return error("type-conflict", message, written.name.span)
    child = grammar.within(grammar.admits[path[0].form])
    fills = all(step.repeats for step in path[1:]) and all(one is kind or one.is_list for one in child)
    regions = {places[scope.text] for scope in written.scopes} - {path}
    return typed.Binding(kind, form, path, tuple(sorted(regions)), holders, fills)


def _across_shapes(binding: typed.Binding, regions: set[Path]) -> typed.Binding:
    """Names that are bound in the elements of their own list are bound in those of other shapes too.

    One line can only name the parts of one shape, so no line could say this.
    """
    own = set(binding.regions)
    for depth, step in enumerate(binding.path[:-1], 1):
        element, shape = binding.path[:depth], binding.path[depth].constructor
        inside = {region for region in regions if region[:depth] == element and len(region) > depth}
        if step.repeats and not inside.isdisjoint(binding.regions):
            own.update(region for region in inside if region[depth].constructor is not shape)
    return binding._replace(regions=tuple(sorted(own)))


def _name_form(grammar: Grammar, sorts: typed.Sorts, written: syntax.Binding) -> str | Diagnostic:
    """The form of the names that are bound: the one after `each`, or else the only one that the part has."""
    name, kind = written.name, written.kind
    part = sorts[name.text].form
    below = [part, *grammar.subtypes(part), *grammar.forms_below(grammar.admits[part])]
    inside = [form for one in below for form in grammar.subtypes(one) if _only_token(grammar.admits[form])]
    choices = list(dict.fromkeys(form for form in inside if form in grammar.forms)) or inside[:1]
    if kind is None:
        if _only_token(one for one in grammar.within(grammar.admits[part]) if not one.is_list):
            return inside[0]
        fix = f"write each {choices[0]} of {name.text}" if choices else "expected a form of names, like Name"
        return error("type-conflict", f"{name.text} is of form {part}, which is no name; {fix}", name.span)
    form = sorts[kind.text].form if kind.text in sorts and kind.text not in grammar.admits else kind.text
    expected = f"expected {one_of(choices) if choices else 'a form of names only, like Name'}"
    if form not in grammar.admits:
        return error("unknown-form", f"unknown form {form}; {expected}", kind.span)
    if not _only_token(grammar.admits[form]):
        return error("type-conflict", f"{form} is no form of names; {expected}", kind.span)
    return form


def _terms_at(written: typed.Term, path: Path) -> Iterator[typed.Term]:
    term = bare(written)
    if not path:
        yield written
    elif isinstance(term, typed.Node) and term.constructor is path[0].constructor:
        yield from _terms_at(term.children[path[0].slot], path[1:])
    elif isinstance(term, typed.Items) and path[0].constructor.is_list:
        if path[0].slot == 1:
            # A run may be longer than the element that is passed over.
            rest = term.items if term.items and typed.is_run(term.items[0]) else term.items[1:]
            yield from _terms_at(term._replace(items=rest), path[1:])
            return
        for item in term.items:
            yield from _terms_at(item.term if isinstance(item, typed.Repeat) else item, path[1:])
            if not path[0].repeats and not typed.is_run(item):
                return


def _names_in(written: typed.Term, holders: frozenset[str]) -> Iterator[typed.Term]:
    term = bare(written)
    if isinstance(term, typed.Node):
        for form, child in zip(term.constructor.slots, term.children, strict=True):
            if form in holders:
                yield from _names_in(child, holders)
    elif isinstance(term, typed.Items | typed.Repeat | typed.Splice):
        for item in typed.parts_of(term):
            yield from _names_in(item, holders)
    else:
        yield written
