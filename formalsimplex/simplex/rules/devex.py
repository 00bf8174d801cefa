"""Devex: an estimate of the projected steepest edge that needs no product with the tableau.

Of the terms in the exact update it keeps the larger square. The estimates only grow, so when the entering column's
proves far too large, the present columns become the reference framework.

P. M. J. Harris, "Pivot selection methods of the Devex LP code", Mathematical Programming 5 (1973), 1-28.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import DEVEX_WORST_ESTIMATE

if not cython.compiled:
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.rules.projected_steepest_edge import ProjectedSteepestEdge


class Devex(ProjectedSteepestEdge):
    def find_logical_reference(self) -> None:
        """Do nothing: Devex always takes q from the pivot column."""

    def update(self, r: int, s: int, element: float, column: Vector, row: Vector) -> None:
        entering = max(self.project(s, column), 1.0)
        if self.weight[s] > DEVEX_WORST_ESTIMATE * entering:
            self.reset_reference()
            self.pricing.forget()
            return
        leaving = entering / (element * element)
        for k in range(row.count):
            j = row.index[k]
            self.weight[j] = max(self.weight[j], row.value[k] * row.value[k] * leaving)
        self.weight[s] = max(leaving, 1.0)
        self.exchange(r, s)
