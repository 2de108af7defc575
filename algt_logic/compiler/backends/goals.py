"""The goals for one step of a rule that runs forwards, on ground trees."""

from __future__ import annotations

from collections.abc import Sequence

from ...grammar.trees import Kind
from ...spec.builtins import BUILTINS
from ..prolog import ANY, FAIL, TRUE, Struct, Term, Var, folded, if_else, listed, struct, unify
from ..steps import Do, Lowered, Step
from ..structure import Structure
from .builtin_calls import builtin_goals
from .predicates import (
    form_predicate,
    function_predicate,
    helper_predicate,
    place_predicate,
    relation_predicate,
)
from .proofs import ProofTerm, goal_term, settle

GOAL, RESULT = Var("Goal"), Var("Result")
LOOPS = Var("Loops")
"""How many loops had been cut when a context search began."""


def step_goals(structure: Structure, step: Step, without: int | None = None) -> list[Term]:
    """A FOCUS step has no goals here: its caller writes the search."""
    match step.do:
        case Do.MATCH:
            return [unify(step.inputs[0], step.outputs[0])]
        case Do.SAME:
            return [Struct("==", step.inputs)]
        case Do.ALIKE:
            return [Struct("alike", step.inputs)]
        case Do.DIFFER | Do.UNLIKE:
            return [struct("\\+", Struct("==" if step.do is Do.DIFFER else "alike", step.inputs))]
        case Do.FIT:
            return [Struct(place_predicate(step.subject), step.inputs)]
        case Do.MEMBER:
            return [membership(structure, step.subject, step.inputs[0])]
        case Do.CALL:
            return [Struct(function_predicate(step.subject), step.terms)]
        case Do.PLUG:
            return [Struct("plug tree", (step.inputs[1], step.inputs[0], *step.terms[2:]))]
        case Do.BUILTIN:
            return builtin_goals(BUILTINS[step.subject], step.inputs, step.outputs[0])
        case Do.APPLY:
            return [Struct("builtin_value", (Struct(step.subject), *step.terms))]
        case Do.HELP:
            call = Struct(helper_predicate(step.subject), step.terms)
            return [call if step.is_choice else if_else([call], [TRUE], [FAIL])]
        case Do.FIRST:
            return [struct("in_order", step.outputs[0], Struct(helper_predicate(step.subject), step.terms))]
        case Do.NOT:
            return [struct("\\+", Struct(helper_predicate(step.subject), step.terms))]
        case Do.CLASH:
            return [struct("is divergent", goal_term(step.subject, step.inputs))]
        case Do.PROVE:
            found = candidates_variable(step)
            call = _premise_call(structure, step, found, without)
            return [call, settle(found, step.outputs[-1]), unpack(step)]
        case Do.NEED | Do.FOCUS:
            return [FAIL]


def unsorted_goals(structure: Structure, step: Step) -> list[Term] | None:
    """For a premise whose many results may come in any order, and more than once.

    None in a spec with binders, where sorting also picks the spelling of each result.
    """
    if step.do is not Do.PROVE or not step.is_choice or structure.spec.binders:
        return None
    found = candidates_variable(step)
    call = relation_call(structure, step.subject, step.inputs, found, None)
    return [call, struct("any candidate", found, step.outputs[-1]), unpack(step)]


def guess(owner: str, need: Step) -> Struct:
    """In ALGT's notation this fails, and notes the variable. In paper notation it hands the goal over."""
    return struct("needs guess", struct("unknown", Struct(owner), Struct(need.subject), need.span.line))


def _premise_call(structure: Structure, step: Step, found: Var, without: int | None) -> Struct:
    """The rule `without` is known to fail inside the hole, unless that failure came from a loop."""
    whole = relation_call(structure, step.subject, step.inputs, found, None)
    if without is None or step.is_choice:
        return relation_call(structure, step.subject, step.inputs, found, without)
    no_loop = if_else([struct("==", LOOPS, Struct("none"))], [TRUE], [struct("loops_cut", LOOPS)])
    return if_else([no_loop], [relation_call(structure, step.subject, step.inputs, found, without)], [whole])


def relation_call(
    structure: Structure, symbol: str, inputs: Sequence[Term], found: Term, without: int | None
) -> Struct:
    key = inputs[structure.principal(symbol)] if inputs else 0
    return struct(relation_predicate(symbol, without), key, goal_term(symbol, inputs), found)


def candidates_variable(step: Step) -> Var:
    return _beside(step.outputs[-1], "Candidates")


def size_of(proof: Term) -> tuple[Var, Var]:
    """The variables for the weight and the depth of a premise's proof."""
    return _beside(proof, "Weight"), _beside(proof, "Depth")


def unpack(step: Step) -> Struct:
    """Binds the outputs, weight and depth of a PROVE step whose proof is bound."""
    *outputs, proof = step.outputs
    weight, depth = size_of(proof)
    return unify(proof, ProofTerm(weight=weight, depth=depth, outputs=struct("out", *outputs)).term())


def conclude(rule: int, lowered: Lowered, keeps_premises: bool = True) -> list[Term]:
    """Binds RESULT to the proof of GOAL by a rule whose steps have all succeeded."""
    if lowered.proof_lists:
        whole = RESULT if keeps_premises else Var("Whole")
        made = struct("new_proof", rule, GOAL, listed(lowered.outputs), listed(lowered.proofs), whole)
        return (
            [made] if keeps_premises else [made, struct("with_premises", whole, struct("again", ANY), RESULT)]
        )
    proofs = [proof for proof in lowered.proofs if isinstance(proof, Var)]
    weight: Term = 1 + len(lowered.proofs) - len(proofs)
    depth: Term = 2 if lowered.proofs else 1
    goals: list[Term] = []
    if proofs:
        weights, depths = zip(*map(size_of, proofs), strict=True)
        total, deepest = folded("+", [*weights, weight]), folded("max", depths)
        weight, depth = Var("Weight"), Var("Depth")
        goals = [struct("is", weight, total), struct("is", depth, struct("+", deepest, 1))]
    premises = listed(lowered.proofs) if keeps_premises or not lowered.proofs else struct("again", ANY)
    proof = ProofTerm(rule, weight, depth, GOAL, struct("out", *lowered.outputs), premises).term()
    return [*goals, unify(RESULT, proof)]


def membership(structure: Structure, form: str, value: Term) -> Struct:
    is_number = [c.kind for c in structure.spec.grammar.members[form]] == [Kind.NUMBER]
    return struct("integer" if is_number and isinstance(value, Var) else form_predicate(form), value)


def always_fails(step: Step) -> bool:
    if step.builtin and step.do is Do.APPLY:
        return step.builtin.runs is None
    if step.builtin:
        return builtin_goals(step.builtin, step.inputs, step.outputs[0]) == [FAIL]
    return step.do is Do.NEED


def _beside(proof: Term, role: str) -> Var:
    assert isinstance(proof, Var)
    return Var(f"{role}{proof.name}")
