"""Findings as text and as JSON."""

from __future__ import annotations

from collections.abc import Mapping
from textwrap import indent

from ..compiler.backends.predicates import counter_names
from ..search.properties.findings import Counterexample, Dropped, Finding
from ..spec.typed import Spec
from ..support.display import printable
from ..support.wording import counted
from .explanation_text import explanation_text
from .explanations import explanation_of
from .gaps import gap_rules, gap_text
from .limits import limit_text
from .notation import Notation, owner_name
from .records import Record, plain_record, proof_records
from .text import proof_text


def finding_text(finding: Finding, notation: Notation, columns: int, repeat: str | None) -> str:
    """`repeat` is the command or call that gives the same finding."""
    lines = [printable(f"{finding.stated.name}: {finding.status}; {_summary(finding)}")]
    if finding.limit:
        lines.append(printable(f"  some inputs were given up: {limit_text(finding.limit, notation)}"))
    if finding.counterexample:
        lines += _counterexample_lines(finding, finding.counterexample, notation, columns)
    elif finding.dropped:
        lines += _dropped_lines(finding.dropped, notation)
    if repeat and finding.status != "passed":
        lines += [
            *([""] if finding.counterexample or finding.dropped else []),
            printable(f"Repeat with: {repeat}"),
        ]
    return "\n".join(lines)


def finding_record(finding: Finding, notation: Notation, coverage: bool) -> Record:
    found = finding.counterexample
    record: Record = {
        "property": finding.stated.name,
        "status": finding.status,
        "tried": finding.tried,
        "satisfied": finding.satisfied,
        "limited": finding.limited,
        "dropped": finding.doubtful,
        "exhaustive": finding.is_all,
        "seed": finding.seed,
        "counterexample": found.texts if found else None,
    }
    if dropped := finding.dropped:
        record["smallest_dropped"] = {
            "inputs": dropped.texts,
            "rules": list(dict.fromkeys(name for gap in dropped.gaps for name in gap_rules(gap))),
            "reasons": [gap_text(gap, notation) for gap in dropped.gaps],
        }
    if coverage:
        record["unused"] = unused(notation.spec, finding.used)
    if found and found.contexts:
        record["contexts"] = {name: notation.term(tree) for name, tree in found.contexts}
    if found:
        record["premises"] = [proof_records(proof, notation) for own in found.proofs for proof in own]
        record["alternatives"] = [plain_record(explanation_of(why, notation)) for why in found.failures]
    return record


def unused(spec: Spec, used: int) -> list[str]:
    """The rules and function clauses that have no bit in `used`, each with its line."""
    spans = [rule.span for rule in spec.rules] + [c.span for f in spec.functions.values() for c in f.clauses]
    counters = enumerate(zip(counter_names(spec), spans, strict=True))
    return [
        f"{owner_name(*owner)} (line {span.line})" for bit, (owner, span) in counters if not used >> bit & 1
    ]


def coverage_text(spec: Spec, used: int) -> str:
    missed, total = unused(spec, used), len(counter_names(spec))
    head = f"Coverage: {total - len(missed)} of {total} rules and function clauses were used"
    return "\n".join(
        [head + (". Never used:" if missed else "."), *(printable(f"  {one}") for one in missed)]
    )


def _summary(finding: Finding) -> str:
    tried = counted(finding.tried, "example" if finding.seed is None else "input")
    parts = [f"{finding.satisfied:,} of {tried} met the premises"]
    if not finding.stated.premises:
        parts = [f"tried {tried}"]
    if finding.is_all and not finding.tried:
        parts = ["no input meets the premises"]
    elif finding.is_all:
        parts.append("no other does" if finding.stated.premises else "there are no others")
    if finding.verdicts["refuted"] > 1:
        parts.append(f"{finding.verdicts['refuted']:,} failed")
    if finding.doubtful:
        parts.append(f"{finding.doubtful:,} could not be checked")
    if finding.limited:
        parts.append(f"{finding.limited:,} reached a limit")
    return ", ".join(parts) + ("" if finding.seed is None else f" (seed {finding.seed})")


def _input_lines(texts: Mapping[str, str]) -> list[str]:
    return [printable(f"  {name} = {text}") for name, text in texts.items()]


def _dropped_lines(dropped: Dropped, notation: Notation) -> list[str]:
    inputs = [*_input_lines(dropped.texts), ""] if dropped.texts else []
    reasons = [printable(f"  {gap_text(gap, notation)}") for gap in dropped.gaps]
    return ["", *inputs, "This could not be checked, and may be a counterexample:", *reasons]


def _counterexample_lines(
    finding: Finding, found: Counterexample, notation: Notation, columns: int
) -> list[str]:
    contexts = {name: notation.term(tree) for name, tree in found.contexts}
    blocks = ["\n".join(_input_lines(found.texts | contexts))]
    for premise, proofs in zip(finding.stated.premises, found.proofs, strict=False):
        shown = indent("\n\n".join(proof_text(proof, notation, columns - 2) for proof in proofs), "  ")
        how = f":\n{shown}" if proofs else ", as its sequences are empty"
        blocks.append(f"The premise `{printable(premise.span.brief)}` holds{how}")
    role = "alternative" if len(found.failures) > 1 else "conclusion"
    for alternative, why in zip(finding.stated.alternatives, found.failures, strict=True):
        failure = explanation_of(why, notation)
        how = "fails through divergence" if failure.cause == "divergent" else "fails"
        shown = indent(explanation_text(failure), "  ")
        blocks.append(f"The {role} `{printable(alternative.span.brief)}` {how}:\n{shown}")
    note = "Note: some rules behind {} cannot run forwards; they give no derivation either"
    blocks += [printable(note.format(symbol)) for symbol in found.backward_only]
    return [line for block in blocks if block for line in ("", block)]
