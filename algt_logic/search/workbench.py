"""A loaded spec with the stages that work on it. The API and the command line both stand on this."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..grammar.parser import Parser, Program
from ..grammar.printer import Printer
from ..grammar.trees import Tree
from ..spec.loading import identity, load_spec, read_sources
from ..spec.typed import Function, Relation
from ..support.errors import Diagnostic, TermError, UsageError
from ..support.source import Source, normalise
from ..support.wording import counted, did_you_mean, one_of
from .derivations import Divergence, Question
from .prover import Prover, Result
from .runner import Bounds, Limit, Runner

if TYPE_CHECKING:
    from .explain.reasons import Why

ASCII_SPELLINGS = {
    "→": "->", "⟶": "-->", "←": "<-", "↔": "<->", "⇒": "=>", "⟹": "==>", "⇐": "<=", "⇔": "<=>", "↦": "|->",
    "⇝": "~>", "↝": "~>", "↠": "->>", "⊢": "|-", "⊣": "-|", "⊨": "|=", "⇓": "\\/", "↓": "\\/",
    "≤": "<=", "≥": ">=", "′": "'",
    "≼": "<=", "⊑": "[=", "≡": "===", "≈": "~~", "∼": "~", "≠": "!=", "✓": "ok", "∈": "in", "∗": "*",
}  # fmt: skip
_LONGEST_UNWRITABLE = 200


class Workbench:
    def __init__(self, sources: Sequence[Source]) -> None:
        """`sources` are a spec and then its changes."""
        self.sources = tuple(sources)
        self.spec = load_spec(self.sources)
        self.parser = Parser(self.spec.grammar)
        self.printer = Printer(self.parser)
        self.prover = Prover(Runner(self.spec, identity(self.sources)))

    @classmethod
    def open(cls, spec: str, changes: Iterable[str] = ()) -> Workbench:
        return cls(read_sources(spec, changes))

    def relation(self, name: str) -> Relation:
        """The relation with this symbol, pronunciation or ASCII spelling."""
        relations = self.spec.relations
        if name in relations:
            return relations[name]
        bare = name.strip().removeprefix("(").removesuffix(")").casefold()
        named = [r for r in relations.values() if bare in map(str.casefold, spellings(r))]
        if len(named) == 1:
            return named[0]
        if named:
            raise UsageError(f"{name} could be {one_of(r.symbol for r in named)}; give the symbol itself")
        spelled = [spelling for relation in relations.values() for spelling in spellings(relation)]
        listed = "".join(f"\n  {'   '.join(spellings(relation))}" for relation in relations.values())
        hint = did_you_mean(name, spelled) or "."
        raise UsageError(
            f"there is no relation {name}{hint} The spec declares{':' if listed else ' none.'}{listed}"
        )

    def function(self, name: str) -> Function:
        return self.spec.functions[known("function", name, self.spec.functions)]

    def form(self, name: str) -> str:
        return (
            name if name in self.spec.grammar.members else known("form", name, self.spec.grammar.named_forms)
        )

    def programs(self, what: str, sources: Sequence[Source], forms: Sequence[str]) -> list[Program]:
        """Each source parsed as its form, as the inputs of `what`."""
        check_count(what, forms, len(sources))
        programs, mistakes = [], list[Diagnostic]()
        for source, form in zip(sources, forms, strict=True):
            try:
                programs.append(Program(source, form, self.parser.parse(source, form)))
            except TermError as refusal:
                mistakes += refusal.diagnostics
        if mistakes:
            raise TermError(mistakes)
        return programs

    def readings(self, source: Source, forms: Iterable[str]) -> dict[str, Program]:
        """`source` as each of the forms that parse it. If none does, raises the error that got furthest."""
        programs, refusals = {}, []
        for form in dict.fromkeys(forms):
            try:
                programs[form] = Program(source, form, self.parser.parse(source, form))
            except TermError as refusal:
                refusals.append(refusal)
        if not programs:
            raise max(refusals, key=lambda refusal: refusal.diagnostics[0].span.start)
        return programs

    def parse_any(self, source: Source) -> Program:
        """`source` as the first form that parses it: the relations' inputs, and then the widest forms."""
        grammar = self.spec.grammar
        inputs = [form for relation in self.spec.relations.values() for form in relation.input_forms]
        widest = sorted(grammar.named_forms, key=lambda form: -len(grammar.admits[form]))
        forms = list(dict.fromkeys([*inputs, *widest]))
        if not forms:
            raise UsageError("the spec has no Syntax section, so there is nothing to parse")
        for form in forms:
            if tree := self.parser.try_parse(source.text, form):
                return Program(source, form, tree)
        return next(iter(self.readings(source, forms).values()))

    def unwritable(self, trees: Iterable[Tree], forms: Iterable[str]) -> str | None:
        """The text of the first tree that does not parse back from it, if there is one."""
        for tree, form in zip(trees, forms, strict=True):
            if not self.printer.parses_back(tree, form):
                return self.printer.text(tree, form, _LONGEST_UNWRITABLE)
        return None

    def why(
        self, asked: Question, result: Result, bounds: Bounds, depth: int | None = None, *written: Program
    ) -> Why:
        """Why `result` is no answer to what was `asked`, whose inputs the user has `written` so."""
        if isinstance(result, Divergence | Limit):
            return result
        from .explain.explainer import diagnose

        return diagnose(self.prover, asked, bounds, written, depth)


def spellings(relation: Relation) -> list[str]:
    plain = "".join(ASCII_SPELLINGS.get(character, character) for character in relation.symbol)
    return list(dict.fromkeys(filter(None, [relation.symbol, plain, relation.pronunciation])))


def term_sources(texts: Sequence[str]) -> list[Source]:
    """Terms that were given as text, with the names that messages call them by."""
    names = ["<term>"] if len(texts) == 1 else [f"<term {number}>" for number in range(1, len(texts) + 1)]
    # Bytes that are not UTF-8 arrive from the command line as surrogates.
    return [
        Source(n, normalise(t.encode("utf-8", "replace").decode())) for n, t in zip(names, texts, strict=True)
    ]


def check_count(what: str, forms: Sequence[str], given: int) -> None:
    if given != len(forms):
        wanted = f"{counted(len(forms), 'term')} ({', '.join(forms)})" if forms else "no terms"
        advice = "; put quotes around a term that has spaces" if given > len(forms) else ""
        raise UsageError(f"{what} takes {wanted}, but is given {given}{advice}")


def known(kind: str, name: str, names: Iterable[str]) -> str:
    if name not in names:
        listed = one_of(names, "and", most=30)
        hint = did_you_mean(name, names) or "."
        raise UsageError(f"there is no {kind} {name}{hint} The spec declares {listed or 'none'}.")
    return name
