"""Running relations and functions backwards."""

import json
from functools import cache
from itertools import islice, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import algt_logic

ARITH = """
Syntax
======
bool ::= "T" | "F"
a ::= bool | "(" e ")" | "not" a
e ::= a "&" e | a

Functions
=========
both : bool -> bool -> bool
both("T", "T") = "T"
both(x, y) = "F"

Relations
=========
(→) : e (in), e (out)
(⇓) : e (in), bool (out)

Rules
=====
 e0 → e1
--------------- [Context]
 C[e0] → C[e1]

 b:bool
--------------- [Brackets]
 "(" b ")" → b

----------------- [Drop]
 "F" "&" x → "F"

--------------- [Not]
 "not" "T" → "F"

 b:bool
------- [Value]
 b ⇓ b

 x ⇓ b
--------------- [Inner]
 "(" x ")" ⇓ b

 x ⇓ b    y ⇓ c
-------------------- [And]
 x "&" y ⇓ both(b, c)

 x ⇓ "F"
--------------- [NotFalse]
 "not" x ⇓ "T"
"""

LISTS = """
Syntax
======
e ::= "A" | "B" | "[" e e "]"
answer ::= "Yes" | "No"

Functions
=========
leftmost : e -> e
leftmost("[" x y "]") = leftmost(x)
leftmost(x) = x

risky : e -> answer
risky("[" x x "]") = risky(x)
risky("A") = "Yes"
risky("[" x y "]") = "No"

Relations
=========
(swap) : e (in), e (out)
(asks) : e (in), answer (out)
(has) : e (in), e (out)

Rules
=====
 leftmost(x) = "A" : e
------------------------------ [Swap]
 x swap !subs:e("A", "B", x)

------------------ [Ask]
 x asks risky(x)

--------------------------- [Has]
 C["[" x "B" "]"] has C[x]
"""

ORDER = """
Syntax
======
t ::= "Low" | "Mid" | "High" | "Other"

Relations
=========
(<:) : t (in), t (in)

Rules
=====
 a <: m    m <: b
------------------ [Trans]
 a <: b

---------------- [LowMid]
 "Low" <: "Mid"

----------------- [MidHigh]
 "Mid" <: "High"
"""

NUMBERS = """
Syntax
======
n ::= Number
sign ::= "zero" | "other"

Functions
=========
square : n -> n
square(x) = !mul(x, x)

signOf : n -> sign
signOf(0) = "zero"
signOf(x) = "other"

factorial : n -> n
factorial(0) = 1
factorial(x) = !mul(x, factorial(!min(x, 1)))

rest : n -> n
rest(x) = !mod(x, 7)

Relations
=========
(→) : n (in), sign (out)
(spins) : sign (in)

Rules
=====
------------ [Zero]
 0 → "zero"

------------- [Any]
 x → "other"

 (spins) "zero"    0 → s
------------------------- [Never]
 (spins) "zero"

------------------ [Once]
 (spins) "other"
"""


def texts(answers, name):
    return [str(answer.bindings[name]) for answer in answers]


def size(term):
    return 1 + sum(map(size, term.children))


@cache
def arith_terms(form, nodes):
    """Every text of exactly that many nodes."""
    if nodes == 1:
        return ["T", "F"]
    found = [f"({e})" for e in arith_terms("e", nodes - 1)] + [
        f"not {a}" for a in arith_terms("a", nodes - 1)
    ]
    for left in range(1, nodes - 1) if form == "e" else ():
        found += [
            f"{a} & {e}" for a, e in product(arith_terms("a", left), arith_terms("e", nodes - 1 - left))
        ]
    return found


@cache
def list_terms(form, nodes):
    pairs = [product(list_terms(form, n), list_terms(form, nodes - 1 - n)) for n in range(1, nodes - 1)]
    return ["A", "B"] if nodes == 1 else [f"[{x} {y}]" for some in pairs for x, y in some]


@cache
def language(text):
    return algt_logic.loads(text)


@cache
def results(text, relation, terms, largest):
    """Brute force: the output for each term up to a size that has one."""
    found = {}
    for written in (one for nodes in range(1, largest + 1) for one in terms("e", nodes)):
        try:
            proof = language(text).prove(relation, written, premises=False)
        except algt_logic.SearchError:
            continue
        found[str(proof.inputs[0])] = str(proof.outputs[0])
    return found


CASES = [
    (ARITH, "→", arith_terms, 5),
    (ARITH, "⇓", arith_terms, 5),
    (LISTS, "swap", list_terms, 7),
    (LISTS, "asks", list_terms, 7),
    (LISTS, "has", list_terms, 7),
]


@pytest.mark.parametrize("case", CASES, ids=[case[1] for case in CASES])
@settings(max_examples=5)
@given(data=st.data())
def test_answers_are_those_of_brute_force(carrier, case, data):
    text, relation, _, largest = case
    expected = results(*case)
    output = data.draw(st.sampled_from(sorted(set(expected.values()))))
    wanted = {term for term, result in expected.items() if result == output}
    seen = []
    for answer in islice(language(text).query(relation, "?x", output, timeout=20), 1500):
        seen.append(answer.bindings["x"])
        if size(seen[-1]) > largest + 1 and wanted <= set(map(str, seen)):
            break
        if len(seen) == len(wanted) and wanted == set(map(str, seen)):
            break
    assert len(set(seen)) == len(seen)
    assert {str(term) for term in seen if size(term) <= largest} == wanted


@pytest.mark.parametrize("relation", ["→", "→*", "::"])
def test_answers_parse_back_and_prove_forwards(stfl, relation):
    answers = list(stfl.query(relation, "?e", "?out", limit=60))
    assert len({answer.arguments for answer in answers}) == 60
    for answer in answers:
        term, output = answer.arguments
        assert stfl.parse(str(term), "e") == term
        assert stfl.prove(relation, str(term)).outputs == (output,)


@pytest.mark.parametrize(
    ("relation", "arguments", "first"),
    [
        ("::", ("?e", "Int -> Bool"), {"e": r"(\x : Int . True)"}),
        ("::", (r"(\x : ?T . x + 1)", "?U"), {"T": "Int", "U": "Int -> Int"}),
        ("⊢", ("?env", "If b Then n Else 0", "Int"), {"env": "n : Int, b : Bool, {}"}),
        ("→", ("?a + 1", "42"), {"a": "41"}),
        ("→", ("?a + ?a", "42"), {"a": "21"}),
        ("→*", (r"(\x:Int. x + ?n) 40", "42"), {"n": "2"}),
        ("::", ("?{v:bool}", "?T"), {"v": "True", "T": "Bool"}),
    ],
)
def test_first_answers(stfl, relation, arguments, first):
    answer = next(stfl.query(relation, *arguments))
    assert {name: str(term) for name, term in answer.bindings.items()} == first


def test_small_answers_come_first_and_differ_in_shape(stfl):
    terms = [answer.bindings["e"] for answer in stfl.query("::", "?e", "Int", limit=30)]
    assert list(map(size, terms)) == sorted(map(size, terms))
    assert {token for term in terms for token in term.tokens if token.isdigit()} == {"0"}


def test_all_leaves_lists_every_number(stfl):
    assert texts(stfl.query("::", "?{n:number}", "Int", all_leaves=True, limit=4), "n") == [
        "0",
        "1",
        "2",
        "3",
    ]


def test_numbers_that_arithmetic_ties_are_all_reached(stfl):
    answers = stfl.query("→", "?a + ?b", "3", limit=4)
    assert [str(answer.arguments[0]) for answer in answers] == ["0 + 3", "1 + 2", "2 + 1", "3 + 0"]


@pytest.mark.parametrize(
    ("function", "result", "first"),
    [("square", "1764", "42"), ("signOf", "other", "1"), ("factorial", "120", "5"), ("rest", "5", "5")],
)
def test_functions_are_inverted(carrier, function, result, first):
    assert texts(language(NUMBERS).query(function, "?x", result, function=True, limit=1), "x") == [first]


def test_a_small_answer_may_need_a_long_derivation(carrier):
    spec = NUMBERS.replace(
        "rest : n", "total : n -> n\ntotal(0) = 0\ntotal(x) = !plus(x, total(!min(x, 1)))\nrest : n"
    )
    assert texts(language(spec).query("total", "?x", "465", function=True, limit=1), "x") == ["30"]


def test_a_divergent_input_is_no_answer(carrier):
    assert texts(language(NUMBERS).query("→", "?x", "other", limit=1), "x") == ["1"]


def test_a_goal_that_needs_itself_starves_no_other(carrier):
    assert texts(language(NUMBERS).query("spins", "?s", limit=1), "s") == ["other"]


def test_a_rule_that_cannot_run_forwards_gives_its_derivation(carrier):
    order = language(ORDER)
    with pytest.raises(algt_logic.NoProofError):
        order.prove("<:", "Low", "High")
    (answer,) = order.query("<:", "Low", "High", proofs=True)
    assert [node.conclusion for node in answer.proof.walk()] == ["Low <: High", "Low <: Mid", "Mid <: High"]
    assert (answer.proof.rule, answer.proof.weight, answer.proof.depth) == ("Trans", 3, 2)


def test_transitivity_over_a_finite_form_ends(carrier):
    answers = language(ORDER).query("<:", "?a", "?b", timeout=20)
    assert sorted(" ".join(map(str, one.arguments)) for one in answers) == ["Low High", "Low Mid", "Mid High"]
    assert answers.exhausted
    assert not list(language(ORDER).query("<:", "High", "Low", timeout=20))


def test_queries_are_lazy_and_may_be_interleaved(stfl):
    numbers, truths = stfl.query("::", "?e", "Int"), stfl.query("::", "?e", "Bool")
    assert texts([next(numbers), next(truths), next(truths)], "e") == ["0", "True", "False"]
    numbers.close()
    assert not numbers.exhausted
    assert str(stfl.prove("→*", "1 + 2").outputs[0]) == "3"


def test_the_end_says_which_it_was(cli):
    assert cli("query", "stfl", "-r", "->", "?a + 1", "42") == (0, "?a = 41\n", "1 answer; no more exist\n")
    assert cli("query", "stfl", "-r", "::", "True + ?a", "?T") == (1, "", "no answer exists\n")
    assert "stopped at the limit of -n 2" in cli("query", "stfl", "-r", "::", "?e", "Int", "-n", 2).err
    assert "--all-leaves" in cli("query", "stfl", "-r", "::", "?{n:number}", "Int").err


def test_running_out_of_time_is_not_no_answer(cli, tmp_path):
    spec = tmp_path / "numbers.language"
    spec.write_text(NUMBERS, encoding="utf-8")
    ran = cli("query", spec, "--function", "factorial", "-1", "?r", "--timeout", 0.3)
    assert (ran.code, ran.out) == (4, "")
    assert "there may be more, but the search ran out of time" in ran.err


def test_json(cli):
    ran = cli("query", "stfl", "-r", "->", "?a + 1", "42", "--format", "json", "--proof")
    record = json.loads(ran.out)
    assert (record["version"], record["bindings"], record["arguments"]) == (1, {"a": "41"}, ["41 + 1", "42"])
    assert record["proof"][0]["rule"] == "Add"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("If True ?a 1 Else 2", "Int"), "<term 1>:1:"),
        (("1", "Int ?T"), "<term 2>:1:5: error: the hole ?T cannot stand here"),
        (("?x", "?x"), "<term 2>:1:1: error: ?x must be of form type here"),
        (("?{x:valu}", "Int"), "<term 1>:1:5: error: there is no form valu; did you mean value?"),
        (("?x",), "a query of :: takes 2 terms"),
    ],
)
def test_bad_holes(cli, arguments, message):
    ran = cli("query", "stfl", "-r", "::", *arguments)
    assert ran.code == 2
    assert message in ran.err


def test_a_question_mark_may_be_a_token(carrier):
    gradual = language(ORDER.replace('"Other"', '"?"').replace('"Mid" <: "High"', '"Mid" <: "?"'))
    assert texts(gradual.query("<:", "?a", "?", limit=1), "a") in (["Mid"], ["Low"])
