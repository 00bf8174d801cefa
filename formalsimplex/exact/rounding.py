"""From fractions to floats."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction


def as_float(number: Fraction | float) -> float:
    """The nearest float, which for a huge fraction is infinite."""
    try:
        return float(number) + 0.0
    except OverflowError:
        return inf if number > 0 else -inf
