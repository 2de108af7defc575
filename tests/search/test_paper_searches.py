"""Explanations, traces, queries and property tests on specs in paper notation."""

from itertools import islice

import pytest
from papers import RELATIONS, paper, paper_text

import algt_logic

ADD = ["m + n ⇒ !plus(m, n)", "a ⇒ b / E[a] → E[b]"]


@pytest.mark.parametrize(
    ("rules", "term", "message"),
    [
        (["[a ..., n] → n"], "[1, x]", "R1 needs `[1, x]` to be `[a ..., n]`"),
        (["[a ..., n, b ...] + n → n"], "[1] + 2", "to be `[a ..., n, b ...] + n` with `2` for n"),
        (["<a + b ...> → b"], "<1 + 2, 1 + 3>", "both uses of b to be the same, and they are `2` and `3`"),
        (["[v] → 0"], "[1 + 1]", "R1 needs `1 + 1` to be of form v"),
        (
            ["[a ...] + [b ...] → [a + b ...]"],
            "[1] + []",
            "`a + b ...`, but a ... has 1 element and b ... has 0 elements",
        ),
        (
            ["(a ≠ b) ... / [a ...] + [b ...] → 0"],
            "[1] + []",
            "but a ... has 1 element and b ... has 0 elements",
        ),
        (["(m < n) ... / [m ...] + n → 0"], "[1, 5, 7] + 3", "the side condition of R1 is false: `5 < 3`"),
        (["!distinct(a ..., 1) / [a ...] → 0"], "[x, 1]", "is false: `!distinct(x, 1, 1)`"),
        (["n ⇒ 0", "not a ⇒ b / [a] → 0"], "[4]", "is false: `not 4 ⇒ b`, as R1 proves `4 ⇒ 0`"),
        (["n ⇒ 0", "n ⇒ 1", "not a ⇒ 2 / [a] → 0"], "[4]", "this denies is divergent: R1 and R2 both apply"),
        (
            ["n ⇒ 0", "((a ⇒ b) ...) ... / [[a ...] ...] → 0"],
            "[[1], [2, x]]",
            "R1 needs `x` to be of form Number",
        ),
        (["n ⇒ n", "(a ⇒ b) ... / <a ...> → b"], "<1, 2>", "for `2` to be `1`, and it is `2`"),
        (["[n ...] → [!div(6, n) ...]"], "[1, 0]", "`!div(6, 0)` divides by zero"),
        (['[n ...] → !error("bad", n ...)'], "[1, 0]", "R1 raised an error: bad 1 0"),
        (["[a ...] → <a ...>"], "[]", "R1 needs `∅` to be of form"),
        (["[x, a, e] → !substitute(x, a, e)"], "[x, 1, x := 2]", "would put a tree where that does not fit"),
        (ADD, "[1, 2 + [], x]", "R1 needs `[]` to be of form Number"),
        (ADD, "[1, [2, y]]", "no rule of ⇒ has the shape of `y`"),
    ],
)
def test_a_failure_is_explained_in_the_users_words(carrier, rules, term, message):
    language = paper(*rules)
    for depth in (None, 3):
        with pytest.raises(algt_logic.SearchError) as refusal:
            language.prove("→", term, explain_depth=depth)
        assert message in refusal.value.explanation.message


def test_evaluation_is_stuck_at_the_program_and_not_at_its_store(carrier):
    rules = ["L ⊢ E[m + n] ⇒ E[!plus(m, n)]", "k; L ⊢ E[x] ⇒ E[k]", "L ⊢ v ⇓ v"]
    relations = [f'({sign}) : es (in), e (in), e (out)  Written as "_ ⊢ _ {sign} _"' for sign in "⇒⇓"]
    text = paper_text(*rules, "L ⊢ a ⇒ b   L ⊢ b ⇓ v / L ⊢ a ⇓ v").replace(RELATIONS, "\n".join(relations))
    with pytest.raises(algt_logic.NoProofError) as refusal:
        algt_logic.loads(text).prove("⇓", "1; 2", "p + []")
    assert "evaluation is stuck at `1 + []`" in refusal.value.explanation.message


def test_the_place_of_a_fault_is_found_through_lists_and_contexts(carrier):
    with pytest.raises(algt_logic.NoProofError) as refusal:
        paper(*ADD).prove("→", "[1, [2, 3 + []]]")
    assert refusal.value.explanation.place.text == "[]"


def test_a_list_of_another_length_is_shown_whole(carrier):
    with pytest.raises(algt_logic.NoProofError, match=r"R1 needs `\[1, 2, 3\]` to be `\[a, b\]`"):
        paper("[a, b] → a").prove("→", "[1, 2, 3]")


def test_a_rule_that_applies_twice_is_named_once(carrier):
    with pytest.raises(algt_logic.DivergenceError, match="R1 applies in two ways"):
        paper("C[x] → C[0]").prove("→", "x + y")


@pytest.mark.parametrize(
    ("rules", "start", "ends"),
    [
        (["C[x] → C[0]"], "[x, y + z]", {"[0, 0 + 0]"}),
        (["[a ..., n, b ...] → n"], "[1, x, 2]", {"1", "2"}),
        (
            ["x ⇒ 0", "x ⇒ 1", "(a ⇒ b) ... / <a ...> → [b ...]"],
            "<x, y>",
            {"[0, 0]", "[0, 1]", "[1, 0]", "[1, 1]"},
        ),
    ],
)
def test_a_trace_follows_every_instance(carrier, rules, start, ends):
    trace = paper(*rules).trace("→", start, branches=True)
    assert {str(state[0]) for state in trace.results} == ends


def test_a_state_is_written_as_its_relation_has_it(cli):
    lines = cli("trace", "control", "!(ref[Int] 1)", "2 : Int").out.splitlines()
    assert lines[:2] == ["0   !ref [Int] 1 | 2 : Int", "1 → !«@ 1» | 2 : Int, «1 : Int»   [ERef]"]


def texts(answers, most=None):
    return [" | ".join(map(str, answer.bindings.values())) for answer in islice(answers, most)]


def test_a_query_splits_a_list_in_every_way_and_ends(carrier):
    answers = paper("L ⊢ [M] ⊣ L; M").query("⊢", "?front", "?back", "1; 2")
    assert (sorted(texts(answers)), answers.exhausted) == (["1 | [2]", "1; 2 | []", "∅ | [1, 2]"], True)


@pytest.mark.parametrize(
    ("arguments", "found"),
    [
        (("[?a ..., 2, ?b ...]", "[2, 1, 2]"), ["2, 1 | ∅", "∅ | 1, 2"]),
        (("[1, 2, 1]", "[?a ..., 1]"), ["1, 2"]),
        (("[1, 2, 1, 2]", "[?a ..., ?a ...]"), ["1, 2"]),
        (("[1, x, [2]]", "[?a ..., ?{b:v}, ?c ...]"), ["1, x | [2] | ∅", "∅ | 1 | x, [2]"]),
        (("[1]", "[?a ..., 2]"), []),
    ],
)
def test_a_hole_may_be_a_run_or_of_a_subset(carrier, arguments, found):
    answers = paper("e → e").query("→", *arguments)
    assert (sorted(texts(answers)), answers.exhausted) == (found, True)


def test_an_answer_has_its_runs_filled_in(carrier):
    (answer,) = paper("e → e").query("→", "[?a ..., 3]", "[1, 2, 3]")
    assert str(answer.arguments[0]) == "[1, 2, 3]"


def test_a_query_finds_the_hole_of_a_context(carrier):
    answers = paper("E[0 + v] → E[v]").query("→", "?e", "[1, 2]")
    assert (sorted(texts(answers)), answers.exhausted) == (["0 + [1, 2]", "[0 + 1, 2]", "[1, 0 + 2]"], True)


def test_a_query_keeps_to_subsets_and_negations(carrier):
    answers = paper("v no", "not a no / [a] ok").query("ok", "[?a]")
    assert texts(answers, 1) == ["x"]


def report(*rules, stated):
    return paper(*rules, properties=[stated]).test(seed=1, runs=300, jobs=1)[0]


@pytest.mark.parametrize(
    ("rules", "stated", "smallest"),
    [
        ([], "e = [a ..., n, b ...] / !length(a ...) = 0", {"e": "[0, 0]"}),
        (ADD, "e = v or e → a", {"e": "x"}),
        (ADD, "e → a / a = v and a = n", {"e": "0 + 0 + 0"}),
        (["[a, b ...] ok"], "[a ...] ok", {"a": "∅"}),
        (["[n ...] ok"], "[v] ok", {"v": "[]"}),
        (["n ⇒ n"], "(a ⇒ b) ... / !length(b ...) < 2", {"a": "0, 0"}),
        (["n ok"], "E[0] ok", {"E[_]": "0 + 0"}),
    ],
)
def test_a_counterexample_is_found_and_shrunk(carrier, rules, stated, smallest):
    found = report(*rules, stated=stated)
    assert {name: str(term) for name, term in found.counterexample.items()} == smallest
    assert "fails" in str(found)
    assert found.to_json()["counterexample"] == smallest


@pytest.mark.parametrize(
    ("rules", "stated"),
    [
        (ADD, "e → a / not e = v"),
        (ADD, "e → a / e = E[m + n] and a = E[!plus(m, n)]"),
        (["[a ..., n, b ...] ok"], "e ok / e = [a ..., b, e2 ...] and b = n"),
        (["0 ok"], "n > 0 / a ok"),
    ],
)
def test_what_is_new_in_a_conclusion_may_be_anything(carrier, rules, stated):
    found = report(*rules, stated=stated)
    assert (found.status, found.satisfied > 3) == ("passed", True)


def test_a_counterexample_shows_the_split_that_fails(carrier):
    assert "  E = 0 + □\n" in str(report(stated="e = E[x] / e = x or e = x + a or e = [b ...]"))


def test_an_instance_that_diverges_keeps_a_property_from_passing(carrier):
    found = report("0 ⇒ 0", "x ⇒ 0", "x ⇒ 1", stated="e = [0, x]    e = [a ..., b, a2 ...]    b ⇒ n / n = 0")
    assert found.status == "inconclusive"
