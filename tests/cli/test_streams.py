"""Commands whose streams are closed, full or empty, and the places that -o can name."""

import os
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import algt_logic

needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
RESULTS = ["prove stfl 1", "parse stfl 1", "check stfl", "export stfl", "specs", "--version", "prove --help"]


@pytest.fixture
def shell(tmp_path):
    """Runs a line in which `algt` is the command."""

    def call(line):
        script = f'unset PYTHONUNBUFFERED; algt() {{ "$0" -m algt_logic "$@"; }}; {line}'
        ran = subprocess.run(
            ["sh", "-c", script, sys.executable], cwd=tmp_path, capture_output=True, text=True
        )
        return ran.returncode, ran.stdout, ran.stderr

    return call


@pytest.fixture
def dot():
    return algt_logic.load("stfl").export("dot")


@pytest.mark.parametrize("command", RESULTS)
def test_results_that_cannot_be_shown_are_an_error(shell, command):
    assert shell(f"algt {command} >&-") == (2, "", "error: cannot write to standard output: it is closed\n")


@needs_full_device
def test_a_full_disk_is_named_once(shell):
    said = "error: cannot write to standard output: No space left on device\n"
    assert shell("algt prove stfl 1 >/dev/full") == (2, "", said)
    assert shell("algt prove ccs -r → a.0 --no-proof >/dev/full") == (2, "", said)
    assert shell("printf '1\\n2\\n' | algt repl stfl >/dev/full") == (2, "", said)


@pytest.mark.parametrize("command", ["prove stfl --file -", "test stfl --file - --lines", "repl stfl"])
def test_closed_input_is_an_error_where_it_is_needed(shell, command):
    assert shell(f"algt {command} <&-") == (2, "", "error: cannot read standard input: it is closed\n")


@pytest.mark.parametrize("errors", ["2>&-", pytest.param("2>/dev/full", marks=needs_full_device)])
def test_lost_remarks_change_neither_results_nor_codes(carrier, shell, errors):
    assert shell(f"algt query stfl -r :: 1 ?T <&- {errors}") == (0, "?T = Int\n", "")
    assert shell(f"algt prove stfl '1 +' {errors}") == (2, "", "")


def test_a_command_that_needs_no_stream_runs_without_any(shell, dot):
    assert shell("algt export stfl -o a.dot <&- >&- 2>&- && cat a.dot") == (0, dot, "")


@pytest.mark.parametrize("command", [["prove", "stfl", "1"], ["export", "stfl", "-o", "/dev/stdout"]])
def test_a_reader_that_went_away_is_no_fault(command):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        ran = subprocess.run(
            [sys.executable, "-m", "algt_logic", *command], stdout=pipe, stderr=subprocess.PIPE
        )
    assert (ran.returncode, ran.stderr) == (141, b"")


@pytest.mark.parametrize("text", ["", "\n \t\n"])
@pytest.mark.parametrize("command", ["prove stfl", "parse stfl", "apply stfl dom", "trace stfl", "test stfl"])
def test_a_file_without_terms_is_warned_of(cli, tmp_path, command, text):
    (tmp_path / "empty").write_text(text)
    ran = cli(*command.split(), "--file", tmp_path / "empty", "--lines")
    assert f"warning: {tmp_path / 'empty'} has no terms" in ran.err
    assert "passed" not in ran.out if command == "test stfl" else ran[:2] == (0, "")


@pytest.mark.parametrize(
    "rest", ["/dev/stdout >>log", "/dev/stderr 2>>log", "/dev/fd/3 3>>log", "link >>log", "- >>log"]
)
def test_output_to_a_stream_keeps_what_is_there(shell, dot, rest):
    line = f"echo earlier >log; ln -s /dev/stdout link; algt export stfl --to dot -o {rest}; cat log"
    assert shell(line) == (0, f"earlier\n{dot}", "")


def test_output_to_a_stream_moves_its_position(shell, dot):
    line = "{ echo before; algt export stfl --to dot -o /dev/stdout; echo after; } >log; cat log"
    assert shell(line) == (0, f"before\n{dot}after\n", "")


@pytest.mark.parametrize("output", ["-", "/dev/stdout"])
def test_a_bundled_spec_goes_to_a_stream_alone(shell, tmp_path, output):
    code, text, _ = shell(f"algt specs imp -o {output}")
    assert (code, algt_logic.loads(text).title, os.listdir(tmp_path)) == (0, algt_logic.load("imp").title, [])


def test_a_named_pipe_stays_one(cli, tmp_path, dot):
    os.mkfifo(pipe := tmp_path / "pipe.dot")
    with ThreadPoolExecutor() as pool:
        read = pool.submit(pipe.read_text, "utf-8")
        assert cli("export", "stfl", "-o", pipe) == (0, "", "")
    assert (read.result(), pipe.is_fifo()) == (dot, True)


def test_a_link_stays_one_and_its_file_keeps_its_mode(cli, tmp_path, dot):
    link, target = tmp_path / "link.dot", tmp_path / "target"
    link.symlink_to("target")
    assert cli("export", "stfl", "--to", "svg", "-o", link).code == 0
    target.chmod(0o640)
    assert cli("export", "stfl", "-o", link) == (0, "", "")
    assert (link.is_symlink(), target.read_text("utf-8")) == (True, dot)
    assert stat.S_IMODE(target.stat().st_mode) == 0o640


@pytest.mark.parametrize("name", ["loop", "missing/", "missing/a.pl", ".", "old/"])
def test_a_place_that_is_no_file_is_refused(cli, tmp_path, name):
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "old").write_text("mine")
    ran = cli("export", "stfl", "-o", f"{tmp_path}/{name}")
    assert (ran.code, ran.err.startswith("error: cannot write")) == (2, True)
    assert sorted(os.listdir(tmp_path)) == ["loop", "old"]
    assert ((tmp_path / "loop").is_symlink(), (tmp_path / "old").read_text()) == (True, "mine")


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write any file")
def test_a_read_only_file_is_kept(cli, tmp_path):
    (old := tmp_path / "old.pl").write_text("mine")
    old.chmod(0o444)
    assert (cli("export", "stfl", "-o", old).code, old.read_text()) == (2, "mine")


def test_a_write_that_fails_halfway_leaves_the_old_file(shell):
    code, shown, said = shell(
        "echo mine >a.pl; ulimit -f 1; algt export stfl -o a.pl; echo $?; ls -A; cat a.pl"
    )
    assert (code, shown, said) == (0, "2\na.pl\nmine\n", "error: cannot write a.pl: File too large\n")


@pytest.mark.parametrize(
    ("command", "name", "content"),
    [
        ("export stfl", "a.pdf", "Prolog"),
        ("export stfl", "a.language-changes", "Prolog"),
        ("export stfl --to latex", "a.pdf", "LaTeX"),
        ("export stfl --to dot", "a.svg", "Graphviz's dot"),
        ("specs imp", "a.pl", "a spec"),
        ("specs gradual", "a.language", "changes to a spec"),
    ],
)
def test_a_suffix_that_promises_another_format_is_warned_of(cli, tmp_path, command, name, content):
    ran = cli(*command.split(), "-o", tmp_path / name)
    assert (ran.code, ran.err.startswith(f"warning: {tmp_path / name} holds {content},")) == (0, True)


def test_a_name_without_a_suffix_promises_nothing(cli, tmp_path):
    assert cli("export", "stfl", "-o", tmp_path / "rules") == (0, "", "")
