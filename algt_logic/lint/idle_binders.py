"""The warning binder-binds-nothing: no name of the bound kind can occur in the scope."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..grammar.trees import Constructor, Kind, Tree
from ..spec import typed
from ..support.errors import Diagnostic, warning
from ..support.graphs import reachable
from ..support.wording import one_of
from .domains.matching import replaced
from .inspection import Inspection


def idle_binders(inspection: Inspection) -> Iterator[Diagnostic]:
    spec = inspection.spec
    for constructor, bindings in spec.binders.items():
        for binding in bindings:
            if not any(_may_use(spec, form, binding.kind) for form in binding.scope_forms):
                choice = spec.grammar.forms[constructor.form].choices[constructor.choice]
                yield warning("binder-binds-nothing", _message(inspection, constructor, binding), choice.span)


def _may_use(spec: typed.Spec, form: str, kind: Constructor) -> bool:
    """Whether a name of that kind can occur in the form, other than where it binds."""

    def below(parent: Constructor) -> set[Constructor]:
        return {
            child for index in spec.open_slots(parent) for child in spec.grammar.admits[parent.slots[index]]
        }

    return kind in reachable(spec.grammar.admits[form], below)


def _message(inspection: Inspection, constructor: Constructor, binding: typed.Binding) -> str:
    slots, bound = constructor.slots, binding.form
    scope = one_of(binding.scope_forms, "and")
    better = [
        slot
        for index, slot in enumerate(slots)
        if index != binding.name and _may_use(inspection.spec, slot, binding.kind)
    ]
    fix = f"add {bound} as a choice of {scope}" if scope else "add a part for it to bind in"
    cases = [
        f"in {inspection.text(term)}, the name {term.children[binding.name].text} is bound nowhere"
        for term in _examples(inspection, constructor, binding)
    ]
    if near := next(_near_uses(inspection, constructor, binding), None):
        term, use = near
        fix = f"write {bound} in place of {use.constructor.form} where such a name is used"
        cases = [f"in {inspection.text(term)}, the {use.text} in the scope is no {bound}, and is not bound"]
    if better:
        fix = f"under Binders, let it bind in its {one_of(better)}"
    fault = f"no {bound} can occur in its scope, {scope}" if scope else "its scope is empty"
    return "\n".join([f"this choice binds nothing, because {fault}; {fix}", *cases])


def _examples(inspection: Inspection, constructor: Constructor, binding: typed.Binding) -> Sequence[Tree]:
    """None if the names are in lists or patterns, as the smallest tree may then have no name."""
    return inspection.examples.of_set(frozenset([constructor]))[:1] if binding.is_flat else ()


def _near_uses(
    inspection: Inspection, constructor: Constructor, binding: typed.Binding
) -> Iterator[tuple[Tree, Tree]]:
    """Programs that look as if they use the bound name, with the token that they have in its place."""
    examples, admits = inspection.examples, inspection.spec.grammar.admits
    for term in _examples(inspection, constructor, binding):
        for scope in binding.scopes:
            for body in examples.of_set(admits[constructor.slots[scope]]):
                for use in body.subtrees():
                    is_other_token = (
                        use.constructor.kind is Kind.TOKEN and use.constructor is not binding.kind
                    )
                    if is_other_token and (name := inspection.parser.token(use.text, binding.kind.form)):
                        program = replaced(replaced(term, (scope,), body), (binding.name,), name)
                        if inspection.printer.parses_back(program, constructor.form):
                            yield program, use
