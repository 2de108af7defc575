"""The parts of a spec's Prolog program, each compiled when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, TypeAlias

from .backends import table_notes, tables
from .backends.builtin_calls import builtin_modules, builtin_values
from .backends.predicates import Owners
from .prolog import Clause, Struct, listed, struct
from .structure import Structure
from .writer import write_program, write_term

Part: TypeAlias = Literal["forward", "counted", "brief", "explain", "backward", "testing"]
"""`forward` comes first in a module, or a variant of it: `counted`, or `brief`, whose proofs keep no
premises. `explain` and `backward` build on `forward`, and `testing` on `backward`.
"""


def compile_part(structure: Structure, part: Part) -> tuple[str, Owners]:
    """What follows the module's name in a `load` request, and the owners of the part's predicates."""
    spec, encoding = structure.spec, structure.encoding
    match part:
        case "explain":
            from .backends.explaining import explaining_clauses

            clauses, owners = explaining_clauses(structure)
            return _load(["forward/algt_explain", "forward/algt_branches"], clauses, ()), owners
        case "backward":
            from .backends.relational import Relational

            clauses = [*Relational(structure).program(), *builtin_values(spec)]
            runtime = ["backward/algt_forms", "backward/algt_tasks", "backward/algt_query"]
            return _load(runtime, clauses, table_notes.BACKWARD), {}
        case "testing":
            from .backends.properties import property_clauses

            return _load(
                ["backward/algt_testing"], property_clauses(structure), [("flat function", 1, "")]
            ), {}
        case "forward" | "counted" | "brief":
            from .backends.forward import Forward

            forward = Forward(structure, counted=part == "counted", keeps_premises=part != "brief")
            clauses = [
                *forward.write(),
                *tables.form_checks(spec, encoding),
                *tables.plug_clauses(spec, encoding),
            ]
            clauses += tables.tree_facts(spec, encoding)
            runtime = [
                "forward/algt_memo",
                "forward/algt_forward",
                "forward/algt_requests",
                "core/algt_binders",
            ]
            maybe_empty = [*table_notes.FORWARD, ("plug child", 5, "")]
            return _load([*runtime, *builtin_modules(spec)], clauses, maybe_empty), forward.owners


def _load(runtime: Iterable[str], clauses: list[Clause], maybe_empty: Iterable[tuple[str, int, str]]) -> str:
    defined = {clause.head.name for clause in clauses}
    empty = [struct("-", Struct(name), arity) for name, arity, _ in maybe_empty if name not in defined]
    modules = listed(map(Struct, dict.fromkeys(runtime)))
    return f"{write_term(modules)}, {write_term(listed(empty))}).\n{write_program(clauses)}"
