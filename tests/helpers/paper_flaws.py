"""References that each get one feature wrong. Where one changes an answer, that feature has decided it."""

from itertools import islice

from paper_reference import PaperReference
from paper_terms import GAP
from reference import Proof

from algt_logic.grammar.trees import Tree
from algt_logic.spec import typed


class Subsets(PaperReference):
    def is_sort(self, tree, sort):
        return self.is_of(tree, sort.form)


class Signatures(PaperReference):
    def are_declared(self, subject, indices, trees):
        return super().are_declared(subject._replace(subsets={}), indices, trees)


class Fitting(PaperReference):
    def node(self, constructor, children):
        return Tree(constructor, tuple(children))


class AllInstances(PaperReference):
    def instances(self, rule, inputs):
        return islice(super().instances(rule, inputs), 1)


class ShorterRunsFirst(PaperReference):
    def run_lengths(self, most):
        return range(most, -1, -1)


class EqualLengths(PaperReference):
    def sized(self, keys, length, bound):
        return bound | {key: min(length, bound.get(key, length)) for key in keys}


class Runs(PaperReference):
    def match_run(self, item, run, place, bound):
        return (
            [] if isinstance(item, typed.Splice) and run[1:] else super().match_run(item, run, place, bound)
        )


class NestedSequences(PaperReference):
    def match_run(self, item, run, place, bound):
        is_nested = isinstance(item, typed.Repeat) and place.steps
        return [] if is_nested and run else super().match_run(item, run, place, bound)


class RepeatedMetavariables(PaperReference):
    def match(self, pattern, tree, place, bound):
        if isinstance(pattern, typed.Variable) and place.sorts[pattern.name].depth < len(place.steps):
            tree = bound.get(place.key(pattern.name), tree)
        return super().match(pattern, tree, place, bound)


class EmptyContexts(PaperReference):
    def is_same_context(self, one, other, inside):
        return other != GAP and super().is_same_context(one, other, inside)


class DeepContexts(PaperReference):
    def is_same_context(self, one, other, inside):
        return GAP in (other, *other.children) and super().is_same_context(one, other, inside)


class OneContextTwice(PaperReference):
    def is_same_context(self, one, other, inside):
        return True


class OuterHolesFirst(PaperReference):
    def splits(self, tree):
        return super().splits(tree)[::-1]


class Renaming(PaperReference):
    def is_same(self, left, right):
        return left == right


class SimultaneousSubstitution(PaperReference):
    def substituted(self, names, values, tree):
        for name, value in zip(names, values, strict=True):
            tree = super().substituted([name], [value], tree)
        return tree


class EarlierClausesFirst(PaperReference):
    def clauses(self, function):
        return function.clauses[::-1]


class Where(PaperReference):
    def clauses(self, function):
        return [clause for clause in function.clauses if not clause.where]


class NotOfDivergence(PaperReference):
    def premise_proofs(self, symbol, inputs):
        return [proof] if isinstance(proof := self.prove(symbol, inputs), Proof) else []


class PremisesInAnyOrder(PaperReference):
    def advanced(self, tasks, bound):
        return [([*new, *tasks[1:]], more) for new, more in super().advanced(tasks[:1], bound)]


def _without(name, is_ignored):
    """The flaw that some premises always hold."""

    def hold(self, premise, number, place, bound):
        if is_ignored(premise):
            return [([], bound | {(Proof, number, *place.steps): Proof(None)})]
        return PaperReference.hold(self, premise, number, place, bound)

    return type(name, (PaperReference,), {"hold": hold})


def _spoilt(name, builtins):
    """The flaw that some builtins miss their last argument."""

    def applied(self, builtin, groups):
        arguments = [tree for group in groups for tree in group]
        return PaperReference.applied(self, builtin, [arguments[:-1]] if builtin in builtins else groups)

    return type(name, (PaperReference,), {"applied": applied})


FLAWS = [
    *(flaw for flaw in PaperReference.__subclasses__() if flaw.__module__ == __name__),
    _without("Not", lambda premise: isinstance(premise, typed.Negation)),
    _without("Each", lambda premise: isinstance(premise, typed.Each)),
    _without("Equality", lambda premise: isinstance(premise, typed.Equality)),
    _without("Inequality", lambda premise: isinstance(premise, typed.Comparison) and premise.sign == "≠"),
    _without("Orders", lambda premise: isinstance(premise, typed.Comparison) and premise.sign != "≠"),
    _without("Distinct", lambda premise: isinstance(premise, typed.Test)),
    _spoilt("Length", ["length"]),
    _spoilt("Arithmetic", ["plus", "min", "mul", "div"]),
]
