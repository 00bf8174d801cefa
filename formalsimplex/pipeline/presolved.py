"""Solve a presolved model, and take its answer back to the user's. If that is not proven, the whole model goes on."""

from __future__ import annotations

import numpy as np

from formalsimplex import tolerances
from formalsimplex.arrays import Reals
from formalsimplex.pipeline.evidence import Evidence
from formalsimplex.pipeline.job import Job
from formalsimplex.pipeline.whole import WholeSolve, ever_finer_points
from formalsimplex.places import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.prepare.presolve.reduce import Presolved, presolve
from formalsimplex.prepare.standard import Point, StandardForm
from formalsimplex.result import Result, Status
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import Verdict
from formalsimplex.tableau.opening import layout_of

# A Farkas vector is a dual solution so far along its ray that the costs no longer count. This factor puts it there.
FAR_ALONG = 2.0**200


def solve_presolved(job: Job, form: StandardForm) -> Result:
    presolved = presolve(form, job.budget.is_late)
    if presolved is None:
        return WholeSolve(job, form).run()
    job.presolved = True
    scaled = job.scale(presolved.form)
    engine = job.open(scaled, None, presolved.variables)
    try:
        verdict = engine.solve()
    except OutOfBudget as halt:
        verdict = Verdict(halt.status)
    except KeyboardInterrupt:  # It may have come in the middle of a pivot.
        verdict, engine = Verdict(Status.INTERRUPTED), job.open(scaled, engine.places, presolved.variables)
    reduced = next(ever_finer_points(engine, scaled))
    point = presolved.undo(reduced)
    evidence, result = Evidence(job, point.places, layout_of(form.matrix, point.places == BASIC)), None
    if verdict.status == Status.OPTIMAL:
        result = _optimum(evidence, form, point)
    elif verdict.prices is not None:
        result = evidence.infeasible(_farkas_multipliers(presolved, reduced, verdict.prices / scaled.unit, form))
    elif verdict.status not in (Status.UNBOUNDED, Status.NUMERICAL_FAILURE):
        result = evidence.standing(verdict.status, point)
    return result or WholeSolve(job, form, point.places).run("primal" if verdict.status == Status.UNBOUNDED else None)


def _optimum(evidence: Evidence, form: StandardForm, point: Point) -> Result | None:
    """Ranging and warm starts rely on the basis too, so the point must be the very one that its places describe."""
    places = point.places
    values = np.where(places == AT_LOWER, form.lower, np.where(places == AT_UPPER, form.upper, point.values))
    reduced_costs = np.where(places == BASIC, 0.0, point.reduced_costs)
    slack = tolerances.FINAL_FEASIBILITY
    is_on_bounds = (np.abs(values - point.values) <= slack * (1.0 + np.abs(values))).all()
    is_priced_out = (np.abs(reduced_costs - point.reduced_costs) <= slack * (1.0 + np.abs(form.cost))).all()
    return evidence.optimum(Point(places, values, reduced_costs)) if is_on_bounds and is_priced_out else None


def _farkas_multipliers(presolved: Presolved, reduced: Point, prices: Reals, whole: StandardForm) -> Reals:
    """Each variable goes to the bound that its price calls for, and the undo for duals does the rest."""
    form = presolved.form
    bounds = np.where(prices > 0, form.lower, form.upper)
    counts = (prices != 0) & np.isfinite(bounds)
    places = np.where(counts, np.where(prices > 0, AT_LOWER, AT_UPPER), reduced.places).astype(np.int8)
    far = Point(places, np.where(counts, bounds, reduced.values), prices * counts * FAR_ALONG)
    rows = presolved.undo(far).reduced_costs[whole.matrix.shape[1] :]
    return np.where(np.abs(rows) > FAR_ALONG**0.5, rows, 0.0)
