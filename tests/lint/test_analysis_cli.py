"""The `check` command and `Language.check`."""

import json
import os
import subprocess
import sys

import pytest

import algt_logic
from algt_logic.support.files import bundled

SPEC = """Syntax
===
nat ::= "Z" | "S" nat
Functions
===
pred : nat -> nat
pred("S" n) = n
Relations
===
(→) : nat (in), nat (out)
Rules
===
--- [Down]
"S" n → n

--- [Up]
n → "S" n
"""


@pytest.fixture
def spec(tmp_path):
    path = tmp_path / "nat.language"
    path.write_text(SPEC, encoding="utf-8")
    return path


def places(out):
    return [(r["severity"], r["code"], r["line"], r["column"]) for r in map(json.loads, out.splitlines())]


def test_warnings_fail_only_a_strict_check(cli, spec):
    lenient, strict = cli("check", spec), cli("check", spec, "--strict")
    assert (lenient.code, strict.code) == (0, 2)
    assert lenient.out == strict.out
    assert lenient.out.endswith("0 errors, 2 warnings\n")


def test_json_and_the_api_have_all_diagnostics(cli, spec):
    expected = [("warning", "partial-function", 6, 1), ("warning", "overlapping-rules", 16, 6)]
    assert places(cli("check", spec, "--format", "json").out) == expected
    assert [(d.severity, d.code, d.line, d.column) for d in algt_logic.load(spec).check()] == expected


def test_a_subtle_dead_choice_fails_the_check_and_still_runs(cli, spec):
    spec.write_text('Syntax\n===\nop ::= "=" | "=="')
    checked = cli("check", spec, "--format", "json")
    assert (checked.code, places(checked.out)) == (2, [("error", "dead-choice", 3, 14)])
    assert cli("parse", spec, "=").code == 0


def test_a_warning_stays_silenced_beside_an_error(cli, spec):
    spec.write_text(SPEC + '\n--- [Lost]\n"Z" → m  # allow: unbound-variable\n\n--- [Odd]\nn → "X"', "utf-8")
    assert [code for _, code, _, _ in places(cli("check", spec, "--format", "json").out)] == ["no-typing"]


def test_a_changes_file_has_its_own_places_and_comments(cli, spec, tmp_path):
    changes = tmp_path / "more.language-changes"
    changes.write_text(
        'New Rules\n===\n# allow: overlapping-rules\n--- [Stay]\nn → n\n\n--- [Reset]\n"Z" → "Z"', "utf-8"
    )
    records = map(json.loads, cli("check", spec, "-c", changes, "--format", "json").out.splitlines())
    assert [(r["line"], r["message"][:22]) for r in records if r["file"] == str(changes)] == [
        (7, "the rules Up and Reset")
    ]


def test_one_function_as_json(cli, spec):
    clause = {"line": 7, "text": 'pred("S" n) = n', "inputs": ['pred("S" nat)'], "returns": "nat"}
    assert json.loads(cli("check", spec, "--function", "pred", "--format", "json").out) == {
        "version": 1,
        "function": "pred",
        "parameters": ["nat"],
        "result": "nat",
        "clauses": [{**clause, "is_conditional": False, "may_fail": False}],
        "falls_through": ['pred("Z")'],
        "may_fail": True,
        "returns": "nat",
        "smallest_result": "nat",
    }


def test_an_unknown_function(cli, spec):
    ran = cli("check", spec, "--function", "prd")
    assert (ran.code, ran.out) == (2, "")
    assert "did you mean pred?" in ran.err


@pytest.mark.parametrize(
    "program",
    [
        "from algt_logic.cli.main import main; main()",
        "import algt_logic, sys; print(*algt_logic.load(sys.argv[2]).check())",
    ],
)
def test_without_prolog_the_rest_is_still_reported(spec, tmp_path, program):
    environment = {**os.environ, "PATH": str(tmp_path), "ALGT_LOGIC_ENGINE": "process"}
    command = [sys.executable, "-c", program, "check", spec]
    ran = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", check=True)
    assert "[partial-function]" in ran.stdout
    assert "[overlapping-rules]" not in ran.stdout
    assert "skipped the search for overlapping rules: cannot start SWI-Prolog" in ran.stderr


@pytest.mark.parametrize("name", bundled(".language"))
def test_a_bundled_spec_is_clean(cli, name):
    assert cli("check", name, "--strict") == (0, "0 errors, 0 warnings\n", "")
