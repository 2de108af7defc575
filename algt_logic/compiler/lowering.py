"""Lowers a rule or a function clause to a head and a list of steps.

Forward, explaining, backward and exported clauses are all written from these steps. A head and the
patterns of MATCH steps hold each variable once; a repeated variable is a SAME step.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum
from typing import NamedTuple

from ..grammar.forms import FormSet
from ..spec import typed
from ..spec.builtins import BUILTINS, Builtin, Gives, name_list
from ..support.source import Span
from .encoding import Encoding
from .naming import Names, variable_name
from .prolog import Struct, Term, Var, listed, struct, substituted, variables


class Do(Enum):
    """Each kind of step, with its subject, inputs and outputs."""

    MATCH = "value -> pattern"
    SAME = "needed, found"
    ALIKE = "needed, found; equal up to the names that they bind"
    MEMBER = "form: value"
    CALL = "function: arguments -> result"
    BUILTIN = "builtin: arguments -> result"
    PROVE = "relation: inputs -> outputs, proof"
    FOCUS = "tree -> path, subtree; the later conditions decide which subtree"
    PLUG = "tree, path, subtree -> tree"
    NEED = "variable's name: -> variable; nothing binds it, so going forwards the rule fails here"


class Step(NamedTuple):
    """`premise` is the index of the premise that it comes from, or None for the conclusion."""

    do: Do
    subject: str
    inputs: tuple[Term, ...]
    outputs: tuple[Term, ...]
    premise: int | None
    span: Span

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.inputs + self.outputs

    @property
    def effect(self) -> tuple[object, ...]:
        """What the step does, apart from where it is written."""
        return self[:4]

    @property
    def builtin(self) -> Builtin | None:
        return BUILTINS[self.subject] if self.do is Do.BUILTIN else None


class Lowered(NamedTuple):
    """`conditions` match the patterns and prove the premises; `results` then build the `outputs`.

    `proofs` has a term for each premise: the variable that its proof is bound to, or `side(Values)`.
    """

    inputs: tuple[Term, ...]
    conditions: tuple[Step, ...]
    results: tuple[Step, ...]
    outputs: tuple[Term, ...]
    proofs: tuple[Term, ...]
    variables: Mapping[str, Var]

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.conditions + self.results

    def replaced(self, replacements: Mapping[Var, Term]) -> Lowered:
        def terms(old: Iterable[Term]) -> tuple[Term, ...]:
            return tuple(substituted(term, lambda v: replacements.get(v, v)) for term in old)

        def steps(old: Iterable[Step]) -> tuple[Step, ...]:
            return tuple(s._replace(inputs=terms(s.inputs), outputs=terms(s.outputs)) for s in old)

        named = {
            name: new for name, v in self.variables.items() if isinstance(new := replacements.get(v, v), Var)
        }
        conditions, results = steps(self.conditions), steps(self.results)
        return Lowered(
            terms(self.inputs), conditions, results, terms(self.outputs), terms(self.proofs), named
        )

    def canonical(self) -> Lowered:
        """With variables numbered in order, so that rules that start alike have equal first steps."""
        order = variables([*self.inputs, *(term for step in self.steps for term in step.terms)])
        return self.replaced({variable: Var(f"V{number}") for number, variable in enumerate(order)})


class Lowering:
    def __init__(self, spec: typed.Spec, encoding: Encoding) -> None:
        self.spec = spec
        self.encoding = encoding
        self._may_bind: dict[FormSet, bool] = {}

    def rule(self, rule: typed.Rule) -> Lowered:
        relation, arguments = self.spec.relations[rule.conclusion.relation], rule.conclusion.arguments
        inputs, outputs = ([arguments[i] for i in indices] for indices in (relation.inputs, relation.outputs))
        return _Lowerer(self, rule.variables).lower(inputs, rule.premises, outputs)

    def clause(self, clause: typed.Clause) -> Lowered:
        return _Lowerer(self, clause.variables).lower(clause.patterns, (), [clause.body])

    def claim(self, stated: typed.Property, premises: Sequence[typed.Premise]) -> Lowered:
        """Some premises or alternatives of a property, as a rule from its inputs to nothing."""
        inputs = [typed.Variable(name, stated.span) for name in stated.inputs]
        return _Lowerer(self, stated.variables).lower(inputs, premises, ())

    def may_bind(self, trees: FormSet) -> bool:
        """Whether such trees can hold a binder, and so must be compared up to renaming."""
        if trees not in self._may_bind:
            binders = self.spec.binders
            self._may_bind[trees] = bool(binders) and not self.spec.grammar.within(trees).isdisjoint(binders)
        return self._may_bind[trees]


class _Lowerer:
    def __init__(self, lowering: Lowering, forms: Mapping[str, FormSet]) -> None:
        self._lowering = lowering
        self._spec = lowering.spec
        self._encoding = lowering.encoding
        self._forms = forms
        self._names = Names()
        self._named = {name: self._fresh(name) for name in forms}
        self._bound: dict[str, Var] = {}
        self._paths: dict[str, Var] = {}
        self._steps: list[Step] = []
        self._premise: int | None = None
        self._contexts: list[tuple[typed.Context, Var]] = []
        self._calls: list[tuple[typed.Term, Var]] = []

    def lower(
        self, patterns: Sequence[typed.Term], premises: Sequence[typed.Premise], results: Sequence[typed.Term]
    ) -> Lowered:
        inputs = tuple(map(self._pattern, patterns))
        self._finish_patterns()
        proofs = []
        for index, premise in enumerate(premises):
            self._premise = index
            proofs.append(self._lower_premise(premise))
        self._premise = None
        conditions, self._steps = tuple(self._steps), []
        outputs = tuple(map(self._expression, results))
        return Lowered(inputs, conditions, tuple(self._steps), outputs, tuple(proofs), self._bound)

    def _lower_premise(self, premise: typed.Premise) -> Term:
        match premise:
            case typed.Membership():
                value = self._expression(premise.term)
                self._add(Do.MEMBER, premise.form, [value], [], premise.span)
                return struct("side", listed([value]))
            case typed.Equality() if premise.defines:
                pattern, given = premise.pattern_and_value
                value = self._expression(given)
                position = len(self._steps)
                step = Step(Do.MATCH, "", (value,), (self._pattern(pattern),), self._premise, premise.span)
                self._steps.insert(position, step)
                self._finish_patterns()
                return struct("side", listed([value, value]))
            case typed.Equality():
                left, right = self._expression(premise.left), self._expression(premise.right)
                self._compare(right, left, self._spec.grammar.admits.get(premise.form or ""), premise.span)
                return struct("side", listed([left, right]))
            case typed.Judgement():
                return self._lower_judgement(premise)

    def _lower_judgement(self, premise: typed.Judgement) -> Var:
        relation = self._spec.relations[premise.relation]
        inputs = [self._expression(premise.arguments[index]) for index in relation.inputs]
        position = len(self._steps)
        outputs = [self._matched(premise.arguments[index]) for index in relation.outputs]
        proof = self._fresh(f"Proof{(self._premise or 0) + 1}")
        step = Step(Do.PROVE, relation.symbol, tuple(inputs), (*outputs, proof), self._premise, premise.span)
        self._steps.insert(position, step)
        self._finish_patterns()
        return proof

    def _matched(self, pattern: typed.Term) -> Var:
        """A new variable, with the steps that match its value against `pattern`."""
        position = len(self._steps)
        term = self._pattern(pattern)
        if isinstance(term, Var):
            return term
        value = self._fresh("Found")
        self._steps.insert(position, Step(Do.MATCH, "", (value,), (term,), self._premise, pattern.span))
        return value

    def _pattern(self, pattern: typed.Term) -> Term:
        match pattern:
            case typed.Constant():
                return self._encoding.leaf(pattern.tree)
            case typed.Node():
                return self._encoding.node(pattern.constructor, [*map(self._pattern, pattern.children)])
            case typed.Ascribed():
                term = self._pattern(pattern.term)
                if isinstance(term, Var):
                    self._add(Do.MEMBER, pattern.form, [term], [], pattern.span)
                return term
            case typed.Variable():
                return self._bind(pattern.name, pattern.span)
            case typed.Context():
                whole = self._bind(pattern.name, pattern.span)
                self._contexts.append((pattern, whole))
                return whole
            case typed.Wildcard():
                return self._fresh("Any")
            case typed.Call() | typed.Builtin() | typed.Text():
                self._calls.append((pattern, self._fresh("Found")))
                return self._calls[-1][1]

    def _bind(self, name: str, span: Span) -> Var:
        if name not in self._bound:
            self._bound[name] = self._named[name]
            return self._bound[name]
        again = self._fresh(name)
        self._compare(self._bound[name], again, self._forms[name], span, name)
        return again

    def _finish_patterns(self) -> None:
        """Search the contexts, and then evaluate the calls, whose variables are all bound by then."""
        while self._contexts:
            context, whole = self._contexts.pop(0)
            later, self._contexts = self._contexts, []
            position, path = len(self._steps), self._fresh("Path")
            self._paths[context.name] = path
            outputs = (path, self._matched(context.hole))
            step = Step(Do.FOCUS, context.name, (whole,), outputs, self._premise, context.span)
            self._steps.insert(position, step)
            self._contexts += later
        for call, found in self._calls:
            self._compare(self._expression(call), found, None, call.span)
        self._calls = []

    def _compare(self, needed: Term, found: Term, trees: FormSet | None, span: Span, name: str = "") -> None:
        may_bind = bool(self._spec.binders) if trees is None else self._lowering.may_bind(trees)
        self._add(Do.ALIKE if may_bind else Do.SAME, name, [needed, found], [], span)

    def _expression(self, expression: typed.Term) -> Term:
        match expression:
            case typed.Variable(name=name):
                if name not in self._bound:
                    self._add(Do.NEED, name, [], [self._bind(name, expression.span)], expression.span)
                return self._bound[name]
            case typed.Node():
                children = [*map(self._expression, expression.children)]
                return self._encoding.node(expression.constructor, children)
            case typed.Ascribed():
                return self._expression(expression.term)
            case typed.Text():
                return struct("text", expression.text)
            case typed.Call():
                arguments = [*map(self._expression, expression.arguments)]
                return self._computed(Do.CALL, expression.function, arguments, expression.span)
            case typed.Builtin():
                arguments = [*map(self._expression, expression.arguments), *self._list_shape(expression)]
                return self._computed(Do.BUILTIN, expression.name, arguments, expression.span)
            case typed.Context(name=name):
                arguments = [self._bound[name], self._paths[name], self._expression(expression.hole)]
                return self._computed(Do.PLUG, name, arguments, expression.span)
            case typed.Constant() | typed.Wildcard():
                return self._pattern(expression)

    def _list_shape(self, call: typed.Builtin) -> list[Term]:
        """For a list of names, one more argument: how to build the list, and of which kinds of name."""
        gives_list = BUILTINS[call.name].gives is Gives.NAMES
        shape = gives_list and name_list(self._spec.grammar, call.result, self._spec.name_kinds)
        if not shape:
            return []
        cons, empty, *kinds = (
            Struct(self._encoding.functors[c]) for c in (shape.cons, shape.empty, *sorted(shape.kinds))
        )
        return [struct("list", cons, empty, listed(kinds))]

    def _computed(self, do: Do, subject: str, arguments: list[Term], span: Span) -> Var:
        result = self._fresh("Filled" if do is Do.PLUG else subject)
        self._add(do, subject, arguments, [result], span)
        return result

    def _add(self, do: Do, subject: str, inputs: list[Term], outputs: list[Term], span: Span) -> None:
        self._steps.append(Step(do, subject, tuple(inputs), tuple(outputs), self._premise, span))

    def _fresh(self, hint: str) -> Var:
        return Var(self._names.unique(variable_name(hint)))
