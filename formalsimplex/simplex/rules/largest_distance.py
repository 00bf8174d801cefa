"""The largest-distance rule: a variable's weight is the squared norm of its column in the first tableau, or else 1.

From the basis of all logicals that column is the model's own, and on the formal side the model's row. So the merit is
the squared distance to a constraint that is broken. No weight is ever updated: each stays with its variable.

P.-Q. Pan, "A largest-distance pivot rule for the simplex algorithm", European Journal of Operational Research 187
(2008), 393-402.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.base.workspace import spare_reals
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.rules.base import Rule
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau


class LargestDistance(Rule):
    def __init__(self, tableau: WorkingTableau, rows: Axis, columns: Axis) -> None:
        super().__init__(tableau, rows, columns)
        self.row_weight, self.edge = spare_reals(self.rows.size), Vector(self.rows.size)
        self.weighs_columns = True

    def start(self) -> None:
        self.row_weight[:] = 1.0

    def weigh(self, first: int, last: int) -> None:
        for s in range(first, last):
            self.tableau.column(s, 1.0, self.edge)
            norm = self.edge.squared_norm()
            self.weight[s] = norm if norm > 0.0 else 1.0

    def update(self, r: int, s: int, element: float, column: Vector, row: Vector) -> None:
        self.row_weight[r], self.weight[s] = self.weight[s], self.row_weight[r]
