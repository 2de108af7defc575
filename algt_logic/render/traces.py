"""Traces as text, as JSON records and as a Graphviz graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby, pairwise

from ..grammar.trees import Tree
from ..search.derivations import Divergence
from ..search.machines import Machine, State
from ..search.trace import MOST_CHOICES, End, Move
from ..spec.typed import Function, Relation, judgement_gaps
from ..support.display import printable
from ..support.wording import counted
from .explanations import Explanation, explanation_of
from .notation import Notation
from .records import Record, plain_record

PLAIN_MARKS = ("«", "»")
COLOUR_MARKS = ("\x1b[1;4;33m", "\x1b[0m")
_LONGEST_LAID_OUT = 50_000
_REACH = 80
"""Characters that a long term keeps on each side of its changed part."""
_LONGEST_LABEL = 120
_MOST_RULES = 6


class TraceWriter:
    """Unless `full`, text shows a long term only around its change. `target` is what the walk looks for."""

    def __init__(
        self,
        notation: Notation,
        machine: Machine,
        marks: tuple[str, str] = PLAIN_MARKS,
        full: bool = False,
        target: str = "",
    ) -> None:
        self._notation = notation
        self._printer = notation.printer
        self._machine = machine
        self._name = machine.name
        self._forms = machine.forms
        self._gaps = [*map(printable, _input_gaps(machine.subject)), ""]
        self._marks = marks
        self._full = full
        self._target = target
        self._arrow = lru_cache(1024)(self._arrow_with)

    def state_text(self, state: State, limit: int | None = 4 * _REACH) -> str:
        return self._joined(map(printable, self._texts(state, None if self._full else limit)))

    def move_text(self, move: Move) -> str:
        terms = ""
        for index, gap in enumerate(self._gaps):
            terms += self._marked(move, index) + gap
        return f"{terms}   [{_rules_text(move.rules)}]" if move.rules else terms

    def arrow(self, move: Move) -> str:
        """The relation's sign, with the labels where `Written as` has them, or else after it."""
        return self._arrow(move.labels)

    def _arrow_with(self, trees: tuple[Tree, ...]) -> str:
        subject, labels = self._machine.subject, self._labels(trees, None if self._full else _LONGEST_LABEL)
        if isinstance(subject, Function):
            return "↦"
        gaps = judgement_gaps(subject.symbol, len(subject.forms), subject.template)
        places = [subject.outputs[index] for index in self._machine.label_indices]
        is_one_run = places and places[-1] - places[0] == len(places) - 1
        if subject.template and is_one_run and 0 < places[0] <= places[-1] < len(subject.forms) - 1:
            around = "".join(gaps[place] + label for place, label in zip(places, labels, strict=True))
            return printable((around + gaps[places[-1] + 1]).strip())
        return printable(f"{subject.symbol}{{{', '.join(labels)}}}" if labels else subject.symbol)

    def choices_text(self, move: Move) -> str:
        if move.choices is None:
            return ""
        among = f"1 of {move.choices:,}{' or more' if move.choices >= MOST_CHOICES else ''}"
        return f"   ({'the only step' if move.choices == 1 else among})"

    def _labels(self, labels: tuple[Tree, ...], limit: int | None = None) -> list[str]:
        pairs = zip(labels, self._machine.label_forms, strict=True)
        return [self._printer.text(tree, form, limit) for tree, form in pairs]

    def message(self, end: End) -> str:
        steps = counted(end.steps, "step")
        size = f"{counted(end.states or 0, 'term')} and {steps}"
        match end.status:
            case "normal-form" if end.states:
                return f"{size}, with {counted(len(end.finals), 'normal form')}"
            case "normal-form":
                return f"no rule applies after {steps}"
            case "fixed-point" if self._machine.is_big_step:
                return f"nothing changes after {steps}: {self._name} is no one-step relation, so use prove"
            case "fixed-point":
                return f"nothing changes after {steps}"
            case "failed":
                return f"{self._name} has no result after {steps}"
            case "cycle" if end.states:
                return f"{size}; every branch runs in a cycle"
            case "cycle" if self._machine.has_choices:
                return f"step {end.steps} leads back to step {end.back_to}, so this path never ends"
            case "cycle":
                return f"step {end.steps} leads back to step {end.back_to}, so this never ends"
            case "reached":
                fewer = "; it could not be decided in an earlier term" if end.why else ", and after no fewer"
                return f"`{self._target}` holds after {steps}{fewer if end.steps else ''}"
            case "unreachable":
                return f"`{self._target}` holds in no term that can be reached ({size})"
            case "divergent" if self._target:
                return f"`{self._target}` was not reached in {steps}, but a goal on the way is divergent"
            case "divergent":
                what = self._name if isinstance(end.why, Divergence) else "no rule applies, as a premise"
                return f"{what} is divergent after {steps}"
            case "limit" if end.why:
                return f"stopped after {steps}"
            case "limit":
                return f"stopped at the limit of {steps}; it may never end, or need a higher --max-steps"

    def explanation(self, end: End) -> Explanation | None:
        return end.why and explanation_of(end.why, self._notation)

    def start_record(self, state: State) -> Record:
        return {"step": 0, "from": None, "terms": self._texts(state), "rules": [], "changed": None}

    def move_record(self, move: Move) -> Record:
        terms, changed = zip(*(self._change(move, i) for i in range(len(self._forms))), strict=True)
        record: Record = {
            "step": move.target,
            "from": move.source,
            "terms": terms,
            "rules": move.rules,
            "changed": changed,
        }
        record |= {"labels": self._labels(move.labels)} if move.labels else {}
        return record | ({} if move.choices is None else {"choices": move.choices})

    def end_record(self, end: End) -> Record:
        explanation = self.explanation(end)
        return {
            "status": end.status,
            "message": self.message(end),
            "results": [self._texts(state) for _, state in end.finals],
            "explanation": explanation and plain_record(explanation),
        }

    def dot(self, start: State, events: Iterator[Move | End]) -> tuple[str, End]:
        """The start is bold, and a state without a step has a double border.

        Each label is written as its move comes, so that the walk's timeout covers it.
        """
        labels, edges = {0: self.state_text(start, _LONGEST_LABEL)}, []
        while isinstance(event := next(events), Move):
            if event.target not in labels:
                labels[event.target] = self.state_text(event.after, _LONGEST_LABEL)
            said = ", ".join(self._labels(event.labels, _LONGEST_LABEL)) or _rules_text(event.rules)
            label = _dot_string(f" {printable(said)} ")
            edges.append(f"  {event.source} -> {event.target} [label={label}];")
        finals = dict(event.finals)
        lines = ["digraph trace {", '  node [shape=box, fontname="monospace"];', "  edge [fontsize=10];"]
        for number, label in labels.items():
            style = (", style=bold" if number == 0 else "") + (", peripheries=2" if number in finals else "")
            lines.append(f"  {number} [label={_dot_string(label)}{style}];")
        return "\n".join([*lines, *edges, "}"]), event

    def _joined(self, texts: Iterable[str]) -> str:
        return "".join(text + gap for text, gap in zip(texts, self._gaps, strict=True))

    def _texts(self, state: State, limit: int | None = None) -> list[str]:
        return [self._printer.text(tree, form, limit) for tree, form in zip(state, self._forms, strict=True)]

    def _parts(self, move: Move, index: int, limit: int | None) -> tuple[str, str | None, str]:
        """The text of a new term, with its changed part in the middle. If it has none, all is in the last."""
        tree, form = move.after[index], self._forms[index]
        path = _changed_path(move.before[index], tree)
        parts = None if path is None else self._printer.parts(tree, form, limit, path)
        return parts or ("", None, self._printer.text(tree, form, limit))

    def _change(self, move: Move, index: int) -> tuple[str, tuple[int, int] | None]:
        before, inside, after = self._parts(move, index, None)
        if inside is None:
            return after, None
        return before + inside + after, (len(before), len(before) + len(inside))

    def _marked(self, move: Move, index: int) -> str:
        before, changed, after = self._parts(move, index, None if self._full else _LONGEST_LAID_OUT)
        inside = changed or ""
        if not self._full and len(before) + len(inside) + len(after) > 4 * _REACH:
            before = before if len(before) <= _REACH else "… " + before[-_REACH:].lstrip()
            inside, after = _cut(inside, 2 * _REACH), _cut(after, _REACH)
        opening, closing = ("", "") if changed is None else self._marks
        return f"{printable(before)}{opening}{printable(inside)}{closing}{printable(after)}"


def _input_gaps(subject: Relation | Function) -> list[str]:
    """Between the terms of a state stands what `Written as` has there, or else a comma."""
    if isinstance(subject, Function) or subject.template is None:
        return [", "] * (len(subject.input_forms) - 1)
    gaps = judgement_gaps(subject.symbol, len(subject.forms), subject.template)
    return [gaps[later] if later == earlier + 1 else ", " for earlier, later in pairwise(subject.inputs)]


def _changed_path(before: Tree, after: Tree) -> tuple[int, ...] | None:
    """The child indices down to the smallest subtree that holds every difference; None if there is none."""
    if before == after:
        return None
    path: list[int] = []
    while before.constructor is after.constructor:
        differing, others = [], after.children
        for index, old in enumerate(before.children):
            if old is not others[index] and old != others[index]:
                differing.append(index)
        if len(differing) != 1:
            break
        path += differing
        before, after = before.children[path[-1]], others[path[-1]]
    return tuple(path)


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else text[:most].rstrip() + " …"


@lru_cache(256)
def _rules_text(rules: tuple[str, ...]) -> str:
    runs = [(name, len(list(run))) for name, run in groupby(rules)]
    names = [name if count == 1 else f"{name} ×{count}" for name, count in runs]
    if len(names) > _MOST_RULES:
        names[2 : 3 - _MOST_RULES] = ["…"]
    return printable(", ".join(names))


def _dot_string(text: str) -> str:
    """Graphviz reads backslash escapes and HTML entities in a label."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'
