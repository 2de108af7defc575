"""A text from a stencil is the one that its tree would get by itself."""

from random import Random

import pytest
from clashing_grammars import random_grammar, random_looping_grammar, random_term, random_terms
from grammars import parser_for

from algt_logic.grammar.parser import Parser
from algt_logic.grammar.printer import Printer
from algt_logic.grammar.trees import Kind, Tree

BLOCKS = """
e     ::= Number | Name | "{" {e ";"}* "}" | "if" e "then" e "end" | "[" e "]" | ParO e ParC
        > e e
        > e "-" e
        > "fun" Name "." e
"""


def alike(random, grammar, tree, is_root=True):
    """The tree with other numbers, and now and then with other trees between its keywords."""
    constructor, written = tree.constructor, tree.constructor.written
    if constructor.kind is Kind.NUMBER:
        return Tree(constructor, value=random.choice([tree.value, 0, 1, 10, 345, -2, 10**30]))
    if not is_root and tree.children and written[0].is_keyword and written[-1].is_keyword:
        return Tree(constructor, tuple(random_term(random, grammar, slot, 2) for slot in constructor.slots))
    return Tree(
        constructor, tuple(alike(random, grammar, child, False) for child in tree.children), tree.value
    )


def paths(tree):
    return [(), *((index, *path) for index, child in enumerate(tree.children) for path in paths(child))]


def compare(random, grammar, terms):
    printer = Printer(Parser(grammar))
    for model, form in terms:
        for tree in (model, *(alike(random, grammar, model) for _ in range(4))):
            limit = random.choice([None, None, 12, 60])
            layout = printer.layout(tree, form, limit)
            assert printer.cut_text(tree, form, limit) == (str(layout), layout.is_cut)
            for path in random.choices(paths(tree), k=3):
                assert printer.parts(tree, form, limit, path) == layout.parts(path), (str(layout), path)


@pytest.mark.parametrize("made", [random_grammar, random_looping_grammar])
def test_on_random_grammars(made):
    for random in map(Random, range(40)):
        _, grammar = made(random)
        compare(random, grammar, random_terms(random, grammar, 6))


def test_a_repaired_text_does_not_depend_on_what_was_printed_before():
    random = Random(241)
    _, grammar = random_looping_grammar(random)
    compare(random, grammar, random_terms(random, grammar, 5))


def test_on_closed_subtrees():
    random, grammar = Random(1), parser_for(BLOCKS).grammar
    compare(random, grammar, ((random_term(random, grammar, "e", 3), "e") for _ in range(150)))


def test_one_layout_serves_all_states(monkeypatch):
    parser, laid_out, original = parser_for(BLOCKS), [], Printer._laid_out
    monkeypatch.setattr(Printer, "_laid_out", lambda *given: laid_out.append(1) or original(*given))
    printer, blocks = Printer(parser), ["{}", "{a}", "{a; b}"]
    texts = [f"{n} - {left} {right}" for n in range(20) for left in blocks for right in blocks]
    assert [printer.text(parser.try_parse(text, "e"), "e") for text in texts] == texts
    assert len(laid_out) == 1 + len(blocks)


def test_a_number_that_the_parser_tells_apart_has_its_own_layout():
    parser = parser_for('e ::= "0" | Number | e "+" "x" | ParO e ParC')
    printer, one = Printer(parser), parser.try_parse("1", "e")
    trees = [Tree(one.constructor, value=value) for value in (1, 2, 0)]
    assert [parser.try_parse(printer.text(tree, "e"), "e") for tree in trees] == trees
