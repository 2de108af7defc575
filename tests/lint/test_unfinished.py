"""An analysis that runs out of room costs no other finding, claims nothing more, and is named in a note."""

import pytest
from front_end import load

import algt_logic
from algt_logic.lint import dead_choices, function_warnings
from algt_logic.lint.check import check_spec
from algt_logic.lint.domains import interpreter, suspects
from algt_logic.lint.domains.budget import OverBudgetError
from algt_logic.lint.function_profile import profile_function
from algt_logic.lint.inspection import Inspection
from algt_logic.search.prover import Prover
from algt_logic.search.runner import Limit, Runner, StoppedError
from algt_logic.support.errors import EngineError

SPEC = """Syntax
===
e ::= Number | "big" Number | "T" | "F"
op ::= "=" | "=="
Functions
===
square : Number -> Number -> Number
square(0, n) = n
square(k, n) = square(!min(k, 1), !mul(n, n))
partial : e -> e
partial("T") = "F"
Relations
===
(→) : e (in), e (out)
(⇒) : e (in), e (out)
Rules
===
--- [A]
"T" → 1

--- [B]
"T" → 2

--- [C]
"F" ⇒ 1

--- [D]
"F" ⇒ 2
"""
HUGE_OUTPUTS = '\n--- [Huge]\n"big" n → square(20, !plus(n, 3))\n\n--- [Small]\n"big" n → 0\n'
RUNAWAY = '\n"big" !plus(n, 1) → a\n--- [On]\n"big" n → a\n\n--- [Off]\n"big" n → 0\n'
CODES = ["dead-choice", "partial-function", "overlapping-rules", "overlapping-rules"]
OUT_OF_ROOM = {
    OverBudgetError(): "it ran out of steps",
    RecursionError(): "the terms nest too deeply",
    MemoryError(): "it ran out of memory",
    StoppedError(Limit("time", 1, ())): "a proof ran out of time",
}


def checked(text):
    spec = load(text)
    diagnostics, omission = check_spec(spec, Prover(Runner(spec, text)))
    return [found.code for found in diagnostics], omission


def test_a_finished_check_has_no_note():
    assert checked(SPEC) == (CODES, None)


@pytest.mark.parametrize("rules", [HUGE_OUTPUTS, RUNAWAY])
def test_goals_that_run_out_of_memory_cost_no_other_goal(rules):
    codes, omission = checked(SPEC + rules)
    assert codes[:4] == CODES
    assert omission == "did not finish the search for overlapping rules in (→): a proof ran out of memory"


def test_a_note_changes_no_exit_code(cli, tmp_path):
    path = tmp_path / "runaway.language"
    path.write_text(
        'Syntax\n===\ne ::= "big" Number | Number\nRelations\n===\n(→) : e (in), e (out)\nRules\n==='
        + RUNAWAY,
        "utf-8",
    )
    note = "did not finish the search for overlapping rules in (→): a proof ran out of memory"
    assert cli("check", path, "--strict") == (0, "0 errors, 0 warnings\n", f"note: {note}\n")
    with pytest.warns(RuntimeWarning, match="did not finish"):
        assert algt_logic.load(path).check() == ()


def test_prolog_dying_on_one_relation_costs_no_other(monkeypatch):
    divergences = Prover.divergences

    def dying(prover, relation, *rest):
        if relation.symbol == "→":
            raise EngineError("SWI-Prolog died")
        return divergences(prover, relation, *rest)

    monkeypatch.setattr(Prover, "divergences", dying)
    assert checked(SPEC) == (CODES[:3], "skipped the search for overlapping rules: SWI-Prolog died")


@pytest.mark.parametrize("problem", OUT_OF_ROOM, ids=repr)
def test_an_analysis_keeps_what_it_had_found(problem):
    def analysis(_):
        yield "first"
        raise problem

    inspection = Inspection(load(SPEC), None)
    assert inspection.run("slips", analysis) == ["first"]
    assert inspection.unfinished.notes() == [f"did not finish the search for slips: {OUT_OF_ROOM[problem]}"]


MUTUAL = """Syntax
===
n ::= "Z" | "S" n
Functions
===
even : n -> n
even("Z") = "Z"
even("S" a) = odd(a)
odd : n -> n
odd("Z") = "S" "Z"
odd("S" a) = even(a)
half : n -> n
half(a) = odd(a)
"""


@pytest.mark.parametrize("problem", OUT_OF_ROOM, ids=repr)
@pytest.mark.parametrize("moment", range(1, 4))
def test_a_cut_fixed_point_leads_to_no_claim(monkeypatch, problem, moment):
    run_clauses, calls = interpreter.Interpreter._run_clauses, []

    def cut(*arguments):
        calls.append(arguments)
        if len(calls) == moment:
            raise problem
        return run_clauses(*arguments)

    monkeypatch.setattr(interpreter.Interpreter, "_run_clauses", cut)
    assert checked(MUTUAL) == (
        [],
        f"did not finish the search for mistakes in functions in even: {OUT_OF_ROOM[problem]}",
    )


def test_no_budget_leads_to_a_false_claim(monkeypatch):
    monkeypatch.setattr(function_warnings, "_STEPS_AT_LEAST", 0)
    notes = set()
    for steps in range(0, 400, 3):
        monkeypatch.setattr(function_warnings, "STEPS_PER_FUNCTION", steps)
        codes, omission = checked(MUTUAL)
        assert codes == []
        notes.add(omission)
    assert {
        None,
        "did not finish the search for mistakes in functions in even, odd and half: it ran out of steps",
    } < notes


def test_choices_that_were_not_compared(monkeypatch):
    monkeypatch.setattr(dead_choices, "_STEPS_PER_GRAMMAR", 0)
    assert checked(SPEC) == (
        CODES[1:],
        "did not finish the search for dead choices in op: it ran out of steps",
    )


def test_rules_that_were_not_compared(monkeypatch):
    monkeypatch.setattr(suspects, "_MOST_PAIRS", 1)
    assert checked(SPEC) == (
        CODES[:3],
        "did not finish the search for overlapping rules in (⇒): it ran out of steps",
    )


def test_no_profile_of_a_function_that_is_too_deep(monkeypatch):
    def too_deep(*_):
        raise RecursionError

    monkeypatch.setattr(interpreter.Interpreter, "_run_clauses", too_deep)
    spec = load(MUTUAL)
    assert profile_function(spec, spec.functions["half"]) is None
