"""What the Binders section of paper notation refuses, and warns of."""

import pytest

import algt_logic

SPEC = """Syntax
======
var   ::= Name
tvar  ::= Name
type  ::= "Int" | tvar
pat   ::= var | "<" pat "," pat ">"
def   ::= var "=" e
vars  ::= {var ","}*
e     ::= Number | var | "fun" "(" vars ")" ":" type "." e | "let" pat "=" e "in" e | "rec" {def ";"}* "in" e

Metavariables
=============
x, y : var
xs   : vars
T    : type
p    : pat
d, e : e

Functions
=========
alpha : e -> e -> Number
alpha(d, e) = !alphaEqual(d, e)

Binders
=======
"""


@pytest.mark.parametrize(
    ("line", "place", "message"),
    [
        ("e   binds e in e", "e ", "expected one choice"),
        ("let p = d in e   binds x in e", "x in", "x is no part of this choice"),
        ("let p = d in e   binds p in e", "p in", "write each var of p"),
        ("let p = d in e   binds each vra of p in e", "vra", "unknown form vra; expected var"),
        ("let p = d in e   binds each pat of p in e", "pat", "pat is no form of names; expected var"),
        ("let <x, x> = d in e   binds x in e", "x>", "x stands twice"),
        ("let x = 1 in e   binds x in e", "1", "write a metavariable of e here"),
        ("let <x, <y, p>> = d in e   binds x in e", "<y", "write a metavariable of pat here"),
        ("fun (x) : T . e   binds x in e", "x)", "write ... after its last element"),
        ("fun (x ..., y) : T . e   binds x in e", "x ...", "can only end a list"),
        ("let p = d in e   binds each tvar of p in e", "p in", "no tvar can occur in p"),
    ],
)
def test_a_mistake(line, place, message):
    with pytest.raises(algt_logic.SpecError) as raised:
        algt_logic.loads(SPEC + line)
    (found,) = raised.value.diagnostics
    assert message in found.message
    assert (found.line, found.column) == (SPEC.count("\n") + 1, line.index(place) + 1)


@pytest.mark.parametrize(
    ("lines", "left", "right"),
    [
        ("fun (xs) : T . e   binds xs in e", "fun (a, b) : Int . b", "fun (c, d) : Int . d"),
        ("fun (x, y ...) : T . e   binds y in e", "fun (a, b) : Int . b", "fun (a, d) : Int . d"),
        ("let x = d in e   binds x in e", "let a = 1 in a", "let b = 1 in b"),
        ("let <x, _> = d in e   binds x in e", "let <a, c> = 1 in a", "let <b, c> = 1 in b"),
        ("rec x = d ... in e   binds x in d; binds x in e", "rec a = a in a", "rec b = b in b"),
        (
            "rec x = d ... in _   binds x in d\nrec y = _ ... in e   binds y in e",
            "rec a = a in a",
            "rec b = b in b",
        ),
    ],
)
def test_ways_to_declare(carrier, lines, left, right):
    assert str(algt_logic.loads(SPEC + lines).apply("alpha", left, right)) == "1"


@pytest.mark.parametrize(("scope", "expected"), [("T", ["under Binders, let it bind in its e"]), ("e", [])])
def test_a_list_that_binds_nothing(carrier, scope, expected):
    warnings = algt_logic.loads(f"{SPEC}fun (x ...) : T . e   binds x in {scope}").check()
    assert [w.message.split("; ")[1] for w in warnings if w.code == "binder-binds-nothing"] == expected


@pytest.mark.parametrize(
    ("context", "is_refused"),
    [
        ("rec x = e ...; x = C; x = e ... in e", False),
        ("let p = C in e", False),
        ("rec x = e ...; □ = e in e", True),
        ("fun (x ..., □) : T . e", True),
        ("let <p, □> = e in e", True),
    ],
)
def test_a_hole_is_never_at_a_name_that_binds(context, is_refused):
    cases = context if is_refused else f"□ | {context}"
    text = SPEC.replace("d, e : e\n", f"d, e : e\nC : e ::= {cases}\n") + (
        "fun (x ...) : T . e   binds x in e\n"
        "rec x = d ... in e    binds x in d, e\n"
        "let p = d in e        binds each var of p in e\n"
    )
    if is_refused:
        with pytest.raises(algt_logic.SpecError, match="a hole cannot stand at a name that binds"):
            algt_logic.loads(text)
    else:
        assert "C" in algt_logic.loads(text)._bench.spec.subsets
