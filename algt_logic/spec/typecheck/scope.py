"""The variables of one clause, rule or property: what binds them, and the forms of their occurrences."""

from __future__ import annotations

from typing import NamedTuple

from ...grammar.forms import FormSet, Grammar
from ...support.errors import Diagnostic, error, warning
from ...support.source import Span


class Expected(NamedTuple):
    """What a place takes. `form` is None where any tree will do, or where an error left it unknown."""

    form: str | None
    trees: FormSet
    is_unknown: bool = False


class _Use(NamedTuple):
    name: str
    expected: Expected
    span: Span


class Scope:
    def __init__(self, grammar: Grammar, diagnostics: list[Diagnostic]) -> None:
        self._grammar = grammar
        self._diagnostics = diagnostics
        self._uses: list[_Use] = []
        self._settled = 0
        self._conflicted: set[str] = set()
        self._checked: dict[str, FormSet] = {}
        self.forms: dict[str, FormSet] = {}
        self.bound: set[str] = set()
        self.holes: dict[str, FormSet] = {}
        """For each context, the trees that may fill its hole."""

    def branch(self) -> Scope:
        """A copy, whose findings leave this scope as it is."""
        copy = Scope(self._grammar, self._diagnostics)
        copy._checked, copy.forms = dict(self._checked), dict(self.forms)
        copy.bound, copy.holes = set(self.bound), dict(self.holes)
        return copy

    def bind(self, name: str, expected: Expected, span: Span) -> None:
        self.bound.add(name)
        self.check(name, expected, span)

    def check(self, name: str, expected: Expected, span: Span) -> None:
        """Note an occurrence that only a tree of the expected form gets past."""
        self._narrow(name, expected, span)
        self._checked[name] = self._checked.get(name, expected.trees) & expected.trees

    def use(self, name: str, expected: Expected, span: Span) -> None:
        self._narrow(name, expected, span)
        self._uses.append(_Use(name, expected, span))

    def take_unbound(self) -> dict[str, Span]:
        """The variables used since the last call that nothing has bound. From here on they count as bound."""
        unbound: dict[str, Span] = {}
        for use in self._uses[self._settled :]:
            if use.name not in self.bound:
                unbound.setdefault(use.name, use.span)
        self._settled = len(self._uses)
        self.bound.update(unbound)
        return unbound

    def warn_of_loose_uses(self) -> None:
        for name, expected, span in self._uses:
            held = self._checked.get(name, frozenset())
            if expected.form and name not in self._conflicted and not held <= expected.trees:
                self._diagnostics.append(loose(self._grammar, name, held, expected, span))

    def _narrow(self, name: str, expected: Expected, span: Span) -> None:
        if expected.is_unknown:
            self._conflicted.add(name)
        before = self.forms.get(name, expected.trees)
        if before & expected.trees or not before or not expected.trees:
            self.forms[name] = before & expected.trees
        elif name not in self._conflicted:
            self._conflicted.add(name)
            here = expected.form or self._grammar.name_of(expected.trees)
            message = (
                f"{name} must be of form {here} here, but of form {self._grammar.name_of(before)} "
                "by its other uses, and no tree is both"
            )
            self._diagnostics.append(error("type-conflict", message, span))


def loose(grammar: Grammar, what: str, held: FormSet, expected: Expected, span: Span) -> Diagnostic:
    example = min(held - expected.trees)
    message = (
        f"{what} is of form {grammar.name_of(held)}, but {expected.form} is expected here; "
        f"it could be {example!r}, which does not fit"
    )
    return warning("loose-typing", message, span)
