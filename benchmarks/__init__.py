"""Benchmarks of algt-logic against its peers: `python -m benchmarks --help`."""

from pathlib import Path

HERE = Path(__file__).resolve().parent


class BenchmarkError(Exception):
    """A contestant crashed or answered wrongly, or an input is unusable, so no figure can be trusted."""
