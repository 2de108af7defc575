"""Finds inputs on which a rule, clause or property really applies, for a warning to show."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ..grammar.forms import FormSet
from ..grammar.trees import Tree
from ..search.derivations import Derivation, side_condition
from ..spec import typed
from .domains.budget import Budget
from .domains.definitions import Definition
from .domains.guesser import Guess, Guesser
from .domains.interpreter import Interpreter
from .domains.matching import Match, matches
from .domains.paper.coverage import coverer_for
from .domains.paper.guesser import guesser_for
from .domains.paper.matching import Matcher
from .domains.shapes import exactly
from .inspection import Inspection

_TURNS = 32
_MOST_RUNS = 1_500
_MOST_NODES = 500
_STEPS_PER_CALL = 20_000


class Witness(NamedTuple):
    """A definition gave `outputs` for `inputs`, by one of the `matches`. `text` says so in a few words."""

    inputs: tuple[Tree, ...]
    outputs: tuple[Tree, ...]
    matches: list[Match]
    text: str


class Witnesses:
    def __init__(self, inspection: Inspection) -> None:
        self._inspection = inspection
        self._spec = inspection.spec
        self._runs = Budget(_MOST_RUNS)

    def guesses(self, definition: Definition, narrowed: Mapping[str, FormSet]) -> Iterator[Guess]:
        seen: set[tuple[Tree, ...]] = set()
        # The inputs of a property in paper notation are sequences and contexts too, which have no one tree.
        for turn in range(_TURNS if definition.owner or not self._spec.is_paper else 0):
            guess = self._guesser.for_one(definition, narrowed, turn)
            if guess and guess.inputs not in seen:
                seen.add(guess.inputs)
                yield guess

    def of(self, definition: Definition, narrowed: Mapping[str, FormSet]) -> Iterator[Witness]:
        """The guesses that a run confirms. They end early, with a note, if a run cannot be made."""
        with self._inspection.guard(definition.title):
            for guess in self.guesses(definition, narrowed):
                self._runs.spend()
                if (witness := self._confirmed(definition, guess)) and witness.matches and _is_small(witness):
                    yield witness

    def with_value(
        self, definition: Definition, name: str, trees: FormSet, is_wanted: Callable[[Tree], bool]
    ) -> str | None:
        """Words for a run in which the variable `name` is a wanted tree of one of these constructors."""
        for witness in self.of(definition, {name: trees}):
            values = [match.values.get(name) for match in witness.matches]
            if values[0] and all(value and is_wanted(value) for value in values):
                return f"with {name} = {self._inspection.text(values[0])}, {witness.text}"
        return None

    def judgement(self, relation: typed.Relation, arguments: Sequence[Tree]) -> str:
        texts = list(map(self._inspection.text, arguments, relation.forms))
        return relation.text(texts)

    def _confirmed(self, definition: Definition, guess: Guess) -> Witness | None:
        if isinstance(definition.owner, typed.Relation):
            return self._by_rule(definition, definition.owner, guess.inputs)
        if isinstance(definition.owner, typed.Function):
            return self._by_clause(definition, definition.owner, guess.inputs)
        return self._by_property(definition, guess)

    def _by_rule(
        self, rule: Definition, relation: typed.Relation, inputs: tuple[Tree, ...]
    ) -> Witness | None:
        for proof in self._inspection.trials.prove(relation, inputs, 100 * (1 + len(rule.premises))):
            if proof.rule is rule.source and not proof.is_cut:
                text = f"{rule.title} proves {self.judgement(relation, proof.arguments)}"
                return Witness(inputs, proof.outputs, self._matches(rule, inputs, proof.premises), text)
        return None

    def _by_clause(
        self, clause: Definition, function: typed.Function, inputs: tuple[Tree, ...]
    ) -> Witness | None:
        self._interpreter.budget.left, row = _STEPS_PER_CALL, tuple(map(exactly, inputs))
        takers = []
        for other in function.clauses:
            attempt = self._interpreter.attempt(other, row)
            takers += [] if attempt.taken is None else [other]
            if attempt.is_final:
                break
        # A result does not tell which clause gave it, so no other clause may be in question.
        if takers != [clause.source] or not (result := self._inspection.trials.apply(function.name, inputs)):
            return None
        arguments = ", ".join(map(self._inspection.text, inputs, function.parameters))
        text = f"{function.name}({arguments}) gives {self._inspection.text(result, function.result)}"
        return Witness(inputs, (result,), self._matches(clause, inputs, ()), text)

    def _by_property(self, stated: Definition, guess: Guess) -> Witness | None:
        proofs, shown = [], []
        for premise in stated.premises:
            if isinstance(premise, typed.Judgement):
                relation = self._spec.relations[premise.relation]
                inputs = _built([premise.arguments[index] for index in relation.inputs], guess.values)
                found = () if inputs is None else self._inspection.trials.prove(relation, inputs)
                if len(found) != 1:
                    return None
                proofs.append(found[0])
                shown.append(self.judgement(relation, found[0].arguments))
            elif (given := _built(typed.terms_of(premise), guess.values)) and self._holds(premise, given):
                proofs.append(side_condition(self._spec, premise, given))
            else:
                return None
        text = f"{stated.title} counts {', and '.join(shown) or 'that case'}"
        return Witness(guess.inputs, (), self._matches(stated, guess.inputs, proofs), text)

    def _holds(self, condition: typed.Premise, given: Sequence[Tree]) -> bool:
        if isinstance(condition, typed.Equality):
            return given[0] == given[1]
        return (
            isinstance(condition, typed.Membership)
            and given[0].constructor in self._spec.grammar.members[condition.form]
        )

    def _matches(
        self, definition: Definition, inputs: Sequence[Tree], proofs: Sequence[Derivation]
    ) -> list[Match]:
        pairs = list(zip(definition.patterns, inputs, strict=True))
        if self._spec.is_paper:
            instances = Matcher(self._spec, Budget(_STEPS_PER_CALL)).instances(pairs, definition.source.sorts)
            return [
                Match(values, {n: split.path for n, split in splits.items()}) for values, splits in instances
            ]
        for premise, proof in zip(definition.premises, proofs, strict=True):
            pairs += zip(typed.terms_of(premise), proof.arguments, strict=True)
        return list(matches(self._spec, pairs))

    @cached_property
    def _guesser(self) -> Guesser:
        return guesser_for(self._spec)

    @cached_property
    def _interpreter(self) -> Interpreter:
        return coverer_for(self._spec, Budget(0)).interpreter


def _is_small(witness: Witness) -> bool:
    """A short proof can give a tree that shares its parts, and is too large to walk."""
    trees = [*witness.outputs, *witness.matches[0].values.values()]
    return not any(next(islice(tree.subtrees(), _MOST_NODES, None), None) for tree in trees)


def _built(terms: Sequence[typed.Term], values: Mapping[str, Tree]) -> tuple[Tree, ...] | None:
    """None if it takes a call or a context to build the trees."""
    trees = []
    for said in map(typed.facets, terms):
        tree = values[said.name] if said.name and not said.hole else said.leaf
        if said.constructor and (children := _built(said.children, values)) is not None:
            tree = Tree(said.constructor, children)
        if tree is None:
            return None
        trees.append(tree)
    return tuple(trees)
