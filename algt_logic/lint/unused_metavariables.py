"""The warning unused-metavariable: a root is declared, and nothing mentions it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..spec import syntax, typed
from ..spec.paper.known import root_in
from ..spec.reader.layout import comment_in
from ..spec.reader.tokens import NAME
from ..spec.reading import read_spec_file
from ..support.errors import Diagnostic, SpecError, warning
from ..support.source import Source
from ..support.strings import STRING
from .inspection import Inspection


def unused_metavariables(inspection: Inspection) -> Iterator[Diagnostic]:
    spec = inspection.spec
    unused = {declared.root: declared for declared in spec.metavariables or ()}
    roots = sorted(unused, key=len, reverse=True)
    for word in _mentions(inspection) if unused else ():
        unused.pop(root_in(word, roots) or "", None)
        if not unused:
            return
    for root, sort, span in unused.values():
        is_alone = sum(other.sort == sort for other in spec.metavariables or ()) == 1
        subset = spec.subsets.get(root) if is_alone else None
        kind = "metavariable" if subset is None else "context" if subset.hole else "subset"
        yield warning("unused-metavariable", f"the {kind} {root} is never used; remove it", span)


def _mentions(inspection: Inspection) -> Iterator[str]:
    """The words that may be metavariables or roots; last those for which a file has to be read again."""
    spec = inspection.spec
    for definition in inspection.definitions:
        yield from definition.source.sorts
    for subset in spec.subsets.values():
        sorted_names = (pair for case in subset.cases for pair in case.sorts.items())
        yield from (name.rpartition("_")[0] for name, sort in sorted_names if sort.subset != subset.name)
    spans = [declared.span for declared in spec.metavariables or ()]
    spans += [form.span for form in spec.grammar.forms.values()]
    spans += [function.span for function in spec.functions.values()]
    spans += [relation.span for relation in spec.relations.values()] + [rule.span for rule in spec.rules]
    # A root that a changes file renames keeps its old spelling in the earlier files.
    renamed = {declared.span.text: declared.root for declared in spec.metavariables or ()}
    spellings = sorted(renamed, key=len, reverse=True)
    for source in dict.fromkeys(span.source for span in spans):
        for word in _declaring_words(spec, source):
            yield from (word, renamed.get(root_in(word, spellings) or "", word))


def _declaring_words(spec: typed.Spec, source: Source) -> Iterator[str]:
    """Those of binders, and the roots that stand for forms. The typed spec has kept neither."""
    file = _spec_file(source)
    if file is None or file.paper is None:
        yield from _words_of_changes(spec, source)
        return
    for binder in file.paper.binders:
        yield from re.findall(NAME, re.sub(STRING, " ", binder.pattern.text))
    forms = [line.form for line in file.paper.metavariables]
    forms += [form for function in file.paper.functions for form in function.forms]
    forms += [parameter.form for relation in file.relations for parameter in relation.parameters]
    yield from (form.text for form in forms if form.text not in spec.grammar.members)


def _spec_file(source: Source) -> syntax.SpecFile | None:
    mistakes: list[Diagnostic] = []
    try:
        file = read_spec_file(source, mistakes)
    except SpecError:
        return None
    return None if mistakes else file


def _words_of_changes(spec: typed.Spec, source: Source) -> Iterator[str]:
    """A changes file cannot be read alone, so each word counts that is not on the line that declares it."""
    lines = {one.span.line for one in spec.metavariables or () if one.span.source == source}
    for number, line in enumerate(source.text.split("\n"), source.first_line):
        code = line.rstrip().removesuffix(comment_in(line))
        yield from re.findall(NAME, code.partition(":")[2] if number in lines else code)
