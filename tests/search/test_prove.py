"""The commands prove, parse and apply, and the API under them."""

import io
import json

import pytest
from languages import IMP, LAMBDA, TREES, TWICE, spec

import algt_logic

COIN = spec(
    TREES,
    "(→) : t (in), t (out)\n(⇒) : t (in), t (out)",
    ['"A" → 0', '"A" → 1', "x → y / x ⇒ y", '"S" x ⇒ x', '"A" → y / "S" x ⇒ y', '"S" x → x'],
)


@pytest.fixture
def coin(tmp_path):
    (tmp_path / "coin.language").write_text(COIN, encoding="utf-8")
    return tmp_path / "coin.language"


def records(ran):
    return [json.loads(line) for line in ran.out.splitlines()]


@pytest.mark.parametrize(
    ("term", "value", "typed"),
    [
        (r"(\x:Int. x+1) 41", "42", "Int"),
        ("If True Then 1 + 2 Else 3", "3", "Int"),
        (r"((\x:Int. (\x:Int. x)) 1) 2", "2", "Int"),
        (r"(\f : (Int -> Int) . f 41) (\x : (Int) . x + 1)", "42", "Int"),
        (r"(\f : Int -> Int . f 41) (\x : Int -> Int . x + 1)", "42", None),
        (f"{10**30} + 1", str(10**30 + 1), "Int"),
    ],
)
def test_stfl(stfl, term, value, typed):
    assert str(stfl.prove("→*", term).outputs[0]) == value
    if typed:
        assert str(stfl.prove("::", term).outputs[0]) == typed
    else:
        with pytest.raises(algt_logic.NoProofError):
            stfl.prove("::", term)


def test_without_a_relation_all_are_tried_and_summed_up(cli):
    ran = cli("prove", "stfl.language", r"(\x:Int. x+1) 41")
    assert (ran.code, ran.err) == (0, "")
    assert "Beta" in ran.out and "TApp" in ran.out
    evaluation, typing = ran.out.splitlines()[-2:]
    assert "→* 42" in evaluation and ":: Int" in typing


@pytest.mark.parametrize("name", ["→*", "->*", "evaluates to", "(→*)"])
def test_names_of_a_relation(cli, name):
    assert cli("prove", "stfl", "-r", name, "1 + 2", "--no-proof").out == "1 + 2 →* 3\n"


def test_json_holds_a_flat_proof(cli):
    (record,) = records(cli("prove", "stfl", "-r", "|-", "b : Bool, {}", "b", "--format", "json"))
    proof = record.pop("proof")
    assert record == {
        "version": 1,
        "relation": "⊢",
        "inputs": ["b : Bool, {}", "b"],
        "status": "proved",
        "outputs": ["Bool"],
        "rule": "TVar",
        "weight": 2,
        "depth": 2,
    }
    assert [(node["rule"], node["premises"]) for node in proof] == [("TVar", [1]), (None, [])]


@pytest.mark.parametrize(
    ("arguments", "code", "text"),
    [
        (["prove", "stfl", "-r", "::", "1 + True"], 1, "no proof"),
        (["prove", "stfl", "1 +"], 2, "<term>:1:4"),
        (["prove", "stfl", "-r", "evaluate to", "1"], 2, "evaluates to"),
        (["prove", "stfl", "-r", "|-", "1"], 2, "takes 2 terms"),
        (["prove", "stfl"], 2, "expected a TERM"),
        (["prove", "stlf.language", "1"], 2, "stfl.language"),
        (["prove", "stfl", "1", "--timeout", "0"], 2, "above 0"),
        (["prove", "stfl", "1", "--max-memory", "lots"], 2, "such as 500M"),
        (["prove", "stfl", "1", "--lines"], 2, "needs --file"),
        (["prove", "stfl", "1", "--no-prof"], 2, "--no-proof"),
        (["proev"], 2, "prove"),
        (["parse", "stfl", "Int", "--as", "typ"], 2, "type"),
        (["apply", "stfl", "dom", "Int -> Bool"], 0, "Int"),
        (["apply", "stfl", "dom", "Int"], 1, "is not a function type"),
        (["apply", "stfl", "domm", "Int"], 2, "dom"),
        (["--version"], 0, "SWI-Prolog "),
    ],
)
def test_exit_codes(cli, arguments, code, text):
    ran = cli(*arguments)
    assert ran.code == code
    assert text in (ran.err if code == 2 else ran.out)


def test_version_names_the_carrier(cli, carrier):
    assert f"carrier: {carrier}" in cli("--version").out


def test_a_divergence_shows_both_rules_and_conclusions(cli, coin):
    ran = cli("prove", coin, "-r", "→", "A")
    assert ran.code == 3
    assert all(text in ran.out for text in ("R1", "R2", "A → 0", "A → 1"))


@pytest.mark.parametrize(("term", "code"), [("A", 1), ("S B", 0)])
def test_a_divergent_premise_fails_and_is_told(cli, coin, term, code):
    ran = cli("prove", coin, "-r", "⇒", term)
    assert ran.code == code
    assert all(text in ran.out + ran.err for text in ("R1", "R2", "A → 0", "A → 1"))


def test_lines_go_on_after_a_bad_one(cli, coin, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"S B\n\n(\nA\nB\n")))
    ran = cli("prove", coin, "-r", "→", "--file", "-", "--lines", "--format", "json")
    assert [record["status"] for record in records(ran)] == ["proved", "unparsable", "divergent", "failed"]
    assert ran.code == 3


def test_parse_and_apply_as_json(cli):
    (parsed,) = records(cli("parse", "stfl", "(1) + x", "--as", "e", "--format", "json"))
    assert (parsed["form"], parsed["tokens"]) == ("e", ["1", "+", "x"])
    (applied,) = records(cli("apply", "stfl", "lookup", "x : Int, x : Bool, {}", "x", "--format", "json"))
    assert (applied["status"], applied["output"]) == ("proved", "Int")


def test_stats_count_attempts_and_successes(cli, tmp_path):
    (tmp_path / "imp.language").write_text(IMP, encoding="utf-8")
    program = "n := 3 ; While n { n := n - 1 }"
    (record,) = records(cli("prove", tmp_path / "imp.language", program, "--stats", "--format", "json"))
    counts = {count["name"]: (count["attempts"], count["successes"]) for count in record["stats"]}
    assert (counts["Repeat"], counts["Exit"]) == ((4, 3), (4, 1))


def test_repeated_premises_take_polynomial_time(carrier):
    proof = algt_logic.loads(TWICE).prove("=>", "S " * 200 + "A")
    assert (str(proof.outputs[0]), proof.weight, proof.depth) == (str(2**200), 2**201 - 1, 201)
    assert len(list(proof.walk())) < 100_000


def test_nested_contexts_take_polynomial_time(carrier):
    program = "0 + " + "".join(rf"(\x{i}:Int. x{i} + " for i in range(60)) + "1" + ") 1" * 60
    assert str(algt_logic.loads(LAMBDA).prove("→*", program).outputs[0]) == "61"


def test_contexts_that_two_relations_search_in_turn_take_polynomial_time(carrier):
    rules = ["x ⇒ y / c[(x:t)] → c[y]", "x → y / c[(x:t)] ⇒ c[y]"]
    language = algt_logic.loads(spec(TREES, "(→) : t (in), t (out)\n(⇒) : t (in), t (out)", rules))
    with pytest.raises(algt_logic.NoProofError):
        language.prove("→", "S " * 80 + "A")


PROLOG_LIKE = [
    "'). :- halt(9). %",
    '"), halt(9), a("',
    "\\",
    "\\x41\\",
    "~w~n",
    "/* 0'",
    "X",
    "[]",
    "\0\x1b😀",
]


@pytest.mark.parametrize("text", PROLOG_LIKE)
def test_text_of_a_term_or_keyword_stays_text(carrier, text):
    keyword = '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
    syntax = f'rest ::= LineChar rest | LineChar\nline //= $ rest\nhalt ::= {keyword} | "end_of_file"'
    language = algt_logic.loads(
        spec(syntax, "(:-) : line (in), line (out), halt (out)", [f"x :- x, {keyword}"])
    )
    assert [output.tokens for output in language.prove(":-", text).outputs] == [(text,), (text,)]


@pytest.mark.parametrize("name", ["halt", "is", "shell", "goal", "proof", "both", "text", "out", "cut"])
def test_names_of_prolog_and_of_the_runtime_are_free(carrier, name):
    functions = f"{name} : {name} -> {name}\n{name}(x) = x"
    text = spec(f'{name} ::= "{name}" {name} | "[]"', f"({name}') : {name} (in), {name} (out)", [], functions)
    language = algt_logic.loads(f"{text} Rules\n=====\n\n----- [a'), halt. %]\n ({name}') x, {name}(x)\n")
    proof = language.prove(f"{name}'", f"{name} []")
    assert (proof.rule, proof.outputs[0].tokens) == ("a'), halt. %", (name, "[]"))


def test_a_proof_is_said_to_be_cut_short_only_if_it_is(cli, tmp_path):
    path = tmp_path / "dots.language"
    rules = ['(~) "…"', '(~) a / (~) "S" a', '(~) "L" a']
    path.write_text(spec('t ::= "…" | "S" t | "L" t', "(~) : t (in)", rules), encoding="utf-8")

    def is_cut(term, *options):
        return "cut short" in cli("prove", path, term, *options).out

    assert [is_cut("S " * 5 + "…"), is_cut("S " * 59 + "…"), is_cut("S " * 70 + "…", "--full")] == [False] * 3
    assert [is_cut("S " * 70 + "…"), is_cut("L " * 200 + "…")] == [True, True]
