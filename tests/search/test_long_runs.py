"""Long runs in little room. A search that kept each step, or looked each up, would run out of memory."""

import pytest
from languages import IMP, TWICE, spec
from papers import paper

import algt_logic
from benchmarks import programs

WHILE = (
    spec(
        'c ::= "tick" | "spin" | "again" c | c1\nc1 ::= "(" c ";" c ")"',
        "(⇓) : c (in), Number (in), Number (out)",
        [
            "tick ⇓ n, !plus(n, 1)",
            "spin ⇓ m, n / spin ⇓ m, n",
            "a ⇓ k, m    b ⇓ m, n / (a ; b) ⇓ k, n",
        ],
    )
    + " Metavariables\n=====\na, b : c\nk, m, n : Number\n"
)


def test_a_loop_keeps_no_frames(carrier):
    text = programs.loop(50_000, programs.SOURCE)
    proof = algt_logic.loads(IMP).prove("⇒", text, premises=False, max_memory=3e6)
    assert (str(proof.outputs[0]), proof.weight, proof.depth) == ("n ↦ 0, s ↦ 1250025000, ∅", 250_005, 50_004)


def test_a_recursion_keeps_no_values_that_it_is_done_with(carrier):
    text = programs.list_sum(1000, programs.SOURCE)
    assert str(algt_logic.load("ml").prove("⇓", text, premises=False, max_memory=2e7).outputs[0]) == "500500"


def test_repeated_goals_are_remembered_without_their_premises(carrier):
    proof = algt_logic.loads(TWICE).prove("=>", "S " * 80 + "A", premises=False)
    assert (str(proof.outputs[0]), proof.weight, proof.depth) == (str(2**80), 2**81 - 1, 81)


def test_so_are_repeated_failures(carrier):
    language = paper("a ok    0 = 1 / [a] ok", "[] = []    a ok / [a] ok")
    with pytest.raises(algt_logic.NoProofError):
        language.prove("ok", "[" * 60 + "0" + "]" * 60, premises=False)


@pytest.mark.parametrize("premises", [True, False])
def test_a_long_program_before_an_endless_loop(carrier, premises):
    with pytest.raises(algt_logic.NoProofError) as failure:
        algt_logic.loads(IMP).prove(
            "⇒", programs.endless(3000, programs.SOURCE), premises=premises, max_memory=4e7
        )
    assert failure.value.explanation.cause == "loop"


def test_the_same_in_paper_notation(carrier):
    with pytest.raises(algt_logic.NoProofError) as failure:
        algt_logic.loads(WHILE).prove("⇓", "(tick ; " * 3000 + "spin" + ")" * 3000, "0", max_memory=4e7)
    assert failure.value.explanation.cause == "loop"


@pytest.mark.parametrize("length", [2, 1500])
def test_a_cycle_through_a_wide_goal_is_settled_as_one(carrier, length):
    """Both goals have both results. Settled by itself, 0 would fail, and leave the list one result."""
    language = paper(
        "0 ⇓ v / 0 ⇓ v",
        "0 ⇓ 1",
        f"zeros({length}) ⇓ v / 0 ⇓ v",
        "0 ⇓ v / [0, e ...] ⇓ v",
        "[0, e ...] ⇓ 2",
        functions="zeros : Number -> e\nzeros(0) = []\n"
        "zeros(n) = [0, e ...] where [e ...] = zeros(!min(n, 1))",
    )
    with pytest.raises(algt_logic.DivergenceError):
        language.prove("⇓", f"[{', '.join('0' * length)}]")


def test_a_space_goes_on_after_a_state_that_needs_tables(carrier):
    language = paper("n < 400 / n → !plus(n, 1)", "n > 1 / n → !min(n, 2)", "300 → a / 300 → a")
    steps = language.trace("→", "0", branches=True).steps
    found = {(step.source, step.target, str(step.terms[0])) for step in steps}
    assert len(steps) == len(found)
    assert found == {(n, n + 1, str(n + 1)) for n in range(400)} | {
        (n, n - 2, str(n - 2)) for n in range(2, 401)
    }
