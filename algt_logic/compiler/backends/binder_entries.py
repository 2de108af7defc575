"""The entries of the table binder/2, which algt_scopes.pl describes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ...grammar.forms import FormSet
from ...grammar.trees import Constructor, Kind
from ...spec import typed
from ...spec.binding import Binding, Path
from ...spec.builtins import BUILTINS, Predicate
from ..encoding import Encoding
from ..prolog import Struct, Term, Var, listed, struct


def binder_entries(spec: typed.Spec, encoding: Encoding) -> dict[Constructor, list[Term]]:
    entries: dict[Constructor, list[Term]] = {}
    for constructor, bindings in spec.binders.items():
        if all(binding.is_flat for binding in bindings):
            entries[constructor] = [
                struct("binds", b.name + 1, listed(scope + 1 for scope in b.scopes)) for b in bindings
            ]
        else:
            entries[constructor] = list(_nested(spec, encoding, bindings))
    for constructor, slot, admitted in _narrow_slots(spec) if spec.is_paper else ():
        functors = ["Number" if c.kind is Kind.NUMBER else encoding.functors[c] for c in sorted(admitted)]
        entries.setdefault(constructor, []).append(struct("takes", slot + 1, listed(map(Struct, functors))))
    return entries


def _nested(spec: typed.Spec, encoding: Encoding, bindings: Sequence[Binding]) -> Iterator[Term]:
    """A region inside another comes later, and has the names of both, so that they hide by position."""
    regions = sorted({region for binding in bindings for region in binding.regions})
    groups = {region: Var(f"Group{number}") for number, region in enumerate(regions, 1)}
    for binding in bindings:
        own = [groups[r] for r in regions if any(_encloses(outer, r) for outer in binding.regions)]
        kind, ways = Struct(encoding.functors[binding.kind]), listed(_ways(spec, encoding, binding))
        yield struct("name_at", _path(encoding, binding.path), kind, ways, listed(own))
    yield from (struct("scope_at", _path(encoding, region), groups[region]) for region in regions)


def _encloses(outer: Path, inner: Path) -> bool:
    return inner[: len(outer)] == outer


def _path(encoding: Encoding, path: Path) -> Term:
    steps = [(Struct(encoding.functors[step.constructor]), step) for step in path]
    return listed(struct("each", f) if step.repeats else struct("at", f, step.slot + 1) for f, step in steps)


def _ways(spec: typed.Spec, encoding: Encoding, binding: Binding) -> Iterator[Term]:
    for constructor in sorted({one for form in binding.holders for one in spec.grammar.admits[form]}):
        if indices := [index for index, form in enumerate(constructor.slots, 1) if form in binding.holders]:
            yield struct("-", Struct(encoding.functors[constructor]), listed(indices))


def _narrow_slots(spec: typed.Spec) -> Iterator[tuple[Constructor, int, FormSet]]:
    """The slots where some `!substitute` of the spec may put a tree that they do not admit."""
    puts = set(_substitutions(spec))
    for constructor in spec.grammar.constructors:
        for slot in spec.open_slots(constructor):
            admitted = spec.grammar.admits[constructor.slots[slot]]
            if any(names & admitted and not values <= admitted for names, values in puts):
                yield constructor, slot, admitted


def has_substitution(spec: typed.Spec) -> bool:
    return any(isinstance(term, typed.Builtin) and _substitutes(term) for term in spec.terms())


def _substitutions(spec: typed.Spec) -> Iterator[tuple[FormSet, FormSet]]:
    """The names that each `!substitute` may replace, and the trees that it may put for them."""
    for terms, sorts in _sorted_terms(spec):
        for term in typed.subterms(terms):
            if isinstance(term, typed.Builtin) and _substitutes(term):
                names, values = (_built_by(spec, sorts, argument) for argument in term.arguments[:2])
                yield names & spec.name_kinds, values


def _substitutes(call: typed.Builtin) -> bool:
    runs = BUILTINS[call.name].runs
    return isinstance(runs, Predicate) and runs.backwards == "substitutes"


def _sorted_terms(spec: typed.Spec) -> Iterator[tuple[list[typed.Term], typed.Sorts]]:
    def terms(*premises: typed.Premise) -> list[typed.Term]:
        return [term for premise in premises for term in typed.terms_of(premise)]

    yield from ((terms(*rule.premises, rule.conclusion), rule.sorts) for rule in spec.rules)
    yield from ((terms(*stated.premises, *stated.alternatives), stated.sorts) for stated in spec.properties)
    for function in spec.functions.values():
        yield from (([*c.patterns, c.body, *terms(*c.where)], c.sorts) for c in function.clauses)


def _built_by(spec: typed.Spec, sorts: Mapping[str, typed.Sort], term: typed.Term) -> FormSet:
    """What may build the tree of a term, or the trees in it if it is a list."""
    grammar = spec.grammar
    match term:
        case typed.Variable():
            built = grammar.admits[sorts[term.name].form]
        case typed.Plugged():
            built = grammar.admits[sorts[term.name].form] | _built_by(spec, sorts, term.hole)
        case typed.Node():
            built = frozenset([term.constructor])
        case typed.Constant():
            built = frozenset([term.tree.constructor])
        case typed.Call():
            built = grammar.admits[spec.functions[term.function].result]
        case typed.Builtin():
            built = term.result
        case typed.Ascribed() | typed.Items() | typed.Repeat() | typed.Splice():
            built = frozenset().union(*(_built_by(spec, sorts, part) for part in typed.parts_of(term)))
        case typed.Wildcard() | typed.Text() | typed.Context() | typed.Hole():
            built = frozenset(grammar.constructors)
    return built.union(*(grammar.admits[one.slots[0]] for one in built if one.is_list and one.slots))
