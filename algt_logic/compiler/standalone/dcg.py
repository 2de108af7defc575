"""The grammar as a DCG, and the facts that the parser and printer in prolog/standalone/ look up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...grammar.drafting import HUGS_NEXT, HUGS_PREVIOUS, parentheses_of
from ...grammar.foresight import Foresight
from ...grammar.forms import VERBATIM, Choice, Form, Grammar, fixed_text
from ...grammar.marks import OPEN_MARK
from ...grammar.packrat import Dialect, Rule, Rules
from ...grammar.trees import Kind, Part
from ...support.graphs import reachable
from ..encoding import Encoding
from ..naming import Names, variable_name
from ..prolog import ANY, Clause, Struct, Term, Var, fact, listed, struct


def productions(grammar: Grammar, encoding: Encoding, form: Form) -> Iterator[Clause]:
    """The DCG rules of a form, in the order in which they are tried."""

    def production(nonterminal: str, choice: Choice, ends_in_seed: bool = False) -> Clause:
        children = _children(choice.parts)
        tree: Term = ANY
        if choice.constructor:
            tree = encoding.node(choice.constructor, list(children.values()))
        elif not form.token:
            (tree,) = children.values()
        body = [
            struct(
                "seed" if ends_in_seed and i == len(choice.parts) - 1 else "form", Struct(p.text), children[i]
            )
            if i in children
            else struct("terminal" if p.is_keyword else "parenthesis", _written(p))
            for i, p in enumerate(choice.parts)
        ]
        return Clause(struct(nonterminal, Struct(form.name), tree), tuple(body))

    growing = [choice for choice in form.choices if grammar.is_left_recursive(form.name, choice)]
    for choice in growing:
        if choice.constructor and grammar.groups_left(choice.constructor):
            yield production("left_recursion", choice, True)
        yield production("left_recursion", choice)
    yield from (production("seed_alias", choice, True) for choice in growing if choice.is_alias)
    yield from (production("syntax", choice) for choice in form.choices if choice not in growing)


def syntax_facts(grammar: Grammar, encoding: Encoding) -> Iterator[Clause]:
    yield from map(Clause, (*_form_facts(grammar, encoding), *_tree_facts(grammar, encoding)))
    yield from map(Clause, _growth_groups(grammar))
    yield from (fact("literal", keyword) for keyword in sorted(grammar.keywords))
    yield from (fact("hugs next", token) for token in HUGS_NEXT)
    yield from (fact("hugs previous", token) for token in HUGS_PREVIOUS)
    if grammar.uses_names:
        yield fact("uses_names")


def _form_facts(grammar: Grammar, encoding: Encoding) -> Iterator[Struct]:
    foresight, child = Foresight(grammar), Var("Child")
    for name, form in grammar.forms.items():
        atom, inside = Struct(name), reachable([name], grammar.inner_forms)
        yield struct("form_operator", atom, Struct(form.operator))
        keywords = "".join(grammar.keywords_under([name]))
        yield from (struct("mentions", atom, sign) for sign in ("\n", OPEN_MARK) if sign in keywords)
        if name in grammar.left_recursive:
            yield struct("recurs_left", atom)
        for other in inside:
            if other in grammar.forms and grammar.forms[other].operator == VERBATIM:
                yield struct("verbatim_via", atom, Struct(other))
        for found in parentheses_of(grammar, name):
            fidelity = (
                struct("adds", child, encoding.node(found.node, [child])) if found.node else Struct("exact")
            )
            yield struct("brackets", atom, Struct(found.inner), fidelity)
        if guesses := _tokens(grammar, foresight.continuing_parts(name, is_guess=True)):
            yield struct("continues_with", atom, listed(guesses))
        if foresight.is_predictable(name):
            starts = _tokens(grammar, foresight.continuing_parts(name))
            yield struct("continues_with", struct("predictable", atom), listed(starts))


def _tokens(grammar: Grammar, parts: Sequence[Part]) -> list[Term]:
    """The keywords and builtin forms among `parts`."""
    return [
        _written(part) for part in parts if part.text and (part.is_keyword or part.text not in grammar.forms)
    ]


def _tree_facts(grammar: Grammar, encoding: Encoding) -> Iterator[Struct]:
    for constructor in grammar.constructors:
        form = Struct(constructor.form)
        if constructor.kind is Kind.TOKEN:
            yield struct("token_form", encoding.shape(constructor), form)
        elif constructor.kind is Kind.CHOICE:
            children = _children(constructor.written)
            parts = (
                struct(":", children[index], Struct(part.text)) if index in children else _written(part)
                for index, part in enumerate(constructor.written)
            )
            tree = encoding.node(constructor, list(children.values()))
            yield struct(
                "layout",
                tree,
                struct("-", form, constructor.choice),
                Struct(constructor.operator),
                listed(parts),
            )
            if grammar.groups_left(constructor):
                yield struct("groups_left", encoding.shape(constructor))


def _growth_groups(grammar: Grammar) -> Iterator[Struct]:
    rules = Rules(grammar, Dialect())

    def called(rule: Rule) -> list[Rule]:
        return [item for one in rules.alternatives(rule) for item in one.items if isinstance(item, Rule)]

    def setting(rule: Rule) -> Struct:
        words = (rule.name, "verbatim" if rule.verbatim else "free", "texts" if rule.raw else "tree", "whole")
        return struct("rule", *map(Struct, words))

    starts = [rule for name in grammar.forms if isinstance(rule := rules.item(Part(name, False)), Rule)]
    for rule in reachable(starts, called):
        if rule.cycle:
            yield struct("growth_group", setting(rule), listed(map(setting, rules.group(rule))))


def _children(parts: Sequence[Part]) -> dict[int, Var]:
    """A variable for each part that is a subtree, by its index."""
    names = Names()
    return {
        index: Var(names.unique(variable_name(part.text)))
        for index, part in enumerate(parts)
        if not part.is_keyword and not part.is_trace_free
    }


def _written(part: Part) -> Term:
    """A string for a part that has a fixed text, and else the name of its form."""
    text = fixed_text(part)
    return Struct(part.text) if text is None else text
