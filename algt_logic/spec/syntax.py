"""A spec as it is written, before any name is resolved."""

from __future__ import annotations

import re
from typing import NamedTuple, TypeAlias

from ..grammar.forms import Comment, Level, ListShape
from ..support.source import Span
from .typed import Variable as Variable
from .typed import Wildcard as Wildcard

BINDERS = "the Binders section"
"""Among the unreadable names, this says that an error cost a binder."""
SYNTAX = "the Syntax section"
"""Likewise for a form or a choice."""
METAVARIABLES = "the Metavariables section"
"""Likewise for roots whose names could not be made out."""


def any_name(code: str) -> str:
    """Among the unreadable names, this says that an error cost a name too, so that `code` would mislead."""
    return f"any {code}"


AFTER_ROOT = re.compile(r"(?:[0-9]+|[₀-₉]+|_\w+)?['′″]*")


def stem(word: str) -> str:
    """The root that a word would have as a metavariable."""
    return re.sub(rf"(?<=.){AFTER_ROOT.pattern}$", "", word[:80], count=1)


class Name(NamedTuple):
    text: str
    span: Span


class Literal(NamedTuple):
    text: str
    span: Span


class Integer(NamedTuple):
    value: int
    span: Span


class Sequence(NamedTuple):
    parts: tuple[Term, ...]
    span: Span


class Ascription(NamedTuple):
    term: Term
    form: Name
    span: Span


class Call(NamedTuple):
    function: Name
    arguments: tuple[Term, ...]
    span: Span


class BuiltinCall(NamedTuple):
    builtin: Name
    form: Name | None
    arguments: tuple[Term, ...]
    span: Span


class Context(NamedTuple):
    variable: Name
    hole: Term
    span: Span


Term: TypeAlias = (
    Literal | Integer | Variable | Wildcard | Sequence | Ascription | Call | BuiltinCall | Context
)


class Repetition(NamedTuple):
    """A list in a choice, such as `{e ","}*`."""

    element: Name
    separator: str | None
    repeat: str
    span: Span

    @property
    def shape(self) -> ListShape:
        return ListShape(self.element.text, self.separator, self.repeat)

    @property
    def text(self) -> str:
        return self.shape.name


class Choice(NamedTuple):
    """While a changes file is read, a choice without parts is the `...` that stands for the old ones."""

    parts: tuple[Name | Literal | Repetition, ...]
    span: Span
    level: Level | None = None


class Form(NamedTuple):
    name: Name
    operator: str
    grouped: bool
    choices: tuple[Choice, ...]


class Style(NamedTuple):
    """`path` holds form names and choice numbers, as written between the dots."""

    path: tuple[Name, ...]
    style: str


class Binding(NamedTuple):
    """With a `kind`, it is `each kind of name` that is bound."""

    name: Name
    scopes: tuple[Name, ...]
    kind: Name | None = None


class Binder(NamedTuple):
    pattern: Term
    bindings: tuple[Binding, ...]
    span: Span


class Clause(NamedTuple):
    function: Name
    patterns: tuple[Term, ...]
    body: Term
    span: Span


class Function(NamedTuple):
    """`forms` lists the parameters and then the result."""

    name: Name
    forms: tuple[Name, ...]
    clauses: tuple[Clause, ...]


class Parameter(NamedTuple):
    """The `mode` is `in`, `out` or `many`."""

    form: Name
    mode: str

    @property
    def is_input(self) -> bool:
        return self.mode == "in"


class Relation(NamedTuple):
    symbol: Name
    parameters: tuple[Parameter, ...]
    pronunciation: str | None
    written_as: Literal | None = None


class Judgement(NamedTuple):
    symbol: Name
    arguments: tuple[Term, ...]
    span: Span


class Membership(NamedTuple):
    term: Term
    form: Name
    span: Span


class Equality(NamedTuple):
    left: Term
    right: Term
    form: Name | None
    span: Span


Premise: TypeAlias = Judgement | Membership | Equality


class Rule(NamedTuple):
    """A rule or a property.

    `readings` holds each way to split the text above the bar into premises. There are several only
    where single spaces separate them; the typechecker takes the one that types.
    """

    name: Name
    readings: tuple[tuple[Premise, ...], ...]
    conclusions: tuple[Premise, ...]


class Metavariables(NamedTuple):
    """A line such as `v, w : e ::= n | true`. Without `::=` it has no `cases`."""

    roots: tuple[Name, ...]
    form: Name
    cases: tuple[Span, ...]
    span: Span

    @property
    def name(self) -> Name:
        return self.roots[0]


class PaperBinder(NamedTuple):
    pattern: Span
    bindings: tuple[Binding, ...]
    span: Span


class PaperClause(NamedTuple):
    """`lines` hold the whole clause, from the function's name on, without comments."""

    function: Name
    lines: tuple[Span, ...]

    @property
    def span(self) -> Span:
        return self.lines[0].to(self.lines[-1])


class PaperFunction(NamedTuple):
    """`forms` lists the parameters and then the result."""

    name: Name
    forms: tuple[Name, ...]
    clauses: tuple[PaperClause, ...]


class PaperRule(NamedTuple):
    """A rule or a property."""

    name: Name
    premises: tuple[Span, ...]
    conclusion: Span


class Paper(NamedTuple):
    """The items of a file in paper notation. Their terms stay text until the grammar is final."""

    metavariables: tuple[Metavariables, ...] = ()
    binders: tuple[PaperBinder, ...] = ()
    functions: tuple[PaperFunction, ...] = ()
    rules: tuple[PaperRule, ...] = ()
    properties: tuple[PaperRule, ...] = ()


class Change(NamedTuple):
    """One change of a changes file, and the spec as it was before."""

    span: Span
    before: SpecFile


class SpecFile(NamedTuple):
    """`unreadable` names the declarations that an error cost, whole or in part, so that their uses raise
    no more. `history` lists the changes that led to this spec.

    A file in paper notation has its binders, functions, rules and properties in `paper`.
    `display` holds the lines of the Display section.
    """

    title: str = ""
    forms: tuple[Form, ...] = ()
    styles: tuple[Style, ...] = ()
    binders: tuple[Binder, ...] = ()
    functions: tuple[Function, ...] = ()
    relations: tuple[Relation, ...] = ()
    rules: tuple[Rule, ...] = ()
    properties: tuple[Rule, ...] = ()
    unreadable: frozenset[str] = frozenset()
    history: tuple[Change, ...] = ()
    comments: tuple[Comment, ...] = ()
    paper: Paper | None = None
    display: tuple[Span, ...] = ()
