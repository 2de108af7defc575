"""The builtins that know scope, against a model in which bound names are de Bruijn indices."""

import random
import re
from itertools import count

import pytest
from exported import Export
from scopes import Scopes

import algt_logic

SPEC = r"""
Syntax
======
var   ::= Name
tvar  ::= Name
type  ::= "(" "all" tvar type ")" | "(" "to" type type ")" | tvar
e     ::= "(" "lam" var type e ")" | "(" "gen" tvar e ")" | "(" "let" var e e ")"
        | "(" "rec" var var e e ")" | "(" "open" tvar var e e ")" | "(" "app" e e ")" | var
vars  ::= var "," vars | "."
tvars ::= tvar ";" tvars | "!"

Binders
=======
"(" "all" a T ")"               binds a in T
"(" "lam" x T body ")"          binds x in body
"(" "gen" a body ")"            binds a in body
"(" "let" x a body ")"          binds x in body
"(" "rec" f x body rest ")"     binds f in body, rest; binds x in body
"(" "open" a x box body ")"     binds a in body; binds x in body

Functions
=========
putVar : var -> e -> e -> e
putVar(x, v, e) = !substitute(x, v, e)
putType : tvar -> type -> e -> e
putType(a, T, e) = !substitute(a, T, e)
freeVar : var -> e -> Number
freeVar(x, e) = !isFree(x, e)
freeType : tvar -> e -> Number
freeType(a, e) = !isFree(a, e)
allVar : e -> vars
allVar(e) = !freeVars(e)
allType : e -> tvars
allType(e) = !freeVars(e)
freshVar : var -> e -> var
freshVar(x, e) = !fresh(x, e)
freshType : tvar -> e -> tvar
freshType(a, e) = !fresh(a, e)
alpha : e -> e -> Number
alpha(a, b) = !alphaEqual(a, b)
exact : e -> e -> Number
exact(a, b) = !equal(a, b)
twice : e -> e -> Number
twice(a, a) = 1
twice(a, b) = 0
blind : var -> e -> e -> e
blind(x, v, e) = !subs(x, v, e)

Relations
=========
(≡) : e (in), e (in)
(⇒) : e (in), e (in), e (out)

Rules
=====
a = b : e
--- [Same]
a ≡ b

--- [Left]
(⇒) a, b, a

--- [Right]
(⇒) a, b, b
"""
# The kind of each part, and for a bound name the parts that it is bound in.
CHOICES = {
    "type": {"all": [("Type", 1), "type"], "to": ["type", "type"]},
    "e": {
        "lam": [("Var", 2), "type", "e"],
        "gen": [("Type", 1), "e"],
        "let": [("Var", 2), "e", "e"],
        "rec": [("Var", 2, 3), ("Var", 2), "e", "e"],
        "open": [("Type", 3), ("Var", 3), "e", "e"],
        "app": ["e", "e"],
    },
}
KIND = {"e": "Var", "type": "Type"}
NAMES = ["x", "y", "x1"]


def generate(rng, form, depth):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(NAMES)
    head, parts = rng.choice(list(CHOICES[form].items()))
    return (head, *(generate(rng, p, depth - 1) if p in KIND else rng.choice(NAMES) for p in parts))


def text(term):
    return term if isinstance(term, str) else f"({' '.join(map(text, term))})"


def read(term):
    stack = [[]]
    for token in re.findall(r"[()]|\w+", str(term)):
        if token == "(":
            stack.append([])
        else:
            done = tuple(stack.pop()) if token == ")" else token
            stack[-1].append(done)
    return stack[0][0]


def indexed(term, form="e", scope=()):
    """A bound name becomes an int, a free one a string like `Var x`, and a binder None."""
    if isinstance(term, str):
        name = f"{KIND[form]} {term}"
        return scope.index(name) if name in scope else name
    head, *children = term
    parts = list(zip(CHOICES[form][head], children, strict=True))

    def inside(index):
        return (*(f"{p[0]} {name}" for p, name in reversed(parts) if p not in KIND and index in p), *scope)

    return (head, *(indexed(c, p, inside(i)) if p in KIND else None for i, (p, c) in enumerate(parts)))


def named(tree, pick, form="e", scope=()):
    """The way back, with `pick` for each bound name. It may capture."""
    if not isinstance(tree, tuple):
        return scope[tree] if isinstance(tree, int) else tree.split()[1]
    head, *children = tree
    parts = CHOICES[form][head]
    names = {i: pick() for i, p in enumerate(parts) if p not in KIND}

    def inside(index):
        return (*(names[i] for i in reversed(names) if index in parts[i]), *scope)

    return (head, *(names.get(i) or named(c, pick, parts[i], inside(i)) for i, c in enumerate(children)))


def any_names(rng, tree):
    """A term for `tree` that binds the names in use, where that captures none."""
    term = named(tree, lambda: rng.choice(NAMES))
    return term if indexed(term) == tree else named(tree, (f"n{n}" for n in count()).__next__)


def replaced(tree, name, value):
    """Free names stay names, so no index needs a shift."""
    if isinstance(tree, tuple):
        return tuple(replaced(child, name, value) for child in tree)
    return value if tree == name else tree


def free(tree, kind):
    if isinstance(tree, tuple):
        return list(dict.fromkeys(name for child in tree[1:] for name in free(child, kind)))
    return [tree.split()[1]] if isinstance(tree, str) and tree.startswith(kind) else []


def cases(number, depth):
    for seed in range(number):
        rng = random.Random(seed)
        yield rng, generate(rng, "e", depth)


def renamings(number, depth):
    """Pairs of terms, most of them alike, and many spoilt by a capture."""
    for rng, term in cases(number, depth):
        pool = NAMES + [f"n{n}" for n in range(rng.choice([0, 3, 30]))]
        yield term, named(indexed(term), lambda rng=rng, pool=pool: rng.choice(pool))


@pytest.fixture
def language(carrier):
    return algt_logic.loads(SPEC)


def answers(language, name, *arguments, limit=8):
    is_function = name in language.functions
    found = language.query(name, *arguments, function=is_function, limit=limit, timeout=10)
    return [[read(argument) for argument in answer.arguments] for answer in found]


@pytest.mark.parametrize("form", KIND)
def test_substitution(language, form):
    kind, renamed = KIND[form], 0
    for rng, term in cases(300, 4):
        name, value = rng.choice(NAMES), generate(rng, form, 2)
        result = read(language.apply(f"put{kind}", name, text(value), text(term)))
        assert indexed(result) == replaced(indexed(term), f"{kind} {name}", indexed(value, form))
        assert name in free(indexed(term), kind) or result == term
        renamed += "x2" in text(result) or "y1" in text(result)
    assert renamed > 20


def test_each_renamed_binder_gets_the_first_name_that_is_unused(language, monkeypatch):
    monkeypatch.setitem(globals(), "NAMES", ["x", "x", "y", "y", "y1", "y2", "y3", "y5"])
    bench, renamed = language._bench, 0
    for rng, term in cases(200, 5):
        texts = [rng.choice(NAMES), text(generate(rng, "e", 3)), text(term)]
        expected = Scopes(bench.spec).substituted(*(bench.parser.try_parse(one, "e") for one in texts))
        assert str(language.apply("putVar", *texts)) == bench.printer.text(expected, "e"), texts
        renamed += "y4" in bench.printer.text(expected, "e")
    assert renamed > 20


@pytest.mark.parametrize("kind", KIND.values())
def test_free_and_fresh_names(language, kind):
    for rng, term in cases(100, 3):
        name, expected = rng.choice(NAMES), free(indexed(term), kind)
        assert re.findall(r"\w+", str(language.apply(f"all{kind}", text(term)))) == expected
        assert str(language.apply(f"free{kind}", name, text(term))) == str(int(name in expected))
        assert str(language.apply(f"fresh{kind}", name, text(term))) not in expected


@pytest.mark.parametrize(
    ("function", "name", "term", "expected"),
    [
        ("freshVar", "x", "y", "x"),
        ("freshVar", "x", "(lam x t x1)", "x2"),
        ("freshVar", "x7", "x7", "x1"),
        ("freshVar", "x", "(gen x y)", "x"),
        ("freshType", "x", "(gen x x1)", "x1"),
    ],
)
def test_a_fresh_name_stays_near_its_model(language, function, name, term, expected):
    assert str(language.apply(function, name, term)) == expected


def test_comparisons(language):
    seen = set()
    for left, right in renamings(150, 3):
        is_alike, terms = indexed(left) == indexed(right), (text(left), text(right))
        seen.add((is_alike, left == right))
        assert str(language.apply("alpha", *terms)) == str(int(is_alike))
        assert str(language.apply("twice", *terms)) == str(int(is_alike))
        assert str(language.apply("exact", *terms)) == str(int(left == right))
        if is_alike:
            assert language.prove("≡", *terms).rule == "Same"
            assert read(language.prove("⇒", *terms).outputs[0]) == left
        else:
            with pytest.raises(algt_logic.NoProofError):
                language.prove("≡", *terms)
            with pytest.raises(algt_logic.DivergenceError):
                language.prove("⇒", *terms)
    assert len(seen) == 3


def test_exported_prolog_agrees(language, tmp_path):
    export, bench = Export(language._bench, tmp_path), language._bench
    for pair in renamings(30, 3):
        left, right = (language.parse(text(term), "e")._tree for term in pair)
        assert export.expect_value("putVar", [language.parse("x", "var")._tree, left, right])
        assert export.expect_value("freshType", [language.parse("x", "tvar")._tree, left])
        assert export.expect_value("allVar", [left])
        assert export.expect_value("alpha", [left, right])
        export.expect_proof(bench.relation("⇒"), [left, right])
    export.check()


def test_subs_stays_blind_to_scope(language):
    assert read(language.apply("blind", "x", "y", "(lam x x x)")) == ("lam", "y", "x", "y")


def test_deep_terms(language):
    depth = 20_000
    term = "(app " * depth + "x" + " y)" * depth
    result = language.apply("putVar", "x", "y", f"(lam y t {term})")
    assert (
        str(language.apply("alpha", result, f"(lam z t {term.replace('y', 'z').replace('x', 'y')})")) == "1"
    )
    assert str(language.apply("allVar", term)).split() == ["x,", "y,", "."]


@pytest.mark.parametrize("form", KIND)
def test_substitution_backwards(language, form):
    kind = KIND[form]
    for rng, term in cases(25, 2):
        name, value = rng.choice(NAMES), generate(rng, form, 0)
        result = replaced(indexed(term), f"{kind} {name}", indexed(value, form))
        wanted = any_names(rng, result)
        found = [
            indexed(a[2])
            for a in answers(language, f"put{kind}", name, text(value), "?e", text(wanted), limit=None)
        ]
        assert indexed(term) in found
        assert len(set(found)) == len(found)
        assert {replaced(tree, f"{kind} {name}", indexed(value, form)) for tree in found} == {result}


def test_the_value_of_a_substitution_is_found(language):
    for rng, term in cases(40, 3):
        value = generate(rng, "e", 1)
        if names := free(indexed(term), "Var"):
            result = replaced(indexed(term), f"Var {names[0]}", indexed(value))
            wanted = any_names(rng, result)
            found = answers(language, "putVar", names[0], "?v", text(term), text(wanted), limit=1)
            assert [indexed(answer[1]) for answer in found] == [indexed(value)]


@pytest.mark.parametrize(
    ("value", "pattern", "result", "expected"),
    [
        ("z", "?e", "(lam x t (app x z))", ["(lam w t (app w x))", "(lam w t (app w z))"]),
        ("z", "(lam y t ?e)", "(lam w t (app w z))", ["(lam y t (app y x))", "(lam y t (app y z))"]),
        ("y", "(lam y t ?e)", "(lam w t y)", ["(lam y t x)"]),
        ("(lam y t y)", "?e", "(lam w t w)", ["x", "(lam w t w)"]),
    ],
)
def test_a_result_may_bind_any_names(language, value, pattern, result, expected):
    found = answers(language, "putVar", "x", value, pattern, result, limit=len(expected))
    assert {indexed(answer[2]) for answer in found} == {indexed(read(term)) for term in expected}


@pytest.mark.parametrize("truth", [0, 1])
def test_free_names_backwards(language, truth):
    found = [indexed(answer[1]) for answer in answers(language, "freeVar", "x", "?e", str(truth), limit=20)]
    assert len(set(found)) == 20
    assert {"x" in free(tree, "Var") for tree in found} == {bool(truth)}


@pytest.mark.parametrize("name", ["≡", "twice", "alpha"])
@pytest.mark.parametrize(
    ("pattern", "term", "expected"),
    [
        ("?e", "(lam y t y)", ["(lam y t y)"]),
        ("(lam x t ?e)", "(lam y t (app y z))", ["(lam x t (app x z))"]),
        ("(lam ?x t x)", "(lam y t y)", ["(lam x t x)"]),
        ("(lam ?x t y)", "(lam x t y)", ["(lam x t y)"]),
        ("(gen a (lam x ?T x))", "(gen b (lam y b y))", ["(gen a (lam x a x))"]),
        ("(rec f x ?e f)", "(rec x f (app f x) x)", ["(rec f x (app x f) f)"]),
        ("(lam x t ?e)", "(lam y t x)", []),
    ],
)
def test_holes_are_filled_up_to_renaming(language, name, pattern, term, expected):
    truth = [] if name == "≡" else ["1"]
    for place, terms in enumerate([(pattern, term), (term, pattern)]):
        found = [indexed(answer[place]) for answer in answers(language, name, *terms, *truth, limit=3)]
        assert found == [indexed(read(one)) for one in expected]
