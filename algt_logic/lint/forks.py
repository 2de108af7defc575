"""Finds two ways in which a context grammar splits one term: in two proofs, or by the grammar alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, product
from typing import NamedTuple

from ..grammar.trees import Tree
from ..search.derivations import Derivation
from ..spec import typed
from ..spec.modes import flattened
from .domains.budget import Budget, OverBudgetError
from .domains.matching import part_at
from .domains.paper.extents import subsets_reached
from .domains.paper.guesser import PaperGuesser
from .domains.paper.matching import Matcher, Split
from .inspection import Inspection

_STEPS_PER_PROOF = 20_000
_GUESSES_PER_CASE = 16


class Fork(NamedTuple):
    """Two splits of one `term`. `rules` names the rule that applies at each, if rules use the context."""

    context: typed.Subset
    term: Tree
    splits: tuple[Split, Split]
    rules: tuple[str, str] = ("", "")


def proved_fork(spec: typed.Spec, first: Derivation, second: Derivation) -> Fork | None:
    """Where two proofs of one goal split a term differently, if the proofs show that they do."""
    matcher = Matcher(spec, Budget(_STEPS_PER_PROOF))
    with suppress(OverBudgetError, RecursionError):
        for ours, theirs in product(_splits(matcher, first), _splits(matcher, second)):
            if (ours.context, ours.term) == (
                theirs.context,
                theirs.term,
            ) and ours.split.path != theirs.split.path:
                splits, rules = (ours.split, theirs.split), (ours.rule, theirs.rule)
                return Fork(spec.subsets[ours.context], ours.term, splits, rules)
    return None


class _Use(NamedTuple):
    rule: str
    context: str
    term: Tree
    split: Split


def _splits(matcher: Matcher, proof: Derivation) -> Iterator[_Use]:
    """Each context of the rule whose hole the proof settles."""
    rule, relation = proof.rule, proof.relation
    assert rule
    assert relation
    inputs, outputs = (
        [(rule.conclusion.arguments[at], proof.arguments[at]) for at in side]
        for side in (relation.inputs, relation.outputs)
    )
    found = list(matcher.instances(inputs, rule.sorts))
    for premise in () if proof.is_cut else flattened(rule.premises):
        if isinstance(premise, typed.Judgement | typed.Equality):
            ways = [
                [*zip(typed.terms_of(premise), one.arguments, strict=True)] for one in _proofs(premise, proof)
            ]
            found = [
                more for one in found for way in ways for more in matcher.instances(way, rule.sorts, one)
            ]
    found = [more for one in found for more in matcher.instances(outputs, rule.sorts, one)]
    for name, split in found[0].splits.items() if found else ():
        if all(one.splits[name].path == split.path for one in found):
            yield _Use(rule.name, rule.sorts[name].subset or "", found[0].values[name], split)


def _proofs(premise: typed.Judgement | typed.Equality, proof: Derivation) -> list[Derivation]:
    """A premise under `...` has any number of proofs, so each of the same relation may be this one's."""
    if isinstance(premise, typed.Equality):
        return [one for one in proof.premises if one.written is premise]
    return [one for one in proof.premises if one.relation and one.relation.symbol == premise.relation]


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
