"""Texts of grammars with lists, levels and comments: how each is read, and how its tree is printed."""

from grammars import CLASSES, PROCESSES, TERMS

SIGNS = 'e ::= Name | ParO e ParC > e e > "-" e | "->" e > right: e "^" e > e "-" e | "~" e > e "!"'
CALLS = 'e ::= Name | call > e "+" e \n call ::= e "(" ")"'
ROWS = 'rows ::= {row ";"}* \n row ::= Number*'
WORDS = 'w ~~= $ Lower Digit* {Upper "-"}*'
LINES = r"""p ::= {s "\n"}+
s ::= Name | String | raw
raw //= "<" Lower* "#" Lower* ">"
Comments
========
"#"
"""
ARROWS = 'e ::= Name > e "-->" e\nComments\n========\n"--"\n"--[" "]"\n"rem"'

READINGS = [
    # Levels
    (TERMS, "1 + 2 * 3 - 4", "((1 + (2 * 3)) - 4)"),
    (TERMS, "f x.a y", "((f (x . a)) y)"),
    (TERMS, r"f \x : A -> B -> Int . x y", r"(f (\ x : (A -> (B -> Int)) . (x y)))"),
    (TERMS, "1 * if a < b then c + d else e + f", "(1 * (if (a < b) then (c + d) else (e + f)))"),
    (TERMS, "a <= b + 1", "(a <= (b + 1))"),
    (TERMS, "(a < b) < c", "((a < b) < c)"),
    (TERMS, "a < b <= c", None),
    (TERMS, r"f \x : Int . a < b < c", None),
    (TERMS, "2 * f -1", "((2 * f) - 1)"),
    (TERMS, "f (-1) -1", "((f -1) - 1)"),
    (SIGNS, "a - b", "(a - b)"),
    (SIGNS, "- a - b", "((- a) - b)"),
    (SIGNS, "a -> b c", "(a (-> (b c)))"),
    (SIGNS, "a ^ b ^ c", "(a ^ (b ^ c))"),
    (SIGNS, "a ^ ~ b - c !", "((a ^ (~ (b - c))) !)"),
    (SIGNS, "a - b ! ^ c", "(((a - b) !) ^ c)"),
    ('e ::= Name > e e > e op e | "-" e \n op ::= "-"', "a - b", "(a - b)"),
    ('e ::= Name > none: e "<" e | e "!"', "a < b ! < c", "(((a < b) !) < c)"),
    ('e ::= Name | "<" e ">" > none: e ">" e', "<a > b>", "(< (a > b) >)"),
    ('e ::= Name > right: e "?" e ":" e', "a ? b ? c : d : e ? f : g", "(a ? (b ? c : d) : (e ? f : g))"),
    ('e ::= Name | v > e "*" e > e "+" e \n v ::= "!" e', "a * ! b + c", "(a * (! (b + c)))"),
    (CLASSES, "(A) x.f.m(y, (z))", "(( A ) ((x . f) . m ( [y|z] )))"),
    (
        PROCESSES,
        r"a.~b.0 \ c + tau.rec X . 0 + 0",
        r"((a . ((~ b) . (0 \ c))) + (tau . (rec X . (0 + 0))))",
    ),
    (CALLS, "a + b()() + c", "((a + ((b ( )) ( ))) + c)"),
    ('e ::= $ Digit > none: e "<" e', "1 < 2", "1<2"),
    ('e ::= $ Digit > none: e "<" e', "1 < 2 < 3", None),
    ('e ~~= Digit > e "*" e > e "+" e', "1+2*3", "(1 + (2 * 3))"),
    ('e ~~= Digit > e "+" e', "1 +2", None),
    ('e //= d > e "+" e \n d ::= Digit', "1+ 2", None),
    ('e ::= Name | "" > right: e e', "a b", "(a b)"),
    # Lists
    (TERMS, "{}", "({ [] })"),
    (TERMS, "{a = 1, b = {}}", "({ [(a = 1)|(b = ({ [] }))] })"),
    (TERMS, "{a = 1,}", None),
    (TERMS, "{∅}", None),
    ('l ::= {Number ","}+ ","', "1, 2,", "([1|2] ,)"),
    ('l ::= {Number ","}+', "", None),
    ('l ::= {Number ","}+', "∅", None),
    ('l ::= {Name "and"}*', "a and andy", "[a|andy]"),
    ('l ::= {Name "and"}*', "and", None),
    ("l ::= Number* Number", "1 2", None),
    ("l ::= Number? Number*", "1 2 3", "([1] [2|3])"),
    ("l ::= Number*", " ∅\n", "[]"),
    ("l ::= Number*", "1 -2\n3", "[1|-2|3]"),
    ('l ::= s* \n s ::= "∅"', "∅", "[∅]"),
    (ROWS, "", "[]"),
    (ROWS, "1 2;; 3;", "[[1|2]|[]|[3]|[]]"),
    (WORDS, "a12B-C", "a12B-C"),
    (WORDS, "a1 2", None),
    ('l ::= x* \n x ::= "a" | ""', "a a", "[a|a]"),
    ('e ::= e+ "!" | Number', "1 ! !", "([([1] !)] !)"),
    ('e ::= Number | Lower* e "!"', "1 ! !", "([] ([] 1 !) !)"),
    # Holes
    (TERMS, "{?fs}", "({ ?fs })"),
    (TERMS, "{?{f:field}}", "({ [?f] })"),
    (TERMS, "{?l = 1}", "({ [(?l = 1)] })"),
    (TERMS, "{?f, a = ?x + 1}", "({ [?f|(a = (?x + 1))] })"),
    (TERMS, "{?f, ?fs ...}", "({ [?f|?fs] })"),
    (TERMS, "{?fs …}", "({ ?fs })"),
    (TERMS, "{?fs ..., a = 1}", "({ [?fs|(a = 1)] })"),
    (TERMS, "?f ?x.a", "(?f (?x . a))"),
    # Marked brackets
    (TERMS, "2 * ⟨1 + 1⟩", "(2 * (1 + 1))"),
    (TERMS, "{⟨a = 1⟩, b = 2}", "({ [(a = 1)|(b = 2)] })"),
    (TERMS, "{⟨a = 1, b = 2⟩}", "({ [(a = 1)|(b = 2)] })"),
    (ROWS, "⟨row*: ⟨⟩⟩", "[[]]"),
    ('l ::= "[" Number? "]"', "[⟨Number?: 1 2⟩]", None),
    # Comments
    (TERMS, "/* a */ 1 + /* b\n // */ 2 // c /*\n + 3 // d", "((1 + 2) + 3)"),
    (TERMS, "4 / /**/ 2", "(4 / 2)"),
    (TERMS, "1 /* /* */ */", None),
    (LINES, 'a # b\n"c # d"\n<e#f> # g\n', '[a|"c # d"|(< [e] # [f] >)]'),
    (ARROWS, "a --[ b ] --> remainder -- c", "(a --> remainder)"),
    (ARROWS, "a rem b", "a"),
    # UpperName
    (TERMS, r"\x : Int' . x", r"(\ x : Int' . x)"),
    ('e ::= UpperName "!" | "If" e', "If !", None),
    ('e ::= "If" e | UpperName', "Iffy", "Iffy"),
]

VALUES = r"""e ::= v | Name | ParO e ParC > e e > e "*" e > e "+" e | e "as" t
             v ::= "\\" Name "." e
             t ::= "Int" | ParO t ParC > t "*" t"""
CASES = """e ::= Name | ParO e ParC > e "+" e
               > "case" e "of" {arm "|"}+ | "if" e "then" e "else" e | "if" e "then" e
           arm ::= Name "=>" e"""
CODE = 'code ::= e* \n e ::= Number | ParO e ParC > e "-" e'
STARS = 'e ::= Name | "(" o ")" > e "+" e \n o ::= "*"\nComments\n========\n"(*" "*)"'

PRINTINGS = [
    (TERMS, r"(\f : Int -> Int . f) (\x : Int . x)", r"(\f : Int -> Int . f) \x : Int . x"),
    (TERMS, r"(a + \x : Int . x) + b", r"a + (\x : Int . x) + b"),
    (TERMS, r"(a + (\x : Int . x)) * b", r"(a + \x : Int . x) * b"),
    (TERMS, "((1 < 2)) < (9 - (2 - 1))", "(1 < 2) < 9 - (2 - 1)"),
    (TERMS, "f (-1) ((-2).a) - (-3)", "f (-1) (-2).a - -3"),
    (TERMS, "{ a=1 , b={ } } . a", "{a = 1, b = {}}.a"),
    (
        TERMS,
        "(?a + (?b * -1)) * (if ?c then (?d + 1) else {?f, ?g ...}) ?h",
        "(?a + ?b * -1) * (if ?c then ?d + 1 else {?f, ?g ...}) ?h",
    ),
    (CLASSES, "((A) (new B ( x , y ) . f)) . m ( )", "((A) new B(x, y).f).m()"),
    (PROCESSES, r"((a.0) \ b) + (~c.(rec X . d.0))", r"(a.0) \ b + ~c.rec X . d.0"),
    (VALUES, r"(a + \x. x) + b", r"a + (\x. x) + b"),
    (VALUES, r"(?a + \x. ?x) + (\y. y)", r"?a + (\x. ?x) + \y. y"),
    (VALUES, "((a as Int) * ?b) + ((c as Int) + d)", "(a as Int) * ?b + (c as Int + d)"),
    (
        CASES,
        "case ?a of b => (case c of d => e) | f => (case g of h => i)",
        "case ?a of b => (case c of d => e) | f => case g of h => i",
    ),
    (CASES, "(a + case b of c => d) + e", "a + (case b of c => d) + e"),
    (CASES, "if ?a then (b + if c then d) else (e + f)", "if ?a then b + (if c then d) else e + f"),
    (CODE, "(1) (-2) (3 - 4)", "1 (-2) 3 - 4"),
    (CODE, "", "∅"),
    (CODE, "?c", None),
    (STARS, "( * )", "( *)"),
    ('e ::= Name > e "*" e > e "+" e', "⟨a + b⟩ * c", None),
    ('l ::= s* \n s ::= "∅"', "", None),
    ('c ::= Name a \n a ::= ParO {Number ","}* ParC', "?f (1, 2)", None),
    ('w ~~= "#" {Digit "."}+ Lower*', "#1.2ab", None),
    ('p ::= {Name ";"}+ "|" {Name "+"}*', "a; b | c + d", None),
    ('rows ::= {row ";"}* \n row ::= Number*', "⟨row*: ⟨⟩⟩", None),
]
