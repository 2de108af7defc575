"""Syntax Style, the terminal, and the Pygments lexer."""

import os
import re
import sys

import pexpect
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygments.lexers import get_lexer_for_filename
from pygments.token import Token
from tuples import TUPLES

from algt_logic.render.highlighting import Highlighter
from algt_logic.render.lexer import LanguageLexer
from algt_logic.render.notation import Notation
from algt_logic.render.runs import COLOURS, runs_width, wrapped
from algt_logic.search.workbench import Workbench
from algt_logic.support.display import SYMBOL, Run
from algt_logic.support.files import bundled, read_source, shipped
from algt_logic.support.source import Source

GRAMMAR = 'Syntax\n===\ne ::= atom "+" e | atom\natom ::= Number | "[" e "]"\nSyntax Style\n===\n'


def colours(styles):
    """The first letter of the colour of each token of `1 + [2]`."""
    bench = Workbench([Source("<spec>", GRAMMAR + styles)])
    runs = Highlighter(Notation(bench)).term(bench.parser.try_parse("1 + [2]", "e"), "e")
    assert "".join(run.text for run in runs) == "1 + [2]"
    return "".join((style or ".")[0] for text, style in runs for _ in text.replace(" ", ""))


@pytest.mark.parametrize(
    ("styles", "expected"),
    [
        ('Number -> "constant"', "c..c."),
        ('atom -> "type"', "t.ttt"),
        ('Number -> "number"\natom -> "type"', "c.tct"),
        ('e.0 -> "operator"', ".o..."),
        ('atom.1 -> "keyword"', "..k.k"),
        ('e.0.atom -> "keyword"\natom -> "type"', "k.ttt"),
        ('atom.e -> "type"', "...t."),
        ('e.7 -> "type"', "....."),
    ],
)
def test_styles(styles, expected):
    assert colours(styles) == expected


def test_any_style_name_gets_a_colour():
    assert colours('Number -> "heading"')[0] in {name[0] for name in COLOURS}


def test_colour_needs_a_terminal_and_moves_nothing(cli):
    arguments = ["prove", "stfl", r"(\x:Int. x+1) 41"]

    def on_terminal(**changes):
        environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", "COLUMNS": "120", **changes}
        command = ["-m", "algt_logic", *arguments]
        with pexpect.spawn(sys.executable, command, env=environment, encoding="utf-8", timeout=120) as child:
            return re.sub(r"\r\x1b\[K(searching[^\r]*)?", "", child.read()).replace("\r\n", "\n")

    piped, coloured = cli(*arguments).out, on_terminal()
    assert "\x1b[32m42\x1b[0m" in coloured and "\x1b" not in piped
    assert re.sub(r"\x1b\[\d+m", "", coloured) == piped == on_terminal(NO_COLOR="1")


@given(st.lists(st.builds(Run, st.text("ab 中"), st.sampled_from(["", "type", SYMBOL]))), st.integers(2, 12))
def test_wrapping_loses_nothing(runs, columns):
    lines = wrapped(runs, columns)
    assert "".join(run.text for line in lines for run in line) == "".join(run.text for run in runs)
    assert all(runs_width(line) <= columns for line in lines)


def test_pygments_finds_the_lexer():
    assert isinstance(get_lexer_for_filename("x.language"), LanguageLexer)


def test_the_lexer_tells_the_parts_of_a_spec():
    text = read_source(os.path.join(shipped("specs"), "stfl.language")).text
    assert {
        (Token.Generic.Heading, " STFL\n******"),
        (Token.Generic.Subheading, " Rules\n======="),
        (Token.Comment.Single, "# Typing."),
        (Token.Name.Class, "typeAtom"),
        (Token.Name.Label, "[Beta]"),
        (Token.Name.Builtin, "!plus"),
        (Token.Name.Function, "lookup"),
        (Token.Name.Variable, "e'"),
        (Token.Keyword.Type, "Number"),
        (Token.Keyword, "binds"),
        (Token.Literal.String, r'"\\"'),
        (Token.Operator, "→*"),
    } <= set(LanguageLexer().get_tokens(text))


@pytest.mark.parametrize("name", bundled(".language") + bundled(".language-changes"))
def test_the_lexer_reads_bundled_files_whole(name):
    text = read_source(os.path.join(shipped("specs"), name)).text
    tokens = list(LanguageLexer(stripnl=False).get_tokens(text))
    assert "".join(part for _, part in tokens) == text
    assert Token.Error not in dict(tokens)


def test_the_lexer_tells_the_words_of_paper_notation():
    tokens = list(LanguageLexer(stripnl=False).get_tokens(TUPLES))
    assert "".join(part for _, part in tokens) == TUPLES
    assert Token.Error not in dict(tokens)
    keywords = {part for kind, part in tokens if kind is Token.Keyword}
    assert {"left:", "Written as", "binds each", "of", "where", "not", "and", "or"} <= keywords
    kinds = {word: {kind for kind, part in tokens if part == word} for word in ("let", "Int", "find", "Γ")}
    assert kinds == {
        "let": {Token.Literal.String},
        "Int": {Token.Literal.String},
        "find": {Token.Name.Function},
        "Γ": {Token.Name.Variable},
    }
