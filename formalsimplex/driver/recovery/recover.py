"""The way on from a verdict that the strict check has refused: more pivots, then fractions, and last a tolerance.

Its work is in proportion to the solve's own, and to what is at stake. An optimum in hand that misses the check by
round-off alone can only rise to `strict`, and gets little. One that is in doubt gets more, and no answer at all gets
most. Whatever limit falls on the way, an answer in hand is given.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from typing import TYPE_CHECKING

from formalsimplex.base.lazy import lazy_module
from formalsimplex.driver.engines import setup_work
from formalsimplex.driver.evidence import Candidate
from formalsimplex.driver.log import Log
from formalsimplex.driver.model_engine import ModelEngine
from formalsimplex.driver.recovery import in_floats
from formalsimplex.driver.recovery.refused import SMALL_MODEL, Refused, Trust
from formalsimplex.driver.request import Request
from formalsimplex.model.basis import Basis
from formalsimplex.model.result import Certificate, Result, Status
from formalsimplex.simplex.engine import Verdict

if TYPE_CHECKING:
    from formalsimplex.driver import in_fractions
    from formalsimplex.exact import work
else:
    in_fractions = lazy_module("formalsimplex.driver.in_fractions")
    work = lazy_module("formalsimplex.exact.work")

EXACT_WORK_WITH_NO_ANSWER = 3e9
EXACT_SETUPS = 100  # Loading a model in fractions and solving once takes this multiple of a set-up's work, or more.
WORK_PER_EXACT_UNIT = 1000

# Each pivots on from the refused answer, and returns a result if that settles it. They are the stage "refinement".
BY_PIVOTS = (in_floats.onward, partial(in_floats.afresh, row_units=True), partial(in_floats.afresh, row_units=False))


def recovered(
    request: Request, log: Log, kept: ModelEngine, verdict: Verdict, candidates: list[Candidate]
) -> tuple[Result, ModelEngine | None]:
    """Return the best result that can be had, and an engine to go on from, unless the result's own basis is better."""
    refused = Refused(request, log, kept, verdict, candidates)
    try:
        result = _by_pivots(refused) or refused.best_certificate() or refused.plain_contradiction()
        result = result or _in_fractions(refused)
    except KeyboardInterrupt:  # It may have come in the middle of a pivot.
        if (result := refused.best_certificate()) is None and refused.in_hand is None:
            raise
        return result or refused.unproven(), None
    result = result or refused.unproven()
    return result, None if result.proof == "exact" else refused.kept


def _by_pivots(refused: Refused) -> Result | None:
    try:
        return next(filter(None, (strategy(refused) for strategy in BY_PIVOTS if not refused.is_over)), None)
    finally:
        refused.log.end_stage("refinement", refused.request.form)


def _in_fractions(refused: Refused) -> Result | None:
    request, log, allowance = refused.request, refused.log, refused.allowance()
    if refused.trust == Trust.DOUBTFUL:
        is_small = request.form.matrix.shape[0] <= SMALL_MODEL
        allowance += inf if is_small else EXACT_WORK_WITH_NO_ANSWER if refused.in_hand is None else 0.0
    if refused.limit or request.options.exact or allowance <= EXACT_SETUPS * setup_work(request.form):
        return None
    with suppress(work.OutOfWork):
        exact = in_fractions.continued(request, log, _exact_start(refused), allowance / WORK_PER_EXACT_UNIT)
        if refused.in_hand is None or exact.proof is not None:
            return log.adopt(exact)
    log.end_stage("fractions", request.form)
    return None


def _exact_start(refused: Refused) -> Result:
    """Return the answer in hand, or else the basis of the last candidate, with its certificate as a hint."""
    if refused.in_hand is not None:
        return refused.in_hand.result
    start, last = refused.kept.standing(refused.request, Status.NUMERICAL_FAILURE), refused.last
    if last is None or last.vector is None:
        return start
    hint = Certificate("farkas" if last.status == Status.INFEASIBLE else "ray", last.vector)
    return replace(start, certificate=hint, basis=Basis(refused.request.source, last.statuses), _header=last.header)
