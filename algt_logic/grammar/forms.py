"""A grammar: forms, their choices, and each form as the set of constructors that it reaches."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from ..support.graphs import cycles, reachable
from ..support.source import Span
from ..support.strings import STRING, quote
from .trees import Constructor, Kind, Part

WORD_CHARACTER = r"[A-Za-z0-9_']"
WORD_END = f"(?!{WORD_CHARACTER})"
BUILTIN_FORMS = {
    "Number": r"[0-9]+",
    "Identifier": r"[a-z][a-zA-Z0-9]*",
    "Name": rf"[a-z_]{WORD_CHARACTER}*",
    "Any": r"[\s\S]",
    "Lower": r"[a-z]",
    "Upper": r"[A-Z]",
    "Digit": r"[0-9]",
    "Hex": r"[0-9a-fA-F]",
    "LineChar": r"[^\n]",
    "WordChar": r"[^ \t\n]",
    "String": STRING,
    "StringUnesc": STRING,
    "UpperName": rf"[A-Z]{WORD_CHARACTER}*",
}
NAMES = ("Name", "UpperName")
"""The builtin forms whose tokens are no keywords."""
EMPTY_LIST = "∅"
PARENTHESES = {"ParO": "(", "ParC": ")"}
SKIPPING, TIGHT, VERBATIM = "::=", "~~=", "//="

FormSet: TypeAlias = frozenset[Constructor]
Grouping: TypeAlias = Literal["left", "right", "none"]


class Level(NamedTuple):
    """`rank` counts from 0 for the tightest level of a form."""

    rank: int
    grouping: Grouping


class Comment(NamedTuple):
    """A kind of comment in programs. One that has no `closing` ends with its line."""

    opening: str
    closing: str | None


class ListShape(NamedTuple):
    """`repeat` is `*`, `+` or `?`, or `0` for the rest of a `?` list, which is empty."""

    element: str
    separator: str | None
    repeat: str

    @property
    def name(self) -> str:
        """The name of its form, which is how it is written."""
        repeated = self.element if self.separator is None else f"{{{self.element} {quote(self.separator)}}}"
        return repeated + ("{0}" if self.repeat == "0" else self.repeat)

    @property
    def rest(self) -> ListShape:
        """The list that follows its first element."""
        return self._replace(repeat="0" if self.repeat in "?0" else "*")


class Choice(NamedTuple):
    """A choice either has a `constructor`, or passes on the tree of its one `inner` form.

    It has a `level` only in a form that is written with levels.
    """

    parts: tuple[Part, ...]
    constructor: Constructor | None
    inner: str | None
    span: Span
    level: Level | None = None

    @property
    def is_alias(self) -> bool:
        """Whether it is one bare form, which makes that form a subtype."""
        return self.inner is not None and len(self.parts) == 1

    def __str__(self) -> str:
        return " ".join(map(str, self.parts))


class Form(NamedTuple):
    """`token` builds the form's trees if it joins all that it matches into one token.

    A form with a `shape` is a list that some choice mentions, as grammar/lists.py makes it.
    """

    name: str
    operator: str
    token: Constructor | None
    choices: tuple[Choice, ...]
    span: Span
    shape: ListShape | None = None

    @property
    def loosest(self) -> int | None:
        """The rank of its last level, if it is written with levels."""
        level = self.choices[-1].level if self.choices else None
        return None if level is None else level.rank


class Grammar:
    """`members[f]` builds the trees of form `f`. `admits[f]` builds those that parse where `f` is expected,
    which is more when `f` has a choice like `ParO e ParC`.
    """

    def __init__(
        self,
        forms: Iterable[Form],
        builtins: dict[str, Constructor],
        constructors: Iterable[Constructor],
        comments: tuple[Comment, ...] = (),
    ):
        self.comments = comments
        self.forms = {form.name: form for form in forms}
        self.builtins = builtins
        self.constructors = tuple(constructors)
        names = [*self.forms, *builtins]
        self.admits = {name: self._built_by(reachable([name], self.inner_forms)) for name in names}
        self.bare = {name: self._built_by(self.subtypes(name)) for name in names}
        """Those of the members that need no brackets there: none for a form that is only `ParO e ParC`."""
        self.members = {name: self.bare[name] or self.admits[name] for name in names}

    @cached_property
    def named_forms(self) -> dict[str, Form]:
        """The forms that the spec declares, which leaves out its lists."""
        return {name: form for name, form in self.forms.items() if not form.shape}

    @property
    def form_names(self) -> list[str]:
        """The names that a user may give for a form."""
        return [*self.named_forms, *self.builtins]

    def tree_choices(self, name: str) -> tuple[Choice, ...]:
        """The choices of a form that show in its trees: none for a builtin or a `$` form."""
        form = self.forms.get(name)
        return () if form is None or form.token else form.choices

    def shape(self, name: str) -> ListShape | None:
        """That of a list that some choice mentions."""
        return self.forms[name].shape if name in self.forms else None

    def shapes_of(self, name: str) -> list[ListShape]:
        """The lists that a form is: itself, or those that it reaches through bare choices."""
        return list(filter(None, map(self.shape, self.subtypes(name))))

    def cell_and_end(self, shape: ListShape) -> tuple[Constructor, Constructor]:
        """What builds a cell of such a list, and the empty list that it ends in."""
        cell = self.forms[shape.name].choices[0].constructor
        end = self.forms[ListShape(shape.element, None, "*").name].choices[1].constructor
        assert cell
        assert end
        return cell, end

    def inner_forms(self, name: str) -> list[str]:
        return [choice.inner for choice in self.tree_choices(name) if choice.inner]

    def aliases(self, name: str) -> list[str]:
        return [choice.parts[0].text for choice in self.tree_choices(name) if choice.is_alias]

    def subtypes(self, name: str) -> list[str]:
        """The form and those that it reaches through bare choices."""
        return reachable([name], self.aliases)

    def called_forms(self, name: str) -> list[str]:
        choices = self.forms[name].choices if name in self.forms else ()
        return [part.text for choice in choices for part in choice.parts if not part.is_keyword]

    def forms_below(self, trees: Iterable[Constructor]) -> list[str]:
        """The forms that can occur strictly inside the given trees."""

        def below(name: str) -> Iterator[str]:
            for choice in self.tree_choices(name):
                yield from (p.text for p in choice.parts if not p.is_keyword and not p.is_trace_free)

        return reachable([slot for constructor in sorted(trees) for slot in constructor.slots], below)

    def within(self, trees: FormSet) -> FormSet:
        """The constructors of the given trees and of all that can occur inside them."""
        return trees.union(*(self.admits[form] for form in self.forms_below(trees)))

    def first_parts(self, part: Part) -> list[Part]:
        form = None if part.is_keyword else self.forms.get(part.text)
        return (
            [first for choice in form.choices for first in self.opening_parts(choice.parts)] if form else []
        )

    def opening_parts(self, parts: tuple[Part, ...]) -> tuple[Part, ...]:
        """The first of `parts` and, as a list may be empty, those that can then come first."""
        solid = (n for n, part in enumerate(parts, 1) if not (self.has_loops and self.may_be_empty(part)))
        return parts[: next(solid, len(parts))]

    def lists_in(self, form: str) -> list[tuple[ListShape, bool]]:
        """The lists that parse as `form`, each with whether a `~~=` form on the way makes it tight."""
        inside = [self.forms[name] for name in reachable([form], self.inner_forms) if name in self.forms]
        tight = {name for one in inside if one.operator == TIGHT for name in self.inner_forms(one.name)}
        return [(one.shape, one.name in tight) for one in inside if one.shape]

    def list_at(self, form: str, constructor: Constructor) -> tuple[ListShape, bool]:
        """The first of the `lists_in` a form that `constructor` can start."""
        return next(found for found in self.lists_in(form) if constructor in self.bare[found[0].name])

    def form_for(self, constructor: Constructor, place: str | None = None) -> str:
        """The form as which a tree is shown: that of its place if it fits, or else its own."""
        if not constructor.is_list:
            return place if place and constructor in self.admits[place] else constructor.form
        # The slot for the rest of a list does not know the separator.
        if place and place in self.placed_forms and constructor in self.admits[place]:
            return place
        lists = (name for name, form in self.placed_forms.items() if form.shape)
        return next((name for name in lists if constructor in self.bare[name]), constructor.form)

    @cached_property
    def levelled(self) -> set[Constructor | None]:
        """The constructors of the forms with levels."""
        return {choice.constructor for form in self.forms.values() for choice in form.choices if choice.level}

    @cached_property
    def placed_forms(self) -> dict[str, Form]:
        """The forms, without those lists that serve only as the slot for the rest of another."""
        written = [called for name in self.named_forms for called in self.called_forms(name)]
        separated = [name for name, form in self.forms.items() if form.shape and form.shape.separator]
        return {
            name: self.forms[name] for name in (*self.named_forms, *written, *separated) if name in self.forms
        }

    @cached_property
    def has_loops(self) -> bool:
        """Whether it has a list or levels."""
        return any(form.shape or form.loosest is not None for form in self.forms.values())

    def keywords_under(self, names: Iterable[str]) -> list[str]:
        forms = [self.forms[name] for name in reachable(names, self.called_forms) if name in self.forms]
        parts = [part for form in forms for choice in form.choices for part in choice.parts]
        separators = [form.shape.separator for form in forms if form.shape and form.shape.separator]
        return list(dict.fromkeys([*(part.text for part in parts if part.is_keyword), *separators]))

    def name_of(self, trees: FormSet) -> str:
        """The smallest form that holds `trees`, or else their choices."""
        return self.smallest_form(trees) or " | ".join(map(repr, sorted(trees)))

    def smallest_form(self, trees: FormSet) -> str | None:
        names = (*self.placed_forms, *self.builtins)
        exact = (name for name in names if self.members[name] == trees)
        holding = [name for name in names if trees <= self.admits[name]]
        smallest = min(holding, key=lambda n: (len(self.admits[n]), -len(self.members[n])), default=None)
        return next(exact, smallest)

    def leading_forms(self, choice: Choice) -> Iterator[str]:
        """The forms that a choice may call before it has read any text."""
        is_cell = choice.constructor is not None and choice.constructor.is_list
        for part in choice.parts[:1] if is_cell else choice.parts:
            if not part.is_keyword:
                yield part.text
            if not self.may_be_empty(part):
                return

    def may_be_empty(self, part: Part) -> bool:
        return self._may_be_empty(part, self._nullable)

    @cached_property
    def keywords(self) -> frozenset[str]:
        return frozenset(self.keywords_under(self.forms))

    @cached_property
    def uses_names(self) -> bool:
        """Whether the builtin Name or UpperName occurs, so that keywords must end at a word boundary."""
        called = {other for name in self.forms for other in self.called_forms(name)}
        return any(name in self.builtins and name in called for name in NAMES)

    @cached_property
    def left_recursive(self) -> dict[str, frozenset[str]]:
        """For each left-recursive form, the forms that it is left-recursive through."""

        def leading(name: str) -> list[str]:
            choices = self.forms[name].choices if name in self.forms else ()
            return [called for choice in choices for called in self.leading_forms(choice)]

        return cycles(self.forms, leading)

    def keyword_pattern(self, keyword: str) -> str:
        is_word = self.uses_names and keyword[-1:].isascii() and keyword[-1:].isalpha()
        return re.escape(keyword) + (WORD_END if is_word else "")

    def is_left_recursive(self, form: str, choice: Choice) -> bool:
        return not self.left_recursive.get(form, frozenset()).isdisjoint(self.leading_forms(choice))

    def groups_left(self, constructor: Constructor) -> bool:
        """Whether a choice like `e "-" e` could stand at both of its own ends."""
        ends = (constructor.written[0], constructor.written[-1]) if len(constructor.written) > 1 else ()
        return (
            bool(ends)
            and not constructor.is_list
            and constructor not in self.levelled
            and all(not end.is_keyword and constructor in self.members.get(end.text, ()) for end in ends)
        )

    @cached_property
    def least_sizes(self) -> dict[Constructor, int]:
        """The fewest nodes in a tree of each constructor; one without a finite tree is absent."""
        sizes: dict[Constructor, int] = {}
        changed = True
        while changed:
            changed = False
            least = {
                name: min(known)
                for name, admitted in self.admits.items()
                if (known := [sizes[constructor] for constructor in admitted if constructor in sizes])
            }
            for constructor in self.constructors:
                if all(slot in least for slot in constructor.slots):
                    size = 1 + sum(least[slot] for slot in constructor.slots)
                    changed |= sizes.get(constructor) != size
                    sizes[constructor] = size
        return sizes

    @cached_property
    def _nullable(self) -> set[str]:
        nullable: set[str] = set()
        while more := {
            form.name
            for form in self.forms.values()
            if form.name not in nullable
            and any(all(self._may_be_empty(part, nullable) for part in c.parts) for c in form.choices)
        }:
            nullable |= more
        return nullable

    @staticmethod
    def _may_be_empty(part: Part, nullable: set[str]) -> bool:
        return not part.text if part.is_keyword else part.text in nullable

    def _built_by(self, names: Iterable[str]) -> FormSet:
        built: list[Constructor | None] = []
        for name in names:
            built.append(self.forms[name].token if name in self.forms else self.builtins.get(name))
            built += [choice.constructor for choice in self.tree_choices(name)]
        return frozenset(constructor for constructor in built if constructor)


def builtin_kind(name: str) -> Kind:
    return Kind.NUMBER if name == "Number" else Kind.TOKEN


def fixed_text(part: Part) -> str | None:
    """The text of a keyword, ParO or ParC. Any other part has a tree, and so no text of its own."""
    return part.text if part.is_keyword else PARENTHESES.get(part.text)


def spelled_out(form: Form) -> list[tuple[Part, ...]]:
    """The parts of each choice. Those of a list have its separator, and allow one too many at the end."""
    if form.shape is None or form.shape.separator is None:
        return [choice.parts for choice in form.choices]
    element, longer = Part(form.shape.element, False), form.shape.rest.name
    more = (element, Part(form.shape.separator, True), Part(longer, False))
    return [more, (element,), ()][: 2 if form.shape.repeat == "+" else 3]
