"""The examples and figures of the pages on the `.language` format are true."""

from __future__ import annotations

import re
from pathlib import Path

import pytest
from front_end import changed, load

from algt_logic.grammar.parser import Parser
from algt_logic.spec.builtins import BUILTINS
from algt_logic.spec.checking import type_spec
from algt_logic.support import limits
from algt_logic.support.errors import SpecError
from scripts.builtin_tables import pages

DOCS = Path(__file__).parents[2] / "docs"
LANGUAGE, PROGRAMS, ALGT, CHANGES = (
    (DOCS / f"{name}.md").read_text("utf-8") for name in ("language", "programs", "algt-notation", "changes")
)


def blocks(page: str, kind: str) -> list[str]:
    return re.findall(rf"^```{kind}\n(.*?)^```", page, re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "spec", blocks(PROGRAMS + ALGT + CHANGES, "language"), ids=lambda spec: spec.split()[2]
)
def test_specs_load_without_warnings(spec: str) -> None:
    assert load(spec).warnings == ()


def test_changes_apply_and_the_last_is_refused_as_shown() -> None:
    (spec,), (*good, bad) = blocks(CHANGES, "language"), blocks(CHANGES, "language-changes")
    products, copied = (type_spec(changed(spec, changes)) for changes in good)
    assert Parser(products.grammar).try_parse("1 + 2 * 3", "expr")
    assert [rule.name for rule in copied.rules] == ["Evaluate", "Run"]
    with pytest.raises(SpecError) as refusal:
        changed(spec, bad)
    shown = blocks(CHANGES, "text")[0].replace("no-value.language-changes", "changes1")
    assert f"{refusal.value}\n" == shown.replace("sums.language", "spec")


def test_every_builtin_is_described() -> None:
    names = [*(f"!{name}" for name in BUILTINS), *load("").grammar.builtins]
    assert [name for name in names if not re.search(f"`{name}[`(]", LANGUAGE)] == []


def test_the_tables_of_builtins_are_those_of_their_records() -> None:
    stale = [page.name for page, text in pages().items() if page.read_text("utf-8") != text]
    assert stale == [], "run scripts/builtin_tables.py"


def test_the_limits_are_those_in_force() -> None:
    names = "SPEC_CHARACTERS FORMS CHOICES ITEM_TOKENS TERM_DEPTH CHAIN_LENGTH ITEM_EFFORT FILE_EFFORT"
    names += " ALTERNATIVES SPEC_NESTING READINGS CHANGES ERRORS PROGRAM_CHARACTERS PROGRAM_NESTING"
    in_force = [f"{getattr(limits, f'MAX_{name}'):,}" for name in names.split()]
    assert re.findall(r"\| ([\d,]+) \|\n", LANGUAGE.partition("## Limits")[2]) == in_force
