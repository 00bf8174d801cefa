"""Rounded data: solve a model that is infeasible only because its bounds were typed with nine or ten digits.

Loosening every bound by a share s of itself takes `s * sum |reduced_cost * limit|` from a Farkas vector's gap. So the
vector shows at once whether that can make the model feasible. If it can, the loosened model is solved, with the least s
first.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from formalsimplex.base.arrays import Reals
from formalsimplex.base.deferred import Computed
from formalsimplex.base.tolerances import ROUNDED_BY_MACHINE, ROUNDED_DATA, STRICT_SHARE, STRICT_ZERO
from formalsimplex.driver.evidence import Candidate, Checks
from formalsimplex.driver.request import Request
from formalsimplex.model.basis import Basis
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import Point
from formalsimplex.proof import tolerance
from formalsimplex.proof.refusals import label

MARGIN = 4.0  # Over the share that one Farkas vector calls for, since there may be others.
MIN_GROWTH = 30.0  # Of the share, from one try to the next.


def with_rounded_data(request: Request, infeasible: Result, solve: Callable[[Request], Result]) -> Result:
    """Return the result of the loosened model, or else `infeasible` itself. `solve` goes on from the last basis."""
    share, latest = 0.0, infeasible
    while latest.status == Status.INFEASIBLE:
        needed = latest._gap_share if latest._gap_share > ROUNDED_DATA else _share_needed(request, latest)
        if not needed <= ROUNDED_DATA or share == ROUNDED_DATA:
            return infeasible
        share = min(max(MARGIN * needed, MIN_GROWTH * share, STRICT_ZERO), ROUNDED_DATA)
        latest = solve(_loosened(request, share))
    if latest.proof is None:  # After a limit or Ctrl-C too, since the verdict on the model as written is in hand.
        doubt = "the model is infeasible by so little that the rounding of its numbers may be the cause"
        return replace(infeasible, warnings=(*infeasible.warnings, doubt))
    return _on_own_model(request, latest, is_round_off=share <= ROUNDED_BY_MACHINE)


def _share_needed(request: Request, infeasible: Result) -> float:
    form, certificate = request.form, infeasible.certificate
    assert certificate is not None
    if certificate.vector is None:
        crossed = form.lower > form.upper
        lower, upper = form.lower[crossed], form.upper[crossed]
        return float(((lower - upper) / (np.abs(lower) + np.abs(upper))).max(initial=0.0))
    terms = tolerance.System(request.model).farkas_weights(certificate.vector)[1]
    # With no term, the contradiction is one that only fractions can see, and no bound has a part in it.
    return float(terms.sum() / np.abs(terms).sum()) if terms.any() else STRICT_SHARE


def _loosened(request: Request, share: float) -> Request:
    form, n = request.form, request.form.matrix.shape[1]
    lower, upper = form.lower * (1 - share * np.sign(form.lower)), form.upper * (1 + share * np.sign(form.upper))
    bounds = {"lower": lower[:n], "upper": upper[:n], "row_lower": lower[n:], "row_upper": upper[n:]}
    source, options = Computed(lambda: request.model.replace(**bounds)), request.options._replace(point=None)
    return request._replace(source=source, form=form._replace(lower=lower, upper=upper), options=options)


def _on_own_model(request: Request, loose: Result, *, is_round_off: bool) -> Result:
    """Columns go back to their own bounds. A violation of the size of round-off needs no warning."""
    model, form = request.model, request.form
    statuses = None if loose.basis is None else loose.basis._statuses
    basis = None if statuses is None else Basis(request.source, statuses)
    own = replace(loose, model=model, basis=basis, exact=None, proof="tolerance")
    if loose.x is None or statuses is None or loose._header is None:
        return own
    x = loose.x if (form.lower > form.upper).any() else loose.x.clip(model.lower, model.upper)
    duals = np.zeros(model.rows) if loose.duals is None else loose.duals
    point = Point(statuses, x, np.concatenate((np.zeros(model.columns), request.sign * duals)))
    candidate = Candidate(loose.status, statuses, loose._header, point, loose.certificate and loose.certificate.vector)
    if not (form.lower > form.upper).any() and (result := Checks(request).proven(request, candidate)):
        return replace(result, warnings=loose.warnings)
    x = loose.x if tolerance.check_point(model, x).fault else x
    found = tolerance.check_optimum(model, x, duals)
    breach = () if is_round_off else (_warning(request, np.concatenate((x, np.asarray(found.activities)))),)
    own = replace(own, x=x, activities=found.activities, warnings=(*loose.warnings, *breach))
    return replace(own, objective=found.objective, residuals=found.residuals) if loose.status == Status.OPTIMAL else own


def _warning(request: Request, values: Reals) -> str:
    form = request.form
    violation = np.maximum(form.lower - values, values - form.upper)
    k = int(np.where(violation > 0, violation / np.maximum(np.abs(values), violation), 0.0).argmax())
    if not violation[k] > 0:
        return "the model is infeasible by less than the rounding of its numbers, and was solved as if it were not"
    return (
        f"the model is infeasible as written, but only by the rounding of its numbers: it was solved with "
        f"{label(request.model, k)} broken by {violation[k]:.3g}"
    )
