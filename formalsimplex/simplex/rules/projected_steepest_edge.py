"""Projected steepest edge: the length of an edge counts only the variables of a *reference framework*.

These are the variables that were columns at the start. So every weight starts at exactly 1, for any basis. With q the
reference variables' part of the entering column, and `ratio = T[r, j] / T[r, s]`, a pivot gives

    weight[j] - 2 ratio (T' q)[j] + ratio ** 2 weight[s].

On the formal tableau, from the basis of all logicals, this is the usual dual steepest edge: q is the row of the basis
inverse, and `T' q` its FTRAN. J. J. Forrest and D. Goldfarb, "Steepest-edge simplex algorithms for linear programming",
Mathematical Programming 57 (1992), 341-374.
"""

from __future__ import annotations

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython

from formalsimplex.base.tolerances import MIN_WEIGHT

if not cython.compiled:
    from formalsimplex.base.arrays import Flags, Ints
    from formalsimplex.base.workspace import spare_reals, zero_flags, zero_reals
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.simplex.rules.base import Rule
    from formalsimplex.simplex.staircase import Axis
    from formalsimplex.tableau.base import WorkingTableau


MAX_WEIGHED = 200  # Each new column costs a solve. With more of them, a new reference framework is the better buy.


class ProjectedSteepestEdge(Rule):
    """Keeps exact edge weights within a reference framework.

    `row_in_reference` and `column_in_reference` are 1 where a variable of the reference framework stands.
    """

    def __init__(self, tableau: WorkingTableau, rows: Axis, columns: Axis) -> None:
        super().__init__(tableau, rows, columns)
        self.row_in_reference, self.column_in_reference = zero_flags(self.rows.size), zero_flags(self.columns.size)
        self.projected, self.products = Vector(self.rows.size), spare_reals(self.columns.size)
        self.refers_to_logicals = False

    def start(self) -> None:
        self.reset_reference()

    def reset_reference(self) -> None:
        self.row_in_reference[:] = 0
        self.column_in_reference[:] = 1
        self.weight[:] = 1.0
        self.find_logical_reference()

    def inherit(self, other: Rule, index_map: Ints) -> bool:
        """Take over the weights of `other` after an edit. Return False if too many columns are new.

        A new row stays outside the reference framework, so no weight changes. A new column joins it, and is weighed.
        """
        assert isinstance(other, ProjectedSteepestEdge)
        former = other
        weight, in_reference = zero_reals(former.rows.size + former.columns.size), former.reference_variables()
        for s in range(former.columns.size):
            weight[former.columns.variable[s]] = former.weight[s]
        for r in range(self.rows.size):
            origin = index_map[self.rows.variable[r]]
            self.row_in_reference[r] = in_reference[origin] if origin >= 0 else 0
        weighed = 0
        for s in range(self.columns.size):
            origin = index_map[self.columns.variable[s]]
            self.column_in_reference[s] = in_reference[origin] if origin >= 0 else 1
            if origin >= 0 and weight[origin] > 0.0:
                self.weight[s] = weight[origin]
            elif weighed < MAX_WEIGHED:
                self.weigh(s, s + 1)
                weighed += 1
            else:
                return False
        self.find_logical_reference()
        return True

    def reference_variables(self) -> Flags:
        in_reference = zero_flags(self.rows.size + self.columns.size)
        for r in range(self.rows.size):
            in_reference[self.rows.variable[r]] = self.row_in_reference[r]
        for s in range(self.columns.size):
            in_reference[self.columns.variable[s]] = self.column_in_reference[s]
        return in_reference

    def mark_needed(self, is_active: Flags) -> bool:
        if self.rows.is_basic or self.refers_to_logicals:
            return True
        for r in range(self.rows.size):
            is_active[self.rows.variable[r]] |= self.row_in_reference[r]
        for s in range(self.columns.size):
            is_active[self.columns.variable[s]] |= self.column_in_reference[s]
        return not self.weighs_columns

    def find_logical_reference(self) -> None:
        """Set `refers_to_logicals`: whether this is the usual dual steepest edge, whose q the tableau has at hand."""
        self.refers_to_logicals = not self.rows.is_basic and self.tableau.has_inverse_rows()
        for r in range(self.rows.size):
            self.refers_to_logicals &= self.row_in_reference[r] == (self.rows.variable[r] >= self.rows.size)
        for s in range(self.columns.size):
            self.refers_to_logicals &= self.column_in_reference[s] == (self.columns.variable[s] >= self.rows.size)

    def weigh(self, first: int, last: int) -> None:
        for s in range(first, last):
            self.tableau.column(s, 1.0, self.projected)
            self.weight[s] = max(MIN_WEIGHT, self.project(s, self.projected))

    def project(self, s: int, column: Vector) -> float:
        """Keep the reference variables' part of column s, and return its weight."""
        count = 0
        for k in range(column.count):
            i = column.index[k]
            self.projected.index[count], self.projected.value[count] = i, column.value[k]
            count += 1 if self.row_in_reference[i] else 0
        self.projected.count = count
        return (1.0 if self.column_in_reference[s] else 0.0) + self.projected.squared_norm()

    def update(self, r: int, s: int, element: float, column: Vector, row: Vector) -> None:
        if self.refers_to_logicals:
            entering = self.tableau.inverse_row_products(row, self.products)
        else:
            entering = self.project(s, column)
            self.tableau.transposed_times_at(self.projected, 1.0, row, self.products)
        inverse = 1.0 / element
        own, least_weight = 1.0 if self.column_in_reference[s] else 0.0, MIN_WEIGHT
        for k in range(row.count):
            j, ratio = row.index[k], row.value[k] * inverse
            weight = self.weight[j] + ratio * (ratio * entering - 2.0 * self.products[k])
            # Round-off must not take a weight below the two terms of it that are known. A NaN loses to them too.
            self.weight[j] = max(least_weight, self.column_in_reference[j] + own * ratio * ratio, weight)
        self.weight[s] = max(least_weight, entering * inverse * inverse)
        self.exchange(r, s)

    def exchange(self, r: int, s: int) -> None:
        self.row_in_reference[r], self.column_in_reference[s] = self.column_in_reference[s], self.row_in_reference[r]
