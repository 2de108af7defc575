"""The marked brackets, which can write the trees that a language itself cannot.

`⟨1 + 2⟩` only groups. With a label, the brackets also say what builds the tree: `⟨e.1: <1, 2>⟩` is choice 1
of `e`, and `⟨Number: -1⟩` and `⟨Identifier: "true"⟩` are leaves.
"""

from __future__ import annotations

import re

from .trees import Constructor, Kind

OPEN_MARK, CLOSE_MARK = "⟨", "⟩"
LABEL = re.compile(rf"{OPEN_MARK}[^\s:{OPEN_MARK}]+:")


def label(constructor: Constructor) -> str:
    """The opening bracket that names `constructor`."""
    choice = f".{constructor.choice}" if constructor.kind is Kind.CHOICE else ""
    return f"{OPEN_MARK}{constructor.form}{choice}:"
