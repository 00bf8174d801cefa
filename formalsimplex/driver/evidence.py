"""Turn a verdict into a Result, but only once it has passed a check on the user's own model, unscaled."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.base.scans import clear_basic, is_anywhere_above
from formalsimplex.driver.context import SolveContext
from formalsimplex.model.basis import Basis
from formalsimplex.model.model import variable_name
from formalsimplex.model.result import Certificate, Residuals, Result, Status
from formalsimplex.model.standard_form import Point
from formalsimplex.proof import tolerance
from formalsimplex.proof.bound import dual_bound
from formalsimplex.proof.strict import StrictCheck

if TYPE_CHECKING:
    from formalsimplex.proof.certificates import Judgement


class Candidate(NamedTuple):
    """A verdict that is still to be checked, in the units of the standard form.

    `vector` holds the Farkas multipliers or the ray. `point` is None for an infeasible model.
    """

    status: Status
    statuses: Flags
    header: Ints
    point: Point | None = None
    vector: Reals | None = None


def crossed_bounds(context: SolveContext) -> Result | None:
    if not is_anywhere_above(context.form.lower, context.form.upper):
        return None
    name = variable_name(context.model, int((context.form.lower - context.form.upper).argmax()))
    return context.result(Status.INFEASIBLE, certificate=Certificate("crossed_bounds", name=name), proof="strict")


def proven_strictly(context: SolveContext, check: StrictCheck, candidate: Candidate) -> Result | None:
    """The result holds the cleaned certificate, which is the one that was checked.

    A contradiction or a gain that leans on round-off is refused even if it is true, since an optimum for a model within
    round-off is then the answer that the user wants. Recovery comes back to it if there is none.
    """
    if candidate.status == Status.OPTIMAL:
        return _proven_optimum(context, check, candidate)
    judgement = judged(context, check, candidate, screens=True)
    if judgement is None or not judgement.is_proven:
        return None
    return with_certificate(context, check, candidate._replace(vector=judgement.vector))


def judged(context: SolveContext, check: StrictCheck, candidate: Candidate, *, screens: bool) -> Judgement | None:
    """Of a candidate that is infeasible or unbounded."""
    from formalsimplex.proof.certificates import judge

    is_ray = candidate.status == Status.UNBOUNDED
    return judge(check, context.form, _normalised(candidate.vector), is_ray=is_ray, screens=screens)


def with_certificate(context: SolveContext, check: StrictCheck, candidate: Candidate) -> Result | None:
    """For a vector that is proven. A ray also needs a feasible point."""
    if candidate.point is None:
        return _result(context, candidate, proof="strict", certificate=Certificate("farkas", candidate.vector))
    n, ray = context.form.matrix.shape[1], Certificate("ray", candidate.vector)
    if not check.point(candidate.point.values[:n]):
        return None
    return _result(context, candidate, proof="strict", x=check.values[:n], activities=check.values[n:], certificate=ray)


def _proven_optimum(context: SolveContext, check: StrictCheck, candidate: Candidate) -> Result | None:
    n, point = context.form.matrix.shape[1], candidate.point
    assert point is not None
    if not check.optimum(point.values[:n], point.reduced_costs[n:]):
        return None
    values, reduced_costs = check.values, check.reduced_costs if context.sign > 0 else 0.0 - check.reduced_costs
    clear_basic(reduced_costs, candidate.statuses)
    return _result(
        context,
        candidate,
        proof="strict",
        objective=context.sign * check.objective + 0.0,
        x=values[:n],
        activities=values[n:],
        reduced_costs=reduced_costs[:n],
        duals=reduced_costs[n:],
        residuals=Residuals(check.violation, check.dual_violation, check.gap / (1.0 + abs(check.objective))),
    )


def within_tolerance(context: SolveContext, candidate: Candidate) -> Result | None:
    """`+ 0.0` turns -0.0 into 0.0."""
    model, n, point = context.model, context.model.columns, candidate.point
    if point is None:
        farkas = Certificate("farkas", rows := _normalised(candidate.vector))
        return None if tolerance.check_farkas(model, rows).fault else _result(context, candidate, certificate=farkas)
    x = point.values[:n] + 0.0
    if candidate.status == Status.UNBOUNDED:
        ray = Certificate("ray", direction := _normalised(candidate.vector))
        found = tolerance.check_ray(model, x, direction)
        return None if found.fault else _result(context, candidate, x=x, activities=found.activities, certificate=ray)
    duals = context.sign * point.reduced_costs[n:] + 0.0
    found = tolerance.check_optimum(model, x, duals)
    if found.fault or found.reduced_costs is None:
        return None
    reduced_costs = np.where(candidate.statuses[:n] & 1, found.reduced_costs + 0.0, 0.0)
    solution: dict[str, Any] = {"objective": found.objective, "x": x, "activities": found.activities}
    return _result(context, candidate, duals=duals, reduced_costs=reduced_costs, residuals=found.residuals, **solution)


def standing(context: SolveContext, stop: Candidate, other_duals: Reals | None = None) -> Result:
    """Where the solve stood, with no claim. The residuals say how far that is from feasible, and from optimal."""
    model, point = context.model, stop.point
    assert point is not None
    x = point.values[: model.columns] + 0.0
    found = tolerance.check_optimum(model, x, context.sign * point.reduced_costs[model.columns :])
    duals = [point.reduced_costs[model.columns :], *([] if other_duals is None else [other_duals])]
    bound = max(dual_bound(context.form, each) for each in duals)
    fields: dict[str, Any] = {"_bound": context.sign * bound + 0.0 if bound > -inf else None}
    if found.residuals is not None:
        objective = float(model.cost @ x) + model.offset
        fields |= {"objective": objective, "x": x, "activities": found.activities, "residuals": found.residuals}
    return _result(context, stop, proof=None, **fields)


def _result(context: SolveContext, candidate: Candidate, proof: str | None = "tolerance", **fields: Any) -> Result:
    basis = Basis(context.source, candidate.statuses)
    return context.result(candidate.status, basis=basis, _header=candidate.header, proof=proof, **fields)


def _normalised(vector: Reals | None) -> Reals:
    """With a largest entry between 1 and 2. The factor is a power of two, so nothing is rounded."""
    assert vector is not None
    scaled: Reals = np.ldexp(vector, 1 - np.frexp(np.abs(vector).max(initial=0.0))[1]) + 0.0
    return scaled
