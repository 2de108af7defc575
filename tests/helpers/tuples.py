"""A spec that has a little of all that paper notation has. Its keyword → is a relation's symbol too."""

TUPLES = r"""
 Tuples
********

 Syntax
========
var     ::= Name
type    ::= "Int" | "<" {type ","}* ">" | ParO type ParC
          > right: type "→" type
pattern ::= var | "<" {pattern ","}+ ">"
e       ::= Number | var | "<" {e ","}* ">" | "size" e* "end" | ParO e ParC
          > left: e e
          > left: e "+" e | e "|" e
          > "λ" var ":" type "." e | "let" pattern "=" e "in" e
entry   ::= var ":" type
env     ::= {entry ","}*

 Metavariables
===============
x, y : var
m, n : Number
S, T : type
Γ    : env
p    : pattern
e    : e
# Values
v    : e ::= n | λx : T. e   # closed or not
           | <v ...>
E    : e ::= □ | E e | v E | E + e | v + E | E "|" e | <v ..., E, e ...>

 Binders
=========
λx : T. e           binds x in e
let p = e1 in e2    binds each var of p in e2

 Functions
===========
# allow: partial-function
find : env -> var -> type
find(Γ, x : T, x) = T
find(Γ, y : S, x) = T   # further out
    where x ≠ y and find(Γ, x) = T

twice : v -> e
twice(v) = e' where v v → e and (e → e')

 Relations
===========
(→)  : e (in), e (out)
(ok) : e (in)
(⊢)  : env (in), e (in), type (out)  Written as "_ ⊢ _ : _"  Pronounced as "types"

 Rules
=======
--------- [Beta]
 E[(λx : T. e) v] → E[!substitute(x, v, e)]

--------- [Add]  # the only sum
 E[m + n]→E[!plus(m, n)]

 not (→) e, e'    not e = "stop"
--------- [Ok]
 e ok

--------- [TNumber]
 Γ ⊢ n : Int

--------- [TVar]
 Γ ⊢ x : find(Γ, x)

 Γ, x : S ⊢ e : T
--------- [TLambda]
 Γ ⊢ λx : S. e : S → T

 (Γ ⊢ e : T) ...
 !length(e ...) ≥ 2
--------- [TTuple]
 Γ ⊢ <e ...> : <T ...>

 Properties
============
 ⊢ e : T
--------- [Safe]
 (e = v or e → e') and ∅ ⊢ e : S
"""
