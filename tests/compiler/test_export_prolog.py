"""An exported module, in a plain `swipl`, gives the answers that the engine gives."""

import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from random import Random

import pytest
from clashing_grammars import STOLEN, random_grammar, random_terms
from exported import ANSWER, Export, swipl
from generators import PARTS, TEXTS, bench_of, random_spec, random_tree
from hypothesis import given, settings
from hypothesis import strategies as st
from languages import BUILTINS, IMP, LAMBDA, PATHS, TREES, TWICE, UNTYPED, spec
from reference import Reference, TooLongError

from algt_logic.api.language import Language
from algt_logic.compiler.prolog import Struct, Var, listed, struct
from algt_logic.compiler.standalone.names import reserved_names
from algt_logic.compiler.writer import write_term
from algt_logic.search.workbench import Workbench
from algt_logic.support.errors import SpecError

EXAMPLES = sorted((Path(__file__).parents[2] / "specs").glob("*.examples"))


@pytest.fixture
def exported_stfl(tmp_path):
    return Export(Workbench.open("stfl"), tmp_path)


def expect_random_proofs(export, random, count, size):
    seen, spec = Counter(), export.bench.spec
    for _ in range(count):
        relation = random.choice(list(spec.relations.values()))
        inputs = [random_tree(random, spec.grammar, f, random.randint(1, size)) for f in relation.input_forms]
        try:
            Reference(spec, steps=6000, depth=30).prove(relation.symbol, inputs)
        except (TooLongError, RecursionError):
            continue
        seen[export.expect_proof(relation, inputs)] += 1
    return seen


@pytest.mark.parametrize("examples", EXAMPLES, ids=lambda path: path.stem)
def test_bundled_examples(examples, tmp_path):
    is_changes = examples.with_suffix(".language-changes").exists()
    bench = Workbench.open("stfl", [examples.stem]) if is_changes else Workbench.open(examples.stem)
    export, seen = Export(bench, tmp_path), Counter()
    for text in examples.read_text(encoding="utf-8").splitlines():
        for relation in bench.spec.relations.values():
            if len(relation.inputs) == 1 and (tree := export.expect_parse(relation.input_forms[0], text)):
                export.expect_text(tree)
                seen[export.expect_proof(relation, [tree])] += 1
    export.check()
    assert seen["proved"] >= 3


@pytest.mark.parametrize(
    ("text", "size"),
    [(LAMBDA, 14), (IMP, 30), (PATHS, 14), (TWICE, 9), (UNTYPED, 24)],
    ids=["contexts", "while", "cycles", "repeated premises", "untyped"],
)
def test_generated_programs(text, size, tmp_path):
    export = Export(bench_of(text), tmp_path)
    assert expect_random_proofs(export, Random(1), 60, size)["proved"] > 2
    export.check()


def test_generated_rules(tmp_path):
    seen = Counter()
    for random in map(Random, range(14)):
        try:
            export = Export(bench_of(random_spec(random)), tmp_path)
        except SpecError:
            continue
        seen += expect_random_proofs(export, random, 25, 7)
        export.check()
    assert all(seen[status] for status in ("proved", "failed", "divergent")), seen


def test_generated_calls(tmp_path):
    export, random = Export(bench_of(BUILTINS), tmp_path), Random(2)
    values = {
        export.expect_value(name, [random_tree(random, export.bench.spec.grammar, "t", random.randint(1, 9))])
        for name in [*export.bench.spec.functions] * 50
    }
    export.check()
    assert None in values and len(values) > 20


def test_a_context_keeps_its_first_hole_when_the_output_fails(tmp_path):
    text = spec(TREES, "(→) : t (in), t (out)", ["c[(n:Number)] → c[!div(6, n)]"])
    export = Export(bench_of(text), tmp_path)
    export.expect('parse(t, "(0, 2)", T), holds(→, [T, Answer])', "[]")
    export.expect('parse(t, "(2, 0)", T), holds(→, [T, U]), unparse(U, Answer)', '["(3, 0)"]')
    export.check()


def test_generated_grammars(tmp_path):
    random, parsed, recursive = Random(3), 0, 0
    parts = [*PARTS, "Number", "Name"]

    def form(name):
        choices = (" ".join(random.choices(parts, k=random.randint(1, 3))) for _ in range(3))
        return f"{name} {random.choice(['::=', '::=', '::=', '~~=', '//=', '::= $'])} {' | '.join(choices)}"

    while recursive < 8:
        try:
            bench = bench_of(spec("\n".join(map(form, "xyz"))))
        except SpecError:
            continue
        export = Export(bench, tmp_path)
        recursive += bool(bench.spec.grammar.left_recursive)
        for text in [*random.sample(TEXTS, 80), "-1", "a\nb", "1 -1"]:
            if tree := export.expect_parse(random.choice("xyz"), text):
                export.expect_text(tree)
                parsed += 1
        export.check()
    assert parsed > 50


@settings(derandomize=True, deadline=None, database=None, max_examples=25)
@given(seed=st.integers(0, 2**32))
def test_trees_of_random_grammars_print_and_parse_as_in_python(seed, tmp_path_factory):
    random = Random(seed)
    export = Export(bench_of(spec(random_grammar(random)[0])), tmp_path_factory.mktemp("export"))
    printer = export.bench.printer
    for tree, form in random_terms(random, export.bench.spec.grammar, 30):
        export.expect_text(tree)
        export.expect_parse(form, printer.text(tree, form))
        writable = f"spec_language:parses_back({form}, {write_term(export.term(tree))}), Answer = yes"
        export.expect(writable, "[yes]" if printer.parses_back(tree, form) else "[]")
    export.check()


@pytest.mark.parametrize(("forms", "written", "printed"), STOLEN)
def test_text_that_another_choice_would_take(forms, written, printed, tmp_path):
    export = Export(bench_of(spec(forms)), tmp_path)
    tree = export.expect_parse("e", written)
    assert export.expect_parse("e", printed) == tree
    export.expect_text(tree)
    export.check()


def test_many_repairs_go_by_shape_as_in_python(tmp_path):
    forms = 'e ::= a e | a \n a ::= Name "[" e "]" | "[" e "]" | Name | ParO e ParC'
    export = Export(bench_of(spec(forms)), tmp_path)
    export.expect_text(export.expect_parse("e", "f ([x]) (g y) " * 25 + "x"))
    export.check()


@pytest.mark.parametrize("name", ["stfl", "ml", "imp"])
def test_generated_trees_print_and_parse_as_in_python(name, tmp_path):
    export, random = Export(Workbench.open(name), tmp_path), Random(4)
    grammar = export.bench.spec.grammar
    for form in random.choices(list(grammar.forms), k=120):
        tree = random_tree(random, grammar, form, random.randint(1, 14))
        export.expect_text(tree)
        export.expect_parse(form, export.bench.printer.text(tree, form))
    export.check()


def test_tokens_line_ends_and_regrouped_trees(tmp_path):
    syntax = """
line ::= item "\\n"
item ::= "s" String | "u" StringUnesc | "h" hex | "n" sum | "w" WordChar Any
hex //= $ "0x" Hex Hex
sum ::= Number "+" sum | Number"""
    export = Export(bench_of(spec(syntax)), tmp_path)
    for text in ['s "a\\"b"', 'u "a\\n\\q\\\\"\n', "h 0xfF \n\n", "n -1 + 007", "n ⟨1 + 2⟩\n", "w λ→"]:
        export.expect_text(export.expect_parse("line", text))
    for text in ['s "a', "h 0x f f", "n 1 +", ""]:
        assert export.expect_parse("line", text) is None
    export.expect("unparse(sum_plus(sum_plus(1, 2), 3), Answer)", '["⟨1 + 2⟩ + 3"]')
    export.check()


@pytest.mark.parametrize(
    ("symbol", "arguments", "goal"),
    [
        ("::", ["?e", "Int -> Bool"], 'parse(type, "Int -> Bool", T), A = [Answer, T]'),
        ("→", ["?a + 1", "42"], "A = [sum_plus(Answer, 1), 42]"),
        ("⊢", ["?env", "x + y", "Int"], 'parse(e, "x + y", E), A = [Answer, E, typeAtom_int]'),
    ],
)
def test_backwards_as_query(exported_stfl, symbol, arguments, goal):
    answers = Language(exported_stfl.bench).query(symbol, *arguments, limit=4)
    trees = [exported_stfl.term(term._tree) for answer in answers for term in answer.bindings.values()]
    exported_stfl.expect(f"{goal}, limit(4, holds('{symbol}', A))", listed(trees))
    exported_stfl.check()
    assert trees


def test_named_predicates_run_both_ways_and_nest(exported_stfl):
    expect = exported_stfl.expect
    expect("steps_to(sum_plus(1, 2), Answer)", "[3]")
    expect("steps_to(sum_plus(1, 2), 4)", "[]")
    expect(
        "steps_to(sum_plus(1, 2), _, Answer)",
        "[proof('Add', steps_to(sum_plus(1, 2), 3), [side([1]), side([2])])]",
    )
    expect("once(has_type(_, typeAtom_bool, proof(Answer, _, _)))", "['TClosed']")
    expect("dom(type_arrow(typeAtom_int, typeAtom_bool), Answer)", "[typeAtom_int]")
    expect("once(dom(Answer, typeAtom_bool))", "[type_arrow(typeAtom_bool, typeAtom_int)]")
    expect(
        'once(lookup(env_colon(identifier(Answer), typeAtom_int, env_empty), identifier("q"), _))', '["q"]'
    )
    # The inner search ends with "no more answers", which must not end the outer one.
    nested = "limit(9, (has_type(_, typeAtom_int), forall(steps_to(sum_plus(1, 2), sum_plus(_, _)), true), "
    nested += "forall(dom(type_arrow(_, typeAtom_int), typeAtom_int), true)))"
    expect(f"aggregate_all(count, {nested}, Answer)", "[9]")
    exported_stfl.check()


def test_a_rule_that_cannot_run_forwards(tmp_path):
    rules = ['"A" < "B"', '"B" < "C"', "a < b\tb < c / a < c"]
    export = Export(bench_of(spec('t ::= "A" | "B" | "C"', "(<) : t (in), t (in)", rules)), tmp_path)
    export.expect("setof(X, holds(<, [X, t_c]), Answer)", "[[t_a, t_b]]")
    export.expect("proof(<, [X, t_c], proof(Answer, _, _)), X == t_a", "['R3']")
    export.check()


def test_wrong_calls_raise_errors(exported_stfl):
    exported_stfl.expect('parse(nothing, "1", _)', "existence_error(form, nothing)")
    exported_stfl.expect("holds(nothing, [1])", "existence_error(relation, nothing)")
    exported_stfl.expect("holds('::', [1])", "domain_error([e, type], [1])")
    exported_stfl.expect("unparse(sum_plus(1, _), _)", "instantiation_error")
    exported_stfl.expect("unparse(sum_plus(1, f(x)), _)", "type_error(tree, f(x))")
    exported_stfl.check()


def test_deep_programs_and_heavy_proofs(exported_stfl, tmp_path):
    deep = 'length(L, 3000), maplist(=("1 + "), L), atomics_to_string(L, S), string_concat(S, "1", Text)'
    exported_stfl.expect(
        f"{deep}, parse(e, Text, T), unparse(T, Text), has_type(T, Answer)", "[typeAtom_int]"
    )
    exported_stfl.check()
    export = Export(bench_of(TWICE), tmp_path)
    export.expect(f'parse(t, "{"S " * 60}A", T), proof(=>, [T, Answer], _)', f"[{2**60}]")
    export.check()


def test_names_and_texts_that_mean_something_to_prolog(tmp_path):
    names = ["length", "is", "append", "parse", "premise", "table", "layout", "f", "f_clause", "F"]
    functions = "\n".join(f"{name} : t -> t\n{name}(x) = x" for name in names)
    relations = (
        '(\'.) : t (in), t (out) Pronounced as "halt. */ :- halt(1)"\n(%) : t (in) Pronounced as "atom"'
    )
    text = spec('t ::= "*/" | "\'). \\n:- halt(1). %" | "é"', relations, ["x '. x", "(%) x"], functions)
    export = Export(bench_of(f" A */ /* title\n*****\n\n{text}"), tmp_path, "lists")
    tree = export.expect_parse("t", "'). \n:- halt(1). %")
    assert [export.expect_value(name, [tree]) for name in names] == [tree] * len(names)
    assert {export.expect_proof(relation, [tree]) for relation in export.bench.spec.relations.values()} == {
        "proved"
    }
    export.expect(struct("length", listed([1]), ANSWER), "[1]")
    export.expect(struct("length_function", Struct("t_e"), ANSWER), "[t_e]")
    export.expect(struct("append", listed([]), listed([]), Var("Answer")), "[[]]")
    export.check()


def test_the_names_that_prolog_protects_are_known():
    goal = "forall((predicate_property(system:H, iso), functor(H, N, _)), writeln(N))"
    protected = {name for name in swipl("-g", goal).split() if name[0].isalpha()}
    assert "length" in protected and protected <= reserved_names()


@pytest.mark.parametrize("text", [spec('t ::= "A"'), LAMBDA, BUILTINS], ids=["bare", "contexts", "builtins"])
def test_nothing_is_undefined(text, tmp_path):
    export = Export(bench_of(text), tmp_path)
    assert swipl("-g", "use_module(library(check)), list_undefined", export.path) == ""
    assert "spec(" not in export.text


def test_only_the_runtime_that_is_needed(exported_stfl, tmp_path):
    assert "\nsubstitute(" in exported_stfl.text and "\ngrouped(" not in exported_stfl.text
    assert "\ngrouped(" in Export(bench_of(BUILTINS), tmp_path, "builtins").text
    assert "\nprove_each(" not in exported_stfl.text


def test_a_rule_is_a_clause_under_its_picture(exported_stfl):
    clause = """\
%   Γ ⊢ f, A "->" B    Γ ⊢ a, A
%   --------------------------- [TApp]
%   Γ ⊢ f a, B
types_rule('TApp', Gamma, application_application_atom(F, A), B, [Proof1, Proof2]) :-
    types(Gamma, F, type_arrow(A_2, B), Proof1),
    types(Gamma, A, A_2, Proof2).
"""
    assert clause in exported_stfl.text


def test_the_text_is_the_same_in_every_process():
    command = [sys.executable, "-m", "algt_logic", "export", "ml"]
    texts = {subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": seed}) for seed in "12"}
    assert len(texts) == 1
