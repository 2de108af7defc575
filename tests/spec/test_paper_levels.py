"""A rule reads a text of operators as the tree that a program does, whatever the levels are."""

from __future__ import annotations

from random import Random

import pytest
from front_end import load, section
from grammars import outline as tree_outline
from paper_reading import outline, rule

from algt_logic.grammar.parser import Parser
from algt_logic.support.errors import SpecError

INFIX, PREFIX, POSTFIX = ["+", "*", "-", "<"], ["~", "-", "neg"], ["!", "?"]
CHOICES = [
    *(f'e "{sign}" e' for sign in INFIX),
    *(f'"{sign}" e' for sign in PREFIX),
    *(f'e "{sign}"' for sign in POSTFIX),
    "e e",
    '"if" e "then" e',
    'e "@" e ":" e',
]


def random_levels(random: Random) -> str:
    levels: list[list[str]] = [[] for _ in range(random.randint(1, 6))]
    for choice in CHOICES:
        random.choice(levels).append(choice)
    written = (f"{random.choice(['left', 'right', 'none'])}: {' | '.join(one)}" for one in levels if one)
    return " > ".join(["e ::= Number | ParO e ParC", *written])


def random_text(random: Random, size: int) -> str:
    if size <= 1:
        return str(random.randint(0, 9))
    pieces = random.choice([*CHOICES, '"(" e ")"']).split()
    share = (size - 1) // pieces.count("e") + random.randint(0, 1)
    return " ".join(random_text(random, share) if piece == "e" else piece.strip('"') for piece in pieces)


@pytest.mark.parametrize("seed", range(12))
def test_rules_and_programs_agree(seed: int) -> None:
    random = Random(seed)
    head = section("Syntax", random_levels(random)) + section("Metavariables")
    head += section("Relations", "(ok) : e (in)")
    parser = Parser(load(head).grammar)
    for _ in range(25):
        text = random_text(random, 6)
        tree = parser.try_parse(text, "e")
        try:
            read = outline(load(head + section("Rules", rule(f"{text} ok"))).rules[0].conclusion.arguments[0])
        except SpecError:
            read = None
        assert read == (tree and tree_outline(tree)), (head, text)
