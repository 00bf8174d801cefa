"""The dual model, for when it is the smaller one. Its basic solutions lead back to those of the given model.

The formal tableau is the dual's already, but its factors stay m by m, and it has a row for each singleton column. In
the dual model those are singleton rows, which presolve turns into bounds. So a regression with 6,000 observations and
30 unknowns becomes a model of 30 rows.

Each variable is measured from its *anchor* b: its lower bound if that is finite, or else its upper bound, or else 0.
The dual maximises `b_rows' y + b_columns' (c - A'y)`, and each bound that is absent forbids one sign of a reduced
cost. A variable with two bounds gets a second dual column, its *surplus*, which is the dual of its upper bound.
"""

from __future__ import annotations

import numpy as np

from formalsimplex.base.arrays import Flags
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC, is_nonbasic
from formalsimplex.base.nonbasic import move_to_finite_bounds
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.standard_form import Point, StandardForm


class Dualised:
    """The dual of a standard form, with the maps of bases and solutions between the two.

    `form` minimises minus the dual objective. Its columns are the m duals and the surpluses, and it has n rows.

    `variables` gives the original variable behind each of its variables.
    """

    def __init__(self, original: StandardForm) -> None:
        self._original, (m, n), lower, upper = original, original.matrix.shape, original.lower, original.upper
        has_lower, has_upper = np.isfinite(lower), np.isfinite(upper)
        self._anchor = anchor = np.where(has_lower, lower, np.where(has_upper, upper, 0.0))
        self._boxed = boxed = np.flatnonzero(has_lower & has_upper & (lower < upper))
        least, most = np.where(has_upper, -np.inf, 0.0), np.where(has_lower, np.inf, 0.0)  # Of each reduced cost.
        least[boxed] = 0.0
        origin = np.concatenate((anchor[:n], original.matrix.times(anchor[:n])))
        surpluses = np.zeros(len(boxed))
        self.form = StandardForm(
            _dual_matrix(original.matrix, boxed),
            np.concatenate((origin[n:] - anchor[n:], upper[boxed] - origin[boxed], np.zeros(n))),
            np.concatenate((least[n:], surpluses, original.cost[:n] - most[:n])),
            np.concatenate((most[n:], surpluses + np.inf, original.cost[:n] - least[:n])),
            -float(original.cost[:n] @ anchor[:n]) - original.offset,
        )
        self.variables = np.concatenate((np.arange(n, n + m), boxed, np.arange(n))).astype(np.int32)

    def carried(self, statuses: Flags) -> Flags:
        """The dual's basis for the same vertex. A variable at its upper bound has its surplus basic."""
        n, has_surplus = self._original.matrix.shape[1], statuses[self._boxed] == AT_UPPER
        is_basic = is_nonbasic(statuses)  # In the dual model.
        is_basic[self._boxed[has_surplus]] = False
        dual = np.where(np.concatenate((is_basic[n:], has_surplus, is_basic[:n])), BASIC, AT_LOWER).astype(np.int8)
        move_to_finite_bounds(dual, self.form.lower, self.form.upper)
        return dual

    def postsolve(self, dual: Point) -> Point:
        """The original model's basic solution from the dual's.

        Values and reduced costs change places, and a variable is basic just when none of its duals is.
        """
        original, (m, n), boxed = self._original, self._original.matrix.shape, self._boxed
        surpluses, rows = slice(m, m + len(boxed)), slice(m + len(boxed), None)
        values = self._anchor + np.concatenate((-dual.reduced_costs[rows], dual.reduced_costs[:m]))
        reduced_costs = np.concatenate((original.cost[:n] - dual.values[rows], dual.values[:m]))
        reduced_costs[boxed] -= dual.values[surpluses]
        is_basic = is_nonbasic(np.concatenate((dual.statuses[rows], dual.statuses[:m])))
        statuses = np.where(is_basic, BASIC, AT_LOWER).astype(np.int8)
        statuses[boxed[~is_nonbasic(dual.statuses[surpluses])]] = AT_UPPER
        move_to_finite_bounds(statuses, original.lower, original.upper)
        return Point(statuses, values, reduced_costs)


def dual_rows(form: StandardForm) -> int:
    """How many rows the dual keeps after presolve: one for each column, but for the singletons with one bound."""
    n = form.matrix.shape[1]
    is_boxed = np.isfinite(form.lower[:n]) & np.isfinite(form.upper[:n])
    return int(np.count_nonzero(((np.diff(form.matrix.start) > 1) | is_boxed) & (form.lower[:n] < form.upper[:n])))


def _dual_matrix(matrix: Matrix, boxed: np.typing.NDArray[np.intp]) -> Matrix:
    """The transposed matrix, followed by a column for each surplus.

    A surplus has minus the column of its variable: a unit vector for a column, and the row itself for a row.
    """
    (m, n), transposed = matrix.shape, matrix.transposed()
    if not len(boxed):
        return transposed
    columns, rows = boxed[boxed < n], transposed.with_columns(boxed[boxed >= n] - n)
    units = len(matrix.value) + np.arange(1, len(columns) + 1)
    return Matrix(
        (n, m + len(boxed)),
        np.concatenate((transposed.start, units, rows.start[1:] + len(matrix.value) + len(columns))).astype(np.int32),
        np.concatenate((transposed.row, columns, rows.row)).astype(np.int32),
        np.concatenate((transposed.value, np.full(len(columns), -1.0), -rows.value)),
    )
