"""Finds two ways in which a context grammar splits one term: in two proofs, or by the grammar alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, count, islice, product
from typing import NamedTuple

from ..grammar.trees import HOLE, Tree
from ..search.derivations import Derivation
from ..spec import typed
from ..spec.modes import flattened
from ..spec.operands import operands
from .domains.budget import Budget, OverBudgetError
from .domains.matching import part_at
from .domains.paper.extents import subsets_reached
from .domains.paper.guesser import PaperGuesser
from .domains.paper.matching import Matcher, Split
from .domains.suspects import choices_in
from .inspection import Inspection

_STEPS_PER_PROOF = 20_000
_GUESSES_PER_CASE = 16

_Pairs = list[tuple[typed.Term, Tree]]


class Fork(NamedTuple):
    """Two splits of one `term`. `rules` names the rule that applies at each, if rules use the context."""

    context: typed.Subset
    term: Tree
    splits: tuple[Split, Split]
    rules: tuple[str, str] = ("", "")

    @property
    def depth(self) -> int:
        """How many steps the ways to the holes have in common."""
        first, second = (split.path for split in self.splits)
        return next(at for at in count() if first[at : at + 1] != second[at : at + 1])

    @property
    def is_nested(self) -> bool:
        """Whether one hole is inside the other."""
        return any(len(split.path) == self.depth for split in self.splits)


def proved_fork(spec: typed.Spec, first: Derivation, second: Derivation) -> Fork | None:
    """Where two proofs of one goal split a term differently, if the proofs show that they do."""
    assert first.rule
    assert second.rule
    matcher, rules = Matcher(spec, Budget(_STEPS_PER_PROOF)), (first.rule.name, second.rule.name)
    # Two proofs by a rule that has one context, and no other choice, can differ only in its hole.
    must_differ = first.rule is second.rule and len(choices_in(first.rule)) == 1
    with suppress(OverBudgetError, RecursionError):
        ours, theirs = (_splits(spec, matcher, proof) for proof in (first, second))
        for context, term in (key for key in ours if key in theirs):
            pairs = list(product(ours[context, term], theirs[context, term]))
            apart = [(one, other) for one, other in pairs if one.path != other.path]
            if apart and (must_differ or apart == pairs):
                return Fork(spec.subsets[context], term, apart[0], rules)
    return None


def _splits(spec: typed.Spec, matcher: Matcher, proof: Derivation) -> dict[tuple[str, Tree], list[Split]]:
    """For each context grammar and term, the splits that agree with all that the proof shows."""
    rule, relation = proof.rule, proof.relation
    assert rule
    assert relation
    inputs, outputs = (
        [(rule.conclusion.arguments[at], proof.arguments[at]) for at in side]
        for side in (relation.inputs, relation.outputs)
    )
    found = list(matcher.instances(inputs, rule.sorts))
    for premise in () if proof.is_cut else flattened(rule.premises):
        if ways := _instances_of(spec, premise, proof):
            found = [
                more for one in found for way in ways for more in matcher.instances(way, rule.sorts, one)
            ]
    found = [more for one in found for more in matcher.instances(outputs, rule.sorts, one)]
    splits: dict[tuple[str, Tree], list[Split]] = {}
    for one in found:
        for name, split in one.splits.items():
            splits.setdefault((rule.sorts[name].subset or "", one.values[name]), []).append(split)
    return splits


def _instances_of(spec: typed.Spec, premise: typed.Premise, proof: Derivation) -> list[_Pairs]:
    """A premise under `...` has any number of proofs, so each of the same relation may be this one's."""
    if isinstance(premise, typed.Judgement):
        terms = premise.arguments
        proofs = [one for one in proof.premises if one.relation and one.relation.symbol == premise.relation]
    else:
        terms = tuple(term for term, _ in operands(spec, premise))
        proofs = [
            one for one in proof.premises if one.written is premise and isinstance(premise, typed.Equality)
        ]
    return [[pair for pair in zip(terms, one.arguments, strict=True) if _is_whole(pair[1])] for one in proofs]


def _is_whole(tree: Tree) -> bool:
    """A side condition shows some parts only as the text that the rule has."""
    return all(part.constructor is not HOLE for part in islice(tree.subtrees(), _STEPS_PER_PROOF))


def grammar_forks(inspection: Inspection, context: typed.Subset) -> Iterator[Fork]:
    """Terms with two holes side by side. Each holds a term that the grammar does not take for a value."""
    guesser = PaperGuesser(inspection.spec)
    reached = subsets_reached(inspection.spec, [context.name])
    cases = [case for subset in reached if subset.hole for case in subset.cases]
    redex = _stand_in(inspection, guesser.matcher, context, cases)
    for _ in range(_GUESSES_PER_CASE * len(cases)):
        if redex and (term := guesser.with_twice(context, redex)):
            splits = guesser.matcher.splits(context.name, term)
            filled = [split for split in splits if part_at(term, split.path) == redex]
            yield from (Fork(context, term, pair) for pair in combinations(filled, 2))


def _stand_in(
    inspection: Inspection, matcher: Matcher, context: typed.Subset, cases: Sequence[typed.Case]
) -> Tree | None:
    """A small term that no case singles out. One that a case leads into looks most like a redex."""
    trees = inspection.examples.of_set(inspection.spec.grammar.members[context.hole or ""])
    parts = [(part, case.sorts) for case in cases for part in typed.subterms([case.pattern])]
    taken = [
        {tree for tree in trees if matcher.matches(*part, tree)} for part in parts if _is_operand(part[0])
    ]
    values = {tree for some in taken if len(some) < len(trees) for tree in some}
    frames = {typed.facets(case.pattern).constructor for case in cases}

    def strangeness(tree: Tree) -> tuple[bool, ...]:
        top = tree.constructor
        return top not in frames, not top.slots, len(top.parts) == len(top.slots)

    return min((tree for tree in trees if tree not in values), key=strangeness, default=None)


def _is_operand(part: typed.Term) -> bool:
    is_whole = isinstance(part, typed.Variable | typed.Constant | typed.Node)
    return is_whole and not any(isinstance(inner, typed.Hole) for inner in typed.subterms([part]))
