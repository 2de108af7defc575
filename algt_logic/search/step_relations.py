"""Which relations can be applied to their own results, and how, as their signatures and rules tell."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..spec.typed import Function, Judgement, Plugged, Relation, Rule, Spec, Term, Variable, subterms
from ..support.errors import UsageError


def default_relation(spec: Spec) -> Relation:
    """The first that can be traced. One that takes small steps comes before, one that keeps its forms,
    and one that is not just the core of another. One with labels, but only one result, comes last.
    """
    traceable = [relation for relation in spec.relations.values() if replaced_inputs(spec, relation)]
    if not traceable:
        raise UsageError("no relation of the spec can be applied to its own result; try --function F")
    parts = {part for relation in traceable for part in _in_context(spec, relation)}
    return max(
        traceable,
        key=lambda one: (
            bool(one.many) or not has_labels(spec, one),
            not is_big_step(spec, one),
            _keeps_forms(spec, one),
            one.symbol not in parts,
        ),
    )


def _keeps_forms(spec: Spec, relation: Relation) -> bool:
    inputs, outputs = signature(relation)
    return inputs == tuple(outputs[index] for index in sorted(replaced_inputs(spec, relation)))


def _in_context(spec: Spec, relation: Relation) -> Iterator[str]:
    """The other relations whose steps this one takes inside a context, as `→` does those of `↦`."""
    for rule in spec.rules_of(relation.symbol):
        if any(isinstance(term, Plugged) for term in subterms(rule.conclusion.arguments)):
            used = (premise.relation for premise in rule.premises if isinstance(premise, Judgement))
            yield from (symbol for symbol in used if symbol != relation.symbol)


def is_big_step(spec: Spec, relation: Relation) -> bool:
    """Whether it gives a narrower form than it takes, or a rule uses it twice or on what a premise gave.

    Two steps may be one step of a process, so with many results it takes a rule that changes nothing.
    """
    members, (inputs, outputs) = spec.grammar.members, signature(relation)
    if any(
        members[outputs[new]] < members[inputs[old]] for new, old in replaced_inputs(spec, relation).items()
    ):
        return True
    if relation.many:
        return any(_stays(relation, rule) for rule in spec.rules_of(relation.symbol))
    if {relation.subsets.get(i) for i in relation.outputs} - {
        None,
        *map(relation.subsets.get, relation.inputs),
    }:
        return True
    for rule in spec.rules_of(relation.symbol):
        found, uses = set[str](), 0
        for premise in (premise for premise in rule.premises if isinstance(premise, Judgement)):
            other = spec.relations[premise.relation]
            needs, gives = (
                _names(premise.arguments[i] for i in side) for side in (other.inputs, other.outputs)
            )
            uses += other is relation
            if other is relation and (uses > 1 or needs & found):
                return True
            found |= gives
    return False


def _stays(relation: Relation, rule: Rule) -> bool:
    """Whether it is the reflexive rule of a closure."""
    given, found = ([rule.conclusion.arguments[i] for i in s] for s in (relation.inputs, relation.outputs))
    return not rule.premises and all(isinstance(t, Variable) and t.name in _variables(given) for t in found)


def _variables(terms: Iterable[Term]) -> set[str]:
    return {term.name for term in terms if isinstance(term, Variable)}


def _names(terms: Iterable[Term]) -> set[str]:
    return _variables(subterms(terms))


def signature(subject: Relation | Function) -> tuple[tuple[str, ...], tuple[str, ...]]:
    outputs = subject.outputs if isinstance(subject, Relation) else [-1]
    return subject.input_forms, tuple(subject.forms[index] for index in outputs)


def has_labels(spec: Spec, relation: Relation) -> bool:
    return len(replaced_inputs(spec, relation)) < len(relation.outputs)


def replaced_inputs(spec: Spec, subject: Relation | Function) -> dict[int, int]:
    """For each output that has one, the last free input of its form, or else that overlaps it.

    Where that leaves an output over, those of an input's own form choose first.
    """
    inputs, outputs = signature(subject)
    members, backwards = spec.grammar.members, range(len(outputs))[::-1]

    def matched(order: Iterable[int]) -> dict[int, int]:
        replaced: dict[int, int] = {}
        for index in order:
            fitting = [i for i, own in enumerate(inputs) if members[own] & members[outputs[index]]]
            if free := [i for i in fitting if i not in replaced.values()]:
                replaced[index] = max((inputs[i] == outputs[index], i) for i in free)[1]
        return replaced

    plain = matched(backwards)
    return (
        plain
        if len(plain) == len(outputs)
        else matched(sorted(backwards, key=lambda i: outputs[i] not in inputs))
    )
