"""What a trace looks for: a judgement, in which `_` stands for the state."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import closing

from ..grammar.trees import Tree, has_holes
from ..spec.typed import Relation
from ..support.errors import TermError, UsageError
from ..support.source import Source, Span
from .derivations import Divergence
from .gaps import Left, extent
from .holes import Pattern, parse_pattern
from .judgements import judgement_splits
from .machines import Machine, State
from .query import Wanted, search
from .runner import Bounds, Limit
from .workbench import Workbench, spellings

_SUFFIX = r"(?:[0-9₀-₉]+|_\w+)?['′]*"


class Target:
    """`text` may start with `not`. A relation's name alone has `_` for each argument. As an input, `_` is the
    next term of the state that fits, and as an output it is anything.
    """

    def __init__(self, bench: Workbench, machine: Machine, text: str) -> None:
        self.text = text.strip()
        self._bench = bench
        self._forms = machine.forms
        refusals: dict[int, TermError | UsageError] = {}
        negation = re.match(r"not\b\s*", self.text)
        for start in (0, negation.end()) if negation else (0,):
            for relation, pieces in self._readings(self.text[start:]):
                try:
                    self._pattern, self._positions = self._read(relation, pieces)
                except (TermError, UsageError) as refusal:
                    refusals.setdefault(start, refusal)
                    continue
                self._relation, self._is_negated = relation, start > 0
                return
        forms = (one.text(["_"] * len(one.forms)) for one in bench.spec.relations.values())
        listed = "".join(f"\n  {form}" for form in forms)
        if refusals:
            raise refusals[max(refusals)]
        raise UsageError(f"`{self.text}` is no judgement. The spec has:{listed}")

    def holds_in(self, state: State, bounds: Bounds) -> bool | Divergence | Limit:
        if self._bench.spec.is_paper and has_holes(state):
            return Limit("unknowns", 0, ())
        arguments = list(self._pattern.arguments)
        for index, position in self._positions.items():
            arguments[index] = state[position]
        pattern = self._pattern._replace(arguments=tuple(arguments))
        with closing(search(self._bench, self._relation, pattern, Wanted(1), bounds)) as solutions:
            try:
                next(solutions)
                return not self._is_negated
            except StopIteration as stop:
                gaps = stop.value
        if extent(gaps) in ("all", "shapes", "settled"):
            return self._is_negated
        causes = (gap.about for gap in gaps if gap.kind in (Left.LIMIT, Left.DIVERGENT_GOAL))
        return next(causes, Limit("undecided", 0, ()))

    def _readings(self, text: str) -> list[tuple[Relation, list[str]]]:
        relations = self._bench.spec.relations.values()
        named = [(one, ["_"] * len(one.forms)) for one in relations if text in spellings(one)]
        splits = judgement_splits(self._bench.spec, Span(Source("<until>", text), 0, len(text)))
        return [*named, *((relation, [piece.text for piece in pieces]) for relation, pieces in splits)]

    def _read(self, relation: Relation, pieces: Sequence[str]) -> tuple[Pattern, dict[int, int]]:
        """The arguments; and for those that are a part of the state, its position."""
        spec, positions = self._bench.spec, dict[int, int]()
        roots = "|".join(re.escape(one.root) for one in spec.metavariables or ())
        blank = re.compile("_" if "_" in pieces or not roots else f"(?:{roots}){_SUFFIX}")
        given: list[Source | Tree] = []
        for index, (piece, form) in enumerate(zip(pieces, relation.forms, strict=True)):
            if blank.fullmatch(piece) and index in relation.inputs:
                positions[index] = self._position(form, list(positions.values()))
                given.append(Tree(next(iter(spec.grammar.members[form]))))
            else:
                given.append(Source("<until>", f"?any{index}'" if blank.fullmatch(piece) else piece))
        if not positions:
            raise UsageError(f"`{self.text}` says nothing of the state; write _ for that")
        return parse_pattern(self._bench.parser, given, relation.forms, spec.subsets.values()), positions

    def _position(self, form: str, taken: Sequence[int]) -> int:
        members = self._bench.spec.grammar.members
        free = [i for i, own in enumerate(self._forms) if i not in taken and members[own] & members[form]]
        if not free:
            raise UsageError(f"`{self.text}` needs a {form}, and the state has only {', '.join(self._forms)}")
        return min(free, key=lambda index: self._forms[index] != form)
