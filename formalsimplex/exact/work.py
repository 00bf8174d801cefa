"""Work in exact arithmetic, counted from the operands' lengths so that no clock and no library can change the count.

A unit is about a microsecond with Python's own integers.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf

POLL_WORK = 2000.0  # Between two polls.


class OutOfWork(Exception):
    """Fractions have used up the work that they were given."""


class WorkMeter:
    """Counts work, and raises OutOfWork past the limit. `poll` is called regularly, and may raise to stop."""

    def __init__(self, poll: Callable[[], None], limit: float = inf) -> None:
        self.spent = 0.0
        self._poll, self._limit, self._next_poll = poll, limit, 0.0

    def spend(self, units: float) -> None:
        self.spent += units
        if self.spent >= self._next_poll:
            if self.spent > self._limit:
                raise OutOfWork
            self._next_poll = min(self.spent + POLL_WORK, self._limit)
            self._poll()


def product_work(bits: float, other_bits: float) -> float:
    """Return the work of multiplying integers of these lengths, and adding the product to a sum."""
    return 0.15 + (bits + other_bits) / 8e3 + bits * other_bits / 7e5


def gcd_work(bits: float) -> float:
    """Return the work of bringing a fraction with terms of this length to its lowest terms."""
    return 0.4 + bits / 200 + bits * bits / 6e5
