"""Binders over lists and patterns, and simultaneous substitution, against the model in scopes.py."""

from functools import cache

import pytest
from exported import Export
from generators import bench_of, random_tree
from hypothesis import given, settings
from hypothesis import strategies as st
from scopes import Scopes, at, placed, with_trees

import algt_logic
from algt_logic.grammar.trees import HOLE, Tree
from algt_logic.spec.renaming import nameless

SPEC = r"""
Syntax
======
var   ::= Name
tvar  ::= Name
label ::= Name
type  ::= "all" tvar "." type | tvar
field ::= label "=" pat
pat   ::= Number | var | "<" pat "," pat ">" | "{" {field ","}* "}" | "(" pat ":" type ")" | "pack" tvar pat
param ::= var ":" type | "*"
def   ::= var "=" e | "def" var "(" {var ","}* ")" e
group ::= "[" var* "]"
e     ::= Number | var | "<" e "," e ">" | "@" type | "set" var e | "lam" var "." e | "gen" tvar "." e
        | "fun" "(" {var ","}* ")" e | "rec" var "(" {param ","}* ")" e | "curry" group* "." e
        | "let" "{" {def ";"}* "}" e | "letrec" "{" {def ";"}+ "}" e | "try" e "catch" var? "=>" e
        | "match" pat "=" e "in" e
vars  ::= {var ","}*
es    ::= {e ","}*

Metavariables
=============
x, f : var
X    : tvar
T    : type
p    : pat
n    : Number
e    : e

Binders
=======
all X. T                         binds X in T
pack X p                         binds X in p
lam x. e                         binds x in e
gen X. e                         binds X in e
fun (x ...) e                    binds x in e
rec f (x : T ...) e              binds x in e; binds f in e
curry [x ...] ... . e            binds x in e
def f (x ...) e                  binds x in e
let {x = e1 ...} e2              binds x in e2
let {def f (x ...) e1 ...} e2    binds f in e2
letrec {x = e1 ...} e2           binds x in e1, e2
letrec {def f (_) e1 ...} e2     binds f in e1, e2
try e1 catch x => e2             binds x in e2
match p = e1 in e2               binds each var of p in e2

Functions
=========
put : var -> e -> e -> e
put(x, e1, e) = !substitute(x, e1, e)

putType : tvar -> type -> e -> e
putType(X, T, e) = !substitute(X, T, e)

putAll : vars -> es -> e -> e
putAll(x ..., e1 ..., e) = !substitute(x ..., e1 ..., e)

free : e -> vars
free(e) = !freeVars(e)

isFree : var -> e -> Number
isFree(x, e) = !isFree(x, e)

alpha : e -> e -> Number
alpha(e1, e2) = !alphaEqual(e1, e2)

Relations
=========
(≡) : e (in), e (in)
(⇒) : e (in), e (out)

Rules
=====
--- [Same]
e ≡ e

--- [Copy]
e ⇒ e
"""
NAMES = ["x", "y", "z", "x1"]
randoms = st.randoms(use_true_random=True)


@cache
def model():
    bench = bench_of(SPEC)
    return bench, Scopes(bench.spec)


@pytest.fixture
def language(carrier):
    return algt_logic.loads(SPEC)


def generated(rng, form, size):
    tree = random_tree(rng, model()[0].spec.grammar, form, size)
    return respelt(rng, tree, [place for place, part in placed(tree) if is_name(part)], NAMES)


def is_name(tree):
    return tree.constructor in model()[1].kinds


def respelt(rng, tree, places, names):
    return with_trees(tree, {p: Tree(at(tree, p).constructor, value=rng.choice(names)) for p in places})


def with_capture(rng, kind):
    """A term with a free name of that kind in the scope of some name, which a value may well hold."""
    scopes = model()[1]
    while True:
        term, name, other = generated(rng, "e", 40), generated(rng, kind, 1), generated(rng, kind, 1)
        result = scopes.substituted(name, other, term)
        if any(at(result, place) != at(term, place) for place in scopes.binding_places(term)):
            return term, name


def renamed(rng, tree):
    """The tree with other bound names, which may capture."""
    scopes, names = model()[1], NAMES + [f"n{n}" for n in range(rng.choice([0, 3, 50]))]
    binders = scopes.binders_of_uses(tree)
    tree = respelt(rng, tree, sorted(scopes.binding_places(tree)), names)
    return with_trees(tree, {use: at(tree, binder) for use, binder in binders.items() if binder})


def text(*trees):
    return ", ".join(map(model()[0].printer.text, trees))


def read(term, form="e"):
    return model()[0].parser.try_parse(str(term), form)


def applied(language, function, *arguments):
    try:
        return read(language.apply(function, *arguments))
    except algt_logic.SearchError:
        return None


def assert_alike(found, expected):
    assert found == expected or (found and expected and model()[1].alike(found, expected))


def with_hole(rng, tree):
    """The text of the tree with a hole for a small part, which is no part of a list but an element."""
    small = [place for place, part in placed(tree) if len(list(part.subtrees())) <= 4]
    place = rng.choice([place for place in small if not at(tree, place).constructor.is_list])
    return text(with_trees(tree, {place: Tree(HOLE, value="?h")}))


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        ("fun (a, a) a", "fun (b, c) c", True),
        ("fun (a, a) a", "fun (b, c) b", False),
        ("fun (a, b) <a, b>", "fun (b, a) <a, b>", False),
        ("fun (a) 1", "fun (a, b) 1", False),
        ("rec a (a : t) a", "rec f (b : t) b", True),
        ("rec f (*, a : t) a", "rec f (*, b : t) b", True),
        ("rec f (a : t) a", "rec f (a : u) a", False),
        ("curry [a b] [a] . <a, b>", "curry [c d] [f] . <f, d>", True),
        ("curry [a b] [c] . a", "curry [a] [b c] . a", False),
        ("let {a = a} a", "let {b = a} b", True),
        ("let {a = a} a", "let {b = b} b", False),
        ("letrec {a = b; b = a} a", "letrec {c = d; d = c} c", True),
        ("letrec {def f (g) g; g = f} g", "letrec {def h (a) a; k = h} k", True),
        ("letrec {def f (g) g; g = f} g", "letrec {def h (a) k; k = h} k", False),
        ("let {def f (a) <f, a>} f", "let {def g (b) <f, b>} g", True),
        ("try a catch a => a", "try a catch b => b", True),
        ("try a catch => a", "try a catch => b", False),
        ("match {l = a, k = <b, 1>} = a in <a, b>", "match {l = b, k = <c, 1>} = a in <b, c>", True),
        ("match {l = a} = 1 in a", "match {k = a} = 1 in a", False),
        ("match pack t (a : t) = 1 in a", "match pack u (b : u) = 1 in b", True),
        ("match (a : t) = 1 in a", "match (a : u) = 1 in a", False),
    ],
)
def test_binders_compare_by_position(language, left, right, expected):
    bench, scopes = model()
    assert str(language.apply("alpha", left, right)) == str(int(expected))
    assert scopes.alike(read(left), read(right)) == expected
    assert (nameless(bench.spec, read(left)) == nameless(bench.spec, read(right))) == expected


@pytest.mark.parametrize(
    ("function", "names", "values", "term", "expected"),
    [
        ("put", "x", "y", "fun (y, z) <x, y>", "fun (y1, z) <y, y1>"),
        ("put", "x", "y", "let {y = x} y", "let {y = y} y"),
        ("put", "x", "y", "letrec {y = x} y", "letrec {y1 = y} y1"),
        ("put", "x", "1", "match <x, z> = x in x", "match <x, z> = 1 in x"),
        ("putType", "t", "u", "match (t : t) = 1 in t", "match (t : u) = 1 in t"),
        ("putType", "t", "u", "match pack u (a : t) = 1 in a", "match pack u1 (a : u) = 1 in a"),
        ("put", "x", "y", "set x x", "set y y"),
        ("put", "x", "3", "set y x", "set y 3"),
        ("put", "x", "3", "set x x", None),
        ("put", "x", "3", "lam x. set x x", "lam x. set x x"),
        ("putAll", "x, y", "y, x", "<x, y>", "<y, x>"),
        ("putAll", "x, x", "1, 2", "x", "2"),
        ("putAll", "", "", "x", "x"),
        ("putAll", "x, y", "1", "x", None),
    ],
)
def test_a_substitution(language, function, names, values, term, expected):
    assert applied(language, function, names, values, term) == (expected and read(expected))


@settings(max_examples=50)
@given(randoms)
def test_substitution(language, rng):
    function, kind, form = rng.choice([("put", "var", "e"), ("putType", "tvar", "type")])
    (term, name), value = with_capture(rng, kind), generated(rng, form, 4)
    found = applied(language, function, text(name), text(value), text(term))
    assert_alike(found, model()[1].substituted(name, value, term))


@settings(max_examples=50)
@given(randoms)
def test_simultaneous_substitution(language, rng):
    term, name = with_capture(rng, "var")
    names = rng.sample([name, *(generated(rng, "var", 1) for _ in range(3))], rng.randint(2, 4))
    values = [generated(rng, rng.choice(["var", "e"]), 4) for _ in names]
    found = applied(language, "putAll", text(*names), text(*values), text(term))
    assert_alike(found, model()[1].substitute_all(names, values, term))


@given(randoms)
def test_free_names(language, rng):
    name, term = generated(rng, "var", 1), generated(rng, "e", 60)
    free = [one for one in dict.fromkeys(model()[1].free_names(term)) if one.constructor is name.constructor]
    assert str(language.apply("isFree", text(name), text(term))) == str(int(name in free))
    assert str(language.apply("free", text(term))) == (text(*free) or "∅")


@settings(max_examples=200)
@given(randoms)
def test_comparisons(language, rng):
    (bench, scopes), left = model(), generated(rng, "e", 40)
    right = renamed(rng, left)
    is_alike = scopes.alike(left, right)
    assert str(language.apply("alpha", text(left), text(right))) == str(int(is_alike))
    assert (nameless(bench.spec, left) == nameless(bench.spec, right)) == is_alike


@settings(max_examples=40)
@given(randoms)
def test_a_hole_is_filled_up_to_renaming(language, rng):
    scopes, term = model()[1], generated(rng, "e", 15)
    other = renamed(rng, term)
    relation, *arguments = rng.choice([("≡", 0, 1), ("≡", 1, 0), ("⇒", 0, 1), ("⇒", 1, 0)])
    texts = [with_hole(rng, term), text(other)]
    answers = list(language.query(relation, *(texts[index] for index in arguments), limit=1, timeout=60))
    assert answers or not scopes.alike(term, other)
    assert all(scopes.alike(*map(read, answer.arguments)) for answer in answers)


@settings(max_examples=30)
@given(randoms)
def test_substitution_backwards(language, rng):
    scopes, term = model()[1], generated(rng, "e", 12)
    name, value = generated(rng, "var", 1), generated(rng, "var", 1)
    result = scopes.substituted(name, value, term)
    wanted = next(one for one in (renamed(rng, result), result) if scopes.alike(one, result))
    arguments = text(name), text(value), with_hole(rng, term), text(wanted)
    (answer,) = language.query("put", *arguments, function=True, limit=1, timeout=60)
    assert scopes.alike(scopes.substituted(name, value, read(answer.arguments[2])), wanted)


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        ("fun (a, b) <b, z>", ["fun (a, b) <b, x>", "fun (a, b) <b, z>"]),
        ("letrec {a = z} a", ["letrec {a = x} a", "letrec {a = z} a"]),
        ("match <a, 1> = 2 in z", ["match <a, 1> = 2 in x", "match <a, 1> = 2 in z"]),
    ],
)
def test_all_that_a_substitution_may_come_from(language, result, expected):
    answers = language.query("put", "x", "z", "?e", result, function=True, timeout=60)
    key = model()[1].key
    assert {key(read(answer.arguments[2])) for answer in answers} == {key(read(one)) for one in expected}


def test_exported_prolog_agrees(language, tmp_path):
    export = Export(language._bench, tmp_path)
    term = language.parse("letrec {def f (y) match <y, z> = x in x; y = f} fun (y) <x, y>", "e")._tree
    name, value = language.parse("x", "var")._tree, language.parse("<y, <z, f>>", "e")._tree
    assert export.expect_value("put", [name, value, term])
    assert export.expect_value("free", [term])
    export.check()


def test_a_long_list_of_names(language):
    def function(stem, body):
        return f"fun ({', '.join(f'{stem}{n}' for n in range(5_000))}) <{stem}7, {body}>"

    result = language.apply("put", "x", "a7", function("a", "x"))
    assert str(language.apply("alpha", result, function("b", "a7"))) == "1"
    spec = language._bench.spec
    assert nameless(spec, result._tree) == nameless(spec, language.parse(function("b", "a7"), "e")._tree)
