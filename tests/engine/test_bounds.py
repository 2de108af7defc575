"""Deep programs, large proofs, endless searches, interrupts and threads."""

import json
import os
import pty
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from languages import IMP, PATHS, TREES, UNTYPED, spec

import algt_logic
from algt_logic.engine.sessions import current_session
from algt_logic.search.runner import Bounds
from algt_logic.support.limits import MAX_PROGRAM_CHARACTERS, MAX_SPEC_CHARACTERS

ENDLESS = "While 1 { x := x + 1 }"
# JSON shortens the terms of a huge proof, so with a long keyword there are few tokens to print.
S = "S" * 60
DEEP = spec(
    f't ::= "{S}" t | "Z" | "W"',
    "(→) : t (in), t (out)\n(⇒) : t (in), t (out)\n(~) : t (in), t (in)",
    ['"Z" → "W"', f'x → y / "{S}" x → "{S}" y', 'c["Z"] ⇒ !subs:t("W", "Z", c["W"])', "x ~ x"],
)


@pytest.fixture
def imp(carrier):
    return algt_logic.loads(IMP)


@pytest.fixture(autouse=True)
def interruptible():
    """A shell starts a background job with SIGINT ignored, and its children inherit that."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def file_of(tmp_path, text, name="spec.language"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / name


def works(imp):
    return str(imp.prove("⇒", "x := 1 + 2").outputs[0]) == "x ↦ 3, ∅"


def search(imp, progress):
    bench = imp._bench
    tree = bench.parser.try_parse(ENDLESS, "program")
    return bench.prover.prove(bench.relation("⇒"), [tree], Bounds(30, progress=progress))


def test_a_program_100_000_deep(carrier):
    language = algt_logic.loads(DEEP)
    deep = language.parse(S * 100_000 + "Z")
    proof = language.prove("→", deep)
    assert (proof.depth, proof.outputs[0].tokens[-2:]) == (100_001, (S, "W"))
    assert json.loads(json.dumps(proof.to_json()))[-1]["conclusion"] == "Z → W"
    (copy,) = language.prove("⇒", deep).outputs
    assert copy == deep
    assert language.prove("~", deep, copy).weight == 1


def test_a_failure_100_000_deep_is_explained(cli, tmp_path):
    program = file_of(tmp_path, S * 100_000 + "W", "deep.txt")
    ran = cli("prove", file_of(tmp_path, DEEP), "-r", "→", "--file", program, "--format", "json")
    assert (ran.code, json.loads(ran.out)["status"]) == (1, "failed")
    assert "W → ?" in ran.out


def test_a_proof_of_1_000_000_nodes(carrier, tmp_path):
    rules = ["0 ~ 0", "\t".join(["n:Number"] * 8) + "\t!div(!mul(!min(n, 1), n), n) ~ z / n ~ z"]
    path = file_of(tmp_path, spec(TREES, "(~) : Number (in), Number (out)", rules))
    command = [sys.executable, "-m", "algt_logic", "prove", path, "111111", "--format", "json"]
    record = subprocess.run(command, capture_output=True, check=True).stdout
    assert b'"weight": 1000000' in record[:200] and record.endswith(b"]}]}\n")
    assert record.count(b'"conclusion"') == 1_000_000


@pytest.mark.parametrize(
    ("text", "relation", "term"),
    [
        (IMP, "⇒", "While 1 { x := x }"),
        (IMP, "⇒", "n := 3000 ; While n { n := n - 1 } ; While 1 { n := 1 - n }"),
        (UNTYPED, "→*", r"(\x . x x) (\x . x x)"),
    ],
    ids=["at once", "late", "omega"],
)
def test_a_goal_that_needs_itself_fails_and_says_so(carrier, text, relation, term):
    with pytest.raises(algt_logic.NoProofError, match="needs itself"):
        algt_logic.loads(text).prove(relation, term)


def test_a_failure_through_a_loop_is_not_final(carrier):
    rules = ['"B" → y / "A" → y', '"A" → 1', '"A" → y / "B" → y', '"A" → x\t"B" → y / 0 → "(" x "," y ")"']
    language = algt_logic.loads(spec(TREES, "(→) : t (in), t (out)", rules))
    assert str(language.prove("→", "0").outputs[0]) == "(1, 1)"


def test_a_search_round_a_cycle_ends(carrier):
    ring = " ".join(f"{n} > {(n + 1) % 4}" for n in range(4))
    assert algt_logic.loads(PATHS).prove("~", f"{ring} .", "2", "2").rule == "R1"


@pytest.mark.parametrize(("bound", "word"), [({"timeout": 0.3}, "time"), ({"max_memory": 8 << 20}, "memory")])
def test_a_limit_names_the_rules_and_leaves_the_language_working(imp, bound, word):
    with pytest.raises(algt_logic.LimitError, match=f"out of {word}.*Repeat"):
        imp.prove("⇒", ENDLESS, **bound)
    assert works(imp)


@pytest.mark.parametrize(
    ("body", "bound"),
    [("f(n)", "--timeout=0.3"), ("f(!mul(n, n))", "--max-memory=4M"), ("!neg(f(n))", "--max-memory=4M")],
)
def test_an_endless_function_ends_with_status_limit(cli, tmp_path, body, bound):
    path = file_of(tmp_path, spec(TREES, functions=f"f : Number -> Number\nf(n) = {body}"))
    ran = cli("apply", path, "f", "3", bound, "--format", "json")
    assert (ran.code, json.loads(ran.out)["status"]) == (4, "limit")
    # Newer SWI-Prologs refuse a huge integer without saying where.
    assert "f()" in ran.out or "!mul" in body


def test_the_memo_is_held_to_the_memory_limit(carrier):
    rules = ["n → m / n → m", "!plus(n, 1) → m / n → m"]
    language = algt_logic.loads(spec(TREES, "(→) : Number (in), Number (out)", rules))
    with pytest.raises(algt_logic.LimitError, match=r"out of memory.*R2"):
        language.prove("→", "0", max_memory=4 << 20)


def test_the_language_works_after_an_interrupt(imp):
    with pytest.raises(KeyboardInterrupt):
        search(imp, lambda *_: signal.raise_signal(signal.SIGINT))
    assert not current_session().open_jobs
    assert works(imp)


def test_the_language_works_after_the_child_dies(monkeypatch):
    monkeypatch.setenv("ALGT_LOGIC_ENGINE", "process")
    imp = algt_logic.loads(IMP)
    with pytest.raises(algt_logic.EngineError, match="signal 9"):
        search(imp, lambda *_: os.kill(current_session().carrier._child.pid, signal.SIGKILL))
    assert works(imp)


def test_threads_share_a_language_while_one_runs_into_its_limit(carrier):
    imp = algt_logic.loads(IMP + "\n# Not yet loaded.\n")
    with ThreadPoolExecutor(6) as pool:
        endless = pool.submit(imp.prove, "⇒", ENDLESS, timeout=0.5)
        stores = list(pool.map(lambda n: str(imp.prove("⇒", f"x := {n} + 1").outputs[0]), range(60)))
    assert stores == [f"x ↦ {n + 1}, ∅" for n in range(60)]
    assert isinstance(endless.exception(), algt_logic.LimitError)


@contextmanager
def searching_on_a_terminal(tmp_path):
    """The command in an endless search, from when it shows progress; and the ids of its children."""
    path = file_of(tmp_path, spec(TREES, functions="f : t -> t\nf(x) = f(x)"))
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "algt_logic", "apply", path, "f", "A"]
    with subprocess.Popen(command, stderr=terminal, env={**os.environ, "TERM": "xterm"}) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"s, in f()" not in shown:
                shown += os.read(screen, 1000)
            with open(f"/proc/{process.pid}/task/{process.pid}/children") as children:
                yield process, children.read().split()
        finally:
            process.kill()
            os.close(screen)


@pytest.mark.skipif(not os.path.exists("/proc/thread-self/children"), reason="needs Linux's list of children")
def test_ctrl_c_ends_the_command_and_its_child(carrier, tmp_path):
    with searching_on_a_terminal(tmp_path) as (process, children):
        assert len(children) == (carrier == "process")
        process.send_signal(signal.SIGINT)
        assert process.wait(20) == 130
        assert not any(os.path.exists(f"/proc/{child}") for child in children)


def test_a_missing_swipl_says_what_to_install(tmp_path):
    environment = {**os.environ, "PATH": str(tmp_path), "ALGT_LOGIC_ENGINE": "process"}
    command = [sys.executable, "-m", "algt_logic", "prove", "stfl", "1"]
    ran = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert (ran.returncode, "swi-prolog" in ran.stderr) == (5, True)


def test_oversized_input_is_refused(stfl):
    with pytest.raises(algt_logic.AlgtError, match=f"{MAX_PROGRAM_CHARACTERS:,}"):
        stfl.prove("::", "1" * (MAX_PROGRAM_CHARACTERS + 1))
    with pytest.raises(algt_logic.AlgtError, match=f"{MAX_SPEC_CHARACTERS:,}"):
        algt_logic.loads("#" * (MAX_SPEC_CHARACTERS + 1))
