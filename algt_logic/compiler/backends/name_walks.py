"""The walk by which prolog/core/algt_substitution.pl finds the names in a tree, with a clause for each
choice.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...grammar.trees import Constructor
from ...spec.typed import Spec
from ..encoding import Encoding
from ..prolog import TRUE, Clause, Struct, Term, Var, if_else, listed, numbered, struct, unify
from .binder_entries import binder_entries, has_substitution

_WALK, _NEW, _IS_CHANGED = Var("Walk"), Var("New"), Var("IsChanged")


def name_walk(spec: Spec, encoding: Encoding) -> Iterator[Clause]:
    """'names mapped'(+Tree, +Walk, -New) fails if nothing changes, so that such a subtree stays shared."""
    if not has_substitution(spec):
        return
    entries = binder_entries(spec, encoding)
    for constructor in spec.grammar.constructors:
        own = entries.get(constructor, [])
        if constructor in spec.name_kinds:
            yield _passed_on("name mapped", encoding.node(constructor, [Var("Text")]))
        elif any(isinstance(entry, Struct) and entry.name != "binds" for entry in own):
            yield _passed_on(
                "view mapped", encoding.node(constructor, numbered("Part", len(constructor.slots)))
            )
        elif constructor.slots:
            yield from _flat_clause(spec, encoding, constructor)


def _passed_on(predicate: str, tree: Term) -> Clause:
    return Clause(struct("names mapped", tree, _WALK, _NEW), (struct(predicate, _WALK, tree, _NEW),))


def _flat_clause(spec: Spec, encoding: Encoding, constructor: Constructor) -> Iterator[Clause]:
    bindings = spec.binders.get(constructor, ())
    old = numbered("Part", len(constructor.slots))
    new, visits = list(old), list[tuple[list[Term], Term]]()
    for slot in sorted({*range(len(old))} - {binding.name for binding in bindings}):
        new[slot] = Var(f"New{slot + 1}")
        frame = [struct("-", old[b.name], b.name + 1) for b in reversed(bindings) if slot in b.scopes]
        visit: list[Term] = (
            [struct("scope mapped", _WALK, listed(frame), old[slot], new[slot])]
            if frame
            else [struct("compound", old[slot]), struct("names mapped", old[slot], _WALK, new[slot])]
        )
        visits.append((visit, unify(new[slot], old[slot])))
    if visits:
        *earlier, (last, stays) = visits
        body: list[Term] = [if_else(visit, [unify(_IS_CHANGED, TRUE)], [kept]) for visit, kept in earlier]
        either_way = if_else([struct("var", _IS_CHANGED)], last, [if_else(last, [TRUE], [stays])])
        head = struct("names mapped", encoding.node(constructor, old), _WALK, encoding.node(constructor, new))
        yield Clause(head, (*body, either_way) if earlier else tuple(last))
