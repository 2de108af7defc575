"""Proof trees, and how they are decoded from the engine's terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..compiler.backends.proofs import ProofTerm
from ..compiler.encoding import Encoding
from ..grammar.trees import Tree
from ..spec import typed
from ..spec.operands import operands, shows_operands


class Question(NamedTuple):
    """A goal or a call."""

    subject: typed.Relation | typed.Function
    inputs: tuple[Tree, ...]


class Derivation:
    """A rule applied to `arguments`, or a side condition that holds of them. It concludes an instance of
    what is `written` in the spec.

    `weight` and `depth` are those of the whole proof, also if `is_cut` says that premises are left out.
    Equal premises may be one object.
    """

    __slots__ = ("arguments", "depth", "forms", "is_cut", "premises", "relation", "rule", "weight", "written")

    def __init__(
        self,
        source: typed.Rule | typed.Condition,
        relation: typed.Relation | None,
        arguments: tuple[Tree, ...],
        weight: int = 1,
        depth: int = 1,
    ) -> None:
        self.rule = source if isinstance(source, typed.Rule) else None
        self.written = source.conclusion if isinstance(source, typed.Rule) else source
        self.relation = relation
        self.arguments = arguments
        self.forms: Sequence[str | None] = (
            relation.forms if relation else [getattr(source, "form", None)] * len(arguments)
        )
        self.weight = weight
        self.depth = depth
        self.premises: tuple[Derivation, ...] = ()
        self.is_cut = False

    @property
    def inputs(self) -> tuple[Tree, ...]:
        return tuple(self.arguments[i] for i in self.relation.inputs) if self.relation else self.arguments

    @property
    def outputs(self) -> tuple[Tree, ...]:
        return tuple(self.arguments[i] for i in self.relation.outputs) if self.relation else ()

    def nodes(self) -> Iterator[Derivation]:
        """Each node once, parents first."""
        seen, pending = set(), [self]
        while pending:
            node = pending.pop()
            if id(node) not in seen:
                seen.add(id(node))
                yield node
                pending.extend(reversed(node.premises))


class Divergence(NamedTuple):
    """Proofs of one goal with different outputs: one for each rule, in the order of the rules."""

    candidates: tuple[Derivation, ...]
    groups: tuple[int, ...]
    """For each candidate, the index of the first one that has the same outputs."""

    @property
    def pair(self) -> tuple[Derivation, Derivation]:
        """The first two that disagree."""
        return self.candidates[0], self.candidates[next(group for group in self.groups if group)]


def side_condition(spec: typed.Spec, premise: typed.Premise, values: tuple[Tree, ...]) -> Derivation:
    """An instance of a premise that is no judgement. It may stand under `...`."""
    while isinstance(premise, typed.Each):
        premise = premise.premise
    assert not isinstance(premise, typed.Judgement | typed.Conjunction)
    node = Derivation(premise, None, values)
    if shows_operands(spec, premise):
        node.forms = [form for _, form in operands(spec, premise)]
    return node


class Decoder:
    """Reads the terms described in prolog/core/algt_proofs.pl. All but proofs arrive as plain tuples."""

    def __init__(self, spec: typed.Spec, encoding: Encoding) -> None:
        self._spec = spec
        self._tree = encoding.tree

    def question(self, term: Any) -> Question:
        subjects = self._spec.functions if term[0] == "call" else self._spec.relations
        return Question(subjects[term[1]], tuple(map(self._tree, term[2:])))

    def verdict(self, reply: list[Any], asked: Question | None = None) -> Derivation | Divergence | None:
        """What became of a goal, by the reply for its candidates in prolog/forward/algt_replies.pl."""
        if rivals := [entry for entry in reply if entry[0] == "rival"]:
            _, proofs, groups = zip(*rivals, strict=True)
            return Divergence(tuple(map(self.derivation, proofs)), groups)
        return self.result(reply[0], asked) if reply else None

    def result(self, entry: Any, asked: Question | None) -> Derivation:
        """A `bare` result does not repeat what was `asked`, and has no premises."""
        if entry[0] != "bare":
            return self.derivation(entry[1])
        assert asked
        relation, inputs = asked
        assert isinstance(relation, typed.Relation)
        rule, weight, depth = entry[1:4]
        node = Derivation(
            self._spec.rules[rule],
            relation,
            relation.arguments(inputs, map(self._tree, entry[4:])),
            weight,
            depth,
        )
        node.is_cut = weight > 1
        return node

    def derivation(self, proof: ProofTerm) -> Derivation:
        root = self._node(proof)
        pending = [(root, proof.premises)]
        shared: dict[int, Derivation] = {}
        while pending:
            node, premises = pending.pop()
            assert node.rule
            if premises == "cut":
                node.is_cut = True
                continue
            decoded = []
            for index, term in enumerate(_listed(premises)):
                if not isinstance(term, ProofTerm):
                    decoded.append(self.premise(node.rule.premises, index, term))
                    continue
                # Goals that were proved again share one list of premises.
                identity = id(term.premises[1]) if isinstance(term.premises, tuple) else id(term)
                if identity not in shared:
                    shared[identity] = self._node(term)
                    pending.append((shared[identity], term.premises))
                decoded.append(shared[identity])
            node.premises = tuple(decoded)
        return root

    def premise(self, premises: Sequence[typed.Premise], index: int, term: Any) -> Derivation:
        """The proof of a premise. A side condition of paper notation has its own index."""
        if isinstance(term, ProofTerm):
            return self.derivation(term)
        _, index, values = term[1] if self._spec.is_paper else (None, index, term[1])
        return side_condition(self._spec, premises[index], tuple(map(self._tree, values)))

    def _node(self, proof: ProofTerm) -> Derivation:
        relation = self._spec.relations[proof.goal[1]]
        # A relation without outputs has the atom `out`, from which nothing is taken.
        arguments = relation.arguments(map(self._tree, proof.goal[2:]), map(self._tree, proof.outputs[1:]))
        return Derivation(self._spec.rules[proof.rule], relation, arguments, proof.weight, proof.depth)


def _listed(premises: Any) -> list[Any]:
    listed: list[Any] = premises[1] if isinstance(premises, tuple) else premises
    return listed
