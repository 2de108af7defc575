"""Reads a test that still waits for an unknown."""

from __future__ import annotations

from typing import Any

from ..compiler.backends.predicates import helper_predicate
from ..compiler.steps import Role
from .runner import Runner, Waiting


def decoded_waiting(runner: Runner, rule: Any, task: Any) -> Waiting:
    """A task as task_reply/2 in prolog/tables/algt_solving.pl sends it. No rule is an empty list."""
    owner, tree = rule or "", runner.encoding.tree
    match task:
        case ("differ" | "same" as kind, left, right):
            return Waiting(owner, kind, "", (tree(left), tree(right)))
        case ("call", name, arguments):
            return Waiting(owner, "call", name, tuple(map(tree, arguments)))
        case ("builtin", name):
            return Waiting(owner, "builtin", name)
        case ("helper", functor):
            helpers = runner.structure.helpers
            helper = next(one for name, one in helpers.items() if helper_predicate(name) == functor)
            if helper.role in (Role.SUBSET, Role.CONTEXT):
                return Waiting(
                    owner, "subset" if helper.role is Role.SUBSET else "context", helper.clauses[0].owner
                )
            return Waiting(owner, "written", helper.span.single_spaced)
        case _:
            return Waiting(owner, "other")
