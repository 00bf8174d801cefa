"""The barrier's point as the answer, for `crossover=False`. It has no basis, and is checked like any other answer."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from formalsimplex.base.basis_status import AT_LOWER
from formalsimplex.driver.evidence import Candidate, Checks, within_tolerance
from formalsimplex.driver.log import Log
from formalsimplex.driver.plan import Plan
from formalsimplex.driver.reduce import Reduced
from formalsimplex.driver.request import Request
from formalsimplex.driver.runs.interior import BarrierRun
from formalsimplex.driver.runs.portfolio import after_the_barrier, finished
from formalsimplex.driver.runs.run import Outcome
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import Estimate, Point
from formalsimplex.simplex.budget import Pausable
from formalsimplex.simplex.engine import Verdict

NOTICE = "the barrier found no point that passes the check of an optimum, so this answer is a vertex, found by pivots"


def without_crossover(request: Request, log: Log, reduced: Reduced, plan: Plan) -> Result | Outcome:
    """Return the answer if the barrier's point passes the check, and otherwise the outcome of the pivots after it."""
    run = _CheckedBarrierRun(request, log, reduced)
    outcome = finished(run, reduced)
    if run.answer is not None:
        return run.answer
    outcome = after_the_barrier(outcome, request, log, reduced, plan, None)
    log.notices += [NOTICE] if outcome.verdict.status == Status.OPTIMAL else []
    return outcome


class _CheckedBarrierRun(BarrierRun):
    answer: Result | None = None

    def to_a_vertex(self, found: Estimate) -> Pausable[Outcome]:
        estimate = self.reduced.restored_estimate(found)
        self.log.end_stage("postsolve", self.request.form)
        self.answer = _checked(self.request, estimate)
        self.log.end_stage("check", self.request.form)
        return Outcome(Verdict(Status.OPTIMAL), None) if self.answer else (yield from super().to_a_vertex(found))


def _checked(request: Request, estimate: Estimate) -> Result | None:
    """No variable counts as basic, so each keeps the reduced cost that the duals give it."""
    form = request.form
    statuses = np.full(len(form.cost), AT_LOWER, np.int8)
    point = Point(statuses, estimate.values.clip(form.lower, form.upper), estimate.reduced_costs)
    candidate = Candidate(Status.OPTIMAL, statuses, np.empty(0, np.int32), point)
    result = Checks(request).proven(request, candidate) or within_tolerance(request, candidate)
    return result and replace(result, basis=None, _header=None)
