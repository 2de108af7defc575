"""The parts of a spec's Prolog program, each compiled when it is first needed.

`forward` comes first in a module, or a variant of it: `counted`, or `brief`, whose proofs keep no premises.
`explain` and `backward` build on `forward`, and `testing` on `backward`.
"""

from __future__ import annotations

from collections.abc import Iterator

from .backends import tables
from .prolog import Clause, Struct, listed, struct
from .structure import Structure
from .writer import write_program, write_term

_TABLES = {"binder": 2, "name_kind": 1, "written": 2, "samples": 3, "keyword": 1, "plug child": 5}


def part_text(structure: Structure, part: str) -> tuple[str, str]:
    """The arguments of the `load` request that follow the module's name, and the clauses."""
    runtime, clauses, maybe_empty = _part(structure, part)
    defined = {clause.head.name for clause in clauses}
    empty = [struct("-", Struct(name), arity) for name, arity in maybe_empty.items() if name not in defined]
    needs = (listed(Struct(f"algt_{name}") for name in runtime), listed(empty))
    return ", ".join(map(write_term, needs)), write_program(clauses)


def _part(structure: Structure, part: str) -> tuple[list[str], list[Clause], dict[str, int]]:
    if part == "explain":
        from .backends.explaining import explaining_clauses

        return ["explain", "branches"], explaining_clauses(structure), {}
    if part == "backward":
        from .backends.relational import TABLE_ARITIES, Relational

        clauses = [*Relational(structure).program(), *tables.frames(structure.spec, structure.encoding)]
        return ["forms", "agenda", "query"], clauses, TABLE_ARITIES
    if part == "testing":
        from .backends.properties import property_clauses

        return ["testing"], property_clauses(structure), {"flat function": 1}
    from .backends.forward import forward_clauses

    runtime = ["memo", "forward", "builtins", *(["binders"] if structure.spec.binders else [])]
    clauses = forward_clauses(structure, counted=part == "counted", keeps_premises=part != "brief")
    return runtime, [*clauses, *_forward_tables(structure)], _TABLES


def _forward_tables(structure: Structure) -> Iterator[Clause]:
    spec, encoding = structure.spec, structure.encoding
    yield from tables.form_checks(spec, encoding)
    yield from tables.written_parts(spec, encoding)
    yield from tables.plug_clauses(spec, encoding)
    yield from tables.binders(spec, encoding)
    yield from tables.token_samples(spec, encoding)
