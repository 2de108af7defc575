"""One slip gives one error, which names its cause."""

from __future__ import annotations

import re
from collections import Counter
from pathlib import Path

import pytest
from front_end import CALCULATOR, changed, diagnose, load, parser_of, section
from slips import slips

from algt_logic.spec.reader.signs import CALCULATIONS, COMPARISONS
from algt_logic.support.errors import SpecError, TermError
from algt_logic.support.source import Source

SPECS = Path(__file__).parents[2] / "specs"
BASE = """
Syntax
======
e ::= "zero?" e | "[]" | "<" e "," e ">" | "if" e "then" e | "let" Name "=" e "in" e | Number "+" e | Number
Relations
=========
(⇓) : e (in), e (out)
"""


def errors(text: str) -> list[str]:
    return [found.message for found in diagnose(text) if found.severity == "error"]


def rule(premises: str, conclusion: str) -> str:
    return BASE + section("Rules", premises, "--- [R]", conclusion)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            rule("", "a + b ⇓ b"),
            '+ has no meaning here; write "+" for the keyword of e, or !plus(a, b) to calculate',
        ),
        (rule("", "a ⇓ a * 2"), "* has no meaning here; write !mul(a, b) to calculate"),
        (rule("a ⇓ b    c = b % 2", "a ⇓ c"), "% has no meaning here; write !mod(a, b) to calculate"),
        (rule("", "a ⇓ a-1"), "; perhaps write !min(a, b) to calculate"),
        (rule("a >= 0", "a ⇓ a"), "no relation >=; expected ⇓; perhaps write !less(a, b) = 0 to compare"),
        (rule("", "zero? a ⇓ a"), 'zero? has no meaning here; write "zero?" for the keyword of e'),
        (rule("", "[] ⇓ 0"), '[] has no meaning here; write "[]" for the keyword of e'),
        (rule("", '"<" a, b ">" ⇓ a'), 'but found ,; perhaps write "," for the keyword of e'),
        (rule("", 'a ⇓ "<" a, a ">"'), 'but is given 3; perhaps write "," for the keyword of e'),
        (rule("", '"let" x = a "in" b ⇓ b'), 'but found ⇓; perhaps write "=" for the keyword of e'),
        (rule("", "if a then b ⇓ b"), 'a word without quotes is a variable, so write "if" and "then"'),
        (rule("", 'a ⇓ "let" "if" "=" a "in" a'), "; if is a keyword of e, so it cannot be a Name"),
        (BASE + section("Functions", "f : e -> e", "f(a) = a == 1"), "write !equal(a, b) = 1 to compare"),
        (
            BASE + section("Functions", "f : e -> e", 'f("<" a, b ">") = a'),
            'perhaps write "," for the keyword of e',
        ),
        (BASE + section("Syntax", "t ::= t -> t | e"), 'but found ->; write "->" if it is a keyword'),
    ],
)
def test_a_sign_or_keyword_without_quotes(text: str, message: str) -> None:
    (found,) = errors(text)
    assert found.endswith(message)


@pytest.mark.parametrize("premise", [*(f"c = {call}" for call in CALCULATIONS), *COMPARISONS])
def test_each_remedy_loads(premise: str) -> None:
    assert len(load(rule(premise, '(a : Number) "+" (b : Number) ⇓ a')).rules) == 1


def test_a_keyword_where_a_program_needs_a_name() -> None:
    parser = parser_of('e ::= "let" Name "=" e "in" e | Name \n sub ::= "id"')
    with pytest.raises(TermError, match="id is a keyword of sub, so it cannot be a Name"):
        parser.parse(Source("term", "let id = x in id"), "e")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" Rules\n=======\n", "", "expected the heading Rules above this line, underlined with ="),
        (" Syntax\n========\n", "", "expected the heading Syntax above this line, underlined with ="),
        (" Binders\n=========\n", "", "expected the heading Binders above this line, underlined with ="),
        (" Relations\n", "", "expected a heading above this line of ="),
        (" Functions\n", " Helpers\n", "unknown section Helpers; "),
        ("(→) :", "→ :", "expected a (symbol) in parentheses, but found →"),
        (
            "(⊢) : env (in), e (in), Number (out)",
            "",
            "there is no relation ⊢; expected → or ✓\nand likewise 4",
        ),
        ("atom  ::=", "::=", "expected a name, a string, '|' or the end of the line, but found ::="),
        ("atom  ::=", "atoms ::=", "there is no form atom; did you mean atoms?\nand likewise 3 other places"),
        ('        | atom "+" e', 'atom "+" e', "expected '::=', '~~=' or '//=', but found \"+\""),
        ("size : e", ": e", "expected a name, but found :"),
    ],
)
def test_a_broken_heading_or_declaration(old: str, new: str, message: str) -> None:
    (found,) = errors(CALCULATOR.replace(old, new, 1))
    assert found.startswith(message)


@pytest.mark.parametrize("conclusions", [["a gives 1", '"[]" gives 0'], ["(gives) a, 1", "(gives) 1, 1"]])
def test_a_word_that_no_declaration_makes_a_relation(conclusions: list[str]) -> None:
    (found,) = errors(BASE + section("Rules", *(f"--- [R{n}]\n{c}\n" for n, c in enumerate(conclusions))))
    assert found.startswith("there is no relation gives")


def test_a_missing_heading_in_a_changes_file() -> None:
    with pytest.raises(SpecError) as refusal:
        changed(BASE, section("New Syntax", 't ::= "T"', "", "--- [A]", "1 ⇓ 1", "", "--- [B]", "2 ⇓ 2"))
    (found,) = refusal.value.diagnostics
    assert (found.line, found.message.split(" above")[0]) == (
        5,
        "expected the heading New Rules or Rule Changes",
    )


def test_the_look_of_a_line_does_not_count_in_a_file_that_reads() -> None:
    text = BASE + "(::=) : e (in), e (out)\n" + section("Rules", "a ::= b", "--- [R]", "a ⇓ b")
    assert len(load(text).rules[0].premises) == 1


@pytest.mark.parametrize("name", ["stfl", "lambda"])
def test_nearly_every_slip_in_a_bundled_spec_gives_one_error(name: str) -> None:
    made = enumerate(slips((SPECS / f"{name}.language").read_text("utf-8")))
    found = Counter(
        (kind, len(errors(text))) for n, (kind, _, text) in made if n % 9 == 0 or kind == "heading"
    )
    assert {count for kind, count in found if kind == "heading"} == {1}
    assert sum(times for (_, count), times in found.items() if count > 1) < found.total() / 25


def test_no_pattern_is_possessive_or_atomic() -> None:
    """Python 3.11.2 matches those wrongly."""
    source = SPECS.parent / "algt_logic"
    texts = {path: path.read_text("utf-8") for path in source.rglob("*.py")}
    risky = re.compile(r"(?:[])}.]|\\[a-zA-Z])[*+?]\+|[\d,]\}\+|\(\?>")
    assert [str(path) for path, text in texts.items() if risky.search(text)] == []
    assert all(map(risky.search, [r"(?:a|b)*+", r"\s++", "[-]{2,}+", "(?>a)"]))
