"""How the direct clauses carry the weight and depth of a proof along.

A relation's predicate has these arguments, with the principal input first:

inputs..., Level, Lease, Weight0, Depth0, outputs..., Weight, Depth, Rule

The weight and the depth are those of the whole proof so far, and Level is the depth of this goal in it. So a
rule has nothing left to do after its last premise, and keeps no frame there once the other rules are ruled
out.
"""

from __future__ import annotations

from typing import NamedTuple

from ..prolog import ANY, NIL, Struct, Term, Terms, Var, folded, listed, numbered, struct
from ..steps import Do, Lowered
from .goals import size_of
from .proofs import ProofTerm


class Account(NamedTuple):
    """The arguments that follow the inputs."""

    level: Term = Var("Level")
    lease: Term = Var("Lease")
    weight: Term = Var("Weight0")
    depth: Term = Var("Depth0")


class Found(NamedTuple):
    """The last arguments."""

    outputs: Terms
    weight: Term = Var("Weight")
    depth: Term = Var("Depth")
    rule: Term = Var("Rule")

    @classmethod
    def new(cls, count: int, name: str = "") -> Found:
        return cls(
            numbered(f"{name}Output", count), *(Var(name + one) for one in ("Weight", "Depth", "Rule"))
        )

    @property
    def terms(self) -> list[Term]:
        return [*self.outputs, self.weight, self.depth, self.rule]

    @property
    def listed(self) -> list[Term]:
        return [listed(self.outputs), self.weight, self.depth, self.rule]

    @property
    def packed(self) -> Struct:
        return struct("found", self.weight, self.rule, self.depth, listed(self.outputs))


GIVEN = Account()
APART = Account(1, 0, 0, 0)
"""For a proof that is weighed by itself."""


def own_weight(lowered: Lowered, start: int) -> int:
    """That of the side conditions, and of the rule itself unless its shared steps have added that."""
    return int(start == 0) + sum(
        isinstance(proof, Struct) and proof.name == "side" for proof in lowered.proofs
    )


def weighing(lowered: Lowered, start: int, found: Found) -> list[Term]:
    """Adds the rule, and its premises from step `start` on, to the account."""
    sizes = [size_of(step.outputs[-1]) for step in lowered.steps[start:] if step.do is Do.PROVE]
    weights: list[Term] = [own_weight(lowered, start), *(weight for weight, _ in sizes)]
    depths: list[Term] = [int(own_weight(lowered, 0) > 1), *(depth for _, depth in sizes)]
    goals: list[Term] = []
    if lowered.proof_lists:
        lists, size = listed(struct("each", one) for one in lowered.proof_lists), size_of(Var("OfLists"))
        goals.append(struct("new_proof", 0, ANY, NIL, lists, ProofTerm(weight=size[0], depth=size[1]).term()))
        weights.append(struct("-", size[0], 1))
        depths.append(struct("-", size[1], 1))
    deepest = struct("max", GIVEN.depth, struct("+", GIVEN.level, folded("max", depths)))
    total = folded("+", [GIVEN.weight, *weights])
    return [*goals, struct("is", found.weight, total), struct("is", found.depth, deepest)]
