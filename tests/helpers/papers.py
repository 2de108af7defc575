"""Small specs in paper notation, over one grammar of numbers, names, pairs and lists."""

from languages import spec

import algt_logic

SYNTAX = """
var   ::= Name
e     ::= Number | var ":=" e | var | "[" {e ","}* "]" | "<" {e ","}+ ">" | "some" "{" e? "}" | ParO e ParC
        > e "+" e
        > "fun" var "." e
es    ::= {e ";"}*
ns    ::= {Number ","}*
"""
METAVARIABLES = """
x, y    : var
k, m, n : Number
a, b, e : e
L, M    : es
N       : ns
v       : e ::= n | [v ...] | fun x . e
C       : e ::= [e ..., C, e ...] | e + C | C + e | □
E       : e ::= □ | E + e | v + E | [v ..., E, e ...]
G       : e ::= E | E[<G>]
K       : es ::= □ | n; K
"""
RELATIONS = """
(→)  : e (in), e (out)
(⇒)  : e (in), e (out)
(⇓)  : e (in), v (out)
(ok) : e (in)                     Written as "_ ok"
(no) : e (in)                     Written as "_ no"
(⊢)  : es (in), e (in), es (out)  Written as "_ ⊢ _ ⊣ _"
"""


def paper_text(*rules, functions="", properties=()):
    """A rule or property is `premises / conclusion`. They are named R1, R2, ... and P1, P2, ..."""
    stated = spec("", "", properties).replace("Rules", "Properties").replace("[R", "[P")
    more = f" Metavariables\n=====\n{METAVARIABLES}\n Binders\n=====\nfun x . e    binds x in e\n\n"
    return spec(SYNTAX, RELATIONS, rules, functions) + more + stated


def paper(*rules, **sections):
    return algt_logic.loads(paper_text(*rules, **sections))
