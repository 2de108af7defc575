"""The warning context-named-like-a-form: `E[...]` searches all subtrees, whatever a form E says."""

from __future__ import annotations

from collections.abc import Iterator

from ..grammar.forms import FormSet
from ..grammar.trees import HOLE, Constructor, Part, Tree
from ..spec import typed
from ..support.errors import Diagnostic, warning
from .domains.definitions import Definition, stem
from .domains.matching import Match, Path, matches, part_at, replaced
from .inspection import Inspection
from .witnesses import Witnesses

_CODE = "context-named-like-a-form"


def context_forms(inspection: Inspection) -> Iterator[Diagnostic]:
    """One warning for a form, however many rules use it. A comment at a rule allows that rule."""
    witnesses, reported = Witnesses(inspection), set()
    for definition in inspection.definitions:
        uses = {term.name: term for term in definition.terms() if isinstance(term, typed.Context)}
        for name, use in uses.items():
            for contexts in _namesakes(inspection, name, definition.source.variables[name]):
                if contexts.form in reported or inspection.allowances.allows(_CODE, use.span):
                    continue
                with inspection.guard(definition.title):
                    if case := _case(inspection, witnesses, definition, name, contexts):
                        reported.add(contexts.form)
                        message = (
                            f"{name}[...] does not follow the form {contexts.form}: its hole is any proper "
                            f"subtree; remove the form, and write a rule for each place where a step may "
                            f"happen\n{case}"
                        )
                        yield warning(_CODE, message, inspection.spec.grammar.forms[contexts.form].span)


class _Contexts:
    """A form read as a grammar of contexts: its choices are those of the `terms`, with a hole in one part."""

    def __init__(self, inspection: Inspection, form: str, terms: FormSet) -> None:
        self.form = form
        self._inspection = inspection
        self._grammar = inspection.spec.grammar
        self._terms = terms

    def is_one(self) -> bool:
        own = self._grammar.admits[self.form] - self._terms
        frames = [parts for choice in own for term in self._terms if (parts := _slot_parts(choice, term))]
        return any(self._is_hole(part) for parts in frames for part in parts)

    def describes(self, tree: Tree, path: Path, part: Part | None = None) -> bool:
        part = part or Part(self.form, False)
        if not path or part.is_keyword:
            return not path and self._is_hole(part)
        frames = (_slot_parts(choice, tree.constructor) for choice in self._grammar.admits[part.text])
        return any(self._fits(tree, path, parts) for parts in frames if parts)

    def _fits(self, tree: Tree, path: Path, parts: list[Part]) -> bool:
        return all(
            self.describes(child, path[1:], part)
            if index == path[0]
            else not part.is_keyword and self._inspection.reads_as(child, part.text)
            for index, (child, part) in enumerate(zip(tree.children, parts, strict=True))
        )

    def _is_hole(self, part: Part) -> bool:
        """A hole is spelled in keywords. Terms may have the same spelling for something else, such as nil."""
        if part.is_keyword:
            return not any(c.parts == (part,) for c in self._terms)
        trees = self._grammar.admits[part.text]
        return any(
            c.parts and not c.slots for c in (trees if part.text == self.form else trees - self._terms)
        )


def _namesakes(inspection: Inspection, name: str, trees: FormSet) -> Iterator[_Contexts]:
    """The grammars of contexts that the variable is named after: E for E1, or context for C."""
    grammar = inspection.spec.grammar
    start = stem(name).lower()
    for form in grammar.forms:
        if form.lower().startswith(start) or start.startswith(form.lower()):
            contexts = _Contexts(inspection, form, grammar.within(trees))
            if not trees <= grammar.admits[form] and contexts.is_one():
                yield contexts


def _slot_parts(choice: Constructor, term: Constructor) -> list[Part]:
    """What `choice` has at the slots of `term`, if it has the same keywords."""
    pairs = list(zip(choice.parts, term.parts, strict=False))
    is_alike = len(choice.parts) == len(term.parts) and all(a == b for a, b in pairs if b.is_keyword)
    return [own for own, other in pairs if not other.is_keyword] if is_alike else []


def _case(
    inspection: Inspection, witnesses: Witnesses, definition: Definition, name: str, contexts: _Contexts
) -> str | None:
    def stray(match: Match) -> str | None:
        if name not in match.holes or contexts.describes(match.values[name], match.holes[name]):
            return None
        context = replaced(match.values[name], match.holes[name], Tree(HOLE, value="[]"))
        return f"{name} = {inspection.text(context)}, which is no {contexts.form}"

    confirmed = []
    for witness in witnesses.of(definition, {}):
        if all(strays := [stray(match) for match in witness.matches]):
            return f"with {strays[0]}, {witness.text}"
        confirmed.append(witness)
    relation, hole = definition.owner, Tree(HOLE)
    if isinstance(relation, typed.Relation) and contexts.describes(hole, ()):
        for inputs, _, (match, *_), _ in confirmed:
            whole = match.values[name]
            bare = [part_at(whole, match.holes[name]) if tree == whole else tree for tree in inputs]
            if whole in inputs and not inspection.trials.prove(relation, bare):
                goal = ", ".join(map(inspection.text, bare, relation.input_forms))
                return f"{name} is never the hole alone, so {relation.symbol} has no proof for {goal}"
    for guess in witnesses.guesses(definition, {}):
        found = matches(inspection.spec, zip(definition.patterns, guess.inputs, strict=True))
        for context in filter(None, map(stray, found)):
            return f"{definition.title} may also try {context}"
    return None
