"""Reads a .language file, section by section."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import chain, pairwise
from typing import Any

from ...support.errors import Diagnostic, SpecError, error, report
from ...support.source import Source, Span
from ...support.wording import did_you_mean
from .. import syntax
from .items import nesting_change, parse_item
from .layout import read_layout
from .premises import PremiseReader
from .tokens import NAME, Token, Tokenizer, refusal

_FORM_SIGNS = {"OPERATOR": r"::=|~~=|//=", "DOLLAR": r"\$"}
_FORM_TOKENS = Tokenizer(_FORM_SIGNS)
_CHANGED_FORM_TOKENS = Tokenizer({**_FORM_SIGNS, "ELLIPSIS": r"\.\.\.|…", "_BAR": r"\|"})
_STYLE_TOKENS = Tokenizer({"_ARROW": "->|→", "_DOT": r"\."})
_BINDER_TOKENS = Tokenizer({"_BINDS": r"binds\b", "_IN": r"in\b", "_SEMICOLON": ";"})
_FUNCTION_TOKENS = Tokenizer({"_ARROW": "->|→", "_EQUALS": "="})
_HEADINGS = ("Syntax", "Syntax Style", "Binders", "Functions", "Relations", "Rules", "Properties")
_RELATION_TOKENS = Tokenizer(
    {
        "PREFIX": r"\((?=\s*[^\s)])[^)]+\)(?=\s*:)",
        "MODE": r"(?i:in|out)(?=\s*\))",
        "PRONOUNCED": r"(?i:pronounced\s+as)\b",
    }
)
_UNDECLARED_PREFIX = {"PREFIX": r"""\([^\w\s"()]+\)"""}
_RULE_BAR = re.compile(r"(?:[-─—–]{2,}+(?=[\s\w]|$)|[-─—–]++(?=\s*+\[))\s*+(?:\[\s*+(?P<name>.*)\]$)?")
_DECLARED_NAME = re.compile(rf'\((?P<symbol>[^)\s"]+)\)|{NAME}')
_BLANK_LINE = re.compile(r"\n[^\S\n]*\n")
_NEVER_LAST = ("_BAR", "_COMMA", "_EQUALS", "_ARROW", "OPERATOR", "DOLLAR", "_SEMICOLON")


class SectionReader:
    """Collects the mistakes of all sections of one file in `diagnostics`."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        self.diagnostics = diagnostics
        self.unreadable: set[str] = set()
        self._lost_symbols: set[str] = set()
        self._premises = PremiseReader()

    def report(self, *found: Diagnostic) -> None:
        report(self.diagnostics, found)

    def forms(self, lines: Iterable[Span]) -> tuple[syntax.Form, ...]:
        return self._parse_all("form", self._items(lines, _FORM_TOKENS, ("_BAR", "OPERATOR")))

    def changed_forms(self, lines: Iterable[Span]) -> tuple[syntax.Form, ...]:
        """Forms that may have `...` among their choices."""
        return self._parse_all("form", self._items(lines, _CHANGED_FORM_TOKENS, ("_BAR", "OPERATOR")))

    def patterns(self, lines: Iterable[Span]) -> tuple[syntax.Term, ...]:
        return self._parse_all("argument", self._items(lines, _BINDER_TOKENS, ()))

    def styles(self, lines: Iterable[Span]) -> tuple[syntax.Style, ...]:
        return self._parse_all("style", self._items(lines, _STYLE_TOKENS, ()))

    def binders(self, lines: Iterable[Span]) -> tuple[syntax.Binder, ...]:
        reported = len(self.diagnostics)
        binders = self._parse_all("binder", self._items(lines, _BINDER_TOKENS, ("_BINDS", "_SEMICOLON")))
        if len(self.diagnostics) > reported:
            self.unreadable.add(syntax.BINDERS)
        return binders

    def relations(self, lines: Iterable[Span]) -> tuple[syntax.Relation, ...]:
        return self._parse_all("relation", self._items(lines, _RELATION_TOKENS, ("PRONOUNCED",)))

    def functions(self, lines: Iterable[Span]) -> tuple[syntax.Function, ...]:
        functions: list[tuple[syntax.Function, list[syntax.Clause]]] = []
        clauses: dict[str, list[syntax.Clause]] = {}
        continuing = ("_EQUALS", "_ARROW", "STRING", "OPEN", "BUILTIN")
        for tokens in self._items(lines, _FUNCTION_TOKENS, continuing):
            with self._recovering(tokens[0].span):
                if any(token.kind == "_COLON" for token in tokens[1:2]):
                    functions.append((parse_item("signature", tokens), []))
                    clauses[tokens[0].text] = functions[-1][1]
                    continue
                clause: syntax.Clause = parse_item("clause", tokens)
                if clause.function.text in clauses:
                    clauses[clause.function.text].append(clause)
                elif clause.function.text not in self.unreadable:
                    raise _without_signature(clause.function, clauses)
        return tuple(function._replace(clauses=tuple(own)) for function, own in functions)

    def rules(self, lines: Sequence[Span], relations: Iterable[syntax.Relation]) -> tuple[syntax.Rule, ...]:
        """Rules or properties, whose judgements use the given relations."""
        arities = dict.fromkeys(self._lost_symbols, 2) | {r.symbol.text: len(r.parameters) for r in relations}
        tokenize = Tokenizer(_UNDECLARED_PREFIX, arities)
        self._premises.unary = {symbol for symbol, arity in arities.items() if arity == 1}
        bars = [(index, bar) for index, line in enumerate(lines) if (bar := _RULE_BAR.match(line.text))]
        rules: list[syntax.Rule] = []
        start = 0
        for number, (index, bar) in enumerate(bars):
            above, line = lines[start:index], lines[index]
            below = lines[index + 1 : bars[number + 1][0] if number + 1 < len(bars) else None]
            start = index + 1 + self._conclusion_lines(below, tokenize)
            premises, conclusions, name = None, None, (bar["name"] or "").rstrip()
            with self._recovering(None):
                premises = self._premises.readings([*chain.from_iterable(map(tokenize, above))])
            with self._recovering(None):
                if not below:
                    raise refusal("expected a conclusion under this bar", line)
                tokens = [*chain.from_iterable(map(tokenize, lines[index + 1 : start]))]
                conclusions = parse_item("conclusion", tokens)
            if not name:
                self.report(error("syntax", "expected a [name] after this bar", line))
            elif premises and conclusions:
                at = line.start + bar.start("name")
                span = Span(line.source, at, at + len(name))
                rules.append(syntax.Rule(syntax.Name(name, span), premises, conclusions))
            else:
                self.unreadable.add(name)
        if lines[start:]:
            message = "expected a bar with a name, like ----- [Name], and a conclusion under this line"
            self.report(error("syntax", message, lines[start]))
        return tuple(rules)

    def _conclusion_lines(self, below: Sequence[Span], tokenize: Tokenizer) -> int:
        """How many of the lines under a bar make up the conclusion. A blank line ends it."""
        count, nesting = min(1, len(below)), 0
        with suppress(SpecError):
            for line, following in pairwise(below):
                tokens = tokenize(line)
                nesting += sum(map(nesting_change, tokens))
                is_open = nesting > 0 or tokens[-1].kind == "_BAR" or self._premises.needs_more(tokens[-1])
                if _BLANK_LINE.search(line.source.text, line.end, following.start) or not (
                    is_open or tokenize(following)[0].kind in ("_BAR", "SYMBOL", "_COMMA")
                ):
                    break
                count += 1
        return count

    def _items(
        self, lines: Iterable[Span], tokenize: Callable[[Span], list[Token]], continuing: tuple[str, ...]
    ) -> list[list[Token]]:
        """Joins lines into items. A line that starts with a `continuing` token belongs to the last one."""
        items: list[list[Token]] = []
        last_is_lost, nesting = False, 0
        for line in lines:
            is_open = bool(items) and not last_is_lost and (nesting > 0 or items[-1][-1].kind in _NEVER_LAST)
            try:
                tokens = tokenize(line)
            except SpecError as mistake:
                self.report(*mistake.diagnostics)
                self._lose(line)
                if items and not last_is_lost and (is_open or line.text.startswith(("|", "="))):
                    self._lose(items.pop()[0].span)
                last_is_lost = True
                continue
            if tokens[0].kind in continuing and last_is_lost:
                continue
            if items and (tokens[0].kind in continuing or (is_open and not _declares(tokens))):
                items[-1] += tokens
            else:
                items.append(tokens)
                last_is_lost, nesting = False, 0
            nesting += sum(map(nesting_change, tokens))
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
            self.report(*mistake.diagnostics)
            if declaration:
                self._lose(declaration)

    def _lose(self, declaration: Span) -> None:
        if found := _DECLARED_NAME.match(declaration.source.text, declaration.start):
            name = (found["symbol"] or found.group()).strip()
            self.unreadable.add(name)
            if found["symbol"]:
                self._lost_symbols.add(name)


def _without_signature(function: syntax.Name, known: Iterable[str]) -> SpecError:
    hint = (
        did_you_mean(function.text, known) or f"; expected a line like {function.text} : form -> form first"
    )
    return SpecError([error("unknown-function", f"{function.text} has no signature{hint}", function.span)])


def _declares(line: list[Token]) -> bool:
    kinds = [token.kind for token in line]
    return kinds[1:2] in (["OPERATOR"], ["_COLON"]) or (kinds[0] == "CALLED" and "_EQUALS" in kinds)


def read_spec_file(source: Source, diagnostics: list[Diagnostic]) -> syntax.SpecFile:
    """All that can be read of `source`; what cannot is reported in `diagnostics`."""
    layout = read_layout(source, _HEADINGS, diagnostics)
    lines = defaultdict(list, layout.sections)
    reader = SectionReader(diagnostics)
    relations = reader.relations(lines["Relations"])
    return syntax.SpecFile(
        title=layout.title,
        forms=reader.forms(lines["Syntax"]),
        styles=reader.styles(lines["Syntax Style"]),
        binders=reader.binders(lines["Binders"]),
        functions=reader.functions(lines["Functions"]),
        relations=relations,
        rules=reader.rules(lines["Rules"], relations),
        properties=reader.rules(lines["Properties"], relations),
        unreadable=frozenset(reader.unreadable),
    )
