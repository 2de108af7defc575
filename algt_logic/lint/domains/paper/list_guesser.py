"""The guesser's part for metavariables, subsets and lists. The length of each run is one more guess."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, partial

from ....grammar.forms import FormSet, ListShape
from ....grammar.trees import Tree
from ....spec import typed
from ....spec.modes import uses
from ..budget import Budget
from ..guesser import Guesser, RulePair, Use
from ..shapes import Shape
from ..sketches import Known, Sketch, Unifier, Unknown
from .examples import PaperExamples
from .matching import Matcher

_HEAD_GUESSES = 8
_EXAMPLES = 6
_MATCHING_STEPS = 1_000_000
_LENGTHS = (0, 0, 0, 1, 1, 1, 2, 2)
"""How many more elements than it must a run takes."""


class ListGuesser(Guesser):
    _examples: PaperExamples

    def __init__(self, spec: typed.Spec) -> None:
        super().__init__(spec)
        self.matcher = Matcher(spec, Budget(_MATCHING_STEPS))
        self._examples = PaperExamples(spec)
        self._extents = self._examples.shapes.extents
        self._unifier = Unifier(self._budget, self._fit_subset)
        self._tops = cache(lambda sort: self._extents.of_sort(sort).constructors)
        self._members = cache(self._find_members)

    def heads_may_unify(self, pair: RulePair) -> bool:
        """One clash may be down to the lengths that were guessed."""
        may_unify = super().heads_may_unify
        return any(may_unify(pair) for _ in range(_HEAD_GUESSES))

    def _heads(self, pair: RulePair) -> tuple[list[Sketch], list[Use]]:
        """Either rule may be the one that settles the lengths."""
        if self._below(2):
            return super()._heads(pair)
        inputs, found = super()._heads((pair[1], pair[0]))
        return inputs, found[::-1]

    def _head(self, rule: typed.Rule, inputs: Sequence[Sketch]) -> Use:
        use, relation = super()._head(rule, inputs), self._spec.relations[rule.conclusion.relation]
        for index, sketch in zip(relation.inputs, inputs, strict=True):
            if index in relation.subsets:
                self._fit_sort(typed.Sort(relation.forms[index], relation.subsets[index]), sketch)
        return use

    def _fit(self, use: Use, term: typed.Term, sketch: Sketch) -> None:
        if isinstance(term, typed.Variable):
            self._budget.spend()
            sort = use.sorts[term.name]
            name = f"{term.name}{use.at[: sort.depth] or ''}"
            # The metavariables of a case stand only once, and it may be tried at several places.
            if use.fill is None and name in use.variables:
                self._unifier.unify(use.variables[name], sketch)
            else:
                use.variables[name] = sketch
                self._fit_sort(sort, sketch)
        elif isinstance(term, typed.Items):
            self._fit_list(use, term, sketch)
        else:
            super()._fit(use, term, sketch)

    def _fit_sort(self, sort: typed.Sort, sketch: Sketch) -> None:
        self._unifier.narrow(sketch, self._tops(sort))
        if sort.subset:
            self._unifier.require(sketch, sort.subset)

    def _fit_subset(self, known: Known, subset: str) -> None:
        pairs = zip(self._spec.subsets[subset].cases, self._extents.of_cases(subset), strict=True)
        cases = [case for case, extent in pairs if known.constructor in extent.constructors]
        self._first(
            partial(self._fit, Use(case.sorts, lambda _: None), case.pattern, known)
            for case in self._shuffled(cases)
        )

    def _fit_list(self, use: Use, term: typed.Items, sketch: Sketch) -> None:
        shape, cells = term.shape, self._grammar.cell_and_end
        self._unifier.narrow(sketch, self._grammar.admits[shape.name])
        for index, item in enumerate(term.items):
            later = term.items[index + 1 :]
            if isinstance(item, typed.Splice) and not later and cells(item.shape) == cells(shape):
                self._fit(use, item.term, sketch)
                return
            sketch = self._fit_item(use, item, shape, sketch, later)
        self._opened(sketch, cells(shape)[1])

    def _fit_item(
        self, use: Use, item: typed.Term, shape: ListShape, sketch: Sketch, later: Sequence[typed.Term]
    ) -> Sketch:
        """Fits the start of a list, and gives its rest."""
        cell = self._grammar.cell_and_end(shape)[0]
        if isinstance(item, typed.Repeat):
            for _ in self._turns(use, [item.term], self._length(sketch, later)):
                sketch = self._fit_item(use, item.term, shape, sketch, [item, *later])
        elif isinstance(item, typed.Splice):
            run, (own_cell, own_end) = self._sketch(use, item.term), self._grammar.cell_and_end(item.shape)
            known, is_ended = self._spine(run)
            for _ in range(known if is_ended else max(known, self._length(sketch, later))):
                (ours, run), (theirs, sketch) = self._opened(run, own_cell), self._opened(sketch, cell)
                self._unifier.unify(ours, theirs)
            self._opened(run, own_end)
        else:
            element, sketch = self._opened(sketch, cell)
            self._fit(use, item, element)
        return sketch

    def _turns(self, use: Use, terms: Sequence[typed.Term], guess: int) -> Iterator[None]:
        """Steps through the sequences in the terms. Their length is the `guess`, unless one has a length."""
        outer = use.at
        keys = [
            (name, outer) for name in uses(terms) if use.fill is None and use.sorts[name].depth > len(outer)
        ]
        length = next((use.lengths[key] for key in keys if key in use.lengths), guess)
        use.lengths.update(dict.fromkeys(keys, length))
        for index in range(length):
            use.at = (*outer, index)
            yield
        use.at = outer

    def _length(self, sketch: Sketch, later: Sequence[typed.Term]) -> int:
        """A length for a run at the start of a list, which leaves room for the `later` items."""
        known, is_ended = self._spine(sketch)
        room = max(0, known - sum(not typed.is_run(item) for item in later))
        room += 0 if is_ended else self._extra()
        return self._below(room + 1) if any(map(typed.is_run, later)) else room

    def _extra(self) -> int:
        return _LENGTHS[self._below(len(_LENGTHS))]

    def _spine(self, sketch: Sketch) -> tuple[int, bool]:
        """How many elements of a list are known, and whether it ends there."""
        count = 0
        while isinstance(sketch := self._unifier.resolved(sketch), Known) and len(sketch.children) == 2:
            count, sketch = count + 1, sketch.children[1]
        return count, isinstance(sketch, Known)

    def _meet_one(self, use: Use, premise: typed.Premise, depth: int) -> None:
        """Negations, comparisons and tests are left to luck."""
        if isinstance(premise, typed.Each):
            for _ in self._turns(use, typed.terms_of(premise), self._extra()):
                self._meet_one(use, premise.premise, depth)
        elif isinstance(premise, typed.Judgement | typed.Equality):
            super()._meet_one(use, premise, depth)

    def _candidates(self, unknown: Unknown) -> list[Tree]:
        return self._members(unknown.trees, unknown.subsets)

    def _find_members(self, trees: FormSet, subsets: frozenset[str]) -> list[Tree]:
        shape = self._extents.of_subset(min(subsets)).within(trees) if subsets else Shape(trees)
        examples = self._examples.of_shape(shape, _EXAMPLES)
        return [tree for tree in examples if all(self.matcher.is_in(name, tree) for name in sorted(subsets))]
