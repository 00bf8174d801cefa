"""The basic solution of a tableau, computed apart from any loop, and made as accurate as doubles allow."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.nonbasic import load_nonbasic_values, move_to_finite_bounds
from formalsimplex.prepare.selection import Columns
from formalsimplex.prepare.standard import Point, StandardForm
from formalsimplex.tableau.base import WorkingTableau
from formalsimplex.tolerances import SNAP


def basic_point(
    form: StandardForm, tableau: WorkingTableau, statuses: Flags, known: tuple[Reals, Reals] | None = None
) -> Point:
    """`known` holds the rows' values and the columns' prices, if they are at hand."""
    statuses, values, reduced_costs = statuses.copy(), np.empty(len(form.cost)), np.zeros(len(form.cost))
    move_to_finite_bounds(statuses, form.lower, form.upper)
    load_nonbasic_values(statuses, form.lower, form.upper, values)
    basic, nonbasic = _variables(tableau)
    values[basic], prices = known or (-_times(tableau, values[nonbasic]), -_times(tableau.formal(), form.cost[basic]))
    reduced_costs[nonbasic] = form.cost[nonbasic] - prices
    return Point(statuses, values, reduced_costs)


def refined(form: StandardForm, tableau: WorkingTableau, point: Point) -> Point:
    """One step of iterative refinement: what the equations miss is put through the tableau and taken off."""
    matrix, columns = form.matrix, form.matrix.shape[1]
    basic, nonbasic = _variables(tableau)
    values, reduced_costs = point.values.copy(), point.reduced_costs.copy()
    values[columns:] = matrix.times(values[:columns])
    values[basic] += _times(tableau, (values - point.values)[nonbasic])
    values[nonbasic] = point.values[nonbasic]
    reduced_costs[:columns] = form.cost[:columns] - Columns(matrix).times_multipliers(reduced_costs[columns:])
    reduced_costs[nonbasic] += _times(tableau.formal(), reduced_costs[basic])
    reduced_costs[basic] = 0.0
    return Point(point.statuses, values, reduced_costs)


def snapped(form: StandardForm, point: Point) -> Point:
    """Put a value that is round-off away from a bound on it. Times a huge cost, that round-off would show."""
    values = point.values
    for bound in (form.lower, form.upper):
        values = np.where(np.abs(values - bound) <= SNAP, bound, values)
    return point._replace(values=values)


def _variables(tableau: WorkingTableau) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    return np.asarray(tableau.row_variables, np.intp), np.asarray(tableau.column_variables, np.intp)


def _times(tableau: WorkingTableau, x: Reals) -> Reals:
    """A small x is scaled to 1 on the way, or its product would be dropped as negligible."""
    size = math.ldexp(1.0, min(math.frexp(np.abs(x).max(initial=0.0))[1], 0))
    return tableau.product(x / size) * size
