"""overlapping-rules: what the search finds, and that it reports only what a proof confirms."""

import pytest
from front_end import load

from algt_logic.lint.check import check_spec
from algt_logic.lint.domains.suspects import rule_pairs, suspects
from algt_logic.search.prover import Prover
from algt_logic.search.runner import Runner

HEADER = """Syntax
===
atom ::= "T" | "F" | Number | "(" e ")" | "If" e "Then" e "Else" e
e ::= atom "+" e | atom
type ::= "Int" | "Bool"
Functions
===
wanted : Number -> Number
wanted(4711) = 1
Relations
===
(→) : e (in), e (out)
(::) : e (in), type (out)
(✓) : e (in)
Rules
===
"""
CONTEXT = "e0 → e1\n--- [Ctx]\ne[e0] → e[e1]"
PLUS = 'a:Number\tb:Number\n--- [Plus]\na "+" b → !plus(a, b)'
IF = '--- [If]\n"If" "T" "Then" a "Else" b → a'
TYPING = [
    'n:Number\n--- [Num]\nn :: "Int"',
    '--- [T]\n"T" :: "Bool"',
    'a :: "Int"\tb :: "Int"\n--- [Sum]\na "+" b :: "Int"',
]


def overlaps(*rules):
    text = HEADER + "\n\n".join(rules)
    spec = load(text)
    return [
        d for d in check_spec(spec, Prover(Runner(spec, text))).diagnostics if d.code == "overlapping-rules"
    ]


def pairs(*rules):
    return [" ".join(found.message.split()[2:5:2]) for found in overlaps(*rules)]


def test_the_message_has_the_input_and_both_outputs():
    (found,) = overlaps('--- [Keep]\n"(" a ")" → a', '--- [Drop]\n"(" "T" ")" → "F"')
    assert (found.severity, found.code, found.span.text) == ("warning", "overlapping-rules", "Drop")
    assert found.message.split("\n") == [
        "the rules Keep and Drop give different outputs, so → is divergent; "
        "narrow a pattern or add a premise, so that only one applies",
        "input: (T)",
        "Keep gives T",
        "Drop gives F",
    ]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ([CONTEXT, PLUS, IF], ["Ctx If"]),
        (
            [PLUS, 'a → b\n--- [Left]\na "+" c → b "+" c', 'a → b\n--- [Right]\nc "+" a → c "+" b', IF],
            ["Left Right"],
        ),
        ([*TYPING, 'a :: "Int"\tb :: T\n--- [Odd]\na "+" b :: "Bool"'], ["Sum Odd"]),
        (['--- [A]\n"T" → 1', '--- [B]\n"T" → 1', '--- [C]\n"T" → 2'], ["A C", "B C"]),
        (["n:Number\n--- [A]\nn → wanted(n)", "wanted(n) = 1 : Number\n--- [B]\n(n:Number) → 2"], ["A B"]),
        # These overlap in shape only, or agree.
        ([CONTEXT, PLUS], []),
        ([*TYPING, 'a :: "Bool"\tb :: "Bool"\n--- [Or]\na "+" b :: "Bool"'], []),
        ([PLUS, '--- [Zero]\n0 "+" (n:Number) → n'], []),
        (['--- [A]\n(✓) "T"', "--- [B]\n(✓) a"], []),
        # A search that runs away confirms nothing, and does not stop the others.
        (
            [
                '"(" ("(" a ")") ")" → b\n--- [On]\n"(" a ")" → b',
                '--- [Off]\n"(" a ")" → a',
                PLUS,
                '--- [Z]\n0 "+" 0 → 1',
            ],
            ["Plus Z"],
        ),
        (["!plus(2, !mul(n, n)) → b\n--- [Square]\n(n:Number) → b", "--- [Stop]\n(n:Number) → n"], []),
    ],
)
def test_the_pairs_found(rules, expected):
    assert pairs(*rules) == expected


@pytest.mark.parametrize("allowed", range(2))
def test_a_comment_at_either_rule_allows_the_pair(allowed):
    rules = ['--- [A]\n"T" → 1', '--- [B]\n"T" → 2', '--- [C]\n"T" → 3']
    rules[allowed] = f"# allow: overlapping-rules\n{rules[allowed]}"
    assert pairs(*rules) == [["B C", "A C"][allowed]]


def test_the_search_makes_the_same_inputs_each_time():
    def inputs():
        spec = load(HEADER + "\n\n".join([CONTEXT, PLUS, IF]))
        return [repr(suspect) for suspect in suspects(spec, rule_pairs(spec)).found]

    assert inputs() == inputs() != []
