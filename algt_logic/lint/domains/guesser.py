"""Makes up inputs on which rules or clauses may apply. These are guesses; only a proof confirms one.

The input patterns are unified. The premises are then unified with conclusions, to a small depth, which
puts a redex in a context and a well-typed term where one is needed. Small trees fill what is left.
The choices come from a seeded generator, so each run makes the same inputs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from random import Random
from typing import NamedTuple, TypeAlias, TypeVar

from ...grammar.forms import FormSet
from ...grammar.trees import Constructor, Tree
from ...spec import typed
from ...spec.builtins import BUILTINS, Gives
from .budget import Budget, OverBudgetError
from .definitions import Definition
from .examples import Examples
from .sketches import ClashError, Known, Sketch, Unifier, Unknown

_STEPS_PER_GUESS = 1_500
_DEPTHS = 4
_HOLE_LEVELS = 2

RulePair: TypeAlias = tuple[typed.Rule, typed.Rule]
_Item = TypeVar("_Item")


class Guess(NamedTuple):
    """The inputs of a definition, and what its variables may then be."""

    inputs: tuple[Tree, ...]
    values: Mapping[str, Tree]


class Use:
    """One use of a rule or clause: its variables, and the contexts and calls that are still to be met.

    In paper notation it is `at` one element of each `...` around, and knows the `lengths` of sequences.
    A case of a context grammar has something to `fill` its hole.
    """

    def __init__(self, sorts: typed.Sorts, fill: Callable[[Sketch], None] | None = None) -> None:
        self.sorts = sorts
        self.fill = fill
        self.at: tuple[int, ...] = ()
        self.lengths: dict[tuple[str, tuple[int, ...]], int] = {}
        self.variables: dict[str, Sketch] = {}
        self.contexts: list[tuple[str, Sketch, Sketch]] = []
        self.calls: list[tuple[str, list[Sketch], Sketch]] = []


class Guesser:
    def __init__(self, spec: typed.Spec) -> None:
        self.spent = 0
        self._spec = spec
        self._grammar = spec.grammar
        self._anything = frozenset(spec.grammar.constructors)
        self._rules = {symbol: spec.forward_rules(symbol) for symbol in spec.relations}
        self._examples = Examples(spec.grammar)
        self._facets: dict[int, typed.Facets] = {}
        self._random = Random(0)
        self._budget = Budget(_STEPS_PER_GUESS)
        self._unifier = Unifier(self._budget)

    def heads_may_unify(self, pair: RulePair) -> bool:
        self._restart()
        try:
            with suppress(OverBudgetError):
                self._heads(pair)
        except ClashError:
            return False
        return True

    def for_both(self, pair: RulePair, turn: int) -> tuple[Tree, ...] | None:
        fill = self._restart(turn)
        with suppress(ClashError, OverBudgetError):
            inputs, uses = self._heads(pair)
            for index in self._shuffled([0, 1]):
                self._meet(uses[index], pair[index].premises, turn % _DEPTHS)
            return tuple(map(fill, inputs))
        return None

    def for_one(self, definition: Definition, narrowed: Mapping[str, FormSet], turn: int) -> Guess | None:
        """The variables in `narrowed` get trees of those constructors."""
        fill, use = self._restart(turn), Use(definition.source.sorts)
        use.variables.update({name: Unknown(trees) for name, trees in narrowed.items()})
        inputs = [Unknown(trees) for trees in definition.places]
        with suppress(ClashError, OverBudgetError):
            for pattern, sketch in zip(definition.patterns, inputs, strict=True):
                self._fit(use, pattern, sketch)
            self._meet(use, definition.premises, turn % _DEPTHS)
            return Guess(tuple(map(fill, inputs)), {name: fill(s) for name, s in use.variables.items()})
        return None

    def _restart(self, turn: int = 0) -> Callable[[Sketch], Tree]:
        """Gives what makes trees of sketches. Early turns make the smallest, for the clearest report."""
        self._unifier.undo(0)
        self.spent += _STEPS_PER_GUESS - self._budget.left
        self._budget.left = _STEPS_PER_GUESS
        return partial(self._unifier.filled, fill=cache(partial(self._filling, reach=2 + turn)))

    def _heads(self, pair: RulePair) -> tuple[list[Sketch], list[Use]]:
        relation = self._spec.relations[pair[0].conclusion.relation]
        inputs: list[Sketch] = [Unknown(self._grammar.members[form]) for form in relation.input_forms]
        return inputs, [self._head(rule, inputs) for rule in pair]

    def _head(self, rule: typed.Rule, inputs: Sequence[Sketch]) -> Use:
        use, relation = Use(rule.sorts), self._spec.relations[rule.conclusion.relation]
        for index, sketch in zip(relation.inputs, inputs, strict=True):
            self._fit(use, rule.conclusion.arguments[index], sketch)
        for premise in rule.premises:
            if isinstance(premise, typed.Membership) and isinstance(premise.term, typed.Variable):
                self._fit(use, premise.term, Unknown(self._grammar.members[premise.form]))
        return use

    def _fit(self, use: Use, term: typed.Term, sketch: Sketch) -> None:
        """Makes `sketch` an instance of `term`."""
        self._budget.spend()
        said = self._facets.get(id(term)) or self._facets.setdefault(id(term), typed.facets(term))
        for form in said.forms:
            self._unifier.narrow(sketch, self._grammar.members[form])
            self._budget.spend()
        if said.name and said.name not in use.variables:
            use.variables[said.name] = sketch
            if said.hole:
                use.contexts.append((said.name, sketch, self._sketch(use, said.hole)))
        elif said.name and not said.hole:
            self._unifier.unify(use.variables[said.name], sketch)
        elif said.leaf:
            self._unifier.unify(sketch, Known(said.leaf.constructor, (), said.leaf.value))
        elif said.constructor:
            for child, part in zip(said.children, self._opened(sketch, said.constructor), strict=True):
                self._fit(use, child, part)
        elif isinstance(call := said.computed, typed.Call):
            use.calls.append((call.function, [self._sketch(use, a) for a in call.arguments], sketch))
        elif isinstance(call, typed.Builtin):
            if BUILTINS[call.name].gives is Gives.ERROR:
                raise ClashError
            self._unifier.narrow(sketch, call.result)

    def _sketch(self, use: Use, term: typed.Term) -> Sketch:
        sketch = Unknown(self._anything)
        self._fit(use, term, sketch)
        return sketch

    def _opened(self, sketch: Sketch, constructor: Constructor) -> tuple[Sketch, ...]:
        known = self._unifier.resolved(sketch)
        if isinstance(known, Known):
            if known.constructor is not constructor:
                raise ClashError
            return known.children
        children = tuple(Unknown(self._grammar.admits[slot]) for slot in constructor.slots)
        self._unifier.unify(known, Known(constructor, children))
        return children

    def _meet(self, use: Use, premises: Iterable[typed.Premise], depth: int) -> None:
        """Narrows the sketches towards inputs that meet the premises. Past `depth`, they are left to luck."""
        for premise in premises:
            self._meet_one(use, premise, depth)
        self._place_holes(use, only_known=False)
        while use.calls:
            self._call(*use.calls.pop(), depth)

    def _meet_one(self, use: Use, premise: typed.Premise, depth: int) -> None:
        sketches = [self._sketch(use, term) for term in typed.terms_of(premise)]
        if isinstance(premise, typed.Membership):
            self._unifier.narrow(sketches[0], self._grammar.members[premise.form])
        elif isinstance(premise, typed.Equality):
            self._unifier.unify(*sketches)
        elif isinstance(premise, typed.Judgement):
            self._place_holes(use, only_known=True)
            self._derive(premise.relation, sketches, depth)

    def _derive(self, symbol: str, arguments: Sequence[Sketch], depth: int) -> None:
        relation = self._spec.relations[symbol]

        def apply(rule: typed.Rule) -> None:
            use = self._head(rule, [arguments[index] for index in relation.inputs])
            for index in relation.outputs:
                self._fit(use, rule.conclusion.arguments[index], arguments[index])
            self._meet(use, rule.premises, depth - 1)

        for index in relation.inputs:
            self._unifier.narrow(arguments[index], self._grammar.members[relation.forms[index]])
        if depth >= 0:
            rules = self._shuffled(self._rules[symbol])
            if depth == 0:
                rules.sort(key=lambda rule: any(isinstance(p, typed.Judgement) for p in rule.premises))
            self._first(partial(apply, rule) for rule in rules)

    def _call(self, function: str, arguments: Sequence[Sketch], result: Sketch, depth: int) -> None:
        def apply(clause: typed.Clause) -> None:
            use = Use(clause.sorts)
            for term, sketch in zip((*clause.patterns, clause.body), (*arguments, result), strict=True):
                self._fit(use, term, sketch)
            self._meet(use, clause.where, depth - 1)

        if depth >= 0:
            self._first(partial(apply, c) for c in self._shuffled(self._spec.functions[function].clauses))

    def _place_holes(self, use: Use, only_known: bool) -> None:
        """A hole is placed before its premises if its tree has a shape already, and else once it has one."""
        contexts, use.contexts = use.contexts, []
        for name, whole, hole in contexts:
            if only_known and isinstance(self._unifier.resolved(whole), Unknown):
                use.contexts.append((name, whole, hole))
            else:
                self._place(whole, hole, _HOLE_LEVELS)

    def _place(self, whole: Sketch, hole: Sketch, levels: int) -> None:
        """Puts the hole at a proper part of `whole`, which may grow by some `levels` to have one."""
        parts = list(self._unifier.parts(whole))
        at = [partial(self._unifier.unify, part, hole) for part in parts[1:]]
        unknowns = [part for part in parts if isinstance(part, Unknown) and levels]
        below = [partial(self._grow, part, hole, levels) for part in unknowns]
        self._first(self._shuffled([*at, *below]))

    def _grow(self, unknown: Unknown, hole: Sketch, levels: int) -> None:
        def place_in(constructor: Constructor) -> None:
            self._opened(unknown, constructor)
            self._place(unknown, hole, levels - 1)

        self._first(partial(place_in, c) for c in self._shuffled(sorted(unknown.trees)) if c.slots)

    def _first(self, attempts: Iterable[Callable[[], None]]) -> None:
        """Commits to the first attempt that does not clash."""
        mark = self._unifier.mark()
        for attempt in attempts:
            try:
                return attempt()
            except ClashError:
                self._unifier.undo(mark)
        raise ClashError

    def _filling(self, unknown: Unknown, reach: int) -> Tree:
        trees = self._candidates(unknown)[:reach]
        if not trees:
            raise ClashError
        return trees[self._below(len(trees))]

    def _candidates(self, unknown: Unknown) -> list[Tree]:
        return self._examples.of_set(unknown.trees)

    def _below(self, bound: int) -> int:
        return int(self._random.random() * bound)

    def _shuffled(self, items: Iterable[_Item]) -> list[_Item]:
        # Of all that a generator offers, only `random` is promised to stay the same between Pythons.
        return sorted(items, key=lambda _: self._random.random())
