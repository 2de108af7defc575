"""Specs, changes files and programs mean the same however an editor saved them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

import pytest
from front_end import CALCULATOR, CALCULATOR_CHANGES, diagnose, load, section, shape, tidy

from algt_logic.grammar.parser import Parser
from algt_logic.support.errors import SpecError, TermError
from algt_logic.support.files import decode


def mixed_line_ends(text: str) -> bytes:
    return "".join(line + ("\r\n", "\n")[n % 2] for n, line in enumerate(text.split("\n"))).encode()


WAYS: dict[str, Callable[[str], bytes]] = {
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32")},
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-16-le", "utf-16-be")},
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "mixed line ends": mixed_line_ends,
    "no final newline": lambda text: text.rstrip().encode(),
    "trailing spaces": lambda text: text.replace("\n", " \t \n").encode(),
    "indented": lambda text: text.replace("\n", "\n\t  ").encode(),
    "not indented": lambda text: re.sub(r"\n +", "\n", text).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "tabs as spaces": lambda text: text.expandtabs(4).encode(),
    "single spaces": lambda text: re.sub(r"[ \t]+", " ", text).encode(),
    "tabs as newlines": lambda text: text.replace("\t", "\n").encode(),
}


@pytest.mark.parametrize("way", WAYS)
def test_specs_and_changes(way: str) -> None:
    spec, changes = (decode("f", WAYS[way](t), SpecError).text for t in (CALCULATOR, CALCULATOR_CHANGES))
    assert tidy(spec, changes) == tidy(CALCULATOR, CALCULATOR_CHANGES)


@pytest.mark.parametrize("way", WAYS)
def test_programs(way: str) -> None:
    source = decode("f", WAYS[way]("let x = é in\n\tx + -1\n"), TermError)
    assert shape(Parser(load(CALCULATOR).grammar).parse(source, "e")) == "[let x = é in [x + -1]]"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (" e0 → e1", " e0\t→\te1"),
        (" Γ ⊢ a, n\t", " Γ ⊢ a,\n   n  "),
        (' a "+" b → !plus', ' a "+" b\n   → !plus'),
        (' a "+" b → !plus', ' a "+" b →\n   !plus'),
        ("(✓) a  |  a → b", "(✓) a\n | a → b"),
        ("(✓) a  |  a → b", "a ✓ |\n a → b"),
        ("--------- [Let]", "─────[ Let ]"),
        (" Functions\n", " FUNCTIONS # heading\n"),
    ],
)
def test_other_layouts(old: str, new: str) -> None:
    assert old in CALCULATOR
    assert tidy(CALCULATOR.replace(old, new)) == tidy(CALCULATOR)


def test_sections_come_in_any_order() -> None:
    title, *sections = re.split(r"(?=\n .*\n=+\n)", CALCULATOR)
    assert tidy(title + "".join(reversed(sections))) == tidy(CALCULATOR)


def test_a_legacy_code_page_is_refused_with_the_cause() -> None:
    with pytest.raises(SpecError, match=r"f:3:9: error: byte 0xE9 is not UTF-8.*save it as UTF-8"):
        decode("f", 'Syntax\r\n===\r\na ::= "né"'.encode("cp1252"), SpecError)


@pytest.mark.parametrize(
    ("line", "shown", "carets"),
    [
        ("a\t::=\tzzz", "a    ::=    zzz", 12),
        ('a ::= "日本" zzz', 'a ::= "日本" zzz', 13),
        ('a ::= "x\u0302" zzz', 'a ::= "x\u0302" zzz', 10),
        ('a ::= "\x1b" zzz', r'a ::= "\x1b" zzz', 13),
    ],
)
def test_carets_line_up(line: str, shown: str, carets: int) -> None:
    (found,) = diagnose(section("Syntax", line))
    assert str(found).split("\n")[1:] == [f"  3 | {shown}", f"    | {' ' * carets}^^^"]
