"""Holds what each command claims of a random spec against brute force.

For a long run:  PYTHONPATH=tests/helpers python -m claims FIRST_SEED LAST_SEED
"""

import sys
import tempfile
import warnings
from collections import Counter
from contextlib import closing, suppress
from itertools import islice, product
from pathlib import Path
from random import Random

from brute_force import Derivations, Universe, property_verdict
from exported import ANSWER, Export
from generators import bench_of
from random_specs import random_language
from reference import Proof, Reference, TooLongError
from scopes import Scopes

from algt_logic.api.language import Language
from algt_logic.compiler.prolog import Struct, listed, struct
from algt_logic.grammar.packrat import Hole, HoleTree
from algt_logic.grammar.trees import HOLE, Tree
from algt_logic.search.derivations import Derivation
from algt_logic.search.gaps import extent
from algt_logic.search.holes import Pattern, filled
from algt_logic.search.machines import Machine
from algt_logic.search.properties.hunt import Plan, search
from algt_logic.search.properties.trials import Subject
from algt_logic.search.query import Wanted
from algt_logic.search.query import search as query
from algt_logic.search.runner import Bounds
from algt_logic.search.spaces import Space
from algt_logic.spec.typed import Relation
from algt_logic.support.errors import SpecError

TOO_LONG = (TooLongError, RecursionError)
_MOST_ANSWERS = 25
_MOST_FILLINGS = 250


class Claims:
    """`seen` counts the kinds of claim that were compared. A search that meets a limit claims nothing."""

    language, export = staticmethod(random_language), Export

    def __init__(self, seed, seen):
        self.seed, self.random, self.seen = seed, Random(seed), seen
        self.bench = bench_of(self.language(self.random))
        self.spec, self.scopes, self.universe = self.bench.spec, Scopes(self.bench.spec), Universe(self.bench)
        self.finished = []
        """The queries of one hole, in an input, that gave all their answers."""

    def compare(self, kind):
        self.random.seed(f"{self.seed} {kind}")
        getattr(self, f"of_{kind}")()

    def reference(self, **limits):
        return Reference(self.spec, **limits)

    def derivations(self, is_strict):
        return Derivations(self.universe, is_strict)

    def verdict(self, stated, inputs):
        return property_verdict(self.universe, stated, inputs)

    def allowed_verdicts(self, stated, inputs):
        return [self.verdict(stated, inputs)]

    def drawn(self, subject):
        sizes = self.random.choices([1, 3, 5, 5], k=len(subject.input_forms))
        return tuple(map(self.random.choice, map(self.universe.of, subject.input_forms, sizes)))

    def goals(self, count, subjects):
        """Most goals fail, so each is drawn a few times over, in the hope of one that does not."""
        for _ in range(count):
            subject = self.random.choice(list(subjects))
            wants_binders = self.spec.binders and self.random.random() < 0.5
            for _ in range(60 if wants_binders else self.random.choice([1, 10, 30])):
                inputs = self.drawn(subject)
                if wants_binders and not any(tree.constructor in self.spec.binders for tree in inputs):
                    continue
                with suppress(*TOO_LONG):
                    reference = self.reference(steps=500, depth=10)
                    if not isinstance(subject, Relation) or reference.prove(subject.name, inputs) != "failed":
                        break
            yield subject, inputs

    def results(self, subject, inputs):
        """The outputs that a query may give, and whether there are no others."""
        if not isinstance(subject, Relation):
            value = self.reference().call(subject.name, inputs)
            return [(value,)] if value else [], True
        derivations = self.derivations(is_strict=True)
        return derivations.results(subject.symbol, inputs), derivations.is_exact

    def of_prove(self):
        for relation, inputs in self.goals(10, self.spec.relations.values()):
            with suppress(*TOO_LONG):
                expected = self.reference(steps=3000, depth=20).prove(relation.symbol, inputs)
                outcome = self.bench.prover.prove(relation, inputs, Bounds(20))
                if isinstance(proof := outcome.result, Derivation):
                    assert (proof.rule.name, proof.outputs, proof.weight) == expected[:3], (relation, inputs)
                else:
                    assert outcome.status == expected, (relation.symbol, inputs, outcome.status)
                self.compare_without_premises(outcome)
                self.seen[f"prove {outcome.status}"] += 1

    def compare_without_premises(self, whole):
        """Other clauses give a result alone, and all that they tell must be the same."""
        alone = self.bench.prover.prove(whole.relation, whole.inputs, Bounds(20), 1)
        assert told(alone) == told(whole), (whole.relation.symbol, whole.inputs)

    def of_trace(self):
        machine = Machine(self.bench.prover, self.spec.relations["→"])
        for relation, inputs in self.goals(4, [machine.subject]):
            with suppress(*TOO_LONG):
                derivations = self.derivations(is_strict=False)
                results = derivations.results(relation.symbol, inputs)
                found = machine.steps(inputs, Bounds(20), 10_000, every_branch=True)
                if found.doubt is None and (derivations.is_exact or not self.spec.is_paper):
                    states = [successor.state for successor in found.successors]
                    keys = [self.scopes.key(*state) for state in states]
                    derived = {self.scopes.key(*outputs) for outputs in results}
                    # Brute force cuts a loop, where the least fixed point may have more.
                    assert len(set(keys)) == len(keys) and derived <= set(keys), inputs
                    assert derived == set(keys) or not derivations.is_exact, inputs
                    assert len(set(map(machine.key, results))) == len(derived), inputs
                    self.seen["trace branches"] += len(keys) > 1
                if found.doubt is None:
                    self.compare_space(machine, inputs, self.random.random() < 0.7)

    def compare_space(self, machine, start, every_branch):
        """The first states that Prolog explores by itself, against those of one search for each."""
        space, bounds = Space(machine, start, every_branch), Bounds(2)
        with suppress(SpecError), closing(space.rows(lambda: bounds, lambda: 50)) as rows:
            for row in islice(rows, 6):
                alone = machine.steps(row.state, bounds, 50, every_branch)
                if row.doubt or alone.doubt:
                    return
                assert [step[1:] for step in row.steps[:50]] == list(alone.successors), row.state
                assert all(machine.key(space.states[n]) == machine.key(after) for n, after, _, _ in row.steps)
                self.seen["trace states"] += 1
        assert len(set(map(machine.key, space.states))) == len(space.states), start

    def of_query(self):
        subjects = [*self.spec.relations.values(), *self.spec.functions.values()]
        subjects += [self.spec.relations["→"], self.spec.relations["≡"]] * 2
        for subject, inputs in self.goals(12, subjects):
            with suppress(*TOO_LONG):
                forms = subject.forms[len(inputs) :]
                results = self.results(subject, inputs)[0]
                anything = [self.random.choice(self.universe.of(form, 3)) for form in forms]
                outputs = self.random.choice([*results * 3, anything])
                self.compare_query(
                    subject, self.with_holes([*inputs, *map(self.renamed, outputs)], subject.forms)
                )

    def renamed(self, tree):
        """Some names swapped for others: often an alike tree, and sometimes not."""
        names = self.universe.of("var", 1)
        swapped = dict(zip(names, self.random.sample(names, len(names)), strict=True))

        def swap(part):
            return swapped.get(part) or Tree(part.constructor, tuple(map(swap, part.children)), part.value)

        return swap(tree) if self.scopes.alike(swap(tree), tree) or self.random.random() < 0.2 else tree

    def with_holes(self, trees, forms):
        holes, odds = [], self.random.choice([{"var": 0.3, "": 0.3}, {"var": 0.6, "": 0}])

        def punched(tree, form):
            if (
                len(holes) < 3
                and self.random.random() < odds["var" if tree in self.universe.of("var", 1) else ""]
            ):
                earlier = [place.hole.name for place in holes if place.form == form]
                name = self.random.choice([f"h{len(holes)}"] * 2 + earlier)
                holes.append(HoleTree(Hole(name, None, 0, 0), form))
                return holes[-1]
            return Tree(
                tree.constructor, tuple(map(punched, tree.children, tree.constructor.slots)), tree.value
            )

        return Pattern(tuple(map(punched, trees, forms)), tuple(holes))

    def compare_query(self, subject, pattern):
        asked, count = (subject.name, pattern.arguments), len(subject.input_forms)
        stream, answers = query(self.bench, subject, pattern, Wanted(_MOST_ANSWERS), Bounds(0.25)), []
        try:
            while True:
                answers.append(next(stream))
        except StopIteration as stop:
            covered = extent(stop.value)
        for answer in answers:
            results, is_exact = self.results(subject, answer.arguments[:count])
            keys = [self.scopes.key(*outputs) for outputs in results]
            assert self.scopes.key(*answer.arguments[count:]) in keys or not is_exact, (asked, answer)
        if not _holes_in(pattern.arguments[:count]) and isinstance(subject, Relation):
            is_divergent = self.reference().prove(subject.symbol, pattern.arguments[:count]) == "divergent"
            assert is_divergent == (covered == "divergent") or covered == "unknown", (asked, covered)
        if covered != "unknown":
            key = (lambda trees: self.scopes.key(*trees)) if covered == "all" else self.shapes
            given = {key(answer.arguments[:count]) for answer in answers}
            exactly = {self.scopes.key(*answer.bindings.values()) for answer in answers}
            names = list(answers[0].bindings) if answers else []
            for bindings in self.solutions(subject, pattern):
                inputs = [filled(argument, bindings) for argument in pattern.arguments[:count]]
                assert key(inputs) in given, (asked, covered, bindings, answers)
                is_given = self.scopes.key(*map(bindings.get, names)) in exactly
                assert is_given or covered != "all", (asked, bindings, answers)
            is_open = len(pattern.holes) == 1 and _holes_in(pattern.arguments[:count])
            if covered == "all" and is_open and isinstance(subject, Relation):
                self.finished.append((subject, pattern, answers))
        self.seen[f"query {covered}{' with answers' if answers else ''}"] += 1

    def shapes(self, trees):
        return tuple((tree.constructor, self.shapes(tree.children)) for tree in trees)

    def solutions(self, subject, pattern):
        count, forms = len(subject.input_forms), {place.hole.name: place.form for place in pattern.holes}
        first = _holes_in(pattern.arguments[:count])
        later = [name for name in forms if name not in first]
        for trees in self.some(product(*(self.universe.of(forms[name], 5 - len(first)) for name in first))):
            bindings = dict(zip(first, trees, strict=True))
            inputs = tuple(filled(argument, bindings) for argument in pattern.arguments[:count])
            for outputs in self.results(subject, inputs)[0]:
                parts = [
                    part for tree in outputs for part in (*tree.subtrees(), *self.renamed(tree).subtrees())
                ]
                options = dict.fromkeys([*self.universe.of("var", 1), *parts])
                admits = self.spec.grammar.admits
                for rest in product(
                    *([t for t in options if t.constructor in admits[forms[n]]] for n in later)
                ):
                    whole = bindings | dict(zip(later, rest, strict=True))
                    wanted = [filled(argument, whole) for argument in pattern.arguments[count:]]
                    if self.scopes.key(*wanted) == self.scopes.key(*outputs):
                        yield whole

    def some(self, tuples):
        """The first, which are the smallest, and a sample of the others."""
        listed = list(islice(tuples, 20_000))
        others = listed[_MOST_FILLINGS // 2 :]
        return listed[: _MOST_FILLINGS // 2] + self.random.sample(
            others, min(len(others), _MOST_FILLINGS // 2)
        )

    def of_test(self):
        for number, stated in enumerate(self.spec.properties):
            subject = Subject(self.bench, number)
            finding = search(subject, Plan(seed=1, runs=30, seconds=1), Bounds(2))
            with suppress(*TOO_LONG):
                if found := finding.counterexample:
                    verdict = self.verdict(stated, found.inputs)
                    assert verdict in ("refuted", "unsure"), (stated.name, found.inputs, verdict)
                elif finding.dropped and finding.verdicts["dropped"] and not finding.verdicts["unproved"]:
                    assert finding.status == "inconclusive", stated.name
                    allowed = self.allowed_verdicts(stated, finding.dropped.inputs)
                    assert "dropped" in allowed, (stated.name, finding.dropped, allowed)
                elif finding.is_all:
                    self.compare_exhaustive(subject, finding)
                kind = "dropped" if finding.dropped else "exhaustive" if finding.is_all else ""
                self.seen[f"test {finding.status} {kind}".strip()] += 1

    def compare_exhaustive(self, subject, finding):
        ranges, held = subject.stated.inputs.values(), set()
        for inputs in self.some(product(*(self.universe.trees(r, max(1, 5 - len(ranges))) for r in ranges))):
            verdict = self.verdict(subject.stated, inputs)
            assert verdict != "refuted", (subject.stated.name, inputs)
            held.update([inputs] * (verdict == "holds"))
            if verdict == "dropped":
                assert not self.may_meet(subject.stated, inputs), (subject.stated.name, inputs)
        assert len(held) <= finding.satisfied, (subject.stated.name, held)

    def may_meet(self, stated, inputs):
        """Whether the premises hold, with each divergent goal settled in some way."""
        bound = dict(zip(stated.inputs, inputs, strict=True))
        return any(self.derivations(is_strict=False).premises(stated.premises, bound))

    def of_check(self):
        with warnings.catch_warnings(record=True) as omissions:
            warnings.simplefilter("always")
            found = {(diagnostic.code, diagnostic.line) for diagnostic in Language(self.bench).check()}
        for function in self.spec.functions.values():
            with suppress(*TOO_LONG):
                self.compare_warnings(function, found, is_complete=not omissions)

    def compare_warnings(self, function, found, is_complete):
        reference, lines = self.reference(steps=10**6), [c.span.line for c in function.clauses]
        values = [reference.call(function.name, arguments) for arguments in self.arguments(function)]
        dead = {line for line in lines if ("dead-clause", line) in found}
        assert dead.isdisjoint(reference.used_clauses), (function.name, dead)
        codes = {code for code, line in found if line in (function.span.line, *lines)}
        assert "never-returns" not in codes or not any(values), function.name
        if is_complete and not all(values) and not reference.met_a_guess:
            assert codes & {"partial-function", "never-returns"}, function.name
        self.seen.update(f"check {code}" for code in codes)

    def arguments(self, function):
        return product(*(self.universe.of(form, 4) for form in function.parameters))

    def of_printing(self):
        for (tree,) in self.some((tree,) for tree in self.universe.of("e", 5)):
            text = self.bench.printer.text(tree, "e")
            assert self.bench.parser.try_parse(text, "e") == tree, text
            assert self.bench.printer.parses_back(tree, "e") == ("⟨" not in text), text
            self.seen["printed"] += 1

    def of_export(self):
        again = bench_of(Language(self.bench).export("language"))
        assert Language(again).export("prolog") == Language(self.bench).export("prolog")
        with tempfile.TemporaryDirectory() as folder:
            export = self.export(self.bench, Path(folder))
            for relation, inputs in self.goals(8, self.spec.relations.values()):
                export.expect_text(inputs[0])
                with suppress(*TOO_LONG):
                    proof = self.reference(steps=3000, depth=20).prove(relation.symbol, inputs)
                    export.expect_proof(relation, inputs)
                    export.expect_proof(self.spec.relations["≡"], [inputs[0], self.renamed(inputs[0])])
                    self.seen["export proved"] += isinstance(proof, Proof)
            for relation, pattern, answers in self.finished:
                terms, equations = self.bench.prover.runner.encoding.encode(
                    pattern.arguments, lambda _: ANSWER
                )
                goal = struct("holds", Struct(relation.symbol), listed(terms))
                for equation in equations:
                    goal = struct(",", equation, goal)
                export.expect(goal, listed(export.term(*answer.bindings.values()) for answer in answers))
                self.seen["export query"] += 1
            export.check()


def told(outcome):
    """All that an outcome says, but for its premises."""
    proof = outcome.result
    found = (
        (proof.rule.name, proof.arguments, proof.weight, proof.depth) if outcome.status == "proved" else ()
    )
    return outcome.status, found, bool(outcome.clashes)


def _holes_in(trees):
    parts = (part for tree in trees for part in tree.subtrees())
    return list(dict.fromkeys(part.hole.name for part in parts if part.constructor is HOLE))


KINDS = ("prove", "trace", "query", "test", "check", "printing", "export")


def compare(seeds, kinds=KINDS, claims_of=Claims):
    seen = Counter()
    for seed in seeds:
        with suppress(SpecError):
            claims = claims_of(seed, seen)
            seen["specs"] += 1
            for kind in kinds:
                try:
                    claims.compare(kind)
                except Exception as fault:
                    raise AssertionError(f"{kind}, seed {seed}:\n{claims.bench.sources[0].text}") from fault
    return seen


def main(kinds=KINDS, claims_of=Claims):
    seeds = range(int(sys.argv[1]), int(sys.argv[2]) + 1)
    for kind, count in sorted(compare(seeds, kinds, claims_of).items()):
        print(f"{count:7,}  {kind}")


if __name__ == "__main__":
    main()
