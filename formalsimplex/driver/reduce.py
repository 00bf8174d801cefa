"""From the user's model to the smaller one that is solved, and back. Each step holds its own inverse."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

import numpy as np

from formalsimplex.base import tolerances
from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.base.basis_status import AT_LOWER, AT_UPPER, BASIC
from formalsimplex.base.lazy import lazy_module
from formalsimplex.driver.engines import setup_work
from formalsimplex.driver.evidence import Candidate
from formalsimplex.driver.log import Log
from formalsimplex.driver.plan import Plan
from formalsimplex.driver.request import Request
from formalsimplex.model.result import Status
from formalsimplex.model.standard_form import Estimate, Point, StandardForm
from formalsimplex.simplex.budget import LIMITS
from formalsimplex.simplex.engine import Verdict
from formalsimplex.tableau.opening import header_of

if TYPE_CHECKING:
    from formalsimplex.prepare import dualise
    from formalsimplex.prepare.presolve import reduce as presolving
else:
    dualise = lazy_module("formalsimplex.prepare.dualise")
    presolving = lazy_module("formalsimplex.prepare.presolve.reduce")

# A Farkas vector is a dual solution so far along its ray that the costs no longer count. This factor puts it there.
FAR_ALONG = 2.0**200
LEFT_BY_COSTS = 2.0**100  # A multiplier below this came from the costs alone.
# The work of one step and its inverse, as a multiple of the set-up's on the model that it is given.
REDUCTION_SETUPS = 3


class Reduction(Protocol):
    """A model that stands in for another. `variables` gives the other's variable behind each of its own.

    Unless the model is dualised, `postsolve` is also given duals that belong to no basis, such as a Farkas vector's.
    """

    form: StandardForm
    variables: Ints

    def carried(self, statuses: Flags, /) -> Flags: ...

    def postsolve(self, point: Point, /) -> Point: ...


def reduce(request: Request, log: Log, plan: Plan) -> Reduced:
    steps: list[Reduction] = []
    form = request.form
    if plan.dualise:
        log.budget.work += REDUCTION_SETUPS * setup_work(form)
        steps.append(dualise.Dualised(form))
        if not plan.presolve and (bounded := presolving.with_singleton_rows_as_bounds(steps[-1].form)):
            steps.append(bounded)
        log.end_stage("dualise", form := steps[-1].form)
    if plan.presolve:
        log.budget.work += REDUCTION_SETUPS * setup_work(form)
        if presolved := presolving.presolve(form, log.budget.timed_out):
            steps.append(presolved)
        log.end_stage("presolve", form := presolved.form if presolved else form)
    log.is_presolved = bool(steps)
    return Reduced(request, steps, form, is_dual=plan.dualise)


class Reduced:
    """`scaled` is `form`, scaled. That is what the last of the `steps` has left, or with none the user's model.

    `variables` gives the user's variable behind each of its own, or is None if they are the same.
    """

    def __init__(self, request: Request, steps: list[Reduction], form: StandardForm, *, is_dual: bool) -> None:
        self._original, self.steps, self.form, self.is_dual = request.form, steps, form, is_dual
        self.scaling, self.scaled = request.scale(form)
        self.variables: Ints | None = None
        for step in steps:
            self.variables = step.variables if self.variables is None else self.variables.take(step.variables)

    def take_names_from(self, outer: Reduced, members: Ints) -> None:
        """Let a trace speak of the user's model, if this one was reduced from those variables of another."""
        own = members if self.variables is None else members[self.variables]
        self.variables, self.is_dual = (
            own if outer.variables is None else outer.variables[own],
            self.is_dual != outer.is_dual,
        )

    def carried(self, statuses: Flags) -> Flags:
        """Return the reduced model's basis for the same vertex, or one nearby if presolve has removed that."""
        for step in self.steps:
            statuses = step.carried(statuses)
        return statuses

    def postsolve(self, verdict: Verdict, scaled_point: Point) -> Candidate:
        """Carry a verdict back to the user's model. Where it does not carry over, the candidate has only a basis."""
        reduced = self.scaled.unscale(scaled_point)
        point = self.restored(reduced)
        candidate = Candidate(verdict.status, point.statuses.copy(), header_of(self._original.matrix, point.statuses))
        if verdict.status == Status.OPTIMAL:
            return candidate._replace(point=_as_its_statuses_say(self._original, point))
        if verdict.status == Status.INFEASIBLE and verdict.vector is not None and not self.is_dual:
            vector = self._farkas_multipliers(reduced, verdict.vector / self.scaled.factors)
            return candidate._replace(point=point, vector=vector)
        return candidate._replace(point=point) if verdict.status in LIMITS else candidate

    def restored(self, point: Point) -> Point:
        return _through(self.steps, point)

    def objective_at(self, scaled: Estimate) -> float:
        """Return the objective of the user's standard form at a scaled point, or its bound from the dual model."""
        return -self.scaled.objective_at(scaled) if self.is_dual else self.scaled.objective_at(scaled)

    def restored_estimate(self, scaled: Estimate) -> Estimate:
        """Carry back a point that is no vertex. Presolve's steps take its values first, and then its reduced costs."""
        values, reduced_costs = self.scaled.unscale_estimate(scaled)
        inside = Point(np.full(len(values), BASIC, np.int8), values, np.zeros(len(values)))
        presolving = self.steps[self.is_dual :]
        values = _through(presolving, inside).values
        reduced_costs = _through(presolving, self._at_called_bounds(inside, reduced_costs)).reduced_costs
        point = _through(self.steps[: self.is_dual], Point(np.zeros(len(values), np.int8), values, reduced_costs))
        return Estimate(point.values, point.reduced_costs)

    def _farkas_multipliers(self, reduced: Point, weights: Reals) -> Reals:
        restored = self.restored(self._at_called_bounds(reduced, weights * FAR_ALONG))
        rows = restored.reduced_costs[self._original.matrix.shape[1] :]
        return np.where(np.abs(rows) > LEFT_BY_COSTS, rows, 0.0)

    def _at_called_bounds(self, reduced: Point, weights: Reals) -> Point:
        """Move each variable to the bound that its weight calls for. The postsolve of duals then does the rest."""
        bounds = np.where(weights > 0, self.form.lower, self.form.upper)
        counts = (weights != 0) & np.isfinite(bounds)
        statuses = np.where(counts, np.where(weights > 0, AT_LOWER, AT_UPPER), reduced.statuses).astype(np.int8)
        return Point(statuses, np.where(counts, bounds, reduced.values), weights * counts)


def _through(steps: list[Reduction], point: Point) -> Point:
    for step in reversed(steps):
        point = step.postsolve(point)
    return point


def _as_its_statuses_say(form: StandardForm, point: Point) -> Point | None:
    """Ranging and warm starts rely on the basis too, so the point must be the very one that its statuses describe."""
    statuses = point.statuses
    values = np.where(statuses == AT_LOWER, form.lower, np.where(statuses == AT_UPPER, form.upper, point.values))
    reduced_costs = np.where(statuses == BASIC, 0.0, point.reduced_costs)
    slack = tolerances.FINAL_FEASIBILITY
    is_on_bounds = (np.abs(values - point.values) <= slack * (1.0 + np.abs(values))).all()
    is_priced_out = (np.abs(reduced_costs - point.reduced_costs) <= slack * (1.0 + np.abs(form.cost))).all()
    return Point(statuses, values, reduced_costs) if is_on_bounds and is_priced_out else None
