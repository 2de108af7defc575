"""The names of the predicates that the engine runs. Each holds a space, so none is Prolog's own."""

from __future__ import annotations

from collections.abc import Iterable

from ...spec.typed import Spec


def relation_predicate(symbol: str, without: int | None = None) -> str:
    return f"prove {symbol}" if without is None else f"prove without {without}"


def function_predicate(name: str) -> str:
    return f"function {name}"


def form_predicate(name: str) -> str:
    return f"form {name}"


def rule_predicate(numbers: Iterable[int]) -> str:
    """For one rule, or for the steps that several rules share."""
    return f"rule {','.join(map(str, numbers))}"


def spec_names(spec: Spec, predicates: Iterable[str]) -> tuple[str, ...]:
    """The rules and functions that the given predicates belong to."""
    names: list[str] = []
    for predicate in predicates:
        kind, subject, *_ = [*predicate.split(" "), ""]
        if kind == "rule":
            names += [spec.rules[int(number)].name for number in subject.split(",")]
        elif kind == "either":
            names += spec_names(spec, predicate.removeprefix("either ").split(" or "))
        elif kind == "function":
            names.append(f"{subject}()")
    return tuple(dict.fromkeys(names))


def counter_names(spec: Spec) -> list[tuple[str, int | None]]:
    """What counted code counts, in order: each rule by name, then each function with a clause index."""
    clauses = [
        (name, index) for name, function in spec.functions.items() for index in range(len(function.clauses))
    ]
    return [*((rule.name, None) for rule in spec.rules), *clauses]
