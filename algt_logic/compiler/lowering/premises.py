"""Lowers premises, and so whole rules and clauses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Self

from ...spec import typed
from ...spec.builtins import LESS
from ...spec.modes import Modes, flattened, pattern_and_value
from ...spec.operands import operands
from ..prolog import NIL, Term, Var, listed, struct
from ..steps import Do, Role, Step
from .body import context_of
from .lists import Lists
from .loops import Thread, Turn

# For each sign: whether its operands change places for `!less`, and what that must give.
_ORDERS = {"<": (False, 1), ">": (True, 1), "≤": (True, 0), "≥": (False, 0)}


class Premises(Lists):
    def prove_all(
        self, premises: Iterable[typed.Premise], modes: Modes, first: int = 0
    ) -> dict[int, tuple[typed.Premise, Term]]:
        """Each premise with its proof, by its index, which counts from `first`."""
        listing, proofs = list(flattened(premises)), {}
        for index in modes.order(listing, self.bound) if self.spec.is_paper else range(len(listing)):
            self.premise = first + index
            proofs[self.premise] = listing[index], self._prove(listing[index], modes, self.premise)
            self.finish_patterns(may_wait=self.spec.is_paper)
        self.premise = None
        self.finish_patterns()
        return proofs

    def _prove(self, premise: typed.Premise, modes: Modes, number: int) -> Term:
        """The term for the proof of a premise. Its patterns are left to be finished."""
        values: Sequence[Term] | Term
        match premise:
            case typed.Judgement():
                return self._judgement(premise)
            case typed.Each():
                return self._each(premise, modes, number)
            case typed.Conjunction():
                raise AssertionError("a conjunction stands only as a whole alternative")
            case typed.Membership():
                values = [self.expression(premise.term)]
                self.add(Do.MEMBER, premise.form, values, [], premise.span)
            case typed.Equality():
                values = self._equality(premise)
                if self.spec.is_paper:
                    self.finish_patterns(may_wait=True)
                    whole = dict(zip(map(id, (premise.left, premise.right)), values, strict=True))
                    shown = (term for term, _ in operands(self.spec, premise))
                    values = [whole[id(term)] if id(term) in whole else self._sketch(term) for term in shown]
            case typed.Comparison():
                values = self._comparison(premise)
            case typed.Test():
                values = self.builtin_arguments(premise.call)
                self.add(Do.SAME, "", [1, self.builtin(premise.call, values)], [], premise.span)
            case typed.Negation():
                self._negation(premise, modes, number)
                values = [self._sketch(term) for term, _ in operands(self.spec, premise)]
        trees = listed(values) if isinstance(values, list) else values
        # A premise under `...` has any number of proofs, so a side condition says which premise it is.
        return struct("side", struct("-", number, trees) if self.spec.is_paper else trees)

    def _judgement(self, premise: typed.Judgement) -> Var:
        relation, arguments = self.spec.relations[premise.relation], premise.arguments
        inputs = self._inputs(premise)

        def outputs() -> list[Term]:
            found: list[Term] = [
                self.matched(arguments[i], self.grammar.admits[relation.forms[i]], relation.subsets.get(i))
                for i in relation.outputs
            ]
            return [*found, proof]

        proof = self.fresh(f"Proof{(self.premise or 0) + 1}")
        step = Step(Do.PROVE, relation.symbol, inputs, (), self.premise, premise.span, bool(relation.many))
        self.before(step, outputs)
        return proof

    def _inputs(self, judgement: typed.Judgement) -> tuple[Term, ...]:
        """The relation itself checks their forms."""
        relation = self.spec.relations[judgement.relation]
        return tuple(self.expression(judgement.arguments[index]) for index in relation.inputs)

    def _equality(self, premise: typed.Equality) -> list[Term]:
        pattern, given = (
            pattern_and_value(premise, self.bound) if self.spec.is_paper else premise.pattern_and_value
        )
        if not (self._is_open(pattern) if self.spec.is_paper else premise.defines):
            left, right = self.expression(premise.left), self.expression(premise.right)
            self.compare(right, left, self.grammar.admits.get(premise.form or ""), premise.span)
            return [left, right]
        value = self.expression(given)
        place = self.trees_of(given) if self.spec.is_paper else None
        self.match(value, partial(self.pattern, pattern, place), premise.span)
        return [value, value]

    def _is_open(self, pattern: typed.Term) -> bool:
        is_blank = any(isinstance(term, typed.Wildcard) for term in typed.subterms([pattern]))
        return is_blank or not self.bound.keys() >= set(self.names([pattern]))

    def _comparison(self, premise: typed.Comparison) -> list[Term]:
        sides, span = [self.expression(premise.left), self.expression(premise.right)], premise.span
        if premise.sign == "≠":
            known = (self.trees_of(premise.left), self.trees_of(premise.right))
            self.add(Do.UNLIKE if all(map(self.helpers.may_bind, known)) else Do.DIFFER, "", sides, [], span)
        else:
            is_swapped, truth = _ORDERS[premise.sign]
            found = self.computed(Do.BUILTIN, LESS, sides[::-1] if is_swapped else sides, span)
            self.add(Do.SAME, "", [truth, found], [], span)
        return sides

    def _each(self, premise: typed.Each, modes: Modes, number: int) -> Term:
        for name, span in modes.needs(premise, self.bound).items():
            if name in modes.shared or not isinstance(premise.premise, typed.Negation):
                self.need(name, span)

        def turn(inner: Self, after: Sequence[Term]) -> Turn:
            proof = inner._prove_alone(premise.premise, modes, number)
            return Turn([listed([proof], after[0])], {0: (premise.premise, proof)})

        thread, bound = (
            Thread("builds", self.fresh("Proofs"), None, NIL),
            {*self.bound, *modes.binds(premise)},
        )
        names = [name for name in self.names(typed.terms_of(premise)) if context_of(name) in bound]
        self.loop(Role.EACH, premise.span, names, [thread], turn).add()
        return struct("each", thread.first)

    def _prove_alone(self, premise: typed.Premise, modes: Modes, number: int) -> Term:
        self.premise = 0
        proof = self._prove(premise, modes, number)
        self.finish_patterns()
        return proof

    def _negation(self, negation: typed.Negation, modes: Modes, number: int) -> None:
        """`not P` fails where `P` is divergent, as `P` does. That is a step of its own."""
        for name, span in modes.outer_names(negation, self.bound).items():
            self.need(name, span)
        known = [name for name in self.names(typed.terms_of(negation)) if name in self.bound]

        def refute(role: Role, inner: Self) -> None:
            clause = inner.lowered([inner.variable(name) for name in known], [])
            inputs = [self.bound[name] for name in known]
            self.add(Do.NOT, self.helper(role, negation.span, clause), inputs, [], negation.span)

        inner = self.inner(known)
        inner._prove_alone(negation.premise, modes, number)
        refute(Role.NEGATED, inner)
        goal = negation.premise
        while isinstance(goal, typed.Negation):
            goal = goal.premise
        if isinstance(goal, typed.Judgement) and self.spec.relations[goal.relation].promises_one:
            inner = self.inner(known)
            inner.add(Do.CLASH, goal.relation, inner._inputs(goal), [], goal.span)
            refute(Role.DIVERGENT, inner)

    def _sketch(self, term: typed.Term) -> Term:
        """A tree to show, with the user's text for each part that is unknown or would take steps."""
        said = typed.facets(term)
        if said.leaf:
            return self.encoding.leaf(said.leaf)
        if said.constructor:
            return self.encoding.node(said.constructor, [*map(self._sketch, said.children)])
        named = term.term if isinstance(term, typed.Repeat | typed.Splice) else term
        name = named.name if isinstance(named, typed.Variable) else ""
        if name in self.bound and self.depth(name) == isinstance(term, typed.Repeat):
            return self.bound[name]
        if isinstance(term, typed.Items) and not any(map(typed.is_run, term.items)):
            cells = self.cells(term.shape)
            return cells.chain([*map(self._sketch, term.items)], cells.end)
        return struct("text", term.span.single_spaced)
