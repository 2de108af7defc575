"""The claims of claims.py, for random specs in paper notation.

For a long run:  PYTHONPATH=tests/helpers python -m paper_claims FIRST_SEED LAST_SEED
"""

from collections import Counter
from contextlib import suppress

from claims import KINDS, TOO_LONG, Claims, main, told
from exported import ANSWER, Export
from paper_examples import Examples
from paper_flaws import FLAWS
from paper_reference import Branches, CircularError, PaperReference
from random_paper_specs import random_paper_language
from reference import NoValueError, Proof, TooLongError

from algt_logic.compiler.backends.proofs import goal_term
from algt_logic.compiler.prolog import Struct, Var, listed, struct
from algt_logic.grammar.trees import Tree
from algt_logic.search.properties.trials import Subject
from algt_logic.search.runner import Bounds
from algt_logic.spec.typed import Relation
from algt_logic.support.errors import SpecError

PAPER_KINDS = (*KINDS, "apply", "verdicts", "features")
_LIMITS = {"steps": 20_000, "depth": 14}


class Results:
    """What a goal may give. It is not exact if the search came to a guess, as none is tried."""

    def __init__(self, spec, is_strict):
        self.reference, self.is_strict = (
            (PaperReference if is_strict else Branches)(spec, **_LIMITS),
            is_strict,
        )

    def results(self, symbol, inputs):
        proofs = (
            self.reference.premise_proofs(symbol, inputs)
            if self.is_strict
            else self.reference.proofs(symbol, inputs)
        )
        return list(dict.fromkeys(proof.outputs for proof in proofs if isinstance(proof, Proof)))

    @property
    def is_exact(self):
        return not self.reference.met_a_guess


class PaperExport(Export):
    def expect_proof(self, relation, inputs):
        """The rules and the outputs are those that `prove` gives."""
        with suppress(*TOO_LONG):
            PaperReference(self.bench.spec, **_LIMITS).proofs(relation.symbol, inputs)
            *found, last = self.bench.prover.prove_all(relation, inputs, Bounds(20))
            rule, outputs = Var("Rule"), [Var(f"Output{index}") for index in relation.outputs]
            arguments = listed(relation.arguments(map(self.term, inputs), outputs))
            goal = struct(
                "proof", Struct(relation.symbol), arguments, struct("proof", rule, Var("_"), Var("_"))
            )
            expected = (
                listed([Struct(o.result.rule.name), *map(self.term, o.result.outputs)]) for o in found
            )
            self.expect(
                struct(",", goal, struct("=", ANSWER, listed([rule, *outputs]))),
                "needs_guess" if last.status == "limit" else listed(expected),
            )


class PaperClaims(Claims):
    language, export = staticmethod(random_paper_language), PaperExport
    most_nodes = 60
    """In the inputs of a goal. Those of a query are smaller, as each is filled in many ways."""

    def compare(self, kind):
        self.most_nodes = 14 if kind == "query" else PaperClaims.most_nodes
        try:
            super().compare(kind)
        except SpecError as error:
            # A search may come to such a goal among inputs that the reference is never asked about.
            if kind not in ("query", "test", "trace", "verdicts") or not _is_circular(error):
                raise

    def reference(self, **limits):
        return PaperReference(self.spec, **limits)

    def derivations(self, is_strict):
        return Results(self.spec, is_strict)

    def verdict(self, stated, inputs):
        reference = self.reference(**_LIMITS)
        verdict = reference.verdict(stated, inputs)
        if reference.guesses:
            raise TooLongError("the reference has no unknowns")
        return verdict

    def may_meet(self, stated, inputs):
        return bool(Branches(self.spec, **_LIMITS).met(stated, inputs))

    def goals(self, count, subjects):
        """Each is made for a rule or clause, so a failure tells as much as a proof."""
        subjects = list(subjects)
        weights = [len(self.spec.rules_of(one.name) or one.clauses) for one in subjects]
        return [(subject, self.drawn(subject)) for subject in self.random.choices(subjects, weights, k=count)]

    def drawn(self, subject):
        with suppress(NoValueError, *TOO_LONG):
            inputs, reference = Examples(self.universe, self.random).inputs(subject), self.reference()
            nodes = sum(1 for tree in inputs for _ in tree.subtrees())
            if all(map(reference.is_of, inputs, subject.input_forms)) and nodes <= self.most_nodes:
                return inputs
        return super().drawn(subject)

    def arguments(self, function):
        tuples, reference = self.some(super().arguments(function)), self.reference(steps=10**6)
        return [one for one in tuples if reference.are_declared(function, range(len(one)), one)]

    def compare_warnings(self, function, found, is_complete):
        """Only a search among a few inputs finds that a `where` may fail."""
        super().compare_warnings(function, found, is_complete and not any(c.where for c in function.clauses))

    def of_prove(self):
        for relation, inputs in self.goals(60, self.spec.relations.values()):
            with suppress(*TOO_LONG):
                self.seen[f"prove {compare_proof(self.bench, relation, inputs)}"] += 1

    def of_apply(self):
        for function, inputs in self.goals(15, self.spec.functions.values()):
            with suppress(*TOO_LONG):
                self.seen[f"apply {compare_call(self.bench, function, inputs)}"] += 1

    def of_verdicts(self):
        """A search seldom says of an input that it holds, so here the inputs are given."""
        for number, stated in enumerate(self.spec.properties):
            subject, expected = Subject(self.bench, number), {}
            ranges = [
                self.universe.trees(trees, 4) or self.universe.trees(trees, 6)
                for trees in stated.inputs.values()
            ]
            for _ in range(30 * all(ranges)):
                inputs = tuple(trees[int(len(trees) * self.random.random() ** 3)] for trees in ranges)
                with suppress(*TOO_LONG):
                    expected[inputs] = self.allowed_verdicts(stated, inputs)
            for (inputs, allowed), trial in zip(
                expected.items(), subject.try_each([*expected], Bounds(20)), strict=True
            ):
                assert trial.verdict in allowed, (stated.name, inputs, trial.verdict, allowed)
                self.seen[f"verdict {trial.verdict}"] += 1

    def allowed_verdicts(self, stated, inputs):
        reference = self.reference(**_LIMITS)
        verdict = reference.verdict(stated, inputs)
        if reference.may_guess:
            raise TooLongError("the reference has no unknowns")
        # An instance that a divergence has kept out may be the one that fails.
        return [verdict, *["dropped"] * (verdict == "holds" and reference.met_a_divergence)]

    def of_features(self):
        for subject, inputs in self.goals(60, [*self.spec.relations.values(), *self.spec.functions.values()]):
            with suppress(*TOO_LONG):
                right = _answer(self.reference(steps=2000), subject, inputs)
                for flaw in FLAWS:
                    is_changed = _answer(flaw(self.spec, steps=4000), subject, inputs) != right
                    self.seen[f"decided by {flaw.__name__}"] += is_changed


def compare_proof(bench, relation, inputs):
    """Asserts that `prove` agrees with the reference, and so does a search by tables. Returns its status."""
    reference, asked = PaperReference(bench.spec, **_LIMITS), (relation.symbol, inputs)
    try:
        expected = reference.results(relation.symbol, inputs)
    except CircularError:
        return _compare_circular(bench, relation, inputs)
    if reference.guesses:
        return "with unknowns"
    rivals = [_outline(one, reference.scopes) for one in reference.proofs(relation.symbol, inputs)]
    try:
        *found, last = bench.prover.prove_all(relation, inputs, Bounds(20))
    except SpecError as error:
        # With unknowns it goes where the reference does not.
        assert reference.may_guess and _is_circular(error), asked
        return "circular"
    ways = [[outcome.result for outcome in found] or last.status]
    *alone, end = bench.prover.prove_all(relation, inputs, Bounds(20), 1)
    assert [*map(told, (*alone, end))] == [*map(told, (*found, last))], asked
    with suppress(SpecError):  # It may come to a circle by a rule that the reference leaves early.
        ways.append(_by_tables(bench, relation, inputs))
    for results in ways:
        if isinstance(expected, str) or isinstance(results, str):
            assert results == expected, (asked, results, expected)
            continue
        outlines = [_outline(result, reference.scopes) for result in results]
        assert all(outline in rivals for outline in outlines), (asked, outlines, expected)
        wanted = [_outline(proof, reference.scopes)[:3] for proof in expected]
        assert Counter(outline[:3] for outline in outlines) == Counter(wanted), (asked, outlines, expected)
    assert last.status != "limit", asked
    return "proved" if found else last.status


def _by_tables(bench, relation, inputs):
    runner, decoder = bench.prover.runner, bench.prover.decoder
    terms, equations = runner.encoding.encode(inputs)
    goal = struct("prove_by_tables", goal_term(relation.symbol, terms), Struct("all"))
    reply = runner.answer(["forward"], goal, equations, Bounds(20))[1]
    if not reply or reply[0][0] == "rival":
        return "divergent" if reply else "failed"
    return [decoder.derivation(proof) for _, proof in reply]


def compare_call(bench, function, inputs):
    reference = PaperReference(bench.spec, **_LIMITS)
    expected = reference.call(function.name, inputs)
    if reference.met_a_guess:
        return "guess"
    found = bench.prover.apply(function.name, inputs, Bounds(20))
    assert found == expected or (
        isinstance(found, Tree) and expected and reference.is_same(found, expected)
    ), (function.name, inputs, found, expected)
    return "value" if found else "failed"


def _compare_circular(bench, relation, inputs):
    """A search need not come to the circle, as it may first find that the rule fails for another reason."""
    try:
        bench.prover.prove(relation, inputs, Bounds(2))
    except SpecError as error:
        assert _is_circular(error), (relation.symbol, inputs)
        return "circular"
    return "without meeting a circle"


def _is_circular(error):
    return [diagnostic.code for diagnostic in error.diagnostics] == ["self-dependence"]


def _outline(proof, scopes):
    """Which of the equally light instances of one rule is taken is left open, so this goes one level deep."""

    def name(node):
        return getattr(node.rule, "name", node.rule)

    return (
        name(proof),
        scopes.key(*proof.outputs),
        proof.weight,
        [(name(p), p.weight) for p in proof.premises],
    )


def _answer(reference, subject, inputs):
    if not isinstance(subject, Relation):
        return reference.call(subject.name, inputs)
    proofs = reference.results(subject.symbol, inputs)
    return proofs if isinstance(proofs, str) else {proof.outputs for proof in proofs}


if __name__ == "__main__":
    main(PAPER_KINDS, PaperClaims)
