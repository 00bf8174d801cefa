"""The result of a solve that has no verdict: the best point and the best bound that any stage has reached."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

import numpy as np

from formalsimplex.base.tolerances import PROOF_PRIMAL
from formalsimplex.driver.evidence import Candidate
from formalsimplex.driver.request import Request
from formalsimplex.model.basis import Basis
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import Estimate
from formalsimplex.proof import tolerance
from formalsimplex.proof.bound import dual_bound

# However far from optimal it is, a feasible point is better than one that breaks a bound by this share.
WORTH_OF_FEASIBILITY = 1e-3


def standing(request: Request, stop: Candidate, others: Sequence[Estimate] = ()) -> Result:
    """Return the basis of `stop`, with no claim. The residuals say how far the best point is from an optimum."""
    model, n = request.model, request.model.columns
    assert stop.point is not None
    estimates = [Estimate(*stop.point[1:]), *others]
    best = min(estimates, key=partial(_distance, request)) if others else estimates[0]
    x = best.values[:n] + 0.0
    found = tolerance.check_optimum(model, x, request.sign * best.reduced_costs[n:])
    bound = max(dual_bound(request.form, each.reduced_costs[n:]) for each in estimates)
    fields: dict[str, Any] = {"_bound": request.sign * bound + 0.0 if bound > -inf else None}
    fields["_is_off_basis"] = best is not estimates[0]
    if found.residuals is not None:
        objective = float(model.cost @ x) + model.offset
        fields |= {"objective": objective, "x": x, "activities": found.activities, "residuals": found.residuals}
    return request.result(stop.status, basis=Basis(request.source, stop.statuses), _header=stop.header, **fields)


def _distance(request: Request, estimate: Estimate) -> tuple[float, float]:
    """Return how far a point is from an optimum, by its relative infeasibilities and gap, and then its objective."""
    form, system, n = request.form, tolerance.System(request.model), request.model.columns
    values = system.point(estimate.values[:n]).value
    reduced_costs = system.reduced_costs(form.cost[:n], estimate.reduced_costs[n:]).value
    objective, nearest = float(form.cost @ values), values.clip(form.lower, form.upper)
    limits = system.limits(reduced_costs)
    primal = float((np.abs(values - nearest) / (1.0 + np.abs(nearest))).max(initial=0.0))
    dual = np.abs(reduced_costs[np.isinf(limits)]).max(initial=0.0) / (1.0 + np.abs(form.cost).max(initial=0.0))
    gap = np.abs(reduced_costs) @ np.abs(np.where(np.isinf(limits), 0.0, values - limits)) / (1.0 + abs(objective))
    distance = (0.0 if primal <= PROOF_PRIMAL else primal) + min(WORTH_OF_FEASIBILITY, max(dual, gap))
    return (distance, objective) if np.isfinite(distance + objective) else (inf, inf)


def cut_off(request: Request, result: Result, cutoff: float) -> Result:
    """Give the status `cutoff` to a result whose checked bound is no better than that, even if it is an optimum."""
    bound, sign = result.bound, request.sign
    if result.status == Status.OPTIMAL and result.proof == "tolerance" and result.duals is not None:
        bound = sign * dual_bound(request.form, sign * result.duals) + 0.0
    if bound is None or sign * bound < sign * cutoff or result.status == Status.INTERRUPTED:
        return result
    return replace(result, status=Status.CUTOFF, _bound=bound, proof=None, duals=None, reduced_costs=None, exact=None)
