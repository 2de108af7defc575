"""The program parser, on inline grammars whose first form is the one parsed."""

from __future__ import annotations

import gc
import re

import pytest
from front_end import parser_of, shape

from algt_logic.grammar import compiled_run, packrat
from algt_logic.grammar.packrat import Hole, HoleTree
from algt_logic.grammar.parser import Parser
from algt_logic.grammar.trees import Tree
from algt_logic.support.errors import TermError
from algt_logic.support.source import Source

SUMS = 'e ::= a "+" e | a \n a ::= Number | ParO e ParC'
DIFFERENCES = 'e ::= e "-" a | a \n a ::= Number | ParO e ParC'
LET = 'e ::= "let" Name "=" e "in" e | e "-" a | a \n a ::= Number | Name'
LINES = 'p ::= s "\\n" p | s "\\n" \n s ::= Identifier "=" Number'
POSTFIX = """e ::= var | call | "(" e ")"
             var ::= e "." Identifier | Identifier
             call ::= e "(" ")" """


def parse(forms: str, text: str) -> Tree:
    holes = {
        found.start(): Hole(found[1], found[2], *found.span())
        for found in re.finditer(r"\?\{?(\w+)(?::(\w+)\})?", text)
    }
    return parser_of(forms).parse(Source("term", text), forms.split()[0], holes)


@pytest.mark.parametrize(
    ("forms", "text", "expected"),
    [
        # Ordered choice
        ('e ::= x "c" \n x ::= "a" | "ab"', "ac", "[a c]"),
        ('e ::= x "c" \n x ::= "a" | "ab"', "abc", None),
        ('e ::= x "c" \n x ::= "ab" | "a"', "abc", "[ab c]"),
        ('e ::= "if" e "else" e | "if" e | Number', "if if 1 else 2", "[if [if 1 else 2]]"),
        ('e ::= "a" e | ""', "aa", "[a [a ]]"),
        ('e ::= "a" e | ""', "", ""),
        (SUMS, "1+2+3", "[1 + [2 + 3]]"),
        (SUMS, "1 + 2 3", None),
        (SUMS, "", None),
        # White space
        (SUMS, " \t1 \t+ 2\t ", "[1 + 2]"),
        ('e ~~= "a" "b"', "ab", "[a b]"),
        ('e ~~= "a" "b"', "a b", None),
        ('e ~~= "a" "b"', " ab", None),
        ('e ~~= "a" x \n x ::= "b" "c"', "a b c", "[a [b c]]"),
        ('e //= "a" x \n x ::= "b" "c"', "abc", "[a [b c]]"),
        ('e //= "a" x \n x ::= "b" "c"', "a bc", None),
        ('e //= "a" x \n x ::= "b" "c"', "ab c", None),
        ('e ::= v x \n v //= "a" x \n x ::= "b" "c"', " abc b c", "[[a [b c]] [b c]]"),
        ('e ~~= "a" " " "b"', "a b", "[a   b]"),
        # Tokens
        ("e ::= w w \n w //= $ Lower w | Lower", "ab cd", "[ab cd]"),
        ('e ::= $ Number "." Number', "01 . 50", "01.50"),
        ('e ::= $ "<" x \n x ::= Upper Digit', "<A1", "<A1"),
        ("e //= $ e Digit | Lower", "a12", "a12"),
        # Parentheses that leave no trace
        (SUMS, "((1))", "1"),
        (SUMS, "(1 + 2) + 3", "[[1 + 2] + 3]"),
        ('e ::= "f" ParO Number "," Number ParC', "f(1, 2)", "[f 1 , 2]"),
        (SUMS, "(1", None),
        # Several lines
        (SUMS, "\n1 +\n\n  2\n", "[1 + 2]"),
        ('e //= "a" "b"', "a\nb", None),
        ('e //= "a" "b"', "ab\n", "[a b]"),
        (LINES, "x = 1\n", "[[x = 1] \n]"),
        (LINES, "x = 1", "[[x = 1] \n]"),
        (LINES, "x = 1  \n \n\n ", "[[x = 1] \n]"),
        (LINES, "x =\n1\n", None),
        ('p ::= Number "\\n" p | Number', "1\n2\n", "[1 \n 2]"),
        # Negative numbers
        (SUMS, "-1 + -2", "[-1 + -2]"),
        (SUMS, "- 1", None),
        (DIFFERENCES, "1 -2", "[1 - 2]"),
        (DIFFERENCES, "1\n-2", "[1 - 2]"),
        (DIFFERENCES, "-1 -2 - -3", "[[-1 - 2] - -3]"),
        ('e ::= "-" e | Number', "-1", "[- 1]"),
        # Left recursion
        (DIFFERENCES, " 1 - 2 - 3", "[[1 - 2] - 3]"),
        (DIFFERENCES, "1 - (2 - 3)", "[1 - [2 - 3]]"),
        ('e ::= Number | e "-" Number', "1 - 2 - 3", "[[1 - 2] - 3]"),
        ('e ::= e "-" e | e "*" e | Number', "1 - 2 * 3 - 4", "[[[1 - 2] * 3] - 4]"),
        ("e ::= e e | Lower", "f x y", "[[f x] y]"),
        ('e ::= e "+" t | t \n t ::= t "*" Number | Number', "1+2*3*4+5", "[[1 + [[2 * 3] * 4]] + 5]"),
        ('e ::= sum | Number \n sum ::= e "+" e', "1 + 2 + 3", "[[1 + 2] + 3]"),
        ('sum ::= e "+" Number \n e ::= sum | Number', "1 + 2 + 3", "[[1 + 2] + 3]"),
        ('a ::= b "x" | "1" \n b ::= a "y" | "2"', "2xyx", "[[[2 x] y] x]"),
        ('a ~~= b "x" | "1" \n b ::= a "y" | "2"', " 2x yx", "[[[2 x] y] x]"),
        ('e ::= o e "!" | Number \n o ::= "~" | ""', "1!!", "[ [ 1 !] !]"),
        (POSTFIX, "a.b().c", "[[[a . b] ( )] . c]"),
        (f's ::= var "=" e \n {POSTFIX}', "a().b = c.d()", "[[[a ( )] . b] = [[c . d] ( )]]"),
        ('e ::= e "!" | "a" | "ab"', "ab", None),
        # Name
        (LET, "let letter = 9 in letter - 1", "[let letter = 9 in [letter - 1]]"),
        (LET, "let _x' = 9 in inner", "[let _x' = 9 in inner]"),
        (LET, "let in = 9 in 1", None),
        (LET, "letx = 9 in 1", None),
        ('e ::= "λ" Name "." e | Name', "λx.x", "[λ x . x]"),
        ('e ::= "let" Identifier', "letx", "[let x]"),
        ('e ::= "a" Name \n Name ::= Upper', "aB", "[a B]"),
        # Marked brackets
        ('e ::= Number "+" e | Number', "1 + ⟨2 + 3⟩", "[1 + [2 + 3]]"),
        ('e ::= a "+" e | a \n a ::= Number', "⟨⟨1 + 2⟩ + 3⟩ + 4", "[[[1 + 2] + 3] + 4]"),
        ('e ::= e "-" e | Number', "1 - ⟨ 2 - 3 ⟩ - 4", "[[1 - [2 - 3]] - 4]"),
        ('e ::= "⟨" e "⟩" | Number', "⟨1⟩", "[⟨ 1 ⟩]"),
        (SUMS, "⟨1 + 2", None),
    ],
)
def test_parses(forms: str, text: str, expected: str | None) -> None:
    if expected is None:
        with pytest.raises(TermError):
            parse(forms, text)
    else:
        assert shape(parse(forms, text)) == expected


@pytest.mark.parametrize(
    ("builtin", "values", "refused"),
    [
        ("Identifier", {"a": "a", "aB9": "aB9"}, ["A", "9", "a_b", "é"]),
        ("Name", {"a_b'": "a_b'", "_": "_"}, ["A", "'"]),
        ("Number", {"007": 7, "1" + "0" * 5000: 10**5000}, ["1.5", "٣", "+1"]),
        ("Any", {"é": "é", "\n": "\n", " ": " "}, ["", "ab"]),
        ("Lower", {"a": "a"}, ["A", "ab"]),
        ("Upper", {"Z": "Z"}, ["z"]),
        ("Digit", {"7": "7"}, ["77", "a"]),
        ("Hex", {"f": "f", "F": "F", "0": "0"}, ["g"]),
        ("LineChar", {" ": " ", "#": "#"}, ["\n"]),
        ("WordChar", {"#": "#"}, [" ", "\t", "\n"]),
        ("String", {r'"a\"b"': r'"a\"b"', '""': '""'}, ["a", '"a', '"a\nb"']),
        ("StringUnesc", {r'"a\"\n\t\\"': 'a"\n\t\\', '""': ""}, ["a", r'"a\"']),
    ],
)
def test_builtin_forms(builtin: str, values: dict[str, str | int], refused: list[str]) -> None:
    parser = parser_of(f'e //= "<" {builtin} ">"')
    for text, value in values.items():
        assert parser.parse(Source("term", f"<{text}>"), "e").children[0].value == value
        assert parser.parse(Source("term", text), builtin).value == value
    assert [text for text in refused if parser.try_parse(f"<{text}>", "e")] == []


@pytest.mark.parametrize(
    ("forms", "text", "expected", "places"),
    [
        (SUMS, "?x", "?x", ["e"]),
        (SUMS, "?x + ?y", "[?x + ?y]", ["a", "e"]),
        (SUMS, "(?x) + 1", "[?x + 1]", ["e"]),
        (SUMS, " ?{n:Number} + 1", "[?n + 1]", ["a"]),
        (DIFFERENCES, "?x - ?y - 1", "[[?x - ?y] - 1]", ["e", "a"]),
        ('e ::= e "-" e | Number', "?x - ?y - ?z", "[[?x - ?y] - ?z]", ["e", "e", "e"]),
        ('e ::= sum | Number \n sum ::= e "+" Number', "?x + ?y", "[?x + ?y]", ["e", "Number"]),
        (LET, "let ?x = 1 in ?b", "[let ?x = 1 in ?b]", ["Name", "e"]),
        ('e ::= Number | Lower "!"', "?x !", "[?x !]", ["Lower"]),
        ('e ::= w "=" w \n w //= $ WordChar w | WordChar', "?x = b", "[?x = b]", ["w"]),
    ],
)
def test_a_hole_takes_the_form_of_its_place(forms: str, text: str, expected: str, places: list[str]) -> None:
    tree = parse(forms, text)
    assert shape(tree) == expected
    assert [hole.form for hole in tree.subtrees() if isinstance(hole, HoleTree)] == places


def test_places_cover_each_subtree() -> None:
    places = parser_of(DIFFERENCES).places(Source("term", " 1 -\n 22"), "e")
    assert [span.text for _, span in places] == ["1 -\n 22", "1", "22"]


@pytest.mark.parametrize(
    ("forms", "before", "after", "nodes"),
    [
        (SUMS, "(", ")", 1),
        (SUMS, "1+", "", 200_001),
        ('e ::= e "-" e | Number', "", "-1", 200_001),
        ('e ::= sum | Number \n sum ::= e "+" Number', "", "+1", 200_001),
        ("e //= $ Digit e | Digit", "1", "", 1),
    ],
)
def test_depth_costs_no_stack(forms: str, before: str, after: str, nodes: int) -> None:
    tree = parse(forms, before * 100_000 + "1" + after * 100_000)
    assert sum(1 for _ in tree.subtrees()) == nodes
    assert gc.isenabled()


def test_a_long_cycle_of_left_recursion_is_not_exponential() -> None:
    levels = [f'e{n} ::= e{n} "o{n};" e{n + 1} | e{n + 1}' for n in range(40)]
    forms = "\n".join([*levels, 'e40 ::= e0 "!" | Number'])
    assert shape(parse(forms, "1 o3; 2 o7; 3 o3; 4")) == "[[1 o3; [2 o7; 3]] o3; 4]"


@pytest.mark.parametrize("depth", [30, 3000], ids=["interpreted", "compiled"])
def test_nesting_beyond_the_limit_is_refused(depth: int, monkeypatch: pytest.MonkeyPatch) -> None:
    for module in (packrat, compiled_run):
        monkeypatch.setattr(module, "MAX_PROGRAM_NESTING", 50)
    text, grammar = "(" * depth + "1" + ")" * depth, parser_of(SUMS).grammar
    with pytest.raises(TermError, match="nests deeper than the limit"):
        Parser(grammar).parse(Source("term", text), "e")
    assert Parser(grammar).try_parse(text, "e") is None
