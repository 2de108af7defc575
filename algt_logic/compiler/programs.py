"""The parts of a spec's Prolog program, each compiled when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, TypeAlias

from .backends import table_notes, tables
from .backends.builtin_calls import builtin_modules, builtin_values
from .backends.groups import group_facts
from .backends.predicates import Program
from .prolog import Struct, Var, listed, struct
from .structure import Structure
from .writer import write_program, write_term

Compiled: TypeAlias = tuple[str, dict[str, tuple[str, ...]]]
"""What follows the module's name in a `load` request, and the owners of the predicates."""
Part: TypeAlias = Literal[
    "forward", "counted", "brief", "direct", "spaces", "explain", "backward", "tables", "testing"
]
"""`forward` comes first in a module, or a variant of it: `counted`, or `brief`, whose proofs keep no
premises. `direct` has a module of its own. `spaces`, `explain` and `backward` build on `forward`, and
`tables` and `testing` on `backward`.
"""
_FORWARD_RUNTIME = (
    "forward/algt_memo",
    "forward/algt_forward",
    "forward/algt_handover",
    "forward/algt_requests",
)
_INSTANCES_RUNTIME = ("forward/algt_instances", "core/algt_proofs")
_EXPLAINING_RUNTIME = ("forward/algt_explain", "forward/algt_ways")
_BACKWARD_RUNTIME = ("backward/algt_forms", "backward/algt_tasks", "backward/algt_query")


def compile_part(structure: Structure, part: Part) -> Compiled:
    spec = structure.spec
    match part:
        case "explain":
            from .backends.explaining import explaining_program

            return _compiled(
                explaining_program(structure),
                _EXPLAINING_RUNTIME,
                {"is value": 1, "explained once failed": 1},
            )
        case "backward":
            from .backends.relational import Relational

            program = Program(Relational(structure).program())
            maybe_empty = table_notes.arities(table_notes.BACKWARD)
            del maybe_empty["builtin_value"]  # The forward part has it.
            return _compiled(program, _BACKWARD_RUNTIME, maybe_empty)
        case "tables":
            program, goal = Program(), Var("Goal")
            program.add(struct("has tables", goal), struct("call", goal))
            return _compiled(program, ["tables/algt_solving"], {})
        case "spaces":
            return _compiled(Program(), ["forward/algt_spaces"], {})
        case "testing":
            from .backends.properties import property_program

            maybe_empty = {
                "flat function": 1,
                "property claims": 4,
                "property branches": 1,
                "property steps": 4,
            }
            return _compiled(property_program(structure), ["backward/algt_testing"], maybe_empty)
        case "direct":
            from .backends.direct import Direct

            runtime = ["forward/algt_direct", *(_INSTANCES_RUNTIME if spec.is_paper else ())]
            return _with_tables(structure, Direct(structure), runtime)
        case "forward" | "counted" | "brief":
            from .backends.forward import Forward

            program = Forward(structure, counted=part == "counted", keeps_premises=part != "brief")
            program.clauses += group_facts(structure)
            runtime = [*_FORWARD_RUNTIME, *(_INSTANCES_RUNTIME if spec.is_paper or spec.has_many else ())]
            runtime += ["forward/algt_streams", "core/algt_candidates"] if spec.has_many else []
            if spec.has_many and part != "counted":
                from .backends.moves import Moves

                moves = Moves(structure, keeps_premises=part != "brief")
                program.clauses += moves.clauses
                program.owners |= moves.owners
                runtime += ["forward/algt_closures"] if moves.clauses else []
            return _with_tables(structure, program, runtime)


def _with_tables(structure: Structure, program: Program, runtime: Iterable[str]) -> Compiled:
    """A program that starts a module, with all that its steps and the builtins look up."""
    spec = structure.spec
    for table in (tables.form_checks, tables.plug_clauses, tables.tree_facts):
        program.clauses += table(spec, structure.encoding)
    program.clauses += builtin_values(spec, {})
    maybe_empty = table_notes.arities(table_notes.FORWARD) | {"plug child": 5, "builtin_value": 3}
    return _compiled(program, [*runtime, "core/algt_binders", *builtin_modules(spec)], maybe_empty)


def _compiled(program: Program, runtime: Iterable[str], maybe_empty: dict[str, int]) -> Compiled:
    defined = {clause.head.name for clause in program.clauses}
    empty = [struct("-", Struct(name), arity) for name, arity in maybe_empty.items() if name not in defined]
    needs = f"{write_term(listed(map(Struct, dict.fromkeys(runtime))))}, {write_term(listed(empty))}"
    return f"{needs}).\n{write_program(program.clauses)}", program.owners
