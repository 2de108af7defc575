"""`query` and `test` claim no more than their search has shown, and say what it left out."""

import os
import select
import signal
import subprocess
import sys

import pytest
from languages import spec

import algt_logic
from algt_logic.search.gaps import Gap, Left, extent


def with_properties(text, *properties):
    halves = (one.split(" / ") if " / " in one else ("", one) for one in properties)
    written = (f" {above}\n--- [P{n}]\n {below}\n" for n, (above, below) in enumerate(halves, 1))
    return text + "Properties\n=====\n" + "\n".join(written)


COINS = spec(
    'e ::= "flip" | "heads" | "tails" | "box" e\nk ::= "A" | "B"',
    "(→) : e (in), e (out)\n(hit) : e (in)\n(::) : e (in), k (out)\n(ok) : e (in)",
    [
        '"flip" → "heads"',
        '"flip" → "tails"',
        '"heads" → "tails"',
        'a → b / "box" a → "box" b',
        '"flip" → b / (hit) b',
        '"heads" :: "A"',
        '"box" ("box" a) :: T',
        '(ok) "heads"',
    ],
)
GUESSES = spec(
    'bit ::= "On" | "Off"\nt ::= "(" t t ")" | bit\nn ::= Number',
    "(gives) : bit (in)\n(evens) : n (in)\n(<:) : bit (in), bit (in)\n(finds) : bit (in)",
    [
        "always(b) = a : bit / (gives) a",
        "!plus(!mul(2, a), !mul(2, b)) = m : n / (evens) m",
        '"Off" <: "On"',
        "a <: b\tb <: c / a <: c",
        'first("(" ("(" "On" (a : bit) ")") "Off" ")") = b : bit / (finds) b',
    ],
    'always : bit -> bit\nalways((b : bit)) = "On"\nalways(_) = "Off"\n'
    "first : t -> bit\nfirst(C[(b : bit)]) = b",
)
TOKENS = spec(
    'op ::= $ "+" | "mod" | "modulo"\nk ::= "Yes" | "No"\nid ::= Identifier\nc ::= Any\ns ::= StringUnesc',
    functions="""plain : op -> k
plain("+") = "Yes"
plain(_) = "No"
usual : id -> Number
usual(x) = !equal(x, "main")
spelled : c -> s
spelled(x) = !group(x)""",
)
COPIES = (
    spec(
        'var ::= Name\ne ::= "fun" var "." e | "(" e e ")" | var',
        "(copy) : e (in), e (out)\n(→) : e (in), e (out)",
        [
            "x:var / x copy x",
            'a copy b / "fun" x "." a copy "fun" x "." b',
            '"(" ("fun" x "." C[(x : var)]) a ")" → a',
        ],
    )
    + 'Binders\n=====\n"fun" x "." b   binds x in b\n'
)


@pytest.fixture
def query(cli, tmp_path):
    def run(text, *arguments):
        (tmp_path / "spec.language").write_text(text, "utf-8")
        return cli("query", tmp_path / "spec.language", "--timeout", 20, *arguments)

    return run


@pytest.mark.parametrize("kind", Left)
def test_only_an_empty_record_is_complete(kind):
    assert (extent([]), extent([Gap(kind)]) == "all") == ("all", False)
    assert extent([Gap(kind), Gap(Left.LIMIT)]) == "unknown"


@pytest.mark.parametrize(
    ("text", "arguments", "code", "answers", "ending"),
    [
        (COINS, ["-r", "→", "flip", "?b"], 3, [], "no answer, as the goal `flip → ?` is divergent"),
        (COINS, ["-r", "→", "flip", "flip"], 3, [], "flip → heads by R1, but flip → tails by R2"),
        (COINS, ["-r", "→", "?a", "heads"], 3, [], "the goal `flip → ?` is divergent"),
        (COINS, ["-r", "→", "?a", "tails"], 0, ["?a = heads"], "the search has ended, but the goal `flip"),
        (COINS, ["-r", "→", "?a", "?b", "-n", 1], 0, ["?a = heads    ?b = tails"], "-n 1; the goal `flip"),
        (COINS, ["-r", "→", "box flip", "?b"], 1, [], "no answer, as the premise `flip → ?` is divergent"),
        (COINS, ["-r", "hit", "?b"], 1, [], "the premise `flip → ?` is divergent"),
        (GUESSES, ["-r", "gives", "?a"], 0, ["?a = On"], "1 answer; no more exist"),
        (GUESSES, ["-r", "evens", "3", "--timeout", 0.3], 4, [], "there may be more"),
        (GUESSES, ["-r", "evens", "4"], 0, ["(evens) 4"], "1 answer; no more exist"),
        (GUESSES, ["-r", "finds", "?b"], 0, ["?b = On"], "1 answer; no more exist"),
        (TOKENS, ["--function", "plain", "?o", "No"], 0, ["?o = mod"], "1 answer; no more exist"),
        (TOKENS, ["--function", "usual", "?x", "1"], 0, ["?x = main"], "1 answer; no more exist"),
        (TOKENS, ["--function", "usual", "?x", "2"], 1, [], "no answer exists"),
        (TOKENS, ["--function", "spelled", "?x", '"ab"'], 4, [], "only some tokens of form Any were tried"),
        (COPIES, ["-r", "copy", "fun x. ?a", "fun z. z"], 0, ["?a = x"], "1 answer; no more exist"),
        (COPIES, ["-r", "copy", "fun x. y", "fun ?h. y"], 0, ["?h = x"], "but for other numbers and names"),
        (COPIES, ["-r", "→", "(fun x. fun x. y z)", "?b"], 1, [], "no answer exists"),
        (COPIES, ["-r", "→", "(fun x. fun x. ?{u:var} z)", "?b"], 0, ["?u = x    ?b = z"], "no more exist"),
    ],
)
def test_how_a_query_ends(query, text, arguments, code, answers, ending):
    ran = query(text, *arguments)
    assert (ran.code, ran.out.splitlines()) == (code, answers)
    assert ending in ran.err


@pytest.mark.parametrize(
    ("name", "relation", "arguments", "answer"),
    [
        ("systemf", "::", [r"/\a. \x:?T. x", "forall b. b -> b"], "?T = a"),
        ("systemf", "::", [r"/\a. \y:a. /\a. \x:?T. x", "forall a. a -> forall b. b -> b"], "?T = a"),
        ("lambda", "→", [r"(\x. \?h. x) z", r"\x. x"], "?h = x"),
        ("lambda", "→", [r"\y. (\x. \?h. x y) y", r"\y. \y1. y y1"], "?h = y"),
        ("lambda", "→", [r"(\x. \y. x) ?v", r"\z. y"], "?v = y"),
    ],
)
def test_an_answer_does_not_depend_on_bound_names(cli, name, relation, arguments, answer):
    assert cli("query", name, "-r", relation, *arguments) == (0, f"{answer}\n", "1 answer; no more exist\n")


def test_a_regrouped_output_is_given_for_given_inputs_and_else_told_of(query):
    text = spec(
        't ::= a "->" t | a\na ::= "A" | "B"',
        "(→) : a (in), t (out)",
        ['x → twice(x) "->" x'],
        'twice : a -> t\ntwice(x) = x "->" x',
    )
    assert query(text, "-r", "→", "A", "?T")[:2] == (0, "?T = ⟨A -> A⟩ -> A\n")
    ran = query(text, "-r", "→", "?x", "?T")
    assert (ran.code, "`⟨A -> A⟩ -> A` was left out" in ran.err) == (4, True)


def test_an_iterator_is_empty_only_if_there_is_no_answer(carrier):
    coins = algt_logic.loads(COINS)
    with pytest.raises(algt_logic.DivergenceError, match="R1 and R2"):
        next(coins.query("→", "flip", "?b"))
    with pytest.raises(algt_logic.LimitError, match="only some tokens"):
        next(algt_logic.loads(TOKENS).query("spelled", "?x", '"ab"', function=True))
    answers = coins.query("→", "?a", "tails")
    assert (len(list(answers)), answers.exhausted, "divergent" in answers.ending) == (1, False, True)
    assert list(coins.query("→", "?a", "?b", limit=0)) == []


@pytest.mark.parametrize(
    ("stated", "smallest", "rules"),
    [
        ("a → b\ta → c / b = c : e", "flip", ["R1", "R2"]),
        ('"box" a → b / b = b : e', "flip", ["R1", "R2"]),
        ("a :: T / (ok) a", "box box flip", ["R7"]),
    ],
)
def test_a_dropped_input_makes_a_test_inconclusive(carrier, stated, smallest, rules):
    language = algt_logic.loads(with_properties(COINS, stated))
    (report,) = language.test(seed=1, runs=30)
    record = report.to_json()
    assert (report.status, str(report.dropped["a"]), record["exhaustive"]) == (
        "inconclusive",
        smallest,
        False,
    )
    assert (record["smallest_dropped"]["rules"], record["dropped"] > 0) == (rules, True)
    assert f"a = {smallest}\n" in str(report) and all(rule in str(report) for rule in rules)
    assert language.test(examples=["heads", smallest])[0].status == "inconclusive"
    assert language.test(examples=["heads"])[0].status == "passed"


@pytest.mark.parametrize(
    ("text", "stated", "status", "counterexample"),
    [
        (COINS, 'a → b / a = "heads" : e', "counterexample", {"a": "box heads"}),
        (COINS, '"box" ("box" a) :: "B"', "passed", None),
        (GUESSES, 'a <: "On"', "counterexample", {"a": "On"}),
        (GUESSES, '(gives) "On"', "passed", None),
        (TOKENS, 'plain(o) = "Yes" : k', "counterexample", {"o": "mod"}),
        (TOKENS, "usual(x) = 0 : Number", "counterexample", {"x": "main"}),
        (
            COPIES,
            '"fun" "x" "." a copy u\t"fun" "z" "." "z" copy u / 0 = 1 : Number',
            "counterexample",
            {"a": "x"},
        ),
        (COPIES, '!alphaEqual("x", a) = 1 : Number / 0 = 1 : Number', "counterexample", {"a": "x"}),
        (COINS, '!equal(a, "flip") = 1 : Number / a:k', "counterexample", {"a": "flip"}),
        (COINS, "!equal(a, a) = 1 : Number / (ok) a | a = a : e", "passed", None),
        (TOKENS, "!equal(o, o) = 1 : Number / plain(o) = plain(o) : k", "passed", None),
        (GUESSES, 'a = a : t / a:bit | "Off" <: a', "counterexample", {"a": "(On On)"}),
    ],
)
def test_the_verdict_of_a_property(carrier, text, stated, status, counterexample):
    (report,) = algt_logic.loads(with_properties(text, stated)).test(seed=1, runs=60)
    found = report.counterexample and {name: str(term) for name, term in report.counterexample.items()}
    assert (report.status, found) == (status, counterexample)


def test_a_conclusion_that_a_guess_may_prove_is_no_counterexample(carrier):
    text = spec('t ::= "S" t | "Z"', "(<) : t (in), t (in)", ['a < "S" a', "a < b\tb < c / a < c"])
    (report,) = algt_logic.loads(with_properties(text, 'a < "Z"')).test(seed=1, runs=2)
    assert (report.status, str(report.dropped["a"]), "R2" in str(report)) == ("inconclusive", "Z", True)


def test_a_list_of_reports_is_true_only_if_all_have_passed(carrier):
    language = algt_logic.loads(with_properties(TOKENS, 'plain("+") = "Yes" : k', 'plain(o) = "Yes" : k'))
    assert language.test("P1")
    assert not language.test()
    assert not language.test("P2", examples=["mod"])


def test_a_seed_repeats_where_a_goal_takes_nearly_all_of_its_budget(carrier):
    def burning(count):
        functions = "burn : n -> n\nburn(0) = 0\nburn(k) = burn(!min(k, 1))"
        text = spec(
            'n ::= Number\nt ::= "A" | "(" t t ")"',
            "(~) : t (in), n (out)",
            [f"x ~ burn({count})"],
            functions,
        )
        return algt_logic.loads(with_properties(text, "x ~ k / k:n"))

    low, high = 250_000, 300_000
    while high - low > 1:
        middle = (low + high) // 2
        is_within = burning(middle).test(seed=1, runs=1)[0].satisfied
        low, high = (middle, high) if is_within else (low, middle)
    assert burning(low).test(seed=1, runs=20)[0].to_json()["limited"] == 0


@pytest.mark.skipif(not hasattr(os, "pidfd_open"), reason="needs a way to wait for another's child")
def test_workers_end_with_their_parent(tmp_path):
    (tmp_path / "parent.py").write_text("""
import os, sys
from algt_logic.search.properties.batches import workers
if __name__ == "__main__":
    with workers(2) as pool:
        print(pool.submit(os.getpid).result(), flush=True)
        sys.stdin.read()
""")
    command = [sys.executable, tmp_path / "parent.py"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        worker = os.pidfd_open(int(parent.stdout.readline()))
        parent.terminate()
        has_ended = bool(select.select([worker], [], [], 60)[0])
        if not has_ended:
            signal.pidfd_send_signal(worker, signal.SIGKILL)
        os.close(worker)
    assert has_ended
