"""The comments of an exported module, which show each part of the spec in the spec's own notation."""

from __future__ import annotations

from collections.abc import Iterable

from ...grammar.forms import Form
from ...grammar.trees import Kind
from ...spec import typed
from ...support.display import printable, width
from ...support.strings import quote


def comment(lines: Iterable[str]) -> str:
    """Each line stays one line, so no text can leave the comment."""
    return "\n".join(f"%   {printable(line)}".rstrip() for line in lines)


def form_lines(form: Form) -> list[str]:
    return [f"{form.name} {form.operator}{' $' * bool(form.token)} {' | '.join(map(str, form.choices))}"]


def rule_lines(rule: typed.Rule) -> list[str]:
    above, below = "    ".join(map(_premise, rule.premises)), _premise(rule.conclusion)
    bar = "-" * max(width(printable(above)), width(printable(below)))
    return [*filter(None, [above]), f"{bar} [{rule.name}]", below]


def clause_lines(name: str, clause: typed.Clause) -> list[str]:
    return [f"{name}({_terms(clause.patterns)}) = {_term(clause.body)}"]


def _premise(premise: typed.Premise) -> str:
    match premise:
        case typed.Membership():
            return f"{_term(premise.term)} : {premise.form}"
        case typed.Equality():
            return f"{_term(premise.left)} = {_term(premise.right)}"
    if len(premise.arguments) < 2:
        return f"({premise.relation}) {_terms(premise.arguments)}"
    return f"{_term(premise.arguments[0])} {premise.relation} {_terms(premise.arguments[1:])}"


def _terms(terms: Iterable[typed.Term]) -> str:
    return ", ".join(map(_term, terms))


def _term(term: typed.Term, is_nested: bool = False) -> str:
    match term:
        case typed.Variable():
            return term.name
        case typed.Constant(tree=tree):
            return tree.text if tree.constructor.kind is Kind.NUMBER else " ".join(map(quote, tree.tokens()))
        case typed.Text():
            return quote(term.text)
        case typed.Node():
            children = iter(term.children)
            parts = term.constructor.parts
            text = " ".join(str(part) if part.is_keyword else _term(next(children), True) for part in parts)
            return f"({text})" if is_nested else text
        case typed.Ascribed():
            return f"({_term(term.term)} : {term.form})"
        case typed.Call():
            return f"{term.function}({_terms(term.arguments)})"
        case typed.Builtin():
            return f"!{term.name}({_terms(term.arguments)})"
        case typed.Context():
            return f"{term.name}[{_term(term.hole)}]"
    return "_"
