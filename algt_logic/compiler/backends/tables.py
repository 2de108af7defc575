"""Facts about the grammar, which generated clauses and the runtime look up."""

from __future__ import annotations

from collections.abc import Iterator

from ...grammar.forms import FormSet
from ...grammar.samples import sample_tokens
from ...grammar.trees import Kind
from ...spec.typed import Spec
from ..encoding import Encoding
from ..prolog import CUT, NIL, Clause, Struct, Var, fact, listed, numbered, struct
from .binder_entries import binder_entries
from .name_walks import name_walk
from .predicates import form_predicate

_CHILD, _NEW, _TREE, _FILLED = Var("Child"), Var("New"), Var("Tree"), Var("Filled")


def form_checks(spec: Spec, encoding: Encoding) -> Iterator[Clause]:
    for form, members in spec.grammar.members.items():
        yield from constructor_checks(form_predicate(form), members, encoding)


def constructor_checks(name: str, trees: FormSet, encoding: Encoding) -> Iterator[Clause]:
    # The clause for numbers fits any tree, so in any later place it would leave a choice point.
    for constructor in sorted(trees, key=lambda one: (one.kind is not Kind.NUMBER, one)):
        if constructor.kind is Kind.NUMBER:
            yield Clause(struct(name, _TREE), (struct("integer", _TREE), CUT))
        else:
            yield fact(name, encoding.shape(constructor))


def plug_clauses(spec: Spec, encoding: Encoding) -> Iterator[Clause]:
    """'plug tree'(+Path, +Tree, +New, -Filled), with one step predicate for each child index."""
    path, index = Var("Path"), Var("Index")
    yield fact("plug tree", NIL, _TREE, _NEW, _NEW)
    step = struct("plug child", _TREE, index, path, _NEW, _FILLED)
    yield Clause(struct("plug tree", listed([index], path), _TREE, _NEW, _FILLED), (step,))
    for tree, number, child, new, filled in (frame.head.arguments for frame in frames(spec, encoding)):
        head = struct("plug child", tree, number, path, _FILLED, filled)
        yield Clause(head, (CUT, struct("plug tree", path, child, _FILLED, new)))


def frames(spec: Spec, encoding: Encoding) -> Iterator[Clause]:
    """frame(?Tree, ?Index, ?Child, ?New, ?Filled): Filled is Tree with New for its Child at Index.

    A name at the place where it binds has no frame, so it is no hole of a context.
    """
    for constructor in spec.grammar.constructors:
        others = numbered("Part", len(constructor.slots))
        for index in spec.open_slots(constructor):
            before, after = others[:index], others[index + 1 :]
            tree, filled = (encoding.node(constructor, [*before, v, *after]) for v in (_CHILD, _NEW))
            yield fact("frame", tree, index + 1, _CHILD, _NEW, filled)


def tree_facts(spec: Spec, encoding: Encoding) -> Iterator[Clause]:
    """The tables that the builtins look up."""
    for table in (_written_parts, _binders, name_walk, _token_samples):
        yield from table(spec, encoding)


def _written_parts(spec: Spec, encoding: Encoding) -> Iterator[Clause]:
    """written(?Tree, ?Parts): the keywords, as strings, and the children of a choice."""
    for constructor in spec.grammar.constructors:
        if constructor.kind is Kind.CHOICE:
            parts = [p.text if p.is_keyword else Var(f"Part{i}") for i, p in enumerate(constructor.parts, 1)]
            children = [part for part in parts if isinstance(part, Var)]
            yield fact("written", encoding.node(constructor, children), listed(parts))


def _binders(spec: Spec, encoding: Encoding) -> Iterator[Clause]:
    """binder(?Tree, ?Entries) and name_kind(?Name), as algt_scopes.pl reads them."""
    for constructor, entries in binder_entries(spec, encoding).items():
        yield fact("binder", encoding.shape(constructor), listed(entries))
    for kind in sorted(spec.name_kinds):
        yield fact("name_kind", encoding.shape(kind))


def _token_samples(spec: Spec, encoding: Encoding) -> Iterator[Clause]:
    """samples(?Functor, ?Texts, ?Growth) for each kind of token, and keyword(?Text)."""
    for constructor, samples in sample_tokens(spec.grammar).items():
        functor = Struct(encoding.functors[constructor])
        yield fact("samples", functor, listed(samples.texts), Struct(samples.growth))
    for keyword in sorted(spec.grammar.keywords):
        if keyword[:1].isalpha():
            yield fact("keyword", keyword)
