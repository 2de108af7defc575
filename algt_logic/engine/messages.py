"""Reads the flat replies of prolog/server/algt_wire.pl."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any, TypeAlias

Builders: TypeAlias = Callable[[str], Callable[[list[Any]], Any] | None]
"""For a functor, what builds a value from its arguments. None makes a tuple `(functor, *arguments)`."""

_NEGATIVE, _LIST, _REMEMBER, _ZERO = -1, -2, -3, -5


def read_message(text: str, builders: Builders = lambda _: None) -> Any:
    """The term in `text`. Atoms and strings become `str`."""
    written, codes = json.loads(text)
    symbols: list[tuple[int, Any, Any]] = []
    for arity, *characters in written:
        name = "".join(map(chr, characters))
        symbols.append((arity, name, builders(name)) if arity >= 0 else (0, int(name, 16), None))
    values: list[Any] = []
    remembered: list[Any] = []
    stream = iter(codes)
    for code in stream:
        if code >= 0:
            arity, name, build = symbols[code]
            if arity:
                arguments = values[-arity:]
                values[-arity:] = [build(arguments) if build else (name, *arguments)]
            else:
                values.append(name)
        elif code <= _ZERO:
            values.append(_ZERO - code)
        elif code == _NEGATIVE:
            values.append(next(stream))
        elif code == _LIST:
            start = len(values) - next(stream)
            values[start:] = [values[start:]]
        elif code == _REMEMBER:
            remembered.append(values[-1])
        else:
            values.append(remembered[next(stream)])
    return values[0]
