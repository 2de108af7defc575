"""Clause bodies that run forwards, with the predicates that search their contexts."""

from __future__ import annotations

from collections.abc import Sequence

from ..prolog import (
    FAIL,
    NIL,
    TRUE,
    Term,
    Terms,
    Var,
    conjunction,
    if_else,
    listed,
    numbered,
    struct,
    unify,
    variables,
)
from ..steps import Do, Role, Step
from ..structure import Structure
from .goals import LOOPS, always_fails, guess, step_goals
from .predicates import Program, split_predicate


class BodyWriter(Program):
    def __init__(self, structure: Structure) -> None:
        super().__init__()
        self.structure = structure

    def goals(
        self,
        name: str,
        before: Terms,
        steps: Sequence[Step],
        after: Terms,
        rule: int | None = None,
        owner: str = "",
    ) -> list[Term]:
        """The goals for `steps`, which stand between the terms `before` and `after` in predicate `name`."""
        goals: list[Term] = []
        shortcut = None if rule is None else self.structure.searched_before(rule)
        steps = steps[: next((index + 1 for index, step in enumerate(steps) if always_fails(step)), None)]
        for index, step in enumerate(steps):
            if step.do is Do.FOCUS:
                (tree,), (path, hole) = step.inputs, step.outputs
                goals += self.before_shortcut() if shortcut in steps and not step.is_choice else []
                for helper in ("hole", "below", "at"):
                    self.owners[f"{name} {helper}"] = self.owners.get(name, ())
                known = [*before, *goals]
                inside = self.goals(
                    f"{name} hole", [*known, path, hole], steps[index + 1 :], after, rule, owner
                )
                needed = {*variables([*known, *after]), path}
                shared = struct("shared", *(v for v in variables([hole, *inside]) if v in needed))
                self._write_search(name, step.is_choice)
                if step.is_choice or not any(later.is_choice for later in steps[index:]):
                    self.add(struct(f"{name} hole", hole, shared), *inside)
                    return [*goals, struct(f"{name} below", tree, shared, path)]
                # The first hole counts, with all the instances that it has.
                instance, every = struct(f"{name} instance in", hole, shared), Var("Instances")
                self.add(instance, *inside)
                both = struct("-", shared, every)
                self.add(struct(f"{name} hole", hole, both), struct("all instances", shared, instance, every))
                goals.append(struct(f"{name} below", tree, both, path))
                return [*goals, struct("one instance", shared, every)]
            if self.is_split(step) and steps[index + 1 :]:
                inside = self.goals(name, [*before, *goals], steps[index + 1 :], after, rule, owner)
                then = struct(f"{name} inside {len(self.clauses)}", struct("shared", *variables(inside)))
                self.owners[then.name] = self.owners.get(name, ())
                self.add(then, *inside)
                return [*goals, struct(split_predicate(step.subject), *step.terms, then)]
            if not self._is_checked_by(step, steps[index + 1 : index + 2]):
                goals += self.step_goals(step, rule if step == shortcut else None, owner)
        return goals

    def is_split(self, step: Step) -> bool:
        """Whether it takes each hole of a context. The steps after it run inside the search, at the hole,
        since each solution would otherwise climb out of it, which takes time in the depth of that hole.
        """
        return (
            step.do is Do.HELP
            and step.is_choice
            and self.structure.helpers[step.subject].role is Role.CONTEXT
        )

    def step_goals(self, step: Step, without: int | None, owner: str) -> list[Term]:
        return [guess(owner, step)] if step.do is Do.NEED else step_goals(self.structure, step, without)

    def before_shortcut(self) -> list[Term]:
        """What a rule must note before it searches a context in the way of `Structure.searched_before`."""
        return [struct("loops_cut", LOOPS)]

    def _is_checked_by(self, step: Step, following: Sequence[Step]) -> bool:
        """Whether a form check is repeated by the relation that the value goes to next."""
        if step.do is not Do.MEMBER or not following or following[0].do is not Do.PROVE:
            return False
        spec = self.structure.spec
        pairs = zip(following[0].inputs, spec.relations[following[0].subject].input_forms, strict=True)
        members = spec.grammar.members
        return any(term == step.inputs[0] and members[form] <= members[step.subject] for term, form in pairs)

    def _write_search(self, name: str, takes_all: bool) -> None:
        """Proper subtrees, left to right, children first. The test runs inside, so no solution climbs out.

        The path is bound on the way down, as a premise may fill the context.
        """

        def either(first: Terms, second: Terms) -> Term:
            if takes_all:
                return struct(";", conjunction(first), conjunction(second))
            return if_else(first, [TRUE], second)

        tree, shared, path, index = Var("Tree"), Var("Shared"), Var("Path"), Var("Index")
        for constructor in self.structure.spec.grammar.constructors:
            children = numbered("Child", len(constructor.slots))
            search: list[Term] = []
            for slot in reversed(self.structure.spec.open_slots(constructor)):
                visit, chosen = struct(f"{name} at", children[slot], shared, path), unify(index, slot + 1)
                search = [either([chosen, visit], search)] if search else [chosen, visit]
            if search:
                node = self.structure.encoding.node(constructor, children)
                self.add(struct(f"{name} below", node, shared, listed([index], path)), *search)
        if not any(map(self.structure.spec.open_slots, self.structure.spec.grammar.constructors)):
            self.add(struct(f"{name} below", tree, shared, path), FAIL)
        below = [struct("compound", tree), struct(f"{name} below", tree, shared, path)]
        here = [unify(path, NIL), struct(f"{name} hole", tree, shared)]
        self.add(struct(f"{name} at", tree, shared, path), either(below, here))
