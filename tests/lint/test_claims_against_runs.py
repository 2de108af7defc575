"""What `check` says of all calls, against real calls: with tokens, binders and calls in patterns."""

from itertools import product
from random import Random

import pytest
from front_end import load

from algt_logic.grammar.parser import Parser
from algt_logic.lint.check import static_diagnostics
from algt_logic.lint.function_profile import profile_function
from algt_logic.search.prover import Prover
from algt_logic.search.runner import Bounds, Runner
from algt_logic.support.errors import SpecError

HEADER = """Syntax
===
op ::= $ "+" | "mod" | "-"
var ::= Name
leaf ::= op | var | Number
t ::= "fun" var "." t | "S" t | leaf
Binders
===
"fun" x "." b   binds x in b
Functions
===
g : t -> t
g("+") = "mod"
g("S" a) = a
g((a : var)) = "fun" a "." a
f : t -> t -> t
"""
FIRST_LINE = HEADER.count("\n") + 1
PATTERNS = [
    *("a", "a", "b", "b", "_", "(a : op)", "(a : var)", "(b : leaf)", '"+"', '"mod"', '"-"', '"x"', "0"),
    *('"S" a', '"fun" "x" "." "x"', '"fun" "y" "." "y"', '"fun" b "." a', '"fun" a "." a', "C[(a : var)]"),
]
CALLS = ["g(a)", 'g("x")', 'g("+")', "!equal(a, a)", '!equal(a, "mod")', '!substitute("x", "y", a)']
BODIES = [
    *(
        "a",
        "b",
        '"+"',
        "1",
        "g(a)",
        "g(b)",
        '"S" a',
        "!plus(a, 1)",
        "!div(1, a)",
        '!error("no")',
        "f(b, g(a))",
    ),
    *("!substitute(a, b, b)", "!fresh(a, b)", "!isFree(a, b)", "!alphaEqual(a, b)", '!subs:t("+", b, a)'),
]
TERMS = ["+", "mod", "-", "x", "y", "0", "1", "S x", "S +", "fun x . x", "fun y . y", "fun x . y"]
BOUNDS = Bounds(None, 1 << 20)


def random_clauses(random):
    clauses = []
    while len(clauses) < 4:
        clause = f"f({random.choice(PATTERNS)}, {random.choice(PATTERNS + CALLS)}) = {random.choice(BODIES)}"
        try:
            load(HEADER + clause)
        except SpecError:
            continue
        clauses.append(clause)
    return clauses


def results(clauses):
    text = HEADER + "\n".join(clauses)
    spec = load(text)
    prover, parser = Prover(Runner(spec, text)), Parser(spec.grammar)
    trees = [parser.try_parse(term, "t") for term in TERMS]
    return [prover.apply("f", inputs, BOUNDS) for inputs in product(trees, repeat=2)]


@pytest.mark.parametrize("seed", range(20))
def test_no_claim_is_false(seed):
    clauses = random_clauses(Random(seed))
    spec = load(HEADER + "\n".join(clauses))
    found = [d for d in static_diagnostics(spec) if d.line >= FIRST_LINE - 1]
    outcomes = results(clauses)
    values = [outcome.constructor.number for outcome in outcomes if hasattr(outcome, "constructor")]
    dead = {d.line - FIRST_LINE for d in found if d.code == "dead-clause"}
    marked = [clause.split(" = ")[0] + " = 4711" if n in dead else clause for n, clause in enumerate(clauses)]
    assert not dead or list(map(repr, results(marked))) == list(map(repr, outcomes))
    profile = profile_function(spec, spec.functions["f"])
    assert profile.may_fail or None not in outcomes
    assert not values or "never-returns" not in [d.code for d in found]
    possible = spec.grammar.members[profile.smallest_result] if profile.smallest_result else ()
    assert set(values) <= {constructor.number for constructor in possible}


def test_a_substitution_for_what_is_no_name_falls_through():
    spec = load(HEADER + "f(a, b) = !substitute(a, b, b)\nf(a, b) = b")
    assert "dead-clause" not in [found.code for found in static_diagnostics(spec)]
