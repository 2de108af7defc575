"""The search for counterexamples, through the API and the command line."""

import json
import shlex
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import algt_logic
from benchmarks.mutants import load_mutants

PAIRS = Path(__file__).parents[2] / "benchmarks" / "specs" / "pairs.language"
FAULTS = load_mutants(PAIRS, PAIRS.with_suffix(".json"))
SMALL = """
 Syntax
========

nat ::= "S" nat | "Z"
bit ::= "On" | "Off"
num ::= Number
box ::= "[" box "]" | bit

 Functions
===========

add : nat -> nat -> nat
add("Z", b) = b
add("S" a, b) = "S" add(a, b)

pred : nat -> nat
pred("S" a) = a

flip : bit -> bit
flip("On") = "Off"
flip("Off") = "On"

 Relations
===========

(even) : nat (in)
(never) : nat (in)
(grows) : nat (in)
(slow) : nat (in)
(squares) : num (in)
(pick) : bit (in), bit (out)
(peel) : box (in), box (out)

 Rules
=======

------------ [Zero]
 (even) "Z"

 (even) n
-------------------- [Two]
 (even) "S" ("S" n)

 (grows) "S" n
--------------- [Grow]
 (grows) n

------------ [Quick]
 (slow) "Z"

 (grows) n
-------------- [Slow]
 (slow) "S" n

 (squares) !plus(2, !mul(n, n))
-------------------------------- [Square]
 (squares) n

------------- [Keep]
 b pick b

----------------- [Drop]
 "On" pick "Off"

---------------------- [Peel]
 "[" b "]" peel b

 Properties
============

------------------------------- [Commutes]
 add(a, b) = add(b, a) : nat

------------------------- [Absorbs]
 add(a, b) = a : nat

 (even) a    (even) b
---------------------- [EvenSum]
 (even) add(a, b)

 (even) a
------------------------------ [HasPred]
 "S" pred(a) = a : nat

------------------------------ [Involution]
 flip(flip(b)) = b : bit

 (never) n
----------- [Vacuous]
 (even) n

 (grows) n
----------- [Runaway]
 (even) n

------------- [Undecided]
 (grows) n

------------- [Sometimes]
 (slow) n

------------------------------- [Second]
 (grows) n | n = n : nat

--------------- [Squares]
 (squares) n

------------- [Picks]
 a pick b

------------- [Closed]
 (even) "S" "Z"

 a peel b
------------- [Same]
 b peel b

 a peel c[(b:bit)]
------------------- [Inside]
 a peel d["On"]

 !mod(n, 7) = 5 : num
------------------------- [Numbers]
 !div(n, 100) = 0 : num
"""


@pytest.fixture
def small(carrier):
    return algt_logic.loads(SMALL)


@pytest.fixture
def spec(tmp_path):
    path = tmp_path / "small spec.language"
    path.write_text(SMALL, "utf-8")
    return path


def texts(report):
    return {name: str(term) for name, term in report.counterexample.items()}


@pytest.mark.parametrize(
    ("name", "inputs", "reason"),
    [
        ("Absorbs", {"a": "Z", "b": "S Z"}, "`S Z` is not `Z`"),
        ("HasPred", {"a": "Z"}, "pred has no clause for `pred(Z)`"),
        ("Picks", {"a": "On"}, "fails through divergence"),
        ("Closed", {}, "no rule of even"),
        ("Same", {"a": "[On]"}, "[On] peel On"),
        ("Inside", {"a": "[[Off]]"}, "`Off` to be `On`"),
        ("Numbers", {"n": "-2"}, "`-1` is not `0`"),
    ],
)
def test_the_least_counterexample_comes_with_its_reason(small, name, inputs, reason):
    (report,) = small.test(name, seed=1)
    assert (report.status, texts(report)) == ("counterexample", inputs)
    assert reason in str(report)


@pytest.mark.parametrize("name", ["Commutes", "EvenSum", "Second", "Sometimes"])
def test_true_properties_pass_even_if_some_runs_never_end(small, name):
    (report,) = small.test(name, seed=1, runs=6)
    assert (report.status, report.tried, report.counterexample) == ("passed", 6, None)


@pytest.mark.parametrize("name", ["Vacuous", "Runaway", "Undecided", "Squares"])
def test_a_property_that_never_held_is_inconclusive(small, name):
    (report,) = small.test(name, seed=1, runs=3)
    assert report.status == "inconclusive"
    assert not report


def test_a_finite_search_ends_by_itself(small):
    (report,) = small.test("Involution", time=3600)
    assert (report.status, report.tried, report.to_json()["exhaustive"]) == ("passed", 2, True)


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.fault)
def test_planted_faults_are_found_and_shrunk(fault):
    faulty = algt_logic.loads(fault.text)
    name = "Progress" if "never evaluated" in fault.fault else "Preservation"
    (report,) = faulty.test(name, seed=1, runs=5000)
    term = report.counterexample["a"]
    assert len(term.tokens) < 100
    assert faulty.test(name, examples=[term])[0].status == "counterexample"
    assert algt_logic.load(PAIRS).test(name, examples=[term])[0].status != "counterexample"


def test_most_inputs_meet_the_premises(stfl):
    for report in stfl.test(seed=1, runs=300):
        assert report.status == "passed"
        assert report.satisfied > 200


def test_results_do_not_depend_on_where_batches_run(stfl):
    def outcome(**where):
        return stfl.test("Preservation", seed=5, runs=350, coverage=True, **where)[0].to_json()

    with ThreadPoolExecutor(2) as threads:
        assert outcome() == outcome(executor=threads) == outcome(jobs=2)


def test_one_line_fails_with_the_report(small):
    small.assert_properties("Involution")
    with pytest.raises(AssertionError) as failed:
        small.assert_properties("Involution", "Absorbs", "Vacuous", seed=1)
    assert isinstance(failed.value, algt_logic.PropertyError)
    assert str(failed.value) == "\n\n".join(map(str, small.test("Absorbs", "Vacuous", seed=1)))


def test_examples_are_checked_as_given(small):
    (report,) = small.test("Absorbs", examples=[("Z", "Z"), ("S Z", small.parse("S S Z"))])
    assert (report.tried, report.seed, texts(report)) == (2, None, {"a": "S Z", "b": "S S Z"})
    assert small.test("Second", examples=["S Z"])[0].status == "passed"
    assert small.test("HasPred", examples=["S Z"])[0].status == "inconclusive"


def test_a_deep_example(small):
    assert small.test("HasPred", examples=["S " * 20_000 + "Z"])[0].status == "passed"


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        (["Absorb"], {}, "did you mean Absorbs"),
        ([], {"runs": 0}, "runs is 0"),
        ([], {"time": -1}, "time is -1"),
        ([], {"seed": "x"}, "seed is 'x'"),
        ([], {"examples": [], "runs": 1}, "take no runs"),
        (["Same"], {"examples": [3]}, "not int"),
        (["Absorbs"], {"examples": ["Z"]}, "takes 2 terms"),
    ],
)
def test_bad_requests(small, names, options, message):
    with pytest.raises(algt_logic.UsageError, match=message):
        small.test(*names, **options)


def test_a_spec_without_properties_does_not_pass():
    with pytest.raises(algt_logic.UsageError, match="no properties"):
        algt_logic.loads(SMALL.split(" Properties")[0]).test()


@pytest.mark.parametrize(
    ("names", "code"), [(["Involution"], 0), (["Involution", "Vacuous"], 4), (["Vacuous", "Absorbs"], 1)]
)
def test_exit_codes(cli, spec, names, code):
    assert cli("test", spec, *(f"--property={name}" for name in names)).code == code


def test_the_printed_command_repeats_the_report(cli, tmp_path):
    path = FAULTS[2].write(tmp_path / "a fault.language")
    first = cli("test", path, "-p", "Preservation", "--seed", 3, "--time", 3600)
    command = shlex.split(first.out.split("Repeat with: ")[1])
    assert first.code == 1
    assert cli(*command[1:]) == first


def test_json(cli, spec):
    record = json.loads(cli("test", spec, "-p", "HasPred", "--seed", 7, "--format", "json").out)
    expected = {"version": 1, "property": "HasPred", "status": "counterexample", "tried": 1, "satisfied": 1}
    assert record.items() >= {**expected, "seed": 7, "counterexample": {"a": "Z"}}.items()
    assert (record["premises"][0][0]["rule"], record["alternatives"][0]["cause"]) == ("Zero", "no-clause")


def test_a_bad_line_does_not_stop_the_rest(cli, spec, tmp_path):
    path = tmp_path / "examples"
    path.write_text("Z\tZ\nZ\tQ\nZ\nS Z\tS Z\n")
    ran = cli("test", spec, "-p", "Absorbs", "--file", path, "--lines")
    assert ran.code == 2
    assert "examples:2:" in ran.err
    assert "examples:3: error: Absorbs needs a and b, parted by tabs" in ran.err
    assert "a = S Z\n  b = S Z" in ran.out


def test_coverage_counts_only_the_checks(cli, spec, tmp_path):
    path = tmp_path / "example"
    path.write_text("On\n")
    out = cli("test", spec, "-p", "Involution", "--file", path, "--coverage").out
    assert "2 of 14 rules and function clauses were used" in out
    assert "clause 1 of pred (line 18)" in out
    assert "of flip" not in out


def test_progress_shows_on_a_terminal_only(cli, monkeypatch):
    arguments = ("test", "stfl.language", "-p", "Progress", "--runs", 200)
    assert cli(*arguments).err == ""
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert "Progress [###" in cli(*arguments).err
