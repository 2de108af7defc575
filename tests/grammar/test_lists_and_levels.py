"""The program parser on lists, levels, comments and UpperName."""

from __future__ import annotations

import pytest
from grammars import CLASSES, PROCESSES, TERMS, outline, parsed, parser_for

from algt_logic.grammar.packrat import HoleTree, Run
from algt_logic.grammar.samples import sample_tokens
from algt_logic.support.errors import TermError
from algt_logic.support.source import Source

SIGNS = 'e ::= Name | ParO e ParC > e e > "-" e | "->" e > right: e "^" e > e "-" e | "~" e > e "!"'
CALLS = 'e ::= Name | call > e "+" e \n call ::= e "(" ")"'
ROWS = 'rows ::= {row ";"}* \n row ::= Number*'
WORDS = 'w ~~= $ Lower Digit* {Upper "-"}*'
LINES = r"""p ::= {s "\n"}+
s ::= Name | String | raw
raw //= "<" Lower* "#" Lower* ">"
Comments
========
"#"
"""
ARROWS = 'e ::= Name > e "-->" e\nComments\n========\n"--"\n"--[" "]"\n"rem"'


@pytest.mark.parametrize(
    ("forms", "text", "expected"),
    [
        # Levels
        (TERMS, "1 + 2 * 3 - 4", "((1 + (2 * 3)) - 4)"),
        (TERMS, "f x.a y", "((f (x . a)) y)"),
        (TERMS, r"f \x : A -> B -> Int . x y", r"(f (\ x : (A -> (B -> Int)) . (x y)))"),
        (TERMS, "1 * if a < b then c + d else e + f", "(1 * (if (a < b) then (c + d) else (e + f)))"),
        (TERMS, "a <= b + 1", "(a <= (b + 1))"),
        (TERMS, "(a < b) < c", "((a < b) < c)"),
        (TERMS, "a < b <= c", None),
        (TERMS, r"f \x : Int . a < b < c", None),
        (TERMS, "2 * f -1", "((2 * f) - 1)"),
        (TERMS, "f (-1) -1", "((f -1) - 1)"),
        (SIGNS, "a - b", "(a - b)"),
        (SIGNS, "- a - b", "((- a) - b)"),
        (SIGNS, "a -> b c", "(a (-> (b c)))"),
        (SIGNS, "a ^ b ^ c", "(a ^ (b ^ c))"),
        (SIGNS, "a ^ ~ b - c !", "((a ^ (~ (b - c))) !)"),
        (SIGNS, "a - b ! ^ c", "(((a - b) !) ^ c)"),
        ('e ::= Name > e e > e op e | "-" e \n op ::= "-"', "a - b", "(a - b)"),
        ('e ::= Name > none: e "<" e | e "!"', "a < b ! < c", "(((a < b) !) < c)"),
        ('e ::= Name | "<" e ">" > none: e ">" e', "<a > b>", "(< (a > b) >)"),
        ('e ::= Name > right: e "?" e ":" e', "a ? b ? c : d : e ? f : g", "(a ? (b ? c : d) : (e ? f : g))"),
        ('e ::= Name | v > e "*" e > e "+" e \n v ::= "!" e', "a * ! b + c", "(a * (! (b + c)))"),
        (CLASSES, "(A) x.f.m(y, (z))", "(( A ) ((x . f) . m ( [y|z] )))"),
        (
            PROCESSES,
            r"a.~b.0 \ c + tau.rec X . 0 + 0",
            r"((a . ((~ b) . (0 \ c))) + (tau . (rec X . (0 + 0))))",
        ),
        (CALLS, "a + b()() + c", "((a + ((b ( )) ( ))) + c)"),
        ('e ::= $ Digit > none: e "<" e', "1 < 2", "1<2"),
        ('e ::= $ Digit > none: e "<" e', "1 < 2 < 3", None),
        ('e ~~= Digit > e "*" e > e "+" e', "1+2*3", "(1 + (2 * 3))"),
        ('e ~~= Digit > e "+" e', "1 +2", None),
        ('e //= d > e "+" e \n d ::= Digit', "1+ 2", None),
        ('e ::= Name | "" > right: e e', "a b", "(a b)"),
        # Lists
        (TERMS, "{}", "({ [] })"),
        (TERMS, "{a = 1, b = {}}", "({ [(a = 1)|(b = ({ [] }))] })"),
        (TERMS, "{a = 1,}", None),
        (TERMS, "{∅}", None),
        ('l ::= {Number ","}+ ","', "1, 2,", "([1|2] ,)"),
        ('l ::= {Number ","}+', "", None),
        ('l ::= {Number ","}+', "∅", None),
        ('l ::= {Name "and"}*', "a and andy", "[a|andy]"),
        ('l ::= {Name "and"}*', "and", None),
        ("l ::= Number* Number", "1 2", None),
        ("l ::= Number? Number*", "1 2 3", "([1] [2|3])"),
        ("l ::= Number*", " ∅\n", "[]"),
        ("l ::= Number*", "1 -2\n3", "[1|-2|3]"),
        ('l ::= s* \n s ::= "∅"', "∅", "[∅]"),
        (ROWS, "", "[]"),
        (ROWS, "1 2;; 3;", "[[1|2]|[]|[3]|[]]"),
        (WORDS, "a12B-C", "a12B-C"),
        (WORDS, "a1 2", None),
        ('l ::= x* \n x ::= "a" | ""', "a a", "[a|a]"),
        ('e ::= e+ "!" | Number', "1 ! !", "([([1] !)] !)"),
        ('e ::= Number | Lower* e "!"', "1 ! !", "([] ([] 1 !) !)"),
        # Holes
        (TERMS, "{?fs}", "({ ?fs })"),
        (TERMS, "{?{f:field}}", "({ [?f] })"),
        (TERMS, "{?l = 1}", "({ [(?l = 1)] })"),
        (TERMS, "{?f, a = ?x + 1}", "({ [?f|(a = (?x + 1))] })"),
        (TERMS, "{?f, ?fs ...}", "({ [?f|?fs ...] })"),
        (TERMS, "{?fs …}", "({ ?fs })"),
        (TERMS, "{?fs ..., a = 1}", None),
        (TERMS, "?f ?x.a", "(?f (?x . a))"),
        # Marked brackets
        (TERMS, "2 * ⟨1 + 1⟩", "(2 * (1 + 1))"),
        (TERMS, "{⟨a = 1⟩, b = 2}", "({ [(a = 1)|(b = 2)] })"),
        (TERMS, "{⟨a = 1, b = 2⟩}", "({ [(a = 1)|(b = 2)] })"),
        (ROWS, "⟨row*: ⟨⟩⟩", "[[]]"),
        ('l ::= "[" Number? "]"', "[⟨Number?: 1 2⟩]", None),
        # Comments
        (TERMS, "/* a */ 1 + /* b\n // */ 2 // c /*\n + 3 // d", "((1 + 2) + 3)"),
        (TERMS, "4 / /**/ 2", "(4 / 2)"),
        (TERMS, "1 /* /* */ */", None),
        (LINES, 'a # b\n"c # d"\n<e#f> # g\n', '[a|"c # d"|(< [e] # [f] >)]'),
        (ARROWS, "a --[ b ] --> remainder -- c", "(a --> remainder)"),
        (ARROWS, "a rem b", "a"),
        # UpperName
        (TERMS, r"\x : Int' . x", r"(\ x : Int' . x)"),
        ('e ::= UpperName "!" | "If" e', "If !", None),
        ('e ::= "If" e | UpperName', "Iffy", "Iffy"),
    ],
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
def test_work_is_linear(opening: str, middle: str, closing: str, monkeypatch: pytest.MonkeyPatch) -> None:
    tried, terminal = [], Run.terminal
    monkeypatch.setattr(Run, "terminal", lambda *given: tried.append(1) or terminal(*given))  # type: ignore[func-returns-value]
    counts = []
    for size in (1000, 2000):
        tried.clear()
        parsed(TERMS, opening * size + middle + closing * size)
        counts.append(len(tried))
    assert counts[1] < 2.1 * counts[0]


def test_a_long_list_needs_no_recursion() -> None:
    assert len(parsed(ROWS, "1 " * 50_000, "row").elements()) == 50_000
