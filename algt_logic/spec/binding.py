"""Which names a choice binds, and where."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..grammar.trees import Constructor


class Binding(NamedTuple):
    """The child at index `name` is a name of constructor `kind`, bound in the children at `scopes`."""

    name: int
    kind: Constructor
    scopes: tuple[int, ...]


def open_slots(constructor: Constructor, bindings: Iterable[Binding]) -> list[int]:
    names = {binding.name for binding in bindings}
    return [index for index in range(len(constructor.slots)) if index not in names]
