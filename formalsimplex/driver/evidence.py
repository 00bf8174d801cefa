"""Turn a verdict into a Result, but only once it has passed a check on the user's own model, unscaled."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.base.scans import clear_basic, is_anywhere_above
from formalsimplex.driver.job import Job
from formalsimplex.model.basis import Basis
from formalsimplex.model.model import variable_name
from formalsimplex.model.result import Certificate, Residuals, Result, Status
from formalsimplex.model.standard_form import Point
from formalsimplex.proof import tolerance
from formalsimplex.proof.strict import StrictCheck


class Candidate(NamedTuple):
    """A verdict that is still to be checked, in the units of the standard form.

    `vector` holds the Farkas multipliers or the ray. `point` is None for an infeasible model.
    """

    status: Status
    statuses: Flags
    header: Ints
    point: Point | None = None
    vector: Reals | None = None


def crossed_bounds(job: Job) -> Result | None:
    if not is_anywhere_above(job.form.lower, job.form.upper):
        return None
    name = variable_name(job.model, int((job.form.lower - job.form.upper).argmax()))
    return job.result(Status.INFEASIBLE, certificate=Certificate("crossed_bounds", name=name), proof="strict")


def proven_strictly(job: Job, check: StrictCheck, candidate: Candidate) -> Result | None:
    """The result holds the cleaned certificate, which is the one that was checked."""
    status, n, point = candidate.status, job.form.matrix.shape[1], candidate.point
    if point is None:
        if not check.farkas(_normalised(candidate.vector)):
            return None
        return _result(job, candidate, proof="strict", certificate=Certificate("farkas", check.prices[n:]))
    if status == Status.UNBOUNDED:
        if not check.ray(_normalised(candidate.vector)):
            return None
        ray = Certificate("ray", check.values[:n])
        if not check.point(point.values[:n]):
            return None
        return _result(job, candidate, proof="strict", x=check.values[:n], activities=check.values[n:], certificate=ray)
    if not check.optimum(point.values[:n], point.reduced_costs[n:]):
        return None
    values, prices = check.values, check.prices if job.sign > 0 else 0.0 - check.prices
    clear_basic(prices, candidate.statuses)
    return _result(
        job,
        candidate,
        proof="strict",
        objective=job.sign * check.objective + 0.0,
        x=values[:n],
        activities=values[n:],
        reduced_costs=prices[:n],
        duals=prices[n:],
        residuals=Residuals(check.violation, check.wrong_price, check.gap / (1.0 + abs(check.objective))),
    )


def within_tolerance(job: Job, candidate: Candidate) -> Result | None:
    """`+ 0.0` turns -0.0 into 0.0."""
    model, n, point = job.model, job.model.columns, candidate.point
    if point is None:
        farkas = Certificate("farkas", rows := _normalised(candidate.vector))
        return None if tolerance.check_farkas(model, rows).fault else _result(job, candidate, certificate=farkas)
    x = point.values[:n] + 0.0
    if candidate.status == Status.UNBOUNDED:
        ray = Certificate("ray", direction := _normalised(candidate.vector))
        found = tolerance.check_ray(model, x, direction)
        return None if found.fault else _result(job, candidate, x=x, activities=found.activities, certificate=ray)
    duals = job.sign * point.reduced_costs[n:] + 0.0
    found = tolerance.check_optimum(model, x, duals)
    if found.fault or found.reduced_costs is None:
        return None
    reduced_costs = np.where(candidate.statuses[:n] & 1, found.reduced_costs + 0.0, 0.0)
    solution: dict[str, Any] = {"objective": found.objective, "x": x, "activities": found.activities}
    return _result(job, candidate, duals=duals, reduced_costs=reduced_costs, residuals=found.residuals, **solution)


def standing(job: Job, status: Status, point: Point, header: Ints) -> Result:
    """Where the solve stood, with no claim. The residuals say how far that is from feasible, and from optimal."""
    model, stop = job.model, Candidate(status, point.statuses, header)
    x = point.values[: model.columns] + 0.0
    found = tolerance.check_optimum(model, x, job.sign * point.reduced_costs[model.columns :])
    if found.residuals is None:
        return _result(job, stop, proof=None)
    objective = float(model.cost @ x) + model.offset
    return _result(
        job, stop, proof=None, objective=objective, x=x, activities=found.activities, residuals=found.residuals
    )


def _result(job: Job, candidate: Candidate, proof: str | None = "tolerance", **fields: Any) -> Result:
    basis = Basis(job.source, candidate.statuses)
    return job.result(candidate.status, basis=basis, _header=candidate.header, proof=proof, **fields)


def _normalised(vector: Reals | None) -> Reals:
    """With a largest entry between 1 and 2. The factor is a power of two, so nothing is rounded."""
    assert vector is not None
    scaled: Reals = np.ldexp(vector, 1 - np.frexp(np.abs(vector).max(initial=0.0))[1]) + 0.0
    return scaled
