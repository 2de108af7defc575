"""A spec in which every name is resolved and every sequence knows its choice.

To go through terms use `subterms`, and to analyse one use `facets`: neither needs its kind.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, count
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from ..grammar.forms import FormSet, Grammar
from ..grammar.trees import Constructor, Tree
from ..support.errors import Diagnostic
from ..support.source import Span

_Item = TypeVar("_Item")


class Variable(NamedTuple):
    name: str
    span: Span


class Wildcard(NamedTuple):
    span: Span


class Constant(NamedTuple):
    """A keyword, token or number."""

    tree: Tree
    span: Span


class Text(NamedTuple):
    """A string where no form is expected: equal to any token with that text."""

    text: str
    span: Span


class Node(NamedTuple):
    """A sequence, with one child for each slot of its constructor."""

    constructor: Constructor
    children: tuple[Term, ...]
    span: Span


class Ascribed(NamedTuple):
    term: Term
    form: str
    span: Span


class Call(NamedTuple):
    function: str
    arguments: tuple[Term, ...]
    span: Span


class Builtin(NamedTuple):
    """`result` holds the constructors that the call is typed to give."""

    name: str
    arguments: tuple[Term, ...]
    result: FormSet
    span: Span


class Context(NamedTuple):
    name: str
    hole: Term
    span: Span


Term: TypeAlias = Variable | Wildcard | Constant | Text | Node | Ascribed | Call | Builtin | Context


class Clause(NamedTuple):
    """`variables` gives the form of each variable."""

    patterns: tuple[Term, ...]
    body: Term
    variables: Mapping[str, FormSet]
    span: Span


class Function(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    result: str
    clauses: tuple[Clause, ...]
    span: Span

    @property
    def forms(self) -> tuple[str, ...]:
        return (*self.parameters, self.result)

    @property
    def input_forms(self) -> tuple[str, ...]:
        return self.parameters

    def terms(self) -> Iterator[Term]:
        return subterms(term for clause in self.clauses for term in (*clause.patterns, clause.body))


class Judgement(NamedTuple):
    relation: str
    arguments: tuple[Term, ...]
    span: Span


class Membership(NamedTuple):
    term: Term
    form: str
    span: Span


class Equality(NamedTuple):
    """The side that it `defines` is a pattern with new variables, and is matched against the other."""

    left: Term
    right: Term
    form: str | None
    span: Span
    defines: Literal["left", "right"] | None = None

    @property
    def pattern_and_value(self) -> tuple[Term, Term]:
        return (self.right, self.left) if self.defines == "right" else (self.left, self.right)


Condition: TypeAlias = Membership | Equality
Premise: TypeAlias = Judgement | Condition


class Rule(NamedTuple):
    """`number` is the rule's place in `Spec.rules`. `unbound` names the variables that it needs before
    anything binds them, so that it cannot run forwards.
    """

    name: str
    number: int
    premises: tuple[Premise, ...]
    conclusion: Judgement
    variables: Mapping[str, FormSet]
    unbound: tuple[str, ...]
    span: Span


class Relation(NamedTuple):
    """`modes` is True for each input and False for each output."""

    symbol: str
    forms: tuple[str, ...]
    modes: tuple[bool, ...]
    pronunciation: str | None
    span: Span

    @property
    def name(self) -> str:
        return self.symbol

    @property
    def inputs(self) -> tuple[int, ...]:
        return tuple(compress(count(), self.modes))

    @property
    def outputs(self) -> tuple[int, ...]:
        return tuple(index for index, is_input in enumerate(self.modes) if not is_input)

    @property
    def input_forms(self) -> tuple[str, ...]:
        return tuple(self.forms[index] for index in self.inputs)

    def arguments(self, inputs: Iterable[_Item], outputs: Iterable[_Item]) -> tuple[_Item, ...]:
        """The inputs and outputs in the order of the declaration."""
        given, found = iter(inputs), iter(outputs)
        return tuple([next(given if is_input else found) for is_input in self.modes])


class Property(NamedTuple):
    """`inputs` gives the form of each variable that the property is stated for, in order of first use."""

    name: str
    inputs: Mapping[str, FormSet]
    premises: tuple[Premise, ...]
    alternatives: tuple[Premise, ...]
    variables: Mapping[str, FormSet]
    span: Span


class Binding(NamedTuple):
    """The child at index `name` is a name of constructor `kind`, bound in the children at `scopes`."""

    name: int
    kind: Constructor
    scopes: tuple[int, ...]


class Style(NamedTuple):
    """`path` holds form names and choice numbers (from 0), as in `eL.2`."""

    path: tuple[str | int, ...]
    style: str


class Spec(NamedTuple):
    title: str
    grammar: Grammar
    styles: tuple[Style, ...]
    binders: Mapping[Constructor, tuple[Binding, ...]]
    functions: Mapping[str, Function]
    relations: Mapping[str, Relation]
    rules: tuple[Rule, ...]
    properties: tuple[Property, ...]
    warnings: tuple[Diagnostic, ...]

    @property
    def name_kinds(self) -> FormSet:
        """The tokens that something binds."""
        return frozenset(binding.kind for bindings in self.binders.values() for binding in bindings)

    def open_slots(self, constructor: Constructor) -> list[int]:
        """The indices of the children that are subtrees. A name at the place where it binds is none."""
        names = {binding.name for binding in self.binders.get(constructor, ())}
        return [index for index in range(len(constructor.slots)) if index not in names]

    def rules_of(self, symbol: str) -> list[Rule]:
        return [rule for rule in self.rules if rule.conclusion.relation == symbol]

    def terms(self) -> Iterator[Term]:
        """Every term of the rules, properties and functions."""
        claims = [claim for rule in self.rules for claim in (*rule.premises, rule.conclusion)]
        claims += [claim for stated in self.properties for claim in (*stated.premises, *stated.alternatives)]
        yield from subterms(term for claim in claims for term in terms_of(claim))
        for function in self.functions.values():
            yield from function.terms()


class Facets(NamedTuple):
    """What a term says of its tree, whatever kind of term it is. `_` says nothing.

    The tree is of each of the `forms`, the outermost first. It is a `leaf`, or has a `constructor` and
    `children`, or is `computed`, or has a `name`; a named tree with a `hole` is a context.
    """

    forms: tuple[str, ...] = ()
    leaf: Tree | None = None
    constructor: Constructor | None = None
    children: tuple[Term, ...] = ()
    computed: Call | Builtin | Text | None = None
    name: str | None = None
    hole: Term | None = None


def facets(term: Term) -> Facets:
    match term:
        case Variable():
            return Facets(name=term.name)
        case Node():
            return Facets(constructor=term.constructor, children=term.children)
        case Constant():
            return Facets(leaf=term.tree)
        case Wildcard():
            return Facets()
        case Call() | Builtin() | Text():
            return Facets(computed=term)
        case Ascribed():
            inner = facets(term.term)
            return inner._replace(forms=(term.form, *inner.forms))
        case Context():
            return Facets(name=term.name, hole=term.hole)


def subterms(terms: Iterable[Term]) -> Iterator[Term]:
    """The terms and all inside them, parents first."""
    for term in terms:
        yield term
        match term:
            case Node(children=inside) | Call(arguments=inside) | Builtin(arguments=inside):
                yield from subterms(inside)
            case Ascribed(term=inner) | Context(hole=inner):
                yield from subterms([inner])
            case Variable() | Wildcard() | Constant() | Text():
                pass


def terms_of(premise: Premise) -> tuple[Term, ...]:
    match premise:
        case Judgement():
            return premise.arguments
        case Membership():
            return (premise.term,)
        case Equality():
            return (premise.left, premise.right)


def judgement_gaps(symbol: str, count: int) -> list[str]:
    """The text before the first argument of a judgement, and after each."""
    return [f"({symbol}) ", ""] if count == 1 else ["", f" {symbol} ", *[", "] * (count - 2), ""]


def judgement_text(symbol: str, arguments: Sequence[str]) -> str:
    before, *after = judgement_gaps(symbol, len(arguments))
    return before + "".join(text + gap for text, gap in zip(arguments, after, strict=True))
