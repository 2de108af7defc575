"""The semantics of docs/language.md, run as literally as possible: no compiler, no memo, no Prolog.

It recurses and takes exponential time, so it suits small programs only.
"""

from itertools import islice
from math import prod
from typing import NamedTuple

from scopes import Scopes

from algt_logic.grammar.trees import Kind, Tree
from algt_logic.spec import typed


class TooLongError(Exception):
    """The search took too many steps, or went too deep, to be compared."""


class NoValueError(Exception):
    """An expression failed."""


class Proof(NamedTuple):
    """`rule` is None for a side condition."""

    rule: str | None
    outputs: tuple = ()
    weight: int = 1
    depth: int = 1
    premises: tuple = ()


class Reference:
    def __init__(self, spec, steps=20_000, depth=60):
        self.spec, self.steps, self.depth = spec, steps, depth
        self.open = []
        self.scopes = Scopes(spec)
        self.cut_a_loop = self.met_a_divergence = self.met_a_guess = False
        self.used_clauses = set()

    def prove(self, symbol, inputs):
        """A Proof, "failed" or "divergent"."""
        relation, goal = self.spec.relations[symbol], (symbol, *inputs)
        if not all(map(self.is_of, inputs, relation.input_forms)):
            return "failed"
        if goal in self.open:
            self.cut_a_loop = True
            return "failed"
        self.spend(len(self.open))
        self.open.append(goal)
        proofs = [proof for rule in self.spec.rules_of(symbol) if (proof := self.by_rule(rule, inputs))]
        self.open.pop()
        if len({self.scopes.key(*proof.outputs) for proof in proofs}) > 1:
            self.met_a_divergence = True
            return "divergent"
        return min(proofs, key=lambda proof: proof.weight, default="failed")

    def by_rule(self, rule, inputs):
        relation, arguments = self.spec.relations[rule.conclusion.relation], rule.conclusion.arguments
        for matched in self.matches([arguments[i] for i in relation.inputs], inputs, {}):
            for bound, premises in self.premises(rule.premises, matched):
                if (outputs := self.values([arguments[i] for i in relation.outputs], bound)) is None:
                    return None
                weight = 1 + sum(premise.weight for premise in premises)
                depth = 1 + max((premise.depth for premise in premises), default=0)
                return Proof(rule.name, outputs, weight, depth, premises)
        return None

    def premises(self, premises, bound):
        if not premises:
            yield bound, ()
            return
        for extended, proof in self.premise(premises[0], bound):
            for final, proofs in self.premises(premises[1:], extended):
                yield final, (proof, *proofs)

    def premise(self, premise, bound):
        if isinstance(premise, typed.Judgement):
            relation = self.spec.relations[premise.relation]
            inputs = self.values([premise.arguments[i] for i in relation.inputs], bound)
            if inputs is not None and isinstance(proof := self.prove(relation.symbol, inputs), Proof):
                patterns = [premise.arguments[i] for i in relation.outputs]
                yield from ((extended, proof) for extended in self.matches(patterns, proof.outputs, bound))
        elif isinstance(premise, typed.Equality) and premise.defines:
            pattern, value = premise.pattern_and_value
            if trees := self.values([value], bound):
                yield from ((extended, Proof(None)) for extended in self.matches([pattern], trees, bound))
        elif trees := self.values(typed.terms_of(premise), bound):
            is_membership = isinstance(premise, typed.Membership)
            if self.is_of(trees[0], premise.form) if is_membership else self.scopes.alike(*trees):
                yield bound, Proof(None)

    def matches(self, patterns, trees, bound):
        """Each way to match, in the order of context search. Calls go last, as they need bindings."""
        self.spend()
        if not patterns:
            yield bound
            return
        pairs = sorted(zip(patterns, trees, strict=True), key=lambda pair: _is_call(pair[0]))
        (pattern, tree), later = pairs[0], pairs[1:]
        for inside, extended in self.match_top(pattern, tree, bound):
            remaining = [*inside, *later]
            yield from self.matches([p for p, _ in remaining], [t for _, t in remaining], extended)

    def match_top(self, pattern, tree, bound):
        """The pairs that are still to match, and the bindings."""
        match pattern:
            case typed.Wildcard():
                yield [], bound
            case typed.Variable(name=name):
                if self.scopes.alike(bound.get(name, tree), tree):
                    yield [], {name: tree, **bound}
            case typed.Node():
                if tree.constructor is pattern.constructor:
                    yield zip(pattern.children, tree.children, strict=True), bound
            case typed.Ascribed():
                if self.is_of(tree, pattern.form):
                    yield [(pattern.term, tree)], bound
            case typed.Context(name=name):
                for path, subtree in self.holes(tree) if bound.get(name, tree) == tree else ():
                    yield [(pattern.hole, subtree)], {**bound, name: tree, (name, "path"): path}
            case _:
                if (trees := self.values([pattern], bound)) and self.scopes.alike(trees[0], tree):
                    yield [], bound

    def holes(self, tree):
        for index, child in enumerate(tree.children):
            if self.scopes.bound_in(tree, index) is not None:
                yield from (((index, *path), subtree) for path, subtree in self.holes(child))
                yield (index,), child

    def call(self, function, arguments):
        """The result, or None."""
        for clause in self.spec.functions[function].clauses:
            bound = next(self.matches(clause.patterns, arguments, {}), None)
            self.used_clauses.update([] if bound is None else [clause.span.line])
            if bound is not None and (result := self.values([clause.body], bound)):
                return result[0]
        return None

    def values(self, expressions, bound):
        try:
            return self.small(tuple(self.value(expression, bound) for expression in expressions))
        except NoValueError:
            return None

    def small(self, trees):
        # Shared parts can double a tree at each step.
        if any(next(islice(t.subtrees(), 400, None), None) for t in trees if isinstance(t, Tree)):
            raise TooLongError
        return trees

    def value(self, expression, bound):
        match expression:
            case typed.Variable(name=name) if name in bound:
                return bound[name]
            case typed.Variable():
                self.met_a_guess = True
            case typed.Constant():
                return expression.tree
            case typed.Text():
                return expression.text
            case typed.Ascribed():
                return self.value(expression.term, bound)
            case typed.Node():
                return Tree(expression.constructor, tuple(self.value(c, bound) for c in expression.children))
            case typed.Context(name=name):
                return _plugged(bound[name], bound[name, "path"], self.value(expression.hole, bound))
            case typed.Call():
                if result := self.call(
                    expression.function, [self.value(a, bound) for a in expression.arguments]
                ):
                    return result
            case typed.Builtin(name=name) if name != "error":
                return self.builtin(name, [self.value(a, bound) for a in expression.arguments])
        raise NoValueError

    def builtin(self, name, arguments):
        builtins = self.spec.grammar.builtins
        if name == "subs":
            return _substituted(*arguments)
        if name == "group":
            texts = [a if isinstance(a, str) else "".join(a.tokens()) for a in arguments]
            return Tree(builtins["StringUnesc"], value="".join(texts))
        if name == "equal":
            return Tree(builtins["Number"], value=int(all(_equal(arguments[0], a) for a in arguments)))
        if name in ("isFree", "alphaEqual"):
            holds = self.scopes.alike(*arguments) if name == "alphaEqual" else self.scopes.is_free(*arguments)
            return Tree(builtins["Number"], value=int(holds))
        if name in ("substitute", "fresh"):
            if arguments[0].constructor not in self.spec.name_kinds:
                raise NoValueError
            return (self.scopes.substituted if name == "substitute" else self.scopes.fresh)(*arguments)
        if any(argument.constructor.kind is not Kind.NUMBER for argument in arguments):
            raise NoValueError
        first, *rest = (argument.value for argument in arguments)
        if name in ("div", "mod"):
            if 0 in rest:
                raise NoValueError
            return Tree(builtins["Number"], value=divmod(first, prod(rest))[name == "mod"])
        results = {
            "plus": first + sum(rest),
            "min": first - sum(rest),
            "mul": first * prod(rest),
            "neg": -first,
            "less": int(first < sum(rest)),
        }
        return Tree(builtins["Number"], value=results[name])

    def is_of(self, tree, form):
        return tree.constructor in self.spec.grammar.members[form]

    def spend(self, depth=0):
        self.steps -= 1
        if self.steps < 0 or depth > self.depth:
            raise TooLongError


def _is_call(pattern):
    return isinstance(pattern, typed.Call | typed.Builtin)


def _plugged(tree, path, new):
    if not path:
        return new
    children = [_plugged(c, path[1:], new) if i == path[0] else c for i, c in enumerate(tree.children)]
    return Tree(tree.constructor, tuple(children))


def _equal(left, right):
    if isinstance(right, str):
        left, right = right, left
    if isinstance(left, str) and isinstance(right, Tree):
        return (
            not right.children and right.constructor.kind is not Kind.NUMBER and [left] == [*right.tokens()]
        )
    return left == right


def _substituted(old, new, tree):
    if _equal(old, tree):
        return new
    return Tree(tree.constructor, tuple(_substituted(old, new, child) for child in tree.children), tree.value)
