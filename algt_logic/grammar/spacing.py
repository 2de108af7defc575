"""Where a grammar with lists or levels is printed without a space, as in `{a = 1}.f(x, y)`."""

from __future__ import annotations

from .drafts import HUGS_NEXT, SNUG, SPACED
from .forms import Grammar, fixed_text
from .trees import Constructor, Part

_CLOSERS = {"{": "}", "<": ">", "⟦": "⟧", "⟨": "⟩", "(": ")", "[": "]"}


def special_gaps(grammar: Grammar, constructor: Constructor) -> dict[int, str]:
    """The gaps that differ from the usual one, by the index of the part that they come before."""
    texts = [fixed_text(part) for part in constructor.written]
    # After an operand, a backslash is an operator and no lambda.
    spaced = {2: SPACED} if texts[:3] == [None, "\\", None] else {}
    return spaced | dict.fromkeys(_snug_parts(grammar, constructor.written, texts), SNUG)


def _snug_parts(grammar: Grammar, parts: tuple[Part, ...], texts: list[str | None]) -> set[int]:
    snug = set[int]()
    for index, text in enumerate(texts):
        if text in _CLOSERS and _CLOSERS[text] in texts[index:]:
            closer = texts.index(_CLOSERS[text], index)
            has_commas = closer == index + 2 and _is_separated(grammar, parts[index + 1])
            if index == 0 or has_commas:
                snug |= {index + 1, closer}
            if has_commas and text in "([<" and index and texts[index - 1] is None:
                snug.add(index)
        elif text == ";":
            snug.add(index)
    if texts[:3] == [None, ".", None]:
        snug |= {1, 2}
    if texts[0] in HUGS_NEXT and texts[1:3] == [None, "."]:
        snug.add(2)
    # A minus stays apart, or it would read as the sign of a number.
    if texts in (["~", None], ["!", None], ["¬", None], ["#", None], ["'", None]):
        snug.add(1)
    return snug


def _is_separated(grammar: Grammar, part: Part) -> bool:
    is_form = not part.is_keyword and part.text in grammar.forms
    return is_form and any(shape.separator == "," for shape in grammar.shapes_of(part.text))
