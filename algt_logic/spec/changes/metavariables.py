"""Changes to metavariables, subsets and contexts. A command names one root."""

from __future__ import annotations

from collections.abc import Sequence

from ...support.errors import error
from ...support.source import Span
from .. import syntax
from ..paper.known import root_in
from .editor import FORM, ROOT, Editor
from .paper_items import PaperItems
from .reading import ELLIPSES, WORDS, Command, entries


def change_metavariables(
    editor: Editor, items: PaperItems, new: Sequence[Span], changes: Sequence[Span]
) -> None:
    editor.add(ROOT, items.sections.metavariables(new))
    for entry in entries(editor.reader, changes, WORDS, items.sections.metavariables):
        if not isinstance(entry, Command):
            declared = editor.declared(ROOT)
            if old := editor.find(ROOT, next((r for r in entry.roots if r.text in declared), entry.name)):
                _redefine(editor, old, entry)
        elif (old := editor.subject(ROOT, entry)) and not _clashes(editor, old, entry):
            _carry_out(editor, items, old, entry)


def _redefine(editor: Editor, old: syntax.Metavariables, new: syntax.Metavariables) -> None:
    """The old roots stay, since rules use them."""
    ellipses = [case for case in new.cases if case.text in ELLIPSES]
    if ellipses[1:]:
        editor.reader.report(error("syntax", "expected ... only once, where the old cases go", ellipses[1]))
    elif ellipses and not old.cases:
        message = f"{old.name.text} is any {old.form.text}, so it has no cases for ... to stand for"
        editor.reader.report(error("syntax", message, ellipses[0]))
        return
    cases = [one for case in new.cases for one in (old.cases if case in ellipses[:1] else (case,))]
    kept = {root.text for root in old.roots}
    roots = (*old.roots, *(root for root in new.roots if root.text not in kept))
    changed = new._replace(roots=roots, cases=tuple(case for case in cases if case not in ellipses))
    editor.step(new.span, editor.replaced(ROOT, old, changed))


def _clashes(editor: Editor, old: syntax.Metavariables, command: Command) -> bool:
    """Reports a new root that would change what words or signatures mean."""
    name, message = command.new.text, ""
    others = [root for root in editor.declared(ROOT) if root != command.old.text]
    if command.verb == "Rename" and (root := root_in(name, others)):
        message = f"{name} is a metavariable of {root} already; choose another name"
    elif command.verb == "Rename" and old.cases and name in editor.declared(FORM):
        message = f"{name} is a form, so a signature could not name the subset by it; choose another name"
    editor.reader.report(*[error("duplicate", message, command.new.span)] * bool(message))
    return bool(message)


def _carry_out(editor: Editor, items: PaperItems, old: syntax.Metavariables, command: Command) -> None:
    if command.verb == "Rename":
        changed = items.with_root_renamed(command.old.text, command.new.text)
    elif command.verb == "Copy":
        changed = editor.replaced(ROOT, old, old, old._replace(roots=(command.new,)))
    else:
        left = tuple(root for root in old.roots if root.text != command.old.text)
        changed = editor.replaced(ROOT, old, *[old._replace(roots=left)] * bool(left))
    editor.step(command.span, changed)
