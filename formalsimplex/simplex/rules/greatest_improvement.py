"""The rule of greatest improvement: the column whose step to its first breakpoint gains most.

Ties, as when every step is 0, go to the greater gain. Each choice costs a solve for every eligible column.

R. G. Jeroslow, "The simplex algorithm with the pivot rule of maximizing criterion improvement", Discrete Mathematics 4
(1973), 367-377.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import MERIT_TIE

if not cython.compiled:
    from formalsimplex.base.workspace import spare_ints, spare_reals
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.rules.base import Rule
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau


class GreatestImprovement(Rule):
    def __init__(self, tableau: WorkingTableau, rows: Axis, columns: Axis) -> None:
        super().__init__(tableau, rows, columns)
        self.improvement, self.best = spare_reals(self.columns.size), spare_ints(self.columns.size)
        self.edge = Vector(self.rows.size)

    def choose(self) -> int:
        greatest = 0.0
        for s in range(self.columns.size):
            gain, self.improvement[s] = self.columns.violation(s), -1.0
            if gain > self.tolerance:
                self.tableau.column(s, 1.0, self.edge)
                self.improvement[s] = gain * self.first_step(s, self.edge)
                greatest = max(greatest, self.improvement[s])
        count = 0
        for s in range(self.columns.size):
            if self.improvement[s] >= greatest * (1.0 - MERIT_TIE):
                self.best[count] = s
                count += 1
        return self.pricing.best_among(self.best, count, self.tolerance)
