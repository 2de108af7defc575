"""Proofs and candidates as Prolog terms. prolog/core/algt_proofs.pl and algt_candidates.pl describe them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..prolog import ANY, Struct, Term, if_else, struct, unify

PROOF = "proof"


class ProofTerm(NamedTuple):
    """The fields of a proof, in a clause that is being written or in a reply."""

    rule: Any = ANY
    weight: Any = ANY
    depth: Any = ANY
    goal: Any = ANY
    outputs: Any = ANY
    premises: Any = ANY

    def term(self) -> Struct:
        return Struct(PROOF, tuple(self))


def goal_term(symbol: str, inputs: Sequence[Term]) -> Struct:
    return struct("goal", Struct(symbol), *inputs)


def call_term(function: str, arguments: Sequence[Term]) -> Struct:
    return struct("call", Struct(function), *arguments)


def both(earlier: Term, later: Term) -> Struct:
    return struct("both", earlier, later)


def settle(candidates: Term, proof: Term) -> Struct:
    """Binds `proof` to a result of a premise. Under any policy a lone candidate is that, at no cost."""
    settled = struct("settled", candidates, proof)
    return if_else([unify(candidates, both(ANY, ANY))], [settled], [unify(proof, candidates)])
