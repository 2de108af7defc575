"""Has the engine try a property on inputs. The terms are described in prolog/backward/algt_testing.pl."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from ...compiler.backends.predicates import counter_names
from ...compiler.prolog import Term, Var, listed, struct
from ...grammar.lists import sequence_form
from ...grammar.trees import HOLE, Tree
from ...support.source import Source
from ..runner import Bounds
from ..workbench import Workbench, check_count

Inputs: TypeAlias = tuple[Tree, ...]
Written: TypeAlias = tuple[tuple[str, str], ...]
"""Inputs as they leave a process: each text with its form, since one text may parse as several."""
Verdict: TypeAlias = Literal["unmet", "runaway", "dropped", "holds", "undecided", "unproved", "refuted"]
DOUBTFUL: tuple[Verdict, ...] = ("dropped", "unproved")
"""The verdicts of an input that the rules keep from being checked."""

INFERENCES = 300_000
"""For the premises of a made-up input, and for each alternative. Unlike a time, it repeats exactly."""
MEMORY = 16 << 20
"""Inferences do not count arithmetic: only little memory stops a number that is squared again and again."""
ENDLESS = 1 << 60


class Trial(NamedTuple):
    """`key` tells inputs apart. `used` has a bit for each of `counter_names`.

    One that is refuted or doubtful has its `inputs`, and the latter its `doubts`, still as Prolog's terms.
    """

    key: int
    verdict: Verdict
    used: int
    inputs: Inputs = ()
    doubts: Sequence[Any] = ()


class Subject:
    """One property of a spec. With `counts`, trials tell which rules and clauses they used."""

    def __init__(self, bench: Workbench, number: int, counts: bool = False) -> None:
        self.bench = bench
        self.number = number
        self.counts = counts
        self.stated = bench.spec.properties[number]
        members = bench.spec.grammar.members
        declared = {name: sequence_form(sort.form, sort.depth) for name, sort in self.stated.sorts.items()}
        # The forms that each input can be written as: its own, then those that cover it, the narrowest first.
        self._forms = [
            sorted(
                (form for form in members if members[form] & trees),
                key=lambda form: (form != declared.get(name), not trees <= members[form], len(members[form])),
            )
            for name, trees in self.stated.inputs.items()
        ]

    def forms(self, inputs: Inputs) -> list[str]:
        admits = self.bench.spec.grammar.admits
        return [
            next((form for form in forms if tree.constructor in admits[form]), tree.constructor.form)
            for tree, forms in zip(inputs, self._forms, strict=True)
        ]

    def texts(self, inputs: Inputs) -> tuple[str, ...]:
        return tuple(map(self.bench.printer.text, inputs, self.forms(inputs)))

    def written(self, inputs: Inputs) -> Written:
        return tuple(zip(self.texts(inputs), self.forms(inputs), strict=True))

    def read(self, written: Written) -> Inputs:
        return tuple(self.bench.parser.parse(Source("<input>", text), form) for text, form in written)

    def is_writable(self, inputs: Inputs) -> bool:
        """A tree that the language has no way to write is no counterexample."""
        return self.bench.unwritable(inputs, self.forms(inputs)) is None

    def is_in_range(self, inputs: Inputs) -> bool:
        ranges = self.stated.inputs.values()
        return all(tree.constructor in trees for tree, trees in zip(inputs, ranges, strict=True))

    def parse(self, sources: Sequence[Source]) -> Inputs:
        check_count(self.stated.name, list(self.stated.inputs), len(sources))
        return tuple(map(self._parse, sources, self._forms))

    def _parse(self, source: Source, forms: Sequence[str]) -> Tree:
        for form in forms:
            if tree := self.bench.parser.try_parse(source.text, form):
                return tree
        return self.bench.parser.parse(source, forms[0])

    def ask(self, goal: Term, equations: Sequence[Term], bounds: Bounds) -> Any:
        runner = self.bench.prover.runner
        return runner.answer(
            ["counted" if self.counts else "forward", "backward", "testing"], goal, equations, bounds
        )

    def trials(
        self,
        predicate: str,
        arguments: Sequence[Term],
        bounds: Bounds,
        equations: Sequence[Term] = (),
        inferences: int = INFERENCES,
    ) -> tuple[list[Trial], bool]:
        """The trials of a batch, and whether no other input meets the premises."""
        counters = 2 * len(counter_names(self.bench.spec)) if self.counts else 0
        check = struct("check", self.number, inferences, counters)
        _, trials, extent = self.ask(struct(predicate, check, *arguments), equations, bounds)
        tree = self.bench.prover.runner.encoding.tree
        decoded = []
        for _, key, verdict, used in trials:
            name, trees, *doubts = verdict if isinstance(verdict, tuple) else (verdict, ())
            # Where a few trees stood for an unknown, the property has held, but not for all that there are.
            if name == "sampled":
                name, extent = "holds", "some"
            decoded.append(Trial(key, name, used, tuple(map(tree, trees)), *doubts))
        return decoded, extent == "all"

    def try_each(self, batch: Sequence[Inputs], bounds: Bounds, inferences: int = INFERENCES) -> list[Trial]:
        terms, equations = self.bench.prover.runner.encoding.encode([t for inputs in batch for t in inputs])
        given = iter(terms)
        tuples = listed(listed([next(given) for _ in inputs]) for inputs in batch)
        return self.trials("given_trials", [tuples], bounds, equations, inferences)[0]

    def try_mended(self, sketches: Sequence[Inputs], bounds: Bounds) -> list[Trial]:
        """Trials of some small ways to fill the sketches' holes. The value of a hole is its mask."""
        unknowns: dict[int, Term] = {}

        def unknown(hole: Tree) -> Term:
            return unknowns.setdefault(id(hole), Var(f"Hole{len(unknowns)}"))

        encode = self.bench.prover.runner.encoding.encode
        terms, equations = encode([tree for sketch in sketches for tree in sketch], unknown)
        given, pairs = iter(terms), []
        for sketch in sketches:
            holes = [part for tree in sketch for part in tree.subtrees() if part.constructor is HOLE]
            masked = listed(struct("-", unknown(hole), hole.value) for hole in holes)
            pairs.append(struct("-", masked, listed([next(given) for _ in sketch])))
        return self.trials("mended_trials", [listed(pairs)], bounds, equations)[0]
