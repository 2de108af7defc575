"""A changes file gives the spec that the same edits by hand give."""

from __future__ import annotations

import pytest
from front_end import CALCULATOR, CALCULATOR_CHANGES, changed, load, section, tidy

from algt_logic.spec import typed
from algt_logic.spec.checking import type_spec
from algt_logic.support.errors import SpecError

DONE = " n:Number\n--------- [Done]\n (✓) n\n"
LAST_RULE = ' Γ ⊢ "let" x "=" a "in" b, m\n'
LAST_FORM = 'entry ::= var "↦" Number\n'
LAST_CLAUSE = "size(b))\n"
BINDER = '"let" x "=" bound "in" body    binds x in body'


def by_hand(edits: dict[str, str]) -> str:
    text = CALCULATOR
    for old, new in edits.items():
        assert old in text
        text = text.replace(old, new)
    return text


def meaning(text: str) -> list[str]:
    """The words of a tidy spec, without comments and the bars of rules."""
    words = [word for line in text.split("\n") for word in line.split("#")[0].split()]
    return [word for word in words if set(word) != {"-"}]


@pytest.mark.parametrize(
    ("heading", "text", "edits"),
    [
        ("New Syntax", 'b ::= "T"', {LAST_FORM: LAST_FORM + 'b ::= "T"\n'}),
        ("Syntax Changes", 'env ::= ... | "?"\n | "!"', {'| "∅"': '| "∅" | "?" | "!"'}),
        (
            "Syntax Changes",
            'env ::= "?" | ... | "!"',
            {'entry "," env | "∅"': '"?" | entry "," env | "∅" | "!"'},
        ),
        ("Syntax Changes", 'e ::= "~" e | ...', {'::= "let"': '::= "~" e | "let"', "e.1": "e.2"}),
        ("Syntax Changes", "var ::= $ Upper", {"::= Name": "::= $ Upper"}),
        ("Syntax Changes", "Rename atom to leaf", {"atom": "leaf"}),
        ("Syntax Changes", "rename env as store", {"env": "store"}),
        ("Syntax Changes", "Copy var as copy", {LAST_FORM: LAST_FORM + "copy ::= Name\n"}),
        ("Syntax Changes", "Copy var to v\nDelete v", {}),
        ("Syntax Changes", "Rename var to v\nv ::= Identifier", {"var": "v", "Name": "Identifier"}),
        (
            "Syntax Style",
            'atom -> "a"\nvar -> "v"',
            {'"constant"': '"a"', '"operator"': '"operator"\nvar -> "v"'},
        ),
        ("Syntax Style Changes", "Delete e.1", {'e.1 -> "operator"': ""}),
        (
            "Binder Changes",
            '"let" y "=" a "in" b binds y in a, b',
            {BINDER: '"let" y "=" a "in" b binds y in a, b'},
        ),
        ("Binder Changes", 'Delete "let" _ "=" _ "in" _', {BINDER: ""}),
        ("New Binders", 'x "↦" n binds x', {BINDER: BINDER + '\nx "↦" n binds x'}),
        ("New Functions", "f : e -> e\nf(x) = x", {LAST_CLAUSE: LAST_CLAUSE + "f : e -> e\nf(x) = x\n"}),
        (
            "Function Changes",
            "size : e -> Number\n...\nsize(_) = 0",
            {LAST_CLAUSE: LAST_CLAUSE + "size(_) = 0\n"},
        ),
        ("Function Changes", "size : e -> Number\nsize(0) = 0\n...", {"size((n": "size(0) = 0\nsize((n"}),
        (
            "Function Changes",
            "size : e -> Number\nsize(_) = 0",
            {'size((n : atom)) = 1\nsize(a "+" b)': "size(_)", "!plus:Number(size(a), size(b))": "0"},
        ),
        ("Function Changes", "Rename size to weight", {"size": "weight"}),
        (
            "Function Changes",
            "Copy size as copy\ncopy : e -> Number\n...\ncopy (_) = 0",
            {
                LAST_CLAUSE: LAST_CLAUSE + "copy : e -> Number\ncopy((n : atom)) = 1\n"
                'copy(a "+" b) = !plus:Number(size(a), size(b))\ncopy(_) = 0\n'
            },
        ),
        ("Function Changes", "Copy size as s\nDelete s", {}),
        ("New Relations", "(!!) : e (in)", {"Number (out)": "Number (out)\n(!!) : e (in)"}),
        ("Relation Changes", "Rename (→) to (-->)", {"→": "-->"}),
        ("Relation Changes", 'Rename (→) as (→), pronounced as "goes"', {"steps to": "goes"}),
        ("Relation Changes", 'Rename (✓) to (ok), prefix "Do" becomes "O"', {"✓": "ok", "Done": "One"}),
        (
            "Relation Changes",
            '(✓) : e (in) Pronounced as "ok"',
            {"(✓) : e (in)": '(✓) : e (in) Pronounced as "ok"'},
        ),
        (
            "Relation Changes",
            "Copy (→) as (⇒)",
            {
                "Number (out)": "Number (out)\n(⇒) : e (in), e (out)",
                LAST_RULE: LAST_RULE + "e0 ⇒ e1\n--- [Inside ⇒]\nC[e0] ⇒ C[e1]\n"
                'a:Number\tb:Number\n--- [Add ⇒]\na "+" b ⇒ !plus(a, b)\n',
            },
        ),
        (
            "Relation Changes",
            "Delete (✓)\nRule Changes\n===\nDelete [Done]\nProperty Changes\n===\n--- [Progress]\na → b",
            {"(✓) : e (in)": "", DONE: "", ' "∅" ⊢ a, n': "", "(✓) a  |": ""},
        ),
        ("New Rules", '--- [Né]\n"é" ✓', {LAST_RULE: LAST_RULE + '--- [Né]\n(✓) "é"\n'}),
        (
            "Rule Changes",
            "--- [Done]\n(✓) 0\nRename [Add] to [A to b]",
            {DONE: "--- [Done]\n(✓) 0\n", "Add": "A to b"},
        ),
        ("Rule Changes", "Copy [Done] as [Too]", {DONE: DONE + DONE.replace("Done", "Too")}),
        ("Rule Changes", "Delete [Done]", {DONE: ""}),
        ("New Properties", "--- [All]\n(✓) a", {"a → b\n": "a → b\n--- [All]\n(✓) a\n"}),
        ("Property Changes", "Rename [Progress] to [P]", {"Progress": "P"}),
    ],
)
def test_change(heading: str, text: str, edits: dict[str, str]) -> None:
    assert meaning(tidy(CALCULATOR, section(heading, text))) == meaning(tidy(by_hand(edits)))


@pytest.mark.parametrize(
    ("heading", "text", "rule"),
    [
        ("Syntax Changes", "Rename e to term", "C[(e0 : term)] → C[e1]"),
        ("New Syntax", 'e0 ::= "zero"', "C[(e0 : e)] → C[e1]"),
        ("Syntax Changes", "Copy atom as e0", "C[(e0 : e)] → C[e1]"),
        ("Syntax Changes", "Rename atom to e0", "C[(e0 : e)] → C[e1]"),
        ("Syntax Changes", "Rename atom to leaf", "C[e0] → C[e1]"),
    ],
)
def test_a_bare_hole_keeps_its_form(heading: str, text: str, rule: str) -> None:
    assert rule in tidy(CALCULATOR, section(heading, text))


def test_a_hole_that_named_no_form_does_not_start_to() -> None:
    base = section("Syntax", 'a ::= "<" Number ">"') + section("Functions", "f : a -> Number", "f(C[k]) = k")
    assert "f(C[_k]) = _k" in tidy(base, section("New Syntax", 'k ::= "k"'))


def test_a_later_file_may_mend_what_an_earlier_one_breaks() -> None:
    first, second = section("Syntax Changes", "Delete var"), section("New Syntax", "var ::= Name")
    assert "var" in type_spec(changed(CALCULATOR, first, second)).grammar.forms


@pytest.mark.parametrize(
    ("heading", "text", "expected"),
    [
        ("Syntax Changes", 'atm ::= ... | "?"', "3:1 unknown-form: there is no form atm; did you mean atom?"),
        (
            "Syntax Changes",
            'q ::= "?"',
            "3:1 unknown-form: there is no form q; to add it, move this to New Syntax",
        ),
        (
            "Syntax Changes",
            'Rename atm to a\na ::= ... | "?"',
            "3:8 unknown-form: there is no form atm; did you",
        ),
        ("Syntax Changes", "Rename atom to e", "3:16 duplicate: the form e exists already; choose another"),
        ("Syntax Changes", "Rename atom to Name", "3:16 duplicate: Name is a builtin form"),
        ("Syntax Changes", "Rename atom leaf", "3:1 syntax: expected a line like Rename x to y"),
        ("Syntax Changes", "env ::= ... | ...", "3:15 syntax: expected ... only once"),
        ("Syntax Changes", 'env //= ... | "?"', "3:1 syntax: env is defined with ::=; to change that"),
        ("Syntax Changes", 'e ::= ... | atom "*" e', '3:13 dead-choice: the choice atom "*" e is never'),
        ("Syntax Changes", "e ::= atom | ...", "3:7 dead-choice: this change breaks spec:10:11: the choice"),
        (
            "Syntax Changes",
            "Copy e as f\nDelete atom",
            "4:1 unknown-form: this change breaks spec:10:11: there",
        ),
        (
            "Syntax Changes",
            'env ::= entry "," env | "0"',
            '3:1 no-typing: this change breaks spec:61:2: "∅" fits',
        ),
        (
            "New Syntax",
            'e ::= "x"',
            "3:1 duplicate: the form e exists already; to change it, move this to Syntax",
        ),
        ("Syntax Style", "Delete e.2", "3:8 unknown-form: no style is given for e.2; did you mean e.1?"),
        ("Binders", 'Delete a "+" b', "3:8 no-typing: no binder is declared for this choice; expected"),
        (
            "Function Changes",
            "Delete size",
            "3:1 unknown-function: this change breaks spec:55:34: there is no",
        ),
        ("Function Changes", "...", "3:1 syntax: expected ... only once under a function's signature"),
        ("Function Changes", "Delete szie", "3:8 unknown-function: there is no function szie; did you mean"),
        ("Function Changes", "size : e -> Number\n...\nsize(x) = y", "5:11 unknown-variable: the patterns"),
        ("Relation Changes", "Delete (✓)", "3:1 unknown-relation: this change breaks spec:63:2: there is no"),
        (
            "Relation Changes",
            "Delete (⇒)",
            "3:9 unknown-relation: there is no relation ⇒; expected →, ✓ or ⊢",
        ),
        ("Relation Changes", "Delete →", "3:1 syntax: expected a line like Delete (→)"),
        ("Rule Changes", "Delete Add", "3:1 syntax: expected a line like Delete [X]"),
        ("Rule Changes", "Delete [Ad]", "3:9 unknown-relation: there is no rule Ad; did you mean Add?"),
        ("New Rules", "--- [Add]\n(✓) 1", "3:6 duplicate: the rule Add exists already; to change it, move"),
        ("Rules", "", "1:1 syntax: unknown section Rules; a changes file has New Rules and Rule Changes"),
    ],
)
def test_the_one_error_points_into_the_changes(heading: str, text: str, expected: str) -> None:
    with pytest.raises(SpecError) as refusal:
        changed(CALCULATOR, section(heading, text))
    (found,) = (found for found in refusal.value.diagnostics if found.severity == "error")
    assert f"{found.file}:{found.line}:{found.column} {found.code}: {found.message}".startswith(
        f"changes1:{expected}"
    )


def test_each_error_goes_to_the_file_that_causes_it() -> None:
    first = section("New Functions", "f : e -> Number", "f(x) = size(x)")
    second = section("Function Changes", "Delete size")
    with pytest.raises(SpecError) as refusal:
        changed(by_hand({"(✓) n": "(✓) g(n)"}), first, second)
    change, base = (found for found in refusal.value.diagnostics if found.severity == "error")
    assert (change.file, base.file) == ("changes2", "spec")
    assert "breaks changes1:4:8" in change.message
    assert "and likewise 1 other place: spec:" in change.message


def test_the_written_spec_is_stable_and_keeps_comments() -> None:
    text = tidy(CALCULATOR, CALCULATOR_CHANGES)
    assert tidy(text) == text
    assert text.startswith(" With products\n")
    assert "# sums group to the right\n" in text
    assert "[Add]  # the only arithmetic\n" in text
    assert "# allow: partial-function\nsize : e -> Number\n" in tidy(CALCULATOR)


def test_the_written_rule_has_the_reading_that_types() -> None:
    text = tidy(CALCULATOR.replace("\t", " "))
    assert ' Γ ⊢ a, n\t(x "↦" n) "," Γ ⊢ b, m\tsize(a) = 1 : Number\n' in text
    assert [type(premise) for premise in load(text).rules[-1].premises] == [
        typed.Judgement,
        typed.Judgement,
        typed.Equality,
    ]
