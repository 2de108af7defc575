"""A spec in which every name is resolved and every sequence knows its choice.

To go through terms use `subterms`, and to analyse one use `facets`: neither needs its kind. Each node has
the span of the user's own text.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import compress, count, takewhile
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from ..grammar.forms import FormSet, Grammar, ListShape
from ..grammar.trees import Constructor, Tree
from ..support.errors import Diagnostic
from ..support.source import Span
from .binding import Binding as Binding
from .binding import open_slots

_Item = TypeVar("_Item")
_NONE: Mapping[Any, Any] = {}


class Sort(NamedTuple):
    """What a metavariable stands for: a tree of the `form`, or of a `subset` or context of that form.

    At `depth` 1 it stands for a sequence of those, at 2 for a sequence of sequences.
    """

    form: str
    subset: str | None = None
    depth: int = 0


Sorts: TypeAlias = Mapping[str, Sort]
"""The sort of each metavariable of a rule, clause or property. The variables of ALGT's notation have none."""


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
    """`C[p]` in ALGT's notation: any tree, with the first proper subtree that fits."""

    name: str
    hole: Term
    span: Span


class Plugged(NamedTuple):
    """`E[p]` in paper notation, where `name` is a metavariable of a context grammar."""

    name: str
    hole: Term
    span: Span


class Hole(NamedTuple):
    """`□`. In a context grammar, `E` alone is read as `E[□]`."""

    span: Span


class Items(NamedTuple):
    """A list. Each item is one element, or a Repeat or a Splice."""

    shape: ListShape
    items: tuple[Term, ...]
    span: Span


class Repeat(NamedTuple):
    """`p ...`: any number of elements of a list, or of arguments of a builtin. It may repeat a run."""

    term: Term
    span: Span


class Splice(NamedTuple):
    """A metavariable, call or context whose tree is a list of this `shape`, as a run of its elements."""

    term: Term
    shape: ListShape
    span: Span


Term: TypeAlias = (
    Variable | Wildcard | Constant | Text | Node | Ascribed | Call | Builtin | Context
    | Plugged | Hole | Items | Repeat | Splice
)  # fmt: skip


class Case(NamedTuple):
    """A pattern of a subset. No metavariable stands twice in it: each use of a root has a name of its own."""

    pattern: Term
    sorts: Sorts


class Subset(NamedTuple):
    """Those trees of `form` that match a case. A context grammar has the form of its `hole` too.

    Its `name` is its first root.
    """

    name: str
    form: str
    cases: tuple[Case, ...]
    hole: str | None
    span: Span


class Metavariable(NamedTuple):
    """A subset's use in its own cases does not make it `is_used`."""

    root: str
    sort: Sort
    span: Span
    is_used: bool


class Clause(NamedTuple):
    """`variables` gives the form of each variable; for a sequence, that of its elements."""

    patterns: tuple[Term, ...]
    body: Term
    variables: Mapping[str, FormSet]
    span: Span
    where: tuple[Premise, ...] = ()
    sorts: Sorts = _NONE


def _as_declared(forms: Iterable[str], subsets: Mapping[int, str]) -> list[str]:
    return [subsets.get(index, form) for index, form in enumerate(forms)]


class Function(NamedTuple):
    """`subsets` has the subset that the signature names in place of a form, by its index in `forms`."""

    name: str
    parameters: tuple[str, ...]
    result: str
    clauses: tuple[Clause, ...]
    span: Span
    subsets: Mapping[int, str] = _NONE

    @property
    def forms(self) -> tuple[str, ...]:
        return (*self.parameters, self.result)

    @property
    def declared_forms(self) -> list[str]:
        return _as_declared(self.forms, self.subsets)

    @property
    def input_forms(self) -> tuple[str, ...]:
        return self.parameters

    def terms(self) -> Iterator[Term]:
        for clause in self.clauses:
            conditions = (term for premise in clause.where for term in terms_of(premise))
            yield from subterms([*clause.patterns, *conditions, clause.body])


class Judgement(NamedTuple):
    """`template` is that of its relation."""

    relation: str
    arguments: tuple[Term, ...]
    span: Span
    template: str | None = None


class Membership(NamedTuple):
    term: Term
    form: str
    span: Span


class Equality(NamedTuple):
    """The side that it `defines` is a pattern with new variables, and is matched against the other.

    In paper notation it defines neither: that follows from what is bound, as spec/modes.py finds it.
    """

    left: Term
    right: Term
    form: str | None
    span: Span
    defines: Literal["left", "right"] | None = None

    @property
    def pattern_and_value(self) -> tuple[Term, Term]:
        return (self.right, self.left) if self.defines == "right" else (self.left, self.right)


class Comparison(NamedTuple):
    """`≠` on trees of the `form`, or an order on numbers."""

    left: Term
    sign: Literal["≠", "<", "≤", ">", "≥"]
    right: Term
    form: str | None
    span: Span


class Test(NamedTuple):
    """A builtin that stands as a premise, such as `!distinct(l ...)`. It holds if the call gives 1."""

    call: Builtin
    span: Span


class Negation(NamedTuple):
    premise: Premise
    span: Span


class Each(NamedTuple):
    """`(P) ...`"""

    premise: Premise
    span: Span


class Conjunction(NamedTuple):
    """`P and Q`, as an alternative of a property."""

    premises: tuple[Premise, ...]
    span: Span


Condition: TypeAlias = Membership | Equality | Comparison | Test | Negation
Premise: TypeAlias = Judgement | Condition | Each | Conjunction


class Rule(NamedTuple):
    """`number` is the rule's place in `Spec.rules`. `unbound` names the variables that it needs before
    anything binds them. In paper notation those are unknowns.
    """

    name: str
    number: int
    premises: tuple[Premise, ...]
    conclusion: Judgement
    variables: Mapping[str, FormSet]
    unbound: tuple[str, ...]
    span: Span
    sorts: Sorts = _NONE


class Relation(NamedTuple):
    """`modes` is True for each input and False for each output. `template` is the text of `Written as`.

    `subsets` has the subset that the declaration names in place of a form, by its index. `many` has the
    indices of the outputs that are declared so; with any, a goal may have many results. Those come the
    lightest first, unless it `keeps_order` as the rules are written.
    """

    symbol: str
    forms: tuple[str, ...]
    modes: tuple[bool, ...]
    pronunciation: str | None
    span: Span
    template: str | None = None
    subsets: Mapping[int, str] = _NONE
    many: tuple[int, ...] = ()
    keeps_order: bool = False

    @property
    def name(self) -> str:
        return self.symbol

    @property
    def declared_forms(self) -> list[str]:
        return _as_declared(self.forms, self.subsets)

    @property
    def parameters(self) -> list[tuple[str, str]]:
        """Each form with its mode, as they are declared."""
        modes = ("in" if given else "many" if i in self.many else "out" for i, given in enumerate(self.modes))
        return list(zip(self.declared_forms, modes, strict=True))

    @property
    def promises_one(self) -> bool:
        """Whether a goal with two results is divergent."""
        return bool(self.outputs) and not self.many

    @property
    def inputs(self) -> tuple[int, ...]:
        return tuple(compress(count(), self.modes))

    @property
    def outputs(self) -> tuple[int, ...]:
        return tuple(index for index, is_input in enumerate(self.modes) if not is_input)

    @property
    def input_forms(self) -> tuple[str, ...]:
        return tuple(self.forms[index] for index in self.inputs)

    def text(self, arguments: Sequence[str], escape: Callable[[str], str] = str) -> str:
        """The judgement with these arguments. Its own signs go through `escape`."""
        before, *after = map(escape, judgement_gaps(self.symbol, len(arguments), self.template))
        return before + "".join(text + gap for text, gap in zip(arguments, after, strict=True))

    def arguments(self, inputs: Iterable[_Item], outputs: Iterable[_Item]) -> tuple[_Item, ...]:
        """The inputs and outputs in the order of the declaration."""
        given, found = iter(inputs), iter(outputs)
        return tuple([next(given if is_input else found) for is_input in self.modes])


class Property(NamedTuple):
    """`inputs` gives the form of each variable that the property is stated for, in order of first use.

    That of a sequence is a list. For a context `E`, the input is the tree `E[_]`, and has that name.
    """

    name: str
    inputs: Mapping[str, FormSet]
    premises: tuple[Premise, ...]
    alternatives: tuple[Premise, ...]
    variables: Mapping[str, FormSet]
    span: Span
    sorts: Sorts = _NONE


class Style(NamedTuple):
    """`path` holds form names and choice numbers (from 0), as in `eL.2`."""

    path: tuple[str | int, ...]
    style: str


class Spec(NamedTuple):
    """A spec in paper notation has `metavariables`, which may be none. `subsets` has the contexts too."""

    title: str
    grammar: Grammar
    styles: tuple[Style, ...]
    binders: Mapping[Constructor, tuple[Binding, ...]]
    functions: Mapping[str, Function]
    relations: Mapping[str, Relation]
    rules: tuple[Rule, ...]
    properties: tuple[Property, ...]
    warnings: tuple[Diagnostic, ...]
    metavariables: tuple[Metavariable, ...] | None = None
    subsets: Mapping[str, Subset] = _NONE

    @property
    def is_paper(self) -> bool:
        return self.metavariables is not None

    @property
    def has_many(self) -> bool:
        return any(relation.many for relation in self.relations.values())

    @property
    def name_kinds(self) -> FormSet:
        """The tokens that something binds."""
        return frozenset(binding.kind for bindings in self.binders.values() for binding in bindings)

    def open_slots(self, constructor: Constructor) -> list[int]:
        """The indices of the children that are subtrees. A name at the place where it binds is none."""
        return open_slots(constructor, self.binders.get(constructor, ()))

    def rules_of(self, symbol: str) -> list[Rule]:
        return [rule for rule in self.rules if rule.conclusion.relation == symbol]

    def forward_rules(self, symbol: str) -> list[Rule]:
        """Those that `prove` can use. In ALGT's notation, one that needs an unbound variable fails."""
        return [rule for rule in self.rules_of(symbol) if self.is_paper or not rule.unbound]

    def terms(self) -> Iterator[Term]:
        """Every term of the rules, properties, functions and subsets."""
        claims = [claim for rule in self.rules for claim in (*rule.premises, rule.conclusion)]
        claims += [claim for stated in self.properties for claim in (*stated.premises, *stated.alternatives)]
        yield from subterms(term for claim in claims for term in terms_of(claim))
        for function in self.functions.values():
            yield from function.terms()
        yield from subterms(case.pattern for subset in self.subsets.values() for case in subset.cases)


class Facets(NamedTuple):
    """What a term says of its tree, whatever kind of term it is. `_` says nothing.

    The tree is of each of the `forms`, the outermost first. It is a `leaf`, or has a `constructor` and
    `children`, or is `computed`, or has a `name`; a named tree with a `hole` is a context.
    A list, or a run of its elements, has `items`.
    """

    forms: tuple[str, ...] = ()
    leaf: Tree | None = None
    constructor: Constructor | None = None
    children: tuple[Term, ...] = ()
    computed: Call | Builtin | Text | None = None
    name: str | None = None
    hole: Term | None = None
    items: tuple[Term, ...] | None = None


def facets(term: Term) -> Facets:
    match term:
        case Variable():
            return Facets(name=term.name)
        case Node():
            return Facets(constructor=term.constructor, children=term.children)
        case Constant():
            return Facets(leaf=term.tree)
        case Wildcard() | Hole():
            return Facets()
        case Call() | Builtin() | Text():
            return Facets(computed=term)
        case Ascribed():
            inner = facets(term.term)
            return inner._replace(forms=(term.form, *inner.forms))
        case Context() | Plugged():
            return Facets(name=term.name, hole=term.hole)
        case Items():
            return Facets(forms=(term.shape.name,), items=term.items)
        case Repeat() | Splice():
            return Facets(items=(term,))


def parts_of(term: Term) -> tuple[Term, ...]:
    match term:
        case Node(children=inside) | Call(arguments=inside) | Builtin(arguments=inside) | Items(items=inside):
            return inside
        case Context(hole=inner) | Plugged(hole=inner):
            return (inner,)
        case Ascribed() | Repeat() | Splice():
            return (term.term,)
        case Variable() | Wildcard() | Constant() | Text() | Hole():
            return ()


def is_run(item: Term) -> bool:
    return isinstance(item, Repeat | Splice)


def rigid_start(items: Iterable[Term]) -> list[Term]:
    """The items before the first run, which alone have a fixed place."""
    return list(takewhile(lambda item: not is_run(item), items))


def with_parts(term: Term, parts: Sequence[Term]) -> Term:
    match term:
        case Node():
            return term._replace(children=tuple(parts))
        case Call() | Builtin():
            return term._replace(arguments=tuple(parts))
        case Items():
            return term._replace(items=tuple(parts))
        case Context() | Plugged():
            return term._replace(hole=parts[0])
        case Ascribed() | Repeat() | Splice():
            return term._replace(term=parts[0])
        case Variable() | Wildcard() | Constant() | Text() | Hole():
            return term


def subterms(terms: Iterable[Term]) -> Iterator[Term]:
    """The terms and all inside them, parents first."""
    for term in terms:
        yield term
        yield from subterms(parts_of(term))


def premises_in(premise: Premise) -> tuple[Premise, ...]:
    match premise:
        case Negation() | Each():
            return (premise.premise,)
        case Conjunction():
            return premise.premises
        case Judgement() | Membership() | Equality() | Comparison() | Test():
            return ()


def subpremises(premises: Iterable[Premise]) -> Iterator[Premise]:
    """The premises and all that are inside them, parents first."""
    for premise in premises:
        yield premise
        yield from subpremises(premises_in(premise))


def terms_of(premise: Premise) -> tuple[Term, ...]:
    match premise:
        case Judgement():
            return premise.arguments
        case Membership():
            return (premise.term,)
        case Equality() | Comparison():
            return (premise.left, premise.right)
        case Test():
            return (premise.call,)
        case Negation() | Each() | Conjunction():
            return tuple(term for inner in premises_in(premise) for term in terms_of(inner))


def inside(node: Term | Premise) -> Sequence[Term | Premise]:
    """The premises or terms that are written directly in it."""
    return parts_of(node) if isinstance(node, Term) else premises_in(node) or terms_of(node)


def judgement_gaps(symbol: str, count: int, template: str | None = None) -> list[str]:
    """The text before the first argument of a judgement, and after each."""
    if template is not None:
        return template.split("_")
    return [f"({symbol}) ", ""] if count == 1 else ["", f" {symbol} ", *[", "] * (count - 2), ""]
