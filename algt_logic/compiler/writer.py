"""The one writer of Prolog text. It quotes whatever is not a plain word, so that no text can become code."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache

from ..support.strings import write_integer
from .prolog import ANY, CONS, CUT, NIL, Clause, Struct, Term, Var, occurrences, substituted

_INFIX = {";": 1100, "->": 1050, ",": 1000, "=": 700, "==": 700, "is": 700, "=\\=": 700, "+": 500, "-": 500}
_INFIX |= {"*": 400, "div": 400, "mod": 400, ":": 200}
_WORD_OPERATORS = {
    "as", "discontiguous", "div", "divmod", "dynamic", "in", "initialization", "ins", "is", "meta_predicate",
    "mod", "module_transparent", "multifile", "public", "rdiv", "rem", "table", "tdiv",
    "thread_initialization", "thread_local", "tnot", "volatile", "xor",
}  # fmt: skip
_ARGUMENT = 999
_INDENT = "    "


@lru_cache(4096)
def write_atom(name: str) -> str:
    is_word = name.isascii() and name.isidentifier() and name[0].islower()
    return name if is_word and name not in _WORD_OPERATORS else _quoted(name, "'")


def write_term(term: Term, priority: int = _ARGUMENT) -> str:
    if isinstance(term, Struct):
        name, arguments = term
        if not arguments:
            return name if term in (NIL, CUT) else write_atom(name)
        if name == CONS and len(arguments) == 2:
            return _list(term)
        if name in _INFIX and len(arguments) == 2:
            return _infix(term, priority)
        return f"{write_atom(name)}({', '.join(map(write_term, arguments))})"
    if isinstance(term, Var):
        if not (term.name.isascii() and term.name.isidentifier() and not term.name[0].islower()):
            raise ValueError(f"{term.name!r} is not a Prolog variable")
        return term.name
    if isinstance(term, str):
        return _quoted(term, '"')
    return write_integer(term) if term >= 0 or priority >= _ARGUMENT else f"({write_integer(term)})"


def write_clause(clause: Clause, neck: str = ":-") -> str:
    """A clause laid out a goal per line, with `_` for each variable that occurs once."""
    counts = Counter(occurrences([clause.head, *clause.body]))
    head, *body = (substituted(t, lambda v: v if counts[v] > 1 else ANY) for t in (clause.head, *clause.body))
    if not body:
        return f"{write_term(head)}."
    return f"{write_term(head)} {neck}\n{_INDENT}{_goals(body, _INDENT)}."


def write_program(clauses: Iterable[Clause]) -> str:
    return "\n".join(map(write_clause, clauses))


def _goals(goals: Iterable[Term], indent: str) -> str:
    return f",\n{indent}".join(_goal(inner, indent) for goal in goals for inner in _chain(goal, ","))


def _goal(goal: Term, indent: str) -> str:
    if not (isinstance(goal, Struct) and goal.name in (";", "->") and len(goal.arguments) == 2):
        return write_term(goal)
    branches = [
        f"\n{indent}->  ".join(_goals([part], indent + _INDENT) for part in _split(branch, "->"))
        for branch in _chain(goal, ";")
    ]
    return "(   " + f"\n{indent};   ".join(branches) + f"\n{indent})"


def _split(term: Term, operator: str) -> tuple[Term, ...]:
    is_split = isinstance(term, Struct) and term.name == operator and len(term.arguments) == 2
    return term.arguments if isinstance(term, Struct) and is_split else (term,)


def _chain(term: Term, operator: str) -> Iterator[Term]:
    while len(parts := _split(term, operator)) == 2:
        yield parts[0]
        term = parts[1]
    yield term


def _list(term: Term) -> str:
    *items, tail = _chain(term, CONS)
    return f"[{', '.join(map(write_term, items))}{'' if tail == NIL else '|' + write_term(tail)}]"


def _infix(term: Struct, priority: int) -> str:
    own = _INFIX[term.name]
    left, right = (
        write_term(term.arguments[0], own - (own > 500)),
        write_term(term.arguments[1], own - (own < 1000)),
    )
    text = f"{left}, {right}" if term.name == "," else f"{left} {term.name} {right}"
    return text if own <= priority else f"({text})"


def _quoted(text: str, mark: str) -> str:
    text = text.replace("\\", "\\\\").replace(mark, "\\" + mark)
    if not text.isprintable():
        text = "".join(c if c.isprintable() else _escape(c) for c in text)
    return mark + text + mark


def _escape(character: str) -> str:
    return {"\n": "\\n", "\t": "\\t"}.get(character) or f"\\x{ord(character):X}\\"
