"""The patterns and premises of a spec as a paper writes them: keywords unquoted, variables set apart."""

from __future__ import annotations

from collections.abc import Iterable

from ..search.notation import Notation, judgement
from ..spec import typed
from ..support.strings import quote
from .runs import FUNCTION, PUNCTUATION, SYMBOL, VARIABLE, Run, plain

_NO_SPACE_AFTER, _NO_SPACE_BEFORE = ("(", "[", "\\", "λ"), (")", "]", ",")


def premise_runs(premise: typed.Premise, notation: Notation) -> list[Run]:
    terms = [term_runs(term, notation) for term in typed.terms_of(premise)]
    match premise:
        case typed.Judgement():
            # A symbol cannot hold a newline, so that can stand for the arguments.
            gaps = judgement(premise.relation, ["\n"] * len(terms)).split("\n")
            return [
                run for gap, term in zip(gaps, [*terms, []], strict=True) for run in plain(gap, SYMBOL) + term
            ]
        case typed.Membership():
            return [*terms[0], Run(" ∈ ", PUNCTUATION), *plain(premise.form, VARIABLE)]
        case typed.Equality():
            return [*terms[0], Run(" = ", PUNCTUATION), *terms[1]]


def term_runs(term: typed.Term, notation: Notation) -> list[Run]:
    match term:
        case typed.Variable():
            return plain(term.name, VARIABLE)
        case typed.Wildcard():
            return plain("_")
        case typed.Constant():
            return keyword_runs(notation.term(term.tree))
        case typed.Text():
            return plain(quote(term.text))
        case typed.Node():
            children = (_part_runs(child, notation) for child in term.children)
            return sequence_runs(
                keyword_runs(part.text) if part.is_keyword else next(children)
                for part in term.constructor.parts
            )
        case typed.Ascribed():
            form = [Run(" ∈ ", PUNCTUATION), *plain(term.form, VARIABLE)]
            return _between("(", term_runs(term.term, notation) + form, ")")
        case typed.Call():
            return call_runs(term.function, term.arguments, notation)
        case typed.Builtin():
            return call_runs(f"!{term.name}", term.arguments, notation)
        case typed.Context():
            return plain(term.name, VARIABLE) + _between("[", term_runs(term.hole, notation), "]")


def call_runs(name: str, arguments: Iterable[typed.Term], notation: Notation) -> list[Run]:
    listed = joined((term_runs(argument, notation) for argument in arguments), ", ")
    return plain(name, FUNCTION) + _between("(", listed, ")")


def keyword_runs(text: str) -> list[Run]:
    """Quoted only if it would not show otherwise."""
    return plain(text if text and text == text.strip() else quote(text))


def sequence_runs(parts: Iterable[list[Run]]) -> list[Run]:
    runs: list[Run] = []
    for part in parts:
        if runs and runs[-1] not in map(Run, _NO_SPACE_AFTER) and part[0] not in map(Run, _NO_SPACE_BEFORE):
            runs.append(Run(" "))
        runs += part
    return runs


def joined(items: Iterable[list[Run]], separator: str) -> list[Run]:
    return [run for item in items for run in (Run(separator, PUNCTUATION), *item)][1:]


def _part_runs(term: typed.Term, notation: Notation) -> list[Run]:
    runs = term_runs(term, notation)
    if isinstance(term, typed.Node) and len(parts := term.constructor.parts) > 1:
        return runs if parts[0].is_keyword and parts[-1].is_keyword else _between("(", runs, ")")
    return runs


def _between(left: str, runs: list[Run], right: str) -> list[Run]:
    return [Run(left, PUNCTUATION), *runs, Run(right, PUNCTUATION)]
