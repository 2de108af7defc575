"""LaTeX of proofs and specs, compiled by a real TeX."""

import re
import subprocess

import pytest
from pictures import AWKWARD, COUNTDOWN, ILL_TYPED, LONG, tool
from tuples import TUPLES

import algt_logic
from algt_logic.render.latex import symbols
from algt_logic.render.latex.markup import document, formula, prose
from algt_logic.support.display import VARIABLE, Run
from algt_logic.support.files import bundled


@pytest.fixture
def typeset(tmp_path):
    """Compiles a document, checks that all of it is on its pages, and gives their number."""
    pdflatex = tool("pdflatex")

    def pages(text):
        assert text.isascii()
        (tmp_path / "it.tex").write_text(text)
        command = [pdflatex, "-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "it.tex"]
        code = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode
        log = (tmp_path / "it.log").read_text(errors="replace")
        assert code == 0, log[-1500:]
        assert not re.findall(r"Overfull.*|Missing character.*", log)
        return int(re.search(r"it\.pdf \((\d+) page", log)[1])

    return pages


@pytest.mark.parametrize("name", bundled(".language"))
def test_bundled_specs_compile(typeset, name):
    assert typeset(algt_logic.load(name).export("latex")) >= 1


def test_a_large_proof_is_drawn_in_named_parts(typeset, cli):
    ran = cli("prove", "stfl", LONG, "--format", "latex")
    named = re.findall(r"\\mathcal\{D\}_\{(\d+)\} =", ran.out)
    used = re.findall(r"\\mathcal\{D\}_\{(\d+)\}(?! =)", ran.out)
    assert named and len(named) == len(set(named)) and set(named) == set(used)
    assert typeset(ran.out) > 1


def test_a_deep_proof_stays_within_the_limits_of_tex(typeset, carrier):
    tex = algt_logic.loads(COUNTDOWN).prove("↓", "150").to_latex(full=True)
    assert tex.count(r"\inferrule") == 151
    assert typeset(tex) > 1


def test_a_huge_term_runs_on_over_pages(typeset, stfl):
    assert typeset(stfl.prove("→", "1 + 1" + "0" * 6000).to_latex(full=True)) > 1


def test_a_failure_shows_its_partial_tree(typeset, cli):
    ran = cli("prove", "stfl", "-r", "::", ILL_TYPED, "--format", "latex")
    assert ran.code == 1 and r"\ensuremath{\times} TAdd" in ran.out
    assert typeset(ran.out) == 1


def test_awkward_text_stays_text(typeset, carrier):
    language = algt_logic.loads(AWKWARD)
    spec = language.export("latex")
    assert r"\algtunknown{2603}\'{e}\ensuremath{\mathbb{B}}" in spec
    assert typeset(spec) == 1
    assert typeset(language.prove("⇓%", r'\\"\\end{document}% ^^41"').to_latex()) == 1


def test_many_rules_and_long_lines_break_over_pages(typeset):
    choices = " | ".join(f'"keyword{number}"' for number in range(500))
    rules = "".join(f' a ↓ b\n--- [R{number}]\n a ↓ "keyword{number}"\n\n' for number in range(200))
    spec = (
        f'Syntax\n===\nn ::= {choices} | "{"x" * 300}"\nRelations\n===\n(↓) : n (in), n (out)\nRules\n===\n'
    )
    assert typeset(algt_logic.loads(spec + rules).export("latex")) > 3


def test_fragments_go_into_a_paper(typeset, tmp_path, stfl):
    awkward = algt_logic.loads(AWKWARD).export("latex", fragment=True)
    assert re.findall(r"\\newcommand\{\\algtRule(E\w*)", awkward) == ["EOneFiveI", "EOne", "EOneX"]
    (tmp_path / "awkward.tex").write_text(awkward)
    (tmp_path / "stfl.tex").write_text(stfl.export("latex", fragment=True))
    (tmp_path / "proof.tex").write_text(stfl.prove("::", "1 + 2").to_latex(fragment=True))
    packages = re.search(r"\\usepackage\{.*\}", awkward)[0]
    paper = rf"""\documentclass[twocolumn]{{article}}{packages}\begin{{document}}
        {{\input{{awkward}}\algtRules}} \input{{stfl}} \algtSyntax \algtFunctionLookup
        \[\algtRuleTAdd\] \algtPropertyProgress \input{{proof}} \end{{document}}"""
    assert typeset(paper) == 1


def test_every_symbol_compiles(typeset):
    characters = [*symbols._MATH, *symbols._TEXT, *map(chr, range(33, 127)), *"àêñüçšő₁ⁿℕ𝒟中"]
    rows = [rf"{prose(c)} ${formula([[Run(c), Run(c, VARIABLE)]])}$\par" for c in characters]
    assert typeset(document(rows, fragment=False)) > 1


def test_an_empty_spec_gives_a_page(typeset):
    assert typeset(algt_logic.loads("Syntax\n======\n").export("latex")) == 1


@pytest.mark.parametrize(
    ("name", "tex"),
    [
        ("T1", "{T}_{1}"),
        ("e''", "{e}''"),
        ("τ₁₂′", r"{\tau}_{12}'"),
        ("T_in", r"{T}_{\textit{in}}"),
        ("body2", r"{\algtvariable{body}}_{2}"),
        ("my_t", r"{\algtvariable{my\texttt{\symbol{95}}t}}"),
        ("_x", r"{\algtvariable{\texttt{\symbol{95}}x}}"),
    ],
)
def test_metavariables(name, tex):
    assert formula([[Run(name, VARIABLE)]]) == tex


def test_a_spec_in_paper_notation_is_typeset_as_written(typeset):
    tex = algt_logic.loads(TUPLES).export("latex")
    assert typeset(tex) <= 2
    shown = re.sub(r"\\algt\w+|\\mbox|\\normalfont|\\ensuremath|\\ |[{} ]", "", tex)
    for written in (
        r">type\rightarrowtype(right-associative)",
        r"sizee^*end",
        r"pattern,\ldots,pattern",
        r"x,y\invar",
        r"E::=\square|Ee|vE|E+e|v+E|E\symbol124e",
        r"wherex\neqy",
        r"env\vdashe:type",
        r"E[(\lambdax:T.e)v]\rightarrowE[!substitute(x,v,e)]",
        r"(\Gamma\vdashe:T)\ldots",
        "note=stop",
        r"(e=v\veee\rightarrowe')\wedge\emptyset\vdashe:S",
    ):
        assert written in shown


def test_a_template_is_text_in_a_proof(typeset, carrier):
    spec = 'Syntax\n===\ne ::= Number\nRelations\n===\n(→) : e (in), e (out) Written as "[_] --%{ _ }$"\n'
    tex = algt_logic.loads(spec + "Rules\n===\n--- [R]\n[a] --%{ a }$\n").prove("→", "1").to_latex()
    assert r"{-}{-}\symbol{37}\symbol{123}" in tex
    assert typeset(tex) == 1
