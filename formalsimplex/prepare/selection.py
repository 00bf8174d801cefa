"""Passes over the columns of a matrix that pick some of them: for a first basis, and for sifting."""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

import numpy as np

from formalsimplex.base.basis_status import AT_LOWER, BASIC
from formalsimplex.base.tolerances import CRASH_PIVOT_SHARE
from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from math import sqrt

    from formalsimplex.base.arrays import Flags, Ints, Reals
    from formalsimplex.base.workspace import spare_reals, zero_flags, zero_reals


class Columns:
    def __init__(self, matrix: Matrix) -> None:
        self.rows, self.columns = matrix.shape
        self.start, self.row, self.value = matrix.start, matrix.row, matrix.value

    def crash(self, candidates: Ints, is_open: Flags, statuses: Flags) -> None:
        """Make each candidate basic in place of the logical of an open row, where it has a large entry in one.

        A chosen column closes every row that it touches, so the basis is triangular and cannot be singular.
        """
        for place in range(len(candidates)):
            j = candidates[place]
            largest, pivot, pivot_row = 0.0, 0.0, -1
            for k in range(self.start[j], self.start[j + 1]):
                largest = max(largest, abs(self.value[k]))
                if is_open[self.row[k]] and abs(self.value[k]) > pivot:
                    pivot, pivot_row = abs(self.value[k]), self.row[k]
            if pivot_row >= 0 and pivot >= CRASH_PIVOT_SHARE * largest:
                statuses[j], statuses[self.columns + pivot_row] = BASIC, AT_LOWER
                for k in range(self.start[j], self.start[j + 1]):
                    is_open[self.row[k]] = 0

    def logical_violations(self, cost: Reals, lower: Reals, upper: Reals) -> tuple[float, float]:
        """How far the basis of all logicals is from being feasible for the primal side, and for the formal one."""
        activity, for_primal, for_formal = zero_reals(self.rows), 0.0, 0.0
        for j in range(self.columns):
            value = lower[j] if lower[j] > -inf else upper[j] if upper[j] < inf else 0.0
            for k in range(self.start[j], self.start[j + 1] if value != 0.0 else 0):
                activity[self.row[k]] += self.value[k] * value
            if abs(lower[j] if cost[j] > 0.0 else upper[j]) == inf:
                for_formal = max(for_formal, abs(cost[j]))
        for i in range(self.rows):
            for_primal = max(for_primal, lower[self.columns + i] - activity[i], activity[i] - upper[self.columns + i])
        return for_primal, for_formal

    def equilibration(self, passes: int) -> Reals:
        """Each variable's unit, a power of two, such that every row's and column's largest entry is near 1 (Ruiz)."""
        units, largest = np.ones(self.columns + self.rows), zero_reals(self.rows)
        unit = units
        for _ in range(passes):
            for j in range(self.columns):
                own = 0.0
                for k in range(self.start[j], self.start[j + 1]):
                    size = abs(self.value[k]) * unit[j] / unit[self.columns + self.row[k]]
                    own, largest[self.row[k]] = max(own, size), max(largest[self.row[k]], size)
                unit[j] /= sqrt(own) if own > 0.0 else 1.0
            for i in range(self.rows):
                unit[self.columns + i] *= sqrt(largest[i]) if largest[i] > 0.0 else 1.0
                largest[i] = 0.0
        with np.errstate(all="ignore"):  # A unit may have overflowed.
            return np.asarray(np.exp2(np.log2(units).round()))

    def times_multipliers(self, y: Reals) -> Reals:
        """`A' y`."""
        products = spare_reals(self.columns)
        for j in range(self.columns):
            total = 0.0
            for k in range(self.start[j], self.start[j + 1]):
                total += self.value[k] * y[self.row[k]]
            products[j] = total
        return products

    def best_of_each_row(self, score: Reals, count: int) -> Flags:
        """Mark the `count` columns of least finite score in each row."""
        best, kept = np.full(self.rows * count, np.inf), np.full(self.rows * count, self.columns, np.int32)
        for j in range(self.columns):
            for k in range(self.start[j], self.start[j + 1] if score[j] < inf else 0):
                first = self.row[k] * count
                place = first + count - 1
                if score[j] < best[place]:
                    while place > first and score[j] < best[place - 1]:
                        best[place], kept[place] = best[place - 1], kept[place - 1]
                        place -= 1
                    best[place], kept[place] = score[j], j
        marks = zero_flags(self.columns + 1)
        for place in range(len(kept)):
            marks[kept[place]] = 1
        return marks[: self.columns]
