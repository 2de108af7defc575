"""Reads the lines of each kind of section into declarations, going on after a mistake."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any

from ..errors import Diagnostic, SpecError, did_you_mean, error
from ..source import Span
from . import syntax
from .items import nesting_change, parse_item
from .premises import readings
from .tokens import NAME, Token, Tokenizer, refusal

_FORM_TOKENS = Tokenizer({"OPERATOR": r"::=|~~=|//=", "DOLLAR": r"\$"})
_STYLE_TOKENS = Tokenizer({"_ARROW": "->|→", "_DOT": r"\."})
_BINDER_TOKENS = Tokenizer({"_BINDS": r"binds\b", "_IN": r"in\b", "_SEMICOLON": ";"})
_FUNCTION_TOKENS = Tokenizer({"_ARROW": "->|→", "_EQUALS": "="})
_RELATION_TOKENS = Tokenizer(
    {
        "PREFIX": r"\((?=\s*[^\s)])[^)]+\)(?=\s*:)",
        "MODE": r"(?i:in|out)(?=\s*\))",
        "PRONOUNCED": r"(?i:pronounced\s+as)\b",
    }
)
_UNDECLARED_PREFIX = {"PREFIX": r"""\([^\w\s"()]+\)"""}
_RULE_BAR = re.compile(r"(?:[-─—–]{2,}\s*$)|[-─—–]+\s*\[\s*(?P<name>.*?)\s*\]$")
_DECLARED_NAME = re.compile(rf"\((?P<symbol>[^)]+)\)|{NAME}")
_NEVER_LAST = ("_BAR", "_COMMA", "_EQUALS", "_ARROW", "OPERATOR", "DOLLAR", "_SEMICOLON")


class SectionReader:
    """Collects the mistakes of all sections of one file in `diagnostics`."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        self.diagnostics = diagnostics
        self.unreadable: set[str] = set()

    def forms(self, lines: Iterable[Span]) -> tuple[syntax.Form, ...]:
        return self._parse_all("form", self._items(lines, _FORM_TOKENS, ("_BAR", "OPERATOR")))

    def styles(self, lines: Iterable[Span]) -> tuple[syntax.Style, ...]:
        return self._parse_all("style", self._items(lines, _STYLE_TOKENS, ()))

    def binders(self, lines: Iterable[Span]) -> tuple[syntax.Binder, ...]:
        return self._parse_all("binder", self._items(lines, _BINDER_TOKENS, ("_BINDS", "_SEMICOLON")))

    def relations(self, lines: Iterable[Span]) -> tuple[syntax.Relation, ...]:
        return self._parse_all("relation", self._items(lines, _RELATION_TOKENS, ("PRONOUNCED",)))

    def functions(self, lines: Iterable[Span]) -> tuple[syntax.Function, ...]:
        signatures: list[syntax.Function] = []
        clauses: list[list[syntax.Clause]] = []
        continuing = ("_EQUALS", "_ARROW", "STRING", "OPEN", "BUILTIN")
        for tokens in self._items(lines, _FUNCTION_TOKENS, continuing):
            with self._recovering(tokens[0].span):
                if any(token.kind == "_COLON" for token in tokens[1:2]):
                    signatures.append(parse_item("signature", tokens))
                    clauses.append([])
                    continue
                clause: syntax.Clause = parse_item("clause", tokens)
                names = [signature.name.text for signature in signatures]
                owners = [
                    own for name, own in zip(names, clauses, strict=True) if name == clause.function.text
                ]
                if owners:
                    owners[-1].append(clause)
                elif clause.function.text not in self.unreadable:
                    self.unreadable.add(clause.function.text)
                    self.diagnostics.append(_without_signature(clause.function, names))
        return tuple(f._replace(clauses=tuple(own)) for f, own in zip(signatures, clauses, strict=True))

    def rules(self, lines: Sequence[Span], symbols: Iterable[str]) -> tuple[syntax.Rule, ...]:
        """Rules or properties, whose judgements use the relation `symbols`."""
        tokenize = Tokenizer(_UNDECLARED_PREFIX, symbols)
        bars = [(index, bar) for index, line in enumerate(lines) if (bar := _RULE_BAR.match(line.text))]
        rules: list[syntax.Rule] = []
        start = 0
        for number, (index, bar) in enumerate(bars):
            above, line = lines[start:index], lines[index]
            below = lines[index + 1 : bars[number + 1][0] if number + 1 < len(bars) else None]
            start = index + 1 + min(1, len(below))
            premises, conclusions = None, None
            with self._recovering(None):
                premises = readings([*chain.from_iterable(map(tokenize, above))])
            with self._recovering(None):
                if not below:
                    raise refusal("expected a conclusion under this bar", line)
                tokens = tokenize(below[0])
                for following in below[1:]:
                    if not (_is_unfinished(tokens) or re.match(r"\|\s", following.text)):
                        break
                    start += 1
                    tokens += tokenize(following)
                conclusions = parse_item("conclusion", tokens)
            if not bar["name"]:
                self.diagnostics.append(error("syntax", "expected a [name] after this bar", line))
            elif premises and conclusions:
                span = Span(line.source, line.start + bar.start("name"), line.start + bar.end("name"))
                rules.append(syntax.Rule(syntax.Name(bar["name"], span), premises, conclusions))
        if lines[start:]:
            message = "expected a bar with a name, like ----- [Name], and a conclusion under this line"
            self.diagnostics.append(error("syntax", message, lines[start]))
        return tuple(rules)

    def _items(
        self, lines: Iterable[Span], tokenize: Callable[[Span], list[Token]], continuing: tuple[str, ...]
    ) -> list[list[Token]]:
        """Joins lines into items. A line that starts with a `continuing` token belongs to the last one."""
        items: list[list[Token]] = []
        last_is_lost = False
        for line in lines:
            tokens: list[Token] = []
            with self._recovering(line):
                tokens = tokenize(line)
            if not tokens:
                last_is_lost = True
            elif tokens[0].kind in continuing and last_is_lost:
                continue
            elif items and not last_is_lost and _belongs_to(items[-1], tokens, continuing):
                items[-1] += tokens
            else:
                items.append(tokens)
                last_is_lost = False
        return items

    def _parse_all(self, start: str, items: Iterable[list[Token]]) -> tuple[Any, ...]:
        parsed = []
        for tokens in items:
            with self._recovering(tokens[0].span):
                parsed.append(parse_item(start, tokens))
        return tuple(parsed)

    @contextmanager
    def _recovering(self, declaration: Span | None) -> Iterator[None]:
        try:
            yield
        except SpecError as mistake:
            self.diagnostics += mistake.diagnostics
            if declaration and (name := _DECLARED_NAME.match(declaration.text)):
                self.unreadable.add((name["symbol"] or name.group()).strip())


def _without_signature(function: syntax.Name, known: list[str]) -> Diagnostic:
    hint = (
        did_you_mean(function.text, known) or f"; expected a line like {function.text} : form -> form first"
    )
    return error("unknown-function", f"{function.text} has no signature{hint}", function.span)


def _belongs_to(item: list[Token], line: list[Token], continuing: tuple[str, ...]) -> bool:
    if line[0].kind in continuing:
        return True
    kinds = [token.kind for token in line]
    declares = kinds[1:2] in (["OPERATOR"], ["_COLON"]) or (kinds[0] == "CALLED" and "_EQUALS" in kinds)
    return _is_unfinished(item) and not declares


def _is_unfinished(tokens: list[Token]) -> bool:
    return tokens[-1].kind in _NEVER_LAST or sum(map(nesting_change, tokens)) > 0
