"""Loads inline specs as far as the typechecker, for tests that need no Prolog."""

from __future__ import annotations

from functools import cache

from algt_logic.errors import Diagnostic, SpecError
from algt_logic.grammar.parser import Parser
from algt_logic.grammar.trees import Kind, Tree
from algt_logic.reader.spec_file import read_spec_file
from algt_logic.reader.syntax import SpecFile
from algt_logic.source import Source, normalise
from algt_logic.typecheck.spec import type_spec
from algt_logic.typecheck.typed import Spec


def read(text: str, diagnostics: list[Diagnostic]) -> SpecFile:
    return read_spec_file(Source("spec", normalise(text)), diagnostics)


def load(text: str) -> Spec:
    diagnostics: list[Diagnostic] = []
    return type_spec(read(text, diagnostics), diagnostics)


def diagnose(text: str) -> tuple[Diagnostic, ...]:
    try:
        return load(text).warnings
    except SpecError as refusal:
        return refusal.diagnostics


def section(heading: str, *lines: str) -> str:
    return "\n".join([heading, "=" * len(heading), *lines, ""])


@cache
def parser_of(forms: str) -> Parser:
    return Parser(load(section("Syntax", forms)).grammar)


def shape(tree: Tree) -> str:
    """A small tree with square brackets around each sequence."""
    if tree.constructor.kind is not Kind.CHOICE:
        return tree.text
    parts = [part if isinstance(part, str) else shape(part) for part in tree.parts()]
    return parts[0] if len(parts) == 1 else f"[{' '.join(parts)}]"
