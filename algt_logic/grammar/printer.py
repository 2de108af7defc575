"""Prints trees so that a reader, and the parser, see the real grouping.

The text is the first of these that parses back: the plain draft, the one with brackets around its suspects,
and the one that is repaired. Parsing is skipped only where its outcome is proved.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial

from ..support.limits import MAX_PROGRAM_CHARACTERS
from .drafting import Drafter
from .drafts import Draft, Layout, Piece, Repair, Visit
from .foresight import Foresight
from .forms import EMPTY_LIST
from .marks import label
from .packrat import TooDeepError
from .parser import Parser
from .stencils import Parts, Path, Stencils
from .trees import Tree


class Printer:
    def __init__(self, parser: Parser) -> None:
        self._parser = parser
        self._grammar = parser.grammar
        self._foresight = Foresight(parser.grammar)
        self._draft = Drafter(parser.grammar, self._foresight).draft
        self._empty_list = cache(partial(parser.try_parse, EMPTY_LIST))
        self._stencils = Stencils(parser.grammar, self._laid_out, self._foresight.is_predictable)

    def text(self, tree: Tree, form: str | None = None, limit: int | None = None) -> str:
        """The text of `tree`, ending in … if it has more than about `limit` characters."""
        return self.cut_text(tree, form, limit)[0]

    def cut_text(self, tree: Tree, form: str | None, limit: int | None) -> tuple[str, bool]:
        """The `text`, and whether it is cut."""
        if filled := self._stencils.filled(tree, form, limit):
            return filled.text, False
        layout = self.layout(tree, form, limit)
        return str(layout), layout.is_cut

    def parts(self, tree: Tree, form: str, limit: int | None, path: Path) -> Parts | None:
        """The `text` in three parts, with the subtree at `path` in the middle; None if that has no text."""
        filled = self._stencils.filled(tree, form, limit)
        return (filled or self.layout(tree, form, limit)).parts(path)

    def layout(self, tree: Tree, form: str | None = None, limit: int | None = None) -> Layout:
        """The tokens of `text`, each with the node that it belongs to."""
        return self._laid_out(tree, self._grammar.form_for(tree.constructor, form), limit)[0]

    def _laid_out(self, tree: Tree, form: str, limit: int | None = None) -> tuple[Layout, Draft | None]:
        if self._is_empty_sign(tree, form):
            return Layout([Piece("", EMPTY_LIST, 0)], [Visit(tree, form, -1)], False), None
        plain = self._draft(tree, form, limit)
        if _is_exact(plain) and not plain.layout.is_cut and self._is_proved(plain, form):
            return plain.layout, plain
        return self._best_draft(plain, tree, form, limit).layout, None

    def text_as_algt(self, tree: Tree, form: str, text: str) -> str:
        """The `text` of `tree`, but where every subtree fits its place, without brackets that add a node.

        ALGT prints a sum whose left part is an `If` so, although that text parses as another tree.
        """
        if tree.constructor not in self._grammar.admits[form]:
            return text
        if self._grammar.has_loops:
            return self._with_plain_signs(tree, form, text)
        plain = self._draft(tree, form)
        if plain.suspects and _is_exact(plain) and self._parser.try_parse(text, form) != tree:
            return str(plain.layout)
        return text

    def _with_plain_signs(self, tree: Tree, form: str, text: str) -> str:
        """Where minus is a prefix too, a negative number needs a label. A reader is content with `-1`."""
        if label(self._grammar.builtins["Number"]) in text:
            plain = self._draft(tree, form)
            for draft in (plain, self._draft(tree, form, None, plain.suspects)):
                if _is_exact(draft) and self._parser.signed_reading(str(draft.layout), form) == tree:
                    return str(draft.layout)
        return text

    def parses_back(self, tree: Tree, form: str) -> bool:
        """Whether the language itself, without marked brackets, can write `tree` as a `form`."""
        if tree.constructor not in self._grammar.admits[form]:
            return False
        plain = self._draft(tree, form)
        return _is_exact(plain) and _is_exact(self._best_draft(plain, tree, form, None))

    def _is_empty_sign(self, tree: Tree, form: str) -> bool:
        """The sign may read as another tree, say where it is a keyword, and then nothing is printed."""
        if tree.children or not tree.constructor.is_list or tree.constructor not in self._grammar.bare[form]:
            return False
        return self._empty_list(form) == tree

    def _best_draft(self, plain: Draft, tree: Tree, form: str, limit: int | None) -> Draft:
        if plain.has_holes or plain.layout.is_cut:
            # This is no program, so it cannot be checked.
            return self._draft(tree, form, limit, plain.suspects) if plain.suspects else plain
        if (not plain.suspects or _is_exact(plain)) and self._is_faithful(plain, form):
            return plain
        if plain.suspects:
            bracketed = self._draft(tree, form, None, plain.suspects)
            if bracketed.has_marks == plain.has_marks and self._is_faithful(bracketed, form):
                return bracketed if limit is None else self._draft(tree, form, limit, plain.suspects)
        from .repairing import Repairs

        repairs = Repairs(self._is_mended)
        repairs.mend(tree, form)
        repaired = self._draft(tree, form, limit, (), repairs.of)
        return repaired._replace(layout=repaired.layout._replace(is_repaired=True))

    def _is_mended(self, tree: Tree, slot: str, repair_of: Callable[[Tree], Repair]) -> bool:
        form = self._grammar.form_for(tree.constructor, slot)
        return self._is_read_back(self._draft(tree, form, None, (), repair_of), form)

    def _is_faithful(self, draft: Draft, form: str) -> bool:
        return self._is_proved(draft, form) or self._is_read_back(draft, form)

    def _is_proved(self, draft: Draft, form: str) -> bool:
        return not draft.is_doubtful and self._foresight.is_predictable(form)

    def _is_read_back(self, draft: Draft, form: str) -> bool:
        """A text beyond the parser's limits passes, as no brackets would help it."""
        text = str(draft.layout)
        try:
            return len(text) > MAX_PROGRAM_CHARACTERS or draft.is_read_as(self._parser.reading(text, form))
        except TooDeepError:
            return True


def _is_exact(draft: Draft) -> bool:
    """Whether the text is in the language itself, and its brackets leave no trace."""
    return not (draft.has_holes or draft.has_marks or draft.adds_nodes)
