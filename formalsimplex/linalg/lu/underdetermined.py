"""Linear equations that may be too few or dependent, solved for as many unknowns as they determine."""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.model.matrix import Matrix

if not cython.compiled:
    from formalsimplex.base.arrays import Reals
    from formalsimplex.base.workspace import spare_ints
    from formalsimplex.linalg.columns import AllColumns
    from formalsimplex.linalg.lu.factors import Elimination, Factors
    from formalsimplex.linalg.vector import Vector


class Underdetermined:
    """Each column of the matrix is an equation, and each row an unknown.

    The first `rank` of `chosen` are equations that are independent by the margin `min_pivot`. Logicals complete them to
    a basis, and hold the other unknowns at zero. If that basis proves singular after all, `rank` is 0.
    """

    def __init__(self, matrix: Matrix, min_pivot: float) -> None:
        self.factorise(AllColumns(matrix), min_pivot)

    def factorise(self, columns: AllColumns, min_pivot: float) -> None:
        unknowns, equations = columns.rows, columns.columns
        offered, elimination = spare_ints(equations), Elimination(unknowns, equations)
        for e in range(equations):
            offered[e] = e
        elimination.pivots.min_pivot = min_pivot
        elimination.run(columns, offered)
        self.choose(elimination, unknowns, equations)
        self.factors = Factors(unknowns)
        self.factors.elimination.pivots.min_pivot = 0.0
        if not self.factors.factorise(columns, self.chosen):
            self.rank = 0
        self.given, self.found = Vector(unknowns), Vector(unknowns)

    def choose(self, elimination: Elimination, unknowns: int, equations: int) -> None:
        self.chosen, count = spare_ints(unknowns), 0
        for e in range(equations):
            if elimination.pivots.step_of_column[e] >= 0:
                self.chosen[count] = e
                count += 1
        self.rank = count
        for u in range(unknowns):
            if elimination.pivots.step_of_row[u] < 0:
                self.chosen[count] = equations + u
                count += 1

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
