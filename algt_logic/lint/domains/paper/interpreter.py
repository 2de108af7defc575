"""Runs functions in paper notation on sets of trees. A sequence is known only by its elements."""

from __future__ import annotations

from collections.abc import Sequence

from ....spec import typed
from ....spec.builtins import BUILTINS, Gives
from ....spec.modes import flattened, loosely_matched, pattern_and_value, uses
from ..budget import Budget
from ..interpreter import Attempt, Interpreter, Run
from ..shapes import NOTHING, Row, Shape, node
from .extents import Item
from .shapes import PaperShapes


class PaperInterpreter(Interpreter):
    shapes: PaperShapes

    def __init__(self, spec: typed.Spec, budget: Budget) -> None:
        super().__init__(spec, budget, PaperShapes(spec, budget))
        self._owners = {id(clause): one for one in spec.functions.values() for clause in one.clauses}
        self._extents: dict[int, tuple[Row, bool]] = {}

    def domain(self, function: str) -> Row:
        declared = self.spec.functions[function]
        return tuple(self.shapes.extents.of_signature(declared, at) for at in range(len(declared.parameters)))

    def results(self, function: typed.Function) -> Shape:
        return self.shapes.extents.of_signature(function, len(function.parameters))

    def owner(self, clause: typed.Clause) -> typed.Function:
        return self._owners[id(clause)]

    def extent(self, clause: typed.Clause) -> tuple[Row, bool]:
        """What the patterns may match, and whether that is exact."""
        if id(clause) not in self._extents:
            pairs = zip(clause.patterns, self.shapes.places.parameters[self.owner(clause).name], strict=True)
            row = tuple(self.shapes.extents.of(pattern, clause.sorts, place) for pattern, place in pairs)
            is_exact = all(self.shapes.is_exact(pattern, clause.sorts) for pattern in clause.patterns)
            self._extents[id(clause)] = row, is_exact
        return self._extents[id(clause)]

    def passed_on(self, clause: typed.Clause, row: Row, attempt: Attempt) -> list[Row]:
        return self.shapes.minus([row], [self.extent(clause)[0]]) if attempt.is_final else [row]

    def _run(self, repeats_hold: bool) -> Run:
        return _PaperRun(self, repeats_hold)


class _PaperRun(Run):
    _interpreter: PaperInterpreter
    _shapes: PaperShapes

    def __init__(self, interpreter: PaperInterpreter, repeats_hold: bool) -> None:
        super().__init__(interpreter, repeats_hold)
        self._sorts: typed.Sorts = {}
        self._runs: dict[str, int] = {}
        """Sequences that one run has matched are equally long."""

    def _taken(self, clause: typed.Clause, row: Row) -> Row | None:
        extent, self._is_sure = self._interpreter.extent(clause)
        self._sorts = clause.sorts
        return self._shapes.meet_rows(row, extent)

    def _result(self, clause: typed.Clause) -> Shape:
        """A `where` that does not hold counts as a body that fails."""
        self._repeats_hold = False
        if not all(map(self._may_hold, flattened(clause.where))):
            return NOTHING
        return self._placed(clause.body, self._interpreter.results(self._interpreter.owner(clause)))

    def _may_hold(self, premise: typed.Premise) -> bool:
        if not isinstance(premise, typed.Equality):
            self._fails = True
            return True
        pattern, given = pattern_and_value(premise, self._bound)
        if not (value := self._value(given)):
            return False
        extent = self._shapes.extents.of(pattern, self._sorts, value.constructors)
        self._is_sure, self._calls = self._shapes.is_exact(pattern, self._sorts), []
        taken = self._fitted(value, extent)
        may_hold = bool(taken) and self._bind(pattern, taken) and self._calls_may_agree()
        self._fails |= not (may_hold and self._is_sure)
        return may_hold

    def _bind(self, pattern: typed.Term, shape: Shape) -> bool:
        if isinstance(pattern, typed.Plugged):
            self._bind_to_sorts([pattern])
        elif isinstance(pattern, typed.Items):
            cell, start = self._grammar.cell_and_end(pattern.shape)[0], typed.rigid_start(pattern.items)
            for item in start:
                row = self._shapes.children(shape, cell)
                if not row or not self._bind(item, row[0]):
                    return False
                shape = row[1]
            self._bind_to_sorts(pattern.items[len(start) :])
        else:
            return super()._bind(pattern, shape)
        return True

    def _bind_to_sorts(self, patterns: Sequence[typed.Term]) -> None:
        """For parts that have no fixed place in the tree."""
        self._is_sure &= not loosely_matched(patterns, self._sorts)
        for pattern in patterns:
            for said in map(typed.facets, typed.subterms([pattern])):
                self._is_sure &= not said.computed and said.name not in self._bound
                if said.name and said.name not in self._bound:
                    self._bound[said.name] = self._of_sort(said.name, said.hole is not None)
                    if self._sorts[said.name].depth == 1:
                        self._runs[said.name] = id(pattern)

    def _of_sort(self, name: str, is_context: bool) -> Shape:
        sort = self._sorts[name]
        return Shape(self._grammar.admits[sort.form]) if is_context else self._shapes.extents.of_sort(sort)

    def _value(self, expression: typed.Term) -> Shape:
        self._interpreter.budget.spend()
        match expression:
            case typed.Variable(name) | typed.Plugged(name) if name not in self._bound:
                self._fails = True
                self._bound[name] = self._of_sort(name, isinstance(expression, typed.Plugged))
                return self._value(expression)
            case typed.Plugged(name, hole):
                form = self._interpreter.spec.subsets[self._sorts[name].subset or ""].hole
                filling = self._in_form(hole, form or "")
                return Shape(self._bound[name].constructors | filling.constructors) if filling else NOTHING
            case typed.Node(constructor, children):
                row = self._all_placed(children, tuple(map(Shape, self._shapes.places.slots[constructor])))
                return NOTHING if row is None else node(constructor, row)
            case typed.Items():
                return self._list(expression)
            case typed.Call():
                return self._call(expression)
            case typed.Builtin() if any(map(typed.is_run, expression.arguments)):
                return self._builtin_on_runs(expression)
            case typed.Variable() | typed.Constant() | typed.Text() | typed.Builtin() | typed.Ascribed():
                return super()._value(expression)
            case typed.Wildcard() | typed.Context() | typed.Hole() | typed.Repeat() | typed.Splice():
                raise AssertionError("this is no whole expression of paper notation")

    def _call(self, call: typed.Call) -> Shape:
        interpreter = self._interpreter
        arguments = self._all_placed(call.arguments, interpreter.domain(call.function))
        if arguments is None:
            return NOTHING
        results = interpreter.results(interpreter.spec.functions[call.function])
        return self._shapes.meet(self._called(call.function, arguments), results)

    def _builtin_on_runs(self, call: typed.Builtin) -> Shape:
        builtin, anything = BUILTINS[call.name], Shape(frozenset(self._grammar.constructors))
        if any(self._item(argument, anything) is None for argument in call.arguments):
            return NOTHING
        if builtin.gives is Gives.ERROR:
            return self._builtin(call, ())
        self._fails |= bool(builtin.takes or builtin.failure)
        return Shape(self._grammar.members["Number"]) if builtin.gives_number else anything

    def _list(self, expression: typed.Items) -> Shape:
        shape, items = expression.shape, []
        for term in expression.items:
            if (item := self._item(term, Shape(self._grammar.admits[shape.element]))) is None:
                return NOTHING
            items.append(item)
        self._fails |= shape.repeat == "?" and any(item.is_run for item in items)
        return self._fitted(
            self._shapes.extents.of_list(shape, items), Shape(self._grammar.admits[shape.name])
        )

    def _item(self, term: typed.Term, place: Shape) -> Item | None:
        """None if it has no value. What is repeated need have none, as a run may be empty."""
        if isinstance(term, typed.Repeat):
            sequences = [name for name in uses([term]) if self._sorts[name].depth]
            self._fails |= len({self._runs.get(name, name) for name in sequences}) > 1
            inner = self._item(term.term, place)
            return Item(inner.elements if inner else NOTHING, True)
        if isinstance(term, typed.Splice):
            if not self._in_form(term.term, term.shape.name):
                return None
            return Item(self._fitted(Shape(self._grammar.admits[term.shape.element]), place), True)
        return Item(value, False) if (value := self._placed(term, place)) else None

    def _all_placed(self, expressions: Sequence[typed.Term], places: Row) -> Row | None:
        values = self._values(expressions)
        row = None if values is None else tuple(map(self._fitted, values, places))
        return row if row is not None and all(row) else None

    def _in_form(self, expression: typed.Term, form: str) -> Shape:
        return self._placed(expression, Shape(self._grammar.admits[form]))

    def _placed(self, expression: typed.Term, place: Shape) -> Shape:
        return self._fitted(self._value(expression), place)

    def _fitted(self, value: Shape, place: Shape) -> Shape:
        """There is no instance in which a tree does not fit its place."""
        if self._shapes.includes(place, value):
            return value
        self._fails = True
        return self._shapes.meet(value, place)
