"""Where each column and row of a result stands: its value, bounds, slack, reduced cost and basis status."""

from __future__ import annotations

from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.basis_status import BASIC
from formalsimplex.base.tolerances import FEASIBILITY, SHOWN_AS_BINDING, SHOWN_AS_ROUND_OFF, SHOWN_AS_TIE
from formalsimplex.model.basis import own_statuses
from formalsimplex.model.decimals import exact_numbers
from formalsimplex.model.model import bounds_of
from formalsimplex.model.result import Result, Status


class ShownSolution(NamedTuple):
    """Each array runs over the columns and then the rows, in floats or in fractions.

    A slack is the distance to the nearer bound, and is negative beyond it. A row's reduced cost is its
    dual.
    """

    values: NDArray[Any]
    lower: NDArray[Any]
    upper: NDArray[Any]
    slacks: NDArray[Any]
    reduced_costs: NDArray[Any] | None
    statuses: Flags | None


def solution_of(result: Result) -> ShownSolution | None:
    """The solution for a report: in fractions if the result has them, and otherwise cleared of round-off."""
    if result.x is None or result.activities is None:
        return None
    statuses = None if result.basis is None or result._is_off_basis else own_statuses(result.basis)
    is_exact = result.exact is not None and result.exact.x is not None
    values, lower, upper, reduced_costs = _in_fractions(result) if is_exact else _in_floats(result)
    slacks = np.full(len(values), inf, values.dtype)
    for sign, bounds in ((1, lower), (-1, upper)):
        finite = np.flatnonzero(abs(bounds) != inf)
        slacks[finite] = np.minimum(slacks[finite], sign * (values[finite] - bounds[finite]))
    return ShownSolution(values, lower, upper, slacks, reduced_costs, statuses)


def violations(solution: ShownSolution) -> NDArray[np.intp]:
    """The variables that lie outside their bounds, the worst first."""
    outside = np.flatnonzero(solution.slacks < 0)
    return outside[np.argsort(solution.slacks[outside], kind="stable")]


def free_to_enter(result: Result, solution: ShownSolution) -> NDArray[np.intp]:
    """The nonbasic variables that can leave their bound at no cost. Without one, an optimum is the only one."""
    if solution.reduced_costs is None or solution.statuses is None:
        return np.zeros(0, np.intp)
    is_exact = solution.reduced_costs.dtype == object
    reduced_costs = solution.reduced_costs if is_exact else _cleaned_reduced_costs(result, SHOWN_AS_TIE)
    return np.flatnonzero((solution.statuses != BASIC) & (solution.lower < solution.upper) & (reduced_costs == 0))


def degenerate(solution: ShownSolution) -> NDArray[np.intp]:
    """The basic variables that lie on a bound. Without one, an optimum's duals are the only ones."""
    if solution.statuses is None:
        return np.zeros(0, np.intp)
    return np.flatnonzero((solution.statuses == BASIC) & (solution.slacks <= 0))


def _in_fractions(result: Result) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any], NDArray[Any] | None]:
    exact, written = result.exact, exact_numbers(result.model)
    assert exact is not None and exact.x is not None and exact.activities is not None
    lower = [-inf if bound is None else bound for bound in (*written.lower, *written.row_lower)]
    upper = [inf if bound is None else bound for bound in (*written.upper, *written.row_upper)]
    reduced_costs = None if exact.duals is None else np.array([*(exact.reduced_costs or ()), *exact.duals], object)
    return (
        np.array([*exact.x, *exact.activities], object),
        np.array(lower, object),
        np.array(upper, object),
        reduced_costs,
    )


def _in_floats(result: Result) -> tuple[Reals, Reals, Reals, Reals | None]:
    """The values, bounds and reduced costs. A value within its sum's round-off of a bound, or of 0, is put there."""
    model, x = result.model, np.asarray(result.x)
    values, (lower, upper) = np.concatenate((x, np.asarray(result.activities))), bounds_of(model)
    sizes = np.concatenate((np.abs(x), model.matrix._replace(value=np.abs(model.matrix.value)).times(np.abs(x))))
    for target in (0.0, lower, upper):
        values = np.where(np.abs(values - target) <= SHOWN_AS_ROUND_OFF * sizes, target, values)
    reduced_costs = _cleaned_reduced_costs(result, SHOWN_AS_ROUND_OFF)
    if result.basis is None and result.status == Status.OPTIMAL and reduced_costs is not None:
        values, reduced_costs = _complementary(values, lower, upper, reduced_costs, model.cost)
    return values, lower, upper, reduced_costs


def _complementary(values: Reals, lower: Reals, upper: Reals, reduced_costs: Reals, cost: Reals) -> tuple[Reals, Reals]:
    """Clear an interior point of its last digits.

    At an optimum, either a variable's distance to its bound or its reduced cost is zero. An interior point only nears
    that, so the smaller of the two, each as a share of the largest of its kind, is shown as zero if it is tiny.
    """
    nearer = np.where(values - lower <= upper - values, lower, upper)
    distance = np.abs(values - nearer) / (np.abs(values).max(initial=0.0) or 1.0)
    price = np.abs(reduced_costs) / (np.abs(np.append(reduced_costs, cost)).max(initial=0.0) or 1.0)
    is_at_bound = distance <= np.minimum(price, FEASIBILITY)
    has_no_price = price < np.clip(distance, SHOWN_AS_ROUND_OFF, FEASIBILITY)
    return np.where(is_at_bound, nearer, values), np.where(has_no_price, 0.0, reduced_costs)


def _cleaned_reduced_costs(result: Result, share: float) -> Reals | None:
    """The reduced costs and duals, with 0 for each that is below this share of every sum `c - A'y` that it is in."""
    if result.duals is None or result.reduced_costs is None:
        return None
    model, matrix = result.model, result.model.matrix
    terms, columns = np.abs(matrix.value * result.duals[matrix.row]), matrix.entry_columns()
    noise = share * (np.abs(model.cost) + np.bincount(columns, terms, model.columns))
    counts = np.bincount(matrix.row, terms > noise[columns], model.rows) > 0
    reduced_costs = np.where(np.abs(result.reduced_costs) > noise, result.reduced_costs, 0.0)
    return np.concatenate((reduced_costs, np.where(counts, result.duals, 0.0)))


def binding(solution: ShownSolution) -> NDArray[np.bool_]:
    """Whether each variable has a reduced cost, or lies on a bound as far as the printed digits can tell."""
    room = 0 if solution.values.dtype == object else SHOWN_AS_BINDING * np.abs(solution.values)
    has_reduced_cost = (solution.reduced_costs is not None and solution.reduced_costs != 0) & (
        solution.statuses != BASIC
    )
    return np.asarray((solution.slacks <= room) | has_reduced_cost, bool)
