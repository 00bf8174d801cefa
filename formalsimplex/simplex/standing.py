"""The true objective of a side that has not yet pivoted, from the numbers in hand. It asks nothing of the tableau."""

from __future__ import annotations

import numpy as np

from formalsimplex.base.basis_status import AT_UPPER
from formalsimplex.simplex.side import Side


def starting_objective(side: Side) -> float:
    """Return the objective of the basic solution, without its constant and to within the perturbation."""
    stairs, basic, nonbasic = side.stairs, np.asarray(side.basic.variable), np.asarray(side.nonbasic.variable)
    cost = np.asarray(stairs.true_cost)
    if side.is_primal or side.phase == 2:
        return float(cost[basic] @ side.basic.value + cost[nonbasic] @ side.nonbasic.level_array())
    # The formal phase 1 has bounds of its own. With `[A, -I] z = 0`, the objective is the sum of the nonbasic
    # variables' reduced costs times their values, so the true bounds need no solve.
    lower, upper = np.asarray(stairs.true_lower)[nonbasic], np.asarray(stairs.true_upper)[nonbasic]
    is_high = np.isfinite(upper) & (np.isinf(lower) | (np.asarray(stairs.status)[nonbasic] == AT_UPPER))
    values = np.where(is_high, upper, np.where(np.isfinite(lower), lower, 0.0))
    return float((cost[nonbasic] - side.nonbasic.value) @ values)
