"""Turn a verdict into a Result, but only once it is proven on the user's own model, unscaled, by plain arithmetic."""

from __future__ import annotations

from typing import Any

import numpy as np

from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.basis import Basis
from formalsimplex.model import sense_sign, variable_name
from formalsimplex.pipeline.job import Job
from formalsimplex.prepare.standard import Point, StandardForm
from formalsimplex.proof.tolerance import System, check_farkas, check_optimum, check_ray
from formalsimplex.result import Certificate, Result, Status


def crossed_bounds(job: Job, form: StandardForm) -> Result | None:
    crossed, model = form.lower > form.upper, job.model
    if not crossed.any():
        return None
    name = variable_name(model, int(crossed.argmax()))
    return job.result(Status.INFEASIBLE, certificate=Certificate("crossed_bounds", name=name))


class Evidence:
    """Of one basis. Each proof gives a Result, or None with the reason in `job.fault`. `+ 0.0` turns -0.0 into 0.0."""

    def __init__(self, job: Job, statuses: Flags, layout: Ints) -> None:
        self.job, self.model, self.statuses, self.layout = job, job.model, statuses, layout

    def optimum(self, point: Point) -> Result | None:
        model, n = self.model, self.model.columns
        x, duals = point.values[:n] + 0.0, sense_sign(model) * point.reduced_costs[n:] + 0.0
        proof = check_optimum(model, x, duals)
        if proof.fault or proof.reduced_costs is None:
            return self._unproven(proof.fault)
        return self._result(
            Status.OPTIMAL,
            objective=proof.objective,
            x=x,
            duals=duals,
            reduced_costs=np.where(self.statuses[:n] & 1, proof.reduced_costs + 0.0, 0.0),
            activities=proof.activities,
            residuals=proof.residuals,
        )

    def infeasible(self, multipliers: Reals) -> Result | None:
        rows = _normalised(multipliers)
        if fault := check_farkas(self.model, rows).fault:
            return self._unproven(fault)
        return self._result(Status.INFEASIBLE, certificate=Certificate("farkas", rows))

    def unbounded(self, point: Point, direction: Reals) -> Result | None:
        x, ray = point.values[: self.model.columns] + 0.0, _normalised(direction)
        proof = check_ray(self.model, x, ray)
        if proof.fault:
            return self._unproven(proof.fault)
        return self._result(Status.UNBOUNDED, x=x, activities=proof.activities, certificate=Certificate("ray", ray))

    def standing(self, status: Status, point: Point) -> Result:
        """Where the solve stood, with no claim that the point is feasible."""
        model = self.model
        x = point.values[: model.columns] + 0.0
        objective, activities = float(model.cost @ x) + model.offset, System(model).point(x).value[model.columns :]
        if not np.isfinite(objective + x.sum() + activities.sum()):
            return self._result(status)
        return self._result(status, objective=objective, x=x, activities=activities)

    def _unproven(self, fault: str | None) -> Result | None:
        self.job.fault = fault or self.job.fault
        return None

    def _result(self, status: Status, **fields: Any) -> Result:
        return self.job.result(status, basis=Basis(self.model, self.statuses.copy()), _layout=self.layout, **fields)


def _normalised(vector: Reals) -> Reals:
    """With a largest entry between 1 and 2. The factor is a power of two, so nothing is rounded."""
    scaled: Reals = np.ldexp(vector, 1 - np.frexp(np.abs(vector).max(initial=0.0))[1]) + 0.0
    return scaled
