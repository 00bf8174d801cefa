"""Counts of the kinds of iteration, for a race. A solve that is given no tally pays nothing for them."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.base.tolerances import FEASIBILITY

if not cython.compiled:
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.staircase import Axis, Staircases


class Tally:
    """What all the sides of one solve have done. An iteration may be of several kinds.

    It is `flipping` if a nonbasic variable goes to its other bound. `rule_seconds` is the processor time that was spent
    in calls to a user's rule.
    """

    def __init__(self) -> None:
        self.phase_1 = self.degenerate = self.flipping = 0
        self.rule_seconds = 0.0

    def note_pivot(self, rows: Axis, columns: Axis, r: int, side: int, row: Vector, sign: float) -> None:
        """Count the pivot as degenerate if row r, which is `sign * row`, is already at its end on this `side`.

        A perturbation gives every step some length, so this is judged by the true costs and bounds. The rows' values
        are `-T levels`, so the true value is the working one plus the row times the shifts of the columns' levels.
        """
        value = rows.value[r]
        for k in range(row.count):
            value += sign * row.value[k] * self.shift_of(rows.stairs, columns.variable[row.index[k]])
        v = rows.variable[r]
        end = rows.stairs.true_cost[v]
        if rows.is_basic:
            end = rows.stairs.true_lower[v] if rows.stairs.status[v] + side == AT_LOWER else rows.stairs.true_upper[v]
        self.degenerate += 1 if abs(value - end) <= FEASIBILITY * (1.0 + abs(end)) else 0

    def shift_of(self, stairs: Staircases, v: int) -> float:
        """How far a column's working level is from its true one."""
        if stairs.status[v] == AT_LOWER:
            return float(stairs.lower[v] - stairs.true_lower[v])
        if stairs.status[v] == AT_UPPER:
            return float(stairs.upper[v] - stairs.true_upper[v])
        return float(stairs.cost[v] - stairs.true_cost[v]) if stairs.status[v] == BASIC else 0.0
