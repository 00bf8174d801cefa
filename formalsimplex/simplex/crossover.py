"""Crossover: from a point to a basis.

Each variable is judged to be *inside* its bounds, with no reduced cost, or else at a bound. The first basis takes as
many of the inside ones as are independent. The dual push takes the reduced costs of the basic variables to 0, which
moves no value. The primal push takes the other inside variables to a bound, while those at a bound are held there.

A push costs a solve with the basis, so the order is the one that keeps the basis sparse for longest. The first basis
is chosen for sparsity and the primal push undoes that, so the dual push comes first. Both take short lines first.
"""

from __future__ import annotations

from contextlib import closing
from time import perf_counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC, is_nonbasic
from formalsimplex.base.tolerances import CROSSOVER_PIVOT
from formalsimplex.model.matrix import Matrix
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import StandardForm
from formalsimplex.simplex.budget import Batches, Pausable
from formalsimplex.simplex.engine import Engine
from formalsimplex.simplex.push import Push
from formalsimplex.tableau.opening import independent_among

MAX_PASSES = 3  # A repair of the basis calls for another.


class Partition(NamedTuple):
    """A complementary point. `side` is each variable's nearer bound, and `weight` says how surely it is inside."""

    values: Reals
    reduced_costs: Reals
    side: Flags
    is_inside: NDArray[np.bool_]
    weight: Reals


def partition(form: StandardForm, values: Reals, reduced_costs: Reals) -> Partition:
    """A variable is inside if it is further from its nearer bound than its reduced cost is from 0."""
    values = values.clip(form.lower, form.upper)
    is_upper = form.upper - values < values - form.lower
    bound = np.where(is_upper, form.upper, form.lower)
    distance, pressure = np.abs(values - bound), np.maximum(np.where(is_upper, -reduced_costs, reduced_costs), 0.0)
    is_inside, is_fixed = distance > pressure, form.lower == form.upper
    kept = np.where(is_fixed, reduced_costs, np.where(is_inside, 0.0, np.where(is_upper, -pressure, pressure)))
    side = np.where(is_upper, AT_UPPER, AT_LOWER).astype(np.int8)
    return Partition(np.where(is_inside, values, bound), kept, side, is_inside, distance / (pressure + 1e-30))


def first_basis(form: StandardForm, point: Partition) -> Flags:
    inside = np.flatnonzero(point.is_inside)
    offered = inside[np.argsort(-point.weight[inside], kind="stable")].astype(np.int32)
    return np.where(independent_among(form.matrix, offered, CROSSOVER_PIVOT), BASIC, point.side).astype(np.int8)


def cross_over(engine: Engine, point: Partition) -> Pausable[Status | None]:
    """Push from the first basis to a vertex. Only the basis is kept. Return the limit that ends this early, if any."""
    form, held = engine.form, ~point.is_inside & (point.reduced_costs != 0)
    lower, upper = np.where(held, point.values, form.lower), np.where(held, point.values, form.upper)
    objective, lengths = float(form.cost @ point.values), _lengths(form.matrix, point.is_inside)
    engine.last_side = None  # Its edge weights are about to be outdated.
    try:
        engine.change_levels(form)
        dual = Push(engine.tableau.formal(), engine.nonbasic, engine.basic, form.cost - point.reduced_costs)
        if limit := (yield from _push_all(engine, dual, lengths, objective)):
            return limit
        engine.change_levels(form._replace(lower=lower, upper=upper))
        primal = Push(engine.tableau, engine.basic, engine.nonbasic, point.values.copy(), dual.factor_work)
        with closing(primal):
            return (yield from _push_all(engine, primal, lengths, objective))
    finally:
        is_at_its_side = held & is_nonbasic(engine.statuses)
        engine.statuses[is_at_its_side] = point.side[is_at_its_side]
        engine.change_levels(form)


def _lengths(matrix: Matrix, is_inside: NDArray[np.bool_]) -> NDArray[np.intp]:
    """Count the entries of each column, and for each logical the entries that inside columns have in its row."""
    lengths = np.diff(matrix.start)
    inside_rows = matrix.row[np.repeat(is_inside[: len(lengths)], lengths)]
    return np.concatenate((lengths, np.bincount(inside_rows, minlength=matrix.shape[0])))


def _push_all(engine: Engine, push: Push, lengths: NDArray[np.intp], objective: float) -> Pausable[Status | None]:
    budget, observer, batches = engine.budget, engine.observer, Batches()
    each_pivot = engine.settings.is_followed
    budget.spend(0, push.work)
    for _ in range(MAX_PASSES):
        variables, repairs, done = np.asarray(push.columns.variable), push.repairs, 0
        astray = np.flatnonzero(np.asarray(push.coordinate)[variables] != push.columns.level_array())
        positions = astray[np.argsort(lengths[variables[astray]], kind="stable")].astype(np.int32)
        while done < len(positions):
            while budget.is_out_of_work():
                yield
            if limit := budget.limit_reached():
                return limit
            first, pivots, work, started = done, push.pivots, push.work, perf_counter()
            last = min(done + batches.size, len(positions))
            most = 1 if each_pivot else budget.allow(batches.size)
            done = push.run(positions, done, last, most, budget.work_limit - budget.work)
            budget.spend(push.pivots - pivots, push.work - work)
            batches.took(done - first, perf_counter() - started)
            if observer is not None:
                pivot = (push.entered, push.left) if push.rows.is_basic else (push.left, push.entered)
                observer.after_pushes(objective, pivot if each_pivot and push.pivots > pivots else None)
        if push.repairs == repairs:
            break
    return None
