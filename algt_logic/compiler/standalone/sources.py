"""Reads the modules in prolog/ far enough to move their predicates into one file, comments and all."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ...support.files import shipped

_TOKEN = re.compile(
    r"""
      \s+ | %[^\n]* | /\*.*?\*/
    | 0'(?:\\.|.)
    | (?P<quote>['"`]) (?:\\x[0-9A-F]+\\ | \\. | (?!(?P=quote)).)* (?P=quote)
    | \w+ | [-+*/\\^<>=~:.?@\#&$]+ | .
    """,
    re.VERBOSE | re.DOTALL,
)
_INDICATOR = re.compile(r"(\w+|'[^']+')//?\d+")
_NESTING = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


class SourceClause(NamedTuple):
    """`above` holds the comments and blank lines before the clause."""

    above: str
    tokens: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.tokens[0]

    @property
    def arity(self) -> int:
        return arity_at(self.tokens, 0) + 2 * ("-->" in self.tokens)


class SourceModule(NamedTuple):
    """`libraries` has a (directive, library, indicator) for each predicate that it takes from one."""

    name: str
    about: str
    exports: frozenset[str]
    imports: tuple[str, ...]
    libraries: tuple[tuple[str, str, str], ...]
    clauses: tuple[SourceClause, ...]


@cache
def read_module(name: str) -> SourceModule:
    with open(os.path.join(shipped("prolog"), f"{name}.pl"), encoding="utf-8") as file:
        text = file.read()
    before, about, after = re.split(r"/\*\* <module> (.*?)\*/", text, maxsplit=1, flags=re.DOTALL)
    items = list(_clauses(before + after))
    heading, *directives = (re.sub(r"%.*", "", "".join(c.tokens)) for c in items if c.name == ":-")
    libraries = [
        (found[1], found[2], indicator[0])
        for directive in directives
        if (found := re.match(r":- (\w+)\(library\((\w+)\)", directive))
        for indicator in _INDICATOR.finditer(directive)
    ]
    return SourceModule(
        name,
        about.strip(),
        frozenset(_INDICATOR.findall(heading)),
        tuple(re.findall(r"use_module\((algt_\w+)", "".join(directives))),
        tuple(libraries),
        tuple(clause for clause in items if clause.name != ":-"),
    )


def closing(tokens: Sequence[str], opening: int) -> int:
    """The index of the bracket that closes the one at `opening`."""
    depth = 0
    for index in range(opening, len(tokens)):
        depth += _NESTING.get(tokens[index], 0)
        if not depth:
            break
    return index


def arity_at(tokens: Sequence[str], name: int) -> int:
    """The number of arguments that are written after the name at that index."""
    if tokens[name + 1] != "(":
        return 0
    depth, count = 0, 1
    for token in tokens[name + 2 : closing(tokens, name + 1)]:
        depth += _NESTING.get(token, 0)
        count += token == "," and not depth
    return count


def _clauses(text: str) -> Iterator[SourceClause]:
    above = ""
    tokens: list[str] = []
    # A comment on the line where a clause ends belongs to that clause.
    remark = re.compile(r" +%.*")
    position = 0
    while found := _TOKEN.match(text, position):
        token, position = found[0], found.end()
        if not tokens and (token.isspace() or token.startswith(("%", "/*"))):
            above += token
            continue
        tokens.append(token)
        if token == "." and text[position : position + 1].isspace():
            if trailing := remark.match(text, position):
                tokens.append(trailing[0])
                position = trailing.end()
            yield SourceClause(above, tuple(tokens))
            above, tokens = "", []
