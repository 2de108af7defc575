"""Rewrites the manual's tables of builtins from their records. A test keeps the two alike."""

import re
from pathlib import Path

from algt_logic.spec.builtins import BUILTINS

DOCS = Path(__file__).resolve().parent.parent / "docs"
HEADER = "| Call | Result |\n| --- | --- |\n"
WITH_SEQUENCES = {
    "substitute": "| `!substitute(x ..., v ..., e)` | The same for all the names at once. "
    "The later of equal names wins, and unequal lengths fail. |\n"
}


def rows(with_binders: bool) -> str:
    chosen = [one for one in BUILTINS.values() if one.needs_binders == with_binders]
    return "".join(
        f"| `!{one.name}({one.usage})` | {one.summary} |\n{WITH_SEQUENCES.get(one.name, '')}"
        for one in chosen
    )


def pages() -> dict[Path, str]:
    """The text that each page should have."""
    others = ", ".join(f"`!{one.name}`" for one in BUILTINS.values() if one.needs_binders)
    tables = {
        DOCS / "language.md": f"{rows(False)}| {others} | See [Binders](binders.md) |\n",
        DOCS / "binders.md": rows(True),
    }
    texts = {}
    for page, table in tables.items():
        before, after = re.split(rf"{re.escape(HEADER)}(?:\|.*\n)*", page.read_text("utf-8"))
        texts[page] = before + HEADER + table + after
    return texts


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8")
