"""Reads the items of each section."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import pairwise
from typing import Any

from ...grammar.forms import BUILTIN_FORMS, Comment
from ...support.errors import Diagnostic, SpecError, error, report
from ...support.source import Span
from ...support.strings import STRING, unquote
from ...support.wording import did_you_mean
from .. import syntax
from .headings import RULE_BAR
from .items import nesting_change, parse_item
from .judgements import Declared
from .layout import is_blank_between
from .other_notation import NotationError, with_conditions
from .premises import PremiseReader
from .signs import Vocabulary, keywords_of
from .tokens import NAME, Token, Tokenizer, refusal

_FORM_SIGNS = {
    "OPERATOR": r"::=|~~=|//=",
    "DOLLAR": r"\$",
    "GROUPING": r"(?:left|right|none):(?![:=])",
    "_LOOSER": r">(?![-:=<>|~])",
    "REPEAT": r"(?<=[\w'′″}])[*+?]",
    "OPEN_LIST": r"\{",
    "_CLOSE_LIST": r"\}",
}
_FORM_TOKENS = Tokenizer(_FORM_SIGNS)
_CHANGED_FORM_TOKENS = Tokenizer({**_FORM_SIGNS, "ELLIPSIS": r"\.\.\.|…", "_BAR": r"\|"})
_STYLE_TOKENS = Tokenizer({"_ARROW": "->|→", "_DOT": r"\."})
_BINDER_TOKENS = Tokenizer({"_BINDS": r"binds\b", "_IN": r"in\b", "_SEMICOLON": ";"})
_FUNCTION_TOKENS = Tokenizer({"_ARROW": "->|→", "_EQUALS": "="})
_RELATION_TOKENS = Tokenizer(
    {
        "PREFIX": r"\((?=\s*[^\s)])[^)]+\)(?=\s*:)",
        "MODE": r"(?i:in|out|many)(?=\s*\))",
        "PRONOUNCED": r"(?i:pronounced\s+as)\b",
        "WRITTEN": r"(?i:written\s+as)\b",
    }
)
_BROKEN_RELATION = re.compile(r"\(?\s*(?P<symbol>[^\s()]{1,80}?)(?:\s*\)|\s*:\s|\s|$)")
_TEMPLATE = re.compile(rf"(?i:written\s+as)\s*({STRING})")
_UNKNOWN = {"form": "unknown-form", "relation": "unknown-relation", "signature": "unknown-function"}
_NEVER_LAST = (
    "_BAR",
    "_COMMA",
    "_EQUALS",
    "_ARROW",
    "OPERATOR",
    "DOLLAR",
    "_SEMICOLON",
    "_LOOSER",
    "GROUPING",
)


class SectionReader:
    """Collects the mistakes of all sections of one file in `diagnostics`."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        self.diagnostics = diagnostics
        self.unreadable: set[str] = set()
        self.keywords: dict[str, str] = {}
        self.form_names = set(BUILTIN_FORMS)
        self._lost_arities: dict[str, int] = {}
        self._lost_templates: dict[str, str] = {}
        self._premises = PremiseReader()

    def report(self, *found: Diagnostic) -> None:
        report(self.diagnostics, found)

    def forms(self, lines: Iterable[Span]) -> tuple[syntax.Form, ...]:
        return self._forms(lines, _FORM_TOKENS)

    def changed_forms(self, lines: Iterable[Span]) -> tuple[syntax.Form, ...]:
        """Forms that may have `...` among their choices."""
        return self._forms(lines, _CHANGED_FORM_TOKENS)

    def _forms(self, lines: Iterable[Span], tokenize: Tokenizer) -> tuple[syntax.Form, ...]:
        reported = len(self.diagnostics)
        forms = self._parse_all("form", lines, tokenize, ("_BAR", "_LOOSER", "OPERATOR"))
        if len(self.diagnostics) > reported:
            self.unreadable.add(syntax.SYNTAX)
        self.keywords = keywords_of(forms) | self.keywords
        self.form_names.update(form.name.text for form in forms)
        return forms

    def patterns(self, lines: Iterable[Span]) -> tuple[syntax.Term, ...]:
        return self._parse_all("argument", lines, _BINDER_TOKENS, ())

    def comments(self, lines: Iterable[Span]) -> tuple[Comment, ...]:
        return self._parse_all("comment", lines, _STYLE_TOKENS, ())

    def styles(self, lines: Iterable[Span]) -> tuple[syntax.Style, ...]:
        return self._parse_all("style", lines, _STYLE_TOKENS, ())

    def binders(self, lines: Iterable[Span]) -> tuple[syntax.Binder, ...]:
        reported = len(self.diagnostics)
        binders = self._parse_all("binder", lines, _BINDER_TOKENS, ("_BINDS", "_SEMICOLON"))
        if len(self.diagnostics) > reported:
            self.unreadable.add(syntax.BINDERS)
        return binders

    def relations(self, lines: Iterable[Span]) -> tuple[syntax.Relation, ...]:
        items = self._items("relation", lines, _RELATION_TOKENS, ("PRONOUNCED", "WRITTEN"))
        return self._parse_items("relation", items)

    def functions(self, lines: Iterable[Span]) -> tuple[syntax.Function, ...]:
        functions: list[tuple[syntax.Function, list[syntax.Clause]]] = []
        clauses: dict[str, list[syntax.Clause]] = {}
        continuing = ("_EQUALS", "_ARROW", "STRING", "OPEN", "BUILTIN")
        for tokens in with_conditions(self._items("signature", lines, _FUNCTION_TOKENS, continuing)):
            with self._recovering("signature", tokens):
                if any(token.kind == "_COLON" for token in tokens[1:2]):
                    functions.append((parse_item("signature", tokens), []))
                    clauses[tokens[0].text] = functions[-1][1]
                    continue
                clause: syntax.Clause = parse_item("clause", tokens, Vocabulary(self.keywords))
                if clause.function.text in clauses:
                    clauses[clause.function.text].append(clause)
                elif self.unreadable.isdisjoint([clause.function.text, syntax.any_name("unknown-function")]):
                    raise _without_signature(clause.function, clauses)
        return tuple(function._replace(clauses=tuple(own)) for function, own in functions)

    def rules(self, lines: Sequence[Span], relations: Sequence[syntax.Relation]) -> tuple[syntax.Rule, ...]:
        """Rules or properties, whose judgements use the given relations."""
        arities = self._lost_arities | {r.symbol.text: len(r.parameters) for r in relations}
        templates = self._lost_templates | {
            r.symbol.text: r.written_as.text for r in relations if r.written_as
        }
        declared = Declared(arities, templates, self.keywords, self.form_names)
        self._premises.declare(declared)
        bars = [(index, bar) for index, line in enumerate(lines) if (bar := RULE_BAR.match(line.text))]
        ends = [*(index for index, _ in bars), len(lines)]
        under_bars = [lines[index + 1 : end] for index, end in pairwise(ends)]
        words = self._premises.undeclared_words(
            below[: self._conclusion_lines(below)] for below in under_bars
        )
        self._premises.declare(declared._replace(arities=arities | words))
        rules: list[syntax.Rule] = []
        start = 0
        for (index, bar), below in zip(bars, under_bars, strict=True):
            above, line = lines[start:index], lines[index]
            start = index + 1 + self._conclusion_lines(below)
            premises, conclusions, name = None, None, (bar["name"] or "").rstrip()
            with self._recovering():
                premises = self._premises.premises(above)
            with self._recovering():
                if not below:
                    raise refusal("expected a conclusion under this bar", line)
                conclusions = self._premises.conclusions(lines[index + 1 : start])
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

    def _conclusion_lines(self, below: Sequence[Span]) -> int:
        """How many of the lines under a bar make up the conclusion. A blank line ends it."""
        count, nesting, tokenize = min(1, len(below)), 0, self._premises.tokenize
        with suppress(SpecError):
            for line, following in pairwise(below):
                tokens = tokenize(line)
                nesting += sum(map(nesting_change, tokens))
                is_open = nesting > 0 or tokens[-1].kind == "_BAR" or self._premises.needs_more(tokens[-1])
                if is_blank_between(line, following) or not (
                    is_open or self._premises.goes_on(tokenize(following)[0], ("_BAR", "SYMBOL", "_COMMA"))
                ):
                    break
                count += 1
        return count

    def _items(
        self, start: str, lines: Iterable[Span], tokenize: Tokenizer, continuing: tuple[str, ...]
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
                self._lose(start, line)
                if items and not last_is_lost and (is_open or line.text.startswith(("|", "="))):
                    self._lose(start, items.pop()[0].span)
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

    def _parse_all(
        self, start: str, lines: Iterable[Span], tokenize: Tokenizer, continuing: tuple[str, ...]
    ) -> tuple[Any, ...]:
        vocabulary = Vocabulary(self.keywords) if tokenize is _BINDER_TOKENS else None
        return self._parse_items(start, self._items(start, lines, tokenize, continuing), vocabulary)

    def _parse_items(
        self, start: str, items: Sequence[Sequence[Token]], vocabulary: Vocabulary | None = None
    ) -> tuple[Any, ...]:
        parsed = []
        for tokens in items:
            with self._recovering(start, tokens):
                parsed.append(parse_item(start, tokens, vocabulary))
        for above, tokens in pairwise(items) if start == "form" else ():
            # A line with no operator is a choice that has lost its bar.
            if not any(token.kind == "OPERATOR" for token in tokens):
                self.unreadable.add(above[0].text)
        # A second operator shows a form that has lost its name, and joined the one above.
        if any(sum(token.kind == "OPERATOR" for token in tokens) > 1 for tokens in items):
            self.unreadable.add(syntax.any_name("unknown-form"))
        return tuple(parsed)

    @contextmanager
    def _recovering(self, start: str = "", declaration: Sequence[Token] = ()) -> Iterator[None]:
        try:
            yield
        except SpecError as mistake:
            said = {found.message for found in self.diagnostics if isinstance(mistake, NotationError)}
            self.report(*(found for found in mistake.diagnostics if found.message not in said))
            if declaration:
                self._lose(start, declaration[0].span.to(declaration[-1].span))

    def _lose(self, start: str, declaration: Span) -> None:
        """Notes what a broken item was to declare, so that its uses raise no more errors."""
        text = declaration.text
        if start == "relation" and (found := _BROKEN_RELATION.match(text)) and found["symbol"] != ":":
            self.unreadable.add(found["symbol"])
            self._lost_arities[found["symbol"]] = text.partition('"')[0].count(",", found.end()) + 1
            if template := _TEMPLATE.search(declaration.line_text):
                self._lost_templates[found["symbol"]] = unquote(template[1])
        elif start != "relation" and (found := re.match(NAME, text)):
            self.unreadable.add(found.group())
        elif start in _UNKNOWN and not text.startswith(("|", "=", "(") if start != "relation" else "|"):
            self.unreadable.add(syntax.any_name(_UNKNOWN[start]))


def _without_signature(function: syntax.Name, known: Iterable[str]) -> SpecError:
    hint = (
        did_you_mean(function.text, known) or f"; expected a line like {function.text} : form -> form first"
    )
    return SpecError([error("unknown-function", f"{function.text} has no signature{hint}", function.span)])


def _declares(line: list[Token]) -> bool:
    kinds = [token.kind for token in line]
    return kinds[1:2] in (["OPERATOR"], ["_COLON"]) or (kinds[0] == "CALLED" and "_EQUALS" in kinds)
