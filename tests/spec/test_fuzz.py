"""Every input ends in a result or a clean error. ALGT_LOGIC_FUZZ_ROUNDS makes the run longer."""

from __future__ import annotations

import os
import random
import re
from collections import Counter
from collections.abc import Callable

import pytest
from front_end import CALCULATOR, CALCULATOR_CHANGES, diagnose, load, section, tidy

from algt_logic.grammar.parser import Parser
from algt_logic.grammar.printer import Printer
from algt_logic.support import limits
from algt_logic.support.errors import SpecError, TermError
from algt_logic.support.source import Source

ROUNDS = int(os.environ.get("ALGT_LOGIC_FUZZ_ROUNDS", "300"))
ODD_PIECES = [
    *'()[]|:=,_$!"\\#.-\n\t \x00\u200b“⟨⟩²٣',
    *[
        "...",
        "::=",
        "~~=",
        "//=",
        "->",
        "-1",
        "ParO",
        "Name",
        "Any",
        "String",
        "C[x]",
        "!subs",
        "!error()",
        "!fresh(x)",
        "!freeVars(x)",
        "binds",
    ],
    *('""', "\n--- [R]\n", "\nDelete ", "\nCopy e as ", "\nRename atom to "),
]


def mutated(text: str, rng: random.Random) -> str:
    pieces = re.findall(r'"[^"\n]*"|\w+|[-=*]+|\s+|.', text)
    for _ in range(rng.choice((1, 1, 1, 2, 5))):
        at = rng.randrange(len(pieces) + 1)
        start = rng.randrange(len(pieces) + 1)
        alike = [p for p in pieces if at < len(pieces) and p[0].isalpha() == pieces[at][0].isalpha()]
        pieces[at : at + rng.choice((0, 1, 1, 1, 4))] = rng.choice(
            (
                [],
                [rng.choice(ODD_PIECES)],
                pieces[start : start + rng.randint(1, 9)],
                [rng.choice(alike or "x")],
            )
        )
    return "".join(pieces)


def loads(spec: str, *changes: str) -> bool:
    """Whether the spec loads. If it does, so does its written form; if not, the errors can be shown."""
    try:
        written = tidy(spec, *changes)
    except SpecError as refusal:
        assert ": error: " in str(refusal)
        return False
    assert tidy(written).split() == written.split()
    return True


def test_specs() -> None:
    rng = random.Random(1)
    outcomes = Counter(loads(mutated(CALCULATOR, rng)) for _ in range(ROUNDS))
    assert min(outcomes[True], outcomes[False]) > ROUNDS // 20


def test_changes() -> None:
    rng = random.Random(2)
    outcomes = Counter(loads(CALCULATOR, mutated(CALCULATOR_CHANGES, rng)) for _ in range(ROUNDS))
    assert min(outcomes[True], outcomes[False]) > ROUNDS // 20


def test_programs() -> None:
    rng, parser, parsed = random.Random(3), Parser(load(CALCULATOR).grammar), 0
    for _ in range(5 * ROUNDS):
        text = mutated("let x = (1 + é) + -2 in\n (let y = x in y) + ⟨x + 3⟩", rng)
        try:
            tree = parser.parse(Source("term", text), "e")
        except TermError as refusal:
            assert "not a valid e" in str(refusal)
        else:
            parsed += 1
            assert parser.try_parse(Printer(parser).text(tree, "e"), "e") == tree
    assert parsed > ROUNDS // 4


def lines(heading: str, pattern: str, count: int) -> str:
    return section(heading, *(pattern.format(n=n, next=n + 1) for n in range(count)))


def clause(body: str) -> str:
    return CALCULATOR + section("Functions", "f : e -> e", f"f(x) = {body}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lambda: "#" * (limits.MAX_SPEC_CHARACTERS + 1), "longer than the limit of 1,000,000 characters"),
        (lambda: lines("Syntax", 'a{n} ::= "x"', 501), "at most 500 forms"),
        (lambda: lines("Syntax", 'a{n} ::= "x"' + ' | "x"' * 20, 300), "at most 5,000 choices"),
        (lambda: lines("Syntax", "nonsense {n}", 50_000), "stopped here after 100 errors"),
        (lambda: CALCULATOR + lines("Rules", "--- [R{n}]\n(✓) g(1)", 2_000), "stopped here after 100 errors"),
        (lambda: clause("x " * 100_000), "limit of 5,000 names, literals and signs"),
        (lambda: clause("(\n" * 50_000), "limit of 5,000 names, literals and signs"),
        (lambda: clause("f(" * 1_000 + "x" + ")" * 1_000), "nest at most 60 deep"),
        (
            lambda: CALCULATOR + section("Rules", ("a " * 200 + "→ ") * 20 + "a", "--- [R]", "a → a"),
            "too many",
        ),
        (lambda: section("Rules", "--- [" + " " * 200_000 + "x"), "expected a [name]"),
    ],
)
def test_huge_specs_are_refused(text: Callable[[], str], message: str) -> None:
    assert any(message in found.message for found in diagnose(text()))


@pytest.mark.parametrize("opening", ['1 "+" (', "f(", "!subs(x, x, "])
def test_the_deepest_terms_load(opening: str) -> None:
    depth = limits.MAX_SPEC_NESTING - 1
    assert loads(clause(opening * depth + "x" + ")" * depth), CALCULATOR_CHANGES)


def test_too_many_changes_are_refused() -> None:
    with pytest.raises(SpecError, match="at most 1,000 changes"):
        tidy(CALCULATOR, lines("Function Changes", "size : e -> Number\n...", 5_000))


def test_the_longest_chain_of_forms_loads() -> None:
    last = limits.MAX_FORMS - 1
    chain = (
        lines("Syntax", 'a{n} ::= a{n} "+{n};" a{next} | a{next}', last) + f'a{last} ::= Number | "(" a0 ")"'
    )
    grammar = load(chain + "\n" + section("Functions", "f : a0 -> a0", 'f(C[x "+7;" y]) = C[y]')).grammar
    assert len(grammar.members["a0"]) == last + 2
    assert Parser(grammar).try_parse("(1 +9; 2) +400; 3", "a0")
