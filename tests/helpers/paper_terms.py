"""What the terms of paper notation match and build, as literally as possible.

Bindings are flat. A metavariable of depth 2 has a tree under `(name, (i, j))`, and the lengths of its
sequences under `(name, ())` and `(name, (i,))`.

A *task* takes bindings and lists the ways to go on, each as new tasks and new bindings. No order is worked
out beforehand: a task that lacks a binding waits, and the first that need not wait is done.
"""

from functools import partial
from typing import NamedTuple

from reference import NoValueError, Reference, TooLongError
from scopes import placed, with_trees

from algt_logic.grammar.trees import HOLE, Tree
from algt_logic.spec import typed

GAP = Tree(HOLE, value="□")


class UnboundError(Exception):
    """A task needs a metavariable that has no value yet."""


class Place(NamedTuple):
    """A place in a rule. `steps` has the index at which each `...` around it stands, the outermost first.

    `local` are the metavariables that occur only under `not`.
    """

    sorts: dict
    local: frozenset = frozenset()
    steps: tuple = ()

    def at(self, index):
        return self._replace(steps=(*self.steps, index))

    def key(self, name):
        return name, self.steps[: self.sorts[name].depth]

    def is_bound(self, name, bound):
        if self.key(name) not in bound or self.sorts[name].depth <= len(self.steps):
            return self.key(name) in bound
        return all(self.at(index).is_bound(name, bound) for index in range(bound[self.key(name)]))

    def stepped(self, terms):
        """The keys of the lengths of the sequences that a `...` over these terms steps through."""
        return [self.key(name) for name in names_in(terms) if self.sorts[name].depth > len(self.steps)]


class Terms(Reference):
    guesses = 0
    """How often every task was waiting, and that left a goal open."""
    may_guess = False
    """Whether a search that does the tasks in another order may come to a guess."""

    def __init__(self, spec, **limits):
        super().__init__(spec, **limits)
        self.open_subsets = []

    def solve(self, tasks, bound):
        """The bindings of each way to do all tasks."""
        pending = [(tasks, bound)]
        while pending:
            self.spend()
            tasks, bound = pending.pop()
            if not tasks:
                yield bound
            else:
                pending += reversed(self.advanced(tasks, bound))

    def advanced(self, tasks, bound):
        """The ways on from the first task that need not wait. One that a guess leaves open waits too."""
        guesses = self.guesses
        for index, task in enumerate(tasks):
            try:
                ways = list(task(bound))
            except NoValueError:
                ways = []
            except UnboundError:
                continue
            if ways or guesses == self.guesses:
                self.may_guess |= index > 0 and not ways
                return [([*tasks[:index], *new, *tasks[index + 1 :]], more) for new, more in ways]
            self.guesses = guesses
        self.met_a_guess = self.may_guess = True
        self.guesses += 1
        return []

    def matching(self, patterns, trees, place):
        return [partial(self.match, *pair, place) for pair in zip(patterns, trees, strict=True)]

    def match(self, pattern, tree, place, bound):
        match pattern:
            case typed.Wildcard():
                yield [], bound
            case typed.Hole():
                if tree == GAP:
                    yield [], bound
            case typed.Variable(name=name):
                key = place.key(name)
                if self.is_sort(tree, place.sorts[name]) and self.is_same(bound.get(key, tree), tree):
                    yield [], {key: tree, **bound}
            case typed.Node():
                if tree.constructor is pattern.constructor:
                    yield self.matching(pattern.children, tree.children, place), bound
            case typed.Ascribed():
                if self.is_of(tree, pattern.form):
                    yield self.matching([pattern.term], [tree], place), bound
            case typed.Items():
                if (elements := elements_of(tree)) is not None:
                    yield [partial(self.match_items, pattern.items, elements, place)], bound
            case typed.Plugged():
                yield from self.match_plugged(pattern, tree, place, bound)
            case _:
                if self.is_same(self.built(pattern, place, bound), tree):
                    yield [], bound

    def match_items(self, items, elements, place, bound):
        if not items:
            yield from [] if elements else [([], bound)]
            return
        for length in self.run_lengths(len(elements)) if items[1:] else [len(elements)]:
            run = partial(self.match_run, items[0], elements[:length], place)
            if _is_run(items[0]) or length == 1:
                yield [run, partial(self.match_items, items[1:], elements[length:], place)], bound

    def run_lengths(self, most):
        return range(most + 1)

    def match_run(self, item, run, place, bound):
        if isinstance(item, typed.Splice):
            yield self.matching([item.term], [self.listed(item.shape, run)], place), bound
        elif isinstance(item, typed.Repeat):
            repeated = [name for name in names_in([item]) if place.sorts[name].depth <= len(place.steps)]
            self.may_guess |= not run and not all(place.is_bound(name, bound) for name in repeated)
            for pieces in _pieces(item.term, run):
                if (sized := self.sized(place.stepped([item.term]), len(pieces), bound)) is not None:
                    steps = enumerate(pieces)
                    yield [partial(self.match_run, item.term, one, place.at(i)) for i, one in steps], sized
        else:
            yield self.matching([item], run, place), bound

    def sized(self, keys, length, bound):
        """The bindings with this length for each of the sequences, or None if one has another."""
        if all(bound.get(key, length) == length for key in keys):
            return bound | dict.fromkeys(keys, length)
        return None

    def match_plugged(self, pattern, tree, place, bound):
        context, key = place.sorts[pattern.name].subset, place.key(pattern.name)
        if isinstance(pattern.hole, typed.Hole):
            yield from [([], bound)] * self.is_in(tree, context)
            return
        for around, inside in self.splits(tree):
            if [*around.subtrees()].count(GAP) == 1 and self.is_in(around, context):
                earlier = bound.get(key, around)
                if self.is_same_context(earlier, around, inside):
                    yield self.matching([pattern.hole], [inside], place), {key: around, **bound}

    def is_same_context(self, one, other, inside):
        return self.is_same(one, other) and self.is_same(plugged(one, inside), plugged(other, inside))

    def splits(self, tree):
        """Each subtree, with the tree that has a gap in its place. Outer and left ones come first."""
        names = self.scopes.binding_places(tree)
        self.steps -= sum(1 for _ in tree.subtrees())
        return [(with_trees(tree, {path: GAP}), part) for path, part in placed(tree) if path not in names]

    def is_same(self, left, right):
        return self.scopes.alike(left, right)

    def is_sort(self, tree, sort):
        return self.is_of(tree, sort.form) and self.is_in(tree, sort.subset)

    def is_in(self, tree, subset):
        """Whether a tree is in a subset, or one with a gap in a context. All are in the subset None."""
        if subset is None or (subset, tree) in self.open_subsets:
            return subset is None
        self.open_subsets.append((subset, tree))
        cases = self.spec.subsets[subset].cases
        ways = (self.solve(self.matching([case.pattern], [tree], Place(case.sorts)), {}) for case in cases)
        is_in = any(next(way, None) is not None for way in ways)
        self.open_subsets.pop()
        return is_in

    def built(self, term, place, bound):
        match term:
            case typed.Variable(name=name) if place.key(name) in bound:
                return bound[place.key(name)]
            case typed.Constant():
                return term.tree
            case typed.Text():
                return term.text
            case typed.Ascribed():
                return self.built(term.term, place, bound)
            case typed.Node():
                return self.node(term.constructor, self.all_built(term.children, place, bound))
            case typed.Items():
                return self.listed(term.shape, self.all_built(term.items, place, bound))
            case typed.Plugged(name=name) if place.key(name) in bound:
                return plugged(bound[place.key(name)], self.built(term.hole, place, bound), self.node)
            case typed.Call():
                if result := self.call(term.function, self.all_built(term.arguments, place, bound)):
                    return result
                raise NoValueError
            case typed.Builtin():
                return self.applied(term.name, [self.all_built([a], place, bound) for a in term.arguments])
        raise UnboundError

    def needed(self, terms, place, bound):
        """The trees of a premise or conclusion."""
        try:
            return self.all_built(terms, place, bound)
        except NoValueError:
            self.may_guess |= not all(place.is_bound(name, bound) for name in names_in(terms))
            raise

    def all_built(self, items, place, bound):
        trees = []
        for item in items:
            if isinstance(item, typed.Repeat):
                keys = place.stepped([item.term])
                if not keys or not all(key in bound for key in keys):
                    raise UnboundError
                if self.sized(keys, bound[keys[0]], bound) is None:
                    raise NoValueError
                for index in range(min(map(bound.get, keys))):
                    trees += self.all_built([item.term], place.at(index), bound)
            elif isinstance(item, typed.Splice):
                trees += elements_of(self.built(item.term, place, bound))
            else:
                trees.append(self.built(item, place, bound))
        return self.small(trees)

    def applied(self, name, groups):
        """A builtin's result. Each group has the trees of one argument as it is written."""
        arguments = [tree for group in groups for tree in group]
        if name == "length":
            return self.number(len(arguments))
        if name == "distinct":
            return self.number(
                not any(self.is_same(a, b) for i, a in enumerate(arguments) for b in arguments[:i])
            )
        if name == "substitute":
            names, values, (tree,) = groups
            if len(names) != len(values) or any(n.constructor not in self.spec.name_kinds for n in names):
                raise NoValueError
            return self.substituted(names, values, tree)
        if not arguments and name in ("plus", "mul"):
            return self.number(name == "mul")
        if not arguments or name == "error":
            raise NoValueError
        return self.builtin(name, arguments)

    def substituted(self, names, values, tree):
        if (result := self.scopes.substitute_all(names, values, tree)) is None:
            raise NoValueError
        return result

    def number(self, value):
        return Tree(self.spec.grammar.builtins["Number"], value=int(value))

    def node(self, constructor, children):
        if not all(map(self.fits, children, constructor.slots)):
            raise NoValueError
        return Tree(constructor, tuple(children))

    def listed(self, shape, elements):
        cell, tree = self.spec.grammar.cell_and_end(shape)
        tree = Tree(tree)
        for element in reversed(elements):
            tree = self.node(cell, [element, tree])
        if not self.fits(tree, shape.name):
            raise NoValueError
        return tree

    def fits(self, tree, form):
        return tree.constructor in self.spec.grammar.admits[form] or tree == GAP


def names_in(terms):
    named = (term for term in typed.subterms(terms) if isinstance(term, typed.Variable | typed.Plugged))
    return list(dict.fromkeys(term.name for term in named))


def elements_of(tree):
    """None for what is no list."""
    elements = []
    while tree.constructor.is_list and tree.children:
        elements.append(tree.children[0])
        tree = tree.children[1]
    return elements if tree.constructor.is_list else None


def plugged(around, inside, node=lambda constructor, children: Tree(constructor, tuple(children))):
    if around == GAP or GAP not in around.subtrees():
        return inside if around == GAP else around
    return node(around.constructor, [plugged(child, inside, node) for child in around.children])


def _is_run(item):
    return isinstance(item, typed.Repeat | typed.Splice)


def _pieces(item, run):
    """Each way to cut a run into the pieces that the repeats of an item match."""
    if not _is_run(item):
        return [[[element] for element in run]]
    if not isinstance(item, typed.Splice) or item.shape.repeat != "+" or len(run) > 7:
        raise TooLongError("there are too many ways, or any number of pieces may be empty")
    cuts = range(1, len(run) + 1)
    return [[run[:cut], *rest] for cut in cuts for rest in _pieces(item, run[cut:])] if run else [[]]
