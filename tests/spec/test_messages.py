"""Every message about a spec or a term, pinned by a small bad input.

An expectation is `line:column code: message`, one for each diagnostic and no more.
"""

from __future__ import annotations

from collections.abc import Iterable

import pytest
from front_end import diagnose, parser_of, section

from algt_logic.grammar.packrat import Hole
from algt_logic.support.errors import Diagnostic, TermError
from algt_logic.support.source import Source

BASE = """
Syntax
======
bool ::= "True" | "False"
var ::= Identifier
atom ::= bool | Number | var | "(" expr ")" | "Fun" var "." expr
expr ::= atom "+" expr | atom "*" expr | atom
type ::= "Int" | "Bool"
Functions
=========
not : bool -> bool
not("True") = "False"
Relations
=========
(→) : expr (in), expr (out)
(::) : expr (in), type (out)
"""


def listed(diagnostics: Iterable[Diagnostic], skipped: int = 0) -> list[str]:
    return [f"{d.line - skipped}:{d.column} {d.code}: {d.message}" for d in diagnostics]


def in_section(heading: str, text: str) -> list[str]:
    """The diagnostics of `text` after the base spec, with lines counted from its own start."""
    return listed(diagnose(BASE + section(heading, text)), BASE.count("\n") + 2)


def of_term(text: str) -> list[str]:
    holes = {at: Hole("x", None, at, at + 2) for at, character in enumerate(text) if character == "?"}
    with pytest.raises(TermError) as refusal:
        parser_of(BASE.split("======")[1].split("Functions")[0]).parse(Source("term", text), "expr", holes)
    return listed(refusal.value.diagnostics)


IN_SECTIONS = [
    ("Syntax", 'a = "x"', ["1:3 syntax: expected '::=', '~~=' or '//=', but found ="]),
    ("Syntax", "a ::=", ["1:6 syntax: expected a name, a string, '$' or '|', but the line ends"]),
    ("Syntax", 'a ::= "x" |\nb ::= "y"', ["1:12 syntax: expected a name or a string, but the line ends"]),
    (
        "Syntax",
        'a ::= "x',
        ['1:7 syntax: this string never ends; expected a closing " (write \\\\ for a backslash)'],
    ),
    ("Syntax", "a ::= “x”", ['1:7 syntax: “ is a curly quote; write literals between straight quotes (")']),
    ("Syntax", 'a ::= "x”', ['1:9 syntax: ” is a curly quote; write literals between straight quotes (")']),
    ("Syntax", "a ::= 'x'", ['1:7 syntax: write literals between double quotes ("), not single ones']),
    (
        "Syntax",
        'a ::= "\\x"',
        ['1:8 syntax: unknown escape \\x; expected \\n, \\t, \\" or \\\\ (for one backslash)'],
    ),
    (
        "Syntax",
        'a ::= "x"\u200b',
        ["1:10 syntax: unexpected invisible character U+200B ZERO WIDTH SPACE; remove it"],
    ),
    (
        "Syntax",
        'a ::= "x"*',
        ["1:10 syntax: expected a name, a string, '|' or the end of the line, but found *"],
    ),
    ("Syntax", 'a ::= ... | "x"', ["1:7 syntax: expected a name, a string, '$' or '|', but found ..."]),
    ("Syntax", 'a ::= exrp "x"', ["1:7 unknown-form: there is no form exrp; did you mean expr?"]),
    (
        "Syntax",
        "a ::= zzzzzz",
        [
            (
                "1:7 unknown-form: there is no form zzzzzz; expected a form of the Syntax section, "
                "or a builtin; "
                'write "zzzzzz" if it is a keyword'
            )
        ],
    ),
    (
        "Syntax",
        'bool ::= "Maybe"',
        ["1:1 duplicate: the form bool is already defined on line 4; join the choices with |"],
    ),
    ("Syntax", "Number ::= Digit", ["1:1 duplicate: Number is a builtin form; choose another name"]),
    (
        "Syntax",
        'a ::= a | "x"',
        ["1:7 cyclic-form: a is its own subtype; remove this choice, or add a keyword to it"],
    ),
    (
        "Syntax",
        'a ::= b | "x"\nb ::= a | "y"',
        [("1:7 cyclic-form: a is its own subtype, through b; remove this choice, or add a keyword to it")],
    ),
    (
        "Syntax",
        'a ::= "x" a',
        ["1:1 empty-form: a has no finite term, as each choice needs another; add a choice that ends"],
    ),
    (
        "Syntax",
        'a ::= "x" a\nb ::= a "y"',
        ["1:1 empty-form: a has no finite term, as each choice needs another; add a choice that ends"],
    ),
    (
        "Syntax",
        'a ::= "x" | "x"',
        ['1:13 dead-choice: the choice "x" is never parsed, because "x" matches first; remove it'],
    ),
    (
        "Syntax",
        'a ::= atom | atom "!"',
        [
            (
                '1:14 dead-choice: the choice atom "!" is never parsed, because atom matches first; move '
                "it before atom"
            )
        ],
    ),
    (
        "Syntax",
        'a ::= "x"\n | "y\n | "z"\nFunctions\n===\nf : a -> a\nf("y") = "z"',
        ['2:4 syntax: this string never ends; expected a closing " (write \\\\ for a backslash)'],
    ),
    (
        "Syntax",
        'a ::= nmu | "x"\nFunctions\n===\nf : a -> bool\nf(1) = "Ture"',
        [
            (
                "1:7 unknown-form: there is no form nmu; expected a form of the Syntax section, "
                "or a builtin; "
                'write "nmu" if it is a keyword'
            ),
            '5:8 no-typing: "Ture" fits no choice of bool; did you mean "True"?',
        ],
    ),
    (
        "Syntax",
        'a ::= $ b | "x"\nb ::= a | b "-" b\nFunctions\n===\nf : a -> a\nf("x-x") = "x"',
        [("1:9 cyclic-form: a is its own subtype, through b; remove this choice, or add a keyword to it")],
    ),
    ("Syntax Style", 'exrp -> "keyword"', ["1:1 unknown-form: there is no form exrp; did you mean expr?"]),
    ("Syntax Style", 'expr "keyword"', ["1:6 syntax: expected '->' or '.', but found \"keyword\""]),
    ("Syntax Style", "expr.1 -> keyword", ["1:11 syntax: expected a string, but found keyword"]),
    (
        "Binders",
        '"Fun" x "." b binds y in b',
        ["1:21 unknown-variable: y is no part of this choice; expected x or b"],
    ),
    (
        "Binders",
        '"Fun" x "." b binds b in x',
        ["1:21 type-conflict: b is of form expr; expected a form of names only, like Name"],
    ),
    (
        "Binders",
        '"Fun" x "." x binds x',
        [('1:1 no-typing: expected one choice with a different variable for each part, like "λ" x "." body')],
    ),
    (
        "Binders",
        '"Fun" x "." b binds x in b; binds x in b',
        ["1:35 duplicate: what x binds is already declared"],
    ),
    (
        "Binders",
        '"Fun" x "." b',
        ["1:14 syntax: expected a pattern or expression, 'binds' or ':', but the line ends"],
    ),
    (
        "Binders",
        '"Fnu" x "." b binds x in b\nFunctions\n===\nf : var -> var\nf(x) = !fresh(x)',
        ['1:1 no-typing: "Fnu" x "." b fits no choice of any form; did you mean "Fun"?'],
    ),
    (
        "Binders",
        '"Fun" x "." b binds x in b\nFunctions\n===\nf : expr -> type\nf(e) = !freeVars(e)',
        [
            (
                "5:8 no-typing: !freeVars gives a list; expected a place of a form like names ::= name "
                '"," names | "none"'
            )
        ],
    ),
    ("Functions", "f : bool ->", ["1:12 syntax: expected a name, but the line ends"]),
    (
        "Functions",
        'f : bol -> bool\nf("x") = "True"',
        ["1:5 unknown-form: there is no form bol; did you mean bool?"],
    ),
    (
        "Functions",
        "not : bool -> bool",
        ["1:1 duplicate: the function not is already defined on line 11; rename or remove one"],
    ),
    (
        "Functions",
        "nto(x) = x\nnto(y) = y",
        ["1:1 unknown-function: nto has no signature; did you mean not?"],
    ),
    (
        "Functions",
        "f(x) = x",
        ["1:1 unknown-function: f has no signature; expected a line like f : form -> form first"],
    ),
    ("Functions", "f : bool -> bool\nf(x)", ["2:5 syntax: expected '=', but the line ends"]),
    (
        "Functions",
        "f : bool -> bool\nf(x = x\nf(y) = y",
        ["2:5 syntax: expected a pattern or expression, ')', ':' or ',', but found ="],
    ),
    ("Functions", "f : expr -> expr\nf(x, y) = x", ["2:1 arity: f takes 1 argument, but this clause has 2"]),
    ("Functions", "f : expr -> expr\nf(x) = f(x, x)", ["2:8 arity: f takes 1 argument, but is given 2"]),
    (
        "Functions",
        "f : expr -> expr\nf(x) = nto(x)",
        ["2:8 unknown-function: there is no function nto; did you mean not?"],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(x) = plus(x, 1)",
        ["2:8 unknown-function: there is no function plus; did you mean !plus?"],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(zap(x)) = x",
        [
            (
                "2:3 unknown-function: there is no function zap; declare it under Functions, or put a "
                "space before ( if this is no call"
            )
        ],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(x) = !puls(x, 1)",
        ["2:8 unknown-function: there is no builtin !puls; did you mean !plus?"],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(x) = !q(x)",
        [
            (
                "2:8 unknown-function: there is no builtin !q; expected !plus, !mul, !min, !div, !mod, "
                "!neg, !less, !equal, !error, !group, !subs, !substitute, !fresh, !freeVars, !isFree or "
                "!alphaEqual"
            )
        ],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(x) = !neg(1, 2)",
        ["2:8 arity: !neg takes 1 argument, but is given 2"],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(x) = !equal(x)",
        ["2:8 arity: !equal takes at least 2 arguments, but is given 1"],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(x) = !fresh(x)",
        [("2:8 unknown-function: !fresh must know what binds a name; declare that in a Binders section")],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(left) = lfet",
        ["2:11 unknown-variable: the patterns do not bind lfet; did you mean left?"],
    ),
    (
        "Functions",
        'f : expr -> expr\nf(a "+" b) = c',
        ["2:14 unknown-variable: the patterns do not bind c; they bind a and b"],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(x) = _",
        ["2:8 no-typing: _ has no value; expected a variable or a term to build"],
    ),
    (
        "Functions",
        'f : expr -> expr\nf(x) = x "+" _',
        ["2:14 no-typing: _ has no value; expected a variable or a term to build"],
    ),
    (
        "Functions",
        'f : expr -> expr\nf("Flase") = 1',
        ['2:3 no-typing: "Flase" fits no choice of expr; did you mean "False"?'],
    ),
    (
        "Functions",
        'f : expr -> expr\nf(a "-" b) = a',
        [
            (
                '2:3 no-typing: a "-" b fits no choice of expr; expected "(" expr ")", atom "+" expr or '
                'atom "*" expr'
            )
        ],
    ),
    (
        "Functions",
        'f : expr -> expr\nf(a "+" ("Fun" 1 "." b)) = a',
        ["2:16 no-typing: 1 fits no choice of var; expected Identifier"],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(a op b) = a",
        [
            (
                '2:3 no-typing: a op b fits no choice of expr; expected "(" expr ")", atom "+" expr or '
                'atom "*" expr (a variable cannot stand for a keyword)'
            )
        ],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(a _ b) = a",
        [
            (
                '2:3 ambiguous-typing: a _ b fits several choices: atom "+" expr (in expr) and atom "*" '
                "expr (in expr); write out its keywords, or annotate a part, as in (x : form)"
            )
        ],
    ),
    (
        "Functions",
        "f : expr -> expr\nf((x : type)) = 1",
        ["2:3 type-conflict: type is not a subtype of expr, which is expected here"],
    ),
    (
        "Functions",
        "f : expr -> expr\nf((x : bol)) = x",
        ["2:8 unknown-form: there is no form bol; did you mean bool?"],
    ),
    (
        "Functions",
        'f : expr -> expr\nf((x : bool) "+" (x : var)) = 1',
        [
            (
                "2:19 type-conflict: x must be of form var here, but of form bool by its other uses, and "
                "no tree is both"
            )
        ],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(x) = C[x]",
        ["2:8 unknown-variable: C is not bound as a context; expected an earlier pattern C[...]"],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(C[(x : type)]) = x",
        [
            (
                "2:5 no-typing: (x : type) fits no form that occurs inside expr; expected expr, atom, "
                "bool, Number, var or Identifier"
            )
        ],
    ),
    (
        "Functions",
        "f : expr -> expr\nf(C[q]) = q",
        [
            (
                "2:5 ambiguous-typing: q fits unrelated forms inside expr: Number, var, Identifier and "
                "bool; annotate it, as in (x : form)"
            )
        ],
    ),
    (
        "Functions",
        'f : expr -> expr\nf(C["Int"]) = 1',
        [
            (
                '2:5 no-typing: "Int" fits no form that occurs inside expr; expected expr, atom, bool, '
                "Number, var or Identifier"
            )
        ],
    ),
    (
        "Functions",
        'f : expr -> expr\nf(x) = x "+" 1',
        [
            (
                '2:8 loose-typing: x is of form expr, but atom is expected here; it could be atom "+" '
                "expr, which does not fit"
            )
        ],
    ),
    (
        "Functions",
        'f : expr -> expr\nf(x) = f(x) "+" 1',
        [
            (
                "2:8 loose-typing: the result of f is of form expr, but atom is expected here; it could "
                'be atom "+" expr, which does not fit'
            )
        ],
    ),
    (
        "Functions",
        (
            "f : expr -> expr\nf(x) = ((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((("
            "x)))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))"
        ),
        ["2:68 syntax: brackets may nest at most 60 deep in a spec"],
    ),
    (
        "Functions",
        "f : expr -> type\nf(x) = not(x)",
        [
            "2:8 type-conflict: not gives bool, but type is expected here",
            (
                "2:12 loose-typing: x is of form expr, but bool is expected here; it could be Number, "
                "which does not fit"
            ),
        ],
    ),
    (
        "Functions",
        "f : type -> type\nf(x) = !plus(1, 2)",
        ["2:8 type-conflict: !plus gives Number, but type is expected here"],
    ),
    (
        "Functions",
        'f : bool -> bool\nf(1) = "True"',
        ['2:3 no-typing: 1 fits no choice of bool; expected "True" or "False"'],
    ),
    ("Relations", "(⇓) : expr (in), expr", ["1:22 syntax: expected '(', but the line ends"]),
    ("Relations", "(⇓) : expr (inn)", ["1:13 syntax: expected 'in' or 'out', but found inn"]),
    ("Relations", "⇓ : expr (in)", ["1:1 syntax: expected a (symbol) in parentheses, but found ⇓"]),
    ("Relations", "(⇓) : exrp (in)", ["1:7 unknown-form: there is no form exrp; did you mean expr?"]),
    (
        "Relations",
        "(→) : expr (in)",
        ["1:1 duplicate: the relation → is already defined on line 15; rename or remove one"],
    ),
    (
        "Relations",
        "(=) : expr (in), expr (in)",
        ["1:1 syntax: = alone has a meaning in rules; expected another symbol, such as ::"],
    ),
    ("Relations", "(⇓) : expr (in) Pronounced as big", ["1:31 syntax: expected a string, but found big"]),
    (
        "Relations",
        "(⇓) : expr (in), expr\nRules\n===\na ⇓ b\n--- [R]\na → b",
        ["1:22 syntax: expected '(', but the line ends"],
    ),
    (
        "Rules",
        "a → a",
        [("1:1 syntax: expected a bar with a name, like ----- [Name], and a conclusion under this line")],
    ),
    ("Rules", "---\na → a", ["1:1 syntax: expected a [name] after this bar"]),
    ("Rules", "--- [R\na → a", ["1:1 syntax: expected a [name] after this bar"]),
    ("Rules", "--- [R]", ["1:1 syntax: expected a conclusion under this bar"]),
    ("Rules", "--- [R]\na →", ["2:1 arity: → takes 2 arguments (expr, expr), but is given 1"]),
    ("Rules", "--- [R]\na → a,", ["2:7 syntax: expected a pattern or expression, but the line ends"]),
    (
        "Rules",
        "a\n--- [R]\na → a",
        [("1:2 syntax: expected a pattern or expression, a relation symbol, ':' or '=', but the line ends")],
    ),
    (
        "Rules",
        "a → b )\n--- [R]\na → b",
        ["1:7 syntax: expected a pattern or expression, ',' or the end of the line, but found )"],
    ),
    ("Rules", "--- [R]\na ⇒ a", ["2:3 unknown-relation: there is no relation ⇒; expected → or ::"]),
    ("Rules", "a →* b\n--- [R]\na → b", ["1:3 unknown-relation: there is no relation →*; did you mean →?"]),
    (
        "Rules",
        'a :: "Itn"\n--- [R]\na ⇒ a',
        [
            '1:6 no-typing: "Itn" fits no choice of type; did you mean "Int"?',
            "3:3 unknown-relation: there is no relation ⇒; expected → or ::",
        ],
    ),
    ("Rules", "--- [R]\na → a, a", ["2:1 arity: → takes 2 arguments (expr, expr), but is given 3"]),
    (
        "Rules",
        "--- [R]\na : bool",
        [
            (
                "2:1 syntax: expected one judgement as a rule's conclusion; only a property may have "
                "conditions or | there"
            )
        ],
    ),
    (
        "Rules",
        "--- [R]\na → a | a → a",
        [
            (
                "2:9 syntax: expected one judgement as a rule's conclusion; only a property may have "
                "conditions or | there"
            )
        ],
    ),
    ("Rules", "a : bol\n--- [R]\na → a", ["1:5 unknown-form: there is no form bol; did you mean bool?"]),
    (
        "Rules",
        'a = "x y" : bol\n--- [R]\na → a',
        ["1:13 unknown-form: there is no form bol; did you mean bool?"],
    ),
    (
        "Rules",
        "a :: a\n--- [R]\na → a",
        [
            (
                "1:6 type-conflict: a must be of form type here, but of form expr by its other uses, and "
                "no tree is both"
            )
        ],
    ),
    (
        "Rules",
        "a → next\n--- [R]\na → nxet",
        [
            (
                "3:5 unbound-variable: nothing binds nxet before it is needed, so R only runs backwards; "
                "did you mean next?"
            )
        ],
    ),
    (
        "Rules",
        "--- [R]\na → a\n--- [R]\na → a",
        ["3:6 duplicate: the rule R is already defined on line 19; rename or remove one"],
    ),
    (
        "Rules",
        (
            "Syntax\n===\nls ::= Lower ls | Lower\nRelations\n===\n(~) : ls (in), ls (out)\nRules\n"
            "===\na ~ b c d ~ e\n--- [R]\na ~ e"
        ),
        [
            (
                "9:1 ambiguous-typing: these premises can be parted in more than one way; put a tab "
                "between them:\na ~ b    c d ~ e\na ~ b c    d ~ e"
            )
        ],
    ),
    (
        "Rules",
        (
            "Syntax\n===\nls ::= Lower ls | Lower\nRelations\n===\n(~) : ls (in), ls (out)\nRules\n"
            "===\na ~ b c d e a ~ b c d e a ~ b c d e a ~ b c d e a ~ b c d e a ~ b c d e a ~ b c d "
            "e a ~ b c d e a ~ b c d e a ~ b c d e a ~ b c d e a ~ b c d e ~ e\n--- [R]\na ~ e"
        ),
        ["9:1 syntax: these premises can be parted in too many ways; put tabs between them"],
    ),
    (
        "Rules",
        'a → b b :: "Itn"\n--- [R]\na → b',
        ['1:12 no-typing: "Itn" fits no choice of type; did you mean "Int"?'],
    ),
    ("Properties", "--- [R]\na :: T |", ["2:9 syntax: expected a pattern or expression, but the line ends"]),
    (
        "Properties",
        "a :: T\n--- [P]\na :: T\n--- [P]\na :: T",
        ["4:6 duplicate: the property P is already defined on line 20; rename or remove one"],
    ),
]
WHOLE_FILES = [
    (
        'Sintax\n===\na ::= "x"\nFunctions\n===\nf : a -> a',
        ["1:1 syntax: unknown section Sintax; did you mean Syntax?"],
    ),
    (
        "Summary\n===\ntext",
        [
            (
                "1:1 syntax: unknown section Summary; expected Syntax, Syntax Style, Comments, "
                "Metavariables, Binders, Display, Functions, Relations, Rules or Properties"
            )
        ],
    ),
    (
        "New Rules\n===\nSyntax Changes\n===",
        [
            (
                "1:1 syntax: unknown section New Rules; it belongs in a .language-changes file, which is "
                "given with -c after the spec it changes"
            )
        ],
    ),
    (
        'stray text\nSyntax\n===\na ::= "x"',
        [
            (
                "1:1 syntax: expected a title underlined with *, or a heading underlined with =: Syntax, "
                "Syntax Style, Comments, Metavariables, Binders, Display, Functions, Relations, Rules or "
                "Properties"
            )
        ],
    ),
    ('Syntax\n------\na ::= "x"', ["1:1 syntax: expected a line of = under the heading Syntax"]),
    (
        (
            'Syntax\n===\na ::= b\nc = "x"\nFunctions\n===\nf : c -> d\nf(x) = g(y)\nh : Number -> '
            'Number\nh(x) = "a"\nRules\n===\n--- [R]\nx → x'
        ),
        [
            (
                "3:7 unknown-form: there is no form b; expected a form of the Syntax section, or a builtin; "
                'write "b" if it is a keyword'
            ),
            "4:3 syntax: expected '::=', '~~=' or '//=', but found =",
            "7:10 unknown-form: there is no form d; expected a form of the Syntax section, or a builtin",
            (
                "8:8 unknown-function: there is no function g; declare it under Functions, or put a "
                "space before ( if this is no call"
            ),
            '10:8 no-typing: "a" fits no choice of Number; expected Number',
            "14:3 unknown-relation: there is no relation →; declare it under Relations",
        ],
    ),
]
TERMS = [
    (
        "",
        [
            (
                '1:1 syntax: not a valid expr: expected "True", "False", Number, Identifier, "(" or '
                '"Fun", but the text ends'
            )
        ],
    ),
    (
        "1 +",
        [
            (
                '1:4 syntax: not a valid expr: expected "True", "False", Number, Identifier, "(" or '
                '"Fun", but the text ends'
            )
        ],
    ),
    (
        "1 + + 2",
        [
            (
                '1:5 syntax: not a valid expr: expected "True", "False", Number, Identifier, "(" or '
                '"Fun", but found "+"'
            )
        ],
    ),
    ("(1 + 2", ['1:7 syntax: not a valid expr: expected "+", "*" or ")", but the text ends']),
    ("1 2", ['1:3 syntax: not a valid expr: expected "+", "*" or the end, but found "2"']),
    (
        "1 +\n  Ture",
        [
            (
                '2:3 syntax: not a valid expr: expected "True", "False", Number, Identifier, "(" or '
                '"Fun", but found "Ture"; did you mean True?'
            )
        ],
    ),
    ("Fun 1 . 2", ['1:5 syntax: not a valid expr: expected Identifier, but found "1"']),
    (
        "1 + “a”",
        [
            (
                '1:5 syntax: not a valid expr: expected "True", "False", Number, Identifier, "(" or '
                '"Fun", but found "“"; that is a curly quote, and a straight one (") may be meant'
            )
        ],
    ),
    (
        "1 +\u200b2",
        [
            (
                '1:4 syntax: not a valid expr: expected "True", "False", Number, Identifier, "(" or '
                '"Fun", but found U+200B ZERO WIDTH SPACE'
            )
        ],
    ),
    ("1 ?x", ['1:3 syntax: the hole ?x cannot stand here; expected "+", "*" or the end']),
]


@pytest.mark.parametrize(("heading", "text", "expected"), IN_SECTIONS, ids=range(len(IN_SECTIONS)))
def test_in_a_section(heading: str, text: str, expected: list[str]) -> None:
    assert in_section(heading, text) == expected


@pytest.mark.parametrize(("text", "expected"), WHOLE_FILES, ids=range(len(WHOLE_FILES)))
def test_in_a_whole_file(text: str, expected: list[str]) -> None:
    assert listed(diagnose(text)) == expected


@pytest.mark.parametrize(("text", "expected"), TERMS, ids=range(len(TERMS)))
def test_in_a_term(text: str, expected: list[str]) -> None:
    assert of_term(text) == expected
