"""The warning unquoted-keyword: without its quotes, `Bool` is a variable."""

from __future__ import annotations

from collections.abc import Iterator

from ..grammar.forms import FormSet
from ..grammar.trees import Constructor, Kind, Tree
from ..spec import typed
from ..support.errors import Diagnostic, warning
from ..support.strings import quote
from .domains.definitions import Definition, matched_trees, stem
from .inspection import Inspection
from .witnesses import Witnesses


def unquoted_keywords(inspection: Inspection) -> Iterator[Diagnostic]:
    spec, witnesses = inspection.spec, Witnesses(inspection)
    names = {name for definition in inspection.definitions for name in definition.source.variables}
    # Who writes T1 or T' means T as a variable.
    suspects = (names & spec.grammar.keywords) - {stem(n) for n in names if len(stem(n)) == 1 < len(n)}
    reported = set()
    for definition in inspection.definitions:
        for name, use in definition.first_uses().items():
            if name in suspects and use.span not in reported and not _is_given_a_form(definition, name):
                with inspection.guard(definition.title):
                    if case := _case(inspection, witnesses, definition, name):
                        reported.add(use.span)
                        message = (
                            f"{name} has no quotes, so it is a variable and not the keyword; "
                            f"write {quote(name)}, or rename it\n{case}"
                        )
                        yield warning("unquoted-keyword", message, use.span)


def _case(inspection: Inspection, witnesses: Witnesses, definition: Definition, name: str) -> str | None:
    """What else the variable stands for, if the keyword could have stood in its place."""
    trees = definition.source.variables[name]
    is_alone = _has_keyword(inspection, trees, name) and not _is_in_an_alphabet(inspection, trees, name)
    if not is_alone and not _leads_a_choice(inspection, definition, name):
        return None

    def is_other(tree: Tree) -> bool:
        return list(tree.tokens()) != [name]

    others = trees & matched_trees(inspection.spec, definition).get(name, trees)
    others = frozenset(c for c in others if c.slots or c.kind is not Kind.CHOICE or is_other(Tree(c)))
    for other in filter(is_other, inspection.examples.of_set(others)):
        confirmed = witnesses.with_value(definition, name, others, is_other)
        return confirmed or f"it also stands for {inspection.text(other)}"
    return None


def _has_keyword(inspection: Inspection, trees: FormSet, word: str) -> bool:
    """Whether one of the trees is that keyword alone, or a `$` form lists it."""

    def is_listed(form: str) -> bool:
        return word in inspection.spec.grammar.keywords_under([form]) and bool(
            inspection.parser.token(word, form)
        )

    return any(repr(c) == quote(word) if c.kind is Kind.CHOICE else is_listed(c.form) for c in trees)


def _is_in_an_alphabet(inspection: Inspection, trees: FormSet, name: str) -> bool:
    """With `var ::= "x" | "y"`, an `x` is meant as any of them."""
    return len(name) == 1 and any(_has_keyword(inspection, trees, chr(ord(name) + step)) for step in (-1, 1))


def _is_given_a_form(definition: Definition, name: str) -> bool:
    narrowed = [term.term for term in definition.terms() if isinstance(term, typed.Ascribed)]
    narrowed += [premise.term for premise in definition.premises if isinstance(premise, typed.Membership)]
    return any(isinstance(term, typed.Variable) and term.name == name for term in narrowed)


def _leads_a_choice(inspection: Inspection, definition: Definition, name: str) -> bool:
    """Whether a sequence such as `succ n` is taken for an application, where `"succ" n` is a choice too."""
    grammar = inspection.spec.grammar

    def is_meant(node: typed.Node, choice: Constructor) -> bool:
        children = iter(node.children)
        words = [
            p.text if p.is_keyword else typed.facets(next(children)).name for p in node.constructor.parts
        ]
        if len(words) != len(choice.parts):
            return False
        keywords = [
            (word, part.text) for word, part in zip(words, choice.parts, strict=True) if part.is_keyword
        ]
        fits = (name, name) in keywords and all(word == keyword for word, keyword in keywords)
        return fits and any({choice, node.constructor} <= trees for trees in grammar.admits.values())

    nodes = [term for term in definition.terms() if isinstance(term, typed.Node)]
    return any(is_meant(node, c) for node in nodes for c in grammar.constructors if c is not node.constructor)
