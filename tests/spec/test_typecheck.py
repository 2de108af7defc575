"""What the typechecker makes of terms that are right. test_messages.py has those that are wrong."""

from __future__ import annotations

import pytest
from front_end import load, section

from algt_logic.spec import typed

SYNTAX = section(
    "Syntax",
    'bool ::= "True" | "False"',
    "value ::= bool | Number",
    'flag ::= "True" | "Off"',
    'label //= $ "@" Lower',
    'eL ::= value | label | "[" typing "]"',
    'e ::= eL "+" e | eL',
    "same ::= e",
    'typing ::= label ":" bool',
    'pair ::= bool "," bool | Number "," Number',
)
RELATIONS = section(
    "Relations", "(→) : e (in), e (out)", "(→*) : e (in), value (out)", "(gives) : e (in), e (out)"
)


def clause(signature: str, text: str) -> tuple[typed.Spec, typed.Clause]:
    spec = load(SYNTAX + section("Functions", f"f : {signature}", text))
    return spec, spec.functions["f"].clauses[0]


def written(term: typed.Term) -> str:
    """A typed term with the form of each constant and node."""
    match term:
        case typed.Constant(tree):
            return f"{tree.constructor.form}<{''.join(tree.tokens())}>"
        case typed.Node(constructor, children):
            return f"{constructor.form}.{constructor.choice}({', '.join(map(written, children))})"
        case typed.Ascribed(inner, form):
            return f"{written(inner)}:{form}"
        case typed.Context(name, hole):
            return f"{name}[{written(hole)}]"
        case typed.Call(name, arguments) | typed.Builtin(name, arguments):
            return f"{name}({', '.join(map(written, arguments))})"
        case typed.Text(text):
            return repr(text)
    return term.span.text


def test_a_form_is_the_set_of_choices_that_it_reaches() -> None:
    members = load(SYNTAX).grammar.members
    assert members["bool"] < members["value"] < members["e"] == members["same"]
    assert [repr(shared) for shared in members["bool"] & members["flag"]] == ['"True"']


@pytest.mark.parametrize(
    ("form", "pattern", "expected"),
    [
        ("e", "e'", "e'"),
        ("e", '"True"', "bool<True>"),
        ("e", "-42", "Number<-42>"),
        ("e", '"42"', "Number<42>"),
        ("e", '"@a"', "label<@a>"),
        ("same", 'Γ "+" (T1 "+" _)', "e.0(Γ, e.0(T1, _))"),
        ("typing", "a _ b", "typing.0(a, b)"),
        ("pair", 'a "," 1', "pair.1(a, Number<1>)"),
        ("pair", '(a : bool) "," b', "pair.0(a:bool, b)"),
        ("e", 'a "+" !plus(a, 1)', "e.0(a, plus(a, Number<1>))"),
        ("e", "C[e0]", "C[e0:e]"),
        ("e", "C[eL0]", "C[eL0:eL]"),
        ("e", 'C[a ":" b]', "C[typing.0(a, b)]"),
        ("e", 'C["[" D[bool1] "]"]', "C[eL.2(D[bool1:bool])]"),
    ],
)
def test_patterns(form: str, pattern: str, expected: str) -> None:
    assert written(clause(f"{form} -> Number", f"f({pattern}) = 0")[1].patterns[0]) == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('!error("no good", x)', "error('no good', x)"),
        ('1 "+" !error()', "e.0(Number<1>, error())"),
        ('!equal(x, "@a")', "equal(x, '@a')"),
        ('!subs:e("@a", 1 "+" 2, x)', "subs('@a', e.0(Number<1>, Number<2>), x)"),
        ("!mul(1, 2, 3)", "mul(Number<1>, Number<2>, Number<3>)"),
        ('x["False"]', "x[bool<False>]"),
    ],
)
def test_expressions(body: str, expected: str) -> None:
    assert written(clause("e -> e", f"f(x[value0]) = {body}")[1].body) == expected


def test_a_variable_has_the_intersection_of_its_forms() -> None:
    spec, typed_clause = clause("value -> flag -> e", "f(x, x) = x")
    assert [repr(choice) for choice in typed_clause.variables["x"]] == ['"True"']
    assert spec.warnings == ()


def test_a_membership_premise_makes_a_use_tight() -> None:
    rules = section("Rules", "a:value", "--- [Tight]", "a →* a", "--- [Loose]", "b →* b")
    assert [(w.code, w.span.text) for w in load(SYNTAX + RELATIONS + rules).warnings] == [
        ("loose-typing", "b")
    ]


def test_the_longest_symbol_wins_and_premises_bind_from_the_left() -> None:
    rules = section("Rules", "a→*b\t(→) c, giveseven\tb gives c", "--- [R]", "a→c")
    (rule,) = load(SYNTAX + RELATIONS + rules).rules
    assert [premise.relation for premise in rule.premises] == ["→*", "→", "gives"]
    assert rule.unbound == ("c",)


def test_the_inputs_of_a_property_are_what_no_premise_gives() -> None:
    spec = load(SYNTAX + RELATIONS + section("Properties", "a → b", "--- [P]", "b:value | c → d"))
    assert spec.properties[0].inputs == dict.fromkeys("ac", spec.grammar.members["e"])
