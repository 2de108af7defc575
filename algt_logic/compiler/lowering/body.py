"""One clause while it is lowered: its variables, and its steps so far."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, Self

from ...grammar.forms import FormSet, ListShape
from ...grammar.lists import sequence_form, sequence_shape
from ...spec import typed
from ...support.source import Span
from ..naming import Names, variable_name
from ..prolog import CONS, NIL, Struct, Term, Var
from ..steps import Do, Helper, Lowered, Role, Step
from .helpers import Helpers

_PATH = "[]"


class Cells(NamedTuple):
    """How a list is built. Without an `element` it is a Prolog list, of anything."""

    functor: str
    end: Term
    element: str | None = None

    def chain(self, elements: Sequence[Term], rest: Term) -> Term:
        for element in reversed(elements):
            rest = Struct(self.functor, (element, rest))
        return rest


PLAIN = Cells(CONS, NIL)


class Scope(NamedTuple):
    """What a rule, clause, property or case shares with its helpers.

    A function's `takes_first` match. A rule of a relation with many results `takes_all` holes of ALGT's
    `C[p]`.
    """

    helpers: Helpers
    owner: str
    forms: Mapping[str, FormSet]
    sorts: dict[str, typed.Sort]
    takes_first: bool = False
    is_case: bool = False
    takes_all: bool = False


def context_of(name: str) -> str:
    return name.removesuffix(_PATH)


def path_of(context: str) -> str:
    """A context is a tree and a path in it. The path is a variable of its own, with this name."""
    return context + _PATH


def holds_hole(term: typed.Term) -> bool:
    return any(isinstance(part, typed.Hole) for part in typed.subterms([term]))


class Body:
    """`level` counts the `...` around it. One that `is_explained` has one step for each list pattern."""

    def __init__(self, scope: Scope, level: int = 0, is_explained: bool = True) -> None:
        self.scope = scope
        self.level = level
        self.is_explained = is_explained
        self.helpers = scope.helpers
        self.spec = scope.helpers.spec
        self.grammar = self.spec.grammar
        self.encoding = scope.helpers.encoding
        self.bound: dict[str, Term] = {}
        self.labels: dict[Term, str] = {}
        """The text of each list with runs, by the variable that stands for it."""
        self.filled: set[str] = set()
        """The sequences that are known not to be empty."""
        self.steps: list[Step] = []
        self.premise: int | None = None
        self._runs: dict[str, tuple[ListShape, int]] = {}
        self._names = Names()
        self._named = {name: self.fresh(name) for name in scope.forms}

    def inner(self, known: Iterable[str], deeper: bool = False, is_explained: bool = False) -> Self:
        """A clause of a helper, in which the `known` variables are bound."""
        inner = type(self)(self.scope, self.level + deeper, is_explained)
        inner._runs = dict(self._runs)
        inner.bound = {name: inner.variable(name) for name in known}
        return inner

    def fresh(self, hint: str) -> Var:
        return Var(self._names.unique(variable_name(hint)))

    def variable(self, name: str) -> Var:
        """The variable for the first occurrence of a name."""
        if name not in self._named:
            self._named[name] = self.fresh("Path" if name.endswith(_PATH) else name.split(" at ")[0])
        return self._named[name]

    def new_run(self, shape: ListShape) -> str:
        """The name of a sequence of our own, whose value is a list of that shape."""
        name = f"run {len(self._runs) + 1}"
        self._runs[name] = shape, self.level + 1
        return name

    def sort(self, name: str) -> typed.Sort | None:
        if name in self._runs:
            shape, depth = self._runs[name]
            return typed.Sort(shape.element, None, depth)
        return self.scope.sorts.get(context_of(name))

    def depth(self, name: str) -> int:
        """The `...` that are still to step through a metavariable."""
        sort = self.sort(name)
        return max(0, sort.depth - self.level) if sort else 0

    def trees(self, name: str) -> FormSet:
        """What the variable may be here."""
        sort = self.sort(name)
        if sort is None:
            return self.scope.forms[name]
        if name in self._runs:
            return self.grammar.admits[self._runs[name][0].name if self.depth(name) else sort.form]
        return self.grammar.members[sequence_form(sort.form, self.depth(name))]

    def cells(self, shape: ListShape) -> Cells:
        cell, end = self.grammar.cell_and_end(shape)
        return Cells(self.encoding.functors[cell], self.encoding.node(end, ()), shape.element)

    def cells_of(self, sequence: str) -> Cells:
        sort = self.sort(sequence)
        if sort is None or sequence not in {*self.scope.forms, *self._runs}:
            return PLAIN
        if sequence in self._runs:
            return self.cells(self._runs[sequence][0])
        return self.cells(sequence_shape(sort.form, self.depth(sequence)))

    def names(self, terms: Iterable[typed.Term]) -> list[str]:
        """The variables of the terms, with the path of each context. A grammar's own `E` has none."""
        found: list[str] = []
        for term in typed.subterms(terms):
            if isinstance(term, typed.Variable):
                found.append(term.name)
            elif isinstance(term, typed.Plugged) and not holds_hole(term):
                found += [term.name, path_of(term.name)]
        return list(dict.fromkeys(found))

    def add(
        self,
        do: Do,
        subject: str,
        inputs: Iterable[Term],
        outputs: Iterable[Term],
        span: Span,
        is_choice: bool = False,
    ) -> None:
        self.steps.append(Step(do, subject, tuple(inputs), tuple(outputs), self.premise, span, is_choice))

    def computed(self, do: Do, subject: str, arguments: Iterable[Term], span: Span) -> Var:
        result = self.fresh("Filled" if do is Do.PLUG else subject)
        self.add(do, subject, arguments, [result], span)
        return result

    def compare(self, needed: Term, found: Term, trees: FormSet | None, span: Span, name: str = "") -> None:
        self.add(Do.ALIKE if self.helpers.may_bind(trees) else Do.SAME, name, [needed, found], [], span)

    def fit(self, form: str, term: Term, span: Span) -> None:
        is_plain = self.grammar.admits[form] == self.grammar.members[form]
        self.add(Do.MEMBER if is_plain else Do.FIT, form, [term], [], span)

    def before(self, step: Step, lower: Callable[[], Iterable[Term]]) -> None:
        """Adds `step`, with the outputs that `lower` gives, ahead of the steps that this adds."""
        position = len(self.steps)
        outputs = (*step.outputs, *lower())
        self.steps.insert(position, step._replace(outputs=outputs))

    def lowered(
        self,
        inputs: Iterable[Term],
        outputs: Iterable[Term],
        proofs: Mapping[int, tuple[typed.Premise, Term]] | None = None,
    ) -> Lowered:
        """The clause whose conditions are the steps so far."""
        own = [name for name in self.bound if name in self.scope.forms]
        labels = self.labels | {self.bound[name]: name + " ..." * self.depth(name) for name in own}
        forms = {step.subject: self.trees(step.subject) for step in self.steps if step.do is Do.NEED}
        premises, terms = zip(*(proofs[i] for i in sorted(proofs)), strict=True) if proofs else ((), ())
        conditions, owner = tuple(self.steps), self.scope.owner
        return Lowered(tuple(inputs), conditions, (), tuple(outputs), terms, labels, forms, premises, owner)

    def helper(self, role: Role, span: Span, *clauses: Lowered) -> str:
        return self.helpers.name(Helper(role, clauses, span))
