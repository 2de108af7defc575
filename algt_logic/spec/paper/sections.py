"""Cuts the sections of a file in paper notation into items. It needs no grammar, so terms stay text."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from ...support.errors import error
from ...support.source import Span
from ...support.strings import STRING, unquote
from ...support.wording import did_you_mean, nearest
from .. import syntax
from ..reader.layout import is_blank_between
from ..reader.sections import SectionReader
from ..reader.tokens import NAME
from .known import own_signs

_DASH = "[-─—–]"
# One or two dashes may start a term, as in `-[e] ⇓ [v]`.
BAR = re.compile(
    rf"(?:{_DASH}{{3,}}(?=[\s\w\[]|$)|{_DASH}{{2}}$|{_DASH}+(?=\s*\[[^]]*\]$))\s*(?:\[\s*(?!\s)(?P<name>.*)\]$)?"
)
_NAMES = rf"{NAME}(?:\s*,\s*{NAME})*"
_ROOTS = re.compile(rf"(?P<roots>{_NAMES})\s*:\s*(?P<form>{NAME})\s*(?:$|::=)")
_BINDING = re.compile(
    rf"binds\s+(?:each\s+(?P<kind>{NAME})\s+of\s+)?(?P<name>{NAME})(?:\s*(?:\.\.\.|…))*"
    rf"(?:\s+in\s+(?P<scopes>{_NAMES})(?:\s*(?:\.\.\.|…))*)?"
)
_ARROWS = ("->", "→")
_SIGNATURE = re.compile(rf"{NAME}\s*:")
_CALL = re.compile(rf"(?P<name>{NAME})\s*\(")
_JOINING = re.compile(r"(?:where|and)(?![\w'])")
_ENDS_JOINING = re.compile(r"(?<![\w'])(?:where|and)$")


class PaperSections:
    """Mistakes go to the `reader` of the file's other sections."""

    def __init__(self, reader: SectionReader) -> None:
        self._reader = reader

    def all_of(self, lines: Mapping[str, Sequence[Span]]) -> syntax.Paper:
        return syntax.Paper(
            self.metavariables(lines["Metavariables"]),
            self.binders(lines["Binders"]),
            self.functions(lines["Functions"]),
            self.rules(lines["Rules"]),
            self.rules(lines["Properties"]),
        )

    def lose_templates(self, lines: Iterable[Span], relations: Iterable[syntax.Relation]) -> None:
        """Notes the signs of the relations that an error cost, so that their uses raise no more."""
        kept = {relation.written_as.span for relation in relations if relation.written_as}
        for line in lines if self._reader.unreadable else ():
            for string in re.finditer(STRING, line.text):
                if (
                    "_" in string[0]
                    and Span(line.source, *(line.start + at for at in string.span())) not in kept
                ):
                    self._reader.unreadable.update(own_signs(unquote(string[0])))

    def metavariables(self, lines: Iterable[Span]) -> tuple[syntax.Metavariables, ...]:
        def goes_on(above: Span, line: Span) -> bool:
            is_open = above.text.endswith(("|", "::=")) and not _match(_ROOTS, line)
            return is_open or line.text.startswith(("|", "::="))

        return tuple(filter(None, map(self._roots, _joined(lines, goes_on))))

    def _roots(self, lines: Sequence[Span]) -> syntax.Metavariables | None:
        first, whole = lines[0], lines[0].to(lines[-1])
        head = _match(_ROOTS, first)
        if not head:
            self._refuse(_misdeclared(first.text), first)
            self._reader.unreadable.update(_lost_roots(first.text))
            return None
        roots, (form,) = _names(first, head, "roots"), _names(first, head, "form")
        rest = [first._replace(start=head.end()), *lines[1:]]
        if not head[0].endswith("::="):
            if not lines[1:]:
                return syntax.Metavariables(roots, form, (), whole)
            if lines[1].text.startswith("::="):
                rest = [lines[1]._replace(start=lines[1].start + len("::=")), *lines[2:]]
            else:
                self._refuse(f"expected ::= and a first case after {first.brief}", lines[1])
        # `||` would leave an empty case, so it is a keyword.
        cases = tuple(case for line in rest for case in _split(line, r"(?<!\|)\|(?!\|)"))
        if not cases:
            self._refuse("expected a pattern after ::=; write ∅ for the empty list", whole)
        return syntax.Metavariables(roots, form, cases, whole)

    def binders(self, lines: Iterable[Span]) -> tuple[syntax.PaperBinder, ...]:
        found = list(map(self._binder, _joined(lines, lambda _, line: re.match(r";|binds\s", line.text))))
        if not all(found):
            self._reader.unreadable.add(syntax.BINDERS)
        return tuple(filter(None, found))

    def _binder(self, lines: Sequence[Span]) -> syntax.PaperBinder | None:
        first, whole = lines[0], lines[0].to(lines[-1])
        verb = next(_outside_strings(first, r"(?<![\w'])binds(?![\w'])"), first._replace(start=first.end))
        pattern = _trimmed(first._replace(end=verb.start))
        written = [part for line in (verb.to(first), *lines[1:]) for part in _split(line, ";")]
        if not pattern.text or not written:
            self._refuse(r"expected a pattern and what it binds, like \x. e    binds x in e", whole)
            return None
        bindings = []
        for part in written:
            found = _match(_BINDING, part)
            if not found or found.end() < part.end:
                self._refuse("expected binds x in e, or binds each var of p in e1, e2", part)
                return None
            (name,), scopes, kind = (_names(part, found, group) for group in ("name", "scopes", "kind"))
            bindings.append(syntax.Binding(name, scopes, *kind))
        return syntax.PaperBinder(pattern, tuple(bindings), whole)

    def functions(self, lines: Iterable[Span]) -> tuple[syntax.PaperFunction, ...]:
        lines = list(lines)
        signed = {line.text.partition(":")[0].strip() for line in lines if _match(_SIGNATURE, line)}
        functions: list[tuple[syntax.Function, list[syntax.PaperClause]]] = []
        clauses: dict[str, list[syntax.PaperClause]] = {}
        last: list[syntax.PaperClause] = []
        for item in _joined(lines, lambda above, line: _continues_function(above, line, signed)):
            if _is_signature(item[0]):
                for function in self._reader.functions(item):
                    functions.append((function, []))
                    clauses[function.name.text] = functions[-1][1]
            elif not (called := _match(_CALL, item[0])):
                self._refuse(_no_clause(item[0].text), item[0])
                del last[-1:]  # This may be the rest of that clause.
            elif called["name"] in clauses:
                last = clauses[called["name"]]
                last.append(syntax.PaperClause(_names(item[0], called, "name")[0], item))
            else:
                self._miss_signature(_names(item[0], called, "name")[0], clauses)
        return tuple(syntax.PaperFunction(one.name, one.forms, tuple(own)) for one, own in functions)

    def _miss_signature(self, function: syntax.Name, known: Iterable[str]) -> None:
        name = function.text
        if self._reader.unreadable.isdisjoint([name, syntax.any_name("unknown-function")]):
            hint = did_you_mean(name, known) or f"; expected a line like {name} : form -> form first"
            self._reader.report(error("unknown-function", f"{name} has no signature{hint}", function.span))
            self._reader.unreadable.add(name)

    def rules(self, lines: Sequence[Span]) -> tuple[syntax.PaperRule, ...]:
        """Rules or properties."""
        bars = [index for index, line in enumerate(lines) if _match(BAR, line)]
        rules, start = [], 0
        for index, following in pairwise([*bars, len(lines)]):
            below = _conclusion_lines(lines[index : following + 1], following < len(lines))
            rules.append(self._rule(lines[start:index], lines[index], below))
            start = index + 1 + len(below)
        if lines[start:]:
            message = "expected a bar with a name, like ----- [Name], and a conclusion under this line"
            self._refuse(message, lines[start])
        return tuple(filter(None, rules))

    def _rule(self, above: Sequence[Span], line: Span, below: Sequence[Span]) -> syntax.PaperRule | None:
        bar = _match(BAR, line)
        if not bar or not bar["name"]:
            self._refuse("expected a [name] after this bar", line)
            return None
        name = _trimmed(Span(line.source, *bar.span("name")))
        if len(below) == 1:
            premises = tuple(premise for one in above for premise in _split(one, r"\s{2,}|\t"))
            return syntax.PaperRule(syntax.Name(name.text, name), premises, below[0])
        if below:
            self._refuse("a conclusion is one line; join this line to the one above", below[1])
        else:
            self._refuse("expected a conclusion under this bar", line)
        self._reader.unreadable.add(name.text)
        return None

    def _refuse(self, message: str, span: Span) -> None:
        self._reader.report(error("syntax", message, span))


def _conclusion_lines(lines: Sequence[Span], ends_in_bar: bool) -> Sequence[Span]:
    """Of the lines from one bar to the next, those that stand with the first. There should be one."""
    gaps = [index for index, pair in enumerate(pairwise(lines), 1) if is_blank_between(*pair)]
    if not ends_in_bar:
        gaps.append(len(lines))
    # A blank line right under the bar ends the rule only if the next rule starts there.
    end = next((gap for gap in gaps if gap > 1), 1 if gaps else min(2, len(lines) - 1))
    return lines[1:end]


def _is_signature(line: Span) -> bool:
    """It may lack its name or its colon."""
    return bool(_match(_SIGNATURE, line) or re.fullmatch(r"[\w\s:']*(?:(?:->|→)[\w\s']*)+", line.text))


def _continues_function(above: Span, line: Span, functions: Collection[str]) -> bool:
    if _match(_SIGNATURE, above) or above.text.startswith(_ARROWS):
        is_open = above.text.endswith(_ARROWS) and not (_match(_SIGNATURE, line) or _match(_CALL, line))
        return is_open or line.text.startswith(_ARROWS)
    if _ENDS_JOINING.search(above.text):
        return not (_match(_SIGNATURE, line) and is_blank_between(above, line))
    is_call = line.text.partition("(")[0] in functions
    if above.text.endswith("="):
        return not (_match(_SIGNATURE, line) or (is_call and "=" in line.text))
    return line.text.startswith("=") or bool(
        _match(_JOINING, line) and not is_call and not _match(_SIGNATURE, line)
    )


def _no_clause(line: str) -> str:
    if word := nearest(line.split()[0], ("where", "and")):
        return f"expected a clause like f(x) = y; did you mean {word}?"
    return "expected a clause like f(x) = y; a clause goes on only over lines that start with =, where or and"


def _lost_roots(line: str) -> list[str]:
    names = (re.findall(NAME, part) for part in line.partition(":")[0].split(","))
    return [name for found in names for name in found or [syntax.METAVARIABLES]]


def _misdeclared(line: str) -> str:
    if found := re.match(rf"({_NAMES})\s*::=", line):
        return f"expected the form that these cases are of, as in {found[1]} : form ::= ..."
    if re.match(rf"{_NAMES}\s*:\s*(?:{NAME}[*+?]|\{{)", line):
        return "expected the name of a form; give this list one under Syntax, as in es ::= e*"
    if found := re.match(rf"({_NAMES}\s*:\s*{NAME})\s*[:=]", line):
        return f"expected ::= between {found[1]} and its cases"
    return "expected roots and their form, like x, y : var, or a subset, like v : e ::= n | true"


def _joined(lines: Iterable[Span], goes_on: Callable[[Span, Span], object]) -> Iterator[tuple[Span, ...]]:
    item: list[Span] = []
    for line in lines:
        if item and not goes_on(item[-1], line):
            yield tuple(item)
            item = []
        item.append(line)
    if item:
        yield tuple(item)


def _match(pattern: re.Pattern[str], line: Span) -> re.Match[str] | None:
    return pattern.match(line.source.text, line.start, line.end)


def _names(line: Span, found: re.Match[str], group: str) -> tuple[syntax.Name, ...]:
    words = re.compile(NAME).finditer(line.source.text, *found.span(group)) if found[group] else ()
    return tuple(syntax.Name(word[0], Span(line.source, *word.span())) for word in words)


def _outside_strings(line: Span, pattern: str) -> Iterator[Span]:
    found = re.compile(f"{STRING}|(?P<wanted>{pattern})").finditer(line.source.text, line.start, line.end)
    return (Span(line.source, *one.span()) for one in found if one["wanted"])


def _split(line: Span, separator: str) -> list[Span]:
    """The pieces that are not empty."""
    cuts = [line._replace(end=line.start), *_outside_strings(line, separator), line._replace(start=line.end)]
    pieces = (_trimmed(Span(line.source, left.end, right.start)) for left, right in pairwise(cuts))
    return [piece for piece in pieces if piece.text]


def _trimmed(span: Span) -> Span:
    start = span.end - len(span.text.lstrip())
    return Span(span.source, start, start + len(span.text.strip()))
