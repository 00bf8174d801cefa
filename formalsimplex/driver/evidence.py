"""Turn a verdict into a Result, but only once it has passed a check on the user's own model, unscaled."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from formalsimplex.base.arrays import Flags, Ints, Reals
from formalsimplex.base.basis_status import is_nonbasic
from formalsimplex.base.lazy import lazy_module
from formalsimplex.base.scans import clear_basic, is_anywhere_above
from formalsimplex.base.tolerances import CERTIFICATE_DROPS
from formalsimplex.driver.request import Request
from formalsimplex.model.basis import Basis
from formalsimplex.model.model import variable_name
from formalsimplex.model.result import Certificate, Residuals, Result, Status
from formalsimplex.model.standard_form import Point
from formalsimplex.proof import refusals, tolerance
from formalsimplex.proof.strict import StrictCheck, strict_check

if TYPE_CHECKING:
    from formalsimplex.proof import certificates, last_digits
else:
    certificates = lazy_module("formalsimplex.proof.certificates")
    last_digits = lazy_module("formalsimplex.proof.last_digits")


class Candidate(NamedTuple):
    """A verdict that is still to be checked, in the units of the standard form.

    `vector` holds the Farkas multipliers or the ray, and `judgement` what its check has found.
    """

    status: Status
    statuses: Flags
    header: Ints
    point: Point | None = None
    vector: Reals | None = None
    judgement: certificates.Judgement | None = None

    def vertex(self) -> Reals:
        """Return what the sums of its certificate weigh: the columns' values, or for a ray the rows' duals."""
        assert self.point is not None and self.vector is not None
        if self.status == Status.UNBOUNDED:
            return self.point.reduced_costs[len(self.vector) :]
        return self.point.values[: len(self.statuses) - len(self.vector)]

    def is_round_off(self) -> bool:
        """Whether it has been judged to have no more of a gap than the last digits of the model's numbers can make."""
        if self.judgement is None:
            return False
        if self.judgement.holds_nearby:
            return last_digits.comes_from_last_digits(self.judgement, self.vertex())
        return self.judgement.refusal.code in (refusals.NO_CONTRADICTION, refusals.NO_GAIN)


def crossed_bounds(request: Request) -> Result | None:
    if not is_anywhere_above(request.form.lower, request.form.upper):
        return None
    name = variable_name(request.model, int((request.form.lower - request.form.upper).argmax()))
    return request.result(Status.INFEASIBLE, certificate=Certificate("crossed_bounds", name=name), proof="strict")


class Checks:
    """The checks of all verdicts on one matrix, with the workspace that they keep from one solve to the next."""

    def __init__(self, request: Request) -> None:
        self.strict, self._source, self._matrix = strict_check(request.form), request.source, request.form.matrix

    @cached_property
    def _judge(self) -> certificates.CertificateJudge:
        return certificates.CertificateJudge(self._source, self._matrix)

    def judged(self, request: Request, candidate: Candidate) -> Candidate:
        """Return the candidate with the judgement of its Farkas vector or ray, if it has one."""
        if candidate.vector is None or candidate.judgement is not None:
            return candidate
        judge, form, is_ray = self._judge, request.form, candidate.status == Status.UNBOUNDED
        judgement = judge.judge(form, candidate.vector, is_ray=is_ray)
        for least in (0.0, CERTIFICATE_DROPS[0]):
            if judgement.refusal.code in (refusals.WRONG_WEIGHT, refusals.VIOLATION):
                mended = judge.judge(form, judge.mended(form, candidate.vector, least, is_ray=is_ray), is_ray=is_ray)
                judgement = mended if mended.is_proven else judgement
        return candidate._replace(vector=judgement.vector, judgement=judgement)

    def proven(self, request: Request, candidate: Candidate) -> Result | None:
        """Return the result if the candidate is proven. It holds the cleaned certificate, which was the one checked.

        A contradiction or a gain that comes from last digits is refused even if it is true, since an optimum for a
        model within round-off is then the answer that the user wants. Recovery comes back to it if there is none.
        """
        if candidate.status == Status.OPTIMAL:
            return _proven_optimum(request, self.strict, candidate)
        candidate = self.judged(request, candidate)
        return None if candidate.is_round_off() else self.with_certificate(request, candidate)

    def with_certificate(self, request: Request, judged: Candidate) -> Result | None:
        """Return the result if the Farkas vector or the ray is proven. A ray also needs a feasible point."""
        judgement, check, n = judged.judgement, self.strict, request.form.matrix.shape[1]
        if judgement is None or not judgement.is_proven:
            return None
        if judged.status == Status.INFEASIBLE:
            farkas, share = Certificate("farkas", judged.vector), judgement.gap / judgement.gap_size
            return _result(request, judged, proof="strict", certificate=farkas, _gap_share=share)
        if judged.point is None or not check.point(judged.point.values[:n]):
            return None
        ray = Certificate("ray", judged.vector)
        return _result(
            request, judged, proof="strict", x=check.values[:n], activities=check.values[n:], certificate=ray
        )


def _proven_optimum(request: Request, check: StrictCheck, candidate: Candidate) -> Result | None:
    n, point = request.form.matrix.shape[1], candidate.point
    assert point is not None
    if not check.optimum(point.values[:n], point.reduced_costs[n:]):
        return None
    values, reduced_costs = check.values, check.reduced_costs if request.sign > 0 else 0.0 - check.reduced_costs
    clear_basic(reduced_costs, candidate.statuses)
    return _result(
        request,
        candidate,
        proof="strict",
        objective=request.sign * check.objective + 0.0,
        x=values[:n],
        activities=values[n:],
        reduced_costs=reduced_costs[:n],
        duals=reduced_costs[n:],
        residuals=Residuals(check.violation, check.dual_violation, check.gap / (1.0 + abs(check.objective))),
    )


def within_tolerance(request: Request, candidate: Candidate) -> Result | None:
    """Return the result if the candidate holds within the usual tolerances. `+ 0.0` turns -0.0 into 0.0."""
    model, n, point = request.model, request.model.columns, candidate.point
    assert point is not None
    if candidate.status == Status.INFEASIBLE:
        farkas = Certificate("farkas", rows := np.asarray(candidate.vector))
        return None if tolerance.check_farkas(model, rows).fault else _result(request, candidate, certificate=farkas)
    x = point.values[:n] + 0.0
    if candidate.status == Status.UNBOUNDED:
        ray = Certificate("ray", direction := np.asarray(candidate.vector))
        found = tolerance.check_ray(model, x, direction)
        return None if found.fault else _result(request, candidate, x=x, activities=found.activities, certificate=ray)
    duals = request.sign * point.reduced_costs[n:] + 0.0
    found = tolerance.check_optimum(model, x, duals)
    if found.fault or found.reduced_costs is None:
        return None
    reduced_costs = np.where(is_nonbasic(candidate.statuses[:n]), found.reduced_costs + 0.0, 0.0)
    solution: dict[str, Any] = {"objective": found.objective, "x": x, "activities": found.activities}
    return _result(request, candidate, duals=duals, reduced_costs=reduced_costs, residuals=found.residuals, **solution)


def _result(request: Request, candidate: Candidate, proof: str | None = "tolerance", **fields: Any) -> Result:
    basis = Basis(request.source, candidate.statuses)
    return request.result(candidate.status, basis=basis, _header=candidate.header, proof=proof, **fields)
