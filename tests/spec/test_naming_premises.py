"""The premise `p = a`, which names a value or its parts, and the builtin `!less`."""

import pytest

import algt_logic

SPEC = """
Syntax
======
e ::= "(" e "," e ")" | Number

Functions
=========
less : Number -> Number -> Number
less(a, b) = !less(a, b)

twice : Number -> e
twice(n) = "(" n "," n ")"

Relations
=========
(→) : Number (in), e (out)

Rules
=====
{premises}
--- [R]
n → x
"""
PAIR = SPEC.format(premises='m = !plus(n, 1)\tx = "(" m "," m ")"')


def test_a_new_variable_gets_the_value(carrier):
    language = algt_logic.loads(PAIR)
    assert language.check() == ()
    proof = language.prove("→", "1")
    assert (str(proof.outputs[0]), proof.weight) == ("(2, 2)", 3)
    assert [str(answer.bindings["n"]) for answer in language.query("→", "?n", "(5, 5)", limit=2)] == ["4"]


@pytest.mark.parametrize(
    "premise",
    [
        '("(" x "," y ")") = twice(n)',
        'twice(n) = "(" _ "," x ")"',
        '"(" x "," x ")" = twice(n)',
        '"(" n "," (x : Number) ")" = twice(n)',
        "C[(x : Number)] = twice(n)",
        "n = x",
    ],
)
def test_a_pattern_is_matched_against_the_other_side(carrier, premise):
    language = algt_logic.loads(SPEC.format(premises=premise))
    assert language.check() == ()
    assert str(language.prove("→", "3").outputs[0]) == "3"
    assert [str(answer.bindings["n"]) for answer in language.query("→", "?n", "5", limit=1)] == ["5"]


def test_a_pattern_that_does_not_match_is_explained(carrier):
    language = algt_logic.loads(SPEC.format(premises='"(" x "," 0 ")" = twice(n)'))
    with pytest.raises(algt_logic.NoProofError, match=r"\(x, 0\).*\(3, 3\)"):
        language.prove("→", "3")


def test_a_bound_variable_is_compared(carrier):
    language = algt_logic.loads(SPEC.format(premises="x = !mul(n, n)\tx = !plus(n, n)"))
    assert str(language.prove("→", "2").outputs[0]) == "4"
    with pytest.raises(algt_logic.SearchError, match="premise 2"):
        language.prove("→", "3")


@pytest.mark.parametrize("premise", ["x = n : Number", "x = !plus(x, 1)", "n = !plus(x, 1)"])
def test_nothing_else_binds(carrier, premise):
    assert [found.code for found in algt_logic.loads(SPEC.format(premises=premise)).check()] == [
        "unbound-variable"
    ]


def test_a_conclusion_is_a_claim_and_names_nothing():
    stated = "Properties\n==========\ny = !neg(n)\n--- [P]\nz = y\n"
    assert list(algt_logic.loads(PAIR + stated)._bench.spec.properties[0].inputs) == ["n", "z"]


def test_less_runs_both_ways(carrier):
    language = algt_logic.loads(PAIR)
    numbers = [-(10**30), -1, 0, 1, 2, 10**30]
    for a in numbers:
        for b in numbers:
            assert str(language.apply("less", str(a), str(b))) == str(int(a < b))
    answers = language.query("less", "3", "?b", "1", function=True, limit=3, all_leaves=True)
    assert [str(answer.bindings["b"]) for answer in answers] == ["4", "5", "6"]
