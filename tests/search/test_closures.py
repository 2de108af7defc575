"""Closures have a search of their own. Counted rules do not take it, so it is held against them."""

from itertools import islice
from random import Random

import pytest
from claims import told
from exported import ranked
from generators import bench_of
from languages import spec

from algt_logic.compiler.closures import closure_moves
from algt_logic.search.runner import Bounds

SYNTAX = 'var ::= Name\ne ::= Number | "[" e "]" | "fun" var "." e | var'
METAVARIABLES = " Metavariables\n=====\nm, n : Number\na, b, c : e\nx : var\n"
BINDERS = " Binders\n=====\nfun x . a    binds x in a\n"
RELATIONS = """
(→)  : e (in), e (many)
(⇒)  : e (in), e (many)
(⇓)  : e (in), e (many)
(↓)  : e (in), e (out)
(ok) : e (in)
"""
SHAPES = {
    "left": (["a ⇒ a", "a ⇒ b    b → c / a ⇒ c"], {"ends", "again"}),
    "left, twice": (["a → b / a ⇒ b", "a ⇒ n    n → c    n > 1 / a ⇒ c", "a ⇒ n / a ⇒ 0"], {"ends", "again"}),
    "right": (["a ⇒ a", "a → b    b ⇒ c / a ⇒ c"], {"ends", "onward"}),
    "right, to ends": (["not a → b / a ⇒ [a]", "3 ⇒ [0]", "a → b    b ⇒ c / a ⇒ c"], {"ends", "onward"}),
    "right, twice": (
        ["a ⇒ a", "a → b    b → c    c ⇒ a1 / a ⇒ a1", "a → n    n > 2    n ⇒ c / a ⇒ c"],
        {"ends", "onward"},
    ),
    "right, forgetting": (["n ⇒ !mod(n, 2)", "a → b    b ⇒ c / a ⇒ c"], {"ends", "onward"}),
    "transitive": (["a ⇒ a", "a → b / a ⇒ b", "a ⇒ b    b ⇒ c / a ⇒ c"], {"ends", "again"}),
    "mixed": (["a ⇒ a", "a ⇒ b    b → c / a ⇒ c", "a → b    b ⇒ c / a ⇒ c"], None),
    "wrapping": (["a ⇒ a", "a → b    b ⇒ n / a ⇒ !mod(n, 3)"], None),
}
USERS = ["a → b    b ⇒ c    not c → a / a ⇓ [c]", "a ⇒ n / a ⇓ n", "a ⇒ n    n > 4 / a ↓ n", "a ⇒ 2 / (ok) a"]


def language(*rules, binders=False):
    return bench_of(spec(SYNTAX, RELATIONS, rules) + METAVARIABLES + BINDERS * binders)


def outcomes(bench, symbol, text, most=None, **options):
    inputs = [bench.parser.try_parse(text, "e")]
    return list(islice(bench.prover.prove_all(bench.relation(symbol), inputs, Bounds(20), **options), most))


def random_steps(random, binders):
    """A graph whose steps differ in weight and depth. Some states are one up to their bound names."""
    states = [*map(str, range(7)), *['fun "p" . "p"', 'fun "q" . "q"'] * binders]
    premises = ["", "", "0 < 1 / ", "0 < 1    1 < 2 / ", "[0] → 0 / "]
    edges = [f"{random.choice(premises)}{random.choice(states)} → {random.choice(states)}" for _ in range(13)]
    return ["[0] → 0", *edges]


@pytest.mark.parametrize("shape", SHAPES)
def test_a_closure_gives_what_its_rules_do(carrier, shape):
    rules, kinds = SHAPES[shape]
    results = 0
    for seed in range(4):
        bench = language(*random_steps(Random(seed), seed % 2), *rules, *USERS, binders=seed % 2)
        moves = closure_moves(bench.prover.runner.structure)
        assert (moves.keys() == {"⇒", "⇓", "↓", "ok"} and {one.kind for one in moves["⇒"].values()}) == (
            kinds or False
        )
        for symbol, start in [(symbol, str(n)) for symbol in ("⇒", "⇓", "↓", "ok") for n in range(4)]:
            found = outcomes(bench, symbol, start)
            assert [*map(ranked, found)] == [*map(ranked, outcomes(bench, symbol, start, count=True))]
            assert [*map(told, found)] == [*map(told, outcomes(bench, symbol, start, nodes=1))]
            for node in (node for one in found if one.status == "proved" for node in one.result.nodes()):
                assert node.weight == 1 + sum(premise.weight for premise in node.premises)
                assert node.depth == 1 + max((premise.depth for premise in node.premises), default=0)
            results += len(found) - 1
    assert results > 25


@pytest.mark.parametrize("shape", ["left", "right"])
def test_each_step_of_a_proof_starts_where_the_last_has_ended(carrier, shape):
    bench = language("n < 9 / n → !plus(n, 1)", *SHAPES[shape][0])
    proof = outcomes(bench, "⇒", "0")[-2].result
    steps = [node.arguments for node in proof.nodes() if node.relation and node.relation.symbol == "→"]
    assert [(before.value, after.value) for before, after in steps] == [(n, n + 1) for n in range(9)]


@pytest.mark.parametrize("shape", ["left", "right"])
def test_tables_go_on_where_a_step_needs_itself(carrier, shape):
    bench = language("n < 300 / n → !plus(n, 1)", "200 → a / 200 → a", *SHAPES[shape][0])
    *found, last = outcomes(bench, "⇒", "0", nodes=1)
    assert [one.result.outputs[0].value for one in found] == list(range(301))
    assert last.status == "failed"


def test_a_step_first_takes_no_table_for_each_state(carrier):
    bench = language("n < 5000 / n → !plus(n, 1)", *SHAPES["right"][0])
    found = bench.prover.prove_all(
        bench.relation("⇒"), [bench.parser.try_parse("0", "e")], Bounds(60, 2e7), 1
    )
    assert [one.status for one in found] == ["proved"] * 5001 + ["failed"]


def test_numbers_that_explode_do_not_hold_up_the_first_results(carrier):
    bench = language("n → !mul(n, n)", *SHAPES["left"][0])
    assert [one.result.outputs[0].value for one in outcomes(bench, "⇒", "2", 3)] == [2, 4, 16]


def test_a_limit_names_the_rules_that_go_on(carrier):
    bench = language("n → !plus(n, 1)", *SHAPES["left"][0], "a ⇒ x / (ok) a")
    limit = bench.prover.prove(bench.relation("ok"), [bench.parser.try_parse("0", "e")], Bounds(0.3)).result
    assert (limit.kind, limit.amount, limit.rules) == ("time", 0.3, ("R3", "R4"))


def test_a_rule_that_is_sure_to_fail_is_no_move(carrier):
    doomed = ["!div(1, 0) = n    a → b / a ⇒ b", "a ⇒ b    !div(1, 0) = n    b → c / a ⇒ c"]
    bench = language("0 → 1", *SHAPES["left"][0], *doomed)
    assert [one.status for one in outcomes(bench, "⇒", "0")] == ["proved", "proved", "failed"]
