"""The packrat parser against the definition of ordered choice, on random grammars."""

from __future__ import annotations

import random
import re
from collections.abc import Iterator

from front_end import read, section, shape
from generators import PARTS, TEXTS

from algt_logic.grammar.compiled_forms import Dialect, Rules
from algt_logic.grammar.forms import BUILTIN_FORMS, Grammar
from algt_logic.grammar.packrat import Run
from algt_logic.grammar.trees import Part
from algt_logic.spec.typecheck.grammars import build_grammar


def random_grammars(count: int, operators: list[str]) -> Iterator[Grammar]:
    rng = random.Random(1)

    def choices() -> str:
        return " | ".join(" ".join(rng.choices(PARTS, k=rng.randint(1, 3))) for _ in range(rng.randint(1, 3)))

    for _ in range(count):
        forms = [f"{name} {rng.choice(operators)} {choices()}" for name in "xyz"]
        yield build_grammar(read(section("Syntax", *forms), []))


def naive(grammar: Grammar, part: Part, text: str, verbatim: bool, raw: bool) -> tuple[str, str] | None:
    """The shape that `part` reads from the start of `text`, and the rest."""
    if part.is_keyword or part.text in BUILTIN_FORMS:
        found = re.match(part.text if part.is_keyword else BUILTIN_FORMS[part.text], text)
        return (found.group(), text[found.end() :]) if found else None
    form = grammar.forms[part.text]
    verbatim, raw = verbatim or form.operator == "//=", raw or form.token is not None
    for choice in form.choices:
        rest, shapes = text, []
        for inner in choice.parts:
            rest = rest.lstrip(" ") if form.operator == "::=" and not verbatim else rest
            if (step := naive(grammar, inner, rest, verbatim, raw)) is None:
                break
            shapes.append(step[0])
            rest = step[1]
        else:
            return "".join(shapes) if raw or len(shapes) == 1 else f"[{' '.join(shapes)}]", rest
    return None


def test_agrees_with_naive_ordered_choice() -> None:
    parsed = 0
    for grammar in random_grammars(600, ["::=", "::=", "~~=", "//=", "::= $", "//= $"]):
        rules = Rules(grammar, Dialect())
        for text in TEXTS if not grammar.left_recursive else ():
            found, tree = (
                naive(grammar, Part("x", False), text, False, False),
                Run(rules, text, {}, None).whole("x"),
            )
            assert (tree and shape(tree)) == (found[0] if found and not found[1].strip() else None), text
            parsed += tree is not None
    assert parsed > 1000


def test_left_recursion_ends_and_gives_a_tree_of_the_text() -> None:
    parsed = 0
    for grammar in random_grammars(200, ["::=", "::=", "~~=", "//=", "::= $"]):
        rules = Rules(grammar, Dialect())
        for text in TEXTS[::3] if grammar.left_recursive else ():
            if tree := Run(rules, text, {}, None).whole("x"):
                parsed += 1
                assert "".join(tree.tokens()).replace(" ", "") == text.replace(" ", "")
                for node in tree.subtrees():
                    slots = zip(node.children, node.constructor.slots, strict=True)
                    assert all(child.constructor in grammar.admits[slot] for child, slot in slots)
    assert parsed > 500
