"""Rules, functions and properties in paper notation, run as literally as possible. See paper_terms.py."""

from functools import partial
from operator import ge, gt, le, lt

from paper_terms import Place, Terms, UnboundError, elements_of, names_in
from reference import NoValueError, Proof, TooLongError

from algt_logic.grammar.trees import Kind
from algt_logic.spec import typed

_ORDERS = {"<": lt, "≤": le, ">": gt, "≥": ge}
_BARRIER = "not or where"
_RESULT = "the result"


class CircularError(TooLongError):
    """A goal depends on itself through `not` or `where`, so it has no answer to compare."""


class PaperReference(Terms):
    """The proof of premise 2, at step 0 of its `...`, is bound under `(Proof, 2, 0)`."""

    def __init__(self, spec, **limits):
        super().__init__(spec, **limits)
        self.assumed = {}
        """For each open goal that has come up in its own proof, the proofs that it is taken to have there."""
        self.denying, self.open_divergences = None, 0
        """The open goals at the innermost `not`, and how many of its own judgements were divergent."""

    def prove(self, symbol, inputs):
        """A Proof, "failed" or "divergent"."""
        results = self.results(symbol, inputs)
        return results if isinstance(results, str) else results[0]

    def results(self, symbol, inputs):
        """The lightest Proof of each result, the lightest first; or "failed" or "divergent"."""
        lightest = {}
        for proof in sorted(self.proofs(symbol, inputs), key=lambda proof: proof.weight):
            lightest.setdefault(self.scopes.key(*proof.outputs), proof)
        if len(lightest) > 1 and not self.spec.relations[symbol].many:
            self.met_a_divergence = True
            return "divergent"
        return list(lightest.values()) or "failed"

    def proofs(self, symbol, inputs):
        """One for each instance of each rule."""
        relation, goal = self.spec.relations[symbol], (symbol, *inputs)
        if not all(map(self.is_of, inputs, relation.input_forms)):
            return []
        if not self.are_declared(relation, relation.inputs, inputs):
            return []
        if goal in self.open:
            if _BARRIER in self.open[self.open.index(goal) :]:
                raise CircularError
            if any(self.spec.relations[one[0]].many for one in self.open[self.open.index(goal) :]):
                raise TooLongError("fixed_points.py has the loops with many results")
            return self.looped(goal)
        self.spend(len(self.open))
        self.open.append(goal)
        proofs = self.all_instances(symbol, inputs)
        if (
            goal in self.assumed
            and relation.outputs
            and len({self.scopes.key(*p.outputs) for p in proofs}) == 1
        ):
            # The least set has what follows from this result too. Any other result makes the goal divergent.
            self.assumed[goal] = [min(proofs, key=lambda proof: proof.weight)]
            proofs += self.all_instances(symbol, inputs)
        self.assumed.pop(goal, None)
        self.open.pop()
        return proofs

    def looped(self, goal):
        if any(rule.unbound for rule in self.spec.rules):
            raise TooLongError("the way round the loop may have an unknown")
        self.cut_a_loop = True
        return self.assumed.setdefault(goal, [])

    def all_instances(self, symbol, inputs):
        return [proof for rule in self.spec.rules_of(symbol) for proof in self.instances(rule, inputs)]

    def instances(self, rule, inputs):
        relation, arguments = self.spec.relations[rule.conclusion.relation], rule.conclusion.arguments
        place = place_in(rule.sorts, rule.premises, arguments)
        tasks = [
            *self.matching([arguments[i] for i in relation.inputs], inputs, place),
            *self.holding(rule.premises, place),
            partial(
                self.conclude, relation, relation.outputs, [arguments[i] for i in relation.outputs], place
            ),
        ]
        for bound in self.solve(tasks, {}):
            premises = tuple(bound[key] for key in sorted(key for key in bound if key[0] is Proof))
            depth = 1 + max((premise.depth for premise in premises), default=0)
            yield Proof(rule.name, bound[_RESULT], 1 + sum(p.weight for p in premises), depth, premises)

    def call(self, function, arguments):
        """The result, or None."""
        function, guesses, found = self.spec.functions[function], self.guesses, None
        if not self.are_declared(function, range(len(arguments)), arguments):
            return None
        self.spend(len(self.open))
        self.open.append(_BARRIER)
        for clause in self.clauses(function):
            place = place_in(clause.sorts, clause.where, [*clause.patterns, clause.body])
            tasks = [
                *self.matching(clause.patterns, arguments, place),
                partial(self.note, clause),
                *self.holding(clause.where, place),
                partial(self.conclude, function, [len(arguments)], [clause.body], place),
            ]
            if found := next(self.solve(tasks, {}), None):
                break
        self.open.pop()
        # After a guess, there is no telling which match is the first.
        return found[_RESULT][0] if found and guesses == self.guesses else None

    def clauses(self, function):
        return function.clauses

    def note(self, clause, bound):
        self.used_clauses.add(clause.span.line)
        yield [], bound

    def conclude(self, subject, indices, terms, place, bound):
        trees = tuple(self.needed(terms, place, bound))
        if self.are_declared(subject, indices, trees):
            yield [], bound | {_RESULT: trees}

    def are_declared(self, subject, indices, trees):
        """Whether the trees are what a relation or function has at these places of its signature."""
        return all(
            self.fits(tree, subject.forms[index]) and self.is_in(tree, subject.subsets.get(index))
            for index, tree in zip(indices, trees, strict=True)
        )

    def holding(self, premises, place):
        return [partial(self.hold, premise, number, place) for number, premise in enumerate(premises)]

    def hold(self, premise, number, place, bound):
        key = (Proof, number, *place.steps)
        match premise:
            case typed.Judgement():
                relation, arguments = self.spec.relations[premise.relation], premise.arguments
                inputs = self.needed([arguments[i] for i in relation.inputs], place, bound)
                if self.are_declared(relation, relation.inputs, inputs):
                    for proof in self.premise_proofs(relation.symbol, inputs):
                        patterns = [arguments[i] for i in relation.outputs]
                        yield self.matching(patterns, proof.outputs, place), bound | {key: proof}
            case typed.Each():
                keys = place.stepped(typed.terms_of(premise))
                if (length := next((bound[key] for key in keys if key in bound), None)) is None:
                    raise UnboundError
                if (sized := self.sized(keys, length, bound)) is not None:
                    yield (
                        [partial(self.hold, premise.premise, number, place.at(i)) for i in range(length)],
                        sized,
                    )
            case typed.Conjunction():
                yield self.holding(premise.premises, place), bound
            case typed.Equality():
                yield from (
                    (tasks, bound | {key: Proof(None)}) for tasks in self.equated(premise, place, bound)
                )
            case _:
                if self.is_true(premise, place, bound):
                    yield [], bound | {key: Proof(None)}

    def premise_proofs(self, symbol, inputs):
        proofs = self.results(symbol, inputs)
        if proofs == "divergent" and self.assumed:
            raise TooLongError("goals on one cycle are divergent together")
        self.open_divergences += proofs == "divergent" and self.open == self.denying
        if isinstance(proofs, str):
            return []
        if _BARRIER in self.open and len({(proof.weight, proof.rule) for proof in proofs}) < len(proofs):
            raise TooLongError("the order of such results is not stated")
        return proofs

    def equated(self, premise, place, bound):
        """What is left to do, if the sides may be equal."""
        trees, patterns = [], []
        for side in (premise.left, premise.right):
            try:
                trees += self.needed([side], place, bound)
            except UnboundError:
                patterns.append(side)
        if not trees:
            raise UnboundError
        if patterns:
            return [self.matching(patterns, trees, place)]
        return [[]] * self.is_same(*trees)

    def is_true(self, premise, place, bound):
        if isinstance(premise, typed.Negation):
            needed = set(names_in(typed.terms_of(premise))) - place.local
            if not all(place.is_bound(name, bound) for name in needed):
                raise UnboundError
            return self.is_denied(premise.premise, place, bound)
        trees = self.needed(typed.terms_of(premise), place, bound)
        if isinstance(premise, typed.Membership):
            return self.is_of(trees[0], premise.form)
        if isinstance(premise, typed.Test):
            return trees[0].value == 1
        if premise.sign == "≠":
            return not self.is_same(*trees)
        if any(tree.constructor.kind is not Kind.NUMBER for tree in trees):
            raise NoValueError
        return _ORDERS[premise.sign](trees[0].value, trees[1].value)

    def is_denied(self, premise, place, bound):
        outer, guesses = (self.denying, self.open_divergences), self.guesses
        self.open.append(_BARRIER)
        self.denying, self.open_divergences = [*self.open], 0
        is_proved = next(self.solve(self.holding([premise], place), bound), None) is not None
        is_denied = not (is_proved or self.open_divergences or guesses != self.guesses)
        self.denying, self.open_divergences = outer
        self.open.pop()
        return is_denied

    def verdict(self, stated, inputs):
        """`unmet`, `dropped`, `holds`, `refuted`, or `unsure` where only a guess could tell."""
        if not (met := self.met(stated, inputs)):
            return "dropped" if self.met_a_divergence or self.guesses else "unmet"
        verdicts = {self.conclusion_verdict(stated, bound) for bound in met}
        return next(verdict for verdict in ("refuted", "unsure", "holds") if verdict in verdicts)

    def met(self, stated, inputs):
        """The bindings of each instance of a property's premises."""
        place, names = _place_of(stated), [name.removesuffix("[_]") for name in stated.inputs]
        tasks = [partial(self.given, *pair, place) for pair in zip(names, inputs, strict=True)]
        return list(self.solve([*tasks, *self.holding(stated.premises, place)], {}))

    def conclusion_verdict(self, stated, bound):
        place, guesses = _place_of(stated), self.guesses
        for alternative in stated.alternatives:
            if next(self.solve(self.holding([alternative], place), bound), None) is not None:
                return "holds"
        return "refuted" if guesses == self.guesses else "unsure"

    def given(self, name, tree, place, bound):
        """An input of a property: a list for a sequence, and for a context a tree to split."""
        sort, span = place.sorts[name], None
        if sort.depth > len(place.steps):
            elements = elements_of(tree)
            tasks = [partial(self.given, name, one, place.at(i)) for i, one in enumerate(elements)]
            yield tasks, bound | {place.key(name): len(elements)}
        elif sort.subset and self.spec.subsets[sort.subset].hole:
            yield from self.match(typed.Plugged(name, typed.Wildcard(span), span), tree, place, bound)
        else:
            yield from self.match(typed.Variable(name, span), tree, place, bound)


class Branches(PaperReference):
    """Settles each divergent premise in each way, but for those under `not` and `where`."""

    def looped(self, goal):
        raise TooLongError("there may be no end to its results")

    def premise_proofs(self, symbol, inputs):
        if _BARRIER in self.open:
            return super().premise_proofs(symbol, inputs)
        return list({proof.outputs: proof for proof in self.proofs(symbol, inputs)}.values())


def place_in(sorts, premises, terms):
    """The top of a rule, clause or property. The depths of its `sorts` are checked against its text."""
    uses = [use for part in (*premises, *terms) for use in _uses(part, 0, False)]
    for name, _, _ in uses:
        assert sorts[name].depth == min(depth for other, depth, _ in uses if other == name), name
    return Place(sorts, frozenset(sorts) - {name for name, _, is_denied in uses if not is_denied})


def _place_of(stated):
    return place_in(stated.sorts, [*stated.premises, *stated.alternatives], [])


def _uses(part, depth, is_denied):
    """Each metavariable in a premise or term, how many `...` it is under, and whether it is under `not`."""
    if isinstance(part, typed.Variable | typed.Plugged):
        yield part.name, depth, is_denied
    is_premise = isinstance(part, typed.Premise)
    for inner in (typed.premises_in(part) or typed.terms_of(part)) if is_premise else typed.parts_of(part):
        deeper = depth + isinstance(part, typed.Repeat | typed.Each)
        yield from _uses(inner, deeper, is_denied or isinstance(part, typed.Negation))
