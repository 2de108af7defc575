"""Why a goal or call has no result: every cause, pinned by a small bad input."""

import json
import random
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from languages import TREES
from languages import spec as spec_of

import algt_logic
from algt_logic.render.explanations import Cause

SPEC = """\
 Syntax
========
n ::= Number
w ::= "red" | "blue"
t ::= "[" t t "]" | "go" t | "div" n n | "pick" | "spin" t | "free" | "count" n
    | "call" t | "neg" t | "same" t t | "eq" t t | "find" t
    | "paint" t | "ask" t | w | n

 Functions
===========
head : t -> t
head("[" a b "]") = a
head("go" a) = head(a)
head("red") = !error("red has no head")

 Relations
===========
(⇓) : t (in), t (out)
(→) : t (in), t (out)
(→*) : t (in), t (out)
(~) : w (in)

 Rules
=======
------------- [Left]
 "pick" ⇓ 1

------------- [Right]
 "pick" ⇓ 2

 a ⇓ b
------------- [Go]
 "go" a ⇓ b

 "spin" a ⇓ b
------------- [Spin]
 "spin" a ⇓ b

------------- [Free]
 "free" ⇓ x

------------- [Div]
 "div" a b ⇓ !div(a, b)

------------- [Neg]
 "neg" a ⇓ !neg(a)

------------- [Call]
 "call" a ⇓ head(a)

------------- [Same]
 "same" a a ⇓ a

 a = b : t
------------- [Equal]
 "eq" a b ⇓ a

------------- [Find]
 "find" C["go" x] ⇓ x

 (~) a
------------- [Paint]
 "paint" a ⇓ a

 a ⇓ "red"
------------- [Ask]
 "ask" a ⇓ a

 (~) "red"
------------- [Never]
 "[" "red" "red" "]" ⇓ "blue"

------------- [Red]
 (~) "red"

 !equal(k, 0) = 0 : n
------------- [Count]
 "count" k → "count" !min(k, 1)

 a → b
------------- [Inside]
 C[(a : t)] → C[b]

 a:w
------------- [Done]
 a →* a

 a → b    b →* c
------------- [More]
 a →* c
"""

# A goal, its cause and message, and the part of the program that is pointed at.
CAUSES = [
    ("⇓", "go 1", "no-rule", "no rule of ⇓ has the shape of `1`", "1"),
    ("⇓", "paint 1", "wrong-form", "`1` is not of form w, which ~ takes", "1"),
    (
        "⇓",
        "ask div 4 2",
        "mismatch",
        "Ask needs the output of ⇓ for `div 4 2` to be `red`, and it is `2`",
        "div 4 2",
    ),
    ("⇓", "same 1 2", "conflict", "Same needs both uses of a to be the same, and they are `1` and `2`", "2"),
    ("⇓", "eq 1 2", "side-condition", "the side condition of Equal is false: `1` is not `2`", None),
    ("⇓", "find [1 2]", "no-subterm", 'Find finds no part of `[1 2]` that fits `C["go" x]`', "[1 2]"),
    ("⇓", "call 1", "no-clause", "head has no clause for `head(1)`", None),
    ("⇓", "call go red", "error", "clause 3 of head raised an error: red has no head", None),
    ("⇓", "div 1 0", "builtin", "`!div(1, 0)` divides by zero", None),
    ("⇓", "neg red", "builtin", "`!neg(red)` needs numbers, and `red` is none", "red"),
    ("⇓", "free", "unbound", "Free needs x, which nothing binds; only query can use this rule", None),
    ("⇓", "pick", "divergent", "Left and Right both apply, and give different results", None),
    (
        "⇓",
        "go pick",
        "divergent",
        "a premise of Go is divergent: Left and Right both apply, and give different results",
        "pick",
    ),
    ("⇓", "go spin 1", "loop", "the goal `spin 1 ⇓ ?` needs itself, so its proof would never end", "spin 1"),
    (
        "→",
        "[1 go count 0]",
        "side-condition",
        "the side condition of Count is false: `1` is not `0`",
        "count 0",
    ),
    ("→", "[1 2]", "no-rule", "no rule of → has the shape of `[1 2]`", None),
    (
        "→*",
        "[count 2 1]",
        "stuck",
        "evaluation is stuck at `[count 0 1]`: the side condition of Count is false: `1` is not `0`",
        None,
    ),
]


@pytest.fixture
def language(carrier):
    return algt_logic.loads(SPEC)


@pytest.fixture
def spec(tmp_path):
    path = tmp_path / "why.language"
    path.write_text(SPEC, encoding="utf-8")
    return path


def failure(call, *arguments, **options):
    with pytest.raises(algt_logic.SearchError) as raised:
        call(*arguments, **options)
    return raised.value


def line_of(text):
    return SPEC[: SPEC.index(text)].count("\n") + 1


@pytest.mark.parametrize(("relation", "term", "cause", "message", "part"), CAUSES, ids=[c[1] for c in CAUSES])
def test_causes(language, relation, term, cause, message, part):
    error = failure(language.prove, relation, term)
    why = error.explanation
    assert (why.cause, why.message, why.place and why.place.text) == (cause, message, part)
    assert str(error).startswith(message)
    assert failure(language.prove, relation, term, explain_depth=4).explanation.message == message


def test_the_table_has_every_cause():
    elsewhere = {"premise", "limit", "unparsable"}
    assert {row[2] for row in CAUSES} | elsewhere == set(get_args(Cause))


def test_limit_and_unparsable(cli, spec):
    ran = cli("prove", spec, "-r", "->*", "count -1", "--max-memory", "4M", "--format", "json")
    assert (ran.code, json.loads(ran.out)["explanation"]["cause"]) == (4, "limit")
    ran = cli("prove", spec, "-r", "->*", "count red", "--format", "json")
    why = json.loads(ran.out)["explanation"]
    assert (ran.code, why["cause"], why["place"]["column"]) == (2, "unparsable", 7)


def test_the_way_down_names_rule_premise_and_line(language):
    outer = failure(language.prove, "⇓", "go ask div 4 2").explanation.goal.attempts[0]
    assert (outer.rule, outer.premise, outer.line, outer.cause) == ("Go", 1, line_of(" a ⇓ b"), "premise")
    (inner,) = outer.below.attempts
    assert (inner.rule, inner.line, inner.written) == ("Ask", line_of('a ⇓ "red"'), 'a ⇓ "red"')
    assert (inner.needed, inner.found, inner.proved) == ("red", "2", ("div 4 2 ⇓ 2",))


def test_an_error_has_its_call_stack(language):
    why = failure(language.apply, "head", "go go red").explanation
    assert why.calls == ("head(go go red)", "head(go red)", "head(red)")


def test_a_divergent_premise_shows_both_rules(language):
    why = failure(language.prove, "⇓", "go pick").explanation
    assert [(one.rule, one.conclusion) for one in why.conclusions] == [
        ("Left", "pick ⇓ 1"),
        ("Right", "pick ⇓ 2"),
    ]


def test_of_equal_subterms_the_right_one_is_pointed_at(stfl):
    place = failure(stfl.prove, "::", "If True Then 1 + True Else 2").explanation.place
    assert (place.text, place.column) == ("True", 18)


def test_a_test_of_a_result_blames_the_term_that_gave_it(carrier):
    rule = '\n a ⇓ x    b ⇓ y    (~) x\n------- [Both]\n "[" a ("go" b) "]" ⇓ y\n'
    why = failure(algt_logic.loads(SPEC + rule).prove, "⇓", "[div 4 2 go neg 1]").explanation
    assert why.message == "Both needs `(~) 2`, but `2` is not of form w, which ~ takes"
    assert why.place.text == "div 4 2"


def test_the_nearest_rules_are_named_when_none_fits(stfl):
    error = failure(stfl.prove, "→*", "If 1 + 2 Then 1 Else 2")
    assert error.explanation.stuck == "If 3 Then 1 Else 2"
    near = ["IfTrue needs `3` to be `True`", "IfFalse needs `3` to be `False`"]
    assert [attempt.message for attempt in error.explanation.near] == near
    assert near[0] in str(error)


def test_rules_of_another_shape_are_shown_only_on_request(cli, language, spec):
    assert [a.rule for a in failure(language.prove, "⇓", "neg red").explanation.goal.attempts] == ["Neg"]
    attempts = failure(language.prove, "⇓", "neg red", explain_depth=1).explanation.goal.attempts
    assert len(attempts) == len({attempt.rule for attempt in attempts}) == 14
    shallow, deep = (
        cli("prove", spec, "-r", "⇓", "go go 1", "--explain", "all", "--depth", n) for n in (1, 3)
    )
    assert "✗ `go 1 ⇓ ?` has no proof" in shallow.out
    assert shallow.out.count("by Div") == 1
    assert deep.out.count("by Div") == 3
    assert "✗ Div needs `1` to be `div a b`" in deep.out


def test_explain_none(cli, spec):
    assert cli("prove", spec, "-r", "⇓", "go 1", "--explain", "none")[:2] == (1, "no proof: go 1 ⇓ ?\n")


def test_json_and_the_api_agree(cli, spec):
    record = json.loads(cli("prove", spec, "-r", "⇓", "go call go red", "--format", "json").out)
    error = failure(algt_logic.load(spec).prove, "⇓", "go call go red")
    assert record["explanation"] == error.to_json()


def test_a_failure_after_100_000_steps_is_short(cli, spec):
    ran = cli("prove", spec, "-r", "->*", "count 100000")
    assert ran.code == 1
    assert "evaluation is stuck at `count 0`" in ran.out
    assert "… 99,996 more …" in ran.out
    assert len(ran.out.splitlines()) < 25


def test_a_failure_deep_in_a_program_is_pointed_at(language):
    error = failure(language.prove, "⇓", "go " * 5000 + "neg red")
    assert error.explanation.place.column == 15005
    assert len(str(error).splitlines()) < 24


TERMS = st.recursive(
    st.sampled_from(["1", "True", "x", "y"]),
    lambda e: st.one_of(
        st.builds("({} + {})".format, e, e),
        st.builds("({} {})".format, e, e),
        st.builds("(If {} Then {} Else {})".format, e, e, e),
        st.builds("(\\x:Int. {})".format, e),
        st.builds("({} :: Bool)".format, e),
    ),
    max_leaves=25,
)


def test_every_failure_has_a_short_explanation_with_a_real_cause(stfl):
    @settings(max_examples=60)
    @given(st.sampled_from(["::", "→", "→*"]), TERMS)
    def check(relation, term):
        try:
            stfl.prove(relation, term, premises=False)
        except algt_logic.NoProofError as error:
            assert error.explanation.goal
            assert error.explanation.cause not in ("premise", "limit")
            assert len(str(error).splitlines()) < 24

    check()


def test_a_loop_is_not_blamed_on_the_premise_before_it(carrier):
    language = algt_logic.loads(
        'Syntax\n======\ns ::= "skip" | "loop" s | "go" s\nn ::= Number\n'
        "Relations\n=========\n(⇓) : s (in), n (in), n (out)\nRules\n=====\n"
        '--- [Skip]\n"skip" ⇓ n, n\n'
        'b ⇓ n, m\n--- [Go]\n"go" b ⇓ n, m\n'
        'b ⇓ n, m\t"loop" b ⇓ m, k\n--- [Loop]\n"loop" b ⇓ n, k\n'
    )
    with pytest.raises(algt_logic.NoProofError) as failure:
        language.prove("⇓", "go loop skip", "0")
    assert failure.value.explanation.place.text == "loop skip"


CALLS = """
left : t -> t
left("(" a "," b ")") = a

accepts : t -> t -> t
accepts(f, left(f)) = f

nested : t -> t -> t
nested(f, left(left("(" f "," f ")"))) = f

inside : t -> t -> t
inside(f, c["S" left(f)]) = f
"""


@pytest.mark.parametrize("depth", [None, 3])
@pytest.mark.parametrize("name", ["accepts", "nested", "inside", "takes"])
def test_a_call_in_a_pattern_that_has_no_result_is_the_cause(carrier, name, depth):
    language = algt_logic.loads(spec_of(TREES, "(takes) : t (in), t (in)", ["f takes left(f)"], CALLS))
    call = language.prove if name == "takes" else language.apply
    why = failure(call, name, "A", "S S B", explain_depth=depth).explanation
    assert (why.cause, why.message) == ("no-clause", "left has no clause for `left(A)`")


def test_any_step_of_a_rule_or_clause_may_be_the_one_that_fails(carrier):
    pick = random.Random(1).choice
    values = ["x", '"A"', "left(x)", "f(x, x)", "!div(1, 0)", "!neg(x)", '!error("no")', '"S" left(x)']
    patterns = [*values, "_", "(y:leaf)", '"S" y', 'c["S" y]', 'c["S" left(x)]', 'c["(" x "," !neg(x) ")"]']
    premises = ["x:leaf", "left(x) = x : t", "(~) left(x), x, left(x)", "(~) x, free, x", "(~) x, x, !neg(x)"]
    terms, causes = ["A", "1", "S S B", "(A, S A)", "S (1, 1)"], set()
    for _ in range(25):
        clauses = [f"f(x, {pick(patterns)}) = {pick(values)}".replace("f(x, x)", "g(x)") for _ in range(2)]
        functions = "\n".join([CALLS, "g : t -> t", 'g("S" x) = g(x)', "f : t -> t -> t", *clauses])
        rules = [f"{pick(premises)} / (~) x, {pick(patterns)}, {pick(values)}" for _ in range(2)]
        language = algt_logic.loads(spec_of(TREES, "(~) : t (in), t (in), t (out)", rules, functions))
        for call, name in [(language.apply, "f"), (language.prove, "~")] * 4:
            try:
                call(name, pick(terms), pick(terms), explain_depth=pick([None, 3]))
            except algt_logic.NoProofError as error:
                assert error.explanation.goal
                causes.add(error.explanation.cause)
    assert causes >= {"no-clause", "side-condition", "builtin", "error", "unbound"}
    assert "premise" not in causes


@pytest.mark.parametrize(("count", "copies"), [(280, 1), (600, 2)])
def test_rules_with_hundreds_of_premises_are_explained(carrier, count, copies):
    chain = "\t".join(f"x{n} → x{n + 1}" for n in range(count - 1))
    rules = ['x → "S" x', *[f'{chain}\tx0 → "B" / x0 ⇒ x1'] * copies]
    language = algt_logic.loads(spec_of(TREES, "(→) : t (in), t (out)\n(⇒) : t (in), t (out)", rules))
    attempt = failure(language.prove, "⇒", "A").explanation.goal.attempts[0]
    assert (attempt.premise, attempt.needed, attempt.found) == (count, "B", "S A")
    assert (len(attempt.proved), attempt.proved[1]) == (count, "S A → S S A")


def test_a_clause_with_1100_variables_is_explained(carrier):
    rows = [f'("<" {" ".join(f"x{row}y{n}" for n in range(55))})' for row in range(20)]
    syntax = f'row ::= "<"{" n" * 55}\ntable ::= ">"{" row" * 20}\nn ::= Number'
    function = f'f : table -> n\nf(">" {" ".join(rows)}) = !div(x19y54, x0y0)'
    language = algt_logic.loads(spec_of(syntax, functions=function))
    table = ">" + f"< {' '.join(map(str, range(55)))}" * 20
    assert failure(language.apply, "f", table).explanation.message == "`!div(54, 0)` divides by zero"


def test_of_several_outputs_the_wrong_one_is_named(carrier):
    relations = "(~) : t (in), t (out), t (out)\n(ok) : t (in)"
    language = algt_logic.loads(spec_of(TREES, relations, ["x ~ 1, 2", "x ~ 1, 3 / (ok) x"]))
    message = failure(language.prove, "ok", "A").explanation.message
    assert message == "R2 needs output 2 of ~ for `A` to be `3`, and it is `2`"
