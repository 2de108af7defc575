"""Changes to relations, which reach their rules and every judgement."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from .. import syntax
from ..reader.templates import SIGN
from .editor import FUNCTION, PROPERTY, RELATION, RULE, Editor, items_of, with_items
from .items import Items
from .reading import Command


def redefine_relation(editor: Editor, items: Items, old: syntax.Relation, new: syntax.Relation) -> None:
    changed = editor.replaced(RELATION, old, new)
    is_alike = len(old.parameters) == len(new.parameters)
    editor.step(new.symbol.span, _rewritten(changed, items, old, new) if is_alike else changed)
    items.declare(old, new, is_copy=False)


def change_relation(editor: Editor, items: Items, command: Command, old: syntax.Relation) -> set[str]:
    """Gives the names of the rules that went with a deleted relation."""
    rules = items_of(editor.file, RULE)
    is_needed = command.verb != "Rename" or command.prefixes
    own = items.proving(old) if is_needed else ()
    if command.verb == "Delete":
        editor.step(command.span, with_items(editor.replaced(RELATION, old), RULE, _without(rules, own)))
        return {rule.name.text for rule in own}
    new = _successor(old, command)
    if command.verb == "Rename":
        renamed = (_prefixed(rule, command, "") if rule in own else rule for rule in rules)
        changed = _rewritten(with_items(editor.replaced(RELATION, old, new), RULE, renamed), items, old, new)
    else:
        copies = (_prefixed(rule, command, f" {new.symbol.text}") for rule in items.rewritten(own, old, new))
        changed = with_items(editor.appended(RELATION, new), RULE, (*rules, *copies))
    editor.step(command.span, changed)
    items.declare(old, new, is_copy=command.verb == "Copy")
    return set()


def _successor(old: syntax.Relation, command: Command) -> syntax.Relation:
    """A template that shows the old symbol gets the new one. A copy cannot keep any other."""
    is_copy, template = command.verb == "Copy", command.written_as
    if old.written_as and not template:
        text = _with_symbol(old.written_as.text, old.symbol.text, command.new.text)
        if text != old.written_as.text:
            template = syntax.Literal(text, command.new.span)
        elif not is_copy:
            template = old.written_as
    if is_copy:
        return syntax.Relation(command.new, old.parameters, command.pronunciation, template)
    symbol = old.symbol._replace(text=command.new.text)
    return syntax.Relation(symbol, old.parameters, command.pronunciation or old.pronunciation, template)


def _with_symbol(template: str, old: str, new: str) -> str:
    alone = rf"(?<!\S){re.escape(old)}(?!\S)"
    gaps = (
        re.sub(f"{alone}|{SIGN}", lambda m: new if m[0] == old else m[0], gap) for gap in template.split("_")
    )
    return template if "_" in new else "_".join(gaps)


def _rewritten(
    file: syntax.SpecFile, items: Items, old: syntax.Relation, new: syntax.Relation
) -> syntax.SpecFile:
    for kind in (FUNCTION, RULE, PROPERTY):
        file = with_items(file, kind, items.rewritten(items_of(file, kind), old, new))
    return file


def _without(rules: Iterable[Any], gone: Iterable[Any]) -> list[Any]:
    ids = set(map(id, gone))
    return [rule for rule in rules if id(rule) not in ids]


def _prefixed(rule: Any, command: Command, suffix: str) -> Any:
    """`rule` with the command's new prefix on its name, or else with `suffix`."""
    name = rule.name.text
    if command.prefixes and name.startswith(command.prefixes[0]):
        name = " ".join((command.prefixes[1] + name.removeprefix(command.prefixes[0])).split()) or name
    else:
        name += suffix
    return rule._replace(name=rule.name._replace(text=name))
