"""An engine on the user's whole model, with all that is kept from one solve to the next."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.driver.evidence import Candidate, standing
from formalsimplex.driver.job import Job
from formalsimplex.model.result import Result, Status
from formalsimplex.prepare.scaling import MatrixScaling, matrix_scaling, unscaled
from formalsimplex.proof.strict import strict_check
from formalsimplex.simplex.engine import FINE, SHIFTING, Verdict
from formalsimplex.tableau.base import WorkingTableau

REFINEMENTS = 2  # A step of iterative refinement gains as many digits as the factors have, so more add nothing.


class WholeModel:
    """The scaling, the engine with its factors and edge weights, and the workspace of the strict check."""

    def __init__(
        self,
        job: Job,
        statuses: Flags | None,
        scaling: MatrixScaling | None = None,
        tableau: WorkingTableau | None = None,
    ) -> None:
        self.scaling = scaling or (matrix_scaling(job.form.matrix) if job.scales else None)
        self._form, self.scaled = job.form, self.scaling.of(job.form) if self.scaling else unscaled(job.form)
        self.engine, self.check = job.open(self.scaled, statuses, tableau=tableau), strict_check(job.form)

    def load(self, job: Job) -> None:
        """Take up a job whose matrix is the same."""
        if (form := job.form) is not self._form:
            self._form, self.scaled = form, self.scaling.of(form) if self.scaling else unscaled(form)
            self.engine.change_levels(self.scaled.form)
            self.check.load(form.cost, form.lower, form.upper, form.offset)
        job.attend(self.engine, self.scaled)
        self.engine.follow(job.watch is not None and job.watch.follows_every_iteration)

    def resume(self, job: Job) -> Verdict:
        """Go on from a basis that is probably near the end, where perturbing it would only cost pivots.

        `auto` takes the side for which the basis is feasible. With neither, the formal side shifts the costs that are
        in its way, and the primal side mends that afterwards.
        """
        if job.method != "auto":
            return self.resume_on(job.method)
        for_primal, for_formal = self.engine.violations()
        job.method = "primal" if for_primal <= tolerances.FINAL_FEASIBILITY < for_formal else "formal"
        if max(for_primal, for_formal) <= tolerances.FINAL_FEASIBILITY:
            return Verdict(Status.OPTIMAL)
        return self.engine.solve(SHIFTING, FINE, job.method)

    def resume_on(self, method: str) -> Verdict:
        return self.engine.solve(FINE, FINE, method)

    def candidates(self, verdict: Verdict, *, refine_first: bool = False) -> Iterator[Candidate]:
        """The engine's verdict in the user's units, ever more refined."""
        engine, scaled, n = self.engine, self.scaled, self.scaled.form.matrix.shape[1]
        point, header = None if verdict.status == Status.INFEASIBLE else engine.point(), engine.tableau.header()
        statuses = engine.statuses.copy() if point is None else point.statuses
        for refinements in range(REFINEMENTS + 1):
            if refinements:
                point, verdict = point and engine.refined(point), engine.refined_verdict(verdict)
            elif refine_first:
                continue
            if refinements == REFINEMENTS:
                point = point and engine.spread(point)
            vector = verdict.vector
            if vector is not None:
                vector = vector[n:] / scaled.factors[n:] if point is None else vector[:n] * scaled.factors[:n]
            yield Candidate(verdict.status, statuses, header, point and scaled.unscale(engine.snapped(point)), vector)
        if point is not None and not np.array_equal(point.values, engine.snapped(point).values):
            yield Candidate(verdict.status, statuses, header, scaled.unscale(point), vector)

    def tableau_line(self, variable: int) -> Reals:
        """Its row or its column of the tableau, in the user's units, as an array over all variables."""
        engine, factors, line = self.engine, self.scaled.factors, np.zeros(len(self.scaled.factors))
        basic, nonbasic = np.asarray(engine.basic.variable), np.asarray(engine.nonbasic.variable)
        if engine.statuses[variable] & 1:
            line[basic] = engine.tableau.column_array(int(np.argmax(nonbasic == variable)))
            return np.asarray(line * factors / factors[variable] + 0.0)
        line[nonbasic], line[variable] = engine.tableau.row_array(int(np.argmax(basic == variable))), 1.0
        return np.asarray(line * factors[variable] / factors + 0.0)

    def standing(self, job: Job, status: Status) -> Result:
        return standing(job, status, self.scaled.unscale(self.engine.point()), self.engine.tableau.header())
