"""Solve a smaller model, by dualisation, presolve, sifting or decomposition, and postsolve its answer to the user's.

That answer is checked on the user's model. Only if it is not proven there does the whole model go on from its basis.
"""

from __future__ import annotations

from typing import Protocol

import numpy as np

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.driver import choices
from formalsimplex.driver.evidence import Candidate, proven_strictly, standing
from formalsimplex.driver.job import Job
from formalsimplex.driver.trial import run_trial
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import Point, StandardForm
from formalsimplex.prepare.dualise import Dualised
from formalsimplex.prepare.presolve.reduce import Presolved, presolve
from formalsimplex.prepare.scaling import Scaled, scale, unscaled
from formalsimplex.proof.strict import strict_check
from formalsimplex.simplex.engine import Engine, Verdict
from formalsimplex.tableau.opening import header_of

# A Farkas vector is a dual solution so far along its ray that the costs no longer count. This factor puts it there.
FAR_ALONG = 2.0**200
LEFT_BY_COSTS = 2.0**100  # A multiplier below this came from the costs alone.


class Reduction(Protocol):
    """A model that stands in for another. `variables` gives the other's variable behind each of its own."""

    form: StandardForm
    variables: Ints

    def postsolve(self, point: Point, /) -> Point: ...


class Chained:
    """One reduction of another's model."""

    def __init__(self, first: Reduction, second: Reduction) -> None:
        self._first, self._second = first, second
        self.form, self.variables = second.form, first.variables.take(second.variables)

    def postsolve(self, point: Point) -> Point:
        return self._first.postsolve(self._second.postsolve(point))


class Unreduced:
    """In place of `Presolved`, where presolve has found nothing."""

    def __init__(self, form: StandardForm) -> None:
        self.form, self.variables = form, np.arange(len(form.cost), dtype=np.int32)

    def postsolve(self, point: Point) -> Point:
        return point


def solve_presolved(job: Job, start: Engine | None) -> tuple[Result | None, Flags | None]:
    """The result, if it is proven or at a limit, and the basis statuses that were reached in the user's model.

    Both are None if `start` has no good counterpart in the presolved model.
    """
    form = job.form
    # No basis maps to the presolved dual. That is still the quicker way, unless limits could keep it from ever ending.
    is_limited = job.options.time_limit is not None or job.options.iteration_limit is not None
    is_dual = (start is None or not is_limited) and choices.dualises(form, job.options)
    reduction = _presolved_dual(job) if is_dual else _presolved(job)
    scaled, statuses = scale(reduction.form) if job.scales else unscaled(reduction.form), None
    if start is not None and not is_dual and (statuses := _presolved_start(job, reduction, scaled, start)) is None:
        return None, None
    job.presolved = not isinstance(reduction, Unreduced)
    verdict, reduced = _solve_reduced(job, reduction, scaled, statuses, is_dual)
    if is_dual and verdict.vector is not None:  # The user's model will say what that means, from the same basis.
        return None, reduction.postsolve(scaled.unscale(reduced)).statuses
    reduced = scaled.unscale(reduced)
    point = reduction.postsolve(reduced)
    candidate = Candidate(verdict.status, point.statuses.copy(), header_of(form.matrix, point.statuses))
    if verdict.status == Status.OPTIMAL and (basic := _as_its_statuses_say(form, point)):
        return proven_strictly(job, strict_check(form), candidate._replace(point=basic)), point.statuses
    if verdict.status == Status.INFEASIBLE and verdict.vector is not None:
        multipliers = _farkas_multipliers(reduction, reduced, verdict.vector / scaled.factors, form)
        return proven_strictly(job, strict_check(form), candidate._replace(vector=multipliers)), point.statuses
    is_limit = verdict.status not in (Status.OPTIMAL, Status.UNBOUNDED, Status.NUMERICAL_FAILURE)
    return standing(job, verdict.status, point, candidate.header) if is_limit else None, point.statuses


def _presolved(job: Job) -> Reduction:
    """Loading a dense matrix takes longer than many pivots on it, and seldom finds anything."""
    is_worth_a_try = job.options.presolve or not choices.is_dense(job.form, "auto")
    return (is_worth_a_try and presolve(job.form, job.budget.timed_out)) or Unreduced(job.form)


def _presolved_dual(job: Job) -> Reduction:
    dual = Dualised(job.form)
    reduced = presolve(dual.form, job.budget.timed_out)
    return dual if reduced is None else Chained(dual, reduced)


def _presolved_start(job: Job, reduction: Reduction, scaled: Scaled, start: Engine) -> Flags | None:
    """The same vertex in the presolved model.

    None if presolve has removed it, and what is left is far less feasible.
    """
    if not isinstance(reduction, Presolved):
        return start.statuses
    allowed = 2 * choices.faults_of_the_better_side(start) + choices.MANY_FAULTS
    engine = job.open(scaled, reduction.carried(start.statuses), reduction.variables)
    return engine.statuses if choices.faults_of_the_better_side(engine) <= allowed else None


def _solve_reduced(
    job: Job, reduction: Reduction, scaled: Scaled, statuses: Flags | None, is_dual: bool
) -> tuple[Verdict, Point]:
    variables = reduction.variables
    if job.watch is not None:
        job.watch.is_on_the_dual = is_dual
    try:
        if choices.sifts(scaled.form, job.options):
            from formalsimplex.driver.sifting import sift

            return sift(job, scaled, variables, statuses)
        if statuses is None and (coupling := choices.coupling_rows(reduction.form, job.options)) is not None:
            from formalsimplex.driver.coupling.release import solve_coupled

            return solve_coupled(job, reduction.form, scaled, variables, coupling)
        if statuses is None and (linking := choices.linking_columns(scaled.form, job.options)) is not None:
            from formalsimplex.driver.linking.release import solve_linked

            return solve_linked(job, scaled, variables, linking)
        return run_trial(job, scaled, variables, statuses)
    finally:
        if job.watch is not None:
            job.watch.is_on_the_dual = False


def _as_its_statuses_say(form: StandardForm, point: Point) -> Point | None:
    """Ranging and warm starts rely on the basis too, so the point must be the very one that its statuses describe."""
    statuses = point.statuses
    values = np.where(statuses == AT_LOWER, form.lower, np.where(statuses == AT_UPPER, form.upper, point.values))
    reduced_costs = np.where(statuses == BASIC, 0.0, point.reduced_costs)
    slack = tolerances.FINAL_FEASIBILITY
    is_on_bounds = (np.abs(values - point.values) <= slack * (1.0 + np.abs(values))).all()
    is_priced_out = (np.abs(reduced_costs - point.reduced_costs) <= slack * (1.0 + np.abs(form.cost))).all()
    return Point(statuses, values, reduced_costs) if is_on_bounds and is_priced_out else None


def _farkas_multipliers(reduction: Reduction, reduced: Point, prices: Reals, whole: StandardForm) -> Reals:
    """Each variable goes to the bound that its price calls for, and the postsolve of duals does the rest."""
    form = reduction.form
    bounds = np.where(prices > 0, form.lower, form.upper)
    counts = (prices != 0) & np.isfinite(bounds)
    statuses = np.where(counts, np.where(prices > 0, AT_LOWER, AT_UPPER), reduced.statuses).astype(np.int8)
    far = Point(statuses, np.where(counts, bounds, reduced.values), prices * counts * FAR_ALONG)
    rows = reduction.postsolve(far).reduced_costs[whole.matrix.shape[1] :]
    return np.where(np.abs(rows) > LEFT_BY_COSTS, rows, 0.0)
