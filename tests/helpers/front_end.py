"""Loads inline specs as far as the typechecker, for tests that need no Prolog."""

from __future__ import annotations

from functools import cache

from algt_logic.grammar.parser import Parser
from algt_logic.grammar.trees import Kind, Tree
from algt_logic.spec.changes.applying import apply_changes
from algt_logic.spec.changes.writing import write_language
from algt_logic.spec.checking import type_spec
from algt_logic.spec.reading import read_spec_file
from algt_logic.spec.syntax import SpecFile
from algt_logic.spec.typed import Spec
from algt_logic.support.errors import Diagnostic, SpecError
from algt_logic.support.source import Source, normalise


def read(text: str, diagnostics: list[Diagnostic]) -> SpecFile:
    return read_spec_file(Source("spec", normalise(text)), diagnostics)


def load(text: str) -> Spec:
    diagnostics: list[Diagnostic] = []
    return type_spec(read(text, diagnostics), diagnostics)


def diagnose(text: str) -> tuple[Diagnostic, ...]:
    try:
        return load(text).warnings
    except SpecError as refusal:
        return refusal.diagnostics


def section(heading: str, *lines: str) -> str:
    return "\n".join([heading, "=" * len(heading), *lines, ""])


@cache
def parser_of(forms: str) -> Parser:
    return Parser(load(section("Syntax", forms)).grammar)


def shape(tree: Tree) -> str:
    """A small tree with square brackets around each sequence."""
    if tree.constructor.kind is not Kind.CHOICE:
        return tree.text
    parts = [part if isinstance(part, str) else shape(part) for part in tree.parts()]
    return parts[0] if len(parts) == 1 else f"[{' '.join(parts)}]"


def changed(base: str, *changes: str) -> SpecFile:
    """`base` after the changes, which go by the names changes1, changes2 and so on. It is known to type."""
    diagnostics: list[Diagnostic] = []
    file = read(base, diagnostics)
    for number, text in enumerate(changes, 1):
        file = apply_changes(file, Source(f"changes{number}", normalise(text)), diagnostics)
    type_spec(file, diagnostics)
    return file


def tidy(base: str, *changes: str) -> str:
    """The spec in one standard spelling, so that two can be compared."""
    return write_language(changed(base, *changes))


CALCULATOR = """
 Calculator
************

 Syntax
========
var   ::= Name
atom  ::= Number | var | "é" | ParO e ParC
e     ::= "let" var "=" e "in" e
        | atom "+" e   # sums group to the right
        | atom
env   ::= entry "," env | "∅"
entry ::= var "↦" Number

 Syntax Style
==============
atom -> "constant"
e.1 -> "operator"

 Binders
=========
"let" x "=" bound "in" body    binds x in body

 Functions
===========
# allow: partial-function
size : e -> Number
size((n : atom)) = 1
size(a "+" b)
    = !plus:Number(size(a), size(b))

 Relations
===========
(→) : e (in), e (out)\tPronounced as "steps to"
(✓) : e (in)
(⊢) : env (in), e (in), Number (out)

 Rules
=======
 e0 → e1
--------- [Inside]
 C[e0] → C[e1]

 a:Number\tb:Number
--------- [Add]  # the only arithmetic
 a "+" b → !plus(a, b)

 n:Number
--------- [Done]
 (✓) n

--------- [Look]
 Γ[x "↦" n] ⊢ x, n

 Γ ⊢ a, n\t(x "↦" n) "," Γ ⊢ b, m\tsize(a) = 1 : Number
--------- [Let]
 Γ ⊢ "let" x "=" a "in" b, m

 Properties
============
 "∅" ⊢ a, n
--------- [Progress]
 (✓) a  |  a → b
"""

CALCULATOR_CHANGES = """
 With products
***************

 Syntax Changes
================
Rename e to expr
expr ::= atom "×" expr | ...

 Function Changes
==================
size : expr -> Number
...
size(a "×" b) = 0

 Relation Changes
==================
Rename (→) to (⟶), pronounced as "réduit"

 New Rules
===========
 a:Number\tb:Number
--------- [Multiply]
 a "×" b ⟶ !mul(a, b)

 Rule Changes
==============
Delete [Look]
"""
