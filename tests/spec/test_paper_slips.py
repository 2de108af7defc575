"""No slip and no size makes the reader of paper notation crash, or lose a rule without a word."""

from __future__ import annotations

from collections import Counter
from random import Random

import pytest
from front_end import diagnose, load, read, section
from paper_reading import rule
from slips import slips

from algt_logic.spec.paper import attempts
from algt_logic.support.errors import SpecError

HEAD = r"""
Syntax
======
var ::= Name
e   ::= Number | var | "[" {e ","}* "]" | ParO e ParC
      > left: e e
      > right: e "+" e
      > "\\" var "." e
Metavariables
=============
x : var
n : Number
e : e
v : e ::= n | \x. e | [v ...]
E : e ::= □ | E e | v E | [v ..., E, e ...]
Binders
=======
\x. e    binds x in e
Relations
=========
(↦) : e (in), e (out)
(⇓) : e (in), v (out)  Written as "run _ ⇓ _"
"""
SPEC = (
    HEAD
    + r"""
Functions
=========
sum : e -> Number
sum([e ...]) = !plus(n ...)
    where (run e ⇓ n) ... and !length(e ...) > 0
Rules
=====
------ [Beta]
(\x. e) v ↦ !substitute(x, v, e)

e ↦ e'    run E[e'] ⇓ v
------ [Step]
run E[e] ⇓ v

Properties
==========
not e = v
------ [Progress]
e ↦ e' or sum(e) ≠ 0
"""
)


def test_a_slip_gives_one_error() -> None:
    counts: Counter[int] = Counter()
    for _, _, text in Random(0).sample(list(slips(SPEC)), 150):
        try:
            spec, written = load(text), read(text, []).paper
        except SpecError as refusal:
            counts[sum(found.severity == "error" for found in refusal.diagnostics)] += 1
            continue
        assert written
        assert (len(spec.rules), len(spec.properties)) == (len(written.rules), len(written.properties)), text
        assert len(spec.subsets) == sum(bool(line.cases) for line in written.metavariables), text
    assert counts[1] > 0.9 * counts.total()


@pytest.mark.parametrize(
    ("term", "message"),
    [
        (" ".join(["e"] * 1500), "terms may nest at most 100 deep"),
        ("[" * 400 + "]" * 400, "terms may nest at most 100 deep"),
        (" + ".join(["e"] * 2000), "this is too long, or may be read in too many ways"),
        ("(" * 9000 + "e" + ")" * 9000, "this is longer than the limit of 5,000"),
        (f"[{', '.join(['e'] * 1200)}]", "a term may spell out at most 250 elements"),
    ],
    ids=["left", "lists", "right", "brackets", "elements"],
)
def test_a_huge_term_is_refused(term: str, message: str) -> None:
    (found,) = diagnose(HEAD + section("Rules", rule(f"{term} ↦ 0")))
    assert found.message.startswith(message)


def test_a_long_list_and_many_brackets_read() -> None:
    assert not diagnose(
        HEAD + section("Rules", rule(f"[{', '.join(['e'] * 240)}] ↦ {'(' * 1200}e{')' * 1200}"))
    )


def test_alternatives_are_not_multiplied_out_without_end() -> None:
    (found,) = diagnose(HEAD + section("Properties", rule(" and ".join(["(e = v or e ↦ e)"] * 40))))
    assert "more than 256 alternatives" in found.message


def test_the_effort_for_a_file_is_bounded(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(attempts, "MAX_FILE_EFFORT", 5_000)
    (found,) = diagnose(HEAD + section("Rules", *(rule("e1 + e2 ↦ e1", name=f"R{n}") for n in range(200))))
    assert "as much as can be read" in found.message
