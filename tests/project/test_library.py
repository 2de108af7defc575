"""The bundled specs, their example programs, and the command that copies them."""

import json
from pathlib import Path

import pytest

import algt_logic
from algt_logic.support.files import bundled, shipped

SPECS = Path(shipped("specs"))
LIBRARY = {
    **{name: [name] for name in ("stfl", "imp", "lambda", "systemf", "ml", "records", "control", "fsub")},
    **{name: [name] for name in ("ccs", "infer", "fj", "threads")},
    "gradual": ["stfl", "-c", "gradual"],
}
IMP_STORES = ["x=5,y=11,{}", "a=3,b=8,max=8,{}", "n=0,product=120,{}", "a=12,b=12,{}", "a=55,b=89,done=10,{}"]
POLYMORPHIC = ["forall a. a -> a", "forall a. a -> forall a1. a1 -> a", "forall b. forall b1. b -> b1 -> b"]
RESULTS = {
    ("stfl", "→*"): ["6", "1", "42", "42", "True"],
    ("stfl", "::"): ["Int", "Int", "Int", "Int", "Bool"],
    ("imp", "⇒"): IMP_STORES,
    ("lambda", "→*"): [
        *("y", r"\y1. y", r"\y. y", r"\z. z", r"\s. \z. s (s (s z))"),
        r"\z. \z1. z (z (z (z (z (z (z (z z1)))))))",
    ],
    ("systemf", "::"): [POLYMORPHIC[0], "Int", "Int", "Int", *POLYMORPHIC[1:]],
    ("ml", "⇓"): ["8", "(true, 1)", "101", "3628800", "6", "1 :: 4 :: 9 :: [int]"],
    ("ml", "::"): ["int", "bool * int", "int", "int", "int", "int list"],
    ("records", "→*"): ["3", "42", "12", "{x = {}, y = 2}"],
    ("control", "⇓"): ["42", "105", "raise[Int] 7", "3", "6", "9"],
    ("fsub", "→*"): [
        *(r"/\X <: {a : Top}. \x : X. {first = x.a, whole = x}", r"\x : Top. x"),
        *(r"{left = {}, right = \z : Top. z}", r"/\X <: {}. \y : X. {}"),
    ],
    ("ccs", "→"): ["a", "~a", "tau", "coin", "~tick", "tick", "tau", "tau", "tau"],
    ("infer", "→*"): [
        r"\f. \x. f (f x)",
        r"\f. \g. \x. f (g x)",
        r"\p. if fst p then snd p + 1 else 0",
        "<42, true>",
    ],
    ("fj", "⇓"): ["new B()", "new A()", "new Next(new Next(new Zero()))"],
    ("fj", "::"): ["A", "Object", "Zero"],
    ("threads", "⇓"): [
        *("x=2", "x=1,a=0,b=0", "x=2,a=0,b=1", "x=2,a=1,b=0"),
        *["a=0,b=0,turn=1", "a=0,b=0,turn=2"] * 2,
    ],
    ("gradual", "→*"): ["42", "2", "42", "1", "[7]"],
    ("gradual", "::"): ["Int", "Int", "Int", "Int", "?"],
}


def tight(text):
    return str(text).replace(" ", "")


def examples(name):
    return (SPECS / f"{name}.examples").read_text(encoding="utf-8").splitlines()


def load(name):
    return algt_logic.load(LIBRARY[name][0], LIBRARY[name][2:])


def test_every_bundled_file_is_tested():
    assert {Path(file).stem for file in bundled("")} == set(LIBRARY) == {name for name, _ in RESULTS}


@pytest.mark.parametrize("name", LIBRARY)
def test_it_is_clean(cli, name):
    assert cli("check", *LIBRARY[name], "--strict") == (0, "0 errors, 0 warnings\n", "")


@pytest.mark.parametrize("name", LIBRARY)
def test_its_properties_hold(cli, name):
    code, out, _ = cli("test", *LIBRARY[name], "--runs", 60, "--seed", 1, "--jobs", 1, "--format", "json")
    records = [json.loads(line) for line in out.splitlines()]
    assert code == 0
    assert [record["property"] for record in records] == list(load(name).properties)
    # Few made-up class tables are well formed.
    least = 1 if name == "fj" else 10
    assert all(record["status"] == "passed" and record["satisfied"] > least for record in records)


@pytest.mark.parametrize(("name", "relation"), RESULTS)
def test_examples(cli, name, relation):
    lines = ["--file", SPECS / f"{name}.examples", "--lines", "--format", "json", "--no-proof"]
    code, out, err = cli("prove", *LIBRARY[name], "-r", relation, *lines)
    assert (code, err) == (0, "")
    outputs = [tight(json.loads(line)["outputs"][0]) for line in out.splitlines()]
    assert outputs == [*map(tight, RESULTS[name, relation])]


def test_the_examples_in_paper_notation_are_well_typed(carrier):
    def types(name, *environment):
        return [tight(load(name).prove("⊢", *environment, program).outputs[0]) for program in examples(name)]

    assert types("records", "∅") == ["Int", "Int", "Int", "{x:{},y:Int}"]
    assert set(types("control", "∅", "∅")) == {"Int"}
    assert types("fsub", "∅") == [
        *("AllX<:{a:Top}.X->{first:Top,whole:X}", "Top", "{left:{},right:Top}", "AllX1<:{}.X1->{}")
    ]


def test_petersons_lock_holds_and_its_broken_version_is_refuted_with_a_schedule(carrier):
    threads, (*_, lock, broken) = load("threads"), examples("threads")
    assert [threads.trace("→", lock, until=fault).status for fault in ("collides", "deadlock")] == [
        "unreachable"
    ] * 2
    found = threads.trace("→", broken, until="_ collides")
    assert (found.status, [str(step.labels[0]) for step in found.steps]) == ("reached", list("122211"))


def test_the_broken_lock_refutes_the_property(carrier):
    text = (SPECS / "threads.language").read_text(encoding="utf-8")
    for flag, other in (('"a"', 2), ('"b"', 1)):
        text = text.replace(f'{flag} := 1; "turn" := {other}', f'"turn" := {other}; {flag} := 1')
    assert algt_logic.loads(text).test("Exclusion", seed=0)[0].status == "counterexample"


def test_small_steps_agree_on_the_examples(carrier):
    imp = load("imp")
    assert [tight(imp.prove("→*", f"< {c} | {{}} >").outputs[0]) for c in examples("imp")] == IMP_STORES


@pytest.mark.parametrize(
    ("name", "relation", "program", "result"),
    [
        ("imp", "⇒", "if 0 - 2 < 0 - 1 then x := 1 else x := 2 end", "x = 1, {}"),
        ("ml", "⇓", "let rec f (f : int) : int = f + 1 in f 1", "2"),
        ("ml", "⇓", "match 1 :: [int] with [] => [int] | x :: x => x", "[int]"),
        ("systemf", "→*", r"(/\a. \a:a. a) [Int]", r"\a:Int. a"),
        ("systemf", "→*", r"(\a:Int. /\a. \x:a. a) 1", r"/\a. \x:a. 1"),
        ("gradual", "→*", r"If True Then 1 :: ? Else 2", "1"),
    ],
)
def test_corners(carrier, name, relation, program, result):
    assert tight(load(name).prove(relation, program).outputs[0]) == tight(result)


@pytest.mark.parametrize(
    ("name", "relation", "program"),
    [
        ("lambda", "→*", r"(\x. x x) (\x. x x)"),
        ("systemf", "::", r"\x:a. x"),
        ("systemf", "::", r"/\a. /\a. \x:a1. x"),
        ("systemf", "::", r"/\a. \f:a -> Int. /\a. \x:a. f x"),
        ("ml", "::", "1 :: [bool]"),
        ("fj", "::", "class A extends A {} main new A()"),
        ("fj", "::", "class A extends Object { A m() { return new Object(); } } main new A()"),
        ("fj", "::", "class A extends Object { A f; } class B extends A { A f; } main new Object()"),
        ("fj", "⇓", "class A extends Object {} main (A) new Object()"),
        ("gradual", "::", "True + 1"),
        ("gradual", "→*", r"(\x:?. x + 1) True"),
        ("gradual", "→*", r"(\f:Int -> Bool. f 1) (\x:?. x)"),
    ],
)
def test_refusals(cli, name, relation, program):
    assert cli("prove", *LIBRARY[name], "-r", relation, program).code == 1


def test_the_list_describes_each_spec(cli):
    rows = [line.split(maxsplit=1) for line in cli("specs").out.splitlines()]
    records = [json.loads(line) for line in cli("specs", "--format", "json").out.splitlines()]
    assert rows == [[record["file"], record["summary"]] for record in records]
    assert {Path(r["file"]).stem: r["title"] for r in records} == {name: load(name).title for name in LIBRARY}


@pytest.mark.parametrize(
    ("arguments", "spec", "programs"),
    [
        (["imp"], "imp.language", "imp.examples"),
        (["imp.language", "-o", "folder"], "folder/imp.language", "folder/imp.examples"),
        (["imp", "-o", "v1.2.language"], "v1.2.language", "v1.2.examples"),
        (["gradual"], "gradual.language-changes", "gradual.examples"),
    ],
)
def test_a_copy_is_made_once(cli, tmp_path, monkeypatch, arguments, spec, programs):
    monkeypatch.chdir(tmp_path)
    Path("folder").mkdir()
    assert cli("specs", *arguments) == (0, f"wrote {spec} and {programs}\n", "")
    original = SPECS / Path(arguments[0]).with_suffix(Path(spec).suffix)
    assert Path(spec).read_bytes() == original.read_bytes()
    assert Path(programs).read_bytes() == original.with_suffix(".examples").read_bytes()
    Path(spec).unlink()
    Path(programs).write_text("mine")
    code, _, err = cli("specs", *arguments)
    assert (code, Path(spec).exists(), Path(programs).read_text()) == (2, False, "mine")
    assert f"{programs} exists" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["lamda"], "did you mean lambda"),
        (["../README.md"], "there is no bundled spec"),
        (["-o", "x"], "-o needs the spec to copy"),
        (["imp", "-o", "missing/"], "cannot write missing/imp.language"),
    ],
)
def test_bad_requests(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    code, out, err = cli("specs", *arguments)
    assert (code, out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in err
