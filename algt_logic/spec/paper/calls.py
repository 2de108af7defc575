"""The productions for calls of builtins, whose arguments have no declared forms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from ...grammar.forms import FormSet
from ...grammar.lists import sequence_shape
from ...grammar.trees import Constructor, Kind, Part
from ...support.source import Span
from ...support.strings import unquote
from .. import typed
from ..builtins import BUILTINS, Builtin, Gives, Takes, name_list
from .productions import (
    CLOSE,
    COMMA,
    DOTS,
    OPEN,
    Cost,
    Nonterminal,
    Production,
    Role,
    Symbol,
    Terminal,
    nonterminal,
    with_commas,
)  # fmt: skip
from .terms import Run, Terms, alone, joined, padding, repeated

_TEXTS = (Takes.TREE_OR_TEXT, Takes.WORDS)
_STRING = Terminal(Role.LITERAL)


class Calls(Terms):
    """Arguments are read in one form where they can be, so that `"this"` beside `x ...` is a name like `x`.

    Each nonterminal for arguments gives a run of them.
    """

    def builtin_calls(self, form: str, last: Nonterminal) -> Iterator[Production]:
        for builtin in BUILTINS.values():
            for arguments, result in self._ways(builtin, form, last):
                for name in (builtin.name, f"{builtin.name}:{form}"):
                    symbols = [Terminal(Role.BUILTIN, name), OPEN, *with_commas(arguments), CLOSE]
                    build = partial(self._call, builtin, result)
                    yield Production(symbols, build, toll=partial(self.looseness, form))

    def _ways(self, builtin: Builtin, form: str, last: Nonterminal) -> Iterator[tuple[list[Symbol], FormSet]]:
        """The arguments of each call that fits a place, and what it gives."""
        trees, kinds = self.known.admits(form), self.known.name_kinds
        arguments: list[Symbol] = [self._arguments(builtin, None)]
        match builtin.gives:
            case Gives.NUMBER | Gives.TRUTH | Gives.EQUALITY | Gives.TEXT:
                result = self.known.admits("Number" if builtin.gives_number else "StringUnesc")
                yield from [(arguments, result)] * bool(result & trees)
            case Gives.ERROR:
                yield arguments, frozenset()
            case Gives.NAME:
                for kind in sorted(kinds & trees):
                    yield [self._arguments(builtin, kind)], frozenset([kind])
            case Gives.NAMES:
                yield from [(arguments, trees)] * bool(
                    self.known.is_whole and name_list(self._grammar, trees, kinds)
                )
            case Gives.REPLACED if builtin.takes[0] is Takes.NAME:
                yield [self._substitution(), self._one(last)], trees
            case Gives.REPLACED:
                yield [*(self._like(takes, form) for takes in builtin.takes[:-1]), self._one(last)], trees

    def _call(self, builtin: Builtin, result: FormSet, span: Span, *runs: Run) -> typed.Builtin:
        arguments = tuple(argument for run in runs for argument in run)
        if builtin.gives is Gives.REPLACED:
            old, new, kept = (self.known.trees_of(_element(argument)) for argument in arguments)
            tokens = {one for one in kept if one.kind is not Kind.CHOICE or not one.slots}
            result = (kept | new if (old or tokens) & kept else kept) or result
        return typed.Builtin(builtin.name, arguments, result, span)

    @nonterminal("an argument")
    def _arguments(self, builtin: Builtin, kind: Constructor | None) -> Iterator[Production]:
        """All of them, with names of that `kind` or else of any that is bound."""
        if not builtin.takes:
            yield Production([], lambda _: ())
        taken = {*builtin.takes, builtin.more or builtin.takes[0]}
        fixed = () if taken == {builtin.more} else builtin.takes
        forms: Sequence[str | None] = ["Number"] if taken == {Takes.NUMBER} else [*self.known.forms, None]
        for form in forms:
            symbols: list[Symbol] = [self._argument(takes, form, kind) for takes in fixed]
            endings: list[list[Symbol]] = [[]] if fixed else []
            endings += [[self._more(builtin.more, form)]] if builtin.more else []
            cost = Cost.SECOND_CHOICE if form is None else self.size(form)
            for ending in endings:
                yield Production(with_commas([*symbols, *ending]), lambda _, *runs: sum(runs, ()), cost)

    def _argument(self, takes: Takes, form: str | None, kind: Constructor | None) -> Nonterminal:
        if takes in (Takes.NAME, Takes.MODEL):
            return self._name(kind)
        return self._tree(takes, "Number" if takes is Takes.NUMBER else form)

    @nonterminal("a name")
    def _name(self, kind: Constructor | None) -> Iterator[Production]:
        for one in [kind] if kind else sorted(self.known.name_kinds):
            yield Production([self.place(one.form)], alone)

    @nonterminal("a term")
    def _one(self, place: Nonterminal) -> Iterator[Production]:
        yield Production([place], alone, toll=lambda run: padding(run[0]))

    @nonterminal("an argument")
    def _tree(self, takes: Takes, form: str | None) -> Iterator[Production]:
        place = self.place(form) if form else self.anything()
        if takes in _TEXTS:
            yield Production([_STRING], lambda span, text: (typed.Text(text, span),))
            yield Production([self._one(place)], lambda _, run: (_as_text(run[0]),))
        else:
            yield Production([self._one(place)])

    @nonterminal("an argument")
    def _like(self, takes: Takes, form: str) -> Iterator[Production]:
        """Of that form if it can be."""
        yield Production([self._tree(takes, form)])
        yield Production([self._tree(takes, None)], cost=Cost.SECOND_CHOICE)

    @nonterminal("an argument")
    def _more(self, takes: Takes, form: str | None) -> Iterator[Production]:
        yield Production([self._some(takes, form)])
        yield Production([self._more(takes, form), COMMA, self._some(takes, form)], joined)
        if takes is Takes.WORDS and form is None:
            yield Production([self._more(takes, form), self._some(takes, form)], joined, Cost.LAST_RESORT)

    @nonterminal("an argument")
    def _some(self, takes: Takes, form: str | None) -> Iterator[Production]:
        """What stands between two commas. A list gives its elements, unless it is quoted or compared."""
        tree = self._tree(takes, form)
        if takes in _TEXTS:
            yield Production([tree], toll=lambda run: Cost.SECOND_CHOICE * isinstance(run[0], typed.Items))
        else:
            yield Production([tree], lambda _, run: self._elements(run[0]), toll=_arguments_toll)
        if form and takes not in _TEXTS:
            yield Production([self.repeat(sequence_shape(form, 1))], alone, toll=_arguments_toll)
            yield Production([self.run(form)], alone)
        else:
            yield Production([tree, DOTS], lambda span, run: (repeated(span, run[0]),), toll=_arguments_toll)

    def _elements(self, term: typed.Term) -> Run:
        if isinstance(term, typed.Items):
            return term.items
        shape = self.known.run_of(term)
        return (typed.Splice(term, shape, term.span) if shape else term,)

    @nonterminal("a name")
    def _substitution(self) -> Iterator[Production]:
        """A name and a term that can stand in its place, or a sequence of each."""
        for kind in sorted(self.known.name_kinds):
            name, new = self.place(kind.form), self._replacement(kind)
            names, news = self._names(kind), self._replacements(kind)
            yield Production([name, COMMA, new], lambda _, *pair: pair)
            yield Production([names, COMMA, news], lambda _, *pair: pair)
            # These are refused later, with a better message than the parser has.
            for first, second in ((name, news), (names, new)):
                yield Production([first, COMMA, second], lambda _, *pair: pair, Cost.LAST_RESORT)

    @nonterminal("a name")
    def _names(self, kind: Constructor) -> Iterator[Production]:
        yield Production([self.repeat(sequence_shape(kind.form, 1))])
        yield Production([self.run(kind.form)])

    @nonterminal("a term")
    def _replacement(self, kind: Constructor) -> Iterator[Production]:
        return (Production([self.place(form)], cost=self.size(form)) for form in self._forms_with(kind))

    @nonterminal("a term")
    def _replacements(self, kind: Constructor) -> Iterator[Production]:
        for form in self._forms_with(kind):
            yield Production([self.repeat(sequence_shape(form, 1))], cost=self.size(form))
            yield Production([self.run(form)], cost=self.size(form))

    def _forms_with(self, kind: Constructor) -> list[str]:
        return [form for form in self.known.forms if kind in self.known.admits(form)]

    @nonterminal("a term")
    def anything(self) -> Iterator[Production]:
        for form in self.known.forms:
            yield Production([self.place(form)], cost=self.size(form), toll=padding)

    def size(self, form: str) -> int:
        """Of the forms in which a text is the same tree, the smallest is taken, and one with a name."""
        elements = [shape.element for shape in self._grammar.shapes_of(form)]
        is_unnamed = form in self._grammar.builtins or self._grammar.shape(form) is not None
        return 8 * sum(len(self.known.admits(name)) for name in (form, *elements)) + 4 * is_unnamed


def _element(argument: typed.Term) -> typed.Term:
    return argument.term if isinstance(argument, typed.Repeat) else argument


def _as_text(term: typed.Term) -> typed.Term:
    text = term.span.text
    is_quoted = isinstance(term, typed.Constant) and text.startswith('"')
    return typed.Text(unquote(text), term.span) if is_quoted else term


def _arguments_toll(run: Run) -> int:
    """Commas and dots are rather those of the call. So `row ...` gives the rows, and not their elements."""
    parted = [term for term in map(_element, run) if _is_parted(term)]
    toll = sum(
        4 * Cost.LAST_RESORT if isinstance(term, typed.Items) else Cost.SECOND_CHOICE for term in parted
    )
    return toll + sum(padding(one) for one in run if isinstance(one, typed.Repeat))


def _is_parted(term: typed.Term) -> bool:
    """Whether it is a list or has a comma, with no brackets round it."""
    has_comma = isinstance(term, typed.Node) and Part(",", True) in term.constructor.parts
    parts = typed.parts_of(term)
    return (
        (has_comma or isinstance(term, typed.Items))
        and bool(parts)
        and parts[0].span.start == term.span.start
    )
