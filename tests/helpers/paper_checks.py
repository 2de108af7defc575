"""Builds small specs in paper notation, and runs `check` on them."""

from front_end import load, section

from algt_logic.lint.check import check_spec
from algt_logic.search.prover import Prover
from algt_logic.search.runner import Runner

SYNTAX = section(
    "Syntax",
    "var ::= Name",
    "label ::= Name",
    'type ::= "Int" | ParO type ParC > right: type "->" type',
    'e ::= Number | "true" | var | "<" e "," e ">" | "⟦" {e ","}* "⟧" | "{" {field ","}* "}" | ParO e ParC',
    '    > e "." label > "raise" e > e e > e "+" e',
    '    > "\\\\" var "." e | "if" e "then" e "else" e | "try" e "with" e',
    'field ::= label "=" e',
    'binding ::= var ":" type',
    'env ::= {binding ","}*',
    'vars ::= {var ","}*',
    'terms ::= {e ","}*',
)
ROOTS = ("x, y : var", "l, k : label", "n, m : Number", "T, S : type", "Γ : env", "e : e")
VALUES = "v : e ::= n | true | \\x. e | <v, v> | ⟦v ...⟧ | {l = v ...}"


def paper_spec(metavariables=(), functions=(), relations=(), rules=()):
    return "".join(
        [
            SYNTAX,
            section("Metavariables", *ROOTS, VALUES, *metavariables),
            section("Binders", "\\x. e    binds x in e"),
            section("Functions", *functions),
            section("Relations", *relations),
            section("Rules", *(f"{rule}\n" for rule in rules)),
        ]
    )


def checked(text):
    spec = load(text)
    return check_spec(spec, Prover(Runner(spec, text)))


def findings(text):
    """All but the unused metavariables, of a check that finishes."""
    diagnostics, omission = checked(text)
    assert omission is None
    return [found for found in diagnostics if found.code != "unused-metavariable"]
