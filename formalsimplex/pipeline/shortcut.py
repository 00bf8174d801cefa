"""Solve a smaller model, by presolve and sifting, and take its answer back to the user's.

If the answer is not proven there, the whole model goes on from its basis.
"""

from __future__ import annotations

import numpy as np

from formalsimplex import tolerances
from formalsimplex.base.arrays import Reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.pipeline import choices
from formalsimplex.pipeline.evidence import Evidence
from formalsimplex.pipeline.job import Job
from formalsimplex.pipeline.trial import run_trial
from formalsimplex.pipeline.whole import WholeSolve
from formalsimplex.prepare.presolve.reduce import Presolved, presolve
from formalsimplex.prepare.standard import Point, StandardForm
from formalsimplex.result import Result, Status
from formalsimplex.tableau.opening import layout_of

# A Farkas vector is a dual solution so far along its ray that the costs no longer count. This factor puts it there.
FAR_ALONG = 2.0**200
LEFT_BY_COSTS = 2.0**100  # A multiplier below this came from the costs alone.


class Unreduced:
    """In place of `Presolved`, where presolve has found nothing."""

    def __init__(self, form: StandardForm) -> None:
        self.form, self.variables = form, np.arange(len(form.cost), dtype=np.int32)

    def postsolve(self, point: Point) -> Point:
        return point


def solve_by_shortcut(job: Job, form: StandardForm) -> Result:
    reduction = presolve(form, job.budget.is_late) or Unreduced(form)
    job.presolved = isinstance(reduction, Presolved)
    scaled = job.scale(reduction.form)
    if job.options.method == "auto" and choices.is_wide(reduction.form):
        from formalsimplex.pipeline.sifting import sift

        verdict, reduced = sift(job, scaled, reduction.variables)
    else:
        verdict, reduced = run_trial(job, scaled, reduction.variables)
    reduced = scaled.unscale(reduced)
    point = reduction.postsolve(reduced)
    evidence, result = Evidence(job, point.statuses, layout_of(form.matrix, point.statuses == BASIC)), None
    if verdict.status == Status.OPTIMAL:
        result = _optimum(evidence, form, point)
    elif verdict.prices is not None:
        result = evidence.infeasible(_farkas_multipliers(reduction, reduced, verdict.prices / scaled.unit, form))
    elif verdict.status not in (Status.UNBOUNDED, Status.NUMERICAL_FAILURE):
        result = evidence.standing(verdict.status, point)
    return result or WholeSolve(job, form, point.statuses).run("primal" if verdict.status == Status.UNBOUNDED else None)


def _optimum(evidence: Evidence, form: StandardForm, point: Point) -> Result | None:
    """Ranging and warm starts rely on the basis too, so the point must be the very one that its statuses describe."""
    statuses = point.statuses
    values = np.where(statuses == AT_LOWER, form.lower, np.where(statuses == AT_UPPER, form.upper, point.values))
    reduced_costs = np.where(statuses == BASIC, 0.0, point.reduced_costs)
    slack = tolerances.FINAL_FEASIBILITY
    is_on_bounds = (np.abs(values - point.values) <= slack * (1.0 + np.abs(values))).all()
    is_priced_out = (np.abs(reduced_costs - point.reduced_costs) <= slack * (1.0 + np.abs(form.cost))).all()
    return evidence.optimum(Point(statuses, values, reduced_costs)) if is_on_bounds and is_priced_out else None


def _farkas_multipliers(reduction: Presolved | Unreduced, reduced: Point, prices: Reals, whole: StandardForm) -> Reals:
    """Each variable goes to the bound that its price calls for, and the undo for duals does the rest."""
    form = reduction.form
    bounds = np.where(prices > 0, form.lower, form.upper)
    counts = (prices != 0) & np.isfinite(bounds)
    statuses = np.where(counts, np.where(prices > 0, AT_LOWER, AT_UPPER), reduced.statuses).astype(np.int8)
    far = Point(statuses, np.where(counts, bounds, reduced.values), prices * counts * FAR_ALONG)
    rows = reduction.postsolve(far).reduced_costs[whole.matrix.shape[1] :]
    return np.where(np.abs(rows) > LEFT_BY_COSTS, rows, 0.0)
