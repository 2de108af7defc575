"""The warning overlapping-rules: two rules that are proved to give different outputs for one input.

In paper notation they may be one rule. If they differ in how they split a term, the context is to blame.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from ..grammar.printer import Printer
from ..search.derivations import Derivation, Divergence
from ..search.runner import StoppedError
from ..spec import typed
from ..support.errors import Diagnostic, warning
from .ambiguous_contexts import fork_warnings
from .domains.examples import size
from .domains.guesser import RulePair
from .domains.suspects import Suspect, contexts_in, rule_pairs, split_suspects, suspects
from .forks import Fork, proved_fork
from .inspection import Inspection
from .unfinished import OUT_OF_STEPS, stopped

_CODE = "overlapping-rules"
_LONGEST_OUTPUT = 200
_STOPS_PER_PAIR = 2
_MOST_STOPS = 40
_NODES = 40
_LOOKS_PER_PAIR = 12
"""Rules with lists and contexts may disagree in thousands of ways. The smallest inputs come first."""

_Witnesses = list[tuple[Derivation, Derivation]]


def overlapping_rules(inspection: Inspection) -> Iterator[Diagnostic]:
    """A comment at either rule allows a pair."""
    spec = inspection.spec
    allowed = {rule.number for rule in spec.rules if inspection.allowances.allows(_CODE, rule.span)}

    def is_wanted(pair: RulePair) -> bool:
        return pair[0].number not in allowed and pair[1].number not in allowed

    found, unexamined = suspects(spec, filter(is_wanted, rule_pairs(spec)))
    for symbol in unexamined:
        inspection.leave(f"({symbol})", OUT_OF_STEPS)
    batches: dict[str, list[Suspect]] = {}
    for suspect in sorted(
        [*found, *split_suspects(spec)], key=lambda suspect: sum(map(size, suspect.inputs))
    ):
        batches.setdefault(suspect.relation, []).append(suspect)
    forks: list[Fork] = []
    looks: Counter[tuple[int, int]] = Counter()
    for symbol, batch in batches.items():
        witnesses: dict[tuple[int, int], _Witnesses] = {}
        with inspection.guard(f"({symbol})"):
            for divergence in _divergences(inspection, spec.relations[symbol], batch):
                for first, second in _disagreements(_with_premises(inspection, divergence)):
                    assert first.rule
                    assert second.rule
                    numbers = first.rule.number, second.rule.number
                    looks[numbers] += (may_fork := _share_a_context(spec, first, second))
                    if looks[numbers] > _LOOKS_PER_PAIR:
                        continue
                    if may_fork and (fork := proved_fork(spec, first, second)):
                        forks.append(fork)
                    elif is_wanted((first.rule, second.rule)):
                        witnesses.setdefault(numbers, []).append((first, second))
            # A short search is silent on a goal that runs away, so each pair's smallest is run in full.
            for suspect in {s.rules: s for s in reversed(batch) if s.rules not in witnesses}.values():
                inspection.trials.prove(spec.relations[symbol], suspect.inputs)
        for numbers, proofs in sorted(witnesses.items()):
            with inspection.guard(f"({symbol})"):
                yield _warning(spec, inspection.printer, numbers, proofs)
    yield from fork_warnings(inspection, forks)


def _share_a_context(spec: typed.Spec, *proofs: Derivation) -> bool:
    return bool(set.intersection(*(contexts_in(spec, proof.rule.sorts) for proof in proofs if proof.rule)))


def _with_premises(inspection: Inspection, divergence: Divergence) -> Divergence:
    """Only its premises may tell where a rule had its hole."""
    spec, first = inspection.spec, divergence.candidates[0]
    if not first.relation or not any(_share_a_context(spec, *pair) for pair in _disagreements(divergence)):
        return divergence
    return divergence._replace(candidates=inspection.trials.prove(first.relation, first.inputs, _NODES))


def _divergences(
    inspection: Inspection, relation: typed.Relation, batch: Sequence[Suspect]
) -> Iterator[Divergence]:
    """All goals go in one request. If that meets a limit they go one by one, so that few are lost."""
    with suppress(StoppedError):
        yield from inspection.trials.divergences(relation, [suspect.inputs for suspect in batch])
        return
    stops: list[tuple[int, int]] = []
    for suspect in batch:
        if stops.count(suspect.rules) < _STOPS_PER_PAIR and len(stops) < _MOST_STOPS:
            try:
                yield from inspection.trials.divergences(relation, [suspect.inputs])
            except StoppedError as stop:
                stops.append(suspect.rules)
                inspection.leave(f"({relation.symbol})", stopped(stop))


def _disagreements(divergence: Divergence) -> Iterator[tuple[Derivation, Derivation]]:
    grouped = zip(divergence.candidates, divergence.groups, strict=True)
    for (first, group), (second, other_group) in combinations(grouped, 2):
        if group != other_group:
            yield first, second


def _warning(spec: typed.Spec, printer: Printer, numbers: tuple[int, int], found: _Witnesses) -> Diagnostic:
    rules = [spec.rules[number] for number in numbers]
    relation = spec.relations[rules[0].conclusion.relation]

    def written(proof: Derivation, indices: tuple[int, ...], limit: int | None) -> str:
        return ", ".join(printer.text(proof.arguments[i], relation.forms[i], limit) for i in indices)

    def can_be_typed_in(proofs: tuple[Derivation, Derivation]) -> bool:
        return all(map(printer.parses_back, proofs[0].inputs, relation.input_forms))

    proofs = next(filter(can_be_typed_in, found), found[0])
    fault = (
        f"the rule {rules[0].name} applies in two ways with"
        if rules[0] is rules[1]
        else f"the rules {rules[0].name} and {rules[1].name} give"
    )
    lines = [
        f"{fault} different outputs, so {relation.symbol} is "
        "divergent; narrow a pattern or add a premise, so that only one applies",
        *([f"input: {written(proofs[0], relation.inputs, None)}"] if relation.inputs else []),
        *(
            f"{rule.name} gives {written(proof, relation.outputs, _LONGEST_OUTPUT)}"
            for rule, proof in zip(rules, proofs, strict=True)
        ),
    ]
    return warning(_CODE, "\n".join(lines), rules[1].span)
