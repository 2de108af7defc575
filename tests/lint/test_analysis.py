"""Each finding of the static analyses, pinned by a small spec; and what they must leave alone."""

import pytest
from front_end import load

from algt_logic.lint.check import static_diagnostics
from algt_logic.lint.function_profile import profile_function
from algt_logic.render.profiles import profile_text

SYNTAX = """
bool ::= "True" | "False"
base ::= "Int" | "Bool"
atom ::= base | "(" type ")"
type ::= atom "->" type | atom
nat ::= "Z" | "S" nat
var ::= Identifier
sign ::= $ "+" | "-"
value ::= bool | Number
env ::= var "," env | "{}"
"""
ADD = "add a clause, with !error(...) if such a call is a mistake"
ENDLESS = "each call fails or calls on without end; add a clause that ends the recursion, or move it up"


def with_functions(functions):
    """The first line of `functions` is line 3."""
    return load(f"Functions\n===\n{functions.replace('; ', chr(10))}\nSyntax\n===\n{SYNTAX}")


def findings(spec):
    return [(found.code, found.line, found.message) for found in static_diagnostics(spec)]


def no_clause(*calls):
    return "partial-function", 3, "\n".join([f"f has no clause for these arguments; {ADD}:", *calls])


def no_result(call):
    return "partial-function", 3, f"f has no result for some arguments, such as {call}; {ADD}"


def dead(line, takers):
    message = f"this clause of f is never used: the {takers} all its arguments; move it up, or remove it"
    return "dead-clause", line, message


def loose(declared, smaller):
    message = f"f is declared to give {declared}, but its result is always of form {smaller}"
    return "loose-result", 3, f"{message}; declare {smaller} as its result"


def never(reason):
    return "never-returns", 3, f"f never returns a result: {reason}"


@pytest.mark.parametrize(
    ("functions", "expected"),
    [
        ('f : type -> type; f("(" T ")") = f(T); f(A "->" B) = B', no_clause('f("Int" | "Bool")')),
        ('f : nat -> nat; f("Z") = "Z"; f("S" ("S" n)) = n', no_clause('f("S" "Z")')),
        (
            'f : bool -> bool -> bool; f("True", "True") = "True"; f("False", b) = b',
            no_clause('f("True", "False")'),
        ),
        ("f : Number -> Number; f(0) = 1; f(1) = 1", no_clause("f((Number except 0, 1))")),
        ('f : var -> Number; f("x") = 1', no_clause('f((Identifier except "x"))')),
        ("f : value -> bool; f((b:bool)) = b", no_clause("f(Number)")),
        ("f : env -> var -> var; f(C[(x:var)], x) = x", no_clause('f("{}", var)')),
        ("f : bool -> bool -> bool; f(b, b) = b", no_result('f("True", "False")')),
        ("f : Number -> Number; f(n) = !div(1, n)", no_result("f(0)")),
        (
            'f : bool -> Number; f(b) = g(b); # allow: partial-function; g : bool -> Number; g("True") = 1',
            no_result('f("False")'),
        ),
        ('f : bool -> bool; f(b) = b; f("True") = "False"', dead(5, "clause on line 4 takes")),
        (
            'f : bool -> bool; f("True") = "False"; f("False") = "True"; f(b) = b',
            dead(6, "clauses on lines 4 and 5 take"),
        ),
        ("f : Number -> Number; f(0) = 1; f(0) = 2; f(n) = n", dead(5, "clause on line 4 takes")),
        (
            'f : nat -> nat; f("Z") = "Z"; f("S" n) = "S" f(n); f("S" "Z") = "Z"',
            dead(6, "clause on line 5 takes"),
        ),
        ("f : nat -> nat -> nat; f(a, a) = a; f(b, b) = b; f(a, b) = a", dead(5, "clause on line 4 takes")),
        (
            'f : nat -> nat -> nat; f(a, a) = a; f("Z", "Z") = "Z"; f(a, b) = a',
            dead(5, "clause on line 4 takes"),
        ),
        ('f : sign -> Number; f("+") = 1; f("-") = 2; f(s) = 3', dead(6, "clauses on lines 4 and 5 take")),
        (
            'f : Number -> Number; f(!error("no")) = 1; f(n) = n',
            (
                "dead-clause",
                4,
                "this clause of f is never used: no arguments match its patterns; correct or remove it",
            ),
        ),
        ('f : type -> type; f(A "->" B) = f(B); f("(" T ")") = f(T); f(T) = T', loose("type", "base")),
        ("f : Number -> value; f(n) = !plus(n, 1)", loose("value", "Number")),
        (
            'f : nat -> value; f("Z") = "True"; f("S" n) = g(n); g : nat -> bool; g(n) = "False"',
            loose("value", "bool"),
        ),
        ("f : type -> type; f(a) = f(a)", never(ENDLESS)),
        ('f : type -> type; f(t) = "Bool" "->" f(t)', never(ENDLESS)),
        ('f : nat -> nat; f(n) = f("S" n)', never(ENDLESS)),
        ('f : nat -> nat; f("S" n) = f(n); f("Z") = !error("zero")', never(ENDLESS)),
        (
            "f : Number -> Number; f(n) = !div(n, 0)",
            never("each of its clauses fails; add one that gives a result"),
        ),
        ("f : nat -> nat", never("it has no clauses; add one")),
    ],
)
def test_a_mistake_in_a_function(functions, expected):
    assert findings(with_functions(functions)) == [expected]


@pytest.mark.parametrize(
    "functions",
    [
        'f : bool -> bool; f("True") = "False"; f("False") = "True"',
        'f : nat -> nat; f("S" n) = n; f(_) = !error("zero")',
        'f : nat -> nat; f(n) = g(n); g : nat -> nat; g("S" n) = n; g(_) = !error("zero")',
        'f : nat -> nat; f(n) = !error("unfinished", n)',
        "f : Number -> Number; f(n) = !div(n, 2)",
        "f : Number -> Number; f(0) = 0; f(n) = !div(1, n)",
        'f : sign -> Number; f("+") = 1; f("-") = 2',
        "f : Digit -> Number" + "".join(f'; f("{digit}") = {digit}' for digit in range(10)),
        'f : bool -> bool -> bool; f(b, b) = b; f("True", "False") = "True"; f("False", "True") = "True"',
        # Clauses that refuse or fail leave work for the next.
        "f : Number -> Number; f(n) = !div(1, n); f(n) = 0",
        'f : nat -> nat; f(n) = !error("first"); f(n) = n',
        "f : nat -> nat -> nat; f(n, n) = n; f(a, b) = b",
        "f : Number -> Number -> Number; f(a, !plus(a, 1)) = a; f(a, b) = b",
        'f : type -> type; f(C["Int"]) = C["Bool"]; f(A "->" B) = B; f(T) = T',
        'f : nat -> nat; f("S" n) = g(n); f(n) = n; # allow: partial-function; g : nat -> nat; g("S" n) = n',
        "f : Number -> Number; f(0) = 1; f(n) = !mul(n, f(!min(n, 1)))",
        'f : nat -> value; f("Z") = "True"; f(n) = 1',
    ],
)
def test_a_sound_function(functions):
    assert findings(with_functions(functions)) == []


def test_a_clause_behind_an_endless_one_is_dead():
    found = findings(with_functions('f : nat -> nat; f(n) = f(n); f("Z") = "Z"'))
    assert found == [never(ENDLESS), dead(5, "clause on line 4 takes")]


@pytest.mark.parametrize(
    ("builder", "codes"),
    [
        ('g(T) = "(" T ")"', ["dead-clause"]),
        ('g(T) = T "->" T  # allow: loose-typing', []),
        ('g(T) = !subs("Int", T, T)', []),
        ('g(C["Int"]) = C["Int" "->" "Int"]; g(T) = T', []),
    ],
)
def test_a_clause_for_regrouped_trees_lives_if_the_spec_builds_them(builder, codes):
    clauses = 'f : type -> type; f((b:base) "->" T) = T; f(("(" A ")") "->" T) = T; f(A "->" T) = T; f(T) = T'
    spec = with_functions(f"{clauses}; g : type -> type  # allow: loose-result; {builder}")
    assert [code for code, _, _ in findings(spec)] == codes


def test_many_shapes_are_cut_short():
    keywords = [f'"k{number:02}"' for number in range(30)]
    clauses = "\n".join(f"f({keyword}, {keyword}) = 1" for keyword in keywords)
    spec = load(f"Syntax\n===\nk ::= {' | '.join(keywords)}\nFunctions\n===\nf : k -> k -> Number\n{clauses}")
    ((_, _, message),) = findings(spec)
    assert message.endswith("… 17 more)\nand 20 more")


def test_an_intricate_function_is_passed_over_and_the_next_is_still_checked():
    # Each clause doubles the rows that the next one has to look at.
    def clause(index):
        patterns = ['"True"' if position % 24 == index else "_" for position in range(48)]
        return f"f({', '.join(patterns)}) = 1"

    functions = [f"f : {'bool -> ' * 48}Number", *map(clause, range(24)), "g : nat -> nat", "g(n) = g(n)"]
    spec = with_functions("; ".join(functions))
    assert [(code, line) for code, line, _ in findings(spec)] == [("never-returns", 28)]


@pytest.mark.parametrize(
    ("syntax", "severity", "choice", "reason"),
    [
        ('a ::= "=" | "=="', "error", '"=="', '"=" matches first; move it before "="'),
        (
            'a ::= "x" "<" | "x" "<=" a',
            "error",
            '"x" "<=" a',
            '"x" "<" matches first; move it before "x" "<"',
        ),
        (
            'a ::= Identifier | "if" a',
            "error",
            '"if" a',
            "Identifier matches first; move it before Identifier",
        ),
        (
            'a ::= v | b; v ::= Identifier; b ::= "yes" | "no"',
            "error",
            "b",
            "v matches first; move it before v",
        ),
        ('a ::= Number | "0"', "error", '"0"', "Number matches first; move it before Number"),
        ('a ::= b | "x" a; b ::= "x" | "y"', "error", '"x" a', "b matches first; move it before b"),
        (
            'a ::= b "!" | "y" "!" a; b ::= "x" | "y"',
            "error",
            '"y" "!" a',
            'b "!" matches first; move it before b "!"',
        ),
        (
            'a ::= Identifier "!" | "f" "!" a',
            "error",
            '"f" "!" a',
            'Identifier "!" matches first; move it before Identifier "!"',
        ),
        ("a ::= Hex | Digit", "error", "Digit", "Hex matches first; move it before Hex"),
        ("a ::= String | StringUnesc", "error", "StringUnesc", "String matches first; remove it"),
        ('a ::= "" | "x"', "error", '"x"', '"" matches first; move it before ""'),
        ('a ::= b | "x"; b ::= "x" | "y"', "warning", '"x"', "b matches first; remove it"),
        ('a ::= "x" | "y" | b; b ::= "x" | "y"', "warning", "b", '"x" and "y" match first; remove it'),
        (
            "a ::= w | String; w ::= WordChar w | WordChar",
            "warning",
            "String",
            "w matches first; move it before w",
        ),
        (
            'a ::= "x" " " a | "y"',
            "warning",
            '"x" " " a',
            '::= skips the spaces before " "; define a with ~~= or //=',
        ),
    ],
)
def test_a_dead_choice(syntax, severity, choice, reason):
    (found,) = static_diagnostics(load("Syntax\n===\n" + syntax.replace("; ", "\n")))
    assert (found.severity, found.code, found.span.text) == (severity, "dead-choice", choice)
    assert found.message == f"the choice {choice} is never parsed, because {reason}"


@pytest.mark.parametrize(
    "syntax",
    [
        'a ::= "==" | "="',
        'a ::= "=" a | "=="; b ::= "if" a | Identifier',
        'a ::= Identifier "=" a | "let" Identifier | "x"',
        'a ::= Identifier "y" | "x" "y"',
        'a ::= Name | "if" a',
        'a ::= "in" | "int" | Name',
        'a ::= Identifier | "If" a',
        'a ::= b "!" | "xy" "!"; b ::= "x" "y" "!" | "xy" "z"',
        'a ::= b "!" | "x" "!"; b ::= "x" "!" | "x"',
        'a ::= b | c; b ::= "x"; c ::= "x" | "y"',
        'a ~~= "x" | b; b ::= "x" "y"',
        'a ::= a "+" | "=" | "=="',
        'a //= b; b ::= " " "x"',
        "a ::= Digit | Number",
        'a ::= b "!" | "x"; b ::= "(" b ")" | "[" b "]" | "x"',
    ],
)
def test_a_live_choice(syntax):
    assert static_diagnostics(load("Syntax\n===\n" + syntax.replace("; ", "\n"))) == []


RULES = """Syntax
===
n ::= "Z" | "S" n | "#" n
Relations
===
(→) : n (in), n (out)
Rules
===
{}
a → b {}
----- [First] {}
"S" a → c {}

{}
----- [Second]
"Z" → "Z"
"""


@pytest.mark.parametrize("place", range(5))
def test_a_comment_anywhere_at_a_rule_silences_it_and_no_other(place):
    comments = ["# allow: unbound-variable" if index == place else "" for index in range(5)]
    codes = [found.code for found in static_diagnostics(load(RULES.format(*comments)))]
    assert codes == (["unbound-variable"] if place == 4 else [])


@pytest.mark.parametrize(
    ("functions", "codes"),
    [
        ('f : bool -> value; f("True") = 1', ["loose-result", "partial-function"]),
        ('f : bool -> value  # allow: loose-result; f("True") = 1', ["partial-function"]),
        ('# allow: loose-result, partial-function; f : bool -> value; f("True") = 1', []),
        (
            '# allow: loose-result; # Why # allow: partial-function (ok); f : bool -> value; f("True") = 1',
            [],
        ),
        ("# allow: loose-result; ; f : bool -> value; f(b) = 1", ["loose-result"]),
        ("f : bool -> value; f(b) = 1  # allow: loose-result", ["loose-result"]),
        ("f : nat -> nat; f(n) = n; f(m) = m  # allow: dead-clause; f(k) = k", ["dead-clause"]),
        ("f : type -> atom; # allow: loose-typing; f(T);   = T", []),
        ('f : nat -> nat; f(n) = n; f(m) = !error("# allow: dead-clause")', ["dead-clause"]),
    ],
)
def test_allow_comments(functions, codes):
    assert sorted(code for code, _, _ in findings(with_functions(functions))) == codes


def test_a_comment_does_not_silence_an_error():
    (found,) = static_diagnostics(load('Syntax\n===\na ::= "=" | "=="  # allow: dead-choice'))
    assert found.severity == "error"


def test_the_report_on_a_deep_pattern():
    pattern = '("S" ' * 50 + '"Z"' + ")" * 50
    spec = with_functions(f"f : nat -> Number; f({pattern}) = 1")
    assert profile_function(spec, spec.functions["f"]).clauses[0].inputs == (f"f({pattern[1:-1]})",)


def test_the_report_on_a_function():
    spec = with_functions(
        'f : type -> type; f("(" T ")") = f(T); f(T "->" T) = T; f(A "->" B) = A; f(_ "->" _) = "Int"'
    )
    assert profile_text(profile_function(spec, spec.functions["f"])).split("\n") == [
        "f : type -> type",
        "",
        'line 4: f("(" T ")") = f(T)',
        '  takes      f("(" type ")")',
        '  returns    "Int" | "Bool" | "(" type ")"',
        "             or fails, and the input falls through",
        "",
        'line 5: f(T "->" T) = T',
        '  may take   f(atom "->" type)',
        '  returns    "Int" | "Bool" | "(" type ")"',
        "",
        'line 6: f(A "->" B) = A',
        '  takes      f(atom "->" type)',
        '  returns    "Int" | "Bool" | "(" type ")"',
        "",
        'line 7: f(_ "->" _) = "Int"',
        "  takes      nothing: it is never used",
        "",
        "in all",
        '  returns    "Int" | "Bool" | "(" type ")"',
        "             which is always of form atom",
        '  fails for  f("Int" | "Bool")',
    ]
