"""A spec in each of the formats that `export` writes."""

from __future__ import annotations

import os

from ..render.notation import Notation
from ..search.workbench import Workbench
from ..support.errors import UsageError
from ..support.wording import one_of

TARGETS = ("prolog", "latex", "language", "dot", "svg")


def export_text(bench: Workbench, to: str, name: str | None = None, fragment: bool = False) -> str:
    """`name` names a Prolog module; without it, the spec's file does."""
    if to not in TARGETS:
        raise UsageError(f"cannot export to {to}; expected {one_of(TARGETS)}")
    if fragment and to != "latex":
        raise UsageError(f"only latex can be exported as a fragment, not {to}")
    if to == "prolog":
        from ..compiler.standalone.module import prolog_module

        return prolog_module(bench.prover.runner.structure, name or stem(bench.sources[0].name))
    if to == "latex":
        from ..render.latex.specs import spec_latex

        return spec_latex(Notation(bench), fragment)
    if to == "language":
        from ..spec.changes.writing import write_language
        from ..spec.loading import changed_file

        return write_language(changed_file(bench.sources, []))
    from ..render.svg.lattice import lattice_dot, lattice_svg

    return (lattice_dot if to == "dot" else lattice_svg)(bench.spec.grammar)


def stem(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0]
