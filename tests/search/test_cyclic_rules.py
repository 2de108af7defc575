"""Rules such as symmetry, under which nearly every goal comes up inside its own proof."""

import random

import pytest

import algt_logic

SYMMETRIC = """
Syntax
======
t ::= "S" t | "Z"

Relations
=========
(~) : t (in), t (in)

Rules
=====
 b ~ a
------- [Symmetry]
 a ~ b

----------- [Zero]
 "Z" ~ "Z"

 a ~ b
--------------- [Next]
 "S" a ~ "S" b
"""


def test_symmetry_does_not_make_the_search_exponential(carrier):
    with pytest.raises(algt_logic.NoProofError) as failure:
        algt_logic.loads(SYMMETRIC).prove("~", "S " * 60 + "Z", "S " * 61 + "Z")
    assert failure.value.explanation.cause != "limit"


def without_memo(rules, goal, above=()):
    """The output and weight of a goal, by the semantics as they are stated."""
    if goal in above:
        return None
    found = []
    for head, premises, output in rules:
        if head == goal:
            below = [without_memo(rules, premise, (*above, goal)) for premise in premises]
            if all(below):
                found.append((output, 1 + sum(weight for _, weight in below)))
    return min(found) if len({output for output, _ in found}) == 1 else None


@pytest.mark.parametrize("seed", range(25))
def test_memoised_results_are_those_of_a_plain_search(carrier, seed):
    draw = random.Random(seed)
    rules = [
        (
            draw.randrange(7),
            [draw.randrange(7) for _ in range(draw.choice([0, 1, 1, 2]))],
            draw.random() < 0.2,
        )
        for _ in range(16)
    ]
    text = "Relations\n=========\n(→) : Number (in), Number (out)\nRules\n=====\n" + "".join(
        "\t".join(f"{premise} → x{i}" for i, premise in enumerate(premises))
        + f"\n--- [R{number}]\n{head} → {int(output)}\n"
        for number, (head, premises, output) in enumerate(rules)
    )
    language = algt_logic.loads(text)
    for goal in range(7):
        try:
            proof = language.prove("→", str(goal))
            result = int(str(proof.outputs[0])), proof.weight
        except (algt_logic.NoProofError, algt_logic.DivergenceError):
            result = None
        assert result == without_memo(rules, goal)
