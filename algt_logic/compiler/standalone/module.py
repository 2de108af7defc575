"""Puts an exported module together: the grammar, the functions, the relations, their tables, the runtime."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...spec import typed
from ...spec.printing import clause_source, parameters_source, premise_source
from ...support.display import printable, width
from ..backends import table_notes, tables
from ..backends.builtin_calls import builtin_values
from ..backends.groups import group_facts
from ..backends.relational import Relational
from ..naming import Names, subset_helper, variable_name
from ..prolog import CUT, TRUE, Clause, Struct, Term, Var, fact, if_else, listed, struct, unify
from ..steps import Do, Helper, Lowered
from ..structure import Structure
from ..writer import write_atom, write_clause, write_program
from .dcg import LOOPS_NOTE, form_source, productions, syntax_facts
from .names import module_name, predicate_names, taken_names
from .runtime import clashes, renamed, runtime_text

_INTERFACE = {
    "parse/3": "+Form, +Text, -Tree",
    "unparse/2": "+Tree, -Text",
    "holds/2": "+Symbol, ?Arguments",
    "proof/3": "+Symbol, ?Arguments, -Proof",
}
_ABOUT = """\
Exported by algt-logic. Read programs with parse/3 and write them with unparse/2. Each relation and
function is a predicate on trees. With its inputs ground it gives each result once; otherwise it
enumerates its answers, the smallest first.

A tree is an integer, a token such as identifier("x"), or a term that the grammar below builds."""
_GRAMMAR = """\
syntax(Form, Tree)// has the choices of each form, and the first that matches wins. Those in
left_recursion//2 extend a match for as long as they can."""


def prolog_module(structure: Structure, name: str) -> str:
    """The text of a module that runs the spec in plain SWI-Prolog."""
    return _Module(structure, module_name(name)).text()


class _Module:
    def __init__(self, structure: Structure, name: str) -> None:
        self._structure = structure
        self._spec = structure.spec
        self._name = name
        self._names = predicate_names(self._spec, structure.helpers)
        self._relational = Relational(structure, self._names)
        self._exports = dict(_INTERFACE)
        self._defined: set[str] = set()

    def text(self) -> str:
        spec = self._spec
        grammar = list(self._grammar())
        relations = [block for relation in spec.relations.values() for block in self._relation(relation)]
        functions = [block for function in spec.functions.values() for block in self._function(function)]
        helpers = [self._helper(*entry) for entry in self._structure.helpers.items()]
        runtime = runtime_text(spec, self._name)
        new_names = clashes(runtime, self._defined - taken_names(spec))
        facts = [*self._facts(), *builtin_values(spec, new_names)]
        sections = [
            ("Grammar\n\n" + _GRAMMAR + (LOOPS_NOTE if spec.grammar.has_loops else ""), grammar),
            ("Relations", relations),
            ("Functions", functions),
            ("Subsets, contexts, lists and negations", helpers),
            ("Tables: the spec as the runtime looks it up", list(self._tables(facts))),
            ("Runtime", [renamed(runtime, new_names)]),
        ]
        flags = [":- set_prolog_flag(double_quotes, string).", ":- set_prolog_flag(back_quotes, codes)."]
        blocks = ["\n".join([":- encoding(utf8).", self._heading(), *flags]), self._about()]
        blocks += [block for about, body in sections if body for block in (_banner(about), *body)]
        return "\n\n".join(blocks) + "\n"

    def _heading(self) -> str:
        last = list(self._exports)[-1]
        lines = [f"{name + ',' * (name != last):<27} % {modes}" for name, modes in self._exports.items()]
        listing = f"\n{' ' * 12}".join(lines)
        return f":- module({self._name},\n          [ {listing}\n          ])."

    def _about(self) -> str:
        title = printable(self._spec.title or self._name).replace("*/", "* /").replace("/*", "/ *")
        return f"/** <module> {title}\n\n{_ABOUT}\n*/"

    def _grammar(self) -> Iterator[str]:
        grammar, encoding = self._spec.grammar, self._structure.encoding
        rules = [(form, list(productions(grammar, encoding, form))) for form in grammar.named_forms.values()]
        nonterminals = dict.fromkeys(
            f"{write_atom(c.head.name)}//{len(c.head.arguments)}" for _, own in rules for c in own
        )
        if nonterminals:
            yield f":- discontiguous {', '.join(nonterminals)}."
        for form, own in rules:
            self._defined.update(clause.head.name for clause in own)
            yield "\n".join([_comment(form_source(form)), *(write_clause(clause, "-->") for clause in own)])

    def _relation(self, relation: typed.Relation) -> Iterator[str]:
        name, arguments = self._names.relations[relation.symbol], _variables(relation.forms)
        judgement = struct(name, *arguments)
        modes = [f"?{argument.name}" for argument in arguments]
        declared = parameters_source(relation.parameters)
        headers = [self._export(name, modes), self._export(name, [*modes, "-Proof"])]
        yield "\n".join(
            [*headers, "%", _comment([f"True when this holds: ({relation.symbol}) : {declared}"])]
        )
        yield self._program(Clause(judgement, (struct("holds", Struct(relation.symbol), listed(arguments)),)))
        yield self._program(self._relational.relation_wrapper(judgement))
        for rule in self._spec.rules_of(relation.symbol):
            clause = _committed(self._relational.rule(rule), self._structure.rules[rule.number])
            yield f"{_rule_comment(rule)}\n{self._program(clause)}"

    def _function(self, function: typed.Function) -> Iterator[str]:
        name, forms = self._names.functions[function.name], function.forms
        *arguments, result = trees = _variables(forms)
        signature = " -> ".join(function.declared_forms)
        about = f"True when {result.name} is the result of {function.name} : {signature}"
        yield "\n".join([self._export(name, [f"?{tree.name}" for tree in trees]), "%", _comment([about])])
        yield self._program(self._relational.function_wrapper(struct(name, *arguments), result))
        for index, lowered in enumerate(self._structure.clauses[function.name]):
            clause = _committed(self._relational.clause(function, index), lowered)
            written = clause_source(function.name, function.clauses[index])
            yield f"{_comment([written])}\n{self._program(clause)}"

    def _helper(self, name: str, helper: Helper) -> str:
        subset = next((one for one in self._spec.subsets.values() if subset_helper(one.name) == name), None)
        if subset:
            cases = " | ".join(case.pattern.span.single_spaced for case in subset.cases)
            about = f"{subset.name} : {subset.form} ::= {cases}"
        else:
            about = f"In {helper.clauses[0].owner}: {helper.span.single_spaced}"
        return "\n".join([_comment([about]), *map(self._program, self._relational.helper(name))])

    def _export(self, name: str, modes: Sequence[str]) -> str:
        """Adds a predicate to the exports, and gives its PlDoc header."""
        self._exports[f"{name}/{len(modes)}"] = ", ".join(modes)
        return f"%!  {name}({', '.join(modes)}) is nondet." if modes else f"%!  {name} is semidet."

    def _program(self, clause: Clause) -> str:
        self._defined.add(clause.head.name)
        return write_clause(clause)

    def _tables(self, clauses: Iterable[Clause]) -> Iterator[str]:
        notes = sorted([*table_notes.FORWARD, *table_notes.BACKWARD, *table_notes.STANDALONE])
        facts: dict[str, list[Clause]] = {name: [] for name, _, _ in notes}
        for clause in clauses:
            facts[clause.head.name].append(clause)
        for name, arguments, note in notes:
            if facts[name]:
                head = write_atom(name) + (arguments and f"({arguments})")
                yield f"% {head}: {note}\n{write_program(facts[name])}"
        arities = table_notes.arities(notes).items()
        if empty := [f"{write_atom(n)}/{a}" for n, a in arities if not facts[n] and n not in self._defined]:
            yield "% These are empty in this language.\n:- dynamic\n    " + ",\n    ".join(empty) + "."

    def _facts(self) -> Iterator[Clause]:
        spec, encoding = self._spec, self._structure.encoding
        yield from self._relational.tables()
        yield from syntax_facts(spec.grammar, encoding)
        yield from tables.tree_facts(spec, encoding)
        yield from group_facts(self._structure)
        for symbol, relation in spec.relations.items():
            judgement = struct(self._names.relations[symbol], *_variables(relation.forms))
            yield fact("judgement", Struct(symbol), judgement, _atoms(relation.forms))
            rules = [self._structure.rules[rule] for rule in self._structure.rules_of[symbol]]
            names = (struct("each", Struct(r.owner)) if r.has_choice else Struct(r.owner) for r in rules)
            yield fact("rule_names", Struct(symbol), listed(names))
        for name, function in spec.functions.items():
            call = struct(self._names.functions[name], *_variables(function.parameters))
            forms = _atoms(function.forms)
            yield fact("signature", call, forms, len(function.clauses))


def _committed(clause: Clause, lowered: Lowered) -> Clause:
    """Going forwards, a context keeps its first hole even if building the outputs then fails."""
    focuses = [step for step in lowered.conditions if step.do is Do.FOCUS and not step.is_choice]
    start = len(clause.body) - len(lowered.results)
    if focuses and lowered.has_choice:
        first, posted = Var("FirstHole"), clause.body[:start]
        paths = listed(
            goal.arguments[1] for goal in posted if isinstance(goal, Struct) and goal.name == "focus"
        )
        mark, check = unify(first, struct("first", Struct("none"))), struct("keeps hole", first, paths)
        return Clause(clause.head, (mark, *posted, check, *clause.body[start:]))
    if not focuses or all(step.do is Do.PLUG for step in lowered.results):
        return clause
    commit = if_else([struct("going", Struct("forwards"))], [CUT], [TRUE])
    return Clause(clause.head, (*clause.body[:start], commit, *clause.body[start:]))


def _variables(forms: Iterable[str]) -> list[Var]:
    names = Names(["Proof"])
    return [Var(names.unique(variable_name(form))) for form in forms]


def _atoms(names: Iterable[str]) -> Term:
    return listed(map(Struct, names))


def _rule_comment(rule: typed.Rule) -> str:
    above, below = "    ".join(map(premise_source, rule.premises)), premise_source(rule.conclusion)
    bar = "-" * max(width(printable(above)), width(printable(below)))
    return _comment([*filter(None, [above]), f"{bar} [{rule.name}]", below])


def _comment(lines: Iterable[str]) -> str:
    """Each line stays one line, so no text can leave the comment."""
    return "\n".join(f"%   {printable(line)}".rstrip() for line in lines)


def _banner(about: str) -> str:
    title, *lines = about.split("\n")
    rule = "% " + "=" * 98
    return "\n".join([rule, f"% {title}", rule, *(f"% {line}".rstrip() for line in lines[1:])])
