"""Linear equations that may be too few or dependent, solved for as many unknowns as they determine."""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import CAREFUL_MARKOWITZ_THRESHOLD
from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import Ints, Reals
    from formalsimplex.base.workspace import spare_ints
    from formalsimplex.linalg.columns import AllColumns
    from formalsimplex.linalg.lu.factors import Elimination, Factors
    from formalsimplex.linalg.lu.storage import Pivots
    from formalsimplex.linalg.vector import Vector


class Underdetermined:
    """Each column of the matrix is an equation, and each row an unknown.

    The first `rank` of `chosen` are equations that are independent by the margin `min_pivot`. Logicals complete them to
    a basis, and hold the other unknowns at zero. If that basis proves singular after all, `rank` is 0.
    """

    def __init__(self, matrix: Matrix, min_pivot: float) -> None:
        offered = np.arange(matrix.shape[1], dtype=np.int32)
        if matrix.shape[1] >= matrix.shape[0]:
            by_unknowns = AllColumns(matrix.transposed())
            offered = _with_a_pivot(_eliminated(by_unknowns, offered[: matrix.shape[0]], min_pivot).step_of_row)
        self.factorise(AllColumns(matrix), offered, min_pivot)

    def factorise(self, columns: AllColumns, offered: Ints, min_pivot: float) -> None:
        pivots, self.chosen, count = _eliminated(columns, offered, min_pivot), spare_ints(columns.rows), 0
        for k in range(len(offered)):
            if pivots.step_of_column[k] >= 0:
                self.chosen[count] = offered[k]
                count += 1
        self.rank = count
        for u in range(columns.rows):
            if pivots.step_of_row[u] < 0:
                self.chosen[count] = columns.columns + u
                count += 1
        self.factors, self.given, self.found = Factors(columns.rows), Vector(columns.rows), Vector(columns.rows)
        self.factors.elimination.pivots.min_pivot = 0.0
        self.factors.prefer_accuracy()
        if not self.factors.factorise(columns, self.chosen):
            self.rank = 0

    def solve(self, sides: Reals, out: Reals) -> float:
        """Solve for a right-hand side of each chosen equation, and return the largest unknown, or inf on a failure."""
        scale, largest = 0.0, 0.0
        for k in range(self.rank):
            scale = max(scale, abs(sides[k]))
        if not 0.0 < scale < inf:
            return scale
        self.given.clear()
        for k in range(self.rank):  # The factors drop what is negligible beside 1.
            self.given.append(k, sides[k] / scale)
        self.factors.btran(self.given, 1.0, self.found, 1.0, False)
        out[:] = 0.0
        for k in range(self.found.count):
            value = out[self.found.index[k]] = scale * self.found.value[k]
            largest = max(largest, abs(value)) if abs(value) < inf else inf
        return largest


def _eliminated(columns: AllColumns, offered: Ints, min_pivot: float) -> Pivots:
    elimination = Elimination(columns.rows, len(offered))
    elimination.pivots.min_pivot, elimination.markowitz.threshold = min_pivot, CAREFUL_MARKOWITZ_THRESHOLD
    elimination.run(columns, offered)
    return elimination.pivots


def _with_a_pivot(steps: Ints) -> Ints:
    return np.flatnonzero(np.asarray(steps) >= 0).astype(np.int32)
