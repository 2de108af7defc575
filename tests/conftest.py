"""Runs each test that asks for `carrier` once for every available way to reach SWI-Prolog."""

import importlib.util
import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import algt_logic
from algt_logic.cli.main import run

FORCED = os.environ.get("ALGT_LOGIC_ENGINE")
CARRIERS = [FORCED] if FORCED else ["process", *(["janus"] if importlib.util.find_spec("janus_swi") else [])]

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


class Ran(NamedTuple):
    code: int
    out: str
    err: str


def pytest_report_header():
    return f"carriers: {', '.join(CARRIERS)}"


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ALGT_LOGIC_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("ALGT_LOGIC_DEBUG", "1")
        patch.delenv("COLUMNS", raising=False)
        yield


@pytest.fixture(params=CARRIERS)
def carrier(request, monkeypatch):
    monkeypatch.setenv("ALGT_LOGIC_ENGINE", request.param)
    return request.param


@pytest.fixture
def stfl(carrier):
    return algt_logic.load("stfl.language")


@pytest.fixture
def cli(carrier, capsys):
    """Runs a command line in this process."""

    def call(*arguments):
        code = run([str(argument) for argument in arguments])
        return Ran(code, *capsys.readouterr())

    return call
