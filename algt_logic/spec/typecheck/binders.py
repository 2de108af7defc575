"""Types the Binders section."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ...grammar.forms import Grammar
from ...grammar.trees import Constructor, Kind
from ...support.errors import Diagnostic, error, report
from ...support.wording import did_you_mean, one_of
from .. import syntax, typed
from .terms import Declarations, TermTyper

Binders = Mapping[Constructor, tuple[typed.Binding, ...]]


def type_binders(
    known: Declarations, written: Iterable[syntax.Binder], diagnostics: list[Diagnostic]
) -> Binders:
    binders: dict[Constructor, tuple[typed.Binding, ...]] = {}
    for binder in written:
        mistakes = len(diagnostics)
        anywhere = known.fitter.anything if known.fitter.is_whole else known.fitter.unknown
        node = TermTyper(known, diagnostics).pattern(binder.pattern, anywhere)
        node = node.term if isinstance(node, typed.Ascribed) else node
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


def shared_name_forms(grammar: Grammar, binders: Binders) -> set[str]:
    """The bound forms that need a token of their own, because their builtin serves elsewhere too.

    With `var ::= Name` and `tvar ::= Name`, a term variable must not be taken for a type variable.
    """
    forms = set()
    for constructor, bindings in binders.items():
        for binding in bindings:
            way = grammar.subtypes(constructor.slots[binding.name])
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
    for name in (written.name, *written.scopes):
        if name.text not in slots:
            hint = did_you_mean(name.text, slots) or f"; expected {one_of(slots)}"
            return error("unknown-variable", f"{name.text} is no part of this choice{hint}", name.span)
    name, index = written.name, slots[written.name.text]
    kinds = sorted(grammar.admits.get(constructor.slots[index], ()))
    if len(kinds) != 1 or kinds[0].kind is not Kind.TOKEN:
        message = (
            f"{name.text} is of form {constructor.slots[index]}; expected a form of names only, like Name"
        )
        return error("type-conflict", message, name.span)
    if any(binding.name == index for binding in earlier):
        return error("duplicate", f"what {name.text} binds is already declared", name.span)
    return typed.Binding(
        index, kinds[0], tuple(sorted({slots[scope.text] for scope in written.scopes} - {index}))
    )
