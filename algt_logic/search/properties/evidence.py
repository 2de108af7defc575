"""Why inputs are a counterexample: the proofs of the premises, and where each alternative stops."""

from __future__ import annotations

from typing import Any

from ...compiler.backends.properties import with_alternative
from ...compiler.lowering import Do
from ...compiler.prolog import listed, struct
from ...spec.typed import Judgement
from ...support.limits import SHOWN_NODES
from ..derivations import Question
from ..explain.reasons import Reason, Why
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
        return Counterexample(inputs, texts, (), (stop.limit,) * len(stated.alternatives))
    proofs = tuple(
        prover.decoder.derivation(reply)
        if isinstance(premise, Judgement)
        else prover.decoder.condition(premise, reply)
        for premise, reply in zip(stated.premises, replies, strict=True)
    )
    failures = tuple(_failure(subject, index, stop, bounds) for index, stop in enumerate(stops))
    claimed = dict.fromkeys(one.relation for one in stated.alternatives if isinstance(one, Judgement))
    backward_only = tuple(symbol for symbol in claimed if not prover.runner.structure.runs_forwards(symbol))
    return Counterexample(inputs, texts, proofs, failures, backward_only)


def _failure(subject: Subject, alternative: int, reply: Any, bounds: Bounds) -> Why | Reason:
    bench, structure = subject.bench, subject.bench.prover.runner.structure
    lowered = with_alternative(structure, subject.stated, alternative)
    stop = Stop(structure, subject.stated.name, None, lowered, *reply[1:])
    step, inputs = stop.step, tuple(map(stop.tree, stop.step.inputs))
    if step.do is Do.PROVE:
        outcome = bench.prover.prove(bench.spec.relations[step.subject], inputs, bounds, 1)
        return bench.why(outcome.question, outcome.result, bounds)
    if step.do is Do.CALL:
        return bench.why(Question(bench.spec.functions[step.subject], inputs), None, bounds)
    return stop.reason()[0]
