"""Trees and judgements in the language's own syntax."""

from __future__ import annotations

from collections.abc import Sequence
from operator import add

from ..grammar.printer import Printer
from ..grammar.trees import Tree
from ..spec import typed
from .derivations import Claim, Derivation

UNKNOWN = "?"


class Notation:
    """Each term is cut after about `limit` characters."""

    def __init__(self, spec: typed.Spec, printer: Printer, limit: int | None = None) -> None:
        self.spec = spec
        self.printer = printer
        self.limit = limit
        self._texts: dict[tuple[int, str | None], tuple[Tree, str]] = {}

    def cut_at(self, limit: int | None) -> Notation:
        return Notation(self.spec, self.printer, limit)

    def term(self, tree: Tree, form: str | None = None) -> str:
        key = (id(tree), form)
        if key not in self._texts:
            # The tree is kept with its text, so that its id is not used again.
            self._texts[key] = tree, self.printer.text(tree, form, self.limit)
        return self._texts[key][1]

    def arguments(self, node: Derivation) -> list[str]:
        return list(map(self.term, node.arguments, argument_forms(node)))

    def conclusion(self, node: Derivation, arguments: Sequence[str] | None = None) -> str:
        """`arguments` saves work for a caller that has them already."""
        before, after = _text_around(node)
        return before + "".join(map(add, arguments or self.arguments(node), after))

    def claim(self, claim: Claim) -> str:
        pairs = zip(claim.arguments, claim.relation.forms, strict=True)
        return judgement(
            claim.relation.symbol, [self.term(tree, form) if tree else UNKNOWN for tree, form in pairs]
        )

    def call(self, function: str, arguments: Sequence[Tree]) -> str:
        return f"{function}({', '.join(map(self.term, arguments, self.spec.functions[function].parameters))})"


def judgement(symbol: str, arguments: Sequence[str]) -> str:
    before, after = _around(symbol, len(arguments))
    return before + "".join(text + gap for text, gap in zip(arguments, after, strict=True))


def argument_forms(node: Derivation) -> Sequence[str | None]:
    if node.relation:
        return node.relation.forms
    return [node.condition.form if node.condition else None] * len(node.arguments)


def conclusion_parts(node: Derivation) -> list[str | tuple[Tree, str | None]]:
    """What a node concludes: its trees, each with its form, and the text around them."""
    before, after = _text_around(node)
    parts: list[str | tuple[Tree, str | None]] = [before]
    for tree, form, gap in zip(node.arguments, argument_forms(node), after, strict=True):
        parts += [(tree, form), gap]
    return [part for part in parts if part]


def _text_around(node: Derivation) -> tuple[str, list[str]]:
    if node.relation:
        return _around(node.relation.symbol, len(node.arguments))
    return "", [f" : {node.condition.form}"] if isinstance(node.condition, typed.Membership) else [" = ", ""]


def _around(symbol: str, count: int) -> tuple[str, list[str]]:
    """The text before the first argument, and after each."""
    if count == 1:
        return f"({symbol}) ", [""]
    return "", [f" {symbol} ", *[", "] * (count - 2), ""]
