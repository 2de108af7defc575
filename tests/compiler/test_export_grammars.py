"""The exported parser and printer against Python's, on grammars with lists, levels and comments."""

from random import Random

import pytest
from clashing_grammars import paper_spec, random_looping_grammar, random_terms
from exported import Export
from front_end import diagnose
from generators import bench_of
from grammar_cases import PRINTINGS, READINGS
from grammars import TERMS
from hypothesis import given, settings
from hypothesis import strategies as st

from algt_logic.compiler.backends.table_notes import STANDALONE
from algt_logic.compiler.prolog import Struct
from algt_logic.compiler.standalone.names import reserved_names
from algt_logic.compiler.standalone.runtime import clashes, runtime_text
from algt_logic.compiler.writer import write_term
from algt_logic.grammar.drafts import SNUG, SPACED

CASES = [case[:2] for case in (*READINGS, *PRINTINGS)]


def expect_round_trip(export, tree, form):
    printer = export.bench.printer
    export.expect_text(tree)
    export.expect_parse(form, printer.text(tree, form))
    writable = f"spec_language:parses_back({write_term(Struct(form))}, {write_term(export.term(tree))})"
    export.expect(f"{writable}, Answer = yes", "[yes]" if printer.parses_back(tree, form) else "[]")


def mangled(random, text):
    start = random.randint(0, len(text))
    between = random.choice(["", "", " ", "\n", "-", "--", "(-", "-)", "[[ ]]", ",", "⟨", "< x", "∅"])
    return text[:start] + between + text[start + random.randint(0, 2) :]


@pytest.mark.parametrize(
    "forms", [f for f in dict(CASES) if not diagnose(paper_spec(f))], ids=lambda f: f[:30]
)
def test_the_tables_of_cases(forms, tmp_path):
    export, form = Export(bench_of(paper_spec(forms)), tmp_path), forms.split(maxsplit=1)[0]
    for text in (text for own, text in CASES if own == forms):
        if tree := export.expect_parse(form, text):
            expect_round_trip(export, tree, form)
    export.check()


def expect_random_grammar(seed, folder):
    random = Random(seed)
    export = Export(bench_of(paper_spec(random_looping_grammar(random)[0])), folder)
    for tree, form in random_terms(random, export.bench.spec.grammar, 12):
        expect_round_trip(export, tree, form)
        text = export.bench.printer.text(tree, form)
        for other in (mangled(random, text), text.replace("(", "").replace(")", "")):
            export.expect_parse(form, other)
    export.check()


@settings(derandomize=True, deadline=None, database=None, max_examples=12)
@given(seed=st.integers(0, 2**32))
def test_random_grammars(seed, tmp_path_factory):
    expect_random_grammar(seed, tmp_path_factory.mktemp("export"))


def test_a_long_list_and_a_long_chain(tmp_path):
    export = Export(bench_of(paper_spec(TERMS)), tmp_path)
    for text in ("{" + "a = 1, " * 2000 + "b = 2}", "1 + " * 2000 + "1"):
        export.expect(f'T = "{text}", parse(e, T, Tree), unparse(Tree, T), Answer = yes', "[yes]")
    export.check()


def test_comments_show_the_grammar_as_written(tmp_path):
    text = Export(bench_of(paper_spec(TERMS)), tmp_path).text
    assert '%   e ::= Number | var | "{" {field ","}* "}" | ParO e ParC\n%       > e "." var\n' in text
    assert '%       > none: e "<" e | e "<=" e\n' in text
    assert "%   field*" not in text


def test_no_word_in_the_name_of_a_table_may_be_renamed():
    """The runtime gives way to a spec's names word by word, and the tables would keep the old word."""
    words = {word for name, _, _ in STANDALONE for word in name.split()} | {SNUG, SPACED}
    runtime = runtime_text(bench_of(paper_spec(TERMS)).spec, "plain")
    assert clashes(runtime, words - reserved_names()) == {}
