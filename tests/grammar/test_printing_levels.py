"""The printer on lists, levels and comments; and both it and the parser against precedence climbing."""

from __future__ import annotations

import re
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import pytest
from clashing_grammars import FORMS, random_looping_grammar, random_terms
from grammar_cases import PRINTINGS, VALUES
from grammars import CLASSES, PROCESSES, TERMS, outline, parsed, parser_for
from hypothesis import given, settings
from hypothesis import strategies as st

from algt_logic.grammar.foresight import Foresight
from algt_logic.grammar.lists import sequence_shape, with_lists
from algt_logic.grammar.parser import Parser
from algt_logic.grammar.printer import Printer
from algt_logic.grammar.trees import Tree


@pytest.mark.parametrize(
    ("forms", "written", "printed"),
    PRINTINGS,
)
def test_prints(forms: str, written: str, printed: str | None) -> None:
    text = Printer(parser_for(forms)).text(parsed(forms, written), forms.split(maxsplit=1)[0])
    assert text == (written if printed is None else printed)


def test_a_list_without_a_place_has_a_separator() -> None:
    printer, entries = Printer(parser_for(TERMS)), parsed(TERMS, "a : Int, b : B", "env")
    assert printer.text(entries) == printer.text(entries, "entry*") == "a : Int, b : B"


def test_a_result_shows_a_negative_number_without_its_label() -> None:
    forms = 'e ::= Number | ParO e ParC > e e > "-" e > e "-" e'
    printer, tree = Printer(parser_for(forms)), parsed(forms, "- 1 ⟨Number: -2⟩")
    assert "⟨Number: -2⟩" in printer.text(tree, "e")
    assert printer.text_as_algt(tree, "e", printer.text(tree, "e")) == "- 1 (-2)"


def test_a_cut_text_has_its_brackets() -> None:
    tree = parsed(TERMS, "(1 + 2) * {" + "a = 1, " * 50_000 + "b = 2}")
    assert Printer(parser_for(TERMS)).text(tree, "e", 18) == "(1 + 2) * {a = 1, a …"


@pytest.mark.parametrize("forms", [TERMS, CLASSES, PROCESSES, VALUES])
def test_usual_grammars_print_without_parsing(forms: str) -> None:
    grammar = parser_for(forms).grammar
    assert all(map(Foresight(grammar).is_predictable, grammar.named_forms))


@pytest.mark.parametrize(("form", "depth"), [("e", 1), ("e", 2), ("e", 3), ("env", 1), ("env", 2)])
def test_sequences_parse_back(form: str, depth: int) -> None:
    base = parser_for(TERMS).grammar
    shapes = [sequence_shape(form, level) for level in range(1, depth + 1)]
    parser = Parser(with_lists(base, dict.fromkeys(shapes, base.forms["e"].span)))
    printer, random, name = Printer(parser), Random(1), shapes[-1].name
    leaves = [parsed(TERMS, text, form) for text in {"e": ["1", "f x"], "env": ["", "a : A, b : B"]}[form]]

    def sequence(level: int) -> Tree:
        cell, end = parser.grammar.cell_and_end(shapes[level - 1])
        tree = Tree(end)
        for _ in range(random.randint(0, 2)):
            tree = Tree(cell, (sequence(level - 1) if level > 1 else random.choice(leaves), tree))
        return tree

    for tree in [sequence(depth) for _ in range(60)]:
        assert parser.try_parse(printer.text(tree, name), name) == tree


@settings(derandomize=True, deadline=None, database=None, max_examples=100)
@given(seed=st.integers(0, 2**32))
def test_every_tree_of_a_random_grammar_parses_back(seed: int) -> None:
    random = Random(seed)
    forms, grammar = random_looping_grammar(random)
    parser = Parser(grammar)
    printer = Printer(parser)
    for tree, form in random_terms(random, grammar, 12):
        if tree.constructor in grammar.admits[form]:
            text = printer.text(tree, form)
            assert parser.try_parse(text, form) == tree or not printer.parses_back(tree, form), (forms, text)
            assert parser.try_parse(text, form), (forms, text)


def test_the_random_grammars_are_of_both_kinds() -> None:
    sights = [Foresight(random_looping_grammar(Random(seed))[1]) for seed in range(100)]
    assert 10 < sum(sight.is_predictable(form) for sight in sights for form in FORMS) < 280


class Operator(NamedTuple):
    """In `parts`, `e` is an operand."""

    parts: tuple[str, ...]
    rank: int
    grouping: str


SHAPES = [
    "e + e",
    "e - e",
    "e * e",
    "e < e",
    "e e",
    "- e",
    "~ e",
    "e !",
    "e [ e ]",
    "if e then e",
    "e @ e : e",
]


@st.composite
def operator_tables(draw: st.DrawFn) -> list[Operator]:
    shapes = draw(st.lists(st.sampled_from(SHAPES), min_size=2, max_size=7, unique=True))
    groupings = draw(st.lists(st.sampled_from(["left", "right", "none"]), min_size=4, max_size=4))
    ranks = sorted(draw(st.integers(0, 3)) for _ in shapes)
    return [
        Operator(tuple(one.split()), rank, groupings[rank]) for one, rank in zip(shapes, ranks, strict=True)
    ]


def grammar_of(table: list[Operator]) -> str:
    text, rank = "e ::= Name | ParO e ParC", -1
    for one in table:
        text += " | " if one.rank == rank else f" > {one.grouping}: "
        text, rank = text + " ".join(p if p == "e" else f'"{p}"' for p in one.parts), one.rank
    return text


class Climber:
    """Precedence climbing as in a textbook: one token of lookahead, and no way back."""

    def __init__(self, table: list[Operator], tokens: list[str]) -> None:
        self.table, self.tokens = table, [*tokens, "end"]

    def whole(self) -> str | None:
        try:
            tree = self.expression(9)
        except ValueError:
            return None
        return tree if self.tokens == ["end"] else None

    def expression(self, loosest: int) -> str:
        left = self.first()
        while (operator := self.next_operator()) and operator.rank <= loosest:
            left = self.rest(operator, [left], operator.rank - (operator.grouping != "right"))
            after = self.next_operator()
            is_chain = after and after.rank == operator.rank and after.parts[-1] == operator.parts[-1] == "e"
            if is_chain and operator.grouping == "none":
                raise ValueError
        return left

    def first(self) -> str:
        token = self.tokens.pop(0)
        if token == "(":
            return self.expression(9) + self.expect(")")[:0]
        if token == "x":
            return token
        operator = self.table[[one.parts[0] for one in self.table].index(token)]
        return self.rest(operator, [token], operator.rank)

    def rest(self, operator: Operator, read: list[str], loosest: int) -> str:
        for index, part in enumerate(operator.parts[1:], 2):
            is_last = index == len(operator.parts)
            read.append(self.expression(loosest if is_last else 9) if part == "e" else self.expect(part))
        return f"({' '.join(read)})"

    def next_operator(self) -> Operator | None:
        after = {one.parts[1]: one for one in self.table if one.parts[0] == "e"}
        starts = self.tokens[0] in ("x", "(", *(one.parts[0] for one in self.table))
        return after.get(self.tokens[0]) or (after.get("e") if starts else None)

    def expect(self, token: str) -> str:
        if self.tokens.pop(0) != token:
            raise ValueError
        return token


def climbed(table: list[Operator], tokens: list[str]) -> str | None:
    return Climber(table, tokens).whole()


def random_tokens(random: Random, table: list[Operator], depth: int, bracketed: float) -> list[str]:
    if depth == 0 or random.random() < 0.15:
        return ["x"]
    parts = random.choice(table).parts
    tokens = [
        t for p in parts for t in (random_tokens(random, table, depth - 1, bracketed) if p == "e" else [p])
    ]
    return ["(", *tokens, ")"] if random.random() < bracketed else tokens


def without_each_pair(tokens: list[str]) -> Iterator[list[str]]:
    opened = []
    for index, token in enumerate(tokens):
        if token == "(":
            opened.append(index)
        elif token == ")":
            start = opened.pop()
            yield tokens[:start] + tokens[start + 1 : index] + tokens[index + 1 :]


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(table=operator_tables(), seed=st.integers(0, 2**32))
def test_agrees_with_precedence_climbing(table: list[Operator], seed: int) -> None:
    parser, random = parser_for(grammar_of(table)), Random(seed)
    printer = Printer(parser)
    for bracketed in (0, 0.3, 1) * 4:
        tokens = random_tokens(random, table, 4, bracketed)
        tree, expected = parser.try_parse(" ".join(tokens), "e"), climbed(table, tokens)
        assert (tree and outline(tree)) == expected, tokens
        if tree:
            printed = re.findall(r"\w+|\S", printer.text(tree, "e"))
            assert climbed(table, printed) == expected
            assert all(climbed(table, fewer) != expected for fewer in without_each_pair(printed)), printed
