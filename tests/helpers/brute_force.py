"""What a spec means, found by trying every small tree on the reference."""

from functools import cache
from itertools import product

from reference import Proof, Reference

from algt_logic.grammar.trees import Kind, Tree
from algt_logic.spec import typed

_TEXTS = ["x", "y", "main", "+", "mod", "A", "funny", "%0", "%7"]


class Universe:
    """The trees of a grammar, with a few names and numbers."""

    def __init__(self, bench):
        self.bench, self.grammar = bench, bench.spec.grammar
        self.built_by, self.of = cache(self._built_by), cache(self._of)

    def trees(self, constructors, most):
        return [
            t for size in range(1, most + 1) for c in sorted(constructors) for t in self.built_by(c, size)
        ]

    def _of(self, form, most):
        return self.trees(self.grammar.admits[form], most)

    def _built_by(self, constructor, size):
        if not constructor.slots:
            values = {Kind.NUMBER: [0, 1, 2], Kind.CHOICE: [""]}.get(constructor.kind) or [
                text for text in _TEXTS if self.bench.parser.token(text, constructor.form)
            ]
            is_name = constructor.form in ("var", "Name")
            return [Tree(constructor, value=value) for value in values[: 3 if is_name else 9]] * (size == 1)
        splits = (s for s in product(range(1, size), repeat=len(constructor.slots)) if sum(s) == size - 1)
        return [
            Tree(constructor, children)
            for sizes in splits
            for children in product(*map(self._exactly, constructor.slots, sizes))
        ]

    def _exactly(self, form, size):
        return [tree for c in sorted(self.grammar.admits[form]) for tree in self.built_by(c, size)]


class Derivations(Reference):
    """Every result that the rules derive, by any hole, and with small trees for what nothing binds.

    With `is_strict`, a forward run decides on a goal unless it comes to a guess, as for a query.
    """

    def __init__(self, universe, is_strict):
        super().__init__(universe.bench.spec, steps=40_000, depth=12)
        self.universe, self.is_strict = universe, is_strict
        self.is_exact = True
        """False once a loop was cut or a guess had trees that were not tried."""

    def results(self, symbol, inputs):
        relation, goal = self.spec.relations[symbol], (symbol, *inputs)
        if self.is_strict:
            forward = Reference(self.spec, steps=3000, depth=20)
            proof = forward.prove(symbol, inputs)
            self.steps -= 3000 - forward.steps
            if proof == "divergent" or not forward.met_a_guess:
                return [proof.outputs] if isinstance(proof, Proof) else []
        if goal in self.open or not all(map(self.is_of, inputs, relation.input_forms)):
            self.is_exact &= goal not in self.open
            return []
        self.spend(len(self.open))
        self.open.append(goal)
        found = [outputs for rule in self.spec.rules_of(symbol) for outputs in self.instances(rule, inputs)]
        self.open.pop()
        return list(dict.fromkeys(found))

    def instances(self, rule, inputs):
        relation, arguments = self.spec.relations[rule.conclusion.relation], rule.conclusion.arguments
        unbound = rule.unbound if self.is_strict else ()
        ranges = [rule.variables[name] for name in unbound]
        for matched in self.matches([arguments[i] for i in relation.inputs], inputs, {}):
            self.is_exact &= all(c.kind is Kind.CHOICE and not c.slots for trees in ranges for c in trees)
            for guesses in product(*(self.universe.trees(trees, 2) for trees in ranges)):
                for bound, _ in self.premises(
                    rule.premises, matched | dict(zip(unbound, guesses, strict=True))
                ):
                    if (outputs := self.values([arguments[i] for i in relation.outputs], bound)) is not None:
                        yield outputs

    def premise(self, premise, bound):
        if not isinstance(premise, typed.Judgement):
            yield from super().premise(premise, bound)
            return
        relation = self.spec.relations[premise.relation]
        inputs = self.values([premise.arguments[i] for i in relation.inputs], bound)
        for outputs in [] if inputs is None else self.results(relation.symbol, inputs):
            patterns = [premise.arguments[i] for i in relation.outputs]
            yield from ((extended, None) for extended in self.matches(patterns, outputs, bound))


def property_verdict(universe, stated, inputs):
    """`unmet`, `dropped`, `holds`, `refuted`, or `unsure` where only a guess could tell."""
    reference = Reference(universe.bench.spec, steps=3000, depth=20)
    met = next(reference.premises(stated.premises, dict(zip(stated.inputs, inputs, strict=True))), None)
    if met is None:
        return "dropped" if reference.met_a_divergence or reference.met_a_guess else "unmet"
    derivations = Derivations(universe, is_strict=True)
    if any(
        next(one.premise(claim, met[0]), None)
        for one in (reference, derivations)
        for claim in stated.alternatives
    ):
        return "holds"
    return "refuted" if derivations.is_exact else "unsure"
