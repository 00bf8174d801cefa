"""The set of all optima, and the model that the next of several objectives is left with.

By complementary slackness the optima are the feasible points at which every variable that has a reduced cost stands at
its bound. Holding those is exact, where a row `c'x <= optimum` leaves a model that is feasible only by its last digit.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.tolerances import NONZERO_REDUCED_COST, SAME_VERTEX
from formalsimplex.model.decimals import exact_entries
from formalsimplex.model.faces import face_of, with_cost_as_row
from formalsimplex.model.model import Model, bounds_of, sense_sign
from formalsimplex.model.objective import Priority, exactly
from formalsimplex.model.result import Result
from formalsimplex.proof.exact import ExactSystem
from formalsimplex.proof.strict import StrictCheck
from formalsimplex.proof.tolerance import System


class Optimum(NamedTuple):
    """In floats and arrays of them, or in fractions and sequences of those."""

    objective: Any
    x: Any
    duals: Any


def optimum_of(result: Result) -> Optimum:
    own = result.exact or result
    return cleaned(result.model, Optimum(own.objective, own.x, own.duals))


def cleaned(model: Model, optimum: Optimum) -> Optimum:
    """Return the numbers that the strict check has proven. Fractions, and floats that it refuses, stay as they are."""
    if not isinstance(optimum.duals, np.ndarray):
        return optimum
    check, sign, n = StrictCheck(model.matrix), sense_sign(model), model.columns
    lower, upper = bounds_of(model)
    check.load(np.append(sign * model.cost, np.zeros(model.rows)), lower, upper, sign * model.offset)
    if not check.optimum(optimum.x, sign * optimum.duals):
        return optimum
    return Optimum(sign * check.objective, check.values[:n], sign * check.reduced_costs[n:])


def optimal_face(model: Model, optimum: Optimum) -> Model:
    _, x, duals = optimum
    signs = sense_sign(model) * (_signs(model, x, duals) if isinstance(duals, np.ndarray) else _exact(model, duals))
    return face_of(model, np.stack((signs > 0, signs < 0)) & np.isfinite(bounds_of(model)))


def next_model(model: Model, priority: Priority, optimum: Optimum, following: Priority) -> Model:
    """`model` is that of `level`."""
    best = optimum.objective
    number: Any = float if isinstance(best, float) else exactly
    if allowed := max(number(priority.abs_tol), number(priority.rel_tol) * abs(best)):
        limit = best - number(exact_entries(model, "offset").get(0, model.offset)) + sense_sign(model) * allowed
        ends = (-inf, limit) if sense_sign(model) > 0 else (limit, inf)
        held = with_cost_as_row(model, priority.members[0].name, *ends)
    else:
        held = optimal_face(model, optimum)
    return held.replace(cost=following.cost, offset=following.constant)


def first_model(model: Model, priority: Priority) -> Model:
    return model.replace(cost=priority.cost, offset=priority.constant)


def _signs(model: Model, x: Reals, duals: Reals) -> Reals:
    """Return the signs of the reduced costs and duals, with 0 for those that may be errors.

    A row's dual is weighed by the terms that it adds to the columns' sums. A reduced cost is an error if its column is
    away from the bound that it calls for. Where such errors are more than round-off, a price must also exceed them.
    """
    if not model.cost.any():
        return np.zeros(model.columns + model.rows)
    (reduced_costs, sizes), matrix, n = System(model).reduced_costs(model.cost, duals), model.matrix, model.columns
    floors = NONZERO_REDUCED_COST * np.maximum(sizes[:n], np.median(np.abs(model.cost[model.cost != 0])))
    called_for = np.where(sense_sign(model) * reduced_costs[:n] > 0, model.lower, model.upper)
    prices, is_placed = np.abs(reduced_costs[:n]), np.abs(x - called_for) <= SAME_VERTEX * np.abs(x)
    floors += prices[(prices > floors) & ~is_placed].sum()
    is_heard = np.abs(matrix.value * duals[matrix.row]) > floors[matrix.entry_columns()]
    is_nonzero = np.concatenate(((prices > floors) & is_placed, np.bincount(matrix.row, is_heard, model.rows) > 0))
    return np.asarray(np.sign(reduced_costs) * is_nonzero)


def _exact(model: Model, duals: Sequence[Any]) -> Reals:
    return np.array(
        [
            (reduced_cost > 0) - (reduced_cost < 0)
            for reduced_cost in (*ExactSystem(model).reduced_costs(duals), *duals)
        ],
        float,
    )
