"""Run an engine on the user's own model until its verdict is proven there, unscaled, by plain arithmetic."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from formalsimplex import tolerances
from formalsimplex.analysis.proof import System, check_farkas, check_optimum, check_ray
from formalsimplex.arrays import Flags, Reals
from formalsimplex.basis import Basis
from formalsimplex.pipeline.job import Job
from formalsimplex.prepare.scaling import Scaled, scale, unscaled
from formalsimplex.prepare.standard import Point, StandardForm, sense_sign
from formalsimplex.result import Certificate, Result, Status
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import FINE, ROUGH, Engine, Verdict
from formalsimplex.simplex.side import Precision

FINEST = Precision(tolerances.FINEST_FEASIBILITY, tolerances.NEGLIGIBLE)


def crossed_bounds(job: Job, form: StandardForm) -> Result | None:
    crossed, model = np.flatnonzero(form.lower > form.upper), job.model
    if not len(crossed):
        return None
    name = (*model.column_names, *model.row_names)[crossed[0]]
    return job.result(Status.INFEASIBLE, certificate=Certificate("crossed_bounds", name=name))


class Confirmation:
    def __init__(self, job: Job, form: StandardForm, places: Flags | None) -> None:
        self.job, self.model, self.form = job, job.model, form
        self._open(job.scale(form), places)
        self.fault = ""

    def _open(self, scaled: Scaled, places: Flags | None) -> None:
        self.scaled, self.engine = scaled, self.job.open(scaled, places)

    def run(self) -> Result:
        if self.job.is_interrupted:
            return self.standing(Status.INTERRUPTED)
        try:
            for verdict in self._attempts():
                if result := self._proven(verdict):
                    return result
        except OutOfBudget as halt:
            return self.standing(halt.status)
        except KeyboardInterrupt:  # It may have come in the middle of a pivot.
            self._open(self.scaled, self.engine.places)
            return self.standing(Status.INTERRUPTED)
        if not self.job.options.exact:
            self.job.warnings.append(f"no answer could be proven: {self.fault}; exact arithmetic can settle it")
        return self.standing(Status.NUMERICAL_FAILURE)

    def _attempts(self) -> Iterator[Verdict]:
        """Nearly always the first is proven. Then come other tolerances, the other side, and other units."""
        yield self.engine.solve(perturb=not self.job.presolved)
        yield from self._retries()
        was_scaled = self.scaled.form is not self.form
        self._open(unscaled(self.form) if was_scaled else scale(self.form), self.engine.places)
        yield from self._retries()
        self._open(scale(self.form), None)
        yield self.engine.solve(method="formal" if self.job.method == "primal" else "primal")
        yield from self._retries()

    def _retries(self) -> Iterator[Verdict]:
        engine: Engine = self.engine
        engine.tableau.be_careful()
        for precision, method in ((FINEST, "formal"), (FINEST, "primal"), (FINE, "formal"), (ROUGH, "primal")):
            engine.refresh()
            yield engine.solve(precision, perturb=False, method=method)

    def _proven(self, verdict: Verdict) -> Result | None:
        if verdict.status == Status.NUMERICAL_FAILURE:
            self.fault = self.fault or "the basis is too ill-conditioned to pivot on"
            return None
        if verdict.status == Status.INFEASIBLE:
            assert verdict.vector is not None
            rows = _normalised(self.scaled.undo_multipliers(verdict.vector))
            if fault := check_farkas(self.model, rows).fault:
                self.fault = fault
                return None
            return self._result(Status.INFEASIBLE, self.engine.places, certificate=Certificate("farkas", rows))
        for point in self._points():
            result = self._optimum(point) if verdict.vector is None else self._ray(point, verdict.vector)
            if result:
                return result
        return None

    def _points(self) -> Iterator[Point]:
        """A dense tableau is an explicit inverse, which loses more digits than an LU, so it is always refined."""
        point = self.engine.point()
        if not self.engine.settings.dense:
            yield self.scaled.undo(point)
        for _ in range(2):
            point = self.engine.refined(point)
            yield self.scaled.undo(point)

    def _optimum(self, point: Point) -> Result | None:
        model, n = self.model, self.model.columns
        x, duals = point.values[:n] + 0.0, sense_sign(model) * point.reduced_costs[n:] + 0.0
        proof = check_optimum(model, x, duals)
        if proof.fault:
            self.fault = proof.fault
            return None
        assert proof.reduced_costs is not None
        return self._result(
            Status.OPTIMAL,
            point.places,
            objective=proof.objective,
            x=x,
            duals=duals,
            reduced_costs=np.where(point.places[:n] & 1, proof.reduced_costs + 0.0, 0.0),
            activities=proof.activities,
            residuals=proof.residuals,
        )

    def _ray(self, point: Point, direction: Reals) -> Result | None:
        x, ray = point.values[: self.model.columns] + 0.0, _normalised(self.scaled.undo_ray(direction))
        proof = check_ray(self.model, x, ray)
        if proof.fault:
            self.fault = proof.fault
            return None
        certificate = Certificate("ray", ray)
        return self._result(Status.UNBOUNDED, point.places, x=x, activities=proof.activities, certificate=certificate)

    def standing(self, status: Status) -> Result:
        """Where the solve stood, with no claim that the point is feasible."""
        model, point = self.model, self.scaled.undo(self.engine.point())
        x = point.values[: model.columns] + 0.0
        if not np.isfinite(x).all():
            return self._result(status, point.places)
        objective, activities = float(model.cost @ x) + model.offset, System(model).point(x).value[model.columns :]
        return self._result(status, point.places, objective=objective, x=x, activities=activities)

    def _result(self, status: Status, places: Flags, **fields: Any) -> Result:
        basis, layout = Basis(self.model, places.copy()), self.engine.tableau.layout()
        return self.job.result(status, basis=basis, _layout=layout, **fields)


def _normalised(vector: Reals) -> Reals:
    """With a largest entry between 1 and 2. The factor is a power of two, so nothing is rounded."""
    scaled: Reals = np.ldexp(vector, 1 - np.frexp(np.abs(vector).max(initial=0.0))[1]) + 0.0
    return scaled
