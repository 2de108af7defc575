"""The wheel holds all that the program needs. .ci/check-install tries it with real dependencies too."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from algt_logic._version import __version__

ROOT = Path(__file__).resolve().parents[2]


def succeed(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built by way of the source distribution, so that a file missing from either shows."""
    folder = tmp_path_factory.mktemp("dist")
    succeed(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return folder / f"algt_logic-{__version__}-py3-none-any.whl"


@pytest.fixture(scope="module")
def site(wheel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    succeed(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", folder, wheel)
    return folder


def away_from_checkout(site, home, *command):
    environment = {**os.environ, "PYTHONPATH": str(site), "XDG_CACHE_HOME": str(home)}
    return succeed(*command, cwd=home, env=environment)


def shipped(folder):
    files = (path for path in (ROOT / folder).rglob("*") if path.is_file())
    return {
        path.relative_to(ROOT).as_posix() for path in files if path.suffix not in (".pyc", ".plt", ".qlf")
    }


def test_the_wheel_holds_the_package_the_runtime_and_the_specs_and_no_more(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info/" not in name}
    beside = {f"algt_logic/{name}" for name in shipped("prolog") | shipped("specs")}
    assert names == shipped("algt_logic") | beside


def test_the_installed_command_proves_with_a_bundled_spec(site, tmp_path):
    origin = away_from_checkout(
        site, tmp_path, sys.executable, "-c", "import algt_logic as a; print(a.__file__)"
    )
    assert origin.startswith(str(site))
    goal = ("stfl.language", r"(\x:Int. x+1) 41", "--relation=→*")
    answer = away_from_checkout(site, tmp_path, site / "bin/algt-logic", "prove", *goal, "--format=json")
    assert json.loads(answer)["outputs"] == ["42"]


def test_the_package_runs_as_a_module(site, tmp_path):
    assert __version__ in away_from_checkout(site, tmp_path, sys.executable, "-m", "algt_logic", "--version")


def test_pygments_finds_the_lexer(site, tmp_path):
    script = "from pygments.plugin import find_plugin_lexers as find; print(*(c.__name__ for c in find()))"
    assert "LanguageLexer" in away_from_checkout(site, tmp_path, sys.executable, "-c", script).split()
