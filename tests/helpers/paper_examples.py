"""Random trees that match a pattern in paper notation, since few others would reach a rule."""

from paper_terms import GAP, Place, Terms, elements_of, plugged
from reference import NoValueError

from algt_logic.spec import typed


class Examples(Terms):
    """With the `odds`, a metavariable stands for an example of some other rule."""

    def __init__(self, universe, random, odds=0.3):
        super().__init__(universe.bench.spec)
        self.universe, self.random, self.odds, self.nesting = universe, random, odds, 0

    def inputs(self, subject):
        """Inputs for one of the rules or clauses of a relation or function. They may fit no signature."""
        if isinstance(subject, typed.Function):
            clause = self.random.choice(subject.clauses)
            return self.instance(clause.patterns, clause.sorts)
        rule = self.random.choice(self.spec.rules_of(subject.symbol))
        return self.instance([rule.conclusion.arguments[i] for i in subject.inputs], rule.sorts)

    def instance(self, patterns, sorts):
        if self.nesting > 5:
            raise NoValueError
        self.nesting += 1
        try:
            return tuple(self.all_built(patterns, Place(sorts), {}))
        finally:
            self.nesting -= 1

    def of(self, sort):
        if sort.subset:
            cases = self.spec.subsets[sort.subset].cases
            case = self.random.choice([*cases, *cases[:1] * 2 * self.nesting])
            return self.instance([case.pattern], case.sorts)[0]
        takers = [one for one in self.spec.relations.values() if one.input_forms == (sort.form,)]
        if takers and self.random.random() < self.odds / self.nesting**2:
            return self.inputs(self.random.choice(takers))[0]
        small = self.universe.of(sort.form, self.random.choice([1, 1, 1, 3]))
        return self.random.choice(small or self.universe.of(sort.form, 5))

    def built(self, term, place, bound):
        match term:
            case typed.Hole():
                return GAP
            case typed.Wildcard() | typed.Call() | typed.Builtin():
                return self.of(typed.Sort("e"))
            case typed.Variable(name=name) | typed.Plugged(name=name):
                if place.key(name) not in bound or self.random.random() < 0.2:
                    bound[place.key(name)] = self.of(place.sorts[name])
                tree = bound[place.key(name)]
                is_context = isinstance(term, typed.Plugged)
                return plugged(tree, self.built(term.hole, place, bound), self.node) if is_context else tree
        return super().built(term, place, bound)

    def all_built(self, items, place, bound):
        trees = []
        for item in items:
            if isinstance(item, typed.Repeat):
                keys, length = (
                    place.stepped([item.term]),
                    self.random.choice([0, 1, 1, 2, 2, 3]) // self.nesting,
                )
                length = next((bound[key] for key in keys if key in bound), length)
                bound |= dict.fromkeys(keys, length)
                for index in range(length):
                    trees += self.all_built([item.term], place.at(index), bound)
            elif not isinstance(item, typed.Splice):
                trees += super().all_built([item], place, bound)
            elif not isinstance(item.term, typed.Call):
                trees += elements_of(self.built(item.term, place, bound)) or []
        return trees
