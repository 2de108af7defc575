"""Types all that a file has in paper notation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...grammar.forms import Grammar, ListShape
from ...grammar.lists import sequence_form, sequence_shape, with_lists
from ...grammar.trees import Constructor
from ...support.errors import Diagnostic, error
from ...support.source import Span
from .. import syntax, typed
from ..typecheck.binders import Binders, bindings_of
from .definitions import Definitions
from .depths import sorts_in
from .known import Known, own_signs
from .reader import Findings, Reader
from .roots import Roots
from .subsets import Subsets
from .templates import template_error


class PaperTyper:
    """Types the roots and the binders at once, since those may call for another grammar.

    `lost` names what earlier errors cost.
    """

    def __init__(
        self, paper: syntax.Paper, grammar: Grammar, lost: frozenset[str], is_whole: bool, findings: Findings
    ) -> None:
        self.findings = findings
        self._paper = paper
        self._roots = Roots(grammar, paper.metavariables, lost, findings.diagnostics)
        lost = lost - self._roots.sorts.keys() | self._roots.lost
        self._known = Known(grammar, self._roots.sorts, lost, is_whole)
        self.binders = self._binders()

    def _binders(self) -> Binders:
        reader = Reader(self._known, self.findings)
        binders: dict[Constructor, tuple[typed.Binding, ...]] = {}
        for line in self._paper.binders:
            pattern = reader.read(reader.goals.anything(), line.pattern)
            found = self._bindings(line, pattern, binders) if pattern and self._known.is_whole else None
            if found and not isinstance(found, Diagnostic):
                binders[found[0]] = found[1]
            else:
                self.findings.report(*filter(None, [found]))
                self._lose(syntax.BINDERS)
        return binders

    def _bindings(
        self, line: syntax.PaperBinder, pattern: typed.Term, binders: Binders
    ) -> tuple[Constructor, tuple[typed.Binding, ...]] | Diagnostic:
        sorts = sorts_in(self._known, [pattern])
        if isinstance(sorts, Diagnostic):
            return sorts
        earlier = binders.get(pattern.constructor, ()) if isinstance(pattern, typed.Node) else ()
        return bindings_of(self._known.grammar, pattern, sorts, line.bindings, earlier)

    def spec(
        self,
        functions: Iterable[syntax.PaperFunction],
        relations: Iterable[typed.Relation],
        declared: Iterable[syntax.Relation],
    ) -> typed.Spec:
        """A spec without its title, styles and warnings. It is whole only if there were no errors."""
        subsets = Subsets(self._known, self._roots.subsets, self.binders, self.findings)
        self._known = subsets.known
        signed = {one.name.text: (one, signature) for one in functions if (signature := self._function(one))}
        typed_relations = {one.symbol: one for one in map(self._relation, relations, declared) if one}
        known = replace(
            self._known,
            functions={name: signature for name, (_, signature) in signed.items()},
            relations=typed_relations,
            name_kinds=frozenset(binding.kind for found in self.binders.values() for binding in found),
        )
        typer = Definitions(Reader(known, self.findings))
        spec = typed.Spec(
            title="",
            grammar=known.grammar,
            styles=(),
            binders=self.binders,
            functions={
                name: signature._replace(clauses=tuple(filter(None, map(typer.clause, written.clauses))))
                for name, (written, signature) in signed.items()
            },
            relations=typed_relations,
            rules=tuple(filter(None, map(typer.rule, self._paper.rules, range(len(self._paper.rules))))),
            properties=tuple(filter(None, map(typer.property, self._paper.properties))),
            warnings=(),
            metavariables=self._roots.declared(self.findings.pieces.values()),
            subsets=subsets.typed,
        )
        spec = spec._replace(grammar=with_lists(spec.grammar, dict(_lists(spec))))
        return spec._replace(properties=tuple(_with_inputs(spec, one) for one in spec.properties))

    def _function(self, written: syntax.PaperFunction) -> typed.Function | None:
        if not (found := self._forms(written.forms)):
            self._lose(written.name.text)
            return None
        (*parameters, result), subsets = found
        return typed.Function(written.name.text, tuple(parameters), result, (), written.name.span, subsets)

    def _relation(self, relation: typed.Relation, written: syntax.Relation) -> typed.Relation | None:
        found = self._forms([parameter.form for parameter in written.parameters])
        if not found or template_error(written):
            self._lose(relation.symbol, *own_signs(relation.template or ""))
            return None
        return relation._replace(forms=found[0], subsets=found[1])

    def _forms(self, names: Sequence[syntax.Name]) -> tuple[tuple[str, ...], Mapping[int, str]] | None:
        """The base forms of a signature, and its subsets."""
        sorts = [sort for sort in map(self._roots.sort, names) if sort]
        if len(sorts) < len(names):
            return None
        for name, sort in zip(names, sorts, strict=True):
            if sort.subset in self._known.holes:
                message = (
                    f"{name.text} is a context, which is no form; write {sort.form}, and pass {name.text}[p]"
                )
                self.findings.report(error("type-conflict", message, name.span))
                return None
        return tuple(sort.form for sort in sorts), {
            at: sort.subset for at, sort in enumerate(sorts) if sort.subset
        }

    def _lose(self, *names: str) -> None:
        self._known = replace(self._known, lost=self._known.lost.union(names))


def _lists(spec: typed.Spec) -> Iterator[tuple[ListShape, Span]]:
    """The lists that hold sequences, each after those that it holds."""
    clauses = [clause for function in spec.functions.values() for clause in function.clauses]
    owners: list[Any] = [*clauses, *spec.rules, *spec.properties]
    scopes = [(owner.sorts, owner.span) for owner in owners]
    scopes += [(case.sorts, subset.span) for subset in spec.subsets.values() for case in subset.cases]
    for sorts, span in scopes:
        for sort in sorts.values():
            yield from ((sequence_shape(sort.form, depth + 1), span) for depth in range(sort.depth))
    for term in spec.terms():
        if isinstance(term, typed.Items | typed.Splice) and term.shape.name not in spec.grammar.forms:
            yield term.shape, term.span


def _with_inputs(spec: typed.Spec, stated: typed.Property) -> typed.Property:
    inputs = {}
    for name in stated.inputs:
        form, subset, depth = stated.sorts[name]
        is_context = subset is not None and subset in spec.subsets and spec.subsets[subset].hole is not None
        inputs[f"{name}[_]" if is_context else name] = spec.grammar.members[sequence_form(form, depth)]
    return stated._replace(inputs=inputs)
