"""Leaves one error for each cause: a declaration that is missing is missed at every use."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence

from ...support.errors import Diagnostic, in_file_order
from ...support.strings import STRING
from ...support.wording import counted, one_of
from .. import syntax
from ..reader.signs import Vocabulary, keywords_of

_ONCE_EACH = ("duplicate", "dead-choice", "cyclic-form", "unknown-variable")
_COUNTS = re.compile(r" takes (?P<taken>\d+) .* (?P<given>\d+)$")
_AFTER_A_MISFIT = ("unknown-variable", "type-conflict")


def by_cause(
    diagnostics: Iterable[Diagnostic], file: syntax.SpecFile, from_reading: Collection[Diagnostic]
) -> Iterator[Diagnostic]:
    ordered = in_file_order(diagnostics)
    misfits = {
        (found.file, found.line)
        for found in ordered
        if found.code in ("no-typing", "arity") and not file.paper
    }
    alike: dict[object, list[Diagnostic]] = {}
    for found in ordered:
        if found.code in _AFTER_A_MISFIT and (found.file, found.line) in misfits:
            continue
        is_undeclared = file.paper and found.code == "unknown-variable" and "metavariable" in found.message
        if (
            found in from_reading
            or found.severity != "error"
            or (found.code in _ONCE_EACH and not is_undeclared)
        ):
            yield found
        elif syntax.any_name(found.code) not in file.unreadable:
            alike.setdefault(
                (found.code, _paper_subject(found) if file.paper else _subject(found)), []
            ).append(found)
    vocabulary = Vocabulary(keywords_of(file.forms))
    for first, *others in alike.values():
        hint = "" if file.paper else _hint(first, vocabulary)
        yield first._replace(message=first.message + hint + likewise(others))


def _hint(found: Diagnostic, vocabulary: Vocabulary) -> str:
    """A sign without its quotes may be read as a relation or, if it is a comma, as one more argument."""
    sign = found.span.text if found.code == "unknown-relation" else ""
    counts = _COUNTS.search(found.message) if found.code == "arity" else None
    if counts and int(counts["given"]) > int(counts["taken"]):
        sign = ","
    remedy = vocabulary.remedy(sign) if sign else ""
    return remedy and f"; perhaps write {remedy}"


def _subject(found: Diagnostic) -> str:
    """Terms that start with the same keyword misfit together, when the slip is in their choice."""
    if found.code in ("unknown-form", "empty-form"):
        return found.span.text if found.code == "unknown-form" else ""
    keyword = re.search(STRING, found.span.text) if found.code == "no-typing" else None
    return keyword.group() if keyword else found.message


def _paper_subject(found: Diagnostic) -> str:
    """The metavariables of one root are missed, or misfit, together."""
    if found.code in ("unknown-variable", "unknown-relation", "unknown-function"):
        return syntax.stem(found.span.text)
    if found.code == "type-conflict":
        return found.message.replace(found.span.text, syntax.stem(found.span.text), 1)
    return found.message if found.code == "no-typing" else _subject(found)


def likewise(others: Sequence[Diagnostic]) -> str:
    """A line to add to a message, with the other places that have its error."""
    places = one_of((str(other.span) for other in others), "and", most=4)
    return f"\nand likewise {counted(len(others), 'other place')}: {places}" if others else ""
