"""Styled text, which every format shows in its own way."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..support.display import SYMBOL, VARIABLE, Run, printable, width


class Colour(NamedTuple):
    terminal: int
    rgb: str


COLOURS = {
    "keyword": Colour(35, "8F2A9E"),
    "type": Colour(36, "0B7285"),
    "constant": Colour(32, "22772F"),
    "identifier": Colour(34, "1C54B8"),
    "operator": Colour(33, "9A5B00"),
    "noise": Colour(90, "6A737D"),
    "error": Colour(31, "C1272D"),
}


def plain(text: str, style: str = "") -> list[Run]:
    return [Run(printable(text), style)]


def runs_width(runs: Iterable[Run]) -> int:
    return sum(width(run.text) for run in runs)


def merged(runs: Iterable[Run]) -> list[Run]:
    """The same text in fewer runs. A plain space goes with the colour before it."""
    groups: list[tuple[list[str], str]] = []
    for text, style in runs:
        last = groups[-1][1] if groups else None
        if (style == last and style != VARIABLE) or (text == " " and not style and last in COLOURS):
            groups[-1][0].append(text)
        elif text:
            groups.append(([text], style))
    return [Run("".join(texts), style) for texts, style in groups]


def wrapped(runs: Sequence[Run], columns: int) -> list[list[Run]]:
    """Lines of at most `columns`, broken before a relation's symbol, and after a space where there is one."""
    if runs_width(runs) <= columns:
        return [merged(runs)]
    middle = next((index for index, run in enumerate(runs) if index and run.style == SYMBOL), len(runs))
    sides = (runs[:middle], runs[middle:])
    if min(map(runs_width, sides)) <= columns // 4:
        return _filled(runs, columns)
    return [line for side in sides for line in _filled(side, columns)]


def _filled(runs: Sequence[Run], columns: int) -> list[list[Run]]:
    words: list[list[Run]] = [[]]
    for text, style in runs:
        for word in re.findall(r"[^ ]+ ?| ", text):
            words[-1].append(Run(word, style))
            if word.endswith(" "):
                words.append([])
    lines: list[list[Run]] = [[]]
    used = 0
    for together in words:
        fits = runs_width(together) <= columns
        for part in [together] if fits else [[Run(c, style)] for text, style in together for c in text]:
            size = runs_width(part)
            if used and used + size > columns:
                lines.append([])
                used = 0
            lines[-1] += part
            used += size
    return [merged(line) for line in lines]


def terminal_text(runs: Iterable[Run]) -> str:
    return "".join(
        f"\x1b[{COLOURS[style].terminal}m{text}\x1b[0m" if style in COLOURS else text for text, style in runs
    )


def terminal_width(text: str) -> int:
    """The columns that `terminal_text` takes."""
    return width(re.sub(r"\x1b\[\d+m", "", text) if "\x1b" in text else text)
