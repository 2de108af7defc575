"""Seeded generators of trees, rules and specs, and what random grammars are made of."""

from itertools import product

from languages import TREES, spec

from algt_logic.grammar.trees import Kind, Tree
from algt_logic.search.workbench import Workbench
from algt_logic.support.source import Source

TEXTS = ["".join(letters) for length in range(5) for letters in product("ab1 ", repeat=length)]
PARTS = ['"a"', '"b"', '"ab"', '" "', '""', "Digit", "Identifier", "x", "y", "z", "y", "z"]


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
