"""The inputs on which two rules may both apply."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, islice
from typing import NamedTuple

from ...grammar.trees import Tree
from ...spec import typed
from .guesser import Guesser, RulePair

_STEPS = 180_000
_MOST_PAIRS = 20_000
_GUESSES_PER_PAIR = 96
_MOST_GOALS = 1_200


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
        if relation.outputs:
            yield from combinations([rule for rule in spec.rules_of(symbol) if not rule.unbound], 2)


def suspects(spec: typed.Spec, pairs: Iterable[RulePair]) -> Suspects:
    """Each pair gets a guess in turn, so that all get their share of the bounds."""
    guesser, waiting = Guesser(spec), iter(pairs)
    fitting = [pair for pair in islice(waiting, _MOST_PAIRS) if guesser.heads_may_unify(pair)]
    found: dict[tuple[str, tuple[Tree, ...]], Suspect] = {}
    last_step, tried = guesser.spent + _STEPS, 0
    while tried < _GUESSES_PER_PAIR * len(fitting) and guesser.spent < last_step and len(found) < _MOST_GOALS:
        turn, index = divmod(tried, len(fitting))
        first, second = pair = fitting[index]
        if (inputs := guesser.for_both(pair, turn)) is not None:
            symbol = first.conclusion.relation
            found.setdefault((symbol, inputs), Suspect(symbol, inputs, (first.number, second.number)))
        tried += 1
    unexamined = {first.conclusion.relation: None for rest in (fitting[tried:], waiting) for first, _ in rest}
    return Suspects(list(found.values()), list(unexamined))
