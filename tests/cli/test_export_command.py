"""The `export` command: where it writes, and in which format."""

import pytest

import algt_logic


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.tex", r"\documentclass"), ("a.dot", "digraph"), ("a.SVG", "<svg"), ("a.language", " STFL")],
)
def test_the_suffix_chooses_the_format(cli, tmp_path, name, start):
    assert cli("export", "stfl", "-o", tmp_path / name) == (0, "", "")
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_changes_are_applied(cli, tmp_path):
    changes = tmp_path / "more.language-changes"
    changes.write_text('New Syntax\n===\nunit ::= "()"\n')
    ran = cli("export", "stfl", "-c", changes, "--to", "language")
    assert "unit" in algt_logic.loads(ran.out).forms


def test_the_spec_is_never_overwritten(cli, tmp_path):
    spec, text = tmp_path / "a.language", "Syntax\n===\ne ::= Number\n"
    spec.write_text(text)
    ran = cli("export", spec, "-o", spec)
    assert ran.code == 2 and "export to another file" in ran.err
    assert spec.read_text() == text


def test_only_latex_has_fragments(cli):
    for command in (["export", "stfl", "--to", "dot"], ["prove", "stfl", "1"]):
        ran = cli(*command, "--fragment")
        assert (ran.code, ran.out) == (2, "") and "latex" in ran.err


def test_an_unknown_format_is_refused(stfl):
    with pytest.raises(algt_logic.UsageError, match="cannot export to pdf; expected"):
        stfl.export("pdf")


def test_prolog_is_the_default_and_is_named_after_its_file(cli, tmp_path, stfl):
    assert cli("export", "stfl").out == stfl.export()
    assert cli("export", "stfl", "-o", tmp_path / "mine.pl").code == 0
    text = (tmp_path / "mine.pl").read_text(encoding="utf-8")
    assert ":- module(mine" in text and text == stfl.export(name="mine")
