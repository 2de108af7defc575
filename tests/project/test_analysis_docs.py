"""Runs the examples of docs/diagnostics.md: each mistake gives the output shown, and each fix gives none."""

import re
from pathlib import Path

import pytest
from front_end import load

from algt_logic.lint.check import check_spec
from algt_logic.lint.function_profile import profile_function
from algt_logic.render.profiles import profile_text
from algt_logic.search.prover import Prover
from algt_logic.search.runner import Runner
from algt_logic.support.errors import SpecError

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "diagnostics.md").read_text(encoding="utf-8")
EXAMPLE = re.compile(r"### `(.*?)`\n.*?```diff\n(.*?)```\n\n```text\n(.*?)\n```", re.DOTALL)
EXAMPLES = {code: (diff, output) for code, diff, output in EXAMPLE.findall(PAGE)}
PAPER_ERRORS = PAGE.partition("\n## Errors in paper notation\n")[2].partition("\n## ")[0]
PAPER_START = "".join(f" {line}\n" for line in PAPER_ERRORS.split("```")[1].splitlines()[1:])
PAPER_EXAMPLE = re.compile(EXAMPLE.pattern.replace("`(.*?)`", "(.*?)", 1), re.DOTALL)
CASES = EXAMPLES | {
    title: (PAPER_START + diff, output) for title, diff, output in PAPER_EXAMPLE.findall(PAPER_ERRORS)
}


def without(sign, diff):
    return "\n".join(line[1:] for line in diff.split("\n") if not line.startswith(sign))


def diagnostics(text):
    try:
        spec = load(text)
    except SpecError as refusal:
        return list(refusal.diagnostics)
    return list(check_spec(spec, Prover(Runner(spec, text))).diagnostics)


def test_every_code_in_the_source_has_an_example():
    sources = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "algt_logic").rglob("*.py"))
    codes = set(re.findall(r'(?:\b(?:error|warning|refuse)\(\s*|\b_CODE = )"([a-z-]+)"', sources))
    assert codes == set(EXAMPLES)


def test_every_example_is_run():
    assert len(CASES) == PAGE.count("```diff")


@pytest.mark.parametrize("title", CASES)
def test_the_mistake_gives_the_output_shown(title):
    diff, output = CASES[title]
    (found,) = diagnostics(without("+", diff))
    assert found.code == title or title not in EXAMPLES
    assert str(found) == output


@pytest.mark.parametrize("title", CASES)
def test_the_fix_is_clean(title):
    assert diagnostics(without("-", CASES[title][0])) == []


def test_the_report_on_a_function_is_as_shown():
    spec = load(without("+", EXAMPLES["partial-function"][0]))
    assert f"```text\n{profile_text(profile_function(spec, spec.functions['cod']))}\n```" in PAGE
