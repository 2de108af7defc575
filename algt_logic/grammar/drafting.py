"""Lays a tree out as tokens, with brackets where a subtree does not fit its place, or where asked.

A subtree is *suspect* where the parser might run on past its end, as in `If a Then b Else c` before `+ 1`,
or where the text before it might claim its start, as in `f -1`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ..support.graphs import reachable
from ..support.strings import quote
from .drafts import (
    ALL_LABELLED,
    BARE,
    HUGS_NEXT,
    HUGS_PREVIOUS,
    LABELLED,
    MARKED,
    PARENTHESISED,
    SNUG,
    SPACED,
    Brackets,
    Draft,
    Layout,
    Piece,
    Repair,
    Visit,
)
from .foresight import Foresight
from .forms import SKIPPING, TIGHT, VERBATIM, Choice, Grammar, ListShape, fixed_text
from .marks import CLOSE_MARK, OPEN_MARK, label
from .packrat import REST, HoleTree
from .trees import HOLE, Constructor, Kind, Tree

if TYPE_CHECKING:
    from .bracketing import Bracketing, Ending, Stand

_WORDS_MEET = re.compile(r"[\w']{2}").match
_REMEMBERED_TOKENS = 4096
_new = tuple.__new__
"""Makes a named tuple in half the time."""


class _Step(NamedTuple):
    """A token or, where `text` is None, the next child, with the kind of gap before it."""

    text: str | None
    form: str
    gap: str


class _Cells(NamedTuple):
    """How a list goes on: the gaps before a separator and before an element, and how its elements stand."""

    shape: ListShape
    gaps: tuple[str, str]
    wrap: int
    stand: Stand | None


# A token or a subtree with its form, its parent, whether it is verbatim, its gap, its wrap and its stand;
# or the end of a visit, with the form that may go on there. After a closing bracket, the visit is inverted.
_Task: TypeAlias = "tuple[str | Tree, str, int, bool, str, int, Stand | _Cells | None] | Ending"
_NO_REPAIR = Repair()


class Drafter:
    def __init__(self, grammar: Grammar, foresight: Foresight) -> None:
        self._grammar = grammar
        self._foresight = foresight
        signs = [*grammar.keywords, *(comment.opening for comment in grammar.comments)]
        self._joints = {sign[i : i + 2] for sign in signs for i in range(len(sign) - 1)}
        # Inside brackets, a gap keeps `(` and `*` from opening a comment.
        self._inner_gap = SKIPPING if grammar.has_loops or grammar.comments else ""
        self._fitting = grammar.bare if grammar.has_loops else grammar.members
        self._levels: Bracketing | None = None
        if grammar.has_loops:
            from . import bracketing

            self._levels = bracketing.Bracketing(grammar, foresight)
        self._has_minus = any(keyword.startswith("-") for keyword in grammar.keywords)
        self._grouping_left = set(filter(grammar.groups_left, grammar.constructors))
        self._open_starts = {
            one
            for one in grammar.constructors
            if self._grouping_left
            and one.form in grammar.left_recursive
            and one.slots
            and not one.written[0].is_keyword
        }
        self._parentheses = cache(self._find_parentheses)
        self._is_verbatim = cache(self._passes_verbatim_form)
        self._list_at = cache(grammar.list_at)
        self._steps = cache(self._steps_backwards)
        self._space_between = lru_cache(_REMEMBERED_TOKENS)(self._space)
        self._takes = lru_cache(_REMEMBERED_TOKENS)(self._may_take)

    def draft(
        self,
        root: Tree,
        root_form: str,
        limit: int | None = None,
        bracketed: Container[int] = (),
        repair_of: Callable[[Tree], Repair] | None = None,
    ) -> Draft:
        members, leaf_test, levels = self._fitting, self._foresight.leaf_test, self._levels
        space_between = self._space_between
        pieces: list[Piece] = []
        visits: list[Visit] = []
        wrapped: dict[int, Brackets] = {}
        suspects: set[int] = set()
        has_holes = is_doubtful = False
        length, gap = 0, ""
        ended: list[Ending] = []
        tasks: list[_Task] = [(root, root_form, -1, False, "", BARE, None)]
        while tasks and (limit is None or (length <= limit and len(visits) <= 2 * limit)):
            task = tasks.pop()
            if len(task) == 3:
                ended.append(task)
                continue
            item, form, visit, verbatim, before, wrap, stand = task
            gap = gap or before
            if isinstance(item, str):
                if ended and levels:
                    is_doubtful |= self._note_overrun(ended, visits, item, suspects)
                    ended = []
                elif ended:
                    if len(ended) > 1:
                        is_doubtful = is_doubtful or self._may_go_on(ended, item)
                    if visits[ended[-1][0]].tree.children and self._may_overrun(ended, visits, item):
                        suspects.add(ended[-1][0])
                    ended = []
                space = space_between(pieces[-1].text, item, gap) if pieces and gap else ""
                pieces.append(_new(Piece, (space, item, visit)))
                length += len(space) + len(item)
                gap = ""
                continue
            constructor, parent, visit = item.constructor, visit, len(visits)
            if isinstance(stand, _Cells):
                visits.append(Visit(item, form, parent))
                tasks += self._cell_tasks(item, visit, verbatim, stand, stand.stand)
                continue
            repair = repair_of(item) if repair_of else _NO_REPAIR
            wrap = max(wrap, repair.own) if repair_of else wrap
            is_due = visit in bracketed or (constructor is not HOLE and constructor not in members[form])
            may_grow = stand is None or not stand.is_operand
            if stand and levels and constructor is not HOLE:
                is_due = is_due or levels.is_due(item, form, stand)
            brackets = self._brackets(form, constructor, wrap, is_due) if wrap or is_due else None
            visits.append(_new(Visit, (item, brackets.inner if brackets else form, parent)))
            inner_gap = self._inner_gap if brackets and not verbatim else ""
            if brackets:
                wrapped[visit] = brackets
                is_doubtful |= brackets.right == CLOSE_MARK
                tasks += (
                    (~visit, form, may_grow),
                    (brackets.right, "", visit, verbatim, inner_gap, BARE, None),
                )
                stand, may_grow = None, True
            tasks.append((visit, visits[visit].form, may_grow))
            first_gap = SPACED if wrap >= LABELLED else inner_gap
            if constructor.kind is Kind.CHOICE:
                if constructor in self._open_starts and parent >= 0 and self._ends(item, visits[parent].tree):
                    suspects.add(visit)
                is_marked = brackets is not None and brackets.right == CLOSE_MARK
                verbatim = not is_marked and (verbatim or self._is_verbatim(form, constructor))
                verbatim = verbatim or constructor.operator == VERBATIM
                wraps = _child_wraps(item, repair, wrap, brackets) if repair_of else None
                if constructor.is_list:
                    cells = self._cells(visits, verbatim, repair.gaps, wrap, wraps[0] if wraps else BARE)
                    tasks += self._cell_tasks(
                        item, visit, verbatim, cells, stand and stand.of_element(), first_gap
                    )
                else:
                    index = len(item.children)
                    stands = levels.stands(item, visits[visit].form, stand) if levels and index else None
                    for text, slot, before in self._steps(constructor, verbatim, repair.gaps, first_gap):
                        if text is None:
                            index -= 1
                            wrap, stand = wraps[index] if wraps else BARE, stands[index] if stands else None
                            tasks.append((item.children[index], slot, visit, verbatim, before, wrap, stand))
                        else:
                            tasks.append((text, "", visit, verbatim, before, BARE, None))
            else:
                text = item.text
                if constructor.kind is Kind.NUMBER:
                    is_doubtful |= text[0] == "-"
                    if (
                        text[0] == "-"
                        and self._has_minus
                        and parent >= 0
                        and (not levels or (ended and not stand and not brackets))
                    ):
                        suspects.add(visit)
                else:
                    has_holes |= constructor is HOLE
                    is_doubtful |= not leaf_test(constructor)(text)
                    text = quote(text) if wrap >= LABELLED or constructor.form == "StringUnesc" else text
                tasks.append((text, "", visit, verbatim, first_gap, BARE, None))
            if brackets:
                tasks.append((brackets.left, "", visit, verbatim, "", BARE, None))
        is_cut = bool(tasks) and any(len(task) > 3 and not _is_list_end(task[0]) for task in tasks)
        return Draft(Layout(pieces, visits, is_cut), wrapped, suspects, has_holes, is_doubtful)

    def _cells(self, visits: list[Visit], verbatim: bool, gaps: str | None, wrap: int, inner: int) -> _Cells:
        """How to lay out the list that is visited last, wrapped as `wrap` and its elements as `inner`."""
        tree, form, parent = visits[-1]
        assert self._levels
        shape, is_tight = self._list_at(form, tree.constructor)
        if wrap >= LABELLED:
            return _Cells(shape._replace(separator=None), (SPACED, SPACED), inner, None)
        is_tight |= form == shape.name and parent >= 0 and visits[parent].tree.constructor.operator == TIGHT
        before = SNUG if shape.separator == ";" else SKIPPING
        usual = (
            ("", "") if verbatim else ("", self._tight_gap(shape.element)) if is_tight else (before, SKIPPING)
        )
        stand = None if shape.separator else self._levels.after_operand(shape.element)
        return _Cells(shape, usual if gaps is None else (gaps, gaps), inner, stand)

    @staticmethod
    def _cell_tasks(
        cell: Tree, visit: int, verbatim: bool, cells: _Cells, stand: Stand | None, gap: str = ""
    ) -> list[_Task]:
        """Each cell is a visit, so that paths lead to visits, but only the whole list has brackets."""
        if not cell.children:
            return []
        (element, rest), shape = cell.children, cells.shape
        goes_on = not _is_list_end(rest)
        later = cells if rest.constructor.is_list else None
        tasks: list[_Task] = [
            (rest, shape.rest.name, visit, verbatim, cells.gaps[1] if goes_on else "", BARE, later)
        ]
        if isinstance(rest, HoleTree):
            tasks.insert(0, (REST, "", visit, verbatim, SPACED, BARE, None))
        if goes_on and shape.separator:
            tasks.append((shape.separator, "", visit, verbatim, cells.gaps[0], BARE, None))
        return [*tasks, (element, shape.element, visit, verbatim, gap, cells.wrap, stand)]

    def _note_overrun(
        self, ended: list[Ending], visits: list[Visit], following: str, suspects: set[int]
    ) -> bool:
        """Adds the suspect that `following` makes, and tells whether it makes the text doubtful."""
        continuation = self._foresight.continuation
        taking = [end for end in ended if continuation(end[1], False, end[2]).match(following)]
        if not taking:
            return False
        assert self._levels
        suspect = self._levels.suspect(ended, following, lambda visit: visits[visit].tree, self._parentheses)
        suspects.update(() if suspect is None else (suspect,))
        return taking[0] is not ended[-1]

    def _tight_gap(self, name: str) -> str:
        """The gap before a form that a `~~=` form calls."""
        called = self._grammar.forms.get(name)
        if called and called.shape:
            return self._tight_gap(called.shape.element)
        return TIGHT if called and called.operator == SKIPPING else ""

    def _steps_backwards(
        self, constructor: Constructor, verbatim: bool, gaps: str | None, first_gap: str
    ) -> list[_Step]:
        steps, special = [], dict[int, str]()
        if self._levels:
            from .spacing import special_gaps

            special = special_gaps(self._grammar, constructor)
        for index, part in enumerate(constructor.written):
            gap = "" if verbatim else constructor.operator
            if gap == TIGHT:
                gap = "" if part.is_keyword else self._tight_gap(part.text)
            elif gap:
                gap = special.get(index, gap)
            text = fixed_text(part)
            steps.append(_Step(text, part.text, first_gap if not index else gap if gaps is None else gaps))
        return steps[::-1]

    def _space(self, before: str, after: str, gap: str) -> str:
        if gap == SPACED:
            return " "
        if not before or not after or before[-1] == "\n" or after[0] == "\n":
            return ""
        joint = before[-1] + after[0]
        if gap == TIGHT:
            return " " if joint.isalnum() else ""
        hugs = before in HUGS_NEXT or after in HUGS_PREVIOUS or (gap == SNUG and not _WORDS_MEET(joint))
        hugs = hugs or (joint == "{}" and self._levels is not None)
        return "" if hugs and joint not in self._joints else " "

    def _passes_verbatim_form(self, form: str, constructor: Constructor) -> bool:
        """Whether a `//=` form lies on the way from `form` to the choice."""
        grammar = self._grammar
        way = [n for n in reachable([form], grammar.inner_forms) if constructor in grammar.admits.get(n, ())]
        return any(grammar.forms[name].operator == VERBATIM for name in way if name in grammar.forms)

    def _brackets(self, form: str, constructor: Constructor, wrap: int, is_due: bool) -> Brackets | None:
        """Brackets that add a node change the tree, so they are used only where some are due anyway."""
        if wrap >= LABELLED:
            return Brackets(label(constructor), CLOSE_MARK, self._grammar.form_for(constructor))
        own = self._parentheses(form, constructor)
        if own and wrap < MARKED and (is_due or not own.node):
            return own
        return (
            Brackets(OPEN_MARK, CLOSE_MARK, self._home(form, constructor))
            if is_due or wrap == MARKED
            else None
        )

    def _home(self, form: str, constructor: Constructor) -> str:
        """The form of a tree in marked brackets. Separators and levels are those of its place, if it fits."""
        if (
            self._levels
            and constructor in self._fitting[form]
            and (constructor.is_list or self._levels.operator(form, constructor))
        ):
            return form
        return self._grammar.form_for(constructor)

    def _find_parentheses(self, form: str, constructor: Constructor) -> Brackets | None:
        members = self._grammar.members
        return next(
            (b for b in parentheses_of(self._grammar, form) if constructor in members.get(b.inner, ())), None
        )

    def _ends(self, tree: Tree, parent: Tree) -> bool:
        """Whether `tree` ends a choice that groups to the left, as `b - c` does in `a - b - c`."""
        return tree is parent.children[-1] and parent.constructor in self._grouping_left

    def _may_go_on(self, ended: list[Ending], following: str) -> bool:
        """What follows the outermost node is part of its parent, which the proof of predictability covers."""
        return any(self._takes(form, False, following) for _, form, _ in ended[:-1])

    def _may_take(self, form: str, is_guess: bool, following: str) -> bool:
        return bool(self._foresight.continuation(form, is_guess).match(following))

    def _may_overrun(self, ended: list[Ending], visits: list[Visit], following: str) -> bool:
        """Whether the parser may take `following` into one of the nodes that just `ended`."""
        grammar, outermost = self._grammar, ended[-1][0]
        for visit, form, _ in ended:
            if visit >= 0 and self._takes(form, True, following):
                # Left recursion hands what follows to the enclosing choice.
                if visit == outermost:
                    stops = form in grammar.left_recursive and _is_first_part(visit, visits)
                else:
                    stops = visits[visits[visit].parent].tree.constructor in self._grouping_left
                if not stops:
                    return True
        return False


def parentheses_of(grammar: Grammar, form: str) -> list[Brackets]:
    """The brackets that may stand for `form`, first those that add no node."""
    choices = (choice for name in grammar.subtypes(form) for choice in grammar.tree_choices(name))
    return sorted(filter(None, map(_as_brackets, choices)), key=lambda found: found.node is not None)


def _as_brackets(choice: Choice) -> Brackets | None:
    """Only round brackets count: `[ e ]` and `{ e }` usually mean more than grouping."""
    if list(map(fixed_text, choice.parts)) == ["(", None, ")"]:
        return Brackets("(", ")", choice.parts[1].text, choice.constructor)
    return None


def _is_list_end(item: object) -> bool:
    return isinstance(item, Tree) and item.constructor.is_list and not item.children


def _child_wraps(tree: Tree, repair: Repair, wrap: int, brackets: Brackets | None) -> list[int]:
    """A node that cannot have the parentheses asked of it passes them on to its children."""
    is_passed_on = wrap == ALL_LABELLED or (wrap == PARENTHESISED and not brackets)
    return [
        max(own, wrap if is_passed_on else BARE) for own in repair.children or [BARE] * len(tree.children)
    ]


def _is_first_part(visit: int, visits: list[Visit]) -> bool:
    parent = visits[visit].parent
    if parent < 0:
        return True
    first = visits[parent].tree.constructor.written[0]
    return visit == parent + 1 and not first.is_keyword and not first.is_trace_free
