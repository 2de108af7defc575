"""The warning overlapping-rules: two rules that are proved to give different outputs for one input."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from ..grammar.printer import Printer
from ..search.derivations import Derivation, Divergence
from ..search.runner import StoppedError
from ..spec import typed
from ..support.errors import Diagnostic, warning
from .domains.examples import size
from .domains.guesser import RulePair
from .domains.suspects import Suspect, rule_pairs, suspects
from .inspection import Inspection
from .unfinished import OUT_OF_STEPS, stopped

_CODE = "overlapping-rules"
_LONGEST_OUTPUT = 200
_STOPS_PER_PAIR = 2
_MOST_STOPS = 40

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
    for suspect in sorted(found, key=lambda suspect: sum(map(size, suspect.inputs))):
        batches.setdefault(suspect.relation, []).append(suspect)
    for symbol, batch in batches.items():
        witnesses: dict[tuple[int, int], _Witnesses] = {}
        with inspection.guard(f"({symbol})"):
            for divergence in _divergences(inspection, spec.relations[symbol], batch):
                for first, second in _disagreements(divergence):
                    if first.rule and second.rule and is_wanted((first.rule, second.rule)):
                        numbers = first.rule.number, second.rule.number
                        witnesses.setdefault(numbers, []).append((first, second))
            # A short search is silent on a goal that runs away, so each pair's smallest is run in full.
            for suspect in {s.rules: s for s in reversed(batch) if s.rules not in witnesses}.values():
                inspection.trials.prove(spec.relations[symbol], suspect.inputs)
        for numbers, proofs in sorted(witnesses.items()):
            with inspection.guard(f"({symbol})"):
                yield _warning(spec, inspection.printer, numbers, proofs)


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
    lines = [
        f"the rules {rules[0].name} and {rules[1].name} give different outputs, so {relation.symbol} is "
        "divergent; narrow a pattern or add a premise, so that only one applies",
        *([f"input: {written(proofs[0], relation.inputs, None)}"] if relation.inputs else []),
        *(
            f"{rule.name} gives {written(proof, relation.outputs, _LONGEST_OUTPUT)}"
            for rule, proof in zip(rules, proofs, strict=True)
        ),
    ]
    return warning(_CODE, "\n".join(lines), rules[1].span)
