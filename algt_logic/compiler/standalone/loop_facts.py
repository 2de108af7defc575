"""The facts about lists, levels and comments that algt_loops.pl and algt_bracketing.pl look up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...grammar.bracketing import Bracketing
from ...grammar.comments import longest_first
from ...grammar.foresight import Foresight
from ...grammar.forms import TIGHT, Form, Grammar, fixed_text
from ...grammar.levels import Operator, infix_keywords, is_juxtaposition
from ...grammar.marks import label
from ...grammar.spacing import special_gaps
from ...grammar.trees import Constructor, Kind, Part
from ...support.graphs import reachable
from ..encoding import Encoding
from ..prolog import Struct, Term, listed, struct


def loop_facts(grammar: Grammar, encoding: Encoding) -> Iterator[Struct]:
    yield from (struct("comment marks", one.opening, one.closing or "") for one in longest_first(grammar))
    if not grammar.has_loops:
        return
    yield struct("has loops")
    bracketing = Bracketing(grammar, Foresight(grammar))
    for form in grammar.forms.values():
        yield from _form_facts(grammar, encoding, form)
        yield from _place_facts(grammar, encoding, bracketing, form.name)
    for constructor in grammar.constructors:
        shape = encoding.shape(constructor)
        if constructor.is_list:
            yield struct("list tree", shape, label(constructor), Struct(grammar.form_for(constructor)))
        elif constructor.kind is Kind.CHOICE:
            gaps = special_gaps(grammar, constructor).items()
            yield from (struct("special gap", shape, index + 1, Struct(gap)) for index, gap in gaps)


def level_term(grammar: Grammar, form: Form, operator: Operator) -> Struct:
    """Only an infix choice has a grouping."""
    grouping = operator.level.grouping if operator.is_infix else "postfix" if operator.has_left else "prefix"
    manner = "juxtaposed" if is_juxtaposition(grammar, form, operator) else "signed"
    return struct("level", operator.level.rank, Struct(grouping), Struct(manner))


def token_terms(grammar: Grammar, parts: Sequence[Part]) -> list[Term]:
    """The keywords and builtin forms among `parts`."""
    return [part_term(p) for p in parts if p.text and (p.is_keyword or p.text not in grammar.forms)]


def part_term(part: Part) -> Term:
    """A string for a part that has a fixed text, and else the name of its form."""
    text = fixed_text(part)
    return Struct(part.text) if text is None else text


def _form_facts(grammar: Grammar, encoding: Encoding, form: Form) -> Iterator[Struct]:
    name = Struct(form.name)
    if shape := form.shape:
        cell, empty = grammar.cell_and_end(shape._replace(repeat=shape.repeat.replace("0", "*")))
        trees = struct("-", encoding.shape(cell), encoding.shape(empty))
        yield struct(
            "list shape", name, Struct(shape.element), shape.separator or "", Struct(shape.repeat), trees
        )
    if form.loosest is not None:
        yield struct("loosest level", name, form.loosest)
        yield from (struct("infix keyword", name, keyword) for keyword in infix_keywords(grammar, form))
    if not grammar.bare[form.name]:
        yield struct("only in brackets", name)
    for inner, is_tight in grammar.lists_in(form.name):
        yield struct("inner list", name, Struct(inner.name), Struct(TIGHT if is_tight else "::="))


def _place_facts(grammar: Grammar, encoding: Encoding, bracketing: Bracketing, form: str) -> Iterator[Struct]:
    trees: list[Constructor | None] = [*sorted(grammar.bare[form]), None]
    for tree in trees:
        shape = Struct("shut") if tree is None else encoding.shape(tree)
        if tree and (found := bracketing.operator(form, tree)):
            owner, own = found
            right = struct("within", own.reach) if own.has_right else Struct("shut")
            level = level_term(grammar, grammar.forms[owner], own)
            sides = struct("sides", level, Struct("open" if own.has_left else "shut"), right)
            yield struct("operator at", Struct(form), shape, Struct(owner), sides)
        for may_grow in (True, False) if grammar.forms[form].loosest is not None else (True,):
            rivals = bracketing.rivals(form, tree, may_grow)
            starts = [token_terms(grammar, reachable(parts, grammar.first_parts)) for parts in rivals]
            if any(starts):
                top = Struct("number") if tree and tree.kind is Kind.NUMBER else shape
                growth = Struct("true" if may_grow else "false")
                yield struct("may follow", Struct(form), top, growth, *map(listed, starts))
