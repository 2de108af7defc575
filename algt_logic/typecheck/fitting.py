"""Which choices of a form a written term can stand for. It looks at shapes only, not at variables' forms."""

from __future__ import annotations

from collections.abc import Mapping

from ..grammar.model import FormSet
from ..grammar.parser import Parser
from ..grammar.trees import Constructor, Kind, Part, Tree
from ..reader import syntax
from .builtins import BUILTINS
from .scope import Expected


class Fitter:
    def __init__(self, parser: Parser, results: Mapping[str, str]) -> None:
        """`results` gives the result form of each function."""
        self._parser = parser
        self._grammar = parser.grammar
        self._results = results
        self._choices: dict[tuple[int, Expected], tuple[syntax.Sequence, list[Constructor]]] = {}
        self.anything = Expected(None, frozenset(self._grammar.constructors))

    def place(self, form: str) -> Expected:
        """A place where `form` is expected. An unknown form, reported elsewhere, takes anything."""
        return Expected(form, self._grammar.admits[form]) if form in self._grammar.admits else self.anything

    def exactly(self, form: str) -> Expected:
        return Expected(form, self._grammar.members[form]) if form in self._grammar.members else self.anything

    def choices(self, sequence: syntax.Sequence, expected: Expected) -> list[Constructor]:
        key = (id(sequence), expected)
        if key not in self._choices:
            shaped = self.shaped_like(sequence, expected.trees)
            fitting = [c for c in shaped if all(map(self.fits_part, sequence.parts, c.parts))]
            own = self._grammar.members.get(expected.form or "", frozenset())
            # The sequence is kept with the answer, so that its id is not used again.
            self._choices[key] = (sequence, [c for c in fitting if c in own] or fitting)
        return self._choices[key][1]

    def shaped_like(self, sequence: syntax.Sequence, trees: FormSet) -> list[Constructor]:
        """The choices that have the sequence's length and whose keywords it has."""
        return [
            choice
            for choice in sorted(trees)
            if len(choice.parts) == len(sequence.parts)
            and all(
                self.fits_part(t, p)
                for t, p in zip(sequence.parts, choice.parts, strict=True)
                if p.is_keyword
            )
        ]

    def literal(self, text: str, trees: FormSet) -> Tree | None:
        """The keyword, or else the token or number, that a string stands for."""
        for constructor in sorted(trees):
            if constructor.parts == (Part(text, True),):
                return Tree(constructor)
        for constructor in sorted(trees):
            if constructor.kind is not Kind.CHOICE:
                if token := self._parser.token(text, constructor.form):
                    return token
                if constructor.form == "StringUnesc":
                    return Tree(constructor, value=text)
        return None

    def result(self, call: syntax.Call | syntax.BuiltinCall) -> FormSet | None:
        """What a call gives, or None if it fits any form."""
        if isinstance(call, syntax.Call):
            return self._grammar.admits.get(self._results.get(call.function.text, ""))
        signature = BUILTINS.get(call.builtin.text)
        if signature is None or call.builtin.text == "error":
            return None
        if signature.result == "Number":
            return self._grammar.admits["Number"]
        return self._grammar.admits.get(call.form.text if call.form else signature.result or "")

    def fits_part(self, term: syntax.Term, part: Part) -> bool:
        if part.is_keyword:
            return isinstance(term, syntax.Wildcard) or (
                isinstance(term, syntax.Literal) and term.text == part.text
            )
        return self.fits(term, self.place(part.text))

    def fits(self, term: syntax.Term, expected: Expected) -> bool:
        match term:
            case syntax.Literal():
                return self.literal(term.text, expected.trees) is not None
            case syntax.Integer():
                return self._grammar.builtins["Number"] in expected.trees
            case syntax.Sequence():
                return bool(self.choices(term, expected))
            case syntax.Ascription():
                return self._grammar.members.get(term.form.text, frozenset()) <= expected.trees
            case syntax.Call() | syntax.BuiltinCall():
                result = self.result(term)
                return result is None or bool(result & expected.trees)
        return True
