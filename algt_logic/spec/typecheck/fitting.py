"""Which choices of a form a written term can stand for. It looks at shapes only, not at variables' forms."""

from __future__ import annotations

from collections.abc import Mapping

from ...grammar.forms import PARENTHESES, FormSet
from ...grammar.parser import Parser
from ...grammar.trees import Constructor, Kind, Part, Tree
from ...support.graphs import reachable
from .. import syntax
from ..builtins import BUILTINS, Gives
from .scope import Expected


class Fitter:
    def __init__(self, parser: Parser, results: Mapping[str, str], unreadable: frozenset[str]) -> None:
        """`results` gives the result form of each function."""
        self._parser = parser
        self._grammar = grammar = parser.grammar
        self._results = results
        self._shapes: dict[int, tuple[syntax.Sequence, list[Constructor]]] = {}
        self._choices: dict[tuple[int, Expected], list[Constructor]] = {}
        self._literals: dict[tuple[str, FormSet], Tree | None] = {}
        self._by_length: dict[FormSet, dict[int, list[Constructor]]] = {}
        self.anything = Expected(None, frozenset(grammar.constructors))
        self.unknown = self.anything._replace(is_unknown=True)
        called = {name for form in grammar.forms for name in grammar.called_forms(form)}
        damaged = (called - {*grammar.members, *PARENTHESES}) | (unreadable & grammar.forms.keys())
        self.is_whole = not damaged and syntax.SYNTAX not in unreadable
        """Whether no error took a form or a choice out of the grammar."""
        self._known = {
            name
            for name in grammar.members
            if self.is_whole or damaged.isdisjoint(reachable([name], grammar.inner_forms))
            if grammar.admits[name]
        }

    def place(self, form: str) -> Expected:
        """A place where `form` is expected. A form with an error, reported elsewhere, takes anything."""
        return Expected(form, self._grammar.admits[form]) if form in self._known else self.unknown

    def exactly(self, form: str) -> Expected:
        return Expected(form, self._grammar.members[form]) if form in self._known else self.unknown

    def choices(self, sequence: syntax.Sequence, expected: Expected) -> list[Constructor]:
        key = (id(sequence), expected)
        if key not in self._choices:
            shaped = self.shaped_like(sequence, expected.trees)
            fitting = [c for c in shaped if all(map(self.fits_part, sequence.parts, c.parts))]
            own = self._grammar.members.get(expected.form or "", frozenset())
            self._choices[key] = [c for c in fitting if c in own] or fitting
        return self._choices[key]

    def shaped_like(self, sequence: syntax.Sequence, trees: FormSet) -> list[Constructor]:
        """The choices that have the sequence's length and whose keywords it has."""
        if id(sequence) not in self._shapes:
            as_long = self._of_length(self.anything.trees, len(sequence.parts))
            shaped = [choice for choice in as_long if all(map(_has_keyword, sequence.parts, choice.parts))]
            # The sequence is kept with the answer, so that its id is not used again.
            self._shapes[id(sequence)] = sequence, shaped
        return [choice for choice in self._shapes[id(sequence)][1] if choice in trees]

    def _of_length(self, trees: FormSet, length: int) -> list[Constructor]:
        if trees not in self._by_length:
            self._by_length[trees] = {}
            for constructor in sorted(trees):
                self._by_length[trees].setdefault(len(constructor.parts), []).append(constructor)
        return self._by_length[trees].get(length, [])

    def literal(self, text: str, trees: FormSet) -> Tree | None:
        """The keyword, or else the token or number, that a string stands for."""
        if (text, trees) not in self._literals:
            self._literals[text, trees] = self._literal(text, trees)
        return self._literals[text, trees]

    def _literal(self, text: str, trees: FormSet) -> Tree | None:
        for constructor in self._of_length(trees, 1):
            if constructor.parts[0].text == text:
                return Tree(constructor)
        for constructor in self._of_length(trees, 0):
            if constructor.kind is not Kind.CHOICE:
                if token := self._parser.token(text, constructor.form):
                    return token
                if constructor.form == "StringUnesc":
                    return Tree(constructor, value=text)
        return None

    def result(self, call: syntax.Call | syntax.BuiltinCall) -> FormSet | None:
        """What a call gives, or None if it fits any form."""
        if isinstance(call, syntax.Call):
            return self._trees(self._results.get(call.function.text, ""))
        builtin = BUILTINS.get(call.builtin.text)
        if builtin is None or builtin.gives is Gives.ERROR:
            return None
        if builtin.gives_number:
            return self._grammar.admits["Number"]
        unstated = "StringUnesc" if builtin.gives is Gives.TEXT else ""
        return self._trees(call.form.text if call.form else unstated)

    def _trees(self, form: str) -> FormSet | None:
        return self._grammar.admits[form] if form in self._known else None

    def fits_part(self, term: syntax.Term, part: Part) -> bool:
        return _has_keyword(term, part) if part.is_keyword else self.fits(term, self.place(part.text))

    def fits(self, term: syntax.Term, expected: Expected) -> bool:
        if expected.is_unknown:
            return True
        match term:
            case syntax.Literal():
                return self.literal(term.text, expected.trees) is not None
            case syntax.Integer():
                return self._grammar.builtins["Number"] in expected.trees
            case syntax.Sequence():
                return bool(self.choices(term, expected))
            case syntax.Ascription():
                ascribed = self.exactly(term.form.text)
                return ascribed.is_unknown or ascribed.trees <= expected.trees
            case syntax.Call() | syntax.BuiltinCall():
                result = self.result(term)
                return result is None or bool(result & expected.trees)
            case syntax.Variable() | syntax.Wildcard() | syntax.Context():
                return True


def _has_keyword(term: syntax.Term, part: Part) -> bool:
    """Whether `term` may stand at `part`, as far as keywords tell."""
    if not part.is_keyword or isinstance(term, syntax.Wildcard):
        return True
    return isinstance(term, syntax.Literal) and term.text == part.text
