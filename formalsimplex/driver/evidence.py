"""Turn a verdict into a Result, but only once it has passed a check on the user's own model, unscaled."""

from __future__ import annotations

from functools import cached_property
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
from formalsimplex.proof import refusals, tolerance
from formalsimplex.proof.bound import dual_bound
from formalsimplex.proof.strict import StrictCheck, strict_check

if TYPE_CHECKING:
    from formalsimplex.proof.certificates import CertificateJudge, Judgement


class Candidate(NamedTuple):
    """A verdict that is still to be checked, in the units of the standard form.

    `vector` holds the Farkas multipliers or the ray, and `judgement` what its check has found.
    """

    status: Status
    statuses: Flags
    header: Ints
    point: Point | None = None
    vector: Reals | None = None
    judgement: Judgement | None = None


def crossed_bounds(context: SolveContext) -> Result | None:
    if not is_anywhere_above(context.form.lower, context.form.upper):
        return None
    name = variable_name(context.model, int((context.form.lower - context.form.upper).argmax()))
    return context.result(Status.INFEASIBLE, certificate=Certificate("crossed_bounds", name=name), proof="strict")


class Checks:
    """The checks of all verdicts on one matrix, with the workspace that they keep from one solve to the next."""

    def __init__(self, context: SolveContext) -> None:
        self.strict, self._source, self._matrix = strict_check(context.form), context.source, context.form.matrix

    @cached_property
    def _judge(self) -> CertificateJudge:
        from formalsimplex.proof.certificates import CertificateJudge

        return CertificateJudge(self._source, self._matrix)

    def judged(self, context: SolveContext, candidate: Candidate) -> Candidate:
        """Return the candidate with the judgement of its Farkas vector or ray, if it has one."""
        if candidate.vector is None or candidate.judgement is not None:
            return candidate
        judge, form, is_ray = self._judge, context.form, candidate.status == Status.UNBOUNDED
        judgement = judge.judge(form, candidate.vector, is_ray=is_ray)
        if judgement.refusal.code in (refusals.WRONG_WEIGHT, refusals.VIOLATION):
            mended = judge.judge(form, judge.mended(form, candidate.vector, is_ray=is_ray), is_ray=is_ray)
            judgement = mended if mended.is_proven else judgement
        return candidate._replace(vector=judgement.vector, judgement=judgement)


def proven_strictly(context: SolveContext, checks: Checks, candidate: Candidate) -> Result | None:
    """The result holds the cleaned certificate, which is the one that was checked.

    A contradiction or a gain that comes from last digits is refused even if it is true, since an optimum for a model
    within round-off is then the answer that the user wants. Recovery comes back to it if there is none.
    """
    if candidate.status == Status.OPTIMAL:
        return _proven_optimum(context, checks.strict, candidate)
    candidate = checks.judged(context, candidate)
    return None if is_round_off(candidate) else with_certificate(context, checks.strict, candidate)


def is_round_off(judged: Candidate) -> bool:
    """Whether the contradiction or the gain is no more than the last digits of the model's numbers can make."""
    from formalsimplex.proof.last_digits import comes_from_last_digits

    assert judged.judgement is not None
    if judged.judgement.holds_nearby:
        return judged.point is not None and comes_from_last_digits(judged.judgement, vertex_of(judged))
    return judged.judgement.refusal.code in (refusals.NO_CONTRADICTION, refusals.NO_GAIN)


def vertex_of(candidate: Candidate) -> Reals:
    """Return what the sums of its certificate weigh: the columns' values, or for a ray the rows' duals."""
    assert candidate.point is not None and candidate.vector is not None
    if candidate.status == Status.UNBOUNDED:
        return candidate.point.reduced_costs[len(candidate.vector) :]
    return candidate.point.values[: len(candidate.statuses) - len(candidate.vector)]


def with_certificate(context: SolveContext, check: StrictCheck, judged: Candidate) -> Result | None:
    """Return the result if the Farkas vector or the ray is proven. A ray also needs a feasible point."""
    if judged.judgement is None or not judged.judgement.is_proven:
        return None
    if judged.status == Status.INFEASIBLE:
        return _result(context, judged, proof="strict", certificate=Certificate("farkas", judged.vector))
    n, ray = context.form.matrix.shape[1], Certificate("ray", judged.vector)
    if judged.point is None or not check.point(judged.point.values[:n]):
        return None
    return _result(context, judged, proof="strict", x=check.values[:n], activities=check.values[n:], certificate=ray)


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
    assert point is not None
    if candidate.status == Status.INFEASIBLE:
        farkas = Certificate("farkas", rows := np.asarray(candidate.vector))
        return None if tolerance.check_farkas(model, rows).fault else _result(context, candidate, certificate=farkas)
    x = point.values[:n] + 0.0
    if candidate.status == Status.UNBOUNDED:
        ray = Certificate("ray", direction := np.asarray(candidate.vector))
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
