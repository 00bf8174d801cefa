"""Rounded data: solve a model that is infeasible only because its bounds were typed with nine or ten digits.

Loosening every bound by a share s of itself takes `s * sum |price * limit|` from a Farkas vector's gap. So the vector
shows at once whether that can make the model feasible. If it can, the loosened model is solved, with the least s first.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from formalsimplex.base.arrays import Flags, Reals
from formalsimplex.base.tolerances import ROUNDED_DATA, STRICT_SHARE, STRICT_ZERO
from formalsimplex.driver.evidence import Candidate, proven_strictly
from formalsimplex.driver.job import Job
from formalsimplex.model.basis import Basis, own_statuses
from formalsimplex.model.model import Model
from formalsimplex.model.result import Result, Status
from formalsimplex.model.standard_form import Point
from formalsimplex.proof import tolerance
from formalsimplex.proof.faults import label
from formalsimplex.proof.strict import strict_check

Solve = Callable[[Job, Flags | None], Result]
MARGIN = 4.0  # Over the share that one Farkas vector calls for, since there may be others.
MIN_GROWTH = 30.0  # Of the share, from one try to the next.


def with_rounded_data(job: Job, infeasible: Result, solve: Solve) -> Result:
    """The result of the loosened model, or else `infeasible` itself."""
    share, latest = 0.0, infeasible
    while latest.status == Status.INFEASIBLE:
        needed = _share_needed(job, latest)
        if not needed <= ROUNDED_DATA or share == ROUNDED_DATA:
            return replace(infeasible, iterations=latest.iterations, seconds=latest.seconds, trace=latest.trace)
        share = min(max(MARGIN * needed, MIN_GROWTH * share, STRICT_ZERO), ROUNDED_DATA)
        part = job.on(_loosened(job.model, share))
        latest = solve(part, None if latest.basis is None else own_statuses(latest.basis))
    job.warnings += latest.warnings
    return _on_own_model(job, latest)


def _share_needed(job: Job, infeasible: Result) -> float:
    form, certificate = job.form, infeasible.certificate
    assert certificate is not None
    if certificate.vector is None:
        crossed = form.lower > form.upper
        lower, upper = form.lower[crossed], form.upper[crossed]
        return float(((lower - upper) / (np.abs(lower) + np.abs(upper))).max(initial=0.0))
    price, size = tolerance.System(job.model).prices(np.zeros(job.model.columns), certificate.vector)
    limit = np.where(price > 0, form.lower, form.upper)
    terms = (price * limit)[np.isfinite(limit) & (np.abs(price) > STRICT_ZERO * size)]
    # With no term, the contradiction is one that only fractions can see, and no bound has a part in it.
    return float(terms.sum() / np.abs(terms).sum()) if terms.any() else STRICT_SHARE


def _loosened(model: Model, share: float) -> Model:
    signs = {"lower": -1, "upper": 1, "row_lower": -1, "row_upper": 1}
    return model.replace(
        **{key: getattr(model, key) * (1 + sign * share * np.sign(getattr(model, key))) for key, sign in signs.items()}
    )


def _on_own_model(job: Job, loose: Result) -> Result:
    """Columns go back to their own bounds. A violation that the strict check passes needs no warning."""
    model, form = job.model, job.form
    statuses = None if loose.basis is None else own_statuses(loose.basis)
    basis = None if statuses is None else Basis(job.source, statuses)
    own = replace(loose, model=model, basis=basis, exact=None, proof=loose.proof and "tolerance")
    if loose.proof is None or loose.x is None or statuses is None or loose._header is None:
        return replace(own, warnings=tuple(job.warnings))
    x = loose.x if (form.lower > form.upper).any() else loose.x.clip(model.lower, model.upper)
    duals = np.zeros(model.rows) if loose.duals is None else loose.duals
    point = Point(statuses, x, np.concatenate((np.zeros(model.columns), job.sign * duals)))
    candidate = Candidate(loose.status, statuses, loose._header, point, loose.certificate and loose.certificate.vector)
    if not (form.lower > form.upper).any() and (result := proven_strictly(job, strict_check(form), candidate)):
        return result
    x = loose.x if tolerance.check_point(model, x).fault else x
    found = tolerance.check_optimum(model, x, duals)
    job.warnings.append(_warning(job, np.concatenate((x, np.asarray(found.activities)))))
    own = replace(own, x=x, activities=found.activities, warnings=tuple(job.warnings))
    return replace(own, objective=found.objective, residuals=found.residuals) if loose.status == Status.OPTIMAL else own


def _warning(job: Job, values: Reals) -> str:
    form = job.form
    violation = np.maximum(form.lower - values, values - form.upper)
    k = int(np.where(violation > 0, violation / np.maximum(np.abs(values), violation), 0.0).argmax())
    if not violation[k] > 0:
        return "the model is infeasible by less than the rounding of its numbers, and was solved as if it were not"
    return (
        f"the model is infeasible as written, but only by the rounding of its numbers: it was solved with "
        f"{label(job.model, k)} broken by {violation[k]:.3g}"
    )
