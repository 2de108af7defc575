"""The builtin functions, a record for each.

Typing, compiling, the analyses, explanations and the manual's tables all read these records, and know
no builtin by its name. After a change here, `scripts/builtin_tables.py` rewrites the manual.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import Literal, NamedTuple, TypeAlias

from ..grammar.forms import FormSet, Grammar
from ..grammar.trees import Constructor, Kind


class Takes(Enum):
    NUMBER = auto()
    TREE = auto()
    TREE_OR_TEXT = auto()  # A bare string equals any token with that text.
    WORDS = auto()  # The same, and a sequence is just its parts.
    NAME = auto()  # A name of a kind that something binds.
    MODEL = auto()  # Such a name, of a kind that the result may have.


class Gives(Enum):
    NUMBER = auto()
    TRUTH = auto()  # 1 or 0.
    EQUALITY = auto()  # 1 if the arguments are exactly equal, else 0.
    TEXT = auto()
    NAME = auto()  # Of the kind of the first argument.
    NAMES = auto()  # A NameList. The predicate gets its shape as one more argument.
    REPLACED = auto()  # The third argument, with the second in some places of the first.
    ERROR = auto()  # Nothing: the arguments are a message.


Expression: TypeAlias = "Literal['a', 'b'] | int | tuple[str, Expression, Expression]"
"""An operator of both is/2 and CLP(FD), with its operands."""


class Formula(NamedTuple):
    """`a` is the first argument, and `b` the sum or product of the others. Run backwards, a formula that
    `is_linear` is solved for one unknown; any other becomes a constraint.
    """

    expression: Expression
    others: Literal["+", "*"] = "+"
    is_linear: bool = False


Way: TypeAlias = Literal[
    "awaits", "counts", "separates", "unifies", "renames", "resembles", "replaces", "substitutes"
]


class Predicate(NamedTuple):
    """A predicate of a `module` in prolog/. It gets ground arguments, as a list if they may be any number,
    and then the result. It fails on arguments that it cannot take.

    `backwards` tells what a search with holes does, as prolog/backward/algt_tasks.pl describes.
    """

    module: str
    name: str
    backwards: Way = "awaits"


class Builtin(NamedTuple):
    """It `takes` an argument for each entry, and any number `more`. It `runs` as None if it gives an error.

    `failure` says why a call may have no result, in words that follow the call. `usage` and `summary` are
    for the manual, and so is the pair for a call `with_runs`.
    """

    name: str
    usage: str
    takes: tuple[Takes, ...]
    gives: Gives
    runs: Formula | Predicate | None
    summary: str
    more: Takes | None = None
    failure: str | None = None
    needs_binders: bool = False
    needs_paper: bool = False
    with_runs: tuple[str, str] | None = None

    def taken_at(self, index: int) -> Takes:
        return self.more if self.more and index >= len(self.takes) else self.takes[index]

    @property
    def gives_number(self) -> bool:
        return self.gives in (Gives.NUMBER, Gives.TRUTH, Gives.EQUALITY)


# The analyses know when these two failures can happen. Any other may happen in every call.
ZERO_DIVISOR = "divides by zero"
NO_NAME_LEFT = "has no result: it needs a name, and an unused one to rename to"

_N, _TREE, _TEXT, _WORDS = Takes.NUMBER, Takes.TREE, Takes.TREE_OR_TEXT, Takes.WORDS
_TREES, _BINDERS = "core/algt_builtins", "core/algt_binders"
# fmt: off
BUILTINS = {builtin.name: builtin for builtin in (
    Builtin("plus", "a, ...", (_N,), Gives.NUMBER, Formula(("+", "a", "b"), is_linear=True),
            "The sum", more=_N),
    Builtin("mul", "a, ...", (_N,), Gives.NUMBER, Formula(("*", "a", "b"), "*"),
            "The product", more=_N),
    Builtin("min", "a, ...", (_N,), Gives.NUMBER, Formula(("-", "a", "b"), is_linear=True),
            "`a` minus the others", more=_N),
    Builtin("div", "a, ...", (_N,), Gives.NUMBER, Formula(("div", "a", "b"), "*"),
            "`a` divided by the product of the others, rounding down. Fails on zero.",
            more=_N, failure=ZERO_DIVISOR),
    Builtin("mod", "a, ...", (_N,), Gives.NUMBER, Formula(("mod", "a", "b"), "*"),
            "The remainder of that division. Fails on zero.", more=_N, failure=ZERO_DIVISOR),
    Builtin("neg", "a", (_N,), Gives.NUMBER, Formula(("-", 0, "a"), is_linear=True),
            "Minus `a`"),
    Builtin("less", "a, b", (_N, _N), Gives.TRUTH, Formula(("max", 0, ("min", 1, ("-", "b", "a")))),
            "1 if `a` is less than `b`, else 0"),
    Builtin("equal", "a, b, ...", (_TEXT, _TEXT), Gives.EQUALITY, Predicate(_TREES, "all_equal", "unifies"),
            "1 if all are equal, else 0", more=_TEXT),
    Builtin("error", "...", (), Gives.ERROR, None,
            "Fails, with its arguments as the message. Fits any form.", more=_WORDS),
    Builtin("group", "a, ...", (_WORDS,), Gives.TEXT, Predicate(_TREES, "grouped"),
            "All the leaves, joined into one `StringUnesc`", more=_WORDS),
    Builtin("subs", "old, new, tree", (_TEXT, _TREE, _TREE), Gives.REPLACED,
            Predicate(_TREES, "subs", "replaces"),
            "`tree`, with `new` for each outermost subtree equal to `old`"),
    Builtin("substitute", "x, v, e", (Takes.NAME, _TREE, _TREE), Gives.REPLACED,
            Predicate("core/algt_substitution", "substitute", "substitutes"),
            "`e` with `v` for each free `x`. A binder is renamed only if it would capture a name of `v`.",
            failure=NO_NAME_LEFT, needs_binders=True,
            with_runs=("x ..., v ..., e", "The same for all the names at once. "
                       "The later of equal names wins, and unequal lengths fail.")),
    Builtin("fresh", "x, e, ...", (Takes.MODEL,), Gives.NAME, Predicate(_BINDERS, "fresh_name", "resembles"),
            "A name of the kind of `x` that occurs in none of the trees, free or bound: `x` itself if it "
            "can be, else `x1`, `x2` and so on. It is never a keyword.",
            more=_TREE, failure=NO_NAME_LEFT, needs_binders=True),
    Builtin("freeVars", "e", (_TREE,), Gives.NAMES, Predicate(_BINDERS, "free_names_list"),
            "The free names, each once, in order of first use", needs_binders=True),
    Builtin("isFree", "x, e", (Takes.NAME, _TREE), Gives.TRUTH, Predicate(_BINDERS, "is_free"),
            "1 if `x` is free in `e`, else 0", needs_binders=True),
    Builtin("alphaEqual", "a, b", (_TREE, _TREE), Gives.TRUTH, Predicate(_BINDERS, "alpha_equal", "renames"),
            "1 if they differ at most in bound names, else 0", needs_binders=True),
    Builtin("length", "x ...", (), Gives.NUMBER, Predicate(_TREES, "counted_trees", "counts"),
            "How many elements there are", more=_TREE, needs_paper=True),
    Builtin("distinct", "x ...", (), Gives.TRUTH, Predicate(_TREES, "all_distinct", "separates"),
            "1 if no two are equal, up to renaming, else 0", more=_TREE, needs_paper=True),
)}
# fmt: on
LESS = "less"
"""The builtin that decides `m < n` and the other orders."""


class NameList(NamedTuple):
    """A form like `names ::= name "," names | "none"`, which a builtin can fill."""

    cons: Constructor
    empty: Constructor
    kinds: FormSet


def name_list(grammar: Grammar, trees: FormSet, kinds: FormSet) -> NameList | None:
    empties = [c for c in sorted(trees) if c.kind is Kind.CHOICE and not c.slots]
    for cons in sorted(trees):
        if empties and len(cons.slots) == 2:
            first, rest = (grammar.admits[slot] for slot in cons.slots)
            if first and first <= kinds and {cons, empties[0]} <= rest:
                return NameList(cons, empties[0], first)
    return None
