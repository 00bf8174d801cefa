"""Solve the user's whole model, and go on in other ways until a verdict is proven."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from formalsimplex import tolerances
from formalsimplex.base.arrays import Flags
from formalsimplex.basis import Basis, statuses_in
from formalsimplex.pipeline.choices import takes_textbook_pivots
from formalsimplex.pipeline.evidence import Evidence
from formalsimplex.pipeline.job import Job
from formalsimplex.prepare.scaling import Scaled, scale, unscaled
from formalsimplex.prepare.standard import Point, StandardForm
from formalsimplex.result import Result, Status
from formalsimplex.simplex.budget import OutOfBudget
from formalsimplex.simplex.engine import FINE, FINEST, ROUGH, Engine, Verdict
from formalsimplex.simplex.settings import Precision


def solve_from_basis(job: Job, form: StandardForm, basis: Basis) -> Result:
    statuses, notices = statuses_in(basis, job.model)
    job.warnings += notices
    solve = WholeSolve(job, form, statuses)
    if repairs := solve.engine.repairs:
        moved = f"{repairs} variable{'' if repairs == 1 else 's'}"
        job.warnings.append(f"the starting basis was singular or of the wrong size: repaired by moving {moved}")
    return solve.proven_as_it_stands() or solve.run()


class WholeSolve:
    def __init__(self, job: Job, form: StandardForm, statuses: Flags | None = None) -> None:
        self.job, self.form = job, form
        self._open(job.scale(form), statuses)

    def _open(self, scaled: Scaled, statuses: Flags | None) -> None:
        self.scaled, self.engine = scaled, self.job.open(scaled, statuses)

    def proven_as_it_stands(self) -> Result | None:
        """An optimum from a presolved solve met the tolerance in other units, and should not cost a pivot in these."""
        form, values = self.scaled.form, self.engine.point().values
        if self.job.textbook or (np.maximum(form.lower - values, values - form.upper) > FINE.feasibility).any():
            return None
        return self._proven(Verdict(Status.OPTIMAL))

    def run(self, method: str | None = None) -> Result:
        try:
            for verdict in self._attempts(method):
                if result := self._proven(verdict):
                    return result
        except OutOfBudget as halt:
            return self._standing(halt.status)
        except KeyboardInterrupt:  # It may have come in the middle of a pivot.
            self._open(self.scaled, self.engine.statuses)
            return self._standing(Status.INTERRUPTED)
        self.job.warnings.append(f"no answer could be proven: {self.job.fault}; exact arithmetic can settle it")
        return self._standing(Status.NUMERICAL_FAILURE)

    def _attempts(self, method: str | None) -> Iterator[Verdict]:
        """Nearly always the first is proven. Then come other tolerances, other units, and a new start."""
        yield self.engine.solve(method=method)
        yield from self._retries()
        was_scaled = self.scaled.form is not self.form
        self._open(unscaled(self.form) if was_scaled else scale(self.form), self.engine.statuses)
        yield from self._retries()
        self._open(scale(self.form), None)
        yield self.engine.solve(method="formal" if self.job.method == "primal" else "primal")
        yield from self._retries()

    def _retries(self) -> Iterator[Verdict]:
        engine: Engine = self.engine
        for precision, method in ((FINEST, "formal"), (FINEST, "primal"), (FINE, "formal"), (ROUGH, "primal")):
            engine.refactorise(accurately=True)
            yield engine.solve(precision, perturb=False, method=method)
        round_off = tolerances.HUGE_VALUE_SHARE * float(np.abs(engine.point().values).max(initial=0.0))
        if round_off > ROUGH.feasibility:
            engine.refactorise(accurately=True)
            yield engine.solve(Precision(round_off), perturb=False, method="formal")

    def _proven(self, verdict: Verdict) -> Result | None:
        if verdict.status == Status.NUMERICAL_FAILURE:
            return None
        evidence = Evidence(self.job, self.engine.statuses, self.engine.tableau.layout())
        if verdict.status == Status.INFEASIBLE and verdict.vector is not None:
            return evidence.infeasible(self.scaled.unscale_multipliers(verdict.vector))
        ray = None if verdict.vector is None else self.scaled.unscale_ray(verdict.vector)
        for point in map(self.scaled.unscale, self.engine.ever_finer_points()):
            result = evidence.optimum(point) if ray is None else evidence.unbounded(point, ray)
            if result and (ray is not None or self._is_optimal_when_scaled(point)):
                return result
        return None

    def _is_optimal_when_scaled(self, point: Point) -> bool:
        """Textbook pivots are taken in the user's units, where a price that matters may be below any tolerance."""
        if not self.job.textbook or self.scaled.form is not self.form or takes_textbook_pivots(self.job.model):
            return True
        scaled = scale(self.form)
        reduced_costs = point.reduced_costs * scaled.unit / scaled.objective_unit
        bound = np.where(reduced_costs > 0, self.form.lower, self.form.upper)
        return bool((np.abs(reduced_costs[bound != point.values]) <= tolerances.FEASIBILITY).all())

    def _standing(self, status: Status) -> Result:
        point = self.scaled.unscale(self.engine.point())
        return Evidence(self.job, point.statuses, self.engine.tableau.layout()).standing(status, point)
