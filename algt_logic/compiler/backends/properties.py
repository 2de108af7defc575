"""The clauses that check a spec's properties, and that post their premises to a backward search.

They are described in algt_testing.pl, algt_trials.pl and algt_open_instances.pl, in prolog/backward/.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...spec.builtins import Formula
from ...spec.typed import Constant, Property
from ..prolog import ANY, Clause, Term, fact, listed, struct, variables
from ..steps import Do, Lowered, Role
from ..structure import Structure, guides
from .bodies import BodyWriter
from .explaining import known_at
from .predicates import Program
from .relational import Relational, mask


def property_program(structure: Structure) -> Program:
    writer, relational = BodyWriter(structure), Relational(structure)
    clauses: list[Clause] = []
    for number, stated in enumerate(structure.spec.properties):
        is_open = _is_open(structure, stated)
        clauses += _tasks(relational, number, stated) if is_open else _checks(writer, number, stated)
        clauses.append(fact("property alternatives", number, len(stated.alternatives)))
        clauses += _posts(relational, number, stated, is_open)
    return Program([*clauses, *writer.clauses, *_hints(relational)])


def with_alternative(structure: Structure, stated: Property, alternative: int) -> Lowered:
    """The premises and then one alternative, which sees their variables."""
    return structure.lowering.claim(stated, stated.premises, stated.alternatives[alternative])


def _is_open(structure: Structure, stated: Property) -> bool:
    """Whether it may come to an unknown, or to more results than can be listed."""
    claims = (with_alternative(structure, stated, index) for index in range(len(stated.alternatives)))
    steps = (
        structure.reached(step for claim in claims for step in claim.steps) if structure.spec.is_paper else ()
    )
    return any(step.do is Do.NEED or (step.do is Do.PROVE and step.is_choice) for step in steps)


def _known_after(premises: Lowered) -> Term:
    known = variables([*premises.inputs, *(term for step in premises.steps for term in step.outputs)])
    return listed(variable for variable in known if variable not in (*premises.proofs, *premises.proof_lists))


def _tasks(relational: Relational, number: int, stated: Property) -> Iterator[Clause]:
    premises = relational.structure.lowering.claim(stated, stated.premises)
    start, known = len(premises.steps), _known_after(premises)
    head = struct("property tasks", number, listed(premises.inputs), known, listed(premises.proofs))
    yield Clause(head, tuple(relational.goals(premises)))
    for alternative in range(len(stated.alternatives)):
        lowered = with_alternative(relational.structure, stated, alternative)
        goals = relational.goals(lowered)
        yield fact("property steps", number, alternative, start, len(goals) - 1)
        for stop in range(start, len(goals)):
            head = struct(
                "property prefix", number, alternative, known, stop, listed(known_at(lowered, stop))
            )
            yield Clause(head, tuple(goals[start:stop]))


def _checks(writer: BodyWriter, number: int, stated: Property) -> Iterator[Clause]:
    premises = writer.structure.lowering.claim(stated, stated.premises)
    start, name = len(premises.steps), f"property {number}"
    known, proofs = _known_after(premises), listed(premises.proofs)
    body = writer.goals(name, premises.inputs, premises.steps, [known, proofs], None, stated.name)
    yield Clause(struct("property premises", number, listed(premises.inputs), known, proofs), tuple(body))
    if premises.has_choice:
        yield fact("property branches", number)
    for alternative in range(len(stated.alternatives)):
        lowered = with_alternative(writer.structure, stated, alternative)
        body = writer.goals(f"{name} {alternative}", [known], lowered.steps[start:], (), None, stated.name)
        yield Clause(struct("property alternative", number, alternative, known), tuple(body))
        for stop in reversed(range(start, len(lowered.steps))):
            values = listed(known_at(lowered, stop))
            body = writer.goals(
                f"{name} {alternative} {stop}",
                [known],
                lowered.steps[start:stop],
                [values],
                None,
                stated.name,
            )
            yield Clause(struct("property reaches", number, alternative, known, stop, values), tuple(body))


def _posts(relational: Relational, number: int, stated: Property, is_open: bool) -> Iterator[Clause]:
    holes = listed(struct("-", ANY, mask(trees)) for trees in stated.inputs.values())
    yield fact("property holes", number, holes)
    structure = relational.structure
    given = structure.lowering.claim(stated, stated.premises)
    every = (with_alternative(structure, stated, index) for index in range(len(stated.alternatives)))
    claims = {
        index: claim
        for index, claim in enumerate(every)
        if is_open or any(step.do is Do.NEED for step in structure.reached(claim.steps[len(given.steps) :]))
    }
    for index, claim in claims.items():
        proofs = struct("each", listed(claim.proofs[len(given.proofs) :]))
        head = struct("property claims", number, index, _known_after(given), proofs)
        yield Clause(head, tuple(relational.goals(claim)[len(given.steps) :]))
    computes = _computes(structure, [given, *claims.values()])
    yield fact("property computes", number, struct("true" if computes else "false"))
    for guide, premises in guides(stated).items():
        lowered = structure.lowering.claim(stated, premises)
        goals: list[Term] = relational.goals(lowered)
        yield Clause(struct("property posts", number, struct(guide), listed(lowered.inputs)), tuple(goals))


def _computes(structure: Structure, posted: Iterable[Lowered]) -> bool:
    """Whether what is posted may come to arithmetic."""
    reached = structure.reached(step for lowered in posted for step in lowered.steps)
    return any(step.builtin and isinstance(step.builtin.runs, Formula) for step in reached)


def _hints(relational: Relational) -> Iterator[Clause]:
    """For prolog/backward/algt_random.pl: the calls that make no tree grow, and the numbers in the spec."""
    spec = relational.spec
    for name, function in spec.functions.items():
        if not relational.structure.cycle(Do.CALL, name):
            call = struct(relational.names.functions[name], *[ANY] * len(function.parameters))
            yield fact("flat function", call)
    for name, helper in relational.structure.helpers.items():
        steps = relational.structure.reached(step for clause in helper.clauses for step in clause.steps)
        is_over_trees = helper.role in (Role.SUBSET, Role.CONTEXT, Role.PLACED)
        if not is_over_trees and not any(step.do in (Do.PROVE, Do.CALL) for step in steps):
            count = len(helper.clauses[0].inputs) + len(helper.clauses[0].outputs)
            yield fact("flat function", struct(relational.names.helpers[name], *[ANY] * count))
    values = {term.tree.value for term in spec.terms() if isinstance(term, Constant)}
    yield fact("written numbers", listed(sorted(v for v in values if isinstance(v, int))))
