"""Traces of relations with labels and with many results, and the search for a state."""

import json

import pytest
from languages import spec

import algt_logic

RACE = "[x = 0, a = 0, b = 0] {a := x; x := a + 1} || {b := x; x := b + 1}"
PRINTING = spec(
    "out ::= Identifier",
    "(→) : Number (in), out (out), Number (out)\n(↝) : Number (in), Number (out)\n(even) : Number (in)",
    [
        '!less(0, n) = 1 : Number / n → "tick", !min(n, 1)',
        "n ↝ !plus(n, 1)",
        "3 ↝ 6",
        "!mod(n, 2) = 0 : Number / (even) n",
    ],
)


@pytest.fixture
def ccs(carrier):
    return algt_logic.load("ccs")


def test_a_path_shows_each_label_and_the_number_of_choices(cli):
    assert cli("trace", "ccs", "a.0 | ~a.0", "--explain", "none").out.splitlines() == [
        "0   a.0 | ~a.0",
        "1 --a--> «0» | ~a.0   [Left, Prefix]   (1 of 3)",
        "2 --~a--> 0 | «0»   [Right, Prefix]   (the only step)",
        "",
        "no rule applies after 2 steps",
    ]


def test_a_label_without_a_template_follows_the_sign(cli, tmp_path):
    (tmp_path / "p.language").write_text(PRINTING, encoding="utf-8")
    assert "1 →{tick} «0»   [R1]\n" in cli("trace", tmp_path / "p.language", "1", "-r", "→").out
    # Without -r, one without labels still comes first.
    assert "1 ↝ «1»" in cli("trace", tmp_path / "p.language", "0", "--max-steps", 1).out


def test_json_and_graphs_have_the_labels(cli):
    lines = cli("trace", "ccs", "a.0 + b.0", "--all", "--format", "json").out.splitlines()
    assert [(r["labels"], r["step"], r["choices"]) for r in map(json.loads, lines[1:-1])] == [
        *[(["a"], 1, 2), (["b"], 1, 2)]
    ]
    assert '0 -> 1 [label=" b "];' in cli("trace", "ccs", "a.0 + b.0", "--all", "--format", "dot").out


def test_a_graph_ends_on_cycles(ccs):
    found = ccs.trace("→", "(rec X . a.b.X) | (rec Y . c.Y)", branches=True)
    assert (found.status, len(found.steps)) == ("cycle", 4)


def test_a_step_still_unpacks_into_five(ccs):
    (step,) = ccs.trace("→", "a.0").steps
    source, target, _, _, _ = step
    assert (source, target, str(step.labels[0]), step.choices) == (0, 1, "a", 1)


def test_endless_choices_are_counted_up_to_a_bound(carrier):
    rules = ["n → 1", "n → m / n → !plus(m, 1)"]
    found = algt_logic.loads(spec("", "(→) : Number (in), Number (many)", rules))
    assert found.trace("→", "0", max_steps=1).steps[0].choices == 1000
    assert found.trace("→", "0", branches=True, max_steps=5).status == "limit"


@pytest.mark.parametrize(
    ("until", "labels"),
    [
        ("_ stuck", ["b"]),
        ("stuck", ["b"]),
        ("P stuck", ["b"]),
        ("_ --d--> _", ["a", "c"]),
        ("_ --?label--> d.0", ["a"]),
        ("not _ --a--> _", ["a"]),
        ("not stuck", []),
    ],
)
def test_until_gives_a_shortest_path(ccs, until, labels):
    found = ccs.trace("→", "a.c.d.0 + b.0", until=until)
    assert (found.status, [str(step.labels[0]) for step in found.steps]) == ("reached", labels)
    assert [(step.source, step.target) for step in found.steps] == [(n, n + 1) for n in range(len(labels))]


def test_until_finds_a_lost_update(cli):
    code, out, _ = cli(
        "trace", "threads", RACE, "--until", "_ →* [x = 1, ?a, ?b] {} || {}", "--format", "json"
    )
    assert (code, json.loads(out.splitlines()[-1])["status"], len(out.splitlines())) == (0, "reached", 2)
    code, out, _ = cli("trace", "threads", RACE, "--until", "not _ ⇓ x = 2, ?a, ?b")
    assert (code, [line.split()[1] for line in out.splitlines()[1:3]]) == (0, ["--1-->", "--2-->"])


def test_until_says_unreachable_only_of_a_whole_graph(cli):
    code, out, _ = cli("trace", "ccs", "rec X . a.b.X", "--until", "stuck")
    assert (code, out.splitlines()[-1]) == (
        1,
        "`stuck` holds in no term that can be reached (2 terms and 2 steps)",
    )
    assert cli("trace", "ccs", "rec X . a.(X | b.0)", "--until", "stuck", "--max-steps", 20).code == 4


def test_until_takes_a_divergent_step_only_with_all(carrier):
    language = algt_logic.loads(PRINTING)
    assert language.trace("↝", "3", until="even").status == "divergent"
    assert language.trace("↝", "3", until="even", branches=True).status == "reached"


@pytest.mark.parametrize(
    ("until", "message"),
    [
        ("finished", "`finished` is no judgement. The spec has:\n  _ --_--> _"),
        ("0 stuck", "says nothing of the state"),
        ("_ --a--> (", "<until>"),
    ],
)
def test_a_bad_target_is_refused(cli, until, message):
    code, _, err = cli("trace", "ccs", "0", "--until", until)
    assert code == 2 and message in err
