"""Lowers the terms that build a tree."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, Self

from ...grammar.forms import FormSet, ListShape
from ...grammar.trees import Constructor, Kind
from ...spec import typed
from ...spec.builtins import BUILTINS, Formula, Gives, name_list
from ...spec.modes import uses
from ...support.source import Span
from ..naming import subset_helper
from ..prolog import ANY, NIL, Struct, Term, Var, listed, struct
from ..steps import Do, Helper, Lowered, Role
from .body import PLAIN, Body, Cells, path_of
from .helpers import ITSELF
from .loops import Loop, Thread, Turn

_FOLDED_BY = {
    formula.others: builtin.name
    for builtin in BUILTINS.values()
    if isinstance(formula := builtin.runs, Formula) and formula.expression == (formula.others, "a", "b")
}


class Expressions(Body, ABC):
    @abstractmethod
    def adopt(self, name: str, value: Term, span: Span) -> None:
        """Binds a variable to a tree that comes from outside, if that is of its sort."""

    def need(self, name: str, span: Span) -> None:
        if name not in self.bound and name in self.scope.forms:
            value = self.fresh(name) if self.sort(name) else self.variable(name)
            self.add(Do.NEED, name, [], [value], span)
            self.adopt(name, value, span)

    def need_all(self, terms: Iterable[typed.Term]) -> None:
        for name, span in uses(terms).items():
            self.need(name, span)

    def expression(self, expression: typed.Term, form: str | None = None) -> Term:
        """In paper notation there is no instance unless the tree fits where `form` is expected."""
        term = self._built(expression)
        if form and self.spec.is_paper:
            trees = self.trees_of(expression)
            if trees is None or not trees <= self.grammar.admits[form]:
                self.fit(form, term, expression.span)
        return term

    def in_subset(self, subset: str | None, term: Term, written: typed.Term) -> None:
        """Checks what a signature asks of an argument, unless that is written as a metavariable of it."""
        sort = self.sort(written.name) if isinstance(written, typed.Variable) else None
        if subset and not (sort and sort.subset == subset):
            self.add(Do.HELP, subset_helper(subset), [term], [], written.span)

    def trees_of(self, expression: typed.Term) -> FormSet | None:
        """What an expression of paper notation may give, if that is known."""
        said, admits = typed.facets(expression), self.grammar.admits
        if constructor := (said.leaf.constructor if said.leaf else said.constructor):
            return frozenset([constructor])
        if isinstance(said.computed, typed.Call):
            return admits[self.spec.functions[said.computed.function].result]
        if isinstance(said.computed, typed.Builtin):
            return admits["Number"] if BUILTINS[said.computed.name].gives_number else None
        if said.name and said.hole:
            inside = self.trees_of(said.hole)
            return inside and self.trees(said.name) | inside
        return self.trees(said.name) if said.name else admits[said.forms[0]] if said.forms else None

    def _built(self, expression: typed.Term) -> Term:
        match expression:
            case typed.Variable(name=name):
                self.need(name, expression.span)
                return self.bound[name]
            case typed.Constant():
                return self.encoding.leaf(expression.tree)
            case typed.Node(constructor, children):
                return self.encoding.node(constructor, [*map(self.expression, children, constructor.slots)])
            case typed.Ascribed():
                return self.expression(expression.term)
            case typed.Text():
                return struct("text", expression.text)
            case typed.Call():
                forms = self.spec.functions[expression.function].parameters
                arguments = [*map(self.expression, expression.arguments, forms)]
                return self.computed(Do.CALL, expression.function, arguments, expression.span)
            case typed.Builtin():
                result = self.builtin(expression, self.builtin_arguments(expression))
                self._check_places(expression, result)
                return result
            case typed.Context(name=name) | typed.Plugged(name=name):
                self.need(name, expression.span)
                sort = self.sort(name)
                filling = self.expression(expression.hole, sort and self.spec.subsets[sort.subset or ""].hole)
                arguments = [self.bound[name], self.bound[path_of(name)], filling]
                return self.computed(Do.PLUG, name, arguments, expression.span)
            case typed.Items(shape, items):
                term = self._list(items, self.cells(shape))
                self.check_length(shape, term, items, expression.span)
                return term
            case typed.Repeat() | typed.Splice():
                return self._list([expression], PLAIN)
            case typed.Wildcard() | typed.Hole():
                return self.fresh("Any")

    def check_length(self, shape: ListShape, term: Term, items: Sequence[typed.Term], span: Span) -> None:
        if shape.repeat == "+" and all(map(typed.is_run, items)):
            self.fit(shape.name, term, span)
        if shape.repeat == "?" and (len(items) > 1 or any(map(typed.is_run, items))):
            cells, inner = self.cells(shape), self.inner(())
            clauses = (inner.lowered([cells.chain([ANY] * count, cells.end)], []) for count in (0, 1))
            self.add(Do.HELP, self.helper(Role.OPTION, span, *clauses), [term], [], span)

    def _list(self, items: Sequence[typed.Term], cells: Cells, rest: Term | None = None) -> Term:
        """Runs are built from the right, so that each has the rest of the list."""
        self.need_all(items)
        built = [
            self._repeat(item) if typed.is_run(item) else self.expression(item, cells.element)
            for item in items
        ]
        for item in reversed(built):
            if isinstance(item, typed.Repeat):
                rest = self._run(item, cells, rest)
            else:
                rest = cells.chain([item], cells.end if rest is None else rest)
        return cells.end if rest is None else rest

    def _repeat(self, run: typed.Term) -> typed.Repeat:
        """A list as a run is a sequence of its elements."""
        if isinstance(run, typed.Repeat):
            return run
        assert isinstance(run, typed.Splice)
        name = self.new_run(run.shape)
        self.bound[name] = self.expression(run.term, run.shape.name)
        return typed.Repeat(typed.Variable(name, run.span), run.span)

    def is_whole_list(self, run: typed.Repeat, cells: Cells) -> bool:
        """Whether it repeats a sequence whose value is such a list already."""
        name = run.term.name if isinstance(run.term, typed.Variable) else ""
        return self.depth(name) == 1 and self.cells_of(name) == cells

    def _run(self, run: typed.Repeat, cells: Cells, rest: Term | None) -> Term:
        if rest is None and self.is_whole_list(run, cells):
            return self._built(run.term)

        def turn(inner: Self, after: Sequence[Term]) -> Turn:
            return Turn([inner._list([run.term], cells, after[0])])

        thread = Thread("builds", self.fresh("List"), rest, cells.end)
        self.loop(Role.BUILD, run.span, self.names([run.term]), [thread], turn).add()
        return thread.first

    def loop(
        self,
        role: Role,
        span: Span,
        names: Sequence[str],
        threads: Sequence[Thread],
        turn: Callable[[Self, Sequence[Term]], Turn],
    ) -> Loop[Self]:
        return Loop(self, role, span, names, threads, turn, lambda one, name: one.need(name, span))

    def builtin_arguments(self, call: typed.Builtin) -> list[Term] | Term:
        """The arguments; as one Prolog list if some of them are runs."""
        if not any(map(typed.is_run, call.arguments)):
            return [*map(self.expression, call.arguments)]
        if BUILTINS[call.name].more:
            return self._list(call.arguments, PLAIN)
        # Names and their values: either may be a run, and then both are lists.
        *paired, last = call.arguments
        return listed([*(self._list([one], PLAIN) for one in paired), self.expression(last)])

    def builtin(self, call: typed.Builtin, arguments: list[Term] | Term) -> Var:
        if isinstance(arguments, list):
            return self.computed(Do.BUILTIN, call.name, [*arguments, *self._list_shape(call)], call.span)
        if not isinstance(formula := BUILTINS[call.name].runs, Formula):
            return self.computed(Do.APPLY, call.name, [arguments], call.span)
        if _FOLDED_BY[formula.others] == call.name:
            return self._folded(formula.others, arguments, call.span)
        first, others = self.fresh("First"), self.fresh("Others")
        self.add(Do.MATCH, "", [arguments], [listed([first], others)], call.span)
        return self.computed(
            Do.BUILTIN, call.name, [first, self._folded(formula.others, others, call.span)], call.span
        )

    def _check_places(self, call: typed.Builtin, result: Term) -> None:
        """A replacement that knows no binders puts its tree anywhere."""
        builtin, form = BUILTINS[call.name], self.grammar.smallest_form(call.result)
        if self.spec.is_paper and builtin.gives is Gives.REPLACED and not builtin.needs_binders and form:
            self.add(Do.HELP, self._placed(form, call.span), [result], [], call.span)

    def _placed(self, form: str, span: Span) -> str:
        name, helpers = f"placed {form}", self.helpers.by_name
        if name not in helpers:
            helpers[name] = Helper(Role.PLACED, (), span)
            clauses = (self._placed_clause(one, span) for one in sorted(self.grammar.admits[form]))
            helpers[name] = Helper(Role.PLACED, tuple(clauses), span)
        return name

    def _placed_clause(self, constructor: Constructor, span: Span) -> Lowered:
        inner = self.inner(())
        if constructor.kind is not Kind.CHOICE:
            leaf = inner.fresh("Leaf")
            inner.add(Do.MEMBER, constructor.form, [leaf], [], span)
            return inner.lowered([leaf], [])
        children = [inner.fresh("Child") for _ in constructor.slots]
        for child, slot in zip(children, constructor.slots, strict=True):
            inner.add(Do.HELP, self._placed(slot, span), [child], [], span)
        return inner.lowered([self.encoding.node(constructor, children)], [])

    def _folded(self, operator: Literal["+", "*"], numbers: Term, span: Span) -> Var:
        inner = self.inner(())
        first, others, rest = map(inner.fresh, ("First", "Others", "Rest"))
        end = inner.lowered([NIL], [int(operator == "*")])
        inner.add(Do.HELP, ITSELF, [others], [rest], span)
        total = inner.computed(Do.BUILTIN, _FOLDED_BY[operator], [first, rest], span)
        name = self.helper(Role.FOLD, span, end, inner.lowered([listed([first], others)], [total]))
        return self.computed(Do.HELP, name, [numbers], span)

    def _list_shape(self, call: typed.Builtin) -> list[Term]:
        """For a list of names, one more argument: how to build the list, and of which kinds of name."""
        gives_list = BUILTINS[call.name].gives is Gives.NAMES
        shape = gives_list and name_list(self.grammar, call.result, self.spec.name_kinds)
        if not shape:
            return []
        cons, empty, *kinds = (
            Struct(self.encoding.functors[c]) for c in (shape.cons, shape.empty, *sorted(shape.kinds))
        )
        return [struct("list", cons, empty, listed(kinds))]
