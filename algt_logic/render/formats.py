"""The formats in which proofs are drawn. Each is imported only when it is asked for."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from .notation import Notation

if TYPE_CHECKING:
    from .figures import Exhibit


class Picture(NamedTuple):
    """`module` has a `draw` like the one below. Unless a proof is to be whole, `shown_nodes` are drawn."""

    module: str
    shown_nodes: int

    def draw(self, exhibits: Sequence[Exhibit], notation: Notation, fragment: bool = False) -> str:
        text: str = import_module(self.module, __package__).draw(exhibits, notation, fragment)
        return text


PICTURES = {
    "latex": Picture(".latex.proofs", 200),
    "svg": Picture(".svg.proofs", 200),
    "html": Picture(".html.page", 20_000),
}
