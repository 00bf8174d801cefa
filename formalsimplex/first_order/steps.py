"""The steps of the first-order method: two products with the matrix, and a pass over its columns and over its rows."""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

if not cython.compiled:
    from formalsimplex.base.arrays import Reals
    from formalsimplex.first_order.sliced_matrix import SlicedMatrix


class Lines:
    """The columns with their values x, or the rows with their duals y. Each line has a step length of its own.

    A plain step leads from `point` to `trial`, and as far again to `reflected`. The next point lies between that and
    the `anchor`, where the lines have started.
    """

    def __init__(self, matrix: SlicedMatrix, anchor: Reals, step: Reals, lower: Reals, upper: Reals) -> None:
        self.matrix, self.size, self.step, self.lower, self.upper = matrix, len(anchor), step, lower, upper
        self.anchor = anchor
        self.point, self.trial, self.reflected = np.array(anchor), np.array(anchor), np.array(anchor)

    def primal_step(self, cost: Reals) -> None:
        for j in range(self.size):
            # x+ = the median of lower, x - step (c - A'y), and upper
            free = self.point[j] - self.step[j] * (cost[j] - self.matrix.product[j])
            self.trial[j] = min(max(free, self.lower[j]), self.upper[j])

    def dual_step(self) -> None:
        for i in range(self.size):
            # y+ = the median of y + step (lower - A x), 0, and y + step (upper - A x)
            at_lower = self.point[i] + self.step[i] * (self.lower[i] - self.matrix.product[i])
            at_upper = self.point[i] + self.step[i] * (self.upper[i] - self.matrix.product[i])
            self.trial[i] = min(max(0.0, at_lower), at_upper)

    def reflect(self, anchor_share: float) -> None:
        for k in range(self.size):
            self.reflected[k] = reflected = 2.0 * self.trial[k] - self.point[k]
            self.point[k] = reflected + anchor_share * (self.anchor[k] - reflected)


def take_steps(columns: Lines, rows: Lines, cost: Reals, done: int, count: int) -> None:
    """Take `count` steps, after the `done` that have been taken from the anchor."""
    with cython.nogil:
        for k in range(done, done + count):
            anchor_share = 1.0 / (k + 2.0)
            columns.matrix.multiply(rows.point)
            columns.primal_step(cost)
            columns.reflect(anchor_share)
            rows.matrix.multiply(columns.reflected)
            rows.dual_step()
            rows.reflect(anchor_share)
