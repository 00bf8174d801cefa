"""Steepest edge (Goldfarb and Reid, 1977), the rule of Nabli's paper: a weight is 1 + the squared norm of its column.

Every variable counts toward the length of an edge. So the weights must be computed at the start, and the update is
the projected rule's with nothing left out.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex import no_cython as cython

if not cython.compiled:
    from formalsimplex.simplex.rules.projected_steepest_edge import ProjectedSteepestEdge


class SteepestEdge(ProjectedSteepestEdge):
    def start(self) -> None:
        self.row_counts[:] = 1
        self.column_counts[:] = 1

    def weigh(self, first: int, last: int) -> None:
        for s in range(first, last):
            self.tableau.column(s, 1.0, self.projected)
            self.weight[s] = 1.0 + self.projected.squared_norm()
