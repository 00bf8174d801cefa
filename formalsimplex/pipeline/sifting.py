"""Sifting, for models with far more columns than rows (Bixby, Gregory, Lustig, Marsten and Shanno, 1992).

Nearly all such columns end at zero, yet every pivot would update the prices of all. So solve with a working set of
cheap columns, price the others once, add the best of each row, and go on from the same basis until none is wanted.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from formalsimplex import tolerances
from formalsimplex.base.arrays import Ints
from formalsimplex.base.basis_status import AT_LOWER
from formalsimplex.pipeline.job import Job
from formalsimplex.pipeline.trial import run_trial
from formalsimplex.prepare.scaling import Scaled
from formalsimplex.prepare.selection import Columns
from formalsimplex.prepare.standard import Point, StandardForm
from formalsimplex.result import Status
from formalsimplex.simplex.engine import Verdict

FIRST_PER_ROW = 5  # The cheapest columns of each row that start in the working set.
MORE_PER_ROW = 3
MOST_ROUNDS = 10  # A model that needs more gains nothing from sifting, and gets all its columns.


def sift(job: Job, scaled: Scaled, variables: Ints) -> tuple[Verdict, Point]:
    """Like `run_trial` on all of `scaled`. Only columns that rest at a lower bound of 0 are ever left out."""
    form, columns = scaled.form, Columns(scaled.form.matrix)
    rows, n = form.matrix.shape
    is_working = np.ones(n + rows, bool)
    is_working[:n] = np.logical_or(columns.best_of_each_row(form.cost, FIRST_PER_ROW), form.lower[:n] != 0)
    is_working[:n] |= form.cost[:n] < 0
    statuses, method = None, None
    for _ in range(MOST_ROUNDS):
        kept = np.flatnonzero(is_working)
        part = Scaled(_restricted(form, kept), scaled.factors[kept], scaled.objective_factor)
        verdict, point = run_trial(job, part, variables[kept], None if statuses is None else statuses[kept], method)
        if verdict.status == Status.INFEASIBLE:  # Cost is no guide to this model, and its basis would mislead.
            return run_trial(job, scaled, variables)
        point = _widened(point, kept, form, columns)
        outside = np.where(is_working[:n], np.inf, point.reduced_costs[:n])
        if verdict.status != Status.OPTIMAL or outside.min() >= -tolerances.FINAL_FEASIBILITY:
            return verdict, point
        np.logical_or(is_working[:n], columns.best_of_each_row(outside, MORE_PER_ROW), out=is_working[:n])
        statuses, method = point.statuses, "primal"  # New columns at zero leave the basis feasible.
    return run_trial(job, scaled, variables, statuses, method)


def _restricted(form: StandardForm, kept: NDArray[np.intp]) -> StandardForm:
    matrix = form.matrix.with_columns(kept[: len(kept) - form.matrix.shape[0]])
    return StandardForm(matrix, form.cost[kept], form.lower[kept], form.upper[kept], form.offset)


def _widened(point: Point, kept: NDArray[np.intp], form: StandardForm, columns: Columns) -> Point:
    rows, n = form.matrix.shape
    whole = Point(np.full(n + rows, AT_LOWER, np.int8), np.zeros(n + rows), form.cost.copy())
    whole.reduced_costs[:n] -= columns.times_multipliers(point.reduced_costs[len(kept) - rows :])
    whole.statuses[kept], whole.values[kept], whole.reduced_costs[kept] = point
    return whole
