"""The one rule for where a nonbasic variable rests."""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, AT_ZERO, BASIC

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, GivenReals, Reals
    from formalsimplex.base.basis_status import is_nonbasic


def move_to_finite_bounds(status: Flags, lower: GivenReals, upper: GivenReals) -> None:
    """Keep each nonbasic variable at its bound if that is finite, or else move it to the other, or to zero if free.

    A fixed variable counts as at its lower bound, and a basic one loses any mark of being outside its bounds.
    """
    for v in range(len(status)):
        has_lower, has_upper = lower[v] > -inf, upper[v] < inf
        if not is_nonbasic(status[v]):
            status[v] = BASIC
        elif has_upper and (not has_lower or (status[v] == AT_UPPER and lower[v] < upper[v])):
            status[v] = AT_UPPER
        else:
            status[v] = AT_LOWER if has_lower else AT_ZERO


def load_nonbasic_values(status: Flags, lower: GivenReals, upper: GivenReals, values: Reals) -> None:
    """Each nonbasic variable's bound, and 0 for the others."""
    for v in range(len(status)):
        values[v] = lower[v] if status[v] == AT_LOWER else upper[v] if status[v] == AT_UPPER else 0.0
