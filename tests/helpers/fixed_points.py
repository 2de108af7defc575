"""Random rules over a few keywords, which recurse in any way, and their naive least fixed point.

The model knows nothing of the product: it writes out every instance of every rule, and applies them all until
nothing changes. For a long run:  PYTHONPATH=tests/helpers python -m fixed_points FIRST_SEED LAST_SEED
"""

import re
import sys
from collections import Counter
from itertools import product
from random import Random
from typing import NamedTuple

from languages import spec

import algt_logic

KEYWORDS, FEW = ("A", "B", "C", "D"), ("A", "B")
SYNTAX = 'few ::= "A" | "B"\nk ::= few | "C" | "D"'
RANGES = {"x": KEYWORDS, "y": KEYWORDS, "z": KEYWORDS, "w": KEYWORDS, "a": FEW}
# The number of inputs and of outputs. Two relations share a stratum.
RELATIONS = {"r": (1, 1), "q": (2, 0), "s": (1, 2), "p": (1, 0), "t": (2, 1), "u": (1, 1)}
STRATA = {name: index // 2 for index, name in enumerate(RELATIONS)}


class Atom(NamedTuple):
    """A judgement, or with the name ≠ a comparison."""

    name: str
    arguments: tuple[str, ...]
    is_negated: bool = False

    def instance(self, values):
        return self._replace(arguments=tuple(values.get(one, one) for one in self.arguments))

    def text(self, spell=str):
        first, *others = map(spell, self.arguments)
        written = f"{first} {self.name} {', '.join(others)}" if others else f"({self.name}) {first}"
        return f"not ({written})" if self.is_negated else written


class Rules:
    """With `unknowns`, a rule may need what nothing binds. Unless `is_stratified`, any relation may be
    negated.
    """

    def __init__(self, random, is_paper=True, unknowns=False, is_stratified=True):
        self.random, self.is_paper, self.unknowns, self.is_stratified = (
            random,
            is_paper,
            unknowns,
            is_stratified,
        )
        self.has_tests = is_paper and (not unknowns or random.random() < 0.5)
        self.rules = [self.rule(name) for name in RELATIONS for _ in range(random.randint(3, 6))]

    def rule(self, name):
        choice, (inputs, outputs) = self.random.choice, RELATIONS[name]
        given = [choice([*KEYWORDS, *"xxyyxy", *"a" * self.is_paper]) for _ in range(inputs)]
        bound, premises = [one for one in given if one in RANGES], []
        for _ in range(choice([0, 0, 1, 1, 2, 2, 3])):
            lower = [other for other in RELATIONS if STRATA[other] < STRATA[name] or not self.is_stratified]
            roll = self.random.random() if self.has_tests else 1
            if roll < 0.1 and bound:
                premises.append(Atom("≠", (choice(bound), self.value(bound))))
                continue
            is_negated = roll < 0.3 and bool(lower)
            other = choice(lower if is_negated else [o for o in RELATIONS if STRATA[o] <= STRATA[name]][-4:])
            asked = [self.value(bound, may_be_new=not is_negated) for _ in range(RELATIONS[other][0])]
            found = [choice([*KEYWORDS[:2], *bound, *"yzwyzw"]) for _ in range(RELATIONS[other][1])]
            if is_negated:
                found = [one if one in (*KEYWORDS, *bound) else "_" for one in found]
            bound += [one for one in (*asked, *found) if one in RANGES]
            premises.append(Atom(other, (*asked, *found), is_negated))
        return Atom(name, (*given, *(self.value(bound, True) for _ in range(outputs)))), premises

    def value(self, bound, may_be_new=False):
        if may_be_new and self.unknowns and self.random.random() < 0.2:
            return self.random.choice("zwa")
        return self.random.choice([*KEYWORDS, *bound * 4])

    def language(self, properties=""):
        modes = {
            n: ["k (in)"] * inputs + ["k (many)"] * outputs for n, (inputs, outputs) in RELATIONS.items()
        }
        relations = "\n".join(f"({name}) : {', '.join(own)}" for name, own in modes.items())

        def spell(argument):
            return f'"{argument}"' if argument in KEYWORDS and not self.is_paper else argument

        rules = [
            "\t".join(p.text(spell) for p in above) + " / " + head.text(spell) for head, above in self.rules
        ]
        more = " Metavariables\n=====\nx, y, z, w : k\na : few\n" * self.is_paper
        return algt_logic.loads(spec(SYNTAX, relations, rules) + more + properties)

    def instances(self):
        for head, premises in self.rules:
            names = sorted({one for atom in (head, *premises) for one in atom.arguments if one in RANGES})
            for values in product(*map(RANGES.get, names)):
                bound = dict(zip(names, values, strict=True))
                yield head.instance(bound), [premise.instance(bound) for premise in premises]

    def model(self):
        """The lightest weight of each fact that is true, and the facts that are not false.

        This is the well-founded model. With strata the two are the same facts.
        """
        instances, true = list(self.instances()), {}
        while True:
            possible = least_set(instances, true)
            if (surer := least_set(instances, possible)).keys() == true.keys():
                return surer, set(possible)
            true = surer


def least_set(instances, denied):
    """The facts with their weights, if a negation holds of all but the `denied` facts."""
    blanked = {
        (name, tuple(one if is_kept else "_" for one, is_kept in zip(arguments, kept, strict=True)))
        for name, arguments in denied
        for kept in product([True, False], repeat=len(arguments))
    }
    facts = {}

    def weight(premise):
        if premise.name == "≠":
            return 1 if len(set(premise.arguments)) == 2 else None
        return (None if premise[:2] in blanked else 1) if premise.is_negated else facts.get(premise[:2])

    while True:
        before = dict(facts)
        for head, premises in instances:
            if all(weights := [*map(weight, premises)]):
                facts[head[:2]] = min(1 + sum(weights), facts.get(head[:2], sys.maxsize))
        if facts == before:
            return facts


def goals():
    return [(name, given) for name, (n, _) in RELATIONS.items() for given in product(KEYWORDS, repeat=n)]


def results_in(facts, name, given):
    return {found[len(given) :] for other, found in facts if other == name and found[: len(given)] == given}


def covers(general, result):
    """Whether a result is an instance of one with unknowns, whatever their forms are."""
    values = {}
    return all(
        values.setdefault(g, r) == r if "?" in g else g == r for g, r in zip(general, result, strict=True)
    )


def compare(rules, seen):
    language, (true, possible) = rules.language(), rules.model()
    for name, given in goals():
        expected, proofs, ending = results_in(true, name, given), [], "end"
        try:
            proofs.extend(language.prove_all(name, *given, timeout=20))
        except algt_logic.LimitError as limit:
            assert rules.unknowns and "waits for an unknown" in str(limit), (name, given, str(limit))
            ending = "waits"
        except algt_logic.SpecError:
            assert not rules.is_stratified, (name, given)
            seen["circular"] += 1
            continue
        found = [tuple(map(str, proof.outputs)) for proof in proofs]
        asked = (name, given, found, expected)
        assert len(set(found)) == len(found) or rules.unknowns, asked
        assert [proof.weight for proof in proofs] == sorted(proof.weight for proof in proofs), asked
        if ending == "end":
            assert expected == results_in(possible, name, given), asked
            assert all(any(covers(one, result) for one in found) for result in expected), asked
        for outputs, proof in zip(found, proofs, strict=True):
            # A lighter instance may have a test that waits for ever.
            is_open = (rules.unknowns and rules.has_tests) or "?" in "".join(outputs)
            compare_proof(proof, true, is_lightest=not is_open)
            seen["unknown in a result"] += "?" in "".join(outputs)
        seen[f"{ending} with {min(len(found), 2)} results"] += 1


def compare_proof(proof, true, is_lightest):
    """Each step is a fact, if its unknowns are filled with keywords that all their forms have."""
    for node in proof.walk():
        assert node.weight == 1 + sum(premise.weight for premise in node.premises), node
        if node.relation:
            for keyword in FEW:
                fact = (node.relation, tuple(re.sub(r"\?\w+", keyword, str(one)) for one in node.arguments))
                assert fact in true, (node, proof)
    if is_lightest:
        assert proof.weight == true[proof.relation, tuple(map(str, proof.arguments))], proof


def compare_queries(rules, seen):
    language, (true, _) = rules.language(), rules.model()
    for name, given in rules.random.sample(goals(), 8):
        arguments = [one if rules.random.random() < 0.7 else f"?i{n}" for n, one in enumerate(given)]
        arguments += [f"?o{n}" for n in range(RELATIONS[name][1])]
        expected = {found for other, found in true if other == name and covers(arguments, found)}
        answers, found = language.query(name, *arguments, timeout=1), []
        try:
            found.extend(tuple(map(str, answer.arguments)) for answer in answers)
        except algt_logic.LimitError:
            seen["query at a limit"] += 1
        assert len(set(found)) == len(found) and set(found) <= expected, (name, arguments, found, expected)
        assert not answers.exhausted or set(found) == expected, (name, arguments, found, expected)
        seen["query complete"] += answers.exhausted


def compare_properties(rules, seen):
    claims = {
        "One": ("x r y\tx r z", "y = z", lambda r, x: len(r(x)) < 2),
        "Diamond": (
            "x r y\tx r z",
            "y r w and z r w",
            lambda r, x: all(r(y) & r(z) for y in r(x) for z in r(x)),
        ),
        "Back": ("x r y", "y r x", lambda r, x: all(x in r(y) for y in r(x))),
    }
    stated = "".join(f" {above}\n----- [{name}]\n {below}\n\n" for name, (above, below, _) in claims.items())
    language, (true, _) = rules.language(f"\n Properties\n=====\n{stated}"), rules.model()

    def results(x):
        return {y for (y,) in results_in(true, "r", (x,))}

    for name, (_, _, holds) in claims.items():
        failing = [x for x in KEYWORDS if not holds(results, x)]
        (report,) = language.test(name, examples=KEYWORDS) if rules.unknowns else language.test(name, seed=0)
        if report.status == "counterexample":
            assert str(report.counterexample["x"]) in failing, (name, report)
        else:
            assert not failing or (rules.unknowns and report.status == "inconclusive"), (
                name,
                report,
                failing,
            )
        seen[f"property {report.status}"] += 1


KINDS = {
    "ALGT's notation": (compare, {"is_paper": False}),
    "strata": (compare, {}),
    "no strata": (compare, {"is_stratified": False}),
    "unknowns": (compare, {"unknowns": True}),
    "queries": (compare_queries, {}),
    "queries with unknowns": (compare_queries, {"unknowns": True}),
    "properties": (compare_properties, {}),
    "properties with unknowns": (compare_properties, {"unknowns": True}),
}


def run(kind, seeds):
    seen, (check, options) = Counter(), KINDS[kind]
    for seed in seeds:
        try:
            check(Rules(Random(seed), **options), seen)
        except AssertionError as error:
            raise AssertionError(f"{kind}, seed {seed}: {error}") from error
    return seen


if __name__ == "__main__":
    for one in sys.argv[3:] or KINDS:
        sys.stdout.write(f"{one}: {dict(run(one, range(int(sys.argv[1]), int(sys.argv[2]) + 1)))}\n")
