"""The program parser on lists, levels, comments and UpperName."""

from __future__ import annotations

import sys

import pytest
from grammar_cases import READINGS, ROWS, WORDS
from grammars import TERMS, outline, parsed, parser_for

from algt_logic.grammar.compiled_forms import Dialect, Rules
from algt_logic.grammar.compiled_run import CompiledRun
from algt_logic.grammar.packrat import HoleTree, Run
from algt_logic.grammar.samples import sample_tokens
from algt_logic.support.errors import TermError
from algt_logic.support.source import Source


@pytest.mark.parametrize(
    ("forms", "text", "expected"),
    READINGS,
)
def test_reading(forms: str, text: str, expected: str | None) -> None:
    try:
        assert outline(parsed(forms, text)) == expected
    except TermError:
        assert expected is None


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("1 + /* 2 */ 3 /* 4", 15, 'this comment is never closed; end it with "*/"'),
        ("1 < 2 < 3", 7, 'not a valid e: e "<" e does not group; put brackets around one of the two'),
        ("1 < 2 <= 3", 7, 'e "<" e does not group with e "<=" e'),
        ("{a = 1 ]", 8, 'expected "}", ",", '),
    ],
)
def test_refusal(text: str, column: int, message: str) -> None:
    with pytest.raises(TermError) as refusal:
        parsed(TERMS, text)
    (found,) = refusal.value.diagnostics
    assert message in found.message
    assert found.span.start + 1 == column


def test_a_hole_has_the_form_of_its_place() -> None:
    holes = [parsed(TERMS, "?g", "env"), *parsed(TERMS, "?b, ?g ...", "env").elements()]
    assert [hole.form for hole in holes if isinstance(hole, HoleTree)] == ["env", "entry", '{entry ","}*']


def test_places_leave_out_comments() -> None:
    places = parser_for(TERMS).places(Source("term", "/* a */ f /* b */ {x = 1, y = 2} // c"), "e")
    texts = [span.text for _, span in places]
    assert texts[:5] == ["f /* b */ {x = 1, y = 2}", "f", "{x = 1, y = 2}", "x = 1, y = 2", "x = 1"]


def test_a_token_with_a_list_has_samples() -> None:
    grammar = parser_for(WORDS).grammar
    assert sample_tokens(grammar)[grammar.forms["w"].token or grammar.constructors[0]].growth == "number"


@pytest.mark.parametrize(
    ("opening", "middle", "closing"),
    [("1 + ", "1", ""), ("(", "1", ")"), ("{a = ", "1", "}"), ("f \\x : Int . ", "x", ""), ("", "f", " x.a")],
)
@pytest.mark.parametrize("kind", [Run, CompiledRun])
def test_work_is_linear(opening: str, middle: str, closing: str, kind: type[Run]) -> None:
    rules, calls, counts = Rules(parser_for(TERMS).grammar, Dialect()), [], []
    for size in (1, 1000, 2000):
        calls.clear()
        sys.setprofile(lambda *_: calls.append(1))
        try:
            assert kind(rules, opening * size + middle + closing * size, {}, None).whole(TERMS.split()[0])
        finally:
            sys.setprofile(None)
        counts.append(len(calls))
    assert counts[2] < 2.1 * counts[1]


def test_a_long_list_needs_no_recursion() -> None:
    assert len(parsed(ROWS, "1 " * 50_000, "row").elements()) == 50_000
