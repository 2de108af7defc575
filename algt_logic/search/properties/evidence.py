"""Why inputs are a counterexample: the proofs of the premises, and where each alternative stops."""

from __future__ import annotations

from typing import Any

from ...compiler.backends.explaining import known_at
from ...compiler.backends.properties import with_alternative
from ...compiler.lowering import Do
from ...compiler.prolog import listed, struct
from ...spec.typed import Judgement
from ...support.limits import SHOWN_NODES
from ..explain.model import Explanation
from ..explain.outcomes import of_limit
from ..explain.stops import Stop
from ..runner import Bounds, StoppedError
from .findings import Counterexample
from .trials import Inputs, Subject


def counterexample(subject: Subject, inputs: Inputs, bounds: Bounds) -> Counterexample:
    subject = Subject(subject.bench, subject.number)
    stated, prover = subject.stated, subject.bench.prover
    texts = dict(zip(stated.inputs, subject.texts(inputs), strict=True))
    terms, equations = prover.runner.encoding.encode(inputs)
    try:
        goal = struct("evidence", subject.number, listed(terms), SHOWN_NODES)
        _, replies, stops = subject.ask(goal, equations, bounds)
    except StoppedError as stop:
        return Counterexample(inputs, texts, (), (of_limit(stop.limit),) * len(stated.alternatives))
    proofs = tuple(
        prover.decoder.derivation(reply)
        if isinstance(premise, Judgement)
        else prover.decoder.condition(premise, reply)
        for premise, reply in zip(stated.premises, replies, strict=True)
    )
    failures = tuple(_failure(subject, index, stop, bounds) for index, stop in enumerate(stops))
    notes = dict.fromkeys(
        f"some rules behind {one.relation} cannot run forwards, and were taken as failed; query can use them"
        for one in stated.alternatives
        if isinstance(one, Judgement) and not prover.runner.structure.runs_forwards(one.relation)
    )
    return Counterexample(inputs, texts, proofs, failures, tuple(notes))


def _failure(subject: Subject, alternative: int, reply: Any, bounds: Bounds) -> Explanation:
    bench, runner = subject.bench, subject.bench.prover.runner
    _, index, values = reply
    lowered = with_alternative(runner.structure, subject.stated, alternative)
    known = dict(zip(known_at(lowered, index), map(runner.encoding.tree, values), strict=True))
    stop = Stop(runner.structure, bench.notation(200), subject.stated.name, lowered, index, known)
    step = stop.step
    if step.do is Do.PROVE:
        relation = bench.spec.relations[step.subject]
        return bench.why(bench.prover.prove(relation, [*map(stop.tree, step.inputs)], bounds, 1), bounds)
    if step.do is Do.CALL:
        return bench.why_no_value(step.subject, [*map(stop.tree, step.inputs)], None, bounds)
    reason = stop.reason()
    return Explanation(
        reason.cause, reason.message.removeprefix(f"the side condition of {subject.stated.name} is false: ")
    )
