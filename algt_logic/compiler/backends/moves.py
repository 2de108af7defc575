"""The clauses for the moves of closures, which compiler/closures.py describes."""

from __future__ import annotations

from ..closures import Move, closure_moves
from ..prolog import ANY, CUT, Struct, Term, Var, numbered, struct, unify, variables
from ..steps import Step
from ..structure import Structure
from .bodies import BodyWriter
from .goals import GOAL, RESULT, always_fails, conclude, membership, unpack, unsorted_goals
from .predicates import closure_predicate
from .proofs import ProofTerm, goal_term

_MOVE = Var("Move")


class Moves(BodyWriter):
    """'closure move'(+Goal, ?Proved, -Move) gives ends(Proof, IsOnly), or Kind(Premise, Rest) at the cut of a
    rule. An `onward` has three more arguments: its rule, and the weight and depth of that without the
    premise.

    'closure rest'(+Rest, ?Proved, +Earlier, -Proof) goes on with the proof of that premise. `Proved` is the
    goal in the proof, which is left open so that it is not copied.
    """

    def __init__(self, structure: Structure, keeps_premises: bool) -> None:
        super().__init__(structure)
        self._keeps_premises = keeps_premises
        rules, every = structure.spec.rules, closure_moves(structure)
        for symbol, moves in every.items():
            name, forms = closure_predicate(symbol), structure.spec.relations[symbol].input_forms
            inputs = numbered("Input", len(forms))
            checks = [membership(structure, *pair) for pair in zip(forms, inputs, strict=True)]
            head = struct("closure move", goal_term(symbol, inputs), GOAL, _MOVE)
            self.add(head, CUT, *checks, struct(name, *inputs, GOAL, _MOVE))
            for rule, move in moves.items():
                self._write_rule(name, rule, move)
            asked = [
                structure.rules[r].conditions[m.cut].subject for r, m in moves.items() if m.kind == "asks"
            ]
            going_on = (
                r for one in (*asked, symbol) for r, move in every[one].items() if move.kind != "ends"
            )
            self.owners[name] = tuple(dict.fromkeys(rules[rule].name for rule in going_on))

    def step_goals(self, step: Step, without: int | None, owner: str) -> list[Term]:
        """The search sorts the results, and drops repeated ones, by itself."""
        return unsorted_goals(self.structure, step) or super().step_goals(step, without, owner)

    def _write_rule(self, name: str, rule: int, move: Move) -> None:
        lowered = self.structure.rules[rule]
        steps = lowered.steps
        ending = [] if any(map(always_fails, steps)) else conclude(rule, lowered, self._keeps_premises)
        if move.kind == "ends" or any(map(always_fails, steps[: move.cut])):
            body = [*self.goals(name, (), steps, (), None, lowered.owner), *ending]
            ends = struct("ends", RESULT, Struct("only" if move.is_only else "any"))
            self.add(struct(name, *lowered.inputs, GOAL, ends), *body)
            return
        premise = steps[move.cut]
        before = self.goals(name, (), steps[: move.cut], (), None, lowered.owner)
        after: list[Term] = [unpack(premise)]
        if move.is_transitive:
            second = goal_term(steps[1].subject, steps[1].inputs)
            last = struct("ends", steps[1].outputs[-1], ANY)
            after += [unify(Var("Second"), second), struct("closure move", *[Var("Second")] * 2, last)]
            after += [unpack(steps[1]), *ending]
        else:
            after += [*self.goals(name, (), steps[move.cut + 1 :], (), None, lowered.owner), *ending]
        needed = set(variables(after))
        rest = Struct(
            f"rest of {rule}", tuple(v for v in variables([*lowered.inputs, *before]) if v in needed)
        )
        asked = goal_term(premise.subject, premise.inputs)
        made = struct(move.kind, asked, rest)
        if move.kind == "onward":
            own = ProofTerm(weight=Var("OwnWeight"), depth=Var("OwnDepth"))
            before.append(struct("closure rest", rest, ANY, ProofTerm(weight=0, depth=0).term(), own.term()))
            made = struct(move.kind, asked, rest, rule, own.weight, own.depth)
        self.add(struct(name, *lowered.inputs, GOAL, made), *before)
        self.add(struct("closure rest", rest, GOAL, premise.outputs[-1], RESULT), *after)
