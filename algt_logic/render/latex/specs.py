"""A spec as LaTeX: a macro for its grammar, and for each function, rule and property."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from ...grammar.forms import PARENTHESES, Form
from ...grammar.trees import Part
from ...spec import typed
from ...spec.printing import joined
from ...support.display import FUNCTION, PUNCTUATION, SYMBOL, VARIABLE, Run
from ..notation import Notation
from ..patterns import PaperPrinter
from ..runs import plain, runs_width, wrapped
from .markup import COLUMNS, document, formula, inference, prose

# Rows are paragraphs and not a table, so that a page may break between them.
_ROW_MACROS = r"""\ifdefined\algtleft\else\newlength{\algtleft}\fi
\providecommand{\algtwiden}[1]{\sbox0{$#1$}\ifdim\wd0>\algtleft\setlength{\algtleft}{\wd0}\fi}
\providecommand{\algtrow}[3]{\par\noindent
  \algtfit{\makebox[\algtleft][r]{$#1$}\makebox[2.5em]{$#2$}#3}\par}"""
_DIGITS = ("Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")
_Row = tuple[list[Run], str, list[Run]]


def spec_latex(notation: Notation, fragment: bool = False) -> str:
    spec, paper, macros = notation.spec, PaperPrinter(notation.printer), _Macros()
    functions = [
        macros.add("Function", function.name, _table(_clauses(function, paper)))
        for function in spec.functions.values()
    ]
    rules = [macros.add("Rule", r.name, _rule(r.name, r.premises, [r.conclusion], paper)) for r in spec.rules]
    stated = [(one.name, _rule(one.name, one.premises, one.alternatives, paper)) for one in spec.properties]
    properties = [macros.add("Property", name, tex) for name, tex in stated]
    relations = [
        _signature(relation) + _paragraph(rules[rule.number] for rule in spec.rules_of(symbol))
        for symbol, relation in spec.relations.items()
    ]
    sections = {
        "Syntax": _table(row for form in spec.grammar.forms.values() for row in _productions(form, paper)),
        "Functions": "\\medskip\n".join(functions),
        "Rules": "\n".join(relations),
        "Properties": _paragraph(properties),
    }
    body = [rf"\section*{{{prose(spec.title)}}}"] if spec.title else []
    for heading, tex in sections.items():
        macro = macros.add("", heading, tex)
        body += [rf"\subsection*{{{heading}}}", macro] if tex else []
    return document([] if fragment else body, fragment, [_ROW_MACROS, *macros.definitions.values()])


class _Macros:
    def __init__(self) -> None:
        self.definitions: dict[str, str] = {}

    def add(self, kind: str, name: str, tex: str) -> str:
        """A macro's name has letters only, so digits are spelled out, and a name that is taken gets an X."""
        words = re.findall("[A-Za-z]+", "".join(map(_spelled, name)))
        macro = f"\\algt{kind}" + "".join(word[0].upper() + word[1:] for word in words)
        while macro in self.definitions:
            macro += "X"
        self.definitions[macro] = f"\\newcommand{{{macro}}}{{{tex}}}"
        return macro


def _spelled(character: str) -> str:
    character = unicodedata.normalize("NFKD", character)[0]
    if character.isascii():
        return f" {_DIGITS[int(character)]} " if character.isdigit() else character.replace("'", " Prime ")
    name = unicodedata.name(character, "")
    return f" {name.split()[-1].lower()} " if name.startswith("GREEK") else " "


def _productions(form: Form, paper: PaperPrinter) -> Iterator[_Row]:
    lines: list[list[Run]] = []
    for choice in (paper.sequence(_part(part, paper) for part in one.parts) for one in form.choices):
        if lines and runs_width(lines[-1] + choice) < COLUMNS * 2 // 3:
            lines[-1] = joined([lines[-1], choice], "  |  ")
        else:
            lines.append(choice)
    for number, line in enumerate(lines):
        yield ([], r"\mid", line) if number else (plain(form.name, VARIABLE), "::=", line)


def _part(part: Part, paper: PaperPrinter) -> list[Run]:
    if part.is_keyword:
        return plain(paper.keyword(part.text))
    return plain(PARENTHESES[part.text]) if part.is_trace_free else plain(part.text, VARIABLE)


def _clauses(function: typed.Function, paper: PaperPrinter) -> Iterator[_Row]:
    parameters = joined((plain(form, VARIABLE) for form in function.parameters), " × ")
    result = [Run(" → ", PUNCTUATION), *plain(function.result, VARIABLE)]
    yield plain(function.name, FUNCTION), ":", parameters + result
    for clause in function.clauses:
        yield paper.call(function.name, clause.patterns), "=", paper.term(clause.body)


def _table(rows: Iterable[_Row]) -> str:
    rows = list(rows)
    taken = min(max((runs_width(left) for left, _, _ in rows), default=0), COLUMNS * 3 // 5)
    lefts = [formula(wrapped(left, taken)) for left, _, _ in rows]
    lines = [rf"\algtwiden{{{left}}}%" for left in dict.fromkeys(lefts) if left]
    for left, (_, sign, right) in zip(lefts, rows, strict=True):
        lines.append(rf"\algtrow{{{left}}}{{{sign}}}{{{formula(wrapped(right, COLUMNS - taken))}}}")
    return "\n".join([r"\par\setlength{\algtleft}{0pt}%", *lines]) if rows else ""


def _signature(relation: typed.Relation) -> str:
    forms = joined((plain(form, VARIABLE) for form in relation.forms), " × ")
    runs = [*plain(f"({relation.symbol})", SYMBOL), Run(" ⊆ ", PUNCTUATION), *forms]
    framed = rf"\algtfit{{\boxed{{{formula(wrapped(runs, COLUMNS))}}}}}"
    return f"\\par\\medskip\\noindent{framed}\\quad {prose(relation.pronunciation or '')}\\par\\nopagebreak\n"


def _rule(
    name: str, premises: Sequence[typed.Premise], conclusions: Sequence[typed.Premise], paper: PaperPrinter
) -> str:
    room = max(COLUMNS - len(name), COLUMNS // 2)
    above = [formula(wrapped(paper.premise(premise), room)) for premise in premises]
    below = joined((paper.premise(conclusion) for conclusion in conclusions), "  ∨  ")
    return rf"\ensuremath{{{inference(name, above, formula(wrapped(below, room)))}}}"


def _paragraph(macros: Iterable[str]) -> str:
    rules = " \\and\n".join(rf"\algtfit{{{macro}}}" for macro in macros)
    return rules and f"\\begin{{mathparpagebreakable}}\n{rules}\n\\end{{mathparpagebreakable}}"
