"""The basic solution of a tableau, computed apart from any loop, and made as accurate as doubles allow.

Iterative refinement puts what the equations miss through the tableau, and takes it off. With those residuals summed in
extended precision, each step gains as many digits as the factors have, up to all the digits of a double.
C. B. Moler, "Iterative refinement in floating point", Journal of the ACM 14 (1967), 316-321.
"""

from __future__ import annotations

from math import inf

try:
    import cython
except ImportError:
    from formalsimplex.base import no_cython as cython
import numpy as np

from formalsimplex.base.tolerances import SNAP, SNAP_TO_ZERO
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.standard_form import Point, StandardForm

if not cython.compiled:
    from formalsimplex.base.accurate import add_row_sums_accurately, subtract_column_sums_accurately
    from formalsimplex.base.arrays import Flags, GivenReals, Reals
    from formalsimplex.base.nonbasic import load_nonbasic_values, move_to_finite_bounds
    from formalsimplex.base.workspace import spare_reals, zero_reals
    from formalsimplex.linalg.vector import Vector
    from formalsimplex.tableau.base import WorkingTableau


def basic_point(
    form: StandardForm,
    tableau: WorkingTableau,
    statuses: Flags,
    known_values: Reals | None = None,
    known_prices: Reals | None = None,
) -> Point:
    """The basic solution of the tableau. Given the rows' values and the columns' prices, it saves two solves."""
    point = Point(statuses.copy(), np.empty(len(statuses)), np.zeros(len(statuses)))
    status, value, reduced_cost, cost = point.statuses, point.values, point.reduced_costs, form.cost
    move_to_finite_bounds(status, form.lower, form.upper)
    load_nonbasic_values(status, form.lower, form.upper, value)
    at = tableau.column_variables
    for j in range(len(at)):
        reduced_cost[at[j]] = cost[at[j]]
    if known_values is None or known_prices is None:
        _add_product(tableau, value, -1.0, value)
        _add_product(tableau.formal(), cost, 1.0, reduced_cost)
        return point
    for j in range(len(at)):
        reduced_cost[at[j]] -= known_prices[j]
    for i in range(len(known_values)):
        value[tableau.row_variables[i]] = known_values[i]
    return point


def refined_values(matrix: Matrix, tableau: WorkingTableau, values: GivenReals) -> Reals:
    """The values of a point or a ray after one step of iterative refinement. The nonbasic ones do not change."""
    refined, n = np.array(values), matrix.shape[1]
    new, residual = refined, zero_reals(len(values))
    for k in range(n, len(values)):
        residual[k] = -values[k]
    add_row_sums_accurately(matrix.start, matrix.row, matrix.value, values, residual[n:])
    for i in range(len(tableau.row_variables)):
        new[tableau.row_variables[i]] += residual[tableau.row_variables[i]]
    _add_product(tableau, residual, 1.0, new)
    return refined


def refined_reduced_costs(
    matrix: Matrix, tableau: WorkingTableau, cost: GivenReals, reduced_costs: GivenReals
) -> Reals:
    """The reduced costs after one step of iterative refinement. The basic ones do not change.

    With costs of zero it refines a Farkas vector.
    """
    refined, n = np.array(reduced_costs), matrix.shape[1]
    new, residual = refined, spare_reals(len(reduced_costs))
    for k in range(len(reduced_costs)):
        residual[k] = cost[k] - reduced_costs[k] if k < n else 0.0
    subtract_column_sums_accurately(matrix.start, matrix.row, matrix.value, reduced_costs[n:], residual)
    for j in range(len(tableau.column_variables)):
        new[tableau.column_variables[j]] += residual[tableau.column_variables[j]]
    _add_product(tableau.formal(), residual, 1.0, new)
    return refined


def snapped_values(values: GivenReals, lower: GivenReals, upper: GivenReals) -> Reals:
    """A copy in which each value within round-off of a bound, or of 0, is on it. A huge cost would magnify the gap."""
    snapped = np.empty(len(values))
    new = snapped
    for k in range(len(values)):
        value = 0.0 if abs(values[k]) <= SNAP_TO_ZERO else values[k]
        new[k] = lower[k] if abs(value - lower[k]) <= SNAP else upper[k] if abs(value - upper[k]) <= SNAP else value
    return snapped


def _add_product(tableau: WorkingTableau, by_variable: GivenReals, sign: float, out: Reals) -> None:
    """Add `sign T x` to the rows' variables. A small x is scaled up on the way, or it would count as negligible."""
    x, product, largest = Vector(len(tableau.column_variables)), Vector(len(tableau.row_variables)), 0.0
    for j in range(x.size):
        if by_variable[tableau.column_variables[j]] != 0.0:
            x.append(j, by_variable[tableau.column_variables[j]])
            largest = max(largest, abs(x.value[x.count - 1]))
    scale = 1.0
    while 0.0 < largest * scale < 0.5 and scale * 256.0 < inf:
        scale *= 256.0
    for k in range(x.count):
        x.value[k] *= scale
    tableau.times(x, sign, product)
    for k in range(product.count):
        out[tableau.row_variables[product.index[k]]] += product.value[k] / scale
