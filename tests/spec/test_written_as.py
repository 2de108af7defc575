"""`Written as` in ALGT's notation, and what such a file is told of the rest of paper notation."""

from __future__ import annotations

import pytest
from front_end import diagnose, load, section

import algt_logic
from algt_logic.spec.printing import premise_source

SYNTAX = section("Syntax", 'e ::= Number | "f" e | "-" e', 'T ::= "Int"')
TYPING = '(⊢) : e (in), e (in), T (out)  Written as "_ ⊢ _ : _"'
STEPS = "(→) : e (in), e (out)"
PAPER = "needs paper notation, which a Metavariables section turns on"


def spec(relations: str, *rules: str, heading: str = "Rules") -> str:
    return SYNTAX + section("Relations", relations) + section(heading, *rules)


def errors(text: str) -> list[str]:
    return [f"{found.span.text}: {found.message}" for found in diagnose(text) if found.severity == "error"]


@pytest.mark.parametrize(
    "template",
    [
        "_ ⊢ _ : _",
        "_ --_--> _",
        "_; _ ⊢ _",
        "⟨_, _⟩ ⇓ _",
        "(_, _) ⇓ ⟨_⟩",
        "_ | _ ⇓ _",
        "⊢ _ has _ under _ only",
        "eval(_, _) = _",
        "_[_] = _",
        "{_} _ {_}",
    ],
)
@pytest.mark.parametrize("gap", ["\t", "  ", " ", "\n"])
def test_rules_write_the_judgement_so(template: str, gap: str) -> None:
    def filled(*arguments: str) -> str:
        return template.replace("{", "{{").replace("}", "}}").replace("_", "{}").format(*arguments)

    premises = [filled("a", '"f" a', "b"), "b : Number", filled("b", "!plus(b, 1)", "c")]
    conclusion = filled("a", '"-" ("f" a)', "c")
    relation = f'(⊢) : e (in), e (in), e (out)  Written as "{template}"'
    rule = [gap.join(premises), "--- [{}]", conclusion]
    text = spec(relation, *("\n".join(rule).replace("[{}]", f"[{name}]") for name in "AB"))
    for read in load(text).rules:
        assert list(map(premise_source, (*read.premises, read.conclusion))) == [*premises, conclusion]
        assert read.conclusion.template == template


def test_a_proof_is_written_so(carrier: str) -> None:
    language = algt_logic.loads(spec(TYPING, "--- [N]", 'g ⊢ (n : Number) : "Int"'))
    assert "1 ⊢ 2 : Int" in str(language.prove("⊢", "1", "2"))


def test_the_plain_ways_still_read() -> None:
    (rule,) = load(spec(TYPING, "g ⊢ a, t\t(⊢) g, a, t", "--- [R]", 'g ⊢ "f" a : t')).rules
    assert list(map(premise_source, rule.premises)) == ["g ⊢ a : t"] * 2


def test_a_bar_of_a_template_is_told_from_that_between_alternatives() -> None:
    relation = '(→) : e (in), e (in), e (out), e (out)  Written as "_ | _ → _ | _"'
    text = spec(relation, "--- [P]", "a : Number | a | b → c | d | a = b", heading="Properties")
    alternatives = load(text).properties[0].alternatives
    assert list(map(premise_source, alternatives)) == ["a : Number", "a | b → c | d", "a = b"]


def test_a_form_after_a_colon_is_still_a_test() -> None:
    (rule,) = load(
        spec('(::) : e (in), T (out)  Written as "_ : _"', "a : Number\ta : t", "--- [R]", "a : t")
    ).rules
    assert [type(premise).__name__ for premise in rule.premises] == ["Membership", "Judgement"]


def test_a_word_of_a_template_may_be_a_variable_too() -> None:
    (rule,) = load(
        spec('(⇓) : e (in), e (out)  Written as "_ gives _"', "--- [R]", '("f" gives) gives gives')
    ).rules
    assert premise_source(rule.conclusion) == '"f" gives gives gives'


@pytest.mark.parametrize(
    ("premises", "count"),
    [("g ⊢ a, t a ok", 2), ('g ⊢ "f" ok, t', 1), ("g ⊢ a, t a ✓", 2), ("a →\ndisplay", 1)],
)
def test_what_only_looks_like_paper_notation_reads(premises: str, count: int) -> None:
    relations = f"{STEPS}\n(⊢) : e (in), e (in), T (out)\n(ok) : e (in)\n(✓) : e (in)"
    assert len(load(spec(relations, premises, "--- [R]", "a → a")).rules[0].premises) == count


def test_the_words_of_paper_notation_are_free() -> None:
    relations = STEPS + "\n(≠) : e (in), e (in)\n(...) : e (in)"
    text = spec(relations, "not → and\tor ≠ where\tand ...", "--- [R]", '"f" not → and')
    assert (
        len(load(text + section("Functions", "many : e -> e", "many(where) = where")).rules[0].premises) == 3
    )


@pytest.mark.parametrize(
    ("conclusion", "expected"),
    [
        ("g ⊢ a", 'g ⊢ a: ⊢ takes 3 arguments (e, e, T), written as "_ ⊢ _ : _", but is given 2'),
        ("g ⊢ a :", 'g ⊢ a :: expected a judgement written as "_ ⊢ _ : _", with each keyword of its terms'),
        ('g ⊢ a * 2 : "Int"', "*: * has no meaning here; write !mul(a, b) to calculate"),
    ],
)
def test_a_judgement_that_misses_its_template(conclusion: str, expected: str) -> None:
    (found,) = errors(spec(TYPING, "--- [R]", conclusion))
    assert found.startswith(expected)


@pytest.mark.parametrize("broken", [TYPING.replace("(out)", "(ot)"), TYPING.replace(" : _", "")])
def test_a_broken_declaration_has_the_only_error(broken: str) -> None:
    assert len(errors(spec(broken, "g ⊢ a : t", "--- [R]", 'g ⊢ "f" a : t'))) == 1


@pytest.mark.parametrize("judgement", ["g ⊢ a : t", 'g ⊢ "f" a : t', "g, h ⊢ a : t"])
def test_a_template_that_is_not_declared(judgement: str) -> None:
    rules = [judgement, "--- [A]", "a → a", "", "--- [B]", judgement]
    assert errors(spec(f"{STEPS}\n(⊢) : e (in), e (in), T (out)", *rules)) == [
        '⊢: ⊢ has no Written as, so rules write it as "_ ⊢ _, _"; '
        'to write it as here, add Written as "_ ⊢ _ : _" to its declaration'
    ]


def twice(premise: str) -> str:
    return spec(STEPS, *(f"{premise}\n--- [{name}]\na → b\n" for name in "AB"))


@pytest.mark.parametrize(
    ("text", "start"),
    [
        (twice("a ≠ b"), "≠: ≠ as a premise"),
        (twice("a < b"), "<: < as a premise"),
        (twice("not a → b"), "not: not"),
        (twice("not (a → b)"), "not: not"),
        (twice("a → b    not a = b"), "not: not"),
        (twice("a → b and b → c"), "and: and"),
        (twice("(a → b) ..."), "...: ..."),
        (twice('"f" a … → b'), "…: ..."),
        (twice("!distinct(a, b)"), "!distinct: !distinct"),
        (twice("b = !length(a)"), "!length: !length"),
        (spec(STEPS, "--- [P]", "a = 1 or a → b", heading="Properties"), "or: or"),
        (spec(STEPS, "--- [P]", "a → b ∧ b → c", heading="Properties"), "∧: ∧"),
        (SYNTAX + section("Functions", "g : e -> e", "g(a) = b where b = a"), "where: where"),
        (SYNTAX + section("Functions", "g : e -> e", "g(a) = c", "where b = a", "and c = b"), "where: where"),
        (SYNTAX + section("Functions", "g : e -> e", "g(a) = b where", "b = a"), "where: where"),
        (SYNTAX + section("Functions", "g : e -> e", 'g("f" a ...) = a'), "...: ..."),
        (
            SYNTAX + section("Binders", '"f" p  binds each var of p in p'),
            "each: binding each name of a pattern",
        ),
    ],
)
def test_what_needs_paper_notation(text: str, start: str) -> None:
    (found,) = errors(text)
    assert found.startswith(f"{start} {PAPER}; ")
    assert "write" in found


@pytest.mark.parametrize("metavariables", ["", section("Metavariables", "a, b : e")])
def test_both_notations_have_many_results(metavariables: str) -> None:
    text = spec("(→) : e (in), e (many)\n(⇒) : e (in), e (many)", "a → b", "--- [R]", "a ⇒ b")
    relation = load(text + metavariables).relations["→"]
    assert (relation.many, relation.parameters) == ((1,), [("e", "in"), ("e", "many")])
