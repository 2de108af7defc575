"""The tidy text of a spec."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from ...support.display import printable, width
from ...support.source import Source, Span
from ...support.strings import STRING, quote
from .. import syntax
from ..printing import clause_source, parameters_source, premise_source, term_source
from ..reader.layout import comment_in
from ..reader.templates import signs_of
from ..reader.tokens import NAME
from ..typed import judgement_gaps
from .editor import BINDER, FUNCTION, PROPERTY, ROOT, RULE, items_of

_Row = tuple[str, Iterable[Span]]
_Templates = Mapping[str, str | None]


def spec_text(file: syntax.SpecFile) -> str:
    """Each rule is written in the first reading of its premises."""
    templates = {r.symbol.text: r.written_as.text if r.written_as else None for r in file.relations}
    sections = {
        "Syntax": _forms(file.forms),
        "Syntax Style": "\n".join(map(_style, file.styles)),
        "Comments": "\n".join(" ".join(map(quote, filter(None, marks))) for marks in file.comments),
        "Metavariables": _metavariables(items_of(file, ROOT)) if file.paper else "",
        "Binders": "\n".join(map(_binder, items_of(file, BINDER))),
        "Display": "\n".join(_commented((line.text, [line])) for line in file.display),
        "Functions": "\n\n".join(map(_function, items_of(file, FUNCTION))),
        "Relations": _relations(file.relations),
        "Rules": "\n\n".join(_rule(rule, templates) for rule in items_of(file, RULE)),
        "Properties": "\n\n".join(_rule(written, templates) for written in items_of(file, PROPERTY)),
    }
    blocks = [_underlined(file.title, "*")] if file.title else []
    for heading, text in sections.items():
        if text or (heading == "Metavariables" and file.paper):
            blocks.append(f"{_underlined(heading, '=')}\n\n{text}".rstrip("\n"))
    return "\n\n".join(blocks) + "\n"


def _forms(forms: Sequence[syntax.Form]) -> str:
    column = max((_width(form.name.text) for form in forms), default=0)
    return "\n".join(_commented(*_form_rows(form, column)) for form in forms)


def _form_rows(form: syntax.Form, column: int) -> Iterator[_Row]:
    """A row for each line that was written, and for each level."""
    start, spans = f"{_padded(form.name.text, column)} {form.operator}{' $' * form.grouped}", [form.name.span]
    for level, together in groupby(form.choices, lambda choice: choice.level):
        choices = list(together)
        has_infix = any(
            c.parts[1:] and c.parts[0].text == c.parts[-1].text == form.name.text for c in choices
        )
        # Without the word, a form of one level would be read as having none.
        if level and (has_infix or level.grouping != "left" or len(choices) == len(form.choices)):
            start += f" {level.grouping}:"
        for row in _by_line([(_choice(choice), choice.span) for choice in choices], " | "):
            yield f"{start} {row[0]}", [*spans, *row[1]]
            start, spans = "|".rjust(column + 4), []
        start = ">".rjust(column + 4)


def _metavariables(declared: Sequence[syntax.Metavariables]) -> str:
    heads = [", ".join(root.text for root in line.roots) for line in declared]
    column, lines = max(map(_width, heads), default=0), []
    for head, line in zip(heads, declared, strict=True):
        start, rows = f"{_padded(head, column)} : {line.form.text}", []
        for number, (text, spans) in enumerate(_by_line([(case.text, case) for case in line.cases], " | ")):
            sign = "|".rjust(_width(start) + 4) if number else f"{start} ::="
            rows.append((f"{sign} {text}", spans if number else [line.name.span, *spans]))
        lines.append(_commented(*(rows or [(start, [line.name.span])])))
    return "\n".join(lines)


def _by_line(pieces: Iterable[tuple[str, Span]], separator: str) -> Iterator[_Row]:
    for _, together in groupby(pieces, lambda piece: (piece[1].source, piece[1].line)):
        texts, spans = zip(*together, strict=True)
        yield separator.join(texts), spans


def _style(style: syntax.Style) -> str:
    path = ".".join(step.text for step in style.path)
    return _commented((f"{path} -> {quote(style.style)}", [style.path[0].span]))


def _binder(binder: syntax.Binder | syntax.PaperBinder) -> str:
    bindings = "; ".join(
        f"binds {f'each {kind.text} of ' if kind else ''}{name.text}"
        + (f" in {', '.join(scope.text for scope in scopes)}" if scopes else "")
        for name, scopes, kind in binder.bindings
    )
    pattern = binder.pattern.text if isinstance(binder, syntax.PaperBinder) else term_source(binder.pattern)
    return _commented((f"{pattern}    {bindings}", [binder.span]))


def _function(function: syntax.Function | syntax.PaperFunction) -> str:
    name = function.name
    rows: list[_Row] = [(f"{name.text} : {' -> '.join(form.text for form in function.forms)}", [name.span])]
    for clause in function.clauses:
        if isinstance(clause, syntax.PaperClause):
            rows += [("    " * bool(number) + line.text, [line]) for number, line in enumerate(clause.lines)]
        else:
            rows.append((clause_source(name.text, clause), [clause.span]))
    return _commented(*rows)


def _relations(relations: Sequence[syntax.Relation]) -> str:
    column = max((_width(relation.symbol.text) + 2 for relation in relations), default=0)
    lines = []
    for symbol, parameters, pronunciation, template in relations:
        listed = parameters_source((form.text, mode) for form, mode in parameters)
        written = "" if template is None else f"    Written as {quote(template.text)}"
        pronounced = "" if pronunciation is None else f"    Pronounced as {quote(pronunciation)}"
        line = f"{_padded(f'({symbol.text})', column)} : {listed}{written}{pronounced}"
        lines.append(_commented((line, [symbol.span])))
    return "\n".join(lines)


def _rule(rule: syntax.Rule | syntax.PaperRule, templates: _Templates) -> str:
    if isinstance(rule, syntax.PaperRule):
        above = [*_by_line([(premise.text, premise) for premise in rule.premises], "    ")]
        below: _Row = (rule.conclusion.text, [rule.conclusion])
    else:
        above = [_claims(rule.readings[0], "\t", templates)] if rule.readings[0] else []
        below = _claims(rule.conclusions, "  |  ", templates)
    rows = [(f" {text}", spans) for text, spans in (*above, below)]
    bar = "-" * (max(_width(text.expandtabs()) for text, _ in rows) + 1)
    return _commented(*rows[:-1], (f"{bar} [{rule.name.text}]", [rule.name.span]), rows[-1])


def _claims(premises: Sequence[syntax.Premise], separator: str, templates: _Templates) -> _Row:
    text = separator.join(_premise(premise, templates) for premise in premises)
    return text, [premises[0].span.to(premises[-1].span)]


def _premise(premise: syntax.Premise, templates: _Templates) -> str:
    """The relation goes first where a name among its arguments could be taken for one, or for its signs."""
    if not isinstance(premise, syntax.Judgement):
        return premise_source(premise)
    symbol, arguments = premise.symbol.text, [*map(term_source, premise.arguments)]
    signs = {*templates, *(sign for text in templates.values() for sign in signs_of(text or ""))}
    if signs.intersection(re.findall(f"{STRING}|{NAME}", " ".join(arguments))):
        return f"({symbol}) {', '.join(arguments)}"
    gaps = judgement_gaps(symbol, len(arguments), templates[symbol])
    return "".join(gap + text for gap, text in zip(gaps, [*arguments, ""], strict=True)).strip()


def _commented(*rows: _Row) -> str:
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
