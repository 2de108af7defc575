"""What rules and functions in paper notation mean. Each case also runs exported."""

import pytest
from exported import Export
from papers import paper

import algt_logic
from algt_logic.compiler.prolog import struct
from algt_logic.grammar.trees import HOLE

FAILED, DIVERGENT, LIMIT = "failed", "divergent", "limit"
TYPE_OF = ["n ⇒ 0", "x ⇒ 1"]

# Rules, and what → gives for some terms.
RULES = {
    "a metavariable keeps to its form": (["n → !neg(n)", "x → 0"], {"1": "-1", "x": "0", "[]": FAILED}),
    "subsets": (["v → 1"], {"[1, [fun x . y]]": "1", "[1, [y]]": FAILED, "1 + 1": FAILED}),
    "sequences go in step": (
        ["[a ...] + [b ...] → [a + b ...]"],
        {"[1, 2] + [3, 4]": "[1 + 3, 2 + 4]", "[] + []": "[]", "[1] + [3, 4]": FAILED},
    ),
    "a sequence stands twice": (
        ["[a ..., a ...] → [a ...]"],
        {"[1, 2, 1, 2]": "[1, 2]", "[1, 2, 2]": FAILED},
    ),
    "two depths": (
        ["[[a, b ...] ...] → [[a ...], b ... ...]"],
        {"[[1, 2, 3], [4], [5, 6]]": "[[1, 4, 5], 2, 3, 6]", "[[]]": FAILED},
    ),
    "inner dots repeat": (
        ["[[a, b ...] ...] → [[a + b ...] ...]"],
        {"[[1, 2, 3], [4]]": "[[1 + 2, 1 + 3], []]"},
    ),
    "each split is an instance": (
        ["[a ..., n, b ...] → n"],
        {"[x, 1, y]": "1", "[1, x, 1]": "1", "[1, 2]": DIVERGENT, "[x]": FAILED},
    ),
    "blanks": (["[_ ..., a, _] → a", "<_> → 0"], {"[1, 2, 3]": "2", "[1]": FAILED, "<1, 2>": "0"}),
    "the first element binds what is no sequence": (
        ["<a + b ...> → [b, a ...]"],
        {"<1 + x, 2 + x>": "[x, 1, 2]", "<1 + x, 2 + y>": FAILED},
    ),
    "but what stands outside the dots goes first": (
        ["[a + b ..., [b]] → b", "b = 7 / some {[a + b ...]} → b", "[a + b ...] + 0 → b"],
        {"[[5]]": "5", "[1 + 5, [5]]": "5", "[1 + 4, [5]]": FAILED, "some {[]}": "7", "[] + 0": "?a"},
    ),
    "at any depth": (
        ["[[a + b ...] ...] → [b ...]"],
        {"[[1 + 2, 3 + 2], [4 + 5]]": "[2, 5]", "[[1 + 2, 3 + 4]]": FAILED},
    ),
    "a goal that needs itself may have a second result": (
        ["n → 0", "n → m    m < 1 / n → !mul(n, !plus(m, 1))"],
        {"0": "0", "3": DIVERGENT},
    ),
    "or the same again": (
        ["m + n → !plus(m, n)", "a → b / E[a] → E[b]"],
        {"[0, 1 + (2 + 3)]": "[0, 1 + 5]", "[0]": FAILED},
    ),
    "the first instance of a premise binds it too": (
        [*TYPE_OF, "(a ⇒ b) ... / [a ...] → b"],
        {"[4, 5]": "0", "[4, x]": FAILED, "[]": "?a"},
    ),
    "unless another is sure to": ([*TYPE_OF, "(a ⇒ b) ...    e ⇒ b / e + [a ...] → b"], {"x + []": "1"}),
    "a + list is not empty": (["[a ...] → <a ...>"], {"[1]": "<1>", "[]": FAILED}),
    "a ? list is short": (
        ["[a ...] → some {a ...}", "some {a ...} → [a ..., a ...]"],
        {"[]": "some {}", "[1]": "some { 1 }", "[1, 2]": FAILED, "some {3}": "[3, 3]"},
    ),
    "a tree must fit its place": (["a + b → a := b"], {"x + 1": "x := 1", "1 + 1": FAILED}),
    "a list is a run, whatever its separator": (
        ["[L, 0, M] → [M, L]"],
        {"[1, 2, 0, 3]": "[3, 1, 2]", "[0]": "[]"},
    ),
    "and whatever its form": (["[N, x] → [x, N]"], {"[1, 2, y]": "[y, 1, 2]", "[y, y]": FAILED}),
    "contexts": (
        ["E[m + n] → E[!plus(m, n)]"],
        {"1 + 2": "3", "[0, 1 + 2, 3 + 4]": "[0, 3, 3 + 4]", "[x, 1 + 2]": FAILED, "1 + (2 + 3)": "1 + 5"},
    ),
    "each hole is an instance": (["C[x] → C[0]"], {"[1, y + 2]": "[1, 0 + 2]", "x + y": DIVERGENT}),
    "one context twice": (
        ["<C[x], C[n]> → C[[]]"],
        {"<[1, x], [1, 2]>": "[1, []]", "<[1, x], [2, 2]>": FAILED, "<x + 1, 1 + 1>": "[] + 1"},
    ),
    "a context goes through another": (
        ["G[x] → G[0]"],
        {"1 + <[2, <y>]>": "1 + <[2, <0>]>", "<x + 1>": "<0 + 1>", "<1, x>": FAILED},
    ),
    "a context may be a list": (
        ["L = K[x; M] / [L] → [K[M]]"],
        {"[1, 2, y, z]": "[1, 2, z]", "[[], y]": FAILED},
    ),
    "a sequence of contexts": (["<E[x] ...> → [E[0] ...]"], {"<1 + x, [y]>": "[1 + 0, [0]]"}),
    "equality matches either way": (
        ["[a, b] = e    b = m + n / e → [a, n]"],
        {"[x, 1 + 2]": "[x, 2]", "[x, y]": FAILED},
    ),
    "premises run when they can": (
        ["m < n    n = !plus(k, 1)    [m, k] = e / e → n"],
        {"[1, 1]": "2", "[2, 1]": FAILED},
    ),
    "a call in a pattern waits": (["n = !min(m, 1) / m + !plus(n, n) → n"], {"3 + 4": "2", "3 + 5": FAILED}),
    "orders": (
        ["m < n / [m, n] → 0", "m > n / [m, n] → 1", "m ≤ n    m ≥ n / [m, n] → 2"],
        {"[1, 2]": "0", "[2, 1]": "1", "[2, 2]": "2"},
    ),
    "≠ is up to renaming": (
        ["a ≠ b / [a, b] → 1"],
        {"[fun x . x, fun y . y]": FAILED, "[fun x . y, fun y . y]": "1"},
    ),
    "so is !distinct": (
        ["!distinct(0, a ...) / [a ...] → !length(a ...)"],
        {"[]": "0", "[1, x]": "2", "[x, 0]": FAILED, "[fun x . x, fun y . y]": FAILED},
    ),
    "arithmetic over sequences": (
        ["[n ...] → [!plus(n ...), !mul(2, n ...)]", "<n ...> → [!min(n ...), !div(n ...)]"],
        {"[]": "[0, 2]", "[3, 4]": "[7, 24]", "<9, 2, 3>": "[4, 1]", "<1, 0>": FAILED},
    ),
    "simultaneous substitution": (
        ["[x := a ...] + e → !substitute(x ..., a ..., e)"],
        {"[x := y, y := x] + [x, y]": "[y, x]", "[x := 1, x := 2] + x": "2", "[] + x": "x"},
    ),
    "what stands only under not is any tree": (
        [*TYPE_OF, "not a ⇒ b / [a] → 1", "not a ⇒ b / [a, b] → 2"],
        {"[[]]": "1", "[3]": FAILED, "[3, 1]": "2", "[3, 0]": FAILED},
    ),
    "not of a divergent premise fails": (
        ["n ⇒ 0", "n ⇒ n", "not a ⇒ 5 / [a] → 1"],
        {"[0]": "1", "[1]": FAILED},
    ),
    "not of a smaller goal": (
        ["not a ok / [a] ok", "a ok / a → 1"],
        {"[0]": "1", "[[0]]": FAILED, "[[[0]]]": "1"},
    ),
    "not under dots, and dots under not": (
        [*TYPE_OF, "(not a ⇒ b) ... / [a ...] → 1", "not (a ⇒ 0) ... / <a ...> → 1"],
        {"[[], []]": "1", "[[], 1]": FAILED, "<1, x>": "1", "<1, 2>": FAILED},
    ),
    "a subset in a signature": (["a ⇓ a", "a ⇓ b / a → b"], {"[1]": "[1]", "[x]": FAILED}),
    "a premise fills an unknown": (["a ok    b = a / n → b", "0 ok"], {"1": "0", "x": FAILED}),
    "an unknown elsewhere spoils no not": (["a no / 0 → a", "not 1 ok / 0 → 1"], {"0": "1"}),
    "a replacement must fit its places": (
        ["[a, b, e] → !subs(a, b, e)"],
        {"[x, y, x := x]": "y := y", "[x, 1, x := x]": FAILED},
    ),
    "not sees a proof that needs an unknown": (["a no / n ok", "0 no", "not e ok / e → 1"], {"1": FAILED}),
}

# Clauses of f : e -> e, and its results.
FUNCTIONS = {
    "shorter first runs come first": (["f([a ..., n, b ...]) = [n, b ...]"], {"[x, 1, 2]": "[1, 2]"}),
    "outer and left holes come first": (
        ["f(C[a + b]) = C[0]"],
        {"[[1 + 2], 3 + 4]": "[[0], 3 + 4]", "(1 + 2) + (3 + 4)": "0"},
    ),
    "a match that fails gives way to the next": (
        ["f([a ..., n, b ...]) = !div(6, n) where n ≠ 1", "f(e) = e"],
        {"[0, 1, 2, 3]": "3", "[0]": "[0]"},
    ),
    "where takes judgements": (
        ["f(a) = b where a ⇒ b and b = 1", "f([a ...]) = [f(a) ...]"],
        {"[x, [y]]": "[1, [1]]", "[1]": FAILED},
    ),
}


class TextExport(Export):
    """A side condition has the text of each part that has no value."""

    def term(self, tree):
        return struct("text", tree.text) if tree.constructor is HOLE else super().term(tree)


def result(search):
    try:
        found = search()
    except algt_logic.SearchError as refusal:
        assert str(refusal)
        return refusal.status
    return str(found.outputs[0] if isinstance(found, algt_logic.Proof) else found)


@pytest.mark.parametrize("name", RULES)
def test_rules(carrier, name):
    rules, expected = RULES[name]
    language = paper(*rules)
    for premises in (True, False):
        found = {
            term: result(lambda t=term, p=premises: language.prove("→", t, premises=p)) for term in expected
        }
        assert found == expected


@pytest.mark.parametrize("name", RULES)
def test_a_query_agrees(carrier, name):
    """The hole makes it run backwards."""
    rules, expected = RULES[name]
    language = paper(*rules)
    for term, output in expected.items():
        if output not in (FAILED, DIVERGENT, LIMIT) and (digit := next(filter(str.isdigit, term), None)):
            answers = language.query(
                "→", term.replace(digit, "?{h:Number}", 1), output, all_leaves=True, timeout=20
            )
            assert any(str(answer.bindings["h"]) == digit for answer in answers)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions(carrier, name):
    clauses, expected = FUNCTIONS[name]
    language = paper(*TYPE_OF, functions="\n".join(["f : e -> e", *clauses]))
    assert {term: result(lambda t=term: language.apply("f", t)) for term in expected} == expected


@pytest.mark.parametrize("name", [*RULES, *FUNCTIONS])
def test_an_export_agrees(tmp_path, name):
    definitions, expected = (RULES | FUNCTIONS)[name]
    functions = "\n".join(["f : e -> e", *definitions]) if name in FUNCTIONS else ""
    bench = paper(*(TYPE_OF if functions else definitions), functions=functions)._bench
    export = TextExport(bench, tmp_path)
    export.expect("Answer = 1", "[1]")  # A limit leaves no case.
    for term in expected:
        trees = [bench.parser.try_parse(term, "e")]
        export.expect_value("f", trees) if functions else export.expect_proof(
            bench.spec.relations["→"], trees
        )
    export.check()


def test_a_proof_has_a_node_for_each_instance_of_a_premise(carrier):
    language = paper(*TYPE_OF, "(a ⇒ b) ...    (b < 2) ...    not [a ...] ⇒ e / [a ...] → [b ...]")
    proof = language.prove("→", "[5, x]")
    shown = ["5 ⇒ 0", "x ⇒ 1", "0 < 2", "1 < 2", "not [a ...] ⇒ e"]
    assert ([premise.conclusion for premise in proof.premises], proof.weight, proof.depth) == (shown, 6, 2)
    assert language.prove("→", "[5, x]", premises=False).weight == 6


def test_an_equality_shows_its_call(carrier):
    proof = paper("n = !length(a ...)    [b, e ...] = [a ...] / [a ...] → n").prove("→", "[x, y]")
    assert [premise.conclusion for premise in proof.premises] == ["2 = !length(x, y)", "[x, y] = [x, y]"]


def test_the_lightest_instance_is_shown_even_from_the_memo(carrier):
    lightest = "(a ≠ 9) ... / [b ..., 0, a ...] ⇒ 0"
    language = paper(lightest, "e ⇒ b    e ⇒ b    n > 0    e + !min(n, 1) → a / e + n → b", "e + 0 → 0")
    proof = language.prove("→", "[0, 1, 0, 2] + 300")
    assert {tuple(p.conclusion for p in node.premises) for node in proof.walk() if node.rule == "R1"} == {
        ("2 ≠ 9",)
    }


@pytest.mark.parametrize(
    ("rules", "functions", "message"),
    [
        (["not a ok / a ok"], "", "through the not of R1, so"),
        (["not a no / a ok", "1 no / 0 no", "0 ok / 1 no"], "", "the not of R1, by way of R2 and R3,"),
        (["f(a) = 1 / a ok"], "f : e -> e\nf(a) = 0 where a ok\nf(a) = 1", "the where of f, by way of R1,"),
    ],
)
def test_a_goal_may_not_depend_on_its_own_failure(carrier, rules, functions, message):
    with pytest.raises(algt_logic.SpecError, match=message) as refusal:
        paper(*rules, functions=functions).prove("ok", "0")
    assert [found.code for found in refusal.value.diagnostics] == ["self-dependence"]


def test_a_waiting_test_counts_even_if_its_goal_is_remembered(carrier):
    rules = [
        "a ≠ 1 / 0 ok",
        "0 ok / n ⇒ 0",
        "n > 0    !min(n, 1) ⇒ a / n ⇒ 0",
        "n ⇒ a / n → 0",
        "not n ⇒ _ / n → 1",
    ]
    with pytest.raises(algt_logic.LimitError):
        paper(*rules).prove("→", "500")


@pytest.mark.parametrize(("term", "expected"), [("0", "1"), ("1", LIMIT), ("x", "2")])
def test_a_clause_counts_only_if_those_before_it_fail_for_sure(carrier, term, expected):
    language = paper("0 ok", "a ≠ 1 / n ok", functions="f : e -> e\nf(e) = 1 where e ok\nf(e) = 2")
    assert result(lambda: language.apply("f", term)) == expected


def test_an_export_raises_where_a_test_still_waits(tmp_path):
    export = Export(paper("a ≠ 1 / n ok")._bench, tmp_path)
    export.expect("holds(ok, [1])", "needs_guess")
    export.check()


def test_a_loop_below_a_negation_is_only_a_failure(carrier):
    assert paper("a no / a no", "not a no / a ok").prove("ok", "0").rule == "R2"


def test_a_long_list_costs_no_stack_of_pythons(carrier):
    numbers = ", ".join(map(str, range(20_000)))
    proof = paper("(n ≥ 0) ... / [n ...] → !plus(n ...)").prove("→", f"[{numbers}]")
    assert (str(proof.outputs[0]), len(proof.premises)) == (str(sum(range(20_000))), 20_000)
