"""SWI-Prolog starts wherever the package is installed, says why if it cannot, and ends with its parent."""

import os
import select
import shutil
import signal
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from languages import TREES, spec

from algt_logic.support.files import PACKAGE, shipped

PROVE = [sys.executable, "-m", "algt_logic", "prove", "stfl", "-r", "::", "1", "--no-proof"]
ENDLESS = spec(TREES, functions="f : t -> t\nf(x) = f(x)")


def proved(folder, **environment):
    ran = subprocess.run(PROVE, cwd=folder, env=os.environ | environment, capture_output=True, text=True)
    return ran.returncode, ran.stdout, ran.stderr


@pytest.mark.parametrize("copies_janus", [False, True])
def test_a_path_that_is_not_ascii_under_the_c_locale(carrier, tmp_path, copies_janus):
    folder = tmp_path / "zoë"
    originals = [PACKAGE, shipped("prolog"), shipped("specs")]
    if copies_janus and carrier == "janus":
        originals += find_spec("janus_swi").submodule_search_locations
    for original in originals:
        shutil.copytree(original, folder / Path(original).name)
    assert proved(folder, LC_ALL="C") == (0, "1 :: Int\n", "")


@pytest.mark.parametrize(("engine", "code"), [("", 0), ("janus", 5)])
def test_a_janus_that_does_not_start_gives_way_unless_it_is_asked_for(tmp_path, engine, code):
    (tmp_path / "janus_swi.py").write_text("raise RuntimeError('built for another Prolog')")
    status, _, said = proved(tmp_path, ALGT_LOGIC_ENGINE=engine)
    assert (status, "built for another Prolog" in said, "Traceback" in said) == (code, bool(engine), False)


def test_a_swipl_that_does_not_start_is_quoted(tmp_path):
    (tmp_path / "swipl").write_text("#!/bin/sh\necho 'libswipl.so.9: not found' >&2\nexit 127\n")
    (tmp_path / "swipl").chmod(0o755)
    code, _, said = proved(tmp_path, PATH=str(tmp_path), ALGT_LOGIC_ENGINE="process")
    assert (code, "status 127" in said) == (5, True)
    assert said.endswith("It said:\n  libswipl.so.9: not found\n")


SEARCHING = f"""
import os, sys, algt_logic
from algt_logic.engine.sessions import current_session
from algt_logic.search.runner import Bounds

def tell(*_):
    if sys.argv[1] == "forks" and not os.fork():
        os.close(1)
        sys.stdin.read()
        os._exit(0)
    sys.argv[1] = ""
    print(current_session().carrier.process, flush=True)

bench = algt_logic.loads({ENDLESS!r})._bench
bench.prover.apply("f", [bench.parser.try_parse("A", "t")], Bounds(None, progress=tell))
"""


@pytest.mark.skipif(not hasattr(os, "pidfd_open"), reason="needs a way to wait for another's child")
@pytest.mark.parametrize("history", ["alone", "forks"])
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_the_child_ends_with_its_parent_in_an_endless_search(monkeypatch, ending, history):
    monkeypatch.setenv("ALGT_LOGIC_ENGINE", "process")
    command = [sys.executable, "-c", SEARCHING, history]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        child = os.pidfd_open(int(parent.stdout.readline()))
        parent.send_signal(ending)
        has_ended = bool(select.select([child], [], [], 60)[0])
        if not has_ended:
            signal.pidfd_send_signal(child, signal.SIGKILL)
        os.close(child)
    assert has_ended
