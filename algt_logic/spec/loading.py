"""From a spec and its changes files to a typed spec."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..support.cache import cached
from ..support.errors import Diagnostic
from ..support.files import locate, read_source
from ..support.source import Source
from .typed import Spec

if TYPE_CHECKING:
    from .syntax import SpecFile


def read_sources(spec: str, changes: Iterable[str]) -> tuple[Source, ...]:
    """The spec and then its changes. Each is a path, or the name of a bundled file."""
    named = [(spec, ".language"), *((name, ".language-changes") for name in changes)]
    return tuple(_read(name, suffix) for name, suffix in named)


def identity(sources: Sequence[Source]) -> str:
    """Equal for sources that are the same in every way."""
    return "".join(f"{len(source.name)} {len(source.text)} {source.name}{source.text}" for source in sources)


def load_spec(sources: Sequence[Source]) -> Spec:
    return cached(f"spec {identity(sources)}", lambda: _typed(sources))


def changed_file(sources: Sequence[Source], diagnostics: list[Diagnostic]) -> SpecFile:
    """The syntax tree of the first source, with the others applied to it."""
    from .reading import read_spec_file

    file = read_spec_file(sources[0], diagnostics)
    for changes in sources[1:]:
        from .changes.applying import apply_changes

        file = apply_changes(file, changes, diagnostics)
    return file


def _typed(sources: Sequence[Source]) -> Spec:
    from .checking import type_spec

    diagnostics: list[Diagnostic] = []
    return type_spec(changed_file(sources, diagnostics), diagnostics)


def _read(name: str, suffix: str) -> Source:
    path = locate(name, suffix)
    source = read_source(path)
    # A bundled file goes by its own name, wherever the package is installed.
    return source if path == name else source._replace(name=name.removesuffix(suffix) + suffix)
