"""Prolog's answers on generated programs, and on generated rules, equal those of the reference."""

from collections import Counter
from random import Random

import pytest
from generators import bench_of, random_spec, random_tree
from languages import BUILTINS, IMP, LAMBDA, PATHS, TREES, TWICE, UNTYPED, spec
from reference import Proof, Reference, TooLongError

from algt_logic.search.derivations import Derivation
from algt_logic.search.runner import Bounds
from algt_logic.support.errors import SpecError


def as_reference(node):
    premises = tuple(map(as_reference, node.premises))
    return Proof(node.rule and node.rule.name, node.outputs, node.weight, node.depth, premises)


def compare(bench, random, programs, size, seen):
    """Compares whole proofs, and counts in `seen` what kinds of search were compared."""
    for number in range(programs):
        relation = random.choice(list(bench.spec.relations.values()))
        inputs = [
            random_tree(random, bench.spec.grammar, f, random.randint(1, size)) for f in relation.input_forms
        ]
        reference = Reference(bench.spec, steps=6000, depth=30)
        try:
            expected = reference.prove(relation.symbol, inputs)
        except (TooLongError, RecursionError):
            continue
        outcome = bench.prover.prove(relation, inputs, Bounds(20), count=number % 8 == 7)
        found = as_reference(outcome.result) if isinstance(outcome.result, Derivation) else outcome.status
        assert found == expected, (
            f"{relation.symbol} on {inputs} is {outcome.status} in\n{bench.sources[0].text}"
        )
        if isinstance(expected, Proof):
            brief = bench.prover.prove(relation, inputs, Bounds(20), nodes=1).result
            assert as_reference(brief) == expected._replace(premises=())
        seen.update({outcome.status: 1, "loop": reference.cut_a_loop, "clash": reference.met_a_divergence})


@pytest.mark.parametrize(
    ("text", "size", "kinds"),
    [
        (LAMBDA, 14, "proved failed"),
        (IMP, 30, "proved failed loop"),
        (PATHS, 14, "proved failed loop"),
        (TWICE, 12, "proved"),
        (UNTYPED, 24, "proved failed"),
    ],
    ids=["contexts", "while", "cycles", "repeated premises", "untyped"],
)
def test_generated_programs(carrier, text, size, kinds):
    seen = Counter()
    compare(bench_of(text), Random(1), 150, size, seen)
    assert all(seen[kind] >= 2 for kind in kinds.split()), seen


def test_generated_calls(carrier):
    bench, random, results = bench_of(BUILTINS), Random(2), set()
    for function in [*bench.spec.functions] * 100:
        tree = random_tree(random, bench.spec.grammar, "t", random.randint(1, 9))
        expected = Reference(bench.spec).call(function, [tree])
        assert bench.prover.apply(function, [tree], Bounds()) == expected, (function, tree)
        results.add(expected)
    assert None in results and len(results) > 50


def compare_specs(seeds):
    seen = Counter()
    for random in map(Random, seeds):
        try:
            bench = bench_of(random_spec(random))
        except SpecError:
            continue
        compare(bench, random, 12, 7, seen)
    return seen


def test_generated_rules(carrier):
    seen = compare_specs(range(60))
    assert all(seen[kind] >= 10 for kind in ("proved", "failed", "divergent", "loop", "clash")), seen


@pytest.mark.parametrize(
    ("rules", "term"),
    [
        (['c["B"] → y / c["A"] ⇒ y', '"S" "B" → 1'], "S A"),
        (
            [
                "x → y / c[(x:t)] → c[y]",
                '"S" ("S" "A") → y / "A" → y',
                '"S" ("S" "A") → "B"',
                '"B" → y / "S" x → y',
                'x → u\ty → v / "(" x "," y ")" ⇒ v',
            ],
            "(S S A, S A)",
        ),
    ],
    ids=["a premise fills the context", "a hole failed only because of a loop"],
)
def test_corners_of_context_search(carrier, rules, term):
    bench = bench_of(spec(TREES, "(→) : t (in), t (out)\n(⇒) : t (in), t (out)", rules))
    tree = bench.parser.try_parse(term, "t")
    outcome = bench.prover.prove(bench.relation("⇒"), [tree], Bounds())
    assert outcome.status == "proved"
    assert as_reference(outcome.result) == Reference(bench.spec).prove("⇒", [tree])
