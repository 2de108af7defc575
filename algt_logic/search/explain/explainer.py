"""Asks the engine how far each rule got, and builds the explanation from its reply.

The reply's terms are described in prolog/algt_explain.pl.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from ...compiler.backends.explaining import known_at
from ...compiler.lowering import Do, Lowered, Step
from ...compiler.prolog import Struct, struct, variables
from ...grammar.parser import Parser, Program
from ...grammar.trees import Tree
from ...support.wording import one_of
from ..derivations import Divergence
from ..notation import Notation
from ..prover import Prover
from ..runner import Bounds, StoppedError
from . import outcomes
from .misfits import misfit
from .model import Attempt, Cause, Explanation, Goal
from .origins import Origins
from .stops import Reason, Stop

_TERM_LENGTH = 70
_MOST_NEAR = 2
_LARGEST_PLACED = 300_000
_Originals = Sequence[Tree | None]


def explain(
    prover: Prover,
    notation: Notation,
    subject: str,
    inputs: Sequence[Tree],
    bounds: Bounds,
    *,
    is_call: bool = False,
    programs: Sequence[Program] = (),
    depth: int | None = None,
) -> Explanation:
    """Why the relation or function `subject` has no result. A `depth` shows every rule that deep."""
    terms, equations = prover.runner.encoding.encode(inputs)
    goal = struct("call" if is_call else "goal", Struct(subject), *terms)
    placed = programs if sum(len(program.source.text) for program in programs) < _LARGEST_PLACED else ()
    origins = Origins(Parser(notation.spec.grammar), placed)

    def read(extent: Struct) -> tuple[Explanation, Goal | None]:
        reply = prover.runner.answer(
            ["forward", "explain"], struct("explain", goal, extent), equations, bounds
        )
        reader = _Reader(prover, notation.cut_at(_TERM_LENGTH), origins, shows_all=extent.name == "all")
        top = reader.goal(reply, origins.roots, True) if reply[0] == "why" else None
        return reader.summary(top), top

    try:
        explanation, _ = read(Struct("furthest"))
        return explanation if depth is None else explanation._replace(goal=read(struct("all", depth))[1])
    except StoppedError as stop:
        return Explanation("limit", f"there is no proof, but while looking for the reason, {stop.limit}")


class _Reader:
    """Notes the root cause while it reads down the furthest path."""

    def __init__(self, prover: Prover, notation: Notation, origins: Origins, shows_all: bool) -> None:
        self._decoder = prover.decoder
        self._structure = prover.runner.structure
        self._encoding = prover.runner.encoding
        self._tree = prover.runner.encoding.tree
        self._spec = notation.spec
        self._notation = notation
        self._origins = origins
        self._shows_all = shows_all
        self._root = Explanation("no-rule", "no rule proves this")
        self._calls: list[str] = []
        self._stuck: str | None = None
        self._culprit: Tree | None = None
        self._asker: str | None = None
        self._above: Any = None
        self._near: tuple[Attempt, ...] = ()

    def summary(self, top: Goal | None) -> Explanation:
        root = self._root
        if root.cause in ("no-rule", "no-clause"):
            root = root._replace(near=self._near)
        if self._asker:
            root = root._replace(message=f"{self._asker}, but {root.message}")
        if self._stuck and root.cause not in ("divergent", "loop", "error"):
            message = f"evaluation is stuck at `{self._stuck}`: {root.message}"
            root = root._replace(cause="stuck", message=message, stuck=self._stuck)
        return root._replace(goal=top, place=self._origins.span(self._culprit), calls=tuple(self._calls))

    def goal(self, node: Any, originals: _Originals, on_path: bool) -> Goal:
        _, goal, omitted, stops = node
        is_call, inputs = goal[0] == "call", list(map(self._tree, goal[2:]))
        text = self._goal_text(goal)
        if on_path:
            # A term that was rebuilt on the way may still be written in one place.
            given = () if omitted else originals
            originals = [old or self._origins.only_equal(tree) for tree, old in zip_longest(inputs, given)]
        fitting = [stop for stop in stops if stop[3] > 0]
        if (
            not fitting
            and len(stops) == 1
            and not is_call
            and self._stop(goal, stops[0]).step.do is Do.MEMBER
        ):
            fitting = stops
        if on_path:
            self._note_goal(goal, text, originals, bool(fitting))
            # The rule that was meant may be one for the goal above: `If 3 ...` fails at `3 → ?`.
            is_same_subject = not fitting and goal[:2] == self._above
            self._near = self._nearest(goal, () if is_call and fitting else stops) or (
                self._near if is_same_subject else ()
            )
            self._above = goal[:2]
        shown = stops if self._shows_all else fitting
        attempts = [self._attempt(goal, stop, originals, on_path and fitting[:1] == [stop]) for stop in shown]
        if self._shows_all:
            attempts += [attempt for _, attempt in self._misfits(goal, stops)]
        return Goal(text, is_call, omitted, tuple(attempts))

    def _note_goal(self, goal: Any, text: str, originals: _Originals, has_attempts: bool) -> None:
        name, inputs = goal[1], list(map(self._tree, goal[2:]))
        if goal[0] == "call":
            self._calls.append(text)
            if not has_attempts:
                self._root = Explanation("no-clause", f"{name} has no clause for `{text}`")
            return
        principal = self._structure.principal(name)
        if originals[principal : principal + 1] and originals[principal]:
            self._culprit = originals[principal]
        if wrong := self._wrong_form(goal):
            self._root = Explanation("wrong-form", wrong)
        elif not has_attempts:
            shapes = one_of((f"`{self._notation.term(tree)}`" for tree in inputs), "and")
            self._root = Explanation("no-rule", f"no rule of {name} has the shape of {shapes or 'this goal'}")

    def _attempt(self, goal: Any, term: Any, originals: _Originals, on_path: bool) -> Attempt:
        _, number, _, _, _, proofs, below = term
        stop = self._stop(goal, term)
        step, known = stop.step, self._origins.of_variables(stop.lowered, originals, stop.values)
        kind = below if isinstance(below, str) else below[0]
        inner, found = None, Explanation("premise", "")
        if kind == "none":
            reason = stop.reason()
        elif kind == "loop":
            reason = Reason(
                "loop", f"the goal `{self._goal_text(below[1])}` needs itself, so its proof would never end"
            )
        elif kind == "clash":
            divergence = self._decoder.verdict(below[1])
            assert isinstance(divergence, Divergence)
            found = outcomes.of_divergence(divergence, self._notation)
            reason = Reason(
                "divergent", f"a premise of {self._name(goal, number)} is divergent: {found.message}"
            )
        else:
            reason = Reason(
                "premise",
                f"`{self._goal_text(below[1])}` has no {'result' if step.do is Do.CALL else 'proof'}",
            )
        if on_path:
            self._root = Explanation(reason.cause, reason.message, conclusions=found.conclusions)
            source = stop.principal_input(step) if kind in ("clash", "loop") else stop.source()
            blamed = [known[term] for term in (reason.subject, source) if term is not None and term in known]
            self._culprit = blamed[0] if blamed else self._culprit
            if kind == "why" and source in known and self._is_test(step):
                self._asker = f"{self._name(goal, number)} needs `{self._goal_text(below[1])}`"
            if goal[0] == "goal" and kind != "none" and self._is_first_step(goal[1], stop):
                self._stuck = self._stuck or stop.text(stop.principal_input(step) or 0)
        if kind == "why":
            inner = self.goal(below, [known.get(argument) for argument in step.inputs], on_path)
        proved = tuple(self._notation.conclusion(self._decoder.derivation(proof)) for proof in proofs)
        whole = step.span if step.premise is None else self._spec.rules[number].premises[step.premise].span
        return Attempt(
            self._name(goal, number),
            step.span.source.name,
            step.span.line,
            None if step.premise is None else step.premise + 1,
            " ".join(whole.text.split()),
            *reason[:4],
            proved=proved,
            conclusions=found.conclusions,
            below=inner,
        )

    def _is_test(self, step: Step) -> bool:
        """Whether the step is a premise like `T1 == T2`, which by itself says little of what went wrong."""
        return step.do is Do.PROVE and not self._spec.relations[step.subject].outputs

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

    def _misfits(self, goal: Any, stops: Sequence[Any]) -> list[tuple[int, Attempt]]:
        """The rules or clauses without a stop, each with the number of nodes of its head that match."""
        attempted, inputs, found = {stop[1] for stop in stops}, list(map(self._tree, goal[2:])), []
        cause: Cause = "no-clause" if goal[0] == "call" else "no-rule"
        if goal[0] == "call":
            spans = dict(enumerate(clause.span for clause in self._spec.functions[goal[1]].clauses))
        else:
            spans = {rule.number: rule.conclusion.span for rule in self._spec.rules_of(goal[1])}
        for number, span in spans.items():
            if number in attempted:
                continue
            name, differs = (
                self._name(goal, number),
                misfit(self._encoding, self._lowered(goal, number), inputs),
            )
            written = " ".join(span.text.split())
            attempt = Attempt(name, span.source.name, span.line, None, written, cause, "")
            if differs:
                needed, given = self._notation.term(differs.needed), self._notation.term(differs.found)
                message = f"{name} needs `{given}` to be `{needed}`"
                found.append(
                    (differs.likeness, attempt._replace(message=message, needed=needed, found=given))
                )
            elif wrong := self._wrong_form(goal):
                found.append((0, attempt._replace(cause="wrong-form", message=wrong)))
            else:
                found.append(
                    (0, attempt._replace(message=f"{name} has already failed on every part of this"))
                )
        return found

    def _nearest(self, goal: Any, stops: Sequence[Any]) -> tuple[Attempt, ...]:
        """The rules or clauses that do not fit the goal, but come closest."""
        if goal[0] == "call" and stops:
            return tuple(self._attempt(goal, stop, (), False) for stop in stops[:_MOST_NEAR])
        misfits = self._misfits(goal, stops)
        best = max((likeness for likeness, _ in misfits), default=0)
        return tuple(attempt for likeness, attempt in misfits if likeness == best > 0)[:_MOST_NEAR]

    def _wrong_form(self, goal: Any) -> str | None:
        forms = () if goal[0] == "call" else self._spec.relations[goal[1]].input_forms
        for tree, form in zip(map(self._tree, goal[2:]), forms, strict=False):
            if tree.constructor not in self._spec.grammar.members[form]:
                return f"`{self._notation.term(tree)}` is not of form {form}, which {goal[1]} takes"
        return None

    def _lowered(self, goal: Any, number: int) -> Lowered:
        return (
            self._structure.clauses[goal[1]][number] if goal[0] == "call" else self._structure.rules[number]
        )

    def _stop(self, goal: Any, term: Any) -> Stop:
        _, number, index, _, values, _, _ = term
        lowered = self._lowered(goal, number)
        bound = dict(zip(known_at(lowered, index), map(self._tree, values), strict=True))
        return Stop(self._structure, self._notation, self._name(goal, number), lowered, index, bound)

    def _name(self, goal: Any, number: int) -> str:
        return f"clause {number + 1} of {goal[1]}" if goal[0] == "call" else self._spec.rules[number].name

    def _goal_text(self, goal: Any) -> str:
        if goal[0] == "call":
            return self._notation.call(goal[1], list(map(self._tree, goal[2:])))
        return self._notation.claim(self._decoder.claim(goal))


def _iterates(lowered: Lowered, single: str, many: str) -> bool:
    premises = [step for step in lowered.conditions if step.do is Do.PROVE]
    if [step.subject for step in premises] != [single, many]:
        return False
    return not set(premises[0].outputs).isdisjoint(variables(premises[1].inputs))
