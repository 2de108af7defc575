"""Quoted strings and numerals, as specs and programs write them."""

from __future__ import annotations

import re

STRING = r'"(?:[^"\\\n]|\\.)*"'
ESCAPES = {"n": "\n", "t": "\t", '"': '"', "\\": "\\"}
_QUOTED = {ord(character): "\\" + letter for letter, character in ESCAPES.items()}
_SAFE_DIGITS = 4000


def quote(text: str) -> str:
    return f'"{text.translate(_QUOTED)}"'


def unquote(quoted: str) -> str:
    return re.sub(r"\\(.)", lambda found: ESCAPES.get(found[1], found[0]), quoted[1:-1])


def read_integer(digits: str) -> int:
    """Like `int`, without Python's cap on the number of digits."""
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    if digits[0] == "-":
        return -read_integer(digits[1:])
    half = len(digits) // 2
    scale: int = 10**half
    return read_integer(digits[:-half]) * scale + read_integer(digits[-half:])


def write_integer(number: int) -> str:
    """Like `str`, without Python's cap on the number of digits."""
    if number.bit_length() <= 3 * _SAFE_DIGITS:
        return str(number)
    if number < 0:
        return "-" + write_integer(-number)
    half = number.bit_length() * 3 // 20
    high, low = divmod(number, 10**half)
    return write_integer(high) + write_integer(low).zfill(half)
