"""Steepest edge, the rule of Nabli's paper: a weight is 1 + the squared norm of its column.

Every variable counts toward the length of an edge. So the weights must be computed at the start, and the update is
the projected rule's with nothing left out.

D. Goldfarb and J. K. Reid, "A practicable steepest-edge simplex algorithm", Mathematical Programming 12 (1977),
361-371.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.simplex.rules.projected_steepest_edge import ProjectedSteepestEdge


class SteepestEdge(ProjectedSteepestEdge):
    def start(self) -> None:
        self.row_in_reference[:] = 1
        self.column_in_reference[:] = 1
        self.weighs_columns = True
