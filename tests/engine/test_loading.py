"""A job that meets a limit while a library loads does the later ones no harm."""

import subprocess
import sys

import pytest
from languages import TREES, spec

PRODUCTS = spec(TREES, "(~) : Number (in), Number (in), Number (out)", ["a ~ b, !mul(a, b)"])
START = f"""
import contextlib, sys, algt_logic
from algt_logic.engine.jobs import Job, answers
from algt_logic.engine.sessions import current_session

language = algt_logic.loads({PRODUCTS!r})

def factors(**bounds):
    return [str(answer.bindings["a"]) for answer in language.query("~", "?a", "?b", "6", limit=2, **bounds)]
"""


def printed(script):
    """A library is loaded once in a process, so each script has its own."""
    return subprocess.check_output([sys.executable, "-c", START + script], text=True).strip()


@pytest.mark.parametrize("bound", ["timeout=1e-6", "timeout=0.05", "max_memory=1 << 20"])
def test_a_query_that_needs_constraints_works_after_one_that_was_stopped(carrier, bound):
    script = f"with contextlib.suppress(algt_logic.LimitError): factors({bound})\nprint(factors())"
    assert printed(script) == "['1', '2']"


def test_a_limit_on_inferences_may_strike_anywhere_in_autoloading(carrier):
    script = """
session = current_session()
session.request('''load(m, [], []).
    run(Sum) :- forall(between(1, 50, N), call_with_inference_limit(total(_), N, _)), total(Sum).
    total(Sum) :- aggregate_all(sum(N), between(1, 3, N), Sum).''')
print(*answers(session, Job("m", "[]", "run", lambda _: None, 60, 1 << 20)))
"""
    assert printed(script) == "6"
