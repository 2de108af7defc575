"""Pieces of English that messages share."""

from __future__ import annotations

from collections.abc import Iterable

_LONGEST_WORD = 80


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is most likely a slip for."""
    from difflib import get_close_matches

    if len(word) > _LONGEST_WORD:
        return None
    by_folded = {candidate.casefold(): candidate for candidate in known if candidate != word}
    close = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.6)
    return by_folded[close[0]] if close else None


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A suggestion to append to a message; empty when nothing is near."""
    near = nearest(word, known)
    return "" if near is None else f"; did you mean {near}?"


def one_of(words: Iterable[str], conjunction: str = "or", most: int = 12) -> str:
    """Words as a phrase: `a, b or c`."""
    listed = list(dict.fromkeys(words))
    if len(listed) > most:
        listed[most - 1 :] = [f"{len(listed) - most + 1} more"]
    return f"{', '.join(listed[:-1])} {conjunction} {listed[-1]}" if len(listed) > 1 else "".join(listed)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def megabytes(size: float) -> str:
    return f"{size / (1 << 20):,.0f} MB"
