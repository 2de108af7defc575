"""What a rule or a function clause is lowered to: a head and a list of steps.

Forward, explaining, backward and exported clauses are all written from these steps. A head and the
patterns of MATCH steps hold each variable once; a repeated variable is a SAME step. What paper notation adds
is lowered to *helpers*, whose clauses are made of the same steps.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple

from ..grammar.forms import FormSet
from ..spec import typed
from ..spec.builtins import BUILTINS, Builtin
from ..support.source import Span
from .prolog import Struct, Term, Var, substituted, variables


class Do(Enum):
    """Each kind of step, with its subject, inputs and outputs."""

    MATCH = "value -> pattern"
    SAME = "needed, found"
    ALIKE = "needed, found; equal up to the names that they bind"
    DIFFER = "left, right; not equal"
    UNLIKE = "left, right; not alike"
    MEMBER = "form: value"
    FIT = "form: value; it is a tree that parses where the form is expected"
    CALL = "function: arguments -> result"
    BUILTIN = "builtin: arguments -> result"
    APPLY = "builtin: a Prolog list of its arguments -> result"
    PROVE = "relation: inputs -> outputs, proof"
    CLASH = "relation: inputs; the goal is divergent"
    FOCUS = "tree -> path, subtree; the later conditions decide which subtree"
    PLUG = "tree, path, subtree -> tree"
    NEED = "variable's name: -> variable; nothing binds it, so going forwards the rule fails here"
    HELP = "helper: inputs -> outputs"
    FIRST = "context's helper: tree -> path, subtree, []; the outer and left holes first"
    NOT = "helper: inputs; it has no solution"


class Step(NamedTuple):
    """`premise` is the index of the premise that it comes from, or None for the conclusion.

    One that `is_choice` may succeed in several ways.
    """

    do: Do
    subject: str
    inputs: tuple[Term, ...]
    outputs: tuple[Term, ...]
    premise: int | None
    span: Span
    is_choice: bool = False

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.inputs + self.outputs

    @property
    def effect(self) -> tuple[object, ...]:
        """What the step does, apart from where it is written."""
        return self[:4]

    @property
    def builtin(self) -> Builtin | None:
        return BUILTINS[self.subject] if self.do in (Do.BUILTIN, Do.APPLY) else None

    @property
    def calls_helper(self) -> bool:
        return self.do in (Do.HELP, Do.FIRST, Do.NOT)


class Lowered(NamedTuple):
    """`conditions` match the patterns and prove the `premises`; `results` then build the `outputs`.

    `proofs` has a term for each premise: the variable that its proof is bound to, `side(Values)`, or
    `each(Proofs)`. `labels` has the user's text for each variable that stands for some, and `forms` the
    trees of those that may be needed unbound. The `owner` is the rule, function or property.
    """

    inputs: tuple[Term, ...]
    conditions: tuple[Step, ...]
    results: tuple[Step, ...]
    outputs: tuple[Term, ...]
    proofs: tuple[Term, ...]
    labels: Mapping[Term, str]
    forms: Mapping[str, FormSet]
    premises: tuple[typed.Premise, ...]
    owner: str

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.conditions + self.results

    @property
    def has_choice(self) -> bool:
        return any(step.is_choice for step in self.steps)

    @property
    def proof_lists(self) -> list[Term]:
        """The variable for the proofs of each premise under `...`."""
        return [
            proof.arguments[0] for proof in self.proofs if isinstance(proof, Struct) and proof.name == "each"
        ]

    def replaced(self, replacements: Mapping[Var, Term]) -> Lowered:
        def terms(old: Iterable[Term]) -> tuple[Term, ...]:
            return tuple(substituted(term, lambda v: replacements.get(v, v)) for term in old)

        def steps(old: Iterable[Step]) -> tuple[Step, ...]:
            return tuple(s._replace(inputs=terms(s.inputs), outputs=terms(s.outputs)) for s in old)

        labels: dict[Term, str] = {
            new: text
            for new, text in zip(terms(self.labels), self.labels.values(), strict=True)
            if isinstance(new, Var)
        }
        return self._replace(
            inputs=terms(self.inputs),
            conditions=steps(self.conditions),
            results=steps(self.results),
            outputs=terms(self.outputs),
            proofs=terms(self.proofs),
            labels=labels,
        )

    def canonical(self) -> Lowered:
        """With variables numbered in order, so that rules that start alike have equal first steps."""
        order = variables([*self.inputs, *(term for step in self.steps for term in step.terms)])
        return self.replaced({variable: Var(f"V{number}") for number, variable in enumerate(order)})


class Role(Enum):
    SUBSET = auto()  # Tests a tree.
    CONTEXT = auto()  # Splits a tree into a path and a subtree. The last output is the tail of that path.
    LIST = auto()  # Matches a list that has runs.
    RUN = auto()  # Matches `p ...`.
    BUILD = auto()  # Builds `p ...`.
    EACH = auto()  # Proves `(P) ...`.
    AGREE = auto()  # Compares what stood under `...` with a metavariable that is no such sequence.
    FOLD = auto()  # Adds or multiplies a list of numbers.
    PLACED = auto()  # Tests that each part of a tree fits its place.
    OPTION = auto()  # Tests that a list has at most one element.
    NEGATED = auto()  # Proves the `P` of `not P`.
    DIVERGENT = auto()  # Finds that `P` divergent.


class Element(NamedTuple):
    """One turn of a loop on its own, so that a failure can be explained.

    The loop's first inputs are its `sequences`, and the next ones are `fixed`. A turn takes the fixed ones
    and then an element of each sequence. It gives any more that stay fixed, for the turns of the loop `then`.
    """

    lowered: Lowered
    sequences: tuple[str, ...]
    fixed: int
    then: str | None


class Helper(NamedTuple):
    """A plain predicate: its solutions are those of all its clauses. It stands for the text at `span`."""

    role: Role
    clauses: tuple[Lowered, ...]
    span: Span
    element: Element | None = None

    @property
    def is_loop(self) -> bool:
        """Whether its last step takes the next turn."""
        return self.role in (Role.RUN, Role.BUILD, Role.EACH, Role.AGREE)
