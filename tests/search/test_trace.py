"""The `trace` command and `Language.trace`."""

import json
import shutil
import subprocess
from types import SimpleNamespace

import pytest
from languages import spec as spec_text

import algt_logic
from algt_logic.search.machines import Machine
from algt_logic.search.runner import Bounds
from algt_logic.search.trace import Walk

SPEC = r"""
 Syntax
========
n ::= Number
t ::= "(" t "+" t ")" | "up" n | "ring" n | "spin" | "say" String | n
out ::= t | "Error"

 Functions
===========
half : n -> n
half(k) = !div(k, 2)

 Relations
===========
(→) : t (in), t (out)
(⇒) : n (in), n (in), n (out), n (out)
(⊢) : n (in), t (in), out (out)

 Rules
=======
 a:n    b:n
------------- [Add]
 "(" a "+" b ")" → !plus(a, b)

 a → c
------------- [Left]
 "(" a "+" b ")" → "(" c "+" b ")"

 b → c
------------- [Right]
 "(" a "+" b ")" → "(" a "+" c ")"

------------- [Up]
 "up" k → "up" !plus(k, 1)

------------- [Ring]
 "ring" k → "ring" !mod(!plus(k, 1), 100)

 "spin" → a
------------- [Spin]
 "spin" → a

------------- [Euclid]
 a ⇒ b, b, !mod(a, b)

------------- [Read]
 k ⊢ "up" 0, "up" k

------------- [Fault]
 k ⊢ "up" 7, "Error"
"""


@pytest.fixture
def language(carrier):
    return algt_logic.loads(SPEC)


@pytest.fixture
def spec(tmp_path):
    path = tmp_path / "steps.language"
    path.write_text(SPEC, encoding="utf-8")
    return path


def texts(states):
    return [", ".join(map(str, terms)) for terms in states]


def test_each_step_has_its_rules_and_its_change_marked(cli):
    ran = cli("trace", "stfl.language", r"(\x:Int. x + 1) (2 + 3 + 4)", "-r", "->")
    assert ran.code == 0
    assert ran.out.splitlines() == [
        r"0   (\x : Int . x + 1) (2 + 3 + 4)",
        r"1 → (\x : Int . x + 1) (2 + «7»)   [AppRight, AddRight, Add]",
        r"2 → (\x : Int . x + 1) «9»   [AppRight, Add]",
        "3 → «9 + 1»   [Beta]",
        "4 → «10»   [Add]",
        "",
        "no rule applies after 4 steps",
        "no rule of → has the shape of `10`",
    ]


def test_a_stuck_term_is_explained(stfl):
    trace = stfl.trace("→", "(1 + 2) + True")
    assert (trace.status, texts(trace.results)) == ("normal-form", ["3 + True"])
    assert trace.explanation.message == "the side condition of Add is false: `True` is not of form number"


def test_json_has_a_record_for_each_step_and_one_for_the_end(cli, spec):
    ran = cli("trace", spec, "(1 + (2 + 3))", "--format", "json")
    start, first, second, end = map(json.loads, ran.out.splitlines())
    assert (start["step"], start["terms"]) == (0, ["(1 + (2 + 3))"])
    assert (first["terms"], first["rules"], first["changed"]) == (["(1 + 5)"], ["Right", "Add"], [[5, 6]])
    assert (second["from"], second["step"]) == (1, 2)
    assert (end["status"], end["results"]) == ("normal-form", [["6"]])


@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        (["((1 + 2) + (3 + 4))"], 3, "Left and Right both apply"),
        (["(((1 + 2) + (3 + 4)) + 5)"], 3, "a premise of Left is divergent"),
        (["up 0", "--max-steps", "5"], 4, "stopped at the limit of 5 steps"),
        (["up 0", "--all", "--max-steps", "5"], 4, "stopped at the limit of 5 steps"),
        (["up 0", "--timeout", "0.05", "--max-steps", "999999999"], 4, "ran out of time after 0.05 s"),
        (["(1 + 2)", "--max-steps", "1"], 0, "no rule applies after 1 step"),
        (["ring 0"], 1, "step 228 leads back to step 128"),
        (["ring 0", "--all"], 1, "100 terms and 100 steps; every branch runs in a cycle"),
        (["spin"], 0, "needs itself"),
        (["spin", "--all"], 0, "1 term and 0 steps"),
        (["--function", "half", "9"], 0, "nothing changes after 4 steps"),
        (["-r", "|-", "7", "up 0"], 0, "`Error` is not of form t"),
    ],
)
def test_endings(cli, spec, arguments, code, said):
    ran = cli("trace", spec, *arguments)
    assert ran.code == code
    assert said in ran.out


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["1", "-r", "::"], ":: cannot be applied to its own result: it takes e and gives type"),
        (["Int", "--function", "dom", "--all"], "leave out --all"),
        (["Int", "--function", "dom", "-r", "->"], "either -r REL or --function F"),
        (["1 +"], "[syntax]"),
        ([], "→ takes 1 term"),
    ],
)
def test_refusals(cli, arguments, said):
    ran = cli("trace", "stfl.language", *arguments)
    assert (ran.code, ran.out) == (2, "")
    assert said in ran.err


def test_a_short_cycle_is_seen_at_once(stfl):
    trace = stfl.trace("→", r"(\x:Int. x x) (\x:Int. x x)")
    assert (trace.status, len(trace.steps), trace.results) == ("cycle", 1, ())


def test_a_function_without_a_result(stfl):
    trace = stfl.trace("cod", "Int -> Int -> Bool", function=True)
    assert texts(step.terms for step in trace.steps) == ["Int -> Bool", "Bool"]
    assert (trace.status, trace.explanation.cause) == ("failed", "error")


def test_outputs_replace_the_inputs_of_their_forms(language):
    assert texts(step.terms for step in language.trace("⇒", "12", "8").steps) == ["8, 4", "4, 0"]
    assert texts(step.terms for step in language.trace("⊢", "5", "up 0").steps) == ["5, up 5"]


def test_the_default_relation_gives_the_forms_that_it_takes(cli, spec):
    last = "(⊢) : n (in), t (in), out (out)\n"
    spec.write_text(SPEC.replace(last, "").replace("(→) :", last + "(→) :"), encoding="utf-8")
    assert "1 → «3»" in cli("trace", spec, "(1 + 2)").out


def test_branches_inside_premises_are_followed(language):
    trace = language.trace("→", "(((1 + 2) + (3 + 4)) + 5)", branches=True)
    assert [(step.source, step.target) for step in trace.steps] == [
        (0, 1),
        (0, 2),
        (1, 3),
        (2, 3),
        (3, 4),
        (4, 5),
    ]
    assert [step.rules for step in trace.steps[:2]] == [("Left", "Left", "Add"), ("Left", "Right", "Add")]
    assert texts(trace.results) == ["15"]


FULL_BETA = spec_text(
    'var ::= Name\ne ::= "fun" var "." e | "(" e e ")" | var',
    "(→) : e (in), e (out)",
    ['"(" ("fun" x "." b) a ")" → !substitute(x, a, b)', "a → b / C[(a : e)] → C[b]"],
)


def test_terms_that_differ_in_bound_names_are_one(carrier):
    language = algt_logic.loads(FULL_BETA + 'Binders\n=====\n"fun" x "." b   binds x in b\n')
    trace = language.trace("→", "(fun x. fun y. (x y) (fun z. k y))", branches=True)
    assert [(step.source, step.target) for step in trace.steps] == [(0, 1), (0, 2), (1, 3), (2, 3)]
    assert len(trace.results) == 1


@pytest.mark.parametrize(
    ("rules", "term", "first_steps"),
    [
        (['C["flip"] → C["done"]'], "[flip flip]", {"[done flip]", "[flip done]"}),
        (
            ['"flip" → "done"', "a → b / C[(a : e)] → C[b]"],
            "[flip box flip]",
            {"[done box flip]", "[flip box done]"},
        ),
        (
            ['"flip" → "done"', 'a → b / C[(a : e)] → C["box" b]'],
            "box box flip",
            {"box box box done", "box box box box done"},
        ),
        (['"flip" → "done"', 'a → "done" / C[(a : e)] → "done"'], "box " * 40 + "flip", {"done"}),
    ],
)
def test_every_hole_is_followed(carrier, rules, term, first_steps):
    text = spec_text('e ::= "[" e e "]" | "box" e | "flip" | "done"', "(→) : e (in), e (out)", rules)
    steps = algt_logic.loads(text).trace("→", term, branches=True).steps
    assert set(texts(step.terms for step in steps if step.source == 0)) == first_steps


def test_the_timeout_covers_what_is_done_between_the_steps(language, monkeypatch):
    clock, bench = SimpleNamespace(now=0), language._bench
    monkeypatch.setattr("algt_logic.search.trace.time", SimpleNamespace(monotonic=lambda: clock.now))
    walk = Walk(bench, Machine(bench.prover, bench.relation("→")), Bounds(100), 1000)
    for event in walk.graph((bench.parser.try_parse("up 0", "t"),)):  # noqa: B007
        clock.now += 30
    assert (event.status, event.steps, event.why.kind) == ("limit", 4, "time")


def test_a_big_step_relation_is_not_said_to_run_for_ever(cli):
    ran = cli("trace", "ml", "1 + 2")
    assert (ran.code, ran.out.splitlines()[-1]) == (
        0,
        "nothing changes after 1 step: ⇓ is no one-step relation, so use prove",
    )


def test_a_deterministic_relation_has_one_branch(stfl):
    term = r"(\f:Int -> Int. f (f 1)) (\x:Int. If True Then x + x Else 0)"
    assert stfl.trace("→", term, branches=True).steps == stfl.trace("→", term).steps


def test_a_long_term_is_shown_around_its_change(cli):
    term = " + ".join(["1"] * 2000)
    line = cli("trace", "stfl.language", term, "--max-steps", "1").out.splitlines()[1]
    assert line.startswith("1 → … ")
    assert line.endswith("1 + «2»   [AddRight ×1998, Add]")
    assert len(line) < 200
    assert "…" not in cli("trace", "stfl.language", term, "--max-steps", "1", "--full").out


def test_a_bad_line_does_not_stop_the_rest(cli, spec, tmp_path):
    (tmp_path / "terms").write_text("(1 +\n(1 + 2)\n")
    ran = cli("trace", spec, "--file", tmp_path / "terms", "--lines")
    assert ran.code == 2
    assert "1 → «3»   [Add]" in ran.out


def test_dot(cli, spec):
    ran = cli("trace", spec, "((1 + 2) + (3 + 4))", "--all", "--format", "dot")
    assert ran.out.count(" -> ") == 5
    assert '4 [label="10", peripheries=2];' in ran.out
    assert ran.err == "5 terms and 5 steps, with 1 normal form\n"


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_text_stays_text_in_graphviz(cli, spec):
    graph = cli("trace", spec, r'say "\\N &lt; ]"', "--format", "dot").out
    drawn = subprocess.run(["dot", "-Tsvg"], input=graph, capture_output=True, text=True, check=True)
    assert r"say &quot;\\N &amp;lt; ]&quot;" in drawn.stdout
