"""Printed trees show their grouping, and parse back."""

from __future__ import annotations

from random import Random

import pytest
from clashing_grammars import FORMS, STOLEN, random_grammar, random_terms
from front_end import parser_of, shape
from hypothesis import given, settings
from hypothesis import strategies as st

from algt_logic.grammar.foresight import Foresight
from algt_logic.grammar.forms import Grammar
from algt_logic.grammar.parser import Parser
from algt_logic.grammar.printer import Printer
from algt_logic.grammar.trees import Kind, Tree
from algt_logic.search.workbench import Workbench
from algt_logic.support.source import Source

TYPES = 't ::= b "->" t | b \n b ::= "Int" | "(" t ")"'
GRAMMARS = {
    "sums": 'e ::= a "+" e | a \n a ::= Number | ParO e ParC',
    "no brackets": 'e ::= a "+" e | a "*" e | a \n a ::= Number | "~" e',
    "open ends": """e ::= a "+" e | a "::" t | a e | a
                    a ::= Number | Identifier | "If" e "Then" e "Else" e | "\\\\" Identifier "." e
                        | ParO e ParC
                    t ::= b "->" t | b
                    b ::= "Int" | ParO t ParC""",
    "own brackets": """e ::= a "+" e | a e | a
                       a ::= Number | Identifier | "If" e "Then" e "Else" e | "(" e ")" """,
    "dangling else": 's ::= "if" Name "then" s "else" s | "if" Name "then" s | "skip" | ParO s ParC',
    "precedence": """e ::= e "-" t | t
                     t ::= t "*" a | t a | a
                     a ::= Number | Name | "let" Name "=" e "in" e | ParO e ParC""",
    "both ends": 'e ::= e "-" e | e e | e "!" | "~" e | Number | ParO e ParC',
    "mutual": """e ::= sum | call | Name | Number | ParO e ParC
                 sum ::= e "+" e
                 call ::= e "[" e "]" """,
    "lists": """e ::= "[" es "]" | "[" "]" | "{" e "}" | String | Number
                es ::= e "," es | e""",
    "lines": """p ::= s "\\n" p | s
                s ::= Identifier "=" StringUnesc | "do" p "end" """,
    "tight": """e ::= a e | a
                a ::= tag | path | Number
                tag ~~= "<" Identifier ">" | "#" a
                path //= "/" step path | "/" step
                step ::= Upper Digit""",
    "optional": """e ::= sign Number more
                   sign ::= "+" | ""
                   more ::= "," e | "" """,
    "near keywords": 'e ::= "[[" e "]]" | "[" e "]" | "(*" e | "(" o e ")" | Number \n o ::= "*" | "+"',
}
DEPTH = 4
TOKENS = {
    "Identifier": ["x", "yZ1"],
    "Name": ["x", "letter", "if_"],
    "String": ['""', r'"a \" ⟨"'],
    "StringUnesc": ["", 'a"\n\\'],
    "Upper": ["A"],
    "Digit": ["1"],
}


@st.composite
def trees(draw: st.DrawFn, grammar: Grammar, form: str, depth: int, is_regrouped: bool) -> Tree:
    wider = [trees for trees in grammar.admits.values() if trees >= grammar.admits[form]]
    widens = is_regrouped and depth < DEPTH and form in grammar.forms
    options = sorted(grammar.admits[form].union(*wider if widens else ()))
    if depth <= 0:
        options = [min(options, key=grammar.least_sizes.__getitem__)]
    constructor = draw(st.sampled_from(options))
    if constructor.kind is Kind.NUMBER:
        return Tree(constructor, value=draw(st.integers(-2, 12)))
    if constructor.kind is Kind.TOKEN:
        return Tree(constructor, value=draw(st.sampled_from(TOKENS[constructor.form])))
    children = [draw(trees(grammar, slot, depth - 1, is_regrouped)) for slot in constructor.slots]
    return Tree(constructor, tuple(children))


def ungrouped(tree: Tree) -> Tree:
    if [part.text for part in tree.constructor.written[::2]] == ["(", ")"] and len(tree.children) == 1:
        return ungrouped(tree.children[0])
    return Tree(tree.constructor, tuple(map(ungrouped, tree.children)), tree.value)


@pytest.mark.parametrize("name", GRAMMARS)
@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(data=st.data())
def test_every_tree_parses_back(name: str, data: st.DataObject) -> None:
    parser, form = parser_of(GRAMMARS[name]), GRAMMARS[name].split()[0]
    tree = data.draw(trees(parser.grammar, form, DEPTH, data.draw(st.booleans())))
    text = Printer(parser).text(tree, form)
    parsed = parser.parse(Source("printed", text), form)
    assert shape(ungrouped(parsed)) == shape(ungrouped(tree)), text
    assert parser.try_parse(Printer(parser).text(parsed, form), form) == parsed


@pytest.mark.parametrize(
    ("forms", "written", "printed"),
    [
        (TYPES, "⟨Int->Int⟩->Int", "(Int -> Int) -> Int"),
        (TYPES, "Int->((Int))", "Int -> ((Int))"),
        (GRAMMARS["sums"], "((1)+2)+(3+4)", "(1 + 2) + 3 + 4"),
        (GRAMMARS["no brackets"], "⟨1+2⟩*3", "⟨1 + 2⟩ * 3"),
        (GRAMMARS["open ends"], "(If a Then b Else c)+1", "(If a Then b Else c) + 1"),
        (GRAMMARS["open ends"], "If a Then b Else (c+1)", "If a Then b Else c + 1"),
        (GRAMMARS["dangling else"], "if a then (if b then skip) else skip", None),
        (GRAMMARS["precedence"], "(1-2)-(3-(4*5))", "1 - 2 - (3 - 4 * 5)"),
        (GRAMMARS["precedence"], "f (-1)", None),
        (GRAMMARS["both ends"], "(1-2)-(3-4)", "1 - 2 - (3 - 4)"),
        (GRAMMARS["lists"], "[ 1 ,2 ]", "[1, 2]"),
        (GRAMMARS["tight"], "<a>   /A1/B2", "<a> /A1/B2"),
    ],
)
def test_prints(forms: str, written: str, printed: str | None) -> None:
    parser, form = parser_of(forms), forms.split()[0]
    assert Printer(parser).text(parser.parse(Source("term", written), form), form) == (printed or written)


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(seed=st.integers(0, 2**32))
def test_every_tree_of_a_random_grammar_parses_back(seed: int) -> None:
    random = Random(seed)
    forms, grammar = random_grammar(random)
    parser = Parser(grammar)
    printer = Printer(parser)
    for tree, form in random_terms(random, grammar, 20):
        if tree.constructor in grammar.admits[form]:
            text = printer.text(tree, form)
            parsed = parser.parse(Source("printed", text), form)
            assert ungrouped(parsed) == ungrouped(tree), (forms, text)
            assert parsed == tree or not printer.parses_back(tree, form), (forms, text)


def test_the_random_grammars_are_of_both_kinds() -> None:
    sights = [Foresight(random_grammar(Random(seed))[1]) for seed in range(60)]
    assert 20 < sum(sight.is_predictable(form) for sight in sights for form in FORMS) < 160


@pytest.mark.parametrize(("forms", "written", "printed"), STOLEN)
def test_text_that_another_choice_would_take(forms: str, written: str, printed: str) -> None:
    parser = parser_of(forms)
    printer, tree = Printer(parser), parser.parse(Source("term", written), "e")
    assert printer.text(tree, "e") == printed
    assert parser.try_parse(printed, "e") == tree
    assert printer.parses_back(tree, "e") == ("⟨" not in printed)


@pytest.mark.parametrize(
    "text", ["⟨e.7: 1⟩", "⟨e.0: 1⟩", "⟨e.0: 1 + 2", "⟨Number: x⟩", '⟨Name: "x"⟩', "⟨e: 1⟩"]
)
def test_a_label_must_fit_its_text_and_its_place(text: str) -> None:
    parser = parser_of('e ::= Number "+" e | Number')
    assert parser.try_parse("⟨e.0: 1 + ⟨Number: 2⟩⟩", "e") == parser.try_parse("1 + 2", "e") is not None
    assert parser.try_parse(text, "e") is None


@pytest.mark.parametrize("name", ["stfl", "imp", "ml", "lambda", "systemf"])
def test_a_bundled_language_prints_without_parsing(name: str) -> None:
    grammar = Workbench.open(name).spec.grammar
    assert all(map(Foresight(grammar).is_predictable, grammar.forms))


@pytest.mark.parametrize(
    ("forms", "text"),
    [
        ('e ::= a e | a \n a ::= Name "[" e "]" | "[" e "]" | Name | ParO e ParC', "f ([x]) " * 2000 + "x"),
        ('e ::= "-" e | Number', "- " * 3000 + "⟨Number: -1⟩"),
        ('e ::= "~" Number e | "~" e e | Number', "⟨e.1: ~ 1 " * 3000 + "2" + "⟩" * 3000),
    ],
    ids=["everywhere", "at the bottom", "labels"],
)
def test_a_deep_tree_is_repaired_in_few_rounds(
    forms: str, text: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    parser, read = Parser(parser_of(forms).grammar), []
    tree, reading = parser.parse(Source("term", text), "e"), parser.reading
    monkeypatch.setattr(parser, "reading", lambda text, form: read.append(len(text)) or reading(text, form))
    assert reading(Printer(parser).text(tree, "e"), "e") == tree
    assert sum(read) < 50 * len(text)


def test_a_deep_tree_prints() -> None:
    parser, text = parser_of(GRAMMARS["sums"]), "(" * 30_000 + "1 + 1" + ") + 1" * 30_000
    assert Printer(parser).text(parser.parse(Source("term", text), "e"), "e") == text


def test_a_tree_with_much_sharing_is_cut_short() -> None:
    parser = parser_of(GRAMMARS["sums"])
    tree = parser.parse(Source("term", "1 + 1"), "e")
    for _ in range(200):
        tree = Tree(tree.constructor, (tree, tree))
    assert Printer(parser).text(tree, "e", limit=10) == "(" * 11 + " …"
