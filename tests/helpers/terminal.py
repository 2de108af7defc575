"""Programs on a real pseudo-terminal."""

import os
import sys
from pathlib import Path

import pexpect

ROOT = Path(__file__).parents[2]


def environment(home):
    """With a private home, and `algt-logic` on the PATH."""
    program = home / "bin" / "algt-logic"
    program.parent.mkdir(exist_ok=True)
    program.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m algt_logic "$@"\n')
    program.chmod(0o755)
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "NO_COLOR"))}
    return kept | {
        "HOME": str(home),
        "PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(ROOT),
        "TERM": "xterm",
        "LC_ALL": "C.UTF-8",
        "PROMPT_TOOLKIT_NO_CPR": "1",
    }


def spawn(home, program, *arguments):
    return pexpect.spawn(
        program,
        list(arguments),
        cwd=home,
        env=environment(home),
        encoding="utf-8",
        timeout=60,
        dimensions=(40, 120),
    )
