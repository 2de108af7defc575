"""Makes the inputs of a property smaller, as long as their trial keeps its verdict."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import islice

from ...compiler.backends.relational import mask
from ...grammar.forms import FormSet, Grammar
from ...grammar.samples import sample_tokens
from ...grammar.trees import HOLE, Constructor, Kind, Tree
from ..runner import Bounds, StoppedError
from .trials import Inputs, Subject, Verdict

_Change = Callable[[Tree, FormSet], Iterator[Tree]]
_CHUNK = 40
_SKETCH_CHUNK = 8
_MOST_SKETCHES = 400
_MOST_TRIALS = 4000
_MOST_DOUBLE_STEPS = 300
_LARGEST = 400
"""In nodes. The walks below recurse, and the steps of a tree take cubic time."""


def shrink(subject: Subject, inputs: Inputs, verdicts: Collection[Verdict], bounds: Bounds) -> Inputs:
    if _measure(inputs)[0] > _LARGEST:
        return inputs
    shrinker = _Shrinker(subject, verdicts, bounds)
    try:
        while smaller := shrinker.smaller(inputs):
            inputs = smaller
    except StoppedError:
        return inputs
    return inputs


class _Shrinker:
    def __init__(self, subject: Subject, verdicts: Collection[Verdict], bounds: Bounds) -> None:
        self._verdicts = verdicts
        self._subject = subject
        self._bounds = bounds
        self._admits = subject.bench.spec.grammar.admits
        self._least = _least_trees(subject.bench.spec.grammar)
        self._tried: set[Inputs] = set()
        self._sketches_left = _MOST_SKETCHES
        self._annotations: dict[tuple[Constructor, str], bool] = {}

    def smaller(self, inputs: Inputs) -> Inputs | None:
        """Premises often tie two places, such as a value and its declared type. So if no single step
        helps, the engine mends what a step has broken, and at last two steps are taken at once.
        """
        measure = _measure(inputs)
        steps = sorted(dict.fromkeys(self._steps(inputs)), key=_measure)
        steps = [step for step in steps if _measure(step) < measure]
        doubles = (far for near in reversed(steps) for far in self._steps(near) if _measure(far) < measure)
        return (
            self._first_kept(steps, _MOST_TRIALS)
            or self._mended(inputs)
            or self._first_kept(doubles, _MOST_DOUBLE_STEPS)
        )

    def _mended(self, inputs: Inputs) -> Inputs | None:
        measure, sketches = _measure(inputs), sorted(dict.fromkeys(self._sketches(inputs)), key=_measure)
        for start in range(0, len(sketches), _SKETCH_CHUNK):
            self._sketches_left -= _SKETCH_CHUNK
            if self._sketches_left < 0:
                break
            trials = self._subject.try_mended(sketches[start : start + _SKETCH_CHUNK], self._bounds)
            for found in sorted((t.inputs for t in trials if t.verdict in self._verdicts), key=_measure):
                if _measure(found) < measure and self._subject.is_writable(found):
                    return found
        return None

    def _sketches(self, inputs: Inputs) -> Iterator[Inputs]:
        """The inputs with a subtree left open, or replaced by a child; and all their annotations open."""

        def cut(tree: Tree, allowed: FormSet) -> Iterator[Tree]:
            if tree.children:
                yield Tree(HOLE, value=mask(allowed))
                yield from (child for child in tree.children if child.constructor in allowed)

        for changed in (inputs, *self._in_one_place(inputs, cut)):
            yield tuple(map(self._without_annotations, changed))

    def _without_annotations(self, tree: Tree) -> Tree:
        """An annotation is a tree of a form that cannot hold its parent, as a type cannot hold a term."""
        if not tree.children:
            return tree
        children = (
            Tree(HOLE, value=mask(self._admits[slot]))
            if child.constructor is HOLE or self._is_annotation(tree.constructor, slot)
            else self._without_annotations(child)
            for child, slot in zip(tree.children, tree.constructor.slots, strict=True)
        )
        return Tree(tree.constructor, tuple(children))

    def _is_annotation(self, parent: Constructor, slot: str) -> bool:
        if (parent, slot) not in self._annotations:
            trees = self._admits[slot]
            inside = self._subject.bench.spec.grammar.within(trees)
            self._annotations[parent, slot] = parent not in inside and any(c.slots for c in trees)
        return self._annotations[parent, slot]

    def _first_kept(self, candidates: Iterable[Inputs], most: int) -> Inputs | None:
        fresh = islice(self._untried(candidates), max(0, min(most, _MOST_TRIALS - len(self._tried))))
        while chunk := list(islice(fresh, _CHUNK)):
            for index, trial in enumerate(self._subject.try_each(chunk, self._bounds)):
                if trial.verdict in self._verdicts and self._subject.is_writable(trial.inputs):
                    self._tried.difference_update(chunk[index + 1 :])
                    return trial.inputs
        return None

    def _untried(self, candidates: Iterable[Inputs]) -> Iterator[Inputs]:
        for candidate in candidates:
            if candidate not in self._tried:
                self._tried.add(candidate)
                yield candidate

    def _steps(self, inputs: Inputs) -> Iterator[Inputs]:
        """The inputs with one subtree made simpler: in one place, or wherever it occurs."""
        ranges = list(self._subject.stated.inputs.values())
        yield from self._in_one_place(inputs, self._simpler)
        parts = Counter(part for tree in inputs for part in tree.subtrees())
        for old in (part for part, count in parts.items() if count > 1):
            for new in self._simpler(old, self._admits[old.constructor.form]):
                yield tuple(
                    self._replaced(t, allowed, old, new) for t, allowed in zip(inputs, ranges, strict=True)
                )

    def _in_one_place(self, inputs: Inputs, change: _Change) -> Iterator[Inputs]:
        for index, allowed in enumerate(self._subject.stated.inputs.values()):
            for changed in self._changed(inputs[index], allowed, change):
                yield (*inputs[:index], changed, *inputs[index + 1 :])

    def _changed(self, tree: Tree, allowed: FormSet, change: _Change) -> Iterator[Tree]:
        yield from change(tree, allowed)
        children = tree.children
        for index, child in enumerate(children):
            for changed in self._changed(child, self._admits[tree.constructor.slots[index]], change):
                yield Tree(tree.constructor, (*children[:index], changed, *children[index + 1 :]))

    def _simpler(self, tree: Tree, allowed: FormSet) -> Iterator[Tree]:
        options = [*islice(tree.subtrees(), 1, None), *self._least]
        if isinstance(number := tree.value, int):
            nearer = (abs(number), number // 2, number - 1 if number > 0 else number + 1)
            options += [Tree(tree.constructor, value=value) for value in nearer]
        measure = _measure([tree])
        return (o for o in dict.fromkeys(options) if o.constructor in allowed and _measure([o]) < measure)

    def _replaced(self, tree: Tree, allowed: FormSet, old: Tree, new: Tree) -> Tree:
        if tree == old or not tree.children:
            return new if tree == old and new.constructor in allowed else tree
        pairs = zip(tree.children, tree.constructor.slots, strict=True)
        return Tree(tree.constructor, tuple(self._replaced(c, self._admits[s], old, new) for c, s in pairs))


def _measure(trees: Iterable[Tree]) -> tuple[int, int]:
    """The number of nodes, and then how far the leaves are from the plainest ones."""
    values = [part.value for tree in trees for part in tree.subtrees()]
    return len(values), sum(2 * abs(v) + (v < 0) if isinstance(v, int) else sum(v.encode()) for v in values)


def _least_trees(grammar: Grammar) -> list[Tree]:
    """A small tree for each constructor."""
    least: dict[Constructor, Tree] = {
        constructor: Tree(constructor, value=samples.texts[0])
        for constructor, samples in sample_tokens(grammar).items()
        if samples.texts
    }
    least[grammar.builtins["Number"]] = Tree(grammar.builtins["Number"], value=0)
    while True:
        # Those of earlier rounds come first, and are no deeper.
        of_form = {
            form: next((tree for constructor, tree in least.items() if constructor in trees), None)
            for form, trees in grammar.members.items()
        }
        new = {
            constructor: Tree(constructor, tuple(filter(None, map(of_form.get, constructor.slots))))
            for constructor in grammar.constructors
            if constructor.kind is Kind.CHOICE and constructor not in least
            if all(map(of_form.get, constructor.slots))
        }
        if not new:
            return list(least.values())
        least |= new
