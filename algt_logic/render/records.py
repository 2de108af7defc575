"""Results as the data that `--format json` prints. No record nests deeply, however deep its subject."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ..grammar.trees import Kind
from ..search.derivations import Derivation
from ..support.errors import Diagnostic
from ..support.source import Span
from .notation import Notation

if TYPE_CHECKING:
    from ..grammar.forms import Grammar
    from ..grammar.outline import Placed

Record: TypeAlias = dict[str, Any]

_PROOF_CHARACTERS = 40_000_000
_SHORTEST_TERM = 12


def diagnostic_record(found: Diagnostic) -> Record:
    return {"severity": found.severity, "code": found.code, **_plain(found.span), "message": found.message}


def plain_record(fields: NamedTuple) -> Record:
    """An explanation, or another result that is all in words already."""
    record: Record = _plain(fields)
    return record


def result_record(proof: Derivation, notation: Notation) -> Record:
    assert proof.relation and proof.rule
    pairs = [(proof.arguments[index], proof.relation.forms[index]) for index in proof.relation.outputs]
    bracketed = [notation.term(*pair) for pair in pairs]
    outputs = [notation.printer.text_as_algt(*pair, notation.term(*pair)) for pair in pairs]
    record = {"outputs": outputs, "rule": proof.rule.name, "weight": proof.weight, "depth": proof.depth}
    return record if outputs == bracketed else record | {"bracketed_outputs": bracketed}


def proof_records(proof: Derivation, notation: Notation, whole: bool = False) -> list[Record]:
    """The nodes, the root first. All the terms of a deep proof would take quadratic room, so unless
    it is to be `whole`, each gets a share of a fixed budget; a node with a shortened term says so.
    """
    nodes = list(proof.nodes())
    indices = {id(node): index for index, node in enumerate(nodes)}
    share = _PROOF_CHARACTERS // (len(nodes) * (1 if len(nodes) < 2000 else 8))
    notation = notation.cut_at(None if whole else max(share, _SHORTEST_TERM))
    records = []
    for node in nodes:
        arguments = notation.arguments(node)
        record: Record = {
            "rule": node.rule and node.rule.name,
            "relation": node.relation and node.relation.symbol,
            "arguments": arguments,
            "conclusion": notation.conclusion(node, arguments),
            "premises": [indices[id(premise)] for premise in node.premises],
        }
        if notation.cuts(node):
            record["shortened"] = True
        records.append(record)
    return records


def tree_records(grammar: Grammar, root: Placed) -> list[Record]:
    """The nodes, the root first. A choice or a list has `parts`: its keywords, and its children's indices."""
    from ..grammar.outline import branches, node_name

    nodes = [root]
    records = []
    for placed in nodes:
        constructor = placed.tree.constructor
        record: Record = {"form": node_name(grammar, placed)}
        if constructor.kind is Kind.CHOICE:
            parts: list[str | int] = []
            for part in branches(grammar, placed):
                parts.append(part if isinstance(part, str) else len(nodes))
                nodes += [] if isinstance(part, str) else [part]
            record |= {"choice": 0 if constructor.is_list else constructor.choice, "parts": parts}
        else:
            record["text"] = placed.tree.text
        records.append(record)
    return records


def _plain(value: Any) -> Any:
    if isinstance(value, Span):
        return {"file": value.source.name, "line": value.line, "column": value.column}
    if hasattr(value, "_asdict"):
        return {name: _plain(field) for name, field in value._asdict().items()}
    return [_plain(item) for item in value] if isinstance(value, tuple) else value
