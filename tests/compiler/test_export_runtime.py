"""The runtime that an export copies: it stays whole in one module, and gives way to the spec's names."""

import re
import zlib
from collections import Counter
from pathlib import Path

import pytest
from exported import ANSWER, Export, swipl
from generators import bench_of
from languages import TREES, spec

from algt_logic.compiler.prolog import struct
from algt_logic.compiler.standalone import module, names
from algt_logic.compiler.standalone.names import predicate_names, reserved_names
from algt_logic.compiler.standalone.runtime import clashes, runtime_modules, runtime_text
from algt_logic.spec.builtins import BUILTINS, Gives, Predicate
from algt_logic.support.files import shipped

MIXTURE = 'mix : t -> t\nmix(x) = !subs("A", !plus(1, !equal(x, "B")), x)'
RULES = ['"A" → "B"', 'x → y / "S" x → mix(y)']


def language(functions="", mode="out"):
    rules = [*RULES, *["x → y / x → y"] * (mode == "many")]
    return bench_of(spec(TREES, f"(→) : t (in), t ({mode})", rules, f"{MIXTURE}\n{functions}"))


def lines(goal):
    return swipl("-g", goal).splitlines()


def path_of(name):
    return Path(shipped("prolog"), f"{name}.pl")


def test_no_two_modules_define_one_predicate():
    modules = runtime_modules(language(mode="many").spec)
    defined = "xref_source(F, [silent(true)]), xref_defined(F, H, local(_)), functor(H, N, A)"
    files = [str(path_of(name)) for name in modules]
    counts = Counter(lines(f"forall((member(F, {files}), {defined}), writeln(N/A))"))
    assert len(counts) > 200 and [name for name, count in counts.items() if count > 1] == []


@pytest.mark.parametrize("mode", ["out", "many"])
def test_a_spec_may_use_any_name_that_the_runtime_has(tmp_path, mode):
    plain = Export(language(mode=mode), tmp_path, "plain")
    listing = f"use_module('{plain.path}'), forall(current_predicate(plain_language:P), writeln(P))"
    imported = re.findall(r"(\w+)/(\d+)", "".join(re.findall(r"library\(.*", plain.text)))
    known = [*(line.rsplit("/", 1) for line in lines(listing)), *imported]
    arities = {name: int(arity) for name, arity in known if re.fullmatch("[a-z][a-z_]*", name)}
    free = {name: arity for name, arity in arities.items() if name not in reserved_names() and arity > 1}
    del free["mix"], free["mix_clause"]
    functions = [f"{f} : {'t -> ' * (n - 1)}t\n{f}({'_, ' * (n - 2)}x) = x" for f, n in free.items()]
    export = Export(language("\n".join(functions), mode), tmp_path)
    called = predicate_names(export.bench.spec).functions
    assert called["goal_verdict"] == "goal_verdict"
    for function, arity in free.items():
        export.expect(struct(called[function], *[7] * (arity - 1), ANSWER), "[7]")
    export.expect('parse(t, "S A", T), proof(→, [T, U], _), unparse(U, Answer)', '["B"]')
    export.expect("once(holds(→, [Answer, leaf_b]))", "[leaf_a]")
    export.check()


def test_words_of_the_runtime_that_name_no_predicate_stay(tmp_path):
    export = Export(language("\n".join(f"{f} : t -> t\n{f}(x) = x" for f in ["a", "n", "the"])), tmp_path)
    assert export.text.endswith(runtime_text(export.bench.spec, "spec_language") + "\n")


def test_a_builtin_keeps_its_name_when_its_predicate_is_renamed(tmp_path, monkeypatch):
    monkeypatch.setitem(BUILTINS, "grouped", BUILTINS["group"]._replace(name="grouped"))
    monkeypatch.setattr(names, "reserved_names", lambda: reserved_names() - {"grouped"})
    export = Export(language("grouped : t -> StringUnesc\ngrouped(x) = !grouped(x, x)"), tmp_path)
    assert "grouped_(" in export.text
    export.expect("grouped(leaf_a, T), arg(1, T, Answer)", '["AA"]')
    export.check()


def test_no_name_that_may_change_is_also_a_word_of_the_compiler():
    """Otherwise a table would go on using an atom that the runtime no longer has."""
    sources = Path(module.__file__).parent.parent.rglob("*.py")
    words = {word for path in sources for word in re.findall(r'"(\w+)"', path.read_text("utf-8"))}
    runtime = runtime_text(language(mode="many").spec, "plain")
    assert (
        len(clashes(runtime, words)) > 10
        and clashes(runtime, words - reserved_names() - names.PAPER_WORDS) == {}
    )


def test_the_reserved_names_are_those_that_were_released():
    assert zlib.crc32(" ".join(sorted(reserved_names())).encode()) == 2838416417


def test_the_predicate_of_each_builtin_is_exported_by_its_module():
    for builtin in BUILTINS.values():
        assert (builtin.runs is None) == (builtin.gives is Gives.ERROR), builtin.name
        if isinstance(builtin.runs, Predicate):
            arity = 2 if builtin.more else len(builtin.takes) + 1 + (builtin.gives is Gives.NAMES)
            exports = f"xref_public_list('{path_of(builtin.runs.module)}', none, [exports(E)])"
            assert f"{builtin.runs.name}/{arity}" in lines(f"{exports}, forall(member(P, E), writeln(P))")
