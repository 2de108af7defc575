"""`--` ends the options, wherever they stand."""

import io

import pytest
from languages import spec

MINUS = spec('e ::= "-" e | "-" | Name', "(--) : e (in), e (out)", ['"-" a -- a'], "f : e -> e\nf(a) = a")


@pytest.fixture(autouse=True)
def minus(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("minus", "-m"):
        (tmp_path / name).write_text(MINUS)


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("parse minus --as e --format json -- -x", '"tokens": ["-", "x"]'),
        ("parse --format json minus --as e -- --help", '"tokens": ["-", "-", "help"]'),
        ("parse --format json -- -m --", '"tokens": ["-", "-"]'),
        ("-- apply minus f -x", "-x"),
        ("apply minus --timeout 60 f --explain none -- -x", "-x"),
        ("apply minus --timeout 60 -- f -x", "-x"),
        ("prove minus --relation=-- --no-proof -- -x", "-x--x"),
        ("query minus --relation=-- -- -x ?y", "?y=x"),
        ("trace minus --max-steps 5 -- -x", "after 1 step"),
        ("check --format text -- -m", "0 errors"),
        ("export --to language -- -m", "Syntax"),
        ("specs -o - -- imp", "Syntax"),
        ("completion -- bash", "complete"),
    ],
)
def test_the_words_after_it_are_taken_as_they_are(cli, line, shown):
    ran = cli(*line.split())
    assert (ran.code, shown.replace(" ", "") in ran.out.replace(" ", "")) == (0, True)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("parse minus --as -- e x", "argument --as: expected one argument"),
        ("check minus -- --strict", "unrecognized arguments: --strict\n"),
        ("parse minus -x", "-x; put -- before a term"),
        ("parse minus x --formt json", "did you mean --format?"),
    ],
)
def test_a_misplaced_word_is_refused(cli, line, said):
    ran = cli(*line.split())
    assert (ran.code, said in ran.err) == (2, True)


def test_in_the_repl(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"parse --format json -- --\n")))
    assert '"tokens": ["-", "-"]' in cli("repl", "--", "-m").out
