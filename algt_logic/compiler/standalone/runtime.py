"""Links the runtime that an exported module needs, from the modules that the engine itself runs.

There `spec(Goal)` reaches the spec's module; here all is in one module, so it is plain `Goal`.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from ...support.graphs import reachable
from .sources import SourceClause, SourceModule, arity_at, closing, read_module

_FIRST = ("algt_standalone", "algt_parse", "algt_unparse")
_ATTRIBUTE = "algt_forms"
_BUILTIN_TABLE = "builtin_value"

_Key: TypeAlias = tuple[str, str]
"""A module, and the name of some of its predicates."""


class Linked(NamedTuple):
    """`sections` pairs what a module is about with its clauses; `tables` is what they expect of the spec."""

    imports: list[str]
    sections: list[tuple[str, str]]
    tables: dict[str, int]


def runtime_words() -> set[str]:
    """Every name that the runtime has, for a predicate or for data."""
    return {_plain(token) for module in _modules() for clause in module.clauses for token in clause.tokens}


def link(module_name: str, called: Iterable[str], builtins: Collection[str]) -> Linked:
    """The predicates that `called` leads to. Of the builtins, only those given can be run."""
    return _Linker(module_name, builtins).link(called)


def _modules() -> list[SourceModule]:
    names = reachable(_FIRST, lambda name: read_module(name).imports)
    return [read_module(name) for name in dict.fromkeys([*_FIRST, *names]) if name != "algt_spec"]


class _Linker:
    def __init__(self, module_name: str, builtins: Collection[str]) -> None:
        self._module_name = module_name
        self._modules = {module.name: module for module in _modules()}
        self._clauses: dict[_Key, list[SourceClause]] = {}
        self._tables: dict[str, int] = {}
        for module in self._modules.values():
            for clause in module.clauses:
                if clause.name == _BUILTIN_TABLE and clause.tokens[2] not in builtins:
                    self._tables[clause.name] = clause.arity
                else:
                    self._clauses.setdefault((module.name, clause.name), []).append(clause)
        self._tables = {name: arity for name, arity in self._tables.items() if not self._defines(name)}
        # Where two modules export a name, the earlier one stands in front of the later.
        self._exporters = {name: m.name for m in reversed(self._modules.values()) for name in m.exports}
        self._renamed: dict[_Key, str] = {}

    def link(self, called: Iterable[str]) -> Linked:
        roots = [(self._exporters[name], name) for name in called if name in self._exporters]
        needed = set(reachable([*roots, (_ATTRIBUTE, "attr_unify_hook")], self._callees))
        kept = {key: clauses for key, clauses in self._clauses.items() if key in needed}
        words = {token for clauses in kept.values() for clause in clauses for token in clause.tokens}
        libraries = sorted(
            {entry for m in self._modules.values() for entry in m.libraries if _name_in(entry[2]) in words}
        )
        self._rename_clashes(kept, {indicator for *_, indicator in libraries})
        sections = [
            (module.about, text) for module in self._modules.values() if (text := self._section(module, kept))
        ]
        return Linked(list(_imports(libraries)), sections, self._tables)

    def _defines(self, name: str) -> bool:
        return any(name == defined for _, defined in self._clauses)

    def _callees(self, key: _Key) -> Iterator[_Key]:
        module = self._modules[key[0]]
        for clause in self._clauses.get(key, ()):
            tokens = clause.tokens
            for index, token in enumerate(tokens[1:], 1):
                exporter = self._exporters.get(token)
                if _is_qualified(tokens, index):
                    yield tokens[index - 2], token
                elif tokens[index - 2 : index] == ("spec", "(") and not token[0].isupper():
                    if exporter:
                        yield exporter, token
                    else:
                        self._tables[token] = arity_at(tokens, index)
                elif (module.name, token) in self._clauses and token not in module.exports:
                    yield module.name, token
                elif exporter and self._sees(module, token):
                    yield exporter, token

    def _sees(self, module: SourceModule, name: str) -> bool:
        others = (self._modules[other] for other in module.imports if other in self._modules)
        return any(name in one.exports for one in (module, *others))

    def _rename_clashes(self, kept: dict[_Key, list[SourceClause]], imported: set[str]) -> None:
        taken = imported | {f"{name}/{arity}" for name, arity in self._tables.items()}
        for key in sorted(kept, key=lambda key: self._exporters.get(key[1]) != key[0]):
            indicators = {f"{key[1]}/{clause.arity}" for clause in kept[key]}
            if indicators & taken:
                self._renamed[key] = f"{key[0].removeprefix('algt_')}_{key[1]}"
            else:
                taken |= indicators

    def _section(self, module: SourceModule, kept: dict[_Key, list[SourceClause]]) -> str:
        texts, previous = [], ""
        for clause in module.clauses:
            key = module.name, clause.name
            if clause in kept.get(key, ()):
                above = clause.above if clause.name == previous else f"\n\n{clause.above.lstrip()}"
                header = rf"(?<=%!  ){re.escape(clause.name)}"
                texts += [re.sub(header, self._final(key), above), *self._moved(module, clause.tokens)]
                previous = clause.name
        return "".join(texts).strip()

    def _moved(self, module: SourceModule, tokens: tuple[str, ...]) -> Iterator[str]:
        dropped: set[int] = set()
        for index, token in enumerate(tokens):
            following = tokens[index + 1 : index + 2]
            if token == "spec" and following == ("(",):
                dropped |= {index + 1, closing(tokens, index + 1)}
            elif token in self._modules and following == (":",):
                dropped.add(index + 1)
            elif _is_qualified(tokens, index):
                yield self._final((tokens[index - 2], token))
            elif token == _ATTRIBUTE:
                yield self._module_name
            elif index == 0 or ((module.name, token) in self._clauses and token not in module.exports):
                yield self._final((module.name, token))
            elif index not in dropped:
                yield _plain(token) if token in self._exporters else token

    def _final(self, key: _Key) -> str:
        return self._renamed.get(key) or _plain(key[1])


def _is_qualified(tokens: tuple[str, ...], index: int) -> bool:
    return index > 1 and tokens[index - 1] == ":" and tokens[index - 2].startswith("algt_")


def _plain(name: str) -> str:
    """The engine keeps its names apart from a spec's by a space; an export does so by `runtime_words`."""
    return name.strip("'").replace(" ", "_") if " " in name else name


def _name_in(indicator: str) -> str:
    return indicator.rpartition("/")[0].rstrip("/")


def _imports(libraries: Iterable[tuple[str, str, str]]) -> Iterator[str]:
    grouped: dict[tuple[str, str], list[str]] = {}
    for directive, library, indicator in libraries:
        grouped.setdefault((directive, library), []).append(indicator)
    for (directive, library), indicators in grouped.items():
        yield f":- {directive}(library({library}), [{', '.join(indicators)}])."
