"""The warnings about functions in paper notation, and that real calls bear them out."""

from itertools import product
from random import Random

import pytest
from front_end import load
from paper_checks import findings, paper_spec

from algt_logic.grammar.parser import Parser
from algt_logic.grammar.trees import Tree
from algt_logic.lint.check import check_spec
from algt_logic.lint.function_profile import profile_function
from algt_logic.search.prover import Prover
from algt_logic.search.runner import Bounds, Runner
from algt_logic.support.errors import SpecError

COUNT = "f : vars -> Number"
LOOKUP = "f : env -> var -> type"
SIZE = "f : v -> Number"
VALUE_CLAUSES = ["f(n) = 0", "f(true) = 0", "f(\\x. e) = 0", "f(⟦v ...⟧) = 0", "f({l = v ...}) = 0"]


def spec_with(*functions):
    return paper_spec(["E : e ::= □ | E + e"], functions, ["(⇓) : e (in), e (out)"], ["--- [Value]\nv ⇓ v"])


def of_functions(*functions):
    return findings(spec_with(*functions))


@pytest.mark.parametrize(
    "lines",
    [
        [COUNT, "f(∅) = 0", "f(x, y ...) = !plus(1, f(y ...))"],
        [COUNT, "f(∅) = 0", "f(x ..., y) = !plus(1, f(x ...))"],
        [COUNT, "f(x ...) = !length(x ...)"],
        [COUNT, "f(x1 ..., y, x2 ..., y, x3 ...) = 0", "f(x ...) = 1"],
        [LOOKUP, "f(Γ1, x : T, Γ2, x) = T", "f(Γ, x) = Int"],
        [LOOKUP, "f(Γ1, x : T, Γ2, x) = T", 'f(Γ, x) = !error("unbound")'],
        [LOOKUP, "f(x : T, Γ, x) = T", "f(y : T, Γ, x) = f(Γ, x)", "f(∅, x) = Int"],
        [SIZE, *VALUE_CLAUSES, "f(<v1, v2>) = !plus(f(v1), f(v2))"],
        ["f : e -> Number", "f(v) = 0", "f(<e1, e2>) = 1", "f(⟦e ...⟧) = 1", "f(e) = 2"],
        ["f : e -> e", "f(E[x]) = E[0]", "f(e) = e"],
        ["f : e -> e", "f(e) = v where e ⇓ v", "f(e) = e"],
        ["f : Number -> Number", "f(n) = 0 where n < 1", "f(n) = 1 where n ≥ 1"],
        ["f : vars -> vars -> terms", "f(x ..., y ...) = <x, y> ...", "f(_, _) = ∅"],
        ["f : e -> v", "f(e) = e", "f(e) = 0"],
        ["# allow: partial-function", COUNT, "f(∅) = 0"],
        [COUNT, "f(x ...) = 0", "f(x) = n", "  where n = 1  # allow: dead-clause"],
    ],
    ids=" ".join,
)
def test_a_sound_function_gets_no_warning(lines):
    assert of_functions(*lines) == []


@pytest.mark.parametrize(
    ("lines", "missing"),
    [
        ([COUNT, "f(x, y ...) = 1"], ["f(∅)"]),
        ([COUNT, "f(∅) = 1"], ["f(x1, x2 ...)"]),
        ([COUNT, "f(∅) = 1", "f(x) = 1"], ["f(x1, x2, x3 ...)"]),
        ([LOOKUP, "f(Γ, x : T, x) = T", "f(Γ, y : T, x) = f(Γ, x)"], ["f(∅, x)"]),
        (["f : env -> type", "f(∅) = Int"], ["f(x : T, Γ)"]),
        (["f : type -> type", "f(Int -> T) = T"], ["f(Int)", "f((T1 -> T2) -> T3)"]),
        (["f : var -> Number", 'f("a") = 0'], ['f(x) where x ≠ "a"']),
        ([SIZE, *VALUE_CLAUSES], ["f(<v1, v2>)"]),
        ([SIZE, *VALUE_CLAUSES[:3], "f(<v1, v2>) = 0", "f(⟦⟧) = 0"], ["f({l = v ...})", "f(⟦v1, v2 ...⟧)"]),
    ],
)
def test_missing_cases_are_written_as_patterns(lines, missing):
    (found,) = of_functions(*lines)
    assert (found.code, found.message.split("\n")[1:]) == ("partial-function", missing)


def test_a_case_that_goes_wrong_only_inside_a_run():
    (found,) = of_functions("f : terms -> Number", "f(v ...) = 0")
    assert "f(e1 + e2, e3 ...)" in found.message.split("\n")


def test_a_form_without_a_metavariable_goes_by_its_name():
    text = spec_with("f : tree -> Number", "f(node ()) = 0").replace(
        "vars ::=", 'tree ::= "node" "(" {tree ","}* ")"\nvars ::='
    )
    (found,) = findings(text)
    assert found.code == "partial-function"
    assert "tree" in found.message.split("\n")[1]


@pytest.mark.parametrize(
    ("lines", "call"),
    [
        ([LOOKUP, "f(Γ1, x : T, Γ2, x) = T", "f(∅, x) = Int"], "f(x : Int, y)"),
        (["f : Number -> Number", "f(n) = 0 where n < 1", "f(n) = 1 where n > 1"], "f(1)"),
        (["f : e -> e", "f(e) = v where e ⇓ v"], "f(x)"),
        (["f : e -> v", "f(e) = e"], "f(x)"),
        (["f : vars -> vars -> terms", "f(x ..., y ...) = <x, y> ..."], "f(∅, x)"),
    ],
)
def test_a_call_that_fails_after_all(lines, call):
    (found,) = of_functions(*lines)
    assert f"has no result for some arguments, such as {call};" in found.message


def test_without_prolog_a_doubtful_call_is_left_with_a_note():
    diagnostics, omission = check_spec(load(spec_with("f : e -> e", "f(e) = v where e ⇓ v")), None)
    assert "partial-function" not in [found.code for found in diagnostics]
    assert omission == "skipped the search for mistakes in functions: it needs proofs"


@pytest.mark.parametrize(
    "lines",
    [
        [COUNT, "f(∅) = 0", "f(x ..., y) = 1", "f(x) = 2"],
        ["f : env -> Number", "f(x : T ...) = 0", "f(∅) = 1"],
        ["f : e -> Number", "f(e) = 0", "f(v) = 1"],
        ["f : e -> Number", "f(v) = 0", "f(<v1, v2>) = 1"],
        ["f : e -> Number", "f(v) = 0", "f(⟦n ...⟧) = 1"],
        ["f : e -> Number", "f(⟦v ...⟧) = 0", "f(⟦true, n⟧) = 1"],
        [SIZE, "f(v) = 0", "f(e1 + e2) = 1"],
        [SIZE, *VALUE_CLAUSES, "f(<v1, v2>) = 0", "f(e) = 1"],
        [LOOKUP, "f(x : T, Γ, x) = T", "f(y : Int, Γ, y) = Int"],
        ["f : Number -> Number", "f(n) = m where m = !plus(n, 1)", "f(0) = 1"],
    ],
    ids=" ".join,
)
def test_the_last_clause_is_dead(lines):
    assert [found.span.text for found in of_functions(*lines) if found.code == "dead-clause"] == lines[-1:]


@pytest.mark.parametrize(
    "lines",
    [
        [COUNT, "f(x, y ...) = f(y ...)"],
        ["f : Number -> Number", "f(n) = m where m = f(n)"],
        ["f : e -> v", "f(e) = e + e"],
    ],
    ids=" ".join,
)
def test_a_function_that_never_returns(lines):
    assert "never-returns" in [found.code for found in of_functions(*lines)]


def test_the_profile_is_in_paper_notation():
    spec = load(spec_with(SIZE, "f(⟦v ...⟧) = 0", "f(<n, v>) = n"))
    profile = profile_function(spec, spec.functions["f"])
    assert profile.parameters == ("v",)
    assert [(clause.inputs, clause.returns) for clause in profile.clauses] == [
        (("f(⟦v ...⟧)",), "0"),
        (("f(<n, v>)",), "n"),
    ]
    assert "f(\\x. e)" in profile.falls_through


PATTERNS = [
    *("e", "e", "e1", "v", "v", "n", "_", "0", "x", "<e, e1>", "<v, e>", "<e, e>", "e + e1", "E[x]", "E[v]"),
    *("⟦⟧", "⟦e2 ...⟧", "⟦e2 ...⟧", "⟦v2 ...⟧", "⟦e, e2 ...⟧", "⟦e2 ..., v⟧", "⟦e2 ..., e, e3 ...⟧"),
    *("⟦n2 ..., e3 ...⟧", "⟦<e, e2> ...⟧", "⟦e, e⟧", "⟦g(e), e2 ...⟧"),
]
BODIES = [
    *("e", "v", "0", "1", "g(e)", "g(v)", "⟦e2 ...⟧", "⟦g(e2) ...⟧", "⟦<e2, e3> ...⟧", "<v, e>", "E[e]"),
    *("e + e", "!length(e2 ...)", '!error("no")', "e1 where e = <e1, _>", "e where e ⇓ v", "e where e ≠ e1"),
    *("0 where ⟦e2 ...⟧ = g(e)", "0 where not e = v", "v where v = e", "!substitute(x, e, e)"),
]
TERMS = [
    "0",
    "1",
    "x",
    "<0, 0>",
    "<0, x>",
    "x + 0",
    "⟦⟧",
    "⟦0⟧",
    "⟦x⟧",
    "⟦0, 0⟧",
    "⟦x, 1⟧",
    "⟦<0, 1>, <1, 1>⟧",
]
SIGNATURES = ["f : e -> e -> e", "f : v -> e -> e", "f : e -> e -> v"]
HELPER = ["g : e -> e", "g(<e1, e2>) = ⟦e1, e2⟧", "g(n) = n"]


def random_function(random):
    lines = [random.choice(SIGNATURES)]
    while len(lines) < 5:
        clause = f"f({random.choice(PATTERNS)}, {random.choice(PATTERNS)}) = {random.choice(BODIES)}"
        try:
            load(spec_with(*HELPER, lines[0], clause))
        except SpecError:
            continue
        lines.append(clause)
    return lines


def results(lines):
    text = spec_with(*HELPER, *lines)
    spec = load(text)
    prover, parser = Prover(Runner(spec, text)), Parser(spec.grammar)
    firsts = [term for term in TERMS if "x" not in term or not lines[0].startswith("f : v")]
    calls = [[parser.try_parse(term, "e") for term in pair] for pair in product(firsts, TERMS)]
    return [prover.apply("f", inputs, Bounds(None, 1 << 20)) for inputs in calls]


@pytest.mark.parametrize("seed", range(8))
def test_no_claim_is_false(seed):
    lines = random_function(Random(seed))
    spec = load(spec_with(*HELPER, *lines))
    found, outcomes = check_spec(spec, None).diagnostics, results(lines)
    dead = {one.span.text for one in found if one.code == "dead-clause"}
    # Of two equal clauses, the first is alive.
    dead -= {line for line in lines if lines.count(line) > 1}
    marked = [f"{line.partition(' = ')[0]} = 4711" if line in dead else line for line in lines]
    assert not dead or list(map(repr, results(marked))) == list(map(repr, outcomes))
    assert profile_function(spec, spec.functions["f"]).may_fail or None not in outcomes
    is_returning = any(isinstance(outcome, Tree) for outcome in outcomes)
    assert not is_returning or "never-returns" not in [one.code for one in found]
