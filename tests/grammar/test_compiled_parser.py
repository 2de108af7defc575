"""The compiled parser against the interpreted one."""

import random
import re
import sys

import pytest
from clashing_grammars import FORMS, random_grammar, random_looping_grammar, random_terms
from generators import TEXTS
from grammars import parser_for
from test_packrat import random_grammars

from algt_logic.grammar.compiled_forms import Dialect, Rules
from algt_logic.grammar.compiled_run import CompiledRun
from algt_logic.grammar.packrat import Run
from algt_logic.grammar.parser import Parser
from algt_logic.grammar.parser_source import ParserSource
from algt_logic.grammar.printer import Printer
from algt_logic.grammar.trees import Part
from algt_logic.support.errors import TermError
from algt_logic.support.source import Source


def reading(kind, rules, text, form, is_placed):
    places = {} if is_placed else None
    tree = kind(rules, text, {}, places).whole(form)
    return tree and (tree, is_placed and [places[id(part)] for part in tree.subtrees()])


def agree(rules, text, form, is_placed):
    expected = reading(Run, rules, text, form, is_placed)
    assert reading(CompiledRun, rules, text, form, is_placed) == expected, (text, form)
    return expected is not None


def test_on_any_grammar_with_any_recursion():
    parsed = 0
    for number, grammar in enumerate(random_grammars(250, ["::=", "::=", "~~=", "//=", "::= $"])):
        rules = Rules(grammar, Dialect())
        parsed += sum(agree(rules, text, "x", number % 3 == 0) for text in TEXTS[::2])
    assert parsed > 500


@pytest.mark.parametrize("made", [random_grammar, random_looping_grammar])
def test_on_printed_terms_and_their_slips(made):
    parsed = refused = 0
    for seed in range(60):
        rng = random.Random(seed)
        _, grammar = made(rng)
        rules, printer = Rules(grammar, Dialect(seed % 2 == 0, seed % 4 < 2)), Printer(Parser(grammar))
        comments = [one.opening + " c " + (one.closing or "\n") for one in grammar.comments]
        for tree, form in random_terms(rng, grammar, 8):
            text = re.sub("⟨[^ ]*: |[⟨⟩]", "", printer.text(tree, form))
            cut = rng.randrange(len(text) + 1)
            extra = rng.choice([" ", "\n", *comments, *(one.opening for one in grammar.comments)])
            for slip in (
                text,
                re.sub("[()]", "", text),
                text.replace(" ", ""),
                text[:cut] + extra + text[cut:],
            ):
                is_read = agree(rules, slip, rng.choice([form, form, *FORMS]), seed % 3 == 0)
                parsed, refused = parsed + is_read, refused + (not is_read)
    assert min(parsed, refused) > 300


def test_a_long_program_has_the_mistake_of_a_short_one():
    def mistake(count):
        with pytest.raises(TermError) as refusal:
            parser_for('e ::= Number "+" e | Number').parse(Source("p", "1 + " * count + "x"), "e")
        (found,) = refusal.value.diagnostics
        return found.message, found.span.start - 4 * count

    assert mistake(5000) == mistake(1) == ('not a valid e: expected Number, but found "x"', 0)


def test_depth_leaves_the_limit_on_recursion_as_it_was():
    limit, parser = sys.getrecursionlimit(), parser_for('e ::= "[" e "]" | Number')
    tree = parser.parse(Source("p", "[" * 50_000 + "1" + "]" * 50_000), "e")
    assert sum(1 for _ in tree.subtrees()) == 50_001
    assert sys.getrecursionlimit() == limit


def test_no_text_of_the_spec_is_in_the_source():
    rules = Rules(parser_for('secret ::= "\\"); hidden(" secret | Name').grammar, Dialect())
    source = ParserSource(rules, rules.item(Part("secret", False)), False).text
    assert "def rule" in source
    assert not re.search("secret|hidden", source)
