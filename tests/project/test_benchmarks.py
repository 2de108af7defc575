"""The benchmarks at toy sizes: that all contestants answer rightly, and that a wrong answer is caught."""

import json
import os
import sys

import pytest

from benchmarks import HERE, BenchmarkError, racket
from benchmarks.cli import main
from benchmarks.contestants import PEERS, Prover
from benchmarks.faults import median
from benchmarks.hunters import GENERATORS, RedexHunter
from benchmarks.measure import Command, race, run, timed
from benchmarks.mutants import load_mutants
from benchmarks.product import CARRIERS, Product, is_available, json_lines
from benchmarks.programs import SOURCE
from benchmarks.queries import Query, time_query
from benchmarks.report import Target
from benchmarks.speed import Stopwatch, largest_size
from benchmarks.workloads import WORKLOADS

LIMIT = 120
SPECS = {name: HERE / "specs" / f"{name}.language" for name in ("lambda", "imp", "pairs")}
AVAILABLE = [c for c in CARRIERS if is_available(c) and os.environ.get("ALGT_LOGIC_ENGINE", c) == c]


@pytest.fixture(params=AVAILABLE)
def product(request):
    return Product(request.param)


def installed(key):
    if not PEERS[key].is_available():
        (pytest.fail if os.environ.get("ALGT_LOGIC_REQUIRE_TOOLS") == "1" else pytest.skip)(
            f"{key} is missing"
        )
    return PEERS[key]


@pytest.fixture
def redex():
    return installed("redex")


def python(script):
    return Command((sys.executable, "-c", script))


def finishes(contestant, name):
    """Raises on a wrong answer."""
    return Stopwatch(LIMIT, repeats=1).workload(contestant, WORKLOADS[name], 4) is not None


@pytest.mark.parametrize(
    ("name", "program", "answer"),
    [
        ("sum", "1 + 2", "3"),
        ("lets", r"0 + (\x0:Int. x0 + (\x1:Int. x1 + 1) 1) 1", "3"),
        ("loop", "n := 2 ; While n { s := s + n ; n := n - 1 }", "n ↦ 0, s ↦ 3, ∅"),
        ("states", "< 2, 2, 2, 2 >", "81, 216"),
        ("rename", r"(\x. \y. \y. x) y", r"\y1. \y1. y"),
        ("program", "x0 := x1 + 0 * 2 - y ;\nx1 := x2 + 1 * 2 - y", "x0 = 0, x1 = 2, {}"),
        ("endless", "x := 0 ; x := 1 ; While 1 { x := 1 }", "loop"),
    ],
)
def test_workloads_at_size_two(name, program, answer):
    assert (WORKLOADS[name].program(2, SOURCE), WORKLOADS[name].answer(2)) == (program, answer)


@pytest.mark.parametrize("name", WORKLOADS)
def test_the_product_answers(product, name):
    assert finishes(Prover(product, SPECS), name)


@pytest.mark.parametrize(
    ("name", "peer"), [(name, peer) for name, one in WORKLOADS.items() for peer in one.peers]
)
def test_each_peer_answers(name, peer):
    assert finishes(installed(peer), name)


def test_the_command_prints_ratios(product, capsys):
    assert main(["--quick", "--workloads=startup,sum", f"--peers={product.carrier},floor"]) == 0
    report = capsys.readouterr().out
    assert "README command / bare starts" in report
    assert "sum 30 / floor" in report
    assert "not judged: stated for n = 1,000" in report


def test_a_wrong_answer_fails_the_command(product, tmp_path, capsys):
    spec = tmp_path / "wrong.language"
    spec.write_text(SPECS["lambda"].read_text("utf-8").replace("!plus", "!min"), "utf-8")
    assert main(["--quick", "--workloads=sum", f"--peers={product.carrier}", f"--stfl={spec}"]) == 1
    assert "sum 30 should give 465" in capsys.readouterr().err


@pytest.mark.parametrize(("output", "is_right"), [("3", True), ("4", False)])
def test_a_query_answer_is_proved_forwards(output, is_right):
    line = json.dumps({"arguments": ["1 + 2", output], "outputs": ["3"]})
    canned = Product("process", (sys.executable, "-c", f"print({line!r})"))
    query = Query("stfl.language", "→", ("1 + 2", "?n"))
    if is_right:
        assert time_query(canned, query, LIMIT, repeats=1).measured is not None
    else:
        with pytest.raises(BenchmarkError, match="does not hold forwards"):
            time_query(canned, query, LIMIT, repeats=1)


# For each fault of pairs.language, in order, a program that it makes go wrong.
WITNESSES = [
    "(Snd <0, <0, 0>>)",
    "(Fst <0, <0, 0>>)",
    "(Case (Inr Num <0, 0>) Of x . x Or y . 0)",
    "(Case (Inr Num 0) Of x . 0 Or y . <0, 0>)",
    "<0, (Add 0 0)>",
    "((λ x : Num . (λ x : [Num * Num] . x)) 0)",
    "((λ x : Num . (Case (Inl Num 0) Of y . 0 Or z . x)) 0)",
    "((λ x : Num . (Inr Num x)) 0)",
    "(Case (Inl Num <0, 0>) Of x . x Or y . 0)",
]


def goes_wrong(product, spec, term):
    """Whether a term has a type, and then is stuck or steps to a term without that type."""

    def outputs(relation, text):
        result = run(product.json_command("prove", spec, text, f"--relation={relation}", "--no-proof"), LIMIT)
        return json_lines(result, 0, 1)[0].get("outputs")

    type_ = outputs("::", term)
    if type_ is None:
        return False
    step = outputs("→", term)
    return outputs("✓", term) is None if step is None else outputs("::", step[0]) != type_


@pytest.mark.parametrize("index", range(len(WITNESSES)))
def test_each_planted_fault_breaks_soundness(product, tmp_path, index):
    mutants = load_mutants(SPECS["pairs"], SPECS["pairs"].with_suffix(".json"))
    assert len(mutants) == len(WITNESSES)
    assert goes_wrong(product, mutants[index].write(tmp_path / "faulty.language"), WITNESSES[index])
    assert not goes_wrong(product, SPECS["pairs"], WITNESSES[index])


def test_the_spec_and_its_model_have_the_same_faults():
    spec, model = (
        [mutant.fault for mutant in load_mutants(path, path.with_suffix(".json"))]
        for path in (SPECS["pairs"], racket.MODELS / "pairs.rkt")
    )
    assert spec == model


@pytest.mark.parametrize("name", ["pairs", "lists"])
def test_redex_refutes_a_faulty_model(redex, tmp_path, name):
    (tmp_path / "hunt.rkt").write_bytes((racket.MODELS / "hunt.rkt").read_bytes())
    model = racket.MODELS / f"{name}.rkt"
    faulty = load_mutants(model, model.with_suffix(".json"))[0].write(tmp_path / model.name)
    racket.compile_model(faulty)
    assert RedexHunter("enumeration").hunt(faulty, seed=1, seconds=LIMIT) is not None


@pytest.mark.parametrize("generator", GENERATORS)
def test_redex_does_not_refute_the_sound_model(redex, generator):
    model = racket.MODELS / "pairs.rkt"
    racket.compile_model(model)
    assert RedexHunter(generator).hunt(model, seed=1, seconds=1) is None


@pytest.mark.parametrize(
    ("faults", "message"),
    [
        ('[{"fault": "f", "replace": "z", "with": ""}]', "0 times"),
        ('[{"fault": "f", "replace": "a", "with": ""}]', "2 times"),
        ('[{"fault": "f"}]', "must list objects"),
        ("not JSON", "must list objects"),
    ],
)
def test_a_fault_must_name_one_place(tmp_path, faults, message):
    (tmp_path / "base").write_text("a b a")
    (tmp_path / "faults").write_text(faults)
    with pytest.raises(BenchmarkError, match=message):
        load_mutants(tmp_path / "base", tmp_path / "faults")


@pytest.mark.parametrize("largest", [1, 7, 100, 101, 12_345])
def test_the_largest_size_is_found_to_within_a_tenth(largest):
    assert largest / 1.1 <= largest_size(lambda size: size <= largest, start=100) <= largest


def test_a_search_that_found_nothing_counts_against_the_median():
    assert median([1, 2, None]) == 2
    assert median([1, None, None]) is None


@pytest.mark.parametrize(
    ("measured", "at_least", "missed"),
    [(8, False, False), (9, False, True), (7, True, True), (9, True, False), (None, False, True)],
)
def test_verdicts(measured, at_least, missed):
    assert Target("ratio", "someone", measured, 8, "×", at_least).is_missed == missed


def test_an_endless_command_is_stopped():
    assert run(python("import signal; signal.pause()"), limit=0.2).exit_code is None


def test_a_race_ends_with_its_winner_and_not_with_a_loser():
    runners = [python("import signal; signal.pause()"), python("print('lost')"), python("print('won')")]
    assert race(runners, lambda result: "won" in result.stdout, LIMIT).command == runners[2]


@pytest.mark.skipif(sys.platform != "linux", reason="memory figures come from /proc")
def test_peak_memory_includes_children():
    child = "import time; held = b'x' * 100_000_000; time.sleep(1)"
    parent = python(f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])")
    assert run(parent, LIMIT).peak_bytes > 100_000_000


def test_trials_take_turns_until_one_does_not_finish():
    order = []

    def finished(result):
        order.append(result.stdout.strip())
        return order[-1] != "2"

    timings = timed([(python(f"print({n})"), finished) for n in (1, 2, 3)], LIMIT, 2)
    assert (order, [timing is None for timing in timings]) == (list("12313"), [False, True, False])
