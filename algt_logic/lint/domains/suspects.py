"""The inputs on which two rules may both apply, or one rule in two ways."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, islice
from typing import NamedTuple

from ...grammar.trees import Tree
from ...spec import typed
from ...support.source import Span
from .guesser import RulePair
from .paper.guesser import PaperGuesser, guesser_for

_STEPS = 180_000
_PAPER_STEPS = _STEPS // 2
"""Paper notation has two searches."""
_MOST_PAIRS = 20_000
_GUESSES_PER_PAIR = 96
_MOST_GOALS = 1_200
_GUESSES_PER_CASE = 24
_TURNS = 12


class Suspect(NamedTuple):
    """`rules` has the numbers of the pair that the inputs were first made for."""

    relation: str
    inputs: tuple[Tree, ...]
    rules: tuple[int, int]


class Suspects(NamedTuple):
    """`unexamined` has the relations in which some pair did not get a single guess."""

    found: list[Suspect]
    unexamined: list[str]


def rule_pairs(spec: typed.Spec) -> Iterator[RulePair]:
    """The pairs that could give different outputs."""
    for symbol, relation in spec.relations.items():
        if relation.promises_one:
            rules = spec.forward_rules(symbol)
            yield from (
                (rule, rule) for rule in rules if choices_in(rule) or _takes_many(spec, rule.premises)
            )
            yield from combinations(rules, 2)


def _takes_many(spec: typed.Spec, premises: Iterable[typed.Premise]) -> bool:
    return any(
        spec.relations[one.relation].many
        if isinstance(one, typed.Judgement)
        else isinstance(one, typed.Each) and _takes_many(spec, [one.premise])
        for one in premises
    )


def choices_in(rule: typed.Rule) -> set[str | Span]:
    """What may let a rule apply in several ways: its contexts, and its lists with several runs."""
    terms = list(
        typed.subterms(t for claim in (rule.conclusion, *rule.premises) for t in typed.terms_of(claim))
    )
    return {
        *(term.name for term in terms if isinstance(term, typed.Plugged)),
        *(
            term.span
            for term in terms
            if isinstance(term, typed.Items) and sum(map(typed.is_run, term.items)) > 1
        ),
        *(term.span for term in terms if isinstance(term, typed.Repeat) and typed.is_run(term.term)),
    }


def contexts_in(spec: typed.Spec, sorts: typed.Sorts) -> set[str]:
    return {sort.subset for sort in sorts.values() if sort.subset and spec.subsets[sort.subset].hole}


def split_suspects(spec: typed.Spec) -> list[Suspect]:
    """Inputs in which rules that share a context grammar may each find a redex of their own."""
    pairs = [
        (first, second)
        for first, second in islice(rule_pairs(spec) if spec.subsets else (), _MOST_PAIRS)
        if contexts_in(spec, first.sorts) & contexts_in(spec, second.sorts)
    ]
    if not pairs:
        return []
    guesser, found = PaperGuesser(spec), {}
    cases = sum(len(subset.cases) for subset in spec.subsets.values() if subset.hole)
    for tried in range(max(_GUESSES_PER_CASE * cases, _TURNS * len(pairs))):
        if guesser.spent >= _PAPER_STEPS:
            break
        turn, index = divmod(tried, len(pairs))
        first, second = pairs[index]
        if (inputs := guesser.with_two_holes(pairs[index], turn % _TURNS)) is not None:
            symbol = first.conclusion.relation
            found[symbol, inputs] = Suspect(symbol, inputs, (first.number, second.number))
    return list(found.values())


def suspects(spec: typed.Spec, pairs: Iterable[RulePair]) -> Suspects:
    """Each pair gets a guess in turn, so that all get their share of the bounds."""
    guesser, waiting = guesser_for(spec), iter(pairs)
    fitting = [pair for pair in islice(waiting, _MOST_PAIRS) if guesser.heads_may_unify(pair)]
    found: dict[tuple[str, tuple[Tree, ...]], Suspect] = {}
    last_step, tried = guesser.spent + (_PAPER_STEPS if spec.is_paper else _STEPS), 0
    while tried < _GUESSES_PER_PAIR * len(fitting) and guesser.spent < last_step and len(found) < _MOST_GOALS:
        turn, index = divmod(tried, len(fitting))
        first, second = pair = fitting[index]
        if (inputs := guesser.for_both(pair, turn)) is not None:
            symbol = first.conclusion.relation
            found.setdefault((symbol, inputs), Suspect(symbol, inputs, (first.number, second.number)))
        tried += 1
    unexamined = {first.conclusion.relation: None for rest in (fitting[tried:], waiting) for first, _ in rest}
    return Suspects(list(found.values()), list(unexamined))
