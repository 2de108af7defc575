"""A changes file for a spec in paper notation gives the spec that the same edits by hand give."""

from __future__ import annotations

import re

import pytest
from front_end import changed, load, section, tidy
from tuples import TUPLES

from algt_logic.spec.checking import type_spec
from algt_logic.spec.printing import clause_source, premise_source, term_source
from algt_logic.support.errors import SpecError

STEPS = {"v → e and (e → e')": "v {0} e and (e {0} e')", "v] → E": "v] {0} E", "n]→E": "n] {0} E"}
STEPS |= {"(→)": "({0})", "or e → e'": "or e {0} e'"}
TYPING = TUPLES[TUPLES.index("--------- [TNumber]") : TUPLES.index(" Properties")]
SAFE = TUPLES[TUPLES.index(" ⊢ e : T\n--------- [Safe]") :]
LAST_RULE = " Γ ⊢ <e ...> : <T ...>\n"


def by_hand(edits: dict[str, str]) -> str:
    """An edit that starts with a backslash and b is a regular expression."""
    text = TUPLES
    for old, new in edits.items():
        text, count = re.subn(old if old.startswith(r"\b") else re.escape(old), new, text)
        assert count, old
    return text


def meaning(text: str) -> list[str]:
    return [word for line in text.split("\n") for word in line.split("#")[0].split() if set(word) != {"-"}]


@pytest.mark.parametrize(
    ("heading", "text", "edits"),
    [
        ("Syntax Changes", "Rename type to ty", {r'\btype\b(?!")': "ty"}),
        ("Syntax Changes", "Rename var to id", {r"\bvar\b": "id"}),
        ("New Metavariables", "w : e ::= <>", {"E, e ...>\n": "E, e ...>\nw : e ::= <>\n"}),
        ("Metavariable Changes", "v : e ::= ... | x", {"| <v ...>\n": "| <v ...>\n| x\n"}),
        ("Metavariable Changes", "v, w : e ::= x\n| ...", {"v    : e ::= n": "v, w : e ::= x\n| n"}),
        ("Metavariable Changes", "v : e ::= n", {"| λx : T. e   #": "#", "| <v ...>\n": "\n"}),
        ("Metavariable Changes", "y, z : var", {"x, y : var": "x, y, z : var"}),
        ("Metavariable Changes", "Rename x to α", {r"\b(λ?)x\b": r"\1α"}),
        ("Metavariable Changes", "Rename v to val", {r"\bv\b": "val"}),
        ("Metavariable Changes", "Rename E to Ctx", {r"\bE\b": "Ctx"}),
        ("Metavariable Changes", "Copy p as q", {"p    : pattern": "p : pattern\nq : pattern"}),
        ("Metavariable Changes", "Copy p as q\nDelete q", {}),
        ("Metavariable Changes", "p, q : pattern\nDelete q", {}),
        (
            "Binder Changes",
            "λ y:S . e1  binds y",
            {"λx : T. e           binds x in e\n": "", "p in e2\n": "p in e2\nλ y:S . e1  binds y\n"},
        ),
        ("Binder Changes", "Delete let _ = _ in _", {"let p = e1 in e2    binds each var of p in e2": ""}),
        ("Function Changes", "Rename find to lookup", {"find": "lookup"}),
        (
            "Function Changes",
            "twice : v -> e\n...\ntwice(v) = v\n  where v ok",
            {"(e → e')\n": "(e → e')\ntwice(v) = v\nwhere v ok\n"},
        ),
        (
            "Function Changes",
            "Copy twice as again",
            {"(e → e')\n": "(e → e')\nagain : v -> e\nagain(v) = e' where v v → e and (e → e')\n"},
        ),
        ("Relation Changes", "Rename (→) to (⟶)", {old: new.format("⟶") for old, new in STEPS.items()}),
        ("Relation Changes", "Rename (→) to (to)", {old: new.format("to") for old, new in STEPS.items()}),
        ("Relation Changes", "Rename (⊢) to (|-)", {"⊢": "|-"}),
        (
            "Relation Changes",
            'Rename (ok) to (ok), written as "⊨ _ done"',
            {"(ok) : e (in)": '(ok) : e (in) Written as "⊨ _ done"', " e ok": " ⊨ e done"},
        ),
        (
            "Relation Changes",
            '(→) : e (in), e (out) Written as "⟦_⟧ is _!"',
            {
                "e (in), e (out)": 'e (in), e (out) Written as "⟦_⟧ is _!"',
                "v v → e and (e → e')": "⟦v v⟧ is e! and (⟦e⟧ is e'!)",
                "E[(λx : T. e) v] →": "⟦E[(λx : T. e) v]⟧ is",
                "(x, v, e)]": "(x, v, e)]!",
                "E[m + n]→E[!plus(m, n)]": "⟦E[m + n]⟧ is E[!plus(m, n)]!",
                "(→) e, e'": "⟦e⟧ is e'!",
                "or e → e')": "or ⟦e⟧ is e'!)",
            },
        ),
        (
            "Relation Changes",
            'Copy (ok) as (fine), prefix "Ok" becomes "Fine"',
            {
                'as "types"': 'as "types"\n(fine) : e (in)',
                LAST_RULE: LAST_RULE + """\n not (→) e, e'    not e = "stop"\n--- [Fine]\n e fine\n""",
            },
        ),
        (
            "Relation Changes",
            "Delete (⊢)\nProperty Changes\n===\nDelete [Safe]",
            {TYPING: "", SAFE: "", r"\b(?<=e \(in)\)\n\(⊢\).*": ")"},
        ),
        ("New Rules", "--- [Size]\nsize end → 0", {LAST_RULE: LAST_RULE + "\n--- [Size]\nsize end → 0\n"}),
        ("Rule Changes", "--- [TNumber]\nΓ ⊢ 0 : Int\nRename [Add] to [Sum]", {"⊢ n": "⊢ 0", "Add": "Sum"}),
        ("Property Changes", "Delete [Safe]", {SAFE: ""}),
    ],
)
def test_change(heading: str, text: str, edits: dict[str, str]) -> None:
    assert meaning(tidy(TUPLES, section(heading, text))) == meaning(tidy(by_hand(edits)))


def test_changes_reach_rules_that_no_longer_fit_the_grammar() -> None:
    changes = (
        section("Syntax Changes", "Delete env", "Delete entry")
        + section("Metavariable Changes", "Delete Γ", "Rename T to U")
        + section("Function Changes", "Rename find to lookup", "Delete lookup")
        + section("Relation Changes", "Rename (⊢) to (⊨)", "Delete (⊨)")
        + section("Property Changes", "Delete [Safe]")
    )
    assert [rule.name for rule in type_spec(changed(TUPLES, changes)).rules] == ["Beta", "Add", "Ok"]


def test_a_new_function_may_use_what_is_renamed_or_declared_later() -> None:
    changes = (
        section("New Functions", "f : v -> e", "f(v) = twice(v) where v ~ v and v ok")
        + section("Function Changes", "Rename twice to again")
        + section("New Relations", "(~) : e (in), e (in)")
        + section("Relation Changes", "Rename (ok) to (fine)")
    )
    assert "f(v) = again(v) where v ~ v and v fine\n" in tidy(TUPLES, changes)


def test_a_keyword_is_no_command_and_no_function() -> None:
    changes = section("Syntax Changes", 'e ::= ... | "delete" e | "twice" "(" "0" "0" ")"') + section(
        "Rule Changes", "delete e ok", "--- [Ok]", "delete twice(0 0) ok"
    )
    text = tidy(TUPLES, changes, section("Function Changes", "Rename twice to again"))
    assert " delete twice(0 0) ok\n" in text


def test_the_written_spec_is_stable_and_keeps_text_and_comments() -> None:
    text = tidy(TUPLES, section("Function Changes", "Rename find to lookup"))
    assert tidy(text) == text
    for kept in (
        "# Values\nv    : e ::= n | λx : T. e  # closed or not\n           | <v ...>\n",
        "# allow: partial-function\nlookup : env",
        "lookup(Γ, y : S, x) = T  # further out\n    where x ≠ y and lookup(Γ, x) = T\n",
        "[Add]  # the only sum\n E[m + n]→E[!plus(m, n)]\n",
        " (Γ ⊢ e : T) ...\n !length(e ...) ≥ 2\n---",
    ):
        assert kept in text


def test_terms_premises_and_clauses_are_shown_as_written() -> None:
    spec = type_spec(changed(TUPLES, section("New Rules", "--- [New]", '(size  1 end) "|" (3) → 0')))
    assert term_source(spec.rules[-1].conclusion.arguments[0]) == '(size 1 end) "|" (3)'
    assert list(map(premise_source, spec.rules[-2].premises)) == ["(Γ ⊢ e : T) ...", "!length(e ...) ≥ 2"]
    assert premise_source(spec.rules[3].conclusion) == "Γ ⊢ n : Int"
    assert premise_source(spec.properties[0].alternatives[0]) == "e = v and ∅ ⊢ e : S"
    assert term_source(spec.properties[0].premises[0].arguments[0]) == "∅"
    second = load(TUPLES).functions["find"].clauses[1]
    assert clause_source("find", second) == "find(Γ, y : S, x) = T where x ≠ y and find(Γ, x) = T"


@pytest.mark.parametrize(
    ("heading", "text", "expected"),
    [
        ("New Metavariables", "z, y : var", "3:4 the metavariable y exists already; to change it, move this"),
        ("Metavariable Changes", "w : e ::= ... | x", "3:1 there is no metavariable w; to add it, move this"),
        ("Metavariable Changes", "v : e ::= ... | x | ...", "3:21 expected ... only once"),
        ("Metavariable Changes", "e : e ::= ... | x", "3:11 e is any e, so it has no cases"),
        ("Metavariable Changes", "v : e ::= ... | q", "3:17 "),
        ("Metavariable Changes", "Rename p to e1", "3:13 e1 is a metavariable of e already"),
        ("Metavariable Changes", "Rename v to entry", "3:13 entry is a form"),
        ("Metavariable Changes", "Rename p to let", "3:1 "),
        ("Metavariable Changes", "Delete m", "3:1 this change breaks spec:"),
        ("Syntax Changes", "Rename entry to v", "3:17 v names a subset"),
        ("Syntax Changes", 'e ::= ... | e "+" e e "end"', "3:"),
        ("Binder Changes", "Delete <e ...>", "3:8 no binder is declared for this choice; expected λx : T. e"),
        ("Function Changes", "Delete find", "3:1 this change breaks spec:"),
        ("Relation Changes", "Delete (ok)\nNew Rules\n===\n--- [R]\n1 ok", "7:"),
        ("New Rules", "--- [R]\nsise end → 0", "4:1 "),
        ("New Rules", "--- [R]\n1 → 0\nNew Functions\n===\nf : e -> e\nf(e) = q", "8:8 "),
    ],
)
def test_the_one_error_points_into_the_changes(heading: str, text: str, expected: str) -> None:
    with pytest.raises(SpecError) as refusal:
        changed(TUPLES, section(heading, text))
    (found,) = (found for found in refusal.value.diagnostics if found.severity == "error")
    assert f"{found.file}:{found.line}:{found.column} {found.message}".startswith(f"changes1:{expected}")


def test_a_renaming_adds_no_error_to_a_rule_that_has_one() -> None:
    broken = by_hand({"Γ, x : S ⊢ e : T": "Γ, x : S ⊢ q : T"})
    with pytest.raises(SpecError) as refusal:
        changed(broken, section("Metavariable Changes", "Rename T to U"))
    (found,) = (found for found in refusal.value.diagnostics if found.severity == "error")
    assert "q is no metavariable" in found.message


def test_metavariables_need_a_spec_in_paper_notation() -> None:
    with pytest.raises(SpecError, match="the spec has no Metavariables section"):
        changed(section("Syntax", 'e ::= "e"'), section("New Metavariables", "x : e"))


@pytest.mark.parametrize("heading", ["Syntax", "Metavariables", "Binders", "Functions", "Relations", "Rules"])
def test_a_lost_heading_is_the_one_error(heading: str) -> None:
    with pytest.raises(SpecError) as refusal:
        load(re.sub(rf" {heading}\n=+\n", "", TUPLES))
    (found,) = (found for found in refusal.value.diagnostics if found.severity == "error")
    assert found.message.startswith(f"expected the heading {heading} above this line")


def test_an_error_stays_in_its_file_when_its_rule_is_renamed_in() -> None:
    with pytest.raises(SpecError) as refusal:
        changed(
            by_hand({"Γ, x : S ⊢ e : T": "Γ, x : S ⊢ q : T"}),
            section("Metavariable Changes", "Rename T to U"),
        )
    assert [found.file for found in refusal.value.diagnostics if found.severity == "error"] == ["spec"]
