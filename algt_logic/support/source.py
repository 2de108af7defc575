"""Text as users save it, and places in that text."""

import codecs
import unicodedata
from functools import lru_cache
from typing import NamedTuple, Self

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BRIEF = 80
_LOOK_ALIKES = {0xA0: " ", 0x2007: " ", 0x202F: " ", 0xFEFF: None}


class Source(NamedTuple):
    """A named text. `first_line` is above 1 for a line taken out of a larger file."""

    name: str
    text: str
    first_line: int = 1

    def __repr__(self) -> str:
        return f"Source({self.name!r})"


class Span(NamedTuple):
    """The characters `start` up to `end` of a source."""

    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def single_spaced(self) -> str:
        return " ".join(self.text.split())

    @property
    def brief(self) -> str:
        """The text as a message quotes it: on one line, and cut if long."""
        text = self.single_spaced
        return text if len(text) <= _BRIEF else f"{text[: _BRIEF - 1]}…"

    @property
    def line(self) -> int:
        return self.source.first_line + self.source.text.count("\n", 0, self.start)

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def line_text(self) -> str:
        text = self.source.text
        end = text.find("\n", self.start)
        return text[self.start - self.column + 1 : len(text) if end < 0 else end]

    def commented_lines(self) -> dict[int, str]:
        """The lines that the span touches and the comment lines directly above them, by their index."""
        lines, first = _lines(self.source.text), self.line - self.source.first_line
        last = first + self.text.count("\n")
        while first and lines[first - 1].lstrip().startswith("#"):
            first -= 1
        return dict(enumerate(lines[first : last + 1], first))

    def to(self, last: Self) -> Self:
        return self._replace(end=last.end)

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}:{self.column}"


@lru_cache(maxsize=4)
def _lines(text: str) -> list[str]:
    return text.split("\n")


def normalise(text: str) -> str:
    """Remove the differences that editors introduce and readers cannot see."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", text.translate(_LOOK_ALIKES))


def encoding_of(data: bytes) -> str:
    """The Unicode encoding that the first bytes announce."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16: mostly-ASCII text has a zero in every other byte.
    head = data[:400]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros and zeros.count(0) * 2 > len(zeros):
            return encoding
    return "utf-8"
