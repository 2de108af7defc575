"""Asks the engine how far each rule got, and finds the root cause in its reply.

The reply's terms are described in prolog/forward/algt_explain.pl.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from ...compiler.backends.proofs import call_term, goal_term
from ...compiler.prolog import Struct, Term, Var, struct, variables
from ...compiler.steps import Do, Lowered
from ...grammar.parser import Parser, Program
from ...grammar.trees import HOLE, Tree
from ...spec.typed import Function, Relation
from ...support.source import Span
from ..derivations import Divergence, Question
from ..prover import Prover
from ..runner import Bounds, StoppedError
from .negations import with_witness
from .origins import Origins, originals_of
from .reasons import Diagnosis, Failure, Reason, Try, Undiagnosed
from .stops import Owner, Stop

_MOST_NEAR = 2
_LARGEST_PLACED = 300_000
_Originals = Sequence[Tree | None]


class _StopTerm(NamedTuple):
    functor: str
    number: int
    step: Any
    merit: int
    values: list[Any]
    proofs: list[Any]
    below: Any


def diagnose(
    prover: Prover, question: Question, bounds: Bounds, programs: Sequence[Program], depth: int | None
) -> Diagnosis | Undiagnosed:
    """`programs` are the inputs as the user wrote them. A `depth` shows every rule that deep."""
    runner, subject = prover.runner, question.subject
    terms, equations = runner.encoding.encode(question.inputs)
    goal = (call_term if isinstance(subject, Function) else goal_term)(subject.name, terms)
    placed = programs if sum(len(program.source.text) for program in programs) < _LARGEST_PLACED else ()
    origins = Origins(Parser(runner.spec.grammar), placed)

    def read(extent: Struct) -> Diagnosis:
        reply = runner.answer(["forward", "explain"], struct("explain", goal, extent), equations, bounds)
        return _Reader(prover, origins, shows_all=extent.name == "all").diagnosis(reply)

    try:
        furthest = read(Struct("furthest"))
        furthest = furthest._replace(root=with_witness(prover, furthest.root, bounds))
        return furthest if depth is None else furthest._replace(failure=read(struct("all", depth)).failure)
    except StoppedError as stop:
        return Undiagnosed(stop.limit)


class _Reader:
    """Notes the root cause while it reads down the furthest path."""

    def __init__(self, prover: Prover, origins: Origins, shows_all: bool) -> None:
        self._decoder = prover.decoder
        self._waiting = prover.waiting
        self._structure = prover.runner.structure
        self._spec = prover.runner.spec
        self._origins = origins
        self._shows_all = shows_all
        self._found = Diagnosis(Reason("no-proof"))
        self._culprit: Tree | None = None
        self._above: Relation | Function | None = None

    def diagnosis(self, reply: Any) -> Diagnosis:
        top = self._failure(reply, self._origins.roots, True) if reply[0] == "why" else None
        return self._found._replace(failure=top, place=self._origins.span(self._culprit))

    def _note(self, **findings: Any) -> None:
        self._found = self._found._replace(**findings)

    def _failure(self, node: Any, originals: _Originals, on_path: bool) -> Failure:
        _, goal, omitted, terms = node
        question, stops = self._decoder.question(goal), list(map(_StopTerm._make, terms))
        subject, is_call = question.subject, isinstance(question.subject, Function)
        fitting = [stop for stop in stops if stop.merit > 0]
        if (
            not fitting
            and len(stops) == 1
            and not is_call
            and self._stop(subject, stops[0]).step.do in (Do.MEMBER, Do.HELP)
        ):
            fitting = stops
        if on_path:
            # A term that was rebuilt on the way may still be written in one place.
            pairs = zip_longest(question.inputs, () if omitted else originals)
            originals = [old or self._origins.only_equal(tree) for tree, old in pairs]
            self._note_question(question, originals, bool(fitting))
            # The rule that was meant may be one for the goal above: `If 3 ...` fails at `3 → ?`.
            inherited = self._found.near if not fitting and subject is self._above else ()
            self._note(near=self._nearest(question, () if is_call and fitting else stops) or inherited)
            self._above = subject
        shown = stops if self._shows_all else fitting
        tries = [self._try(subject, stop, originals, on_path and fitting[:1] == [stop]) for stop in shown]
        if self._shows_all:
            tries += [tried for _, tried in self._misfits(question, stops)]
        return Failure(question, omitted, tuple(tries))

    def _note_question(self, question: Question, originals: _Originals, has_tries: bool) -> None:
        if isinstance(question.subject, Function):
            self._note(calls=(*self._found.calls, question))
        elif originals:
            self._culprit = originals[self._structure.program_input(question.subject.name)] or self._culprit
        if wrong := self._wrong_form(question):
            self._note(root=wrong)
        elif not has_tries:
            self._note(root=Reason("no-fit", question=question))

    def _try(
        self, subject: Relation | Function, term: _StopTerm, originals: _Originals, on_path: bool
    ) -> Try:
        stop, below = self._stop(subject, term), term.below
        step, known = stop.step, originals_of(self._structure, stop, originals)
        kind, at_fault = below if isinstance(below, str) else below[0], None
        if kind == "none":
            reason, at_fault = stop.reason()
        elif kind == "woken":
            reason = stop.because("woken", waiting=self._waiting(*below[1:]))
        elif kind == "clash":
            divergence = self._decoder.verdict(below[1])
            assert isinstance(divergence, Divergence)
            reason = stop.because("divergent", divergence=divergence)
        else:
            reason = stop.because(
                "loop" if kind == "loop" else "premise", question=self._decoder.question(below[1])
            )
        if on_path:
            self._note(root=reason)
            source = stop.principal_input(step) if kind in ("clash", "loop") else stop.source()
            self._culprit = next((known[t] for t in (at_fault, source) if t in known), self._culprit)
            # A premise like `T1 == T2` says little by itself of what went wrong.
            if (
                kind == "why"
                and source in known
                and step.do is Do.PROVE
                and not self._spec.relations[step.subject].outputs
            ):
                self._note(test=reason)
            if isinstance(subject, Relation) and kind != "none" and self._is_first_step(subject.symbol, stop):
                self._note(stuck=self._found.stuck or stop.tree(stop.principal_input(step) or 0))
        inner = self._failure(below, [*map(known.get, step.inputs)], on_path) if kind == "why" else None
        proved = tuple(map(self._decoder.derivation, term.proofs))
        is_whole = self._spec.is_paper and stop.outer.premise is None
        written = self._heads(subject)[term.number] if is_whole else stop.written
        return Try(reason, step.span, written, stop.outer.premise, proved, inner)

    def _is_first_step(self, symbol: str, stop: Stop) -> bool:
        """Whether a rule like `a → b   b →* c` over `a →* c` stopped at its single step."""
        step = stop.step
        if (
            step.do is not Do.PROVE
            or step.subject == symbol
            or not set(step.inputs) <= set(stop.lowered.inputs)
        ):
            return False
        alike = [self._structure.rules[rule] for rule in self._structure.rules_of[symbol]]
        return any(_iterates(lowered, step.subject, symbol) for lowered in alike)

    def _misfits(self, question: Question, stops: Sequence[_StopTerm]) -> list[tuple[int, Try]]:
        """The rules or clauses without a stop, each with the number of nodes of its head that match."""
        subject, tried, found = question.subject, {stop.number for stop in stops}, []
        spans = self._heads(subject)
        if_all_fits = self._wrong_form(question) or Reason("searched")
        for number in sorted(spans.keys() - tried):
            span = spans[number]
            owner, clause, lowered = self._owner(subject, number)
            parts = list(self._structure.encoding.aligned(lowered.inputs, question.inputs))
            likeness, reason = 0, if_all_fits
            if misfit := _first_misfit(parts):
                likeness = sum(fits and not isinstance(pattern, Var) for pattern, _, fits in parts)
                needed = self._structure.sketch(lowered, misfit[0], {})
                reason = Reason("misfit", needed=needed, found=misfit[1])
            found.append((likeness, Try(reason._replace(owner=owner, clause=clause), span, span)))
        return found

    def _heads(self, subject: Relation | Function) -> dict[int, Span]:
        if isinstance(subject, Function):
            return dict(enumerate(clause.span for clause in subject.clauses))
        return {rule.number: rule.conclusion.span for rule in self._spec.rules_of(subject.symbol)}

    def _nearest(self, question: Question, stops: Sequence[_StopTerm]) -> tuple[Try, ...]:
        """The rules or clauses that do not fit the question, but come closest."""
        if isinstance(question.subject, Function) and stops:
            return tuple(self._try(question.subject, stop, (), False) for stop in stops[:_MOST_NEAR])
        misfits = self._misfits(question, stops)
        best = max((likeness for likeness, _ in misfits), default=0)
        return tuple(tried for likeness, tried in misfits if likeness == best > 0)[:_MOST_NEAR]

    def _wrong_form(self, question: Question) -> Reason | None:
        forms = question.subject.input_forms if isinstance(question.subject, Relation) else ()
        for tree, form in zip(question.inputs, forms, strict=False):
            if tree.constructor is not HOLE and tree.constructor not in self._spec.grammar.members[form]:
                return Reason("wrong-form", name=form, found=tree, question=question)
        return None

    def _owner(self, subject: Relation | Function, number: int) -> Owner:
        if isinstance(subject, Function):
            return subject.name, number, self._structure.clauses[subject.name][number]
        return self._spec.rules[number].name, None, self._structure.rules[number]

    def _stop(self, subject: Relation | Function, term: _StopTerm) -> Stop:
        return Stop(self._structure, self._owner(subject, term.number), term.step, term.values)


def _first_misfit(parts: Sequence[tuple[Term, Tree, bool]]) -> tuple[Term, Tree] | None:
    """A list of the wrong length is shown with what is around it, as its cells are not the user's."""
    index = next((index for index, (_, _, fits) in enumerate(parts) if not fits), None)
    if index is None:
        return None
    pattern, tree, _ = parts[index]
    for above, parent, _ in reversed(parts[:index]):
        if tree.constructor.is_list and any(child is tree for child in parent.children):
            pattern, tree = above, parent
    return pattern, tree


def _iterates(lowered: Lowered, single: str, many: str) -> bool:
    premises = [step for step in lowered.conditions if step.do is Do.PROVE]
    if [step.subject for step in premises] != [single, many]:
        return False
    return not set(premises[0].outputs).isdisjoint(variables(premises[1].inputs))
