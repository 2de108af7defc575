"""The grammar as a DCG, and the facts that the parser and printer in prolog/standalone/ look up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...grammar.compiled_forms import Dialect, Rule, Rules
from ...grammar.drafting import parentheses_of
from ...grammar.drafts import HUGS_NEXT, HUGS_PREVIOUS
from ...grammar.foresight import Foresight
from ...grammar.forms import TIGHT, VERBATIM, Choice, Form, Grammar
from ...grammar.levels import operands_first, operator_of, operators
from ...grammar.marks import OPEN_MARK
from ...grammar.trees import Kind, Part
from ...support.graphs import reachable
from ..encoding import Encoding
from ..naming import Names, variable_name
from ..prolog import ANY, Clause, Struct, Term, Var, fact, listed, struct
from .loop_facts import level_term, loop_facts, part_term, token_terms

LOOPS_NOTE = """
With levels, 'next operator'//4 has the infix and postfix choices, each after its first operand, and
within(Form, Rank) is an operand with no operator of a looser level. Lists are in 'list shape'/5."""


def form_source(form: Form) -> list[str]:
    """The lines of a form as it is written, one for each level."""
    start = f"{form.name} {form.operator}{' $' * bool(form.token)} "
    lines: list[str] = []
    for level, choices in groupby(form.choices, lambda choice: choice.level):
        grouping = f"{level.grouping}: " if level and level.grouping != "left" else ""
        lines.append(
            (f"{'>':>{len(form.name) + 4}} " if lines else start) + grouping + " | ".join(map(str, choices))
        )
    return lines


def productions(grammar: Grammar, encoding: Encoding, form: Form) -> Iterator[Clause]:
    """The DCG rules of a form, in the order in which they are tried. A list has none, but a table."""

    def production(nonterminal: str, choice: Choice, ends_in_seed: bool = False) -> Clause:
        children = _children(grammar, choice.parts)
        tree: Term = ANY
        if choice.constructor:
            tree = encoding.node(choice.constructor, list(children.values()))
        elif not form.token:
            (tree,) = children.values()
        body = [
            _call(grammar, form, choice, index, children[index], ends_in_seed)
            if index in children
            else struct("terminal" if part.is_keyword else "parenthesis", part_term(part))
            for index, part in enumerate(choice.parts)
        ]
        operator = operator_of(form, choice)
        if operator and operator.has_left:
            level = level_term(grammar, form, operator)
            return Clause(struct(nonterminal, Struct(form.name), level, children[0], tree), tuple(body[1:]))
        return Clause(struct(nonterminal, Struct(form.name), tree), tuple(body))

    first = [] if form.shape else operands_first(form)
    growing = [choice for choice in first if grammar.is_left_recursive(form.name, choice)]
    for choice in growing:
        if choice.constructor and grammar.groups_left(choice.constructor):
            yield production("left_recursion", choice, True)
        yield production("left_recursion", choice)
    yield from (production("seed_alias", choice, True) for choice in growing if choice.is_alias)
    yield from (production("syntax", choice) for choice in first if choice not in growing)
    yield from (production("next operator", one.choice) for one in operators(form) if one.has_left)


def _call(grammar: Grammar, form: Form, choice: Choice, index: int, child: Var, ends_in_seed: bool) -> Struct:
    """The nonterminal for a part that is a form."""
    name, is_last = Struct(choice.parts[index].text), index == len(choice.parts) - 1
    called, operator = grammar.forms.get(name.name), operator_of(form, choice)
    if called and called.shape:
        return struct("form", struct("tight", name) if form.operator == TIGHT else name, child)
    if is_last and operator and operator.has_right:
        return struct(
            "form", name if operator.reach == form.loosest else struct("within", name, operator.reach), child
        )
    return struct("seed" if ends_in_seed and is_last else "form", name, child)


def syntax_facts(grammar: Grammar, encoding: Encoding) -> Iterator[Clause]:
    yield from map(Clause, (*_form_facts(grammar, encoding), *_tree_facts(grammar, encoding)))
    yield from map(Clause, (*_growth_groups(grammar), *loop_facts(grammar, encoding)))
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
        if not grammar.has_loops and (
            guesses := token_terms(grammar, foresight.continuing_parts(name, is_guess=True))
        ):
            yield struct("continues_with", atom, listed(guesses))
        # The runtime takes the proof on trust only for the grammars whose doubtful texts it can tell.
        if not grammar.has_loops and "UpperName" not in grammar.builtins and foresight.is_predictable(name):
            starts = token_terms(grammar, foresight.continuing_parts(name))
            yield struct("continues_with", struct("predictable", atom), listed(starts))


def _tree_facts(grammar: Grammar, encoding: Encoding) -> Iterator[Struct]:
    for constructor in grammar.constructors:
        form = Struct(constructor.form)
        if constructor.kind is Kind.TOKEN:
            yield struct("token_form", encoding.shape(constructor), form)
        elif constructor.kind is Kind.CHOICE:
            children = _children(grammar, constructor.written)
            parts = (
                struct(":", children[index], Struct(part.text)) if index in children else part_term(part)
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
        items = [item for one in rules.alternatives(rule) for item in one.items]
        if rule.loop:
            items += [
                item for one in operators(grammar.forms[rule.name]) for item in rules.items(rule, one.choice)
            ]
        return [item for item in items if isinstance(item, Rule)]

    def setting(rule: Rule) -> Struct:
        words = (rule.name, "verbatim" if rule.verbatim else "free", "texts" if rule.raw else "tree")
        form, extent = grammar.forms[rule.name], Struct("whole")
        if rule.variant != (form.loosest or 0):
            extent = Struct("tight") if form.shape else struct("within", rule.variant)
        return struct("rule", *map(Struct, words), extent)

    starts = [rule for name in grammar.forms if isinstance(rule := rules.item(Part(name, False)), Rule)]
    for rule in reachable(starts, called):
        if rule.cycle:
            yield struct("growth_group", setting(rule), listed(map(setting, rules.group(rule))))


def _children(grammar: Grammar, parts: Sequence[Part]) -> dict[int, Var]:
    """A variable for each part that is a subtree, by its index."""
    names = Names()
    return {
        index: Var(names.unique(variable_name(_noun(grammar, part.text))))
        for index, part in enumerate(parts)
        if not part.is_keyword and not part.is_trace_free
    }


def _noun(grammar: Grammar, name: str) -> str:
    shape = grammar.shape(name)
    return f"{_noun(grammar, shape.element)}_list" if shape else name
