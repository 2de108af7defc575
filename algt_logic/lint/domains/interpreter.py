"""Runs functions on sets of trees.

A table holds what each call may do. Every entry starts as "neither returns nor fails" and only grows,
so the table ends at a least fixed point. It may hold too much and never too little: what it rules
out cannot happen.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias, TypeVar

from ...grammar.trees import Tree
from ...spec import typed
from ...spec.builtins import BUILTINS, NO_NAME_LEFT, ZERO_DIVISOR, Builtin, Gives, Takes
from .budget import Budget
from .flow import running_places
from .shapes import NOTHING, Row, Shape, Shapes, exactly, node

_DEPTH = 2
_ONE_TREE_DEPTH = 6
_CALLS_PER_FUNCTION = 24
"""Beyond this many different calls in one question, a function's arguments count as unknown."""

_Call: TypeAlias = tuple[str, Row]
_Answer = TypeVar("_Answer")


class Outcome(NamedTuple):
    """What an expression may do. `raises` tells that an `!error` may be met on the way."""

    values: Shape = NOTHING
    fails: bool = False
    raises: bool = False


class Attempt(NamedTuple):
    """A clause tried on a row. `taken` is None if it cannot match; it `is_sure` to match all of `taken`."""

    taken: Row | None
    is_sure: bool
    body: Outcome

    @property
    def is_final(self) -> bool:
        """Whether nothing that it takes goes on to a later clause."""
        return self.is_sure and not self.body.fails


class Interpreter:
    def __init__(self, spec: typed.Spec, budget: Budget, shapes: Shapes | None = None) -> None:
        self.spec = spec
        self.shapes = shapes or Shapes(spec, running_places(spec), budget)
        self.budget = budget
        self._settled: dict[_Call, Outcome] = {}
        self._growing: dict[_Call, Outcome] = {}
        self._callers: dict[_Call, dict[_Call, None]] = {}
        self._pending: dict[_Call, None] = {}
        self._running: _Call | None = None
        self._counts: Counter[str] = Counter()

    def domain(self, function: str) -> Row:
        return tuple(map(Shape, self.shapes.places.parameters[function]))

    def outcome(self, function: str, arguments: Row) -> Outcome:
        return self._answer(lambda: self.call(function, arguments))

    def attempt(self, clause: typed.Clause, row: Row, repeats_hold: bool = False) -> Attempt:
        """With `repeats_hold`, the caller knows that the clause's repeated variables are equal."""
        return self._answer(lambda: self._run(repeats_hold).attempt(clause, row))

    def passed_on(self, clause: typed.Clause, row: Row, attempt: Attempt) -> list[Row]:
        return self.shapes.left(row, clause.patterns) if attempt.is_final else [row]

    def call(self, function: str, arguments: Row) -> Outcome:
        """What the table says so far."""
        call = function, tuple(map(self._bounded, arguments))
        if call not in self._settled and call not in self._growing:
            self._counts[function] += 1
            if self._counts[function] > _CALLS_PER_FUNCTION:
                call = function, self.domain(function)
        if call in self._settled:
            return self._settled[call]
        if call not in self._growing:
            self._growing[call], self._callers[call], self._pending[call] = Outcome(), {}, None
        if self._running:
            self._callers[call][self._running] = None
        return self._growing[call]

    def _run(self, repeats_hold: bool) -> Run:
        return Run(self, repeats_hold)

    def _answer(self, question: Callable[[], _Answer]) -> _Answer:
        self._counts.clear()
        try:
            answer = question()
            while self._pending:
                self._settle()
                answer = question()
        finally:
            # If the question was cut short, the entries still growing are too small to be believed.
            self._growing, self._callers, self._pending, self._running = {}, {}, {}, None
        return answer

    def _settle(self) -> None:
        while self._pending:
            call, _ = self._pending.popitem()
            self._running, before = call, self._growing[call]
            after = self._either(before, self._run_clauses(*call))
            after = after._replace(values=self._bounded(after.values))
            if after != before:
                self._growing[call] = after
                self._pending.update(self._callers[call])
        self._settled.update(self._growing)
        self._growing, self._callers, self._running = {}, {}, None

    def _run_clauses(self, function: str, arguments: Row) -> Outcome:
        rows, total = [arguments], Outcome()
        for clause in self.spec.functions[function].clauses:
            reaching, rows = rows, []
            for row in reaching:
                attempt = self._run(False).attempt(clause, row)
                total = self._either(total, attempt.body)
                rows += self.passed_on(clause, row, attempt)
        return total._replace(fails=bool(rows))

    def _either(self, first: Outcome, second: Outcome) -> Outcome:
        values = self.shapes.join(first.values, second.values)
        return Outcome(values, first.fails or second.fails, first.raises or second.raises)

    def _bounded(self, shape: Shape) -> Shape:
        return shape if shape.is_one_tree(_ONE_TREE_DEPTH) else self.shapes.cut(shape, _DEPTH)


class Run:
    """One clause on one row. An expression gives its values, and notes here how else it may end."""

    def __init__(self, interpreter: Interpreter, repeats_hold: bool) -> None:
        self._interpreter = interpreter
        self._shapes = interpreter.shapes
        self._grammar = interpreter.spec.grammar
        self._repeats_hold = repeats_hold
        self._bound: dict[str, Shape] = {}
        self._calls: list[tuple[typed.Term, Shape]] = []
        self._is_sure = True
        self._fails = self._raises = False

    def attempt(self, clause: typed.Clause, row: Row) -> Attempt:
        taken = self._taken(clause, row)
        if taken is None or not self._bind_all(clause.patterns, taken) or not self._calls_may_agree():
            return Attempt(None, False, Outcome(raises=self._raises))
        is_sure, self._fails = self._is_sure and not self._fails, False
        values = self._result(clause)
        return Attempt(taken, is_sure, Outcome(values, self._fails, self._raises))

    def _taken(self, clause: typed.Clause, row: Row) -> Row | None:
        return self._shapes.taken(row, clause.patterns)

    def _result(self, clause: typed.Clause) -> Shape:
        return self._value(clause.body)

    def _bind_all(self, patterns: Sequence[typed.Term], row: Row) -> bool:
        return all(map(self._bind, patterns, row))

    def _bind(self, pattern: typed.Term, shape: Shape) -> bool:
        """Binds a pattern to what it has taken. False if it cannot match after all."""
        said = typed.facets(pattern)
        if said.constructor:
            return self._bind_all(said.children, self._shapes.children(shape, said.constructor) or ())
        if said.name and said.hole:
            self._is_sure = False
            rows = [self._shapes.taken((below,), [said.hole]) for below in self._shapes.subtrees(shape)]
            holes = reduce(self._shapes.join, [row[0] for row in rows if row], NOTHING)
            return bool(holes) and self._bind_name(said.name, shape) and self._bind(said.hole, holes)
        if said.computed:
            self._calls.append((said.computed, shape))
        return not said.name or self._bind_name(said.name, shape)

    def _bind_name(self, name: str, shape: Shape) -> bool:
        if name not in self._bound:
            self._bound[name] = shape
            return True
        first = self._bound[name]
        self._bound[name] = first.within(shape.constructors)
        return bool(self._bound[name]) and (self._repeats_hold or self._may_agree(first, shape))

    def _calls_may_agree(self) -> bool:
        return all(self._may_agree(self._value(call), found) for call, found in self._calls)

    def _may_agree(self, first: Shape, second: Shape) -> bool:
        are_equal = self._shapes.are_equal(first, second)
        self._is_sure &= are_equal is True
        return are_equal is not False

    def _value(self, expression: typed.Term) -> Shape:
        said = typed.facets(expression)
        self._interpreter.budget.spend(1 + len(said.forms))
        if said.name and said.hole:
            return Shape(self._bound[said.name].constructors) if self._value(said.hole) else NOTHING
        if said.name:
            return self._bound[said.name]
        if said.leaf:
            return exactly(said.leaf)
        if said.constructor:
            children = self._values(said.children)
            return NOTHING if children is None else node(said.constructor, children)
        if not isinstance(call := said.computed, typed.Call | typed.Builtin):
            # A bare string: it may equal any token or keyword.
            return Shape(frozenset(c for c in self._grammar.constructors if not c.slots))
        if (arguments := self._values(call.arguments)) is None:
            return NOTHING
        if isinstance(call, typed.Builtin):
            return self._builtin(call, arguments)
        return self._called(call.function, arguments)

    def _called(self, function: str, arguments: Row) -> Shape:
        outcome = self._interpreter.call(function, arguments)
        self._fails |= outcome.fails
        self._raises |= outcome.raises
        return outcome.values

    def _values(self, expressions: Iterable[typed.Term]) -> Row | None:
        values = []
        for expression in expressions:
            values.append(self._value(expression))
            if not values[-1]:
                return None
        return tuple(values)

    def _builtin(self, call: typed.Builtin, arguments: Row) -> Shape:
        builtin = BUILTINS[call.name]
        if not self._may_succeed(builtin, arguments):
            return NOTHING
        match builtin.gives:
            case Gives.ERROR:
                self._fails = self._raises = True
                return NOTHING
            case Gives.EQUALITY:
                are_equal = {self._shapes.are_equal(arguments[0], other) for other in arguments[1:]}
                return self._numbers([0] if False in are_equal else [0, 1] if None in are_equal else [1])
            case Gives.TRUTH:
                return self._numbers([0, 1])
            case Gives.TEXT:
                return Shape(self._grammar.members["StringUnesc"])
            case Gives.REPLACED:
                old, new, tree = arguments
                is_replaced = self._shapes.are_equal(old, tree) is not False
                return self._shapes.join(Shape(tree.constructors), new if is_replaced else NOTHING)
            case Gives.NAME:
                return Shape(arguments[0].constructors)
            case Gives.NUMBER | Gives.NAMES:
                return Shape(call.result)

    def _may_succeed(self, builtin: Builtin, arguments: Row) -> bool:
        """Also notes whether the call may fail."""
        operands = [shape for i, shape in enumerate(arguments) if builtin.taken_at(i) is Takes.NUMBER]
        usable = [operand.within(self._grammar.members["Number"]) for operand in operands]
        self._fails |= usable != operands
        if builtin.failure == ZERO_DIVISOR:
            zero = Tree(self._grammar.builtins["Number"], value=0)
            self._fails |= any(divisor.has(zero) for divisor in usable[1:])
            return all(usable) and exactly(zero) not in usable[1:]
        if builtin.failure == NO_NAME_LEFT:
            kinds = self._interpreter.spec.name_kinds
            self._fails |= not arguments[0].constructors <= kinds
            self._fails |= any(kind.form not in ("Identifier", "Name") for kind in kinds)
        elif builtin.failure:
            self._fails = True
        return all(usable)

    def _numbers(self, values: Iterable[int]) -> Shape:
        return Shape(
            leaves=frozenset(Tree(self._grammar.builtins["Number"], value=value) for value in values)
        )
