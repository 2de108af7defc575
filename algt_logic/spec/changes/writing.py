"""Writes a spec as a .language file, once it is known to read back as the same spec."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ...support.errors import Diagnostic, SpecError, error
from ...support.source import Source, Span, normalise
from .. import syntax, typed
from ..checking import type_spec
from ..reading import read_spec_file
from ..typecheck.blame import blame
from .editor import BINDER, FUNCTION, PROPERTY, ROOT, RULE, items_of
from .spelling import spec_text


def write_language(file: syntax.SpecFile) -> str:
    """Text that loads as `file` does, with the comments on and directly above its items.

    Raises SpecError if `file` does not type, or if a clash of names keeps it from being written.
    """
    text, mistakes = _written(file)
    if mistakes:
        raise SpecError(blame(mistakes, file.history, _mistakes_of, ()))
    return text


def _mistakes_of(file: syntax.SpecFile) -> list[Diagnostic]:
    with suppress(SpecError):
        return _written(file._replace(history=()))[1]
    return []


def _written(file: syntax.SpecFile) -> tuple[str, list[Diagnostic]]:
    spec = type_spec(file)
    file = file._replace(
        rules=tuple(map(_as_typed, file.rules, spec.rules)),
        properties=tuple(map(_as_typed, file.properties, spec.properties)),
    )
    text = spec_text(file)
    found: list[Diagnostic] = []
    try:
        read = read_spec_file(Source("the export", normalise(text)), found)
    except SpecError as refusal:
        read, found = syntax.SpecFile(), list(refusal.diagnostics)
    kept = {_placeless(item) for _, _, item in _items(read)}
    lost = [(noun, span) for noun, span, item in _items(file) if _placeless(item) not in kept]
    lost = lost or [(noun, span) for noun, span, _ in _items(file) if found]
    shown = f"`{found[0].span.line_text.strip()}`" if found else "it"
    message = f"cannot be exported, as names clash and {shown} would not read back; choose another name"
    return text, [error("syntax", f"this {noun} {message}", span) for noun, span in lost[:1]]


def _as_typed(rule: syntax.Rule, result: typed.Rule | typed.Property) -> syntax.Rule:
    """`rule` with only that reading of its premises which types."""
    places = [premise.span for premise in result.premises]
    reading = next(reading for reading in rule.readings if [premise.span for premise in reading] == places)
    return rule._replace(readings=(reading,))


def _items(file: syntax.SpecFile) -> Iterator[tuple[str, Span, object]]:
    yield from (("form", form.name.span, form) for form in file.forms)
    yield from (("style", style.path[0].span, style) for style in file.styles)
    yield from (("binder", binder.span, binder) for binder in items_of(file, BINDER))
    yield from (("metavariable", line.span, line) for line in (items_of(file, ROOT) if file.paper else ()))
    yield from (("function", function.name.span, function) for function in items_of(file, FUNCTION))
    yield from (("relation", relation.symbol.span, relation) for relation in file.relations)
    yield from (("rule", rule.name.span, rule) for rule in items_of(file, RULE))
    yield from (
        ("property", written.name.span, ("property", written)) for written in items_of(file, PROPERTY)
    )


def _placeless(node: object) -> object:
    """A span that is no node's own is text of paper notation."""
    if isinstance(node, Span):
        return node.text
    if not isinstance(node, tuple):
        return node
    own = getattr(node, "span", None)
    return type(node), *(_placeless(part) for part in node if part is not own or part is None)
