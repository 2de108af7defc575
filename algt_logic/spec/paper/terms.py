"""The productions for terms: the spec's own choices, levels and lists, and what may stand for a subtree."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import partial

from ...grammar.forms import EMPTY_LIST, Choice, Form, FormSet, ListShape, fixed_text
from ...grammar.levels import (
    Operator,
    infix_keywords,
    infix_pattern,
    is_juxtaposition,
    operator_of,
    operators,
    whole_keyword,
)
from ...grammar.trees import Constructor, Part, Tree
from ...support.source import Span
from .. import typed
from .known import Known
from .productions import (
    CLOSE,
    DOTS,
    OPEN,
    Cost,
    Memo,
    Nonterminal,
    Production,
    Reach,
    Role,
    Symbol,
    Terminal,
    bracketed,
    nonterminal,
    notation,
    with_commas,
)  # fmt: skip

Run = tuple[typed.Term, ...]
EMPTY = notation(EMPTY_LIST)
_ANY_LEVEL = 1 << 30


class Terms(Memo, ABC):
    """A hole or a mask is read as ascribed with the form of its place."""

    def __init__(self, known: Known) -> None:
        self.known = known
        self._grammar = known.grammar

    @abstractmethod
    def builtin_calls(self, form: str, last: Nonterminal) -> Iterator[Production]:
        """The calls that may give a `form`. One that has the form of its last argument reads it as `last`."""

    def place(self, form: str) -> Nonterminal:
        declared = self._grammar.forms.get(form)
        has_operators = declared and not declared.token and operators(declared)
        return self._operand(form, _ANY_LEVEL) if has_operators else self._atom(form)

    def _operand(self, form: str, strength: int) -> Nonterminal:
        operand = self._operations(form, strength)
        operand.reach = Reach(form, strength)
        return operand

    @nonterminal("{0}")
    def _operations(self, name: str, strength: int) -> Iterator[Production]:
        form = self._grammar.forms[name]
        yield Production([self._atom(name)])
        for operator in operators(form):
            if operator.has_left and 2 * operator.level.rank <= strength:
                production = self._choice(form, operator.choice, self._operand(name, strength))
                production.follows = Reach(name, 2 * operator.level.rank - operator.has_right)
                if is_juxtaposition(self._grammar, form, operator):
                    production.toll = partial(_operator_toll, self._operator_starts(form))
                    prefixes = {one.choice.parts[0].text for one in operators(form) if not one.has_left}
                    signs = prefixes.intersection(infix_keywords(self._grammar, form))
                    production.yields_to = [Terminal(Role.KEYWORD, sign) for sign in signs]
                yield production

    def _operator_starts(self, form: Form) -> re.Pattern[str]:
        """Matches the keywords that win over juxtaposition if both read: `a[i]` is not `a ([i])`."""
        seconds = (fixed_text(one.choice.parts[1]) for one in operators(form) if one.has_left)
        postfix = (whole_keyword(self._grammar, keyword) for keyword in seconds if keyword)
        return re.compile("|".join([infix_pattern(self._grammar, form).pattern, *postfix]))

    @nonterminal("{0}")
    def _atom(self, form: str) -> Iterator[Production]:
        """All of a form that does not start with an operand."""
        place, shape = self.place(form), self._grammar.shape(form)
        yield from self._stand_ins(form, place, lambda trees: self.known.overlap(trees, form))
        yield Production([notation("_")], typed.Wildcard)
        as_list = 2 * Cost.LAST_RESORT if shape else 0  # A hole is rather one element.
        yield Production([notation("□")], lambda span: typed.Ascribed(typed.Hole(span), form, span), as_list)
        # Of the forms that could stand at a mask, a message names the widest.
        lacking = 32 * (len(self._grammar.constructors) - len(self.known.admits(form)))
        yield Production(
            [Terminal(Role.MASK)], lambda span: typed.Ascribed(typed.Wildcard(span), form, span), lacking
        )
        # Brackets round one element are rather its own than the list's.
        yield Production([OPEN, place, CLOSE], bracketed, Cost.GROUPING * (3 if shape else 2), _hollow_toll)
        if shape:
            yield from self._lists(shape)
        elif choices := self._grammar.tree_choices(form):
            declared = self._grammar.forms[form]
            for choice in choices:
                operator = operator_of(declared, choice)
                if not (operator and operator.has_left):
                    yield self._choice(declared, choice, None)
        else:
            yield Production([Terminal(Role.LITERAL, form)], lambda span, tree: typed.Constant(tree, span))

    def _stand_ins(
        self, form: str, last: Nonterminal, fits: Callable[[FormSet], bool]
    ) -> Iterator[Production]:
        """The metavariables, contexts and calls that `fit`, at a place of the `form`."""
        known, toll = self.known, partial(self.looseness, form)
        for root_form in known.root_forms:
            if fits(self._grammar.members[root_form]):
                yield Production([Terminal(Role.METAVARIABLE, root_form)], toll=toll)
        symbols: list[Symbol]
        for name, hole in known.holes.items():
            if fits(self._grammar.members[known.roots[name].form]):
                symbols = [Terminal(Role.CONTEXT, name), notation("["), self.place(hole), notation("]")]
                yield Production(symbols, lambda span, root, p: typed.Plugged(root.name, p, span), toll=toll)
        for name, function in known.functions.items():
            if fits(known.admits(function.result)):
                yield Production([self.call(name)], toll=toll)
        yield from self.builtin_calls(form, last)

    @nonterminal("{0}(")
    def call(self, name: str) -> Iterator[Production]:
        places = with_commas(map(self.place, self.known.functions[name].parameters))
        symbols = [Terminal(Role.FUNCTION, name), OPEN, *places, CLOSE]
        yield Production(symbols, lambda span, *arguments: typed.Call(name, arguments, span))

    def looseness(self, form: str, term: typed.Term) -> int:
        return 0 if self.known.trees_of(term) <= self.known.admits(form) else Cost.LOOSE

    def _choice(self, form: Form, choice: Choice, left: Nonterminal | None) -> Production:
        symbols = list(map(self._symbol, choice.parts))
        if left:
            symbols[0] = left
        if (operator := operator_of(form, choice)) and operator.has_right:
            symbols[-1] = self._operand(form.name, _strength(operator))
        if choice.constructor:
            return Production(symbols, partial(_built, choice.constructor))
        if choice.is_alias:
            return Production(symbols, cost=Cost.INDIRECT)
        return Production(symbols, bracketed, 2 * Cost.GROUPING, _hollow_toll)

    def _symbol(self, part: Part) -> Symbol:
        text = fixed_text(part)
        return self.place(part.text) if text is None else self._keyword(text)

    def _keyword(self, text: str) -> Symbol:
        return Terminal(Role.KEYWORD, text) if text.strip() else self._blank(text)

    @nonterminal("")
    def _blank(self, text: str) -> Iterator[Production]:
        """A keyword that is white space may be left out."""
        return (Production(symbols, lambda _: None) for symbols in ([], [Terminal(Role.KEYWORD, text)]))

    def _lists(self, shape: ListShape) -> Iterator[Production]:
        if shape.repeat != "+":
            for symbols in ([], [EMPTY]):
                yield Production(symbols, lambda span: typed.Items(shape, (), span))
        if shape.repeat != "0":
            items = self._item(shape) if shape.repeat == "?" else self._items(shape)
            yield Production([items], partial(self._list, shape), toll=_lone_blank_toll)

    def _list(self, shape: ListShape, span: Span, items: Run) -> typed.Term:
        only = items[0] if len(items) == 1 else None
        if isinstance(only, typed.Splice) and self.known.overlap(self.known.trees_of(only.term), shape.name):
            return only.term
        return typed.Items(shape, items, span)

    @nonterminal("{0.element}")
    def _items(self, shape: ListShape) -> Iterator[Production]:
        between = [self._keyword(shape.separator)] if shape.separator else []
        yield Production([self._item(shape)])
        yield Production([self._items(shape), *between, self._item(shape)], joined)
        # As in `∅, x : T`.
        yield Production([EMPTY, *between, self._item(shape)], cost=Cost.LAST_RESORT)

    @nonterminal("{0.element}")
    def _item(self, shape: ListShape) -> Iterator[Production]:
        yield Production([self.place(shape.element)], alone, toll=lambda items: _hollow_toll(items[0]))
        yield Production([self.repeat(shape)], alone)
        yield Production([self.run(shape.element)], alone)

    @nonterminal("{0.element}")
    def repeat(self, shape: ListShape) -> Iterator[Production]:
        """`p ...`, where `p` is an element, a run, or itself repeated."""

        def flattened(span: Span, inner: typed.Repeat) -> typed.Repeat:
            plain = shape._replace(repeat="*")
            return typed.Repeat(
                typed.Splice(typed.Items(plain, (inner,), inner.span), plain, inner.span), span
            )

        yield Production([self.place(shape.element), DOTS], repeated, toll=lambda p: _hollow_toll(p.term))
        yield Production([self.run(shape.element), DOTS], repeated, Cost.SECOND_CHOICE)
        yield Production([self.repeat(shape), DOTS], flattened, Cost.LAST_RESORT)
        yield Production([OPEN, self.repeat(shape), CLOSE], bracketed, Cost.LAST_RESORT)

    @nonterminal("{0}")
    def run(self, element: str) -> Iterator[Production]:
        """A list whose elements may be of that form."""
        for shape in filter(None, map(self._grammar.shape, self.known.forms)):
            trees = self.known.admits(shape.element)
            if shape.separator is None and shape.repeat in "*?" and self.known.overlap(trees, element):
                cost = 0 if trees <= self.known.admits(element) else Cost.LOOSE
                yield Production([self._whole(shape.name)], partial(self._spliced, shape), cost)

    def _spliced(self, shape: ListShape, span: Span, term: typed.Term) -> typed.Splice:
        return typed.Splice(term, self.known.run_of(term) or shape, span)

    @nonterminal("{0}")
    def _whole(self, form: str) -> Iterator[Production]:
        """What stands for all of a list."""
        whole = self._whole(form)
        yield from self._stand_ins(form, whole, lambda trees: self.known.overlap(trees, form))
        yield Production([OPEN, whole, CLOSE], bracketed, 2 * Cost.GROUPING)


def alone(_span: Span, term: typed.Term) -> Run:
    return (term,)


def joined(_span: Span, before: Run, after: Run) -> Run:
    return before + after


def repeated(span: Span, term: typed.Term) -> typed.Repeat:
    return typed.Repeat(term, span)


def padding(term: typed.Term) -> int:
    """The toll for reading a term as a list or a choice that adds nothing to its text."""
    toll = 0
    while inner := _only_part(term):
        toll += Cost.LAST_RESORT * (
            not isinstance(term, typed.Repeat) and not isinstance(inner, typed.Repeat)
        )
        term = inner
    return toll + Cost.LAST_RESORT * (isinstance(term, typed.Node) and not term.span.text)


def _only_part(term: typed.Term) -> typed.Term | None:
    match term:
        case typed.Repeat(term=typed.Splice()):
            return term.term
        case typed.Repeat(term=only):
            return only
        case typed.Splice():
            return term.term
        case typed.Items(items=(only,)) if not isinstance(only, typed.Splice):
            return only
        case typed.Node() if all(not part.is_keyword for part in term.constructor.parts):
            written = [child for child in term.children if child.span.end > child.span.start]
            return written[0] if len(written) == 1 else None
    return None


def _built(constructor: Constructor, span: Span, *children: typed.Term) -> typed.Term:
    if len(constructor.parts) == 1:
        return typed.Constant(Tree(constructor), span)
    return typed.Node(constructor, children, span)


def _strength(operator: Operator) -> int:
    return 2 * operator.reach + operator.refuses_chains


def _operator_toll(starts: re.Pattern[str], node: typed.Node) -> int:
    """Nor is `return e` the application of `return`, whose list would have taken `e`."""
    function, (source, start, end) = node.children[0], node.children[1].span
    is_open = any(part.span.start == part.span.end == start for part in typed.parts_of(function))
    return Cost.SECOND_CHOICE if is_open or starts.match(source.text, start, end) else 0


def _hollow_toll(term: typed.Term) -> int:
    """Nothing, and `()`, are hardly meant as an element or a group."""
    is_empty = isinstance(term, typed.Items | typed.Node) and not term.span.text.strip("() ")
    return Cost.LAST_RESORT * is_empty


def _lone_blank_toll(term: typed.Term) -> int:
    """What fits any place is the whole list when it stands alone, and so is `∅`."""
    match term:
        case typed.Items(items=(typed.Wildcard() | typed.Ascribed() | typed.Items(items=()),)):
            return Cost.LAST_RESORT
        case typed.Items(items=(typed.Builtin(result=result),)) if not result:
            return Cost.LAST_RESORT
    return 0
