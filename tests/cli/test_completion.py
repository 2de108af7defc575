"""Shell completion: the suggestions, and each script in its real shell."""

import io
import shutil
import subprocess
import sys

import pytest
from terminal import environment, spawn

TYPED = [
    ("algt-logic tra", "trace"),
    ("algt-logic apply stfl.language loo", "lookup"),
    ("algt-logic prove stfl.language --no-p", "--no-proof"),
    ("algt-logic prove my", "myown.language"),
    ("algt-logic prove stfl.language -r eval", "evaluates"),
]
STARTS = {
    "bash": (["--norc"], "source <(algt-logic completion bash)"),
    "zsh": (["-f"], "autoload compinit; compinit -u -D; source <(algt-logic completion zsh)"),
}


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["p"], ["words", "prove", "parse"]),
        (["prove", "stfl.l"], ["files", "stfl.language"]),
        (["prove", "stfl.language", "-r", "'-"], ["words", "->", "->*"]),
        (["prove", "-r", "::", "stfl.language", "--format", "j"], ["words", "json"]),
        (["prove", "stfl.language", "--file", ""], ["files"]),
        (["prove", "stfl.language", "--no-proof", ""], ["words"]),
        (["prove", "missing.language", "-r", ""], ["words"]),
        (["apply", "stfl.language", ""], ["words", "lookup", "dom", "cod"]),
        (["parse", "stfl.language", "--as", "lam"], ["words", "lambda"]),
        (["completion", "--"], ["words", "--help"]),
        (["nonsense", ""], ["words"]),
    ],
)
def test_suggestions(cli, monkeypatch, words, expected):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("\n".join([*words, ""]).encode())))
    assert cli("completion", "--suggest").out.splitlines() == expected


def test_a_shell_must_be_named(cli):
    assert cli("completion") == (2, "", "error: expected a shell: bash, zsh or fish\n")


@pytest.mark.parametrize("shell", STARTS)
def test_tab_in_a_real_shell(shell, tmp_path):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    (tmp_path / "myown.language").touch()
    options, start = STARTS[shell]
    with spawn(tmp_path, shell, *options) as child:
        child.sendline(f"{start}; echo ready$((1 + 1))")
        child.expect_exact("ready2")
        for typed, completed in TYPED:
            # Ctrl-A puts `echo` before the completed line.
            child.sendline(f"{typed}\t\x01echo $((6 * 7)) ")
            child.expect_exact(f"42 {typed.rpartition(' ')[0]} {completed}")


@pytest.mark.skipif(not shutil.which("fish"), reason="fish is not installed")
def test_fish(tmp_path):
    (tmp_path / "myown.language").touch()
    asked = [typed for typed, _ in TYPED] + ["algt-logic apply stfl.language "]
    script = "algt-logic completion fish | source; " + "; ".join(f"complete -C '{line}'" for line in asked)
    done = subprocess.run(
        ["fish", "--no-config", "-c", script],
        cwd=tmp_path,
        env=environment(tmp_path),
        capture_output=True,
        text=True,
    )
    assert done.stderr == ""
    assert [line.split()[0] for line in done.stdout.splitlines()] == [c for _, c in TYPED] + [
        "cod",
        "dom",
        "lookup",
    ]
