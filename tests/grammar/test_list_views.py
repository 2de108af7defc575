"""Grammars with lists and levels as users meet them: their errors and warnings, and a list as one node."""

from __future__ import annotations

import json
from pathlib import Path

import pytest
from front_end import diagnose, load, section
from grammars import CLASSES, PROCESSES, TERMS

import algt_logic
from algt_logic.cli.main import run
from algt_logic.lint.check import static_diagnostics
from algt_logic.render.highlighting import Highlighter
from algt_logic.render.notation import Notation
from algt_logic.render.svg.lattice import lattice_dot
from algt_logic.search.workbench import Workbench
from algt_logic.support.source import Source


def paper(forms: str) -> str:
    return section("Syntax", forms) + section("Metavariables")


@pytest.fixture
def spec(tmp_path: Path) -> str:
    path = tmp_path / "terms.language"
    styles = section("Syntax Style", 'e.2 -> "keyword"', 'e.2.field.var -> "type"')
    path.write_text(paper(TERMS) + styles, encoding="utf-8")
    return str(path)


@pytest.mark.parametrize(
    ("forms", "code", "place", "message"),
    [
        ('l ::= "[" m* "]" \n m ::= Number?', "syntax", "m*", "m may be empty, so a text does not tell"),
        ('l ::= "[" m? "]" \n m ::= "a" | ""', "syntax", "m?", "write m alone"),
        ('l ::= "[" ParO* "]"', "syntax", "ParO*", "ParO leaves no tree"),
        ('l ::= "[" {Numbr ","}* "]"', "unknown-form", "Numbr", "did you mean Number?"),
        ('l ::= "[" l+ "]"', "empty-form", "l", "l has no finite term"),
        ("l ::= l+", "empty-form", "l", "l has no finite term"),
        ('l ::= Number* | "a" | "b"', "dead-choice", '"a"', "Number* always matches"),
        ("l ::= Number* Number", "dead-choice", "Number* Number", "write Number+ for both"),
        ('l ::= {Name ","}+ "," Name', "dead-choice", '{Name ","}+ "," Name', "takes every Name"),
        ('e ::= Name > Name ":=" e', "dead-choice", 'Name ":=" e', "move Name after it, as an atom may"),
        ('e ::= Name > e "!" > e "!" e', "dead-choice", 'e "!" e', 'move it before e "!"'),
        ("e ::= Name > Number", "syntax", "e", "the levels of e order nothing"),
        ('e ::= Name > t "+" t \n t ::= e', "syntax", 't "+" t', "write that for t"),
        (
            'e ::= Name > e "//" e\nComments\n========\n"//"',
            "dead-choice",
            'e "//" e',
            '"//" starts a comment',
        ),
    ],
)
def test_one_error(forms: str, code: str, place: str, message: str) -> None:
    (found,) = diagnose(paper(forms))
    assert (found.severity, found.code, found.span.text) == ("error", code, place)
    assert message in found.message


@pytest.mark.parametrize(
    "forms", [TERMS, CLASSES, PROCESSES, 'e ::= Number > e "+" e > e "*" e > Name ":=" e | Name']
)
def test_no_warning(forms: str) -> None:
    assert list(static_diagnostics(load(paper(forms)))) == []


def test_check_finds_a_dead_atom_among_levels() -> None:
    (found,) = static_diagnostics(load(paper('e ::= Identifier | "true" > e "+" e')))
    assert (found.code, found.span.text) == ("dead-choice", '"true"')


def test_a_signature_alone_may_mention_upper_name() -> None:
    assert "UpperName" in load(section("Relations", "(ok) : UpperName (in)")).grammar.builtins


def test_parse_shows_a_list_as_one_node(spec: str, capsys: pytest.CaptureFixture[str]) -> None:
    run(["parse", spec, "{a = 1, b = {}}"])
    lines = capsys.readouterr().out.splitlines()
    assert [line for line in lines if "element" in line] == [
        '  {field ","}*  2 elements',
        '        {field ","}*  0 elements',
    ]
    run(["parse", spec, "--format=json", "--as=env", "a : A, b : B"])
    record = json.loads(capsys.readouterr().out)
    assert record["tokens"] == ["a", ":", "A", ",", "b", ":", "B"]
    assert record["tree"][0] == {"form": '{entry ","}*', "choice": 0, "parts": [1, ",", 2]}


def test_the_api_shows_a_list_as_one_node(spec: str) -> None:
    language = algt_logic.load(spec)
    (fields,) = language.parse("{a = 1, b = 2, c = 3}", "e").children
    assert list(map(str, fields.children)) == ["a = 1", "b = 2", "c = 3"]
    assert "".join(fields.tokens) == "a=1,b=2,c=3"
    assert fields.to_svg().count("}*") == 1
    assert language.forms == ("e", "var", "field", "type", "env", "entry")


def test_a_query_fills_the_rest_of_a_list(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    path = tmp_path / "same.language"
    forms = section("Syntax", 'l ::= {Number ","}+') + section("Metavariables", "k : l")
    rules = section("Relations", "(~) : l (in), l (out)") + section("Rules", "----- [Same]", "k ~ k")
    path.write_text(forms + rules, encoding="utf-8")
    run(["query", str(path), "-r", "~", "?n, ?rest ...", "1, 2, 3"])
    assert "?rest = 2, 3" in capsys.readouterr().out


def test_a_list_is_no_step_of_a_style(spec: str) -> None:
    bench = Workbench.open(spec)
    runs = Highlighter(Notation(bench)).term(bench.parser.parse(Source("term", "{a = 1, b = 2}"), "e"), "e")
    assert {run.text.strip(): run.style for run in runs if run.style} == {
        **dict.fromkeys("{,}", "keyword"),
        **dict.fromkeys("ab", "type"),
    }


def test_the_lattice_has_only_the_lists_that_are_subtypes() -> None:
    dot = lattice_dot(load(paper(TERMS)).grammar)
    assert ("{entry" in dot, "{field" in dot, "entry*" in dot) == (True, False, False)
