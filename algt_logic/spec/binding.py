"""Which names a choice binds, and where."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from ..grammar.trees import Constructor


class Step(NamedTuple):
    """From a tree of this `constructor` to its child at `slot`; a tree of another has nothing there.

    One that `repeats` goes from a list to each of its elements.
    """

    constructor: Constructor
    slot: int
    repeats: bool = False

    @property
    def form(self) -> str:
        return self.constructor.slots[self.slot]


Path: TypeAlias = tuple[Step, ...]


class Binding(NamedTuple):
    """Names of constructor `kind`, called `form`, stand at `path` and are bound in the trees at `regions`.

    With `holders`, the forms in which such a name can occur, it binds all of them below the path.
    It `fills` a child that holds nothing but its names.
    """

    kind: Constructor
    form: str
    path: Path
    regions: tuple[Path, ...]
    holders: frozenset[str] = frozenset()
    fills: bool = True

    @property
    def name(self) -> int:
        """The index of the child that holds the names."""
        return self.path[0].slot

    @property
    def scopes(self) -> tuple[int, ...]:
        """The indices of the children that hold the regions."""
        return tuple(sorted({region[0].slot for region in self.regions}))

    @property
    def scope_forms(self) -> tuple[str, ...]:
        return tuple(region[-1].form for region in self.regions)

    @property
    def is_flat(self) -> bool:
        """Whether one child is the name, and its regions are whole children."""
        return self.fills and not self.holders and all(len(path) == 1 for path in (self.path, *self.regions))


def open_slots(constructor: Constructor, bindings: Iterable[Binding]) -> list[int]:
    names = {binding.name for binding in bindings if binding.fills}
    return [index for index in range(len(constructor.slots)) if index not in names]


def paths_below(path: Path, constructor: Constructor, slot: int) -> Iterator[Path]:
    """What is left of a path in that child of a tree, if it leads there."""
    if path and path[0].constructor is constructor:
        if path[0].slot == slot:
            yield path[1:]
        elif path[0].repeats:
            yield path
