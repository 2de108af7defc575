"""What the rules of a spec may refer to."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ...grammar.forms import FormSet, Grammar, ListShape, fixed_text
from ...support.source import Span
from .. import syntax, typed
from ..reader.tokens import NAME

_SIGN = re.compile(r"[,;()\[\]{}⟨⟩⟦⟧〈〉⟪⟫]|[^\s,;()\[\]{}⟨⟩⟦⟧〈〉⟪⟫]+")


@dataclass(frozen=True)
class Known:
    """`roots` have sorts of depth 0. `holes` has the form of the hole of each context grammar.

    `lost` holds the names and signs whose declarations have an error. Unless the grammar `is_whole`,
    an error took a form or a choice out of it.
    """

    grammar: Grammar
    roots: Mapping[str, typed.Sort]
    lost: frozenset[str]
    is_whole: bool
    holes: Mapping[str, str] = field(default_factory=dict)
    functions: Mapping[str, typed.Function] = field(default_factory=dict)
    relations: Mapping[str, typed.Relation] = field(default_factory=dict)
    name_kinds: FormSet = frozenset()

    @cached_property
    def keywords(self) -> frozenset[str]:
        return keywords_in(self.grammar)

    @cached_property
    def root_forms(self) -> list[str]:
        return list(dict.fromkeys(sort.form for sort in self.roots.values()))

    @cached_property
    def forms(self) -> list[str]:
        """The forms that a term may have where no place says which."""
        grammar = self.grammar
        choices = (choice for name in grammar.forms for choice in grammar.tree_choices(name))
        used = {"Number", *self.root_forms, *(part.text for choice in choices for part in choice.parts)}
        used.update(form for function in self.functions.values() for form in function.forms)
        used.update(form for relation in self.relations.values() for form in relation.forms)
        own = [name for name, form in grammar.forms.items() if not form.shape or form.shape.repeat != "0"]
        return [*own, *(name for name in grammar.builtins if name in used)]

    def root_of(self, word: str) -> str | None:
        return root_in(word, self._longest_roots)

    def sort_of(self, word: str) -> typed.Sort:
        return self.roots[self.root_of(word) or word]

    @cached_property
    def _longest_roots(self) -> list[str]:
        return sorted(self.roots, key=len, reverse=True)

    def is_lost(self, word: str) -> bool:
        return syntax.METAVARIABLES in self.lost or root_in(word, list(self.lost)) is not None

    def may_be_lost(self, word: Span) -> bool:
        """Whether an unknown word may be of a declaration with an error, or a keyword of a broken choice."""
        if self.is_lost(word.text) or self.is_whole:
            return self.is_lost(word.text)
        called = {other for name in self.grammar.forms for other in self.grammar.called_forms(name)}
        is_quoted = any(quoted in word.source.text for quoted in (f'"{word.text}', f'{word.text}"'))
        return is_quoted or not word.text.isascii() or word.text in called

    def mentions_lost(self, text: str) -> bool:
        """Whether a declaration with an error may be why the text does not read."""
        if not self.lost.isdisjoint(map(syntax.any_name, ("unknown-relation", "unknown-function"))):
            return True
        words = re.findall(rf"({NAME})(\[?)", text)
        signs = (sign for sign in self.lost if not re.fullmatch(rf"{NAME}\[?", sign))
        return any(sign in text for sign in signs) or any(
            self.is_lost(word) or (bracket and f"{self.root_of(word)}[" in self.lost)
            for word, bracket in words
        )

    def admits(self, form: str) -> FormSet:
        return self.grammar.admits.get(form, frozenset())

    def overlap(self, trees: FormSet, form: str) -> bool:
        """Whether some of the trees fit a place. That two lists may both be empty does not count."""
        return any(one.slots or not one.is_list for one in trees & self.admits(form))

    def trees_of(self, term: typed.Term) -> FormSet:
        """The constructors that a term may have, or none if it does not tell."""
        match term:
            case typed.Variable() | typed.Plugged():
                return self.grammar.members[self.sort_of(term.name).form]
            case typed.Call():
                return self.admits(self.functions[term.function].result)
            case typed.Builtin():
                return term.result
            case typed.Node():
                return frozenset([term.constructor])
            case typed.Constant():
                return frozenset([term.tree.constructor])
            case typed.Items():
                return self.admits(term.shape.name)
            case typed.Wildcard() | typed.Text() | typed.Hole() | typed.Ascribed() | typed.Context():
                return frozenset()
            case typed.Repeat() | typed.Splice():
                return frozenset()

    def run_of(self, term: typed.Term) -> ListShape | None:
        """The list that a metavariable, call or context is sure to be."""
        if isinstance(term, typed.Variable | typed.Plugged):
            form = self.sort_of(term.name).form
        elif isinstance(term, typed.Call):
            form = self.functions[term.function].result
        elif isinstance(term, typed.Builtin) and term.result:
            form = self.grammar.smallest_form(term.result) or ""
        else:
            return None
        shapes = self.grammar.shapes_of(form)
        return next((one for one in shapes if self.admits(one.name) == self.admits(form)), None)


def root_in(word: str, roots: list[str]) -> str | None:
    """The first of the roots of which `word` is a metavariable."""
    return next(
        (root for root in roots if word.startswith(root) and syntax.AFTER_ROOT.fullmatch(word, len(root))),
        None,
    )


def keywords_in(grammar: Grammar) -> frozenset[str]:
    """Those that show in trees, which leaves out the characters of `$` forms."""
    parts = (part for name in grammar.forms for choice in grammar.tree_choices(name) for part in choice.parts)
    separators = (form.shape.separator for form in grammar.forms.values() if form.shape)
    return frozenset(filter(None, (*map(fixed_text, parts), *separators)))


def signs_in(gap: str) -> list[str]:
    """The signs between two arguments of a judgement. A rule may space them as it likes."""
    return _SIGN.findall(gap)


def own_signs(template: str) -> set[str]:
    """Those by which a judgement can be told from others."""
    signs = set(signs_in(template.replace("_", " ")))
    return signs - set(",;:=()[]{}") or signs


def spellings(relation: typed.Relation) -> list[list[list[str]]]:
    """Each way to write a judgement, as the signs before its first argument and after each."""
    symbol, count = signs_in(relation.symbol), len(relation.forms)
    if relation.template is not None:
        return [[signs_in(gap) for gap in relation.template.split("_")]]
    commas = [[","]] * (count - 1)
    return [[[], symbol, *commas[1:], []][: count + 1], [["(", *symbol, ")"], *commas, []]]
