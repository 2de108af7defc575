"""The warning look-alike-choices: two choices give different trees with one text, and rules mix them up."""

from __future__ import annotations

from collections.abc import Iterator

from ..grammar.outline import Placed, tokens
from ..grammar.trees import Constructor, Tree
from ..spec import typed
from ..spec.builtins import BUILTINS, Gives
from ..support.errors import Diagnostic, warning
from .domains.budget import Budget
from .domains.definitions import Definition
from .inspection import Inspection
from .twins import Twins, form_tests, rivals, twins_of
from .witnesses import Witnesses

_MOST_PAIRS = 300


def look_alikes(inspection: Inspection) -> Iterator[Diagnostic]:
    grammar, witnesses, budget = inspection.spec.grammar, Witnesses(inspection), Budget(_MOST_PAIRS)
    for (earlier, later), form in rivals(inspection):
        if earlier.is_list or later.is_list:
            continue
        budget.spend()
        with inspection.guard(form):
            twins = twins_of(inspection, earlier, later, form)
            if not twins or not _are_mixed_up(inspection, twins.parsed.constructor, twins.hidden.constructor):
                continue
            if (stuck := _stuck(inspection, twins)) is not None:
                lines = [*_fault(twins), *_building(inspection, witnesses, twins, form), *stuck[:1]]
                span = grammar.forms[later.form].choices[later.choice].span
                yield warning("look-alike-choices", "\n".join(lines), span)


def _fault(twins: Twins) -> list[str]:
    first, second = (f"{t.constructor!r} (in {t.constructor.form})" for t in (twins.parsed, twins.hidden))
    return [
        f"{first} and {second} give different trees that print alike; "
        "keep the wider choice, and define values by a relation",
        f"{twins.text} is parsed as the first; a pattern or form that has only one does not match the other",
    ]


def _are_mixed_up(inspection: Inspection, parsed: Constructor, hidden: Constructor) -> bool:
    """Whether something may build the hidden tree, or asks for it and not for the parsed one."""
    members = inspection.spec.grammar.members
    asked: dict[str, set[Constructor]] = {}
    for definition in inspection.definitions:
        tests = form_tests(inspection.spec, definition)
        is_refused = any(parsed in held - wanted and hidden in wanted for held, wanted in tests)
        if is_refused or _may_build(definition, hidden):
            return True
        trees = asked.setdefault(definition.owner.name if definition.owner else definition.title, set())
        for said in map(typed.facets, definition.terms()):
            trees.update(filter(None, [said.constructor]), *(members[form] for form in said.forms))
    return any(hidden in trees and parsed not in trees for trees in asked.values())


def _may_build(definition: Definition, constructor: Constructor) -> bool:
    """By writing it, or by replacing a part of a tree that has it."""
    results = map(typed.facets, typed.subterms(definition.results))
    builtins = [BUILTINS[term.name] for term in definition.terms() if isinstance(term, typed.Builtin)]
    is_written = any(said.constructor is constructor or said.hole for said in results)
    return is_written or any(builtin.gives is Gives.REPLACED for builtin in builtins)


def _stuck(inspection: Inspection, twins: Twins) -> list[str] | None:
    """The relations that prove one tree only. None if one turns a tree into its twin: the author knows."""
    members, cases = inspection.spec.grammar.members, []
    with inspection.guard(twins.hidden.constructor.form):
        for relation in inspection.spec.relations.values():
            taken = members[relation.input_forms[0]] if len(relation.inputs) == 1 else frozenset()
            if twins.parsed.constructor not in taken:
                continue
            first, second = (inspection.trials.prove(relation, [t]) for t in (twins.parsed, twins.hidden))
            converts = any(twins.hidden in p.outputs for p in first) and twins.hidden.constructor in taken
            if converts or any(twins.parsed in proof.outputs for proof in second):
                return None
            if bool(first) != bool(second):
                proved, stuck = ("first", "second") if first else ("second", "first")
                cases.append(f"({relation.symbol}) has a proof for the {proved}, and none for the {stuck}")
    return cases


def _building(inspection: Inspection, witnesses: Witnesses, twins: Twins, form: str) -> list[str]:
    """A run that makes a tree like the hidden one, from inputs without any."""

    def is_hidden(tree: Tree) -> bool:
        parsed = inspection.parser.try_parse(
            " ".join(tokens(inspection.spec.grammar, Placed(tree, form))), form
        )
        return parsed is not None and parsed.constructor is twins.parsed.constructor

    def has_hidden(trees: tuple[Tree, ...]) -> bool:
        return any(p.constructor is hidden and is_hidden(p) for tree in trees for p in tree.subtrees())

    hidden = twins.hidden.constructor
    for definition in inspection.definitions:
        for witness in witnesses.of(definition, {}) if _may_build(definition, hidden) else ():
            if has_hidden(witness.outputs) and not has_hidden(witness.inputs):
                return [f"{witness.text}, which builds the second"]
    return []
