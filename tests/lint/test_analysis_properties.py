"""The analyses against brute force: random functions on every small input, grammars on every short text."""

from itertools import product

from front_end import load
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from algt_logic.grammar.parser import Parser
from algt_logic.grammar.trees import Tree
from algt_logic.lint.check import static_diagnostics
from algt_logic.spec import typed
from algt_logic.support.errors import SpecError

SEEDED = settings(
    max_examples=120, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
HEADER = """Syntax
===
leaf ::= "A" | "B"
unary ::= leaf | "S" t
t ::= "P" unary t | unary
Functions
===
"""


def trees_of(grammar, form, depth):
    return [
        Tree(constructor, children)
        for constructor in sorted(grammar.admits[form])
        if depth > 1 or not constructor.slots
        for children in product(*(trees_of(grammar, slot, depth - 1) for slot in constructor.slots))
    ]


class FailedError(Exception):
    pass


class EndlessError(Exception):
    pass


class BruteForce:
    """Runs functions on single trees, and notes the clauses that match and the errors that are raised."""

    def __init__(self, spec):
        self.spec = spec
        self.matched = set()
        self.fuel = 0
        self.raised = False

    def run(self, name, arguments):
        self.fuel, self.raised = 30, False
        try:
            return self.call(name, arguments)
        except FailedError:
            return "raised" if self.raised else "failed"
        except EndlessError:
            return "endless"

    def call(self, name, arguments):
        self.fuel -= 1
        if self.fuel < 0:
            raise EndlessError
        for clause in self.spec.functions[name].clauses:
            bound = {}
            if all(self.match(p, tree, bound) for p, tree in zip(clause.patterns, arguments, strict=True)):
                self.matched.add(clause.span.line)
                try:
                    return self.value(clause.body, bound)
                except FailedError:
                    continue
        raise FailedError

    def match(self, pattern, tree, bound):
        match pattern:
            case typed.Variable():
                return bound.setdefault(pattern.name, tree) == tree
            case typed.Constant():
                return pattern.tree == tree
            case typed.Ascribed():
                fits = tree.constructor in self.spec.grammar.members[pattern.form]
                return fits and self.match(pattern.term, tree, bound)
            case typed.Node():
                pairs = zip(pattern.children, tree.children, strict=True)
                return pattern.constructor is tree.constructor and all(self.match(*p, bound) for p in pairs)
        return True

    def value(self, expression, bound):
        match expression:
            case typed.Variable():
                return bound[expression.name]
            case typed.Constant():
                return expression.tree
            case typed.Node():
                return Tree(expression.constructor, tuple(self.value(c, bound) for c in expression.children))
            case typed.Call():
                return self.call(expression.function, [self.value(a, bound) for a in expression.arguments])
        self.raised = True
        raise FailedError


@st.composite
def patterns(draw, form, depth, names):
    kinds = ['"A"', '"B"', "name", "name", "leaf", *(["S"] * depth), *(["P"] * depth if form == "t" else [])]
    kind = draw(st.sampled_from(kinds))
    if kind == "S":
        return f'("S" {draw(patterns("t", depth - 1, names))})'
    if kind == "P":
        return f'("P" {draw(patterns("unary", depth - 1, names))} {draw(patterns("t", depth - 1, names))})'
    name = draw(st.sampled_from(names))
    return {"name": name, "leaf": f"({name}:leaf)"}.get(kind, kind)


@st.composite
def bodies(draw, names, depth):
    kind = draw(
        st.sampled_from(['"A"', '"B"', *names, *names, *(["S", "P", "f", "g", "g", "!"] if depth else [])])
    )
    inner = bodies(names, depth - 1)
    if kind in ("S", "g"):
        return {"S": '("S" {})', "g": "g({})"}[kind].format(draw(inner))
    if kind == "P":
        # A variable in the first slot may build a regrouped tree.
        return f'("P" {draw(bodies(names, 0))} {draw(inner)})'
    if kind == "f":
        return f"f({draw(inner)}, {draw(inner)})"
    return '!error("no")' if kind == "!" else kind


@st.composite
def clauses(draw, name, arity):
    head = ", ".join(draw(patterns("t", 3 - arity, ["x", "y", "z"])) for _ in range(arity))
    return f"{name}({head}) = {draw(bodies([v for v in 'xyz' if v in head], 2))}"


def analysed(text):
    spec = load(HEADER + text)
    brute, results = BruteForce(spec), {}
    for name, function in spec.functions.items():
        trees = trees_of(spec.grammar, "t", 4 - len(function.parameters))
        results[name] = [
            brute.run(name, inputs) for inputs in product(trees, repeat=len(function.parameters))
        ]
    return spec, static_diagnostics(spec), results, brute.matched


@SEEDED
@given(st.lists(st.tuples(patterns("t", 1, ["_"]), patterns("t", 1, ["_"])), min_size=1, max_size=8))
def test_totality_and_liveness_of_plain_patterns_are_exact(heads):
    text = "f : t -> t -> Number\n" + "".join(f"f({a}, {b}) = 1\n" for a, b in heads)
    spec = load(HEADER + text)
    brute, trees = BruteForce(spec), trees_of(spec.grammar, "t", 3)
    # Below its second level, no pattern can tell one tree from another.
    trees = {(tree.constructor, *(child.constructor for child in tree.children)): tree for tree in trees}
    results = [brute.run("f", inputs) for inputs in product(trees.values(), repeat=2)]
    found = static_diagnostics(spec)
    assert any(d.code == "partial-function" for d in found) == ("failed" in results)
    lines = {clause.span.line for clause in spec.functions["f"].clauses}
    assert {d.line for d in found if d.code == "dead-clause"} == lines - brute.matched


@SEEDED
@given(st.lists(clauses("f", 2), min_size=1, max_size=4), st.lists(clauses("g", 1), min_size=1, max_size=4))
def test_no_claim_about_recursive_functions_is_false(f, g):
    spec, found, results, matched = analysed("\n".join(["f : t -> t -> t", *f, "g : t -> t", *g]))
    for diagnostic in found:
        outcomes = results.get(diagnostic.span.text, [])
        values = [outcome for outcome in outcomes if isinstance(outcome, Tree)]
        if diagnostic.code == "dead-clause":
            assert diagnostic.line not in matched
        elif diagnostic.code == "never-returns":
            assert not values
        elif diagnostic.code == "loose-result":
            smaller = spec.grammar.members[diagnostic.message.split()[-4]]
            assert all(value.constructor in smaller for value in values)
        elif "such as" in diagnostic.message:
            call = diagnostic.message.split("such as ")[1].split(";")[0]
            probe = load(
                HEADER + "\n".join(["f : t -> t -> t", *f, "g : t -> t", *g, "h : t -> t", f"h(_) = {call}"])
            )
            assert BruteForce(probe).run("h", trees_of(probe.grammar, "t", 1)[:1]) in ("failed", "endless")


PARTS = st.sampled_from(
    ['"a"', '"b"', '"ab"', '"1"', '"+"', "Identifier", "Lower", "Number", "inner", "inner"]
)
CHOICES = st.lists(st.lists(PARTS, min_size=1, max_size=2).map(" ".join), min_size=2, max_size=3, unique=True)
OPERATORS = st.sampled_from(["::=", "::=", "~~=", "//="])
TEXTS = ["".join(letters) for length in range(1, 5) for letters in product("ab1+ ", repeat=length)]


@settings(SEEDED, max_examples=40)
@given(OPERATORS, CHOICES, OPERATORS, CHOICES)
def test_no_text_parses_by_a_dead_choice(operator, choices, inner_operator, inner_choices):
    inner = f"inner {inner_operator} {' | '.join(inner_choices).replace('inner', 'Digit')}"
    try:
        spec = load(f"Syntax\n===\nouter {operator} {' | '.join(choices)}\n{inner}")
    except SpecError:
        assume(False)
    dead = [found.span.text for found in static_diagnostics(spec) if found.line == 3]
    assume(dead)
    # A choice that is never taken can go without changing any parse.
    without = load(
        f"Syntax\n===\nouter {operator} {' | '.join(c for c in choices if c not in dead)}\n{inner}"
    )
    parsers = Parser(spec.grammar), Parser(without.grammar)
    for text in TEXTS:
        trees = [parser.try_parse(text, "outer") for parser in parsers]
        before, after = (tree and [repr(part.constructor) for part in tree.subtrees()] for tree in trees)
        assert before == after, text
