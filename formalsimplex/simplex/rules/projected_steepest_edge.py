"""Projected steepest edge: the length of an edge counts only the variables that were columns at the start.

So every weight starts at exactly 1, for any basis. With the reference variables' part q of the entering column, and
`ratio = T[r, j] / T[r, s]`, a pivot gives (Goldfarb and Reid, 1977)

    weight[j] - 2 ratio (T' q)[j] + ratio ** 2 weight[s].

On the formal tableau this is the dual steepest edge of Forrest and Goldfarb (1992).
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

import numpy as np

from formalsimplex.arrays import flags, reals
from formalsimplex.tolerances import LEAST_WEIGHT

if not cython.compiled:
    from formalsimplex.simplex.rules.base import Rule
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau
    from formalsimplex.tableau.vector import Vector


class ProjectedSteepestEdge(Rule):
    """`row_counts` and `column_counts` are 1 where a reference variable stands."""

    def __init__(self, tableau: WorkingTableau, rows: Axis, columns: Axis) -> None:
        super().__init__(tableau, rows, columns)
        self.row_counts, self.column_counts = flags(rows.size), np.ones(columns.size, np.int8)
        self.projected, self.products = Vector(rows.size), reals(columns.size)

    def start(self) -> None:
        self.row_counts[:] = 0
        self.column_counts[:] = 1
        self.weight[:] = 1.0

    def project(self, s: int, column: Vector) -> float:
        """Keep the reference variables' part of column s, and return its weight."""
        projected, count = self.projected, 0
        for k in range(column.count):
            i = column.index[k]
            projected.index[count], projected.value[count] = i, column.value[k]
            count += 1 if self.row_counts[i] else 0
        projected.count = count
        return float(self.column_counts[s]) + projected.squared_norm()

    def update(self, r: int, s: int, element: float, column: Vector, row: Vector) -> None:
        entering, inverse, counts = self.project(s, column), 1.0 / element, float(self.column_counts[s])
        least_weight = LEAST_WEIGHT
        self.tableau.transposed_times_at(self.projected, 1.0, row, self.products)
        for k in range(row.count):
            j, ratio = row.index[k], row.value[k] * inverse
            weight = self.weight[j] + ratio * (ratio * entering - 2.0 * self.products[k])
            # Round-off must not take a weight below the two terms of it that are known.
            self.weight[j] = max(weight, self.column_counts[j] + counts * ratio * ratio, least_weight)
        self.weight[s] = max(entering * inverse * inverse, least_weight)
        self.exchange(r, s)

    def exchange(self, r: int, s: int) -> None:
        self.row_counts[r], self.column_counts[s] = self.column_counts[s], self.row_counts[r]
