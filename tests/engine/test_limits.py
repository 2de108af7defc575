"""The values that bounds may have, and what is said of the limit that was met."""

import math
import os
import subprocess
import sys
from decimal import Decimal

import pytest
from languages import IMP, TREES, spec

import algt_logic
from algt_logic.engine.jobs import Job, answers
from algt_logic.engine.sessions import current_session

GROWING = spec(TREES, functions="f : Number -> Number\nf(n) = !neg(f(n))")
only_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")


@pytest.mark.parametrize(
    "value", [2e9, 2**20, 1e300, 10**400, math.inf, None, Decimal("1e9")], ids=lambda value: repr(value)[:12]
)
@pytest.mark.parametrize("bound", ["timeout", "max_memory"])
def test_a_bound_may_be_any_large_number(stfl, bound, value):
    assert str(stfl.prove("::", "1", **{bound: value}).outputs[0]) == "Int"
    assert stfl.trace("→", "1 + 2", **{bound: value}).status == "normal-form"


@pytest.mark.parametrize(
    "value",
    [math.nan, True, "2G", "60", [1], 1j],
    ids=lambda value: repr(value)[:12],
)
@pytest.mark.parametrize("bound", ["timeout", "max_memory"])
def test_any_other_bound_is_refused_by_every_search(stfl, bound, value):
    for search, *arguments in [
        (stfl.prove, "::", "1"),
        (stfl.apply, "dom", "Int -> Int"),
        (stfl.query, "::", "1", "?T"),
        (stfl.trace, "→", "1"),
        (stfl.test,),
    ]:
        with pytest.raises(algt_logic.UsageError, match=f"^{bound} is .*; expected a number"):
            search(*arguments, **{bound: value})


@pytest.mark.parametrize("value", [500, 0, -1, -math.inf])
def test_a_bound_that_is_too_low_counts_as_the_lowest(carrier, value):
    growing = algt_logic.loads(GROWING)
    with pytest.raises(algt_logic.LimitError, match="out of memory at 1 MB"):
        growing.apply("f", "1", max_memory=value)
    with pytest.raises(algt_logic.LimitError, match="out of time after 0 s"):
        growing.apply("f", "1", timeout=min(value, 0))


@pytest.mark.parametrize("value", ["0", "-1", "nan", "", "1x", "1e-400"])
@pytest.mark.parametrize("option", ["--timeout", "--max-memory"])
def test_an_odd_flag_is_refused(cli, option, value):
    ran = cli("prove", "stfl", "1", option, value)
    assert (ran.code, f"argument {option}: expected a" in ran.err) == (2, True)


@pytest.mark.parametrize("value", ["2e9", "inf", "1e400", "9" * 30])
@pytest.mark.parametrize("option", ["--timeout", "--max-memory"])
def test_a_flag_may_be_any_large_number(cli, option, value):
    assert cli("prove", "stfl", "-r", "::", "1", "--no-proof", option, value)[:2] == (0, "1 :: Int\n")


def test_a_program_that_does_not_fit_is_out_of_memory(carrier):
    with pytest.raises(algt_logic.LimitError, match="out of memory at 1 MB"):
        algt_logic.loads(IMP).prove("⇒", "x := 1 ; " * 30_000 + "x := 2", max_memory=1 << 20)


def test_little_memory_suffices_for_a_long_search_that_keeps_little(carrier):
    countdown = spec(TREES, functions="f : Number -> Number\nf(0) = 0\nf(n) = f(!min(n, 1))")
    assert str(algt_logic.loads(countdown).apply("f", "1000000", max_memory=1 << 20)) == "0"


def test_watching_a_job_spends_none_of_its_inferences(carrier):
    session, waits = current_session(), []
    session.request("""load(napping, [], []).
        run(Spent) :- nap(0, _), nap(0, Short), nap(0.3, Long), Spent is Long - Short.
        nap(Time, Spent) :- statistics(inferences, A), sleep(Time), statistics(inferences, B), Spent is B - A.
    """)
    job = Job("napping", "[]", "run", lambda _: None, None, 4 << 20, lambda *_: waits.append(1), True)
    assert (list(answers(session, job)), bool(waits)) == ([0], True)


def test_a_function_too_wide_for_prolog_is_refused(carrier):
    wide = spec(TREES, functions=f"f : {'t -> ' * 1100}t\nf({', '.join(['_'] * 1100)}) = 1")
    with pytest.raises(algt_logic.UsageError, match="more than about 1,024 values at once"):
        algt_logic.loads(wide).apply("f", *["A"] * 1100)


def under_ulimit(option, tmp_path, *arguments):
    (tmp_path / "f.language").write_text(GROWING)
    command = [sys.executable, "-m", "algt_logic", "apply", tmp_path / "f.language", "f", "1", *arguments]
    # Each of malloc's arenas takes address space, and their number grows with the processors.
    environment = {**os.environ, "MALLOC_ARENA_MAX": "2"}
    limited = ["sh", "-c", f'ulimit {option} 512000 && exec "$@"', "sh", *command]
    return subprocess.run(limited, capture_output=True, text=True, env=environment)


@only_linux
@pytest.mark.parametrize("option", ["-v", "-d"])
def test_the_systems_limit_is_named_with_its_figure(carrier, tmp_path, option):
    ran = under_ulimit(option, tmp_path)
    assert (ran.returncode, "limited to 500 MB" in ran.stdout) == (4, True)
    assert ran.stdout.endswith(f"need a higher ulimit {option}\n")


@only_linux
def test_a_lower_limit_of_the_users_is_still_named(carrier, tmp_path):
    ran = under_ulimit("-v", tmp_path, "--max-memory", "8M")
    assert (ran.returncode, "at 8 MB" in ran.stdout, "higher --max-memory" in ran.stdout) == (4, True, True)
