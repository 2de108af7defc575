"""Each mistake in paper notation gets one error. A row has the text, the code, the place and the message."""

from __future__ import annotations

import re

import pytest
from front_end import diagnose, section
from paper_reading import paper, rule

CONCLUSIONS = [
    ("lt x = e1 in e2 ⇓ v", "syntax", "lt", "there is no keyword or metavariable lt; did you mean let?"),
    ("let x = e1 ni e2 ⇓ v", "syntax", "ni", "there is no keyword or metavariable ni; did you mean in?"),
    ("Γ ⊢ e : Itn", "syntax", "Itn", "there is no keyword or metavariable Itn; did you mean Int?"),
    (
        "z ⇓ v",
        "unknown-variable",
        "z",
        "z is no metavariable or keyword; declare it under Metavariables, as in z : e",
    ),
    (
        "λz. z ⇓ v",
        "unknown-variable",
        "z",
        "z is no metavariable or keyword; declare it under Metavariables, as in z : var",
    ),
    (
        "this ⇓ v",
        "unknown-variable",
        "this",
        (
            'this is no metavariable or keyword; write "this" for that very name, or declare it under '
            "Metavariables, as in this : e"
        ),
    ),
    ("Γ ⊢ e : type", "unknown-variable", "type", "type is a form, and no metavariable; write T"),
    ("T ⇓ v", "type-conflict", "T", "T is of form type, but e is expected here; write one like e"),
    ("Γ ⊢ T : e", "type-conflict", "T", "expected e, but found T, which is of form type"),
    ("[e, T] ⇓ v", "type-conflict", "T", "T is of form type, but e is expected here; write one like e"),
    ('"Foo" ⇓ v', "no-typing", '"Foo"', '"Foo" is a token of no form, but e is expected here'),
    ("Γ ⊢ e : 1", "no-typing", "1", "1 is a token of Number, but type is expected here"),
    (
        "Γ ⊢ e : lookup(σ, l)",
        "type-conflict",
        "lookup(σ, l)",
        "lookup(σ, l) gives e, but type is expected here",
    ),
    (
        "Γ ⊢ e : !plus(1, 2)",
        "type-conflict",
        "!plus(1, 2)",
        "!plus(1, 2) gives Number, but type is expected here",
    ),
    ("E ⇓ v", "no-typing", "E", "E is a context, so it stands only with what fills its hole, as in E[p]"),
    (
        "E [e] ⇓ v",
        "no-typing",
        "E",
        "E is a context, so it stands only with what fills its hole, as in E[p], with no space",
    ),
    ("E[T] ⇓ v", "type-conflict", "T", "T is of form type, but e is expected here; write one like e"),
    (
        "Γ ⊢ e : T[T]",
        "no-typing",
        "T",
        "T is no context; declare one with a hole among its cases, as in T : e ::= □ | ...",
    ),
    ("□ ⇓ v", "syntax", "□", "a hole stands only in the cases of a context, under Metavariables"),
    ("e ⇓ lookup(σ)", "arity", "lookup(σ)", "lookup takes 2 arguments, but is given 1"),
    ("e ⇓ lookup(σ, l, l)", "arity", "lookup(σ, l, l)", "lookup takes 2 arguments, but is given 3"),
    (
        "e ⇓ lookup (σ, l)",
        "syntax",
        "lookup",
        "lookup is a function; write lookup(...), with no space before the bracket",
    ),
    ("e ⇓ lokup(σ, l)", "unknown-function", "lokup", "there is no function lokup; did you mean lookup?"),
    ("e ⇓ !pluss(1, 2)", "unknown-function", "!pluss", "there is no builtin !pluss; did you mean !plus?"),
    ("e ⇓ plus(1, 2)", "unknown-function", "plus", "there is no function plus; did you mean !plus?"),
    ("e ⇓ !neg(1, 2)", "arity", "!neg(1, 2)", "!neg takes 1 argument, but is given 2"),
    ("e ⇓ !plus()", "arity", "!plus()", "!plus takes at least 1 argument, but is given 0"),
    ("e ⇓ !substitute(x, e)", "arity", "!substitute(x, e)", "!substitute takes 3 arguments, but is given 2"),
    (
        "e ⇓ !substitute(x, T, e)",
        "type-conflict",
        "T",
        "T is of form type, but e is expected here; write one like e",
    ),
    (
        "e ⇓ !substitute(x ..., v, e)",
        "no-typing",
        "v",
        "x ... is a sequence, so v must be one too; write v ...",
    ),
    ("e ⇓ v, v", "arity", "e ⇓ v, v", "⇓ takes 2 arguments, and is written e ⇓ v"),
    ("Γ ⊢ e", "arity", "Γ ⊢ e", "⊢ takes 3 arguments, and is written env ⊢ e : type"),
    ("Γ ⊢ e, T", "syntax", "Γ ⊢ e, T", "⊢ is written env ⊢ e : type"),
    (
        "e ⟹ v",
        "unknown-relation",
        "⟹",
        (
            'no relation or keyword has the sign ⟹; expected "#", ",", ":", ";", "rows", "⇓", "✓", '
            '"..." or an operator'
        ),
    ),
    ("e ⇓* v", "syntax", "⇓*", "there is no keyword ⇓*; did you mean ⇓?"),
    ("e + ⇓ v", "syntax", "⇓", "expected e, but found ⇓; ⇓ is written e ⇓ v"),
    (
        "e1 < e2 < e3 ⇓ v",
        "syntax",
        "<",
        (
            'expected ",", ";", "rows", "⇓", "✓", "..." or an operator, but found <, which does not '
            "chain; add brackets"
        ),
    ),
    (
        "[e, ...] ⇓ v",
        "syntax",
        "...",
        "expected e, but found ...; write the dots right after the element that they repeat, as in e ...",
    ),
    (
        "[e ...] ⇓ e",
        "no-typing",
        "e ...",
        "e ... repeats no sequence, as e at _ has no dots; write ... there, or remove these dots",
    ),
    (
        "[[e ...] ...] ⇓ [e ...]",
        "no-typing",
        "e ...",
        (
            "e ... repeats no sequence, as e at _ has too few dots, and the outer ones step first; "
            "write ... there, or remove these dots"
        ),
    ),
    (
        "[1 ...] ⇓ v",
        "no-typing",
        "1 ...",
        "1 ... repeats no sequence; expected a metavariable under the dots",
    ),
    (
        "e ⇓ _",
        "no-typing",
        "_",
        '_ has no value, but one is needed here; write a metavariable or a term, or "_" for the keyword',
    ),
    (
        "e = v",
        "syntax",
        "e = v",
        "expected one judgement as a rule's conclusion; only a property may have more there",
    ),
    (
        "e ⇓ v and v ⇓ v",
        "syntax",
        "v ⇓ v",
        "expected one judgement as a rule's conclusion; only a property may have more there",
    ),
    ('"a ⇓ v', "syntax", '"', 'this string never ends; expected a closing " (write \\\\ for a backslash)'),
    ("“a” ⇓ v", "syntax", "“", '“ is a curly quote; write literals between straight quotes (")'),
    ("e\u200b ⇓ v", "syntax", "\u200b", "unexpected invisible character U+200B ZERO WIDTH SPACE; remove it"),
    (
        "e1a ⇓ v",
        "unknown-variable",
        "e1a",
        "e1a is no metavariable or keyword; after the root e come digits or _word, and then primes",
    ),
]
PREMISES = [
    (
        "e ⇓ v e ⇓ w",
        "syntax",
        "e ⇓ w",
        "e ⇓ w is a premise of its own; put a tab, a line break or two spaces between premises",
    ),
    (
        "Γ ⊢ e : T, Γ ⊢ e : T'",
        "syntax",
        "Γ ⊢ e : T'",
        (
            "Γ ⊢ e : T' is a premise of its own; put a tab, a line break or two spaces between "
            "premises, in place of the comma"
        ),
    ),
    (
        "Γ ⊢ e : T or Γ ⊢ e : T'",
        "syntax",
        "Γ ⊢ e : T'",
        "or joins only the conclusions of a property; write a rule or clause for each alternative",
    ),
    ("Γ  ⊢ e : T", "syntax", "  ", "two spaces or a tab part premises; write this one as Γ ⊢ e : T"),
    ("Γ ⊢ e  T", "arity", "Γ ⊢ e", "⊢ takes 3 arguments, and is written env ⊢ e : type"),
    ("Γ ⊢ e\n: T", "syntax", "\n", "a line break parts premises; write this one as Γ ⊢ e : T"),
    (
        "Γ ⊢ e' : T ...",
        "syntax",
        "Γ ⊢ e' : T ...",
        "a premise is repeated in brackets; write (Γ ⊢ e' : T) ...",
    ),
    (
        "not e ⇓ v",
        "ambiguous-typing",
        "not e ⇓ v",
        "not e ⇓ v has two readings; add brackets to choose one:\n(not e) ⇓ v\nnot (e ⇓ v)",
    ),
    (
        "_ ⇓ v",
        "no-typing",
        "_",
        '_ has no value, but one is needed here; write a metavariable or a term, or "_" for the keyword',
    ),
    (
        "e ≠ _",
        "no-typing",
        "_",
        '_ has no value, but one is needed here; write a metavariable or a term, or "_" for the keyword',
    ),
    (
        "e = lookup(_, l)",
        "no-typing",
        "_",
        '_ has no value, but one is needed here; write a metavariable or a term, or "_" for the keyword',
    ),
    ("x = T", "type-conflict", "T", "T is of form type, but e is expected here; write one like e"),
    ("e : v", "syntax", "e : v", "a form is no premise; write a metavariable of v for e, or equate them"),
    (
        "(e ⇓ _) ...",
        "no-typing",
        "(e ⇓ _) ...",
        "(e ⇓ _) ... repeats no sequence, as e at _ has no dots; write ... there, or remove these dots",
    ),
    ("[Name]", "syntax", "[Name]", "expected a bar before this name, as in ----- [Name]"),
    (
        "T < T",
        "syntax",
        "<",
        (
            'expected "...", "=", "≠" or an operator, but found <, which compares only numbers unless '
            "a relation has that sign"
        ),
    ),
    (
        "x # e",
        "syntax",
        "",
        (
            'expected "#", ",", ":", ";", "rows", "⇓", "✓", e, row or 4 more, but the text ends; # '
            'starts a comment, so write "#"'
        ),
    ),
]
METAVARIABLES = [
    ("let : e", "duplicate", "let", 'let is the keyword "let", so it cannot be a root; choose another'),
    ("x : e", "duplicate", "x", "the root x is already declared on line _; remove one"),
    ("z : tpe", "unknown-form", "tpe", "there is no form tpe; did you mean type?"),
    ("z : z", "unknown-form", "z", "there is no form z; expected a form of the Syntax section, or a builtin"),
    (
        "z e",
        "syntax",
        "z e",
        "expected roots and their form, like x, y : var, or a subset, like v : e ::= n | true",
    ),
    ("z ::= n", "syntax", "z ::= n", "expected the form that these cases are of, as in z : form ::= ..."),
    (
        "z : e*",
        "syntax",
        "z : e*",
        "expected the name of a form; give this list one under Syntax, as in es ::= e*",
    ),
    ("z : e = n", "syntax", "z : e = n", "expected ::= between z : e and its cases"),
    ("z : e ::=", "syntax", "z : e ::=", "expected a pattern after ::=; write ∅ for the empty list"),
    ("z : e ::= z", "cyclic-form", "z", "z is a case of itself; remove this case, or add to it"),
    (
        "F : e ::= G\nG : e ::= F | □",
        "cyclic-form",
        "G",
        "F is a case of itself, through G; remove this case, or add to it",
    ),
    (
        "F : e ::= □ | e",
        "no-typing",
        "e",
        "each case of the context F has one hole; write □ or F in this one",
    ),
    ("F : e ::= F + F | □", "no-typing", "F", "a case has only one hole, and F has it; write a term here"),
    (
        "F : e ::= [F ...] | □",
        "no-typing",
        "F ...",
        "a case has one hole, so it cannot be repeated; remove the dots",
    ),
    (
        "F : e ::= □ | e.□",
        "type-conflict",
        "□",
        (
            "this hole is at a place of form label, but F has one of form e; write a context for each "
            "form of hole"
        ),
    ),
    (
        "F : var ::= □\nG : e ::= λF. e",
        "no-typing",
        "F",
        "a hole cannot stand at a name that binds; remove this case",
    ),
    ("z : e ::= !plus(1, 2)", "no-typing", "!plus(1, 2)", "a case is a pattern, and cannot call anything"),
    ("z : v ::= x", "type-conflict", "x", "this case may be no v; narrow it, or write z : e ::="),
    ("z : e ::= tru", "syntax", "tru", "there is no keyword or metavariable tru; did you mean true?"),
]
FUNCTIONS = [
    (
        "f : e -> e\nf(e) = e'",
        "unknown-variable",
        "e'",
        "no pattern of this clause binds e'; did you mean e?",
    ),
    (
        "f : e -> e\nf(e) = _",
        "no-typing",
        "_",
        '_ has no value, but one is needed here; write a metavariable or a term, or "_" for the keyword',
    ),
    ("f : e -> e\nf(e, e) = e", "arity", "f(e, e)", "f takes 1 argument, but is given 2"),
    ("f(e) = e", "unknown-function", "f", "f has no signature; expected a line like f : form -> form first"),
    ("f : e -> E", "type-conflict", "E", "E is a context, which is no form; write e, and pass E[p]"),
    ("f : e -> typ\nf(e) = f(e)", "unknown-form", "typ", "there is no form typ; did you mean type?"),
    ("f : e -> e\nf(e) = v where e ⇓ v, v ⇓ v", "syntax", "v ⇓ v", "expected and before v ⇓ v"),
    (
        "f : e -> e\nf(e) = v\n  were e ⇓ v",
        "syntax",
        "were e ⇓ v",
        "expected a clause like f(x) = y; did you mean where?",
    ),
    (
        "f : e -> e\nf(e) = v if e ⇓ v",
        "syntax",
        "if",
        "there is no keyword or metavariable if; did you mean where?",
    ),
    ("f : e -> e\nf(e) = v where", "syntax", "", "expected a premise, but the text ends"),
    ("f : e -> e\nf(e)", "syntax", "", 'expected "=", but the text ends'),
]
BINDERS = [
    (
        "let x = e1 in e2",
        "syntax",
        "let x = e1 in e2",
        "expected a pattern and what it binds, like \\x. e    binds x in e",
    ),
    (
        "let x = e1 in e2  binds x on e2",
        "syntax",
        "binds x on e2",
        "expected binds x in e, or binds each var of p in e1, e2",
    ),
    (
        "let x = e1 in e2  binds y in e2",
        "unknown-variable",
        "y",
        "y is no part of this choice; expected x, e1 or e2",
    ),
    (
        "e  binds e in e",
        "no-typing",
        "e",
        "expected one choice with a different metavariable for each part, like \\x. e",
    ),
]
RELATIONS = [
    (
        '(≈) : e (in), e (in)  Written as "_ ≈"',
        "arity",
        '"_ ≈"',
        '≈ takes 2 arguments, but this has 1 _; write one for each, as in "_ ≈ _"',
    ),
    (
        '(≈) : e (in), e (in)  Written as "_ _"',
        "syntax",
        '"_ _"',
        'expected a sign by which to know the judgement, as in "_ ≈ _"',
    ),
]
RULES = [
    ("--- [A]\n\ne ⇓ v\n--- [B]\ne ⇓ v", "syntax", "--- [A]", "expected a conclusion under this bar"),
    ("---\ne ⇓ v", "syntax", "---", "expected a [name] after this bar"),
    ("--- [A]\ne ⇓\nv", "syntax", "v", "a conclusion is one line; join this line to the one above"),
    (
        "e ⇓ v",
        "syntax",
        "e ⇓ v",
        "expected a bar with a name, like ----- [Name], and a conclusion under this line",
    ),
    (
        "--- [A]\nv ⇓ v\n--- [A]\nv ⇓ v",
        "duplicate",
        "A",
        "the rule A is already defined on line _; rename or remove one",
    ),
]
PROPERTIES = [
    ("--- [P]\nT = Int T = T", "syntax", "T = T", "expected and or or between T = Int and T = T"),
    ("--- [P]\nT = Int | T = T", "syntax", "|", 'expected "and", "or", the end or an operator, but found |'),
]
SECTIONS = {
    "Metavariables": METAVARIABLES,
    "Functions": FUNCTIONS,
    "Binders": BINDERS,
    "Relations": RELATIONS,
    "Rules": [
        *RULES,
        *((rule(text), *rest) for text, *rest in CONCLUSIONS),
        *((rule("(✓) e", text), *rest) for text, *rest in PREMISES),
    ],
    "Properties": PROPERTIES,
}


def errors(text: str) -> list[tuple[str, str, str]]:
    found = (one for one in diagnose(text) if one.severity == "error")
    return [
        (one.code, one.span.text, re.sub(r"(?<=at )\d+:\d+|(?<=line )\d+", "_", one.message)) for one in found
    ]


@pytest.mark.parametrize(
    ("heading", "text", "code", "place", "message"),
    [(heading, *row) for heading, rows in SECTIONS.items() for row in rows],
    ids=lambda value: value[:20],
)
def test_one_error(heading: str, text: str, code: str, place: str, message: str) -> None:
    assert errors(paper(**{heading: text})) == [(code, place, message)]


def test_missing_dots_are_placed() -> None:
    text = paper(Rules=rule("[e ...] ⇓ e"))
    (found,) = diagnose(text)
    assert f"e at {found.line}:11 has no dots" in found.message


def test_two_readings_are_shown_with_brackets() -> None:
    text = section("Syntax", 'e ::= e "+" e | "[" e "]" | Number') + section("Metavariables", "e : e")
    text += section("Relations", "(ok) : e (in)") + section("Rules", rule("[e1 + e2 + e3] ok"))
    message = "e1 + e2 + e3 has two readings; add brackets to choose one:\n(e1 + e2) + e3\ne1 + (e2 + e3)"
    assert errors(text) == [("ambiguous-typing", "e1 + e2 + e3", message)]


def test_all_errors_come_in_one_run() -> None:
    rules = rule("T ⇓ v", "z ⇓ v    Γ ⊢ e : Itn", "A") + rule("[e ...] ⇓ e", "", "B")
    text = paper(Metavariables="b : e ::= tru", Functions="f : e -> e\nf(e) = e'", Rules=rules)
    assert [place for _, place, _ in errors(text)] == ["tru", "e'", "z", "Itn", "T", "e ..."]


def test_a_broken_grammar_hides_no_undeclared_metavariable() -> None:
    text = paper(Syntax='pair ::= "pair" ee', Rules=rule("pair e ⇓ v", "z ⇓ v"))
    assert [place for _, place, _ in errors(text)] == ["ee", "z"]


def test_an_undeclared_root_is_one_error_for_all_its_uses() -> None:
    ((_, place, message),) = errors(paper(Rules=rule("z1 ⇓ v", "z2 ⇓ v", "A") + rule("z' ⇓ v", "", "B")))
    assert (place, "and likewise 2 other places" in message) == ("z2", True)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("T    : type", "T    : typ"),
        ("T    : type", "T      type"),
        ("□ | E e", "■ | E e"),
        ('"_ ⊢ _ : _"', '"_ ⊢ _"'),
        ("(⊢)     : env (in)", "(types) : env (inn)"),
        ("lookup : store", "lookup : stor"),
        ("binds x in e\nfun", "bind x in e\nfun"),
        ('"Int" | "Ref"', '"Int | "Ref"'),
    ],
)
def test_a_broken_declaration_causes_no_more_errors(old: str, new: str) -> None:
    text = paper(Rules=rule("Γ ⊢ E[lookup(σ, l)] : Ref T", "Γ ⊢ !substitute(x, l, l) : Int"))
    assert not errors(text)
    assert len(errors(text.replace(old, new))) == 1


def test_a_list_needs_paper_notation() -> None:
    text = section("Syntax", 'e ::= "[" e* "]" | {e ","}+ "."') + section(
        "Functions", "f : e -> e", 'f("[" "]") = 1'
    )
    ((code, place, message),) = errors(text)
    assert (code, place) == ("syntax", "e*")
    assert message.startswith("a list needs paper notation, which a Metavariables section turns on")


def test_a_template_is_checked_in_the_older_notation_too() -> None:
    text = section("Relations", '(<:) : Number (in), Number (in)  Written as "_ <: _ _"')
    assert [code for code, _, _ in errors(text)] == ["arity"]


@pytest.mark.parametrize(
    ("sections", "place", "message"),
    [
        (
            {"Rules": rule("[e1, ..., en] ⇓ v")},
            "e1, ..., en",
            "write its element once with dots after it, as in e ...",
        ),
        ({"Rules": rule("e ⇓ v", "e1 ⇓ v1 ... en ⇓ vn")}, "e1 ⇓ v1 ... en", "or a premise as (P) ..."),
        ({"Metavariables": "u : e ::= u + e"}, "u", "u has no finite term"),
        (
            {"Metavariables": "K : code ::= □ | add K add"},
            "K",
            "a context is a run only at the end of its list",
        ),
    ],
)
def test_what_a_paper_may_have_gets_advice(sections, place, message) -> None:
    ((_, found, said),) = errors(paper(**sections))
    assert (found, message in said) == (place, True), said


@pytest.mark.parametrize("cases", ["K : e ::= □ | [□] | return □", "K : code ::= □ | add K | block K end"])
def test_a_hole_is_one_element_unless_it_is_the_whole_case(cases) -> None:
    assert not errors(paper(Metavariables=cases))


@pytest.mark.parametrize(
    ("written", "places"),
    [
        (rule("[x + e ...] ⇓ [x]"), ["x"]),
        (rule("[x + e ...] ⇓ [x ...]"), []),
        (rule("[x + e ...] ⇓ x", "0 ⇓ x"), []),
        (rule("[e ...] ⇓ v", "(e ⇓ v) ..."), []),
    ],
)
def test_dots_that_may_be_forgotten_get_a_warning(written, places) -> None:
    found = [one for one in diagnose(paper(Rules=written)) if one.code == "missing-dots"]
    assert [one.span.text for one in found] == places
