"""What Prolog reads before the first proof. Each library adds milliseconds to every command."""

import subprocess
import sys
from importlib.util import find_spec

import pytest

LISTING = """
import os, janus_swi
from algt_logic.engine.carriers import JanusCarrier

def files():
    return {os.path.basename(found["File"]) for found in janus_swi.query("source_file(File)")}

before = files()
JanusCarrier()
janus_swi.query_once("algt_server:preload")
print(*files() - before)
"""


def test_the_forward_runtime_loads_few_libraries():
    """Under janus, the optimise flag makes Prolog expand maplist, and that can load more libraries."""
    if not find_spec("janus_swi"):
        pytest.skip("janus-swi is not installed")
    loaded = subprocess.check_output([sys.executable, "-c", LISTING], text=True).split()
    assert "algt_forward.pl" in loaded
    assert {name for name in loaded if not name.startswith("algt_")} <= {"apply.pl", "lists.pl", "terms.pl"}
