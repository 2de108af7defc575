"""Terms and proofs, as the API shows them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..grammar.outline import Placed, children, tokens
from ..grammar.trees import Tree
from ..render.formats import PICTURES
from ..render.notation import Notation
from ..render.records import proof_records
from ..render.text import proof_text
from ..search.derivations import Derivation
from ..search.workbench import Workbench


class Term:
    """A tree of the user's language. `str` gives its text; terms are equal when their trees are."""

    __slots__ = ("_bench", "_form", "_tree")

    def __init__(self, bench: Workbench, tree: Tree, form: str | None = None) -> None:
        self._bench = bench
        self._tree = tree
        self._form = form or bench.spec.grammar.form_for(tree.constructor)

    @property
    def form(self) -> str:
        """The form that the term was parsed or declared as."""
        return self._form

    @property
    def tokens(self) -> tuple[str, ...]:
        return tuple(tokens(self._bench.spec.grammar, Placed(self._tree, self._form)))

    @property
    def children(self) -> tuple[Term, ...]:
        """The parts that are not keywords; of a list, its elements."""
        pairs = children(self._bench.spec.grammar, Placed(self._tree, self._form))
        return tuple(Term(self._bench, child, form) for child, form in pairs)

    def to_svg(self, *, full: bool = False) -> str:
        """The parse tree. A huge one is cut unless `full`."""
        from ..render.svg.trees import trees_svg

        return trees_svg([(self._tree, self._form)], Notation(self._bench), full)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        return self._bench.printer.text(self._tree, self._form)

    def __repr__(self) -> str:
        return f"<Term {self._bench.printer.text(self._tree, self._form, 200)!r}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term):
            return NotImplemented
        return self._tree == other._tree and self._bench.sources == other._bench.sources

    def __hash__(self) -> int:
        return hash(self._tree)


class Proof:
    """A derivation. A side condition among the `premises` has no `rule` and no `relation`."""

    __slots__ = ("_bench", "_node", "warnings")

    def __init__(self, bench: Workbench, node: Derivation, warnings: tuple[str, ...] = ()) -> None:
        self._bench = bench
        self._node = node
        self.warnings = warnings
        """The divergent premises that the search met, and took as failed."""

    @property
    def rule(self) -> str | None:
        return self._node.rule.name if self._node.rule else None

    @property
    def relation(self) -> str | None:
        return self._node.relation.symbol if self._node.relation else None

    @property
    def arguments(self) -> tuple[Term, ...]:
        pairs = zip(self._node.arguments, self._node.forms, strict=True)
        return tuple(Term(self._bench, tree, form) for tree, form in pairs)

    @property
    def inputs(self) -> tuple[Term, ...]:
        relation, arguments = self._node.relation, self.arguments
        return tuple(arguments[index] for index in relation.inputs) if relation else arguments

    @property
    def outputs(self) -> tuple[Term, ...]:
        relation, arguments = self._node.relation, self.arguments
        return tuple(arguments[index] for index in relation.outputs) if relation else ()

    @property
    def conclusion(self) -> str:
        return Notation(self._bench).conclusion(self._node)

    @property
    def premises(self) -> tuple[Proof, ...]:
        return tuple(Proof(self._bench, premise) for premise in self._node.premises)

    @property
    def weight(self) -> int:
        return self._node.weight

    @property
    def depth(self) -> int:
        return self._node.depth

    def walk(self) -> Iterator[Proof]:
        """This proof and those below it, parents first, without recursion. A shared one comes once."""
        return (Proof(self._bench, node) for node in self._node.nodes())

    def to_text(self, width: int = 100, *, full: bool = False) -> str:
        """A natural-deduction tree, or an outline if wider than `width`. A huge one is cut unless `full`."""
        return proof_text(self._node, Notation(self._bench), width, full)

    def to_json(self, *, full: bool = False) -> list[dict[str, Any]]:
        """The flat list of nodes that `prove --format json` gives as `proof`."""
        return proof_records(self._node, Notation(self._bench), full)

    def to_latex(self, *, full: bool = False, fragment: bool = False) -> str:
        """A document for pdflatex, or a `fragment` to `\\input`."""
        return self._picture("latex", full, fragment)

    def to_svg(self, *, full: bool = False) -> str:
        return self._picture("svg", full)

    def to_html(self, *, full: bool = False) -> str:
        """A page that needs no other file, in which the proof folds and unfolds."""
        return self._picture("html", full)

    def _picture(self, to: str, full: bool, fragment: bool = False) -> str:
        from ..render.figures import Exhibit, proof_figure

        notation = Notation(self._bench)
        figure = proof_figure(self._node, notation, None if full else PICTURES[to].shown_nodes)
        return PICTURES[to].draw([Exhibit("", [figure])], notation, fragment)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        conclusion = Notation(self._bench, 100).conclusion(self._node)
        return f"<Proof {conclusion!r} by {self.rule or 'a side condition'}>"
