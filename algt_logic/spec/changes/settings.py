"""Changes to the lines that have no names: styles, comments and Display. A new line replaces its like."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ...support.source import Span
from ...support.strings import STRING, quote
from .. import syntax
from ..reader.sections import SectionReader
from ..reader.tokens import NAME
from .editor import Editor
from .reading import after_delete
from .texts import Edit, edited


class Setting(NamedTuple):
    """`field` is that of a SpecFile, and `key` tells what an item is given for, as Delete names it."""

    noun: str
    field: str
    headings: tuple[str, ...]
    read: Callable[[SectionReader, list[Span]], Iterable[Any]]
    key: Callable[[Any], str]


def _displayed(line: Span) -> str:
    found = re.match(rf"{STRING}|!?{NAME}", line.text)
    return found[0] if found else line.text


SETTINGS = (
    Setting(
        "style",
        "styles",
        ("Syntax Style", "New Syntax Style", "Syntax Style Changes"),
        SectionReader.styles,
        lambda style: ".".join(step.text for step in style.path),
    ),
    Setting(
        "comment",
        "comments",
        ("Comments", "New Comments", "Comment Changes"),
        SectionReader.comments,
        lambda comment: quote(comment.opening),
    ),
    Setting(
        "display", "display", ("Display", "New Display", "Display Changes"), lambda _, own: own, _displayed
    ),
)


def change_setting(editor: Editor, setting: Setting, lines: Sequence[Span]) -> None:
    for line in lines:
        items = {setting.key(item): item for item in getattr(editor.file, setting.field)}
        if (named := after_delete(line)) and not re.match(r'as\s+"', named.text):
            key = _displayed(named) if named.text.startswith('"') else "".join(named.text.split())
            if items.pop(key, None) is None:
                editor.missing("unknown-form", f"no {setting.noun} is given for {named.text}", named, items)
        else:
            items |= {setting.key(item): item for item in setting.read(editor.reader, [line])}
        changed: dict[str, Any] = {setting.field: tuple(items.values())}
        editor.step(line, editor.file._replace(**changed))


def redisplayed(file: syntax.SpecFile, old: str, new: str | None) -> syntax.SpecFile:
    """The Display line of a function follows it to a `new` name, or goes with it."""
    own = [line for line in file.display if _displayed(line) == old]
    if new is None:
        return file._replace(display=tuple(line for line in file.display if line not in own))
    edits = [Edit(line._replace(end=line.start + len(old)), new) for line in own]
    return file._replace(display=edited(file.display, edits))
