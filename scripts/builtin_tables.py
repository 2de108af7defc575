"""Rewrites the manual's tables of builtins from their records. A test keeps the two alike."""

import re
from pathlib import Path

from algt_logic.spec.builtins import BUILTINS

DOCS = Path(__file__).resolve().parent.parent / "docs"
HEADER = "| Call | Result |\n| --- | --- |\n"


def rows(with_binders: bool) -> str:
    chosen = [one for one in BUILTINS.values() if one.needs_binders == with_binders]
    return "".join(
        f"| `!{one.name}({usage})` | {summary} |\n"
        for one in chosen
        for usage, summary in filter(None, [(one.usage, one.summary), one.with_runs])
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
