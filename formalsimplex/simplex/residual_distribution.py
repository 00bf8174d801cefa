"""Residual distribution: share out over many rows a violation that is only the round-off of their right-hand sides.

Supplies that should add up to the demands miss them by a few units in the last place of the *total*. A basic solution
puts all of that into one row, for which it is far more than round-off. The violated variable's row of the tableau says
which rows could take it instead, each in proportion to its own size.
"""

from __future__ import annotations

import numpy as np

from formalsimplex.base.tolerances import FORGIVEN_SHARE, NEGLIGIBLE
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.tableau.base import WorkingTableau

MAX_VIOLATIONS = 20  # Each takes a row and a column of the tableau.


def with_residuals_distributed(form: StandardForm, tableau: WorkingTableau, point: Point) -> Point:
    """The point with its tiny bound violations spread over the rows, each by at most FORGIVEN_SHARE of its size.

    `point` must already be refined.
    """
    basic = np.asarray(tableau.row_variables)
    values = point.values.take(basic)
    inside = np.minimum(np.maximum(values, form.lower.take(basic)), form.upper.take(basic))
    violated = np.flatnonzero(np.abs(values - inside) > FORGIVEN_SHARE * np.abs(inside) + NEGLIGIBLE)
    if not 0 < len(violated) <= MAX_VIOLATIONS:
        return point
    matrix, nonbasic = form.matrix, np.asarray(tableau.column_variables)
    row_sizes = matrix._replace(value=np.abs(matrix.value)).times(np.abs(point.values[: matrix.shape[1]]))
    sizes = np.concatenate((np.zeros(matrix.shape[1]), row_sizes)).take(nonbasic)
    for r in violated.tolist():
        row = tableau.row_array(r)
        room = float(np.abs(row) @ sizes)
        if room > 0 and abs(share := (values[r] - inside[r]) / room) <= FORGIVEN_SHARE:
            values -= share * tableau.product(np.sign(row) * sizes)
    spread = point.values.copy()
    spread[basic] = values
    return point._replace(values=spread)
