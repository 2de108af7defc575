"""The tidy text of a spec."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from ...support.display import printable, width
from ...support.source import Source, Span
from ...support.strings import STRING, quote
from .. import syntax
from ..printing import clause_source, parameters_source, premise_source, term_source
from ..reader.layout import comment_in
from ..reader.tokens import NAME


def spec_text(file: syntax.SpecFile) -> str:
    """Each rule is written in the first reading of its premises."""
    symbols = {relation.symbol.text for relation in file.relations}
    sections = {
        "Syntax": _forms(file.forms),
        "Syntax Style": "\n".join(map(_style, file.styles)),
        "Binders": "\n".join(map(_binder, file.binders)),
        "Functions": "\n\n".join(map(_function, file.functions)),
        "Relations": _relations(file.relations),
        "Rules": "\n\n".join(_rule(rule, symbols) for rule in file.rules),
        "Properties": "\n\n".join(_rule(written, symbols) for written in file.properties),
    }
    blocks = [_underlined(file.title, "*")] if file.title else []
    blocks += [f"{_underlined(heading, '=')}\n\n{text}" for heading, text in sections.items() if text]
    return "\n\n".join(blocks) + "\n"


def _forms(forms: Sequence[syntax.Form]) -> str:
    column = max((_width(form.name.text) for form in forms), default=0)
    lines = []
    for form in forms:
        start = f"{_padded(form.name.text, column)} {form.operator}{' $' * form.grouped}"
        rows, spans = [], [form.name.span]
        for _, together in groupby(form.choices, lambda choice: (choice.span.source, choice.span.line)):
            choices = list(together)
            rows.append((f"{start} {' | '.join(map(_choice, choices))}", spans + [c.span for c in choices]))
            start, spans = "|".rjust(column + 4), []
        lines.append(_commented(*rows))
    return "\n".join(lines)


def _style(style: syntax.Style) -> str:
    path = ".".join(step.text for step in style.path)
    return _commented((f"{path} -> {quote(style.style)}", [style.path[0].span]))


def _binder(binder: syntax.Binder) -> str:
    bindings = "; ".join(
        f"binds {name.text}" + (f" in {', '.join(scope.text for scope in scopes)}" if scopes else "")
        for name, scopes, _ in binder.bindings
    )
    return _commented((f"{term_source(binder.pattern)}    {bindings}", [binder.span]))


def _function(function: syntax.Function) -> str:
    name = function.name
    signature = f"{name.text} : {' -> '.join(form.text for form in function.forms)}"
    return _commented(
        (signature, [name.span]),
        *((clause_source(name.text, c), [c.span]) for c in function.clauses),
    )


def _relations(relations: Sequence[syntax.Relation]) -> str:
    column = max((_width(relation.symbol.text) + 2 for relation in relations), default=0)
    lines = []
    for symbol, parameters, pronunciation, _ in relations:
        listed = parameters_source((form.text, is_input) for form, is_input in parameters)
        pronounced = "" if pronunciation is None else f"    Pronounced as {quote(pronunciation)}"
        line = f"{_padded(f'({symbol.text})', column)} : {listed}{pronounced}"
        lines.append(_commented((line, [symbol.span])))
    return "\n".join(lines)


def _rule(rule: syntax.Rule, symbols: Collection[str]) -> str:
    premises = rule.readings[0]
    above = " " + "\t".join(_premise(premise, symbols) for premise in premises)
    below = " " + "  |  ".join(_premise(conclusion, symbols) for conclusion in rule.conclusions)
    bar = "-" * (max(_width(above.expandtabs()), _width(below)) + 1)
    rows = [(above, [premises[0].span.to(premises[-1].span)])] if premises else []
    rows.append((f"{bar} [{rule.name.text}]", [rule.name.span]))
    return _commented(*rows, (below, [rule.conclusions[0].span.to(rule.conclusions[-1].span)]))


def _premise(premise: syntax.Premise, symbols: Collection[str]) -> str:
    """The relation goes first where a name among its arguments could be taken for one."""
    if isinstance(premise, syntax.Judgement):
        arguments = ", ".join(map(term_source, premise.arguments))
        if any(word in symbols for word in re.findall(f"{STRING}|{NAME}", arguments)):
            return f"({premise.symbol.text}) {arguments}"
    return premise_source(premise)


def _commented(*rows: tuple[str, Iterable[Span]]) -> str:
    """Lines of text, each with the comments of the places that it comes from."""
    written: list[str] = []
    seen: set[tuple[Source, int]] = set()
    for text, spans in rows:
        lines = {(s.source, index): line for s in spans for index, line in s.commented_lines().items()}
        unseen, trailing = [line for place, line in lines.items() if place not in seen], []
        seen.update(lines)
        for line in unseen:
            if line.lstrip().startswith("#"):
                written.append(line.strip())
            elif comment := comment_in(line):
                trailing.append(comment)
        written.append("  ".join([text, *trailing]))
    return "\n".join(written)


def _width(text: str) -> int:
    return width(printable(text))


def _padded(text: str, columns: int) -> str:
    return text + " " * (columns - _width(text))


def _underlined(text: str, character: str) -> str:
    return f" {text}\n{character * (_width(text) + 2)}"


def _choice(choice: syntax.Choice) -> str:
    return " ".join(quote(p.text) if isinstance(p, syntax.Literal) else p.text for p in choice.parts)
