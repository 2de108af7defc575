"""On specs in paper notation, Prolog's answers equal those of the reference."""

from collections import Counter
from contextlib import suppress
from random import Random

import pytest
from brute_force import Universe
from claims import TOO_LONG
from generators import bench_of
from paper_claims import compare_proof
from paper_examples import Examples
from paper_reference import PaperReference
from papers import paper_text
from reference import NoValueError, Proof

import algt_logic
from algt_logic.search.runner import Bounds
from algt_logic.search.workbench import Workbench


@pytest.mark.parametrize("name", ["records", "control", "fsub"])
def test_programs_for_the_library(carrier, name):
    bench, random, seen = Workbench.open(f"{name}.language"), Random(1), Counter()
    universe = Universe(bench)
    for relation in [*bench.spec.relations.values()] * 10:
        with suppress(NoValueError, *TOO_LONG):
            seen[compare_proof(bench, relation, Examples(universe, random, odds=0.6).inputs(relation))] += 1
    assert seen["proved"] >= 8 and seen["failed"] >= 4, seen


CORNERS = {
    "later in its list": (["[[k, e] ..., <k>] → k"], "[<1>]", "1"),
    "in a list that does not match": (["[[k, e] ..., <k>] → k"], "[1]", "failed"),
    "in a premise": (["k = 1 / [[k, e] ...] → k"], "[]", "1"),
    "a result that follows from the goal's own": (["1 → 2", "a → b / a → [b]"], "1", "divergent"),
    "no other result follows from the goal's own": (["1 → 2", "a → b / a → b"], "1", "2"),
    "not, of a divergence": (["2 → 3", "2 → 4", "not 2 → 5 / 1 → 2"], "1", "failed"),
    "not, above a divergence": (["2 → 3", "2 → 4", "2 → a / 3 → a", "not 3 → b / 1 → 2"], "1", "2"),
    "not, of its own goal": (["not 1 → b / 1 → 2"], "1", "circular"),
    "one context twice": (["[C[1], C[2]] → C[3]"], "[1 + 1, 1 + 2]", "1 + 3"),
    "an empty + list": (["[e ...] → <e ...>"], "[]", "failed"),
    "two elements in a ? list": (["[e ...] → some {e ...}"], "[1, 2]", "failed"),
    "the outermost dots step": (
        ["[[a, b ...] ...] → [[a + b ...] ...]"],
        "[[1, 2, 3], [4]]",
        "[[1 + 2, 1 + 3], []]",
    ),
    "names swapped at once": (
        ["[[x, a] ..., e] → !substitute(x ..., a ..., e)"],
        "[[p, q], [q, p], p + q]",
        "q + p",
    ),
}


@pytest.mark.parametrize(("rules", "term", "expected"), CORNERS.values(), ids=CORNERS)
def test_corners(carrier, rules, term, expected):
    """The first three have a metavariable that is no sequence under `...`, and say where else it is bound."""
    bench = bench_of(paper_text(*rules))
    inputs = [bench.parser.try_parse(term, "e")]
    status = compare_proof(bench, bench.relation("→"), inputs)
    if status == "proved":
        proof = PaperReference(bench.spec).prove("→", inputs)
        assert isinstance(proof, Proof) and proof.outputs == (bench.parser.try_parse(expected, "e"),)
    else:
        assert status == expected


def test_a_hole_may_be_the_one_element_of_a_list(carrier):
    bench = bench_of(paper_text("C[1] → C[2]").replace("C + e | □", "some {□} | e + □"))
    outcome = bench.prover.prove(bench.relation("→"), [bench.parser.try_parse("some {1}", "e")], Bounds())
    assert bench.printer.text(outcome.result.outputs[0]) == "some { 2 }"


def test_a_comment_changes_no_exported_clause():
    text = paper_text("k = 1 / [[k, e] ...] → k")
    assert algt_logic.loads(text).export("prolog") == algt_logic.loads(f"# More.\n{text}").export("prolog")
