"""Relations with many results: in both notations, on cycles, without end, and exported."""

import json
from itertools import islice

import fixed_points
import pytest
from exported import Export
from languages import spec
from papers import paper_text

import algt_logic

WALK = ["n → !plus(n, 1)", "n → !plus(n, 2)"]
CLOSURES = {
    "from the left": ["e ⇒ e", "e ⇒ a    a → b / e ⇒ b"],
    "from the right": ["e ⇒ e", "e → a    a ⇒ b / e ⇒ b"],
    "by transitivity": ["e ⇒ e", "e → a / e ⇒ a", "e ⇒ a    a ⇒ b / e ⇒ b"],
}
SUMS = spec(
    'e ::= "(" e "+" e ")" | Number',
    "(→) : e (in), e (many)\n(→*) : e (in), e (many)\n(⇓) : e (in), e (out)\n(first) : e (in), e (out)",
    [
        '"(" (a : Number) "+" (b : Number) ")" → a',
        '"(" (a : Number) "+" (b : Number) ")" → !plus(a, b)',
        "e0 → e1 / e[e0] → e[e1]",
        "e →* e",
        "e →* a\ta → b / e →* b",
        "e →* (n : Number) / e ⇓ n",
        "e0 → e1 / e[e0] first e1",
    ],
)


def many_text(*rules, **sections):
    """→ and ⇒ have many results, and ⇓ promises one."""
    return paper_text(*rules, **sections).replace("e (in), e (out)", "e (in), e (many)")


def many(*rules, **sections):
    return algt_logic.loads(many_text(*rules, **sections))


def results(language, relation, *inputs, most=None, **options):
    proofs = islice(language.prove_all(relation, *inputs, **options), most)
    return [", ".join(map(str, proof.outputs)) for proof in proofs]


def ring(size, *jumps):
    return [f"n → !mod(!plus(n, {jump}), {size})" for jump in jumps]


@pytest.mark.parametrize("kind", fixed_points.KINDS)
def test_random_rules_agree_with_a_naive_fixed_point(carrier, kind):
    seen = fixed_points.run(kind, range(1, 4))
    assert sum(seen[what] for what in ("end with 2 results", "query complete", "property counterexample")), (
        seen
    )


def test_each_result_comes_once_with_its_lightest_proof(carrier):
    language = many("n > 0    n > 0 / n → 7", "n > 0 / n → 8", "n → 7", "n > 0 / n → 6")
    assert [(str(p.outputs[0]), p.rule, p.weight) for p in language.prove_all("→", "1")] == [
        *[("7", "R3", 1), ("8", "R2", 2), ("6", "R4", 2)]
    ]
    assert language.prove("→", "1").rule == "R3"


@pytest.mark.parametrize("more", [[], ["e → a / e → a"]], ids=["forwards", "by tables"])
def test_results_that_differ_in_bound_names_are_one(carrier, more):
    language = many("[a, b] → a", "0 < 1 / [a, b] → b", *more)
    assert results(language, "→", "[fun p . p, fun q . q]") == ["fun p . p"]


@pytest.mark.parametrize("closure", CLOSURES)
def test_a_closure_ends_on_cycles(carrier, closure):
    language = many(*ring(12, 4, 6), *CLOSURES[closure])
    assert sorted(map(int, results(language, "⇒", "1"))) == [1, 3, 5, 7, 9, 11]


@pytest.mark.parametrize("closure", CLOSURES)
def test_an_endless_closure_streams(carrier, closure):
    found = results(many(*WALK, *CLOSURES[closure]), "⇒", "0", most=7, premises=False)
    assert sorted(map(int, found)) == list(range(7))


def test_a_goal_without_outputs_is_proved_in_an_endless_space(carrier):
    language = many(*WALK, *CLOSURES["from the left"], "e ⇒ 41 / e ok", "e ⇒ x / e no")
    assert language.prove("ok", "0").weight == 2 + 2 * 21
    with pytest.raises(algt_logic.LimitError, match="ran out of time"):
        language.prove("no", "0", timeout=0.5)


@pytest.mark.parametrize(
    ("rules", "bound"),
    [
        (["0 ⇒ 1", "0 ⇓ v / 0 ⇒ v", "!plus(n, 1) ⇓ v / n ⇓ v"], {"timeout": 2}),
        (["n ⇒ !plus(n, 1)", "!plus(n, 1) ⇒ a / n ⇒ a"], {"max_memory": 2e6}),
    ],
    ids=["an endless premise", "an endless descent"],
)
def test_what_was_found_comes_before_the_limit(carrier, rules, bound):
    found = []
    with pytest.raises(algt_logic.LimitError):
        found.extend(many(*rules).prove_all("⇒", "0", premises=False, **bound))
    assert str(found[0].outputs[0]) == "1"


def test_a_dense_cycle_takes_no_exponential_time(carrier):
    """Cutting each loop would go along every path that repeats no state."""
    steps = ring(40, 1, 7, 11, 23)
    language = many(*steps, "39 ⇓ 0", "n → a    a ⇓ v / n ⇓ v", "n → a    a ok / n ok")
    assert str(language.prove("⇓", "0").outputs[0]) == "0"
    with pytest.raises(algt_logic.NoProofError) as failure:
        language.prove("ok", "0")
    assert failure.value.explanation.cause == "loop"


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (["1 → 2", "1 → 3", "e → n / e ⇓ n"], "divergent"),
        (["1 → 2", "1 → 3", "e → n / e ⇓ 0"], "0"),
        ([*WALK, *CLOSURES["from the left"], "e ⇒ n / e ⇓ n"], "divergent"),
        # 2 and 3 lie on a cycle with two ways out, so they are divergent, and 1 cannot use them.
        (["1 → 2", "2 → 3", "3 → 2", "2 → [4]", "3 → [5]", "[n] ⇓ n", "e → a    a ⇓ v / e ⇓ v"], "failed"),
        (
            ["1 → 2", "1 → [6]", "2 → 3", "3 → 2", "2 → [4]", "3 → [5]", "[n] ⇓ n", "e → a    a ⇓ v / e ⇓ v"],
            "6",
        ),
        (["1 → 2", "2 → 1", "1 → [4]", "2 → [5]", "[n] ⇓ n", "e → a    a ⇓ v / e ⇓ v"], "divergent"),
        (["1 → 2", "2 → 1", "1 → [4]", "2 → [4]", "[n] ⇓ n", "e → a    a ⇓ v / e ⇓ v"], "4"),
    ],
)
def test_a_promise_of_one_result_covers_all_the_results_of_a_premise(cli, tmp_path, rules, expected):
    (tmp_path / "m.language").write_text(many_text(*rules), encoding="utf-8")
    record = json.loads(cli("prove", tmp_path / "m.language", "-r", "⇓", "1", "--format", "json").out)
    assert record.get("outputs", [record["status"]]) == [expected]
    assert ("divergent_premises" in record) == (expected in ("failed", "6"))


def test_a_function_takes_the_lightest_result_of_its_where(carrier):
    functions = "f : e -> e\nf(e) = a where e → a"
    for more in ([], ["e → a / e → a"]):
        assert str(many("0 < 1 / e → 5", "e → 9", *more, functions=functions).apply("f", "1")) == "9"


def test_each_element_goes_through_its_own_results(carrier):
    language = many(*WALK, "(a → b) ... / [a ...] ⇒ [b ...]")
    assert results(language, "⇒", "[0, 10]") == ["[1, 11]", "[1, 12]", "[2, 11]", "[2, 12]"]


def test_an_algt_context_takes_every_hole_for_many_results(carrier):
    language = algt_logic.loads(SUMS)
    found = {text.replace(" ", "") for text in results(language, "→", "((1+2)+(3+4))")}
    assert found == {"(1+(3+4))", "(3+(3+4))", "((1+2)+3)", "((1+2)+7)"}
    assert len(results(language, "→*", "((1+2)+(3+4))")) == 15


def test_an_algt_context_keeps_its_first_hole_for_one_result(carrier):
    language = algt_logic.loads(SUMS)
    assert str(language.prove("first", "((1+0)+(3+4))").outputs[0]) == "1"
    with pytest.raises(algt_logic.DivergenceError):
        language.prove("first", "((1+2)+(3+0))")


def test_an_export_gives_the_same_results_in_the_same_order(tmp_path):
    export = Export(algt_logic.loads(SUMS)._bench, tmp_path)
    for relation in export.bench.spec.relations.values():
        for text in ("((1+2)+(3+4))", "((1+0)+(3+4))", "(1+0)", "1"):
            export.expect_proof(relation, [export.bench.parser.try_parse(text, "e")])
    export.check()


def test_an_export_streams(tmp_path):
    export = Export(many(*WALK, *CLOSURES["from the left"])._bench, tmp_path)
    export.expect("limit(4, (holds(⇒, [0, Answer]), once(holds(⇒, [Answer, _]))))", "[0, 1, 2, 3]")
    export.check()


def test_a_query_lists_the_results_and_knows_when_it_is_done(carrier):
    language = many(*ring(6, 2), *CLOSURES["by transitivity"])
    answers = language.query("⇒", "1", "?n")
    assert (sorted(str(answer.bindings["n"]) for answer in answers), answers.exhausted) == (
        ["1", "3", "5"],
        True,
    )
    (answer,) = language.query("⇒", "1", "5", proofs=True)
    assert answer.proof.conclusion == "1 ⇒ 5"
    assert len(list(many(*WALK, *CLOSURES["from the left"]).query("⇒", "0", "?n", limit=5))) == 5


def test_a_property_is_refuted_among_endless_instances(carrier):
    language = many(
        *WALK, *CLOSURES["from the left"], properties=["n ⇒ m / m < !plus(n, 9)", "n ⇒ m / m ≥ n"]
    )
    assert language.test("P1", runs=5, seed=0)[0].status == "counterexample"
    assert language.test("P2", runs=2, seed=0)[0].status == "inconclusive"


@pytest.mark.parametrize(("rule", "status"), [("[a, b] → a", "passed"), ("[a, b] → b", "counterexample")])
def test_confluence_can_be_stated(carrier, rule, status):
    rules = ["[a, b] → a", rule, "a → b / C[a] → C[b]", *CLOSURES["from the left"]]
    language = many(*rules, properties=["e → a    e → b / a ⇒ e' and b ⇒ e'"])
    assert language.test(runs=40, seed=0)[0].status == status


def test_check_warns_only_of_a_promise_that_is_broken(carrier):
    found = many(*WALK, "e → n / e ⇓ n").check()
    assert [one.span.text for one in found if one.code == "overlapping-rules"] == ["R3"]


def test_many_survives_an_export_as_a_language(carrier):
    assert "(→*)    : e (in), e (many)" in algt_logic.loads(
        SUMS, "Relation Changes\n===\nCopy (⇓) as (v)"
    ).export("language")


class TestTheCommand:
    @pytest.fixture
    def prove(self, cli, tmp_path):
        path = tmp_path / "m.language"
        path.write_text(many_text(*WALK, *CLOSURES["from the left"]), encoding="utf-8")
        return lambda *arguments: cli("prove", path, *arguments)

    def test_it_says_when_there_are_no_more(self, prove):
        assert prove("-r", "→", "0", "--no-proof") == (0, "0 → 1\n0 → 2\n", "2 results; no more exist\n")

    def test_n_bounds_the_results(self, prove):
        code, out, err = prove("-r", "⇒", "0", "-n", 3, "--format", "json")
        assert [json.loads(line)["outputs"] for line in out.splitlines()] == [["0"], ["1"], ["2"]]
        assert (code, err) == (0, "3 results; stopped at the limit of -n 3\n")

    @pytest.mark.parametrize("bound", [("--timeout", "1.5"), ("--max-memory", "8M")])
    def test_a_limit_follows_what_was_found(self, prove, bound):
        code, out, _ = prove("-r", "⇒", "0", "--no-proof", "--format", "json", *bound)
        *found, last = (json.loads(line)["status"] for line in out.splitlines())
        assert (code, set(found), last) == (4, {"proved"}, "limit")

    def test_no_result_is_explained(self, prove):
        code, out, _ = prove("-r", "→", "x")
        assert (code, out.splitlines()[0]) == (1, "no proof: x → ?")

    def test_stats_count_what_tables_do(self, prove):
        out = prove("-r", "⇒", "0", "-n", 3, "--no-proof", "--stats").out
        assert out.count("attempts") == 1 and "R4" in out

    def test_a_picture_has_each_proof(self, prove):
        assert prove("-r", "→", "0", "--format", "latex").out.count(r"\inferrule") == 2
