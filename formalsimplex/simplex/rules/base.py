"""What a pivot rule is.

A rule sees only a tableau and its columns, so it cannot tell the primal side from the formal. A column's gain is how
far its price lies outside its interval: the rate at which the objective would improve. Unless a rule has its own
`choose`, it takes the column of greatest merit, `gain ** 2 / weight`, and all that it has to do is keep the weights.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints
    from formalsimplex.base.workspace import filled_reals
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.pricing import Pricing
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau


class Rule:
    def __init__(self, tableau: WorkingTableau, rows: Axis, columns: Axis) -> None:
        self.tableau, self.rows, self.columns = tableau, rows, columns
        self.weight = filled_reals(self.columns.size, 1.0)
        self.pricing = Pricing(columns, self.weight)
        self.tolerance = 0.0
        self.weighs_columns = False  # Whether `start` leaves the weights to `weigh`.

    def set_tolerance(self, tolerance: float) -> None:
        self.tolerance = tolerance

    def start(self) -> None:
        """Reset the rule, with the present tableau as its first."""

    def weigh(self, first: int, last: int) -> None:
        """Compute the starting weights of columns `first` to `last - 1`. The caller polls the clock between batches."""

    def inherit(self, other: Rule, index_map: Ints) -> bool:
        """Take over the weights of `other` after rows or columns were added or removed. False if `start` is needed."""
        return False

    def mark_needed(self, is_active: Flags) -> bool:
        """Mark the nonbasic variables that PRICE must not leave out. False if this rule needs them all."""
        return False

    def choose(self) -> int:
        """The entering column, or -1 if none gains more than the tolerance."""
        return self.pricing.best_column(self.tolerance)

    def update(self, r: int, s: int, element: float, column: Vector, row: Vector) -> None:
        """Bring the weights to the tableau that the pivot on `element`, in row r and column s, is about to give."""

    def pivoted(self, r: int, s: int) -> None:
        """Called after the pivot in row r and column s."""
