"""./run and the plunit runner. ./run is tried on a make-believe machine, whose tools only log their calls."""

import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
REAL_TOOLS = ("cp", "dirname", "env", "flock", "mkdir", "readlink", "rm", "touch", "cat", "sleep")

# Each writes to standard output and drains standard input, as real installers do.
MOCKS = {
    "python3": """
        here=${0%/*}
        case "$*" in
            *ensurepip*) [ ! -e "$MACHINE/no-ensurepip" ] ;;
            *janus_swi*) [ -e "$here/janus" ] ;;
            *sysconfig*) echo "$MACHINE" ;;
            *tomllib*) echo janus-swi ;;
            "-m venv "*)
                for venv; do :; done
                echo "venv $3" >>"$MACHINE/log"
                mkdir -p "$venv/bin" && cp "$0" "$venv/bin/python" && touch "$venv/pyvenv.cfg" ;;
            *--editable*)
                echo "pip project" >>"$MACHINE/log"; echo noise; cat; sleep 0.1
                [ ! -e "$MACHINE/offline" ] && cp "$MACHINE/mocks/algt-logic" "$here" ;;
            *" install "*janus-swi)
                echo "pip janus" >>"$MACHINE/log"; echo noise
                [ ! -e "$MACHINE/janus-fails" ] && touch "$here/janus" ;;
        esac
    """,
    "apt-get": """
        echo noise; cat
        [ "$1" = install ] || exit 0
        shift 3
        echo "apt $*" >>"$MACHINE/log"
        case "$*" in
            *swi-prolog*) cp "$MACHINE/mocks/swipl" "$MACHINE/bin" ;;
            *python3-venv*) rm "$MACHINE/no-ensurepip" ;;
        esac
    """,
    "swipl": '[ -e "$MACHINE/new-swipl" ]',
    "id": 'if [ -e "$MACHINE/not-root" ]; then echo 1000; else echo 0; fi',
    "algt-logic": 'printf "%s\\n" "$PWD" "$@"; while read -r line; do echo "$line"; done; exit 3',
}


class Machine:
    def __init__(self, home):
        self.home = home
        self.checkout = home / "a checkout"
        shutil.copytree(ROOT / "scripts", self.checkout / "scripts")
        for name in ("run", "pyproject.toml"):
            shutil.copy(ROOT / name, self.checkout)
        (home / "bin").mkdir()
        (home / "mocks").mkdir()
        for tool in REAL_TOOLS:
            (home / "bin" / tool).symlink_to(shutil.which(tool))
        for name, body in MOCKS.items():
            (home / "mocks" / name).write_text(f"#!/bin/sh\n{body}\n")
            (home / "mocks" / name).chmod(0o755)
            if name != "algt-logic":
                shutil.copy(home / "mocks" / name, home / "bin")

    def set(self, *facts):
        for fact in facts:
            (self.home / fact).touch()

    def remove(self, *tools):
        for tool in tools:
            (self.home / "bin" / tool).unlink()

    def run(self, *arguments, stdin="", script=None):
        return subprocess.run(
            [script or self.checkout / "run", *arguments],
            input=stdin,
            capture_output=True,
            text=True,
            cwd=self.home,
            env={"PATH": str(self.home / "bin"), "MACHINE": str(self.home)},
            timeout=60,
        )

    def take_log(self):
        """What was installed since the last call."""
        log = self.home / "log"
        log.touch()
        lines = log.read_text().splitlines()
        log.unlink()
        return [line.replace(str(self.checkout), "") for line in lines]


@pytest.fixture
def machine(tmp_path):
    if not shutil.which("flock"):
        pytest.skip("the make-believe machine borrows flock")
    return Machine(tmp_path)


FIRST_RUN = ["venv /.venv", "pip project"]


def test_set_up_leaves_arguments_streams_directory_and_exit_code_to_the_command(machine):
    machine.remove("swipl")
    done = machine.run("two words", "*", "", stdin="a term\n")
    assert done.stdout == f"{machine.home}\ntwo words\n*\n\na term\n"
    assert done.returncode == 3
    assert machine.take_log() == ["apt swi-prolog-nox", *FIRST_RUN]
    assert done.stderr.startswith("algt-logic: SWI-Prolog is missing; installing")


def test_a_later_call_starts_no_tool_and_says_nothing(machine):
    machine.run()
    machine.remove(*REAL_TOOLS, "python3", "apt-get", "id")
    done = machine.run()
    assert (done.returncode, done.stderr) == (3, "")


def test_runs_through_a_symbolic_link(machine):
    (machine.home / "link").symlink_to(machine.checkout / "run")
    assert machine.run(script="./link").returncode == 3


def test_first_runs_at_once_install_once(machine):
    with ThreadPoolExecutor() as pool:
        codes = [done.returncode for done in pool.map(machine.run, "abcd")]
    assert codes == [3] * 4
    assert machine.take_log() == FIRST_RUN


def test_a_changed_pyproject_is_installed_again(machine):
    machine.run()
    machine.take_log()
    for stamp in machine.checkout.glob(".venv/*.stamp"):
        os.utime(stamp, (0, 0))
    machine.run()
    machine.run()
    assert machine.take_log() == ["pip project"]


def test_a_copied_checkout_gets_an_environment_of_its_own(machine):
    machine.run()
    machine.take_log()
    copy = shutil.copytree(machine.checkout, machine.home / "copy")
    machine.run(script=copy / "run")
    assert machine.take_log() == ["venv --clear", "pip project"]


def test_a_failed_install_is_reported_and_tried_again(machine):
    machine.set("offline")
    done = machine.run()
    assert (done.returncode, done.stdout) == (5, "")
    assert "pip could not install" in done.stderr
    (machine.home / "offline").unlink()
    assert machine.run().returncode == 3


def test_a_missing_venv_module_is_installed(machine):
    machine.set("no-ensurepip")
    assert machine.run().returncode == 3
    assert machine.take_log() == ["apt python3 python3-venv", *FIRST_RUN]


def test_without_root_the_install_command_is_printed_and_the_command_still_runs(machine):
    machine.set("not-root")
    machine.remove("swipl")
    done = machine.run()
    assert "sudo apt-get install -y --no-install-recommends swi-prolog-nox" in done.stderr
    assert (done.returncode, machine.take_log()) == (3, FIRST_RUN)


def test_janus_and_a_compiler_are_added_for_a_new_swipl(machine):
    machine.set("new-swipl")
    done = machine.run()
    assert machine.take_log() == [*FIRST_RUN, "apt gcc libc6-dev python3-dev", "pip janus"]
    assert done.stdout == f"{machine.home}\n"
    assert "not available" not in done.stderr


def test_a_janus_that_does_not_build_is_tried_once_and_stops_nothing(machine):
    machine.set("new-swipl", "janus-fails")
    first, second = machine.run(), machine.run()
    assert "a swipl child process will serve" in first.stderr
    assert (first.returncode, second.returncode) == (3, 3)
    assert machine.take_log().count("pip janus") == 1


@pytest.mark.parametrize(
    ("tests", "passes"),
    [
        pytest.param("test(a) :- digit(2).", True, id="success"),
        pytest.param("test(a) :- digit(3).", False, id="failure"),
        pytest.param("test(a) :- digit(_).", False, id="choice point"),
        pytest.param("test(a) :- digit(2), var(Alone).", False, id="warning"),
        pytest.param("test(a) :- digit(2).\ntest(b) :- digit(.", False, id="syntax error"),
        pytest.param(":- use_module(absent).\ntest(a) :- digit(2).", False, id="load error"),
        pytest.param("", False, id="no tests"),
    ],
)
def test_plunit_passes_only_a_clean_run(tmp_path, tests, passes):
    (tmp_path / "digits.pl").write_text(":- module(digits, [digit/1]).\ndigit(1).\ndigit(2).\n")
    (tmp_path / "digits.plt").write_text(f":- begin_tests(digits).\n{tests}\n:- end_tests(digits).\n")
    done = subprocess.run(
        [ROOT / "scripts/run-plunit", tmp_path / "digits.plt"], capture_output=True, text=True
    )
    assert (done.returncode == 0) == passes, done.stderr
