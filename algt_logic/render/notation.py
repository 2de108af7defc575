"""Trees and judgements in the language's own syntax, and the words for rules."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from operator import add

from ..grammar.trees import Tree
from ..search.derivations import Derivation, Question
from ..search.workbench import Workbench
from ..spec import typed
from ..spec.operands import operand_gaps

UNKNOWN = "?"


class Notation:
    """Each term is cut after about `limit` characters. It keeps what it prints, so each task has one."""

    def __init__(self, bench: Workbench, limit: int | None = None) -> None:
        self._bench = bench
        self.spec = bench.spec
        self.printer = bench.printer
        self.limit = limit
        self._texts: dict[tuple[int, str | None], tuple[Tree, str, bool]] = {}

    def cut_at(self, limit: int | None) -> Notation:
        return Notation(self._bench, limit)

    def term(self, tree: Tree, form: str | None = None) -> str:
        return self._printed(tree, form)[1]

    def cuts(self, node: Derivation) -> bool:
        """Whether the limit takes the end off one of the node's terms."""
        return any(is_cut for _, _, is_cut in map(self._printed, node.arguments, node.forms))

    def _printed(self, tree: Tree, form: str | None) -> tuple[Tree, str, bool]:
        key = (id(tree), form)
        if key not in self._texts:
            # The tree is kept with its text, so that its id is not used again.
            self._texts[key] = tree, *self.printer.cut_text(tree, form, self.limit)
        return self._texts[key]

    def arguments(self, node: Derivation) -> list[str]:
        return list(map(self.term, node.arguments, node.forms))

    def conclusion(self, node: Derivation, arguments: Sequence[str] | None = None) -> str:
        """`arguments` saves work for a caller that has them already."""
        before, *after = self._gaps(node)
        return before + "".join(map(add, arguments or self.arguments(node), after))

    def conclusion_parts(self, node: Derivation) -> list[str | tuple[Tree, str | None]]:
        """What a node concludes: its trees, each with its form, and the text around them."""
        before, *after = self._gaps(node)
        parts: list[str | tuple[Tree, str | None]] = [before]
        for tree, form, gap in zip(node.arguments, node.forms, after, strict=True):
            parts += [(tree, form), gap]
        return [part for part in parts if part]

    def question(self, question: Question) -> str:
        subject, texts = question.subject, map(self.term, question.inputs, question.subject.input_forms)
        if isinstance(subject, typed.Function):
            return f"{subject.name}({', '.join(texts)})"
        return subject.text(subject.arguments(texts, repeat(UNKNOWN)))

    def _gaps(self, node: Derivation) -> list[str]:
        match written := node.written:
            case typed.Judgement():
                return typed.judgement_gaps(written.relation, len(written.arguments), written.template)
            case typed.Membership():
                return ["", f" : {written.form}"]
            case typed.Equality():
                return operand_gaps(self.spec, written) if self.spec.is_paper else ["", " = ", ""]
            case typed.Comparison():
                return ["", f" {written.sign} ", ""]
            case typed.Test():
                return f"!{written.call.name}({', '.join('_' * len(node.arguments))})".split("_")
            case typed.Negation():
                return operand_gaps(self.spec, written)


def owner_name(name: str, clause: int | None) -> str:
    """A rule, or a function's clause with that index."""
    return name if clause is None else f"clause {clause + 1} of {name}"
