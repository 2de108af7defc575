"""Changes to levels, lists, comments, templates and Display lines, which both notations have."""

from __future__ import annotations

import pytest
from front_end import changed, load, section, tidy

from algt_logic.grammar.parser import Parser
from algt_logic.support.errors import SpecError

LEVELS = 'Number > left: e "*" e > left: e "+" e | e "-" e > right: e "^" e'
BASE = (
    section("Syntax", f"e ::= {LEVELS}", 'es ::= "[" e "]"')
    + section("Comments", '"//"', '"/*" "*/"')
    + section("Display", '"*" as "×"  # times', 'f as "⌊_⌋"')
    + section("Functions", "f : e -> e", "f(a) = a")
    + section("Relations", '(⊢) : es (in), e (in), e (out)  Written as "_ ⊢ _ : _"')
    + section("Rules", "g ⊢ a : b", "--- [Sum]", 'g ⊢ a "+" 0 : f(b)')
)


def words(heading: str, *lines: str) -> str:
    text = tidy(BASE, section(heading, *lines))
    assert tidy(text) == text
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("written", "levels"),
    [
        ('... | e "!" e', f'{LEVELS} | e "!" e'),
        ('... | "nil"', f'{LEVELS} | "nil"'),
        ('"nil" | ...', f'"nil" | {LEVELS}'),
        ('... > none: e "<" e', f'{LEVELS} > none: e "<" e'),
        ('"nil" > ... > "~" e', f'"nil" > {LEVELS} > "~" e'),
        ('... | e "*" e | e "/" e | ...', LEVELS.replace('"*" e', '"*" e | e "/" e')),
        ('... | e "/" e | e "*" e | ...', LEVELS.replace('e "*"', 'e "/" e | e "*"')),
        ('... > e "*" e | e "/" e > ...', LEVELS.replace('"*" e', '"*" e | e "/" e')),
        ('... | e "+" e > none: e "<" e > ...', LEVELS.replace('"-" e', '"-" e > none: e "<" e')),
        ('... > right: e "@" e > e "*" e | ...', LEVELS.replace("Number", 'Number > right: e "@" e')),
    ],
)
def test_old_choices_keep_their_levels(written: str, levels: str) -> None:
    assert f"e ::= {levels} es ::=" in words("Syntax Changes", f"e ::= {written}")


def test_a_form_without_levels_becomes_the_first() -> None:
    assert '"]" > right: es "@" es Comments' in words("Syntax Changes", 'es ::= ... > right: es "@" es')


def test_a_form_of_one_level_keeps_it() -> None:
    text = tidy(section("Syntax", 'e ::= left: Number | "~" e'))
    assert load(text).grammar.forms["e"].choices[0].level is not None


def test_programs_are_parsed_by_the_new_levels() -> None:
    text = tidy(BASE, section("Syntax Changes", 'e ::= ... | e "*" e | e "/" e | ...'))
    tree = Parser(load(text).grammar).try_parse("1 + 2 / 3 * 4", "e")
    assert tree
    assert [part.parts()[1] for part in tree.subtrees() if part.children] == ["+", "*", "/"]


def test_a_renamed_form_is_renamed_in_lists() -> None:
    base = section("Syntax", 'e ::= "[" {e ","}* "]" | "<" e+ ">" | "!" e?') + section("Metavariables")
    text = tidy(base, section("Syntax Changes", "Rename e to t"))
    assert 't ::= "[" {t ","}* "]" | "<" t+ ">" | "!" t?\n' in text
    assert load(text).is_paper


@pytest.mark.parametrize(
    ("heading", "line", "expected"),
    [
        ("Comments", '"--"', '"//" "/*" "*/" "--" Display'),
        ("Comment Changes", '"/*" "/"', '"//" "/*" "/" Display'),
        ("Comment Changes", 'Delete "//"', '= "/*" "*/" Display'),
        ("Comment Changes", 'Delete "/*" "*/"', '= "//" Display'),
        ("Display", '"*" as "·"', '= "*" as "·" f as "⌊_⌋" Functions'),
        ("New Display", '!plus as "_ + _"', '= "*" as "×" # times f as "⌊_⌋" !plus as "_ + _" Functions'),
        ("Display Changes", "Delete f", "# times Functions"),
        ("Function Changes", "Rename f to floor", '# times floor as "⌊_⌋" Functions'),
        ("Function Changes", "Delete f\nRule Changes\n===\nDelete [Sum]", "# times Relations"),
    ],
)
def test_comments_and_display_lines(heading: str, line: str, expected: str) -> None:
    assert expected in words(heading, line)


@pytest.mark.parametrize(
    ("line", "judgement"),
    [
        ("Rename (⊢) to (⊨)", 'g ⊨ a "+" 0 : f(b)'),
        ("Copy (⊢) as (⊨)", '[Sum ⊨] g ⊨ a "+" 0 : f(b)'),
        ('Rename (⊢) to (⊢), written as "⟨_, _⟩ ⇓ _", pronounced as "x"', '⟨g, a "+" 0⟩ ⇓ f(b)'),
        ('Copy (⊢) as (has), written as "_ says _ is _"', 'g says a "+" 0 is f(b)'),
        ("(⊢) : es (in), e (in), e (out)", 'g ⊢ a "+" 0, f(b)'),
        ('Rename (⊢) to (t), written as "_ ⊢ _ : _"\nCopy (t) as (⇓)', '[Sum ⇓] g ⇓ a "+" 0, f(b)'),
    ],
)
def test_a_template_follows_its_relation(line: str, judgement: str) -> None:
    assert words("Relation Changes", line).endswith(judgement)


@pytest.mark.parametrize(
    ("heading", "text", "expected"),
    [
        (
            "Syntax Changes",
            'e ::= ... | e "/" e | ...',
            "3:23 expected ... only once, where the old choices go, or",
        ),
        (
            "Syntax Changes",
            'e ::= ... > right: e "*" e | e "/" e > ...',
            "3:13 this level has left: already;",
        ),
        ("Syntax Changes", 'e ::= left: ... | e "/" e', "3:7 this level has right: already;"),
        ("Comments", 'Delete "#"', '3:8 no comment is given for "#"; expected "//" or "/*"'),
        ("Display", "Delete g", "3:8 no display is given for g;"),
    ],
)
def test_the_one_error(heading: str, text: str, expected: str) -> None:
    with pytest.raises(SpecError) as refusal:
        changed(BASE, section(heading, text))
    (found,) = refusal.value.diagnostics
    assert f"{found.file}:{found.line}:{found.column} {found.message}".startswith(f"changes1:{expected}")
