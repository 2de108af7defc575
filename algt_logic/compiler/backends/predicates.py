"""The predicates that the engine runs. Each name holds a space, so none is Prolog's own."""

from __future__ import annotations

from collections.abc import Iterable

from ...spec.typed import Spec
from ..prolog import Clause, Struct, Term


class Program:
    """`owners` has the rules and functions that a predicate runs. A stopped search is said to be in those."""

    def __init__(self, clauses: Iterable[Clause] = ()) -> None:
        self.clauses = list(clauses)
        self.owners: dict[str, tuple[str, ...]] = {}

    def add(self, head: Struct, *body: Term) -> None:
        self.clauses.append(Clause(head, body))


def relation_predicate(symbol: str, without: int | None = None) -> str:
    return f"prove {symbol}" if without is None else f"prove without {without}"


def direct_predicate(symbol: str, without: int | None = None) -> str:
    return f"direct {symbol}" if without is None else f"directly without {without}"


def closure_predicate(symbol: str) -> str:
    return f"moves of {symbol}"


def function_predicate(name: str) -> str:
    return f"function {name}"


def form_predicate(name: str) -> str:
    return f"form {name}"


def place_predicate(form: str) -> str:
    return f"place {form}"


def helper_predicate(name: str) -> str:
    return f"helper {name}"


def split_predicate(context: str) -> str:
    """The helper of a context, with a goal to call at each hole."""
    return f"split {context}"


def rule_predicate(numbers: Iterable[int]) -> str:
    """For one rule, or for the steps that several rules share."""
    return f"rule {','.join(map(str, numbers))}"


def function_owner(name: str) -> tuple[str]:
    return (f"{name}()",)


def counter_names(spec: Spec) -> list[tuple[str, int | None]]:
    """What counted code counts, in order: each rule by name, then each function with a clause index."""
    clauses = [
        (name, index) for name, function in spec.functions.items() for index in range(len(function.clauses))
    ]
    return [*((rule.name, None) for rule in spec.rules), *clauses]
