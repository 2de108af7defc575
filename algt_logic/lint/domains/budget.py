"""Bounds an analysis by counting its steps, so that its findings are the same on every machine."""

from __future__ import annotations


class OverBudgetError(Exception):
    """The analysis gives up. It never leaves this package: its catcher claims nothing more."""


class Budget:
    def __init__(self, steps: int) -> None:
        self.left = steps

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < 0:
            raise OverBudgetError
