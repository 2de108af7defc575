"""Parses programs: first as the grammar is written, then in more forgiving dialects."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ..support.display import unseen
from ..support.errors import TermError, error
from ..support.limits import MAX_PROGRAM_CHARACTERS, MAX_PROGRAM_NESTING
from ..support.source import Source, Span
from ..support.strings import quote
from ..support.wording import did_you_mean, one_of
from .compiled_forms import Dialect, Rules
from .forms import BUILTIN_FORMS, EMPTY_LIST, NAMES, PARENTHESES, Grammar, fixed_text
from .marks import OPEN_MARK
from .packrat import Hole, Run, TooDeepError
from .trees import Part, Tree

_NO_HOLES: Mapping[int, Hole] = {}
_FEW = 12
_CHARACTERS_PER_CHOICE = 100
"""Compiling a choice takes about as long as interpreting the grammar on so much text."""
_MOST_COMPILED_PARTS = 40
"""Each part is a level of indentation, and Python allows a hundred."""


class Program(NamedTuple):
    """A parsed text."""

    source: Source
    form: str
    tree: Tree


class Parser:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._rules: dict[Dialect, Rules] = {}
        self._until_compiled = _CHARACTERS_PER_CHOICE * len(grammar.constructors)

    def parse(self, source: Source, form: str, holes: Mapping[int, Hole] = _NO_HOLES) -> Tree:
        """The tree of `source` as a `form`. `holes` maps positions to the holes that start there."""
        return self._parse(source, form, holes, None)

    def try_parse(self, text: str, form: str) -> Tree | None:
        try:
            return self.reading(text, form)
        except TooDeepError:
            return None

    def reading(self, text: str, form: str) -> Tree | None:
        """As `try_parse`, but a text that nests too deeply raises TooDeepError."""
        return next((tree for _, tree in self._runs(text, form, _NO_HOLES, None) if tree), None)

    def signed_reading(self, text: str, form: str) -> Tree | None:
        """The tree of a text in which a minus before digits is a sign, even where it could be an operator."""
        with suppress(TooDeepError):
            return Run(self._rules_of(Dialect(negative_numbers=True)), text, _NO_HOLES, None).whole(form)
        return None

    def token(self, text: str, form: str) -> Tree | None:
        """The leaf that `text` is in a builtin or `$` form, by the grammar as written."""
        tree = Run(self._rules_of(Dialect()), text, _NO_HOLES, None).whole(form)
        return tree if tree and (text == text.strip(" \t") or tree.text == text) else None

    def places(self, source: Source, form: str) -> list[tuple[Tree, Span]]:
        """Each subtree of a program with its place, parents first."""
        extents: dict[int, tuple[int, int]] = {}
        tree = self._parse(source, form, _NO_HOLES, extents)
        return [(subtree, Span(source, *extents[id(subtree)])) for subtree in tree.subtrees()]

    def _parse(
        self, source: Source, form: str, holes: Mapping[int, Hole], extents: dict[int, tuple[int, int]] | None
    ) -> Tree:
        if len(source.text) > MAX_PROGRAM_CHARACTERS:
            message = f"the program is longer than the limit of {MAX_PROGRAM_CHARACTERS:,} characters"
            raise TermError([error("syntax", message, Span(source, 0, 1))])
        failed: list[Run] = []
        try:
            for run, tree in self._runs(source.text, form, holes, extents):
                if tree:
                    return tree
                failed.append(run)
        except TooDeepError as deep:
            message = f"the program nests deeper than the limit of {MAX_PROGRAM_NESTING:,} open forms"
            raise TermError(
                [error("syntax", message, Span(source, deep.args[0], deep.args[0] + 1))]
            ) from None
        run = max((run.with_mistake(form) for run in failed), key=lambda run: run.furthest)
        raise self._known_mistake(source, form, run) or self._refusal(
            source, form, run.furthest, run.expected, holes
        )

    def _runs(
        self, text: str, form: str, holes: Mapping[int, Hole], extents: dict[int, tuple[int, int]] | None
    ) -> Iterator[tuple[Run, Tree | None]]:
        for dialect, variant in self._attempts(text, form):
            run = self._kind_of_run(dialect, variant, holes)(self._rules_of(dialect), variant, holes, extents)
            yield run, run.whole(form)
        if EMPTY_LIST in text:
            run = Run(self._rules_of(Dialect(newlines_are_space=True)), text, holes, extents)
            if tree := run.empty_list(form):
                yield run, tree

    def _kind_of_run(self, dialect: Dialect, text: str, holes: Mapping[int, Hole]) -> type[Run]:
        if dialect.marked_brackets or dialect.labels:
            from .marked_run import MarkedRun

            return MarkedRun
        self._until_compiled -= len(text)
        if holes or self._until_compiled > 0 or not self._may_compile:
            return Run
        from .compiled_run import CompiledRun

        return CompiledRun

    @cached_property
    def _may_compile(self) -> bool:
        choices = (choice for form in self.grammar.forms.values() for choice in form.choices)
        return all(len(choice.parts) <= _MOST_COMPILED_PARTS for choice in choices)

    def _attempts(self, text: str, form: str) -> Iterator[tuple[Dialect, str]]:
        yield Dialect(), text
        keywords = "".join(self.grammar.keywords_under([form]))
        marks = OPEN_MARK in text and OPEN_MARK not in keywords
        newlines = "\n" in text and "\n" not in keywords
        variants = [text]
        if "\n" in keywords:
            trimmed = text.rstrip(" \t\n")
            variants += [text.removesuffix("\n"), text + "\n", trimmed, trimmed + "\n"]
        # Negative numbers come late, so that `n -1` on several lines means what it means on one.
        for labels in (False, True) if OPEN_MARK in text else (False,):
            for negatives in (False, True) if re.search(r"-[0-9]", text) else (False,):
                for variant in dict.fromkeys(variants):
                    if variant != text or newlines or negatives or marks or labels:
                        yield Dialect(newlines, negatives, marks, labels), variant

    def _rules_of(self, dialect: Dialect) -> Rules:
        if dialect not in self._rules:
            self._rules[dialect] = Rules(self.grammar, dialect)
        return self._rules[dialect]

    def _known_mistake(self, source: Source, form: str, run: Run) -> TermError | None:
        comments = self._rules_of(Dialect()).comments
        if comments and run.unclosed is not None and (comment := comments.at(source.text, run.unclosed)):
            message = f"this comment is never closed; end it with {quote(comment.closing or '')}"
            span = Span(source, run.unclosed, run.unclosed + len(comment.opening))
        elif run.chain:
            position, first, second = run.chain
            which = f"{first} does not group" + ("" if first == second else f" with {second}")
            message = f"not a valid {form}: {which}; put brackets around one of the two"
            span = Span(source, position, position + len(fixed_text(second.parts[1]) or " "))
        else:
            return None
        return TermError([error("syntax", message, span)])

    def _refusal(
        self, source: Source, form: str, position: int, expected: list[Part | None], holes: Mapping[int, Hole]
    ) -> TermError:
        text = source.text
        position = min(position, len(text.rstrip(" \t\n")))
        if len(expected) > _FEW and any(one.loosest is not None for one in self.grammar.forms.values()):
            # The list will be cut, and the operators that come first say less than what closes the term.
            expected = expected[::-1]
        wanted = one_of(map(_describe, expected))
        if position in holes:
            span = Span(source, position, holes[position].end)
            return TermError(
                [error("syntax", f"the hole {span.text} cannot stand here; expected {wanted}", span)]
            )
        word = re.compile(r"\w{1,40}|.", re.DOTALL).match(text, position)
        if word is None or not text[position:].strip(" \t\n"):
            message = f"not a valid {form}: expected {wanted}, but the text ends"
            return TermError([error("syntax", message, Span(source, position, position))])
        found = word.group()
        hint = did_you_mean(
            found, [part.text for part in expected if part and part.is_keyword and len(found) > 1]
        )
        for kind in NAMES:
            if Part(kind, False) in expected and (
                name := re.compile(BUILTIN_FORMS[kind]).match(text, position)
            ):
                hint = not_a_name(self.grammar, name.group(), kind) or hint
        if found in "“”„‘’":
            hint = '; that is a curly quote, and a straight one (") may be meant'
        message = f"not a valid {form}: expected {wanted}, but found {unseen(found[0]) or quote(found)}{hint}"
        return TermError([error("syntax", message, Span(source, position, word.end()))])


def keyword_forms(grammar: Grammar) -> dict[str, str]:
    """For each keyword, the first form that has it."""
    parts = [(part, name) for name, form in grammar.forms.items() for c in form.choices for part in c.parts]
    shapes = {name: form.shape for name, form in grammar.forms.items() if form.shape}
    separators = {shape.separator: name for name, shape in shapes.items() if shape.separator}
    return separators | {part.text: name for part, name in reversed(parts) if part.is_keyword}


def not_a_name(grammar: Grammar, word: str, kind: str = "Name") -> str:
    """What to append to a message if `word` would be a Name, were it not a keyword."""
    form = keyword_forms(grammar).get(word) if re.fullmatch(BUILTIN_FORMS[kind], word) else None
    return (
        f"; {word} is a keyword of {form}, so it cannot be {'a' if kind == 'Name' else 'an'} {kind}"
        if form
        else ""
    )


def _describe(part: Part | None) -> str:
    if part is None:
        return "the end"
    return quote(PARENTHESES[part.text]) if part.is_trace_free else str(part)
