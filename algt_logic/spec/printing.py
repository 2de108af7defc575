"""The one printer of patterns, expressions and premises, as they are written or once they are typed.

In paper notation it goes by their text, which has the author's brackets and spaces.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..grammar.forms import EMPTY_LIST
from ..grammar.trees import Tree, leaf_source
from ..support.display import FUNCTION, PUNCTUATION, SYMBOL, VARIABLE, Run
from ..support.strings import quote, write_integer
from . import syntax, typed
from .paper_source import is_paper, on_one_line

_Term = syntax.Term | typed.Term
_Premise = syntax.Premise | typed.Premise


class PatternPrinter:
    """Writes as a `.language` file does. A subclass may spell keywords and signs in another way."""

    of_form = " : "
    conjunction = " and "

    def term(self, term: _Term) -> list[Run]:
        if is_paper(term.span):
            return self.as_written(term)
        match term:
            case typed.Plugged() | typed.Hole() | typed.Items() | typed.Repeat() | typed.Splice():
                return self.as_written(term)
            case typed.Variable():
                return [Run(term.name, VARIABLE)]
            case typed.Wildcard():
                return [Run("_")]
            case syntax.Literal() | typed.Text():
                return [Run(quote(term.text))]
            case syntax.Integer():
                return [Run(write_integer(term.value))]
            case typed.Constant():
                return [Run(self.leaf(term.tree))]
            case syntax.Sequence():
                return self.sequence(map(self._part, term.parts))
            case typed.Node(constructor, children):
                inner = map(self._part, children)
                return self.sequence(
                    [Run(self.keyword(p.text))] if p.is_keyword else next(inner) for p in constructor.parts
                )
            case syntax.Ascription(ascribed, syntax.Name(form)) | typed.Ascribed(ascribed, form):
                return _between("(", self.term(ascribed) + self._form(form), ")")
            case syntax.Call(syntax.Name(name)) | typed.Call(name):
                return self.call(name, term.arguments)
            case syntax.BuiltinCall(builtin, stated):
                return self.call(f"!{builtin.text}" + (f":{stated.text}" if stated else ""), term.arguments)
            case typed.Builtin():
                return self.call(f"!{term.name}", term.arguments)
            case syntax.Context(syntax.Name(name)) | typed.Context(name):
                return [Run(name, VARIABLE), *_between("[", self.term(term.hole), "]")]

    def call(self, name: str, arguments: Iterable[_Term]) -> list[Run]:
        return [Run(name, FUNCTION), *_between("(", joined(map(self.term, arguments), ", "), ")")]

    def premise(self, premise: _Premise) -> list[Run]:
        if is_paper(premise.span) and not isinstance(premise, typed.Conjunction):
            return self.as_written(premise)
        match premise:
            case typed.Comparison() | typed.Test() | typed.Negation() | typed.Each():
                return self.as_written(premise)
            case typed.Conjunction():
                return joined(map(self.premise, premise.premises), self.conjunction)
            case syntax.Judgement(syntax.Name(symbol)) | typed.Judgement(symbol):
                template = premise.template if isinstance(premise, typed.Judgement) else None
                gaps = typed.judgement_gaps(symbol, len(premise.arguments), template)
                before, *after = (Run(gap, SYMBOL) for gap in gaps)
                pairs = zip(map(self.term, premise.arguments), after, strict=True)
                return [before, *(run for term, gap in pairs for run in (*term, gap))]
            case syntax.Membership(_, syntax.Name(form)) | typed.Membership(_, form):
                return self.term(premise.term) + self._form(form)
            case syntax.Equality() | typed.Equality():
                stated = self._form(premise.form.text) if isinstance(premise.form, syntax.Name) else []
                return joined([self.term(premise.left), self.term(premise.right)], " = ") + stated

    def as_written(self, node: _Term | _Premise) -> list[Run]:
        return [Run(on_one_line(node.span.text).strip() or EMPTY_LIST)]

    def keyword(self, text: str) -> str:
        return quote(text)

    def leaf(self, tree: Tree) -> str:
        return leaf_source(tree)

    def sequence(self, parts: Iterable[list[Run]]) -> list[Run]:
        return joined(parts, " ")

    def needs_brackets(self, part: syntax.Sequence | typed.Node) -> bool:
        return True

    def _part(self, term: _Term) -> list[Run]:
        is_nested = isinstance(term, syntax.Sequence | typed.Node) and self.needs_brackets(term)
        return _between("(", self.term(term), ")") if is_nested else self.term(term)

    def _form(self, form: str) -> list[Run]:
        return [Run(self.of_form, PUNCTUATION), Run(form, VARIABLE)]


_SOURCE = PatternPrinter()


def term_source(term: _Term) -> str:
    return _text(_SOURCE.term(term))


def premise_source(premise: _Premise) -> str:
    return _text(_SOURCE.premise(premise))


def clause_source(function: str, clause: syntax.Clause | typed.Clause) -> str:
    if is_paper(clause.span):
        return on_one_line(clause.span.text)
    return f"{_text(_SOURCE.call(function, clause.patterns))} = {term_source(clause.body)}"


def parameters_source(parameters: Iterable[tuple[str, str]]) -> str:
    """The forms of a relation, each with its mode."""
    return ", ".join(f"{form} ({mode})" for form, mode in parameters)


def joined(items: Iterable[list[Run]], separator: str) -> list[Run]:
    return [run for item in items for run in (Run(separator, PUNCTUATION), *item)][1:]


def _between(left: str, runs: list[Run], right: str) -> list[Run]:
    return [Run(left, PUNCTUATION), *runs, Run(right, PUNCTUATION)]


def _text(runs: Iterable[Run]) -> str:
    return "".join(run.text for run in runs)
