"""What `check` says of rules, contexts and metavariables in paper notation."""

import pytest
from front_end import changed, load
from paper_checks import checked, findings, paper_spec
from papers import paper

from algt_logic.lint import overlapping_rules
from algt_logic.lint.check import check_spec, static_diagnostics
from algt_logic.spec.checking import type_spec

RELATIONS = ["(↦) : e (in), e (out)", "(→) : e (in), e (out)", "(ok) : e (in)"]
ADD = "--- [Add]\nm + n ↦ !plus(m, n)"
STEPS = [
    ADD,
    "--- [Beta]\n(\\x. e) v ↦ !substitute(x, v, e)",
    "--- [If]\nif true then e1 else e2 ↦ e1",
    "e ↦ e'\n--- [Step]\nE[e] → E[e']",
]
LEFT_TO_RIGHT = (
    "E : e ::= □ | E + e | v + E | E e | v E | <E, e> | <v, E> | ⟦v ..., E, e ...⟧\n"
    "  | {l = v ..., l = E, l = e ...} | if E then e else e | E.l"
)
HANDLERS = "F : e ::= □ | F + e | v + F | raise F\nE : e ::= F | F[try E with e]"
WITH_AND_WITHOUT_RULES = pytest.mark.parametrize("rules", [STEPS, []], ids=["used", "unused"])


def of_rules(*rules, contexts="", functions=()):
    return findings(paper_spec([contexts], functions, RELATIONS, rules))


@WITH_AND_WITHOUT_RULES
@pytest.mark.parametrize(
    "contexts",
    [
        LEFT_TO_RIGHT,
        "E : e ::= □ | e + E | E + v | e E | E v | <e, E> | <E, v> | ⟦e ..., E, v ...⟧",
        "E : e ::= □ | E + e | n + E | E e | (\\x. e) E",
        "F : e ::= □ + e | v + □\nE : e ::= □ | F[E]",
        HANDLERS,
    ],
    ids=["left to right", "right to left", "no subset", "frames", "handlers"],
)
def test_a_context_with_a_fixed_order_gets_no_warning(contexts, rules):
    assert of_rules(*rules, contexts=contexts) == []


@WITH_AND_WITHOUT_RULES
@pytest.mark.parametrize(
    ("contexts", "right", "wrong"),
    [
        (LEFT_TO_RIGHT, "v + E", "e + E"),
        (LEFT_TO_RIGHT, "<v, E>", "<e, E>"),
        (LEFT_TO_RIGHT, "⟦v ..., E, e ...⟧", "⟦e ..., E, e ...⟧"),
        (LEFT_TO_RIGHT, "{l = v ..., l = E, l = e ...}", "{l = e ..., l = E, l = e ...}"),
        (LEFT_TO_RIGHT, "E.l", "\\x. E"),
        (HANDLERS, "v + F", "e + F"),
    ],
    ids=lambda text: text[:12],
)
def test_the_pattern_that_is_wrong_gets_the_one_warning(contexts, right, wrong, rules):
    (found,) = of_rules(*rules, contexts=contexts.replace(right, wrong))
    assert (found.code, found.span.text) == ("ambiguous-context", wrong)


def test_the_message_has_both_splits():
    (found,) = of_rules("--- [Go]\nE[raise true] → E[0]", contexts="E : e ::= □ | E + e | e + E")
    assert found.message.split("\n") == [
        "the context E splits a term in two ways, by E + e and by e + E; "
        "ask for values on one side of the hole, to fix the order",
        "term: raise true + raise true",
        "E = □ + raise true, with raise true in the hole, for Go",
        "E = raise true + □, with raise true in the hole, for Go",
    ]


@pytest.mark.parametrize(
    "rules",
    [
        ["e = E[m + n]\n--- [Add]\ne → E[!plus(m, n)]"],
        ["--- [Abort]\nE[raise n] → !plus(n, 1)"],
        ["--- [Add]\nE[m + n] → E[!plus(m, n)]", "--- [Abort]\nE[raise v] → v"],
        [ADD, "(e1 ↦ e2) ...    e ↦ e'\n--- [Step]\n<⟦e1 ...⟧, E[e]> → E[e']"],
    ],
    ids=["in a premise", "a computed result", "two rules", "after a repeated premise"],
)
def test_the_context_is_blamed_however_rules_use_it(rules):
    assert of_rules(*rules, contexts="E : e ::= □ | E + e | v + E") == []
    (found,) = of_rules(*rules, contexts="E : e ::= □ | E + e | e + E")
    assert found.code == "ambiguous-context"


def test_a_hole_inside_a_redex():
    rules = ["--- [Catch]\nE[try raise v with e] → E[e v]", "--- [Abort]\nE[raise v] → v"]
    (found,) = of_rules(*rules, contexts="E : e ::= □ | E + e | try E with e")
    assert "as try E with e leads into a redex" in found.message


def test_splits_that_agree_are_harmless():
    congruence = "e → e'\n--- [Step]\nE[e] → E[e']"
    assert of_rules(ADD.replace("↦", "→"), congruence, contexts="E : e ::= □ | E + e | v + E") == []


def test_a_function_or_a_test_may_want_every_split():
    anywhere = "E : e ::= □ | E + e | e + E"
    assert of_rules("--- [Has]\n(ok) E[true]", contexts=anywhere) == []
    assert of_rules(contexts=anywhere, functions=["f : e -> e", "f(E[x]) = E[0]", "f(e) = e"]) == []


def test_two_rules_at_one_hole_overlap():
    rules = ["--- [Add]\nE[m + n] → E[!plus(m, n)]", "--- [Zero]\nE[0 + n] → E[0]"]
    (found,) = of_rules(*rules, contexts="E : e ::= □ | E + e | v + E")
    assert (found.code, found.span.text) == ("overlapping-rules", "Zero")


@pytest.mark.parametrize("line", range(4))
def test_a_comment_at_any_line_of_a_context_allows_it(line):
    lines = ["", "E : e ::= □", "| E + e", "| e + E"]
    lines[line] += " # allow: ambiguous-context"
    assert of_rules(*STEPS, contexts="\n".join(lines)) == []


def test_a_rule_that_applies_in_two_ways():
    rule = "--- [Project]\n{k1 = v1 ..., l = v, k2 = v2 ...}.l ↦ v"
    (found,) = of_rules(rule)
    fault, given, first, second = found.message.split("\n")
    assert fault.startswith("the rule Project applies in two ways with different outputs, so ↦ is divergent")
    values = [line.removeprefix("Project gives ") for line in (first, second)]
    assert values[0] != values[1]
    assert all(f"{given[-1]} = {value}" in given for value in values)
    assert of_rules(f"(k1 ≠ l) ...\n{rule}") == []
    assert of_rules(f"# allow: overlapping-rules\n{rule}") == []


@pytest.mark.parametrize(
    ("first", "overlapping", "apart"),
    [
        ("--- [A]\nraise v ↦ 0", "--- [B]\nraise <e1, e2> ↦ 1", "--- [B]\nraise (e1 + e2) ↦ 1"),
        ("--- [A]\n⟦v ...⟧ ↦ 0", "--- [B]\n⟦e1, e2, e3⟧ ↦ 1", "--- [B]\n⟦e1, x⟧ ↦ 1"),
        ("m ≤ n\n--- [A]\nm + n ↦ 0", "m ≥ n\n--- [B]\nm + n ↦ 1", "m > n\n--- [B]\nm + n ↦ 1"),
        ("e = v\n--- [A]\nraise e ↦ 0", "not e = x\n--- [B]\nraise e ↦ 1", "not e = v\n--- [B]\nraise e ↦ 1"),
    ],
    ids=["subset", "list", "comparison", "negation"],
)
def test_two_rules(first, overlapping, apart):
    assert [found.code for found in of_rules(first, overlapping)] == ["overlapping-rules"]
    assert of_rules(first, apart) == []


@pytest.mark.parametrize(
    ("rules", "functions", "owner"),
    [
        (["not (ok) e\n--- [Liar]\n(ok) e"], [], "Liar"),
        (["--- [Call]\ne → f(e)"], ["f : e -> e", "f(e) = e' where e → e'", "f(e) = e"], "f"),
        (["not e → e'\n--- [Liar]  # allow: self-dependence\ne → 0", "--- [One]\nn → 1"], [], "Liar"),
    ],
)
def test_a_goal_that_depends_on_itself_is_one_error(rules, functions, owner):
    diagnostics, _ = checked(paper_spec([], functions, RELATIONS, rules))
    (found,) = [one for one in diagnostics if one.severity == "error"]
    assert (found.code, found.span.text) == ("self-dependence", owner)
    assert "\ninput of " in found.message


def test_a_negation_of_a_smaller_goal_is_no_error():
    assert of_rules("not (ok) e\n--- [Odd]\n(ok) raise e") == []


def test_a_metavariable_is_not_taken_for_a_slip_of_the_other_notation():
    text = paper_spec(
        ["var : e", "terms : e ::= □ | raise terms"], [], RELATIONS, ["--- [A]\nterms[var] ↦ 0"]
    )
    assert findings(text) == []


SMALL = """Syntax
===
var ::= Name
e ::= Number | var | "s" e | "fun" var "." e
Relations
===
(ok) : e (in)
Metavariables
===
"""


def unused(text):
    return [
        one.span.text for one in static_diagnostics(load(SMALL + text)) if one.code == "unused-metavariable"
    ]


@pytest.mark.parametrize(
    ("text", "roots"),
    [
        ("e : e", ["e"]),
        ("e, d : e\nRules\n===\n--- [A]\n(ok) s d_left'", ["e"]),
        ("e, e1x : e\nRules\n===\n--- [A]\n(ok) e1x2", ["e"]),
        ("x, y : var\ne : e\nBinders\n===\nfun x . e    binds x in e", ["y"]),
        ("e, d : e\nFunctions\n===\nf : e -> e\nf(_) = d where d = 0", ["e"]),
        ("e, d : e\nProperties\n===\n--- [P]\n(ok) d", ["e"]),
        ("v, w : e ::= 0 | s v\nFunctions\n===\nf : w -> e\nf(_) = 0", ["v"]),
        ("n : Number\nv : e ::= n | s v", ["v"]),
        ("v : e ::= 0\nE : e ::= □ | s E\nw : e ::= E[v]", ["w"]),
        ("v : e ::= 0 | 1\nw : v ::= 0", ["w"]),
        ("e : e  # allow: unused-metavariable\nd : e", ["d"]),
        ("v : e ::= 0\n  | s v  # allow: unused-metavariable", []),
    ],
)
def test_the_metavariables_that_are_never_used(text, roots):
    assert unused(text) == roots


def test_a_changes_file_may_use_a_metavariable_and_add_one():
    changes = "New Metavariables\n===\nx, y : var\nNew Binders\n===\nfun x . e    binds x in e"
    diagnostics, _ = check_spec(type_spec(changed(f"{SMALL}e, d : e", changes)), None)
    assert [(one.file, one.span.text) for one in diagnostics] == [("changes1", "y"), ("spec", "d")]


def test_a_renamed_root_is_still_used_by_its_binder():
    base = f"{SMALL}x : var\ne : e\nBinders\n===\nfun x . e    binds x in e"
    assert static_diagnostics(type_spec(changed(base, "Metavariable Changes\n===\nRename x to z"))) == []


def test_a_rule_that_disagrees_with_itself_in_many_ways_is_looked_at_a_few_times(carrier, monkeypatch):
    looks, look = [], overlapping_rules.proved_fork
    monkeypatch.setattr(overlapping_rules, "proved_fork", lambda *proofs: looks.append(1) or look(*proofs))
    warnings = paper("[a ..., C[_], b ...] → [b ..., C[1], a ...]").check()
    assert {"ambiguous-context", "overlapping-rules"} & {one.code for one in warnings}
    assert len(looks) == 12
