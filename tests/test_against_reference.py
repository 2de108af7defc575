"""Prolog's answers on generated programs, and on generated rules, equal those of the reference."""

from collections import Counter
from random import Random

import pytest
from languages import BUILTINS, IMP, LAMBDA, PATHS, TREES, TWICE, UNTYPED, spec
from reference import Proof, Reference, TooLongError

from algt_logic.errors import SpecError
from algt_logic.grammar.trees import Kind, Tree
from algt_logic.proving.derivations import Derivation
from algt_logic.proving.runner import Bounds
from algt_logic.source import Source
from algt_logic.workbench import Workbench


def bench_of(text):
    return Workbench([Source("<spec>", text)])


def random_tree(random, grammar, form, size):
    choices, least = sorted(grammar.admits[form]), grammar.least_sizes
    fitting = [c for c in choices if least[c] <= size] or [min(choices, key=least.get)]
    (constructor,) = random.choices(fitting, [size if c.slots else 2 for c in fitting])
    if constructor.kind is not Kind.CHOICE:
        return Tree(
            constructor, value=random.randrange(5) if constructor.kind is Kind.NUMBER else random.choice("xy")
        )
    growing = sum(any(c.slots for c in grammar.admits[slot]) for slot in constructor.slots)
    share = max((size - 1) // max(growing, 1), 1)
    return Tree(constructor, tuple(random_tree(random, grammar, slot, share) for slot in constructor.slots))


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


def random_rule(random):
    """Few shapes, so that rules often overlap, start alike, and need their own goal."""
    pattern, bound = random.choice(
        [
            ("x", "x"),
            ("x", "x"),
            ('"A"', ""),
            ("(x:leaf)", "x"),
            ('"S" x', "x"),
            ('"(" x "," y ")"', "xy"),
            ('"(" x "," y ")"', "xy"),
            ('"(" x "," x ")"', "x"),
            ("c[(x:t)]", "x"),
            ("c[(x:t)]", "x"),
            ('c["S" x]', "x"),
            ('"(" c[(x:t)] "," y ")"', "xy"),
            ('"(" c[(x:leaf)] "," d[(y:t)] ")"', "xy"),
        ]
    )
    known, premises = list(bound), []

    def expression():
        a, b = (random.choice(known or ['"B"']) for _ in range(2))
        contexts = [f"c[{a}]"] * 3 if "c[" in pattern else []
        return random.choice([a] * 7 + ['"A"', f"shrink({a})", f'"(" {b} "," {a} ")"', *contexts])

    for fresh in "uvw"[: random.choice([0, 1, 1, 1, 2, 2, 3])]:
        if known and random.random() < 0.15:
            premises.append(random.choice([f"{random.choice(known)}:leaf", f"{known[0]} = {known[-1]} : t"]))
            continue
        output = random.choice([fresh] * 6 + [f'"S" {fresh}', f"k{fresh}[({fresh}:leaf)]", *known[:1]])
        premises.append(f"{expression()} {random.choice('→→⇒')} {output}")
        known += [fresh] * (fresh in output)
    conclusion = f"{pattern} {random.choice('→→⇒')} {expression()}"
    return "\t".join(premises) + " / " + conclusion


def random_spec(random):
    functions = 'shrink : t -> t\nshrink("S" x) = x\nshrink("(" x "," y ")") = y\nshrink("A") = "B"'
    rules = [random_rule(random) for _ in range(random.randint(2, 5))]
    common = ["x → y / c[(x:t)] → c[y]", '"A" → "B"', '"S" x → x', "(x:leaf) ⇒ x", "x → y\ty ⇒ z / x ⇒ z"]
    rules += random.sample(common, random.randint(1, 4))
    random.shuffle(rules)
    return spec(TREES, "(→) : t (in), t (out)\n(⇒) : t (in), t (out)", rules, functions)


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
