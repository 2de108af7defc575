"""The marked brackets, which can write the trees that a language itself cannot.

`⟨1 + 2⟩` only groups. With a label, the brackets also say what builds the tree: `⟨e.1: <1, 2>⟩` is choice 1
of `e`, and `⟨Number: -1⟩` and `⟨Identifier: "true"⟩` are leaves. A list is labelled as a whole, and
its elements have no separators: `⟨e*: ⟨f⟩ ⟨x⟩⟩`.
"""

from __future__ import annotations

import re

from .trees import Constructor, Kind

OPEN_MARK, CLOSE_MARK = "⟨", "⟩"
LABEL = re.compile(rf"{OPEN_MARK}[^\s:{OPEN_MARK}]+:")


def label(constructor: Constructor) -> str:
    """The opening bracket that names `constructor`. The empty list has that of the cell before it."""
    if constructor.is_list:
        return OPEN_MARK + re.sub(rf"[\s:{OPEN_MARK}]", "", constructor.form) + ":"
    choice = f".{constructor.choice}" if constructor.kind is Kind.CHOICE else ""
    return f"{OPEN_MARK}{constructor.form}{choice}:"
