"""What a pivot rule is.

A rule sees only a tableau and its columns, so it cannot tell the primal side from the formal. A column's gain is how
far its price lies outside its interval: the rate at which the objective would improve. Unless a rule has its own
`choose`, it takes the column of greatest merit, `gain ** 2 / weight`, and all that it has to do is keep the weights.
"""

from __future__ import annotations

from typing import Any

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import MIN_ALPHA, NO_STEP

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
        self.breaks_ties = False  # Whether the ratio test is to ask `break_tie`.

    def attach(self, side: Any) -> None:
        """Hear of the `Side` that runs this rule. Only a user's rule has a use for it."""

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

    def break_tie(self, s: int, ties: dict[int, int]) -> int:
        """Choose among the rows that tie in the ratio test of column s, which are the keys. Return that row's value."""
        raise NotImplementedError

    def first_step(self, s: int, column: Vector) -> float:
        """How far the variable of column s can move before it or a row meets an end. Round-off counts as no step."""
        step, sign = self.columns.span[s], -1.0 * self.columns.direction_out(s)
        for k in range(column.count):
            i, alpha = column.index[k], sign * column.value[k]
            if abs(alpha) > MIN_ALPHA:
                step = min(
                    step, ((self.rows.high[i] if alpha > 0.0 else self.rows.low[i]) - self.rows.value[i]) / alpha
                )
        return float(step) if step > NO_STEP else 0.0

    def update(self, r: int, s: int, element: float, column: Vector, row: Vector) -> None:
        """Bring the weights to the tableau that the pivot on `element`, in row r and column s, is about to give."""

    def pivoted(self, r: int, s: int) -> None:
        """Called after the pivot in row r and column s."""
