"""Lowers the terms that take a tree apart.

The rigid part of a pattern is one Prolog term. Its contexts and its lists with runs are matched after that,
and its calls last, when their variables are bound.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ...grammar.forms import FormSet
from ...grammar.lists import sequence_shape
from ...spec import typed
from ...spec.modes import awaited, loosely_matched, uses
from ...support.source import Span
from ..naming import subset_helper
from ..prolog import ANY, NIL, Term, Var, listed
from ..steps import Do, Lowered, Step
from .body import Scope, holds_hole, path_of
from .expressions import Expressions


class Later(NamedTuple):
    """`match` adds the steps for the `terms`."""

    terms: Sequence[typed.Term]
    match: Callable[[], None]


class Patterns(Expressions):
    def __init__(self, scope: Scope, level: int = 0, is_explained: bool = True) -> None:
        super().__init__(scope, level, is_explained)
        self._later: list[Later] = []
        self._calls: list[tuple[typed.Term, Var, int | None]] = []
        # In a context grammar: the path from the part that is being lowered, and what is known of the others.
        self._way = self._subtree = self._onward = ANY
        self._ways: dict[Var, Term] = {}

    def case(self, pattern: typed.Term, subset: typed.Subset) -> Lowered:
        """The clause for a pattern of a subset, or of a context grammar."""
        path, self._subtree, self._onward = map(self.fresh, ("Path", "Subtree", "Onward"))
        self._way = path
        place = self.grammar.members[subset.form] if subset.hole else None
        tree = self.pattern(pattern, place)
        self.finish_patterns()
        lowered = self.lowered([tree], [path, self._subtree, self._onward] if subset.hole else [])
        for way, known in self._ways.items():
            lowered = lowered.replaced({way: known})
        return lowered

    def pattern(self, pattern: typed.Term, place: FormSet | None = None, subset: str | None = None) -> Term:
        """The tree is known to be one of `place`, and of the `subset`."""
        match pattern:
            case typed.Constant():
                return self.encoding.leaf(pattern.tree)
            case typed.Node(constructor, children):
                self._descend([index for index, child in enumerate(children, 1) if holds_hole(child)])
                places = (self.grammar.admits[slot] for slot in constructor.slots)
                return self.encoding.node(constructor, [*map(self.pattern, children, places)])
            case typed.Ascribed():
                term = self.pattern(pattern.term)
                if isinstance(term, Var):
                    self.add(Do.MEMBER, pattern.form, [term], [], pattern.span)
                return term
            case typed.Variable():
                return self._variable(pattern, place, subset)
            case typed.Context():
                whole = self._bind(pattern.name, pattern.span)
                self._later.append(Later((), partial(self._focus, pattern, whole)))
                return whole
            case typed.Plugged():
                whole = self.fresh(pattern.name)
                self._check_form(pattern.name, whole, place, pattern.span)
                self._later.append(Later([pattern], partial(self._split, pattern, whole)))
                return whole
            case typed.Hole():
                self._ways[self._way] = self._onward
                return self._subtree
            case typed.Items():
                return self._list_pattern(pattern)
            case typed.Wildcard():
                return self.fresh("Any")
            case typed.Call() | typed.Builtin() | typed.Text():
                self._calls.append((pattern, self.fresh("Found"), self.premise))
                return self._calls[-1][1]
            case typed.Repeat() | typed.Splice():
                raise AssertionError("a run stands only in a list")

    def match(self, value: Term, lower: Callable[[], Term], span: Span) -> None:
        """Matches a tree against the pattern that `lower` gives."""
        self.before(Step(Do.MATCH, "", (value,), (), self.premise, span), lambda: [lower()])

    def matched(self, pattern: typed.Term, place: FormSet | None = None, subset: str | None = None) -> Var:
        """A new variable, with the steps that match its value against `pattern`."""
        position = len(self.steps)
        term = self.pattern(pattern, place, subset)
        if isinstance(term, Var):
            return term
        value = self.fresh("Found")
        self.steps.insert(position, Step(Do.MATCH, "", (value,), (term,), self.premise, pattern.span))
        return value

    def finish_patterns(self, may_wait: bool = False) -> None:
        """If it `may_wait`, a call whose variables are not bound is left for the next time."""
        while self._later:
            is_ready = [self._is_ready(later.terms) for later in self._later]
            chosen = self._later.pop(is_ready.index(True) if any(is_ready) else 0)
            others, self._later = self._later, []
            chosen.match()
            self._later += others
        present, calls, self._calls = self.premise, self._calls, []
        for call, found, self.premise in calls:
            if may_wait and not uses([call]).keys() <= self.bound.keys():
                self._calls.append((call, found, self.premise))
            else:
                self.compare(self.expression(call), found, None, call.span)
        self.premise = present

    def _is_ready(self, terms: Sequence[typed.Term]) -> bool:
        loose = loosely_matched(terms, self.scope.sorts, self.level)
        return not awaited(terms, self.bound) and loose <= self.bound.keys()

    def adopt(self, name: str, value: Term, span: Span) -> None:
        sort, depth = self.sort(name), self.depth(name)
        is_context = bool(sort and sort.subset and self.spec.subsets[sort.subset].hole)
        if sort is None or not sort.subset:
            self.bound[name] = value
            return
        pattern = (
            typed.Plugged(name, typed.Wildcard(span), span) if is_context else typed.Variable(name, span)
        )
        nested: typed.Term = pattern
        for level in range(1, depth + 1):
            nested = typed.Items(sequence_shape(sort.form, level), (typed.Repeat(nested, span),), span)
        waiting, self._later, self._calls = (self._later, self._calls), [], []
        self.match(value, partial(self.pattern, nested, self.trees(name)), span)
        self.finish_patterns()
        self._later, self._calls = waiting

    def _variable(self, variable: typed.Variable, place: FormSet | None, known_subset: str | None) -> Term:
        is_new, sort = variable.name not in self.bound, self.sort(variable.name)
        term = self._bind(variable.name, variable.span)
        if is_new and sort and sort.subset and sort.subset != known_subset:
            self.add(Do.HELP, subset_helper(sort.subset), [term], [], variable.span)
        elif is_new and sort and not sort.subset:
            self._check_form(variable.name, term, place, variable.span)
        return term

    def _check_form(self, name: str, term: Term, place: FormSet | None, span: Span) -> None:
        sort = self.sort(name)
        if sort and (place is None or not place <= self.trees(name)):
            self.add(Do.MEMBER if name in self.scope.sorts else Do.FIT, sort.form, [term], [], span)

    def _bind(self, name: str, span: Span) -> Term:
        if name not in self.bound:
            self.bound[name] = self.variable(name)
            return self.bound[name]
        again = self.fresh(name)
        self.compare(self.bound[name], again, self.trees(name), span, name)
        return again

    def _focus(self, context: typed.Context, whole: Term) -> None:
        path = self.bound[path_of(context.name)] = self.fresh("Path")
        step = Step(
            Do.FOCUS, context.name, (whole,), (path,), self.premise, context.span, self.scope.takes_all
        )
        self.before(step, lambda: [self.matched(context.hole)])

    def _split(self, context: typed.Plugged, whole: Term) -> None:
        name, span, sort = context.name, context.span, self.sort(context.name)
        assert sort
        subset = self.spec.subsets[sort.subset or ""]
        helper, place = subset_helper(subset.name), self.grammar.admits[subset.hole or ""]
        onward: Term
        is_new, position, onward = name not in self.bound, len(self.steps), NIL
        if holds_hole(context):
            path, self._way = self._way, self.fresh("Path")
            onward = self._way
        else:
            path = self.fresh("Path")
            self.bound |= {name: whole, path_of(name): path} if is_new else {}
        subtree = self.matched(context.hole, place)
        do = Do.FIRST if self.scope.takes_first else Do.HELP
        self.steps.insert(
            position, Step(do, helper, (whole,), (path, subtree, onward), self.premise, span, True)
        )
        if not is_new:
            self.add(Do.SAME, name, [self.bound[path_of(name)], path], [], span)
            self.compare(
                self.computed(Do.PLUG, name, [self.bound[name], path, subtree], span), whole, None, span, name
            )

    def _descend(self, indices: Sequence[int]) -> None:
        if indices:
            below = self.fresh("Path")
            self._ways[self._way] = listed(indices, below)
            self._way = below

    @abstractmethod
    def _list_pattern(self, pattern: typed.Items) -> Term: ...
