"""A spec as LaTeX: a macro for its grammar, and for each function, rule and property."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from ...spec import typed
from ...spec.printing import joined
from ...support.display import FUNCTION, PUNCTUATION, SYMBOL, VARIABLE, Run
from ..notation import Notation
from ..patterns import PaperPrinter
from ..runs import plain, runs_width, wrapped
from ..written import WORD, conclusion_runs
from .grammars import Row, form_rows, metavariable_rows
from .markup import COLUMNS, document, formula, inference, prose

# Rows are paragraphs and not a table, so that a page may break between them.
_ROW_MACROS = r"""\ifdefined\algtleft\else\newlength{\algtleft}\fi
\providecommand{\algtwiden}[1]{\sbox0{$#1$}\ifdim\wd0>\algtleft\setlength{\algtleft}{\wd0}\fi}
\providecommand{\algtrow}[3]{\par\noindent
  \algtfit{\makebox[\algtleft][r]{$#1$}\makebox[2.5em]{$#2$}#3}\par}"""
_DIGITS = ("Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine")


def spec_latex(notation: Notation, fragment: bool = False) -> str:
    spec, paper, macros = notation.spec, PaperPrinter(notation.printer), _Macros()
    functions = [
        macros.add("Function", function.name, _table(_clauses(function, paper)))
        for function in spec.functions.values()
    ]
    rules = [
        macros.add("Rule", rule.name, _rule(rule.name, rule.premises, paper.premise(rule.conclusion), paper))
        for rule in spec.rules
    ]
    properties = [
        macros.add("Property", one.name, _rule(one.name, one.premises, _claim(one, spec, paper), paper))
        for one in spec.properties
    ]
    relations = [
        _signature(relation) + _paragraph(rules[rule.number] for rule in spec.rules_of(symbol))
        for symbol, relation in spec.relations.items()
    ]
    sections = {
        "Syntax": _table(form_rows(spec.grammar, paper)),
        **({"Metavariables": _table(metavariable_rows(spec, paper))} if spec.is_paper else {}),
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


def _clauses(function: typed.Function, paper: PaperPrinter) -> Iterator[Row]:
    *parameters, result = _forms(function)
    yield plain(function.name, FUNCTION), ":", [*joined(parameters, " × "), Run(" → ", PUNCTUATION), *result]
    for clause in function.clauses:
        yield paper.call(function.name, clause.patterns), "=", paper.term(clause.body)
        for number, premise in enumerate(clause.where):
            yield [], "", [Run("and" if number else "where", WORD), Run(" "), *paper.premise(premise)]


def _forms(declared: typed.Function | typed.Relation) -> list[list[Run]]:
    return [plain(form, VARIABLE) for form in declared.declared_forms]


def _table(rows: Iterable[Row]) -> str:
    rows = list(rows)
    taken = min(max((runs_width(left) for left, _, _ in rows), default=0), COLUMNS * 3 // 5)
    lefts = [formula(wrapped(left, taken)) for left, _, _ in rows]
    lines = [rf"\algtwiden{{{left}}}%" for left in dict.fromkeys(lefts) if left]
    for left, (_, sign, right) in zip(lefts, rows, strict=True):
        lines.append(rf"\algtrow{{{left}}}{{{sign}}}{{{formula(wrapped(right, COLUMNS - taken))}}}")
    return "\n".join([r"\par\setlength{\algtleft}{0pt}%", *lines]) if rows else ""


def _signature(relation: typed.Relation) -> str:
    forms = _forms(relation)
    if relation.template is None:
        runs = [*plain(f"({relation.symbol})", SYMBOL), Run(" ⊆ ", PUNCTUATION), *joined(forms, " × ")]
    else:
        pairs = zip(relation.template.split("_"), [*forms, []], strict=True)
        runs = [run for gap, form in pairs for run in (*plain(gap, SYMBOL), *form)]
    framed = rf"\algtfit{{\boxed{{{formula(wrapped(runs, COLUMNS))}}}}}"
    return f"\\par\\medskip\\noindent{framed}\\quad {prose(relation.pronunciation or '')}\\par\\nopagebreak\n"


def _claim(stated: typed.Property, spec: typed.Spec, paper: PaperPrinter) -> list[Run]:
    if spec.is_paper:
        return conclusion_runs(stated.alternatives)
    return joined(map(paper.premise, stated.alternatives), "  ∨  ")


def _rule(name: str, premises: Sequence[typed.Premise], below: Sequence[Run], paper: PaperPrinter) -> str:
    room = max(COLUMNS - len(name), COLUMNS // 2)
    above = [formula(wrapped(paper.premise(premise), room)) for premise in premises]
    return rf"\ensuremath{{{inference(name, above, formula(wrapped(below, room)))}}}"


def _paragraph(macros: Iterable[str]) -> str:
    rules = " \\and\n".join(rf"\algtfit{{{macro}}}" for macro in macros)
    return rules and f"\\begin{{mathparpagebreakable}}\n{rules}\n\\end{{mathparpagebreakable}}"
