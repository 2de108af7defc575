"""A relation may be named like something else, and an export reads back whatever the names are."""

from __future__ import annotations

import pytest
from front_end import CALCULATOR, changed, diagnose, load, section, tidy

from algt_logic.spec.checking import type_spec
from algt_logic.spec.printing import premise_source
from algt_logic.spec.typed import Spec
from algt_logic.support.errors import SpecError

BASE = """
Syntax
======
nat ::= "S" nat | "<" nat nat ">" | nat "+" nat | "Z"
Functions
=========
half : nat -> nat
half(n) = n
Relations
=========
(nat) : nat (in)
(half) : nat (in), nat (out)
(n) : nat (in), nat (out)
"""


def rules_of(spec: Spec) -> list[list[str]]:
    return [[*map(premise_source, (*rule.premises, rule.conclusion))] for rule in spec.rules]


@pytest.mark.parametrize(
    ("premises", "conclusion", "read"),
    [
        ("a:nat", "(nat) a", ["a : nat", "(nat) a"]),
        ("(a : nat) nat", "a nat", ["(nat) (a : nat)", "(nat) a"]),
        ("a half b", "a half half(b)", ["a half b", "a half half(b)"]),
        ("n:nat    n n m", "(half) n, half(n)", ["n : nat", "n n m", "n half half(n)"]),
        ("a:nat (nat) a a half b", "a n b", ["a : nat", "(nat) a", "a half b", "a n b"]),
        ("", '(n) a "+" n, n', ['a "+" n n n']),
    ],
)
def test_a_relation_named_like_a_form_function_or_variable(
    premises: str, conclusion: str, read: list[str]
) -> None:
    text = BASE + section("Rules", premises, "--- [R]", conclusion)
    assert rules_of(load(text)) == rules_of(load(tidy(text))) == [read]


def test_a_relation_in_parentheses_is_no_variable() -> None:
    (found,) = diagnose(BASE + section("Properties", "--- [P]", 'a half "S"  (nat) a'))
    assert found.message.endswith("but found (nat)")


def test_two_readings_are_named_as_a_clash() -> None:
    (found,) = diagnose(BASE + section("Rules", "--- [R]", 'a "+" n n a'))
    assert found.message == (
        "this n or the n in column 9 may be the relation, and the other a name; "
        "rename one, or write the relation first, as (n)"
    )


NAMES = [
    "a",
    "n",
    "x",
    "Γ",
    "C",
    "e",
    "e0",
    "atom",
    "Number",
    "size",
    "let",
    "in",
    "binds",
    "out",
    "Rules",
    "_",
]
SIGNS = ["1", "!plus", "--", "-", "a b", '"+"', "(a", "[x", "==", "→*"]


@pytest.mark.parametrize(
    ("heading", "old", "names"),
    [
        ("Relation Changes", "(→)", [f"({name})" for name in NAMES + SIGNS]),
        ("Relation Changes", "(✓)", [f"({name})" for name in NAMES + SIGNS]),
        ("Relation Changes", "(⊢)", [f"({name})" for name in NAMES + SIGNS]),
        ("Syntax Changes", "atom", NAMES),
        ("Function Changes", "size", NAMES),
    ],
)
def test_a_renaming_is_exported_or_refused_at_its_place(heading: str, old: str, names: list[str]) -> None:
    refused = []
    for name in names:
        changes = section(heading, f"Rename {old} to {name}")
        try:
            written = tidy(CALCULATOR, changes)
        except SpecError as refusal:
            refused += [
                (found.file, found.line) for found in refusal.diagnostics if found.severity == "error"
            ]
        else:
            assert rules_of(load(written)) == rules_of(type_spec(changed(CALCULATOR, changes))), name
    assert set(refused) == {("changes1", 3)}
    assert len(refused) < len(names) / 4


def test_an_export_that_would_not_read_back_is_refused() -> None:
    with pytest.raises(SpecError, match=r"this rule cannot be exported, as names clash and `.*size\(a\) = 1"):
        tidy(CALCULATOR, section("Relation Changes", "Rename (✓) to (1)"))
