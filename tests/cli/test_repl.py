"""The REPL: from a pipe, and in a real terminal."""

import io
import sys

import pexpect
import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document
from terminal import spawn

from algt_logic.cli.repl_prompt import LineCompleter
from algt_logic.search.workbench import Workbench
from algt_logic.support.source import Source

SPEC = """\
 Syntax
========
n ::= Number
t ::= "λ" t | t "→" n | "loop" n | n

 Relations
===========
(⇓) : t (in), n (out)    Pronounced as "gives"

 Rules
=======
 k:n
------- [Next]
 k ⇓ !plus(k, 1000)

 "loop" !plus(k, 1) ⇓ r
------- [Loop]
 "loop" k ⇓ r
"""
# prompt_toolkit turns on bracketed paste each time that it starts to read a line.
READY = "\x1b[?2004h"


@pytest.fixture
def piped(cli, monkeypatch):
    def call(*lines, spec="stfl.language"):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("\n".join(lines).encode())))
        return cli("repl", spec)

    return call


@pytest.fixture
def terminal(carrier, tmp_path):
    (tmp_path / "toy.language").write_text(SPEC, encoding="utf-8")
    children = []

    def start():
        children.append(spawn(tmp_path, "algt-logic", "repl", "toy.language"))
        children[-1].expect_exact(READY)
        return children[-1]

    yield start
    for child in children:
        child.close(force=True)


def enter(child, keys, *expected):
    child.send(keys)
    for text in (*expected, READY):
        child.expect_exact(text)


@pytest.mark.parametrize(
    ("line", "code", "said"),
    [
        (r"(\x:Int. x+1) 41", 0, "→* 42"),
        ("1 + 2 -r ->* --no-proof", 0, "1 + 2 →* 3"),
        ("prove -r 'has type' True", 0, "True :: Bool"),
        ("prove -r |- b : Bool, {} ;; b --no-proof", 0, "b : Bool, {} ⊢ b, Bool"),
        ("prove -r :: -- -1 + True", 1, "TAdd needs the output of ⊢ for `True`"),
        ("query -r :: True ;; ?T", 0, "?T = Bool"),
        ("trace 1 + 2 --format=json", 0, '"normal-form"'),
        ("apply dom Bool -> Int", 0, "Bool"),
        ("parse Int --as type", 0, '"Int"'),
        ("check", 0, "0 errors"),
        ("list", 0, "(⊢) : env (in), e (in), type (out)   |-   types"),
        ("help", 0, "Ctrl-C stops a search"),
        ("help trace", 0, "--max-steps"),
        ("help trac", 2, "did you mean trace?"),
        ("1 +", 2, "[syntax]"),
        ("prove -r", 2, "expected one argument"),
        ("apply", 2, "FUNCTION"),
        ("prove -c more 1", 2, "changes are applied at the start"),
    ],
)
def test_lines(piped, line, code, said):
    ran = piped(line)
    assert ran.code == code
    assert said in ran.out + ran.err


def test_list_names_the_subsets_that_a_declaration_does(piped):
    assert "(→*) : e (in), v (out)" in piped("list", spec="records").out


def test_an_error_does_not_end_it_but_quit_does(piped):
    ran = piped("1 +", "", "apply dom Bool -> Int", "quit", "apply cod Bool -> Int")
    assert (ran.code, ran.out) == (2, "Bool\n")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("tr", ["trace"]),
        ("help qu", ["query", "quit"]),
        ("prove -r ->", ["→", "→*"]),
        ("1 -r has", ["::"]),
        ("apply ", ["lookup", "dom", "cod"]),
        ("trace --function d", ["dom"]),
        ("parse 1 --as ty", ["typeAtom", "type"]),
        ("query -r :: ?{x:va", ["var", "value"]),
        ("test -p Pro", ["Progress"]),
        ("trace --al", ["--all"]),
        ("prove --explain a", ["all"]),
        ("If (Tr", ["True"]),
    ],
)
def test_completion(line, expected):
    completer = LineCompleter(lambda: Workbench.open("stfl.language"))
    assert [found.text for found in completer.get_completions(Document(line), CompleteEvent())] == expected


@pytest.mark.parametrize(("line", "symbol", "start"), [("\\lambda", "λ", -7), ("prove 1 ->", "→", -2)])
def test_keywords_complete_from_ascii(line, symbol, start):
    completer = LineCompleter(lambda: Workbench([Source("toy", SPEC)]))
    (found,) = completer.get_completions(Document(line), CompleteEvent())
    assert (found.text, found.start_position) == (symbol, start)


def test_ctrl_c_stops_a_search_and_not_the_repl(terminal):
    child = terminal()
    child.send("loop 0\r")
    child.expect_exact("searching")
    enter(child, "\x03", "interrupted")
    enter(child, "half a line\x03")
    enter(child, "1\r", "1 ⇓ 1001")
    child.sendeof()
    child.expect(pexpect.EOF)
    assert child.wait() == 0


def test_tab_completes_and_history_outlives_the_repl(terminal):
    child = terminal()
    child.send("prove 5 -r giv\t")
    child.expect_exact("⇓")
    enter(child, "\r", "5 ⇓ 1005")
    child.send("quit\r")
    child.expect(pexpect.EOF)
    child = terminal()
    child.send("\x1b[A\x1b[A")
    child.expect_exact("5 -r ⇓")
    enter(child, "\r", "5 ⇓ 1005")


def test_a_changed_spec_is_reloaded_unless_it_has_errors(terminal, tmp_path):
    child, path = terminal(), tmp_path / "toy.language"
    path.write_text(SPEC.replace("1000", "2000"), encoding="utf-8")
    enter(child, "1\r", "reloaded toy.language", "1 ⇓ 2001")
    path.write_text(SPEC.replace("k:n", "k:nat"), encoding="utf-8")
    enter(child, "2\r", "[unknown-form]", "last good version", "2 ⇓ 2002")
    path.unlink()
    enter(child, "3\r", "last good version", "3 ⇓ 2003")
    path.write_text(SPEC, encoding="utf-8")
    enter(child, "4\r", "reloaded toy.language", "4 ⇓ 1004")
