"""Prints trees so that a reader, and the parser, see the real grouping.

A subtree gets brackets where its place does not admit it. A subtree is *suspect* where the parser might
run on past its end, as in `If a Then b Else c` before `+ 1`; it gets brackets if the plain text does
not parse back.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..support.graphs import reachable
from ..support.strings import quote
from .forms import BUILTIN_FORMS, PARENTHESES, SKIPPING, TIGHT, VERBATIM, Choice
from .packrat import CLOSE_MARK, OPEN_MARK
from .parser import Parser
from .trees import HOLE, Constructor, Kind, Part, Tree

# The tokens with no space after them, and with none before. Typeset rules and exported Prolog use these too.
HUGS_NEXT = ("(", "[", "\\", "λ", "Λ", "∀", OPEN_MARK)
HUGS_PREVIOUS = (")", "]", ",", CLOSE_MARK)


class Piece(NamedTuple):
    """A token of the text with the space before it. `visit` numbers its node among the `visits`."""

    space: str
    text: str
    visit: int


class Visit(NamedTuple):
    """A node as it was met, in pre-order: the form expected there, and its parent's number (or -1)."""

    tree: Tree
    form: str
    parent: int


class Layout(NamedTuple):
    pieces: list[Piece]
    visits: list[Visit]
    is_cut: bool

    def __str__(self) -> str:
        return "".join([space + text for space, text, _ in self.pieces]) + (" …" if self.is_cut else "")


class _Brackets(NamedTuple):
    left: str
    right: str
    inner: str
    parse_back: bool


class _Draft(NamedTuple):
    layout: Layout
    suspects: set[int]
    may_parse_back: bool


class Printer:
    def __init__(self, parser: Parser) -> None:
        self._parser = parser
        self._grammar = grammar = parser.grammar
        self._joints = {keyword[i : i + 2] for keyword in grammar.keywords for i in range(len(keyword) - 1)}
        self._has_minus = any(keyword.startswith("-") for keyword in grammar.keywords)
        self._continuations: dict[str, re.Pattern[str]] = {}
        self._brackets: dict[tuple[str, Constructor], _Brackets] = {}
        self._verbatim: dict[tuple[str, Constructor], bool] = {}

    def text(self, tree: Tree, form: str | None = None, limit: int | None = None) -> str:
        """The text of `tree`, ending in … if it has more than about `limit` characters."""
        return str(self.layout(tree, form, limit))

    def layout(self, tree: Tree, form: str | None = None, limit: int | None = None) -> Layout:
        """The tokens of `text`, each with the node that it belongs to."""
        if form is None or tree.constructor not in self._grammar.admits[form]:
            form = tree.constructor.form
        plain = self._draft(tree, form, limit, set())
        if not plain.suspects:
            return plain.layout
        if plain.may_parse_back and self._parser.try_parse(str(plain.layout), form) == tree:
            return plain.layout
        return self._draft(tree, form, limit, plain.suspects).layout

    def text_as_algt(self, tree: Tree, form: str, text: str) -> str:
        """The `text` of `tree`, but where every subtree fits its place, without brackets that add a node.

        ALGT prints a sum whose left part is an `If` so, although that text parses as another tree.
        """
        if tree.constructor not in self._grammar.admits[form]:
            return text
        plain = self._draft(tree, form, None, set())
        if plain.suspects and plain.may_parse_back and self._parser.try_parse(text, form) != tree:
            return str(plain.layout)
        return text

    def parses_back(self, tree: Tree, form: str) -> bool:
        """Whether the language itself, without marked brackets, can write `tree` as a `form`."""
        text = self.text(tree, form)
        needs_marks = OPEN_MARK in text and not any(OPEN_MARK in token for token in tree.tokens())
        return not needs_marks and self._parser.try_parse(text, form) == tree

    def _draft(self, root: Tree, root_form: str, limit: int | None, bracketed: set[int]) -> _Draft:
        grammar = self._grammar
        pieces: list[Piece] = []
        visits: list[Visit] = []
        suspects: set[int] = set()
        may_parse_back, length, spacing = True, 0, ""
        ended: list[int] = []
        # A task is a token or a subtree; a bare number marks the end of that visit.
        tasks: list[tuple[str | Tree, str, int, bool, str] | int] = [(root, root_form, -1, False, "")]
        while tasks and (limit is None or (length <= limit and len(visits) <= 2 * limit)):
            task = tasks.pop()
            if isinstance(task, int):
                ended.append(task)
                continue
            item, form, visit, verbatim, before = task
            spacing = spacing or before
            if isinstance(item, str):
                if ended:
                    suspects.update(self._overrun(ended, visits, item))
                    ended = []
                space = self._space(pieces[-1].text, item, spacing) if pieces and spacing else ""
                pieces.append(Piece(space, item, visit))
                length += len(space) + len(item)
                spacing = ""
                continue
            constructor, parent, visit = item.constructor, visit, len(visits)
            may_parse_back &= constructor is not HOLE
            fits = constructor is HOLE or parent < 0 or constructor in grammar.members[form]
            brackets = None if fits and visit not in bracketed else self._brackets_for(form, constructor)
            if parent < 0 and constructor is not HOLE and constructor not in grammar.members[form]:
                brackets = self._brackets_for(form, constructor)
            visits.append(Visit(item, brackets.inner if brackets else form, parent))
            if parent >= 0 and self._is_suspect_start(item, visits[parent].tree):
                suspects.add(visit)
            if brackets:
                may_parse_back &= brackets.parse_back
                tasks.append((brackets.right, "", visit, verbatim, ""))
            if constructor.kind is Kind.CHOICE:
                is_marked = brackets is not None and brackets.left == OPEN_MARK
                verbatim = not is_marked and (verbatim or self._is_verbatim(form, constructor))
                verbatim = verbatim or constructor.operator == VERBATIM
                tasks.append(visit)
                tasks += reversed(list(self._parts(item, visit, verbatim)))
            else:
                text = quote(item.text) if constructor.form == "StringUnesc" else item.text
                tasks += (visit, (text, "", visit, verbatim, ""))
            if brackets:
                tasks.append((brackets.left, "", visit, verbatim, ""))
        is_cut = any(not isinstance(task, int) for task in tasks)
        return _Draft(Layout(pieces, visits, is_cut), suspects, may_parse_back and not is_cut)

    def _parts(
        self, tree: Tree, visit: int, verbatim: bool
    ) -> Iterator[tuple[str | Tree, str, int, bool, str]]:
        children = iter(tree.children)
        operator = tree.constructor.operator
        for index, part in enumerate(tree.constructor.written):
            spacing = "" if verbatim or not index else operator
            if spacing == TIGHT:
                called = None if part.is_keyword else self._grammar.forms.get(part.text)
                spacing = TIGHT if called and called.operator == SKIPPING else ""
            if part.is_keyword:
                yield part.text, "", visit, verbatim, spacing
            else:
                yield PARENTHESES.get(part.text) or next(children), part.text, visit, verbatim, spacing

    def _space(self, before: str, after: str, operator: str) -> str:
        if not before or not after or before[-1] == "\n" or after[0] == "\n":
            return ""
        if operator == TIGHT:
            return " " if before[-1].isalnum() and after[0].isalnum() else ""
        hugs = before in HUGS_NEXT or after in HUGS_PREVIOUS
        return "" if hugs and before[-1] + after[0] not in self._joints else " "

    def _is_verbatim(self, form: str, constructor: Constructor) -> bool:
        """Whether a `//=` form lies on the way from `form` to the choice."""
        key = (form, constructor)
        if key not in self._verbatim:
            grammar = self._grammar
            way = [
                n for n in reachable([form], grammar.inner_forms) if constructor in grammar.admits.get(n, ())
            ]
            passed = any(grammar.forms[name].operator == VERBATIM for name in way if name in grammar.forms)
            self._verbatim[key] = passed
        return self._verbatim[key]

    def _brackets_for(self, form: str, constructor: Constructor) -> _Brackets:
        key = (form, constructor)
        if key not in self._brackets:
            grammar = self._grammar
            found = [_Brackets(OPEN_MARK, CLOSE_MARK, constructor.form, False)]
            for name in reachable([form], grammar.inner_forms):
                for choice in grammar.tree_choices(name):
                    brackets = as_brackets(choice)
                    if brackets and constructor in grammar.members.get(brackets.inner, ()):
                        found.insert(-1, brackets)
            self._brackets[key] = max(found, key=lambda brackets: brackets.parse_back)
        return self._brackets[key]

    def _is_suspect_start(self, tree: Tree, parent: Tree) -> bool:
        """Whether the text before `tree` may claim its start, as in `f -1` or `a - b - c`."""
        if isinstance(tree.value, int):
            return tree.value < 0 and self._has_minus
        grammar = self._grammar
        return (
            tree.constructor.form in grammar.left_recursive
            and bool(tree.children)
            and tree is parent.children[-1]
            and not tree.constructor.written[0].is_keyword
            and grammar.groups_left(parent.constructor)
        )

    def _overrun(self, ended: list[int], visits: list[Visit], following: str) -> list[int]:
        """The outermost of the nodes that just `ended`, if the parser may take `following` into it."""
        grammar = self._grammar
        for visit in ended if visits[ended[-1]].tree.children else ():
            _, form, parent = visits[visit]
            # Left recursion hands what follows to the enclosing choice.
            if visit == ended[-1]:
                stops = form in grammar.left_recursive and self._is_first_part(visit, visits)
            else:
                stops = grammar.groups_left(visits[parent].tree.constructor)
            if not stops and self._continuation(form).match(following):
                return [ended[-1]]
        return []

    @staticmethod
    def _is_first_part(visit: int, visits: list[Visit]) -> bool:
        parent = visits[visit].parent
        if parent < 0:
            return True
        first = visits[parent].tree.constructor.written[0]
        return visit == parent + 1 and not first.is_keyword and not first.is_trace_free

    def _continuation(self, form: str) -> re.Pattern[str]:
        if form not in self._continuations:
            patterns = map(self._start_pattern, self.continuing_parts(form))
            self._continuations[form] = re.compile("|".join(filter(None, patterns)) or "(?!)")
        return self._continuations[form]

    def continuing_parts(self, form: str) -> list[Part]:
        """The parts with which a finished `form` could have gone on."""
        grammar = self._grammar
        following: list[Part] = []
        for name in grammar.subtypes(form):
            choices = grammar.tree_choices(name)
            for choice in choices:
                shorter = {len(other.parts) for other in choices if self._may_start(other, choice)}
                if grammar.is_left_recursive(name, choice):
                    shorter.add(1)
                following += [
                    choice.parts[length] for length in sorted(shorter) if length < len(choice.parts)
                ]
        return reachable(following, grammar.first_parts)

    @staticmethod
    def _may_start(short: Choice, long: Choice) -> bool:
        pairs = zip(short.parts, long.parts, strict=False)
        return all(a == b or not (a.is_keyword or b.is_keyword) for a, b in pairs)

    def _start_pattern(self, part: Part) -> str:
        if part.is_keyword or part.is_trace_free:
            return re.escape(part.text if part.is_keyword else PARENTHESES[part.text])
        if part.text == "Name" and self._grammar.uses_names:
            keywords = "|".join(map(re.escape, sorted(self._grammar.keywords)))
            return f"(?!(?:{keywords})$){BUILTIN_FORMS['Name']}"
        if part.text == "Number":
            return "-?[0-9]"
        return BUILTIN_FORMS[part.text] if part.text in self._grammar.builtins else ""


def as_brackets(choice: Choice) -> _Brackets | None:
    """Only round brackets count: `[ e ]` and `{ e }` usually mean more than grouping."""
    texts = [PARENTHESES[part.text] if part.is_trace_free else part.text for part in choice.parts]
    if len(texts) == 3 and texts[::2] == ["(", ")"] and not choice.parts[1].is_keyword:
        return _Brackets("(", ")", texts[1], choice.inner is not None)
    return None
