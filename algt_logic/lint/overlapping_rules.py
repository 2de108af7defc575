"""The warning overlapping-rules: two rules that are proved to give different outputs for one input."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from ..grammar.parser import Parser
from ..grammar.printer import Printer
from ..grammar.trees import Tree
from ..search.derivations import Derivation
from ..search.prover import Prover
from ..spec import typed
from ..support.errors import Diagnostic, warning
from .allowing import Allowances
from .domains.examples import size
from .domains.suspects import RulePair, rule_pairs, suspects

_CODE = "overlapping-rules"
_INFERENCES = 5_000
_LONGEST_OUTPUT = 200

_Witnesses = list[tuple[Derivation, Derivation]]


def overlapping_rules(spec: typed.Spec, prover: Prover) -> list[Diagnostic]:
    """A comment at either rule allows a pair. Raises EngineError if there is a need to prove, and no way."""
    allowances, printer = Allowances(spec), Printer(Parser(spec.grammar))
    allowed = {rule.number for rule in spec.rules if allowances.allows(_CODE, rule.span)}

    def is_wanted(pair: RulePair) -> bool:
        return pair[0].number not in allowed and pair[1].number not in allowed

    witnesses: dict[tuple[int, int], _Witnesses] = {}
    for first, second in _disagreements(spec, prover, filter(is_wanted, rule_pairs(spec))):
        if first.rule and second.rule and is_wanted((first.rule, second.rule)):
            witnesses.setdefault((first.rule.number, second.rule.number), []).append((first, second))
    return [_warning(spec, printer, numbers, found) for numbers, found in sorted(witnesses.items())]


def _disagreements(
    spec: typed.Spec, prover: Prover, pairs: Iterator[RulePair]
) -> Iterator[tuple[Derivation, Derivation]]:
    """Those on the smallest inputs first."""
    batches: dict[str, list[tuple[Tree, ...]]] = {}
    for symbol, inputs in suspects(spec, pairs):
        batches.setdefault(symbol, []).append(inputs)
    for symbol, batch in batches.items():
        batch.sort(key=lambda inputs: sum(map(size, inputs)))
        for divergence in filter(None, prover.divergences(spec.relations[symbol], batch, _INFERENCES)):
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
