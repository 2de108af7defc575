"""Runs the examples of each page, in order, in an empty folder.

A `console` block holds commands after `$ ` and their output, in which a line `...` stands for any lines.
A `pycon` block is a doctest. A block marked `file=NAME` is saved under that name for the later ones,
and one marked `append=NAME` is added to that file.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```([\w-]+)(?: (file|append)=(\S+))?\n(.*?)^```$", re.MULTILINE | re.DOTALL)
RUN = [page for page in PAGES if re.search(r"^```(console|pycon)", page.read_text("utf-8"), re.MULTILINE)]


def sessions(block):
    for part in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, output = part.partition("\n")
        yield command, output


def save(path, how, block):
    before = path.read_text("utf-8") + "\n" if how == "append" else ""
    path.write_text(before + block, encoding="utf-8")


def run_in_shell(command):
    program = f'algt-logic() {{ "{sys.executable}" -m algt_logic "$@"; }}'
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-c", f"{program}\n{command.replace('./run ', 'algt-logic ')}"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        env={**os.environ, "PATH": path, "PYTHONPATH": str(ROOT), "COLUMNS": "100"},
        timeout=300,
        check=False,
    )
    return done.stdout


def matches(expected, actual):
    lines = [line.rstrip() for line in expected.strip("\n").splitlines()]
    pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line) + r" *\n" for line in lines)
    return re.fullmatch(pattern, actual.strip("\n") + "\n" if actual.strip() else "")


@pytest.mark.parametrize("page", RUN, ids=lambda page: page.name)
def test_examples(page, carrier, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, how, name, block in BLOCK.findall(page.read_text("utf-8")):
        if name:
            save(tmp_path / name, how, block)
        elif kind == "console":
            for command, expected in sessions(block):
                actual = run_in_shell(command)
                assert matches(expected, actual), f"$ {command}\n{actual}"
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False).failed
            names = test.globs


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    file, _, anchor = link.partition("#")
    target = page.parent / file if file else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text("utf-8")))
    links = re.findall(r"\]\((?!https?:)([^)]+)", prose)
    assert [link for link in links if not leads_somewhere(page, link)] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
