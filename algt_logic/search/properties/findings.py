"""What the test of a property has found, with the evidence for a counterexample."""

from __future__ import annotations

from collections import Counter
from functools import partial
from itertools import filterfalse
from typing import Literal, NamedTuple, TypeAlias

from ...compiler.backends.properties import with_alternative
from ...compiler.prolog import listed, struct
from ...compiler.steps import Do
from ...grammar.trees import Tree, has_holes
from ...spec.modes import flattened
from ...spec.typed import Judgement, Property
from ...support.limits import SHOWN_NODES
from ..derivations import Derivation, Question
from ..explain.negations import with_witness
from ..explain.reasons import Reason, Why
from ..explain.stops import Stop
from ..gaps import Gap, Left, decoded_gaps, extent, is_fair_sample
from ..runner import Bounds, Limit, StoppedError
from .trials import DOUBTFUL, Inputs, Subject, Trial, Verdict

Status: TypeAlias = Literal["passed", "counterexample", "inconclusive"]


class Counterexample(NamedTuple):
    """The inputs with their names and texts, the proofs of each premise, and why each alternative fails."""

    inputs: Inputs
    texts: dict[str, str]
    proofs: tuple[tuple[Derivation, ...], ...]
    failures: tuple[Why | Reason, ...]
    backward_only: tuple[str, ...] = ()
    """The relations of the alternatives that have rules which cannot run forwards."""
    contexts: tuple[tuple[str, Tree], ...] = ()
    """How the premises split a tree, in the instance that fails."""


class Dropped(NamedTuple):
    """An input that could not be checked, with its texts, and the gaps that say why."""

    inputs: Inputs
    texts: dict[str, str]
    gaps: tuple[Gap, ...]


class Finding(NamedTuple):
    """`verdicts` counts different inputs, and `used` has a bit for each of `counter_names`.

    `seed` is None for the user's own examples. `left_out` tells why there may be other inputs.
    """

    stated: Property
    seed: int | None
    verdicts: Counter[Verdict]
    used: int = 0
    counterexample: Counterexample | None = None
    dropped: Dropped | None = None
    left_out: tuple[Gap, ...] = (Gap(Left.ENOUGH),)
    needs_time: bool = False
    """Whether a search without a time would have given up earlier."""

    @property
    def repeating_options(self) -> dict[str, int]:
        """The options that give this finding again. The runs end that search, not the time."""
        options = {"seed": self.seed or 0, "runs": max(1, self.tried)}
        return (
            options | {"time": 3600} if self.needs_time and (self.counterexample or self.dropped) else options
        )

    @property
    def gaps(self) -> tuple[Gap, ...]:
        runaways = [Gap(Left.RUNAWAY)] if self.limited else []
        return (*self.left_out, *runaways, *(self.dropped.gaps if self.dropped else ()))

    @property
    def is_all(self) -> bool:
        """Whether every input that meets the premises was checked."""
        return extent(self.gaps) == "all"

    @property
    def limit(self) -> Limit | None:
        return next((gap.about for gap in self.left_out if isinstance(gap.about, Limit)), None)

    @property
    def status(self) -> Status:
        if self.counterexample:
            return "counterexample"
        return "passed" if self.verdicts["holds"] and is_fair_sample(self.gaps) else "inconclusive"

    @property
    def tried(self) -> int:
        return self.verdicts.total()

    @property
    def satisfied(self) -> int:
        return self.tried - self.verdicts["unmet"] - self.verdicts["runaway"] - self.verdicts["dropped"]

    @property
    def doubtful(self) -> int:
        return sum(self.verdicts[verdict] for verdict in DOUBTFUL)

    @property
    def limited(self) -> int:
        return self.verdicts["runaway"] + self.verdicts["undecided"]


def dropped(subject: Subject, trial: Trial) -> Dropped:
    texts = dict(zip(subject.stated.inputs, subject.texts(trial.inputs), strict=True))
    return Dropped(trial.inputs, texts, tuple(decoded_gaps(subject.bench.prover, trial.doubts)))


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
    decoded = partial(prover.decoder.premise, stated.premises)
    proofs = tuple(tuple(decoded(index, term) for term in own) for index, own in enumerate(replies))
    structure = prover.runner.structure
    owners = ((stated.name, None, with_alternative(structure, stated, index)) for index in range(len(stops)))
    stopped = [Stop(structure, owner, *reply[1:]) for owner, reply in zip(owners, stops, strict=True)]
    failures = tuple(_failure(subject, stop, bounds) for stop in stopped)
    contexts = tuple(stopped[0].contexts(len(stated.premises)))
    claimed = dict.fromkeys(
        one.relation for one in flattened(stated.alternatives) if isinstance(one, Judgement)
    )
    backward_only = () if structure.spec.is_paper else tuple(filterfalse(structure.runs_forwards, claimed))
    return Counterexample(inputs, texts, proofs, failures, backward_only, contexts)


def _failure(subject: Subject, stop: Stop, bounds: Bounds) -> Why | Reason:
    bench = subject.bench
    step, inputs = (
        stop.step,
        tuple(map(stop.tree, stop.step.inputs if stop.step.do in (Do.PROVE, Do.CALL) else ())),
    )
    if has_holes(inputs):
        subjects = bench.spec.relations if step.do is Do.PROVE else bench.spec.functions
        return stop.because("premise", question=Question(subjects[step.subject], inputs))
    if step.do is Do.PROVE:
        outcome = bench.prover.prove(bench.spec.relations[step.subject], inputs, bounds, 1)
        return bench.why(outcome.question, outcome.result, bounds)
    if step.do is Do.CALL:
        return bench.why(Question(bench.spec.functions[step.subject], inputs), None, bounds)
    return with_witness(bench.prover, stop.reason()[0], bounds)
