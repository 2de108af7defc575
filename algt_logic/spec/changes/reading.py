"""Reads the sections of a changes file into definitions and commands, in written order."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from ...support.errors import error
from ...support.source import Span
from ...support.strings import STRING, unquote
from .. import syntax
from ..reader.headings import RULE_BAR
from ..reader.sections import SectionReader
from ..reader.tokens import NAME

Definition = TypeVar("Definition")


class Command(NamedTuple):
    """`verb` is Delete, Rename or Copy. `prefixes` tells how the names of a relation's rules change."""

    verb: str
    old: syntax.Name
    new: syntax.Name
    pronunciation: str | None
    written_as: syntax.Literal | None
    prefixes: tuple[str, str] | None
    span: Span


class Naming(NamedTuple):
    """How commands name one kind of thing. `start` tells a command from a definition of, say, `copy`."""

    start: str
    name: str
    examples: tuple[str, str]
    options: str = ""


class FunctionChange(NamedTuple):
    """`kept_at` is the place of the `...` line among the clauses."""

    function: Any
    kept_at: int | None


WORDS = Naming(r"(?:\s+(?![\s:~/(])|$)", f"(?P<{{}}>{NAME})", ("x", "y"))
RULES = Naming(r"(?:\s+\[|\[[^]]*\]$|(?:\s[\w\s']*)?$)", r"\[(?P<{}>.+?)\]", ("[X]", "[Y]"))
RELATIONS = Naming(
    r"\b",
    r"\((?P<{}>[^)]+)\)",
    ("(→)", '(⇒), pronounced as "..."'),
    rf"(?:\s*(?:,\s*)?(?:(?i:pronounced\s+as)\s*(?P<pronunciation>{STRING})"
    rf"|(?i:written\s+as)\s*(?P<template>{STRING})"
    rf"|prefix\s*(?P<prefix>{STRING})\s*becomes\s*(?P<replacement>{STRING}))){{0,3}}",
)
_VERB = "(?i:delete|rename|copy)"
ELLIPSES = ("...", "…")


def entries(
    reader: SectionReader,
    lines: Sequence[Span],
    naming: Naming,
    definitions: Callable[[Sequence[Span]], Iterable[Definition]],
) -> Iterator[Command | Definition]:
    """The commands of a section, and the `definitions` between them."""
    start = 0
    for index, line in enumerate(lines):
        goes_on = index > start and lines[index - 1].text.endswith(("|", "=", ",", "("))
        if not goes_on and re.match(_VERB + naming.start, line.text) and not _is_of_a_rule(lines, index):
            yield from definitions(lines[start:index])
            yield from _command(reader, line, naming)
            start = index + 1
    yield from definitions(lines[start:])


def _is_of_a_rule(lines: Sequence[Span], index: int) -> bool:
    """A judgement next to a bar may start with a keyword such as `delete`."""
    beside = lines[max(0, index - 1) : index + 2]
    is_whole = re.fullmatch(rf"{_VERB}\s*\[.*\]", lines[index].text)
    return not is_whole and any(RULE_BAR.match(line.text) for line in beside)


def function_changes(
    reader: SectionReader, lines: Sequence[Span], read: Callable[[Sequence[Span]], Sequence[Any]]
) -> list[FunctionChange]:
    functions = read([line for line in lines if line.text not in ELLIPSES])
    kept_at: dict[int, int] = {}
    for line in (line for line in lines if line.text in ELLIPSES):
        owner = bisect(functions, line.start, key=lambda function: function.name.span.start) - 1
        if owner >= 0 and owner not in kept_at:
            kept_at[owner] = sum(clause.span.start < line.start for clause in functions[owner].clauses)
        elif not reader.unreadable:
            message = "expected ... only once under a function's signature, where its old clauses go"
            reader.report(error("syntax", message, line))
    return [FunctionChange(function, kept_at.get(index)) for index, function in enumerate(functions)]


def after_delete(line: Span) -> Span | None:
    """What follows the word Delete, for styles and binders, which have no names."""
    found = re.match(r"(?i:delete)\s+(?!-|→)", line.text)
    return line._replace(start=line.start + found.end()) if found else None


def deleted_binder(line: Span, keywords: Collection[str]) -> Span | None:
    """In paper notation a binder's pattern may start with the keyword `delete`."""
    is_binder = line.text.split()[0] in keywords and re.search(r"\sbinds\s", line.text)
    return None if is_binder else after_delete(line)


def _command(reader: SectionReader, line: Span, naming: Naming) -> Iterator[Command]:
    verb = re.split(r"\W", line.text, maxsplit=1)[0].capitalize()
    pattern = rf"{_VERB}\s*" + naming.name.format("old")
    if verb != "Delete":
        pattern += r"\s*\b(?i:to|as)\b\s*" + naming.name.format("new") + naming.options
    found = re.compile(pattern).fullmatch(line.source.text, line.start, line.end)
    if not found:
        old, new = naming.examples
        example = {"Delete": old, "Rename": f"{old} to {new}", "Copy": f"{old} as {new}"}[verb]
        reader.report(error("syntax", f"expected a line like {verb} {example}", line))
        reader.unreadable.update(re.findall(rf"{NAME}|[^\s()\[\],]+", line.text))
        return
    old_name, new_name = (
        syntax.Name(found[group].strip(), Span(line.source, *found.span(group)))
        for group in ("old", "old" if verb == "Delete" else "new")
    )
    strings = {key: unquote(text) for key, text in found.groupdict().items() if text and text[0] == '"'}
    prefixes = (strings["prefix"], strings["replacement"]) if "prefix" in strings else None
    at = Span(line.source, *found.span("template")) if "template" in strings else None
    template = syntax.Literal(strings["template"], at) if at else None
    yield Command(verb, old_name, new_name, strings.get("pronunciation"), template, prefixes, line)
