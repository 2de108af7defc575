"""Rules that need what nothing has bound yet."""

import pytest
from exported import Export
from papers import paper, paper_text

import algt_logic

FAILED, DIVERGENT, LIMIT = "failed", "divergent", "limit"
SAME = "[a, a] ok"
"""`[a, 1] ok` fills an unknown, and as it is a premise with one it runs after the tests."""
FUNCTIONS = """
f : e -> e
f([a, b]) = a
f(0) = 1
f(e) = 2

g : e -> e
g(e) = 1 where e ok
g(e) = 2
"""

# Rules, and what → gives for 0.
CASES = {
    "they are named in order": (["0 → [b, a, b]"], "[?a, ?b, ?a]"),
    "also a name": (["0 → fun x . [x, y]"], "fun ?a . [?a, ?b]"),
    "a premise fills one": ([SAME, "[a, 1] ok / 0 → a"], "1"),
    "it keeps its form": ([SAME, "[n, []] ok / 0 → n"], FAILED),
    "the occurs check": ([SAME, "[a, [a]] ok / 0 → a"], FAILED),
    "the occurs check, in an output": (["1 → [a, a]", "1 → [b, [b]] / 0 → b"], FAILED),
    "an instance is dropped": (["0 → [1]", "0 < 1 / 0 → [a]"], "[?a]"),
    "so is one of a narrower form": (["0 → n", "0 < 1 / 0 → a", "0 → x"], "?a"),
    "those that are left diverge": (["0 → [a, 1]", "0 → [1, a]"], DIVERGENT),
    "so do endless ones": (["0 → 1", "0 → a / 0 → [a]", "1 → b"], DIVERGENT),
    "a late one covers the first two": (["0 → [1]", "0 → [2]", "0 → 3", "0 < 1 / 0 → [a]"], DIVERGENT),
    "or all": (["0 → [1]", "0 → [2]", "0 → [3]", "0 < 1 / 0 → [a]"], "[?a]"),
    "a wider pattern wins": (["0 → [a, a]", "0 → [a, b]"], "[?a, ?b]"),
    "≠ waits": ([SAME, "a ≠ 2    [a, 1] ok / 0 → a"], "1"),
    "≠ waits, and fails": ([SAME, "a ≠ 1    [a, 1] ok / 0 → a"], FAILED),
    "≠ waits for ever": (["a ≠ 1 / 0 → a"], LIMIT),
    "≠ is decided by the shape": (["[a] ≠ 1 / 0 → a"], "?a"),
    "≠ is decided by the form": (["n ≠ [] / 0 → n"], "?a"),
    "≠ is decided by the occurs check": (["a ≠ [a] / 0 → a"], "?a"),
    "a test is passed up": (["a ≠ 1 / 1 → a", "1 → 2 / 0 → 5"], "5"),
    "a test is passed up, and fails": (["a ≠ 1 / 1 → a", "1 → 1 / 0 → 5"], FAILED),
    "a result that may have a rival": (["0 → 1", "a ≠ 1 / 0 → a"], LIMIT),
    "a rival that is the same": (
        ["0 → 1", "a ≠ 1 / 0 → 1", "a ≠ 1 / 1 → 1", "0 < 1    0 < 1 / 1 → 1", "1 → a / 0 → a"],
        "1",
    ),
    "one that covers its rival": (["0 → a", "a ≠ 1 / 0 → [a]"], "?a"),
    "arithmetic waits": ([SAME, "[n, 4] ok / 0 → !plus(n, 1)"], "5"),
    "an order waits": ([SAME, "n < 3    [n, 4] ok / 0 → n"], FAILED),
    "arithmetic is not solved": (["1 = !plus(n, 1) / 0 → n"], LIMIT),
    "not waits": ([SAME, "1 no", "not a no    [a, 2] ok / 0 → a"], "2"),
    "not waits, and fails": ([SAME, "1 no", "not a no    [a, 1] ok / 0 → a"], FAILED),
    "not waits for ever": (["1 no", "not a no / 0 → a"], LIMIT),
    "not is true whatever it is": (["1 no", "not [a] no / 0 → a"], "?a"),
    "not is false whatever it is": (["[a] no", "not [a] no / 0 → a"], FAILED),
    "a subset waits": ([SAME, "[v, 1 + 1] ok / 0 → v"], FAILED),
    "a subset waits for ever": (["0 → v"], LIMIT),
    "a subset is decided above the unknown": ([SAME, "[v, fun x . a] ok / 0 → v"], "fun ?a . ?b"),
    "a call that fills none": (["0 → f([a, b])"], "?a"),
    "a call that no clause can fill": (["0 → f(a + 1)"], "2"),
    "a call that would fill one": (["0 → f(a)"], LIMIT),
    "a call waits": ([SAME, "b = f(a)    [a, 0] ok / 0 → b"], "1"),
    "a where that would fill one": ([SAME, "0 → g([a, 1])"], LIMIT),
    "a where that fills none": ([SAME, "0 → g([a, a])"], "1"),
    "a sequence stays unknown": (["0 → [a + 1 ...]"], LIMIT),
    "a sequence is filled": ([SAME, "[[a + b ...], [1 + 2, 3 + 4]] ok / 0 → [b ...]"], "[2, 4]"),
    "a length needs no elements": (["[a ...] ⇒ !length(a ...)", "[a, b] ⇒ n / 0 → n"], "2"),
    "distinct waits in pairs": ([SAME, "!distinct([a], 1, a + b) / 0 → a"], "?a"),
    "a split stays unknown": (["0 → C[1]"], LIMIT),
    "a value may be unknown where nothing binds": (['0 → !substitute("p", a, ["p", 1])'], "[?a, 1]"),
    "under a binder it may not": (['0 → !substitute("p", a, fun "q" . "p")'], LIMIT),
    "filled up to renaming": ([SAME, '[fun "p" . a, fun "q" . ["q"]] ok / 0 → a'], "[p]"),
    "nothing is captured": ([SAME, '[fun "p" . a, fun "q" . "p"] ok / 0 → a'], FAILED),
    "a bound name is taken from the other side": ([SAME, '[fun x . x, fun "q" . "q"] ok / 0 → 1'], "1"),
    "but it might be another": ([SAME, '[fun x . x, fun "q" . "q"] ok / 0 → x'], LIMIT),
    "and may be filled later": ([SAME, '[fun x . x, fun "q" . "q"] ok    [x, "p"] ok / 0 → x'], "p"),
    "an input is found from the output": (["1 ⇒ 5", "2 ⇒ 6", "a ⇒ 6 / 0 → a"], "2"),
    "but not through a divergent goal": (["1 ⇒ 5", "1 ⇒ 6", "a ⇒ 6 / 0 → a"], FAILED),
    "nor through one that overlaps it": (["n ⇒ 5", "1 ⇒ 6", "a ⇒ 6 / 0 → a"], FAILED),
}


def outcome(language, relation, *inputs, **options):
    try:
        proof = language.prove(relation, *inputs, **options)
    except algt_logic.SearchError as error:
        assert "while looking for the reason" not in str(error)
        return error.status
    return ", ".join(map(str, proof.outputs)) or "proved"


@pytest.mark.parametrize(("rules", "expected"), CASES.values(), ids=CASES)
def test_unknowns(carrier, rules, expected):
    assert outcome(paper(*rules, functions=FUNCTIONS), "→", "0") == expected


@pytest.mark.parametrize("name", list(CASES)[::4])
def test_an_export_agrees(tmp_path, name):
    export = Export(paper(*CASES[name][0], functions=FUNCTIONS)._bench, tmp_path)
    if export.expect_proof(export.bench.relation("→"), [export.bench.parser.try_parse("0", "e")]) == LIMIT:
        export.expect("holds(→, [0, _])", "needs_guess")
    export.check()


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        (["a ≠ 1 / 1 → a", "1 → a / 0 → 0"], "the test `?a ≠ 1` in R1 waits for an unknown"),
        (["0 → f(a)"], "the call `f(?a)` in R1 waits"),
        (["0 → !plus(n, 1)"], "a call of !plus in R1 waits"),
        (["n < 1 / 0 → 0"], "a comparison of numbers in R1 waits"),
        (["0 → v"], "the test that a tree is a v in R1 waits"),
        (["0 → C[1]"], "the split by the context C in R1 waits"),
        (["0 → [a + 1 ...]"], "`a + 1 ...` in R1 waits"),
        (["1 no", "not a no / 0 → a"], "`not a no` in R2 waits"),
        ([SAME, "[a, [a]] ok / 0 → a"], "`?a` would have to contain itself, as `[?a]`"),
        ([SAME, "[[a, 1], [2, a]] ok / 0 → a"], "`1` clashes with `2`"),
        (["a ≠ 1 / 1 → a", "1 → 1 / 0 → 5"], "the test `1 ≠ 1` in R1 fails, once R2 has filled its unknowns"),
        (["[1] + 2 ok", "a + 3 ok / n → 0"], "no rule of ok has the shape of `?a + 3`"),
        (["a ok / n → 0"], "no rule of ok has the shape of `?a`"),
    ],
)
def test_the_reason_is_in_the_users_terms(carrier, rules, reason):
    with pytest.raises(algt_logic.SearchError) as failure:
        paper(*rules, functions=FUNCTIONS).prove("→", "0")
    assert reason in failure.value.explanation.message


SUBTYPING = [
    "a ⊢ a",
    "a ⊢ b    b ⊢ e / a ⊢ e",
    "1 ⊢ 2",
    "2 ⊢ 3",
    "a' ⊢ a    b ⊢ b' / (a + b) ⊢ (a' + b')",
]


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [("1", "3", "proved"), ("3", "1", FAILED), ("3 + 1", "1 + 3", "proved"), ("1 + 1", "3 + 3", FAILED)],
)
def test_transitivity_beside_a_structural_rule(carrier, left, right, expected):
    text = paper_text(*SUBTYPING).replace(
        'es (in), e (in), es (out)  Written as "_ ⊢ _ ⊣ _"', "e (in), e (in)"
    )
    assert outcome(algt_logic.loads(text), "⊢", left, right) == expected


@pytest.mark.parametrize(
    "rules",
    [
        ["[a] ok / a ok", "[[[0]]] ok"],
        ["[a] ok    b no / a ok", "[[[0]]] ok", "1 no"],
        ["!plus(n, 1) → a / n → a", "n → a    b no / n ok", "b no    b no / n ok", "1 no"],
        ["[a] no / a no", "[[1]] no", "a no    a = 1 / 0 ok"],
    ],
    ids=["no unknown", "an endless descent", "an endless premise", "endless unknowns"],
)
def test_a_goal_without_outputs_that_has_a_proof_gets_one(carrier, rules):
    assert outcome(paper(*rules), "ok", "0", timeout=20) == "proved"


def test_a_function_takes_the_outer_hole_first_by_tables_too(carrier):
    language = paper(
        "e ok", "0 → [f([1] + [2, [3]]), b]", functions="f : e -> e\nf(C[[a ...]]) = [a ...] where 0 ok"
    )
    assert outcome(language, "→", "0") == "[[1], ?a]"
    language = paper("e ok", "0 → [f([[1]]), b]", functions="f : e -> e\nf(C[[a]]) = a where 0 ok")
    assert outcome(language, "→", "0") == "[[1], ?a]"


def test_an_endless_search_is_never_no_proof(carrier):
    assert outcome(paper("[a] ok    b no / a ok", "1 no"), "ok", "0", timeout=1) == LIMIT


def test_a_term_with_unknowns_is_refused_as_an_input(carrier):
    language = paper("0 → [a]")
    with pytest.raises(algt_logic.UsageError, match=r"\[\?a\] has unknowns"):
        language.prove("→", *language.prove("→", "0").outputs)
    assert language.trace("→", "0").status == LIMIT


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("n → a / n ⇒ a", "passed"),
        ("n → [a] / a = 0", "counterexample"),
        ("n → [a] / a = 0 or a ≠ 0", "passed"),
        ("n → [m]    m > 5 / m = 0", "inconclusive"),
        ("n → a / n ⇒ [[b]] and b ≠ 0", "passed"),
    ],
)
def test_a_property_is_for_every_value_of_an_unknown(carrier, claim, status):
    (report,) = paper("n → [a]", "n ⇒ a", properties=[claim]).test(runs=5, seed=0)
    assert report.status == status


def test_only_an_unknown_that_stands_once_gets_a_warning(carrier):
    found = paper("0 → [a, a]", "1 → b").check()
    assert [one.message for one in found if one.code == "unbound-variable"] == [
        "nothing binds b before it is needed, so in R2 it stands for any tree"
    ]
