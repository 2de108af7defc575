"""The rows of the tables of a spec's grammar and of its metavariables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ...grammar.forms import PARENTHESES, Choice, Form, Grammar, ListShape
from ...grammar.levels import operator_of
from ...grammar.trees import Part
from ...spec import typed
from ...spec.printing import joined
from ...support.display import PUNCTUATION, VARIABLE, Run
from ..patterns import PaperPrinter
from ..runs import plain, runs_width
from ..written import WORD
from .markup import COLUMNS, RAISED

Row = tuple[list[Run], str, list[Run]]
"""What stands on the left, a sign in TeX, and what stands on the right."""
_GROUPINGS = {"left": "(left-associative)", "right": "(right-associative)", "none": "(non-associative)"}


def form_rows(grammar: Grammar, paper: PaperPrinter) -> Iterator[Row]:
    """As in a spec, `>` starts each looser level."""
    for form in (form for form in grammar.forms.values() if not form.shape):
        left, sign = plain(form.name, VARIABLE), "::="
        for _, together in groupby(form.choices, lambda choice: choice.level):
            level = list(together)
            choices = (paper.sequence(_part(part, grammar, paper) for part in one.parts) for one in level)
            *rows, last = _alternatives(left, sign, choices)
            yield from [*rows, (last[0], last[1], last[2] + _grouping(form, level))]
            left, sign = [], ">"


def metavariable_rows(spec: typed.Spec, paper: PaperPrinter) -> Iterator[Row]:
    for sort, together in groupby(spec.metavariables or (), lambda one: one.sort):
        roots = joined((plain(one.root, VARIABLE) for one in together), ", ")
        form = plain(sort.form, VARIABLE)
        if sort.subset is None:
            yield roots, r"\in", form
        else:
            cases = (paper.term(case.pattern) for case in spec.subsets[sort.subset].cases)
            is_context = spec.subsets[sort.subset].hole is not None
            yield from _alternatives(roots if is_context else joined([roots, form], " ∈ "), "::=", cases)


def _alternatives(left: list[Run], sign: str, choices: Iterable[list[Run]]) -> list[Row]:
    lines: list[list[Run]] = []
    for choice in choices:
        if lines and runs_width(lines[-1] + choice) < COLUMNS * 2 // 3:
            lines[-1] = joined([lines[-1], choice], "  |  ")
        else:
            lines.append(choice)
    return [([], r"\mid", line) if number else (left, sign, line) for number, line in enumerate(lines)]


def _grouping(form: Form, level: Sequence[Choice]) -> list[Run]:
    operators = (operator_of(form, choice) for choice in level)
    infix = next((operator for operator in operators if operator and operator.is_infix), None)
    return [Run("    ", PUNCTUATION), Run(_GROUPINGS[infix.level.grouping], WORD)] if infix else []


def _part(part: Part, grammar: Grammar, paper: PaperPrinter) -> list[Run]:
    if part.is_keyword:
        return plain(paper.keyword(part.text))
    if part.text in grammar.forms and (shape := grammar.forms[part.text].shape):
        return _list(shape, paper)
    return plain(PARENTHESES[part.text]) if part.is_trace_free else plain(part.text, VARIABLE)


def _list(shape: ListShape, paper: PaperPrinter) -> list[Run]:
    """With a separator, any number of elements are `e, …`, and one or more are `e, …, e`."""
    element = plain(shape.element, VARIABLE)
    if shape.separator is None:
        return [*element, Run(shape.repeat, RAISED)]
    between = plain(paper.keyword(shape.separator))
    last = [between, element] if shape.repeat == "+" else []
    return paper.sequence([element, between, [Run("…", PUNCTUATION)], *last])
