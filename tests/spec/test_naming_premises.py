"""The premise `x = a`, which names a value, and the builtin `!less`."""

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


def test_a_bound_variable_is_compared(carrier):
    language = algt_logic.loads(SPEC.format(premises="x = !mul(n, n)\tx = !plus(n, n)"))
    assert str(language.prove("→", "2").outputs[0]) == "4"
    with pytest.raises(algt_logic.SearchError, match="premise 2"):
        language.prove("→", "3")


@pytest.mark.parametrize("premise", ["x = n : Number", "x = !plus(x, 1)", "n = x"])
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
